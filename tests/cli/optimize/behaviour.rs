//! What a user sees, and faults that such tools are known for.

use super::{JSON, on_study};
use crate::support::{Scratch, assert_close, bywire};
use serde_json::json;

const LARGE: &str = "tests/data/cases/large/vehicle-1000.json";

/// A study of one function that needs the one block `b`.
fn one_block(parts: &str, block: &str, targets: &str) -> String {
    format!(
        "version: 1\nparts: {{{parts}}}\nmission: {{lifetime: 8000 h}}\nblocks: {{b: {{{block}}}}}\n\
         functions: {{f: {{needs: [b], targets: {{{targets}}}}}}}\n"
    )
}

#[test]
fn the_built_in_study_is_proved_and_fits_a_terminal() {
    let run = bywire(["optimize"]).exits(0).prints("Optimal: cost").prints("Greedy alone");
    let run = run.prints("ASIL D PMHF").prints("redundancy").prints("not a certification");
    assert!(run.stdout.lines().all(|line| line.chars().count() <= 80));
    assert_eq!(run.stdout, bywire(["optimize"]).stdout);
}

#[test]
fn a_saved_result_evaluates_to_the_same_figures() {
    let scratch = Scratch::new();
    let best = scratch.run(["optimize", "--format", "json"]).exits(0);
    let again = scratch.write("best.json", &best.stdout).run([
        "evaluate",
        "--design",
        "best.json",
        "--format",
        "json",
    ]);
    let (best, again) = (best.json(), again.exits(0).json());
    assert_eq!(best["lower_bound"], best["cost"]["total"]);
    for key in ["design", "cost", "risk_per_h", "routes", "targets", "assumptions"] {
        assert_eq!(best[key], again[key]);
    }
    scratch
        .run(["evaluate", "--design", "best.json", "--rate-margin", "10"])
        .exits(1)
        .prints("MISSED");
    scratch.run(["evaluate"]).exits(2).says("--design");
}

#[test]
fn a_tiny_rate_is_not_lost_in_a_tolerance_nor_a_saving_in_an_overhead() {
    let parts = "cheap: {failure: {rate: 50 FIT}, cost: 1}, good: {failure: {rate: 5 FIT}, cost: 5}, dear: {failure: {rate: 1 FIT}, cost: 6}";
    for (method, overhead) in
        [("auto", 0), ("milp", 0), ("auto", 1_000_000_000), ("milp", 1_000_000_000)]
    {
        let study = one_block(
            parts,
            &format!(
                "parts: [cheap, good, dear], overhead: {overhead}, coverage: 0, latent_coverage: 0"
            ),
            "pmhf: 10 FIT",
        );
        let result =
            on_study("optimize", &study, &["--method", method, "--format", "json"]).exits(0).json();
        assert_eq!(
            result["design"]["blocks"]["b"],
            json!([{"part": "good", "grade": null, "count": 1}])
        );
    }
}

#[test]
fn rounding_does_not_decide_a_verdict() {
    let study = one_block(
        "p: {failure: {reliability: 0.7}, cost: 1}",
        "parts: [p], count: {min: 1, max: 3}",
        "reliability: 0.91",
    );
    assert_close(&on_study("optimize", &study, &JSON).exits(0).json()["cost"]["total"], 2.0, 0.0);
}

#[test]
fn a_rate_per_million_hours_is_scaled() {
    let study = one_block("p: {failure: {rate: 2.5 /Mh}, cost: 1}", "parts: [p]", "");
    let figures = &on_study("evaluate", &study, &JSON).exits(0).json()["functions"]["f"];
    assert_close(&figures["mttf_h"], 400_000.0, 1e-11);
    assert_close(&figures["reliability"], (-0.02f64).exp(), 1e-14);
}

#[test]
fn a_study_without_targets_is_warned_of() {
    let study = one_block("p: {failure: {rate: 1 FIT}, cost: 1}", "parts: [p]", "");
    on_study("optimize", &study, &[]).exits(0).says("has no target");
}

