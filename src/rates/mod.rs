//! A part's failure rate under a mission's temperatures and a quality grade.

mod breakdown;
mod mil217;

pub use breakdown::{Breakdown, Term, breakdown, warnings};

use crate::study::{Failure, Grade, Mission, Part};
use crate::units::{BOLTZMANN, Celsius, Hours, Rate};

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
    let conditions = Conditions::new(part, grade, mission);
    let hazard = grade.rate.map_or_else(|| conditions.hazard(&part.failure), Hazard::Constant);
    hazard.scaled(mission.rate_margin)
}

/// What a failure model is evaluated under.
#[derive(Clone, Copy)]
struct Conditions<'a> {
    mission: &'a Mission,
    self_heating: f64,
    /// The grade's factor.
    factor: f64,
}

impl<'a> Conditions<'a> {
    fn new(part: &Part, grade: &Grade, mission: &'a Mission) -> Self {
        Self { mission, self_heating: part.self_heating, factor: grade.factor }
    }

    fn hazard(self, failure: &Failure) -> Hazard {
        let lifetime = self.mission.lifetime;
        let rate = match failure {
            Failure::Rate(rate) => self.factor * rate.0,
            Failure::Reliability(survival) => self.factor * survival.not().hazard() / lifetime.0,
            Failure::Arrhenius { rate, at, activation_energy } => {
                self.factor * rate.0 * self.mean(|t| acceleration(*activation_energy, *at, t))
            }
            Failure::Mil217(elements) => {
                elements.iter().map(|element| mil217::element_rate(element, self).rate.0).sum()
            }
            Failure::Sum(terms) => {
                terms.iter().map(|term| self.hazard(term).mean_rate(lifetime).0).sum()
            }
            &Failure::Weibull { shape, scale } => {
                return Hazard::Weibull { shape, scale, factor: self.factor };
            }
        };
        Hazard::Constant(Rate(rate))
    }

    /// The share-weighted mean of a figure over the junction temperatures, which is not the figure
    /// at the mean temperature.
    fn mean(self, figure: impl Fn(Celsius) -> f64) -> f64 {
        self.phases().map(|(share, junction)| share * figure(junction)).sum()
    }

    /// Each share of the lifetime, with its junction temperature.
    fn phases(self) -> impl Iterator<Item = (f64, Celsius)> {
        let phases = self.mission.temperature.iter().filter(|phase| phase.share > 0.0);
        phases.map(move |phase| (phase.share, Celsius(phase.at.0 + self.self_heating)))
    }
}

/// Arrhenius's law: how much faster a part fails at `junction` than at `reference`.
fn acceleration(electronvolts: f64, reference: Celsius, junction: Celsius) -> f64 {
    (electronvolts / BOLTZMANN * (1.0 / reference.kelvin() - 1.0 / junction.kelvin())).exp()
}
