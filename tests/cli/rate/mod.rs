//! `bywire rate`, and the built-in catalog and studies.

mod calendar;
mod handbook;
mod iec;
mod quality;
mod ranges;
mod studies;

use crate::support::{Run, Scratch, assert_close, bywire};

/// Rates a part `p` with the given keys, under the given mission: at 25 C unless that says otherwise.
fn rate(part: &str, mission: &str) -> Run {
    let temperature = if mission.contains("temperature") { "" } else { ", temperature: 25 C" };
    try_rate(part, &format!("{mission}{temperature}")).exits(0)
}

fn try_rate(part: &str, mission: &str) -> Run {
    let study = format!("version: 1\nparts:\n  p: {{{part}}}\nmission: {{{mission}}}\n");
    Scratch::new().write("s.yaml", study).run(["rate", "s.yaml", "--format", "json"])
}

#[track_caller]
fn assert_fit(run: &Run, expected: f64, relative: f64) {
    assert_close(&run.json()["parts"][0]["fit"], expected, relative);
}

#[test]
fn the_simple_models_have_their_closed_forms() {
    let fit = |failure: &str, expected| {
        let run = rate(&format!("failure: {failure}, cost: 1"), "lifetime: 8000 h");
        assert_fit(&run, expected, 1e-13);
    };
    fit("{rate: 2.5 /Mh}", 2500.0);
    fit("{reliability: 0.93}", -0.93_f64.ln() / 8000.0 * 1e9);
    fit("{reliability: 0.999999999999}", 1.0000000000005e-12 / 8000.0 * 1e9);
    fit("{sum: [{rate: 200 FIT}, {rate: 0.3 /Mh}]}", 500.0);
    fit("{weibull: {shape: 2, scale: 8e5 h}}", 1e-4 / 8000.0 * 1e9);
}

#[test]
fn rates_are_averaged_and_not_temperatures() {
    let part = "failure: {arrhenius: {rate: 20 FIT, at: 55 C, activation_energy: 0.7 eV}}, \
                self_heating: 10 K, grades: {S: {cost: 1}}";
    let mission = "lifetime: 1 y, temperature: [{share: 60 %, at: 30 C}, {share: 40 %, at: 85 C}]";
    let at = |kelvin: f64| 20.0 * (0.7 / 8.617333262e-5 * (1.0 / 328.15 - 1.0 / kelvin)).exp();
    assert_fit(&rate(part, mission), 0.25 * (0.6 * at(313.15) + 0.4 * at(368.15)), 1e-13);
}

#[test]
fn the_profiles_give_their_mean_temperature_factors() {
    let part = "failure: {mil217: [{type: logic, gates: 1}]}, cost: 1";
    for (profile, pi_t) in [
        ("motor-control", 0.5449),
        ("passenger-compartment", 0.2122),
        ("automotive-junction", 1.2666),
    ] {
        let json = rate(part, &format!("lifetime: 1 y, temperature: {profile}")).json();
        assert_close(&json["parts"][0]["elements"][0]["factors"]["piT"], pi_t, 2e-4);
    }
}

#[test]
fn the_grade_is_the_quality_factor_unless_an_element_has_its_own() {
    let part = "grades: {S: {cost: 2}, C: {cost: 1}}, failure: {mil217: [\
                {type: logic, gates: 100, count: 3}, {type: logic, gates: 100, quality: B-1}, \
                {type: mosfet, rate: 4 FIT, source: a data sheet}]}";
    let json = rate(part, "lifetime: 1 y").json();
    assert_close(&json["parts"][0]["fit"], 0.25 * (3.0 + 4.0) + 2.0, 1e-13);
    assert_close(&json["parts"][1]["fit"], 10.0 * (3.0 + 4.0) + 2.0, 1e-13);
    assert_eq!(json["parts"][0]["elements"][2]["source"], "a data sheet");
}

#[test]
fn every_part_of_the_catalog_has_a_source_and_elements_that_add_up() {
    let run = bywire(["rate", "automotive", "--temperature", "motor-control", "--format", "json"]);
    let run = run.exits(0);
    assert_eq!(run.stderr, "");
    let json = run.json();
    assert!(json["parts"].as_array().unwrap().len() > 30);
    for part in json["parts"].as_array().unwrap() {
        assert!(part["source"].is_string(), "{part}");
        let elements = part["elements"].as_array().unwrap().iter();
        assert_close(&part["fit"], elements.map(|e| e["fit"].as_f64().unwrap()).sum(), 1e-13);
    }
}

#[test]
fn the_table_shows_factors_within_80_columns() {
    let run = bywire(["rate", "automotive"]).exits(0).prints("C1=0.56").prints("piE=4");
    assert!(run.stdout.lines().all(|line| line.chars().count() <= 80), "{}", run.stdout);
}

#[test]
fn flags_choose_parts_and_grades() {
    let flags = ["rate", "automotive", "--part", "ecu-basic", "--grade", "s", "--format", "csv"];
    assert_eq!(bywire(flags).exits(0).prints("ecu-basic,S,").stdout.lines().count(), 2);
    bywire(["rate", "automotive", "--part", "ecu-basik"]).exits(2).says("Did you mean `ecu-basic`");
}
