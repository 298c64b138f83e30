//! The rates of a study's parts.

use crate::diagnostic::Diagnostic;
use crate::rates::{Breakdown, Term};
use crate::study::{self, Effect};
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Serialize;

/// Each part's failure rate under a mission: the result of `bywire rate`.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Rates {
    /// What the rates hold under.
    pub mission: Mission,
    /// One entry for each grade of each part. The grades of one part follow each other.
    pub parts: Vec<PartRate>,
    /// Likely slips in the study, and what was assumed where a handbook ends.
    #[serde(skip)]
    pub warnings: Vec<Diagnostic>,
}

/// How long the system runs, and in what surroundings.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Mission {
    /// The operating time.
    pub lifetime_h: f64,
    /// The ambient temperatures, with shares that sum to one.
    pub temperature: Vec<Phase>,
    /// The handbook's code, such as `GM`.
    pub environment: String,
    /// It multiplies every failure rate.
    pub rate_margin: f64,
    /// The time in service, with the power on or off, if the mission has a calendar. Rates count
    /// operating hours all the same.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub service_h: Option<f64>,
    /// The calendar's thermal cycles.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub cycles: Vec<Cycles>,
    #[serde(skip)]
    pub(crate) profile: Option<String>,
}

/// A share of the lifetime at one temperature.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Phase {
    /// From 0 to 1.
    pub share: f64,
    /// In degrees Celsius.
    pub at_c: f64,
}

/// Thermal cycles of one kind.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Cycles {
    /// How many there are in a year.
    pub per_year: f64,
    /// Of the air around the board, in kelvin.
    pub swing_k: f64,
    /// Whether the power comes on.
    pub start: bool,
}

/// One part in one grade.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct PartRate {
    /// The part's name.
    pub part: String,
    /// None for a part that is sold in one grade.
    pub grade: Option<String>,
    /// Failures in 10⁹ operating hours, with the mission's margin; for wear-out, the mean over the lifetime.
    pub fit: f64,
    /// The same failures over all hours in service, if the mission has a calendar.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub calendar_fit: Option<f64>,
    /// `fit` without the safe failures.
    pub dangerous_fit: f64,
    /// The grade's factor.
    pub factor: f64,
    /// Where the part's figures come from.
    pub source: Option<String>,
    /// Their rates add up to `fit` without the margin.
    pub elements: Vec<Element>,
    /// Its failure modes, if it has any. Their rates add up to `fit`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub modes: Vec<ModeRate>,
    /// Its transient faults, which are not in `fit`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub transient_fit: Option<f64>,
}

/// One failure mode of a part, as the functions without a `for` of their own see it.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct ModeRate {
    /// Its name.
    pub name: String,
    /// Its rate.
    pub fit: f64,
    /// What it does.
    pub effect: Effect,
    /// From 0 to 1.
    pub coverage: f64,
    /// From 0 to 1.
    pub latent_coverage: f64,
    /// The functions that see it otherwise.
    pub differs_for: Vec<String>,
}

/// One summand of a part's rate.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Element {
    /// Its name, or else its type.
    pub name: String,
    /// A handbook's type, such as `sram`, or a model, such as `arrhenius`.
    #[serde(rename = "type")]
    pub kind: String,
    /// How many pieces.
    pub count: u32,
    /// Of all the pieces, in the part's grade, without the mission's margin.
    pub fit: f64,
    /// The handbook's section.
    pub section: Option<String>,
    /// One piece's failures per million hours, in the symbols of `factors`.
    pub formula: Option<String>,
    /// What the rate rests on, by symbol.
    pub factors: IndexMap<String, f64>,
    /// The handbook that it is rated by.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub handbook: Option<String>,
    /// What the factors were worked out from: the rise by self-heating, stresses and constants.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub inputs: IndexMap<String, f64>,
    /// How well the constants are confirmed, if the standard's own text did not give them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub confirmation: Option<String>,
    /// Where a supplier's rate comes from; for an item of an assembly, its part.
    pub source: Option<String>,
    #[serde(skip)]
    pub(crate) term: Term,
}

impl Rates {
    pub(crate) fn of(mission: &study::Mission, parts: impl IntoIterator<Item = Breakdown>) -> Self {
        let mission = Mission::of(mission);
        let parts = parts.into_iter().map(|part| PartRate::of(part, &mission)).collect();
        Self { mission, parts, warnings: Vec::new() }
    }
}

