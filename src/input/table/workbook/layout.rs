//! What a sheet holds beside its values. Rows and columns count from 0.

use super::shown::Shown;
use calamine::Dimensions;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// What was saved with a formula, where that is in doubt.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Formula {
    Unsaved,
    Zero,
}

#[derive(Debug, Clone, Default)]
pub struct Layout {
    /// In the order of their first rows, once [`Self::sorted`].
    pub merged: Vec<Dimensions>,
    /// Likewise.
    pub hidden_rows: Vec<RangeInclusive<u32>>,
    pub hidden_columns: Vec<RangeInclusive<u32>>,
    pub formulas: BTreeMap<(u32, u32), Formula>,
    /// Whether some formula was saved with a number other than 0.
    pub is_calculated: bool,
    /// Whether the workbook asks to be recalculated when it is opened.
    pub awaits_calculation: bool,
    /// The cells that show more than their number, where the values do not come with that.
    pub shown: BTreeMap<(u32, u32), Shown>,
}

impl Layout {
    /// Records a formula whose saved value is this number, or nothing at all.
    pub fn add_formula(&mut self, cell: (u32, u32), value: Option<f64>) {
        match value {
            None => drop(self.formulas.insert(cell, Formula::Unsaved)),
            Some(0.0) => drop(self.formulas.insert(cell, Formula::Zero)),
            Some(_) => self.is_calculated = true,
        }
    }

    pub fn sorted(mut self) -> Self {
        self.merged.sort_by_key(|merge| merge.start);
        self.hidden_rows.sort_by_key(|rows| *rows.start());
        self
    }

    pub fn formulas_that_are(&self, state: Formula) -> impl Iterator<Item = (u32, u32)> {
        self.formulas.iter().filter(move |(_, one)| **one == state).map(|(cell, _)| *cell)
    }

    /// Whether a formula's 0 may stand for a value that nothing has worked out.
    pub fn may_be_stale(&self) -> bool {
        self.awaits_calculation || !self.is_calculated
    }

    pub fn hides_row(&self, row: u32) -> bool {
        let begun = self.hidden_rows.partition_point(|rows| *rows.start() <= row);
        self.hidden_rows[..begun].last().is_some_and(|rows| rows.contains(&row))
    }

    pub fn hides_column(&self, column: u32) -> bool {
        self.hidden_columns.iter().any(|columns| columns.contains(&column))
    }
}
