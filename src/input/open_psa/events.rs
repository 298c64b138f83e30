//! How likely each basic event is.

use super::tree::{Definition, Kind, Scope, Tree};
use super::xml::Element;
use crate::diagnostic::Diagnostic;
use rustc_hash::FxHashMap;
use std::cell::RefCell;

/// Of expressions and parameters within each other.
const DEEPEST: usize = 200;

/// A number, and whether it depends on the mission time.
#[derive(Debug, Clone, Copy)]
pub struct Value {
    pub number: f64,
    pub follows_mission: bool,
}

#[derive(Debug, Clone, Copy)]
pub enum Law {
    Probability(Value),
    /// A rate an hour, and the hours that it acts for.
    Exponential {
        rate: f64,
        time: Value,
    },
}

#[derive(Debug, Clone, Copy)]
pub struct Chance {
    /// For a member of a common-cause group, that of its failure from any cause.
    pub law: Law,
    /// That of its group.
    pub beta: Option<f64>,
}

impl Chance {
    pub fn is_certain(self) -> bool {
        self.beta.is_none() && matches!(self.law, Law::Probability(Value { number: 1.0, .. }))
    }
}

/// Works out expressions for one mission time.
pub struct Chances<'a> {
    tree: &'a Tree<'a>,
    mission: f64,
    parameters: RefCell<FxHashMap<usize, Result<Value, Diagnostic>>>,
}

impl<'a> Chances<'a> {
    pub fn new(tree: &'a Tree<'a>, mission: f64) -> Self {
        Self { tree, mission, parameters: RefCell::default() }
    }

    pub fn of(&self, event: &Definition<'a>) -> Result<Chance, Diagnostic> {
        const LAW: &str = "probability or `exponential`";
        let Definition { element, scope, .. } = event;
        if element.tag() == "define-basic-event" {
            return Ok(Chance { law: self.law(element.only(LAW)?, scope)?, beta: None });
        }
        let model = element.need("model")?;
        if model != "beta-factor" {
            let cause = format!("the common-cause model `{model}` cannot be imported");
            return Err(element.error(cause, "Use `beta-factor`."));
        }
        let factor = match element.child("factors") {
            Ok(factors) => factors.only("factor")?,
            Err(_) => element.child("factor")?,
        };
        let beta = self.within(factor.only("value")?, scope, 1.0)?.number;
        match self.law(element.child("distribution")?.only(LAW)?, scope)? {
            Law::Probability(Value { number: 1.0, .. }) => Err(element.error(
                "events that are certain have no failure rate",
                "Take them out of their gates.",
            )),
            law => Ok(Chance { law, beta: Some(beta) }),
        }
    }

    fn law(&self, mut expression: Element<'a>, scope: &Scope) -> Result<Law, Diagnostic> {
        let mut scope = scope;
        for _ in 0..DEEPEST {
            if expression.tag() != "parameter" {
                break;
            }
            let (_, definition) = self.parameter(expression, scope)?;
            (expression, scope) = (definition.element.only("value")?, &definition.scope);
        }
        if expression.tag() != "exponential" {
            return self.within(expression, scope, 1.0).map(Law::Probability);
        }
        let [rate, time] = Vec::from_iter(expression.children())[..] else {
            let cause = "`<exponential>` must have a rate and a time";
            return Err(expression.error(cause, "Give it both, in that order."));
        };
        let rate = self.within(rate, scope, f64::MAX)?.number;
        Ok(Law::Exponential { rate, time: self.within(time, scope, f64::MAX)? })
    }

    fn parameter(
        &self,
        reference: Element,
        scope: &Scope,
    ) -> Result<(usize, &'a Definition<'a>), Diagnostic> {
        let index = self.tree.parameters.find(reference, scope, &[Kind::Parameter])?;
        let definition = &self.tree.parameters.all[index];
        check_unit(reference)?;
        check_unit(definition.element)?;
        Ok((index, definition))
    }

    /// A value from 0 to `most`.
    fn within(
        &self,
        expression: Element<'a>,
        scope: &Scope,
        most: f64,
    ) -> Result<Value, Diagnostic> {
        let value = self.value(expression, scope, 0)?;
        if (0.0..=most).contains(&value.number) {
            return Ok(value);
        }
        let range = if most == 1.0 { "from 0 to 1" } else { "of 0 or more" };
        Err(expression.error(format!("`{}` is not a number {range}", value.number), "Correct it."))
    }

