//! IEC 61709, SN 29500 and IEC TR 62380, against published examples and closed forms.

use super::{rate, try_rate};
use crate::support::{Scratch, assert_close, number, project};
use serde_json::Value;
use std::collections::HashMap;

/// The report's on-time of 0.058 of the year.
const MOTOR_CONTROL: &str = "lifetime: 0.87 y, calendar: {service: 15 y, cycles: motor-control}, \
    temperature: [{share: 0.3448275862068966, at: 32 C}, {share: 0.25862068965517243, at: 60 C}, \
    {share: 0.39655172413793105, at: 85 C}]";
const ORBIT: &str = "lifetime: 5 y, temperature: 40 C, \
    calendar: {service: 5 y, cycles: [{per_year: 365, swing: 8 K, start: false}]}";

fn reference(name: &str) -> Vec<HashMap<String, String>> {
    let mut reader = csv::Reader::from_path(project("tests/data/reference").join(name)).unwrap();
    reader.deserialize().map(Result::unwrap).collect()
}

fn part(handbook: &str, element: &str, mission: &str) -> Value {
    rate(&format!("cost: 1, failure: {{{handbook}: [{{{element}}}]}}"), mission).json()["parts"][0]
        .take()
}

fn element(class: &str, keys: &str, temperature: &str) -> Value {
    let mut keys = format!("class: {class}, rate: 1 FIT, {keys}");
    if !keys.contains("rise") {
        keys += ", rise: 0 K";
    }
    let constants =
        reference("iec-61709-constants.csv").into_iter().find(|row| row["class"] == class);
    let usual = constants.map(|row| row["ref_ratio"].clone()).unwrap_or_default();
    let usual = if class == "led" { "0.5".into() } else { usual };
    if !usual.is_empty() && !keys.contains("stress") && !keys.contains("voltage") {
        keys += &format!(", stress: {usual}");
    }
    part("iec61709", &keys, &format!("lifetime: 1 y, temperature: {temperature} C"))["elements"][0]
        .take()
}

#[test]
fn iec_61709_gives_the_printed_factors() {
    let rows = reference("iec-61709-examples.csv");
    assert_eq!(rows.len(), 21);
    for row in rows {
        let (class, at, actual) = (&row["class"], &row["reference"], &row["actual"]);
        let ours = match &*row["factor"] {
            "temperature" => {
                number(&element(class, &format!("at: {at} C"), actual)["factors"]["piT"])
            }
            _ => number(
                &element(class, &format!("at: 40 C, stress: {actual}"), "40")["factors"]["piU"],
            ),
        };
        // One value is printed cut off, and not rounded.
        let printed =
            row["status"].split_once("computes to ").map_or(&*row["printed"], |entry| entry.1);
        let decimals = printed.split_once('.').map_or(0, |entry| entry.1.len());
        assert_eq!(format!("{ours:.decimals$}"), printed, "{row:?}");
    }
}

#[test]
fn every_class_shows_its_constants_and_how_well_they_are_confirmed() {
    for row in reference("iec-61709-constants.csv") {
        let shown = element(&row["class"], "at: 55 C", "85");
        let columns = [
            ("a", "a"),
            ("ea1", "ea1_ev"),
            ("ea2", "ea2_ev"),
            ("reference_stress", "ref_ratio"),
            ("c2", "c2"),
            ("c3", "c3"),
        ];
        for (key, column) in columns.into_iter().filter(|(_, column)| !row[*column].is_empty()) {
            assert_close(&shown["inputs"][key], row[column].parse().unwrap(), 0.0);
        }
        let statuses = ["temperature_status", "voltage_status"].map(|text| &row[text]);
        let told = shown["confirmation"].as_str().unwrap().split("; ");
        for (told, status) in told.zip(statuses).filter(|(_, status)| !status.is_empty()) {
            assert!(told.contains(status.split(';').next().unwrap()), "{told}");
            assert_eq!(told.contains("published"), status.contains("published"), "{row:?}");
        }
    }
}

