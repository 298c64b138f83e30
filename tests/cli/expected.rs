//! Runs the entries of an `expected.json` under `tests/data/cases/`.
//!
//! An entry has the command's `args` and what must hold: the `exit` status; the `value`, `at_most`
//! or `contains` at a JSON `path`; words that standard error `says`. With `or_says`, a message that
//! has those words may stand in for the rest. With `or_refused`, only one that also ends the
//! command may. `not_accepted` asks for the status 1 or 2.

use crate::support::{Run, Scratch, assert_close, command, number, project};
use serde_json::Value;
use std::path::Path;

/// Checks each entry of `folder` whose kind is `wanted`. There must be one.
pub fn holds(folder: &str, wanted: impl Fn(&str) -> bool) {
    holds_in(&project("tests/data/cases").join(folder), wanted);
}

/// Checks every entry of `folder`: one that is to be refused as it is, and the others after an upgrade.
pub fn holds_after_upgrade(folder: &str) {
    let scratch = Scratch::copy_of(&format!("tests/data/cases/{folder}"));
    let entries: Vec<Value> = serde_json::from_str(&scratch.read("expected.json")).unwrap();
    for entry in entries {
        println!("{entry}");
        let args = Vec::from_iter(
            entry["args"].as_array().unwrap().iter().map(|arg| arg.as_str().unwrap()),
        );
        if entry["exit"] != 2 {
            scratch.run(["upgrade", args[1]]).exits(0);
        }
        check(&entry, scratch.run(&args));
    }
}

fn holds_in(folder: &Path, wanted: impl Fn(&str) -> bool) {
    let text = std::fs::read_to_string(folder.join("expected.json")).unwrap();
    let mut entries: Vec<Value> = serde_json::from_str(&text).unwrap();
    entries.retain(|entry| wanted(entry["kind"].as_str().unwrap()));
    assert!(!entries.is_empty());
    for entry in entries {
        println!("{entry}");
        let args = entry["args"].as_array().unwrap().iter().map(|arg| arg.as_str().unwrap());
        check(&entry, Run::of(command().args(args).current_dir(folder)));
    }
}

fn check(entry: &Value, mut run: Run) {
    if let Some(code) = entry["exit"].as_i64() {
        run = run.exits(code as i32);
    }
    if entry["not_accepted"] == true {
        assert!(matches!(run.code, 1 | 2), "{run:?}");
    }
    if let Some(words) = entry["says"].as_str() {
        run = run.says(words);
    }
    if entry["or_refused"].as_str().is_some_and(|words| run.code == 2 && run.stderr.contains(words))
    {
        return;
    }
    let Some(path) = entry["path"].as_str() else { return };
    if let Some(words) = entry["or_says"].as_str()
        && run.stderr.contains(words)
    {
        return;
    }
    let result = run.json();
    let found = result.pointer(&format!("/{}", path.replace('.', "/"))).expect(path);
    match (&entry["value"], &entry["at_most"], &entry["contains"]) {
        (_, Value::Number(most), _) => assert!(number(found) <= most.as_f64().unwrap(), "{found}"),
        (_, _, Value::String(words)) => assert!(found.to_string().contains(words), "{found}"),
        (value @ Value::Number(_), ..) => assert_close(found, number(value), 1e-9),
        (value, ..) => assert_eq!(found, value),
    }
}
