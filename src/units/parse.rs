//! Quantities as people type them: `10 ms`, `85 °C`, `87,600 h`, `50 fit`, `99 %`.
//!
//! Only [`number`] and [`temperature`] can be negative.

use super::decimal::{Decimal, Mark, Notation, quoted};
use super::spelling::{self, Kind, Unit};
use super::{Celsius, Hours, Probability, Rate, Span};
use crate::diagnostic::Diagnostic;

/// A quantity, or what is wrong with its text. The caller adds the place.
pub type Parsed<T> = Result<T, Diagnostic>;

/// A finite number without a unit.
pub fn number(text: &str) -> Parsed<f64> {
    match Decimal::split(text, Notation::TYPED)? {
        (number, "") => finite(text, number.value()),
        _ => Err(Diagnostic::new(
            format!("{} is not a plain number", quoted(text.trim())),
            "Write the number alone, without a unit.",
        )),
    }
}

/// A number that is not negative, such as a cost.
pub fn amount(text: &str) -> Parsed<f64> {
    number(text).and_then(|value| if value < 0.0 { Err(negative(text)) } else { Ok(value) })
}

/// A number above zero.
pub fn positive(text: &str) -> Parsed<f64> {
    above_zero(text, number(text)?)
}

/// A whole number within `range`.
pub fn whole(text: &str, range: std::ops::RangeInclusive<u64>) -> Parsed<u64> {
    let value = number(text)?;
    if value.fract() == 0.0 && value >= 0.0 && range.contains(&(value as u64)) {
        return Ok(value as u64);
    }
    let remedy = format!("Give a whole number from {} to {}.", range.start(), range.end());
    let fault = if value.fract() == 0.0 { "out of range" } else { "not a whole number" };
    Err(Diagnostic::new(format!("{} is {fault}", quoted(text.trim())), remedy))
}

/// `true` or `false`; also `yes`, `no`, `on` and `off`.
pub fn flag(text: &str) -> Parsed<bool> {
    match text.trim().to_ascii_lowercase().as_str() {
        "true" | "yes" | "on" => Ok(true),
        "false" | "no" | "off" => Ok(false),
        _ => {
            let cause = format!("{} is neither true nor false", quoted(text.trim()));
            Err(Diagnostic::new(cause, "Write true or false."))
        }
    }
}

pub fn hours(text: &str) -> Parsed<Hours> {
    // Nobody gives hours to three decimals, so `87,600 h` is not ambiguous.
    let grouped = Notation { comma: Mark::Thousands, ..Notation::TYPED };
    let notation = match Decimal::split(text, grouped) {
        Ok((_, unit)) if spelling::is_hours(unit) => grouped,
        _ => Notation::TYPED,
    };
    let (value, unit) = magnitude(text, &spelling::TIME, notation, 0)?;
    let hours = if unit.times < 3600.0 {
        value * unit.times / 3600.0
    } else {
        value * (unit.times / 3600.0)
    };
    finite(text, hours).map(Hours)
}

/// A time above zero, such as a lifetime.
pub fn positive_hours(text: &str) -> Parsed<Hours> {
    above_zero(text, hours(text)?.0).map(Hours)
}

pub fn span(text: &str) -> Parsed<Span> {
    let (value, unit) = magnitude(text, &spelling::TIME, Notation::TYPED, 9)?;
    let nanoseconds = value * unit.times;
    let refuse = |fault: &str, remedy: &str| {
        Err(Diagnostic::new(format!("{} is too {fault}", quoted(text.trim())), remedy))
    };
    if Span::from_seconds(nanoseconds / 1e9).is_none() {
        return refuse("long", "Give a time under a century.");
    }
    if nanoseconds > 0.0 && nanoseconds < 0.5 {
        return refuse("short", "Give a time of 1 ns or more.");
    }
    Ok(Span(nanoseconds.round() as u64))
}

