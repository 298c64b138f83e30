//! A study's `blocks`.

use super::own_chain;
use super::shelf::{Shelf, Sort};
use crate::diagnostic::Place;
use crate::input::catalog::MOST_GRADES;
use crate::input::catalog::part;
use crate::input::forms::{self, *};
use crate::input::keys::{Keys, keys};
use crate::input::plausible::no_effect;
use serde_json::{Value, json};

use crate::study::{
    Block, BlockId, Count, Effect, Failure, Mode, OwnChain, PartId, Study, Variant,
};
use crate::units::decimal::quoted;
use crate::units::{Probability, parse};
use crate::yaml::{Fields, Node};
use indexmap::{IndexMap, IndexSet};

pub const KEYS: Keys<Block> = keys!(Block {
    parts => one_or_more(name("A part to choose from."));
    grades => one_or_more(name("A grade to choose from. Default: all."));
    count => (COUNT.schema)("The number of units. Default: `need`.");
    need => units("How many must work. Default: 1.");
    mix: FLAG => "May units differ in part and grade?";
    voted => json!({"anyOf": [flag("Does a vote mask failures while three units work?"), list(name("A function for which it does."))]});
    cross_check: NEAR_ONE => "The share of uncovered failures that its units catch by comparing results. Default: 0.";
    multi_point_alone: FLAG => "Do the multi-point modes of units with none that violates guard nothing elsewhere?";
    dormancy: SHARE => "Spares fail at this share of the rate: 1 hot (default), 0 cold.";
    overhead: AMOUNT => "The cost of the block itself.";
    spare_cost: AMOUNT => "Added for each unit beyond `need`.";
    chain => object(own_chain::KEYS.schema(), &["states", "transitions"]);
    same_as => name("The block whose design this one shares. It stands alone.");
} others { name, candidates, item_grades, count, need, chain, same_as, place, coverage, latent_coverage, common_cause, common_cause_coverage, repair, voted, voted_for });

/// The keys that the network has too.
pub const FAULT_KEYS: Keys<Block> = keys!(Block {
    coverage: NEAR_ONE => "The share of failures that are detected. Default: the part's.";
    latent_coverage: NEAR_ONE => "The share of a spare's failures that light a warning. Default: the part's.";
    common_cause: PROBABILITY => "The share of failures that strike all units at once.";
    common_cause_coverage: PROBABILITY => "The share of those that the units notice. Default: 0.";
    repair: DURATION => "The mean operating time from a warning to the repair";
});

pub const NETWORK: &str = "network";
pub const MOST_BLOCKS: usize = 100_000;
/// The most pairs of a part and a grade that one block chooses from.
pub const MOST_CANDIDATES: usize = 10_000;
/// The most candidates and chain transitions of all blocks together.
pub const MOST_CANDIDATES_IN_ALL: usize = 5_000_000;

/// The blocks by name; `None` for one whose errors have been recorded.
pub type Blocks<'a> = IndexMap<&'a str, Option<Block>>;

/// The block that `node` names.
pub fn find(node: Node, blocks: &Blocks) -> Option<BlockId> {
    let name = node.text()?;
    blocks.get_index_of(name).or_else(|| match name {
        NETWORK => node.fail("the study has no `network`", "Add one, or remove this entry."),
        _ => node.unknown("block", name, blocks.keys().copied()),
    })
}

pub fn read_all<'a>(section: Node<'a>, shelf: &mut Shelf) -> Option<Blocks<'a>> {
    let nodes = section.entries()?;
    if nodes.len() > MOST_BLOCKS {
        return section.fail(format!("there are over {MOST_BLOCKS} blocks"), "Split the study.");
    }
    let mut blocks: Blocks = nodes.iter().map(|node| (node.key(), None)).collect();
    let mut room = Some(MOST_CANDIDATES_IN_ALL);
    let (copies, originals): (Vec<usize>, _) =
        (0..nodes.len()).partition(|&id| same_as(nodes[id]).is_some());
    for id in originals.into_iter().chain(copies) {
        let block = match same_as(nodes[id]) {
            _ if nodes[id].key() == NETWORK => nodes[id].fail(
                "the name `network` is kept for the study's network",
                "Rename the block, or move it to the top level.",
            ),
            Some(_) => copy(id, &nodes, &blocks),
            None => read(nodes[id], shelf),
        };
        room = room?.checked_sub(block.as_ref().map_or(0, bulk));
        if room.is_none() {
            let cause = format!(
                "the blocks have over {MOST_CANDIDATES_IN_ALL} candidates and transitions in all"
            );
            return section.fail(cause, "List fewer parts or grades.");
        }
        blocks[id] = block;
    }
    Some(blocks)
}

