//! The report's sections, in their order. Each turns figures into sentences, tables and drawings.

mod architecture;
mod can;
mod cycle;
mod explorer;
mod facts;
mod front;
mod functions;
mod goals;
mod links;
mod parts;
mod phrases;
mod reasons;
mod record;
mod routes;
mod summary;

use super::model::Report;
use super::outline::Outline;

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
            .zip(report.explained.explanation.as_ref())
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
        facts: facts::facts(report),
        sections: sections.into_iter().flatten().collect(),
        version: env!("CARGO_PKG_VERSION"),
        fingerprint: report.fingerprint(),
    }
}
