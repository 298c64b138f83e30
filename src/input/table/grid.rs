//! The cells of a table, and which of its rows are data.

use super::header::Header;
use super::matching::Found;
use crate::diagnostic::{Diagnostic, Place};
use crate::input::text::MEGABYTE;
use crate::units::decimal::Notation;
use std::cell::OnceCell;

/// The largest table, and the most that a workbook may unpack to.
pub const MOST_BYTES: u64 = 250 * MEGABYTE;
const MOST_ROWS: usize = 5_000_000;
const MOST_CELLS: usize = 100_000_000;

#[derive(Debug)]
pub struct Grid {
    pub place: Place,
    pub header: Header,
    /// The cells end to end, row by row.
    text: String,
    cell_ends: Vec<u32>,
    /// For each row, the number of cells up to its end.
    row_ends: Vec<u32>,
    /// The line of each row that is not empty, those above the header included.
    pub lines: Vec<u32>,
    /// The rows that are data.
    pub data: Vec<u32>,
    /// Whether the kind of file makes a decimal point likely.
    pub expects_point: bool,
    /// For each column that is read; worked out when a number first leaves doubt.
    pub notations: OnceCell<Vec<Notation>>,
}

impl Grid {
    pub fn new(place: &Place, header: Header, expects_point: bool) -> Self {
        let (text, cell_ends, row_ends, lines, data, notations) = Default::default();
        let place = place.clone();
        Self { place, header, text, cell_ends, row_ends, lines, data, expects_point, notations }
    }

    /// Adds a row of `width` cells, unless it is empty, a rule of dashes, or a part of the header.
    /// `cell` gives the text at a position.
    pub fn push<'c>(
        &mut self,
        line: usize,
        width: usize,
        cell: impl Fn(usize) -> &'c str,
    ) -> Result<(), Diagnostic> {
        let cell = |position| cell(position).trim();
        let is_drawn = |position| cell(position).chars().all(|c| "-–—=_:+".contains(c));
        let is_formula = |position| cell(position) == "=";
        if (0..width).all(|position| is_drawn(position) && !is_formula(position)) {
            return Ok(());
        }
        let Some(last) = (0..width).rfind(|&at| !cell(at).is_empty()) else { return Ok(()) };
        let is_first = self.lines.last().is_none_or(|&above| (above as usize) < self.header.line);
        if line >= self.header.line
            && (self.header.is_in(line, cell) || (is_first && self.header.take_units(cell)))
        {
            return Ok(());
        }
        for position in 0..=last {
            self.text.push_str(cell(position));
            self.cell_ends.push(self.text.len() as u32);
        }
        self.row_ends.push(self.cell_ends.len() as u32);
        self.lines.push(line as u32);
        let excess = if self.lines.len() > MOST_ROWS || self.text.len() as u64 > MOST_BYTES {
            format!("{MOST_ROWS} rows or {} MB", MOST_BYTES / MEGABYTE)
        } else if self.cell_ends.len() > MOST_CELLS {
            format!("{MOST_CELLS} cells")
        } else {
            return Ok(());
        };
        let refusal = Diagnostic::new(format!("the table is over {excess}"), "Split it.");
        Err(refusal.at(&self.place.line(line)))
    }

    /// How many rows lie above the header.
    pub fn preamble(&self) -> usize {
        self.lines.partition_point(|&line| (line as usize) < self.header.line)
    }

    pub fn found(&self, column: &str) -> Option<&Found> {
        Some(&self.header.found[self.header.index(column)?])
    }

    fn first_cell(&self, row: usize) -> usize {
        row.checked_sub(1).map_or(0, |above| self.row_ends[above] as usize)
    }

    /// The number of cells up to the row's last filled one.
    pub fn width(&self, row: usize) -> usize {
        self.row_ends[row] as usize - self.first_cell(row)
    }

    pub fn cell(&self, row: usize, position: usize) -> &str {
        let at = self.first_cell(row) + position;
        if at >= self.row_ends[row] as usize {
            return "";
        }
        let start = at.checked_sub(1).map_or(0, |before| self.cell_ends[before]);
        &self.text[start as usize..self.cell_ends[at] as usize]
    }

    /// The cells of the data at one position.
    pub fn column(&self, position: usize) -> impl Iterator<Item = &str> {
        self.data.iter().map(move |&row| self.cell(row as usize, position))
    }
}

/// A spreadsheet's name for the column at `position`: A, B, ... AA.
pub fn letters(position: usize) -> String {
    let before = (position / 26).checked_sub(1).map(letters).unwrap_or_default();
    format!("{before}{}", char::from(b'A' + (position % 26) as u8))
}
