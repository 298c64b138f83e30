//! Every allowance for rounding, with why it is enough.
//!
//! One rule holds throughout: rounding may keep a solution that should go, since the evaluator
//! judges it afterwards, but it may never drop one. So each bound is moved to its weak side.

/// The share of its terms that rounding may have moved a sum by. A float's step is 1.1e-16, and the
/// errors of n additions grow as √n, so this covers sums of 100,000 terms several times over.
pub const ROUNDING: f64 = 1e-13;
/// The share by which the model's constraints are looser than the evaluator's, which sums in another
/// order and takes logarithms of products. It is far within the 1e-9 in which figures are equal.
pub const MODEL_ROUNDING: f64 = 100.0 * ROUNDING;
/// The share of its terms by which a facet is lowered: they have passed through gates and exponentials.
pub const FACET_ROUNDING: f64 = 100.0 * ROUNDING;
/// A higher hazard is taken as this, so that sums and their differences stay finite.
pub const HIGHEST_HAZARD: f64 = 1e100;

/// Costs that differ by no more than this share differ by rounding alone.
pub const SAME_COST: f64 = 1e-12;
/// Risks that differ by no more than this share are a tie.
pub const SAME_RISK: f64 = 1e-6;
/// Uses of a resource that differ by no more than this share are one point of a front.
pub const SAME_USE: f64 = 1e-7;

/// What HiGHS may break a row by. Rows and costs are scaled so that this is far below their steps.
pub const SOLVER_TOLERANCE: f64 = 1e-9;
/// What a bound from HiGHS is lowered by, in its own scale: its default tolerance for optimality.
pub const SOLVER_BOUND_ERROR: f64 = 1e-6;