#[test]
fn a_reliability_that_underflows_still_gives_its_pmhf() {
    let parts = "p: {failure: {rate: 0.2 /h}, cost: 1}, q: {failure: {rate: 0.1 /h}, cost: 2}";
    let study = one_block(parts, "parts: [p, q], coverage: 0, latent_coverage: 0", "pmhf: 0.15 /h");
    assert_close(&on_study("optimize", &study, &JSON).exits(0).json()["risk_per_h"], 0.1, 1e-12);
    assert_close(&on_study("pareto", &study, &JSON).json()["points"][0]["risk_per_h"], 0.2, 1e-12);
}

#[test]
fn latent_faults_count_at_asil_b() {
    let study = one_block(
        "p: {failure: {rate: 100 FIT}, cost: 1}",
        "parts: [p], count: 2, coverage: 95 %, latent_coverage: 50 %, common_cause: 0",
        "asil: B",
    );
    let figures = &on_study("evaluate", &study, &JSON).exits(1).json()["functions"]["f"];
    assert_close(&figures["spfm"], 0.95, 1e-12);
    assert_close(&figures["lfm"], 0.5, 1e-12);
    assert_eq!(figures["asil"], "A");
}

#[test]
fn a_better_grade_that_would_miss_the_target_is_warned_of() {
    bywire(["optimize", "tests/data/cases/series/spfm-paid-by-another-block.yaml"])
        .exits(0)
        .says("with another grade or part in ecu");
}

#[test]
fn cost_is_split_into_base_quality_and_redundancy() {
    let part = "p: {failure: {rate: 1 FIT}, grades: {S: {cost: 40}, B: {cost: 18}, C: {cost: 9}}}";
    let study = one_block(
        part,
        "parts: [p], grades: [S, B], mix: true, count: 3, need: 2, overhead: 5, spare_cost: 2",
        "",
    );
    let design = json!({"blocks": {"b": [{"part": "p", "grade": "B", "count": 2}, {"part": "p", "grade": "S", "count": 1}]}});
    let scratch = Scratch::new();
    scratch.write("s.yaml", study).write("d.json", design.to_string());
    let result = scratch
        .run(["evaluate", "s.yaml", "--design", "d.json", "--format", "json"])
        .exits(0)
        .json();
    assert_eq!(
        result["cost"],
        json!({"total": 83.0, "base": 23.0, "quality": 40.0, "redundancy": 20.0, "development": 0.0, "warranty": 0.0})
    );
}

#[test]
fn a_bridge_lists_its_cut_sets_and_single_points() {
    let study = "version: 1\nparts: {p: {failure: {reliability: 0.9}, cost: 1}}\nmission: {lifetime: 1 h}
blocks: {a: &l {parts: [p]}, b: *l, c: *l, d: *l, e: *l, s: *l, t: {parts: [p], count: 2, coverage: 0.9}}
functions:
  bridge: {needs: [{any: [{all: [a, b]}, {all: [c, d]}, {all: [a, e, d]}, {all: [c, e, b]}]}]}
  fed: {needs: [s, t, {any: [a, b]}]}";
    let functions = &on_study("evaluate", study, &JSON).exits(0).json()["functions"];
    let r = 0.9f64;
    assert_close(
        &functions["bridge"]["reliability"],
        2.0 * r * r + 2.0 * r.powi(3) - 5.0 * r.powi(4) + 2.0 * r.powi(5),
        1e-13,
    );
    let sets = functions["bridge"]["cut_sets"].as_array().unwrap();
    let down = sets.iter().filter(|set| set["blocks"][0]["state"] == "down");
    assert_eq!(
        down.map(|set| set["blocks"].as_array().unwrap().len()).collect::<Vec<_>>(),
        [2, 2, 3, 3]
    );
    assert_close(&sets[0]["probability"], 0.01, 1e-13);
    assert_eq!(functions["bridge"]["single_points_of_failure"], json!([]));
    let expected =
        json!([{"block": "s", "unprotected": true}, {"block": "t", "unprotected": false}]);
    assert_eq!(functions["fed"]["single_points_of_failure"], expected);
}

