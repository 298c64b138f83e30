//! `bywire report`

mod assessor;
#[cfg(unix)]
mod browser;
mod contents;
mod cycles;
#[cfg(unix)]
mod explorer;
mod files;
#[cfg(unix)]
mod page;

use crate::support::Scratch;
use serde_json::{Map, Value, json};

const AWKWARD_NAMES: [&str; 7] = [
    "<script>",
    "</script><img src=x>",
    "=1+1",
    "a|b",
    "Lenkgetriebe ü",
    "\"q\" & 'r' *s* [t](u)",
    "a_name_that_goes_on_and_on_and_on_without_a_place_to_break_it_at_all",
];

/// A study in which each awkward name is a part, a block, a route and a function.
fn awkward_study() -> String {
    let each = |entry: &dyn Fn(&str) -> Value| -> Map<String, Value> {
        AWKWARD_NAMES.iter().map(|&name| (name.into(), entry(name))).collect()
    };
    let mut blocks = each(&|name| json!({"parts": [name]}));
    blocks[AWKWARD_NAMES[0]]["count"] = json!({"min": 1, "max": 3});
    blocks[AWKWARD_NAMES[0]]["common_cause"] = json!(0);
    let mut needs = AWKWARD_NAMES.to_vec();
    needs.push("network");
    let zones = json!([{"duration": "2 s", "loss": 0.01}]);
    let study = json!({
        "version": 1,
        "name": AWKWARD_NAMES[1],
        "description": AWKWARD_NAMES[5],
        "parts": each(&|name| json!({"failure": {"rate": "5 FIT"}, "cost": 3, "source": name, "coverage": 1, "latent_coverage": 1})),
        "buses": {"bus": {"cost": 1, "failure": {"rate": "1 FIT"}, "slot": "1 ms", "coverage": 1, "latent_coverage": 1}},
        "mission": {"lifetime": "8000 h"},
        "blocks": blocks,
        "network": {"buses": ["bus"], "cycle": "5 ms", "tolerated_outage": "40 ms"},
        "routes": each(&|_| json!({"target": 1e-9, "zones": zones})),
        "functions": each(&|_| json!({"needs": needs, "targets": {"reliability": 0.99}})),
    });
    study.to_string()
}

fn saved(folder: &Scratch, name: &str) -> Value {
    serde_json::from_str(&folder.read(name)).unwrap()
}
