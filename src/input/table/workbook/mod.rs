//! Tables in xlsx, xls and ods workbooks.
//!
//! `calamine` gives the values. What it leaves out, and a user sees or cannot see, is read beside
//! it into a [`Layout`].

mod book;
mod layout;
mod ods;
mod shown;
mod xls;
mod xlsx;
mod xml;

pub use book::is_workbook;

use super::header::{Header, HeaderSearch, MOST_TITLE_ROWS};
use super::intake::{Intake, letters};
use super::matching::{Found, Matcher};
use crate::diagnostic::{Diagnostic, Place, suggest};
use crate::units::decimal::{listed, quoted};
use book::Book;
use calamine::{SheetType, SheetVisible};
use layout::{Formula, Layout};
use std::ops::ControlFlow;

pub fn read(
    bytes: &[u8],
    sheet: Option<&str>,
    place: &Place,
    matcher: &Matcher,
) -> Result<Intake, Diagnostic> {
    let read = || {
        let mut book = Book::open(bytes)?;
        let (sheet, header) = find_sheet(&mut book, sheet, matcher)?;
        read_sheet(&mut book, &sheet, header.checked(place, matcher)?, place)
    };
    read().map_err(|error| if error.file().is_some() { error } else { error.at(place) })
}

/// The named sheet, else the one visible sheet that has the columns.
fn find_sheet(
    book: &mut Book,
    named: Option<&str>,
    matcher: &Matcher,
) -> Result<(String, Header), Diagnostic> {
    let all = book.sheets();
    let wanted = |sheet: &&calamine::Sheet| match named {
        Some(name) => sheet.name.eq_ignore_ascii_case(name),
        None => sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible,
    };
    let mut best: Option<(String, Header)> = None;
    for sheet in all.iter().filter(wanted) {
        let header = find_header(book, &sheet.name, matcher)?;
        match &best {
            Some((first, rival)) if rival.is_complete() && header.is_complete() => {
                let [one, other] = [first, &sheet.name].map(|name| quoted(name));
                return Err(Diagnostic::new(
                    format!("the sheets {one} and {other} both hold such a table"),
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

fn find_header(book: &mut Book, sheet: &str, matcher: &Matcher) -> Result<Header, Diagnostic> {
    let (mut search, mut rows) = (HeaderSearch::new(matcher), 0);
    book.each_row(sheet, &Layout::default(), &[], |row, cells| {
        search.offer(row as usize + 1, cells.iter().map(String::as_str));
        rows += 1;
        if rows < MOST_TITLE_ROWS { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    Ok(search.best)
}

fn read_sheet(
    book: &mut Book,
    sheet: &str,
    header: Header,
    place: &Place,
) -> Result<Intake, Diagnostic> {
    let (layout, wanted, header_line) = (book.layout(sheet)?, header.found.clone(), header.line);
    let mut merges = Merges::new(&layout, &wanted);
    let (mut intake, mut outcome) = (Intake::new(place, header, true), Ok(false));
    book.each_row(sheet, &layout, &wanted, |row, cells| {
        if row as usize >= header_line {
            merges.fill(row, cells);
            let cell = |at| cells.get(at).map_or("", String::as_str);
            outcome = intake.push(row as usize + 1, cells.len(), cell);
        }
        if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    outcome?;
    let warnings = doubts(&layout, &wanted, &intake.grid.lines, place)?;
    intake.warnings.extend(warnings);
    Ok(intake)
}

/// Carries the value of a merged cell to the other cells that it covers.
struct Merges<'a> {
    /// Those not reached yet, in the order of their rows.
    ahead: &'a [calamine::Dimensions],
    wanted: &'a [Found],
    /// For each wanted column, the last row that a merge covers, and its text.
    carried: Vec<Option<(u32, String)>>,
}

impl<'a> Merges<'a> {
    fn new(layout: &'a Layout, wanted: &'a [Found]) -> Self {
        Self { ahead: &layout.merged, wanted, carried: vec![None; wanted.len()] }
    }

    fn fill(&mut self, row: u32, cells: &mut Vec<String>) {
        let reached = self.ahead.split_off(..self.ahead.partition_point(|m| m.start.0 <= row));
        for merge in reached.unwrap_or_default().iter().filter(|merge| merge.start.0 == row) {
            let (first, last) = (merge.start.1 as usize, merge.end.1 as usize);
            let text = cells.get(first).map_or("", String::as_str);
            // A number holds for each column that it spans, but a heading is no row of data.
            let is_number =
                text.starts_with(char::is_numeric) && !text.contains(char::is_alphabetic);
            let covered = first..=if is_number { last } else { first };
            for (found, carried) in self.wanted.iter().zip(&mut self.carried) {
                if covered.contains(&found.position) {
                    *carried = Some((merge.end.0, text.into()));
                }
            }
        }
        // A row that has nothing of its own only makes the one above it taller.
        if self.wanted.iter().all(|found| cells.get(found.position).is_none_or(String::is_empty)) {
            return;
        }
        for (found, carried) in self.wanted.iter().zip(&self.carried) {
            if let Some((_, text)) = carried.as_ref().filter(|(last, _)| row <= *last) {
                cells.resize(cells.len().max(found.position + 1), String::new());
                cells[found.position].clone_from(text);
            }
        }
    }
}

/// Refuses a formula without a value, and warns of what is read but not as the user sees it.
fn doubts(
    layout: &Layout,
    wanted: &[Found],
    lines: &[u32],
    place: &Place,
) -> Result<Vec<Diagnostic>, Diagnostic> {
    const RECALCULATE: &str =
        "Open the workbook in a spreadsheet program, recalculate and save it.";
    let formulas = |state| {
        let is_read = move |&(row, column): &(u32, u32)| {
            wanted.iter().any(|found| found.position == column as usize && !found.column.is_result)
                && lines.binary_search(&row.saturating_add(1)).is_ok()
        };
        let cells = || layout.formulas_that_are(state).filter(is_read);
        let names = cells().map(|(row, column)| format!("{}{}", letters(column as usize), row + 1));
        Some((listed(names), place.line(cells().next()?.0 as usize + 1)))
    };
    if let Some((cells, place)) = formulas(Formula::Unsaved) {
        let cause = format!("no value was saved with the formula in {cells}");
        return Err(Diagnostic::new(cause, RECALCULATE).at(&place));
    }
    let mut warnings = Vec::new();
    if let Some((cells, place)) = formulas(Formula::Zero).filter(|_| layout.may_be_stale()) {
        let cause = format!("the formula in {cells} is read as 0, as a script saves every formula");
        warnings.push(Diagnostic::new(cause, RECALCULATE).at(&place));
    }
    let hidden = || lines.iter().filter(|&&line| layout.hides_row(line - 1));
    if let Some(&first) = hidden().next() {
        let subject = if hidden().count() == 1 { "this row is" } else { "these rows are" };
        let rows = listed(hidden().map(u32::to_string));
        let warning = Diagnostic::new(
            format!("{subject} hidden or filtered out, but read: {rows}"),
            "Show what is meant, and delete the rest.",
        );
        warnings.push(warning.at(&place.line(first as usize)));
    }
    for found in wanted.iter().filter(|found| layout.hides_column(found.position as u32)) {
        let cause = format!("the column {} is hidden, but read", quoted(&found.title));
        warnings.push(Diagnostic::new(cause, "Show it if it is meant, or delete it.").at(place));
    }
    Ok(warnings)
}
