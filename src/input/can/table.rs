//! A message set from a table.

use super::values::{self, MOST_LENGTH, format_of};
use crate::can::database::{Database, Details};
use crate::can::frame::FD_LENGTHS;
use crate::columns::ColumnRoles;
use crate::diagnostic::{Diagnostic, Place, Result};
use crate::input::table::{Column, Row, Table, words};
use crate::study::can::{Id, Message};
use crate::units::Span;
use crate::units::parse::{self, Parsed};
use rustc_hash::FxHashMap;

#[rustfmt::skip]
const COLUMNS: &[Column] = &[
    Column::text(&["message name", "frame name", "name", "message", "frame", "botschaft"]).called("name"),
    Column::text(&[
        "id", "identifier", "can id", "message id", "frame id", "id hex", "id dec", "arbitration id",
        "can identifier", "message identifier",
    ]),
    Column::number(&[
        "message length", "frame length", "length", "length bytes", "bytes", "size", "message size",
        "data length", "payload", "dlc", "message dlc", "data length code",
    ]).preferring(2).called("length"),
    Column::number(&[
        "period", "cycle time", "cycle", "interval", "message cycle time", "message period",
        "gen msg cycle time", "repetition time", "periodicity", "zykluszeit",
    ]),
    Column::number(&["deadline"]).optional(),
    Column::number(&["jitter"]).optional(),
    Column::number(&["start delay", "message offset", "offset"]).preferring(2).called("offset").optional(),
    Column::text(&["sender", "transmitter", "tx node", "sending node", "node", "ecu"]).optional(),
    Column::text(&["extended", "is extended", "ide"]).optional(),
    Column::text(&["fd", "can fd", "is fd"]).optional(),
    Column::text(&["brs", "bit rate switch"]).optional(),
    Column::caution(
        &["format", "fd", "extended", "deadline", "jitter", "latency", "bus", "channel", "fast"],
        "Every row is read as a message of one bus; `extended`, `fd`, `deadline` and `jitter` are \
         the roles that say more.",
    ),
];
/// The columns that make a message. In a matrix with a row for each signal, `offset` is the signal's.
const OWN: [&str; 10] =
    ["name", "id", "length", "period", "deadline", "jitter", "sender", "extended", "fd", "brs"];
/// What people write where a message has no period or deadline.
const NONE: [&str; 8] = ["-", "–", "none", "null", "n/a", "event", "aperiodic", "sporadic"];

pub fn read(
    bytes: Vec<u8>,
    sheet: Option<&str>,
    place: &Place,
    roles: &ColumnRoles,
) -> Result<(Database, Vec<Diagnostic>)> {
    let table = Table::from_bytes(bytes, sheet, place, COLUMNS, roles)?;
    let has_word =
        |title: &str, wanted: &[&str]| words(title).iter().any(|w| wanted.contains(&&**w));
    let titled = |column, wanted: &[&str]| table.title(column).is_some_and(|t| has_word(t, wanted));
    if titled("length", &["bit", "bits"]) {
        let in_bits = Diagnostic::new("the lengths are in bits", "Give the data bytes instead.");
        return Err(in_bits.at(&table.header_place()).into());
    }
    let mut warnings = table.warnings();
    let mut warn = |warning: Diagnostic| warnings.push(warning.at(&table.header_place()));
    let longest = || table.rows().filter_map(|row| length(row).ok()).max().unwrap_or(0);
    let is_coded = titled("length", &["dlc", "code"]) && (9..=15).contains(&longest());
    if is_coded {
        let cause = "a DLC from 9 to 15 is read as CAN FD's code for 12 to 64 bytes";
        warn(Diagnostic::new(cause, "If the column holds bytes, title it `length`."));
    }
    let has_signals =
        table.titles().iter().any(|title| has_word(title, &["signal", "signals", "sig"]));
    let has_offsets = !(has_signals && table.known_as("offset") == Some("offset"));
    if !has_offsets {
        let cause = "beside signals, the column `offset` is taken as theirs and is not used";
        warn(Diagnostic::new(cause, "Title that of the messages `start delay`.").into_note());
    }
    let base = if titled("id", &["hex", "hexadecimal"]) { 16 } else { 10 };
    let form = Form { base, is_coded, has_offsets };
    let mut first_rows = FxHashMap::default();
    let messages = table.read_rows(|row| {
        let first = *first_rows.entry(row.text("id")).or_insert(row);
        let is_blank = OWN.iter().all(|column| row.text(column).is_none());
        let repeats =
            |column: &&str| row.text(column).is_none_or(|t| Some(t) == first.text(column));
        let is_signal = is_blank || (first.line() != row.line() && OWN.iter().all(repeats));
        (!(has_signals && is_signal)).then(|| message(&table, row, form)).transpose()
    })?;
    let messages: Vec<Message> = messages.into_iter().flatten().collect();
    if messages.len() < table.rows().len() {
        let (rows, count) = (table.rows().len(), messages.len());
        let cause = format!("{rows} rows of signals are read as {count} messages");
        warn(
            Diagnostic::new(cause, "Their signals are not read; a DBC file has those.").into_note(),
        );
    }
    let details = vec![Details::default(); messages.len()];
    Ok((Database { messages, details, rates: None }, warnings))
}

/// What the titles say of how to read the rows.
#[derive(Clone, Copy)]
struct Form {
    base: u32,
    /// Whether lengths are CAN FD's codes.
    is_coded: bool,
    has_offsets: bool,
}

fn message(table: &Table, row: Row, form: Form) -> Parsed<Message> {
    let Form { base, is_coded, has_offsets } = form;
    let id = row.parse("id", |text| values::id_in_base(text, base)).or_else(|error| {
        // A spreadsheet may group the digits of a decimal identifier.
        let grouped =
            base == 10 && row.text("id").is_some_and(|id| !id.contains(char::is_alphabetic));
        if grouped { row.plain("id", values::id) } else { Err(error) }
    });
    let id = row.required("id", id)?;
    let extended = with_length(id, row.parse("extended", flag)?);
    let length = length(row)?;
    let length = if is_coded { FD_LENGTHS[length as usize].into() } else { length };
    let (fd, switched) = (row.parse("fd", flag)?, row.parse("brs", flag)?);
    let offset = if has_offsets { time(table, row, "offset", parse::span)? } else { None };
    Ok(Message {
        name: row.text("name").map_or_else(|| id.to_string(), Into::into),
        id: extended.map_err(|error| row.fault("id", error))?,
        length,
        format: format_of(length, fd.unwrap_or(false), switched.unwrap_or(true), false),
        period: time(table, row, "period", parse::span)?.filter(|&period| period > Span::ZERO),
        period_assumed: false,
        events: Default::default(),
        deadline: time(table, row, "deadline", parse::positive_span)?,
        jitter: time(table, row, "jitter", parse::span)?.unwrap_or_default(),
        offset: offset.unwrap_or_default(),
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
