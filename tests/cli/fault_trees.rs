//! `bywire import` and `bywire export`, against a closed form, published trees and SCRAM.

use crate::support::{Run, Scratch, assert_close, number, project, public};
use serde_json::Value;
use std::io::Write;
use std::process::Command;

fn pumps() -> String {
    std::fs::read_to_string(project("tests/data/fault-trees/pumps.xml")).unwrap()
}

/// The functions of the study that a tree gives.
fn evaluated(folder: &Scratch, import: &[&str]) -> Value {
    folder.write("study.yaml", folder.run([&["import"], import].concat()).exits(0).stdout);
    folder.run(["evaluate", "study.yaml", "--no-mttf", "--format", "json"]).exits(0).json()["functions"].take()
}

#[test]
fn an_imported_tree_has_the_probability_of_its_closed_form() {
    let folder = Scratch::new();
    folder.write("pumps.xml", pumps());
    for (flags, hours) in [(&[][..], 8760.0f64), (&["--lifetime", "500h"], 500.0)] {
        let pump = -(-2e-6 * hours).exp_m1();
        let (value, common, valve) = (0.9 * pump, 0.1 * pump, 0.01 * -(-1e-3f64).exp_m1());
        let works = (1.0 - common) * (1.0 - value * value * (3.0 - 2.0 * value)) * (1.0 - valve);
        let top = &evaluated(&folder, &[&["pumps.xml", "--keep", "probabilities"], flags].concat())
            ["NoFlow"];
        assert_close(&top["unreliability"], 1.0 - works, 1e-10);
        assert_eq!(top["cut_set_count"], 5.0);
    }
}

#[test]
fn what_a_study_cannot_hold_is_refused_by_name_and_line() {
    let folder = Scratch::new();
    for (old, new, place, cause) in [
        (
            "<and><basic-event name=\"network\"/><event name=\"true\"/></and>",
            "<not/>",
            9,
            "`<not>`",
        ),
        (
            "<event name=\"true\"/>",
            "<house-event name=\"H\"/>",
            9,
            "house event `H` is not defined",
        ),
        ("<gate name=\"TooFew\"/>", "<gate name=\"ToFew\"/>", 8, "Did you mean `TooFew`"),
        ("<gate name=\"TooFew\"/>", "<gate name=\"NoFlow\"/>", 5, "lies under itself"),
        ("min=\"2\"", "min=\"4\"", 13, "from 1 to 3"),
        ("min=\"2\">", "min=\"2\"><event name=\"B\"/>", 13, "an entry twice"),
        ("beta-factor", "MGL", 15, "`MGL`"),
        ("hours-1", "years-1", 22, "`years-1`"),
        ("<float value=\"2e-6\"/>", "<lognormal-deviate/>", 22, "`<lognormal-deviate>`"),
        ("<float value=\"2e-6\"/>", "<parameter name=\"Rate\"/>", 22, "in a circle"),
        ("min=\"2\"", "min=\"2\" of=\"5\"", 13, "the attribute `of`"),
        ("1e-5", "2e-5", 24, "acts for 100 h"),
        ("0.01", "1.5", 23, "from 0 to 1"),
        ("</or>", "</and>", 10, "not well formed"),
    ] {
        let run = folder.write("tree.xml", pumps().replace(old, new)).run(["import", "tree.xml"]);
        assert!(run.exits(2).says(&format!("tree.xml:{place}")).says(cause).stdout.is_empty());
    }
}

/// The probability of each top event, unless SCRAM is absent.
fn by_scram(folder: &Scratch, file: &str) -> Option<Vec<f64>> {
    if Command::new("scram").arg("--version").output().is_err() {
        // Written directly, because the test runner hides what a passing test prints.
        let _ = writeln!(std::io::stderr(), "skipped: SCRAM is absent");
        return None;
    }
    let run = Run::of(
        Command::new("scram")
            .args(["--bdd", "--probability", "true", "-l", "1"])
            .arg(folder.path(file)),
    );
    let probability =
        |top: &str| top.split_once(" probability=\"")?.1.split_once('"')?.0.parse().ok();
    Some(run.exits(0).stdout.split("<sum-of-products").skip(1).filter_map(probability).collect())
}

