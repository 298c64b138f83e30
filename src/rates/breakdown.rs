//! How a part's rate comes about, as plain data for tables and reports.

use super::hazard::{conditions, hazard, of_model};
use crate::diagnostic::Diagnostic;
use crate::study::handbook::{Conditions, ElementRate, acceleration};
use crate::study::{Failure, Grade, Mission, Part, Study};
use crate::units::{Celsius, Hours, Probability, Rate};
use indexmap::IndexSet;

/// One part in one grade under a mission.
#[derive(Debug, Clone, PartialEq)]
pub struct Breakdown {
    pub part: String,
    pub grade: Option<String>,
    /// The grade's factor.
    pub factor: f64,
    /// The whole rate, with the mission's margin; for wear-out, its mean over the lifetime.
    pub rate: Rate,
    /// The rate without the safe failures.
    pub dangerous: Rate,
    /// Their rates add up to `rate` without the margin.
    pub terms: Vec<Term>,
    pub source: Option<String>,
}

/// One summand of a part's rate. Each `rate` is for the grade, without the mission's margin.
#[derive(Debug, Clone, PartialEq)]
pub enum Term {
    /// A rate that is given: `base` times the grade's factor, or the grade's own rate.
    Constant {
        base: Rate,
        rate: Rate,
    },
    Reliability {
        survival: Probability,
        rate: Rate,
    },
    /// `acceleration` is the mean over the mission, relative to `at`.
    Arrhenius {
        base: Rate,
        at: Celsius,
        activation_energy: f64,
        acceleration: f64,
        rate: Rate,
    },
    Weibull {
        shape: f64,
        scale: Hours,
        rate: Rate,
    },
    Element(ElementRate),
}

impl Term {
    pub fn rate(&self) -> Rate {
        match self {
            Self::Constant { rate, .. }
            | Self::Reliability { rate, .. }
            | Self::Arrhenius { rate, .. }
            | Self::Weibull { rate, .. }
            | Self::Element(ElementRate { rate, .. }) => *rate,
        }
    }
}

pub fn breakdown(part: &Part, grade: &Grade, mission: &Mission) -> Breakdown {
    let rate = hazard(part, grade, mission).mean_rate(mission.lifetime);
    Breakdown {
        part: part.name.clone(),
        grade: grade.name.clone(),
        factor: grade.factor,
        rate,
        dangerous: Rate(rate.0 * part.safe_fraction.complement()),
        terms: match grade.rate {
            Some(rate) => vec![Term::Constant { base: rate, rate }],
            None => terms(&part.failure, conditions(part, grade, mission)),
        },
        source: part.source.clone(),
    }
}

fn terms(failure: &Failure, conditions: Conditions) -> Vec<Term> {
    let rate = || of_model(failure, conditions).mean_rate(conditions.mission.lifetime);
    match *failure {
        Failure::Rate(base) => vec![Term::Constant { base, rate: rate() }],
        Failure::Reliability(survival) => vec![Term::Reliability { survival, rate: rate() }],
        Failure::Arrhenius { rate: base, at, activation_energy } => {
            let acceleration = conditions.mean(|t| acceleration(activation_energy, at, t));
            vec![Term::Arrhenius { base, at, activation_energy, acceleration, rate: rate() }]
        }
        Failure::Weibull { shape, scale } => vec![Term::Weibull { shape, scale, rate: rate() }],
        Failure::Handbook(ref part) => {
            part.rates(conditions).into_iter().map(Term::Element).collect()
        }
        Failure::Sum(ref models) => models.iter().flat_map(|m| terms(m, conditions)).collect(),
    }
}

/// Where the study's parts, in any of their grades, leave a handbook's ranges.
pub fn warnings(study: &Study) -> Vec<Diagnostic> {
    let mut warnings = IndexSet::new();
    for part in &study.parts {
        for grade in part.grades.iter().filter(|grade| grade.rate.is_none()) {
            check(&part.failure, conditions(part, grade, &study.mission), &mut warnings);
        }
    }
    warnings.into_iter().collect()
}

fn check(failure: &Failure, conditions: Conditions, warnings: &mut IndexSet<Diagnostic>) {
    match failure {
        Failure::Sum(models) => models.iter().for_each(|model| check(model, conditions, warnings)),
        Failure::Handbook(part) => warnings.extend(part.warnings(conditions)),
        Failure::Rate(_)
        | Failure::Reliability(_)
        | Failure::Arrhenius { .. }
        | Failure::Weibull { .. } => {}
    }
}
