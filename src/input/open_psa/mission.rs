//! The mission time of a model, and the failure model that each event has under it.
//!
//! A study has one lifetime for all its parts. So an event that acts for another time can keep its
//! rate or its probability, but not both, and only the user can say which.

use super::events::{Chances, Law};
use super::tree::{Kind, Tree};
use super::xml::Element;
use crate::diagnostic::Diagnostic;
use crate::input::plausible;
use crate::units::decimal::Decimal;
use crate::units::tolerance::equal;
use crate::units::{Hours, Probability};

/// The attribute of the root in which `bywire export` records the time of its probabilities, in hours.
pub const MISSION_ATTRIBUTE: &str = "mission-time";
/// The mission time that SCRAM and other tools take where none is given.
const USUAL_LIFETIME: f64 = 8760.0;

/// What an event keeps that acts for another time than the mission.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Keep {
    /// Its rate, which then acts for the whole mission.
    Rates,
    /// Its probability, with the rate that gives it at the end of the mission.
    Probabilities,
}

#[derive(Debug, Clone, Copy)]
pub struct Mission {
    pub lifetime: f64,
    pub is_assumed: bool,
    /// The time at which the fixed probabilities hold.
    of_probabilities: f64,
    keep: Option<Keep>,
}

impl Mission {
    pub fn of(
        tree: &Tree,
        roots: &[Element],
        given: Option<Hours>,
        keep: Option<Keep>,
    ) -> Result<Self, Diagnostic> {
        let recorded = roots.iter().find_map(|&root| recorded(root)).transpose()?;
        let stated = given.map(|time| time.0).or(recorded);
        if let Some((root, time)) = roots.iter().find_map(|&root| Some((root, in_label(root)?)))
            && recorded.is_none()
            && keep.is_none()
            && stated.is_none_or(|stated| (stated / time - 1.0).abs() > 1e-3)
        {
            let cause = format!("the label says that the probabilities hold at {time} h");
            return Err(root
                .error(cause, format!("Give `--lifetime {time}h`, so that each keeps its rate.")));
        }
        let known = stated.or_else(|| time_of_first_exponential(tree));
        let lifetime = known.unwrap_or(USUAL_LIFETIME);
        let of_probabilities =
            recorded.filter(|_| keep != Some(Keep::Probabilities)).unwrap_or(lifetime);
        Ok(Self { lifetime, is_assumed: known.is_none(), of_probabilities, keep })
    }

    /// Refuses an event whose rate or probability would change.
    pub fn check(&self, name: &str, law: Law, element: Element) -> Result<(), Diagnostic> {
        let Law::Exponential { time, .. } = law else { return Ok(()) };
        if self.keep.is_some() || equal(time.number, self.lifetime) {
            return Ok(());
        }
        let cause = format!(
            "the event `{name}` acts for {} h, but a study has one lifetime, here {} h",
            time.number, self.lifetime
        );
        let remedy = "If all events act for that time, give it as `--lifetime`. Otherwise add `--keep rates`, \
                      so that each acts for the whole lifetime, or `--keep probabilities`.";
        Err(element.error(cause, remedy))
    }

    /// The `failure` of a part that has `share` of an event's probability.
    pub fn failure(&self, law: Law, share: f64) -> String {
        let at_rate = |rate: f64| format!("{{rate: {rate:e} /h}}");
        let hazard = |probability: f64| Probability::new(share * probability).hazard();
        match law {
            Law::Exponential { rate, time } => {
                let time = if self.keep == Some(Keep::Probabilities) {
                    time.number
                } else {
                    self.lifetime
                };
                match share {
                    1.0 => at_rate(rate * (time / self.lifetime)),
                    _ => at_rate(
                        hazard(Probability::from_hazard(rate * time).value()) / self.lifetime,
                    ),
                }
            }
            Law::Probability(value) if value.follows_mission => {
                at_rate(hazard(value.number) / self.lifetime)
            }
            // Without a time, a probability gives no rate.
            Law::Probability(value) => match Decimal::of(share * value.number).complement() {
                Some(reliability) if self.is_assumed => format!("{{reliability: {reliability}}}"),
                _ => at_rate(hazard(value.number) / self.of_probabilities),
            },
        }
    }
}

fn recorded(root: Element) -> Option<Result<f64, Diagnostic>> {
    let is_it = |element: &Element| element.attribute("name") == Some(MISSION_ATTRIBUTE);
    let attribute = root.child("attributes").ok()?.children().find(is_it)?;
    let hours =
        attribute.need("value").and_then(|hours| plausible::duration(&format!("{hours} h")));
    Some(hours.map(|hours| hours.0).map_err(|error| attribute.error(error.cause, error.remedy)))
}

/// The hours in a label such as `steering, at 8000 h`.
fn in_label(root: Element) -> Option<f64> {
    let label = root.label()?;
    let (hours, _) = label.rsplit_once(", at ")?.1.split_once(" h")?;
    plausible::duration(&format!("{hours} h")).ok().map(|hours| hours.0)
}

/// If no event follows the mission time, the others are checked against this one.
fn time_of_first_exponential(tree: &Tree) -> Option<f64> {
    let (chances, mut first) = (Chances::new(tree, USUAL_LIFETIME), None);
    for event in tree.events.all.values().filter(|event| event.kind == Kind::BasicEvent) {
        match chances.of(event).map(|chance| chance.law) {
            Ok(Law::Exponential { time, .. }) if time.follows_mission => return None,
            Ok(Law::Exponential { time, .. }) if time.number > 0.0 => {
                first = first.or(Some(time.number))
            }
            _ => {}
        }
    }
    first
}
