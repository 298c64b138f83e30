//! How likely each basic event is.

use super::tree::Tree;
use super::xml::Element;
use crate::diagnostic::Diagnostic;
use crate::units::Probability;

#[derive(Debug, Clone, Copy)]
pub enum Chance {
    Fixed(f64),
    /// A rate an hour, and the hours that it acts for; `None` for the whole mission.
    Exponential(f64, Option<f64>),
}

impl Chance {
    /// The constant rate at which `share` of its probability is reached within `lifetime`.
    pub fn rate(self, share: f64, lifetime: f64) -> f64 {
        let probability = match self {
            Self::Exponential(rate, time) if share == 1.0 => {
                return rate * (time.unwrap_or(lifetime) / lifetime);
            }
            Self::Exponential(rate, time) => {
                Probability::from_hazard(rate * time.unwrap_or(lifetime)).value()
            }
            Self::Fixed(probability) => probability,
        };
        Probability::new(share * probability).hazard() / lifetime
    }
}

impl Tree<'_> {
    /// Of a basic event, or of each member of a group in all; and the group's β.
    pub fn chance(&self, definition: &Element) -> Result<(Chance, Option<f64>), Diagnostic> {
        if definition.tag == "define-basic-event" {
            return Ok((self.chance_of(definition.only("probability or `exponential`")?)?, None));
        }
        let model = definition.need("model")?;
        if model != "beta-factor" {
            return Err(definition.error(
                format!("the common-cause model `{model}` cannot be imported"),
                "Use `beta-factor`.",
            ));
        }
        let factor = definition
            .child("factors")
            .map_or_else(|_| definition.child("factor"), |own| own.only("factor"))?;
        let beta = self.number(factor.only("value")?, 1.0)?;
        Ok((
            self.chance_of(
                definition.child("distribution")?.only("probability or `exponential`")?,
            )?,
            Some(beta),
        ))
    }

    fn chance_of(&self, expression: &Element) -> Result<Chance, Diagnostic> {
        let expression = self.resolved(expression)?;
        match (expression.tag.as_str(), &expression.children[..]) {
            ("exponential", [rate, time]) => {
                let time =
                    Some(self.resolved(time)?).filter(|own| own.tag != "system-mission-time");
                Ok(Chance::Exponential(
                    self.number(rate, f64::MAX)?,
                    time.map(|own| self.number(own, f64::MAX)).transpose()?,
                ))
            }
            ("exponential", _) => Err(expression.error(
                "`<exponential>` must have a rate and a time",
                "Give it both, in that order.",
            )),
            _ => match self.number(expression, 1.0)? {
                1.0 => Err(expression.error(
                    "an event that is certain has no failure rate",
                    "Take it out of its gates.",
                )),
                probability => Ok(Chance::Fixed(probability)),
            },
        }
    }

    /// What a parameter stands for; any other expression is itself.
    fn resolved<'e>(&'e self, mut expression: &'e Element) -> Result<&'e Element, Diagnostic> {
        for _ in 0..=self.parameters.len() {
            in_hours(expression)?;
            if expression.tag != "parameter" {
                return Ok(expression);
            }
            let name = expression.need("name")?;
            let definition = self
                .parameters
                .get(name)
                .ok_or_else(|| expression.undefined(name, self.parameters.keys().copied()))?;
            in_hours(definition)?;
            expression = definition.only("value")?;
        }
        Err(expression.error(
            "the parameters are defined by each other in a circle",
            "Give one of them a number.",
        ))
    }

    fn number(&self, expression: &Element, most: f64) -> Result<f64, Diagnostic> {
        let own = self.resolved(expression)?;
        if !["float", "int"].contains(&own.tag.as_str()) {
            return Err(own.refusal());
        }
        let text = own.need("value")?;
        text.parse().ok().filter(|value| (0.0..=most).contains(value)).ok_or_else(|| {
            let range = if most == 1.0 { "from 0 to 1" } else { "of 0 or more" };
            own.error(format!("`{text}` is not a number {range}"), "Write it as in `1.5e-6`.")
        })
    }
}

/// Tools differ in whether they convert a unit, so none is guessed at.
fn in_hours(element: &Element) -> Result<(), Diagnostic> {
    match element
        .attribute("unit")
        .filter(|unit| !["hours", "hours-1", "float", "int"].contains(unit))
    {
        Some(unit) => Err(element.error(
            format!("the unit `{unit}` cannot be imported"),
            "Give times in hours, and rates per hour.",
        )),
        None => Ok(()),
    }
}
