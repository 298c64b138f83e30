//! Every method against trying each design in turn.

mod decisions;
mod random;
mod random_decisions;
mod random_fmeda;
mod stages;
mod upgrades;

use super::answer::Answer;
use super::model::Reduction;
use super::quick::Shortcut;
use super::solver::{Solver, Tuning};
use super::space::Space;
use super::*;
use crate::evaluate::{Evaluation, Evaluator, Metric, Target};
use crate::units::tolerance::assert_close;
use std::mem::discriminant;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

const UNMERGED: Tuning =
    Tuning { reduction: Reduction { merges: false, ..Tuning::USUAL.reduction }, ..Tuning::USUAL };

fn using(method: Method) -> Control {
    Control::new(method, None)
}

/// Runs `check` on each study. `BYWIRE_SEEDS=n` runs n times as many.
fn for_studies(seeds: Range<u64>, nested: bool, mut check: impl FnMut(&Evaluator)) {
    let rounds = std::env::var("BYWIRE_SEEDS").map_or(1, |rounds| rounds.parse().unwrap());
    for seed in
        (0..rounds).flat_map(|round: u64| seeds.clone().map(move |seed| round * 100_000 + seed))
    {
        let (study, text) = random::study(seed, nested);
        let checked = catch_unwind(AssertUnwindSafe(|| check(&Evaluator::new(&study).unwrap())));
        assert!(checked.is_ok(), "seed {seed}: {text}");
    }
}

#[track_caller]
fn assert_same(found: Option<&Evaluation>, expected: Option<&Evaluation>) {
    assert_eq!(found.is_some(), expected.is_some(), "expected {:?}", expected.map(|e| &e.design));
    if let Some((found, expected)) = found.zip(expected) {
        assert!(found.meets_targets());
        assert_close(found.cost.total, expected.cost.total, 1e-12);
        assert_close(found.risk, expected.risk, 2e-6);
        assert_eq!(found.design.cycle, expected.design.cycle);
    }
}

fn optimum_equals_exhaustive(seeds: Range<u64>, nested: bool, method: Method) {
    let (mut studies, mut infeasible, mut binding_mttf) = (0, 0, 0);
    for_studies(seeds, nested, |evaluator| {
        let expected = optimize(evaluator, &using(Method::Exhaustive)).unwrap().ending;
        let found = optimize(evaluator, &using(method)).unwrap().ending;
        assert_eq!(discriminant(&found), discriminant(&expected));
        assert_same(found.best(), expected.best());
        let mut checks = found.best().into_iter().flat_map(|best| &best.checks);
        let binds = checks.any(|c| {
            matches!(c.target, Target::Function(_, Metric::Mttf)) && c.utilization() > 0.9
        });
        studies += 1;
        infeasible += usize::from(found.best().is_none());
        binding_mttf += usize::from(binds);
    });
    // The sample must hold the cases that matter.
    assert!((studies / 20..studies * 2 / 3).contains(&infeasible), "{infeasible} of {studies}");
    assert!(binding_mttf >= studies / 20, "{binding_mttf} of {studies}");
}

#[test]
fn series_optimum_equals_exhaustive_search() {
    optimum_equals_exhaustive(0..400, false, Method::Auto);
}

#[test]
fn nested_optimum_equals_exhaustive_search() {
    optimum_equals_exhaustive(1000..1400, true, Method::Auto);
}

#[test]
fn milp_optimum_equals_exhaustive_search() {
    optimum_equals_exhaustive(2000..2200, false, Method::Milp);
    optimum_equals_exhaustive(2500..2650, true, Method::Milp);
}

/// Its safest designs lie 1e-10 apart, and the cheapest of them is just beyond a tie with the best.
#[test]
fn a_tie_in_risk_is_measured_from_the_least() {
    let study = random::study(302_648, true).0;
    let evaluator = Evaluator::new(&study).unwrap();
    for method in [Method::Auto, Method::Milp, Method::Exhaustive] {
        let found = optimize(&evaluator, &using(method)).unwrap().ending;
        assert_eq!(found.best().unwrap().cost.total, 52.0);
    }
}

