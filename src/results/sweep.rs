//! One study under several values of one setting.

use super::conflict::Conflict;
use super::evaluation::{Evaluation, OrNoDesign, or_no_design};
use super::left_out::LeftOut;
use super::search::{Proof, Status, Stop};
use crate::diagnostic::Diagnostic;
use schemars::JsonSchema;
use serde::Serialize;

/// The result of `bywire sweep`.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Sweep {
    /// What was varied: `lifetime`, `temperature`, `grade`, `asil`, a decision or a path into the study.
    pub over: String,
    /// For each value the best design, or each of the given ones.
    pub points: Vec<SweepPoint>,
    /// What the time did not allow.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub left_out: Vec<LeftOut>,
    /// What the values give cause to warn of, beyond the study's own warnings.
    #[serde(skip)]
    pub warnings: Vec<Diagnostic>,
}

/// One design at one value.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct SweepPoint {
    /// As it was given.
    pub value: String,
    /// The operating time there.
    pub lifetime_h: f64,
    /// The name of a given design.
    pub design_file: Option<String>,
    /// Of the search; `None` for a given design.
    pub status: Option<Status>,
    /// No valid design has a lower cost, or risk where that is the objective.
    pub lower_bound: Option<f64>,
    /// What proved `optimal` or `infeasible`.
    pub proof: Option<Proof>,
    /// Why there is no proof.
    pub stopped_by: Option<Stop>,
    /// Why an alternative has no design, if that is proved.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub conflict: Option<Conflict>,
    /// The design, unless the search found none.
    #[serde(flatten, serialize_with = "or_no_design")]
    #[schemars(with = "OrNoDesign<Evaluation>")]
    pub evaluation: Option<Evaluation>,
}
