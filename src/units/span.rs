//! Whole nanoseconds, in which 0.3 ms / 0.1 ms is exactly 3.

use std::fmt;
use std::ops::Add;

/// A length of time on a bus or a road, in whole nanoseconds.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span(pub u64);

impl Span {
    pub const ZERO: Self = Self(0);

    /// The nearest span, or `None` if `seconds` is negative, NaN or beyond a century.
    pub fn from_seconds(seconds: f64) -> Option<Self> {
        (0.0..3.2e9).contains(&seconds).then(|| Self((seconds * 1e9).round() as u64))
    }

    pub fn seconds(self) -> f64 {
        self.0 as f64 / 1e9
    }

    pub fn milliseconds(self) -> f64 {
        self.0 as f64 / 1e6
    }

    /// ⌊self / other⌋
    pub fn div_floor(self, other: Self) -> u64 {
        self.0 / other.0
    }

    /// ⌈self / other⌉
    pub fn div_ceil(self, other: Self) -> u64 {
        self.0.div_ceil(other.0)
    }

    pub fn times(self, count: u64) -> Self {
        Self(self.0.saturating_mul(count))
    }

    pub fn checked_sub(self, other: Self) -> Option<Self> {
        self.0.checked_sub(other.0).map(Self)
    }
}

impl Add for Span {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

/// Prints every digit, in a form that [`super::parse::span`] reads back.
impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0 >= 1_000_000_000 {
            write!(f, "{} s", self.seconds())
        } else {
            write!(f, "{} ms", self.milliseconds())
        }
    }
}
