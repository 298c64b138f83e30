//! What proved a result, or why nothing did.

use std::fmt;

/// What `optimal`, `infeasible` or a complete front rests on.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Proof {
    pub method: ProofMethod,
    /// How many of HiGHS's answers it uses. A second, differently configured run or a bound of our
    /// own has confirmed each.
    pub confirmed_answers: usize,
    /// How many of HiGHS's answers a second run overturned, after which the search went on.
    pub overturned_answers: usize,
    /// How many designs next to the best were evaluated, and found to be no better or not valid.
    pub neighbours: usize,
    /// Whether there is a design, which a new evaluator has then accepted from scratch.
    pub is_reevaluated: bool,
}

/// The exact methods. A proof that took several is named for the last of them in this list.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum ProofMethod {
    /// Dominance and Lagrangian bounds left nothing to search.
    #[default]
    Bound,
    DynamicProgram,
    Milp,
    /// A table for each function, joined over the blocks that they share.
    Decomposition,
    BranchAndBound,
    /// Every design in turn.
    Exhaustive,
}

impl ProofMethod {
    /// The word for it in results.
    pub fn key(self) -> &'static str {
        match self {
            Self::Bound => "bound",
            Self::DynamicProgram => "dynamic_program",
            Self::Milp => "milp",
            Self::Decomposition => "decomposition",
            Self::BranchAndBound => "branch_and_bound",
            Self::Exhaustive => "exhaustive",
        }
    }
}

/// Words that can follow "proved by".
impl fmt::Display for ProofMethod {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Bound => "a lower bound",
            Self::DynamicProgram => "dynamic programming",
            Self::Milp => "a mixed-integer program",
            Self::Decomposition => "decomposition by function",
            Self::BranchAndBound => "branch and bound",
            Self::Exhaustive => "trying every design",
        })
    }
}

/// Why a search ended without a proof.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stop {
    TimeLimit,
    Interrupted,
    /// No proof was asked for.
    Greedy,
    /// A limit on nodes, states or the size of a decision diagram.
    TooLarge,
    /// HiGHS ended with an error.
    SolverFailed,
    /// Floats cannot tell the best designs apart, or one of them from its target.
    Precision,
    /// A neighbour or the evaluation from scratch contradicted the search.
    CheckFailed,
}

impl Stop {
    /// The word for it in results.
    pub fn key(self) -> &'static str {
        match self {
            Self::TimeLimit => "time_limit",
            Self::Interrupted => "interrupted",
            Self::Greedy => "greedy",
            Self::TooLarge => "too_large",
            Self::SolverFailed => "solver_failed",
            Self::Precision => "precision",
            Self::CheckFailed => "check_failed",
        }
    }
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

/// What a result lacks because the time was up.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Omission {
    /// The choice among equally good designs was cut short.
    TieBreak,
    /// Some mean times to failure that have no target are `None`.
    Mttf,
}

impl Omission {
    /// The word for it in results.
    pub fn key(self) -> &'static str {
        match self {
            Self::TieBreak => "tie_break",
            Self::Mttf => "mttf",
        }
    }
}

/// Words that can follow "left out:".
impl fmt::Display for Omission {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::TieBreak => "the choice among equally good designs",
            Self::Mttf => "the MTTF of some functions that have no target for it",
        })
    }
}
