//! Whole columns of quantities, read quickly.

use crate::diagnostic::{Diagnostic, Result};
use crate::input::table::{Row, Table};
use crate::units::decimal::quoted;
use crate::units::parse::{self, Parsed};

/// How the cells of one column become numbers in a base unit.
pub(super) struct Measure {
    pub column: &'static str,
    parser: fn(&str) -> Parsed<f64>,
    /// A unit to show in a remedy.
    usual: &'static str,
}

pub(super) const TIME: Measure = Measure { column: "time", parser: seconds, usual: "s" };
pub(super) const DISTANCE: Measure =
    Measure { column: "distance", parser: parse::metres, usual: "m" };
pub(super) const SPEED: Measure =
    Measure { column: "speed", parser: parse::metres_per_second, usual: "km/h" };
pub(super) const FIELD: Measure =
    Measure { column: "field", parser: parse::volts_per_metre, usual: "V/m" };

fn seconds(text: &str) -> Parsed<f64> {
    parse::hours(text).map(|hours| hours.0 * 3600.0)
}

fn with_decimal_comma(text: &str) -> Option<f64> {
    let (whole, fraction) = text.split_once(',')?;
    [whole, fraction].join(".").parse().ok()
}

/// What a bare number in a column means.
#[derive(Clone, Copy)]
enum Scale {
    Times(f64),
    /// Decibels above this field strength.
    Decibels(f64),
}

impl Measure {
    /// Every cell, in its own unit or else in that of the title.
    pub fn read(&self, table: &Table) -> Result<Vec<f64>> {
        let column = self.column;
        let has_unit =
            |row: Row| row.text(column).is_some_and(|t| t.ends_with(char::is_alphabetic));
        let scale = match self.scale(table) {
            Err(unclear) if !table.rows().take(1).all(has_unit) => return Err(unclear.into()),
            scale => scale.ok(),
        };
        let mut has_decimal_comma = false;
        table.read_rows(|row| {
            let Some(scale) = scale.filter(|_| !has_unit(row)) else {
                return row.required(column, row.quantity(column, self.parser));
            };
            // Once the table's reader has taken a comma as decimal, the column's others need no thought.
            let quick = row.text(column).and_then(with_decimal_comma);
            let number = match quick.filter(|_| has_decimal_comma) {
                Some(number) => number,
                None => row.required(column, row.number(column))?,
            };
            has_decimal_comma |= quick == Some(number) && number != 0.0;
            let value = match scale {
                Scale::Times(size) => number * size,
                Scale::Decibels(reference) => reference * 10f64.powf(number / 20.0),
            };
            let is_position = [TIME.column, DISTANCE.column].contains(&column);
            if value.is_finite() && (value >= 0.0 || is_position) {
                return Ok(value);
            }
            let fault = if value < 0.0 { "negative" } else { "too large" };
            Err(row.fault(column, Diagnostic::new(format!("{number} is {fault}"), "Correct it.")))
        })
    }

    /// As [`Self::read`], for a column that must never fall.
    pub fn read_rising(&self, table: &Table) -> Result<Vec<f64>> {
        let (values, column) = (self.read(table)?, self.column);
        let rows = || table.rows().zip(table.rows().skip(1));
        let falling = values.windows(2).position(|pair| pair[1] < pair[0]);
        let Some((before, row)) = falling.and_then(|at| rows().nth(at)) else { return Ok(values) };
        let [from, to] = [before, row].map(|row| quoted(row.text(column).unwrap_or_default()));
        let cause = format!("the {column} runs backwards, from {from} to {to}");
        let remedy = "Sort the rows, or split the file where it starts again.";
        Err(row.fault(column, Diagnostic::new(cause, remedy)).into())
    }

    fn scale(&self, table: &Table) -> Parsed<Scale> {
        let title = quoted(table.title(self.column).unwrap_or(self.column));
        let remedy = format!("Title it with its unit, such as `{} ({})`.", self.column, self.usual);
        let unclear = |cause: String| Diagnostic::new(cause, &remedy).at(&table.header_place());
        let unit = table.unit(self.column);
        let unit = unit.ok_or_else(|| unclear(format!("the column {title} has no unit")))?;
        match unit.to_lowercase().replace(['µ', 'μ'], "u").replace([' ', '(', ')'], "").as_str() {
            "dbuv/m" if self.column == FIELD.column => Ok(Scale::Decibels(1e-6)),
            "dbv/m" if self.column == FIELD.column => Ok(Scale::Decibels(1.0)),
            _ => (self.parser)(&format!("1 {unit}")).map(Scale::Times).map_err(|_| {
                unclear(format!(
                    "in column {title}, {} is no unit of {}",
                    quoted(unit),
                    self.column
                ))
            }),
        }
    }
}

/// The time of each row in seconds, from `time`, or from `distance` at a speed.
///
/// `speed` is asked for only if there are distances, and then comes before the table's own times.
pub(super) fn times(table: &Table, speed: impl FnOnce() -> Option<f64>) -> Result<Vec<f64>> {
    let rising = |measure: Measure| table.has(measure.column).then(|| measure.read_rising(table));
    let (times, distances) = (rising(TIME).transpose()?, rising(DISTANCE).transpose()?);
    let refusal =
        |cause, remedy| Err(Diagnostic::new(cause, remedy).at(&table.header_place()).into());
    let times = match (distances.as_ref().and_then(|_| speed()), times, distances) {
        (Some(speed), _, Some(metres)) => metres.iter().map(|metres| metres / speed).collect(),
        (_, Some(times), _) => times,
        (_, _, Some(metres)) if table.has(SPEED.column) => times_at_speeds(table, &metres)?,
        (_, _, Some(_)) => {
            let remedy = "Give a speed, such as 90 km/h, or add a column `speed (km/h)`.";
            return refusal("the table has distances, but neither times nor a speed", remedy);
        }
        _ => {
            let remedy = "Title one column `time (s)` or `distance (m)`.";
            return refusal("the table has no column `time` or `distance`", remedy);
        }
    };
    let duration = times[times.len() - 1] - times[0];
    if crate::units::Span::from_seconds(duration).is_none_or(|span| span.0 == 0) {
        let remedy = "Give at least two rows at different times, and check their unit.";
        return refusal("the rows span no time, or over a century", remedy);
    }
    Ok(times)
}

/// The speed changes evenly from row to row.
fn times_at_speeds(table: &Table, metres: &[f64]) -> Result<Vec<f64>> {
    let speeds = SPEED.read(table)?;
    let mut times = vec![0.0];
    for (before, row) in table.rows().skip(1).enumerate() {
        let speed = speeds[before].midpoint(speeds[before + 1]);
        if speed == 0.0 {
            let cause = "the car stands still, and distances do not tell for how long";
            let remedy = "Add a column `time (s)`, or remove the rows of the stop.";
            return Err(row.fault(SPEED.column, Diagnostic::new(cause, remedy)).into());
        }
        times.push(times[before] + (metres[before + 1] - metres[before]) / speed);
    }
    Ok(times)
}
