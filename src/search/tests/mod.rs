//! Every method against trying each design in turn.

mod decisions;
mod programme;
mod random;
mod random_decisions;
mod random_fmeda;
mod random_programme;
mod steadiness;

use super::answer::Answer;
use super::solver::Query;
use super::tuning::Tuning;
use super::*;
use crate::evaluate::{Evaluation, Evaluator, Metric, Target};
use crate::units::tolerance::assert_close;
use std::mem::discriminant;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

fn using(method: Method) -> Control {
    let mut control = Control::new(method, None);
    // The usual effort for ties runs out in about one of 1,000 studies with nested decisions.
    control.tuning.work_for_ties *= 100;
    control
}

/// Small studies collapse in presolve, so this leaves them to what large ones need: gates as formulas,
/// assemblies piece by piece, architectures as they are needed, tables, and neighbourhoods between short turns.
fn as_if_large(method: Method, merges: bool) -> Control {
    let mut control = using(method);
    control.tuning = Tuning {
        merges,
        most_listed: 0.0,
        most_arms: 0,
        first_turn: 1,
        fewest_hubs_for_tables: if merges { 1 } else { usize::MAX },
        ..control.tuning
    };
    control
}

/// Every way in which a proof is reached.
fn exact_methods() -> [Control; 5] {
    let (auto, milp) = (Method::Auto, Method::Milp);
    [
        using(auto),
        as_if_large(auto, true),
        as_if_large(auto, false),
        using(milp),
        as_if_large(milp, false),
    ]
}

/// Runs `check` on each study. `BYWIRE_SEEDS=n` runs n times as many.
fn for_studies(seeds: Range<u64>, nested: bool, mut check: impl FnMut(&Evaluator)) {
    let rounds = std::env::var("BYWIRE_SEEDS").map_or(1, |rounds| rounds.parse().unwrap());
    for seed in
        (0..rounds).flat_map(|round: u64| seeds.clone().map(move |seed| round * 100_000 + seed))
    {
        let (study, text) = random::study(seed, nested);
        println!("seed {seed}");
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

fn optimum_equals_exhaustive(seeds: Range<u64>, nested: bool, controls: &[Control]) {
    let (mut studies, mut infeasible, mut binding_mttf) = (0, 0, 0);
    for_studies(seeds, nested, |evaluator| {
        let expected = optimize(evaluator, &using(Method::Exhaustive)).unwrap().ending;
        for control in controls {
            println!("{:?}, {:?}", control.method, control.tuning);
            let found = optimize(evaluator, control).unwrap();
            assert_eq!(discriminant(&found.ending), discriminant(&expected), "{:?}", found.stop);
            assert_same(found.ending.best(), expected.best());
        }
        let mut checks = expected.best().into_iter().flat_map(|best| &best.checks);
        let binds = checks.any(|check| {
            matches!(check.target, Target::Function(_, Metric::Mttf)) && check.utilization() > 0.9
        });
        studies += 1;
        infeasible += usize::from(expected.best().is_none());
        binding_mttf += usize::from(binds);
    });
    // A large sample must hold the cases that matter.
    if studies < 100 {
        return;
    }
    assert!((studies / 20..studies * 2 / 3).contains(&infeasible), "{infeasible} of {studies}");
    assert!(binding_mttf >= studies.div_ceil(50), "{binding_mttf} of {studies}");
}

#[test]
fn series_optimum_equals_exhaustive_search() {
    optimum_equals_exhaustive(0..400, false, &exact_methods()[..3]);
}

#[test]
fn nested_optimum_equals_exhaustive_search() {
    optimum_equals_exhaustive(1000..1300, true, &exact_methods()[..3]);
}

#[test]
fn milp_optimum_equals_exhaustive_search() {
    optimum_equals_exhaustive(2000..2050, false, &exact_methods()[3..]);
    optimum_equals_exhaustive(2500..2550, true, &exact_methods()[3..]);
}

/// Each design ties with the next, and the cheapest is just beyond a tie with the safest.
#[test]
fn a_tie_in_risk_is_measured_from_the_least() {
    let part = |cost: f64, ties: f64| {
        let rate = 1e-7 * (1.0 + ties * crate::units::tolerance::EQUAL);
        format!("{{cost: {cost}, failure: {{rate: {rate:e} /h}}}}")
    };
    let [a, b, c] = [part(54.0, 0.0), part(52.0, 0.6), part(50.0, 1.2)];
    let text = format!(
        "{{objective: risk, mission: {{lifetime: 1000 h}}, parts: {{a: {a}, b: {b}, c: {c}}},
        blocks: {{ecu: {{parts: [a, b, c]}}}}, functions: {{steer: {{needs: [ecu]}}}}}}"
    );
    let study = crate::Study::parse(&text).unwrap();
    let evaluator = Evaluator::new(&study).unwrap();
    for method in [Method::Auto, Method::Milp, Method::Exhaustive] {
        let found = optimize(&evaluator, &using(method)).unwrap().ending;
        assert_eq!(found.best().unwrap().cost.total, 52.0);
    }
}

