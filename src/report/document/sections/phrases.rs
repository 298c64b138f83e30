//! What several sections word alike.

use crate::report::document::model::Report;
use crate::report::{Page, words};
use crate::results::LeftOut;
use crate::study::{BlockId, Study};
use crate::units::decimal::listed;

/// The most functions that get drawings. All have their tables.
pub const MOST_DRAWN: usize = 24;

/// Says which of `parts` the time did not allow. Whether any is among them.
pub fn note_left_out(page: &mut Page, report: &Report, parts: &[LeftOut]) -> bool {
    let mut missing = report.left_out();
    missing.retain(|part| parts.contains(part));
    words::left_out(&missing).map(|sentence| page.caution(sentence)).is_some()
}

pub fn block_names(study: &Study, blocks: &[BlockId]) -> String {
    listed(blocks.iter().map(|&block| study.blocks[block].name.as_str()))
}

/// `ecu`, or `ecu, for steering` where functions see it differently.
pub fn block_for(study: &Study, block: BlockId, function: Option<usize>) -> String {
    let name = &study.blocks[block].name;
    function
        .map_or(name.clone(), |function| format!("{name}, for {}", study.functions[function].name))
}
