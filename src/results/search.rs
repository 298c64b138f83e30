//! What a search found, and what it proved.

use super::Input;
use super::conflict::Conflict;
use super::evaluation::{Evaluation, OrNoDesign, or_no_design};
use super::left_out::LeftOut;
use crate::diagnostic::Diagnostic;
use crate::evaluate::Evaluator;
use crate::search::{self, Ending, Ladder, Optimum, Rung};
pub use crate::search::{Proof, ProofMethod, Stop};
use crate::study::Asil;
use rayon::prelude::*;
use schemars::JsonSchema;
use serde::Serialize;
use std::collections::BTreeMap;

/// How a search ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// No design that meets the targets is better. Proved.
    Optimal,
    /// The design meets the targets, and the search ended before a proof.
    Feasible,
    /// No design meets the targets. Proved.
    Infeasible,
    /// Nothing was found, and nothing proved.
    Unknown,
}

/// The result of `bywire optimize`.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Solution {
    /// What is proved.
    pub status: Status,
    /// No valid design has a lower cost, or risk where that is the objective. `None` if none is valid.
    pub lower_bound: Option<f64>,
    /// What proved `optimal` or `infeasible`.
    pub proof: Option<Proof>,
    /// Why there is no proof, or else why next-best designs are missing.
    pub stopped_by: Option<Stop>,
    /// The cost or risk that greedy steps alone reached, if they reached a valid design.
    pub greedy: Option<f64>,
    /// The best design that was found.
    #[serde(flatten, serialize_with = "or_no_design")]
    #[schemars(with = "OrNoDesign<Evaluation>")]
    pub best: Option<Evaluation>,
    /// The designs after it, as far as they were asked for. They differ in more than their cycle.
    pub next_best: Vec<Evaluation>,
    /// False if the search for those was cut short.
    pub next_best_complete: bool,
    /// Why no design meets the targets, if that is proved and was asked for.
    pub conflict: Option<Conflict>,
    /// What the time did not allow.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub left_out: Vec<LeftOut>,
    /// The files that were read.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub inputs: Vec<Input>,
    #[serde(skip)]
    pub(crate) has_tried_greedy: bool,
    /// What the best design gives cause to warn of.
    #[serde(skip)]
    pub warnings: Vec<Diagnostic>,
}

/// The result of `bywire pareto`.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Front {
    /// False if the search ended before the last point.
    pub complete: bool,
    /// Why it did.
    pub stopped_by: Option<Stop>,
    /// What the time did not allow.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub left_out: Vec<LeftOut>,
    /// The resource that is a third objective, if one was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub with: Option<String>,
    /// Cheapest first. Without a third objective, each has less risk than the one before.
    pub points: Vec<Evaluation>,
    /// The cheapest design that has at least each ASIL in every function that counts for its risk,
    /// under the front's own rules, whether or not it lies on the front. `None` if it is proved that
    /// there is none. A level is missing if the search for it ended early.
    pub cheapest_by_asil: BTreeMap<Asil, Option<Evaluation>>,
    /// Whether it keeps to the designs that meet every target.
    pub meeting_targets: bool,
    /// The front of those designs, if both were asked for and it is another one. It has no `cheapest_by_asil`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub front_meeting_targets: Option<Box<Front>>,
    /// The files that were read.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub inputs: Vec<Input>,
}

impl Status {
    pub(crate) fn of(ending: &Ending) -> Self {
        match ending {
            Ending::Optimal(_) => Self::Optimal,
            Ending::Feasible { .. } => Self::Feasible,
            Ending::Infeasible => Self::Infeasible,
            Ending::Unknown { .. } => Self::Unknown,
        }
    }
}

/// Its word in results.
impl std::fmt::Display for Status {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

impl Solution {
    pub(crate) fn of(evaluator: &Evaluator, optimum: &Optimum, conflict: Option<Conflict>) -> Self {
        let published = |next| Evaluation::of(evaluator, next);
        Self {
            status: Status::of(&optimum.ending),
            lower_bound: optimum.ending.lower_bound(evaluator.study.objective),
            proof: optimum.proof,
            stopped_by: optimum.stop,
            greedy: optimum.greedy,
            best: optimum.ending.best().map(|best| Evaluation::in_full(evaluator, best)),
            next_best: optimum.runners_up.iter().map(published).collect(),
            next_best_complete: optimum.is_ranked,
            left_out: LeftOut::of_search(
                optimum,
                conflict.as_ref().is_none_or(|conflict| conflict.complete),
            ),
            conflict,
            inputs: evaluator.study.inputs.clone(),
            has_tried_greedy: optimum.has_tried_greedy,
            warnings: Vec::new(),
        }
    }
}

impl Front {
    pub(crate) fn of(evaluator: &Evaluator, front: &search::Front, meeting_targets: bool) -> Self {
        let marks = front.marks(evaluator.study);
        let point = |(at, point)| Evaluation {
            marks: Some(marks.of(at)),
            ..Evaluation::of(evaluator, point)
        };
        Self {
            complete: front.stop.is_none(),
            stopped_by: front.stop,
            left_out: LeftOut::of_front(front),
            with: front.with.map(|resource| evaluator.study.resources[resource].name.clone()),
            points: front.points.par_iter().enumerate().map(point).collect(),
            cheapest_by_asil: BTreeMap::new(),
            meeting_targets,
            front_meeting_targets: None,
            inputs: Vec::new(),
        }
    }

    /// Takes the rungs that are settled.
    pub(crate) fn add_ladder(&mut self, evaluator: &Evaluator, ladder: &Ladder) {
        for (asil, rung) in &ladder.0 {
            if !matches!(rung, Rung::Unknown) {
                self.cheapest_by_asil
                    .insert(*asil, rung.design().map(|design| Evaluation::of(evaluator, design)));
            }
        }
        self.left_out.extend((!ladder.is_complete()).then_some(LeftOut::CheapestByAsil));
    }

    /// The front of the designs that meet the targets, where both were asked for.
    pub(crate) fn valid(&self) -> &Self {
        self.front_meeting_targets.as_deref().unwrap_or(self)
    }

    /// The cheapest design of each ASIL that has one.
    pub(crate) fn rungs(&self) -> impl Iterator<Item = (Asil, &Evaluation)> {
        self.cheapest_by_asil.iter().filter_map(|(&asil, design)| Some((asil, design.as_ref()?)))
    }
}
