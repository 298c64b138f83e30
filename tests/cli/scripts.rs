//! What scripts use: settings, standard input, and JSON with its schemas.

use crate::support::{Run, Scratch, bywire, command};
use serde_json::{Value, json};

const STUDY: &str = "\
parts:
  good: {failure: {rate: 10 FIT}, cost: 15}
  poor: {failure: {rate: 5000 FIT}, cost: 6}
mission: {lifetime: 1000 h}
blocks:
  ecu: {parts: [good, poor], count: {min: 1, max: 2}}
functions:
  steer: {needs: [ecu], targets: {reliability: 0.9999}}
";

fn run(args: &str) -> Run {
    Scratch::new().write("s.yaml", STUDY).run(args.split(' ').chain(["s.yaml", "--format", "json"]))
}

#[test]
fn a_setting_replaces_adds_or_removes_a_value() {
    let cost = |setting: &str| {
        run(&format!("optimize --set {setting}")).exits(0).json()["cost"]["total"].clone()
    };
    assert_eq!(cost("parts.poor.cost=7"), 14.0);
    assert_eq!(cost("blocks.ecu.spare_cost=10"), 15.0);
    assert_eq!(cost("functions.steer.targets=null"), 6.0);
    assert_eq!(cost("blocks.ecu.parts=[good]"), 15.0);
    run("optimize --set parts.pooor.cost=7").exits(2).says("Did you mean `poor`?");
    run("optimize --set parts.poor.cots=7").exits(2).says("Did you mean `cost`?");
}

#[test]
fn a_setting_reaches_a_part_of_a_catalog() {
    let setting = "parts.mpc5746m-core.grades.S.cost=1";
    let run = bywire(["check", "d2cyber", "--resolved", "--strict", "--set", setting]).exits(0);
    run.prints("S:\n        cost: 1\n").prints("cost: 18");
}

#[test]
fn a_sweep_finds_the_price_at_which_the_answer_changes() {
    let sweep = run("sweep --over parts.poor.cost --values 7,8").exits(0).json();
    let part = |at: usize| &sweep["points"][at]["design"]["blocks"]["ecu"][0]["part"];
    assert_eq!([part(0), part(1)], ["poor", "good"]);
}

#[test]
fn a_study_comes_from_standard_input() {
    let folder = Scratch::new();
    let file = std::fs::File::open(folder.write("s.yaml", STUDY).path("s.yaml")).unwrap();
    let piped = Run::of(command().args(["optimize", "-", "--format", "json"]).stdin(file));
    assert_eq!(piped.exits(0).figures(), run("optimize").figures());
}

#[test]
fn an_error_is_a_line_of_json_with_its_place() {
    let folder = Scratch::new();
    let run = folder
        .write("s.yaml", STUDY.replace("cost: 6", "cost: six"))
        .run(["check", "s.yaml", "--format", "json"]);
    let error: Value = serde_json::from_str(&run.exits(2).stderr).unwrap();
    let place = ["severity", "file", "line", "column"].map(|key| error[key].clone());
    assert_eq!(json!(place), json!(["error", "s.yaml", 3, 43]));
}

#[test]
fn each_result_has_the_keys_of_its_schema() {
    let can = "examples/can/psa.csv --bitrate 250k";
    for (name, args) in [
        ("optimize", "optimize d2cyber"),
        ("evaluate", "evaluate d2cyber --design examples/designs/one-core.yaml"),
        ("pareto", "pareto d2cyber"),
        ("explain", "explain d2cyber"),
        ("sweep", "sweep d2cyber --over asil"),
        ("rate", "rate d2cyber"),
        ("check", "check d2cyber"),
        ("fmeda", "fmeda examples/fmeda/controller.csv"),
        ("catalog-list", "catalog list"),
        ("can-analyze", &format!("can analyze {can}")),
        ("can-simulate", &format!("can simulate {can} --duration 1s")),
        ("can-trace", "can trace examples/can/drive.log"),
        ("emi-route", "emi route x-by-wire --cycle 6ms --tolerated-outage 40ms"),
    ] {
        let result = bywire(args.split(' ').chain(["--format", "json"])).json();
        let schema = bywire(["schema", name]).exits(0).json();
        let forms = [&schema]
            .into_iter()
            .chain(schema["definitions"].as_object().into_iter().flat_map(|all| all.values()));
        let has = |key: &String| forms.clone().any(|form| form["properties"].get(key).is_some());
        let unknown = result.as_object().unwrap().keys().find(|key| !has(key));
        assert_eq!(unknown, None, "{name}");
        for key in schema["required"].as_array().unwrap() {
            assert!(result.get(key.as_str().unwrap()).is_some(), "{name} lacks {key}");
        }
    }
}
