//! Sorts the rows below a header into data and the rest, and names all that is left out.

use super::column::Column;
use super::grid::Grid;
use super::header::Header;
use super::matching::Found;
use super::summary::{self, Label};
use crate::diagnostic::{Diagnostic, Place};
use crate::units::decimal::{listed, quoted};
use std::collections::BTreeSet;

/// What a spreadsheet shows in place of a value, in English and in German.
const ERROR_CELLS: [&str; 14] = [
    "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!",
    "#DATA!", "#NV", "#BEZUG!", "#WERT!", "#ZAHL!",
];

/// Why a row with text in it is no data.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Skip {
    Summary,
    /// A lone cell where a row's name would stand: a heading, or a row that is unfinished.
    Heading,
    /// Nothing in the columns that are read.
    Remark,
}

/// A table that is being read.
pub struct Intake {
    pub grid: Grid,
    summaries: Grid,
    /// The ignored positions that have shown no text so far.
    blank: Vec<usize>,
    /// Those that have.
    filled: BTreeSet<usize>,
    skipped: Vec<(Skip, usize, String)>,
    pub warnings: Vec<Diagnostic>,
}

/// A table that has been read.
pub struct Taken {
    pub grid: Grid,
    /// The totals and summary lines.
    pub summaries: Grid,
    pub warnings: Vec<Diagnostic>,
}

impl Intake {
    pub fn new(place: &Place, header: Header, expects_point: bool) -> Self {
        let blank = header.unknown.iter().copied().chain(header.overruled()).collect();
        let (filled, skipped, warnings) = Default::default();
        let summaries = Grid::new(place, header.clone(), expects_point);
        Self {
            grid: Grid::new(place, header, expects_point),
            summaries,
            blank,
            filled,
            skipped,
            warnings,
        }
    }

    /// Takes a row of `width` cells, and returns whether it is data.
    pub fn push<'c>(
        &mut self,
        line: usize,
        width: usize,
        cell: impl Fn(usize) -> &'c str,
    ) -> Result<bool, Diagnostic> {
        let cell = |position| cell(position).trim();
        let Some(first) = (0..width).find(|&at| !cell(at).is_empty()) else { return Ok(false) };
        if self.grid.lines.is_empty() && self.grid.header.take_units(cell) {
            return Ok(false);
        }
        let found = &self.grid.header.found;
        if found.iter().all(|one| cell(one.position) == one.title) || is_comment(found, cell) {
            return Ok(false);
        }
        if let Some((skip, label)) = self.skip(first, width, cell) {
            if skip == Skip::Summary {
                self.summaries.push(line, cell)?;
            }
            self.skipped.push((skip, line, cell(label).into()));
            return Ok(false);
        }
        if let Some(broken) =
            found.iter().find(|one| is_error(cell(one.position)) && !one.column.is_result)
        {
            let (title, text) = (quoted(&broken.title), quoted(cell(broken.position)));
            let wanted = if broken.column.is_number() { "a number" } else { "text" };
            let cause = format!("in column {title}, {text} is not {wanted} but a formula's error");
            let refusal = Diagnostic::new(cause, "Mend the formula, or type the value.");
            return Err(refusal.at(&self.grid.place.line(line)));
        }
        self.blank.retain(|&at| cell(at).is_empty() || !self.filled.insert(at));
        let beyond = self.grid.header.titles.len()..width;
        self.filled.extend(beyond.filter(|&at| !cell(at).is_empty()));
        self.grid.push(line, cell).map(|()| true)
    }

    /// Why the row is no data, and the position of its label.
    fn skip<'c>(
        &self,
        first: usize,
        width: usize,
        cell: impl Fn(usize) -> &'c str,
    ) -> Option<(Skip, usize)> {
        let found = &self.grid.header.found;
        let required = || found.iter().filter(|one| one.column.required);
        let is_words = |at: &usize| cell(*at).starts_with(|c: char| c.is_alphabetic() || c == '∑');
        for at in required().map(|one| one.position).chain([first]).filter(is_words) {
            let others = || required().filter(|one| one.position != at);
            let is_filled = |one: &Found| !cell(one.position).is_empty();
            let is_for_number = required().any(|one| one.position == at && one.column.is_number());
            let is_summary = match summary::label(cell(at)) {
                // A message may be called `Total`, and so may a part's supplier.
                Label::Total => !others().any(|one| !one.column.is_number() && is_filled(one)),
                Label::Caption if is_for_number => true,
                Label::Caption
                    if !cell(at).ends_with(':') && others().count() < required().count() =>
                {
                    !others().any(|one| !one.column.is_number() && is_filled(one))
                }
                Label::Caption => !others().all(is_filled),
                Label::Name => false,
            };
            if is_summary {
                return Some((Skip::Summary, at));
            }
        }
        if found.iter().all(|one| cell(one.position).is_empty()) {
            return Some((Skip::Remark, first));
        }
        let is_at_start = first == 0 || required().any(|one| one.position == first);
        let is_lone = || (first + 1..width).all(|at| cell(at).is_empty());
        let is_prose = || cell(first).contains(char::is_alphabetic) && !is_quantity(cell(first));
        (is_at_start && required().count() > 1 && is_lone() && is_prose())
            .then_some((Skip::Heading, first))
    }

    pub fn finish(self, columns: &[Column]) -> Taken {
        let Self { grid, summaries, filled, skipped, mut warnings, .. } = self;
        let (header, place) = (&grid.header, grid.place.line(grid.header.line));
        let mut about_columns: Vec<Diagnostic> = header.doubts().collect();
        let mut harmless = Vec::new();
        for at in filled {
            let title = header.titles.get(at).filter(|title| !title.is_empty());
            let is_overruled = header.overruled().any(|position| position == at);
            match title.filter(|_| !is_overruled).and_then(|title| header.caution(title, columns)) {
                Some(warning) => about_columns.push(warning),
                None => harmless.push(
                    title.map_or_else(|| format!("the untitled {}", letters(at)), |t| quoted(t)),
                ),
            }
        }
        if !harmless.is_empty() {
            let subject = if harmless.len() == 1 { "this column is" } else { "these columns are" };
            let note = Diagnostic::new(
                format!("{subject} not used: {}", harmless.join(", ")),
                "To use one, give its role with `--column ROLE=TITLE`.",
            );
            about_columns.push(note.into_note());
        }
        warnings.extend(about_columns.into_iter().map(|warning| warning.at(&place)));
        for skip in [Skip::Summary, Skip::Heading, Skip::Remark] {
            warnings.extend(about_rows(skip, &skipped, &grid.place));
        }
        Taken { grid, summaries, warnings }
    }
}

