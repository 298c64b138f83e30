//! What is in doubt about a study's failure modes, whichever design is chosen.

use crate::diagnostic::{Diagnostic, suggest};
use crate::study::{Block, Effect, Entry, Function, Part, Study};
use indexmap::IndexSet;

pub fn doubts(study: &Study) -> Vec<Diagnostic> {
    if study.parts.iter().all(|part| part.modes.is_empty()) {
        return Vec::new();
    }
    let mut doubts: IndexSet<Diagnostic> = strangers(study).collect();
    for function in &study.functions {
        let reach = study.possible([Entry::Gate(function.needs)]);
        for id in reach.blocks {
            doubts.extend(idle_multi_points(study, function, &study.blocks[id]));
        }
    }
    doubts.into_iter().collect()
}

/// Each `for` that names no function.
fn strangers(study: &Study) -> impl Iterator<Item = Diagnostic> {
    let names = || study.functions.iter().map(|function| function.name.as_str());
    let parts = study.parts.iter().filter(|_| !study.functions.is_empty());
    parts.filter_map(move |part| {
        let exceptions = part
            .modes
            .iter()
            .flat_map(|mode| mode.exceptions.iter().map(move |own| (mode, &own.0)));
        let (mode, name) =
            exceptions.into_iter().find(|(_, name)| names().all(|known| known != *name))?;
        let cause = format!(
            "`{}` has modes `for` `{name}`, which is no function, so they have no effect",
            part.name
        );
        Some(Diagnostic::new(cause, suggest(name, names())).at(&mode.place))
    })
}

/// A multi-point mode needs a second fault in its own unit, so with none that violates it is harmless.
fn idle_multi_points(study: &Study, function: &Function, block: &Block) -> Option<Diagnostic> {
    let has = |part: &Part, effect| {
        part.modes.iter().any(|mode| mode.to(Some(&function.name)).effect == effect)
            || (effect == Effect::Violates && part.takes_coverages())
    };
    let part = block.candidates.iter().map(|&own| study.part(own)).find(|part| {
        let items = part.assembly.iter().flat_map(|own| &own.items).flat_map(|item| &item.variants);
        let mut pieces = items.map(|&own| study.part(own)).chain([*part]);
        pieces.clone().any(|own| has(own, Effect::MultiPoint))
            && !pieces.any(|own| has(own, Effect::Violates))
    })?;
    let cause = format!(
        "for `{}`, `{}` has `multi_point` modes but none that `violates`",
        function.name, part.name
    );
    let remedy = "A `multi_point` mode may rest only on its own unit. If another unit or block backs it up, it `violates`.";
    Some(Diagnostic::new(cause, remedy).at(&part.place))
}