/// What a block counts towards [`MOST_CANDIDATES_IN_ALL`]. `same_as` copies all of it.
fn bulk(block: &Block) -> usize {
    let names =
        |chain: &OwnChain| chain.states.iter().map(|(name, _)| 1 + name.len() / 32).sum::<usize>();
    block.candidates.len()
        + block.chain.as_ref().map_or(0, |chain| chain.transitions.len() + names(chain))
}

fn same_as(block: Node) -> Option<Node> {
    block.peek("same_as").filter(|node| !node.is_null())
}

/// A block with `same_as`, which may lead through others that have it.
fn copy(id: BlockId, nodes: &[Node], blocks: &Blocks) -> Option<Block> {
    const MOST_STEPS: usize = 100;
    let node = nodes[id];
    for extra in node.entries()?.into_iter().filter(|entry| entry.key() != "same_as") {
        let cause = format!("{} cannot stand beside `same_as`", extra.title());
        extra.error(cause, "Remove it, or share settings with an anchor and `<<` instead.");
    }
    let mut at = id;
    for _ in 0..MOST_STEPS {
        if let Some(link) = same_as(nodes[at]).filter(|_| blocks[at].is_none()) {
            at = find(link, blocks)?;
            continue;
        }
        let original = blocks[at].clone()?;
        let same_as = original.same_as.or(Some(at));
        return Some(Block { name: node.key().into(), place: node.place(), same_as, ..original });
    }
    let cause = format!("`same_as` of {} does not lead to a block with parts", node.title());
    node.fail(cause, "Name a block that has `parts` of its own.")
}

fn read(node: Node, shelf: &mut Shelf) -> Option<Block> {
    let fields = node.fields(&[KEYS.names, FAULT_KEYS.names].concat())?;
    let parts = fields.need("parts").and_then(|list| named_parts(list, Sort::Part, shelf));
    let candidates = parts.and_then(|parts| candidates(fields, &parts, shelf));
    let size = size(fields);
    let chain = fields.get("chain").map(own_chain::read);
    let settings = KEYS.read(fields, fault_handling(fields));
    let (need, count) = size?;
    let chain = chain.map_or(Some(None), |chain| chain.map(Some))?;
    let (candidates, item_grades) = candidates?;
    let (voted, voted_for) = match fields.get("voted") {
        Some(list) if list.is_list() => (true, list.list(|name| name.text().map(String::from))?),
        flag => (flag.and_then(FLAG.read).unwrap_or(false), Vec::new()),
    };
    let block = Block { candidates, item_grades, need, count, chain, voted, voted_for, ..settings };
    check(&block, fields, shelf);
    Some(block)
}

/// A block of one unit with the keys that the network has too, and no candidates yet.
pub fn fault_handling(fields: Fields) -> Block {
    FAULT_KEYS.read(fields, bare(fields.node.key(), fields.node.place()))
}

/// A block with every default.
fn bare(name: &str, place: Place) -> Block {
    Block {
        name: name.into(),
        candidates: Vec::new(),
        item_grades: Vec::new(),
        count: Count::exactly(1),
        need: 1,
        mix: false,
        coverage: None,
        latent_coverage: None,
        voted: false,
        voted_for: Vec::new(),
        cross_check: Probability::ZERO,
        common_cause_coverage: Probability::ZERO,
        multi_point_alone: false,
        common_cause: None,
        dormancy: 1.0,
        repair: None,
        overhead: 0.0,
        spare_cost: 0.0,
        same_as: None,
        chain: None,
        place,
    }
}

pub fn write(block: &Block, study: &Study) -> Value {
    if let Some(original) = block.same_as {
        return json!({"same_as": study.blocks[original].name});
    }
    let parts: IndexSet<usize> = block.candidates.iter().map(|variant| variant.part).collect();
    let offered: usize = parts.iter().map(|&part| study.parts[part].grades.len()).sum();
    let grades: IndexSet<_> =
        block.candidates.iter().filter_map(|&v| study.grade(v).name.as_ref()).collect();
    let by_hand = json!({
        "parts": parts.iter().map(|&part| study.parts[part].name.as_str()).collect::<Value>(),
        "grades": match block.item_grades.is_empty() {
            true => json!((block.candidates.len() < offered).then_some(grades)),
            false => json!(block.item_grades),
        },
        "count": (COUNT.write)(block.count),
        "need": (block.need != 1).then_some(block.need),
        "voted": if block.voted_for.is_empty() { json!(block.voted.then_some(true)) } else { json!(block.voted_for) },
        "chain": block.chain.as_ref().map(own_chain::write),
    });
    merged([KEYS.write(block, &bare("", Place::default()), by_hand), write_fault_handling(block)])
}

