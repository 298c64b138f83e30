//! What a report says.

use super::{AWKWARD_NAMES, awkward_study, saved};
use crate::support::{Scratch, assert_close, project};
use calamine::{Data, Reader, Xlsx};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

/// Every value of `expected` is in `report`, under the same keys.
#[track_caller]
fn assert_holds(report: &Value, expected: &Value, path: &str) {
    match expected.as_object() {
        Some(keys) => keys
            .iter()
            .for_each(|(k, value)| assert_holds(&report[k], value, &format!("{path}/{k}"))),
        None => assert_eq!(report, expected, "{path}"),
    }
}

fn sheet(folder: &Scratch, name: &str) -> Vec<Vec<Data>> {
    let mut workbook: Xlsx<_> = calamine::open_workbook(folder.path("report.xlsx")).unwrap();
    assert!(workbook.worksheet_formula(name).unwrap().is_empty(), "a formula in {name}");
    workbook.worksheet_range(name).unwrap().rows().map(<[Data]>::to_vec).collect()
}

/// The cell in the first row that starts with `row`, and the nearest column above called `column`.
fn cell<'a>(sheet: &'a [Vec<Data>], row: &str, column: &str) -> &'a Data {
    let at = sheet.iter().position(|cells| cells[0] == row).unwrap();
    let mut above = sheet[..at].iter().rev();
    &sheet[at][above.find_map(|cells| cells.iter().position(|name| name == column)).unwrap()]
}

fn number(value: &Value) -> Data {
    Data::Float(value.as_f64().unwrap())
}

#[test]
fn the_numbers_are_those_of_the_other_commands() {
    let folder = Scratch::new();
    let result = |args: &[&str]| folder.run([args, &["--format", "json"]].concat()).json();
    folder.run(["report", "--output", "report.json"]).exits(0);
    let report = saved(&folder, "report.json");
    assert_holds(&report, &result(&["evaluate", "--design", "report.json"]), "evaluate");
    assert_holds(&report, &result(&["explain", "--design", "report.json"]), "explain");
    let optimum = result(&["optimize"]);
    for key in ["status", "lower_bound", "design", "cost"] {
        assert_eq!(report[key], optimum[key], "{key}");
    }
    for (key, args) in
        [("front", &["pareto"][..]), ("front_meeting_targets", &["pareto", "--meeting-targets"])]
    {
        let front = result(args);
        let (list, theirs) =
            (report[key]["points"].as_array().unwrap(), front["points"].as_array().unwrap());
        assert!(list.len() == theirs.len() && report[key]["complete"] == true, "{key}");
        for (value, theirs) in list.iter().zip(theirs) {
            let missed =
                theirs["targets"].as_array().unwrap().iter().filter(|their| their["met"] == false);
            let mut theirs = theirs.clone();
            theirs["missed"] = missed.cloned().collect();
            assert_holds(&theirs, value, key);
        }
    }
    let rates = result(&["rate"]);
    // An assembly is listed as the design builds it, which `rate` does not know.
    let mut parts = report["parts"].as_array().unwrap().clone();
    parts.retain(|part| part["elements"][0]["type"] != "item");
    assert!(
        !parts.is_empty()
            && parts.iter().all(|part| rates["parts"].as_array().unwrap().contains(part))
    );
    let bill = report["bill_of_materials"].as_array().unwrap().iter();
    assert_close(
        &report["cost"]["total"],
        bill.map(|line| line["cost"].as_f64().unwrap()).sum(),
        1e-12,
    );
    for function in report["functions"].as_object().unwrap().values() {
        let end = function["over_time"].as_array().unwrap().last().unwrap();
        assert_close(&end["unreliability"], function["unreliability"].as_f64().unwrap(), 1e-12);
    }
    for route in report["routes"].as_object().unwrap().values() {
        let mut cycles = route["cycles"].as_array().unwrap().iter();
        let value =
            cycles.find(|at| at["cycle_ms"] == report["design"]["network"]["cycle_ms"]).unwrap();
        assert_eq!(value["failure_probability"], route["failure_probability"]);
    }
}

