//! What each function and route attains.

use crate::report::number::{self, figure};
use crate::report::{Listing, Page, Table, row, words};
use crate::results::{Evaluation, FunctionFigures};
use crate::study::{Asil, Study};
use crate::units::Probability;
use crate::units::decimal::listed;
use indexmap::IndexMap;

pub fn reliability(figures: &FunctionFigures) -> String {
    number::reliability(Probability::with_complement(figures.reliability, figures.unreliability))
}

fn mttf(figures: &FunctionFigures) -> Option<String> {
    let at_least =
        if figures.mttf_is_at_least && figures.mttf_h.is_finite() { "at least " } else { "" };
    (!figures.mttf_h.is_nan()).then(|| format!("{at_least}{}", number::hours(figures.mttf_h)))
}

/// `None` for a function that has no such figure.
fn known(value: f64, write: fn(f64) -> String) -> Option<String> {
    (!value.is_nan()).then(|| write(value))
}

/// A document has room for the SPFM and the LFM too.
pub fn functions(page: &Page, study: &Study, evaluation: &Evaluation) -> Listing {
    let mut header = vec!["function", "ASIL", "PMHF"];
    header.extend(["SPFM", "LFM"].into_iter().filter(|_| page.is_document()));
    header.extend(["risk", "reliability", "MTTF"]);
    let mut table = Table::new(header.clone()).align_right(2..header.len());
    for (name, figures) in &evaluation.functions {
        let mut cells =
            row![name, figures.asil.to_string(), known(figures.pmhf_per_h, number::fit)];
        if page.is_document() {
            cells.extend(row![
                known(figures.spfm, number::metric),
                known(figures.lfm, number::metric)
            ]);
        }
        cells.extend(row![
            number::per_hour(figures.risk_per_h),
            reliability(figures),
            mttf(figures)
        ]);
        table.push(cells);
    }
    let missions =
        "The ASIL is the lowest in any mission. The other figures are those of `mission`.";
    Listing::new("What each function attains", table)
        .without_heading()
        .with_notes(hardware_only(evaluation))
        .with_notes((!study.missions.is_empty()).then(|| missions.into()))
        .with_legend(
            "The risk is the PMHF plus what the routes that have `every` add. The design's risk is the \
             highest among the functions with a target on it, or among all if none has one.",
        )
}

/// A sentence on the functions whose ASIL says nothing of design faults.
fn hardware_only(evaluation: &Evaluation) -> Option<String> {
    let mut by_level = IndexMap::<Asil, Vec<&String>>::new();
    for (name, figures) in &evaluation.functions {
        if figures.capability.is_none() && figures.asil > Asil::QM {
            by_level.entry(figures.asil).or_default().push(name);
        }
    }
    let clause = |(&asil, names): (&Asil, &Vec<&String>)| {
        format!(
            "{} {} {}",
            listed(names),
            if names.len() == 1 { "meets" } else { "meet" },
            words::asil(asil, false)
        )
    };
    let clauses = Vec::from_iter(by_level.iter().map(clause));
    (!clauses.is_empty()).then(|| format!("No part states a level, so {}.", clauses.join("; ")))
}

pub fn routes(evaluation: &Evaluation) -> Listing {
    let mut table =
        Table::new(["route", "failure per trip", "on one channel and replica"]).align_right([1, 2]);
    for (name, route) in &evaluation.routes {
        table.push(row![
            name,
            figure(route.failure_probability),
            figure(route.failure_probability_degraded)
        ]);
    }
    Listing::new("The routes", table).without_heading()
}

/// Each function under `mission` and under each of `missions`.
pub fn missions(page: &mut Page, study: &Study, evaluation: &Evaluation) {
    let mut table =
        Table::new(["function", "mission", "PMHF", "SPFM", "LFM", "reliability"]).align_right(2..6);
    for (name, base) in evaluation.functions.iter().filter(|_| !evaluation.missions.is_empty()) {
        let others = evaluation
            .missions
            .iter()
            .map(|(mission, there)| (mission.as_str(), &there.functions[name]));
        for (mission, figures) in [("mission", base)].into_iter().chain(others) {
            let [spfm, lfm] =
                [figures.spfm, figures.lfm].map(|metric| known(metric, number::metric));
            table.push(row![
                name,
                mission,
                known(figures.pmhf_per_h, number::fit),
                spfm,
                lfm,
                reliability(figures)
            ]);
        }
    }
    let each = study
        .missions
        .iter()
        .map(|(name, mission)| format!("{name} is {}", words::mission(mission)));
    let legend = format!(
        "`mission` is {}; {}.",
        words::mission(&study.mission),
        Vec::from_iter(each).join("; ")
    );
    page.listing(
        Listing::new("In each mission", table)
            .grouped()
            .first(page.room(30, usize::MAX))
            .noting(legend),
    );
}
