//! What every handbook gives: the rates of a part's elements, each with its factors.

use super::mission::Mission;
use crate::diagnostic::{Diagnostic, Mend};
use crate::units::{BOLTZMANN, Celsius, Rate};
use std::fmt::Debug;
use std::panic::RefUnwindSafe;

/// A part as one handbook describes it. Its rate is constant, and follows temperature.
pub trait Description: Debug + Send + Sync + RefUnwindSafe {
    /// They add up to the part's rate.
    fn rates(&self, conditions: Conditions) -> Vec<ElementRate>;
    /// Refuses each value that its rate needs, and for which there is no cautious one.
    fn omissions(&self, conditions: Conditions, review: &Review) -> Vec<Diagnostic>;
    /// Where it leaves the handbook's ranges or something unsaid, and what was taken there.
    fn warnings(&self, conditions: Conditions) -> Vec<Diagnostic>;
    fn depends_on_environment(&self) -> bool;
    /// The handbook's.
    fn title(&self) -> &'static str;
    fn timing(&self) -> Timing;
    /// The key under `failure` and its value, which read back to the same rates.
    fn written(&self) -> (&'static str, serde_json::Value);
}

/// What decides which values a part must state.
pub struct Review {
    /// Whether a target rests on its rate.
    pub is_judged: bool,
    /// If it has no `self_heating`, what states that it runs at the ambient temperature.
    pub unheated: Option<Mend>,
}

/// What a rate takes from the mission's calendar.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Timing {
    /// Nothing.
    Operating,
    /// The time with the power off.
    Rest,
    /// The share of the time with the power on, which it cannot do without.
    Calendar,
    /// That and the thermal cycles.
    Cycles,
}

/// How one element's rate comes about.
#[derive(Debug, Clone, PartialEq)]
pub struct ElementRate {
    /// Its name, or else its type.
    pub name: String,
    pub kind: &'static str,
    pub count: u32,
    /// The handbook's title.
    pub handbook: &'static str,
    /// How to read the factors, where no section says it.
    pub legend: Option<&'static str>,
    /// The handbook's section, if it is public; `None` for a supplier's rate.
    pub section: Option<&'static str>,
    /// For one piece, in the symbols of `factors`, in failures per million hours.
    pub formula: String,
    /// Each term of the formula, such as `piT`, and its value.
    pub factors: Vec<(&'static str, f64)>,
    /// What the factors were worked out from: the rise, stresses and constants.
    pub inputs: Vec<(&'static str, f64)>,
    /// How well the constants are confirmed, if the standard's own text did not give them.
    pub confirmation: Option<String>,
    /// Of all `count` pieces, without the mission's rate margin.
    pub rate: Rate,
    pub source: Option<String>,
}

/// What a failure model is evaluated under.
#[derive(Clone, Copy)]
pub struct Conditions<'a> {
    pub mission: &'a Mission,
    /// The part's name.
    pub part: &'a str,
    pub self_heating: f64,
    /// Whether the part comes in named grades. If not, `factor` is 1 for want of any other.
    pub is_graded: bool,
    /// The grade's factor.
    pub factor: f64,
}

impl Conditions<'_> {
    /// The share-weighted mean of a figure over the junction temperatures, which is not the figure
    /// at the mean temperature.
    pub fn mean(self, figure: impl Fn(Celsius) -> f64) -> f64 {
        self.phases().map(|(share, junction)| share * figure(junction)).sum()
    }

    /// Each share of the lifetime, with its junction temperature.
    pub fn phases(self) -> impl Iterator<Item = (f64, Celsius)> {
        let phases = self.mission.temperature.iter().filter(|phase| phase.share > 0.0);
        phases.map(move |phase| (phase.share, Celsius(phase.at.0 + self.self_heating)))
    }
}

/// Arrhenius's law: how much faster a part fails at `junction` than at `reference`.
pub fn acceleration(electronvolts: f64, reference: Celsius, junction: Celsius) -> f64 {
    (electronvolts / BOLTZMANN * (1.0 / reference.kelvin() - 1.0 / junction.kelvin())).exp()
}
