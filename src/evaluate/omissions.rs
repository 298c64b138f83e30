//! Values that a study leaves out. The best case in their place could award ASIL D by itself, and the
//! search would prefer whatever nobody has analysed.
//!
//! Every architecture counts, whichever is fixed, since explanations and sweeps look at them all.

use crate::diagnostic::{Diagnostic, Mend};
use crate::study::{Block, BlockId, CommonCause, Item, Part, Reach, StatedGate, Study, Variant};
use crate::units::Probability;
use crate::units::decimal::{listed, quoted};
use indexmap::IndexSet;
use serde_json::{Map, Value, json};

/// What the PMHF, SPFM and LFM of a study's functions would rest on, though nobody stated it.
pub struct Omissions {
    /// Those under a safety target.
    pub refused: Vec<Diagnostic>,
    /// Those that only make a function a textbook's block diagram.
    pub tolerated: Vec<Diagnostic>,
    /// For each function, whether it has none.
    pub is_rated: Vec<bool>,
}

impl Omissions {
    pub fn of(study: &Study) -> Self {
        let of_blocks = Vec::from_iter(study.blocks.iter().map(|block| of_block(study, block)));
        let of_gates = Vec::from_iter(study.gates.iter().map(|gate| of_gate(study, gate)));
        let (mut refused, mut tolerated) = (IndexSet::new(), IndexSet::new());
        let mut is_rated = Vec::new();
        for (function, root) in study.functions.iter().zip(study.roots()) {
            let Reach { blocks, gates, .. } = study.reach([root], |_, _| true);
            let in_blocks = blocks.iter().flat_map(|&block| &of_blocks[study.leader(block)]);
            let found = Vec::from_iter(in_blocks.chain(gates.iter().flat_map(|&id| &of_gates[id])));
            is_rated.push(found.is_empty());
            if function.targets.are_for_safety() { &mut refused } else { &mut tolerated }
                .extend(found);
        }
        let tolerated = tolerated.difference(&refused).copied().cloned().collect();
        Self { refused: refused.into_iter().cloned().collect(), tolerated, is_rated }
    }
}

/// The candidates for one place in a design: a block's, or those of an item of one of its assemblies.
struct Rivals<'a> {
    item: Option<(&'a Part, &'a Item)>,
    parts: Vec<&'a Part>,
}

impl<'a> Rivals<'a> {
    fn all_in(study: &'a Study, block: &'a Block) -> Vec<Self> {
        let parts_of = |variants: &[Variant]| {
            Vec::from_iter(
                variants.chunk_by(|a, b| a.part == b.part).map(|same| study.part(same[0])),
            )
        };
        let candidates = parts_of(&block.candidates);
        let mut all = Vec::new();
        for &part in &candidates {
            for item in part.assembly.iter().flat_map(|assembly| &assembly.items) {
                all.push(Self { item: Some((part, item)), parts: parts_of(&item.variants) });
            }
        }
        all.insert(0, Self { item: None, parts: candidates });
        all
    }
}

fn names<'a>(parts: impl IntoIterator<Item = &'a &'a Part>) -> String {
    listed(
        IndexSet::<_>::from_iter(parts.into_iter().map(|part| &part.name))
            .into_iter()
            .map(|name| quoted(name)),
    )
}

/// Where the keys of these parts are to be written.
fn home(study: &Study, parts: &[&Part]) -> String {
    match parts.iter().find(|part| !study.defines(part)) {
        Some(part) => {
            format!("to the part (for a catalog's, under `amend: {{{}: ...}}`)", part.name)
        }
        None => "to the part".into(),
    }
}

fn of_block(study: &Study, block: &Block) -> Vec<Diagnostic> {
    if block.same_as.is_some() {
        return Vec::new();
    }
    let rivals = Rivals::all_in(study, block);
    let found =
        [coverages(study, block, &rivals), common_cause(block), transients(study, block, &rivals)];
    found.into_iter().flatten().map(|omission| omission.at(&block.place)).collect()
}

fn coverages(study: &Study, block: &Block, all: &[Rivals]) -> Option<Diagnostic> {
    const KEYS: [&str; 2] = ["coverage", "latent_coverage"];
    let (mut lacking, mut is_missing, mut mends) = (Vec::new(), [false; 2], Vec::new());
    for Rivals { item, parts } in all {
        let overriding: [Option<Probability>; 2] = match item {
            Some((_, item)) => [item.coverage, item.latent_coverage],
            None => [block.coverage, block.latent_coverage],
        };
        for &part in parts.iter().filter(|part| part.takes_coverages()) {
            let mut taken = Map::new();
            for (at, stated) in [part.coverage, part.latent_coverage].into_iter().enumerate() {
                if overriding[at].or(stated).is_none() {
                    is_missing[at] = true;
                    taken.insert(KEYS[at].into(), "100 %".into());
                }
            }
            if !taken.is_empty() {
                lacking.push(part);
                mends.push(study.amending(part, taken.into()));
            }
        }
    }
    let keys = Vec::from_iter((0..2).filter(|&at| is_missing[at]).map(|at| KEYS[at]));
    keys.first()?;
    let cause = format!(
        "no `{}` is stated for {} in {}, and the PMHF, SPFM and LFM of a safety target rest on it",
        keys.join("` or `"),
        names(&lacking),
        quoted(&block.name)
    );
    let line = Vec::from_iter(keys.iter().map(|key| format!("`{key}: 0 %`"))).join(" and ");
    let remedy = format!(
        "Add {line}, or what an analysis supports, {} or where it is named.",
        home(study, &lacking)
    );
    Some(Diagnostic::new(cause, remedy).mended_by(mends))
}

