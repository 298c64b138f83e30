//! A route's `recording`: a table of field strength, and how it is cut into zones.

use super::numbers::{self, FIELD};
use super::speed::Speed;
use crate::columns::ColumnRoles;
use crate::diagnostic::{Diagnostic, Result};
use crate::emi::recording::{Found, Recording, Response, Zoning};
use crate::input::columns;
use crate::input::table::{Column, Table};
use crate::study::route::Zone;
use crate::units::{Span, parse, write};
use crate::yaml::{Fields, Loaded, Node};
use std::path::Path;

pub(super) const KEYS: &[&str] =
    &["file", "threshold", "loss", "curve", "join", "columns", "error_rate"];
/// V/m: the field that car electronics are commonly built to withstand.
const THRESHOLD: f64 = 100.0;
/// Which zones are close where no network says: longer than the outage that steering tolerates.
const JOIN: Span = Span(100_000_000);

pub(super) const TIME: Column = Column::number(&["time", "t", "timestamp", "elapsed"]).optional();
pub(super) const DISTANCE: Column =
    Column::number(&["distance", "position", "odometer", "dist", "x"]).optional();
pub(super) const SPEED: Column = Column::number(&["speed", "vehicle speed", "velocity"]).optional();
const STRENGTH: Column =
    Column::number(&["field", "field strength", "e field", "electric field", "strength", "e"]);
const LOSS: Column = Column::number(&["loss", "loss probability", "probability"]);

/// A recording and the zones in it.
#[derive(Debug, Clone)]
pub struct Drive {
    pub recording: Recording,
    pub zoning: Zoning,
    pub found: Vec<Found>,
}

impl Drive {
    pub fn into_zones(self) -> Vec<Zone> {
        self.found.into_iter().map(|found| found.zone).collect()
    }
}

/// The recording of a route that has only that and perhaps a `speed`.
pub fn drive(route: Node) -> Option<Drive> {
    let fields = route.fields(&["recording", "speed"])?;
    let speed = Speed::of(fields);
    let drive = read(fields.need("recording")?, speed.as_ref(), None)?;
    speed.inspect(|speed| speed.warn_if_unused(fields));
    Some(drive)
}

/// `reach` is the longest run of losses that matters, if that is known.
pub(super) fn read(node: Node, speed: Option<&Speed>, reach: Option<Span>) -> Option<Drive> {
    let fields = node.fields(KEYS)?;
    columns::applying(fields, || read_drive(fields, speed, reach))
}

fn read_drive(fields: Fields, speed: Option<&Speed>, reach: Option<Span>) -> Option<Drive> {
    let node = fields.node;
    let threshold = fields.optional("threshold", parse::volts_per_metre).unwrap_or(THRESHOLD);
    let join = fields.optional("join", parse::span).or(reach).unwrap_or(JOIN);
    let error_rate = fields.optional("error_rate", parse::rate);
    let response = fields.one_of(&["loss", "curve"]).and_then(|node| match node.key() {
        "loss" => node.parse(parse::share).map(Response::Constant),
        _ => curve(node).map(Response::Curve),
    });
    let file = fields.need("file")?;
    let path = file.path()?;
    let zoning = Zoning { threshold, response: response?, join };
    let recording = file.absorb(samples(&path, speed, &zoning, &node.roles()))?;
    let mut found = recording.zones(&zoning);
    for Found { zone, start, .. } in &mut found {
        (zone.name, zone.place) = (Some(format!("at {start:.3} s")), node.place());
        zone.error_rate = error_rate;
    }
    if found.is_empty() {
        let peak = recording.fields.iter().copied().fold(0.0, f64::max);
        let cause = format!("the field peaks at {peak} V/m, so no zone exceeds {threshold} V/m");
        node.warn(cause, "Check the field's unit, or lower the threshold.");
    }
    Some(Drive { recording, zoning, found })
}

fn samples(
    path: &Path,
    speed: Option<&Speed>,
    zoning: &Zoning,
    roles: &ColumnRoles,
) -> Result<Loaded<Recording>> {
    let table = Table::open(path, &[STRENGTH, TIME, DISTANCE, SPEED], roles)?;
    let mut times = numbers::times(&table, || speed?.take())?;
    let first = times[0];
    times.iter_mut().for_each(|time| *time -= first);
    let fields = FIELD.read(&table)?;
    if let Response::Curve(points) = &zoning.response
        && let Some(&(top, _)) = points.last().filter(|point| point.1 < 1.0)
        && let Some((row, _)) =
            table.rows().zip(&fields).find(|(_, field)| **field > top.max(zoning.threshold))
    {
        let top = write::quantity(top, "V/m");
        let cause = format!("the field is beyond the loss curve, which ends at {top}");
        let remedy = "Extend the curve; a last point with a loss of 1 is safe.";
        return Err(row.fault(FIELD.column, Diagnostic::new(cause, remedy)).into());
    }
    Ok(table.loaded(path, Recording { times, fields }, Vec::new()))
}

/// Points in place, or the path of a table of them.
fn curve(node: Node) -> Option<Vec<(f64, f64)>> {
    let mut points = match node.as_text() {
        Some(_) => node.absorb(curve_table(&node.path()?, &node.roles()))?,
        None => node.list(|point| {
            let fields = point.fields(&["field", "loss"])?;
            let field = fields.required("field", parse::volts_per_metre);
            field.zip(fields.required("loss", parse::share))
        })?,
    };
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    if let Some(twice) = points.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        let cause = format!("the curve has two points at {}", write::quantity(twice[0].0, "V/m"));
        return node.fail(cause, "Keep the higher loss.");
    }
    Some(points)
}

fn curve_table(path: &Path, roles: &ColumnRoles) -> Result<Loaded<Vec<(f64, f64)>>> {
    let table = Table::open(path, &[STRENGTH, LOSS], roles)?;
    let losses = table.read_rows(|row| row.required("loss", row.quantity("loss", parse::share)))?;
    Ok(table.loaded(path, FIELD.read(&table)?.into_iter().zip(losses).collect(), Vec::new()))
}
