//! Quantities as people type them: `10 ms`, `85 °C`, `87,600 h`, `50 fit`, `99 %`.

use super::{Celsius, HOURS_PER_YEAR, Hours, Probability, Rate, Span};
use crate::diagnostic::Diagnostic;

/// A quantity, or what is wrong with its text. The caller adds the place.
pub type Parsed<T> = Result<T, Diagnostic>;

/// Spellings of a unit, the usual one first, and its size.
type Units = &'static [(&'static [&'static str], f64)];

const SECONDS: Units = &[
    (&["ns"], 1e-9),
    (&["us", "µs", "μs"], 1e-6),
    (&["ms"], 1e-3),
    (&["s"], 1.0),
    (&["min"], 60.0),
    (&["h"], 3600.0),
    (&["d"], 86_400.0),
    (&["y"], HOURS_PER_YEAR * 3600.0),
];
const PER_HOUR: Units = &[(&["FIT"], 1e-9), (&["/h"], 1.0), (&["/Mh"], 1e-6), (&["/s"], 3600.0)];

/// A finite number without a unit.
pub fn number(text: &str) -> Parsed<f64> {
    let finite = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
    finite.ok_or_else(|| Diagnostic::new(format!("`{text}` is not a number"), "Write a number."))
}

/// A number that is not negative, in the base unit of `units`.
fn quantity(text: &str, units: Units) -> Parsed<f64> {
    let text = text.trim();
    for (spellings, size) in units {
        let numbers = spellings.iter().filter_map(|unit| text.strip_suffix(unit));
        if let Some(value) = numbers.filter_map(|n| number(n).ok()).find(|n| *n >= 0.0) {
            return Ok(value * size);
        }
    }
    let names: Vec<&str> = units.iter().map(|(spellings, _)| spellings[0]).collect();
    let remedy = format!("Write a number and one of {}.", names.join(", "));
    Err(Diagnostic::new(format!("`{text}` is not a quantity"), remedy))
}

pub fn hours(text: &str) -> Parsed<Hours> {
    Ok(Hours(quantity(text, SECONDS)? / 3600.0))
}

pub fn span(text: &str) -> Parsed<Span> {
    Span::from_seconds(quantity(text, SECONDS)?)
        .ok_or_else(|| Diagnostic::new(format!("`{text}` is too long"), "Give a shorter time."))
}

pub fn rate(text: &str) -> Parsed<Rate> {
    quantity(text, PER_HOUR).map(Rate)
}

pub fn temperature(text: &str) -> Parsed<Celsius> {
    number(text.trim().trim_end_matches('C')).map(Celsius)
}

/// A temperature difference.
pub fn kelvins(text: &str) -> Parsed<f64> {
    quantity(text, &[(&["K"], 1.0)])
}

/// `0.99` or `99 %`.
pub fn probability(text: &str) -> Parsed<Probability> {
    number(text).or_else(|_| quantity(text, &[(&["%"], 0.01)])).map(Probability::new)
}

pub fn metres(text: &str) -> Parsed<f64> {
    quantity(text, &[(&["m"], 1.0), (&["km"], 1e3)])
}

pub fn metres_per_second(text: &str) -> Parsed<f64> {
    quantity(text, &[(&["km/h"], 1.0 / 3.6), (&["m/s"], 1.0)])
}

pub fn bits_per_second(text: &str) -> Parsed<f64> {
    quantity(text, &[(&["bit/s"], 1.0), (&["kbit/s"], 1e3), (&["Mbit/s"], 1e6)])
}

pub fn electronvolts(text: &str) -> Parsed<f64> {
    quantity(text, &[(&["eV"], 1.0)])
}

pub fn watts(text: &str) -> Parsed<f64> {
    quantity(text, &[(&["W"], 1.0), (&["mW"], 1e-3)])
}

pub fn volts(text: &str) -> Parsed<f64> {
    quantity(text, &[(&["V"], 1.0), (&["mV"], 1e-3)])
}

pub fn amperes(text: &str) -> Parsed<f64> {
    quantity(text, &[(&["A"], 1.0), (&["mA"], 1e-3)])
}

pub fn microfarads(text: &str) -> Parsed<f64> {
    quantity(text, &[(&["uF"], 1.0), (&["nF"], 1e-3), (&["pF"], 1e-6)])
}

pub fn megahertz(text: &str) -> Parsed<f64> {
    quantity(text, &[(&["MHz"], 1.0), (&["kHz"], 1e-3)])
}

pub fn volts_per_metre(text: &str) -> Parsed<f64> {
    quantity(text, &[(&["V/m"], 1.0), (&["kV/m"], 1e3)])
}