/// Names the rows that were skipped for one reason.
fn about_rows(skip: Skip, all: &[(Skip, usize, String)], place: &Place) -> Option<Diagnostic> {
    let rows = || all.iter().filter(|(why, ..)| *why == skip);
    let place = place.line(rows().next()?.1);
    let named = listed(rows().map(|(_, line, label)| format!("{} (row {line})", quoted(label))));
    let skipped = |what: &str, remedy| Diagnostic::new(format!("skipped {what}: {named}"), remedy);
    let diagnostic = match skip {
        Skip::Summary => {
            skipped("as a total or a summary", "If one is data, rename it.").into_note()
        }
        Skip::Heading => skipped(
            "as a heading, since its row holds nothing else",
            "If it is data, fill in its row; if not, start it with `#`.",
        ),
        Skip::Remark => skipped(
            "because the columns that are read are empty",
            "If it is data, fill in its row.",
        )
        .into_note(),
    };
    Some(diagnostic.at(&place))
}

/// A name such as `#1` or a spreadsheet's `#REF!` does not make a comment.
fn is_comment<'c>(found: &[Found], cell: impl Fn(usize) -> &'c str) -> bool {
    let has_number = |one: &Found| cell(one.position).starts_with(|c: char| c.is_ascii_digit());
    cell(0).starts_with('#') && !found.iter().any(has_number) && !is_error(cell(0))
}

fn is_error(text: &str) -> bool {
    let is_code = |code: &str| code.len() == 3 && code.parse::<u16>().is_ok();
    (text.starts_with('#') && ERROR_CELLS.contains(&text))
        || text.strip_prefix("Err:").is_some_and(is_code)
}

/// `85 C` or `1e-3`, as against `1. Power supply`.
fn is_quantity(text: &str) -> bool {
    use crate::units::decimal::{Decimal, Notation};
    Decimal::split(text, Notation::TYPED)
        .is_ok_and(|(_, rest)| rest.is_empty() || super::aside::is_unit(rest))
}

/// A spreadsheet's name for the column at `position`: A, B, ... AA.
pub fn letters(position: usize) -> String {
    let before = (position / 26).checked_sub(1).map(letters).unwrap_or_default();
    format!("{before}{}", char::from(b'A' + (position % 26) as u8))
}
