//! The edges of the handbook's tables, and what is assumed beyond them.

use super::rate;
use crate::support::Run;

fn element(keys: &str, mission: &str) -> Run {
    let part = format!("grades: {{B: {{cost: 1}}}}, failure: {{mil217: [{{type: {keys}}}]}}");
    rate(&part, &format!("lifetime: 1 y, {mission}"))
}

fn c1(keys: &str) -> (f64, String) {
    let run = element(keys, "temperature: 25 C");
    (run.json()["parts"][0]["elements"][0]["factors"]["C1"].as_f64().unwrap(), run.stderr)
}

#[test]
fn the_band_is_the_one_that_holds_the_size() {
    assert_eq!(c1("logic, gates: 1000"), (0.020, String::new()));
    assert_eq!(c1("logic, gates: 1001"), (0.040, String::new()));
    assert_eq!(c1("sram, bits: 16385"), (0.016, String::new()));
}

#[test]
fn beyond_the_tables_a_warning_gives_the_c1_assumed() {
    for (keys, expected) in [
        ("microprocessor, bits: 64", 1.12),
        ("microprocessor, bits: 128, technology: bipolar", 0.96),
        ("sram, bits: 1048577", 0.124),
        ("dram, bits: 268435456", 0.16),
        ("linear, transistors: 30000", 0.08),
        ("logic, gates: 60001", 0.29),
    ] {
        let (c1, warning) = c1(keys);
        assert_eq!(c1, expected, "{keys}");
        assert!(
            warning.contains("s.yaml:3") && warning.contains(&format!("C1 = {c1}")),
            "{warning}"
        );
    }
    assert_eq!(c1("microprocessor, bits: 64, c1: 0.9"), (0.9, String::new()));
}

#[test]
fn each_range_that_is_left_is_named() {
    let relay = "relay, style: general_armature, contacts: SPST, rated_temperature: 85 C, \
                 cycles_per_hour: 1, load: lamp, stress";
    for (keys, mission, warning) in [
        ("logic, gates: 9, rise: 60 K", "temperature: 125 C", "runs at 185 C"),
        ("logic, gates: 9", "temperature: -40 C", "below the handbook's 25 C"),
        ("flash, bits: 9, cycles: 9", "temperature: 25 C", "counted as EEPROM"),
        ("eeprom, bits: 9, cycles: 1e6", "temperature: 25 C", "ends at 500000"),
        ("resistor, style: film, power: 0 W, rated_power: 1 W", "temperature: 25 C", "1 mW was"),
        ("mosfet, application: power, rated_power: 1 W", "temperature: 25 C", "2 W was assumed"),
        ("solid_state_relay", "environment: NS", "no piE for NS"),
        (&format!("{relay}: 0.1"), "temperature: 90 C", "above its rated 85 C"),
        (&format!("{relay}: 0.5"), "temperature: 25 C", "above the 0.4"),
    ] {
        element(keys, mission).says(warning);
    }
    let diode = "grades: {S: {cost: 1}}, failure: {mil217: [{type: diode, style: zener}]}";
    rate(diode, "lifetime: 1 y").says("takes the grade's 0.25 as piQ");
}
