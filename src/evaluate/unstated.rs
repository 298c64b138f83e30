//! Values that a study leaves out. Their defaults are the best there are, and can award ASIL D by
//! themselves, so the search would prefer whatever nobody has analysed.

use crate::diagnostic::{Diagnostic, Error, Result};
use crate::study::{
    Assembly, Block, BlockId, Build, Design, Entry, Function, Item, Part, Reach, Rule, StatedGate,
    Study, Units,
};
use crate::units::decimal::listed;
use indexmap::IndexSet;

/// A key whose default is the best case.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Key {
    Coverage,
    LatentCoverage,
    CommonCause,
    /// Of a candidate beside one that has it.
    Transient,
    /// Of a sheet's mode that lacks the second mark, where a spare or a mechanism can make it latent.
    ImpliedLatentCoverage,
    /// Of a gate with spare entries, which has no common cause.
    Independent,
}

impl Key {
    const OF_BLOCKS: [Self; 5] = [
        Self::Coverage,
        Self::LatentCoverage,
        Self::CommonCause,
        Self::Transient,
        Self::ImpliedLatentCoverage,
    ];

    /// Whether version 2 refuses a study without it.
    fn is_required(self) -> bool {
        matches!(self, Self::Coverage | Self::LatentCoverage | Self::CommonCause)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Coverage => "coverage",
            Self::LatentCoverage | Self::ImpliedLatentCoverage => "latent_coverage",
            Self::Transient => "transient",
            Self::CommonCause => "common_cause",
            Self::Independent => "independent",
        }
    }

    /// What is taken in its place.
    pub fn best_case(self) -> &'static str {
        match self {
            Self::Coverage => "full coverage",
            Self::LatentCoverage | Self::ImpliedLatentCoverage => "full latent coverage",
            Self::Transient => "no transient faults",
            Self::CommonCause => "no common cause",
            Self::Independent => "no common cause between lanes",
        }
    }

    /// Whether `part` would take the default in a block of `count` units; as `item`, if it is one.
    fn is_missing(self, study: &Study, block: &Block, (part, item): Placed, count: u32) -> bool {
        let (stated, rivals) = match item {
            Some(item) => ([item.coverage, item.latent_coverage], &item.variants),
            None => ([block.coverage, block.latent_coverage], &block.candidates),
        };
        match self {
            Self::Coverage => part.takes_coverages() && stated[0].or(part.coverage).is_none(),
            Self::LatentCoverage => {
                part.takes_coverages() && stated[1].or(part.latent_coverage).is_none()
            }
            Self::CommonCause => block.common_cause.is_none() && block.chain.is_none() && count > 1,
            Self::Transient => {
                part.transient.is_none()
                    && part.assembly.is_none()
                    && rivals.iter().any(|&rival| study.part(rival).transient.is_some())
            }
            Self::ImpliedLatentCoverage => {
                part.latent_coverage_implied && (count > block.need || item.is_some())
            }
            Self::Independent => false,
        }
    }

    fn remedy(self) -> &'static str {
        match self {
            Self::Coverage | Self::LatentCoverage => {
                "State it on the part or on the block; 0 % if nobody has analysed it."
            }
            Self::Transient => {
                "Another candidate has one. State it, as `{rate: 0 FIT}` if there are none."
            }
            Self::ImpliedLatentCoverage => {
                "In its sheet, give each mode that violates the goal its second mark and latent coverage."
            }
            Self::CommonCause => "State it on the block; 0 % only if the units share no cause.",
            Self::Independent => {
                "Make the lanes one block with a `common_cause`; or give what they share a block of \
                 its own, and add `independent: true` to the gate."
            }
        }
    }
}

/// A part, and the item that it fills, if any.
type Placed<'a> = (&'a Part, Option<&'a Item>);

/// A default that figures rest on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Unstated<'a> {
    /// A block, or for a gate its function.
    pub of: &'a str,
    pub key: Key,
}

impl Unstated<'_> {
    /// `full coverage in a, b`, for each key among `list`, which is in order of key.
    pub fn grouped(list: &[Self]) -> impl Iterator<Item = (&'static str, String)> {
        list.chunk_by(|a, b| a.key == b.key)
            .map(|same| (same[0].key.best_case(), listed(same.iter().map(|own| own.of))))
    }
}

/// The defaults that the verdict on `design` rests on, in order of key.
pub fn unstated<'a>(study: &'a Study, design: &Design) -> Vec<Unstated<'a>> {
    defaults(study, design, &with_target(study))
}

