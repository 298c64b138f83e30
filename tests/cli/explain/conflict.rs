//! Infeasible studies, checked against trying every design.

use super::{car, list, number, run};
use crate::support::{assert_close, bywire};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use serde_json::{Value, json};

/// Each target's owner and figure in a result, its place in the study, and its unit.
const TARGETS: [(&str, &str, &str, &str, &str); 9] = [
    ("steer", "risk_per_h", "/functions/steer/targets", "risk", " /h"),
    ("steer", "mttf_h", "/functions/steer/targets", "mttf", " h"),
    ("steer", "unreliability", "/functions/steer/targets", "reliability", ""),
    ("feel", "pmhf_per_h", "/functions/feel/targets", "pmhf", " /h"),
    ("feel", "asil", "/functions/feel/targets", "asil", ""),
    ("mast", "failure_probability", "/routes/mast", "target", ""),
    ("design", "weight", "/limits", "weight", ""),
    ("design", "cost", "/limits", "cost", ""),
    ("network", "timing_misfits", "/network", "max_delay", ""),
];

fn index(member: &Value) -> usize {
    TARGETS.iter().position(|entry| member["of"] == entry.0 && member["figure"] == entry.1).unwrap()
}

fn keeping(study: &Value, kept: &[usize]) -> Value {
    let mut study = study.clone();
    for (_, (_, figure, owner, key, _)) in (0..).zip(TARGETS).filter(|(at, _)| !kept.contains(at)) {
        study.pointer_mut(owner).unwrap().as_object_mut().unwrap().remove(key);
        if figure == "timing_misfits" {
            study["parts"]["sensor"].as_object_mut().unwrap().remove("min_cycle");
            study["buses"]["slow"]["slot"] = json!("0.25 ms");
        }
    }
    study
}

fn is_feasible(study: &Value) -> bool {
    run("optimize", study, None, &["--method", "exhaustive"]).code == 0
}

/// The study with a target set to `value`, times `factor` in the stricter direction.
fn demanding(study: &Value, target: usize, value: f64, factor: f64) -> Value {
    let (mut study, (_, figure, owner, key, unit)) = (study.clone(), TARGETS[target]);
    let limit = match figure {
        "mttf_h" => value * factor,
        "unreliability" => 1.0 - value / factor,
        _ => value / factor,
    };
    study.pointer_mut(owner).unwrap()[key] = json!(format!("{limit:e}{unit}"));
    study
}

fn random_study(random: &mut Pcg64Mcg) -> Value {
    let mut study = car();
    let mut pick = |choices: Value| list(&choices).choose(random).unwrap().clone();
    study["functions"]["steer"]["targets"] = json!({
        "risk": pick(json!(["1e-6 /h", "1e-6 /h", "1e-8 /h", "1e-9 /h"])),
        "mttf": pick(json!(["1e5 h", "1e5 h", "3e6 h"])),
        "reliability": pick(json!([0.99, 0.99, 0.99995])),
    });
    study["functions"]["feel"]["targets"] =
        json!({"pmhf": pick(json!(["50 FIT", "2 FIT"])), "asil": pick(json!(["A", "D"]))});
    study["routes"]["mast"]["target"] = pick(json!([1e-3, 1e-3, 1e-12]));
    study["network"]["max_delay"] = pick(json!(["9 ms", "9 ms", "9 ms", "3 ms", "1 ms"]));
    study["limits"] =
        json!({"weight": random.random_range(5..12), "cost": random.random_range(25..80)});
    study
}