/// A solver is most easily misled by a design to beat that is nearly the best.
#[test]
fn milp_improves_on_each_next_best_design() {
    for_studies(8000..8300, false, |evaluator| {
        let expected = optimize(evaluator, &using(Method::Exhaustive)).unwrap().ending;
        let (auto, milp) = (using(Method::Auto), using(Method::Milp));
        let space = Space::new(evaluator, &auto).unwrap().unwrap();
        let mut solver = Solver::new(&space, &auto);
        let Some(best) = solver.optimum(None).into_best() else { return };
        for start in ranking::rank(&mut solver, best, 6).0 {
            let Answer::Optimal(found) = Solver::new(&space, &milp).optimum(Some(start)) else {
                panic!("it is not proved");
            };
            assert_close(found.cost(), expected.best().unwrap().cost.total, 1e-12);
        }
    });
}

fn tuned_optimum_equals_exhaustive(seeds: Range<u64>, nested: bool, tuning: Tuning) {
    for_studies(seeds, nested, |evaluator| {
        let expected = optimize(evaluator, &using(Method::Exhaustive)).unwrap().ending;
        let control = using(Method::Auto);
        let space = Space::new(evaluator, &control).unwrap().unwrap();
        for quick in [Shortcut::default(), Shortcut::new(&space, &control)] {
            let mut solver = Solver::new(&space, &control);
            (solver.tuning, solver.quick) = (tuning, quick);
            let answer = solver.optimum(None);
            assert!(answer.stop().is_none());
            let best =
                answer.into_best().map(|best| solver.settle_ties(best, evaluator.study.objective));
            assert_same(best.as_ref().map(|best| &best.evaluation), expected.best());
        }
    });
}

/// Small studies collapse by merging, so this leaves the gates to the bounds that large ones need.
#[test]
fn unmerged_gates_give_the_same_optimum() {
    tuned_optimum_equals_exhaustive(3000..3300, true, UNMERGED);
}

#[test]
fn functions_searched_one_by_one_give_the_same_optimum() {
    tuned_optimum_equals_exhaustive(7000..7200, false, Tuning { large: 0.0, ..Tuning::USUAL });
    tuned_optimum_equals_exhaustive(7500..7700, true, Tuning { large: 0.0, ..UNMERGED });
}

#[test]
fn greedy_is_valid_and_never_claims_a_proof() {
    greedy_is_valid(4000..4100);
}

fn greedy_is_valid(seeds: Range<u64>) {
    for_studies(seeds, true, |evaluator| {
        let objective = evaluator.study.objective;
        let best = optimize(evaluator, &using(Method::Exhaustive)).unwrap().ending;
        let greedy = optimize(evaluator, &using(Method::Greedy)).unwrap().ending;
        assert!(matches!(greedy, Ending::Feasible { .. } | Ending::Unknown { .. }));
        if let Some(found) = greedy.best() {
            let least = best.lower_bound(objective).unwrap();
            assert!(found.meets_targets() && found.objective(objective) >= least * (1.0 - 1e-9));
            assert!(greedy.lower_bound(objective).unwrap() <= least * (1.0 + 1e-9));
        }
    });
}

#[test]
fn front_equals_exhaustive_search() {
    fronts_equal_exhaustive(&[(5000..5080, false), (5500..5620, true)]);
}

fn fronts_equal_exhaustive(samples: &[(Range<u64>, bool)]) {
    for (seeds, nested) in samples.iter().cloned() {
        for_studies(seeds, nested, |evaluator| {
            for meeting_targets in [false, true] {
                same_fronts(evaluator, Rules { meeting_targets, with: None });
            }
        });
    }
}

