//! The search by stages against the general methods, on studies too large to list.

use super::*;
use crate::study::Study;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use serde_json::{Map, Value, json};

/// Three to five functions around two hubs, some in lanes and some sharing a block with the one before.
fn around_hubs(seed: u64) -> Value {
    let (rng, mut blocks, mut functions) =
        (&mut Pcg64::seed_from_u64(seed), Map::new(), Map::new());
    let mut part = |at: usize| {
        let figures = json!({
            "failure": {"rate": format!("{} FIT", rng.random_range(20..400))},
            "cost": f64::from(rng.random_range(4..60)) / if seed.is_multiple_of(4) { 7.0 } else { 1.0 },
            "coverage": rng.random_range(0.9..0.999),
            "uses": {"weight": rng.random_range(1..9), "power": rng.random_range(0.1..2.0)},
        });
        (format!("p{at}"), figures)
    };
    let parts = Map::from_iter((0..8).map(&mut part));
    let mut block = |rng: &mut Pcg64, name: String| {
        let parts = [rng.random_range(0..4), rng.random_range(4..8)].map(|at| format!("p{at}"));
        blocks.insert(
            name.clone(),
            json!({"parts": parts, "count": {"min": 1, "max": 2}, "common_cause": 0.01}),
        );
        name
    };
    let [hub, supply] = ["hub", "supply"].map(|name| block(rng, name.into()));
    for at in 0..rng.random_range(3..6) {
        let [a, b, c] = ["a", "b", "c"].map(|name| block(rng, format!("{name}{at}")));
        let mut needs = match rng.random_bool(0.4) {
            true => vec![json!(hub), json!({"any": [[a, supply.clone()], [b, c]]})],
            false => [&hub, &supply, &a, &b, &c].map(|own| json!(own)).into(),
        };
        needs.extend((at > 0 && rng.random_bool(0.5)).then(|| json!(format!("a{}", at - 1))));
        let mut targets = json!({"pmhf": format!("{} FIT", rng.random_range(60..400)), "spfm": rng.random_range(0.5..0.9)});
        if rng.random_bool(0.15) {
            targets["mttf"] = format!("{}e5 h", rng.random_range(8..20)).into();
        }
        functions.insert(format!("f{at}"), json!({"needs": needs, "targets": targets}));
    }
    json!({"mission": {"lifetime": "8000 h"}, "parts": parts, "blocks": blocks, "functions": functions})
}

/// The study of a seed, with no limit, one or two that its optimum breaks.
fn limited(seed: u64) -> Study {
    let mut study = Study::parse(&around_hubs(seed).to_string()).unwrap();
    let free = optimize(&Evaluator::new(&study).unwrap(), &using(Method::Auto)).unwrap();
    let uses = free.ending.best().map(|own| own.uses.clone()).unwrap_or_default();
    for (resource, used) in study.resources.iter_mut().zip(uses).take(seed as usize % 3) {
        resource.limit = Some(used * [0.97, 0.9, 0.8, 0.7, 0.55][seed as usize % 5]);
    }
    study
}

#[test]
fn stages_find_the_optimum_of_the_general_methods() {
    let mut valid = [0; 3];
    for seed in 0..90 {
        let study = limited(seed);
        let [found, expected] = [Method::Auto, Method::Milp]
            .map(|own| optimize(&Evaluator::new(&study).unwrap(), &using(own)).unwrap());
        println!("seed {seed}");
        assert_eq!(discriminant(&found.ending), discriminant(&expected.ending));
        assert_eq!(found.proof.unwrap().solver_answers, 0);
        assert_same(found.ending.best(), expected.ending.best());
        valid[seed as usize % 3] += usize::from(found.ending.best().is_some());
    }
    assert!(valid.iter().all(|&count| count > 8) && valid.iter().sum::<usize>() < 85, "{valid:?}");
}

#[test]
fn a_front_that_reuses_its_work_equals_one_that_does_not() {
    let mut points = 0;
    for seed in 100..140 {
        let study = limited(seed);
        let front = front(
            &Evaluator::new(&study).unwrap(),
            Rules { meeting_targets: true, with: None },
            &using(Method::Auto),
        )
        .unwrap();
        assert!(front.stop.is_none());
        // Each point is the cheapest with less risk than the one before, and the last is the safest.
        for (at, before) in front.points.iter().enumerate().rev().step_by(8) {
            let capped = shortlist::cheapest_within(&study, before.risk * (1.0 - SAME_RISK));
            let next = optimize(&Evaluator::new(&capped).unwrap(), &using(Method::Milp)).unwrap();
            assert_same(front.points.get(at + 1), next.ending.best());
        }
        points += front.points.len();
    }
    assert!(points > 100, "{points}");
}

#[test]
fn a_lane_becomes_one_variable_without_the_supply_that_it_shares() {
    let study = Study::parse(
        "mission: {lifetime: 8000 h}
parts: {core: {failure: {rate: 300 FIT}, cost: 5}}
blocks:
  supply: &pair {parts: [core], count: {min: 1, max: 2}}
  a: *pair
  b: *pair
  spare: *pair
  c: *pair
functions:
  steer: {needs: [{any: [[supply, a, b], spare]}], targets: {reliability: 0.9999}}
  brake: {needs: [supply, c], targets: {reliability: 0.999}}",
    )
    .unwrap();
    let (evaluator, control) = (Evaluator::new(&study).unwrap(), using(Method::Auto));
    let space = Space::new(&evaluator, &control).unwrap().unwrap();
    let model = Solver::new(&space, &control).model(true).unwrap();
    let fellows = |block: usize| {
        let holder = model.variables.iter().find(|own| own.slots.contains(&space.slot_of[block]));
        holder.unwrap().slots.len()
    };
    assert_eq!([0, 1, 2].map(fellows), [1, 2, 2]);
}
