//! The safety goals, and the mechanisms that the metrics take credit for.

use super::links;
use crate::evaluate::Evaluation;
use crate::report::document::model::Report;
use crate::report::document::outline::Listing;
use crate::report::number::coverage;
use crate::report::{Table, faults, row, words};
use crate::study::{Part, Study};
use crate::units::Probability;
use indexmap::IndexSet;

const NOT_GIVEN: &str = "not given";

/// Without rows if the study states no goal and no time.
pub fn goals(study: &Study) -> Listing {
    let mut table =
        Table::new(["Function", "Safety goal", "Fault-tolerant time", "Targets"]).align_right([2]);
    let are_stated =
        study.functions.iter().any(|own| own.goal.is_some() || own.fault_tolerant_time.is_some());
    for (at, own) in study.functions.iter().enumerate().filter(|_| are_stated) {
        let time = own.fault_tolerant_time.map_or(NOT_GIVEN.into(), |time| time.to_string());
        table.push(row![
            &own.name,
            own.goal.as_deref().unwrap_or(NOT_GIVEN),
            time,
            words::stated(study, at).join(", ")
        ]);
    }
    Listing::new("The safety goals", table)
        .linking(0, (0..study.functions.len()).map(|own| Some(links::function(own))))
        .noting(
            "Every mechanism is taken to act within the fault-tolerant time. That is not checked.",
        )
}

pub fn mechanisms(report: &Report, chosen: &Evaluation) -> Listing {
    let (study, mut blocks) = (report.study, Vec::new());
    let mut table = Table::new(["Block", "Mechanism", "Coverage", "Source"]);
    for (id, units) in chosen.design.present().filter(|own| study.blocks[own.0].chain.is_none()) {
        let (block, mut rows) = (&study.blocks[id], IndexSet::new());
        let kinds = report.evaluator().redundancy(id, 0, units).kinds;
        for (own, kind) in units.iter().zip(&kinds) {
            let part = study.part(own.variant);
            let fitted = study.build(own.variant).into_iter().flat_map(|(assembly, build)| {
                let each = assembly.fitted(&build).map(|one| {
                    (one.name.clone(), faults::claims(assembly, one), one.source.clone())
                });
                Vec::from_iter(each)
            });
            rows.extend(fitted);
            let shares = [
                ("dangerous", kind.coverage, origin(part, block.coverage, part.coverage)),
                (
                    "latent",
                    kind.latent_coverage,
                    origin(part, block.latent_coverage, part.latent_coverage),
                ),
            ];
            let shares =
                Vec::from_iter(shares.into_iter().filter(|own| own.1 != Probability::ZERO));
            for same in shares.chunk_by(|a, b| a.2 == b.2) {
                let each =
                    same.iter().map(|own| format!("{} of {} faults", coverage(own.1), own.0));
                let source = same[0].2.map(String::from);
                rows.insert((
                    format!("all of {}", part.name),
                    Vec::from_iter(each).join("; "),
                    source,
                ));
            }
        }
        for (name, claims, source) in rows {
            table.push(row![&block.name, name, claims, source.as_deref().unwrap_or(NOT_GIVEN)]);
            blocks.push(Some(links::block(id)));
        }
    }
    Listing::new("The safety mechanisms, and where their coverage comes from", table)
        .linking(0, blocks)
        .noting("A block that is not listed has no coverage, or a chain of its own.")
}

/// Where a coverage comes from, given what the block and the part state. The source of a part with
/// illustrative figures is that of its rate at most.
fn origin(
    part: &Part,
    of_block: Option<Probability>,
    of_part: Option<Probability>,
) -> Option<&str> {
    match (of_block, of_part) {
        (Some(_), _) => Some("the block's own key"),
        (None, None) if part.takes_coverages() => Some("assumed: the study does not state it"),
        _ if part.assembly.is_some() => Some("worked out from its items and mechanisms"),
        _ if part.illustrative => Some("illustrative"),
        _ => part.source.as_deref(),
    }
}
