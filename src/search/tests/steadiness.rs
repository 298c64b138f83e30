//! What changes nothing in a study changes neither its answer nor, by much, the work of finding it.

use super::using;
use crate::evaluate::Evaluator;
use crate::search::answer::Answer;
use crate::search::solver::Query;
use crate::search::{Groundwork, Method};
use crate::study::Overrides;
use serde_json::{Map, Value, json};

const STUDIES: [&str; 4] =
    ["everyday/weight-26", "everyday/lanes-27", "everyday/functions-10", "hard/lanes-a"];

/// The least cost, and the counted work of its proof.
fn solved(study: &Value) -> (f64, usize) {
    let study = crate::input::parse_study(&study.to_string(), "s.json", ".", &Overrides::default());
    let (study, control) = (study.unwrap(), using(Method::Auto));
    let evaluator = Evaluator::new(&study).unwrap();
    let groundwork = Groundwork::new(&evaluator, &control).unwrap();
    let mut solver = groundwork.solver(&evaluator, &control).unwrap();
    let Answer::Optimal(best) = solver.solve(Query { is_main: true, ..Query::CHEAPEST }) else {
        panic!("it is not proved");
    };
    (best.cost(), solver.budget.spent())
}

fn holds_after(change: impl Fn(&mut Value)) {
    for name in STUDIES {
        let path = format!("{}/tests/data/cases/{name}.json", env!("CARGO_MANIFEST_DIR"));
        let mut study = serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap();
        let (cost, work) = solved(&study);
        change(&mut study);
        let (new_cost, new_work) = solved(&study);
        super::assert_close(new_cost, cost, 1e-12);
        assert!(new_work <= 2 * work, "{name}: {new_work} against {work}");
    }
}

#[test]
fn functions_and_blocks_that_change_nothing_cost_no_work() {
    holds_after(|study| {
        study["parts"]["inert"] = json!({"failure": {"rate": "1 FIT"}, "cost": 0});
        for at in 0..12 {
            study["blocks"][format!("inert{at}")] = json!({"parts": ["inert"]});
        }
        let blocks = Vec::from_iter(study["blocks"].as_object().unwrap().keys().cloned());
        for at in 0..30 {
            let needs = [blocks[0].clone(), format!("inert{}", at % 12)];
            let targets = json!({"reliability": 0.001});
            study["functions"][format!("idle{at}")] = json!({"needs": needs, "targets": targets});
        }
    });
}

#[test]
fn the_order_of_a_study_costs_little_work() {
    holds_after(|study| {
        for key in ["blocks", "functions"] {
            let entries = study[key].as_object().unwrap().clone();
            study[key] = Map::from_iter(entries.into_iter().rev()).into();
        }
    });
}

#[test]
fn names_cost_no_work() {
    holds_after(|study| {
        let (names, mut text) = (study["blocks"].as_object().unwrap().clone(), study.to_string());
        // Only where no part or item has the same name.
        let parts = study["parts"].to_string();
        for (at, name) in names.keys().rev().enumerate() {
            if !parts.contains(&format!("\"{name}\"")) {
                text = text.replace(&format!("\"{name}\""), &format!("\"renamed{at}\""));
            }
        }
        *study = serde_json::from_str(&text).unwrap();
    });
}
