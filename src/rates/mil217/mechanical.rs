//! Sections 12, 13, 15, 17 and 22: motors, relays, connectors, connections and fuses.

use super::curves::{acceleration, band, kelvin};
use super::element::Relay;
use super::environment;
use super::sheet::Sheet;
use super::tables::quality;
use crate::units::Celsius;
use crate::units::tolerance::at_most;

/// Section 15.1. The insert is `heating` kelvin warmer, and is mated `matings` times in 1000 hours.
pub(super) fn connector(
    sheet: &mut Sheet,
    base: f64,
    heating: f64,
    matings: f64,
    pair: bool,
) -> f64 {
    const PI_K: &[(f64, f64)] = &[(0.05, 1.0), (0.5, 1.5), (5.0, 2.0), (50.0, 3.0)];
    let factors = [
        ("lambda_b", if pair { base } else { base / 2.0 }),
        ("piT", sheet.mean(|t| acceleration(0.14, Celsius(t.0 + heating)))),
        ("piK", band(PI_K, matings).unwrap_or(4.0)),
    ];
    let last = sheet.quality_and_environment(quality::CONNECTOR, &environment::CONNECTOR);
    sheet.product(Some("15.1"), &[&factors[..], &last].concat())
}

/// Section 17.1.
pub(super) fn connection(sheet: &mut Sheet, base: f64) -> f64 {
    let pi_e = sheet.pi_e(&environment::CONNECTION);
    sheet.product(Some("17.1"), &[("lambda_b", base), ("piE", pi_e)])
}

/// Section 22.1.
pub(super) fn fuse(sheet: &mut Sheet) -> f64 {
    let pi_e = sheet.pi_e(&environment::FUSE);
    sheet.product(Some("22.1"), &[("lambda_b", 0.010), ("piE", pi_e)])
}

/// Section 13.1.
pub(super) fn relay(sheet: &mut Sheet, relay: Relay) -> f64 {
    let Relay { rating: (rated, energy), load, stress, cycles_per_hour: cycles, .. } = relay;
    if sheet.hottest() > rated {
        let (hottest, rated) = (sheet.hottest().0, rated.0);
        sheet.warn(
            &format!("runs at {hottest:.0} C, above its rated {rated} C; its formula was extended"),
            "Choose a relay with a higher rating, or a cooler place for it.",
        );
    }
    if !at_most(stress, load.highest_stress) {
        let end = load.highest_stress;
        sheet.warn(
            &format!("has a stress above the {end} that the handbook allows for its load; its formula was extended"),
            "Choose a relay for a higher current.",
        );
    }
    let pi_cyc = match (relay.military, cycles) {
        (true, _) => (cycles / 10.0).max(0.1),
        (false, ..=1000.0) => (cycles / 10.0).max(1.0),
        (false, _) => (cycles / 100.0).powi(2),
    };
    let factors = [
        ("lambda_b", 0.0059 * sheet.mean(|t| acceleration(energy, t))),
        ("piL", (stress / load.divisor).powi(2).exp()),
        ("piC", relay.pi_c),
        ("piCYC", pi_cyc),
        ("piF", relay.pi_f),
    ];
    let pi_q = sheet.own_pi_q().unwrap_or(quality::COMMERCIAL_RELAY);
    let last = [("piQ", pi_q), ("piE", sheet.pi_e(&environment::RELAY))];
    sheet.product(Some("13.1"), &[&factors[..], &last].concat())
}

/// Section 13.2.
pub(super) fn solid_state_relay(sheet: &mut Sheet) -> f64 {
    let [pi_q, pi_e] =
        sheet.quality_and_environment(quality::SOLID_STATE_RELAY, &environment::SOLID_STATE_RELAY);
    sheet.product(Some("13.2"), &[("lambda_b", 0.029), pi_q, pi_e])
}

/// λ1 and λ2, by the lifetime over the characteristic life.
const WEAR: &[(f64, f64)] = &[
    (0.1, 0.13),
    (0.2, 0.15),
    (0.3, 0.23),
    (0.4, 0.31),
    (0.5, 0.41),
    (0.6, 0.51),
    (0.7, 0.61),
    (0.8, 0.68),
    (0.9, 0.76),
];

/// Section 12.1: below 1 hp. Over a profile, each characteristic life is a harmonic mean.
pub(super) fn motor(sheet: &mut Sheet, a: f64, b: f64) -> f64 {
    let ten = |exponent| 10f64.powf(exponent);
    let bearing = 1.0
        / sheet.mean(|t| {
            ten(2.534 - 2357.0 / kelvin(t)) + 1.0 / (ten(20.0 - 4500.0 / kelvin(t)) + 300.0)
        });
    let winding = 1.0 / sheet.mean(|t| ten(1.83 - 2357.0 / kelvin(t)));
    let [l1, l2] =
        [bearing, winding].map(|life| band(WEAR, sheet.lifetime().0 / life).unwrap_or(1.0));
    sheet.note(&[("lambda_1", l1), ("A", a), ("alpha_B", bearing)]);
    let formula = "1e6*(lambda_1/(A*alpha_B) + lambda_2/(B*alpha_W))";
    sheet.record("12.1", formula, &[("lambda_2", l2), ("B", b), ("alpha_W", winding)]);
    1e6 * (l1 / (a * bearing) + l2 / (b * winding))
}