/// A time above zero, such as a cycle.
pub fn positive_span(text: &str) -> Parsed<Span> {
    span(text).and_then(|span| above_zero(text, span.seconds()).map(|_| span))
}

pub fn rate(text: &str) -> Parsed<Rate> {
    quantity(text, &spelling::RATE).map(Rate)
}

pub fn temperature(text: &str) -> Parsed<Celsius> {
    let (number, unit) = with_unit(text, &spelling::TEMPERATURE, Notation::TYPED)?;
    let value = finite(text, number.value())?;
    let celsius = Celsius(match unit.spellings[0] {
        "K" => value + Celsius::ABSOLUTE_ZERO.0,
        "F" => (value - 32.0) / 1.8,
        _ => value,
    });
    if celsius <= Celsius::ABSOLUTE_ZERO {
        let cause = format!("{} is not above absolute zero", quoted(text.trim()));
        return Err(Diagnostic::new(cause, "Give a temperature above -273.15 C."));
    }
    Ok(celsius)
}

/// A temperature difference.
pub fn kelvins(text: &str) -> Parsed<f64> {
    quantity(text, &spelling::WARMING)
}

/// `0.99` or `99 %`. The complement is taken in decimal, so it is right to the last bit.
pub fn probability(text: &str) -> Parsed<Probability> {
    let (value, complement) = fraction(text)?;
    Ok(Probability::with_complement(value, complement))
}

/// `0.99` or `99 %`, where the complement does not matter.
pub fn share(text: &str) -> Parsed<f64> {
    Ok(fraction(text)?.0)
}

pub fn metres(text: &str) -> Parsed<f64> {
    quantity(text, &spelling::LENGTH)
}

pub fn metres_per_second(text: &str) -> Parsed<f64> {
    let (value, unit) = magnitude(text, &spelling::SPEED, Notation::TYPED, 0)?;
    finite(text, if unit.times == 3600.0 { value } else { value * unit.times / 3600.0 })
}

pub fn bits_per_second(text: &str) -> Parsed<f64> {
    quantity(text, &spelling::BIT_RATE)
}

pub fn electronvolts(text: &str) -> Parsed<f64> {
    quantity(text, &spelling::ENERGY)
}

pub fn watts(text: &str) -> Parsed<f64> {
    quantity(text, &spelling::POWER)
}

pub fn volts(text: &str) -> Parsed<f64> {
    quantity(text, &spelling::VOLTAGE)
}

pub fn amperes(text: &str) -> Parsed<f64> {
    quantity(text, &spelling::CURRENT)
}

pub fn microfarads(text: &str) -> Parsed<f64> {
    quantity(text, &spelling::CAPACITANCE)
}

pub fn megahertz(text: &str) -> Parsed<f64> {
    quantity(text, &spelling::FREQUENCY)
}

pub fn volts_per_metre(text: &str) -> Parsed<f64> {
    quantity(text, &spelling::FIELD)
}

/// A number from 0 to 1, and one minus it.
fn fraction(text: &str) -> Parsed<(f64, f64)> {
    if let [b'0', b'0'..=b'9', ..] = text.trim().as_bytes() {
        let cause = format!("{} looks like the end of a number with a decimal comma", quoted(text));
        return Err(Diagnostic::new(
            cause,
            "In a list a comma ends a value: write a decimal point.",
        ));
    }
    // No share runs into thousands, so a comma is a decimal comma.
    let notation = Notation { comma: Mark::Decimal, ..Notation::TYPED };
    let (mut number, rest) = Decimal::split(text, notation)?;
    if !rest.is_empty() {
        let shift = with_unit(text, &spelling::SHARE, notation)?.1.shift;
        number = number.shifted(shift);
    }
    let value = number.value();
    let Some(complement) = number.complement() else {
        let remedy = match rest.is_empty() && (1.0..=100.0).contains(&value) {
            true => format!("If it is in per cent, write `{number} %`."),
            false => "Give a share from 0 to 1, or from 0 % to 100 %.".into(),
        };
        return Err(Diagnostic::new(format!("{} is outside 0..1", quoted(text.trim())), remedy));
    };
    Ok((value, complement.value()))
}

