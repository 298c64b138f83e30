//! Checks a caller's plain numbers by the rules that hold in files.

use crate::diagnostic::{Diagnostic, Error, Result};
use crate::units::parse::{self, Parsed};
use crate::units::{Span, write};
use std::time::Duration;

/// `value` in `unit`, as `parser` takes it. `name` is the field that it came in.
pub fn quantity<T>(name: &str, value: f64, unit: &str, parser: fn(&str) -> Parsed<T>) -> Result<T> {
    let read = if value.is_finite() {
        parser(write::quantity(value, unit).trim_end())
    } else {
        Err(Diagnostic::new(format!("{value} is not a finite number"), "Correct it."))
    };
    read.map_err(|error| Error::new(format!("in `{name}`, {}", error.cause), error.remedy))
}

pub fn number<T>(name: &str, value: f64, parser: fn(&str) -> Parsed<T>) -> Result<T> {
    quantity(name, value, "", parser)
}

pub fn optional<T>(
    name: &str,
    value: Option<f64>,
    unit: &str,
    parser: fn(&str) -> Parsed<T>,
) -> Result<Option<T>> {
    value.map(|value| quantity(name, value, unit, parser)).transpose()
}

pub fn whole(name: &str, value: u64, range: std::ops::RangeInclusive<u64>) -> Result<u64> {
    parse::whole(&value.to_string(), range)
        .map_err(|error| Error::new(format!("in `{name}`, {}", error.cause), error.remedy))
}

pub fn span(name: &str, time: Duration) -> Result<Span> {
    Span::from_seconds(time.as_secs_f64())
        .map(|_| Span(time.as_nanos() as u64))
        .ok_or_else(|| Error::new(format!("`{name}` is over a century"), "Give a shorter time."))
}

pub fn positive_span(name: &str, time: Duration) -> Result<Span> {
    Some(span(name, time)?)
        .filter(|&span| span > Span::ZERO)
        .ok_or_else(|| Error::new(format!("`{name}` is zero"), "Give a longer time."))
}

/// The error of a use case that has nothing to show unless it runs to its end.
pub fn stopped() -> Error {
    let cause = "the work was cancelled or ran out of time, so there is no result";
    Error::new(cause, "Allow it more time.")
}
