//! What evaluating a design yields.

use super::network::NetworkFigures;
use super::{Check, Cost};
use crate::reliability::metrics::{BlockFaults, Faults};
use crate::reliability::tail::{TINY, log_sum};
use crate::reliability::{Measure, Outcome};
use crate::study::{Asil, Design, Objective};
use crate::units::{Hours, Probability};

/// A design with its figures. Lists are in the order of the study's own.
#[derive(Debug, Clone)]
pub struct Evaluation {
    pub design: Design,
    pub cost: Cost,
    /// How much it uses of each resource.
    pub uses: Vec<f64>,
    pub blocks: Vec<BlockFigures>,
    pub functions: Vec<FunctionFigures>,
    pub network: Option<NetworkFigures>,
    /// The highest risk an hour among the functions that count.
    pub risk: f64,
    /// Every target and limit beside what is attained.
    pub checks: Vec<Check>,
}

impl Evaluation {
    pub fn meets_targets(&self) -> bool {
        self.checks.iter().all(|check| check.met)
    }

    /// Its cost or its risk.
    pub fn objective(&self, objective: Objective) -> f64 {
        match objective {
            Objective::Cost => self.cost.total,
            Objective::Risk => self.risk,
        }
    }

    /// The lowest ASIL that any of `functions` attains.
    pub fn asil(&self, functions: &[usize]) -> Asil {
        functions.iter().map(|&f| self.functions[f].asil).min().unwrap_or(Asil::QM)
    }
}

/// A block at the end of the lifetime.
#[derive(Debug, Clone, Copy)]
pub struct BlockFigures {
    pub outcome: Outcome,
    pub faults: BlockFaults,
    /// ln R, where R is too small for `outcome` to hold.
    pub log_reliability: Option<f64>,
}

impl BlockFigures {
    /// The cumulative hazard, however large.
    pub fn hazard(&self, measure: Measure) -> f64 {
        let spared = if measure == Measure::Violated { self.outcome.lost } else { 0.0 };
        match self.log_reliability {
            Some(up) if self.outcome.up + spared < TINY => -log_sum(up, spared.ln()),
            _ => self.outcome.hazard(measure),
        }
    }
}

/// A function at the end of the lifetime. Rates are per hour.
#[derive(Debug, Clone, Copy)]
pub struct FunctionFigures {
    pub outcome: Outcome,
    /// `None` where it was not asked for.
    pub mttf: Option<Hours>,
    /// −ln(1 − V)/T: the constant rate with the same chance V of violating the goal.
    pub pmhf: f64,
    /// What SPFM and LFM are made of.
    pub faults: Faults,
    /// The PMHF and what the routes add.
    pub risk: f64,
    pub asil: Asil,
}

impl FunctionFigures {
    pub fn reliability(&self) -> Probability {
        self.outcome.failure(Measure::Down).not()
    }
}
