//! Every method against trying each design in turn, on studies with the keys of a whole programme.

use super::random::{WITH_DECISIONS, WITH_PROGRAMME};
use super::*;

fn seeds(from: u64, count: u64) -> Range<u64> {
    WITH_PROGRAMME + from..WITH_PROGRAMME + from + count
}

#[test]
fn optimum_equals_exhaustive_search() {
    optimum_equals_exhaustive(seeds(0, 200), true, &exact_methods()[..3]);
}

#[test]
fn optimum_with_decisions_equals_exhaustive_search() {
    optimum_equals_exhaustive(seeds(WITH_DECISIONS, 100), true, &exact_methods()[..3]);
}

#[test]
fn milp_optimum_equals_exhaustive_search() {
    optimum_equals_exhaustive(seeds(1000, 40), true, &exact_methods()[3..]);
}

#[test]
fn fronts_and_next_best_designs_equal_exhaustive_search() {
    fronts_equal_exhaustive(&[(seeds(2000, 20), true), (seeds(WITH_DECISIONS + 2000, 10), true)]);
    next_best_equal_exhaustive(seeds(3000, 40));
}

#[test]
fn a_resolved_study_has_the_same_optimum() {
    resolved_studies_have_the_same_optimum(seeds(WITH_DECISIONS + 4000, 80));
}
