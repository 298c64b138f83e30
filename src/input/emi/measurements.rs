//! Tables of lost frames and of life tests, for fitting.

use super::numbers;
use super::recording::{DISTANCE, SPEED, TIME};
use crate::columns::ColumnRoles;
use crate::diagnostic::{Diagnostic, Result};
use crate::emi::fit::{LifeTest, LossCount};
use crate::input::table::{Column, Row, Table};
use crate::units::parse::{self, Parsed};
use crate::units::{Hours, spelling};
use crate::yaml::Loaded;
use std::path::Path;

/// The search for a radar's period takes a time that grows with the square of the rows.
const MOST_SHAPED_ROWS: usize = 20_000;
const MOST_FRAMES: u64 = 1_000_000_000_000;
const MOST_UNITS: u64 = 1_000_000_000;

/// Frames sent and lost. Only a model with a shape, which `shaped` says, needs their times.
pub fn loss_counts(
    path: &Path,
    speed: Option<f64>,
    shaped: bool,
    roles: &ColumnRoles,
) -> Result<Loaded<Vec<LossCount>>> {
    const FRAMES: Column = Column::number(&[
        "frames",
        "sent",
        "frames sent",
        "cycles",
        "trials",
        "total frames",
        "tx frames",
    ]);
    const LOST: Column =
        Column::number(&["lost", "losses", "frames lost", "lost frames", "errors", "loss"]);
    let table = Table::open(path, &[FRAMES, LOST, TIME, DISTANCE, SPEED], roles)?;
    if shaped && table.rows().len() > MOST_SHAPED_ROWS {
        let cause = format!("the table has over {MOST_SHAPED_ROWS} rows");
        let refusal = Diagnostic::new(cause, "Sum the counts of neighbouring rows.");
        return Err(refusal.at(&table.header_place()).into());
    }
    let mut counts = table.read_rows(|row| {
        let frames = whole(row, "frames", 1..=MOST_FRAMES)?;
        Ok(LossCount { time: 0.0, frames, lost: lost(&table, row, frames)? })
    })?;
    let has_speed = speed.is_some() || table.has("speed");
    let timed = table.has("time") || (table.has("distance") && has_speed);
    if shaped || (timed && counts.len() > 1) {
        let times = numbers::times(&table, || speed)?;
        counts.iter_mut().zip(times).for_each(|(count, time)| count.time = time);
    }
    Ok(table.loaded(path, counts, Vec::new()))
}

/// A count, or a share of the frames. No loss is rounded away.
fn lost(table: &Table, row: Row, frames: u64) -> Parsed<u64> {
    let is_share = table.unit("lost").is_some_and(|unit| spelling::SHARE.find(unit).is_some())
        || row.text("lost").is_some_and(|text| text.ends_with('%'));
    if !is_share {
        return whole(row, "lost", 0..=frames);
    }
    let share = row.required("lost", row.quantity("lost", parse::share))?;
    Ok(((share * frames as f64).round() as u64).max((share > 0.0).into()))
}

/// Each row gives `unit hours`, or `units` and the `duration` that each of them ran.
pub fn life_tests(path: &Path, roles: &ColumnRoles) -> Result<Loaded<Vec<LifeTest>>> {
    const COLUMNS: &[Column] = &[
        Column::number(&["temperature", "junction temperature", "temp", "tj"]),
        Column::number(&["failures", "failed", "fails"]),
        Column::number(&["unit hours", "device hours", "total hours"]).optional(),
        Column::number(&["units", "devices", "samples", "sample size"]).optional(),
        Column::number(&["duration", "hours", "time", "test time"]).optional(),
    ];
    let table = Table::open(path, COLUMNS, roles)?;
    if !(table.has("unit hours") || (table.has("units") && table.has("duration"))) {
        let cause = "the table does not tell how long the units ran";
        let remedy = "Add a column `unit hours`, or the columns `units` and `duration (h)`.";
        return Err(Diagnostic::new(cause, remedy).at(&table.header_place()).into());
    }
    let tests = table.read_rows(|row| {
        let temperature = row.quantity("temperature", parse::temperature);
        let temperature = row.required("temperature", temperature)?;
        let units = row.whole("units", 1..=MOST_UNITS)?;
        let hours = if table.has("unit hours") {
            row.required("unit hours", row.quantity("unit hours", parse::positive_hours))?.0
        } else {
            let each = row.required("duration", row.quantity("duration", parse::positive_hours))?;
            each.0 * row.required("units", Ok(units))? as f64
        };
        let failures = whole(row, "failures", 0..=units.unwrap_or(MOST_UNITS))?;
        Ok(LifeTest { temperature, unit_hours: Hours(hours), failures })
    })?;
    Ok(table.loaded(path, tests, Vec::new()))
}

fn whole(row: Row, column: &str, range: std::ops::RangeInclusive<u64>) -> Parsed<u64> {
    row.required(column, row.whole(column, range))
}