#[test]
fn constants_are_replaced_and_the_other_factors_have_their_closed_forms() {
    let value = element(
        "ic",
        "at: 55 C, rise: 5 K, constants: {a: 1, ea1: 0.5, ea2: 0}, supply: 12 V, factor: 2",
        "80",
    );
    let pi_t = (0.5 * 11605.0 * (1.0 / 328.0 - 1.0 / 358.0_f64)).exp();
    assert_close(&value["fit"], pi_t * 0.7_f64.exp() * 2.0, 1e-13);
    assert!(
        value["confirmation"].as_str().unwrap().contains("as given")
            && value["inputs"]["rise_K"] == 5.0
    );
    let led = element("led", "at: 45 C, stress: 90 %", "45");
    assert_close(&led["fit"], (1.4 * (0.9_f64.powi(8) - 0.5_f64.powi(8))).exp(), 1e-13);
    let capacitor =
        element("capacitor-ceramic", "at: 40 C, voltage: 12 V, rated_voltage: 50 V", "40");
    assert_close(&capacitor["fit"], 0.353, 2e-3);
}

#[test]
fn sn_29500_adds_the_time_with_the_power_off() {
    let keys = "class: ic, rate: 80 FIT, at: 90 C, rise: 26.27 K";
    assert_close(&part("iec61709", keys, MOTOR_CONTROL)["fit"], 105.0, 5e-3);
    let diode = "class: diode-or-power-semiconductor, rate: 1 FIT, at: 55 C, rise: 15 K";
    let pi_t = |t: f64| (0.4 * 11605.0 * (1.0 / 328.0 - 1.0 / (t + 273.0))).exp();
    for (off, parked) in [("", 14.0), (", off: 30 C", 30.0)] {
        let mission = format!("lifetime: 1 y, temperature: 70 C, calendar: {{service: 10 y{off}}}");
        let value = part("sn29500", diode, &mission);
        assert_close(&value["calendar_fit"], 0.1 * pi_t(85.0) + 0.08 * 0.9 * pi_t(parked), 1e-13);
    }
    try_rate(
        &format!("cost: 1, failure: {{sn29500: {{{diode}}}}}"),
        "lifetime: 1 y, temperature: 70 C",
    )
    .exits(2)
    .says("calendar");
}

#[test]
fn iec_62380_gives_the_printed_examples() {
    let rows = reference("iec-62380-examples.csv");
    assert_eq!(rows.len(), 13);
    for row in rows {
        let cell = |key: &str, default: &'static str| {
            Some(&*row[key]).filter(|text| !text.is_empty()).unwrap_or(default).to_owned()
        };
        let size = match &*row["pins"] {
            "" => format!("lambda_3: {}", cell("lambda3", "1")),
            pins => format!(
                "shape: two_rows, pins: {pins}, pitch: {} mm, width: {} mm",
                row["pitch_mm"], row["width_mm"]
            ),
        };
        let keys = format!(
            "lambda_1: {}, transistors: {}, year: {}, lambda_2: {}, process: mos, rise: {} K, body: plastic, {size}",
            cell("lambda1", "0"),
            cell("transistors", "1"),
            cell("year", "2000"),
            cell("lambda2", "1"),
            cell("rise_k", "0"),
        );
        let is_orbit = row["profile"] == "orbit";
        let value = part("iec62380", &keys, if is_orbit { ORBIT } else { MOTOR_CONTROL });
        let (die, package, on) =
            (&value["elements"][0], &value["elements"][1], if is_orbit { 1.0 } else { 0.058 });
        let ours = match &*row["quantity"] {
            "die" => number(&die["fit"]) * on,
            "package" => number(&package["fit"]) * on,
            "base" => number(&die["factors"]["base"]),
            "derating" => number(&die["factors"]["piT"]) * on,
            _ => number(&package["factors"]["cycling"]),
        };
        let [printed, tolerance] =
            ["printed", "tolerance"].map(|key| row[key].parse::<f64>().unwrap());
        assert!((ours - printed).abs() <= tolerance, "{ours} for {row:?}");
    }
}

