//! The report's sections, in their order. Each turns figures into sentences, tables and drawings.

mod architecture;
mod can;
mod cycle;
mod explorer;
mod first_screen;
mod front;
mod functions;
mod goals;
mod links;
mod modes;
mod parts;
mod phrases;
mod record;
mod routes;
mod summary;

use super::model::Report;
use super::outline::{Outline, Section};
use crate::report::{Medium, Page};

type Fill = fn(&mut Page, &Report);

/// A section that stays empty is left out.
const SECTIONS: [(&str, &str, Fill); 12] = [
    ("summary", "Design and targets", summary::add),
    ("architecture", "Architecture and cost", architecture::add),
    ("front", "Cost against risk", front::add),
    ("functions", "Reliability and ISO 26262 metrics", functions::add),
    ("allocation", "Design faults", summary::add_allocation),
    ("routes", "Network and interference", routes::add),
    ("can", "CAN", can::add),
    ("reasons", "Savings and sensitivities", summary::add_reasons),
    ("rates", "Failure rates", parts::add_rates),
    ("chains", "Markov chains", parts::add_chains),
    ("assumptions", "Assumptions and limits", record::add_assumptions),
    ("inputs", "Proof and inputs", record::add_inputs),
];

pub fn outline(report: &Report) -> Outline {
    let mut sections = Vec::new();
    for (id, title, fill) in SECTIONS {
        let mut page = Page::new(Medium::Document);
        fill(&mut page, report);
        let title = if id == "summary" && report.chosen().is_none() {
            "Why there is no design"
        } else {
            title
        };
        sections.extend((!page.items.is_empty()).then_some(Section { id, title, page }));
    }
    Outline {
        title: report.study.name.clone(),
        description: report.study.description.clone(),
        tone: report.standing().1,
        verdict: report.verdict(),
        grounds: first_screen::grounds(report),
        key_figures: first_screen::key_figures(report),
        facts: first_screen::facts(report),
        sections,
        version: env!("CARGO_PKG_VERSION"),
        fingerprint: report.fingerprint(),
    }
}
