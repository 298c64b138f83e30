//! Rounding to the costs that solutions can have, where every cost is a multiple of `step`. A step of
//! zero means that there is none.

use crate::search::margins::{STEP_ROUNDING, SUM_ROUNDING};

/// The same cutoff, lowered to just above the last cost that a solution can have.
pub fn snap(cutoff: f64, step: f64) -> f64 {
    if step > 0.0 {
        cutoff.min(((cutoff / step + STEP_ROUNDING).floor() + STEP_ROUNDING) * step)
    } else {
        cutoff
    }
}

/// The same bound, raised to the first cost that a solution can have.
pub fn round_up(bound: f64, step: f64) -> f64 {
    if step > 0.0 { (bound / step - STEP_ROUNDING).ceil() * step } else { bound }
}

/// The cutoff that admits only solutions cheaper than `cost`.
pub fn below(cost: f64, step: f64) -> f64 {
    snap(cost - (0.5 * step).max(SUM_ROUNDING * cost.abs()).max(f64::MIN_POSITIVE), step)
}