#[test]
fn the_workbook_stores_the_same_numbers_as_numbers() {
    let folder = Scratch::new();
    folder.write("study.json", awkward_study());
    for name in ["report.xlsx", "report.json"] {
        folder.run(["report", "study.json", "--output", name]).exits(0);
    }
    let report = saved(&folder, "report.json");
    let total = sheet(&folder, "Verdict").into_iter().find(|row| row[0] == "cost.total").unwrap();
    assert_eq!(total[1], number(&report["cost"]["total"]));
    let [bill, rates, metrics, routes, front] =
        ["Bill of materials", "Rates", "Metrics", "Routes", "Front"]
            .map(|name| sheet(&folder, name));
    for name in AWKWARD_NAMES {
        assert_eq!(*cell(&bill, name, "price"), 3.0);
        assert_eq!(
            (cell(&rates, name, "fit"), cell(&rates, name, "source")),
            (&Data::Float(5.0), &name.into())
        );
        assert_eq!(
            *cell(&metrics, name, "pmhf_per_h"),
            number(&report["functions"][name]["pmhf_per_h"])
        );
        let failure = number(&report["routes"][name]["failure_probability"]);
        assert_eq!(*cell(&routes, name, "failure_probability"), failure);
    }
    let risks = front[0].iter().position(|name| name == "risk_per_h").unwrap();
    let expected =
        report["front"]["points"].as_array().unwrap().iter().map(|p| number(&p["risk_per_h"]));
    assert!(front.len() > 2 && front[1..].iter().map(|row| row[risks].clone()).eq(expected));
}

#[test]
fn names_stay_text_in_markdown_and_its_pictures() {
    let folder = Scratch::new();
    folder.write("study.json", awkward_study());
    folder.run(["report", "study.json", "--output", "my (1).md"]).exits(0);
    let markdown = folder.read("my (1).md");
    let prose = markdown.split("```yaml").next().unwrap();
    assert!(prose.contains(r"| a\|b | 1 | 1 x a\|b | 3 |") && !prose.contains('<'), "{prose}");
    assert!(prose.contains("| Lenkgetriebe ü |") && prose.contains(r"\*s\* \[t\](u)"), "{prose}");
    let links: Vec<&str> = prose
        .lines()
        .filter_map(|line| line.strip_prefix("![")?.rsplit_once("]("))
        .map(|l| l.1)
        .collect();
    assert!(links.contains(&"my%20%281%29-blocks-1.svg)"), "{links:?}");
    for link in links {
        let svg = folder.read(&link.trim_end_matches(')').replace("my%20%281%29", "my (1)"));
        assert!(
            svg.starts_with("<svg") && !svg.contains("<script") && !svg.contains("<img"),
            "{svg}"
        );
    }
    assert!(folder.read("my (1)-blocks-1.svg").contains(">&lt;script&gt;<"));
}

#[test]
fn a_design_that_misses_its_targets_says_so_first() {
    let folder = Scratch::new();
    let cheapest = folder.run(["pareto", "d2cyber", "--format", "json"]).json()["points"][0].take();
    folder.write("design.json", cheapest.to_string());
    folder.run(["report", "d2cyber", "--design", "design.json", "-o", "report.md"]).exits(1);
    let report = folder.read("report.md");
    let opening = report.split("## 1.").next().unwrap();
    assert!(opening.contains("**The design misses 1 target.**"), "{opening}");
    assert!(opening.contains("Missed: axle_control ASIL D PMHF."), "{opening}");
    let block = |language| report.split(language).nth(1).unwrap().split("```").next().unwrap();
    let digest = Sha256::digest([block("```yaml\n"), block("```json\n")].concat());
    assert!(report.contains(&digest.iter().map(|byte| format!("{byte:02x}")).collect::<String>()));
}

#[test]
fn an_infeasible_study_gets_a_report_in_every_form() {
    let folder = Scratch::new();
    for name in ["report.html", "report.md", "report.xlsx", "report.json"] {
        folder.run(["report", "d2cyber", "--grade", "C", "-o", name]).exits(1).says("Infeasible");
    }
    let (report, json) = (folder.read("report.md"), saved(&folder, "report.json"));
    let opening = report.split("## 1.").next().unwrap();
    assert!(
        opening.contains("**Infeasible") && opening.contains("axle_control ASIL D"),
        "{opening}"
    );
    assert_holds(
        &json,
        &json!({"status": "infeasible", "design": null, "conflict": {"minimal": true}}),
        "",
    );
    assert!(json["front"]["points"].as_array().unwrap().len() > 1);
}

