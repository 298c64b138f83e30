//! The one reader of CSV, TSV and xlsx tables, as spreadsheets and people save them.
//!
//! ```text
//! const COLUMNS: &[Column] =
//!     &[Column::text(&["name", "message"]), Column::number(&["period", "cycle time"]).optional()];
//! let table = Table::open(path, COLUMNS)?;
//! let periods = table.read_rows(|row| row.quantity("period", parse::span))?;
//! ```
//!
//! A column is addressed by its first name. A unit may follow its title: `period_ms`, `Period (ms)`
//! and `period / ms` are all the column `period` in `ms`.

mod delimited;
mod header;
mod notation;
mod row;
mod workbook;

pub use header::Column;
pub use row::Row;

use super::text::{self, MEGABYTE};
use crate::diagnostic::{Diagnostic, Error, Place, Result};
use crate::units::decimal::Notation;
use crate::units::parse::Parsed;
use header::Header;
use std::cell::OnceCell;
use std::path::{Path, PathBuf};

/// The largest table, and the most that a workbook may unpack to.
pub const MOST_BYTES: u64 = 250 * MEGABYTE;
pub const MOST_ROWS: usize = 5_000_000;
/// The header is among this many rows at the top.
pub const MOST_TITLE_ROWS: usize = 100;
const MOST_ERRORS: usize = 200;

/// The wanted columns of the rows below a header. It has at least one row.
#[derive(Debug)]
pub struct Table {
    place: Place,
    header: Header,
    /// The cells end to end, row by row.
    text: String,
    ends: Vec<u32>,
    lines: Vec<u32>,
    /// Whether the kind of file makes a decimal point likely.
    expects_point: bool,
    /// For each column; worked out when a number first leaves doubt.
    notations: OnceCell<Vec<Notation>>,
}

impl Table {
    /// Finds the header that names `columns`. `book.xlsx#Sheet` picks one sheet of a workbook.
    pub fn open(path: &Path, columns: &[Column]) -> Result<Self> {
        let (file, sheet) = file_and_sheet(path);
        let bytes = text::read_bytes(&file, MOST_BYTES)?;
        Self::from_bytes(bytes, sheet.as_deref(), &text::place_of(path), columns)
    }

    /// The content tells which kind of table it is.
    pub fn from_bytes(
        bytes: Vec<u8>,
        sheet: Option<&str>,
        place: &Place,
        columns: &[Column],
    ) -> Result<Self> {
        let table = if workbook::is_workbook(&bytes) {
            workbook::read(&bytes, sheet, place, columns)?
        } else {
            delimited::read(&text::decode(bytes, place)?, place, columns)?
        };
        if table.lines.is_empty() {
            let empty = Diagnostic::new("the table has no rows below its header", "Add its rows.");
            return Err(empty.at(&table.header_place()).into());
        }
        Ok(table)
    }

    fn new(place: &Place, header: Header, expects_point: bool) -> Self {
        let (text, ends, lines, notations) = Default::default();
        Self { place: place.clone(), header, text, ends, lines, expects_point, notations }
    }

    /// Adds a row, unless it is empty, a comment, units or the header again. `cell` gives the text
    /// at a position.
    fn push<'c>(&mut self, line: usize, cell: impl Fn(usize) -> &'c str) -> Result<(), Diagnostic> {
        if self.lines.is_empty() && self.header.take_units(&cell) {
            return Ok(());
        }
        let found = &self.header.found;
        let cells = || found.iter().map(|column| cell(column.position).trim());
        let repeats_header = cells().zip(found).all(|(text, column)| text == column.title);
        // A name such as `#1` or a spreadsheet's `#REF!` does not make a comment.
        let is_comment = || {
            let has_numbers = cells().any(|text| text.starts_with(|c: char| c.is_ascii_digit()));
            cell(0).starts_with('#')
                && !has_numbers
                && !cell(0).ends_with(['!', '?'])
                && cell(0) != "#N/A"
        };
        if repeats_header || cells().all(str::is_empty) || is_comment() {
            return Ok(());
        }
        for text in cells() {
            self.text.push_str(text);
            self.ends.push(self.text.len() as u32);
        }
        self.lines.push(line as u32);
        if self.lines.len() > MOST_ROWS || self.text.len() as u64 > MOST_BYTES {
            let cause =
                format!("the table is over {MOST_ROWS} rows or {} MB", MOST_BYTES / MEGABYTE);
            return Err(Diagnostic::new(cause, "Split it.").at(&self.place.line(line)));
        }
        Ok(())
    }

    pub fn header_place(&self) -> Place {
        self.place.line(self.header.line)
    }

    pub fn has(&self, column: &str) -> bool {
        self.index(column).is_some()
    }

    /// The column's title as the file has it.
    pub fn title(&self, column: &str) -> Option<&str> {
        Some(&self.header.found[self.index(column)?].title)
    }

    /// The unit in the column's title, as the file spells it.
    pub fn unit(&self, column: &str) -> Option<&str> {
        self.header.found[self.index(column)?].unit.as_deref()
    }

    /// The titles of the columns that were not asked for.
    pub fn other_titles(&self) -> &[String] {
        &self.header.others
    }

    /// A warning for each ignored column whose title is nearly that of one that is absent.
    pub fn misspelt_titles(&self, columns: &[Column]) -> Vec<Diagnostic> {
        let absent = || columns.iter().filter(|column| !self.has(column.name()));
        let warning = |title: &String| {
            let name = absent().find(|column| column.resembles(title))?.name();
            let remedy = format!("If it means `{name}`, title it so.");
            Some(Diagnostic::new(format!("the column `{title}` is ignored"), remedy))
        };
        self.other_titles().iter().filter_map(warning).map(|w| w.at(&self.header_place())).collect()
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> {
        (0..self.lines.len()).map(|index| Row::new(self, index))
    }

    /// Reads every row, and fails with the errors of all of them.
    pub fn read_rows<'a, T>(
        &'a self,
        mut reader: impl FnMut(Row<'a>) -> Parsed<T>,
    ) -> Result<Vec<T>> {
        let (mut values, mut errors) = (Vec::with_capacity(self.lines.len()), Vec::new());
        for row in self.rows() {
            match reader(row) {
                Ok(value) => values.push(value),
                Err(error) if errors.len() < MOST_ERRORS => errors.push(error.at(&row.place())),
                Err(_) => break,
            }
        }
        Error::unless_empty(errors).map(|()| values)
    }

    fn index(&self, column: &str) -> Option<usize> {
        self.header.found.iter().position(|found| found.name == column)
    }

    fn cell(&self, row: usize, column: usize) -> &str {
        let at = row * self.header.found.len() + column;
        let start = at.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..self.ends[at] as usize]
    }
}

/// Splits `book.xlsx#Sheet`, unless a file has that whole name.
pub fn file_and_sheet(path: &Path) -> (PathBuf, Option<String>) {
    match path.to_str().and_then(|text| text.rsplit_once('#')) {
        Some((file, sheet)) if !path.exists() && Path::new(file).is_file() => {
            (file.into(), Some(sheet.into()))
        }
        _ => (path.into(), None),
    }
}