#[test]
fn a_search_that_is_cut_short_proves_nothing() {
    let result =
        bywire(["optimize", LARGE, "--time-limit", "1us", "--format", "json"]).exits(1).json();
    assert_eq!((&result["status"], &result["design"]), (&json!("unknown"), &json!(null)));
    let greedy =
        bywire(["optimize", LARGE, "--method", "greedy", "--format", "json"]).exits(0).json();
    assert_eq!(greedy["status"], "feasible");
    assert!(
        greedy["lower_bound"].as_f64() < Some(37063.0)
            && greedy["cost"]["total"].as_f64() >= Some(37063.0)
    );
    assert_eq!(
        bywire(["pareto", LARGE, "--time-limit", "1", "--format", "json"]).json()["complete"],
        false
    );
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_returns_what_was_found() {
    use std::process::{Command, Stdio};
    let mut command = crate::support::command();
    command.arg("pareto").arg(crate::support::project(LARGE)).args(JSON).stdout(Stdio::piped());
    let child = command.spawn().unwrap();
    let catches_interrupts = || {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
        u64::from_str_radix(mask.trim(), 16).unwrap() & 2 != 0
    };
    while !catches_interrupts() {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    let result: serde_json::Value =
        serde_json::from_slice(&child.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(result["complete"], false);
}

#[test]
fn too_many_options_or_designs_are_refused() {
    let part = "p: &p {failure: {rate: 1 FIT}, grades: {S: {cost: 3}, B: {cost: 2}, C: {cost: 1}}}, q: *p, r: *p";
    let study = one_block(part, "parts: [p, q, r], mix: true, count: {min: 1, max: 40}", "");
    on_study("optimize", &study, &[]).exits(2).says("study.yaml:4").says("`mix`");
    bywire(["optimize", LARGE, "--method", "exhaustive"]).exits(2).says("too many");
}

#[test]
fn the_front_marks_each_asil_and_thins_its_table() {
    let points = bywire(["pareto", "--format", "json"]).exits(0).json()["points"].take();
    let points = points.as_array().unwrap();
    let marked = |mark: &str| {
        points.iter().position(|p| p["marks"].as_array().unwrap().contains(&json!(mark)))
    };
    assert_eq!(marked("ASIL C"), points.iter().position(|p| p["asil"] == "C" || p["asil"] == "D"));
    assert!(marked("ASIL C").is_some() && marked("knee").is_some());
    let table = bywire(["pareto"])
        .exits(0)
        .prints("risk /h")
        .prints(&format!("of {} points", points.len()));
    assert!(table.stdout.lines().all(|line| line.chars().count() <= 80));
    assert_eq!(bywire(["pareto", "--format", "csv"]).stdout.lines().count(), points.len() + 1);
}

#[test]
fn the_readme_shows_real_output() {
    let readme = std::fs::read_to_string(crate::support::project("README.md")).unwrap();
    let shown = readme
        .split_once("$ scripts/run optimize power-steering\n")
        .unwrap()
        .1
        .split_once("...\n")
        .unwrap()
        .0;
    assert!(shown.lines().count() > 10);
    bywire(["optimize", "power-steering", "--strict"]).exits(0).prints(shown);
}

#[test]
fn the_study_in_the_readme_runs_without_a_warning() {
    let readme = std::fs::read_to_string(crate::support::project("README.md")).unwrap();
    let study = readme.split_once("```yaml\n").unwrap().1.split_once("```").unwrap().0;
    let folder = crate::support::Scratch::new();
    folder
        .write("s.yaml", study)
        .run(["optimize", "s.yaml", "--strict"])
        .exits(0)
        .prints("Optimal");
}
