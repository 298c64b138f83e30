//! What a sheet holds beside its values. Rows and columns count from 0.

use super::shown::Shown;
use crate::diagnostic::Diagnostic;
use crate::input::table::grid::{Grid, letters};
use crate::units::decimal::{listed, quoted};
use calamine::{Data, Dimensions};
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// What was saved with a formula, where a script may have saved that without working it out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Saved {
    Nothing,
    Zero,
}

#[derive(Debug, Clone, Default)]
pub struct Layout {
    /// In the order of their first rows, once [`Self::finished`].
    pub merged: Vec<Dimensions>,
    /// In their order, once [`Self::finished`].
    pub hidden_rows: Vec<RangeInclusive<u32>>,
    pub hidden_columns: Vec<RangeInclusive<u32>>,
    /// The formulas whose values cannot be trusted, once [`Self::finished`].
    pub stale: BTreeMap<(u32, u32), Saved>,
    /// Whether some formula was saved with more than 0 or nothing.
    pub is_calculated: bool,
    /// Whether the workbook asks to be recalculated when it is opened.
    pub awaits_calculation: bool,
    /// The cells that show more than their number, where the values do not come with that.
    pub shown: BTreeMap<(u32, u32), Shown>,
}

impl Layout {
    pub fn add_formula(&mut self, cell: (u32, u32), value: &Data) {
        let saved = match value {
            Data::Empty => Saved::Nothing,
            Data::String(text) if text.is_empty() => Saved::Nothing,
            Data::Int(0) | Data::Float(0.0) => Saved::Zero,
            _ => return self.is_calculated = true,
        };
        self.stale.insert(cell, saved);
    }

    pub fn finished(mut self) -> Self {
        self.merged.sort_by_key(|merge| merge.start);
        self.hidden_rows.sort_by_key(|rows| *rows.start());
        if self.is_calculated && !self.awaits_calculation {
            self.stale.clear();
        }
        self
    }

    /// Refuses a formula that is read and was not worked out. Returns the warnings about what is
    /// read and cannot be seen.
    pub fn check(&self, grid: &Grid) -> Result<Vec<Diagnostic>, Diagnostic> {
        let lines: Vec<u32> = grid.data.iter().map(|&row| grid.lines[row as usize]).collect();
        self.check_formulas(grid, &lines)?;
        let mut warnings = Vec::new();
        let hidden = || lines.iter().filter(|&&line| self.hides_row(line - 1));
        if let Some(&first) = hidden().next() {
            let subject = if hidden().count() == 1 { "this row is" } else { "these rows are" };
            let rows = listed(hidden().map(u32::to_string));
            let warning = Diagnostic::new(
                format!("{subject} hidden or filtered out, but read: {rows}"),
                "Show what is meant, and delete the rest.",
            );
            warnings.push(warning.at(&grid.place.line(first as usize)));
        }
        for found in &grid.header.found {
            let position = found.position as u32;
            if self.hidden_columns.iter().any(|columns| columns.contains(&position)) {
                let cause = format!("the column {} is hidden, but read", quoted(&found.title));
                let remedy = "Show it if it is meant, or delete it.";
                warnings.push(Diagnostic::new(cause, remedy).at(&grid.place));
            }
        }
        Ok(warnings)
    }

    /// `lines` are those of the data.
    fn check_formulas(&self, grid: &Grid, lines: &[u32]) -> Result<(), Diagnostic> {
        let is_read = |&(&(row, column), _): &(&(u32, u32), &Saved)| {
            let mut inputs = grid.header.found.iter().filter(|found| !found.column.is_result);
            inputs.any(|found| found.position == column as usize)
                && lines.binary_search(&row.saturating_add(1)).is_ok()
        };
        let stale = || self.stale.iter().filter(is_read);
        let Some((&(first_row, _), saved)) = stale().next() else { return Ok(()) };
        let name = |&(row, column): &(u32, u32)| format!("{}{}", letters(column as usize), row + 1);
        let cells = listed(stale().map(|(cell, _)| name(cell)));
        let cause = match saved {
            Saved::Nothing => format!("no value was saved with the formula in {cells}"),
            Saved::Zero => {
                format!("the formula in {cells} was saved as 0, as scripts save them all")
            }
        };
        let remedy = "Open the workbook in a spreadsheet program, recalculate and save it; or type \
                      the value in.";
        Err(Diagnostic::new(cause, remedy).at(&grid.place.line(first_row as usize + 1)))
    }

    fn hides_row(&self, row: u32) -> bool {
        let begun = self.hidden_rows.partition_point(|rows| *rows.start() <= row);
        self.hidden_rows[..begun].last().is_some_and(|rows| rows.contains(&row))
    }
}
