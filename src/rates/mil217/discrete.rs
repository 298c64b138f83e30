//! Section 6: diodes, transistors and LEDs.

use super::curves::boltzmann;
use super::element::{DiodeStyle, FetDuty};
use super::environment;
use super::sheet::Sheet;
use super::tables::quality;
use crate::units::tolerance::at_most;

/// Section 6.1.
pub(super) fn diode(
    sheet: &mut Sheet,
    style: DiodeStyle,
    junctions: u32,
    stress: f64,
    pi_c: f64,
) -> f64 {
    let pi_s = match style.stressed {
        false => 1.0,
        true if at_most(stress, 0.3) => 0.054,
        true => stress.powf(2.43),
    };
    let base = style.base * f64::from(junctions);
    semiconductor(sheet, "6.1", base, style.slope, &[("piS", pi_s), ("piC", pi_c)])
}

/// Section 6.3: bipolar, up to 200 MHz.
pub(super) fn transistor(sheet: &mut Sheet, pi_a: f64, rated_watts: f64, stress: f64) -> f64 {
    let pi_r = if at_most(rated_watts, 0.1) { 0.43 } else { rated_watts.powf(0.37) };
    let pi_s = 0.045 * (3.1 * stress).exp();
    semiconductor(sheet, "6.3", 0.00074, 2114.0, &[("piA", pi_a), ("piR", pi_r), ("piS", pi_s)])
}

/// Section 6.4: silicon, up to 400 MHz. In these bands the lower edge is the inclusive one.
pub(super) fn fet(sheet: &mut Sheet, base: f64, duty: FetDuty) -> f64 {
    let pi_a = match duty {
        FetDuty::Linear => 1.5,
        FetDuty::Switching => 0.7,
        FetDuty::Power { rated_watts: 250.0.. } => 10.0,
        FetDuty::Power { rated_watts: 50.0.. } => 8.0,
        FetDuty::Power { rated_watts: 5.0.. } => 4.0,
        FetDuty::Power { rated_watts: 2.0.. } => 2.0,
        FetDuty::Power { .. } => {
            sheet.warn(
                "is rated below the 2 W at which the handbook's power FETs begin; 2 W was assumed",
                "Set its `application` to `switching` or `linear`.",
            );
            2.0
        }
    };
    semiconductor(sheet, "6.4", base, 1925.0, &[("piA", pi_a)])
}

/// Section 6.11.
pub(super) fn led(sheet: &mut Sheet) -> f64 {
    let first = [("lambda_b", 0.00023), ("piT", sheet.mean(|t| boltzmann(2790.0, 298.0, t)))];
    let last = sheet.quality_and_environment(quality::SEMICONDUCTOR, &environment::OPTOELECTRONIC);
    sheet.product(Some("6.11"), &[first, last].concat())
}

fn semiconductor(
    sheet: &mut Sheet,
    section: &'static str,
    base: f64,
    slope: f64,
    list: &[(&'static str, f64)],
) -> f64 {
    let first = [("lambda_b", base), ("piT", sheet.mean(|t| boltzmann(slope, 298.0, t)))];
    let last = sheet.quality_and_environment(quality::SEMICONDUCTOR, &environment::SEMICONDUCTOR);
    sheet.product(Some(section), &[&first, list, &last].concat())
}
