//! The safety goals, and the mechanisms that the metrics take credit for.

use super::links;
use crate::evaluate::Evaluation;
use crate::report::document::model::Report;
use crate::report::document::outline::Listing;
use crate::report::number::coverage;
use crate::report::{Table, faults, row, words};
use crate::study::Study;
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
            let shares = [("dangerous", kind.coverage), ("latent", kind.latent_coverage)];
            let shares = shares.into_iter().filter(|own| own.1 != Probability::ZERO);
            let shares = Vec::from_iter(
                shares.map(|(name, share)| format!("{} of {name} faults", coverage(share))),
            );
            let source = match block.coverage.or(block.latent_coverage) {
                Some(_) => Some("the block's own keys".into()),
                None if part.assembly.is_some() => {
                    Some("worked out from its items and mechanisms".into())
                }
                None => part.source.clone(),
            };
            let name = format!("all of {}", part.name);
            rows.extend((!shares.is_empty()).then(|| (name, shares.join("; "), source)));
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
