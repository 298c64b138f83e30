//! Studies whose answers a separate program found by brute force.

use crate::support::{Scratch, assert_close, bywire, number, project};
use serde_json::{Map, Value};

/// Each study's path and answer.
fn cases(folder: &str) -> Vec<(String, Value)> {
    let answers =
        std::fs::read_to_string(project(&format!("tests/data/cases/{folder}/answers.json")));
    let answers: Map<String, Value> = serde_json::from_str(&answers.unwrap()).unwrap();
    assert!(!answers.is_empty());
    answers
        .into_iter()
        .map(|(name, answer)| (format!("tests/data/cases/{folder}/{name}"), answer))
        .collect()
}

fn small_cases() -> Vec<(String, Value)> {
    ["series", "nested", "modes", "assemblies", "choices", "mapping"].map(cases).concat()
}

#[test]
fn every_method_finds_the_stated_optimum() {
    for (path, answer) in small_cases() {
        for method in ["auto", "milp", "exhaustive"] {
            println!("{path} by {method}");
            let run = bywire(["optimize", &path, "--method", method, "--format", "json"]);
            let result = run.exits(i32::from(answer["status"] != "optimal")).json();
            assert_eq!(result["status"], answer["status"]);
            if answer["status"] == "optimal" {
                assert_close(&result["cost"]["total"], number(&answer["cost"]), 0.0);
                assert_close(&result["risk_per_h"], number(&answer["risk_per_h"]), 1e-6);
                assert_eq!(
                    result["design"]["network"]["cycle_ms"],
                    answer["design"]["network"]["cycle_ms"]
                );
            } else {
                assert!(result["design"].is_null());
            }
        }
    }
}

#[test]
fn the_stated_designs_have_the_stated_figures() {
    let scratch = Scratch::new();
    for (path, answer) in small_cases().into_iter().filter(|case| case.1["status"] == "optimal") {
        println!("{path}");
        let design = scratch.write("answer.json", answer["design"].to_string()).path("answer.json");
        let run =
            bywire(["evaluate", &path, "--design", design.to_str().unwrap(), "--format", "json"]);
        let result = run.exits(0).json();
        for (function, figures) in answer["functions"].as_object().unwrap() {
            for (key, expected) in figures.as_object().unwrap() {
                let found = &result["functions"][function][key];
                match expected.as_f64() {
                    Some(expected) => {
                        assert_close(found, expected, if key == "mttf_h" { 1e-7 } else { 1e-9 })
                    }
                    None => assert_eq!(found, expected),
                }
            }
        }
        for (route, expected) in answer["routes"].as_object().unwrap() {
            assert_close(&result["routes"][route]["failure_probability"], number(expected), 1e-9);
        }
        let split = ["base", "quality", "redundancy"].map(|part| number(&result["cost"][part]));
        assert_close(&result["cost"]["total"], split.iter().sum(), 1e-12);
    }
}

/// A PMHF with repair across blocks is stated as that of the joint chain, which the formula may exceed by 4 %.
#[test]
fn studies_of_a_whole_programme_have_their_answers() {
    let scratch = Scratch::new();
    for (path, answer) in ["operational", "capability", "programme"].map(cases).concat() {
        println!("{path}");
        let result = bywire(["optimize", &path, "--format", "json"]).json();
        assert_eq!(result["status"], answer["status"]);
        let Some(cost) = answer["cost"].as_f64() else { continue };
        assert_close(&result["cost"]["total"], cost, 1e-9);
        let split = ["base", "quality", "redundancy", "development", "warranty"];
        assert_close(
            &result["cost"]["total"],
            split.map(|part| number(&result["cost"][part])).iter().sum(),
            1e-12,
        );

        let Some(functions) = answer["functions"].as_object() else { continue };
        let design = scratch.write("answer.json", answer["design"].to_string()).path("answer.json");
        let result =
            bywire(["evaluate", &path, "--design", design.to_str().unwrap(), "--format", "json"])
                .exits(0)
                .json();
        for (function, expected) in functions {
            let found = &result["functions"][function];
            let excess = number(&found["pmhf_per_h"])
                / number(&expected["pmhf_per_h"]).max(f64::MIN_POSITIVE)
                - 1.0;
            let allowed =
                if found["mttf_is_at_least"] == true { -0.001..0.04 } else { -1e-8..1e-8 };
            assert!(
                allowed.contains(&excess) || found["pmhf_per_h"] == expected["pmhf_per_h"],
                "{function}: {excess}"
            );
            assert_close(&found["spfm"], number(&expected["spfm"]), 1e-9);
            assert_close(&found["lfm"], number(&expected["lfm"]), 1e-9);
            assert_eq!(
                [&found["capability"], &found["asil"]],
                [&expected["capability"], &expected["asil"]]
            );
        }
    }
}

