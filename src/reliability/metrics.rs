//! SPFM, LFM and the levels of ISO 26262-5 and IEC 61508 for random hardware failures.

use super::Redundancy;
use crate::study::{Asil, AsilMetrics, State};
use crate::units::tolerance::{at_most, below};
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
    /// λ_S: single-point and residual faults.
    pub single_point: f64,
    /// λ_all − λ_S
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
pub struct BlockFaults {
    /// If every dangerous failure violates the goal; only without spares.
    exposed: Option<Faults>,
    masked: Faults,
    usual: Faults,
}

impl BlockFaults {
    pub fn new(block: &Redundancy, lifetime: Hours) -> Self {
        let (mut exposed, mut masked, mut usual) = <(Faults, Faults, Faults)>::default();
        for kind in &block.kinds {
            let whole = f64::from(kind.count) * kind.whole.mean_rate(lifetime).0;
            let safe = whole * kind.safe_fraction.value();
            let dangerous = whole * kind.safe_fraction.complement();
            let (covered, warns) = (kind.coverage, kind.latent_coverage);
            let unseen = dangerous * covered.and(warns).complement();
            exposed = exposed + Faults { single_point: dangerous, other: safe, latent: 0.0 };
            masked = masked + Faults { single_point: 0.0, other: whole, latent: unseen };
            usual = usual
                + Faults {
                    single_point: dangerous * covered.complement(),
                    other: safe + dangerous * covered.value(),
                    latent: dangerous * covered.value() * warns.complement(),
                };
        }
        let outvoted = block.block.voted && block.count >= 3;
        let usual = if outvoted { masked } else { usual };
        Self { exposed: (!block.has_spares()).then_some(exposed), masked, usual }
    }

    pub fn in_role(&self, role: Role) -> Faults {
        match self.exposed {
            Some(exposed) if role.loss_is_dangerous => exposed,
            _ if role.violation_is_masked => self.masked,
            _ => self.usual,
        }
    }
}

/// What an ASIL asks of random hardware failures.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Requirement {
    /// The PMHF must be below this.
    pub pmhf: f64,
    /// The SPFM must be at least this.
    pub spfm: Option<f64>,
    pub lfm: Option<f64>,
}

impl Requirement {
    /// `None` for QM. The limit for ASIL A is a convention: the standard sets none.
    pub fn of(asil: Asil, metrics: AsilMetrics) -> Option<Self> {
        let (pmhf, ratios) = match asil {
            Asil::QM => return None,
            Asil::A => (1e-6, None),
            Asil::B => (1e-7, Some((0.90, 0.60))),
            Asil::C => (1e-7, Some((0.97, 0.80))),
            Asil::D => (1e-8, Some((0.99, 0.90))),
        };
        let spfm = ratios.filter(|_| metrics.spfm).map(|ratios| ratios.0);
        Some(Self { pmhf, spfm, lfm: ratios.filter(|_| metrics.lfm).map(|ratios| ratios.1) })
    }
}

/// The highest ASIL whose targets the figures meet.
pub fn attained_asil(pmhf: f64, faults: Faults, metrics: AsilMetrics) -> Asil {
    let reaches = |figure: Probability, least: Option<f64>| {
        least.is_none_or(|least| at_most(least, figure.value()))
    };
    let meets = |asil: &Asil| {
        Requirement::of(*asil, metrics).is_some_and(|needs| {
            below(pmhf, needs.pmhf)
                && reaches(faults.spfm(), needs.spfm)
                && reaches(faults.lfm(), needs.lfm)
        })
    };
    Asil::ALL.into_iter().rfind(meets).unwrap_or(Asil::QM)
}

/// The risk an hour that SIL 1 to 4 must stay below, in continuous mode.
pub fn sil_limit(sil: u8) -> f64 {
    [1e-5, 1e-6, 1e-7, 1e-8][usize::from(sil.clamp(1, 4)) - 1]
}
