//! What the commands make of decisions.

use super::{run, study};
use crate::support::{Scratch, assert_close, bywire, number};
use serde_json::{Value, json};

const TASKS: &str = "gates:
  t: {choose: t, of: [a, b, c], uses: {memory: 8}}
  u: {choose: u, of: [a, b, c], uses: {memory: 9}}
functions: {f: {needs: [t, u], targets: {reliability: 0.9}}}";

#[test]
fn tasks_share_a_host_unless_they_must_be_apart() {
    let together = run(TASKS, "optimize --format json").exits(0).json();
    assert_eq!(together["design"]["choices"], json!({"t": "b", "u": "b"}));
    assert_eq!(together["design"]["blocks"].as_object().unwrap().len(), 1);
    assert_close(&together["functions"]["f"]["reliability"], (-0.01f64).exp(), 1e-12);
    let apart = run(&format!("apart: [t, u]\n{TASKS}"), "optimize --format json").exits(0).json();
    assert_close(&apart["cost"]["total"], 3.0, 0.0);
}

#[test]
fn a_load_that_fits_nowhere_is_infeasible_with_the_reason() {
    let run = run(&TASKS.replace("memory: 9", "memory: 45"), "optimize").exits(1);
    run.prints("every host has the memory for its tasks  150 %").prints("offers 30, and has to");
}

#[test]
fn a_design_that_overloads_a_host_misses_a_target() {
    let folder = Scratch::new();
    folder
        .write("s.yaml", study(&format!("apart: [t, u]\n{TASKS}")))
        .write("d.yaml", "choices: {t: a, u: a}");
    let result = folder
        .run(["evaluate", "s.yaml", "--design", "d.yaml", "--format", "json"])
        .exits(1)
        .json();
    let missed = result["targets"].as_array().unwrap().iter().filter(|value| value["met"] == false);
    let missed = Vec::from_iter(
        missed.map(|value| json!([value["of"], value["figure"], value["attained"]])),
    );
    assert_eq!(missed, [json!(["hosts", "memory", 1.7]), json!(["t, u", "shared_blocks", 1.0])]);
}

/// Written out, the top gate would have 2^60 entries. Each level is `x` and (`x` or `b`), which is `x`.
#[test]
fn named_gates_are_never_written_out() {
    let levels = (1..=60).map(|at| format!("  g{at}: [g{0}, {{any: [g{0}, b]}}]\n", at - 1));
    let text = format!(
        "gates:\n  g0: {{any: [a, {{choose: x, of: {{n: [], y: c}}}}]}}\n{}functions: {{f: {{needs: g60, targets: {{reliability: 0.999, mttf: 1.2e5 h}}}}}}",
        String::from_iter(levels)
    );
    let result = run(&text, "optimize --format json").exits(0).json();
    assert_close(&result["functions"]["f"]["unreliability"], (-0.01f64).exp_m1().powi(2), 1e-9);
    assert_close(&result["functions"]["f"]["mttf_h"], 1.5e5, 1e-7);
    assert!(run(&text, "check --resolved").exits(0).stdout.len() < 10_000);
    run(&text, "report --output r.html").exits(0);
}

/// 2^40 architectures. A backup divides its stage's hazard by about 100, so the answer is the cheapest
/// backups that leave few enough stages without one.
#[test]
fn independent_decisions_are_not_tried_in_turn() {
    let mut study = json!({"mission": {"lifetime": "1000 h"}, "functions": {"f": {"targets": {"reliability": 0.89}}}});
    let mut needs = Vec::new();
    for at in 0..40 {
        let (main, spare) = (format!("m{at}"), format!("s{at}"));
        study["parts"][&spare] = json!({"failure": {"rate": "1e-5 /h"}, "cost": 1 + at * 7 % 40});
        study["blocks"][&main] = json!({"parts": "main"});
        study["blocks"][&spare] = json!({"parts": spare});
        needs.push(json!({"any": [main, {"choose": spare, "of": {"no": [], "yes": spare}}]}));
    }
    study["parts"]["main"] = json!({"failure": {"rate": "1e-5 /h"}, "cost": 0});
    study["functions"]["f"]["needs"] = needs.into();
    let backed = -(-(-0.01f64).exp_m1().powi(2)).ln_1p();
    let backups = (0..=40)
        .find(|&n| f64::from(40 - n) * 0.01 + f64::from(n) * backed <= -0.89f64.ln())
        .unwrap();
    let result = Scratch::new()
        .write("s.json", study.to_string())
        .run(["optimize", "s.json", "--format", "json"])
        .json();
    assert_eq!(result["status"], "optimal");
    assert_close(&result["cost"]["total"], f64::from(backups * (backups + 1) / 2), 0.0);
}

