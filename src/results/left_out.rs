//! What a result lacks because its time ran out.

use crate::evaluate::Evaluation;
use crate::explain::Explanation;
use crate::search::{Front, Optimum};
use schemars::JsonSchema;
use serde::Serialize;

/// A part of a result that a time limit or a cancellation cut short.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum LeftOut {
    /// The choice among designs that are equally good.
    TieBreak,
    /// Some mean times to failure that have no target. They are NaN, and `null` in JSON.
    Mttf,
    /// Some values of a sweep.
    Values,
    /// The one-step savings, and with them which targets bind.
    Savings,
    /// Where each function's risk comes from.
    Importance,
    /// The longest lifetime and the largest rise in temperature.
    Endurance,
    /// The figures under uncertain rates.
    Uncertainty,
    /// Some of the samples that were asked for. The uncertainty rests on those that were drawn.
    Samples,
    /// Some of the next-best designs.
    NextBest,
    /// Some of the work on the conflict of an infeasible study.
    Conflict,
    /// The cut sets, the faults by block and the curves over time.
    Functions,
    /// The routes at other cycles and losses.
    Routes,
    /// The analysis of the CAN buses.
    Can,
    /// The blocks' Markov chains.
    Chains,
    /// Points of the fronts.
    Front,
    /// The prices of some alternatives, or their proofs.
    Alternatives,
    /// The cheapest designs of some ASILs.
    CheapestByAsil,
    /// The list of the cycles that are safe.
    SafeCycles,
}

impl LeftOut {
    pub(crate) fn of_search(optimum: &Optimum, is_conflict_whole: bool) -> Vec<Self> {
        let best = optimum.ending.best();
        Self::those([
            (Self::TieBreak, optimum.lacks_tie_break),
            (Self::Mttf, best.into_iter().chain(&optimum.runners_up).any(Evaluation::lacks_mttf)),
            (Self::NextBest, !optimum.is_ranked),
            (Self::Conflict, !is_conflict_whole),
        ])
    }

    pub(crate) fn of_front(front: &Front) -> Vec<Self> {
        Self::those([
            (Self::Front, front.stop.is_some()),
            (Self::Mttf, front.points.iter().any(Evaluation::lacks_mttf)),
        ])
    }

    pub(crate) fn of(explanation: &Explanation) -> Vec<Self> {
        let Explanation { savings, contributions, endurance, uncertainty, lacks_samples, .. } =
            explanation;
        Self::those([
            (Self::Savings, savings.is_none()),
            (Self::Importance, contributions.is_none()),
            (Self::Endurance, endurance.is_none()),
            (Self::Alternatives, explanation.alternatives.lacks_some),
            (Self::Uncertainty, *lacks_samples && uncertainty.is_none()),
            (Self::Samples, *lacks_samples && uncertainty.is_some()),
        ])
    }

    /// The parts that are marked.
    pub(crate) fn those(parts: impl IntoIterator<Item = (Self, bool)>) -> Vec<Self> {
        parts.into_iter().filter_map(|(part, is_left_out)| is_left_out.then_some(part)).collect()
    }
}

/// What it is called in a sentence.
impl std::fmt::Display for LeftOut {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::TieBreak => "the choice among equally good designs",
            Self::Mttf => "some MTTFs that have no target",
            Self::Values => "some values of the sweep",
            Self::Savings => "the savings",
            Self::Importance => "the sources of risk",
            Self::Endurance => "the longest and hottest mission",
            Self::Uncertainty => "the uncertain rates",
            Self::Samples => "some samples of the uncertain rates",
            Self::NextBest => "next-best designs",
            Self::Conflict => "part of the work on the conflict",
            Self::Functions => "the cut sets and curves of the functions",
            Self::Routes => "charts of the routes",
            Self::Can => "the analysis of the CAN buses",
            Self::Chains => "the Markov chains",
            Self::Front => "points of the front",
            Self::Alternatives => "the prices of some alternatives",
            Self::CheapestByAsil => "the cheapest designs of some ASILs",
            Self::SafeCycles => "the list of safe cycles",
        })
    }
}
