//! CAN buses beside a TDMA one in `examples/can/steering.yaml`.

use crate::support::{Run, Scratch, assert_close, project};
use serde_json::{Value, json};

const BUSES: &str = "[can-125k, can-250k, can-500k, can-500k-shielded, can-fd-2m, flexray]";
const OUTAGE: &str = "tolerated_outage: 10 ms";

/// Optimizes the example after replacing some of its text, or of its database's.
fn optimize(changes: &[(&str, &str)]) -> Run {
    let scratch = Scratch::new();
    for name in ["steering.yaml", "chassis.dbc"] {
        let text = std::fs::read_to_string(project("examples/can").join(name)).unwrap();
        scratch.write(name, changes.iter().fold(text, |text, (old, new)| text.replace(old, new)));
    }
    scratch.run(["optimize", "steering.yaml", "--format", "json"])
}

fn bus(changes: &[(&str, &str)]) -> Value {
    optimize(changes).exits(0).json()["design"]["network"]["bus"].clone()
}

fn route_failure(result: &Value) -> &Value {
    &result["routes"]["transmitter"]["failure_probability"]
}

#[test]
fn the_cheapest_can_bus_that_suffices_is_chosen() {
    let result = optimize(&[]).exits(0).json();
    assert_eq!(
        result["design"]["network"],
        json!({"bus": "can-500k", "channels": 1, "cycle_ms": 5.0})
    );
    // 0.59 ms without errors and 0.332 ms for each: 13 fit in 5 ms. Three late frames in a row
    // fail, and such a run can start in 4,000 periods.
    let mean: f64 = 300.0 * (0.59 + 13.0 * 0.332) / 1e3;
    assert_close(route_failure(&result), 4000.0 * super::poisson_tail(13, mean).powi(3), 1e-8);
    assert_eq!(bus(&[("300 /s", "1 /s")]), "can-125k");
}

#[test]
fn tdma_is_chosen_when_no_can_bus_survives_the_errors() {
    assert_eq!(bus(&[("300 /s", "20000 /s")]), "flexray");
}

#[test]
fn a_can_bus_must_carry_its_whole_message_set() {
    let calm = ("300 /s", "1 /s");
    assert_eq!(bus(&[calm, ("BO_ 768 100;", "BO_ 768 3;")]), "can-500k");
    assert_eq!(bus(&[calm, ("Temperatures: 4", "Temperatures: 12")]), "can-fd-2m");
    assert_eq!(bus(&[calm, ("BO_ 512 20;", "BO_ 512 0;")]), "flexray");
}

#[test]
fn the_delay_includes_the_response_time() {
    let within = |delay| {
        bus(&[(BUSES, "[can-500k, flexray]"), (OUTAGE, &format!("{OUTAGE}\n  max_delay: {delay}"))])
    };
    assert_eq!([within("5.59 ms"), within("5.58 ms")], ["can-500k", "flexray"]);
}

#[test]
fn without_an_error_rate_can_loses_frames_as_tdma_does() {
    let changes = [(BUSES, "[can-500k]"), ("loss: 0.01, error_rate: 300 /s", "loss: 1e-5")];
    assert_close(route_failure(&optimize(&changes).exits(0).json()), 4000.0 * 1e-15, 1e-4);
}

#[test]
fn one_long_burst_can_take_a_whole_run() {
    let bursts = format!("{OUTAGE}\n  burst_share: 1\n  burst_sizes: {{100: 1}}");
    let changes =
        [(BUSES, "[can-500k]"), (OUTAGE, &bursts), ("300 /s", "1e-6 /s"), ("1e-8", "0.1")];
    let failure = route_failure(&optimize(&changes).exits(0).json()).as_f64().unwrap();
    // Each burst stops the bus for over three periods, and 2e-5 of them are expected in the zone.
    assert!((2e-5..7e-5).contains(&failure), "{failure}");
}

#[test]
fn a_longer_period_buys_no_longer_outage() {
    let counted = |cycle| {
        bus(&[(OUTAGE, "tolerated_losses: 4"), ("{from: 2 ms, to: 5 ms, step: 1 ms}", cycle)])
    };
    assert_eq!([counted("5 ms"), counted("2 ms")], ["can-250k", "flexray"]);
}

#[test]
fn a_can_bus_needs_messages() {
    let changes = [("messages: chassis.dbc", ""), ("control_frame: SteeringRequest", "")];
    optimize(&changes).exits(2).says("`can-125k` has no message set");
}

#[test]
fn a_can_design_runs_at_its_control_frames_period_whatever_cycles_the_study_lists() {
    let study = std::fs::read_to_string(project("examples/can/steering.yaml")).unwrap();
    let messages = std::fs::read(project("examples/can/chassis.dbc")).unwrap();
    let study = study.replace(BUSES, "[can-500k]");
    for cycle in ["cycle: 2 ms", ""] {
        let scratch = Scratch::new();
        let study = study.replace("cycle: {from: 2 ms, to: 5 ms, step: 1 ms}", cycle);
        scratch.write("s.yaml", study).write("chassis.dbc", &messages);
        let best =
            scratch.run(["optimize", "s.yaml", "--format", "json"]).exits(0).prints("On CAN");
        assert_eq!(best.json()["design"]["network"]["cycle_ms"], 5.0);
        scratch
            .write("best.json", &best.stdout)
            .run(["evaluate", "s.yaml", "--design", "best.json"])
            .exits(0);
        scratch.write("faster.json", best.stdout.replace("\"cycle_ms\": 5.0", "\"cycle_ms\": 2.0"));
        scratch.run(["evaluate", "s.yaml", "--design", "faster.json"]).exits(2).says("5 ms");
        scratch.write("whole.yaml", scratch.run(["check", "s.yaml", "--resolved"]).exits(0).stdout);
        assert_eq!(
            scratch.run(["optimize", "whole.yaml", "--format", "json"]).figures(),
            best.figures()
        );
    }
}
