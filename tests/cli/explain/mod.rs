//! `explain`, `sweep`, `diff` and infeasible studies. Each claim is checked by another command.

mod conflict;
mod design;
mod diff;
mod endurance;
mod sweep;
mod uncertainty;

use crate::support::number;
use crate::support::{Run, Scratch};
use serde_json::{Value, json};

/// Runs a command with JSON output on a study, and on a design if there is one.
fn run(command: &str, study: &Value, design: Option<&Value>, flags: &[&str]) -> Run {
    let scratch = Scratch::new();
    scratch.write("study.json", study.to_string());
    let mut args = vec![command, "study.json", "--format", "json"];
    if let Some(design) = design {
        scratch.write("design.json", design.to_string());
        args.extend(["--design", "design.json"]);
    }
    let run = scratch.run(args.iter().chain(flags));
    assert!(run.code == 0 || run.code == 1, "{}", run.stderr);
    run
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("{value} is no list"))
}

/// One unit of one part, which one function needs.
fn single(failure: Value, targets: Value) -> Value {
    json!({
        "version": 1,
        "parts": {"chip": {"failure": failure, "cost": 1, "coverage": 1, "latent_coverage": 1}},
        "mission": {"lifetime": "10000 h", "temperature": "55 C"},
        "blocks": {"ecu": {"parts": ["chip"]}},
        "functions": {"steer": {"needs": ["ecu"], "targets": targets}},
    })
}

/// Nested gates, a safe state, a mix, a tie, two buses, a route and a limit.
fn car() -> Value {
    let mut car = json!({
        "version": 1,
        "parts": {
            "core": {
                "failure": {"arrhenius": {"rate": "300 FIT", "at": "55 C", "activation_energy": "0.6 eV"}},
                "grades": {"S": {"cost": 20}, "B": {"cost": 9}}, "coverage": "99 %", "uses": {"weight": 2},
            },
            "sensor": {"failure": {"rate": "900 FIT"}, "cost": 3, "uses": {"weight": 1}, "min_cycle": "3 ms"},
            "probe": {"failure": {"rate": "400 FIT"}, "cost": 5, "uses": {"weight": 1}},
        },
        "buses": {
            "quick": {"channels": {"min": 1, "max": 2}, "cost": 8, "failure": {"rate": "3 FIT"}, "slot": "0.25 ms"},
            "slow": {"channels": 1, "cost": 5, "failure": {"rate": "9 FIT"}, "slot": "1 ms"},
        },
        "mission": {"lifetime": "8000 h", "temperature": "55 C"},
        "blocks": {
            "left": {"parts": ["core"], "count": {"min": 1, "max": 2}, "common_cause": "2 %"},
            "right": {"same_as": "left"},
            "angle": {"parts": ["sensor", "probe"], "count": {"min": 1, "max": 3}, "mix": true, "common_cause": 0},
        },
        "network": {
            "buses": ["quick", "slow"], "cycle": ["2 ms", "4 ms", "6 ms"], "producer": "left",
            "other_slots": 3, "common_cause": 0, "tolerated_outage": "20 ms",
        },
        "routes": {"mast": {"target": 1e-5, "every": "100 h", "zones": [{"duration": "2 s", "loss": 0.02}]}},
        "functions": {
            "steer": {
                "needs": [{"any": ["left", "right"], "independent": true}, "angle", "network"],
                "targets": {"risk": "3e-8 /h", "mttf": "5e5 h"},
            },
            "feel": {"needs": ["left", "angle"], "safe_state": true, "targets": {"pmhf": "5 FIT"}},
        },
        "limits": {"weight": 11},
    });
    for sort in ["parts", "buses"] {
        for part in car[sort].as_object_mut().unwrap().values_mut() {
            part["coverage"] = part.get("coverage").cloned().unwrap_or(json!(1));
            part["latent_coverage"] = json!(1);
        }
    }
    car
}
