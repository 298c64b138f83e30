//! One row of a table, and the ways to read its cells.

use super::column::Content;
use super::grid::Grid;
use super::header::Header;
use super::matching::Found;
use super::{notation, title};
use crate::diagnostic::{Diagnostic, Place};
use crate::units::decimal::{Decimal, Mark, Notation, quoted};
use crate::units::parse::{self, Parsed};
use crate::units::{money, spelling};
use std::ops::RangeInclusive;

/// A row that is not empty. A cell that is empty, or whose column is absent, reads as `None`.
#[derive(Debug, Clone, Copy)]
pub struct Row<'a> {
    grid: &'a Grid,
    index: usize,
}

/// What a cell is read as.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Number,
    Count,
    Quantity,
}

impl<'a> Row<'a> {
    pub(super) fn new(grid: &'a Grid, index: usize) -> Self {
        Self { grid, index }
    }

    pub fn line(self) -> usize {
        self.grid.lines[self.index] as usize
    }

    pub fn place(self) -> Place {
        self.grid.place.line(self.line())
    }

    /// Whether the row's table has the column.
    pub fn has(self, column: &str) -> bool {
        self.grid.found(column).is_some()
    }

    pub fn text(self, column: &str) -> Option<&'a str> {
        self.texts(column).next()
    }

    /// The text in each column that has a repeatable role, the best title first.
    pub fn texts(self, column: &str) -> impl Iterator<Item = &'a str> {
        let titled = self.header().found.iter().filter(move |found| found.column.name() == column);
        titled.map(move |found| self.at(found.position)).filter(|text| !text.is_empty())
    }

    /// The title and the text of each column that has no role and holds no remarks.
    pub fn unread(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        let header = self.header();
        let cells = header.unknown.iter().map(move |&at| (header.title(at), self.at(at)));
        cells.filter(|(title, text)| !text.is_empty() && !title::is_of_remarks(title))
    }

    /// Every cell up to the last that is filled, whatever its column.
    pub fn cells(self) -> impl ExactSizeIterator<Item = &'a str> + Clone {
        (0..self.grid.width(self.index)).map(move |position| self.at(position))
    }

    /// The first cell that has a word in it, or else the first that is filled.
    pub fn label(self) -> &'a str {
        let worded = self.cells().find(|cell| cell.contains(char::is_alphabetic));
        worded.or_else(|| self.cells().find(|cell| !cell.is_empty())).unwrap_or_default()
    }

    pub(super) fn at(self, position: usize) -> &'a str {
        self.grid.cell(self.index, position)
    }

    pub(super) fn header(self) -> &'a Header {
        &self.grid.header
    }

    /// Reads the text as it stands.
    pub fn parse<T>(
        self,
        column: &str,
        parser: impl FnOnce(&str) -> Parsed<T>,
    ) -> Parsed<Option<T>> {
        self.text(column).map(parser).transpose().map_err(|error| self.fault(column, error))
    }

    /// A number in the title's unit, which is the caller's to apply. This is the quick way through
    /// a long table.
    pub fn number(self, column: &str) -> Parsed<Option<f64>> {
        let Some((found, text)) = self.cell(column) else { return Ok(None) };
        let is_clear = text.len() < 4 || text.as_bytes()[text.len() - 4] != b'.';
        if let Ok(number) = text.parse::<f64>()
            && number.is_finite()
            && found.measure.shift == 0
            && (is_clear || self.notation(column).point == Mark::Decimal)
        {
            return Ok(Some(number + 0.0));
        }
        self.read(column, Form::Number, parse::number)
    }

    /// A number that has no unit, with a reader such as [`parse::amount`]. A unit in the title is
    /// refused, unless the column's name or kind calls for it.
    pub fn plain<T>(
        self,
        column: &str,
        parser: impl FnOnce(&str) -> Parsed<T>,
    ) -> Parsed<Option<T>> {
        self.refuse_unit(column)?;
        self.read(column, Form::Number, parser)
    }

    /// A count without a unit, in which a mark before three digits can only group thousands.
    pub fn whole(self, column: &str, range: RangeInclusive<u64>) -> Parsed<Option<u64>> {
        self.refuse_unit(column)?;
        self.read(column, Form::Count, |text| parse::whole(text, range))
    }

    /// A number in the cell's own unit, else in that of the title.
    pub fn quantity<T>(
        self,
        column: &str,
        parser: impl FnOnce(&str) -> Parsed<T>,
    ) -> Parsed<Option<T>> {
        self.read(column, Form::Quantity, parser)
    }

    /// Whether the cell is a bare number, and its title has no unit either.
    pub fn lacks_unit(self, column: &str) -> bool {
        self.cell(column).is_some_and(|(found, text)| {
            let is_bare = matches!(super::number_in(text), Some((_, "")));
            is_bare && found.measure.unit.is_none() && found.named_unit().is_none()
        })
    }

    /// The currency in a cell of prices, as the file spells it.
    pub fn currency(self, column: &str) -> Option<&'a str> {
        money::split(self.text(column)?).1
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
        let title = quoted(self.grid.found(column).map_or(column, |found| &found.title));
        Diagnostic::new(format!("in column {title}, {}", error.cause), error.remedy)
            .at(&self.place())
    }

    fn cell(self, column: &str) -> Option<(&'a Found, &'a str)> {
        let found = self.grid.found(column)?;
        let text = self.at(found.position);
        (!text.is_empty()).then_some((found, text))
    }

    fn refuse_unit(self, column: &str) -> Parsed<()> {
        let Some((found, _)) = self.cell(column) else { return Ok(()) };
        let Some(unit) = &found.measure.unit else { return Ok(()) };
        let fits = match found.column.content {
            Content::Money => money::currency(unit).is_some(),
            Content::Number => {
                found.named_unit().is_some_and(|name| spelling::are_same(name, unit))
            }
            _ => true,
        };
        if fits {
            return Ok(());
        }
        let refusal = Diagnostic::new(
            format!(
                "the column {} is in {}, which cannot be applied",
                quoted(&found.title),
                quoted(unit)
            ),
            "Give the plain numbers, and take the unit out of the title.",
        );
        Err(refusal.at(&self.grid.place.line(self.grid.header.line)))
    }

    fn read<T>(
        self,
        column: &str,
        form: Form,
        parser: impl FnOnce(&str) -> Parsed<T>,
    ) -> Parsed<Option<T>> {
        let Some((found, _)) = self.cell(column) else { return Ok(None) };
        let in_title = || found.measure.unit.as_deref().or_else(|| found.named_unit());
        self.parse(column, |text| {
            let text = notation::without_currency(text, found);
            if form == Form::Quantity
                && let Some(seconds) = clock_time(text, in_title)
            {
                return parser(&format!("{seconds}\ts"));
            }
            let (number, own_unit) = Decimal::split(text, Notation::UNKNOWN)
                .or_else(|_| Decimal::split(text, self.notation_of(text, found, form)))?;
            let (number, unit) = match own_unit {
                "" if form == Form::Quantity => (number.shifted(found.measure.shift), in_title()),
                "" => (number.shifted(found.measure.shift), None),
                unit => (number, Some(unit)),
            };
            // After a space, a title's `100 ms` would read as more digits.
            parser(format!("{number}\t{}", unit.unwrap_or_default()).trim_end())
        })
    }

    /// As in typed text, an open question about a comma is settled by hours or by per cent.
    fn notation_of(self, text: &str, found: &Found, form: Form) -> Notation {
        let notation = self.notation(found.column.name());
        let is_scaled = found.measure.shift != 0;
        if form == Form::Count && !is_scaled {
            let grouping = |mark| if mark == Mark::Unclear { Mark::Thousands } else { mark };
            return Notation { point: grouping(notation.point), comma: grouping(notation.comma) };
        }
        let own_unit = Decimal::split(text, Notation { comma: Mark::Decimal, ..notation });
        let own_unit = own_unit.ok().map(|(_, unit)| unit).filter(|unit| !unit.is_empty());
        let unit = own_unit.or(found.measure.unit.as_deref()).or_else(|| found.named_unit());
        let comma = match unit.unwrap_or_default() {
            _ if notation.comma != Mark::Unclear || is_scaled => notation.comma,
            unit if spelling::is_hours(unit) && self.grid.expects_point => Mark::Thousands,
            "%" => Mark::Decimal,
            _ => Mark::Unclear,
        };
        Notation { comma, ..notation }
    }

    fn notation(self, column: &str) -> Notation {
        let notations = self.grid.notations.get_or_init(|| notation::of_columns(self.grid));
        self.grid.header.index(column).map_or(Notation::UNKNOWN, |index| notations[index])
    }
}

/// The seconds in `350:30:00`, or in `350:30` where the title says that it is hours.
fn clock_time<'u>(text: &str, unit: impl Fn() -> Option<&'u str>) -> Option<u64> {
    let (hours, rest) = text.split_once(':')?;
    let in_hours = || unit().is_some_and(spelling::is_hours).then_some((rest, "00"));
    let (minutes, seconds) = rest.split_once(':').or_else(in_hours)?;
    let sixtieths = |text: &str| text.parse::<u64>().ok().filter(|&n| n < 60 && text.len() == 2);
    let hours = u64::from(hours.parse::<u32>().ok()?);
    Some(hours * 3600 + sixtieths(minutes)? * 60 + sixtieths(seconds)?)
}