#[test]
fn a_conflict_is_minimal_and_its_best_values_are_best() {
    let mut random = Pcg64Mcg::seed_from_u64(4);
    let (mut sizes, mut kinds) = (Vec::new(), std::collections::BTreeSet::new());
    for _ in 0..24 {
        let study = random_study(&mut random);
        let result = run("optimize", &study, None, &[]).json();
        if result["status"] != "infeasible" {
            assert!(result["conflict"].is_null());
            continue;
        }
        assert_eq!(result["conflict"]["minimal"], true);
        let members = list(&result["conflict"]["targets"]);
        let set: Vec<usize> = members.iter().map(index).collect();
        assert!(!is_feasible(&keeping(&study, &set)), "{study}");
        for (member, &id) in members.iter().zip(&set) {
            let others: Vec<usize> = set.iter().copied().filter(|&other| other != id).collect();
            assert!(is_feasible(&keeping(&study, &others)), "{study}");
            assert!(!member["in_the_way"].is_null(), "{member}");
            for (key, held) in [("best_alone", &[][..]), ("best_with_others", &others)] {
                assert_eq!(member[key]["proved"], true);
                let is_number = TARGETS[id].1 != "timing_misfits";
                let Some(best) = member[key]["value"].as_f64().filter(|_| is_number) else {
                    continue;
                };
                let held = keeping(&study, held);
                assert!(is_feasible(&demanding(&held, id, best, 1.0 - 1e-5)), "{member}");
                assert!(!is_feasible(&demanding(&held, id, best, 1.0 + 1e-5)), "{member}");
            }
        }
        sizes.push(set.len());
        kinds.extend(set);
    }
    assert!(sizes.contains(&1) && sizes.iter().any(|&size| size > 1), "{sizes:?}");
    assert!(kinds.len() >= 5, "{kinds:?}");
}

#[test]
fn an_asil_out_of_reach_names_the_best_level_and_the_block() {
    let flags = ["optimize", "d2cyber", "--grade", "B"];
    bywire(flags.iter().chain(&["--lifetime", "30y"])).exits(1).prints("In the way of");
    let json = |more: &[&str]| {
        bywire(flags.iter().chain(&["--lifetime", "30y", "--format", "json"]).chain(more)).json()
    };
    let result = json(&[]);
    let [member] = list(&result["conflict"]["targets"]) else { panic!("{result}") };
    let best = &member["best_alone"];
    assert_eq!((&member["limit"], &best["proved"]), (&json!("D"), &json!(true)));
    assert_eq!(json(&["--asil", best["value"].as_str().unwrap()])["status"], "optimal");
    assert_eq!(best["design"]["blocks"]["axle_ecu"][0]["count"], 3);
    assert_close(&member["in_the_way"]["share"], 0.5, 1e-9);
    assert!(number(&best["targets"][0]["attained"]) > 1e-8);
}

#[test]
fn an_unproved_search_names_no_conflict() {
    let mut study = car();
    study["limits"]["cost"] = json!(1);
    let result = run("optimize", &study, None, &["--method", "greedy"]).exits(1).json();
    assert!(result["status"] == "unknown" && result["conflict"].is_null());
    assert_eq!(run("explain", &study, None, &[]).exits(1).json()["conflict"]["minimal"], true);
}

#[test]
fn a_delay_out_of_reach_is_quoted_at_its_nearest_miss() {
    let run = |delay: &str| {
        crate::support::bywire([
            "optimize",
            "steer-by-wire",
            "--asil",
            "QM",
            "--set",
            &format!("network.max_delay={delay}"),
            "--format",
            "json",
        ])
        .json()
    };
    let result = run("0.1 ms");
    let misfit = result["conflict"]["targets"][0]["in_the_way"]["misfit"].as_str().unwrap();
    let delay: f64 =
        misfit.strip_prefix("the delay of ").unwrap().split(' ').next().unwrap().parse().unwrap();
    let is_fit_alone = |delay: f64| {
        let targets = run(&format!("{delay} ms"))["conflict"]["targets"].take();
        targets.as_array().is_some_and(|target| target.len() == 1 && target[0]["of"] == "network")
    };
    assert_eq!([delay - 0.001, delay].map(is_fit_alone), [true, false]);
}

#[test]
fn every_separate_conflict_is_named() {
    let folder = crate::support::Scratch::new();
    folder.write(
        "study.yaml",
        "mission: {lifetime: 1000 h}
parts: {core: {failure: {rate: 1e-5 /h}, cost: 1}}
blocks: {a: {parts: [core]}, b: {parts: [core]}}
functions:
  first: {needs: [a], targets: {reliability: 0.999}}
  easy: {needs: [a, b], targets: {reliability: 0.9}}
  second: {needs: [b], targets: {mttf: 1e6 h}}",
    );
    let conflict =
        folder.run(["optimize", "study.yaml", "--format", "json"]).exits(1).json()["conflict"]
            .take();
    assert_eq!(
        [&conflict, &conflict["others"][0]].map(|value| value["targets"][0]["of"].as_str()),
        [Some("first"), Some("second")]
    );
    assert!(conflict["others"][1].is_null() && conflict["rest_is_met"] == true);
    folder
        .run(["optimize", "study.yaml"])
        .prints("A separate conflict.")
        .prints("no other separate conflict");
}
