//! A message set from a table.

use super::values::{self, MOST_LENGTH, format_of};
use crate::can::database::{Database, Details};
use crate::can::frame::FD_LENGTHS;
use crate::diagnostic::{Diagnostic, Place, Result};
use crate::input::table::{Column, Row, Table};
use crate::study::can::{Id, Message};
use crate::units::Span;
use crate::units::decimal::quoted;
use crate::units::parse::{self, Parsed};

const COLUMNS: &[Column] = &[
    Column::text(&["name", "message", "message name", "frame", "frame name"]),
    Column::text(&["id", "identifier", "can id", "message id", "frame id", "id hex", "id dec"]),
    Column::number(&["length", "length bytes", "bytes", "size", "data length", "payload", "dlc"]),
    Column::number(&["period", "cycle time", "cycle", "interval"]),
    Column::number(&["deadline"]).optional(),
    Column::number(&["jitter"]).optional(),
    Column::number(&["offset", "start delay"]).optional(),
    Column::text(&["sender", "transmitter", "node", "ecu"]).optional(),
    Column::text(&["extended", "is extended", "ide"]).optional(),
    Column::text(&["fd", "can fd", "is fd"]).optional(),
    Column::text(&["brs", "bit rate switch"]).optional(),
];
/// What people write where a message has no period or deadline.
const NONE: [&str; 8] = ["-", "–", "none", "null", "n/a", "event", "aperiodic", "sporadic"];

pub fn read(
    bytes: Vec<u8>,
    sheet: Option<&str>,
    place: &Place,
) -> Result<(Database, Vec<Diagnostic>)> {
    let table = Table::from_bytes(bytes, sheet, place, COLUMNS)?;
    let titled =
        |column, word| table.title(column).is_some_and(|t| t.to_lowercase().contains(word));
    let base = if titled("id", "hex") { 16 } else { 10 };
    if table.unit("length").is_some_and(|unit| unit.to_lowercase().starts_with("bit")) {
        let in_bits = Diagnostic::new("the lengths are in bits", "Give the data bytes instead.");
        return Err(in_bits.at(&table.header_place()).into());
    }
    let mut warnings = Vec::new();
    let mut warn = |cause: String, remedy| {
        warnings.push(Diagnostic::new(cause, remedy).at(&table.header_place()));
    };
    let longest = || table.rows().filter_map(|row| length(row).ok()).max().unwrap_or(0);
    let coded = titled("length", "dlc") && (9..=15).contains(&longest());
    if coded {
        let cause = "a DLC from 9 to 15 is read as CAN FD's code for 12 to 64 bytes";
        warn(cause.into(), "If the column holds bytes, title it `length`.");
    }
    if !table.other_titles().is_empty() {
        let titles: Vec<String> = table.other_titles().iter().map(|title| quoted(title)).collect();
        let remedy =
            "To use one, title it deadline_ms, jitter_ms, offset_ms, sender, extended, fd or brs.";
        warn(format!("these columns are not used: {}", titles.join(", ")), remedy);
    }
    let messages = table.read_rows(|row| message(&table, row, base, coded))?;
    let details = vec![Details::default(); messages.len()];
    Ok((Database { messages, details, rates: None }, warnings))
}

fn message(table: &Table, row: Row, base: u32, coded: bool) -> Parsed<Message> {
    let id = row.parse("id", |text| values::id_in_base(text, base)).or_else(|error| {
        // A spreadsheet may group the digits of a decimal identifier.
        let grouped =
            base == 10 && row.text("id").is_some_and(|id| !id.contains(char::is_alphabetic));
        if grouped { row.plain("id", values::id) } else { Err(error) }
    });
    let id = row.required("id", id)?;
    let extended = with_length(id, row.parse("extended", flag)?);
    let length = length(row)?;
    let length = if coded { FD_LENGTHS[length as usize].into() } else { length };
    let (fd, switched) = (row.parse("fd", flag)?, row.parse("brs", flag)?);
    Ok(Message {
        name: row.text("name").map_or_else(|| id.to_string(), Into::into),
        id: extended.map_err(|error| row.fault("id", error))?,
        length,
        format: format_of(length, fd.unwrap_or(false), switched.unwrap_or(true), false),
        period: time(table, row, "period", parse::span)?.filter(|&period| period > Span::ZERO),
        period_assumed: false,
        deadline: time(table, row, "deadline", parse::positive_span)?,
        jitter: time(table, row, "jitter", parse::span)?.unwrap_or_default(),
        offset: time(table, row, "offset", parse::span)?.unwrap_or_default(),
        sender: row.text("sender").map(Into::into),
        place: row.place(),
    })
}

/// An identifier, made extended if that is said apart from it.
pub(super) fn with_length(id: Id, extended: Option<bool>) -> Parsed<Id> {
    if id.extended && extended == Some(false) {
        let cause = format!("{id} is not a standard identifier");
        return Err(Diagnostic::new(cause, "Correct it, or set `extended` to true."));
    }
    Ok(Id { extended: extended.unwrap_or(id.extended), ..id })
}

fn length(row: Row) -> Parsed<u32> {
    let bytes = row.plain("length", |text| parse::whole(text, 0..=MOST_LENGTH.into()));
    row.required("length", bytes).map(|bytes| bytes as u32)
}

fn time(
    table: &Table,
    row: Row,
    column: &str,
    parser: fn(&str) -> Parsed<Span>,
) -> Parsed<Option<Span>> {
    // Whole milliseconds, the usual case, need no search through the spellings of units.
    let whole = row.text(column).and_then(|text| text.parse::<u32>().ok());
    if let (Some(ms @ 1..), Some("ms")) = (whole, table.unit(column)) {
        return Ok(Some(Span(u64::from(ms) * 1_000_000)));
    }
    let is_none = |text: &str| NONE.iter().any(|none| none.eq_ignore_ascii_case(text));
    if row.text(column).is_some_and(is_none) { Ok(None) } else { row.quantity(column, parser) }
}

fn flag(text: &str) -> Parsed<bool> {
    match text.to_lowercase().as_str() {
        "1" | "1.0" | "x" | "y" | "wahr" | "vrai" => Ok(true),
        "0" | "0.0" | "-" | "n" | "falsch" | "faux" => Ok(false),
        _ => parse::flag(text),
    }
}