#[test]
fn a_suppliers_figures_move_as_the_reports_own_would() {
    let text = "technology: mixed_signal, transistors: 5000, year: 2015, process: mos, rise: 20 K, \
               shape: four_sides, pins: 64, pitch: 0.5 mm, width: 10 mm, body: plastic";
    let there = part("iec62380", text, MOTOR_CONTROL);
    let [die, package] = [0, 1].map(|at| number(&there["elements"][at]["fit"]) * 0.058);
    let quoted = format!(
        "die_rate: {die} FIT, package_rate: {package} FIT, process: mos, profile: motor-control"
    );
    assert_close(
        &part("iec62380", &format!("{quoted}, profile_rise: 20 K, rise: 20 K"), MOTOR_CONTROL)["calendar_fit"],
        die + package,
        1e-12,
    );
    let cabin = "lifetime: 8000 h, temperature: 45 C, calendar: {service: 12 y, cycles: passenger-compartment}";
    let moved = part("iec62380", &format!("{quoted}, profile_rise: 20 K, rise: 31 K"), cabin);
    let direct = part("iec62380", &text.replace("20 K", "31 K"), cabin);
    assert_close(&moved["fit"], number(&direct["fit"]), 1e-12);
}

#[test]
fn what_is_left_out_is_refused_once() {
    let bare =
        (1..=5).map(|at| format!("{{name: C{at}, class: capacitor-mica, rate: 1 FIT, at: 40 C}}"));
    let part = format!("cost: 1, failure: {{iec61709: [{}]}}", bare.collect::<Vec<_>>().join(", "));
    let run =
        try_rate(&part, "lifetime: 1 y, temperature: 40 C").exits(2).says("each of `C1`, `C2`");
    assert_eq!(run.stderr.lines().count(), 1);
    let die = "cost: 1, failure: {iec62380: {technology: sram, transistors: 9, year: 2020}}";
    try_rate(die, "lifetime: 1 y, temperature: 40 C").exits(2).says("has no package");
}

#[test]
fn rivals_by_different_handbooks_are_warned_of() {
    let study = "parts:\n  a: {cost: 1, failure: {iec61709: {class: ic, rate: 9 FIT, at: 55 C, rise: 0 K}}}\n  \
        b: {cost: 1, failure: {mil217: {type: logic, gates: 9, quality: B, package: none}}}\nmission: {lifetime: 1 y, temperature: 55 C}\n\
        blocks: {x: {parts: [a, b]}}\nfunctions: {f: {needs: x, targets: {reliability: 0.9}}}\n";
    Scratch::new()
        .write("s.yaml", study)
        .run(["optimize", "s.yaml"])
        .exits(0)
        .says("should not be compared");
}

#[test]
fn each_mistake_is_named() {
    for (failure, message) in [
        ("iec61709: {class: ic, at: 55 C}", "needs `rate`"),
        ("iec61709: {class: ic, rate: 1 FIT}", "needs `at`"),
        ("iec61709: {class: resistr, rate: 1 FIT}", "Did you mean `resistor`"),
        ("iec61709: {class: ic, rate: 1 FIT, at: 55 C, constants: {a: 1}}", "needs `ea1`"),
        (
            "sn29500: {class: transistor, rate: 1 FIT, at: 55 C, voltage: 9 V, rated_voltage: 5 V}",
            "above the rated",
        ),
        ("iec62380: {name: U1}", "neither a die nor a package"),
        ("iec62380: {technology: linear, transistors: 9, year: 2020}", "needs `process`"),
        ("iec62380: {die_rate: 3 FIT, process: mos}", "needs `profile`"),
        ("iec62380: {lambda_3: 2, body: plastic}", "cycles: motor-control"),
    ] {
        let study = format!(
            "parts: {{p: {{cost: 1, failure: {{{failure}}}}}}}\nmission: {{lifetime: 1 y}}"
        );
        Scratch::new().write("s.yaml", study).run(["rate", "s.yaml"]).exits(2).says(message);
    }
}

#[test]
fn fuses_and_leds_have_the_handbooks_factors() {
    assert_close(&part("mil217", "type: fuse", "lifetime: 1 y")["fit"], 10.0 * 8.0, 1e-13);
    let led = part(
        "mil217",
        "type: led, quality: plastic, rise: 10 K",
        "lifetime: 1 y, temperature: 50 C",
    );
    assert_close(
        &led["fit"],
        0.23 * (2790.0 * (1.0 / 298.0 - 1.0 / 333.0_f64)).exp() * 8.0 * 8.0,
        1e-13,
    );
    assert_eq!(led["elements"][0]["inputs"]["rise_K"], 10.0);
}
