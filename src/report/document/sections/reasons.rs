//! Why the design is not cheaper, where its risk comes from, and how far it is from the edge.

use super::titled;
use crate::evaluate::Evaluation;
use crate::explain::{Explanation, Uncertainty};
use crate::report::Table;
use crate::report::document::Report;
use crate::report::document::outline::{Listing, Section};
use crate::report::explain::words;

const SHOWN_SAVINGS: usize = 30;
const SHOWN_SOURCES: usize = 12;

pub fn section(report: &Report, chosen: &Evaluation, explanation: &Explanation) -> Section {
    let study = report.study;
    let mut section = Section::new("reasons", "Savings and sensitivities");
    section.heading("Why not cheaper");
    section.paragraph(words::savings_verdict(study, explanation));
    let savings = words::savings(study, &explanation.savings);
    section.listing(first("Each one-step saving, nearest miss first", savings, SHOWN_SAVINGS));
    if !chosen.checks.is_empty() {
        section.heading("Longer and hotter");
        section.bullets(words::endurance(study, &explanation.endurance));
    }
    section.heading("Where the risk comes from");
    section.paragraph(words::IMPORTANCE);
    for (function, sources) in study.functions.iter().zip(&explanation.contributions) {
        let caption = format!("The risk of {}, largest share first", function.name);
        let listing = first(&caption, words::contributions(study, sources), SHOWN_SOURCES);
        section.listing(listing.noting(words::best_upgrade(study, sources)));
    }
    report.uncertainty.iter().for_each(|own| uncertain(&mut section, report, chosen, own));
    section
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
