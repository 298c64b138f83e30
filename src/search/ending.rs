//! What a search returns.

use super::proof::{Proof, Stop};
use crate::evaluate::Evaluation;
use crate::study::Objective;

/// How a search ended. A bound is a cost, or a risk an hour where that is the objective.
#[derive(Debug, Clone)]
pub enum Ending {
    /// No valid design is better.
    Optimal(Evaluation),
    /// It is valid, and no valid design is better than the bound.
    Feasible { best: Evaluation, lower_bound: f64 },
    /// No design is valid.
    Infeasible,
    /// Nothing was found and nothing proved.
    Unknown { lower_bound: f64 },
}

impl Ending {
    pub fn best(&self) -> Option<&Evaluation> {
        match self {
            Self::Optimal(best) | Self::Feasible { best, .. } => Some(best),
            Self::Infeasible | Self::Unknown { .. } => None,
        }
    }

    /// `None` if no design is valid.
    pub fn lower_bound(&self, objective: Objective) -> Option<f64> {
        match self {
            Self::Optimal(best) => Some(best.objective(objective)),
            Self::Feasible { lower_bound, .. } | Self::Unknown { lower_bound } => {
                Some(*lower_bound)
            }
            Self::Infeasible => None,
        }
    }
}

/// The result of a search. Its evaluations have every figure that there was time for.
#[derive(Debug, Clone)]
pub struct Optimum {
    pub ending: Ending,
    /// What proved it, if the ending is `Optimal` or `Infeasible`.
    pub proof: Option<Proof>,
    /// Why the ending is neither, or else why the ranking is not complete.
    pub stop: Option<Stop>,
    /// Whether the time ran out in the choice among equally good designs.
    pub lacks_tie_break: bool,
    /// The objective that greedy steps alone reached, if they were tried and reached a valid design.
    pub greedy: Option<f64>,
    /// Whether they were tried on the whole study, before an exact method.
    pub has_tried_greedy: bool,
    /// The designs after the best, where more than one was asked for and the best is proved.
    pub runners_up: Vec<Evaluation>,
    /// False if the search for those was cut short.
    pub is_ranked: bool,
}

/// The front of cost against risk.
#[derive(Debug, Clone)]
pub struct Front {
    /// Cheapest first, with every figure. None is matched or beaten by another in every objective.
    pub points: Vec<Evaluation>,
    /// A resource that is a third objective.
    pub with: Option<usize>,
    /// Why the search ended before the last point, if it did.
    pub stop: Option<Stop>,
}
