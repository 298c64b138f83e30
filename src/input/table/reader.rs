//! A table that has been opened.

use super::column::Column;
use super::grid::{Grid, MOST_BYTES};
use super::matching::Matcher;
use super::roles::Roles;
use super::row::Row;
use super::sorting::{self, Sort};
use super::{delimited, workbook};
use crate::columns::ColumnRoles;
use crate::diagnostic::{Diagnostic, Error, Place, Result};
use crate::input::text;
use crate::units::parse::Parsed;
use crate::yaml::Loaded;
use std::path::{Path, PathBuf};

const MOST_ERRORS: usize = 200;

/// The rows below a header, with a role for each column that matters. It has at least one row of data.
#[derive(Debug)]
pub struct Table {
    grid: Grid,
    /// For each row below the header.
    sorts: Vec<Sort>,
    notes: Vec<Diagnostic>,
}

impl Table {
    /// Finds the header that names `columns`. `book.xlsx#Sheet` picks one sheet of a workbook.
    pub fn open(path: &Path, columns: &[Column], roles: &ColumnRoles) -> Result<Self> {
        Ok(Self::open_sorted(path, columns, roles, sorting::usual)?.naming_skipped_rows())
    }

    /// Opens a table whose reader says which rows are data, and accounts for the others itself.
    /// `sort` must not read numbers, whose notation follows from the data.
    pub fn open_sorted(
        path: &Path,
        columns: &[Column],
        roles: &ColumnRoles,
        sort: fn(Row) -> Sort,
    ) -> Result<Self> {
        let (file, sheet) = file_and_sheet(path);
        let bytes = text::read_bytes(&file, MOST_BYTES)?;
        let matcher = Matcher::new(columns, roles);
        Self::read(bytes, sheet.as_deref(), &text::place_of(path), &matcher, sort)
    }

    /// The content tells which kind of table it is.
    pub fn from_bytes(
        bytes: Vec<u8>,
        sheet: Option<&str>,
        place: &Place,
        columns: &[Column],
        roles: &ColumnRoles,
    ) -> Result<Self> {
        let table = Self::read(bytes, sheet, place, &Matcher::new(columns, roles), sorting::usual)?;
        Ok(table.naming_skipped_rows())
    }

    fn read(
        bytes: Vec<u8>,
        sheet: Option<&str>,
        place: &Place,
        matcher: &Matcher,
        sort: fn(Row) -> Sort,
    ) -> Result<Self> {
        let (grid, layout) = match workbook::is_workbook(&bytes) {
            true => workbook::read(&bytes, sheet, place, matcher)?,
            false => (delimited::read(&text::decode(bytes, place)?, place, matcher)?, None),
        };
        let mut table = Self { grid, sorts: Vec::new(), notes: Vec::new() };
        table.sort_rows(matcher.columns, sort);
        if table.grid.data.is_empty() {
            table.grid.header.check_complete(place, matcher.columns)?;
            let empty = Diagnostic::new(
                "the table has no rows of data below its header",
                "Add them, or say which column is which with `--column ROLE=TITLE`.",
            );
            return Err(empty.at(&table.header_place()).into());
        }
        table.settle_roles(matcher.columns)?;
        table.rows().try_for_each(sorting::check_cells)?;
        if let Some(layout) = layout {
            table.notes.extend(layout.check(&table.grid)?);
        }
        Ok(table)
    }

    fn sort_rows(&mut self, columns: &[Column], sort: fn(Row) -> Sort) {
        let rows = self.grid.preamble()..self.grid.lines.len();
        let mut header = self.grid.header.clone();
        header.take_best_titles(columns, |position| {
            rows.clone().any(|row| !self.grid.cell(row, position).is_empty())
        });
        self.grid.header = header;
        self.sorts = rows.clone().map(|row| sort(Row::new(&self.grid, row))).collect();
        let data = rows.zip(&self.sorts).filter(|(_, sort)| **sort == Sort::Data);
        self.grid.data = data.map(|(row, _)| row as u32).collect();
    }

    fn settle_roles(&mut self, columns: &[Column]) -> Result<()> {
        let place = self.header_place();
        let roles = Roles::settle(&self.grid, columns);
        let errors = [roles.errors.clone(), roles.unexplained()].concat();
        self.notes.extend(roles.unused().map(|note| note.at(&place)));
        let Roles { found, unknown, .. } = roles;
        self.grid.header.set_found(found, columns);
        self.grid.header.unknown = unknown;
        Error::unless_empty(errors.into_iter().map(|error| error.at(&place)).collect())?;
        Ok(self.grid.header.check_complete(&self.grid.place, columns)?)
    }

    fn naming_skipped_rows(mut self) -> Self {
        let notes = sorting::notes(self.all_rows());
        self.notes.extend(notes);
        self
    }

    /// Names the columns and rows that are not read, none of which could change a figure.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        self.notes.clone()
    }

    /// `value`, with the table's notes before the reader's `warnings`.
    pub fn loaded<T>(&self, path: &Path, value: T, warnings: Vec<Diagnostic>) -> Loaded<T> {
        Loaded {
            value,
            warnings: [self.warnings(), warnings].concat(),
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
        if numbers.iter().all(|&number| number == 0.0 || number > 1.0)
            && numbers.iter().filter(|&&number| number > 1.0).count() > 1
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

    /// Whether some row of data has text in the column.
    pub fn is_filled(&self, column: &str) -> bool {
        self.rows().any(|row| row.text(column).is_some())
    }

    /// The flag that leaves the column out, for a message.
    pub fn flag_to_ignore(&self, column: &str) -> String {
        let name = self.grid.found(column).map(|found| self.grid.header.name(found.position));
        super::proposal::flag("ignore", name.as_deref().unwrap_or(column))
    }

    /// The rows above the header.
    pub fn preamble(&self) -> impl Iterator<Item = Row<'_>> {
        (0..self.grid.preamble()).map(|index| Row::new(&self.grid, index))
    }

    /// Each row below the header, whether it is data or not.
    pub fn all_rows(&self) -> impl ExactSizeIterator<Item = (Sort, Row<'_>)> + Clone {
        let first = self.grid.preamble();
        let sorts = self.sorts.iter().enumerate();
        sorts.map(move |(index, &sort)| (sort, Row::new(&self.grid, first + index)))
    }

    /// The rows of data.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> + Clone {
        self.grid.data.iter().map(|&index| Row::new(&self.grid, index as usize))
    }

    /// Reads every row, and fails with the errors of all of them.
    pub fn read_rows<'a, T>(
        &'a self,
        mut reader: impl FnMut(Row<'a>) -> Parsed<T>,
    ) -> Result<Vec<T>> {
        let (mut values, mut errors) = (Vec::with_capacity(self.grid.data.len()), Vec::new());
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

/// The first rows of a text or of each sheet, where a title block stands. Empty if they cannot be read.
pub fn opening_rows(bytes: &[u8]) -> Vec<Vec<String>> {
    const ROWS: usize = 20;
    const BYTES: usize = 1 << 14;
    if workbook::is_workbook(bytes) {
        return workbook::opening_rows(bytes, ROWS).unwrap_or_default();
    }
    let start = text::decode(bytes[..bytes.len().min(BYTES)].to_vec(), &Place::default())
        .unwrap_or_default();
    start
        .lines()
        .take(ROWS)
        .map(|line| line.split([',', ';', '\t']).map(String::from).collect())
        .collect()
}