#[test]
fn the_stated_fronts_are_reproduced_point_for_point() {
    for (path, answer) in small_cases() {
        let Some(expected) = answer["front"].as_array() else { continue };
        println!("{path}");
        let result = bywire(["pareto", &path, "--format", "json"]).json();
        let points = result["points"].as_array().unwrap();
        assert_eq!((points.len(), &result["complete"]), (expected.len(), &Value::Bool(true)));
        for (point, expected) in points.iter().zip(expected) {
            assert_close(&point["cost"]["total"], number(&expected[0]), 0.0);
            assert_close(&point["risk_per_h"], number(&expected[1]), 1e-9);
        }
    }
}

#[test]
fn the_cheapest_design_of_each_asil_is_reproduced() {
    for (path, answer) in small_cases() {
        println!("{path}");
        let result = bywire(["pareto", &path, "--format", "json"]).json();
        let (found, expected) =
            (&result["cheapest_by_asil"], answer["cheapest_by_asil"].as_object().unwrap());
        assert_eq!(found.as_object().unwrap().len(), expected.len());
        for (level, cost) in expected {
            assert_eq!(found[level]["cost"]["total"].as_f64(), cost.as_f64(), "ASIL {level}");
            assert!(
                found[level]["asil"]
                    .as_str()
                    .is_none_or(|text| text != "QM" && text >= level.as_str())
            );
        }
    }
}

#[test]
fn large_studies_are_proved() {
    let known = cases("large");
    for name in ["vehicle-100", "vehicle-1000", "mttf-100", "lanes-40", "zones-30"] {
        let path = format!("tests/data/cases/large/{name}.json");
        let result = bywire(["optimize", &path, "--format", "json"]).exits(0).json();
        assert_eq!(
            (&result["status"], &result["meets_targets"]),
            (&"optimal".into(), &true.into())
        );
        if let Some((_, answer)) = known.iter().find(|case| case.0 == path) {
            assert_close(&result["cost"]["total"], number(&answer["cost"]), 0.0);
        }
    }
}

#[test]
fn everyday_studies_are_proved() {
    for (path, answer) in cases("everyday") {
        let result = bywire(["optimize", &path, "--format", "json"]).exits(0).json();
        assert_eq!(result["status"], "optimal");
        assert!(number(&result["cost"]["total"]) <= number(&answer["cost_at_most"]), "{path}");
    }
}

#[test]
fn hard_studies_are_proved() {
    let small = ["eight-mixed-lanes", "15-mechanisms-on-one-item"].into_iter().zip([2, 5]);
    let small = small.map(|(name, cost)| {
        (format!("tests/data/cases/hard/{name}.json"), serde_json::json!({"cost": cost}))
    });
    for (path, answer) in cases("hard").into_iter().chain(small) {
        let result = bywire(["optimize", &path, "--format", "json"]).exits(0).json();
        assert_eq!(result["status"], "optimal", "{path}");
        match answer["cost"].as_f64() {
            Some(cost) => assert_close(&result["cost"]["total"], cost, 1e-12),
            None => assert!(
                number(&result["cost"]["total"]) < number(&answer["cost_at_most"]) + 1e-9,
                "{path}"
            ),
        }
    }
}

#[test]
fn the_published_networks_have_their_optima() {
    let Some(path) = crate::support::public("networks/expected.json") else { return };
    let all: Map<String, Value> = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
    for (name, expected) in all {
        let result =
            bywire(["optimize", path.with_file_name(name).to_str().unwrap(), "--format", "json"])
                .json();
        assert_eq!(result["status"], "optimal");
        assert_close(
            &result["functions"]["system"]["unreliability"],
            number(&expected["unreliability"]),
            1e-9,
        );
    }
}

#[test]
fn the_published_trees_with_spares_are_proved() {
    for (name, best_known) in [("baobab2", 40.0), ("isp9603", 107.0), ("ftr10", 272.0)] {
        let Some(path) = crate::support::public(&format!("fault-trees/{name}-spares.yaml")) else {
            return;
        };
        let result =
            bywire(["optimize", path.to_str().unwrap(), "--format", "json"]).exits(0).json();
        assert!(
            result["status"] == "optimal" && number(&result["cost"]["total"]) <= best_known,
            "{name}"
        );
    }
}

#[test]
fn results_do_not_depend_on_the_number_of_threads() {
    let run = |threads: &str| {
        let study = project("tests/data/cases/large/vehicle-100.json");
        let mut command = crate::support::command();
        command
            .arg("optimize")
            .arg(study)
            .args(["--format", "json"])
            .env("RAYON_NUM_THREADS", threads);
        crate::support::Run::of(&mut command).exits(0).stdout
    };
    assert_eq!(run("1"), run("3"));
}
