//! Section 5: microcircuits and memories.

use super::curves::{acceleration, band, boltzmann, slope};
use super::element::{Cycling, Die, Microcircuit, Vlsi};
use super::environment;
use super::sheet::Sheet;
use super::tables::quality;

const K: f64 = 1024.0;
const MEMORY_BITS: &[f64] = &[16.0 * K, 64.0 * K, 256.0 * K, K * K];
const OWN_C1: &str = "To confirm or change that, give the element its own `c1`.";

/// Sections 5.1 and 5.2.
pub(super) fn rate(sheet: &mut Sheet, circuit: Microcircuit) -> f64 {
    let c1 = circuit.c1.unwrap_or_else(|| complexity(sheet, circuit));
    let pi_t = 0.1 * sheet.mean(|t| acceleration(circuit.technology.activation_energy, t));
    let (pi_q, pi_l) = (sheet.pi_q(quality::MICROCIRCUIT), learning(circuit.years));
    let (mut terms, mut sum) = (String::from("C1*piT"), c1 * pi_t);
    sheet.note(&[("C1", c1), ("piT", pi_t)]);
    if let Some((package, pins)) = circuit.package {
        let c2 = package.scale * f64::from(pins).powf(package.exponent);
        let pi_e = sheet.pi_e(&environment::MICROCIRCUIT);
        sheet.note(&[("C2", c2), ("piE", pi_e)]);
        terms += " + C2*piE";
        sum += c2 * pi_e;
    }
    if let Some(cycling) = circuit.cycling {
        terms += " + lambda_cyc";
        sum += wear(sheet, cycling, circuit.size, pi_q);
    }
    let memory = !matches!(circuit.die, Die::Microprocessor | Die::Logic | Die::Pla | Die::Linear);
    let formula = format!("({terms})*piQ*piL");
    sheet.record(if memory { "5.2" } else { "5.1" }, &formula, &[("piQ", pi_q), ("piL", pi_l)]);
    sum * pi_q * pi_l
}

/// π_L, section 5.10. The formula gives 1.046 at two years, so the curve has a small step there.
fn learning(years: f64) -> f64 {
    match years {
        ..=0.1 => 2.0,
        2.0.. => 1.0,
        _ => 0.01 * (5.35 - 0.35 * years).exp(),
    }
}

/// The upper limits of a die's bands, and their C1.
fn bands(die: Die, bipolar: bool) -> (&'static [f64], &'static [f64]) {
    const GATES: &[f64] = &[100.0, 1e3, 3e3, 1e4, 3e4, 6e4];
    match (die, bipolar) {
        (Die::Microprocessor, true) => (&[8.0, 16.0, 32.0], &[0.060, 0.12, 0.24]),
        (Die::Microprocessor, false) => (&[8.0, 16.0, 32.0], &[0.14, 0.28, 0.56]),
        (Die::Logic, true) => (GATES, &[0.0025, 0.0050, 0.010, 0.020, 0.040, 0.080]),
        (Die::Logic, false) => (GATES, &[0.010, 0.020, 0.040, 0.080, 0.16, 0.29]),
        (Die::Pla, true) => (&[200.0, 1e3, 5e3], &[0.010, 0.021, 0.042]),
        (Die::Pla, false) => (&[500.0, 1e3, 5e3, 2e4], &[0.00085, 0.0017, 0.0034, 0.0068]),
        (Die::Linear, _) => (&[100.0, 300.0, 1e3, 1e4], &[0.010, 0.020, 0.040, 0.060]),
        (Die::Rom | Die::Prom, true) => (MEMORY_BITS, &[0.0094, 0.019, 0.038, 0.075]),
        (Die::Rom, false) => (MEMORY_BITS, &[0.00065, 0.0013, 0.0026, 0.0052]),
        (Die::Prom | Die::Eeprom | Die::Flash, _) => {
            (MEMORY_BITS, &[0.00085, 0.0017, 0.0034, 0.0068])
        }
        (Die::Dram, _) => (MEMORY_BITS, &[0.0013, 0.0025, 0.0050, 0.010]),
        (Die::Sram, true) => (MEMORY_BITS, &[0.0052, 0.011, 0.021, 0.042]),
        (Die::Sram, false) => (MEMORY_BITS, &[0.0078, 0.016, 0.031, 0.062]),
    }
}

/// C1: that of the band which holds the size, not of the nearest band.
fn complexity(sheet: &mut Sheet, circuit: Microcircuit) -> f64 {
    let Microcircuit { die, size, .. } = circuit;
    if die == Die::Flash {
        sheet.warn("is flash, which the handbook lacks; it was counted as EEPROM", OWN_C1);
    }
    let (limits, values) = bands(die, circuit.technology.bipolar);
    if let Some(band) = limits.iter().position(|&limit| size <= limit) {
        return values[band];
    }
    let (end, largest) = (limits[limits.len() - 1], values[values.len() - 1]);
    let doublings = (size / end).log2();
    // Where ANSI/VITA 51.1 has a rule, C1 goes on growing with the size.
    let (unit, c1, grows) = match die {
        Die::Microprocessor => ("bits", largest * doublings.ceil().exp2(), true),
        Die::Logic | Die::Pla => ("gates", largest, false),
        Die::Linear if size <= 3e4 => ("transistors", 0.08, true),
        Die::Linear => ("transistors", 0.10, false),
        _ => ("bits", largest * (doublings / 2.0).ceil().exp2(), true),
    };
    let cause = format!("has {size} {unit}, and the handbook ends at {end}");
    if grows {
        sheet.warn(&format!("{cause}; C1 = {c1} was assumed, by ANSI/VITA 51.1's rule"), OWN_C1);
    } else {
        sheet.guess_complexity(&cause, c1);
    }
    c1
}

