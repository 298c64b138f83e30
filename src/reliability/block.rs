//! A block with its units chosen: the rates and coverages that its chain is built from.

use super::{BlockChain, Outcome};
use crate::rates::Hazard;
use crate::study::{Block, Part, State, Units};
use crate::units::{Hours, Probability};
use smallvec::SmallVec;

/// Identical units of a block.
#[derive(Debug, Clone, Copy)]
pub struct Kind {
    pub count: u32,
    /// Every failure of one unit.
    pub whole: Hazard,
    pub safe_fraction: Probability,
    pub coverage: Probability,
    pub latent_coverage: Probability,
}

impl Kind {
    /// The failures that have an effect.
    pub fn dangerous(&self) -> Hazard {
        self.whole.scaled(self.safe_fraction.complement())
    }

    /// The dangerous rate an hour; for wear-out, its mean over the first hour.
    pub fn rate(&self) -> f64 {
        self.dangerous().mean_rate(Hours(1.0)).0
    }
}

/// k out of n units, with what detects, masks and repairs their failures.
#[derive(Debug, Clone)]
pub struct Redundancy<'a> {
    pub block: &'a Block,
    pub kinds: SmallVec<[Kind; 4]>,
    /// n
    pub count: u32,
}

impl<'a> Redundancy<'a> {
    /// `lookup` gives the part and the whole hazard of each of `units`.
    pub fn new<'p>(
        block: &'a Block,
        units: &[Units],
        lookup: impl Fn(Units) -> (&'p Part, Hazard),
    ) -> Self {
        let kind = |&units: &Units| {
            let (part, whole) = lookup(units);
            let share = |own: Option<Probability>, parts| own.or(parts).unwrap_or(Probability::ONE);
            Kind {
                count: units.count,
                whole,
                safe_fraction: part.safe_fraction,
                coverage: share(block.coverage, part.coverage),
                latent_coverage: share(block.latent_coverage, part.latent_coverage),
            }
        };
        Self { block, kinds: units.iter().map(kind).collect(), count: Units::total(units) }
    }

    pub fn has_spares(&self) -> bool {
        self.count > self.block.need
    }

    /// β
    pub fn common_cause(&self) -> f64 {
        self.block.common_cause.map_or(0.0, Probability::value)
    }

    /// λ*, the (n − k + 1)-th largest rate: the weakest units that a cause must share to take the
    /// block down. Zero without spares, where a common cause acts on the coverage instead.
    pub fn shared_rate(&self) -> f64 {
        if !self.has_spares() || self.common_cause() == 0.0 {
            return 0.0;
        }
        let at_least = |rate: f64| -> u32 {
            self.kinds.iter().filter(|kind| kind.rate() >= rate).map(|kind| kind.count).sum()
        };
        let rates = self.kinds.iter().map(Kind::rate);
        rates.filter(|&rate| at_least(rate) > self.count - self.block.need).fold(0.0, f64::max)
    }

    /// The probability that the failure of a unit of `kind` is covered while `working` units work.
    pub fn covered(&self, kind: &Kind, working: u32) -> Probability {
        let masked = self.block.voted && working >= 3;
        let coverage = if masked { Probability::ONE } else { kind.coverage };
        if self.count > 1 && !self.has_spares() {
            // A cause that strikes all units alike defeats their comparison.
            coverage.and(Probability::new(self.common_cause() / f64::from(self.count)).not())
        } else {
            coverage
        }
    }

    /// The rate at which a lit warning leads to repair; zero where no warning can be lit.
    pub fn repair_rate(&self) -> f64 {
        self.block.repair.filter(|_| self.has_spares()).map_or(0.0, |repair| 1.0 / repair.0)
    }

    /// Whether units fail independently and always covered, so that only their number matters.
    pub fn is_plain(&self) -> bool {
        self.block.chain.is_none()
            && (self.block.dormancy == 1.0 || !self.has_spares())
            && self.repair_rate() == 0.0
            && (self.common_cause() == 0.0 || self.count == 1)
            && self.kinds.iter().all(|kind| kind.coverage.complement() == 0.0)
    }

    /// The block's outcome just after its first fault.
    pub fn after_first_fault(&self) -> Outcome {
        if !self.is_plain() {
            BlockChain::new(self).after_first_fault()
        } else if self.has_spares() || self.kinds.iter().all(|kind| kind.rate() == 0.0) {
            Outcome::UP
        } else {
            Outcome::certain(State::Lost)
        }
    }

    /// A bound on the power of t in its unreliability at early times.
    pub fn sharpness(&self) -> f64 {
        let stages = self.block.chain.as_ref().map(|own| own.states.len() as f64 - 1.0);
        let shape = self.kinds.iter().map(|kind| shape(kind.whole)).fold(1.0, f64::max);
        shape * stages.unwrap_or(f64::from(self.count - self.block.need + 1))
    }

    pub fn wears_out(&self) -> bool {
        self.kinds.iter().any(|kind| matches!(kind.whole, Hazard::Weibull { .. }))
    }
}

/// The power of t in a cumulative hazard.
pub fn shape(hazard: Hazard) -> f64 {
    match hazard {
        Hazard::Constant(_) => 1.0,
        Hazard::Weibull { shape, .. } => shape,
    }
}
