//! How one unit of a part fails, by its model.

use crate::study::handbook::{Conditions, acceleration};
use crate::study::{Failure, Grade, Hour, Mechanism, Mission, Mode, Part};
use crate::units::{Hours, Rate};

/// How one unit fails over time, safe failures included.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Hazard {
    Constant(Rate),
    /// Wear-out, with the cumulative hazard `factor`·(t/`scale`)^`shape`.
    Weibull {
        shape: f64,
        scale: Hours,
        factor: f64,
    },
}

impl Hazard {
    /// −ln of the probability of surviving until `t`.
    pub fn cumulative(self, t: Hours) -> f64 {
        match self {
            // Nothing times forever is still nothing.
            Self::Constant(Rate(0.0)) | Self::Weibull { factor: 0.0, .. } => 0.0,
            Self::Constant(rate) => rate.0 * t.0,
            Self::Weibull { shape, scale, factor } => factor * (t.0 / scale.0).powf(shape),
        }
    }

    /// The constant rate with the same outcome over `lifetime`.
    pub fn mean_rate(self, lifetime: Hours) -> Rate {
        match self {
            Self::Constant(rate) => rate,
            Self::Weibull { .. } => Rate(self.cumulative(lifetime) / lifetime.0),
        }
    }

    pub fn scaled(self, by: f64) -> Self {
        match self {
            Self::Constant(rate) => Self::Constant(Rate(rate.0 * by)),
            Self::Weibull { shape, scale, factor } => {
                Self::Weibull { shape, scale, factor: factor * by }
            }
        }
    }
}

/// The whole hazard of `part` in `grade`, before its `safe_fraction`, with the mission's margin.
pub fn hazard(part: &Part, grade: &Grade, mission: &Mission) -> Hazard {
    let modelled = || of_model(&part.failure, conditions(part, grade, mission));
    let hazard = grade.rate.map_or_else(modelled, Hazard::Constant);
    hazard.scaled(mission.rate_margin * conversion(part.per, mission))
}

/// Each mode's share of the part's rate. Those of a sum's terms follow the mission, as the terms do.
pub fn mode_shares(part: &Part, grade: &Grade, mission: &Mission) -> Vec<f64> {
    let mut shares = Vec::from_iter(part.modes.iter().map(|mode| mode.share));
    if let (Failure::Sum(terms), Some(Mode { term: Some(_), .. })) =
        (&part.failure, part.modes.first())
    {
        let rate =
            |term| of_model(term, conditions(part, grade, mission)).mean_rate(mission.lifetime).0;
        let (rates, mut sums) = (Vec::from_iter(terms.iter().map(rate)), vec![0.0; terms.len()]);
        let term_of = |mode: &Mode| mode.term.unwrap_or_default();
        for mode in &part.modes {
            sums[term_of(mode)] += mode.share;
        }
        if rates.iter().any(|&rate| rate > 0.0) {
            shares = part
                .modes
                .iter()
                .map(|mode| rates[term_of(mode)] * mode.share / sums[term_of(mode)])
                .collect();
        }
    }
    let sum: f64 = shares.iter().sum();
    shares.into_iter().map(|share| share / sum).collect()
}

/// What makes a rate one per operating hour: the same failures, in fewer hours.
pub(super) fn conversion(per: Hour, mission: &Mission) -> f64 {
    match per {
        Hour::Operating => 1.0,
        Hour::Calendar => mission.calendar_ratio(),
    }
}

/// The rate of one of an assembly's mechanisms, with the mission's margin.
pub fn of_mechanism(assembly: &Part, mechanism: &Mechanism, mission: &Mission) -> Rate {
    let hazard = of_model(&mechanism.failure, conditions(assembly, &assembly.grades[0], mission));
    hazard.scaled(mission.rate_margin).mean_rate(mission.lifetime)
}

pub(super) fn conditions<'a>(
    part: &'a Part,
    grade: &Grade,
    mission: &'a Mission,
) -> Conditions<'a> {
    let (self_heating, is_graded) = (part.self_heating.unwrap_or(0.0), grade.name.is_some());
    Conditions { mission, part: &part.name, self_heating, is_graded, factor: grade.factor }
}

pub(super) fn of_model(failure: &Failure, conditions: Conditions) -> Hazard {
    let (factor, lifetime) = (conditions.factor, conditions.mission.lifetime);
    let rate = match failure {
        Failure::Rate(rate) => factor * rate.0,
        Failure::Reliability(survival) => {
            factor * survival.not().hazard() / conditions.mission.reference_lifetime().0
        }
        Failure::Arrhenius { rate, at, activation_energy } => {
            factor * rate.0 * conditions.mean(|t| acceleration(*activation_energy, *at, t))
        }
        Failure::Handbook(part) => {
            part.rates(conditions).iter().map(|element| element.rate.0).sum()
        }
        Failure::Stated(stated) => {
            let one = of_model(&stated.model, conditions).mean_rate(lifetime).0;
            one * f64::from(stated.count) * conversion(stated.per, conditions.mission)
        }
        Failure::Sum(terms) => {
            terms.iter().map(|term| of_model(term, conditions).mean_rate(lifetime).0).sum()
        }
        &Failure::Weibull { shape, scale } => return Hazard::Weibull { shape, scale, factor },
    };
    Hazard::Constant(Rate(rate))
}
