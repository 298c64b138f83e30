//! The levels of ISO 26262-5 and IEC 61508 for random hardware failures.

use crate::reliability::metrics::Faults;
use crate::study::{Asil, AsilMetrics};
use crate::units::Probability;
use crate::units::tolerance::{at_most, below};

/// What an ASIL asks of random hardware failures.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct AsilLimits {
    /// The PMHF must be below this.
    pub pmhf: f64,
    /// The SPFM must be at least this.
    pub spfm: Option<f64>,
    pub lfm: Option<f64>,
}

impl AsilLimits {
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
        AsilLimits::of(*asil, metrics).is_some_and(|needs| {
            below(pmhf, needs.pmhf)
                && reaches(faults.spfm(), needs.spfm)
                && reaches(faults.transient_spfm(), needs.spfm)
                && reaches(faults.lfm(), needs.lfm)
        })
    };
    Asil::ALL.into_iter().rfind(meets).unwrap_or(Asil::QM)
}

/// The risk an hour that SIL 1 to 4 must stay below, in continuous mode.
pub fn sil_limit(sil: u8) -> f64 {
    [1e-5, 1e-6, 1e-7, 1e-8][usize::from(sil.clamp(1, 4)) - 1]
}

/// The highest SIL whose band holds a risk an hour.
pub fn attained_sil(risk: f64) -> Option<u8> {
    (1..=4).rfind(|&sil| below(risk, sil_limit(sil)))
}
