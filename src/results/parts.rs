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

/// One part in one grade.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct PartRate {
    /// The part's name.
    pub part: String,
    /// None for a part that is sold in one grade.
    pub grade: Option<String>,
    /// Failures in 10⁹ hours, with the mission's margin; for wear-out, the mean over the lifetime.
    pub fit: f64,
    /// The same without the safe failures.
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
    /// Where a supplier's rate comes from; for an item of an assembly, its part.
    pub source: Option<String>,
    #[serde(skip)]
    pub(crate) term: Term,
}

impl Rates {
    pub(crate) fn of(mission: &study::Mission, parts: impl IntoIterator<Item = Breakdown>) -> Self {
        let phase = |phase: &study::Phase| Phase { share: phase.share, at_c: phase.at.0 };
        let mission = Mission {
            lifetime_h: mission.lifetime.0,
            temperature: mission.temperature.iter().map(phase).collect(),
            environment: mission.environment.code().into(),
            rate_margin: mission.rate_margin,
            profile: mission.profile.clone(),
        };
        Self { mission, parts: parts.into_iter().map(PartRate::of).collect(), warnings: Vec::new() }
    }
}

impl PartRate {
    fn of(breakdown: Breakdown) -> Self {
        let Breakdown { part, grade, factor, rate, dangerous, terms, modes, transient, source } =
            breakdown;
        let sum: f64 = modes.iter().map(|own| own.share).sum();
        let mode = |study::Mode { name, share, usual, exceptions, .. }| ModeRate {
            name,
            fit: rate.fit() * share / sum,
            effect: usual.effect,
            coverage: usual.coverage.value(),
            latent_coverage: usual.latent_coverage.value(),
            differs_for: exceptions
                .into_iter()
                .filter(|(_, own)| *own != usual)
                .map(|(name, _)| name)
                .collect(),
        };
        let elements = terms.iter().map(Element::of).collect();
        Self {
            part,
            grade,
            fit: rate.fit(),
            dangerous_fit: dangerous.fit(),
            factor,
            source,
            elements,
            modes: modes.into_iter().map(mode).collect(),
            transient_fit: transient.map(|own| own.fit()),
        }
    }
}

impl Element {
    pub(crate) fn of(term: &Term) -> Self {
        let plain = |kind: &str, factors: &[(&str, f64)]| Self {
            name: kind.into(),
            kind: kind.into(),
            count: 1,
            fit: term.rate().fit(),
            section: None,
            formula: None,
            factors: factors.iter().map(|&(symbol, value)| (symbol.into(), value)).collect(),
            source: None,
            term: term.clone(),
        };
        match term {
            Term::Constant { base, .. } => plain("rate", &[("base_fit", base.fit())]),
            Term::Reliability { survival, .. } => {
                plain("reliability", &[("reliability", survival.value())])
            }
            Term::Arrhenius { base, at, activation_energy, acceleration, .. } => plain(
                "arrhenius",
                &[
                    ("base_fit", base.fit()),
                    ("at_c", at.0),
                    ("activation_energy_ev", *activation_energy),
                    ("acceleration", *acceleration),
                ],
            ),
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
                ..plain(element.kind, &element.factors)
            },
        }
    }
}
