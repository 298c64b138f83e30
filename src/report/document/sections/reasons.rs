//! Why the design is not cheaper, where its risk comes from, and how far it is from the edge.

use super::phrases::{note_left_out, titled};
use crate::emi::rounded;
use crate::evaluate::Evaluation;
use crate::explain::{Contribution, Explanation, Source, Step, Uncertainty};
use crate::report::document::model::Report;
use crate::report::document::outline::{Listing, Section};
use crate::report::explain::words;
use crate::report::{Table, alternatives};
use crate::results::LeftOut;
use std::cmp::Reverse;

const SHOWN_SAVINGS: usize = 30;
const SHOWN_SOURCES: usize = 12;
/// Like blocks have figures that differ only in later digits, which depend on the C library. Ranks
/// go by this many, and then by the study's order.
const RANKED_DIGITS: usize = 7;

pub fn section(report: &Report, chosen: &Evaluation, explanation: &Explanation) -> Section {
    let study = report.study;
    let mut section = Section::new("reasons", "Savings and sensitivities");
    use LeftOut::{Endurance, Importance, Samples, Savings};
    note_left_out(
        &mut section,
        report,
        &[LeftOut::Alternatives, Savings, Importance, Endurance, LeftOut::Uncertainty, Samples],
    );
    if !explanation.alternatives.each.is_empty() {
        let prices = titled(alternatives::prices(study, chosen, &explanation.alternatives.each));
        section.listing(
            Listing::new("The price of each other alternative", prices)
                .noting(alternatives::PRICES),
        );
    }
    if let Some(savings) = &explanation.savings {
        section.heading("Why not cheaper");
        section.paragraph(words::savings_verdict(study, savings));
        let savings = words::savings(study, steady_savings(savings));
        section.listing(first("Each one-step saving, nearest miss first", savings, SHOWN_SAVINGS));
    }
    if !explanation.mechanisms.is_empty() {
        let table = titled(words::mechanisms(study, chosen, &explanation.mechanisms));
        section.listing(Listing::new("What each mechanism buys", table).noting(words::WORTH));
    }
    if let Some(endurance) = explanation.endurance.filter(|_| !chosen.checks.is_empty()) {
        section.heading("Longer and hotter");
        section.bullets(words::endurance(study, &endurance));
    }
    if let Some(contributions) = &explanation.contributions {
        section.heading("Where the risk comes from");
        section.paragraph(words::IMPORTANCE);
        for (function, sources) in study.functions.iter().zip(contributions) {
            let sources = &steady_sources(sources);
            let caption = format!("The risk of function {}, largest share first", function.name);
            let listing = first(&caption, words::contributions(study, sources), SHOWN_SOURCES);
            section.listing(listing.noting(words::best_upgrade(study, sources)));
        }
    }
    let mut parts = report.details.rates.iter().map(|(own, _)| study.part(*own));
    if let Some(own) = &explanation.uncertainty {
        uncertain(&mut section, report, chosen, own);
    } else if !report.details.is_quick_to_sample && parts.any(|part| part.error_factor.is_some()) {
        section.caution(
            "Uncertain rates are left out: this design is too large to sample quickly. `bywire \
             explain` samples it.",
        );
    }
    section
}

fn steady_savings(savings: &[Step]) -> Vec<&Step> {
    let mut savings: Vec<&Step> = savings.iter().collect();
    savings.sort_by_cached_key(|step| {
        let [overshoot, saved] =
            [step.overshoot(), -step.extra_cost].map(|own| rounded(own, RANKED_DIGITS).to_bits());
        (overshoot, Reverse(saved), step.blocks[0], step.units.clone())
    });
    savings
}

fn steady_sources(sources: &[Contribution]) -> Vec<Contribution> {
    let mut sources = sources.to_vec();
    for upgrade in sources.iter_mut().filter_map(|own| own.upgrade.as_mut()) {
        upgrade.gain = rounded(upgrade.gain, RANKED_DIGITS);
    }
    sources.sort_by_cached_key(|own| {
        let order = match own.source {
            Source::Block(block) | Source::Cause(block) => (false, block),
            Source::Route(route) => (true, route),
        };
        (Reverse(rounded(own.share, RANKED_DIGITS).to_bits()), order)
    });
    sources
}

fn first(caption: &str, mut table: Table, most: usize) -> Listing {
    let rest = match table.rows.len() {
        all if all > most => format!(" ({most} of {all}; JSON lists all)"),
        _ => String::new(),
    };
    table.rows.truncate(most);
    Listing::new(format!("{caption}{rest}"), titled(table))
}

fn uncertain(section: &mut Section, report: &Report, chosen: &Evaluation, own: &Uncertainty) {
    let study = report.study;
    let functions: Vec<usize> = (0..study.functions.len()).collect();
    section.heading("Uncertain rates");
    section.paragraph(words::uncertainty_verdict(own));
    section.listing(Listing::new(
        "How often each target holds",
        titled(words::odds(study, chosen, own)),
    ));
    let spreads = titled(words::spreads(study, own, &functions));
    section.listing(Listing::new("The percentiles of each figure", spreads));
}
