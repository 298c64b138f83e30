//! `bywire upgrade`: the files of earlier releases open, with the figures that they had.

use crate::support::{Scratch, assert_close, number, project};
use serde_json::{Map, Value};

const REST: &str =
    "mission: {lifetime: 8000 h}\nfunctions: {f: {needs: [a, b], targets: {pmhf: 1e4 FIT}}}\n";

fn upgraded(study: &str) -> (Scratch, String) {
    let scratch = Scratch::new();
    scratch.write("s.yaml", study).run(["upgrade", "s.yaml"]).exits(0);
    scratch.run(["check", "s.yaml"]).exits(0);
    let text = scratch.read("s.yaml");
    scratch.run(["upgrade", "s.yaml"]).exits(0).prints("nothing to write");
    assert_eq!(scratch.read("s.yaml"), text);
    (scratch, text)
}

/// `released-results.json` has what the last release of format 2 gave for each.
#[test]
fn every_released_study_has_the_result_that_it_had() {
    let results = std::fs::read_to_string(project("tests/data/released-results.json")).unwrap();
    let results: Map<String, Value> = serde_json::from_str(&results).unwrap();
    assert!(results.len() > 15);
    for (path, expected) in results {
        println!("{path}");
        let (version, file) = path.split_once('/').unwrap();
        let scratch = Scratch::copy_of(&format!("tests/data/{version}"));
        let before = scratch.read(file);
        scratch.run(["upgrade", file]).exits(0);
        // Only added to: the old text is still there, in its order.
        let after = scratch.read(file);
        let mut rest = after.chars();
        assert!(before.chars().all(|old| rest.any(|new| new == old)));
        let result = scratch.run(["optimize", file, "--format", "json"]).json();
        assert_eq!((&result["status"], &result["asil"]), (&expected["status"], &expected["asil"]));
        if expected["status"] == "optimal" {
            assert_close(&result["cost"]["total"], number(&expected["cost"]), 1e-12);
            assert_close(&result["risk_per_h"], number(&expected["risk_per_h"]), 1e-9);
        }
    }
}

#[test]
fn released_catalogs_profiles_and_designs_need_nothing() {
    let scratch = Scratch::copy_of("tests/data/version-1");
    let files = [
        "catalog.yaml",
        "parts.csv",
        "profile.yaml",
        "design.json",
        "result.json",
        "examples/emi/commute.yaml",
    ];
    let result =
        scratch.run(["upgrade", "--format", "json"].into_iter().chain(files)).exits(0).json();
    let listed = result["files"].as_array().unwrap();
    assert!(listed.len() == files.len() && listed.iter().all(|file| file["written"][0].is_null()));
    scratch.run(["upgrade", "study.yaml"]).exits(0).prints("amend.lane.coverage");
    assert!(
        scratch
            .run(["evaluate", "study.yaml", "--design", "design.json", "--format", "json"])
            .json()["cost"]
            .is_object()
    );
}

#[test]
fn each_new_refusal_names_the_command_which_then_removes_it() {
    let scratch = Scratch::copy_of("tests/data/cases/defaults");
    let files = scratch
        .path("")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut refused = 0;
    for file in files.filter(|name| name.ends_with(".yaml")).collect::<Vec<_>>() {
        let before = scratch.run(["check", &file]);
        if before.code == 2 {
            refused += 1;
            before.says("bywire upgrade");
            scratch.run(["upgrade", &file]).exits(0).prints("wrote");
            assert!(scratch.read(&file).contains("# bywire upgrade:"));
            scratch.run(["check", &file]).exits(0);
        }
    }
    assert_eq!(refused, 12);
}

#[test]
fn comments_line_ends_and_texts_over_several_lines_stay() {
    let study = format!(
        "# mine\nparts:\n  p:   # the chip\n    failure: {{rate: 1 FIT}}\n    cost: 1\n    description: |\n      two\n      lines\n\n  # the other\n  \
         q: {{failure: {{rate: 1 FIT}}, cost: 1,}}  # mine too\nblocks: {{a: {{parts: p, count: 2}}, b: {{parts: q}}, \"c\n  d\": {{parts: q}}}}\n{REST}"
    )
    .replace("\"c\n  d\": {parts: q}", "c: {parts: \"q\n  \"}");
    for line_end in ["\n", "\r\n"] {
        let (_, text) = upgraded(&study.replace('\n', line_end));
        let expected =
            "      lines\n    coverage: 100 %  # bywire upgrade: taken by an earlier release\n";
        assert!(text.contains(&expected.replace('\n', line_end)), "{text}");
        assert!(text.contains("latent_coverage: 100 %,}  # mine too  # bywire upgrade:"), "{text}");
        assert_eq!(text.matches('\n').count(), text.matches(line_end).count());
    }
}

