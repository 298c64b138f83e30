//! The sections that say at length what `optimize` and `explain` say.

use super::links;
use super::phrases::note_left_out;
use crate::report::document::model::Report;
use crate::report::topics::{allocation, alternatives, conflict, design, reasons, targets};
use crate::report::{Listing, Page, check, number, row};
use crate::results::LeftOut;

/// The targets come before a design of more blocks, so that they stay on the first page.
const LONG_DESIGN: usize = 16;

pub fn add(page: &mut Page, report: &Report) {
    let study = report.study;
    let (Some(chosen), Some(judged), Some(reasons)) =
        (report.chosen(), &report.judged, &report.explanation.reasons)
    else {
        match report.conflict() {
            Some(proved) => conflict::add(page, study, proved),
            None => page.paragraph("Give the search more time, or leave `--method greedy` out."),
        }
        return page.listing(check::choices(study, &study.summary()));
    };
    let add_targets = |page: &mut Page| {
        targets::add_margins(page, study, chosen, &reasons.margins, |check| {
            links::target(chosen, check)
        })
    };
    let are_targets_first = !chosen.meets_targets || study.blocks.len() > LONG_DESIGN;
    if are_targets_first {
        add_targets(page);
    }
    page.listing(design::decisions(study, &judged.design));
    page.listing(design::hosts(study, &judged.design));
    let mut blocks = design::blocks(study, &judged.design, chosen);
    blocks.table.push(row!["Total", "", "", number::amount(chosen.cost.total)]);
    let ids = || judged.design.present().map(|(id, _)| id);
    page.listing(
        blocks
            .with_total()
            .linking(0, ids().map(|id| links::block(report, id, None)))
            .linking(2, ids().map(|id| links::rate_of(report, id))),
    );
    design::misfits(page, chosen);
    if !are_targets_first {
        add_targets(page);
    }
}

pub fn add_allocation(page: &mut Page, report: &Report) {
    let Some(chosen) = report.chosen().filter(|chosen| !chosen.allocations.is_empty()) else {
        return;
    };
    page.paragraph(
        "A design fault strikes every copy of a part at once. A set of elements is worth the sum, over its families, of \
         the highest level in each, with QM as 0 and D as 4. A function's capability is the least worth of a set that \
         violates its goal, and its ASIL is no higher.",
    );
    allocation::add(page, chosen);
    let listing = Listing::new(
        "The sets whose independence the design relies on",
        allocation::independence(chosen, "□"),
    );
    page.listing(listing.first(200).with_notes(allocation::lacking_sets(chosen)).noting(
        "An analysis of dependent failures must rule out each class of coupling (ISO 26262-9, Annex C). The workbook has \
         this table to fill in.",
    ));
}

pub fn add_reasons(page: &mut Page, report: &Report) {
    use LeftOut::{Alternatives, Endurance, Importance, Samples, Savings, Uncertainty};
    let Some(chosen) = report.chosen() else { return };
    note_left_out(
        page,
        report,
        &[Alternatives, Savings, Importance, Endurance, Uncertainty, Samples],
    );
    alternatives::add_prices(page, report.study, &report.explanation.alternatives);
    reasons::add(page, report.study, chosen, &report.explanation);
    let mut parts = report.details.rates.iter().map(|(variant, _)| report.study.part(*variant));
    if !report.details.is_quick_to_sample && parts.any(|part| part.error_factor.is_some()) {
        page.caution("Uncertain rates are left out: this design is too large to sample quickly. `bywire explain` samples it.");
    }
}
