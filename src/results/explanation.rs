//! A design with the reasons for it.

use super::alternatives::Alternative;
use super::evaluation::Evaluation;
use super::left_out::LeftOut;
use super::reasons::Reasons;
use super::search::Solution;
use super::uncertainty::Uncertainty;
use crate::diagnostic::Diagnostic;
use schemars::JsonSchema;
use serde::Serialize;

/// The result of `bywire explain`.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Explanation {
    /// What is explained.
    #[serde(flatten)]
    pub subject: Subject,
    /// Present if there is a design.
    #[serde(flatten)]
    pub reasons: Option<Reasons>,
    /// The price of each other alternative of the design's decisions.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub alternatives: Vec<Alternative>,
    /// Present if parts of the design have an `error_factor`.
    pub uncertainty: Option<Uncertainty>,
    /// What the time did not allow, in the search too.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub left_out: Vec<LeftOut>,
    /// What the design gives cause to warn of.
    #[serde(skip)]
    pub warnings: Vec<Diagnostic>,
}

/// Where an explained design comes from.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Subject {
    /// It was searched for.
    Best(Box<Solution>),
    /// It was given.
    Given(Box<Evaluation>),
}

impl Explanation {
    /// `None` if the design was given.
    pub(crate) fn solution(&self) -> Option<&Solution> {
        match &self.subject {
            Subject::Best(solution) => Some(solution),
            Subject::Given(_) => None,
        }
    }

    /// The design with its figures, unless the search found none.
    pub fn evaluation(&self) -> Option<&Evaluation> {
        match &self.subject {
            Subject::Best(solution) => solution.best.as_ref(),
            Subject::Given(evaluation) => Some(evaluation),
        }
    }
}
