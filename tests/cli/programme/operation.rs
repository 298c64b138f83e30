//! Causes across blocks, cross-checks, time in mechanisms, missions and the model for a second opinion.

use crate::support::{Scratch, assert_close, bywire, number};
use serde_json::Value;

pub const LANES: &str = "\
version: 2
mission: {lifetime: 1000 h}
parts:
  core: {failure: {rate: 1000 FIT}, cost: 5, coverage: 90 %, latent_coverage: 100 %}
  lane:
    items: {mcu: {parts: [core]}}
    mechanisms:
      checker: {cost: 1, failure: {rate: 0 FIT}, covers: {mcu: 100 %}, reacts_in: 10 ms}
blocks:
  left: {parts: [lane]}
  right: {parts: [lane]}
functions:
  steer:
    needs: [{any: [left, right], independent: true}]
    fault_tolerant_time: 20 ms
    targets: {pmhf: 50 FIT}
";

fn best(settings: &[&str]) -> Value {
    let settings = settings.iter().flat_map(|setting| ["--set", setting]);
    Scratch::new()
        .write("s.yaml", LANES)
        .run(["optimize", "s.yaml", "--format", "json"].into_iter().chain(settings))
        .json()
}

#[test]
fn a_mechanism_counts_only_if_it_reacts_in_time() {
    assert_eq!(best(&[])["cost"]["total"], 12.0);
    assert_eq!(best(&["functions.steer.fault_tolerant_time=10 ms"])["cost"]["total"], 12.0);
    assert_eq!(best(&["functions.steer.fault_tolerant_time=9 ms"])["status"], "infeasible");
}

#[test]
fn a_cause_adds_its_share_of_the_largest_rate() {
    let [without, with] = [&[][..], &["common_causes={heat: {of: [left, right], share: 2 %}}"]]
        .map(|settings| number(&best(settings)["functions"]["steer"]["pmhf_per_h"]));
    assert_close(&(with - without).into(), 20e-9, 1e-9);
}

#[test]
fn the_worst_mission_binds_and_is_named() {
    let result = best(&["missions={taxi: {lifetime: 30000 h}, short: {lifetime: 10 h}}"]);
    let both_lost = (-1e-6f64 * 30_000.0).exp_m1().powi(2);
    assert_close(&result["risk_per_h"], -(-both_lost).ln_1p() / 30_000.0, 1e-9);
    assert_eq!(result["targets"][0]["mission"], "taxi");
    assert_eq!(best(&["missions={bus: {lifetime: 60000 h}}"])["status"], "infeasible");
}

#[test]
fn the_brakes_volume_decides_between_one_chip_and_two() {
    let flags = ["--over", "volume", "--values", "40000,400000", "--format", "json"];
    let sweep = bywire(["sweep", "electromechanical-brake", "--strict"].into_iter().chain(flags))
        .exits(0)
        .json();
    let chips = |at: usize| {
        let blocks = &sweep["points"][at]["design"]["blocks"];
        let mut chips = ["front_left", "front_right"]
            .map(|wheel| blocks[wheel][0]["items"]["mcu"]["part"].as_str().unwrap());
        chips.sort_unstable();
        chips
    };
    assert_eq!([chips(0), chips(1)], [["mcu-lockstep"; 2], ["mcu-north", "mcu-south"]]);
}

/// The benchmarks have Storm solve these models.
#[test]
fn the_model_for_a_second_opinion_has_each_goal_and_its_property() {
    let folder = Scratch::new();
    folder.run(["export", "electromechanical-brake", "--output", "brake.prism"]).exits(0);
    let model = folder.read("brake.prism");
    for (at, goal) in
        ["no_loss_of_braking", "no_unintended_braking", "degraded_braking"].iter().enumerate()
    {
        assert!(model.contains(&format!("// goal={}: {goal}, ", at + 1)), "{goal}");
    }
    assert!(folder.read("brake.props").contains("P=? [ F<=8000 \"violated\" ]"));
}
