//! Files of other tools, each beside what cantools or python-can reads from it.

use crate::support::{bywire, project, public};
use serde_json::Value;
use std::path::Path;

/// The given keys of each object, in a fixed order. Numbers are compared by value.
fn rows(list: &Value, keys: &[&str]) -> Vec<String> {
    let text =
        |value: &Value| value.as_f64().map_or(value.to_string(), |number| number.to_string());
    let row = |object: &Value| keys.iter().map(|key| text(&object[key]) + " ").collect();
    let mut rows: Vec<String> = list.as_array().unwrap().iter().map(row).collect();
    rows.sort();
    rows
}

fn check(expected: &Path, databases: &Path, logs: &Path) {
    let expected: Value = serde_json::from_slice(&std::fs::read(expected).unwrap()).unwrap();
    let run = |command, file: &Path| {
        bywire(["can", command, file.to_str().unwrap(), "--bitrate=500k", "--format=json"]).json()
    };
    for (name, messages) in expected["dbc"].as_object().unwrap() {
        let keys = ["name", "id", "extended", "length", "period_ms", "fd"];
        let result = run("analyze", &databases.join(name));
        assert_eq!(rows(&result["messages"], &keys), rows(messages, &keys), "{name}");
    }
    for (name, log) in expected["logs"].as_object().unwrap() {
        let (keys, result) = (["id", "extended", "count"], run("trace", &logs.join(name)));
        assert_eq!(rows(&result["ids"], &keys), rows(&log["counts"], &keys), "{name}");
        assert_eq!(result["frames"], log["frames"], "{name}");
        assert_eq!(result["error_frames"], log["error_frames"], "{name}");
    }
}

#[test]
fn files_that_trip_other_tools() {
    let folder = project("tests/data/can");
    check(&folder.join("expected.json"), &folder, &folder);
}

#[test]
fn files_of_real_tools_and_vehicles() {
    let Some(folder) = public("can") else { return };
    check(&folder.join("expected.json"), &folder.join("dbc"), &folder.join("logs"));
}
