//! A part's failure modes and transient faults, as an FMEDA lists them.

use crate::diagnostic::Place;
use crate::units::{Probability, Rate};
use schemars::JsonSchema;
use serde::Serialize;

/// What a failure mode does to a function.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Effect {
    /// It takes the unit down.
    Violates,
    /// It does harm only together with another fault of its unit.
    MultiPoint,
    /// It does no harm, but counts in the whole rate.
    Safe,
    /// It is not safety-related, and counts nowhere.
    Unrelated,
}

impl Effect {
    pub(crate) const NAMED: [(&str, Self); 4] = [
        ("violates", Self::Violates),
        ("multi_point", Self::MultiPoint),
        ("safe", Self::Safe),
        ("unrelated", Self::Unrelated),
    ];

    pub(crate) fn name(self) -> &'static str {
        Self::NAMED[self as usize].0
    }
}

/// What a mode is to one function.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Treatment {
    pub effect: Effect,
    /// c
    pub coverage: Probability,
    /// c_L
    pub latent_coverage: Probability,
}

impl Treatment {
    pub const fn uncovered(effect: Effect) -> Self {
        Self { effect, coverage: Probability::ZERO, latent_coverage: Probability::ZERO }
    }
}

#[derive(Debug, Clone)]
pub struct Mode {
    pub name: String,
    /// Of its part's rate, or of its term's. The shares of either sum to one but for rounding, and count in proportion.
    pub share: f64,
    /// The index of the term of its part's `sum` that it is a mode of. All modes of a part have one, or none has.
    pub term: Option<usize>,
    /// The names of the part's own mechanisms, which give it its two coverages.
    pub mechanism: Option<String>,
    pub latent_mechanism: Option<String>,
    pub usual: Treatment,
    /// By the function's name.
    pub exceptions: Vec<(String, Treatment)>,
    pub place: Place,
}

impl Mode {
    pub fn new(name: String, share: f64, usual: Treatment, place: Place) -> Self {
        Self {
            name,
            share,
            term: None,
            mechanism: None,
            latent_mechanism: None,
            usual,
            exceptions: Vec::new(),
            place,
        }
    }

    pub fn to(&self, function: Option<&str>) -> Treatment {
        let entry = self.exceptions.iter().find(|(name, _)| Some(name.as_str()) == function);
        entry.map_or(self.usual, |&(_, treatment)| treatment)
    }

    /// Each that it has for some function.
    pub fn treatments(&self) -> impl Iterator<Item = Treatment> {
        [self.usual].into_iter().chain(self.exceptions.iter().map(|&(_, treatment)| treatment))
    }
}

/// Soft errors, which pass if they are covered. Neither grade nor temperature scales them.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Transient {
    pub rate: Rate,
    pub safe_fraction: Probability,
    pub coverage: Probability,
}
