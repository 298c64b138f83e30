//! Tables in xlsx, xls and ods workbooks.
//!
//! `calamine` gives the values and the formulas, and where it has them the merged cells and the
//! formats. What it lacks and a figure depends on is read beside it into a [`Layout`].

mod book;
mod layout;
mod ods;
mod shown;
mod xls;
mod xlsx;
mod xml;

pub use book::is_workbook;

use super::grid::Grid;
use super::header::{Header, HeaderSearch, MOST_TITLE_ROWS};
use super::matching::Matcher;
use crate::diagnostic::{Diagnostic, Place, suggest};
use crate::units::decimal::quoted;
use book::Book;
use calamine::{SheetType, SheetVisible};
use layout::Layout;
use std::ops::ControlFlow;

pub fn read(
    bytes: &[u8],
    sheet: Option<&str>,
    place: &Place,
    matcher: &Matcher,
) -> Result<(Grid, Option<Layout>), Diagnostic> {
    let read = || {
        let mut book = Book::open(bytes)?;
        let (sheet, header) = find_sheet(&mut book, sheet, matcher)?;
        read_sheet(&mut book, &sheet, header.checked(place, matcher)?, place)
    };
    read().map_err(|error| if error.file().is_some() { error } else { error.at(place) })
}

/// So many rows of each sheet.
pub fn opening_rows(bytes: &[u8], most: usize) -> Result<Vec<Vec<String>>, Diagnostic> {
    let (mut book, mut rows) = (Book::open(bytes)?, Vec::new());
    for sheet in book.sheets().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        let end = rows.len() + most;
        book.each_row(&sheet.name, &Layout::default(), &Header::default(), |_, cells| {
            rows.push(cells.clone());
            if rows.len() < end { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
    }
    Ok(rows)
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
            Some((_, rival)) if rival.is_complete() && rival.required() > header.required() => {}
            Some((_, rival)) if header.is_complete() && header.required() > rival.required() => {
                best = Some((sheet.name.clone(), header));
            }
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
    book.each_row(sheet, &Layout::default(), &Header::default(), |row, cells| {
        search.offer(row as usize + 1, cells.iter().map(String::as_str));
        rows += 1;
        let goes_on = rows < MOST_TITLE_ROWS && !search.is_done;
        if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    Ok(search.best)
}

fn read_sheet(
    book: &mut Book,
    sheet: &str,
    header: Header,
    place: &Place,
) -> Result<(Grid, Option<Layout>), Diagnostic> {
    let layout = book.layout(sheet)?;
    let mut merges = Merges::new(&layout, header.titles.len());
    let (mut grid, mut outcome) = (Grid::new(place, header.clone(), true), Ok(()));
    book.each_row(sheet, &layout, &header, |row, cells| {
        if row as usize >= header.line {
            merges.fill(row, cells);
        }
        let cell = |at| cells.get(at).map_or("", String::as_str);
        outcome = grid.push(row as usize + 1, cells.len(), cell);
        if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    outcome.map(|()| (grid, Some(layout)))
}

/// Carries the value of a merged cell to the other cells that it covers.
struct Merges<'a> {
    /// Those not reached yet, in the order of their rows.
    ahead: &'a [calamine::Dimensions],
    /// For each column, the last row that a merge covers, and its text.
    carried: Vec<Option<(u32, String)>>,
}

impl<'a> Merges<'a> {
    fn new(layout: &'a Layout, width: usize) -> Self {
        Self { ahead: &layout.merged, carried: vec![None; width] }
    }

    fn fill(&mut self, row: u32, cells: &mut Vec<String>) {
        let reached = self.ahead.split_off(..self.ahead.partition_point(|m| m.start.0 <= row));
        for merge in reached.unwrap_or_default().iter().filter(|merge| merge.start.0 == row) {
            let (first, last) = (merge.start.1 as usize, merge.end.1 as usize);
            let text = cells.get(first).map_or("", String::as_str);
            // A number holds for each column that it spans, but a heading is no row of data.
            let is_number =
                text.starts_with(char::is_numeric) && !text.contains(char::is_alphabetic);
            let last = if is_number { last } else { first };
            for carried in self.carried.iter_mut().take(last + 1).skip(first) {
                *carried = Some((merge.end.0, text.into()));
            }
        }
        for (position, carried) in self.carried.iter().enumerate() {
            if let Some((_, text)) = carried.as_ref().filter(|(last, _)| row <= *last) {
                cells.resize(cells.len().max(position + 1), String::new());
                cells[position].clone_from(text);
            }
        }
    }
}
