//! Levels are stated for all that a function can use, or for nothing.

use crate::diagnostic::{Diagnostic, Place};
use crate::study::{Rigour, Study};
use crate::units::decimal::quoted;
use indexmap::IndexSet;

/// A part, a mechanism that covers, or a task.
struct Claimant<'a> {
    noun: &'static str,
    name: &'a str,
    rigour: Option<Rigour>,
    place: &'a Place,
    /// Whether it is a catalog's, so that the study can only amend it.
    is_foreign: bool,
}

/// Those of every architecture.
fn claimants(study: &Study, function: usize) -> Vec<Claimant<'_>> {
    let blocks = study.reach(study.roots().nth(function), |_, _| true).blocks;
    let mut all = Vec::new();
    for variant in IndexSet::<_>::from_iter(
        blocks.iter().flat_map(|&block| study.offered(&study.blocks[block])),
    ) {
        let part = study.part(variant);
        if part.assembly.is_none() {
            let noun = if part.bus.is_some() { "bus" } else { "part" };
            all.push(Claimant {
                noun,
                name: &part.name,
                rigour: study.rigour(variant),
                place: &part.place,
                is_foreign: !study.defines(part),
            });
        }
        for mechanism in part.mechanisms().iter().filter(|mechanism| !mechanism.covers.is_empty()) {
            all.push(Claimant {
                noun: "mechanism",
                name: &mechanism.name,
                rigour: mechanism.asil,
                place: &mechanism.place,
                is_foreign: false,
            });
        }
    }
    for task in study.decisions.iter().filter(|task| !task.uses.is_empty() || task.asil.is_some()) {
        if task.hosts.iter().any(|host| blocks.binary_search(host).is_ok()) {
            all.push(Claimant {
                noun: "task",
                name: &task.name,
                rigour: task.asil,
                place: &task.place,
                is_foreign: false,
            });
        }
    }
    all
}

/// For each function whether it has levels, and an error for each that is missing beside those.
pub fn review(study: &Study) -> (Vec<bool>, Vec<Diagnostic>) {
    let (mut has_levels, mut missing) =
        (vec![false; study.functions.len()], Vec::<Diagnostic>::new());
    for (index, function) in study.functions.iter().enumerate().filter(|_| study.states_a_level()) {
        let all = claimants(study, index);
        let Some(stated) = all.iter().find(|it| matches!(it.rigour, Some(Rigour::Level(_)))) else {
            continue;
        };
        has_levels[index] = true;
        for Claimant { noun, name, place, is_foreign, .. } in
            all.iter().filter(|it| it.rigour.is_none())
        {
            let cause = format!(
                "the {noun} {} has no `asil`, though {} in the same function {} has one",
                quoted(name),
                quoted(stated.name),
                quoted(&function.name)
            );
            let home = if *is_foreign {
                format!(" (for a catalog's, under `amend: {{{name}: ...}}`)")
            } else {
                String::new()
            };
            let remedy = format!(
                "Add the level that it was developed to{home}: `asil: QM` if there is none, or `asil: none` if it can have no design fault."
            );
            let error = Diagnostic::new(cause, remedy).at(place);
            if missing.iter().all(|known| known.place != error.place) {
                missing.push(error);
            }
        }
    }
    (has_levels, missing)
}