#[test]
fn a_front_is_never_left_out_or_cut_short_in_silence() {
    let folder = Scratch::new();
    let report = |args: &[&str]| {
        let run = folder.run([&["report", "-o", "report.md"], args].concat());
        (run, folder.read("report.md"))
    };
    assert!(report(&["d2cyber", "--front", "never"]).1.contains("left out: `--front never`"));
    assert!(report(&["d2cyber", "--method", "greedy"]).1.contains("left out: `--method greedy`"));
    let (run, text) = report(&["--time-limit", "0.000001"]);
    run.says("cut short: points of the front");
    assert!(text.contains("the front is incomplete"), "{text}");
    let names: Vec<String> = (0..65).map(|block| format!("b{block}")).collect();
    let block =
        |name: &String| (name.clone(), json!({"parts": ["p"], "count": {"min": 1, "max": 2}}));
    let large = json!({
        "version": 1,
        "parts": {"p": {"failure": {"rate": "5 FIT"}, "cost": 3}},
        "mission": {"lifetime": "8000 h"},
        "blocks": names.iter().map(block).collect::<Value>(),
        "functions": {"f": {"needs": names, "targets": {"reliability": 0.9}}},
    });
    folder.write("large.json", large.to_string());
    let text = report(&["large.json"]).1;
    assert!(text.contains("`--front always` traces it"), "{text}");
    assert_eq!(text.matches("![Chain ").count(), 1, "blocks that share a chain share its diagram");
    assert!(
        report(&["large.json", "--front", "always"]).1.contains("the exact front has 66 points")
    );
}

#[test]
fn blocks_with_no_diagram_are_summarized() {
    let folder = Scratch::new();
    let study = "
        version: 1
        parts:
          ecu: {failure: {rate: 500 FIT}, cost: 9, coverage: 99 %, latent_coverage: 90 %, error_factor: 3}
          motor: {failure: {weibull: {shape: 2.5, scale: 9e5 h}}, cost: 30}
        mission: {lifetime: 8000 h}
        blocks:
          many: {parts: [ecu], count: 21, repair: 10 h}
          ageing: {parts: [motor], count: 2}
        functions:
          f: {needs: [many, ageing]}";
    folder.write("study.yaml", study).run(["report", "study.yaml", "-o", "report.md"]).exits(0);
    let text = folder.read("report.md");
    for note in [
        "Chain 1, of many, is too large to draw: 43 states",
        "so no chain: ageing",
        "Uncertain rates are left out",
    ] {
        assert!(text.contains(note), "no `{note}` in {text}");
    }
    folder.write("study.yaml", study.replace("count: 21", "count: 2"));
    folder.run(["report", "study.yaml", "-o", "report.json"]).exits(0);
    let explained = folder.run(["explain", "study.yaml", "--format", "json"]).json();
    assert!(explained["uncertainty"].is_object());
    assert_eq!(saved(&folder, "report.json")["uncertainty"], explained["uncertainty"]);
}

#[test]
fn a_can_bus_gets_its_messages() {
    let (folder, study) = (Scratch::new(), project("examples/can/steering.yaml"));
    let design = json!({
        "blocks": {"hand_wheel_ecu": [{"part": "ecu", "count": 1}], "rack_ecu": [{"part": "ecu", "count": 1}]},
        "network": {"bus": "can-500k", "channels": 1, "cycle_ms": 5},
    });
    folder.write("design.json", design.to_string());
    for name in ["report.md", "report.json"] {
        folder
            .run(["report", study.to_str().unwrap(), "--design", "design.json", "-o", name])
            .says("Wrote");
    }
    let messages = project("examples/can/chassis.dbc");
    let analyze = [
        "can",
        "analyze",
        messages.to_str().unwrap(),
        "--bitrate",
        "500kbit/s",
        "--format",
        "json",
    ];
    let analysis = folder.run(analyze).json();
    let report = saved(&folder, "report.json");
    let bus = report["can"].as_array().unwrap().iter().find(|bus| bus["chosen"] == true).unwrap();
    for (at, message) in analysis["messages"].as_array().unwrap().iter().enumerate() {
        assert_holds(&bus["messages"][at], message, "message");
    }
    let text = folder.read("report.md");
    assert!(
        text.contains("| can-500k (chosen) |") && text.contains("| SteeringRequest (control) |"),
        "{text}"
    );
}
