//! Values that a study leaves out. Their defaults are the best there are, and can award ASIL D by
//! themselves, so the search would prefer whatever nobody has analysed.

use crate::diagnostic::{Diagnostic, Error, Result};
use crate::study::{Block, BlockId, Design, Function, Part, Study, Units};
use crate::units::decimal::listed;
use indexmap::IndexSet;

/// A key whose default is the best case.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Key {
    Coverage,
    LatentCoverage,
    CommonCause,
    /// Of a gate with spare entries, which has no common cause.
    Independent,
}

impl Key {
    pub const OF_BLOCKS: [Self; 3] = [Self::Coverage, Self::LatentCoverage, Self::CommonCause];

    pub fn name(self) -> &'static str {
        match self {
            Self::Coverage => "coverage",
            Self::LatentCoverage => "latent_coverage",
            Self::CommonCause => "common_cause",
            Self::Independent => "independent",
        }
    }

    /// What is taken in its place.
    pub fn best_case(self) -> &'static str {
        match self {
            Self::Coverage => "full coverage",
            Self::LatentCoverage => "full latent coverage",
            Self::CommonCause => "no common cause",
            Self::Independent => "no common cause between lanes",
        }
    }

    /// Whether `count` units of `part` in `block` would take the default.
    fn is_missing(self, block: &Block, part: &Part, count: u32) -> bool {
        match self {
            Self::Coverage => block.coverage.or(part.coverage).is_none(),
            Self::LatentCoverage => block.latent_coverage.or(part.latent_coverage).is_none(),
            Self::CommonCause => block.common_cause.is_none() && block.chain.is_none() && count > 1,
            Self::Independent => false,
        }
    }

    fn remedy(self) -> &'static str {
        match self {
            Self::Coverage | Self::LatentCoverage => {
                "State it on the part or on the block; 0 % if nobody has analysed it."
            }
            Self::CommonCause => "State it on the block; 0 % only if the units share no cause.",
            Self::Independent => {
                "Make the lanes one block with a `common_cause`; or give what they share a block of \
                 its own, and add `independent: true` to the gate."
            }
        }
    }
}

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
        list.chunk_by(|a, b| a.key == b.key).map(|same| {
            (same[0].key.best_case(), listed(&same.iter().map(|own| own.of).collect::<Vec<_>>()))
        })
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
    let (blocks, mut list) = (blocks_of(functions), Vec::new());
    for key in Key::OF_BLOCKS {
        for &id in &blocks {
            let (block, units) = (&study.blocks[id], &design.blocks[id]);
            // Latent faults show only in the LFM, and in whether a repair is called for.
            let matters =
                key != Key::LatentCoverage || study.asil_metrics.lfm || block.repair.is_some();
            let lacks =
                |own: &Units| key.is_missing(block, study.part(own.variant), Units::total(units));
            if matters && units.iter().any(lacks) {
                list.push(Unstated { of: &block.name, key });
            }
        }
    }
    let lanes = functions.iter().filter(|function| has_unvouched_lanes(function));
    list.extend(lanes.map(|function| Unstated { of: &function.name, key: Key::Independent }));
    list
}

/// Warnings of each default that some design's verdict could rest on. From version 2 on, those of
/// blocks are errors.
pub fn omissions(study: &Study) -> Result<Vec<Diagnostic>> {
    let functions = with_target(study);
    let (blocks, mut found) = (blocks_of(&functions), Vec::new());
    for key in Key::OF_BLOCKS {
        let originals: IndexSet<BlockId> =
            blocks.iter().map(|&id| study.blocks[id].same_as.unwrap_or(id)).collect();
        let lacking = originals.iter().map(|&id| &study.blocks[id]);
        let lacking: Vec<(&Block, String)> =
            lacking.filter_map(|block| Some((block, lack(study, block, key)?))).collect();
        // An old study may lack a key in every block, and gets one warning for them all.
        for group in lacking.chunks(if study.version >= 2 { 1 } else { usize::MAX }) {
            let names = listed(&group.iter().map(|(_, name)| name.as_str()).collect::<Vec<_>>());
            let (name, best_case) = (key.name(), key.best_case());
            let cause = match study.version {
                1 => format!("no `{name}` is stated for {names}, so the verdict takes {best_case}"),
                _ => format!("no `{name}` is stated for {names}, and a safety target rests on it"),
            };
            found.push(Diagnostic::new(cause, key.remedy()).at(&group[0].0.place));
        }
    }
    if study.version >= 2 {
        found.sort_by(|a, b| a.place.cmp(&b.place));
        Error::unless_empty(std::mem::take(&mut found))?;
    }
    for function in functions.into_iter().filter(|function| has_unvouched_lanes(function)) {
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
    let lacking = block.candidates.iter().filter(|&&variant| {
        key.is_missing(block, study.part(variant), study.count(block, variant).max)
    });
    let parts: IndexSet<&str> = lacking.map(|&variant| study.part(variant).name.as_str()).collect();
    (!parts.is_empty()).then(|| match key {
        Key::CommonCause | Key::Independent => format!("`{}`", block.name),
        Key::Coverage | Key::LatentCoverage => {
            format!("`{}` ({})", block.name, listed(&Vec::from_iter(parts)))
        }
    })
}

fn with_target(study: &Study) -> Vec<&Function> {
    study.functions.iter().filter(|function| function.targets.bound_risk()).collect()
}

/// Each block once, in the study's order.
pub fn blocks_of(functions: &[&Function]) -> Vec<BlockId> {
    let mut blocks = Vec::new();
    functions.iter().for_each(|function| function.needs.visit(&mut |block| blocks.push(block)));
    blocks.sort_unstable();
    blocks.dedup();
    blocks
}

fn has_unvouched_lanes(function: &Function) -> bool {
    function.needs.gates().iter().any(|gate| !gate.is_series() && !gate.independent)
}
