//! Models from measurements, by maximum likelihood.

mod arrhenius;
mod distribution;
mod likelihood;
mod losses;
mod radar;
#[cfg(test)]
mod tests;

pub use arrhenius::{ArrheniusFit, LifeTest, arrhenius};
pub use losses::{LossCount, LossFit, constant, radio};
pub use radar::radar;

use super::rounded;
use crate::diagnostic::Diagnostic;

/// The digits that a fitted model keeps, which are more than any measurement supports.
const DIGITS: usize = 6;

/// One figure of a model, with its confidence interval.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Parameter {
    pub name: &'static str,
    /// Empty for a pure number.
    pub unit: &'static str,
    /// `None` if nothing was lost or failed, so that there is only the one-sided bound `high`.
    pub estimate: Option<f64>,
    pub low: f64,
    pub high: f64,
}

impl Parameter {
    /// The figure for a study: never zero for want of observations.
    fn usable(&self) -> f64 {
        rounded(self.estimate.unwrap_or(self.high), DIGITS)
    }

    /// Wald's interval, `value` ± `margin`.
    fn around(name: &'static str, unit: &'static str, value: f64, margin: f64) -> Self {
        Self { name, unit, estimate: Some(value), low: value - margin, high: value + margin }
    }

    /// The same figure through a monotone function.
    fn through(self, function: impl Fn(f64) -> f64) -> Self {
        let (a, b) = (function(self.low), function(self.high));
        Self { estimate: self.estimate.map(&function), low: a.min(b), high: a.max(b), ..self }
    }
}

/// Pearson's test of a model against its data.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Goodness {
    pub chi_squared: f64,
    pub degrees_of_freedom: usize,
    /// How often data from the model itself would fit as badly.
    pub p_value: f64,
}

impl Goodness {
    pub fn rejects(&self) -> bool {
        self.p_value < 0.01
    }
}

/// What every fit gives.
#[derive(Debug, Clone, PartialEq)]
pub struct Fit {
    pub model: &'static str,
    pub parameters: Vec<Parameter>,
    /// The level of the intervals, such as 0.95.
    pub confidence: f64,
    /// `None` if the events are too few to test the model.
    pub goodness: Option<Goodness>,
    pub warnings: Vec<Diagnostic>,
}
