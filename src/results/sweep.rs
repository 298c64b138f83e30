//! One study under several values of one setting.

use super::Input;
use super::conflict::Conflict;
use super::evaluation::{Evaluation, OrNoDesign, or_no_design};
use super::left_out::LeftOut;
use super::search::{Proof, Status, Stop};
use crate::diagnostic::Diagnostic;
use crate::evaluate::{self, Evaluator};
use crate::explain;
use crate::search::Optimum;
use crate::study::Study;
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
    /// The files that were read.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub inputs: Vec<Input>,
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

impl Sweep {
    /// Whether every value has a design that meets the targets.
    pub fn meets_targets(&self) -> bool {
        let meets = |point: &SweepPoint| {
            point.evaluation.as_ref().is_some_and(|design| design.meets_targets)
        };
        !self.left_out.contains(&LeftOut::Values) && self.points.iter().all(meets)
    }

    pub(crate) fn new(study: &Study, over: &str) -> Self {
        Self {
            over: over.into(),
            points: Vec::new(),
            left_out: Vec::new(),
            inputs: study.inputs.clone(),
            warnings: Vec::new(),
        }
    }

    pub(crate) fn add_optimum(
        &mut self,
        value: &str,
        evaluator: &Evaluator,
        optimum: &Optimum,
        conflict: Option<explain::Conflict>,
    ) {
        for part in LeftOut::of_search(optimum, true) {
            if !self.left_out.contains(&part) {
                self.left_out.push(part);
            }
        }
        self.points.push(SweepPoint {
            status: Some(Status::of(&optimum.ending)),
            lower_bound: optimum.ending.lower_bound(evaluator.study.objective),
            proof: optimum.proof,
            stopped_by: optimum.stop,
            conflict: conflict.map(|conflict| Conflict::of(evaluator.study, conflict)),
            ..SweepPoint::of(value, evaluator, optimum.ending.best())
        });
    }

    pub(crate) fn add_given(
        &mut self,
        value: &str,
        evaluator: &Evaluator,
        name: &str,
        evaluation: &evaluate::Evaluation,
    ) {
        self.points.push(SweepPoint {
            design_file: Some(name.into()),
            ..SweepPoint::of(value, evaluator, Some(evaluation))
        });
    }
}

impl SweepPoint {
    fn of(value: &str, evaluator: &Evaluator, evaluation: Option<&evaluate::Evaluation>) -> Self {
        Self {
            value: value.into(),
            lifetime_h: evaluator.lifetime().0,
            design_file: None,
            status: None,
            lower_bound: None,
            proof: None,
            stopped_by: None,
            conflict: None,
            evaluation: evaluation.map(|evaluation| Evaluation::of(evaluator, evaluation)),
        }
    }
}
