//! A study's `network`.

use super::block::{self, Blocks, NETWORK};
use super::decisions;
use super::shelf::{Shelf, Sort};
use crate::input::{can, plausible};
use crate::study::{Block, Count, Network, Producer, Protocol, Study, Tolerance, Variant};
use crate::units::decimal::quoted;
use crate::units::{Span, parse};
use crate::yaml::{Fields, Node};
use indexmap::IndexSet;

use crate::input::forms::*;
use crate::input::keys::{Keys, keys};
use serde_json::{Value, json};

pub const KEYS: Keys<Network> = keys!(Network {
    buses => one_or_more(name("A bus to choose from."));
    cycle => cycle_schema();
    producer => one_or_more(name("A block or a task that sends replicas of the control frame."));
    producer_loss: PROBABILITY => "The probability that a replica is not sent. Default: 0.";
    producer_diversity: SHARE => "How independently replicas fail. Default: 0.";
    other_slots: SLOTS => "The slots of other frames. Default: 0.";
    tolerated_outage => quantity("How long the loop can do without a frame", "40 ms");
    tolerated_losses => whole("The lost cycles in a row that it survives; only with one cycle.");
    sampling: SPAN => "The sensor's sampling period";
    lead: SPAN => "What is taken off the pure delay";
    max_delay: SPAN => "The longest pure delay";
} others { block, cycles, producers, tolerance, fault_tolerant_time });

const SLOTS: Form<u32> =
    Form { read: |node| node.whole(0..=MOST_SLOTS), write: Value::from, schema: whole };
pub const MOST_CYCLES: u64 = 10_000;
const MOST_SLOTS: u32 = 1_000_000;
const TOLERANCES: [&str; 2] = ["tolerated_outage", "tolerated_losses"];

/// Reads the network but for its producers, and adds its block to `blocks`.
pub fn read(
    node: Node,
    has_routes: bool,
    shelf: &mut Shelf,
    blocks: &mut Blocks,
) -> Option<Network> {
    let fields = node.fields(&[KEYS.names, block::FAULT_KEYS.names, can::NETWORK_KEYS].concat());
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
    let read = KEYS.read(fields, Network::default());
    Some(Network { block: id, tolerance, cycles: cycles?, ..read })
}

/// The block for permanent faults. Its count spans those of all the buses.
fn channels(fields: Fields, shelf: &mut Shelf) -> Option<Block> {
    let settings = block::fault_handling(fields);
    let buses = block::named_parts(fields.need("buses")?, Sort::Bus, shelf)?;
    let ranges = buses.iter().filter_map(|&bus| Some(shelf.part(bus).bus.as_ref()?.channels));
    let count = ranges.reduce(|a, b| Count { min: a.min.min(b.min), max: a.max.max(b.max) })?;
    can::complete_buses(fields, shelf.can_buses(&buses));
    let candidates = buses.into_iter().map(|part| Variant::new(part, 0)).collect();
    let block = Block { candidates, count, ..settings };
    block::check(&block, fields, shelf);
    Some(block)
}

/// `top` is the study's file, whose decisions `study` has.
pub fn with_producers(
    network: Network,
    top: Fields,
    blocks: &Blocks,
    study: &Study,
) -> Option<Network> {
    let names = top.get("network")?.peek("producer").filter(|node| !node.is_null());
    let producer = |name: Node| match (name.text()?, decisions::named(name.text()?, study)) {
        (NETWORK, _) => {
            name.fail("the network cannot be its own producer", "Name the block that sends.")
        }
        (text, Some(task)) if !blocks.contains_key(text) => match study.decisions[task].hosts[..] {
            [] => name.fail(
                format!(
                    "{} is no task, since its alternatives are not one block each",
                    quoted(text)
                ),
                "List the blocks that send. Those that a design lacks are passed over.",
            ),
            _ => Some(Producer::Task(task)),
        },
        _ => block::find(name, blocks).map(Producer::Block),
    };
    let mut producers = IndexSet::new();
    let read = names.into_iter().flat_map(Node::items).map(|name| match producer(name)? {
        producer if producers.insert(producer) => Some(()),
        _ => name.fail(format!("{} is listed twice", quoted(name.text()?)), "Remove one."),
    });
    let faults = read.filter(Option::is_none).count();
    (faults == 0).then(|| Network { producers: producers.into_iter().collect(), ..network })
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

fn cycle_schema() -> Value {
    let time = || quantity("A cycle", "5 ms");
    let range = json!({"from": time(), "to": time(), "step": quantity("The step", "0.25 ms")});
    let range = object(range, &["from", "to", "step"]);
    json!({"description": "The cycles to choose from.", "anyOf": [range, time(), list(time())]})
}

pub fn schema() -> Value {
    object(merged([KEYS.schema(), block::FAULT_KEYS.schema(), can::network_schema()]), &["buses"])
}

pub fn write(network: &Network, study: &Study) -> Value {
    let block = &study.blocks[network.block];
    let name = |producer: &Producer| match *producer {
        Producer::Block(block) => &study.blocks[block].name,
        // A block of the decision's name would be read in its place.
        Producer::Task(task) => {
            let mut gates = study.gates.iter().filter(|gate| gate.decision() == Some(task));
            let text = &study.decisions[task].name;
            let is_taken = study.blocks.iter().any(|block| block.name == *text);
            gates.find_map(|gate| gate.name.as_ref().filter(|_| is_taken)).unwrap_or(text)
        }
    };
    let producers: Vec<&String> = network.producers.iter().map(name).collect();
    let mut by_hand = json!({
        "buses": block.candidates.iter().map(|&bus| study.part(bus).name.as_str()).collect::<Value>(),
        "cycle": (!network.cycles.is_empty()).then(|| write_cycles(&network.cycles)),
        "producer": (!producers.is_empty()).then_some(producers),
    });
    match network.tolerance {
        Some(Tolerance::Outage(outage)) => by_hand["tolerated_outage"] = (SPAN.write)(outage),
        Some(Tolerance::Losses(losses)) => by_hand["tolerated_losses"] = json!(losses),
        None => {}
    }
    merged([KEYS.write(network, &Network::default(), by_hand), block::write_fault_handling(block)])
}

fn write_cycles(cycles: &[Span]) -> Value {
    let time = SPAN.write;
    match cycles {
        [only] => time(*only),
        [from, second, .., to]
            if cycles.windows(2).all(|pair| pair[1].0 - pair[0].0 == second.0 - from.0) =>
        {
            json!({"from": time(*from), "to": time(*to), "step": time(Span(second.0 - from.0))})
        }
        _ => cycles.iter().copied().map(time).collect(),
    }
}
