//! Fault trees with spares to choose, against trying each design in turn.

use super::*;
use crate::search::quick::Quick;
use crate::study::Study;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use serde_json::{Map, Value, json};

/// Seven events with a choice, some of them interchangeable, and enough others to make the tree large.
fn tree(seed: u64) -> Study {
    let rng = &mut Pcg64::seed_from_u64(seed);
    let part = |at| {
        let (failure, cost) =
            (10f64.powf(rng.random_range(-3.0..-0.5)), f64::from(rng.random_range(1..9)));
        let cost = if seed.is_multiple_of(3) { cost / 7.0 } else { cost };
        (format!("p{at}"), json!({"failure": {"reliability": 1.0 - failure}, "cost": cost}))
    };
    let mut parts = Map::from_iter((0..3).map(part));
    parts.insert("rare".into(), json!({"failure": {"rate": "1e-12 /h"}, "cost": 1}));
    let block = |at: usize| match at {
        0..2 => json!({"parts": ["p0"], "count": {"min": 1, "max": 3}}),
        2..7 => {
            json!({"parts": [format!("p{}", rng.random_range(0..3))], "count": {"min": 1, "max": 3}})
        }
        _ => json!({"parts": ["rare"]}),
    };
    let name = |at: usize| format!("e{at}");
    let blocks = Map::from_iter((0..17).map(name).zip((0..17).map(block)));
    let gate = |_| {
        let mut events = Vec::from_iter(1..7);
        events.shuffle(rng);
        let entry = |&at: &usize| if at == 1 { json!(["e0", "e1"]) } else { json!(name(at)) };
        json!({"at_least": 1 + seed % 2, "of": Vec::from_iter(events[..3].iter().map(entry))})
    };
    let needs = Value::from_iter((0..4).map(gate).chain((7..17).map(|at| json!(name(at)))));
    let targets = json!({"reliability": 1.0 - 10f64.powf(rng.random_range(-8.0..-1.0))});
    let functions = json!({"top": {"needs": needs, "targets": targets}});
    Study::parse(&json!({"mission": {"lifetime": "1000 h"}, "parts": parts, "blocks": blocks, "functions": functions}).to_string()).unwrap()
}

#[test]
fn upgrades_find_the_optimum_of_exhaustive_search() {
    let mut searched = 0;
    for seed in 0..150 {
        println!("seed {seed}");
        let (study, control) = (tree(seed), using(Method::Auto));
        let evaluator = Evaluator::new(&study).unwrap();
        let expected = optimize(&evaluator, &using(Method::Exhaustive)).unwrap().ending;
        let space = Space::new(&evaluator, &control).unwrap().unwrap();
        let mut solver = Solver::new(&space, &control);
        let answer = solver.optimum(None);
        assert!(answer.stop().is_none());
        let best = answer.into_best().map(|best| solver.settle_ties(best, study.objective));
        assert_same(best.as_ref().map(|own| &own.evaluation), expected.best());
        let is_upgraded = best.is_some_and(|own| own.cost() > space.least_cost());
        searched += usize::from(is_upgraded && solver.quick.method() == Some(Quick::Upgrades));
    }
    assert!(searched > 40, "{searched}");
}
