//! What a verdict rests on: proofs, the model's corners and time limits.

mod limits;
mod model;

use crate::expected;
use crate::support::{Scratch, bywire};

#[test]
fn each_case_gets_its_true_verdict() {
    expected::holds_after_upgrade("verdicts");
}

#[test]
fn a_result_says_what_proved_it_or_why_nothing_did() {
    let by = |method| {
        bywire(["optimize", "dual-lane-steering", "--method", method, "--format", "json"]).json()
    };
    let (milp, greedy) = (by("milp"), by("greedy"));
    assert_eq!(milp["status"], "optimal");
    assert!(milp["proof"]["method"].is_string() && milp["proof"]["neighbours"].as_u64() > Some(0));
    assert!(greedy["proof"].is_null() && greedy["stopped_by"] == "greedy");
    let all = bywire(["optimize", "d2cyber", "--method", "exhaustive", "--format", "json"]).json();
    assert_eq!(all["proof"]["method"], "exhaustive");
}

#[test]
fn every_command_that_reads_a_study_is_strict_on_request() {
    let folder = Scratch::new();
    folder.write(
        "s.yaml",
        "parts: {p: {failure: {rate: 1 FIT}, cost: 1, coverage: 1, latent_coverage: 1}}
mission: {lifetime: 1 h}
blocks: {ecu: {parts: p, repair: 1 h}}
functions: {f: {needs: ecu}}",
    );
    for command in [
        "check",
        "optimize",
        "evaluate",
        "pareto",
        "explain",
        "sweep --over asil",
        "report --output r.html",
        "markov export --block ecu --output c.tra",
    ] {
        folder
            .run(command.split(' ').chain(["s.yaml", "--strict"]))
            .exits(2)
            .says("the study has warnings");
    }
    assert!(!folder.path("r.html").exists());
}
