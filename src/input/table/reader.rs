//! A table that has been opened.

use super::column::Column;
use super::grid::{Grid, MOST_BYTES};
use super::intake::Taken;
use super::matching::Matcher;
use super::row::Row;
use super::{delimited, workbook};
use crate::columns::ColumnRoles;
use crate::diagnostic::{Diagnostic, Error, Place, Result};
use crate::input::text;
use crate::units::parse::Parsed;
use crate::yaml::Loaded;
use std::path::{Path, PathBuf};

const MOST_ERRORS: usize = 200;

/// The wanted columns of the rows below a header. It has at least one row.
#[derive(Debug)]
pub struct Table {
    grid: Grid,
    summaries: Grid,
    warnings: Vec<Diagnostic>,
}

impl Table {
    /// Finds the header that names `columns`. `book.xlsx#Sheet` picks one sheet of a workbook.
    pub fn open(path: &Path, columns: &[Column], roles: &ColumnRoles) -> Result<Self> {
        let (file, sheet) = file_and_sheet(path);
        let bytes = text::read_bytes(&file, MOST_BYTES)?;
        Self::from_bytes(bytes, sheet.as_deref(), &text::place_of(path), columns, roles)
    }

    /// The content tells which kind of table it is.
    pub fn from_bytes(
        bytes: Vec<u8>,
        sheet: Option<&str>,
        place: &Place,
        columns: &[Column],
        roles: &ColumnRoles,
    ) -> Result<Self> {
        let matcher = Matcher::new(columns, roles);
        let intake = if workbook::is_workbook(&bytes) {
            workbook::read(&bytes, sheet, place, &matcher)?
        } else {
            let doubt = text::code_page_doubt(&bytes, place);
            let mut intake = delimited::read(&text::decode(bytes, place)?, place, &matcher)?;
            intake.warnings.extend(doubt);
            intake
        };
        let Taken { grid, summaries, warnings } = intake.finish(columns);
        let table = Self { grid, summaries, warnings };
        if table.grid.lines.is_empty() {
            let empty = Diagnostic::new("the table has no rows below its header", "Add its rows.");
            return Err(empty.at(&table.header_place()).into());
        }
        Ok(table)
    }

    /// Names each column and row that is not read, and what is in doubt about the others.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        self.warnings.clone()
    }

    /// `value`, with the table's warnings before the reader's own.
    pub fn loaded<T>(&self, path: &Path, value: T, own: Vec<Diagnostic>) -> Loaded<T> {
        Loaded {
            value,
            warnings: [self.warnings(), own].concat(),
            files: vec![file_and_sheet(path).0],
        }
    }

    pub fn header_place(&self) -> Place {
        self.grid.place.line(self.grid.header.line)
    }

    pub fn has(&self, column: &str) -> bool {
        self.grid.found(column).is_some()
    }

    /// The column's title as the file has it.
    pub fn title(&self, column: &str) -> Option<&str> {
        Some(&self.grid.found(column)?.title)
    }

    /// The name of the column that its title, or the role that the user gave it, has.
    pub fn known_as(&self, column: &str) -> Option<&'static str> {
        Some(self.grid.found(column)?.known_as)
    }

    /// The unit in the column's title, as the file spells it.
    pub fn unit(&self, column: &str) -> Option<&str> {
        let found = self.grid.found(column)?;
        found.measure.unit.as_deref().or_else(|| found.named_unit())
    }

    /// The title of each column, whether it is read or not.
    pub fn titles(&self) -> &[String] {
        &self.grid.header.titles
    }

    /// Takes a column of shares without a unit to be in per cent, if its numbers leave no doubt:
    /// several lie above 1, and none between 0 and 1.
    pub fn infer_percent(&mut self, column: &str) {
        let numbers = self.bare_numbers(column);
        if numbers.iter().all(|&own| own == 0.0 || own > 1.0)
            && numbers.iter().filter(|&&own| own > 1.0).count() > 1
        {
            self.take_as_percent(column);
        }
    }

    /// Those that have no unit, neither in their cell nor in the title.
    pub fn bare_numbers(&self, column: &str) -> Vec<f64> {
        let rows = self.rows().filter(|_| self.unit(column).is_none());
        rows.filter_map(|row| row.number(column).ok()?).collect()
    }

    pub fn take_as_percent(&mut self, column: &str) {
        if let Some(index) = self.grid.header.index(column) {
            self.grid.header.found[index].measure.unit = Some("%".into());
        }
    }

    /// The totals and summary lines, which are not among [`Self::rows`].
    pub fn summaries(&self) -> impl Iterator<Item = Row<'_>> {
        (0..self.summaries.lines.len()).map(|index| Row::new(&self.summaries, index))
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> + Clone {
        (0..self.grid.lines.len()).map(|index| Row::new(&self.grid, index))
    }

    /// Reads every row, and fails with the errors of all of them.
    pub fn read_rows<'a, T>(
        &'a self,
        mut reader: impl FnMut(Row<'a>) -> Parsed<T>,
    ) -> Result<Vec<T>> {
        let (mut values, mut errors) = (Vec::with_capacity(self.grid.lines.len()), Vec::new());
        for row in self.rows() {
            match reader(row) {
                Ok(value) => values.push(value),
                // A fault of a title is the same for every row.
                Err(error) if errors.last() == Some(&error) => {}
                Err(_) if errors.len() == MOST_ERRORS => break,
                Err(error) if error.line().is_some() => errors.push(error),
                Err(error) => errors.push(error.at(&row.place())),
            }
        }
        Error::unless_empty(errors).map(|()| values)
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
