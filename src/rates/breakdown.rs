//! How a part's rate comes about, as plain data for tables and reports.

use super::hazard::{conditions, conversion, hazard, mode_shares, of_mechanism, of_model};
use crate::study::handbook::{Conditions, ElementRate, acceleration};
use crate::study::{Effect, Failure, Grade, Hour, Mission, Mode, Part, Study, Variant};
use crate::units::{Celsius, Hours, Probability, Rate};

/// One part in one grade under a mission.
#[derive(Debug, Clone)]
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
    /// With their shares of the whole rate.
    pub modes: Vec<Mode>,
    /// With the mission's margin.
    pub transient: Option<Rate>,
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
        /// The self-heating, in kelvin.
        rise: f64,
        rate: Rate,
    },
    Weibull {
        shape: f64,
        scale: Hours,
        rate: Rate,
    },
    Element(ElementRate),
    /// `count` times `one`, and if that is per calendar hour, times the `calendar_ratio`.
    Stated {
        name: Option<String>,
        count: u32,
        calendar_ratio: Option<f64>,
        source: Option<String>,
        one: Box<Term>,
        rate: Rate,
    },
    /// An item of an assembly with the part that fills it, or else a mechanism.
    Piece {
        name: String,
        part: Option<String>,
        count: u32,
        rate: Rate,
    },
}

impl Term {
    fn per_calendar_hour(self, mission: &Mission) -> Self {
        let ratio = conversion(Hour::Calendar, mission);
        let (rate, calendar_ratio) = (Rate(self.rate().0 * ratio), Some(ratio));
        match self {
            Self::Stated { name, count, source, one, .. } => {
                Self::Stated { name, count, calendar_ratio, source, one, rate }
            }
            one => {
                let one = Box::new(one);
                Self::Stated { name: None, count: 1, calendar_ratio, source: None, one, rate }
            }
        }
    }

    pub fn follows_temperature(&self) -> bool {
        match self {
            Self::Arrhenius { .. } | Self::Element(_) => true,
            Self::Stated { one, .. } => one.follows_temperature(),
            Self::Constant { .. }
            | Self::Reliability { .. }
            | Self::Weibull { .. }
            | Self::Piece { .. } => false,
        }
    }

    pub fn rate(&self) -> Rate {
        match self {
            Self::Constant { rate, .. }
            | Self::Reliability { rate, .. }
            | Self::Arrhenius { rate, .. }
            | Self::Weibull { rate, .. }
            | Self::Stated { rate, .. }
            | Self::Piece { rate, .. }
            | Self::Element(ElementRate { rate, .. }) => *rate,
        }
    }
}

pub fn breakdown(part: &Part, grade: &Grade, mission: &Mission) -> Breakdown {
    let rate = hazard(part, grade, mission).mean_rate(mission.lifetime);
    let of_grade = match grade.rate {
        Some(rate) => vec![Term::Constant { base: rate, rate }],
        None => terms(&part.failure, conditions(part, grade, mission)),
    };
    let shares = part.modes.iter().zip(mode_shares(part, grade, mission));
    let modes = Vec::from_iter(shares.map(|(mode, share)| Mode { share, ..mode.clone() }));
    Breakdown {
        part: part.name.clone(),
        grade: grade.name.clone(),
        factor: grade.factor,
        rate,
        dangerous: Rate(rate.0 * dangerous_share(part, &modes)),
        modes,
        transient: part.transient.map(|transient| Rate(transient.rate.0 * mission.rate_margin)),
        terms: match part.per {
            Hour::Operating => of_grade,
            Hour::Calendar => {
                of_grade.into_iter().map(|term| term.per_calendar_hour(mission)).collect()
            }
        },
        source: part.source.clone(),
    }
}

/// That of the modes which violate some function.
fn dangerous_share(part: &Part, modes: &[Mode]) -> f64 {
    if modes.is_empty() {
        return part.safe_fraction.complement();
    }
    let violates =
        |mode: &&Mode| mode.treatments().any(|treatment| treatment.effect == Effect::Violates);
    modes.iter().filter(violates).fold(0.0, |sum, mode| sum + mode.share)
}

/// One build of an assembly, piece by piece; `None` for a plain part.
pub fn of_assembly(study: &Study, variant: Variant) -> Option<Breakdown> {
    let ((assembly, build), part, mission) =
        (study.build(variant)?, study.part(variant), &study.mission);
    let mut whole = Breakdown { terms: Vec::new(), ..breakdown(part, &part.grades[0], mission) };
    let mut add = |name: &str, part, count: u32, [rate, dangerous]: [Rate; 2]| {
        whole.rate.0 += f64::from(count) * rate.0;
        whole.dangerous.0 += f64::from(count) * dangerous.0;
        let rate = Rate(f64::from(count) * rate.0 / mission.rate_margin);
        whole.terms.push(Term::Piece { name: name.into(), part, count, rate });
    };
    for (item, variant) in assembly.chosen(&build) {
        let Breakdown { rate, dangerous, .. } =
            breakdown(study.part(variant), study.grade(variant), mission);
        add(&item.name, Some(study.variant_name(variant)), item.quantity, [rate, dangerous]);
    }
    for mechanism in assembly.fitted(&build) {
        add(&mechanism.name, None, 1, [of_mechanism(part, mechanism, mission), Rate(0.0)]);
    }
    Some(whole)
}

fn terms(failure: &Failure, conditions: Conditions) -> Vec<Term> {
    let rate = || of_model(failure, conditions).mean_rate(conditions.mission.lifetime);
    match *failure {
        Failure::Rate(base) => vec![Term::Constant { base, rate: rate() }],
        Failure::Reliability(survival) => vec![Term::Reliability { survival, rate: rate() }],
        Failure::Arrhenius { rate: base, at, activation_energy } => {
            let acceleration = conditions.mean(|t| acceleration(activation_energy, at, t));
            let rise = conditions.self_heating;
            vec![Term::Arrhenius { base, at, activation_energy, acceleration, rise, rate: rate() }]
        }
        Failure::Stated(ref stated) => {
            let whole = |one| Term::Stated {
                name: stated.name.clone(),
                count: stated.count,
                calendar_ratio: (stated.per == Hour::Calendar)
                    .then(|| conditions.mission.calendar_ratio()),
                source: stated.source.clone(),
                one: Box::new(one),
                rate: rate(),
            };
            terms(&stated.model, conditions).into_iter().map(whole).collect()
        }
        Failure::Weibull { shape, scale } => vec![Term::Weibull { shape, scale, rate: rate() }],
        Failure::Handbook(ref part) => {
            part.rates(conditions).into_iter().map(Term::Element).collect()
        }
        Failure::Sum(ref models) => models.iter().flat_map(|m| terms(m, conditions)).collect(),
    }
}
