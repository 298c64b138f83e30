//! Suppliers' budgets, written back into the study and judged by `evaluate`.

use crate::support::{Scratch, number};
use serde_json::{Value, json};

fn study(targets: &Value) -> Value {
    let part = |fit, coverage, latent| json!({"failure": {"rate": format!("{fit} FIT")}, "cost": 1, "coverage": coverage, "latent_coverage": latent});
    json!({
        "version": 2,
        "mission": {"lifetime": "8000 h"},
        "parts": {"mcu": part(300, 0.998, 0.97), "sensor": part(80, 0.99, 0.99), "motor": part(20, 0.995, 0.99)},
        "blocks": {
            "ecu": {"parts": ["mcu"], "count": 2, "common_cause": 0.005, "repair": "20 h"},
            "angle": {"parts": ["sensor"], "count": 2, "common_cause": 0.01},
            "motor": {"parts": ["motor"]},
        },
        "functions": {
            "steer": {"needs": ["ecu", "angle"], "targets": targets},
            "hold": {"needs": ["ecu", "motor"], "safe_state": true, "targets": targets},
        },
    })
}

fn budgets(study: &Value, flags: &[&str]) -> Vec<Value> {
    let arguments = ["budget", "s.json", "--format", "json"];
    let result = Scratch::new()
        .write("s.json", study.to_string())
        .run(arguments.iter().chain(flags))
        .exits(0)
        .json();
    result["parts"].as_array().unwrap().clone()
}

/// The exit status with each part at its budget, and its rate times `excess`.
fn verdict(mut study: Value, budgets: &[Value], excess: f64) -> i32 {
    for entry in budgets {
        let (part, budget) =
            (&mut study["parts"][entry["part"].as_str().unwrap()], &entry["budget"]);
        part["failure"]["rate"] = format!("{} FIT", number(&budget["fit"]) * excess).into();
        (part["coverage"], part["latent_coverage"]) =
            (budget["spfm"].clone(), budget["lfm"].clone());
    }
    Scratch::new().write("s.json", study.to_string()).run(["evaluate", "s.json"]).code
}

#[test]
fn the_budgets_hold_together_and_leave_nothing_over() {
    for targets in [json!({"asil": "D"}), json!({"asil": "B"}), json!({"pmhf": "10 FIT"})] {
        for flags in [&[][..], &["--weight", "mcu=3", "--weight", "sensor=0"]] {
            let study = study(&targets);
            let budgets = budgets(&study, flags);
            assert!(budgets.len() == 3 && number(&budgets[0]["factor"]) > 1.05);
            assert_eq!(verdict(study.clone(), &budgets, 1.0), 0, "{targets}");
            if targets["asil"].is_null() {
                assert_eq!(verdict(study, &budgets, 1.001), 1);
            }
        }
    }
}

#[test]
fn a_weight_shares_the_slack() {
    let budgets =
        budgets(&study(&json!({"pmhf": "10 FIT"})), &["--weight", "mcu=2", "--weight", "motor=0"]);
    let rise = |at: usize| number(&budgets[at]["factor"]) - 1.0;
    assert!((rise(0) / rise(1) - 2.0).abs() < 1e-9 && rise(2) == 0.0);
}

#[test]
fn the_workbook_has_each_part() {
    use calamine::Reader;
    let folder = Scratch::new();
    folder
        .write("s.json", study(&json!({"asil": "D"})).to_string())
        .run(["budget", "s.json", "--output", "b.xlsx"])
        .exits(0);
    let sheet = calamine::open_workbook_auto(folder.path("b.xlsx"))
        .unwrap()
        .worksheet_range("Budgets")
        .unwrap();
    assert_eq!(
        Vec::from_iter(sheet.rows().skip(1).map(|row| row[0].to_string())),
        ["mcu", "sensor", "motor"]
    );
}
