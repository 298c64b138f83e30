//! A `cost`, which may go by volume, and what a study's `volume` makes of it.

use crate::diagnostic::Diagnostic;
use crate::input::forms::{mapping, named, number};
use crate::input::plausible;
use crate::study::{Breaks, Part};
use crate::units::decimal::quoted;
use crate::units::parse::{self, Parsed};
use crate::yaml::Node;
use serde_json::{Value, json};

pub fn schema(about: &str) -> Value {
    json!({"description": about, "anyOf": [number(about), named(number("The price from this number of cars on."))]})
}

pub fn volume(text: &str) -> Parsed<u32> {
    Ok(parse::whole(text, 1..=u32::MAX.into())? as u32)
}

/// Until a volume is known, the price is that of the first break.
pub fn read(node: Node) -> Option<(f64, Breaks)> {
    if !node.is_map() {
        return Some((node.parse(plausible::amount)?, Vec::new()));
    }
    let mut breaks = Vec::new();
    for entry in node.entries()? {
        let from = entry.accept(volume(entry.key()).map_err(Into::into))?;
        if breaks.iter().any(|&(other, _)| other == from) {
            return entry.fail(format!("the volume {from} has two prices"), "Remove one.");
        }
        breaks.push((from, entry.parse(plausible::amount)?));
    }
    breaks.sort_by_key(|&(from, _)| from);
    let first = breaks.first().or_else(|| {
        node.fail("`cost` has no price", "Give one, as in `cost: {1: 14, 100000: 11}`.")
    })?;
    Some((first.1, breaks))
}

pub fn write(cost: f64, breaks: &Breaks) -> Value {
    if breaks.is_empty() {
        cost.into()
    } else {
        mapping(breaks.iter().map(|&(from, price)| (from, price.into())))
    }
}

/// Gives each price its value at the volume. Returns what cannot be settled.
pub fn settle(part: &mut Part, volume: Option<u32>) -> Option<Diagnostic> {
    let mut is_developed = part.development_cost > 0.0;
    let mut prices = Vec::new();
    for grade in &mut part.grades {
        is_developed |= grade.development_cost > 0.0;
        prices.push((&mut grade.cost, &grade.breaks));
    }
    for mechanism in part.assembly.iter_mut().flat_map(|assembly| &mut assembly.mechanisms) {
        is_developed |= mechanism.development_cost > 0.0;
        prices.push((&mut mechanism.cost, &mechanism.breaks));
    }
    prices.retain(|(_, breaks)| !breaks.is_empty());

    let name = quoted(&part.name);
    let Some(volume) = volume else {
        let what = if is_developed {
            "a `development_cost`"
        } else {
            prices.first().map(|_| "prices by volume")?
        };
        let remedy = "Add the number of cars at the top of the study, as in `volume: 200000`.";
        return Some(
            Diagnostic::new(format!("{name} has {what}, and the study has no `volume`"), remedy)
                .at(&part.place),
        );
    };
    for (cost, breaks) in prices {
        let Some(&(_, price)) = breaks.iter().rfind(|&&(from, _)| from <= volume) else {
            let cause = format!(
                "{name} has no price for a volume of {volume}, only from {} on",
                breaks[0].0
            );
            return Some(
                Diagnostic::new(cause, "Add the price for fewer cars, or raise `volume`.")
                    .at(&part.place),
            );
        };
        *cost = price;
    }
    None
}
