//! What the first screen says beside the verdict.

use super::explorer::architecture;
use crate::evaluate::{self, Evaluation};
use crate::explain::Margin;
use crate::report::document::model::Report;
use crate::report::{explain, words};
use crate::study::{Study, Units};

pub fn facts(report: &Report) -> Vec<(&'static str, String)> {
    let (study, chosen) = (report.study, report.chosen());
    let margins = report.explained.explanation.as_ref().map(|own| &own.margins);
    let facts = [
        ("Architecture", chosen.map(|own| shape(study, own))),
        ("Tightest target", margins.and_then(|own| tightest(study, own))),
        ("Assumed", chosen.map(|own| assumed(report, own))),
        ("Author", study.author.clone()),
        ("Revision", study.revision.clone()),
    ];
    facts.into_iter().filter_map(|(name, fact)| Some((name, fact?))).collect()
}

fn shape(study: &Study, chosen: &Evaluation) -> String {
    let (design, network) = (&chosen.design, study.network.as_ref().map(|own| own.block));
    let blocks = || design.present().filter(|own| Some(own.0) != network);
    let spared = blocks().filter(|&(id, units)| Units::total(units) > study.blocks[id].need);
    let spared = spared.map(|(id, units)| {
        format!(
            "{} ({}\u{a0}of\u{a0}{})",
            study.blocks[id].name,
            study.blocks[id].need,
            Units::total(units)
        )
    });
    let spares = match &Vec::from_iter(spared)[..] {
        [] => "none with a spare unit".into(),
        some => format!("with spare units in {}", words::first_of(some, ", ")),
    };
    let lanes =
        study.functions.iter().zip(&chosen.architecture.functions).filter_map(|(function, own)| {
            let outermost = own.needs.gates().into_iter().rfind(|gate| !gate.is_series())?;
            Some(format!(
                "{} needs {} of {} lanes",
                function.name,
                outermost.need,
                outermost.entries.len()
            ))
        });
    let sentences = [
        Some(architecture(study, design)),
        Some(words::first_of(&Vec::from_iter(lanes), "; ")),
        Some(format!("{}, {spares}", words::counted(blocks().count(), "block"))),
        network.map(|own| format!("Network: {}", words::block_design(study, design, own))),
    ];
    Vec::from_iter(sentences.into_iter().flatten().filter(|own| !own.is_empty())).join(". ") + "."
}

fn tightest(study: &Study, margins: &[Margin]) -> Option<String> {
    let graded = margins.iter().filter(|own| !own.check.target.is_yes_or_no());
    let least = graded.min_by(|a, b| a.left().total_cmp(&b.left()))?;
    let (check, margin) = (&least.check, explain::words::margin(least));
    Some(format!(
        "{}: {} against {}, {}.",
        explain::words::target(study, check.target),
        words::attained(check),
        super::phrases::required(check),
        if check.met { format!("with {margin} to spare") } else { margin }
    ))
}

fn assumed(report: &Report, chosen: &Evaluation) -> String {
    evaluate::illustrative(report.study, chosen)
        .unwrap_or_else(|| "No value: the study states each one that the verdict rests on.".into())
}
