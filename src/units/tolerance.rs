//! Rounding never decides a verdict: figures within a relative 1e-9 are equal.

/// The relative difference up to which two figures are equal.
pub const EQUAL: f64 = 1e-9;

pub fn equal(a: f64, b: f64) -> bool {
    a == b || (a.is_finite() && b.is_finite() && (a - b).abs() <= EQUAL * a.abs().max(b.abs()))
}

/// Equal meets a user's target and a standard's "at least". NaN meets nothing.
pub fn at_most(figure: f64, limit: f64) -> bool {
    figure < limit || equal(figure, limit)
}

/// Equal misses a standard's "below".
pub fn below(figure: f64, limit: f64) -> bool {
    figure < limit && !equal(figure, limit)
}

/// Compares by relative error.
#[cfg(test)]
#[track_caller]
pub fn assert_close(actual: f64, expected: f64, relative: f64) {
    let close = actual == expected || (actual / expected - 1.0).abs() <= relative;
    assert!(close, "{actual:e} is not within a relative {relative:e} of {expected:e}");
}
