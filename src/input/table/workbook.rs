//! Tables in xlsx workbooks.

use super::header::{Column, Found, Header};
use super::{MOST_BYTES, MOST_TITLE_ROWS, Table};
use crate::diagnostic::{Diagnostic, Place, suggest};
use crate::input::text::{MEGABYTE, NO_BREAK_SPACE};
use crate::units::decimal::{Decimal, Notation, quoted};
use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use std::io::{self, Cursor, Read};
use std::ops::ControlFlow;

/// A sheet has no more.
const MOST_COLUMNS: usize = 16_384;
const ZIP: &[u8] = b"PK\x03\x04";
/// The container of the old `.xls` format, and of workbooks with a password.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

type Book<'a> = Xlsx<Cursor<&'a [u8]>>;

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

pub fn read(
    bytes: &[u8],
    sheet: Option<&str>,
    place: &Place,
    columns: &[Column],
) -> Result<Table, Diagnostic> {
    let placed = |error: Diagnostic| if error.file().is_some() { error } else { error.at(place) };
    check_size(bytes).map_err(placed)?;
    let mut book = Book::new(Cursor::new(bytes)).map_err(unreadable).map_err(placed)?;
    let (sheet, header) = find_sheet(&mut book, sheet, columns).map_err(placed)?;
    let mut table = Table::new(place, header.checked(place, columns)?, true);
    let mut outcome = Ok(());
    let wanted = table.header.found.clone();
    each_row(&mut book, &sheet, Some(&wanted), |line, cells| {
        if line > table.header.line {
            outcome = table.push(line, |position| cells.get(position).map_or("", String::as_str));
        }
        if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })
    .map_err(placed)?;
    outcome.map(|()| table)
}

/// Unpacks the archive into nothing first, because the sizes that it declares may be false.
fn check_size(bytes: &[u8]) -> Result<(), Diagnostic> {
    if !bytes.starts_with(ZIP) {
        return Err(unreadable("it is in the old .xls format, or has a password"));
    }
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut room = MOST_BYTES;
    for index in 0..archive.len() {
        let member = archive.by_index(index).map_err(unreadable)?;
        let size = io::copy(&mut member.take(room + 1), &mut io::sink()).map_err(unreadable)?;
        room = room.checked_sub(size).ok_or_else(|| {
            let cause = format!("the workbook unpacks to over {} MB", MOST_BYTES / MEGABYTE);
            Diagnostic::new(cause, "Save the one sheet as CSV.")
        })?;
    }
    Ok(())
}

/// The named sheet, else the one visible sheet that has the columns.
fn find_sheet(
    book: &mut Book,
    named: Option<&str>,
    columns: &[Column],
) -> Result<(String, Header), Diagnostic> {
    let all = book.sheets_metadata().to_vec();
    let wanted = |sheet: &&calamine::Sheet| match named {
        Some(name) => sheet.name.eq_ignore_ascii_case(name),
        None => sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible,
    };
    let mut best: Option<(String, Header)> = None;
    for sheet in all.iter().filter(wanted) {
        let header = find_header(book, &sheet.name, columns)?;
        match &best {
            Some((first, rival)) if rival.is_complete() && header.is_complete() => {
                return Err(Diagnostic::new(
                    format!(
                        "the sheets {} and {} both hold such a table",
                        quoted(first),
                        quoted(&sheet.name)
                    ),
                    format!("Name one after the path, as in `book.xlsx#{first}`."),
                ));
            }
            Some((_, rival)) if !header.is_better_than(rival) => {}
            _ => best = Some((sheet.name.clone(), header)),
        }
    }
    best.ok_or_else(|| {
        let name = named.unwrap_or_default();
        let names = all.iter().map(|sheet| sheet.name.as_str());
        Diagnostic::new(format!("the workbook has no sheet {}", quoted(name)), suggest(name, names))
    })
}

fn find_header(book: &mut Book, sheet: &str, columns: &[Column]) -> Result<Header, Diagnostic> {
    let (mut best, mut rows) = (Header::default(), 0);
    each_row(book, sheet, None, |line, cells| {
        let header = Header::new(line, cells.iter().map(String::as_str), columns);
        if header.is_better_than(&best) {
            best = header;
        }
        rows += 1;
        if rows < MOST_TITLE_ROWS { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    Ok(best)
}

/// Streams the rows that have cells, so that a stray cell far away costs nothing. If the `wanted`
/// columns are known, the others are left empty.
fn each_row(
    book: &mut Book,
    sheet: &str,
    wanted: Option<&[Found]>,
    mut visit: impl FnMut(usize, &[String]) -> ControlFlow<()>,
) -> Result<(), Diagnostic> {
    let mut reader = book.worksheet_cells_reader(sheet).map_err(unreadable)?;
    let (mut line, mut cells) = (0, Vec::new());
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(unreadable)? {
        let (row, column) = cell.get_position();
        let (row, column) = (row as usize + 1, column as usize);
        if row != line && !cells.is_empty() && visit(line, &std::mem::take(&mut cells)).is_break() {
            return Ok(());
        }
        line = row;
        let found = wanted.map(|wanted| wanted.iter().find(|found| found.position == column));
        let Some(is_number) = found.map_or(Some(false), |found| Some(found?.is_number)) else {
            continue;
        };
        let format = reader.styles().get(style).and_then(|style| style.number_format.as_ref());
        let in_percent = format.is_some_and(|format| shows_percent(&format.format_code));
        let text = text_of(cell.get_value(), is_number, in_percent);
        if !text.is_empty() && column < MOST_COLUMNS {
            cells.resize(cells.len().max(column + 1), String::new());
            cells[column] = text;
        }
    }
    if !cells.is_empty() {
        let _ = visit(line, &cells);
    }
    Ok(())
}

/// Whether a number format shows 0.99 as 99 %. A sign in quotes or after `\` is only a label.
fn shows_percent(format: &str) -> bool {
    format.split('"').step_by(2).any(|code| code.replace("\\%", "").contains('%'))
}

fn text_of(value: &DataRef, is_number: bool, in_percent: bool) -> String {
    match value {
        DataRef::Float(share) if in_percent && share.is_finite() => {
            text_of(&DataRef::Float(Decimal::of(*share).shifted(2).value()), is_number, false)
                + " %"
        }
        DataRef::Empty => String::new(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => {
            // A stored number is never in doubt, so 1.234 becomes 1.2340.
            let text = number.to_string();
            let looks_grouped = is_number && Decimal::split(&text, Notation::UNKNOWN).is_err();
            if looks_grouped { text + "0" } else { text }
        }
        DataRef::Bool(flag) => flag.to_string(),
        DataRef::SharedString(text) => text.replace(NO_BREAK_SPACE, " "),
        DataRef::String(text) => text.replace(NO_BREAK_SPACE, " "),
        DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => {
            "(a date)".into()
        }
        DataRef::Error(error) => error.to_string(),
    }
}

fn unreadable(error: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(format!("cannot read the workbook: {error}"), "Save it as .xlsx or as CSV.")
}