/// Programming cycles up to which A1 holds, for Flotox and for textured poly.
const A1: &[(f64, (f64, f64))] = &[
    (100.0, (0.00070, 0.0097)),
    (200.0, (0.0014, 0.014)),
    (500.0, (0.0034, 0.023)),
    (1e3, (0.0068, 0.033)),
    (3e3, (0.020, 0.061)),
    (7e3, (0.049, 0.14)),
    (15e3, (0.10, 0.30)),
    (2e4, (0.14, 0.30)),
    (3e4, (0.20, 0.30)),
    (1e5, (0.68, 0.30)),
    (2e5, (1.3, 0.30)),
    (4e5, (2.7, 0.30)),
    (5e5, (3.4, 0.30)),
];

/// λ_cyc = (A1·B1 + A2·B2/π_Q)·π_ECC. A1 comes from the table, as in the handbook's own example.
fn wear(sheet: &mut Sheet, cycling: Cycling, bits: f64, pi_q: f64) -> f64 {
    let Cycling { cycles, textured_poly, pi_ecc } = cycling;
    let beyond = (cycles / 5e5).max(1.0);
    let (flotox, textured) = band(A1, cycles).unwrap_or_else(|| {
        sheet.warn(
            &format!(
                "is programmed {cycles} times, and the handbook ends at 500000; the wear was \
                 assumed to grow in proportion"
            ),
            "Check `cycles`, or give a supplier's `rate`.",
        );
        (3.4 * beyond, 0.30 * beyond)
    });
    // The tables spread the cycles over 10,000 hours.
    let pace = 1e4 / sheet.lifetime().0;
    let wear = if textured_poly {
        let a2 = pace * band(&[(3e5, 0.0), (4e5, 1.1)], cycles).unwrap_or(2.3 * beyond);
        let b =
            |energy| (bits / 64e3).powf(0.25) * sheet.mean(|t| boltzmann(slope(energy), 303.0, t));
        let (a1, b1, b2) = (pace * textured, b(0.12), b(-0.10));
        sheet.note(&[("A1", a1), ("B1", b1), ("A2", a2), ("B2", b2)]);
        a1 * b1 + if a2 > 0.0 && pi_q > 0.0 { a2 * b2 / pi_q } else { 0.0 }
    } else {
        let b1 = (bits / 16e3).sqrt() * sheet.mean(|t| boltzmann(slope(0.15), 333.0, t));
        sheet.note(&[("A1", pace * flotox), ("B1", b1)]);
        pace * flotox * b1
    };
    sheet.note(&[("piECC", pi_ecc), ("lambda_cyc", wear * pi_ecc)]);
    wear * pi_ecc
}

/// Section 5.3.
pub(super) fn vlsi(sheet: &mut Sheet, circuit: Vlsi) -> f64 {
    let Vlsi { die_base, pi_mfg, pi_pt, feature_micrometres, .. } = circuit;
    let pi_t = 0.1 * sheet.mean(|t| acceleration(0.35, t));
    let pi_cd =
        0.64 * (circuit.square_millimetres / 21.0) * (2.0 / feature_micrometres).powi(2) + 0.36;
    if feature_micrometres < 0.8 {
        sheet.warn(
            &format!(
                "has features far finer than the model's 2 um; its formula was extended, and gives \
                 piCD = {pi_cd:.0}"
            ),
            "Give a supplier's `rate`, or list the die's processor and memories instead.",
        );
    }
    let package_base = 0.0022 + 1.72e-5 * f64::from(circuit.pins);
    let (pi_e, pi_q) = (sheet.pi_e(&environment::MICROCIRCUIT), sheet.pi_q(quality::MICROCIRCUIT));
    let overstress = -(-0.00057 * (-0.0002 * circuit.esd_volts).exp()).ln_1p() / 0.00876;
    sheet.note(&[("lambda_BD", die_base), ("piMFG", pi_mfg), ("piT", pi_t), ("piCD", pi_cd)]);
    sheet.note(&[("lambda_BP", package_base), ("piE", pi_e), ("piQ", pi_q), ("piPT", pi_pt)]);
    let formula = "lambda_BD*piMFG*piT*piCD + lambda_BP*piE*piQ*piPT + lambda_EOS";
    sheet.record("5.3", formula, &[("lambda_EOS", overstress)]);
    die_base * pi_mfg * pi_t * pi_cd + package_base * pi_e * pi_q * pi_pt + overstress
}
