//! A block at the end of the lifetime.

use super::block::{Redundancy, Watch};
use super::hardware::Hardware;
use super::life::Life;
use super::metrics::BlockFaults;
use super::outcome::{Counted, Measure, Outcome, TINY, log_sum};
use super::timeline::{Nodes, Timeline};
use crate::units::{Hours, Probability};
use std::sync::Arc;

/// What a function needs to know of a block.
#[derive(Debug, Clone)]
pub struct BlockFigures {
    /// With lost and violated both final, as R and the MTTF take it.
    pub outcome: Outcome,
    pub faults: BlockFaults,
    pub hardware: Hardware,
    /// ln R, where R is too small for `outcome` to hold.
    log_reliability: Option<f64>,
    /// The cumulative hazard of a violation if every safe stop is repaired; for a block that a
    /// function with a safe state needs.
    exposure: Option<f64>,
    /// The highest λ among its units.
    pub highest_rate: f64,
    timeline: Option<Arc<Timeline>>,
}

/// One number of a block's figures.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Reading {
    /// At the end of the lifetime, in a function that this measure fails. With `Violated`, the block is
    /// followed past a safe stop.
    Hazard(Measure, Counted),
    /// The hazard of being violated by the end of the lifetime, if its warned losses are repaired.
    RepairedViolation,
    /// With such repair, the hazard at one node.
    At(usize, Counted),
    /// With such repair, the step at one node.
    Step(usize, Counted),
    HighestRate,
}

impl Reading {
    pub fn of(self, block: &BlockFigures) -> f64 {
        let timeline =
            || block.timeline.as_deref().expect("it may stand beside a block that is repaired");
        match self {
            Self::Hazard(Measure::Down, Counted::Down) => block.hazard(Measure::Down),
            Self::Hazard(measure, Counted::Violated) => block.hazard_of(Measure::Violated, measure),
            Self::Hazard(measure, Counted::Down) => {
                Counted::Down.hazard(block.outcome_for(measure))
            }
            Self::Hazard(_, Counted::Lost) => Counted::Lost.hazard(block.outcome),
            Self::RepairedViolation => timeline().end.hazard(Measure::Violated),
            Self::At(node, counted) => timeline().moments[node].hazards[counted as usize],
            Self::Step(node, counted) => timeline().moments[node].steps[counted as usize],
            Self::HighestRate => block.highest_rate,
        }
    }

    /// What it needs worked out, where blocks are looked at at these nodes.
    pub fn watch(self, nodes: Nodes) -> Watch {
        Watch {
            stops_safely: matches!(self, Self::Hazard(Measure::Violated, _)),
            over_time: matches!(self, Self::RepairedViolation | Self::At(..) | Self::Step(..))
                .then_some(nodes),
        }
    }
}

impl BlockFigures {
    pub fn new(block: &Redundancy, lifetime: Hours) -> Self {
        let life = Life::new(block);
        let outcome = life.at(lifetime);
        let faults = BlockFaults::new(block, lifetime);
        Self {
            outcome,
            faults,
            hardware: Hardware::new(block, &faults),
            log_reliability: (outcome.up < TINY).then(|| life.log_reliability(lifetime)),
            exposure: block.watch.stops_safely.then(|| exposure(block, &life, outcome, lifetime)),
            highest_rate: block.highest_rate(),
            timeline: block
                .watch
                .over_time
                .map(|nodes| Timeline::new(block, nodes, lifetime).into()),
        }
    }

    /// Those of a cause across blocks that strikes at this rate. It has no part in SPFM, LFM or a SIL.
    pub fn of_cause(
        rate: f64,
        coverage: Probability,
        lifetime: Hours,
        nodes: Option<Nodes>,
    ) -> Self {
        let hazard = rate * lifetime.0;
        Self {
            outcome: Outcome::of_unit(hazard, coverage),
            faults: BlockFaults::default(),
            hardware: Hardware::PERFECT,
            log_reliability: Some(-hazard),
            exposure: Some(hazard * coverage.complement()),
            highest_rate: rate,
            timeline: nodes.map(|nodes| Timeline::of_unit(rate, coverage, nodes, lifetime).into()),
        }
    }

    /// Its outcome in a function whose failure is `measure`. With a safe state, a stop does not end
    /// the exposure, and what is not violated is shared between up and lost as in `outcome`.
    pub fn outcome_for(&self, measure: Measure) -> Outcome {
        if measure == Measure::Down {
            return self.outcome;
        }
        let violation = Probability::from_hazard(self.hazard(measure));
        let mut outcome = Outcome { violated: violation.value(), ..Outcome::default() };
        outcome.add(violation.complement(), self.outcome.unless_violated());
        outcome
    }

    /// Its outcome if its warned losses are repaired, as far as it has been followed so.
    pub fn repaired_outcome(&self) -> Outcome {
        self.timeline.as_ref().map_or(self.outcome, |timeline| timeline.end)
    }

    /// The cumulative hazard that it adds to such a function if it is in series, however large.
    pub fn hazard(&self, measure: Measure) -> f64 {
        self.hazard_of(measure, measure)
    }

    /// The same where only a failure of the kind `fatal` fails the function.
    pub fn hazard_of(&self, fatal: Measure, measure: Measure) -> f64 {
        if measure == Measure::Violated {
            return self.exposure.expect("a function with a safe state needs this block");
        }
        let spared = if fatal == Measure::Violated { self.outcome.lost } else { 0.0 };
        match self.log_reliability {
            Some(up) if self.outcome.up + spared < TINY => -log_sum(up, spared.ln()),
            _ => self.outcome.hazard(fatal),
        }
    }
}

fn exposure(block: &Redundancy, life: &Life, plain: Outcome, lifetime: Hours) -> f64 {
    // Units fail uncovered at no more than this while all of them work, and at less afterwards.
    let residual = || -> f64 {
        let of_kind = block.kinds.iter().map(|kind| {
            let uncovered = block.fate(kind, block.need).unnoticed * f64::from(kind.count);
            kind.dangerous().scaled(uncovered).cumulative(lifetime)
        });
        of_kind.sum()
    };
    match life {
        Life::Plain { .. } => 0.0,
        // Without a spare, every stop leads back to the state in which all units work.
        Life::Chain(_) if block.chain.is_none() && !block.has_spares() => residual(),
        Life::Chain(chain) => {
            let renewed = Life::Chain(chain.renewed());
            match renewed.at(lifetime) {
                outcome if outcome.up < TINY => -renewed.log_reliability(lifetime),
                outcome => outcome.hazard(Measure::Violated),
            }
        }
        // With new units after each stop V' ≤ V + P(lost)·V', so V' ≤ V / (V + R).
        Life::Ageing(_) if block.outvotes() => (plain.violated / plain.up).ln_1p().min(residual()),
        Life::Ageing(_) => residual(),
    }
}
