//! What the report takes for granted, and how to make it again.

use super::phrases::capitalized;
use crate::report::document::model::Report;
use crate::report::document::outline::{Item, Listing, Section};
use crate::report::optimum::{grounds, lack_of_proof, objective_value};
use crate::report::{Table, row};
use crate::results::Status;
use crate::study::Objective;

const LIMITS: [&str; 4] = [
    "The figures are only as good as the study's rates, coverages and prices.",
    "Blocks fail independently. A cause that two blocks share counts only if it is a block itself.",
    "Not modelled: systematic and software faults, transient faults other than interference on the \
     network, periodic proof tests, and the architectural constraints of IEC 61508.",
    "ISO 26262 sets no PMHF for ASIL A. The 1000 FIT used here is a convention.",
];

pub fn assumptions(report: &Report) -> Section {
    let mut section = Section::new("assumptions", "Assumptions and limits");
    let lists = [
        ("Assumptions", report.assumptions()),
        ("Warnings", report.all_warnings().map(|warning| capitalized(&warning)).collect()),
        ("Limits of the method", LIMITS.map(String::from).into()),
    ];
    for (heading, list) in lists.into_iter().filter(|(_, list)| !list.is_empty()) {
        section.heading(heading);
        section.bullets(list);
    }
    section
}

pub fn inputs(report: &Report) -> Section {
    let (objective, design) = (report.study.objective, report.given_design());
    let mut section = Section::new("inputs", "Proof and inputs");
    let mut table = Table::new(["Item", "Value"]);
    table.push(row!["Made by", concat!("bywire ", env!("CARGO_PKG_VERSION"))]);
    match report.search().map(|search| &search.optimum) {
        None => table.push(row!["Search", "none: the design was given"]),
        Some(optimum) => {
            let value = |value| objective_value(objective, value);
            let goal = if objective == Objective::Cost { "least cost" } else { "least risk" };
            table.push(row!["Objective", goal]);
            table.push(row!["Method", report.method_name()]);
            table.push(row!["Status", Status::of(&optimum.ending).to_string()]);
            let proof = optimum.proof.as_ref().map(grounds).or(optimum.stop.map(lack_of_proof));
            table.push(row!["Proof", proof]);
            let bound = optimum.ending.lower_bound(objective);
            table.rows.extend(bound.map(|bound| row!["Proved lower bound", value(bound)]));
            table
                .rows
                .extend(optimum.greedy.map(|greedy| row!["Greedy steps alone", value(greedy)]));
        }
    }
    section.listing(Listing::new("How the result was reached", table));
    let files =
        if design.is_some() { "both files below, one after the other," } else { "the file below" };
    section.paragraph(format!("The SHA-256 of {files} is `{}`.", report.fingerprint()));
    section.paragraph(format!(
        "The study is resolved: its catalogs, profiles and overrides are written in, and it names \
         no other file. `bywire report study.yaml{} --output report.html` makes this report again.",
        report.flags()
    ));
    section.items.push(Item::File("study.yaml", report.resolved.clone()));
    section.items.extend(design.map(|design| Item::File("design.json", design)));
    section
}
