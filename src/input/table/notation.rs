//! What `1,234` and `1.234` mean in a table, judged by its other numbers.

use super::column::Content;
use super::grid::Grid;
use super::matching::Found;
use crate::units::decimal::{Decimal, Mark, Notation};
use crate::units::money;

/// Which decimal marks some numbers leave no doubt about.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
struct Seen {
    point: bool,
    comma: bool,
}

/// A mark is decimal if the table uses only that one. It groups thousands only if the same column
/// shows the other mark as well, because columns may have been pasted from different sources.
pub fn of_columns(grid: &Grid) -> Vec<Notation> {
    let columns: Vec<Seen> = (0..grid.header.found.len()).map(|c| seen_in(grid, c)).collect();
    let any = |has: fn(&Seen) -> bool| columns.iter().any(has);
    let (points, commas) = (any(|seen| seen.point), any(|seen| seen.comma));
    let notation = |seen: &Seen| match (points, commas) {
        (true, false) if seen.point => Notation { point: Mark::Decimal, comma: Mark::Thousands },
        (false, true) if seen.comma => Notation { point: Mark::Thousands, comma: Mark::Decimal },
        (true, false) => Notation::TYPED,
        (false, true) => Notation { point: Mark::Unclear, comma: Mark::Decimal },
        (false, false) if grid.expects_point => Notation::TYPED,
        _ => Notation::UNKNOWN,
    };
    columns.iter().map(notation).collect()
}

fn seen_in(grid: &Grid, column: usize) -> Seen {
    let mut seen = Seen::default();
    let found = &grid.header.found[column];
    if !found.column.is_number() {
        return seen;
    }
    for cell in grid.column(found.position) {
        let is_news = (!seen.point && cell.contains('.')) || (!seen.comma && cell.contains(','));
        if is_news
            && let Ok((number, _)) =
                Decimal::split(without_currency(cell, found), Notation::UNKNOWN)
        {
            seen.point |= number.mark == Some('.');
            seen.comma |= number.mark == Some(',');
        }
    }
    seen
}

/// A spreadsheet saves a price as it shows it.
pub fn without_currency<'t>(text: &'t str, found: &Found) -> &'t str {
    if found.column.content == Content::Money { money::split(text).0 } else { text }
}
