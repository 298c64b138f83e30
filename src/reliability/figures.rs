//! A block at the end of the lifetime.

use super::block::Redundancy;
use super::hardware::Hardware;
use super::life::Life;
use super::metrics::BlockFaults;
use super::outcome::{Measure, Outcome, TINY, log_sum};
use crate::units::{Hours, Probability};

/// What a function needs to know of a block.
#[derive(Debug, Clone, Copy)]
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
            exposure: block.stops_safely.then(|| exposure(block, &life, outcome, lifetime)),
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
            let uncovered = block.covered(kind, block.need).complement() * f64::from(kind.count);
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
