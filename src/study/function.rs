//! Functions and their targets.

use super::GateId;
use crate::diagnostic::Place;
use crate::units::{Hours, Probability, Rate, Span};
use std::fmt;

/// Something that the car must do.
#[derive(Debug, Clone)]
pub struct Function {
    pub name: String,
    /// The safety goal in words.
    pub goal: Option<String>,
    pub fault_tolerant_time: Option<Span>,
    pub needs: GateId,
    /// Whether the study says that a detected loss is safe.
    pub states_safe_state: bool,
    /// Whether a detected loss counts as safe. It does only in a rated function.
    pub safe_state: bool,
    /// Whether the study states all that its PMHF, SPFM and LFM rest on. If not, it is a textbook's
    /// block diagram, which has none of those, no ASIL and no safety target.
    pub is_rated: bool,
    /// Whether what it can use states the levels that it was developed to.
    pub has_levels: bool,
    pub targets: Targets,
    pub place: Place,
}

impl Function {
    /// The level that its ASIL asks for against design faults, if it is judged by those.
    pub fn least_capability(&self) -> Option<Asil> {
        self.targets.asil.filter(|&asil| asil > Asil::QM && self.has_levels)
    }
}

/// What a function must attain.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Targets {
    pub asil: Option<Asil>,
    pub reliability: Option<Probability>,
    pub mttf: Option<Hours>,
    pub pmhf: Option<Rate>,
    pub spfm: Option<Probability>,
    pub lfm: Option<Probability>,
    pub risk: Option<Rate>,
    /// The band of the risk, 1 to 4.
    pub sil: Option<u8>,
    /// The SIL that the hardware of each block must allow. A study's `sil` asks for both.
    pub sil_hardware: Option<u8>,
}

impl Targets {
    /// Whether any of them limits the function's risk.
    pub fn bound_risk(&self) -> bool {
        self.asil.is_some() || self.sil.is_some() || self.pmhf.is_some() || self.risk.is_some()
    }

    /// Whether any of them rests on coverages.
    pub fn are_for_safety(&self) -> bool {
        self.bound_risk()
            || self.sil_hardware.is_some()
            || self.spfm.is_some()
            || self.lfm.is_some()
    }
}

/// An automotive safety integrity level of ISO 26262, weakest first.
#[derive(
    Debug,
    Clone,
    Copy,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    serde::Serialize,
    serde::Deserialize,
    schemars::JsonSchema,
)]
#[non_exhaustive]
pub enum Asil {
    /// No ASIL: quality management alone.
    #[default]
    QM,
    /// ASIL A.
    A,
    /// ASIL B.
    B,
    /// ASIL C.
    C,
    /// ASIL D.
    D,
}

impl Asil {
    /// Weakest first.
    pub(crate) const ALL: [Self; 5] = [Self::QM, Self::A, Self::B, Self::C, Self::D];
}

impl fmt::Display for Asil {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

/// The metrics that an ASIL rests on besides PMHF, which it always does.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct AsilMetrics {
    pub spfm: bool,
    pub lfm: bool,
}
