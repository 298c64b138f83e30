//! The sums of fault rates that SPFM and LFM are made of (ISO 26262-5, Annex C).

use super::block::Redundancy;
use super::chain::BlockChain;
use crate::study::State;
use crate::units::{Hours, Probability};

/// What a block's failure alone does to a function.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Role {
    /// Its loss takes the function down, and the function has no safe state.
    pub loss_is_dangerous: bool,
    /// Its violation leaves the function up.
    pub violation_is_masked: bool,
}

impl Role {
    pub fn new([if_lost, if_violated]: [State; 2], safe_state: bool) -> Self {
        Self {
            loss_is_dangerous: if_lost != State::Up && !safe_state,
            violation_is_masked: if_violated == State::Up,
        }
    }
}

/// Rates an hour, summed over units. `single_point` and `other` make up the whole rate.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Faults {
    /// λ_SR: single-point and residual faults.
    pub single_point: f64,
    /// λ_all − λ_SR
    pub other: f64,
    /// λ_L, which is part of `other`.
    pub latent: f64,
}

impl std::ops::Add for Faults {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            single_point: self.single_point + other.single_point,
            other: self.other + other.other,
            latent: self.latent + other.latent,
        }
    }
}

impl Faults {
    /// These sums with one of their terms replaced.
    pub fn exchanging(self, old: Self, new: Self) -> Self {
        Self {
            single_point: (self.single_point - old.single_point).max(0.0) + new.single_point,
            other: (self.other - old.other).max(0.0) + new.other,
            latent: (self.latent - old.latent).max(0.0) + new.latent,
        }
    }

    pub fn whole(self) -> f64 {
        self.single_point + self.other
    }

    /// The single-point fault metric; 1 where nothing fails.
    pub fn spfm(self) -> Probability {
        share(self.single_point, self.whole()).not()
    }

    /// The latent fault metric; 1 where every fault is single-point.
    pub fn lfm(self) -> Probability {
        share(self.latent, self.other).not()
    }
}

fn share(part: f64, whole: f64) -> Probability {
    if whole > 0.0 { Probability::new((part / whole).min(1.0)) } else { Probability::ZERO }
}

/// A block's faults in each role that it may have.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct BlockFaults([[Faults; 2]; 2]);

impl BlockFaults {
    pub fn new(block: &Redundancy, lifetime: Hours) -> Self {
        let own_chain = block.chain.map(|_| BlockChain::new(block));
        Self([false, true].map(|loss_is_dangerous| {
            [false, true].map(|violation_is_masked| {
                let role = Role { loss_is_dangerous, violation_is_masked };
                let faults = of_units(block, role, lifetime);
                own_chain.as_ref().map_or(faults, |chain| with_own_chain(faults, chain, role))
            })
        }))
    }

    pub fn in_role(&self, role: Role) -> Faults {
        self.0[usize::from(role.loss_is_dangerous)][usize::from(role.violation_is_masked)]
    }
}

/// The table of `docs/model.md`: the first row that fits.
fn of_units(block: &Redundancy, role: Role, lifetime: Hours) -> Faults {
    let mut faults = Faults::default();
    for kind in &block.kinds {
        let (covered, warns) = (kind.coverage, kind.latent_coverage);
        // The shares of the dangerous rate that are single-point or residual, and latent.
        let (single_point, latent) = if role.loss_is_dangerous && !block.has_spares() {
            (Probability::ONE, 0.0)
        } else if block.outvotes() {
            (Probability::ZERO, warns.complement())
        } else if role.violation_is_masked {
            (Probability::ZERO, covered.and(warns).complement())
        } else {
            (covered.not(), covered.value() * warns.complement())
        };
        let units = f64::from(kind.count) * block.powered(block.count);
        let whole = units * kind.whole.mean_rate(lifetime).0;
        let dangerous = whole * kind.safe_fraction.complement();
        faults.single_point += dangerous * single_point.value();
        faults.other += whole * kind.safe_fraction.value() + dangerous * single_point.complement();
        faults.latent += dangerous * latent;
    }
    faults
}

/// λ_SR is at least the rate at which the chain's first step alone violates the goal.
fn with_own_chain(faults: Faults, chain: &BlockChain, role: Role) -> Faults {
    let first = chain.after_first_fault();
    let lost = if role.loss_is_dangerous { first.lost } else { 0.0 };
    let violated = if role.violation_is_masked { 0.0 } else { first.violated };
    let single_point = chain.first_rate() * (lost + violated);
    if single_point <= faults.single_point {
        return faults;
    }
    let other = (faults.whole() - single_point).max(0.0);
    Faults { single_point, other, latent: faults.latent.min(other) }
}
