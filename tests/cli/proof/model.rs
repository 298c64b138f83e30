//! Corners of the model in which a kind reading would give a false ASIL, against closed forms.

use crate::support::{Run, Scratch, assert_close};
use serde_json::{Value, json};

/// One function over the block `b` of a part with `fit`, and a single `switch` of 1 FIT if `needs` has it.
fn evaluate(fit: f64, block: Value, function: Value) -> Run {
    let mut study = json!({
        "parts": {"p": {"failure": {"rate": format!("{fit} FIT")}, "cost": 1, "coverage": 1, "latent_coverage": 1}},
        "mission": {"lifetime": "1e5 h"},
        "blocks": {"b": block},
        "functions": {"f": function},
    });
    study["blocks"]["b"]["parts"] = json!(["p"]);
    study["blocks"]["b"]["common_cause"] = json!(0);
    if study["functions"]["f"]["needs"].to_string().contains("switch") {
        study["parts"]["switch"] =
            json!({"failure": {"rate": "1 FIT"}, "cost": 1, "coverage": 1, "latent_coverage": 1});
        study["blocks"]["switch"] = json!({"parts": ["switch"]});
    }
    Scratch::new()
        .write("s.json", study.to_string())
        .run(["evaluate", "s.json", "--format", "json"])
}

fn figures(fit: f64, block: Value, function: Value) -> Value {
    evaluate(fit, block, function).json()["functions"]["f"].clone()
}

#[test]
fn a_safe_stop_does_not_end_the_exposure() {
    let value =
        figures(1060.0, json!({"coverage": 0.99}), json!({"needs": ["b"], "safe_state": true}));
    assert_close(&value["pmhf_per_h"], 10.6e-9, 1e-9);
    assert_close(&value["reliability"], (-0.106f64).exp(), 1e-12);
    assert_eq!(value["asil"], "C");
}

#[test]
fn spares_count_in_the_spfm_as_far_as_they_are_powered() {
    for (dormancy, powered) in [(0.0, 1.0), (0.25, 1.5), (1.0, 3.0)] {
        let block = json!({"count": 3, "dormancy": dormancy});
        let value = figures(40.0, block, json!({"needs": ["b", "switch"]}));
        assert_close(&value["spfm"], 1.0 - 1.0 / (1.0 + 40.0 * powered), 1e-12);
    }
}

#[test]
fn an_own_chain_reaches_the_spfm() {
    let step = |to, times| json!({"from": "both", "to": to, "times": times});
    let chain = json!({
        "states": {"both": "up", "silent": "lost", "runaway": "violated"},
        "transitions": [step("silent", 1.5), step("runaway", 0.5)],
    });
    let function = json!({"needs": ["b"], "safe_state": true});
    assert_close(&figures(9.0, json!({"count": 2, "chain": chain}), function)["spfm"], 0.75, 1e-12);
}

#[test]
fn a_vote_detects_what_the_units_do_not() {
    let block = json!({"count": 3, "voted": true, "coverage": 0.6, "latent_coverage": 0.9});
    assert_close(&figures(100.0, block, json!({"needs": ["b"]}))["lfm"], 0.9, 1e-12);
}

#[test]
fn unpowered_spares_do_not_vote() {
    let block = |voted| json!({"count": 3, "voted": voted, "coverage": 0.6, "dormancy": 0});
    let voted = evaluate(1000.0, block(true), json!({"needs": ["b"]})).says("voted").json();
    assert_eq!(voted["functions"]["f"], figures(1000.0, block(false), json!({"needs": ["b"]})));
}

#[test]
fn a_cycle_keeps_to_each_limit_of_its_bus() {
    let longest = |limits: &str| {
        let study = format!(
            "buses: {{b: {{cost: 1, failure: {{rate: 1 FIT}}, slot: 1 ms, {limits}}}}}
mission: {{lifetime: 1 h}}
network: {{buses: [b], other_slots: 4, cycle: {{from: 1 ms, to: 9 ms, step: 1 ms}}}}
functions: {{f: {{needs: [network]}}}}"
        );
        let result =
            Scratch::new().write("s.yaml", study).run(["optimize", "s.yaml", "--format", "json"]);
        result.json()["design"]["network"]["cycle_ms"].as_f64()
    };
    assert_eq!(longest("max_slots: 5, idle: 4 ms"), Some(9.0));
    assert_eq!(longest("max_cycle: 7 ms, idle: 2 ms"), Some(7.0));
    assert_eq!(longest("max_cycle: 7 ms, idle: 2.5 ms"), None);
    assert_eq!(longest("max_slots: 4"), None);
}
