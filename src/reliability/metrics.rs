//! The sums of fault rates that SPFM and LFM are made of (ISO 26262-5, Annex C).

use super::block::Redundancy;
use super::chain::BlockChain;
use super::unit::UnitRates;
use crate::study::State;
use crate::units::{Hours, Probability};
use smallvec::SmallVec;
use std::ops::Add;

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
    /// S and S_U, which are kept out of the others.
    pub transient: f64,
    pub transient_residual: f64,
}

impl Add for Faults {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            single_point: self.single_point + other.single_point,
            other: self.other + other.other,
            latent: self.latent + other.latent,
            transient: self.transient + other.transient,
            transient_residual: self.transient_residual + other.transient_residual,
        }
    }
}

impl Faults {
    /// These sums with one of their terms replaced.
    pub fn exchanging(self, old: Self, new: Self) -> Self {
        let rest = |of: fn(Self) -> f64| (of(self) - of(old)).max(0.0);
        new + Self {
            single_point: rest(|faults| faults.single_point),
            other: rest(|faults| faults.other),
            latent: rest(|faults| faults.latent),
            transient: rest(|faults| faults.transient),
            transient_residual: rest(|faults| faults.transient_residual),
        }
    }

    /// Those of `units` units with these rates, by the table of `docs/model.md`.
    pub fn of(rates: &UnitRates, standing: Standing, units: f64) -> Self {
        let UnitRates { uncovered, covered, covered_latent, .. } = *rates;
        let (single_point, held_back, latent, transient_residual) = match standing {
            Standing::Alone => (uncovered + covered, 0.0, 0.0, rates.transient_uncovered),
            Standing::Outvoted => (0.0, uncovered + covered, rates.unwarned, 0.0),
            Standing::Masked => (0.0, uncovered + covered, uncovered + covered_latent, 0.0),
            Standing::Covered(caught) => (
                uncovered * caught.complement(),
                covered + uncovered * caught.value(),
                covered_latent,
                rates.transient_uncovered * caught.complement(),
            ),
        };
        Self {
            single_point: units * single_point,
            other: units * (rates.safe + held_back + rates.multi_point),
            latent: units * (latent + rates.multi_point_latent),
            transient: units * rates.transient,
            transient_residual: units * transient_residual,
        }
    }

    pub fn whole(self) -> f64 {
        self.single_point + self.other
    }

    /// The single-point fault metric; 1 where nothing fails.
    pub fn spfm(self) -> Probability {
        Probability::share(self.single_point, self.whole()).not()
    }

    /// The latent fault metric; 1 where every fault is single-point.
    pub fn lfm(self) -> Probability {
        Probability::share(self.latent, self.other).not()
    }

    /// The SPFM of the transient faults alone; 1 where there are none.
    pub fn transient_spfm(self) -> Probability {
        Probability::share(self.transient_residual, self.transient).not()
    }

    /// That of permanent and transient faults together, as chip makers print it.
    pub fn combined_spfm(self) -> Probability {
        Probability::share(
            self.single_point + self.transient_residual,
            self.whole() + self.transient,
        )
        .not()
    }
}

/// What stands between the failure of a unit and the goal: a row of the table in `docs/model.md`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Standing {
    /// Nothing: even a detected loss violates the goal.
    Alone,
    /// A vote within the block.
    Outvoted,
    /// A gate that masks.
    Masked,
    /// Its own coverage, and this share of the rest, which the other units catch.
    Covered(Probability),
}

impl Standing {
    /// The first row that fits.
    pub fn of(block: &Redundancy, role: Role) -> Self {
        Self::if_voting(block, role, block.outvotes())
    }

    pub fn if_voting(block: &Redundancy, role: Role, outvotes: bool) -> Self {
        match role {
            Role { loss_is_dangerous: true, .. } if !block.has_spares() => Self::Alone,
            _ if outvotes => Self::Outvoted,
            Role { violation_is_masked: true, .. } => Self::Masked,
            // What a cross-check catches leaves the block lost.
            Role { loss_is_dangerous: true, .. } => Self::Covered(Probability::ZERO),
            Role { loss_is_dangerous: false, .. } => Self::Covered(block.cross_check),
        }
    }
}

/// A block's faults in each role that it may have.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct BlockFaults {
    /// By whether its loss is dangerous, and whether its violation is masked.
    by_role: [[Faults; 2]; 2],
    /// λ_SR if no vote masked a fault, by whether its loss is dangerous.
    unmasked: [f64; 2],
}

impl BlockFaults {
    pub fn new(block: &Redundancy, lifetime: Hours) -> Self {
        let own_chain = block.chain.map(|_| BlockChain::new(block));
        let powered = block.powered(block.count);
        let kinds =
            block.kinds.iter().map(|kind| (kind.rates(lifetime), f64::from(kind.count) * powered));
        let kinds: SmallVec<[(UnitRates, f64); 2]> = kinds.collect();
        let faults = |loss_is_dangerous, violation_is_masked, outvotes| {
            let role = Role { loss_is_dangerous, violation_is_masked };
            let standing = Standing::if_voting(block, role, outvotes);
            let each = kinds.iter().map(|(rates, units)| Faults::of(rates, standing, *units));
            let faults = each.fold(Faults::default(), Add::add);
            own_chain.as_ref().map_or(faults, |chain| with_own_chain(faults, chain, role))
        };
        let both = [false, true];
        Self {
            by_role: both.map(|loss| both.map(|masked| faults(loss, masked, block.outvotes()))),
            unmasked: both.map(|loss| faults(loss, false, false).single_point),
        }
    }

    pub fn in_role(&self, role: Role) -> Faults {
        self.by_role[usize::from(role.loss_is_dangerous)][usize::from(role.violation_is_masked)]
    }

    /// λ_SR and λ_all, with no credit for a vote or for a gate that masks.
    pub fn without_masking(&self, loss_is_dangerous: bool) -> (f64, f64) {
        (self.unmasked[usize::from(loss_is_dangerous)], self.by_role[0][0].whole())
    }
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
    Faults { single_point, other, latent: faults.latent.min(other), ..faults }
}
