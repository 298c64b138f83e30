//! A block's faults in the classes of ISO 26262-5, and what of them violates a goal at once.

use super::block::Redundancy;
use super::metrics::{Faults, Role, Standing};
use crate::units::Hours;

/// Below this share of the whole, a class that is left over is rounding.
const ROUNDING: f64 = 1e-13;

/// Rates an hour. The five classes add up to the whole.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Classes {
    pub safe: f64,
    pub single_point: f64,
    pub residual: f64,
    pub detected: f64,
    pub latent: f64,
    /// The rates at which one event violates the goal while all units work.
    direct: [f64; 3],
}

/// A PMHF by its causes.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Causes {
    /// With the single-point faults.
    pub residual: f64,
    pub common_cause: f64,
    pub transient: f64,
    /// Two faults or more.
    pub dual_point: f64,
}

impl Classes {
    /// `faults` are the block's in `role`.
    pub fn new(block: &Redundancy, role: Role, faults: Faults, lifetime: Hours) -> Self {
        let (standing, powered) = (Standing::of(block, role), block.powered(block.count));
        let (mut safe, mut unprotected, mut covered) = (0.0, 0.0, 0.0);
        for kind in &block.kinds {
            let (rates, units) = (kind.rates(lifetime), f64::from(kind.count) * powered);
            safe += units * rates.safe;
            unprotected += units * rates.unprotected;
            covered +=
                units * (rates.covered + if block.outvotes() { rates.uncovered } else { 0.0 });
        }
        let rest = |rate: f64| if rate > ROUNDING * faults.whole() { rate } else { 0.0 };
        let single_point = match standing {
            Standing::Alone => faults.single_point,
            Standing::Outvoted | Standing::Masked => 0.0,
            Standing::Covered(caught) => unprotected * caught.complement(),
        };
        let safe = safe.min(faults.other - faults.latent).max(0.0);
        let beta = block.common_cause;
        // With spares a common cause takes its share from the units' own rates.
        let (value, common) = match standing {
            _ if role.violation_is_masked => (1.0, 0.0),
            _ if block.has_spares() => {
                let harmful = if role.loss_is_dangerous {
                    1.0
                } else {
                    block.common_cause_coverage.complement()
                };
                (1.0 - beta, beta * block.shared_rate() * harmful)
            }
            Standing::Covered(_) | Standing::Outvoted if block.count > 1 => {
                (1.0, beta * covered / f64::from(block.count))
            }
            Standing::Alone | Standing::Covered(_) | Standing::Outvoted | Standing::Masked => {
                (1.0, 0.0)
            }
        };
        Self {
            safe,
            single_point,
            residual: rest(faults.single_point - single_point),
            detected: rest(faults.other - safe - faults.latent),
            latent: faults.latent,
            direct: [value * faults.single_point, common, value * faults.transient_residual],
        }
    }

    /// With the rate at which a cause across blocks violates the goal by itself.
    pub fn with_common_cause(mut self, rate: f64) -> Self {
        self.direct[1] += rate;
        self
    }

    pub fn total(self) -> f64 {
        self.safe + self.single_point + self.residual + self.detected + self.latent
    }

    /// Whatever no single event explains is dual-point. Where units drop out and the single events
    /// would be more than `pmhf`, they share it in proportion.
    pub fn causes(self, pmhf: f64) -> Causes {
        let direct: f64 = self.direct.iter().sum();
        let scale = if direct > pmhf { pmhf / direct } else { 1.0 };
        let [residual, common_cause, transient] = self.direct.map(|rate| rate * scale);
        let dual_point = if pmhf - direct > ROUNDING * direct { pmhf - direct } else { 0.0 };
        Causes { residual, common_cause, transient, dual_point }
    }

    /// The estimate of ISO 26262-5, Annex F: λ_SPF + λ_RF + λ_detected · λ_latent · T.
    pub fn estimated_pmhf(self, lifetime: Hours) -> f64 {
        self.single_point + self.residual + self.detected * self.latent * lifetime.0
    }
}

impl std::iter::Sum for Classes {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        all.fold(Self::default(), |a, b| Self {
            safe: a.safe + b.safe,
            single_point: a.single_point + b.single_point,
            residual: a.residual + b.residual,
            detected: a.detected + b.detected,
            latent: a.latent + b.latent,
            direct: [0, 1, 2].map(|at| a.direct[at] + b.direct[at]),
        })
    }
}
