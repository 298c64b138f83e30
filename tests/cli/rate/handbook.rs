//! The worked examples of MIL-HDBK-217F, and cases that were recomputed from its formulas.
//! Rates are per million hours.

use super::{assert_fit, rate};
use crate::support::assert_close;

#[track_caller]
fn gives(elements: &str, mission: &str, recomputed: f64) {
    let run =
        rate(&format!("grades: {{B: {{cost: 1}}}}, failure: {{mil217: [{elements}]}}"), mission);
    assert_eq!(run.stderr, "");
    // The figures have six digits.
    assert_fit(&run, recomputed * 1000.0, 5e-6);
}

fn mission(celsius: u32, environment: &str) -> String {
    format!("lifetime: 10000 h, temperature: {celsius} C, environment: {environment}")
}

#[test]
fn section_5_13_gate_array() {
    // Printed: 0.15. The junction is 28 K/W times 75 mW above a case at 47.9 C.
    let element = "{type: logic, gates: 250, package: glass_dip, pins: 24, pi_q: 3.1, years: 3";
    gives(&format!("{element}}}"), &mission(50, "AIC"), 0.153257);
    let heated = format!("{element}, power: 75 mW, thermal_resistance: 28 K/W}}");
    gives(&heated, "lifetime: 1 h, temperature: 47.9 C, environment: AIC", 0.153257);
}

#[test]
fn section_5_13_eeprom() {
    // Printed: 0.93.
    let element = "{type: eeprom, bits: 131072, cycles: 10000, package: glass_dip, pins: 28, \
                   quality: B-1, years: 3}";
    gives(element, &mission(80, "AUC"), 0.933534);
}

#[test]
fn section_6_15_dual_transistor() {
    // Printed: 0.011.
    let side = "type: transistor, application: linear, rated_power: 0.35 W, quality: JAN";
    let sides = format!("{{{side}, stress: 0.5, rise: 7 K}}, {{{side}, stress: 0.3, rise: 4 K}}");
    gives(&sides, &mission(55, "NS"), 0.0113806);
}

#[test]
fn section_10_2_film_capacitor() {
    // Printed: 0.049, from factors that were rounded to two digits.
    let element = "{type: capacitor, style: CQ, capacitance: 0.015 uF, voltage: 200 V, \
                   ac_voltage: 50 V, rated_voltage: 400 V, quality: not_established}";
    gives(element, &mission(50, "GF"), 0.0465636);
}

#[test]
fn section_12_1_motor() {
    // Printed: 10.3.
    gives("{type: motor, style: general}", "lifetime: 87600 h, temperature: 50 C", 10.2417);
}

#[test]
fn appendix_a_microprocessors() {
    // Printed: 0.048, 0.24 and 0.49. The packages are assumed.
    for (bits, pins, celsius, environment, expected) in
        [(8, 40, 50, "GB", 0.0477281), (16, 64, 65, "GM", 0.240477), (32, 128, 65, "GM", 0.492355)]
    {
        let element =
            format!("{{type: microprocessor, bits: {bits}, package: hermetic, pins: {pins}}}");
        gives(&element, &mission(celsius, environment), expected);
    }
}

#[test]
fn one_of_each_family_on_the_road() {
    let plastic = "package: nonhermetic, pins";
    for (element, celsius, expected) in [
        (&*format!("microprocessor, bits: 32, {plastic}: 144, pi_q: 10"), 105, 13.1085),
        (&format!("linear, transistors: 1000, {plastic}: 8, pi_q: 10, years: 1"), 85, 4.33214),
        (&format!("sram, bits: 1048576, {plastic}: 32"), 85, 0.372051),
        ("resistor, style: RM, power: 0.05 W, rated_power: 0.1 W, pi_q: 10", 85, 0.38177),
        ("capacitor, style: CDR, capacitance: 0.1 uF, stress: 0.3, pi_q: 10", 85, 3.59167),
        (
            "capacitor, style: CWR, capacitance: 10 uF, stress: 0.5, ohms_per_volt: 0.1, pi_q: 10",
            85,
            0.155898,
        ),
        ("diode, style: schottky, stress: 0.5, quality: plastic", 100, 0.322644),
        ("mosfet, application: power, rated_power: 50 W, quality: plastic", 110, 28.988),
        ("inductor, rise: 20 K, quality: lower", 85, 0.00272193),
        ("crystal, frequency: 20 MHz, quality: lower", 25, 0.54375),
        (
            "connector, style: rectangular, gauge: 20, current: 2 A, matings_per_1000h: 0.05, \
             quality: lower",
            85,
            1.88944,
        ),
        (
            "relay, style: medium_armature, contacts: SPST, rated_temperature: 125 C, \
             load: inductive, stress: 0.4, cycles_per_hour: 2, quality: commercial",
            85,
            6.34784,
        ),
        // At 25 C every temperature factor is one, and these are products of table entries.
        ("transformer, style: flyback, quality: lower", 25, 0.0054 * 3.0 * 12.0),
        ("solid_state_relay, quality: commercial", 25, 0.029 * 1.9 * 12.0),
        ("connection, style: crimp, count: 10", 25, 10.0 * 0.00026 * 7.0),
        ("jfet, application: linear, quality: JAN", 25, 0.0045 * 1.5 * 2.4 * 9.0),
        ("diode, style: zener, contact: spring", 25, 0.002 * 2.0 * 9.0),
        ("pla, gates: 200, technology: lsttl", 25, 0.010 * 0.1),
    ] {
        gives(&format!("{{type: {element}}}"), &mission(celsius, "GM"), expected);
    }
}

#[test]
fn textured_poly_wears_by_both_terms_and_by_the_lifetime() {
    // At 30 C and 64,000 bits, B1 and B2 are one.
    let element =
        "{type: eeprom, bits: 64000, cycles: 450000, cell: textured_poly, ecc: hamming, pi_q: 2}";
    let run = rate(
        &format!("cost: 1, failure: {{mil217: [{element}]}}"),
        "lifetime: 20000 h, temperature: 30 C",
    );
    let factors = &run.json()["parts"][0]["elements"][0]["factors"];
    assert_close(&factors["lambda_cyc"], 0.5 * (0.30 + 2.3 / 2.0) * 0.72, 1e-13);
}

#[test]
fn section_5_3_at_its_reference_die() {
    // 0.21 cm² at 2 µm has a piCD of one.
    let element =
        "{type: vlsi, die_area: 21 mm2, feature_size: 2 um, package: hermetic_pga, pins: 100}";
    let overstress = -(1.0_f64 - 0.00057).ln() / 0.00876;
    let expected = 0.16 * 2.0 * 0.1 + (0.0022 + 0.00172) * 4.0 * 2.2 + overstress;
    gives(element, &mission(25, "GM"), expected);
}
