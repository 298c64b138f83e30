//! Sorts the rows below a header into data and the rest, and names what is left out.

use super::matching::Found;
use super::row::Row;
use super::summary::{self, Label};
use crate::diagnostic::Diagnostic;
use crate::units::decimal::{listed, quoted};

/// What a spreadsheet shows in place of a value, in English and in German.
const ERROR_CELLS: [&str; 14] = [
    "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!",
    "#DATA!", "#NV", "#BEZUG!", "#WERT!", "#ZAHL!",
];

/// What a row with text in it is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Data,
    /// A total, a mean, or a caption with its value.
    Summary,
    /// A lone cell where a row's name would stand.
    Heading,
    /// Nothing in the columns that are read.
    Remark,
    /// It starts with `#`.
    Comment,
}

/// For a table whose reader has no rule of its own.
pub fn usual(row: Row) -> Sort {
    let found = &row.header().found;
    let cell = |position| row.at(position);
    let has_number = |one: &Found| cell(one.position).starts_with(|c: char| c.is_ascii_digit());
    // A name such as `#1` or a spreadsheet's `#REF!` does not make a comment.
    if cell(0).starts_with('#') && !found.iter().any(has_number) && !is_error(cell(0)) {
        return Sort::Comment;
    }
    let first = row.cells().take_while(|cell| cell.is_empty()).count();
    let required = || found.iter().filter(|one| one.column.required);
    if required().map(|one| one.position).chain([first]).any(|at| labels_a_summary(row, at)) {
        return Sort::Summary;
    }
    if found.iter().all(|one| cell(one.position).is_empty()) {
        return Sort::Remark;
    }
    let is_at_start = first == 0 || required().any(|one| one.position == first);
    let is_lone = || row.cells().len() == first + 1;
    let is_prose = || cell(first).contains(char::is_alphabetic) && !is_quantity(cell(first));
    if is_at_start && required().count() > 1 && is_lone() && is_prose() {
        return Sort::Heading;
    }
    Sort::Data
}

fn labels_a_summary(row: Row, position: usize) -> bool {
    let text = row.at(position);
    if !text.starts_with(|c: char| c.is_alphabetic() || "∑*".contains(c)) {
        return false;
    }
    let required = || row.header().found.iter().filter(|one| one.column.required);
    let others = || required().filter(|one| one.position != position);
    let is_filled = |one: &Found| !row.at(one.position).is_empty();
    let is_for_number = required().any(|one| one.position == position && one.column.is_number());
    // A message may be called `Total`, and so may a part's supplier.
    let is_named_elsewhere = || others().any(|one| !one.column.is_number() && is_filled(one));
    match summary::label(text) {
        Label::Total => !is_named_elsewhere(),
        Label::Caption if is_for_number => true,
        Label::Caption if !text.ends_with(':') && others().count() < required().count() => {
            !is_named_elsewhere()
        }
        Label::Caption => !others().all(is_filled),
        Label::Name => false,
    }
}

/// The notes that name the rows which are no data.
pub fn notes<'r>(rows: impl Iterator<Item = (Sort, Row<'r>)> + Clone) -> Vec<Diagnostic> {
    let mut notes = Vec::new();
    for (sort, why, remedy) in [
        (Sort::Summary, "as a total or a summary", "If one is data, rename it."),
        (Sort::Heading, "as a heading, with nothing else in its row", "If it is data, fill it in."),
        (Sort::Remark, "as a remark, with nothing to read", "If it is data, fill in its row."),
    ] {
        let skipped = || rows.clone().filter(|(other, _)| *other == sort).map(|(_, row)| row);
        if let Some(first) = skipped().next() {
            let named =
                skipped().map(|row| format!("{} (row {})", quoted(row.label()), row.line()));
            let cause = format!("skipped {why}: {}", listed(named));
            notes.push(Diagnostic::new(cause, remedy).at(&first.place()).into_note());
        }
    }
    notes
}

/// Refuses a formula's error in a cell that is read.
pub fn check_cells(row: Row) -> Result<(), Diagnostic> {
    let is_broken = |one: &&Found| is_error(row.at(one.position)) && !one.column.is_result;
    let Some(broken) = row.header().found.iter().find(is_broken) else { return Ok(()) };
    let (title, text) = (quoted(&broken.title), quoted(row.at(broken.position)));
    let wanted = if broken.column.is_number() { "a number" } else { "text" };
    let cause = format!("in column {title}, {text} is not {wanted} but a formula's error");
    Err(Diagnostic::new(cause, "Mend the formula, or type the value.").at(&row.place()))
}

pub fn is_error(text: &str) -> bool {
    let is_code = |code: &str| code.len() == 3 && code.parse::<u16>().is_ok();
    (text.starts_with('#') && ERROR_CELLS.contains(&text))
        || text.strip_prefix("Err:").is_some_and(is_code)
}

/// `85 C` or `1e-3`, as against `1. Power supply`.
pub fn is_quantity(text: &str) -> bool {
    super::contents::number_in(text)
        .is_some_and(|(_, rest)| rest.is_empty() || super::aside::is_unit(rest))
}