#[test]
fn an_exported_tree_has_the_probability_of_the_evaluator() {
    let folder = Scratch::new();
    let cases = (1..=12).flat_map(|n| {
        ["nested", "modes"].map(|kind| format!("tests/data/cases/{kind}/random-{n:02}.yaml"))
    });
    let cases = cases.map(|case| project(&case).display().to_string());
    let mut trees = 0;
    for study in cases.chain(["steer-by-wire", "power-steering"].map(String::from)) {
        let best = folder.run(["optimize", &study, "--format", "json"]).json();
        folder
            .run(["export", &study, "--output", "tree.xml"])
            .exits(best["design"].is_null().into());
        let Some(functions) = best["functions"].as_object().filter(|map| !map.is_empty()) else {
            continue;
        };
        let hours = number(
            &folder.run(["rate", &study, "--format", "json"]).json()["mission"]["lifetime_h"],
        );
        let expected = Vec::from_iter(
            functions.values().map(|value| -(-number(&value["pmhf_per_h"]) * hours).exp_m1()),
        );
        let again = evaluated(&folder, &["tree.xml"]);
        assert_eq!(again.as_object().unwrap().len(), expected.len(), "{study}");
        for (value, &expected) in again.as_object().unwrap().values().zip(&expected) {
            assert_close(&value["unreliability"], expected, 1e-9);
        }
        if let Some(theirs) = by_scram(&folder, "tree.xml") {
            assert_eq!(theirs.len(), expected.len(), "{study}");
            // SCRAM prints six digits.
            theirs
                .iter()
                .zip(&expected)
                .for_each(|(&theirs, &value)| assert_close(&theirs.into(), value, 1e-5));
        }
        trees += expected.len();
    }
    assert!(trees > 20, "{trees}");
}

#[test]
fn the_published_trees_have_their_probabilities_and_cut_sets() {
    let Some(path) = public("fault-trees/expected.json") else { return };
    let (folder, all): (_, Value) =
        (Scratch::new(), serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap());
    // Those that take seconds are left to the benchmark.
    for (name, expected) in all
        .as_object()
        .unwrap()
        .iter()
        .filter(|entry| entry.1["scram_s"].as_f64().is_none_or(|time| time < 0.15))
    {
        let tree = path.with_file_name(name).display().to_string();
        if expected["coherent"] == false {
            folder.run(["import", &tree]).exits(2).says("could mend the system");
        } else if let Some(probability) = expected["probability"].as_f64() {
            let functions = evaluated(&folder, &[&tree]);
            let top = functions.as_object().unwrap().values().next().unwrap();
            assert_close(&top["unreliability"], probability, 1e-9);
            assert_close(&top["cut_set_count"], number(&expected["cut_sets"]), 0.0);
        }
    }
}

fn case(name: &str) -> String {
    project("tests/data/cases/tables").join(name).display().to_string()
}

#[test]
fn what_public_models_use_gives_the_probabilities_of_scram() {
    for (file, top, probability) in [
        ("tree-xfta-root-a.xml", "top", 0.28),
        ("tree-private-names-a.xml", "front.TOP", 0.28),
        ("tree-private-names-a.xml", "rear.TOP", 0.02),
        ("tree-house-event-a.xml", "top", 0.1),
        ("tree-deviate-a.xml", "top", 0.0298),
    ] {
        assert_close(
            &evaluated(&Scratch::new(), &[&case(file)])[top]["unreliability"],
            probability,
            1e-12,
        );
    }
    let (folder, path) = (Scratch::new(), project("tests/data/fault-trees/components.xml"));
    folder.write("tree.xml", std::fs::read(path).unwrap());
    let top = &evaluated(&folder, &["tree.xml"])["top"]["unreliability"];
    assert_close(top, 1.0 - (1.0 - 0.2 * 0.25) * (-8760.0 * 4e-6f64).exp(), 1e-12);
    if let Some(theirs) = by_scram(&folder, "tree.xml") {
        assert_close(top, theirs[0], 1e-5);
    }
}

#[test]
fn an_import_never_changes_a_rate() {
    let folder = Scratch::new();
    let rates = |import: &[&str]| {
        folder.write("study.yaml", folder.run([&["import"], import].concat()).exits(0).stdout);
        let parts = folder.run(["rate", "study.yaml", "--format", "json"]).json()["parts"].take();
        Value::from(parts.as_array().unwrap().iter().map(|part| number(&part["fit"])).sum::<f64>())
    };
    assert_close(&rates(&[&case("tree-time.xml")]), 101.0, 1e-12);
    assert_close(
        &rates(&[&case("tree-times.xml"), "--keep", "rates", "--lifetime", "9h"]),
        101.0,
        1e-12,
    );
    assert_close(&rates(&[&case("tree-no-time.xml"), "--lifetime", "500h"]), 100.0, 1e-9);
    let study = "parts: {p: {failure: {rate: 100 FIT}, cost: 1}}\nmission: {lifetime: 500 h}\n\
                 blocks: {b: {parts: [p]}}\nfunctions: {f: {needs: [b]}}";
    folder
        .write("short.yaml", study)
        .run(["export", "short.yaml", "--output", "short.xml"])
        .exits(0);
    assert_close(&rates(&["short.xml"]), 100.0, 1e-9);
    assert_close(&rates(&["short.xml", "--lifetime", "8000h"]), 100.0, 1e-9);
}
