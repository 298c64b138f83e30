//! `bywire diff`

use super::{car, list, number, run};
use crate::support::{Scratch, assert_close};
use serde_json::{Value, json};

fn entry<'a>(diff: &'a Value, section: &str, of: &str, figure: &str) -> &'a Value {
    let is_it = |value: &&Value| {
        value["section"] == section && value["of"] == of && value["figure"] == figure
    };
    list(&diff["entries"]).iter().find(is_it).unwrap()
}

#[test]
fn saved_results_and_bare_designs_compare_alike() {
    let (scratch, study) = (Scratch::new(), car());
    let first = run("optimize", &study, None, &[]).json();
    let mut cheaper = first["design"].clone();
    cheaper["blocks"]["angle"] = json!([{"part": "sensor", "count": 1}]);
    let second = run("evaluate", &study, Some(&cheaper), &[]).json();
    let files =
        [("a", &first), ("b", &second), ("x", &first["design"]), ("y", &cheaper), ("s", &study)];
    for (name, content) in files {
        scratch.write(&format!("{name}.json"), format!("{content:#}"));
    }
    let diff = scratch.run(["diff", "a.json", "b.json", "--format", "json"]).exits(1).json();
    let bare = scratch.run(["diff", "x.json", "y.json", "--study", "s.json", "--format", "json"]);
    assert_eq!(diff["entries"], bare.exits(1).json()["entries"]);
    let extra = number(&second["cost"]["total"]) - number(&first["cost"]["total"]);
    assert_close(&entry(&diff, "design", "design", "cost")["difference"], extra, 1e-12);
    assert_eq!(entry(&diff, "block", "angle", "units")["second"], "1 x sensor");
    assert_eq!(entry(&diff, "block", "left", "units")["changed"], false);
    assert_eq!(entry(&diff, "target", "steer", "risk_per_h")["second"], "missed");
    let pmhf = &entry(&diff, "function", "steer", "pmhf_per_h")["second"];
    assert_eq!(pmhf, &second["functions"]["steer"]["pmhf_per_h"]);
    scratch.run(["diff", "b.json", "a.json"]).exits(0).prints("differ in 1 block. Only the second");
    scratch.run(["diff", "a.json", "a.json"]).exits(0).prints("figures are the same");
    scratch.run(["diff", "x.json", "a.json"]).exits(2).says("--study");
    scratch.run(["diff", "a.json", "s.json"]).exits(2).says("not of one kind");
    scratch.run(["diff", "a.json", "b.json", "--asil", "C"]).exits(2).says("no study to change");
}

#[test]
fn results_of_different_studies_show_what_only_one_has() {
    let scratch = Scratch::new();
    let plain = super::single(json!({"rate": "0 FIT"}), json!({}));
    scratch.write("a.json", run("optimize", &plain, None, &[]).stdout);
    scratch.write("b.json", run("optimize", &car(), None, &[]).stdout);
    let diff = scratch.run(["diff", "a.json", "b.json", "--format", "json"]).exits(0).json();
    assert!(entry(&diff, "block", "ecu", "units")["second"].is_null());
    assert!(entry(&diff, "route", "mast", "failure_probability")["first"].is_null());
    scratch.run(["diff", "a.json", "b.json"]).prints("infinite");
    scratch
        .run(["diff", "a.json", "b.json", "--format", "csv"])
        .prints("block,ecu,units,1 x chip,,true,");
}
