//! A block with its units chosen: all that its figures depend on.

use super::fmeda::{Fmeda, plain_treatment};
use super::timeline::Nodes;
use super::unit::UnitRates;
use crate::rates::Hazard;
use crate::study::{
    Block, BlockId, CommonCause, Effect, OwnChain, OwnRate, SilType, Study, Treatment, Units,
    Variant,
};
use crate::units::{Hours, Probability, Rate};
use smallvec::SmallVec;
use std::hash::{Hash, Hasher};

/// Identical units of a block.
#[derive(Debug, Clone, PartialEq)]
pub struct Kind {
    pub count: u32,
    /// Every failure of one unit; with an `fmeda`, those that take it down.
    pub whole: Hazard,
    pub safe_fraction: Probability,
    pub coverage: Probability,
    pub latent_coverage: Probability,
    /// Whether it is of IEC 61508's type A.
    pub is_simple: bool,
    /// For a unit with modes, transients or items: what the fields above are made from.
    pub fmeda: Option<Box<UnitRates>>,
}

impl Kind {
    /// For wear-out, the means over the lifetime.
    pub fn rates(&self, lifetime: Hours) -> UnitRates {
        self.fmeda.as_deref().copied().unwrap_or_else(|| {
            let (whole, mut rates) = (self.whole.mean_rate(lifetime).0, UnitRates::default());
            let Self { coverage, latent_coverage, safe_fraction, .. } = *self;
            let treatment = Treatment { effect: Effect::Violates, coverage, latent_coverage };
            rates.add(whole * safe_fraction.complement(), treatment);
            UnitRates { safe: whole * safe_fraction.value(), ..rates }
        })
    }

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
///
/// A block's chain and faults are worked out from this alone, and it holds no way back to the study.
/// So two that are equal have the same figures, and the search keys its cache by it.
#[derive(Debug, Clone, PartialEq)]
pub struct Redundancy<'a> {
    pub kinds: SmallVec<[Kind; 2]>,
    /// n
    pub count: u32,
    /// k
    pub need: u32,
    /// Whether a vote masks failures while three units work. Unpowered spares cannot vote.
    pub voted: bool,
    /// β
    pub common_cause: f64,
    pub common_cause_coverage: Probability,
    /// x; zero with one unit.
    pub cross_check: Probability,
    /// α
    pub dormancy: f64,
    pub repair: Option<Hours>,
    pub chain: Option<&'a OwnChain>,
    pub watch: Watch,
}

/// What a block's functions need to know of it, beyond its plain chain at the end of the lifetime.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Watch {
    /// Whether one has a safe state, so that the block is also followed past a safe stop.
    pub stops_safely: bool,
    /// Where it may stand beside a block that is repaired, the times at which it is looked at.
    pub over_time: Option<Nodes>,
}

/// What becomes of one unit's failure. The three add up to one.
#[derive(Debug, Clone, Copy)]
pub struct Fate {
    pub covered: f64,
    /// The other units catch it, but cannot tell who is right.
    pub caught: f64,
    pub unnoticed: f64,
}

impl Eq for Redundancy<'_> {}

/// Only spreads the keys. Equality, which is derived, tells them apart.
impl Hash for Redundancy<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let mut number = |value: f64| (value + 0.0).to_bits().hash(state);
        let repair = self.repair.map_or(0.0, |repair| repair.0);
        [self.need.into(), self.common_cause, self.dormancy, repair]
            .into_iter()
            .for_each(&mut number);
        for kind in &self.kinds {
            number(kind.coverage.complement());
            number(kind.latent_coverage.complement());
        }
        for transition in self.chain.iter().flat_map(|own_chain| &own_chain.transitions) {
            number(match transition.rate {
                OwnRate::Times(multiple) => multiple,
                OwnRate::Fixed(rate) => rate.0,
            });
        }
    }
}