fn common_cause(block: &Block) -> Option<Diagnostic> {
    if block.common_cause.is_some() || block.chain.is_some() || block.count.max == 1 {
        return None;
    }
    let name = quoted(&block.name);
    let cause = format!("no `common_cause` is stated for {name}, and a safety target rests on it");
    let remedy =
        "Add the share of failures that strike all its units at once, as in `common_cause: 2 %`.";
    let mend = Mend::add(&block.place, json!({"common_cause": "0 %"}));
    Some(Diagnostic::new(cause, remedy).mended_by([mend]))
}

/// An assembly states its transient faults if one of its items does.
fn transients(study: &Study, block: &Block, all: &[Rivals]) -> Option<Diagnostic> {
    let pieces = |part: &Part| {
        let items = part.assembly.iter().flat_map(|assembly| &assembly.items);
        Vec::from_iter(items.flat_map(|item| &item.variants).map(|&piece| study.part(piece)))
    };
    let states = |part: &&Part| {
        part.transient.is_some() || pieces(part).iter().any(|piece| piece.transient.is_some())
    };
    let mut lacking = Vec::new();
    for Rivals { parts, .. } in all.iter().filter(|rivals| rivals.parts.iter().any(states)) {
        let silent = parts.iter().filter(|part| !states(part));
        lacking.extend(silent.map(|&part| pieces(part).first().copied().unwrap_or(part)));
    }
    lacking.first()?;
    let cause = format!(
        "no `transient` is stated for {} in {}, though it is for a rival",
        names(&lacking),
        quoted(&block.name)
    );
    let remedy = format!(
        "Add it {}; `transient: {{rate: 0 FIT}}` if there are none.",
        home(study, &lacking)
    );
    let none = |part: &&Part| study.amending(part, json!({"transient": {"rate": "0 FIT"}}));
    Some(Diagnostic::new(cause, remedy).mended_by(lacking.iter().map(none)))
}

fn of_gate(study: &Study, gate: &StatedGate) -> Option<Diagnostic> {
    let has_all = |cause: &CommonCause| {
        let blocks = study.reach(gate.entries.iter().copied(), |_, _| true).blocks;
        cause.share > 0.0 && blocks.into_iter().all(|block| cause.has(block))
    };
    if !gate.has_spare() || gate.independent || study.common_causes.iter().any(has_all) {
        return None;
    }
    let kind = if gate.masks { "gate that `masks`" } else { "gate" };
    let cause = format!(
        "no common cause is stated or ruled out for the entries of this {kind}, and a safety target rests on it"
    );
    let remedy = "Name all its blocks in one cause, as in `common_causes: {housing: {of: [a, b], share: 1 %}}`; \
 or if they share none but those stated, add `independent: true` to the gate.";
    let mend = Mend::add(&gate.place, json!({"independent": true}));
    Some(Diagnostic::new(cause, remedy).at(&gate.place).mended_by([mend]))
}

/// Refuses each block with a part that does not say what it uses of a resource that has a limit.
///
/// An assembly may say it for all its items together, and the buses may all leave it out.
pub fn of_limits(study: &Study) -> Vec<Diagnostic> {
    let limited = (0..study.resources.len()).filter(|&at| study.resources[at].limit.is_some());
    let found = limited.flat_map(|resource| of_resource(study, resource));
    found.map(|(omission, mends)| omission.mended_by(mends)).collect()
}

/// Refuses each block with a part that does not say what it uses of a resource that a front is to lower.
pub fn of_objective(study: &Study, resource: usize) -> Vec<Diagnostic> {
    of_resource(study, resource).into_iter().map(|(omission, _)| omission).collect()
}

fn of_resource(study: &Study, resource: usize) -> Vec<(Diagnostic, Vec<Mend>)> {
    let states = |part: &&Part| part.states_use[resource];
    let is_network =
        |id: BlockId| study.network.as_ref().is_some_and(|network| network.block == id);
    let (name, mut found) = (&study.resources[resource].name, Vec::new());
    for (id, block) in study.blocks.iter().enumerate().filter(|(_, block)| block.same_as.is_none())
    {
        let mut lacking = Vec::new();
        for Rivals { item, parts } in Rivals::all_in(study, block) {
            let may_all_be_silent = item.map_or(is_network(id), |(assembly, _)| states(&assembly));
            if !may_all_be_silent || parts.iter().any(states) {
                lacking.extend(
                    parts.into_iter().filter(|part| !states(part) && part.assembly.is_none()),
                );
            }
        }
        if lacking.is_empty() {
            continue;
        }
        let cause = format!(
            "no {} is stated for {} in {}, and designs are judged by it",
            quoted(name),
            names(&lacking),
            quoted(&block.name)
        );
        let remedy =
            format!("Add it {}; `uses: {{{name}: 0}}` if it takes none.", home(study, &lacking));
        let mends =
            lacking.iter().map(|part| study.amending(part, using_none(study, part, resource)));
        found.push((Diagnostic::new(cause, remedy).at(&block.place), mends.collect()));
    }
    found
}

/// The part's `uses` with none of `resource`. Where a part has that key by `<<`, a new one hides it, so
/// the new one must be whole.
fn using_none(study: &Study, part: &Part, resource: usize) -> Value {
    let is_kept = |&at: &usize| at == resource || (part.states_use[at] && study.defines(part));
    let kept = (0..study.resources.len()).filter(is_kept);
    json!({"uses": Map::from_iter(kept.map(|at| (study.resources[at].name.clone(), part.uses[at].into())))})
}
