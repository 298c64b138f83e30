//! Quantities as text that [`super::parse`] reads back to the same bits.

use super::decimal::Decimal;
use super::{Celsius, Hours, Probability, Rate};

/// `value` in the unit that its reader returns, such as `W`, `m/s` or `MHz`.
pub fn quantity(value: f64, unit: &str) -> String {
    format!("{} {unit}", Decimal::of(value))
}

pub fn hours(hours: Hours) -> String {
    let number = Decimal::of(hours.0).to_string();
    // Three decimals could pass for a group of thousands.
    let is_ambiguous = number
        .split_once('.')
        .is_some_and(|(_, decimals)| decimals.len() == 3 && !decimals.contains('e'));
    format!("{number}{} h", if is_ambiguous { "0" } else { "" })
}

pub fn temperature(temperature: Celsius) -> String {
    quantity(temperature.0, "C")
}

pub fn rate(rate: Rate) -> String {
    match rate.0 < 1e-3 {
        true => format!("{} FIT", Decimal::of(rate.0).shifted(9)),
        false => quantity(rate.0, "/h"),
    }
}

/// Keeps every digit of the value or of the complement, whichever is the smaller.
pub fn probability(probability: Probability) -> String {
    let near_one = probability.complement() < probability.value();
    match near_one.then(|| Decimal::of(probability.complement()).complement()).flatten() {
        Some(value) => value.to_string(),
        None => Decimal::of(probability.value()).to_string(),
    }
}
