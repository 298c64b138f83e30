//! What is left after a first fault, and how long the car may then drive on.

use super::endurance::inside;
use crate::emi::rounded;
use crate::report::number::{self, amount};
use crate::report::words::targets;
use crate::report::{Listing, Page, Table, row};
use crate::results::{Evaluation, Reach, ReachStatus};
use crate::study::Study;
use std::cmp::Reverse;

pub fn add(
    page: &mut Page,
    study: &Study,
    evaluation: &Evaluation,
    longest_repair: Option<&Reach>,
) {
    let mut sentences = Vec::from_iter(
        longest_repair
            .filter(|_| !evaluation.targets.is_empty())
            .map(|reach| repair(study, evaluation, reach)),
    );
    for (name, figures) in evaluation
        .functions
        .iter()
        .filter(|(_, figures)| figures.emergency_operation_h.is_some())
        .take(page.room(5, usize::MAX))
    {
        sentences.extend(figures.emergency_operation_h.map(|hours| match hours.is_finite() {
            true => format!(
                "By the second limit of ISO 26262-10, {name} allows {} h of emergency operation.",
                inside(hours)
            ),
            false => format!(
                "The second limit of ISO 26262-10 does not bound the emergency operation of {name}."
            ),
        }));
    }
    let listing = states(evaluation).first(page.room(12, 200));
    if !sentences.is_empty() || !listing.table.rows.is_empty() {
        page.heading("Driving on after a fault");
        page.bullets(sentences);
        page.listing(listing);
    }
}

fn repair(study: &Study, evaluation: &Evaluation, reach: &Reach) -> String {
    let present =
        study.blocks.iter().filter(|block| !evaluation.design.units(&block.name).is_empty());
    let repairs = Vec::from_iter(present.filter_map(|block| Some(block.repair?.0)));
    let [shortest, longest] =
        [f64::min, f64::max].map(|pick| repairs.iter().copied().reduce(pick).unwrap_or(0.0));
    let stated = if shortest == longest {
        amount(longest)
    } else {
        format!("{} to {}", amount(shortest), amount(longest))
    };
    let limit = match (reach.status, reach.value, &reach.then_breaks) {
        (ReachStatus::Limit, Some(hours), Some(target)) => {
            format!(
                "The targets hold if every repair takes up to {} h; then {} breaks.",
                inside(hours),
                targets::name_among(&evaluation.targets, target)
            )
        }
        (ReachStatus::Never, ..) => "No quicker repair meets the targets.".into(),
        _ => "The targets hold however long a repair takes.".into(),
    };
    format!("{limit} The study states {stated} h.")
}

fn states(evaluation: &Evaluation) -> Listing {
    let mut all = Vec::new();
    for (at, (function, states)) in evaluation.degraded_states.iter().enumerate() {
        all.extend(states.iter().map(|state| (at, function, state)));
    }
    // Like blocks differ only in later digits, which depend on the C library.
    all.sort_by_cached_key(|&(at, _, state)| {
        (Reverse(rounded(state.risk_per_h, 7).to_bits()), at, &state.block)
    });
    let mut table =
        Table::new(["function", "first fault in", "leaves that block", "how often", "risk then"])
            .align_right([3, 4]);
    for (_, function, state) in all {
        let left = if state.is_lost { "lost" } else { "one unit short" };
        table.push(row![
            function,
            &state.block,
            left,
            number::fit(state.rate_per_h),
            number::fit(state.risk_per_h)
        ]);
    }
    Listing::new("The degraded states, riskiest first", table).without_heading().grouped().with_legend(
        "In each the function is up and the warning is lit. The second limit is T·M/b, where M is the limit on the \
         PMHF and b the highest of these risks. It is guidance, and no target.",
    )
}
