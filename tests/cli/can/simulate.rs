use super::{can, column};
use crate::support::{Scratch, assert_close, project};

const PSA: &str = "simulate examples/can/psa.csv --bitrate 250k --duration 10s --format json";

#[test]
fn the_seed_fixes_the_result() {
    let run = |seed| can(&format!("{PSA} --error-rate 30/s --seed {seed}")).exits(0).json();
    assert_eq!(run(1), run(1));
    assert_ne!(run(1)["messages"], run(2)["messages"]);
}

#[test]
fn the_critical_instant_gives_the_bound() {
    let result = can(&format!("{PSA} --critical m7")).exits(0).json();
    assert_eq!(result["messages"][6]["max_ms"], 3.24);
    assert_eq!(result["messages"][6]["bound_ms"], 3.24);
    can(&format!("{PSA} --critical m77")).exits(2).says("Did you mean `m7`?");
}

#[test]
fn single_errors_miss_deadlines_no_more_often_than_the_analysis_says() {
    let line = "simulate examples/can/psa.csv --bitrate 250k --error-rate 3000/s";
    let result = can(&format!("{line} --duration 120s --format json")).exits(1).json();
    let first = &result["messages"][0];
    let bound = first["deadline_failure_probability"].as_f64().unwrap();
    assert!(first["misses"].as_u64() > Some(0), "{first}");
    assert!(first["miss_rate_low"].as_f64() < Some(bound), "{first}");
}

#[test]
fn a_written_log_reads_back_as_what_was_simulated() {
    let scratch = Scratch::new();
    scratch.write("bus.dbc", std::fs::read(project("examples/can/chassis.dbc")).unwrap());
    let run = |line: &str| scratch.run(line.split(' '));
    let simulate = "can simulate bus.dbc --duration 5s --error-rate 2/s --format json --log";
    let simulated = run(&format!("{simulate} out.log")).exits(0).json();
    let traced =
        run("can trace out.log --dbc bus.dbc --tolerance 0.3 --format json").exits(0).json();
    assert_eq!(column(&traced["ids"], "count"), column(&simulated["messages"], "sent"));
    assert_eq!(traced["error_frames"], simulated["error_frames"]);
    assert_close(&traced["channels"][0]["load"], simulated["load"].as_f64().unwrap(), 0.01);
    run(&format!("{simulate} bus.dbc")).exits(2).says("one of the inputs");
}

#[test]
fn an_endless_simulation_is_refused() {
    can("simulate examples/can/chassis.dbc --duration 10y").exits(2).says("Simulate at most");
}