impl<'a> Redundancy<'a> {
    /// `fmeda` is of the block that these units fill.
    pub fn new(block: &'a Block, units: &[Units], fmeda: Fmeda, watch: Watch) -> Self {
        let mut redundancy = Self::without_units(fmeda, Units::total(units), watch);
        redundancy.chain = block.chain.as_ref();
        redundancy.delay_repair(fmeda.study.test_wait(units));
        let fmeda = fmeda.among(redundancy.count);
        for &Units { variant, count } in units {
            let part = fmeda.study.part(variant);
            let is_simple = part.sil_type == Some(SilType::A);
            let kind = if part.has_fmeda() {
                let lifetime = fmeda.rates.lifetime;
                Kind { is_simple, ..redundancy.kind(count, fmeda.rates(variant), lifetime) }
            } else {
                let Treatment { coverage, latent_coverage, .. } =
                    plain_treatment(part, [block.coverage, block.latent_coverage]);
                let (whole, safe_fraction) = (fmeda.rates.hazard(variant), part.safe_fraction);
                Kind {
                    count,
                    whole,
                    safe_fraction,
                    coverage,
                    latent_coverage,
                    is_simple,
                    fmeda: None,
                }
            };
            redundancy.kinds.push(kind);
        }
        redundancy
    }

    /// A block with the standard chain, whose `count` units are yet to be added.
    pub fn without_units(fmeda: Fmeda, count: u32, watch: Watch) -> Self {
        // Every key is named, so that a new one must be put to use here or passed over on purpose.
        let Block {
            need,
            voted: _,
            voted_for: _,
            cross_check,
            common_cause_coverage,
            common_cause,
            dormancy,
            repair,
            coverage: _,
            latent_coverage: _,
            chain: _,
            name: _,
            candidates: _,
            item_grades: _,
            count: _,
            mix: _,
            multi_point_alone: _,
            overhead: _,
            spare_cost: _,
            same_as: _,
            place: _,
        } = *fmeda.block;
        Self {
            kinds: SmallVec::new(),
            count,
            need,
            voted: fmeda.block.votes_for(fmeda.function),
            common_cause_coverage,
            cross_check: if count > 1 { cross_check } else { Probability::ZERO },
            common_cause: common_cause.map_or(0.0, Probability::value),
            dormancy,
            repair,
            chain: None,
            watch,
        }
    }

    /// A cause across blocks, whose members' highest rate is given.
    pub fn of_cause(cause: &CommonCause, highest_rate: f64, watch: Watch) -> Self {
        let unit = Kind {
            count: 1,
            whole: Hazard::Constant(Rate(cause.share * highest_rate)),
            safe_fraction: Probability::ZERO,
            coverage: cause.coverage,
            latent_coverage: Probability::ZERO,
            is_simple: true,
            fmeda: None,
        };
        Self {
            kinds: smallvec::smallvec![unit],
            count: 1,
            need: 1,
            voted: false,
            common_cause: 0.0,
            common_cause_coverage: Probability::ZERO,
            cross_check: Probability::ZERO,
            dormancy: 1.0,
            repair: None,
            chain: None,
            watch,
        }
    }

    /// A warning comes so many hours late. This must precede its units.
    pub fn delay_repair(&mut self, hours: f64) {
        self.repair = self.repair.map(|repair| Hours(repair.0 + hours));
    }

    /// The highest λ among its units.
    pub fn highest_rate(&self) -> f64 {
        self.kinds.iter().map(Kind::rate).fold(0.0, f64::max)
    }

    /// Units of type B with these rates, as they enter this block's chain.
    fn kind(&self, count: u32, rates: UnitRates, lifetime: Hours) -> Kind {
        let dual_point = rates.dual_point(self.repair, lifetime);
        let (rate, coverage, latent_coverage) = rates.in_chain(dual_point, self.outvotes());
        let (whole, safe_fraction) = (Hazard::Constant(Rate(rate)), Probability::ZERO);
        Kind {
            count,
            whole,
            safe_fraction,
            coverage,
            latent_coverage,
            is_simple: false,
            fmeda: Some(rates.into()),
        }
    }

    /// Adds units with these rates.
    pub fn add_units(&mut self, count: u32, rates: UnitRates, lifetime: Hours) {
        match self.kinds.iter_mut().find(|kind| kind.fmeda.as_deref() == Some(&rates)) {
            Some(same) => same.count += count,
            None => self.kinds.push(self.kind(count, rates, lifetime)),
        }
    }

    pub fn has_spares(&self) -> bool {
        self.count > self.need
    }

