//! A mission with a calendar, and rates per calendar hour.

use super::{assert_fit, rate};
use crate::support::{Scratch, assert_close, bywire, number};

const FIFTEEN_YEARS: &str = "lifetime: 8000 h, calendar: {service: 15 y}";
const RATIO: f64 = 15.0 * 8760.0 / 8000.0;

fn study(part: &str, mission: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write(
        "s.yaml",
        format!(
            "parts: {{p: {{{part}}}}}\nmission: {{{mission}}}\nblocks: {{x: {{parts: p}}}}\n\
         functions: {{f: {{needs: x, targets: {{reliability: 0.99}}}}}}\n"
        ),
    );
    scratch
}

#[test]
fn a_rate_per_calendar_hour_gives_the_failures_of_all_its_years() {
    for part in [
        "cost: 1, failure: {rate: 10 FIT, per: calendar_hour}",
        "cost: 1, failure: {rate: 5 FIT, count: 2}, per: calendar_hour",
        "grades: {A: {cost: 1, rate: 10 FIT}}, per: calendar_hour",
    ] {
        let run = rate(part, FIFTEEN_YEARS);
        assert_fit(&run, 10.0 * RATIO, 1e-13);
        assert_close(&run.json()["parts"][0]["calendar_fit"], 10.0, 1e-13);
        assert_close(&run.json()["parts"][0]["elements"][0]["fit"], 10.0 * RATIO, 1e-13);
        let json = study(part, FIFTEEN_YEARS)
            .run(["optimize", "s.yaml", "--format", "json"])
            .exits(0)
            .json();
        assert_close(
            &json["functions"]["f"]["unreliability"],
            -(-10e-9 * 15.0 * 8760.0_f64).exp_m1(),
            1e-12,
        );
        study(part, "lifetime: 8000 h")
            .run(["optimize", "s.yaml"])
            .exits(2)
            .says("has no calendar");
    }
    let mixed = "cost: 1, failure: {sum: [{rate: 10 FIT, per: calendar_hour}, {rate: 7 FIT}]}";
    assert_fit(&rate(mixed, FIFTEEN_YEARS), 10.0 * RATIO + 7.0, 1e-13);
    study(mixed, FIFTEEN_YEARS)
        .run(["rate", "s.yaml"])
        .prints("per calendar hour x 16.4")
        .prints("operating hours");
    study(&format!("{mixed}, per: calendar_hour"), FIFTEEN_YEARS)
        .run(["rate", "s.yaml"])
        .exits(2)
        .says("own kind of hour");
}

#[test]
fn a_parts_table_says_which_hour_it_counts() {
    let scratch = Scratch::new();
    scratch.write("p.csv", "part,cost,fit,rate_per\na,1,10,calendar hour\nb,1,10,\n");
    let json = scratch.run(["rate", "p.csv", "--format", "json"]).exits(0).json();
    assert_close(&json["parts"][0]["fit"], 10.0 * RATIO, 1e-13);
    assert_close(&json["parts"][1]["fit"], 10.0, 1e-13);
}

#[test]
fn a_longer_life_has_the_same_hours_in_each_year() {
    let scratch = study("cost: 1, failure: {rate: 10 FIT, per: calendar_hour}", FIFTEEN_YEARS);
    let json = scratch.run(["explain", "s.yaml", "--format", "json"]).exits(0).json();
    let longest = -0.99_f64.ln() / (10e-9 * RATIO);
    assert_close(&json["longest_lifetime_h"]["value"], longest, 1e-6);
    scratch.run(["optimize", "s.yaml", "--lifetime", "16y"]).exits(2).says("longer than");
}

#[test]
fn years_of_driving_without_a_stop_are_doubted() {
    let part = "cost: 1, failure: {rate: 1 FIT}";
    rate(part, "lifetime: 15 y").says("131400 h without a stop");
    study(part, "lifetime: 8000 h")
        .run(["optimize", "s.yaml", "--lifetime", "15y"])
        .says("without a stop");
    for meant in ["lifetime: 15 y, calendar: {service: 15 y}", "lifetime: 131400 h", FIFTEEN_YEARS]
    {
        assert_eq!(rate(part, meant).stderr, "");
    }
    let idle = "lifetime: 1 y, calendar: {service: 2 y, off: 9 C, cycles: motor-control}";
    study(part, idle)
        .run(["optimize", "s.yaml"])
        .says("`off` has no effect")
        .says("`cycles` has no effect");
}

#[test]
fn the_frozen_study_of_every_handbook_opens_and_resolves_to_the_same_rates() {
    let frozen = "tests/data/version-2/handbooks.yaml";
    let rates = bywire(["rate", frozen, "--format", "json", "--strict"]).exits(0).json();
    let scratch = Scratch::new();
    scratch.write("whole.yaml", bywire(["check", frozen, "--resolved"]).exits(0).stdout);
    assert_eq!(scratch.run(["rate", "whole.yaml", "--format", "json"]).exits(0).json(), rates);
    let elements = rates["parts"][0]["elements"].as_array().unwrap();
    assert_eq!(elements.len(), 11);
    assert_close(
        &rates["parts"][0]["fit"],
        elements.iter().map(|element| number(&element["fit"])).sum(),
        1e-13,
    );
}
