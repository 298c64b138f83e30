//! A study's `network`.

use super::block::{self, Blocks, NETWORK};
use super::shelf::{Shelf, Sort};
use crate::input::yaml::{Fields, Node};
use crate::input::{can, plausible};
use crate::study::{Block, BlockId, Count, Network, Protocol, Tolerance, Variant};
use crate::units::decimal::quoted;
use crate::units::{Probability, Span, parse};
use indexmap::IndexSet;

pub const KEYS: &[&str] = &[
    "buses",
    "cycle",
    "producer",
    "producer_loss",
    "producer_diversity",
    "other_slots",
    "tolerated_outage",
    "tolerated_losses",
    "sampling",
    "lead",
    "max_delay",
    "coverage",
    "latent_coverage",
    "common_cause",
    "repair",
];
pub const MOST_CYCLES: u64 = 10_000;
const MOST_SLOTS: u32 = 1_000_000;
const TOLERANCES: [&str; 2] = ["tolerated_outage", "tolerated_losses"];

/// Reads the network, and adds its block to `blocks`.
pub fn read(
    node: Node,
    has_routes: bool,
    shelf: &mut Shelf,
    blocks: &mut Blocks,
) -> Option<Network> {
    let fields = node.fields(&[KEYS, can::NETWORK_KEYS].concat());
    let producers = fields.and_then(|fields| producers(fields, blocks));
    let block = fields.and_then(|fields| channels(fields, shelf));
    let is_can = |bus: &Variant| {
        shelf
            .part(bus.part)
            .bus
            .as_ref()
            .is_some_and(|bus| matches!(bus.protocol, Protocol::Can(_)))
    };
    let is_all_can = block.as_ref().is_some_and(|block| block.candidates.iter().all(is_can));
    let (id, _) = blocks.insert_full(NETWORK, block);
    let fields = fields?;
    // A CAN bus runs at its control frame's period, but a number of losses needs a cycle to count in.
    let cycles = match is_all_can && !fields.has("cycle") && !fields.has("tolerated_losses") {
        true => Some(Vec::new()),
        false => fields.need("cycle").and_then(cycles),
    };
    let tolerance = match has_routes || TOLERANCES.iter().any(|key| fields.has(key)) {
        true => tolerance(fields, cycles.as_deref()),
        false => None,
    };
    let for_routes = ["producer_loss", "producer_diversity", TOLERANCES[0], TOLERANCES[1]];
    for idle in for_routes.iter().filter(|_| !has_routes).filter_map(|key| fields.get(key)) {
        plausible::no_effect(idle, NETWORK, "meets no interference", "Add `routes`");
    }
    if let Some(idle) =
        fields.get("producer_diversity").filter(|_| has_routes && !fields.has("producer"))
    {
        plausible::no_effect(idle, NETWORK, "has a single replica", "Name a `producer`");
    }
    Some(Network {
        block: id,
        producer_loss: fields
            .optional("producer_loss", parse::probability)
            .unwrap_or(Probability::ZERO),
        producer_diversity: fields.optional("producer_diversity", parse::share).unwrap_or(0.0),
        other_slots: fields.get("other_slots").and_then(|n| n.whole(0..=MOST_SLOTS)).unwrap_or(0),
        tolerance,
        sampling: fields.optional("sampling", parse::span).unwrap_or(Span::ZERO),
        lead: fields.optional("lead", parse::span).unwrap_or(Span::ZERO),
        max_delay: fields.optional("max_delay", parse::span),
        producers: producers?,
        cycles: cycles?,
    })
}

/// The block for permanent faults. Its count spans those of all the buses.
fn channels(fields: Fields, shelf: &mut Shelf) -> Option<Block> {
    let settings = block::fault_handling(fields);
    let buses = block::named(fields.need("buses")?, Sort::Bus, shelf)?;
    let ranges = buses.iter().filter_map(|&bus| Some(shelf.part(bus).bus.as_ref()?.channels));
    let count = ranges.reduce(|a, b| Count { min: a.min.min(b.min), max: a.max.max(b.max) })?;
    can::complete_buses(fields, shelf.can_buses(&buses));
    let candidates = buses.into_iter().map(|part| Variant { part, grade: 0 }).collect();
    let block = Block { candidates, count, ..settings };
    block::check(&block, fields, shelf);
    Some(block)
}

fn producers(fields: Fields, blocks: &Blocks) -> Option<Vec<BlockId>> {
    let names = fields.get("producer").map(Node::items).unwrap_or_default();
    let mut producers = IndexSet::new();
    let read = names.into_iter().map(|name| match name.text()? {
        NETWORK => {
            name.fail("the network cannot be its own producer", "Name the block that sends.")
        }
        text if !producers.insert(block::find(name, blocks)?) => {
            name.fail(format!("{} is listed twice", quoted(text)), "Remove one.")
        }
        _ => Some(()),
    });
    let faults = read.filter(Option::is_none).count();
    (faults == 0).then(|| producers.into_iter().collect())
}

fn cycles(node: Node) -> Option<Vec<Span>> {
    let mut cycles = match node.is_map() {
        true => range(node)?,
        false => node.list(|cycle| cycle.parse(parse::positive_span))?,
    };
    cycles.sort_unstable();
    cycles.dedup();
    if cycles.len() as u64 > MOST_CYCLES {
        let cause = format!("`cycle` leaves over {MOST_CYCLES} cycles to choose from");
        return node.fail(cause, "Take a larger step, or a narrower range.");
    }
    Some(cycles)
}

/// Stops at one more than the limit.
fn range(node: Node) -> Option<Vec<Span>> {
    let keys = ["from", "to", "step"];
    let fields = node.fields(&keys)?;
    let [from, to, step] = keys.map(|key| fields.required(key, parse::positive_span));
    let (from, step) = (from?, step?);
    let Some(width) = to?.checked_sub(from) else {
        return node.fail("in `cycle`, `from` is above `to`", "Swap them.");
    };
    Some((0..=width.div_floor(step).min(MOST_CYCLES)).map(|i| from + step.times(i)).collect())
}

fn tolerance(fields: Fields, cycles: Option<&[Span]>) -> Option<Tolerance> {
    let node = fields.one_of(&TOLERANCES)?;
    if node.key() == "tolerated_outage" {
        return node.parse(parse::span).map(Tolerance::Outage);
    }
    let losses = node.whole(0..=u32::MAX)?;
    if cycles?.len() > 1 {
        return node.fail(
            "`tolerated_losses` needs a single cycle, or a longer cycle would buy a longer outage",
            "Give `tolerated_outage` instead, or one `cycle`.",
        );
    }
    Some(Tolerance::Losses(losses.into()))
}