/// A solver is most easily misled by a cutoff that is nearly the best.
#[test]
fn milp_improves_on_each_next_best_design() {
    for_studies(8000..8100, false, |evaluator| {
        let expected = optimize_top(evaluator, &using(Method::Exhaustive), 4).unwrap();
        let Some(best) = expected.ending.best() else { return };
        let control = as_if_large(Method::Milp, false);
        let groundwork = Groundwork::new(evaluator, &control).unwrap();
        let mut solver = groundwork.solver(evaluator, &control).unwrap();
        for next in &expected.runners_up {
            let query = Query { most_cost: next.cost.total * (1.0 + 1e-12), ..Query::CHEAPEST };
            let Answer::Optimal(found) = solver.solve(query) else { panic!("it is not proved") };
            assert_close(found.cost(), best.cost.total, 1e-12);
        }
    });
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
    let front = |control: &Control| {
        Groundwork::new(evaluator, control).unwrap().front(evaluator, rules, control).unwrap()
    };
    let expected = front(&using(Method::Exhaustive));
    for control in &exact_methods()[..3] {
        println!("{rules:?}, {:?}", control.tuning);
        let found = front(control);
        assert_eq!((found.stop, found.points.len()), (None, expected.points.len()));
        for (found, expected) in found.points.iter().zip(&expected.points) {
            assert_close(found.cost.total, expected.cost.total, 1e-12);
            let tolerance = if rules.with.is_some() { SAME_RISK } else { 2e-9 };
            assert_close(found.risk, expected.risk, tolerance);
            if let Some(resource) = rules.with {
                assert_close(found.uses[resource], expected.uses[resource], 1e-12);
            }
            assert!(found.meets_targets() || !rules.meeting_targets);
        }
    }
    expected.points.len()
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
        for control in &exact_methods()[..2] {
            let found = optimize_top(evaluator, control, 5).unwrap();
            assert!(found.is_ranked);
            assert_eq!(found.runners_up.len(), expected.runners_up.len());
            for (found, expected) in found.runners_up.iter().zip(&expected.runners_up) {
                assert_close(found.objective(objective), expected.objective(objective), 2e-9);
            }
        }
    });
}

fn resolved_studies_have_the_same_optimum(seeds: Range<u64>) {
    for_studies(seeds, true, |evaluator| {
        let text = evaluator.study.resolved();
        let again = crate::input::parse_study(&text, "s", ".", &Default::default()).unwrap();
        let again = crate::Study { functions: evaluator.study.functions.clone(), ..again };
        assert_eq!(again.resolved(), text);
        let options = crate::Options::default();
        assert_eq!(
            again.optimize(&options).unwrap().best,
            evaluator.study.optimize(&options).unwrap().best
        );
    });
}