    fn value(
        &self,
        expression: Element<'a>,
        scope: &Scope,
        depth: usize,
    ) -> Result<Value, Diagnostic> {
        if depth > DEEPEST {
            let cause = "the parameters are defined by each other in a circle, or too deeply";
            return Err(expression.error(cause, "Give one of them a number."));
        }
        match expression.tag() {
            "float" | "int" => {
                let text = expression.need("value")?;
                let unreadable = |_| {
                    expression
                        .error(format!("`{text}` is not a number"), "Write it as in `1.5e-6`.")
                };
                Ok(Value { number: text.parse().map_err(unreadable)?, follows_mission: false })
            }
            "system-mission-time" | "mission-time" => check_unit(expression)
                .map(|()| Value { number: self.mission, follows_mission: true }),
            "parameter" => {
                let (index, definition) = self.parameter(expression, scope)?;
                if let Some(known) = self.parameters.borrow().get(&index) {
                    return known.clone();
                }
                let value =
                    self.value(definition.element.only("value")?, &definition.scope, depth + 1);
                self.parameters.borrow_mut().insert(index, value.clone());
                value
            }
            tag => {
                let (mut numbers, mut follows_mission) = (Vec::new(), false);
                for child in expression.children() {
                    let arguments =
                        if child.tag() == "bin" { child.children().collect() } else { vec![child] };
                    for argument in arguments {
                        let value = self.value(argument, scope, depth + 1)?;
                        numbers.push(value.number);
                        follows_mission |= value.follows_mission;
                    }
                }
                let number = applied(tag, &numbers).ok_or_else(|| expression.refusal())?;
                Ok(Value { number, follows_mission })
            }
        }
    }
}

/// The result of an operation, or the mean of a deviate. `None` if it is unknown, or has other arguments.
fn applied(operation: &str, arguments: &[f64]) -> Option<f64> {
    Some(match (operation, arguments) {
        ("add", [_, ..]) => arguments.iter().sum(),
        ("mul", [_, ..]) => arguments.iter().product(),
        ("sub", [first, rest @ ..]) => rest.iter().fold(*first, |left, right| left - right),
        ("div", [first, rest @ ..]) => rest.iter().fold(*first, |left, right| left / right),
        ("min", _) => arguments.iter().copied().reduce(f64::min)?,
        ("max", _) => arguments.iter().copied().reduce(f64::max)?,
        ("neg", [x]) => -x,
        ("exp", [x]) => x.exp(),
        ("log", [x]) => x.ln(),
        ("sqrt", [x]) => x.sqrt(),
        ("pow", [base, exponent]) => base.powf(*exponent),
        ("lognormal-deviate", [mean, _, _]) | ("normal-deviate", [mean, _]) => *mean,
        ("lognormal-deviate", [mu, sigma]) => (mu + sigma * sigma / 2.0).exp(),
        ("uniform-deviate", [low, high]) => (low + high) / 2.0,
        ("gamma-deviate", [shape, scale]) => shape * scale,
        ("beta-deviate", [alpha, beta]) => alpha / (alpha + beta),
        ("histogram", [lowest, bins @ ..]) if !bins.is_empty() && bins.len() % 2 == 0 => {
            let (mut low, mut moment, mut weights) = (*lowest, 0.0, 0.0);
            for bin in bins.chunks(2) {
                let (high, weight) = (bin[0], bin[1]);
                moment += weight * (low + high) / 2.0;
                weights += weight;
                low = high;
            }
            moment / weights
        }
        _ => return None,
    })
}

/// Tools differ in whether they convert a unit, so none is guessed at.
fn check_unit(element: Element) -> Result<(), Diagnostic> {
    match element.attribute("unit") {
        None | Some("hours" | "hours-1" | "float" | "int") => Ok(()),
        Some(unit) => Err(element.error(
            format!("the unit `{unit}` cannot be imported"),
            "Give times in hours, and rates per hour.",
        )),
    }
}
