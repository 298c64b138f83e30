//! What several sections word alike.

use crate::evaluate::Check;
use crate::report::Table;
use crate::report::document::model::Report;
use crate::report::document::outline::Section;
use crate::report::number::significant;
use crate::report::words;
use crate::results::LeftOut;
use crate::study::{Asil, BlockId, Study};
use crate::units::decimal::listed;

/// The most functions that get drawings. All have their tables.
pub const MOST_DRAWN: usize = 24;

/// Says which of `parts` the time did not allow. Whether any is among them.
pub fn note_left_out(section: &mut Section, report: &Report, parts: &[LeftOut]) -> bool {
    let mut missing = report.left_out();
    missing.retain(|part| parts.contains(part));
    words::left_out(&missing).map(|sentence| section.caution(sentence)).is_some()
}

pub fn block_names(study: &Study, blocks: &[BlockId]) -> String {
    listed(blocks.iter().map(|&block| study.blocks[block].name.as_str()))
}

pub fn capitalized(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// A table of the terminal's, with a document's header.
pub fn titled(table: Table) -> Table {
    Table { header: table.header.iter().map(|name| capitalized(name)).collect(), ..table }
}

/// `ASIL D`, `QM`
pub fn level(asil: Asil) -> String {
    if asil == Asil::QM { asil.to_string() } else { format!("ASIL {asil}") }
}

/// A rate an hour in a column of FIT.
pub fn in_fit(per_hour: f64) -> String {
    significant(per_hour * 1e9, 4)
}

/// `≥ 99 %`
pub fn required(check: &Check) -> String {
    words::required(check.target, check.limit).replace(">=", "≥").replace("<=", "≤")
}