pub fn write_fault_handling(block: &Block) -> Value {
    FAULT_KEYS.write(block, &bare("", Place::default()), Value::Null)
}

/// The parts or buses that `list` names, each once.
pub fn named_parts(list: Node, sort: Sort, shelf: &mut Shelf) -> Option<Vec<PartId>> {
    let mut parts = IndexSet::new();
    list.list(|name| {
        if !parts.insert(shelf.take(sort, name)?) {
            name.warn(format!("{} is listed twice", quoted(name.text()?)), "Remove one.");
        }
        Some(())
    })?;
    Some(parts.into_iter().collect())
}

/// With the grades that bind the items of assemblies.
fn candidates(
    fields: Fields,
    parts: &[PartId],
    shelf: &Shelf,
) -> Option<(Vec<Variant>, Vec<String>)> {
    let wanted =
        fields.get("grades").map_or(Some(Vec::new()), |list| grades(list, parts, shelf))?;
    let mut candidates = Vec::new();
    for &part in parts {
        let before = candidates.len();
        candidates
            .extend(shelf.part(part).grades_among(&wanted).map(|grade| Variant::new(part, grade)));
        if candidates.len() == before {
            let cause = format!("{} comes in none of these grades", quoted(&shelf.part(part).name));
            fields.get("grades")?.warn(cause, "Add one of its grades, or remove it from `parts`.");
        }
    }
    if candidates.len() > MOST_CANDIDATES {
        let cause = format!("{} has over {MOST_CANDIDATES} parts and grades", fields.node.title());
        return fields.node.fail(cause, "List fewer.");
    }
    let has_items = parts.iter().any(|&part| shelf.part(part).assembly.is_some());
    Some((candidates, wanted.into_iter().filter(|_| has_items).map(Into::into).collect()))
}

fn grades<'a>(list: Node<'a>, parts: &[PartId], shelf: &Shelf) -> Option<Vec<&'a str>> {
    let items = parts
        .iter()
        .flat_map(|&part| &shelf.part(part).assembly)
        .flat_map(|assembly| &assembly.items);
    let pieces = items
        .flat_map(|item| &item.variants)
        .map(|variant| variant.part)
        .chain(parts.iter().copied());
    let grades = pieces.flat_map(|part| &shelf.part(part).grades);
    let offered: IndexSet<&str> = grades.filter_map(|grade| grade.name.as_deref()).collect();
    if offered.is_empty() {
        list.warn("`grades` has no effect on parts that are sold in one grade", "Remove it.");
        return list.list(Node::text);
    }
    // `[S, B, C]` on every block is fine, as long as it leaves something to choose.
    let names = list.list(Node::text)?;
    if names.len() > MOST_GRADES {
        return list.fail(format!("there are over {MOST_GRADES} grades"), "List fewer.");
    }
    let leaves_one =
        parts.iter().any(|&part| shelf.part(part).grades_among(&names).next().is_some());
    list.list(|node| match node.text()? {
        name if offered.contains(name) => Some(name),
        name if leaves_one && part::default_factor(name).is_some() => Some(name),
        name => node.unknown("grade", name, offered.iter().copied()),
    })
}

/// `need` and `count`.
fn size(fields: Fields) -> Option<(u32, Count)> {
    let need = fields.get("need").map_or(Some(1), |need| need.whole(1..=MOST_UNITS));
    let Some(node) = fields.get("count") else { return Some((need?, Count::exactly(need?))) };
    if node.peek("min").unwrap_or(node).as_text().is_some_and(|text| parse::number(text) == Ok(0.0))
    {
        let name = fields.node.key();
        let remedy = format!(
            "Start at 1. To make the block optional, name it as `{{choose: with_{name}, of: {{none: [], fitted: {name}}}}}` in an `any` gate."
        );
        return node.fail("a block cannot have a `count` of 0", remedy);
    }
    let (count, need) = (forms::count(node, need.unwrap_or(1))?, need?);
    if count.min < need {
        let cause = format!("a `count` of {} is below the `need` of {need}", count.min);
        return node.fail(cause, "Raise `count`, or lower `need`.");
    }
    Some((need, count))
}