    /// Whether it starts with enough units for its vote to mask a failure.
    pub fn outvotes(&self) -> bool {
        self.voted && self.count >= 3
    }

    /// The share of their rate at which `working` units fail, on average: spares count as far as
    /// they are powered.
    pub fn powered(&self, working: u32) -> f64 {
        (f64::from(self.need) + f64::from(working - self.need) * self.dormancy) / f64::from(working)
    }

    /// λ*, the (n − k + 1)-th largest rate: the weakest units that a cause must share to take the
    /// block down. Zero without spares, where a common cause acts on the coverage instead.
    pub fn shared_rate(&self) -> f64 {
        if !self.has_spares() || self.common_cause == 0.0 {
            return 0.0;
        }
        let at_least = |rate: f64| -> u32 {
            self.kinds.iter().filter(|kind| kind.rate() >= rate).map(|kind| kind.count).sum()
        };
        let rates = self.kinds.iter().map(Kind::rate);
        rates.filter(|&rate| at_least(rate) > self.count - self.need).fold(0.0, f64::max)
    }

    /// The probability that the failure of a unit of `kind` is covered while `working` units work.
    pub fn covered(&self, kind: &Kind, working: u32) -> Probability {
        let masked = self.voted && working >= 3;
        let coverage = if masked { Probability::ONE } else { kind.coverage };
        self.undefeated(coverage)
    }

    /// Without spares, a cause that strikes all units alike defeats whatever they do to notice a failure.
    pub fn undefeated(&self, share: Probability) -> Probability {
        if self.count > 1 && !self.has_spares() {
            share.and(Probability::new(self.common_cause / f64::from(self.count)).not())
        } else {
            share
        }
    }

    pub fn fate(&self, kind: &Kind, working: u32) -> Fate {
        let covered = self.covered(kind, working);
        let caught =
            if working > 1 { self.undefeated(self.cross_check) } else { Probability::ZERO };
        Fate {
            covered: covered.value(),
            caught: covered.complement() * caught.value(),
            unnoticed: covered.complement() * caught.complement(),
        }
    }

    /// The rate at which a lit warning leads to repair; zero where no warning can be lit.
    pub fn repair_rate(&self) -> f64 {
        self.repair.filter(|_| self.has_spares()).map_or(0.0, |repair| 1.0 / repair.0)
    }

    /// Whether units fail independently and always covered, so that only their number matters.
    pub fn is_plain(&self) -> bool {
        self.chain.is_none()
            && (self.dormancy == 1.0 || !self.has_spares())
            && self.repair_rate() == 0.0
            && (self.common_cause == 0.0 || self.count == 1)
            && self.kinds.iter().all(|kind| kind.coverage.complement() == 0.0)
    }

    /// A bound on the power of t in its unreliability at early times.
    pub fn sharpness(&self) -> f64 {
        let stages = self.chain.as_ref().map(|own_chain| own_chain.states.len() as f64 - 1.0);
        let shape = self.kinds.iter().map(|kind| shape(kind.whole)).fold(1.0, f64::max);
        shape * stages.unwrap_or(f64::from(self.count - self.need + 1))
    }

    pub fn wears_out(&self) -> bool {
        self.kinds.iter().any(|kind| matches!(kind.whole, Hazard::Weibull { .. }))
    }
}

/// False only if no choice of its units can ever leave a block violated.
pub fn may_be_violated(study: &Study, block: BlockId) -> bool {
    if let Some(cause) = study.cause(block) {
        return cause.coverage.complement() > 0.0;
    }
    let block = &study.blocks[block];
    let is_covered = |&variant: &Variant| {
        let part = study.part(variant);
        !part.has_fmeda()
            && plain_treatment(part, [block.coverage, None]).coverage.complement() == 0.0
    };
    block.chain.is_some()
        || block.common_cause.is_some_and(|probability| probability.value() > 0.0)
        || !block.candidates.iter().all(is_covered)
}

/// The power of t in a cumulative hazard.
pub fn shape(hazard: Hazard) -> f64 {
    match hazard {
        Hazard::Constant(_) => 1.0,
        Hazard::Weibull { shape, .. } => shape,
    }
}
