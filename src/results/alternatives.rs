//! The price of an alternative that a design does not pick.

use super::conflict::Conflict;
use super::evaluation::{Evaluation, OrNoDesign, or_no_design};
use super::search::Status;
use crate::evaluate::{self, Evaluator};
use crate::explain;
use schemars::JsonSchema;
use serde::Serialize;

/// The best design that has one label for one decision. The other decisions may differ too.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Alternative {
    /// The decision's name.
    pub decision: String,
    /// The alternative's label.
    pub label: String,
    /// What is proved.
    pub status: Status,
    /// What it costs more than the design that is explained.
    pub extra_cost: Option<f64>,
    /// Why it has no design, if that is proved.
    pub conflict: Option<Conflict>,
    /// The design, unless the search found none.
    #[serde(flatten, serialize_with = "or_no_design")]
    #[schemars(with = "OrNoDesign<Evaluation>")]
    pub best: Option<Evaluation>,
}

impl Alternative {
    pub(crate) fn of(
        evaluator: &Evaluator,
        base: &evaluate::Evaluation,
        alternative: &explain::Alternative,
    ) -> Self {
        let (decision, best) =
            (&evaluator.study.decisions[alternative.decision], alternative.optimum.ending.best());
        Self {
            decision: decision.name.clone(),
            label: decision.labels[alternative.label].clone(),
            status: Status::of(&alternative.optimum.ending),
            extra_cost: best.map(|best| best.extra_cost(base)),
            conflict: alternative
                .conflict
                .clone()
                .map(|conflict| Conflict::of(evaluator.study, conflict)),
            best: best.map(|best| Evaluation::of(evaluator, best)),
        }
    }
}
