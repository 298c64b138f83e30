//! Quantities as text that [`super::parse`] reads back to the same bits.

use super::decimal::Decimal;
use super::{Celsius, Hours, Probability, Rate};

/// `value` in the unit that its reader returns, such as `W`, `m/s` or `MHz`.
pub fn quantity(value: f64, unit: &str) -> String {
    format!("{} {unit}", Decimal::of(value))
}

pub fn hours(hours: Hours) -> String {
    quantity(hours.0, "h")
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
