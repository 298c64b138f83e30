//! What an assessor looks for: goals, mechanisms, dual-point faults, and advice that holds.

use super::saved;
use crate::support::{Scratch, assert_close, number};

const STUDY: &str = "version: 2
author: Chassis safety
revision: 1.10
currency: EUR
mission: {lifetime: 1000 h}
parts:
  core: {failure: {rate: 1e-6 /h}, cost: 5, coverage: 100 %, latent_coverage: 0, source: The safety manual}
blocks:
  pair: {parts: [core], count: 2, common_cause: 0}
  left: {parts: [core]}
  right: {parts: [core]}
  lone: {parts: [core]}
functions:
  steer:
    goal: No loss of steering.
    fault_tolerant_time: 20 ms
    needs: [pair, lone, {any: [left, right], independent: true}]
    targets: {reliability: 0.99}
  warn: {needs: [lone]}
";

#[test]
fn the_report_has_goals_mechanisms_and_dual_point_cut_sets() {
    let folder = Scratch::new();
    for output in ["report.md", "report.json"] {
        folder
            .write("study.yaml", STUDY)
            .run(["report", "study.yaml", "--output", output])
            .exits(0);
    }
    let page = folder.read("report.md");
    for text in [
        "- Author: Chassis safety\n- Revision: 1.10\n",
        "- Cost (EUR): **25**",
        "- Tightest target: steer reliability",
        "| steer | No loss of steering. | no | 20 ms |",
        "| left | all of core | 100 % of dangerous faults | The safety manual |",
        "| pair | another in the same block |",
    ] {
        assert!(page.contains(text), "no `{text}` in:\n{page}");
    }
    let diagram = folder.read("report-blocks-1.svg");
    assert_eq!([">single point<", ">shared<"].map(|mark| diagram.matches(mark).count()), [1, 0]);
    let report = saved(&folder, "report.json");
    let pairs = report["functions"]["steer"]["dual_point_cut_sets"].as_array().unwrap();
    assert_eq!(
        Vec::from_iter(pairs.iter().map(|pair| pair["second"].as_str().unwrap())),
        ["pair", "right"]
    );
    pairs
        .iter()
        .for_each(|pair| assert_close(&pair["probability"], (-1e-3f64).exp_m1().powi(2), 1e-9));
}

#[test]
fn a_coverage_is_never_credited_to_a_source_that_did_not_give_it() {
    let study = "version: 1
mission: {lifetime: 1000 h}
parts:
  core: {failure: {rate: 100 FIT}, cost: 5, coverage: 90 %, source: The manual}
  toy: {failure: {rate: 100 FIT}, cost: 5, coverage: 80 %, latent_coverage: 70 %, source: A handbook, illustrative: true}
blocks:
  plain: {parts: [core]}
  watched: {parts: [core], latent_coverage: 60 %}
  sample: {parts: [toy]}
functions: {steer: {needs: [plain, watched, sample]}}
";
    let folder = Scratch::new();
    folder.write("study.yaml", study).run(["report", "study.yaml", "--output", "a.md"]).exits(0);
    let page = folder.read("a.md");
    assert_eq!(
        Vec::from_iter(page.lines().filter(|line| line.contains("| all of "))),
        [
            "| plain | all of core | 90 % of dangerous faults | The manual |",
            "| plain | all of core | 100 % of latent faults | assumed: the study does not state it |",
            "| watched | all of core | 90 % of dangerous faults | The manual |",
            "| watched | all of core | 60 % of latent faults | the block's own key |",
            "| sample | all of toy | 80 % of dangerous faults; 70 % of latent faults | illustrative |",
        ]
    );
}

#[test]
fn an_outage_beyond_the_fault_tolerant_time_is_warned_of() {
    let set = "functions.axle_control.fault_tolerant_time=1 ms";
    Scratch::new()
        .run(["check", "steer-by-wire", "--set", set])
        .exits(0)
        .says("the shorter fault-tolerant time");
}

/// The better part pays only as a pair, which is two steps away.
#[test]
fn no_change_to_one_block_beats_the_best_buy() {
    let folder = Scratch::new();
    folder.write(
        "study.yaml",
        "mission: {lifetime: 1000 h}
parts:
  weak: {failure: {rate: 1e-4 /h}, cost: 10}
  small: {failure: {rate: 2e-4 /h}, cost: 4}
blocks: {ecu: {parts: [weak, small], count: {min: 1, max: 3}}}
functions: {steer: {needs: [ecu]}}",
    );
    folder.write("design.json", r#"{"blocks": {"ecu": [{"part": "weak", "count": 1}]}}"#);
    let result =
        folder.run(["explain", "study.yaml", "--design", "design.json", "--format", "json"]).json();
    let upgrade = &result["importance"]["steer"][0]["upgrade"];
    assert_eq!(number(&upgrade["extra_cost"]), -2.0, "{upgrade}");
}
