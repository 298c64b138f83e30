//! One unit's FMEDA, reduced to the few rates that its block's chain and metrics need.

use crate::study::{Effect, Treatment};
use crate::units::{Hours, Probability};

/// Sums over a unit's modes as one function sees them, in failures an hour.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct UnitRates {
    /// U: of the modes that violate, rate·(1 − c).
    pub uncovered: f64,
    /// The part of U whose modes have no coverage at all.
    pub unprotected: f64,
    /// C: rate·c.
    pub covered: f64,
    /// C_L: rate·c·(1 − c_L).
    pub covered_latent: f64,
    /// W: rate·(1 − c_L).
    pub unwarned: f64,
    /// D: the rate of the multi-point modes.
    pub multi_point: f64,
    /// D_L: rate·(1 − c_L) of those.
    pub multi_point_latent: f64,
    pub safe: f64,
    /// S: the rate of transient faults.
    pub transient: f64,
    /// S_U: those that are neither safe nor covered.
    pub transient_uncovered: f64,
}

impl UnitRates {
    pub fn add(&mut self, rate: f64, Treatment { effect, coverage, latent_coverage }: Treatment) {
        let unseen = latent_coverage.complement();
        match effect {
            Effect::Violates => {
                self.uncovered += rate * coverage.complement();
                self.unprotected += if coverage.value() == 0.0 { rate } else { 0.0 };
                self.covered += rate * coverage.value();
                self.covered_latent += rate * coverage.value() * unseen;
                self.unwarned += rate * unseen;
            }
            Effect::MultiPoint => {
                self.multi_point += rate;
                self.multi_point_latent += rate * unseen;
            }
            Effect::Safe => self.safe += rate,
            Effect::Unrelated => {}
        }
    }

    /// P = C·E(D) + D·E(C) + D·E(D): two faults within the unit, with everything paired with
    /// everything (ISO 26262-10). A latent fault waits half the lifetime, and another for the repair.
    pub fn dual_point(&self, repair: Option<Hours>, lifetime: Hours) -> f64 {
        let [half, wait] = Self::waits(repair, lifetime);
        let exposure = |all: f64, latent: f64| latent * half + (all - latent).max(0.0) * wait;
        let of_multi_point = exposure(self.multi_point, self.multi_point_latent);
        self.covered * of_multi_point
            + self.multi_point * (exposure(self.covered, self.covered_latent) + of_multi_point)
    }

    /// How long a latent fault waits, and how long one that lights the warning does.
    pub fn waits(repair: Option<Hours>, lifetime: Hours) -> [f64; 2] {
        let half = lifetime.0 / 2.0;
        [half, repair.map_or(half, |repair| repair.0.min(half))]
    }

    /// λ, c and c_L in the block's chain, given P.
    pub fn in_chain(&self, dual_point: f64, outvotes: bool) -> (f64, Probability, Probability) {
        let unnoticed = self.uncovered + dual_point + self.transient_uncovered;
        let rate = unnoticed + self.covered;
        let (latent, among) = match outvotes || self.covered == 0.0 {
            true => (self.unwarned, self.uncovered + self.covered),
            false => (self.covered_latent, self.covered),
        };
        let coverage = match rate > 0.0 {
            true => Probability::with_complement(self.covered / rate, unnoticed / rate),
            false => Probability::ONE,
        };
        (rate, coverage, Probability::share(latent, among).not())
    }
}
