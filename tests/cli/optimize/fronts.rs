//! The front of three objectives, and what `pareto` shows on a terminal.

use crate::support::{assert_close, bywire, number};
use std::collections::BTreeMap;

/// The reliability, cost and weight of each part of each subsystem.
const PARTS: [&[(f64, u32, u32)]; 3] = [
    &[(0.94, 9, 9), (0.91, 6, 6), (0.89, 6, 4), (0.75, 3, 7), (0.72, 2, 8)],
    &[(0.97, 12, 5), (0.86, 3, 7), (0.70, 2, 3), (0.66, 2, 4)],
    &[(0.96, 10, 6), (0.89, 6, 8), (0.72, 4, 2), (0.71, 3, 4), (0.67, 2, 4)],
];
const MOST_UNITS: usize = 7;

/// The least of a figure at each cost and weight.
type Least = BTreeMap<(u32, u32), f64>;

fn combined(a: &Least, b: &Least, with: fn(f64, f64) -> f64) -> Least {
    let mut least = Least::new();
    for (x, y) in a.iter().flat_map(|x| b.iter().map(move |y| (x, y))) {
        let value = least.entry((x.0.0 + y.0.0, x.0.1 + y.0.1)).or_insert(f64::INFINITY);
        *value = value.min(with(*x.1, *y.1));
    }
    least
}

fn unbeaten(all: &Least) -> Least {
    let beats = |a: (&(u32, u32), &f64), b: (&(u32, u32), &f64)| {
        a.0.1 <= b.0.1 && a.1 * (1.0 - 1e-6) <= *b.1
    };
    let mut kept = Least::new();
    for entry in all {
        if !kept.iter().rev().any(|other| beats(other, entry)) {
            kept.insert(*entry.0, *entry.1);
        }
    }
    kept
}

#[test]
fn the_front_of_taboada_and_coit_equals_its_closed_form() {
    let subsystem = |parts: &[(f64, u32, u32)]| {
        let one =
            Least::from_iter(parts.iter().map(|&(r, cost, weight)| ((cost, weight), 1.0 - r)));
        let (mut all, mut units) = (Least::new(), Least::from([((0, 0), 1.0)]));
        for _ in 0..MOST_UNITS {
            units = combined(&units, &one, |a, b| a * b);
            for (&at, &failure) in &units {
                let value = all.entry(at).or_insert(f64::INFINITY);
                *value = value.min(-(-failure).ln_1p());
            }
        }
        all
    };
    let whole = PARTS.map(subsystem).into_iter().reduce(|a, b| combined(&a, &b, |a, b| a + b));
    let expected = unbeaten(&whole.unwrap());
    let study = "tests/data/cases/large/three-objectives.yaml";
    let result = bywire(["pareto", study, "--with", "weight", "--format", "json"]).exits(0).json();
    let points = result["points"].as_array().unwrap();
    assert_eq!((points.len(), expected.len(), &result["with"]), (6112, 6112, &"weight".into()));
    for (point, (&(cost, weight), &hazard)) in points.iter().zip(&expected) {
        let found = [&point["cost"]["total"], &point["uses"]["weight"]].map(number);
        assert_eq!(found, [cost, weight].map(f64::from));
        assert_close(&point["risk_per_h"], hazard / 1000.0, 1e-9);
    }
}

#[test]
fn an_unknown_resource_is_refused() {
    bywire(["pareto", "--with", "wieght"]).exits(2).says("`wieght`").says("weight");
}

#[test]
fn the_terminal_shows_the_ladder_the_optimum_and_both_fronts() {
    let study = "dual-lane-steering";
    let result = bywire(["pareto", study, "--format", "json"]).json();
    let best = bywire(["optimize", study, "--format", "json"]).json();
    let run = bywire(["pareto", study])
        .prints("The front of all designs")
        .prints("The front of designs that meet");
    let cost_in = |name: &str| {
        let row = run.stdout.lines().find_map(|line| line.strip_prefix(name)).unwrap();
        row.split_whitespace().next().unwrap().parse::<f64>().ok()
    };
    assert_eq!(cost_in("optimum "), best["cost"]["total"].as_f64());
    for level in ["A", "B", "C", "D"] {
        assert_eq!(
            cost_in(&format!("ASIL {level} ")),
            result["cheapest_by_asil"][level]["cost"]["total"].as_f64()
        );
    }
}
