//! What is wrong or in doubt about a study's failure modes, whichever design is chosen.

use crate::diagnostic::{Diagnostic, Mend, suggest};
use crate::study::{Block, Effect, Function, Item, Mode, Part, Study};
use crate::units::decimal::quoted;
use indexmap::IndexSet;
use serde_json::{Value, json};

#[derive(Default)]
pub struct Doubts {
    pub errors: IndexSet<Diagnostic>,
    pub warnings: IndexSet<Diagnostic>,
}

impl Doubts {
    pub fn of(study: &Study) -> Self {
        let mut doubts = Self::default();
        if study.functions.is_empty() || study.parts.iter().all(|part| part.modes.is_empty()) {
            return doubts;
        }
        for part in &study.parts {
            doubts.add_strangers(study, part);
        }
        for (function, root) in study.functions.iter().zip(study.roots()) {
            for id in study.reach([root], |_, _| true).blocks {
                doubts.errors.extend(lone_multi_points(
                    study,
                    function,
                    &study.blocks[study.leader(id)],
                ));
            }
        }
        doubts
    }

    /// Each `for` that names no function. A catalog or a sheet may well serve other studies too.
    fn add_strangers(&mut self, study: &Study, part: &Part) {
        let functions = || study.functions.iter().map(|function| function.name.as_str());
        let letters = |name: &str| name.to_lowercase().replace(['_', '-', ' '], "");
        let mut warned_of = IndexSet::new();
        for mode in &part.modes {
            for (name, _) in &mode.exceptions {
                if functions().any(|known| known == name) {
                    continue;
                }
                let cause = format!(
                    "{} has modes `for` {}, which is no function",
                    quoted(&part.name),
                    quoted(name)
                );
                let doubt = Diagnostic::new(cause, suggest(name, functions())).at(&mode.place);
                let is_misspelt = functions().any(|known| letters(known) == letters(name));
                if mode.place.pointer.is_some() && (study.defines(part) || is_misspelt) {
                    self.errors.insert(doubt.mended_by([without_exception(mode, name)]));
                } else if warned_of.insert(name) {
                    self.warnings.insert(doubt);
                }
            }
        }
    }
}

fn without_exception(mode: &Mode, function: &str) -> Mend {
    Mend::add(&mode.place, json!({"for": {function: Value::Null}}))
}

/// A multi-point mode does harm only with a second fault of its own unit. In a unit with no mode that
/// violates, it most likely guards another block, and would count as next to harmless.
fn lone_multi_points(study: &Study, function: &Function, block: &Block) -> Option<Diagnostic> {
    let has = |part: &Part, effect| {
        part.modes
            .iter()
            .any(|mode| mode.share > 0.0 && mode.to(Some(&function.name)).effect == effect)
    };
    let is_harmless = |part: &&Part| !part.takes_coverages() && !has(part, Effect::Violates);
    let is_lone = |part: &&Part| match &part.assembly {
        None => is_harmless(part) && has(part, Effect::MultiPoint),
        Some(assembly) => {
            let harmless = |item: &Item| {
                Vec::from_iter(
                    item.variants.iter().map(|&piece| study.part(piece)).filter(is_harmless),
                )
            };
            let each = Vec::from_iter(assembly.items.iter().map(harmless));
            each.iter().all(|pieces| !pieces.is_empty())
                && each.iter().flatten().any(|piece| has(piece, Effect::MultiPoint))
        }
    };
    let candidates = block.candidates.iter().map(|&variant| study.part(variant));
    let part = candidates.filter(|_| !block.multi_point_alone).find(is_lone)?;
    let cause = format!(
        "for {}, {} in {} has `multi_point` modes but none that `violates`",
        quoted(&function.name),
        quoted(&part.name),
        quoted(&block.name)
    );
    let remedy = "Make it a mechanism or an item of the assembly that it guards. If another unit or block backs it up, it `violates`.";
    let mend = Mend::add(&block.place, json!({"multi_point_alone": true}));
    Some(Diagnostic::new(cause, remedy).at(&block.place).mended_by([mend]))
}
