//! The same on studies with decisions.

use super::random::WITH_DECISIONS;
use super::*;

fn seeds(from: u64, count: u64) -> Range<u64> {
    WITH_DECISIONS + from..WITH_DECISIONS + from + count
}

/// Small clusters become variables, so these leave them to the search that large ones need: with a
/// model for each decision, and with the tasks placed in one.
const BRANCHING: Tuning =
    Tuning { reduction: Reduction { unites: false, ..Tuning::USUAL.reduction }, ..Tuning::USUAL };
const PLACING: Tuning = Tuning { few_architectures: 0.0, most_shapes: 0.0, ..BRANCHING };

#[test]
fn optimum_equals_exhaustive_search() {
    optimum_equals_exhaustive(seeds(0, 200), false, Method::Auto);
    optimum_equals_exhaustive(seeds(500, 300), true, Method::Auto);
    optimum_equals_exhaustive(seeds(1000, 100), true, Method::Milp);
}

#[test]
fn branching_on_decisions_gives_the_same_optimum() {
    tuned_optimum_equals_exhaustive(seeds(2000, 100), false, BRANCHING);
    tuned_optimum_equals_exhaustive(seeds(2500, 200), true, BRANCHING);
}

#[test]
fn placing_tasks_gives_the_same_optimum() {
    tuned_optimum_equals_exhaustive(seeds(3000, 200), false, PLACING);
    tuned_optimum_equals_exhaustive(seeds(3500, 300), true, PLACING);
}

#[test]
fn greedy_is_valid_and_never_claims_a_proof() {
    greedy_is_valid(seeds(4000, 50));
}

#[test]
fn front_equals_exhaustive_search() {
    fronts_equal_exhaustive(&[(seeds(5000, 40), false), (seeds(5500, 60), true)]);
}

#[test]
fn next_best_designs_equal_exhaustive_search() {
    next_best_equal_exhaustive(seeds(6000, 60));
}

#[test]
fn next_best_designs_are_the_same_with_tasks_placed() {
    for_studies(seeds(6500, 60), false, |evaluator| {
        let expected = optimize_top(evaluator, &using(Method::Exhaustive), 6).unwrap();
        let control = using(Method::Auto);
        let space = Space::new(evaluator, &control).unwrap().unwrap();
        let mut solver = Solver::new(&space, &control);
        solver.tuning = PLACING;
        let best = solver.optimum(None).into_best();
        let found = best.map_or(Vec::new(), |best| ranking::rank(&mut solver, best, 6).0);
        let expected =
            Vec::from_iter(expected.ending.best().into_iter().chain(&expected.runners_up));
        assert_eq!(found.len(), expected.len());
        found.iter().zip(expected).for_each(|(a, b)| assert_close(a.cost(), b.cost.total, 1e-12));
    });
}

#[test]
fn shortlisted_builds_give_the_same_optimum() {
    let (proved, _) = shortlists_equal_exhaustive(&[(seeds(7000, 300), true)]);
    assert!(proved > 15, "{proved}");
}

#[test]
fn a_resolved_study_has_the_same_optimum() {
    for_studies(seeds(8000, 60), true, |evaluator| {
        let text = evaluator.study.resolved();
        let again = crate::Study::parse(&text).unwrap();
        assert_eq!(again.resolved(), text);
        let options = crate::Options::default();
        assert_eq!(
            again.optimize(&options).unwrap().best,
            evaluator.study.optimize(&options).unwrap().best
        );
    });
}
