//! The report's sections, in their order. Each turns figures into sentences, tables and drawings.

mod architecture;
mod can;
mod explorer;
mod front;
mod functions;
mod parts;
mod reasons;
mod record;
mod routes;
mod summary;

use super::Report;
use super::outline::Outline;
use crate::evaluate::listed;
use crate::report::Table;
use crate::report::number::significant;
use crate::study::{Asil, BlockId, Study};

/// The most functions that get drawings. All have their tables.
const MOST_DRAWN: usize = 24;

pub fn outline(report: &Report) -> Outline {
    let chosen = report.chosen();
    let sections = [
        Some(summary::section(report)),
        chosen.map(|chosen| architecture::section(report, chosen)),
        Some(front::section(report)),
        chosen.map(|chosen| functions::section(report, chosen)),
        chosen.and_then(|chosen| routes::section(report, chosen)),
        can::section(report),
        chosen
            .zip(report.explanation.as_ref())
            .map(|(own, why)| reasons::section(report, own, why)),
        Some(parts::rates(report)),
        chosen.map(|chosen| parts::chains(report, chosen)),
        Some(record::assumptions(report)),
        Some(record::inputs(report)),
    ];
    Outline {
        title: report.study.name.clone(),
        description: report.study.description.clone(),
        tone: summary::tone(report),
        verdict: report.verdict(),
        grounds: summary::grounds(report),
        key_figures: summary::key_figures(report),
        sections: sections.into_iter().flatten().collect(),
        version: env!("CARGO_PKG_VERSION"),
        fingerprint: report.fingerprint(),
    }
}

fn block_names(study: &Study, blocks: &[BlockId]) -> String {
    listed(&blocks.iter().map(|&block| study.blocks[block].name.as_str()).collect::<Vec<_>>())
}

fn capitalized(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// A table of the terminal's, with a document's header.
fn titled(table: Table) -> Table {
    Table { header: table.header.iter().map(|name| capitalized(name)).collect(), ..table }
}

/// `ASIL D`, `QM`
fn level(asil: Asil) -> String {
    if asil == Asil::QM { asil.to_string() } else { format!("ASIL {asil}") }
}

/// A rate an hour in a column of FIT.
fn in_fit(per_hour: f64) -> String {
    significant(per_hour * 1e9, 4)
}
