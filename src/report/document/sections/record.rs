//! What the report takes for granted, and how to make it again.

use crate::report::document::model::Report;
use crate::report::topics::verdict;
use crate::report::words::capitalized;
use crate::report::{Item, Listing, Page, Table, number, row};
use crate::study::Objective;

const LIMITS: [&str; 5] = [
    "The figures are only as good as the study's rates, coverages and prices.",
    "Blocks fail independently, but for the causes that the study names and the blocks that they share.",
    "Transient faults count only where a part states them, and design faults only where parts state their levels.",
    "Software faults have no rate, and a mechanism never trips falsely.",
    "ISO 26262 sets no PMHF for ASIL A. The 1000 FIT used here is a convention.",
];

pub fn add_assumptions(page: &mut Page, report: &Report) {
    let lists = [
        ("Assumptions", report.assumptions().to_vec()),
        ("Warnings", report.all_warnings().map(|warning| capitalized(&warning)).collect()),
        ("Limits of the method", LIMITS.map(String::from).into()),
    ];
    for (heading, list) in lists.into_iter().filter(|(_, list)| !list.is_empty()) {
        page.heading(heading);
        page.bullets(list);
    }
}

pub fn add_inputs(page: &mut Page, report: &Report) {
    page.listing(how_it_was_reached(report));
    let mut files = Table::new(["file", "revision", "SHA-256"]);
    for input in &report.study.inputs {
        files.push(row![
            &input.file,
            input.revision.as_deref().unwrap_or("none stated"),
            input.sha256.as_ref()
        ]);
    }
    page.listing(Listing::new("The files that were read", files));
    let design = report.given_design();
    page.paragraph(format!(
        "The attached study is resolved: its catalogs, profiles and overrides are written in, and it names no other file. \
         `bywire report study.yaml{} --output report.html` gives these figures again. The SHA-256 of {} is `{}`.",
        report.flags(),
        if design.is_some() { "both attachments, one after the other," } else { "the attachment" },
        report.fingerprint()
    ));
    page.items.push(Item::File("study.yaml", report.resolved.clone()));
    page.items.extend(design.map(|design| Item::File("design.json", design)));
}

fn how_it_was_reached(report: &Report) -> Listing {
    let mut table = Table::new(["item", "value"]);
    table.push(row!["Made by", concat!("bywire ", env!("CARGO_PKG_VERSION"))]);
    if let Some(search) = report.search() {
        let objective = report.study.objective;
        table.push(row![
            "Objective",
            if objective == Objective::Cost { "least cost" } else { "least risk" }
        ]);
        table.push(row!["Method", report.method_name()]);
        table.push(row!["Status", search.status.to_string()]);
        table.push(row!["Proof", verdict::grounds(search)]);
        table.rows.extend(
            search
                .lower_bound
                .map(|bound| row!["Proved lower bound", number::objective(objective, bound)]),
        );
        table.rows.extend(
            search
                .greedy
                .map(|greedy| row!["Greedy steps alone", number::objective(objective, greedy)]),
        );
    } else {
        table.push(row!["Search", "none: the design was given"]);
    }
    Listing::new("How the result was reached", table)
}
