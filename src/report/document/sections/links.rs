//! The ids that lead from a figure to its functions, blocks, chains and rates.

use crate::evaluate::Target;
use crate::report::document::model::Report;
use crate::study::BlockId;

pub fn function(function: usize) -> String {
    format!("function-{}", function + 1)
}

pub fn route(route: usize) -> String {
    format!("route-{}", route + 1)
}

/// Where a target's figure is worked out.
pub fn target(target: Target) -> Option<String> {
    match target {
        Target::Function(own, _) => Some(function(own)),
        Target::Route(own) => Some(route(own)),
        Target::Timing
        | Target::Cost
        | Target::Resource(_)
        | Target::Load(_)
        | Target::Apart(_) => None,
    }
}

/// Its parameters.
pub fn block(block: BlockId) -> String {
    format!("block-{}", block + 1)
}

/// A row of the table of rates.
pub fn rate(row: usize) -> String {
    format!("rate-{}", row + 1)
}

/// That of the first of a block's units.
pub fn rate_of(report: &Report, block: BlockId) -> Option<String> {
    let variant = report.chosen()?.design.blocks[block].first()?.variant;
    report.details.rates.iter().position(|own| own.0 == variant).map(rate)
}

/// The chain of a block as a function sees it.
pub fn chain_of(report: &Report, block: BlockId, function: Option<usize>) -> Option<String> {
    let find =
        |view| report.details.chains.iter().position(|own| own.views.contains(&(block, view)));
    find(function).or_else(|| find(None)).map(|at| format!("figure-chain-{}", at + 1))
}