/// A number that is not negative, in the measure of `kind`.
fn quantity(text: &str, kind: &Kind) -> Parsed<f64> {
    let (value, unit) = magnitude(text, kind, Notation::TYPED, 0)?;
    finite(text, value * unit.times)
}

/// A number that is not negative, with its unit's power of ten and `shift` more applied.
fn magnitude(
    text: &str,
    kind: &Kind,
    notation: Notation,
    shift: i32,
) -> Parsed<(f64, &'static Unit)> {
    let (number, unit) = with_unit(text, kind, notation)?;
    if number.is_negative() {
        return Err(negative(text));
    }
    Ok((number.shifted(unit.shift + shift).value(), unit))
}

fn with_unit(text: &str, kind: &Kind, notation: Notation) -> Parsed<(Decimal, &'static Unit)> {
    let fitting = || kind.usual_spellings().collect::<Vec<_>>().join(", ");
    let (number, typed) = Decimal::split(text, notation).map_err(|error| {
        match text.contains(|c: char| c.is_ascii_digit()) {
            true => error,
            false => Diagnostic::new(
                error.cause,
                format!("Write {} in one of {}.", kind.name, fitting()),
            ),
        }
    })?;
    if let Some(unit) = kind.find(typed) {
        return Ok((number, unit));
    }
    let text = quoted(text.trim());
    let fitting = fitting();
    Err(match spelling::kind_of(typed) {
        _ if typed.is_empty() => Diagnostic::new(
            format!("{text} has no unit"),
            format!("Add the unit of {}: {fitting}.", kind.name),
        ),
        Some(other) => Diagnostic::new(
            format!("{text} is {}, but {} is needed", other.name, kind.name),
            format!("Use one of {fitting}."),
        ),
        None => Diagnostic::new(
            format!("{} in {text} is not a unit of {}", quoted(typed), kind.name),
            match misspelt_unit(typed, kind) {
                Some(unit) => format!("Did you mean `{unit}`? The choices are {fitting}."),
                None => format!("Convert it to one of {fitting}."),
            },
        ),
    })
}

/// The unit that `typed` is a slip of: two letters swapped, or one wrong in a whole word. Nothing else
/// is guessed at, since `kFIT` or `khours` would be a thousand times off.
fn misspelt_unit(typed: &str, kind: &Kind) -> Option<&'static str> {
    let typed = typed.to_lowercase();
    let is_word = typed.len() < 20 && typed.chars().all(char::is_alphabetic);
    let is_slip = |word: &&str| {
        let word = word.to_lowercase();
        let is_swap = word.len() > 2 && strsim::levenshtein(&typed, &word) == 2;
        let is_in_word = word.len() > 4 && typed.len() > 4 && !typed.ends_with(&word);
        strsim::osa_distance(&typed, &word) == 1 && (is_swap || is_in_word)
    };
    let unit = kind.units.iter().find(|unit| is_word && unit.spellings.iter().any(is_slip))?;
    Some(unit.spellings[0])
}

fn finite(text: &str, value: f64) -> Parsed<f64> {
    let refusal = || format!("{} is too large", quoted(text.trim()));
    value
        .is_finite()
        .then_some(value)
        .ok_or_else(|| Diagnostic::new(refusal(), "Check its exponent."))
}

fn above_zero(text: &str, value: f64) -> Parsed<f64> {
    let refusal = || format!("{} is not above zero", quoted(text.trim()));
    (value > 0.0).then_some(value).ok_or_else(|| Diagnostic::new(refusal(), "Give a larger value."))
}

fn negative(text: &str) -> Diagnostic {
    Diagnostic::new(format!("{} is negative", quoted(text.trim())), "Give zero or more.")
}
