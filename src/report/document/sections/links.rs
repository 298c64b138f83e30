//! The ids that lead from a figure to its function, and on to its blocks, modes, chains and rates.

use crate::evaluate::Target;
use crate::report::document::model::Report;
use crate::results::{Check, Evaluation};
use crate::study::{BlockId, Variant};

pub fn function(function: usize) -> String {
    format!("function-{}", function + 1)
}

pub fn route(route: usize) -> String {
    format!("route-{}", route + 1)
}

/// Where a target's figure is worked out.
pub fn target(chosen: &Evaluation, check: &Check) -> Option<String> {
    match check.judged().target {
        Target::Function(..) => chosen.functions.get_index_of(&check.of).map(function),
        Target::Route(_) => chosen.routes.get_index_of(&check.of).map(route),
        Target::Timing
        | Target::Cost
        | Target::Resource(_)
        | Target::Load(_)
        | Target::Apart(_) => None,
    }
}

/// A block's parameters as a function sees them, or else as the first does.
pub fn block(report: &Report, block: BlockId, function: Option<usize>) -> Option<String> {
    report.study.blocks.get(block)?;
    let views = || report.evaluator.views_through(block).map(|(_, seen_by)| seen_by);
    Some(match views().find(|&seen_by| seen_by == function).or(views().next())? {
        Some(function) => format!("block-{}-{}", block + 1, function + 1),
        None => format!("block-{}", block + 1),
    })
}

/// The largest of a block's modes in a function.
pub fn modes(function: usize, block: BlockId) -> String {
    format!("modes-{}-{}", function + 1, block + 1)
}

/// A row of the table of rates.
pub fn rate(report: &Report, variant: Variant) -> Option<String> {
    let row = report.details.rates.iter().position(|(listed, _)| *listed == variant)?;
    Some(format!("rate-{}", row + 1))
}

/// That of the first of a block's units.
pub fn rate_of(report: &Report, block: BlockId) -> Option<String> {
    rate(report, report.judged.as_ref()?.design.blocks[block].first()?.variant)
}

/// The chain of a block as a function sees it.
pub fn chain_of(report: &Report, block: BlockId, function: Option<usize>) -> Option<String> {
    let find =
        |view| report.details.chains.iter().position(|chain| chain.views.contains(&(block, view)));
    find(function).or_else(|| find(None)).map(|at| format!("figure-chain-{}", at + 1))
}