#[test]
fn a_value_for_an_anchor_does_not_reach_those_that_merge_it() {
    let (scratch, text) = upgraded(&format!(
        "x-block: &block {{parts: p, count: 2}}
parts:
  p: &p {{failure: {{rate: 100 FIT}}, cost: 1}}
  q: {{<<: *p, spfm: 90 %, lfm: 60 %}}
blocks:
  a: *block
  b: {{parts: q}}\n{REST}"
    ));
    assert!(text.contains("a: {<<: *block, common_cause: 0 %}"), "{text}");
    let result = scratch.run(["evaluate", "s.yaml", "--format", "json"]).json();
    assert_close(&result["functions"]["f"]["block_fault_classes"]["a"]["latent_fit"], 0.0, 0.0);
    assert!(scratch.run(["check", "s.yaml", "--resolved"]).stdout.contains("coverage: 0.9"));
}

#[test]
fn gates_in_every_notation_get_their_key() {
    let (_, text) = upgraded(
        "parts: {p: {failure: {rate: 1 FIT}, cost: 1, coverage: 1, latent_coverage: 1}}
mission: {lifetime: 8000 h}
blocks: {a: {parts: p}, b: {parts: p}, c: {parts: p}}
gates:
  vote:
    at_least: 2
    of: [a, b, {choose: third, of: {none: [], one: c}}]
    masks: true
functions:
  f:
    needs:
    - vote
    - any:
      - a
      - any: [b, c]
    - [any: [a, c]]",
    );
    assert_eq!(
        (text.matches("independent: true").count(), text.matches("masks_two: true").count()),
        (4, 1)
    );
}

#[test]
fn json_stays_json() {
    let study = serde_json::json!({
        "parts": {"p": {"failure": {"rate": "1 FIT"}, "cost": 1}},
        "mission": {"lifetime": "8.000 h"},
        "blocks": {"a": {"parts": "p", "count": 2}},
        "functions": {"f": {"needs": "a", "targets": {"asil": "A"}}},
    });
    for text in [study.to_string(), format!("{study:#}")] {
        let new: Value = serde_json::from_str(&upgraded(&text).1).unwrap();
        assert_eq!(
            (&new["mission"]["lifetime"], &new["blocks"]["a"]["common_cause"]),
            (&"8 h".into(), &"0 %".into())
        );
    }
}

#[test]
fn a_catalog_that_cannot_be_read_is_upgraded_with_its_study() {
    let scratch = Scratch::new();
    scratch.write("c.yaml", "parts:\n  p:\n    cost: 1\n    failure:\n      sum:\n      - mtbf: 500.000 h\n      - iec61709: {class: capacitor-mica, rate: 1 FIT, at: 40 C}\n");
    scratch.write(
        "s.yaml",
        format!("catalogs: c.yaml\nblocks: {{a: {{parts: p}}, b: {{parts: p}}}}\n{REST}"),
    );
    scratch.run(["upgrade", "s.yaml"]).exits(0).prints("c.yaml: wrote 2 values");
    assert!(
        scratch.read("c.yaml").contains("stress: 0.5")
            && !scratch.read("c.yaml").contains("coverage")
    );
    scratch.run(["check", "s.yaml"]).exits(0);
}

#[test]
fn a_failed_run_changes_no_file() {
    let good = format!(
        "parts: {{p: {{failure: {{rate: 1 FIT}}, cost: 1}}}}\nblocks: {{a: {{parts: p}}, b: {{parts: p}}}}\n{REST}"
    );
    let bad = good.replace("8000 h", "8.000 h, tempreature: 85 C");
    let scratch = Scratch::new();
    scratch.write("good.yaml", &good).write("bad.yaml", &bad).write("other.yaml", "services: {}");
    for (other, says) in
        [("bad.yaml", "tempreature"), ("other.yaml", "no study"), ("gone.yaml", "no such file")]
    {
        scratch.run(["upgrade", "good.yaml", other]).exits(2).says(says);
        assert_eq!(
            (scratch.read("good.yaml"), scratch.read("bad.yaml")),
            (good.clone(), bad.clone())
        );
    }
}