/// The defaults that the figures of `functions` rest on, in order of key.
pub fn defaults<'a>(
    study: &'a Study,
    design: &Design,
    functions: &[&'a Function],
) -> Vec<Unstated<'a>> {
    let (blocks, mut list) = (picked(study, design, functions).blocks, Vec::new());
    for key in Key::OF_BLOCKS {
        for &id in &blocks {
            let (block, units) = (&study.blocks[id], &design.blocks[id]);
            // Latent faults show only in the LFM, and in whether a repair is called for.
            let matters =
                key != Key::LatentCoverage || study.asil_metrics.lfm || block.repair.is_some();
            let lacks = |&Units { variant, .. }: &Units| {
                let lacks = |placed| key.is_missing(study, block, placed, Units::total(units));
                let has_lacking_item = |(assembly, build): (&Assembly, Build)| {
                    assembly.chosen(&build).any(|(item, own)| {
                        key.is_missing(
                            study,
                            block,
                            (study.part(own), Some(item)),
                            Units::total(units),
                        )
                    })
                };
                lacks((study.part(variant), None))
                    || study.build(variant).is_some_and(has_lacking_item)
            };
            if matters && units.iter().any(lacks) {
                list.push(Unstated { of: &block.name, key });
            }
        }
    }
    let has_lanes = |own: &&&Function| has_spare_gate(study, design, own, |gate| !gate.independent);
    let lanes = functions.iter().filter(has_lanes);
    list.extend(lanes.map(|function| Unstated { of: &function.name, key: Key::Independent }));
    list
}

/// Warnings of each default that some design's verdict could rest on. From version 2 on, those of
/// blocks are errors.
pub fn omissions(study: &Study) -> Result<Vec<Diagnostic>> {
    let functions = with_target(study);
    let blocks = study.possible(functions.iter().map(|own| Entry::Gate(own.needs))).blocks;
    let (mut found, mut refused) = (Vec::new(), Vec::new());
    for key in Key::OF_BLOCKS {
        let originals: IndexSet<BlockId> = blocks.iter().map(|&id| study.leader(id)).collect();
        let lacking = originals.iter().map(|&id| &study.blocks[id]);
        let lacking: Vec<(&Block, String)> =
            lacking.filter_map(|block| Some((block, lack(study, block, key)?))).collect();
        let is_refused = study.version >= 2 && key.is_required();
        // An old study may lack a key in every block, and gets one warning for them all.
        for group in lacking.chunks(if is_refused { 1 } else { usize::MAX }) {
            let names = listed(group.iter().map(|(_, name)| name.as_str()));
            let (name, best_case) = (key.name(), key.best_case());
            let cause = match is_refused {
                false => {
                    format!("no `{name}` is stated for {names}, so the verdict takes {best_case}")
                }
                true => {
                    format!("no `{name}` is stated for {names}, and a safety target rests on it")
                }
            };
            let list = if is_refused { &mut refused } else { &mut found };
            list.push(Diagnostic::new(cause, key.remedy()).at(&group[0].0.place));
        }
    }
    refused.sort_by(|a, b| a.place.cmp(&b.place));
    Error::unless_empty(refused)?;
    let may_have_lanes = |function: &&Function| {
        let gates = study.possible([Entry::Gate(function.needs)]).gates;
        gates.iter().any(|&id| study.gates[id].has_spare() && !study.gates[id].independent)
    };
    for function in functions.into_iter().filter(may_have_lanes) {
        let cause = format!(
            "the lanes under a gate of `{}` have no common cause and no repair",
            function.name
        );
        found.push(Diagnostic::new(cause, Key::Independent.remedy()).at(&function.place));
    }
    Ok(found)
}

/// The block's name, with the candidates that lack the key, if any does.
fn lack(study: &Study, block: &Block, key: Key) -> Option<String> {
    let mut parts = IndexSet::new();
    for &variant in &block.candidates {
        let items = study.part(variant).assembly.iter().flat_map(|own| &own.items);
        let items = items
            .flat_map(|item| item.variants.iter().map(move |&own| (study.part(own), Some(item))));
        let all = items.chain([(study.part(variant), None)]);
        let lacking =
            all.filter(|&own| key.is_missing(study, block, own, study.count(block, variant).max));
        parts.extend(lacking.map(|(part, _)| part.name.as_str()));
    }
    (!parts.is_empty()).then(|| match key {
        Key::CommonCause | Key::Independent => format!("`{}`", block.name),
        Key::Coverage | Key::LatentCoverage | Key::Transient | Key::ImpliedLatentCoverage => {
            format!("`{}` ({})", block.name, listed(parts))
        }
    })
}

fn with_target(study: &Study) -> Vec<&Function> {
    study.functions.iter().filter(|function| function.targets.are_for_safety()).collect()
}

/// What lies under some functions in a design.
pub fn picked(study: &Study, design: &Design, functions: &[&Function]) -> Reach {
    study.picked(functions.iter().map(|own| Entry::Gate(own.needs)), &design.choices)
}

/// Whether in a design a function has such a gate, with an entry to spare.
pub fn has_spare_gate(
    study: &Study,
    design: &Design,
    function: &Function,
    wanted: impl Fn(&StatedGate) -> bool,
) -> bool {
    picked(study, design, &[function]).gates.iter().map(|&id| &study.gates[id]).any(|gate| {
        let left = gate.entries.iter().filter(|&&own| !study.leaves(own, &design.choices));
        wanted(gate) && matches!(gate.rule, Rule::AtLeast(need) if need < left.count())
    })
}
