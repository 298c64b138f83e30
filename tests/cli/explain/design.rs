//! Margins, savings, shares and upgrades.

use super::{car, list, number, run};
use crate::support::{assert_close, bywire};
use serde_json::{Value, json};

fn after(design: &Value, step: &Value) -> Value {
    let mut design = design.clone();
    for block in list(&step["blocks"]).iter().filter_map(Value::as_str) {
        if block == "network" {
            design["network"]["bus"] = step["units"][0]["part"].clone();
            design["network"]["channels"] = step["units"][0]["count"].clone();
        } else {
            design["blocks"][block] = step["units"].clone();
        }
    }
    if !step["new_cycle_ms"].is_null() {
        design["network"]["cycle_ms"] = step["new_cycle_ms"].clone();
    }
    design
}

fn design(grade: &str, cores: u32, bus: &str, cycle: u32) -> Value {
    json!({
        "blocks": {
            "left": [{"part": "core", "grade": grade, "count": cores}],
            "angle": [{"part": "sensor", "count": 1}, {"part": "probe", "count": 2}],
        },
        "network": {"bus": bus, "channels": 1, "cycle_ms": cycle},
    })
}

#[test]
fn every_saving_and_upgrade_is_what_evaluating_it_gives() {
    let study = car();
    let designs = [None, Some(design("S", 2, "quick", 4)), Some(design("S", 1, "quick", 2))];
    let (mut broken, mut harmless, mut moved) = (0, 0, 0);
    for given in designs {
        let result = run("explain", &study, given.as_ref(), &[]).json();
        let sources = result["importance"].as_object().unwrap().values().flat_map(list);
        let upgrades = sources.map(|source| &source["upgrade"]).filter(|step| !step.is_null());
        for step in list(&result["savings"]).iter().chain(upgrades) {
            let changed =
                run("evaluate", &study, Some(&after(&result["design"], step)), &[]).json();
            let cost = number(&result["cost"]["total"]) + number(&step["extra_cost"]);
            assert_close(&changed["cost"]["total"], cost, 1e-12);
            assert_close(&changed["risk_per_h"], number(&step["risk_per_h"]), 1e-12);
            assert_eq!(changed["meets_targets"], step["meets_targets"], "{step}");
            let checks = list(&result["targets"]).iter().zip(list(&changed["targets"]));
            let newly: Vec<_> =
                checks.filter(|(old, new)| old["met"] == true && new["met"] == false).collect();
            assert_eq!(newly.len(), list(&step["breaks"]).len(), "{step}");
            for (_, check) in &newly {
                let same = |value: &&Value| {
                    value["of"] == check["of"] && value["figure"] == check["figure"]
                };
                let named = list(&step["breaks"]).iter().find(same).unwrap();
                assert_close(&named["attained"], number(&check["attained"]), 1e-12);
            }
            broken += newly.len();
            harmless += usize::from(number(&step["extra_cost"]) < 0.0 && newly.is_empty());
            moved += usize::from(!step["new_cycle_ms"].is_null());
        }
        if given.is_none() {
            assert!(list(&result["savings"]).iter().all(|step| step["meets_targets"] == false));
        }
    }
    assert!(broken > 0 && harmless > 0 && moved > 0, "{broken} {harmless} {moved}");
}

#[test]
fn a_cheaper_bus_gets_the_cycle_that_it_needs() {
    let mut study = car();
    study["routes"]["mast"] = json!({"target": 1e-3, "zones": [{"duration": "2 s", "loss": 0.02}]});
    let result = run("explain", &study, Some(&design("S", 2, "quick", 4)), &[]).json();
    let slow = list(&result["savings"]).iter().find(|s| s["units"][0]["part"] == "slow").unwrap();
    // Five slots of 1 ms.
    assert_eq!((&slow["new_cycle_ms"], &slow["meets_targets"]), (&json!(6.0), &json!(true)));
}

#[test]
fn a_design_passes_just_inside_a_margin_and_fails_just_outside() {
    let (study, design) = (car(), design("S", 2, "quick", 4));
    let result = run("explain", &study, Some(&design), &[]).exits(0).json();
    let limits = [
        ("risk_per_h", "/functions/steer/targets/risk", " /h"),
        ("mttf_h", "/functions/steer/targets/mttf", " h"),
        ("pmhf_per_h", "/functions/feel/targets/pmhf", " /h"),
        ("failure_probability", "/routes/mast/target", ""),
        ("weight", "/limits/weight", ""),
    ];
    for (figure, pointer, unit) in limits {
        let margin =
            list(&result["margins"]).iter().find(|value| value["figure"] == figure).unwrap();
        for (slack, code) in [(1.0 + 1e-6, 0), (1.0 - 1e-6, 1)] {
            let used = (1.0 - number(&margin["margin"])) * slack;
            let limit =
                number(&margin["limit"]) * if figure == "mttf_h" { 1.0 / used } else { used };
            let mut tightened = study.clone();
            *tightened.pointer_mut(pointer).unwrap() = json!(format!("{limit:e}{unit}"));
            run("evaluate", &tightened, Some(&design), &[]).exits(code);
        }
    }
}