fn best(flags: &[&str]) -> Value {
    bywire([&["optimize", "power-steering", "--format", "json"], flags].concat()).json()
}

#[test]
fn a_sweep_and_the_prices_agree_with_fixing_each_alternative() {
    let swept =
        bywire(["sweep", "power-steering", "--over", "layout", "--format", "json"]).exits(1).json();
    let explained = bywire(["explain", "power-steering", "--format", "json"]).exits(0).json();
    assert_eq!(swept["points"].as_array().unwrap().len(), 3);
    for point in swept["points"].as_array().unwrap() {
        let fixed = best(&[
            "--choose",
            &format!("layout={}", point["value"].as_str().unwrap()),
            "--method",
            "exhaustive",
        ]);
        assert_eq!((&point["status"], &point["design"]), (&fixed["status"], &fixed["design"]));
        assert_eq!(point["conflict"].is_null(), fixed["status"] == "optimal");
    }
    let prices = explained["alternatives"].as_array().unwrap();
    assert_eq!(
        Vec::from_iter(prices.iter().map(|price| &price["label"])),
        ["single", "triplex", "none", "battery"]
    );
    let extra = number(&swept["points"][2]["cost"]["total"]) - number(&explained["cost"]["total"]);
    assert_close(&prices[1]["extra_cost"], extra, 1e-12);
    assert_eq!(prices[0]["conflict"]["targets"][0]["of"], "no_loss_of_assist");
}

#[test]
fn diff_takes_any_number_of_results() {
    let folder = Scratch::new();
    folder.write("a.json", best(&[]).to_string());
    folder.write("b.json", best(&["--choose", "layout=triplex"]).to_string());
    folder.write("c.json", best(&["--choose", "backup=battery"]).to_string());
    let diff =
        |format| folder.run(["diff", "a.json", "b.json", "c.json", "--format", format]).exits(0);
    diff("table")
        .prints("differ in 2 decisions and 5 blocks")
        .prints("layout    duplex      triplex     duplex");
    let backup = &diff("json").json()["entries"][1];
    assert_eq!(
        (&backup["of"], &backup["changed"], &backup["others"]),
        (&json!("backup"), &json!(true), &json!(["battery"]))
    );
    diff("csv").prints(",result_3\n");
}

#[test]
fn every_command_works_on_the_built_in_studies_with_decisions() {
    let folder = Scratch::new();
    for study in ["power-steering", "zonal"] {
        let best = folder.run(["optimize", study, "--strict", "--format", "json"]).exits(0);
        folder.write("best.json", &best.stdout);
        folder.write("again.yaml", folder.run(["check", study, "--resolved"]).exits(0).stdout);
        assert_eq!(
            folder.run(["optimize", "again.yaml", "--format", "json"]).figures(),
            best.figures()
        );
        for format in ["table", "json", "csv"] {
            for command in ["evaluate", "explain"] {
                folder.run([command, study, "--design", "best.json", "--format", format]).exits(0);
            }
            folder.run(["pareto", study, "--format", format]).exits(0);
            folder
                .run(["sweep", study, "--over", "asil", "--values", "A,B", "--format", format])
                .exits(0);
        }
        for output in ["r.html", "r.md", "r.xlsx", "r.json"] {
            folder.run(["report", study, "--output", output]).exits(0);
        }
    }
}

#[test]
fn a_design_of_steer_by_wire_that_names_no_voters_opens() {
    let mut design =
        bywire(["optimize", "steer-by-wire", "--format", "json"]).json()["design"].take();
    design["blocks"].as_object_mut().unwrap().retain(|name, _| !name.ends_with("voter"));
    let run = Scratch::new().write("d.json", design.to_string()).run([
        "evaluate",
        "steer-by-wire",
        "--design",
        "d.json",
    ]);
    run.exits(0).prints("wheel_voter");
}

#[test]
fn the_frozen_study_with_tasks_opens_with_its_design() {
    let [study, design] =
        ["tasks.yaml", "tasks-design.json"].map(|text| format!("tests/data/version-2/{text}"));
    let result = bywire(["evaluate", &study, "--design", &design, "--strict", "--format", "json"])
        .exits(0)
        .json();
    assert_close(&result["cost"]["total"], 175.0 + 58.0 + 58.0 + 12.0 + 28.0 + 3.0 + 1.5, 1e-12);
}
