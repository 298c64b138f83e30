//! Parts, their grades and their failure models.

use super::handbook::{Description, Timing};
use super::{Asil, Assembly, Breaks, Bus, Mode, Transient};
use crate::diagnostic::Place;
use crate::units::{Celsius, Hours, Probability, Rate, Span};
use indexmap::IndexMap;
use std::sync::Arc;

/// An index into a study's parts.
pub type PartId = usize;

/// A part in one of its grades: what one unit is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variant {
    pub part: PartId,
    /// An index into the part's grades.
    pub grade: usize,
    /// For an assembly, the number of its build. Zero otherwise, and among a block's candidates.
    pub build: u128,
}

impl Variant {
    pub fn new(part: PartId, grade: usize) -> Self {
        Self { part, grade, build: 0 }
    }
}

/// Something to buy. One channel of a bus is a part too.
#[derive(Debug, Clone)]
pub struct Part {
    pub name: String,
    pub description: Option<String>,
    pub failure: Failure,
    /// The hour that the rates of its model, grades or sheet count.
    pub per: Hour,
    /// Never empty. A part sold in one grade has a single one, without a name.
    pub grades: Vec<Grade>,
    /// What one unit uses of each of the study's resources, in their order.
    pub uses: Vec<f64>,
    /// For each of those, whether the part states it. What it does not is zero.
    pub states_use: Vec<bool>,
    /// What one unit has for the tasks that it hosts.
    pub offers: IndexMap<String, f64>,
    /// The share of failures with no effect.
    pub safe_fraction: Probability,
    pub coverage: Option<Probability>,
    pub latent_coverage: Option<Probability>,
    /// If there are any, they stand in place of the three above.
    pub modes: Vec<Mode>,
    /// Whether some mode has full latent coverage only because a sheet leaves its second mark out.
    pub latent_coverage_implied: bool,
    pub transient: Option<Transient>,
    /// Empty unless its fixed rates hold only under one mission.
    pub rated_for: RatedFor,
    /// If it has one, its own rate is zero.
    pub assembly: Option<Box<Assembly>>,
    /// The junction's rise above ambient, in kelvin.
    pub self_heating: Option<f64>,
    /// The shortest control period that it sustains.
    pub min_cycle: Option<Span>,
    /// The 95th percentile of its lognormal rate over the median.
    pub error_factor: Option<f64>,
    /// B where it states none.
    pub sil_type: Option<SilType>,
    /// What it was developed to, unless its grade says so.
    pub asil: Option<Rigour>,
    /// Parts of one family share their design. So do all that state none.
    pub family: Option<String>,
    /// Whether a design fault can only silence it.
    pub fails_silent: bool,
    /// Paid once, if a design has it anywhere.
    pub development_cost: f64,
    pub source: Option<String>,
    /// Whether its figures are made up.
    pub illustrative: bool,
    pub bus: Option<Bus>,
    pub place: Place,
}

/// Some keys of a mission, each in the one form that all its spellings have.
pub type RatedFor = serde_json::Map<String, serde_json::Value>;

/// How well something is guarded against design faults.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Rigour {
    /// It was developed to this level.
    Level(Asil),
    /// It can have none, as a resistor cannot.
    Flawless,
}

/// The types of element that IEC 61508-2 tells apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SilType {
    /// Simple: its failure modes and its behaviour under them are well defined.
    A,
    /// Complex, as a microcontroller is.
    B,
}

/// A quality grade.
#[derive(Debug, Clone, PartialEq)]
pub struct Grade {
    pub name: Option<String>,
    /// At the study's volume.
    pub cost: f64,
    pub breaks: Breaks,
    /// Beside that of its part.
    pub development_cost: f64,
    pub asil: Option<Rigour>,
    /// Scales the rate; π_Q for a handbook model.
    pub factor: f64,
    /// The grade's own rate, as a parts table gives it. It replaces the model and the factor.
    pub rate: Option<Rate>,
}

impl Grade {
    /// That of a part which is sold in one grade, at one price.
    pub fn only(cost: f64) -> Self {
        Self {
            name: None,
            cost,
            breaks: Vec::new(),
            development_cost: 0.0,
            asil: None,
            factor: 1.0,
            rate: None,
        }
    }
}

