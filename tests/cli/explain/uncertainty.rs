//! Uncertain rates.

use super::{number, run, single};
use crate::support::{Run, Scratch, assert_close, command};
use serde_json::{Value, json};

/// Two blocks of one part in series, whose PMHF is lognormal with the median 200 FIT.
fn study() -> Value {
    let mut study = single(json!({"rate": "100 FIT"}), json!({"pmhf": "600 FIT"}));
    study["parts"]["chip"]["error_factor"] = json!(3);
    study["blocks"]["other"] = json!({"parts": ["chip"]});
    study["functions"]["steer"]["needs"] = json!(["ecu", "other"]);
    study
}

#[test]
fn one_draw_holds_for_all_units_and_the_percentiles_are_the_lognormal_ones() {
    let result = run("explain", &study(), None, &["--samples", "10000"]).exits(0).json();
    let sample = &result["uncertainty"];
    // Four standard errors of an outer percentile, and of the share.
    for (key, pmhf) in [("p5", 2e-7 / 3.0), ("p50", 2e-7), ("p95", 6e-7)] {
        assert_close(&sample["functions"]["steer"]["pmhf_per_h"][key], pmhf, 0.057);
    }
    assert_close(&sample["functions"]["steer"]["mttf_h"]["p95"], 3.0 / 2e-7, 0.057);
    assert!((number(&sample["targets"][0]["probability"]) - 0.95).abs() < 0.009);
    assert_eq!(sample["probability_all_met"], sample["targets"][0]["probability"]);
}

#[test]
fn the_seed_alone_decides_the_sample() {
    let scratch = Scratch::new();
    scratch.write("study.json", study().to_string());
    let sample = |threads: &str, seed: &str| {
        let mut command = command();
        command.arg("explain").arg(scratch.path("study.json")).env("RAYON_NUM_THREADS", threads);
        let run = Run::of(command.args(["--samples", "200", "--seed", seed, "--format", "json"]));
        run.json()["uncertainty"]["functions"].take()
    };
    assert_eq!(sample("1", "7"), sample("5", "7"));
    assert_ne!(sample("1", "7"), sample("1", "8"));
    scratch.run(["explain", "study.json"]).exits(0).prints("of 1000 samples (seed 1)");
}

#[test]
fn without_error_factors_nothing_is_drawn() {
    let study = single(json!({"rate": "100 FIT"}), json!({}));
    let run = run("explain", &study, None, &["--seed", "2"]).says("nothing is drawn");
    assert!(run.json()["uncertainty"].is_null());
}

#[test]
fn a_rate_margin_holds_up_to_the_ratio_of_limit_and_figure() {
    run("optimize", &study(), None, &["--rate-margin", "2.999"]).exits(0);
    run("optimize", &study(), None, &["--rate-margin", "3.001"]).exits(1);
}
