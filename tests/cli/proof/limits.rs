//! Work that would take minutes is cut short, and says what it lacks.

use crate::support::{bywire, number};
use serde_json::{Value, json};

fn cut_short(command: &str, study: &str, flags: &[&str]) -> Value {
    let study = format!("tests/data/cases/{study}.json");
    bywire([&[command, &study, "--format", "json", "--time-limit"], flags].concat()).json()
}

#[test]
fn a_front_is_cut_short() {
    let front = cut_short("pareto", "time-limit/front-1000", &["0.5s"]);
    assert_eq!((&front["complete"], &front["stopped_by"]), (&json!(false), &json!("time_limit")));
    assert!(front["left_out"].as_array().unwrap().contains(&json!("front")));
}

#[test]
fn uncertain_rates_are_cut_short() {
    for study in ["time-limit/uncertain-chain", "time-limit/uncertain-wear-out"] {
        let result = cut_short("explain", study, &["0.5s", "--samples", "500000"]);
        assert!(!result["left_out"].as_array().unwrap().is_empty(), "{study}");
    }
}

#[test]
fn exhaustive_search_is_cut_short() {
    let cut =
        cut_short("optimize", "time-limit/exhaustive-mttf", &["0.2s", "--method", "exhaustive"]);
    assert_eq!((&cut["stopped_by"], &cut["status"]), (&json!("time_limit"), &json!("unknown")));
}

#[test]
fn the_bound_after_a_limit_is_true() {
    let by = |limit| cut_short("optimize", "large/mttf-100", &[limit]);
    assert!(number(&by("0.02s")["lower_bound"]) <= number(&by("1h")["cost"]["total"]));
}

#[test]
fn a_whole_vehicle_is_cut_short_by_either_method() {
    for method in ["auto", "milp"] {
        let cut = cut_short("optimize", "time-limit/vehicle-60", &["0.05s", "--method", method]);
        assert_eq!(cut["stopped_by"], "time_limit");
    }
}

#[test]
fn too_many_architectures_to_try_are_refused() {
    let study = "tests/data/cases/time-limit/exhaustive-2000-decisions.json";
    bywire(["optimize", study, "--method", "exhaustive"]).exits(2).says("too many to try");
}
