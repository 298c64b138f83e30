//! The same on studies with decisions.

use super::random::WITH_DECISIONS;
use super::*;

fn seeds(from: u64, count: u64) -> Range<u64> {
    WITH_DECISIONS + from..WITH_DECISIONS + from + count
}

#[test]
fn optimum_equals_exhaustive_search() {
    optimum_equals_exhaustive(seeds(0, 150), false, &exact_methods()[..3]);
    optimum_equals_exhaustive(seeds(500, 150), true, &exact_methods()[..3]);
}

#[test]
fn milp_optimum_equals_exhaustive_search() {
    optimum_equals_exhaustive(seeds(1000, 30), false, &exact_methods()[3..]);
    optimum_equals_exhaustive(seeds(1000, 12), true, &exact_methods()[3..]);
}

#[test]
fn greedy_is_valid_and_never_claims_a_proof() {
    greedy_is_valid(seeds(4000, 50));
}

#[test]
fn front_equals_exhaustive_search() {
    fronts_equal_exhaustive(&[(seeds(5000, 30), false), (seeds(5500, 30), true)]);
}

#[test]
fn next_best_designs_equal_exhaustive_search() {
    next_best_equal_exhaustive(seeds(6000, 60));
}

#[test]
fn a_resolved_study_has_the_same_optimum() {
    resolved_studies_have_the_same_optimum(seeds(8000, 60));
}
