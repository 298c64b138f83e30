//! Sections 9, 10, 11 and 19: resistors, capacitors, coils and crystals.

use super::curves::{acceleration, band};
use super::element::{CapacitorStyle, ResistorStyle};
use super::environment;
use super::sheet::Sheet;
use super::tables::quality;
use crate::units::Celsius;

/// Section 9.1. π_P rests on the dissipated power, not the rated one; its table begins at 1 mW.
pub(super) fn resistor(sheet: &mut Sheet, style: ResistorStyle, watts: f64, stress: f64) -> f64 {
    if watts < 0.001 {
        sheet.warn(
            "dissipates less than the 1 mW at which the handbook begins; 1 mW was assumed",
            "To confirm that, write `power: 1 mW`.",
        );
    }
    let factors = [
        ("lambda_b", style.base),
        ("piT", sheet.mean(|t| acceleration(style.activation_energy, t))),
        ("piP", watts.max(0.001).powf(0.39)),
        ("piS", style.pi_s.0 * (style.pi_s.1 * stress).exp()),
    ];
    let last = sheet.quality_and_environment(quality::RESISTOR, &environment::RESISTOR);
    sheet.product(Some("9.1"), &[&factors[..], &last].concat())
}

/// Section 10.1.
pub(super) fn capacitor(
    sheet: &mut Sheet,
    style: CapacitorStyle,
    microfarads: f64,
    stress: f64,
    ohms_per_volt: Option<f64>,
) -> f64 {
    const PI_SR: &[(f64, f64)] = &[(0.1, 3.3), (0.2, 2.7), (0.4, 2.0), (0.6, 1.3), (0.8, 1.0)];
    let factors = [
        ("lambda_b", style.base),
        ("piT", sheet.mean(|t| acceleration(style.activation_energy, t))),
        ("piC", microfarads.powf(style.capacitance_exponent)),
        ("piV", (stress / 0.6).powi(style.stress_exponent) + 1.0),
        ("piSR", ohms_per_volt.map_or(1.0, |ratio| band(PI_SR, ratio).unwrap_or(0.66))),
    ];
    let last = sheet.quality_and_environment(quality::CAPACITOR, &environment::CAPACITOR);
    sheet.product(Some("10.1"), &[&factors[..], &last].concat())
}

/// Sections 11.1 and 11.2. The hot spot lies 1.1 times the winding's rise above its surroundings.
pub(super) fn coil(sheet: &mut Sheet, base: f64, transformer: bool) -> f64 {
    let hot_spot = |winding: Celsius| Celsius(winding.0 + 0.1 * sheet.rise());
    let factors = [("lambda_b", base), ("piT", sheet.mean(|t| acceleration(0.11, hot_spot(t))))];
    let (section, levels) =
        if transformer { ("11.1", quality::TRANSFORMER) } else { ("11.2", quality::INDUCTOR) };
    let last = sheet.quality_and_environment(levels, &environment::COIL);
    sheet.product(Some(section), &[factors, last].concat())
}

/// Section 19.1.
pub(super) fn crystal(sheet: &mut Sheet, megahertz: f64) -> f64 {
    let [pi_q, pi_e] = sheet.quality_and_environment(quality::CRYSTAL, &environment::CRYSTAL);
    sheet.product(Some("19.1"), &[("lambda_b", 0.013 * megahertz.powf(0.23)), pi_q, pi_e])
}
