//! What proved a result, or why nothing did.

use schemars::JsonSchema;
use serde::Serialize;
use std::fmt;

/// What `optimal` or `infeasible` rests on. An optimum has also been evaluated from scratch.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Proof {
    /// A proof that took several methods is named for the last of them in their list.
    pub method: ProofMethod,
    /// How many answers of HiGHS it uses. A second, differently configured run confirmed each.
    pub solver_answers: usize,
    /// How many answers of HiGHS a second run overturned, after which the search went on.
    pub overturned_answers: usize,
    /// How many designs one step from the best were evaluated, and are no better or not valid.
    pub neighbours: usize,
}

/// The exact methods.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ProofMethod {
    /// Dominance and Lagrangian bounds left nothing to search.
    #[default]
    Bound,
    /// A dynamic program over the blocks.
    DynamicProgram,
    /// A mixed-integer program, solved by HiGHS.
    Milp,
    /// The study came apart into independent parts, which were solved one by one.
    Decomposition,
    /// Branch and bound, with linear relaxations.
    BranchAndBound,
    /// Every design in turn.
    Exhaustive,
}

/// Words that can follow "proved by".
impl fmt::Display for ProofMethod {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Bound => "a lower bound",
            Self::DynamicProgram => "dynamic programming",
            Self::Milp => "a mixed-integer program",
            Self::Decomposition => "decomposition into independent parts",
            Self::BranchAndBound => "branch and bound",
            Self::Exhaustive => "trying every design",
        })
    }
}

/// Why a search ended without a proof.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Stop {
    /// The time was up.
    TimeLimit,
    /// Ctrl-C, or a cancellation.
    Interrupted,
    /// No proof was asked for.
    Greedy,
    /// The gates of some architecture are beyond what can be evaluated.
    TooLarge,
    /// HiGHS ended with an error.
    SolverFailed,
    /// Floats cannot tell the best designs apart, or one of them from its target.
    Precision,
    /// A neighbour or the evaluation from scratch contradicted the search.
    CheckFailed,
}

/// A clause that can follow "because".
impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::TimeLimit => "the time limit was reached",
            Self::Interrupted => "the search was interrupted",
            Self::Greedy => "greedy steps prove nothing",
            Self::TooLarge => "the study is too large for the exact methods",
            Self::SolverFailed => "the MILP solver failed",
            Self::Precision => "the figures that decide it are beyond the precision of floats",
            Self::CheckFailed => "a check of the result contradicted the search",
        })
    }
}