impl Mission {
    pub(crate) fn of(mission: &study::Mission) -> Self {
        let phase = |phase: &study::Phase| Phase { share: phase.share, at_c: phase.at.0 };
        let cycles = mission.calendar.iter().flat_map(|calendar| &calendar.cycles);
        Self {
            lifetime_h: mission.lifetime.0,
            temperature: mission.temperature.iter().map(phase).collect(),
            environment: mission.environment.code().into(),
            rate_margin: mission.rate_margin,
            service_h: mission.calendar.as_ref().map(|calendar| calendar.service.0),
            cycles: cycles
                .map(|cycles| Cycles {
                    per_year: cycles.per_year,
                    swing_k: cycles.swing,
                    start: cycles.start,
                })
                .collect(),
            profile: mission.profile.clone(),
        }
    }

    pub(crate) fn per_calendar_hour(&self, fit: f64) -> Option<f64> {
        self.service_h.map(|service| fit * self.lifetime_h / service)
    }
}

impl PartRate {
    fn of(breakdown: Breakdown, mission: &Mission) -> Self {
        let Breakdown { part, grade, factor, rate, dangerous, terms, modes, transient, source } =
            breakdown;
        let mode = |study::Mode { name, share, usual, exceptions, .. }| ModeRate {
            name,
            fit: rate.fit() * share,
            effect: usual.effect,
            coverage: usual.coverage.value(),
            latent_coverage: usual.latent_coverage.value(),
            differs_for: exceptions
                .into_iter()
                .filter(|(_, treatment)| *treatment != usual)
                .map(|(name, _)| name)
                .collect(),
        };
        let elements = terms.iter().map(Element::of).collect();
        Self {
            part,
            grade,
            fit: rate.fit(),
            calendar_fit: mission.per_calendar_hour(rate.fit()),
            dangerous_fit: dangerous.fit(),
            factor,
            source,
            elements,
            modes: modes.into_iter().map(mode).collect(),
            transient_fit: transient.map(|rate| rate.fit()),
        }
    }
}

fn by_symbol(values: &[(&str, f64)]) -> IndexMap<String, f64> {
    values.iter().map(|&(symbol, value)| (symbol.into(), value)).collect()
}

impl Element {
    /// Its section, or the title of a handbook that has none.
    pub(crate) fn clause(&self) -> Option<&str> {
        match &self.term {
            Term::Element(element_rate) => {
                element_rate.section.or(element_rate.legend.and(Some(element_rate.handbook)))
            }
            _ => None,
        }
    }

    pub(crate) fn of(term: &Term) -> Self {
        let plain = |kind: &str, factors: &[(&str, f64)]| Self {
            name: kind.into(),
            kind: kind.into(),
            count: 1,
            fit: term.rate().fit(),
            section: None,
            formula: None,
            factors: by_symbol(factors),
            handbook: None,
            inputs: IndexMap::new(),
            confirmation: None,
            source: None,
            term: term.clone(),
        };
        match term {
            Term::Constant { base, .. } => plain("rate", &[("base_fit", base.fit())]),
            Term::Reliability { survival, .. } => {
                plain("reliability", &[("reliability", survival.value())])
            }
            &Term::Arrhenius { base, at, activation_energy, acceleration, rise, .. } => {
                let factors = [
                    ("base_fit", base.fit()),
                    ("at_c", at.0),
                    ("activation_energy_ev", activation_energy),
                    ("acceleration", acceleration),
                ];
                Self { inputs: by_symbol(&[("rise_K", rise)]), ..plain("arrhenius", &factors) }
            }
            Term::Stated { name, count, calendar_ratio, source, one, rate } => {
                let mut element = Self::of(one);
                element.factors.extend(calendar_ratio.map(|ratio| ("calendar".into(), ratio)));
                let (name, source) = (name.clone().unwrap_or(element.name), source.clone());
                Self { name, count: *count, fit: rate.fit(), source, term: term.clone(), ..element }
            }
            Term::Weibull { shape, scale, .. } => {
                plain("weibull", &[("shape", *shape), ("scale_h", scale.0)])
            }
            Term::Piece { name, part, count, .. } => Self {
                name: name.clone(),
                count: *count,
                source: part.clone(),
                ..plain(if part.is_some() { "item" } else { "mechanism" }, &[])
            },
            Term::Element(element) => Self {
                name: element.name.clone(),
                count: element.count,
                section: element.section.map(Into::into),
                formula: Some(element.formula.clone()),
                source: element.source.clone(),
                handbook: Some(element.handbook.into()),
                inputs: by_symbol(&element.inputs),
                confirmation: element.confirmation.clone(),
                ..plain(element.kind, &element.factors)
            },
        }
    }
}
