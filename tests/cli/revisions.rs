//! The live chain from a BOM to a verdict, and what a new revision of an input changes.

use crate::support::{Run, Scratch, assert_close, number};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

const BOM: &str = "Reference,Value\nR1,10k\nR2,10k\nU1,CHIP\n";
const RULES: &str = "\
part,class,handbook,fit,at,rise
,resistor,iec61709,2,55 C,0 K
CHIP,ic-digital,iec61709,40,55 C,10 K
";

fn board(part: &Value) -> Scratch {
    let study = json!({
        "version": 2,
        "mission": {"lifetime": "8000 h", "temperature": "55 C"},
        "parts": {"board": part},
        "blocks": {"ecu": {"parts": ["board"]}},
        "functions": {"steer": {"needs": ["ecu"], "safe_state": true, "targets": {"pmhf": "1000 FIT"}}},
    });
    let folder = Scratch::new();
    folder.write("bom.csv", BOM).write("rules.csv", RULES).write("s.json", study.to_string());
    folder
}

fn run(folder: &Scratch, arguments: &str) -> Run {
    folder.run(arguments.split(' ').chain(["--format", "json"]))
}

/// The lowest first: the resistors, then the chip.
fn lines_fit(folder: &Scratch, temperature: &str) -> Vec<f64> {
    let board = run(folder, &format!("bom bom.csv --rules rules.csv --temperature {temperature}"))
        .exits(0)
        .json();
    board["lines"].as_array().unwrap().iter().rev().map(|line| number(&line["fit"])).collect()
}

fn pmhf(folder: &Scratch, temperature: &str) -> Value {
    run(folder, &format!("evaluate s.json --temperature {temperature}")).exits(0).json()["functions"]["steer"]["pmhf_per_h"].take()
}

#[test]
fn a_sheet_gives_the_modes_while_the_bom_gives_the_rates() {
    let folder = board(
        &json!({"failure": {"bom": {"file": "bom.csv", "rules": "rules.csv"}}, "fmeda": "modes.csv", "cost": 1}),
    );
    let sheet = "component,FIT,mode,share,effect,coverage\nR1,1,open,100 %,violates,0 %\nR2,1,open,100 %,safe,\n\
        U1,1,wrong,25 %,violates,90 %\nU1,1,idle,75 %,safe,\n";
    folder.write("modes.csv", sheet);
    for temperature in ["55C", "125C"] {
        let fit = lines_fit(&folder, temperature);
        assert_close(&pmhf(&folder, temperature), (fit[0] + fit[2] * 0.25 * 0.1) * 1e-9, 1e-4);
    }
    folder.write("bom.csv", format!("{BOM}R3,1k\n"));
    run(&folder, "evaluate s.json").exits(2).says("R3");
}

#[test]
fn rules_give_effects_by_class_and_a_mode_without_one_violates() {
    let folder =
        board(&json!({"failure": {"bom": {"file": "bom.csv", "rules": "rules.csv"}}, "cost": 1}));
    let rules = "part,class,handbook,fit,at,rise,mode,effect,coverage\n,resistor,iec61709,2,55 C,0 K,,,\n\
        CHIP,ic-digital,iec61709,40,55 C,10 K,,,\nCHIP,,,,,,*,violates,99 %\n";
    folder.write("rules.csv", rules);
    let fit = lines_fit(&folder, "105C");
    assert_close(&pmhf(&folder, "105C"), (fit[0] + fit[1] + fit[2] * 0.01) * 1e-9, 1e-3);
}

#[test]
fn a_written_sheet_is_refused_under_another_mission() {
    let folder = board(&json!({"fmeda": "written.csv", "cost": 1}));
    run(&folder, "bom bom.csv --rules rules.csv --temperature 55C --fmeda written.csv").exits(0);
    folder.write("written.csv", folder.read("written.csv").replace("?,,,?", "yes,,0,no"));
    assert_close(&pmhf(&folder, "55C"), lines_fit(&folder, "55C").iter().sum::<f64>() * 1e-9, 1e-4);
    run(&folder, "evaluate s.json --temperature 125C").exits(2).says("another `temperature`");
    assert!(run(&folder, "explain s.json").exits(0).json()["largest_temperature_rise_k"].is_null());
}

const CHIP: &str = "\
version: 2
mission: {lifetime: 8000 h}
parts:
  chip: {fmeda: chip-a.xlsx, cost: 9}
  lane:
    items: {mcu: {parts: [chip]}}
    mechanisms: {monitor: {cost: 1, failure: {rate: 0 FIT}, covers: {mcu: 99 %}}}
blocks: {ecu: {parts: [lane]}}
functions: {steer: {needs: [ecu], safe_state: true, targets: {asil: B}}}
";

fn added(result: &Value) -> Vec<Value> {
    let changes = result["changes"].as_array().unwrap().iter();
    changes
        .filter(|change| change["change"] == "added")
        .map(|change| json!([change["name"], change["claimed_by"]]))
        .collect()
}

#[test]
fn a_new_mode_is_named_with_the_mechanism_that_claims_it() {
    let folder = Scratch::copy_of("tests/data/cases/revision");
    folder.write("a.yaml", CHIP).write("b.yaml", CHIP.replace("chip-a", "chip-b"));
    for arguments in ["diff chip-a.xlsx chip-b.xlsx --study a.yaml", "diff a.yaml b.yaml"] {
        let added = json!(added(&run(&folder, arguments).exits(0).json())).to_string();
        assert!(added.contains("DMA wrong transfer") && added.contains("monitor"), "{added}");
    }
    assert_eq!(run(&folder, "diff chip-a.xlsx chip-a.xlsx").exits(0).json()["changes"], json!([]));
}

#[test]
fn results_and_reports_name_each_file_with_its_revision_and_hash() {
    let folder = Scratch::copy_of("tests/data/cases/revision");
    let inputs =
        run(folder.write("a.yaml", CHIP), "optimize a.yaml").exits(0).json()["inputs"].take();
    let digest = Sha256::digest(std::fs::read(folder.path("chip-a.xlsx")).unwrap());
    let hash = String::from_iter(digest.iter().map(|byte| format!("{byte:02x}")));
    assert_eq!(inputs[1], json!({"file": "chip-a.xlsx", "revision": "A", "sha256": hash}));
    folder.run(["report", "a.yaml", "--output", "r.md"]).exits(0);
    assert!(folder.read("r.md").contains(&format!("| chip-a.xlsx | A | {}", &hash[..12])));
}

#[test]
fn two_boms_differ_by_their_components() {
    let folder = board(&json!({}));
    folder.write("new.csv", BOM.replace("R2,10k\n", "R3,1k\nR4,1k\n"));
    let result =
        run(&folder, "diff bom.csv new.csv --rules rules.csv --temperature 55C").exits(0).json();
    let changes = result["changes"].as_array().unwrap().iter();
    let mut changes = Vec::from_iter(
        changes.map(|change| format!("{} {}", change["name"], change["change"]).replace('"', "")),
    );
    changes.sort();
    assert_eq!(changes, ["R2 removed", "R3 added", "R4 added"]);
    let rate =
        result["figures"].as_array().unwrap().iter().find(|figure| figure["key"] == "fit").unwrap();
    assert_close(
        &(number(&rate["new"]) - number(&rate["old"])).into(),
        lines_fit(&folder, "55C")[0],
        1e-9,
    );
}
