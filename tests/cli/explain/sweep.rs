//! Sweeps, and D2Cyber's three studies as the manual gives them.

use super::{car, list, number, run, single};
use crate::support::{assert_close, bywire, project};
use serde_json::{Value, json};

/// The points of the manual's command for one of D2Cyber's studies.
fn documented(over: &str) -> Vec<Value> {
    let manual = std::fs::read_to_string(project("docs/explain.md")).unwrap().replace("\\\n", " ");
    let start = format!("bywire sweep d2cyber --over {over}");
    let line = manual.lines().find(|line| line.starts_with(&start)).unwrap();
    let run = bywire(line.split_whitespace().skip(1).chain(["--format", "json"]));
    list(&run.json()["points"]).to_vec()
}

fn reliability(point: &Value) -> f64 {
    number(&point["functions"]["axle_control"]["reliability"])
}

/// The rate of one core of grade S.
fn rate(flags: &[&str]) -> f64 {
    let rates = bywire(["rate", "d2cyber", "--format", "json"].iter().chain(flags)).json();
    number(&list(&rates["parts"]).iter().find(|value| value["grade"] == "S").unwrap()["fit"]) * 1e-9
}

fn assert_two_ecus(point: &Value, cores: i32, rate: f64) {
    let ecu = (-(-rate * number(&point["lifetime_h"])).exp_m1()).powi(cores);
    assert_close(&point["functions"]["axle_control"]["unreliability"], ecu * (2.0 - ecu), 1e-9);
}

#[test]
fn d2cyber_over_lifetime() {
    let (points, rate) = (documented("lifetime"), rate(&[]));
    assert_eq!(points.len(), 8 * 3);
    points
        .iter()
        .zip([1, 2, 3].repeat(8))
        .for_each(|(value, cores)| assert_two_ecus(value, cores, rate));
}

#[test]
fn d2cyber_over_temperature() {
    let points = documented("temperature");
    assert_eq!(points.len(), 4 * 3);
    for (point, cores) in points.iter().zip([1, 2, 3].repeat(4)) {
        assert_two_ecus(point, cores, rate(&["--temperature", point["value"].as_str().unwrap()]));
    }
}

/// The figures that Munir and Koushanfar print, to their digits.
#[test]
fn d2cyber_over_grade() {
    let points = documented("grade");
    let [s, b, c] = [0, 3, 6];
    let above = |low: usize, cores: usize| {
        100.0 * (reliability(&points[s + cores - 1]) / reliability(&points[low + cores - 1]) - 1.0)
    };
    let printed =
        format!("{:.1} {:.1} {:.1} {:.2}", above(b, 1), above(c, 1), above(c, 2), above(c, 3));
    assert_eq!(printed, "2.1 30.7 3.4 0.42");
}

#[test]
fn each_point_is_what_optimize_finds() {
    for (over, values) in
        [("lifetime", "1000h,9y"), ("temperature", "-20C,140C"), ("grade", "S,b"), ("asil", "A,D")]
    {
        let swept = run("sweep", &car(), None, &["--over", over, "--values", values]).json();
        assert_eq!(list(&swept["points"]).len(), 2);
        for (point, value) in list(&swept["points"]).iter().zip(values.split(',')) {
            let alone = run("optimize", &car(), None, &[&format!("--{over}={value}")]).json();
            for key in ["status", "cost", "design", "functions"] {
                assert_eq!(point[key], alone[key], "{over} {value}");
            }
        }
    }
}

#[test]
fn a_part_given_by_its_reliability_keeps_its_rate() {
    let study = single(json!({"reliability": 0.9}), json!({}));
    let swept = run("sweep", &study, None, &["--over", "lifetime"]).exits(0).json();
    assert_close(&swept["points"][3]["functions"]["steer"]["reliability"], 0.81, 1e-12);
}

#[test]
fn bad_values_are_refused() {
    let sweep =
        |flags: &[&str]| bywire(["sweep", "d2cyber", "--over"].iter().chain(flags)).exits(2);
    sweep(&["lifetime", "--values", "1y,8000"]).says("8000");
    sweep(&["grade", "--values", "X"]).says("no part comes in grade `X`");
    sweep(&["asil", "--asil", "C"]).says("--values");
}