/// How a part fails.
#[derive(Debug, Clone)]
pub enum Failure {
    Rate(Rate),
    /// The probability of surviving the mission's lifetime.
    Reliability(Probability),
    Arrhenius {
        rate: Rate,
        /// The junction temperature at which `rate` holds.
        at: Celsius,
        /// In electronvolts.
        activation_energy: f64,
    },
    Handbook(Arc<dyn Description>),
    Stated(Box<Stated>),
    /// Of constant-rate models.
    Sum(Vec<Failure>),
    Weibull {
        shape: f64,
        scale: Hours,
    },
}

/// The hour that a rate counts. Results count operating hours.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Hour {
    Operating,
    /// With the power on or off.
    Calendar,
}

/// A rate that is given, for some pieces of one kind.
#[derive(Debug, Clone)]
pub struct Stated {
    pub name: Option<String>,
    pub count: u32,
    pub per: Hour,
    pub source: Option<String>,
    /// A constant rate, or one by Arrhenius's law.
    pub model: Failure,
}

impl Failure {
    /// Itself, and every model within it.
    pub fn models(&self) -> Vec<&Self> {
        let within = match self {
            Self::Sum(terms) => &terms[..],
            Self::Stated(stated) => std::slice::from_ref(&stated.model),
            _ => &[],
        };
        std::iter::once(self).chain(within.iter().flat_map(Self::models)).collect()
    }

    pub fn timing(&self) -> Timing {
        match self {
            Self::Handbook(part) => part.timing(),
            Self::Stated(stated) if stated.per == Hour::Calendar => Timing::Calendar,
            _ => Timing::Operating,
        }
    }
}

impl Part {
    /// The indexes of the grades that `names` allows. No names allow all, and a part that is sold
    /// without a grade always stays.
    pub fn grades_among(&self, names: &[&str]) -> impl Iterator<Item = usize> {
        let allowed = |name: &str| names.is_empty() || names.contains(&name);
        (0..self.grades.len())
            .filter(move |&at| self.grades[at].name.as_deref().is_none_or(allowed))
    }

    /// Whether it is more than one rate with two coverages.
    pub fn has_fmeda(&self) -> bool {
        let has_transients = self.transient.is_some_and(|transient| transient.rate.0 > 0.0);
        !self.modes.is_empty() || has_transients || self.assembly.is_some()
    }

    /// Whether `coverage` and `latent_coverage` apply to it.
    pub fn takes_coverages(&self) -> bool {
        self.modes.is_empty() && self.assembly.is_none()
    }

    /// None for a plain part.
    pub fn mechanisms(&self) -> &[super::Mechanism] {
        self.assembly.as_ref().map_or(&[], |assembly| &assembly.mechanisms)
    }

    pub fn depends_on_temperature(&self) -> bool {
        self.has_model(|model| matches!(model, Failure::Arrhenius { .. } | Failure::Handbook(_)))
    }

    pub fn depends_on_environment(&self) -> bool {
        self.has_model(
            |model| matches!(model, Failure::Handbook(part) if part.depends_on_environment()),
        )
    }

    pub fn needs_calendar(&self) -> bool {
        [Timing::Rest, Timing::Calendar, Timing::Cycles]
            .into_iter()
            .any(|timing| self.takes(timing))
    }

    /// Whether some rate takes just that from the calendar.
    pub fn takes(&self, timing: Timing) -> bool {
        (self.per == Hour::Calendar && timing == Timing::Calendar)
            || self.has_model(|model| model.timing() == timing)
    }

    /// Whether some grade's rate comes from such a model, alone or within a sum.
    pub fn has_model(&self, wanted: impl Fn(&Failure) -> bool) -> bool {
        self.models().any(wanted)
    }

    /// Those that some grade or mechanism rests on.
    pub fn models(&self) -> impl Iterator<Item = &Failure> {
        let failure = self.grades.iter().any(|grade| grade.rate.is_none()).then_some(&self.failure);
        failure
            .into_iter()
            .chain(self.mechanisms().iter().map(|mechanism| &mechanism.failure))
            .flat_map(Failure::models)
    }
}

/// `ecu-core (S)`, or the part's name alone.
pub fn graded_name(part: &str, grade: Option<&str>) -> String {
    grade.map_or_else(|| part.into(), |grade| format!("{part} ({grade})"))
}