/// Refuses settings that exclude each other, and warns of those that change nothing.
pub fn check(block: &Block, fields: Fields, shelf: &Shelf) {
    let set = |key, is_set: bool| fields.get(key).filter(|_| is_set);
    let repair = set("repair", block.repair.is_some());
    let common_cause =
        set("common_cause", block.common_cause.is_some_and(|beta| beta.value() > 0.0));
    let (dormancy, mix) = (set("dormancy", block.dormancy < 1.0), set("mix", block.mix));
    let refuse = |nodes: &[Option<Node>], rival: &str, remedy: &str| {
        for node in nodes.iter().flatten() {
            node.error(format!("{} cannot be used with {rival}", node.title()), remedy);
        }
    };
    let cross_check = set("cross_check", block.cross_check.value() > 0.0);
    if block.dormancy < 1.0 {
        refuse(
            &[cross_check],
            "spares that are not hot, and so have no results to compare",
            "Remove it, or `dormancy`.",
        );
    }
    if block.mix {
        refuse(&[dormancy], "`mix`, which needs hot spares", "Remove one of the two.");
    }
    if block.chain.is_some() {
        refuse(
            &[repair, common_cause, dormancy, cross_check],
            "`chain`",
            "Write it into the chain's transitions.",
        );
        let range = set("count", block.count.min < block.count.max);
        refuse(
            &[mix, range],
            "`chain`, which describes fixed units",
            "Give one `count`, without `mix`.",
        );
    }
    let parts = || block.candidates.iter().map(|variant| shelf.part(variant.part));
    if let Some(part) = parts().find(|part| !part.takes_coverages()) {
        let rival = format!("{}, which has modes or items", quoted(&part.name));
        refuse(
            &["coverage", "latent_coverage"].map(|key| fields.get(key)),
            &rival,
            "Give coverages in the modes, or by a mechanism.",
        );
    }
    if let Some(part) = parts().find(|part| part.has_fmeda()) {
        let rival = format!("{}, which has modes, transients or items", quoted(&part.name));
        refuse(&[fields.get("chain")], &rival, "Use the standard chain.");
        if let Some(worn) =
            parts().find(|part| block.mix && matches!(part.failure, Failure::Weibull { .. }))
        {
            refuse(
                &[mix],
                &format!("both {rival}, and the `weibull` part {}", quoted(&worn.name)),
                "Remove one of the three.",
            );
        }
    }
    if let Some(part) = parts().find(|part| matches!(part.failure, Failure::Weibull { .. })) {
        let rival = format!("the `weibull` part {}", quoted(&part.name));
        let remedy = "Remove it, or give the part a constant rate.";
        refuse(&[repair, common_cause, dormancy, cross_check, fields.get("chain")], &rival, remedy);
    }
    let raise = if block.name == NETWORK { "Allow more `channels`" } else { "Raise `count`" };
    let idle = |nodes: &[Option<Node>], applies: bool, because: &str, or_else: &str| {
        for node in nodes.iter().flatten().filter(|_| applies) {
            no_effect(*node, &block.name, because, or_else);
        }
    };
    let spare_cost = set("spare_cost", block.spare_cost > 0.0);
    idle(&[dormancy, spare_cost], block.count.max == block.need, "has no spare", raise);
    idle(&[common_cause, mix, cross_check], block.count.max == 1, "has one unit", raise);
    let noticed = set("common_cause_coverage", block.common_cause_coverage.value() > 0.0);
    idle(&[noticed], block.count.max == block.need, "has no spare", raise);
    idle(&[set("voted", block.voted)], block.count.max < 3, "has under three units", raise);
    let is_unpowered = block.dormancy < 1.0;
    idle(
        &[set("voted", block.voted)],
        is_unpowered,
        "has spares that are not hot, and so cannot vote",
        "Remove `dormancy`",
    );
    idle(
        &[mix],
        block.count.max > 1
            && block.candidates.len() == 1
            && parts().all(|part| part.assembly.is_none()),
        "has one candidate",
        "Add parts",
    );
}

/// What can be told of a block's keys only once the functions are known. `node` holds those keys.
pub fn check_in_study(id: BlockId, node: Node, study: &Study, is_backed_up: &[bool]) {
    let block = &study.blocks[id];
    let functions = || study.functions.iter().map(|function| function.name.as_str());
    for name in node.peek("voted").filter(|list| list.is_list()).into_iter().flat_map(Node::items) {
        if let Some(text) = name.as_text().filter(|&text| functions().all(|known| known != text)) {
            name.unknown::<()>("function", text, functions());
        }
    }
    // Within one unit, a repair shortens the wait of a detected multi-point fault.
    let has_multi_point = |&variant: &Variant| {
        let mut treatments = study.part(variant).modes.iter().flat_map(Mode::treatments);
        study.part(variant).assembly.is_some()
            || treatments.any(|treatment| treatment.effect == Effect::MultiPoint)
    };
    if let Some(repair) =
        node.peek("repair").filter(|_| block.repair.is_some() && block.count.max == block.need)
        && !is_backed_up[id]
        && !block.candidates.iter().any(has_multi_point)
    {
        let raise = if block.name == NETWORK { "Allow more `channels`" } else { "Raise `count`" };
        no_effect(repair, &block.name, "has no spare", raise);
    }
}