#[test]
fn relaxing_a_binding_target_gives_a_cheaper_design() {
    let result = run("explain", &car(), None, &[]).exits(0).json();
    let binding: Vec<_> = list(&result["margins"]).iter().filter(|m| m["binds"] == true).collect();
    assert!(!binding.is_empty() && binding.len() < list(&result["margins"]).len());
    for margin in binding {
        let (mut study, of) = (car(), margin["of"].as_str().unwrap());
        let key = margin["figure"].as_str().unwrap().split('_').next().unwrap();
        let (owner, key) = match of {
            "mast" => (&mut study["routes"][of], "target"),
            _ => (&mut study["functions"][of]["targets"], key),
        };
        owner.as_object_mut().unwrap().remove(key).unwrap();
        let relaxed = run("optimize", &study, None, &[]).json();
        assert!(number(&relaxed["cost"]["total"]) < number(&result["cost"]["total"]), "{margin}");
    }
    assert_eq!(list(&result["next_best"]).len(), 3);
}

#[test]
fn shares_and_birnbaum_follow_the_closed_forms() {
    let part = |reliability: f64| json!({"failure": {"reliability": reliability}, "cost": 1});
    let study = json!({
        "version": 1,
        "parts": {"a": part(0.99), "b": part(0.9), "c": part(0.8)},
        "mission": {"lifetime": "1000 h"},
        "blocks": {"a": {"parts": ["a"], "coverage": 0.5, "latent_coverage": 1}, "b": {"parts": ["b"], "coverage": 1, "latent_coverage": 1}, "c": {"parts": ["c"]}},
        "functions": {
            "nested": {"needs": ["a", {"any": ["b", "c"]}]},
            "safe": {"needs": ["a", "b"], "safe_state": true},
        },
    });
    let result = run("explain", &study, None, &[]).json();
    let of = |function: &str, block: &str| {
        list(&result["importance"][function]).iter().find(|value| value["block"] == block).unwrap()
    };
    let (alone, pair) = (0.99f64.ln(), 0.98f64.ln());
    let expected = [("a", alone, 0.98), ("b", pair, 0.99 * 0.2), ("c", pair, 0.99 * 0.1)];
    for (block, hazard, birnbaum) in expected {
        assert_close(&of("nested", block)["share"], hazard / (alone + pair), 1e-12);
        assert_close(&of("nested", block)["birnbaum"], birnbaum, 1e-12);
    }
    // With a safe state, only the unnoticed half of a's failures counts.
    assert_close(&of("safe", "a")["share"], 1.0, 1e-12);
    // It goes on being exposed after a safe stop, so a little more than half of its being down is that.
    let violated = 1.0 - 0.99f64.sqrt();
    let lost = (1.0 - violated) * 0.005 / 0.995;
    assert_close(&of("safe", "a")["birnbaum"], violated / (violated + lost), 1e-12);
    assert!(number(&of("safe", "b")["share"]) < 1e-12);
}

#[test]
fn shares_in_series_add_up_with_the_routes() {
    let mut study = car();
    study["functions"]["steer"]["needs"] = json!(["left", "angle", "network"]);
    let result = run("explain", &study, Some(&design("S", 2, "quick", 6)), &[]).json();
    let sources = list(&result["importance"]["steer"]);
    assert_close(
        &json!(sources.iter().map(|source| number(&source["share"])).sum::<f64>()),
        1.0,
        1e-9,
    );
    assert!(
        sources.iter().any(|source| source["route"] == "mast" && number(&source["share"]) > 0.5)
    );
}

#[test]
fn the_table_fits_a_terminal_and_the_csv_has_every_section() {
    let page = bywire(["explain", "d2cyber"]).exits(0).prints("Why not cheaper").prints("binds");
    assert!(page.stdout.lines().all(|line| line.chars().count() <= 80), "{}", page.stdout);
    let csv = bywire(["explain", "d2cyber", "--format", "csv"]).exits(0);
    for section in ["design", "margin", "saving", "importance", "endurance", "next_best"] {
        assert!(csv.stdout.contains(&format!("\n{section},")), "{section}");
    }
    bywire(["explain", "d2cyber", "--asil", "A", "--design", "examples/designs/three-cores.yaml"])
        .exits(0)
        .prints("It can be cheaper");
}
