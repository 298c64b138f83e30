//! Every allowance for rounding, with why it is enough.
//!
//! One rule holds throughout: rounding may keep a solution that should go, since the evaluator
//! judges it afterwards, but it may never drop one. So each bound is moved to its weak side.

/// The share of its terms that rounding may have moved a sum by. A float's step is 1.1e-16, and the
/// errors of n additions grow as √n, so this covers sums of 100,000 terms several times over.
pub const ROUNDING: f64 = 1e-13;
/// What two orders of summing a few dozen costs may differ by. A design that is better by less is a tie.
pub const SUM_NOISE: f64 = 4e-15;
/// The same as [`ROUNDING`] for a sum of products with multipliers, which is taken from or held against another.
pub const SUM_ROUNDING: f64 = 10.0 * ROUNDING;
/// The least share by which a cutoff rises from pass to pass: twice what a bound was lowered by, so
/// that every pass gets further.
pub const LEAST_RISE: f64 = 2.0 * SUM_ROUNDING;
/// For a hazard that has passed through gates, each of which multiplies and takes a logarithm.
pub const GATE_ROUNDING: f64 = 100.0 * ROUNDING;
/// For figures that rest on hundreds of sums: an MTTF over its grid, or tables after their sweeps.
pub const MANY_SUMS_ROUNDING: f64 = 1000.0 * ROUNDING;
/// For the ends of a hazard's range, which come from differences of such figures.
pub const RANGE_ROUNDING: f64 = 1e-9;

/// The share of a step of cost within which a cost counts as lying on it. A total has at most
/// [`MOST_STEPS`], so rounding moves it by under a tenth of this.
pub const STEP_ROUNDING: f64 = 1e-4;
pub const MOST_STEPS: f64 = 1e9;

/// Costs that differ by no more than this share differ by rounding alone.
pub const SAME_COST: f64 = 1e-12;
/// Risks that differ by no more than this share are a tie.
pub const SAME_RISK: f64 = 1e-6;
/// The same for the uses of a resource, where a front is traced under one limit after another.
pub const SAME_USE: f64 = 1e-7;

/// The model and the evaluator sum in different orders. Should a design fall between the two, the
/// bounds move in by these shares in turn: all far within the 1e-9 in which figures are equal.
pub const CAUTIONS: [f64; 4] = [0.0, 1e-14, 1.6e-13, 2.56e-12];

/// What HiGHS may break a row by. Rows and costs are scaled so that this is far below their steps.
pub const SOLVER_TOLERANCE: f64 = 1e-9;
/// What a bound from HiGHS is lowered by, in its own scale: its default tolerance for optimality.
pub const SOLVER_BOUND_ERROR: f64 = 1e-6;
