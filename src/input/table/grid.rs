//! The cells of a table's wanted columns.

use super::header::Header;
use super::matching::Found;
use crate::diagnostic::{Diagnostic, Place};
use crate::input::text::MEGABYTE;
use crate::units::decimal::Notation;
use std::cell::OnceCell;

/// The largest table, and the most that a workbook may unpack to.
pub const MOST_BYTES: u64 = 250 * MEGABYTE;
const MOST_ROWS: usize = 5_000_000;

#[derive(Debug)]
pub struct Grid {
    pub place: Place,
    pub header: Header,
    /// The cells end to end, row by row.
    text: String,
    ends: Vec<u32>,
    pub lines: Vec<u32>,
    /// Whether the kind of file makes a decimal point likely.
    pub expects_point: bool,
    /// For each column; worked out when a number first leaves doubt.
    pub notations: OnceCell<Vec<Notation>>,
}

impl Grid {
    pub fn new(place: &Place, header: Header, expects_point: bool) -> Self {
        let (text, ends, lines, notations) = Default::default();
        Self { place: place.clone(), header, text, ends, lines, expects_point, notations }
    }

    /// Adds a row. `cell` gives the text at a position.
    pub fn push<'c>(
        &mut self,
        line: usize,
        cell: impl Fn(usize) -> &'c str,
    ) -> Result<(), Diagnostic> {
        for found in &self.header.found {
            self.text.push_str(cell(found.position));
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

    pub fn found(&self, column: &str) -> Option<&Found> {
        Some(&self.header.found[self.header.index(column)?])
    }

    pub fn cell(&self, row: usize, column: usize) -> &str {
        let at = row * self.header.found.len() + column;
        let start = at.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..self.ends[at] as usize]
    }
}