fn same_fronts(evaluator: &Evaluator, rules: Rules) -> usize {
    let expected = front(evaluator, rules, &using(Method::Exhaustive)).unwrap();
    let found = front(evaluator, rules, &using(Method::Auto)).unwrap();
    assert!(found.stop.is_none());
    assert_eq!(found.points.len(), expected.points.len());
    for (found, expected) in found.points.iter().zip(&expected.points) {
        assert_close(found.cost.total, expected.cost.total, 1e-12);
        assert_close(
            found.risk,
            expected.risk,
            if rules.with.is_some() { SAME_RISK } else { 2e-9 },
        );
        rules.with.inspect(|&own| assert_close(found.uses[own], expected.uses[own], 1e-12));
        assert!(found.meets_targets() || !rules.meeting_targets);
    }
    found.points.len()
}

#[test]
fn a_front_of_three_equals_exhaustive_search() {
    let mut points = 0;
    for (seeds, nested) in [(5700..5730, false), (5800..5820, true)] {
        for_studies(seeds, nested, |evaluator| {
            let with = (!evaluator.study.resources.is_empty()).then_some(0);
            points +=
                with.map_or(0, |_| same_fronts(evaluator, Rules { meeting_targets: false, with }));
        });
    }
    assert!(points > 100, "{points}");
}

#[test]
fn next_best_designs_equal_exhaustive_search() {
    next_best_equal_exhaustive(6000..6100);
}

fn next_best_equal_exhaustive(seeds: Range<u64>) {
    for_studies(seeds, true, |evaluator| {
        let objective = evaluator.study.objective;
        let expected = optimize_top(evaluator, &using(Method::Exhaustive), 5).unwrap();
        let found = optimize_top(evaluator, &using(Method::Auto), 5).unwrap();
        assert!(found.is_ranked);
        assert_eq!(found.runners_up.len(), expected.runners_up.len());
        for (found, expected) in found.runners_up.iter().zip(&expected.runners_up) {
            assert_close(found.objective(objective), expected.objective(objective), 2e-9);
        }
    });
}

/// Small assemblies are listed whole, so this leaves them to the bounds that large ones need.
#[test]
fn shortlisted_builds_give_the_same_optimum() {
    let (proved, diverse) =
        shortlists_equal_exhaustive(&[(9000..9400, false), (9400..10_400, true)]);
    assert!(proved > 100 && diverse >= 3, "{proved}, {diverse}");
}

/// How many designs were proved, and how many blocks of those have lanes that differ.
fn shortlists_equal_exhaustive(samples: &[(Range<u64>, bool)]) -> (usize, usize) {
    let (mut proved, mut diverse) = (0, 0);
    for (seeds, nested) in samples.iter().cloned() {
        for_studies(seeds, nested, |evaluator| {
            let study = evaluator.study;
            if study.parts.iter().all(|part| part.assembly.is_none()) {
                return;
            }
            let mut control = using(Method::Auto);
            control.never_lists_builds = true;
            let expected = optimize(evaluator, &using(Method::Exhaustive)).unwrap().ending;
            let found = optimize(evaluator, &control).unwrap().ending;
            let is_open = matches!(found, Ending::Feasible { .. } | Ending::Unknown { .. });
            let has_plain_part = |block: &crate::study::Block| {
                block.candidates.iter().any(|&own| study.part(own).assembly.is_none())
            };
            if is_open && study.blocks.iter().any(|block| block.mix && has_plain_part(block)) {
                return;
            }
            assert_eq!(discriminant(&found), discriminant(&expected));
            assert_same(found.best(), expected.best());
            proved += usize::from(found.best().is_some());
            let kinds = found.best().into_iter().flat_map(|best| &best.design.blocks);
            diverse +=
                kinds.filter(|own| own.len() > 1 && study.build(own[0].variant).is_some()).count();
        });
    }
    (proved, diverse)
}
