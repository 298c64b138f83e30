//! One row of a table, and the ways to read its cells.

use super::{Table, notation};
use crate::diagnostic::{Diagnostic, Place};
use crate::units::decimal::{Decimal, Mark, Notation, quoted};
use crate::units::parse::{self, Parsed};
use crate::units::spelling;

/// A row that is not empty. A cell that is empty, or whose column is absent, reads as `None`.
#[derive(Debug, Clone, Copy)]
pub struct Row<'a> {
    table: &'a Table,
    index: usize,
}

impl<'a> Row<'a> {
    pub(super) fn new(table: &'a Table, index: usize) -> Self {
        Self { table, index }
    }

    pub fn place(self) -> Place {
        self.table.place.line(self.table.lines[self.index] as usize)
    }

    pub fn text(self, column: &str) -> Option<&'a str> {
        Some(self.table.cell(self.index, self.table.index(column)?)).filter(|text| !text.is_empty())
    }

    /// Reads the text as it stands.
    pub fn parse<T>(
        self,
        column: &str,
        parser: impl FnOnce(&str) -> Parsed<T>,
    ) -> Parsed<Option<T>> {
        self.text(column).map(parser).transpose().map_err(|error| self.fault(column, error))
    }

    /// A plain number, whatever unit the title has. This is the quick way through a long table.
    pub fn number(self, column: &str) -> Parsed<Option<f64>> {
        let Some(text) = self.text(column) else { return Ok(None) };
        let is_clear = text.len() < 4 || text.as_bytes()[text.len() - 4] != b'.';
        if let Ok(number) = text.parse::<f64>()
            && number.is_finite()
            && (is_clear || self.notation(column).point == Mark::Decimal)
        {
            return Ok(Some(number + 0.0));
        }
        self.read(column, None, parse::number)
    }

    /// Like [`Self::number`], with a reader such as [`parse::amount`].
    pub fn plain<T>(
        self,
        column: &str,
        parser: impl FnOnce(&str) -> Parsed<T>,
    ) -> Parsed<Option<T>> {
        self.read(column, None, parser)
    }

    /// A number in the cell's own unit, else in that of the title.
    pub fn quantity<T>(
        self,
        column: &str,
        parser: impl FnOnce(&str) -> Parsed<T>,
    ) -> Parsed<Option<T>> {
        self.read(column, self.table.unit(column), parser)
    }

    /// Refuses an empty cell: `row.required("cost", row.number("cost"))`.
    pub fn required<T>(self, column: &str, value: Parsed<Option<T>>) -> Parsed<T> {
        value?.ok_or_else(|| {
            let empty = Diagnostic::new("the cell is empty", "Fill it in, or remove the row.");
            self.fault(column, empty)
        })
    }

    /// Adds the row and the column to what is wrong with a cell.
    pub fn fault(self, column: &str, error: Diagnostic) -> Diagnostic {
        let title = quoted(self.table.title(column).unwrap_or(column));
        Diagnostic::new(format!("in column {title}, {}", error.cause), error.remedy)
            .at(&self.place())
    }

    fn read<T>(
        self,
        column: &str,
        unit: Option<&str>,
        parser: impl FnOnce(&str) -> Parsed<T>,
    ) -> Parsed<Option<T>> {
        self.parse(column, |text| {
            let text = without_currency(text);
            let (number, own_unit) = Decimal::split(text, Notation::UNKNOWN)
                .or_else(|_| Decimal::split(text, self.notation_of(text, column)))?;
            let unit = if own_unit.is_empty() { unit.unwrap_or_default() } else { own_unit };
            // After a space, a title's `100 ms` would read as more digits.
            parser(format!("{number}\t{unit}").trim_end())
        })
    }

    /// As in typed text, an open question about a comma is settled by hours or by per cent.
    fn notation_of(self, text: &str, column: &str) -> Notation {
        let notation = self.notation(column);
        let own_unit = Decimal::split(text, Notation { comma: Mark::Decimal, ..notation });
        let own_unit = own_unit.ok().map(|(_, unit)| unit).filter(|unit| !unit.is_empty());
        let comma = match own_unit.or(self.table.unit(column)).unwrap_or_default() {
            _ if notation.comma != Mark::Unclear => notation.comma,
            unit if spelling::is_hours(unit) && self.table.expects_point => Mark::Thousands,
            "%" => Mark::Decimal,
            _ => Mark::Unclear,
        };
        Notation { comma, ..notation }
    }

    fn notation(self, column: &str) -> Notation {
        let notations = self.table.notations.get_or_init(|| notation::of_columns(self.table));
        self.table.index(column).map_or(Notation::UNKNOWN, |index| notations[index])
    }
}

/// A spreadsheet saves a price as it shows it.
pub(super) fn without_currency(text: &str) -> &str {
    text.trim_matches(['€', '$', '£', '¥']).trim()
}
