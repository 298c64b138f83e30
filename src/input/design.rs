//! A design from a file, checked against the choices that its study leaves open.

use crate::diagnostic::Result;
use crate::input::forms::{self, *};
use crate::input::keys::{Keys, keys};
use crate::study::{
    Block, Build, Choices, Count, Decision, Design, Item, Makeup, Network, Study, Units, Variant,
};
use crate::units::decimal::{listed, quoted};
use crate::units::{Span, parse};
use crate::yaml::{Document, Fields, Node};
use indexmap::IndexSet;
use serde_json::{Value, json};
use std::collections::HashMap;
use std::path::Path;

const KEYS: Keys<Design> = keys!(Design {
    version => version();
    blocks => named(one_or_more(object(UNIT_KEYS.schema(), &["part"])));
    choices => named(name("The label of this decision."));
    network => json!({"anyOf": [object(NETWORK_KEYS.schema(), &[]), {"type": "null"}]});
});
const UNIT_KEYS: Keys<Design> = keys!(Design {
    part => name("One of the block's parts.");
    grade => json!({"description": "null for a part that is sold in one grade.", "type": ["string", "number", "null"]});
    count => forms::units("Default: 1.");
    items => named(object(json!({"part": name("One of the item's parts."), "grade": {"type": ["string", "number", "null"]}}), &["part"]));
    mechanisms => json!({"description": "Those of an assembly that are fitted.", "type": "array", "items": {"type": "string"}});
});
const NETWORK_KEYS: Keys<Design> = keys!(Design {
    bus => name("One of the network's buses.");
    channels => forms::units("The number of channels.");
    cycle_ms => number("One of the network's cycles, in milliseconds.");
});

pub fn schema() -> Value {
    KEYS.schema()
}

/// Reads a JSON or YAML file that holds a design of `study`, bare or inside a saved result.
///
/// Whatever the study leaves no choice about may be left out.
pub fn load_design(path: impl AsRef<Path>, study: &Study) -> Result<Design> {
    Ok(Document::open(path.as_ref())?.read(|node| read_file(node, study))?.value)
}

/// The same from its text.
pub fn parse_design(text: &str, study: &Study) -> Result<Design> {
    Ok(Document::parse(text, "design", Path::new("."))?.read(|node| read_file(node, study))?.value)
}

/// The same from the form that it has in a file.
pub fn design_of(written: &Value, study: &Study) -> Result<Design> {
    Ok(Document::of(written).read(|node| read(node, study))?.value)
}

pub fn read_file(file: Node, study: &Study) -> Option<Design> {
    match file.peek("design") {
        Some(design) if design.is_null() => design.fail(
            "this result holds no design, because none met the targets",
            "Name a result that has one.",
        ),
        Some(design) => read(design, study),
        None if file.peek("points").is_some() => file.fail(
            "this file holds a whole front, not one design",
            "Save one of its `points` as a file of its own.",
        ),
        None if file.peek("mission").is_some() => file.fail(
            "this file is a study, not a design",
            "Save a design with `bywire optimize --format json`.",
        ),
        None => read(file, study),
    }
}

fn read(node: Node, study: &Study) -> Option<Design> {
    let fields = node.file_fields(KEYS.names)?;
    let stated_blocks = &study.blocks[..study.blocks.len() - usize::from(study.network.is_some())];
    let makeup = makeup(fields, study)?;
    let blocks = blocks(fields, stated_blocks, &makeup, study);
    let (channels, cycle) = match (&study.network, fields.get("network")) {
        (Some(choices), given) => {
            network(given, node, choices, study).map(|(a, b)| (Some(a), Some(b)))?
        }
        (None, Some(extra)) => {
            return extra.fail("the study has no network", "Remove it from the design.");
        }
        (None, None) => (None, None),
    };
    let mut blocks = blocks?;
    blocks.extend(channels.map(|channels| vec![channels]));
    Some(Design { blocks, choices: makeup.choices, cycle })
}

/// A decision that allows one label may be left out.
fn makeup(fields: Fields, study: &Study) -> Option<Makeup> {
    let only = |decision: &Decision| decision.fixed.or((decision.labels.len() == 1).then_some(0));
    let mut choices: Choices = study.decisions.iter().map(only).collect();
    let mut given = Vec::new();
    for node in fields.get("choices").map_or(Some(Vec::new()), Node::entries)? {
        let (id, label) = node.accept(study.label_named(node.key(), node.text()?))?;
        if !study.decisions[id].allows(label) {
            let cause = format!("the study fixes {} to another label", node.title());
            return node.fail(cause, "Change the design, or leave the decision open.");
        }
        choices[id] = Some(label);
        given.push((id, node));
    }
    let makeup = study.makeup(&choices);
    let lacking =
        Vec::from_iter(makeup.pending.iter().copied().chain(study.unmade_fixed(&choices)));
    for decision in lacking.iter().map(|&id| &study.decisions[id]) {
        let cause = format!("the design does not make the decision {}", quoted(&decision.name));
        let remedy = match decision.fixed {
            Some(_) => "Pick an alternative that it stands in, or leave it open.".into(),
            None => format!("Add it under `choices`, with one of {}.", listed(&decision.labels)),
        };
        fields.get("choices").unwrap_or(fields.node).error(cause, remedy);
    }
    Some(()).filter(|()| lacking.is_empty())?;
    let Some((_, idle)) = given.iter().find(|entry| makeup.choices[entry.0].is_none()) else {
        return Some(makeup);
    };
    let cause =
        format!("{} stands only in alternatives that the design does not pick", idle.title());
    idle.fail(cause, "Remove it, or change the other choices.")
}

fn blocks(
    fields: Fields,
    blocks: &[Block],
    makeup: &Makeup,
    study: &Study,
) -> Option<Vec<Vec<Units>>> {
    let ids: HashMap<&str, usize> =
        blocks.iter().map(|block| block.name.as_str()).zip(0..).collect();
    let mut given = vec![None; blocks.len()];
    // Blocks that must be alike share the entry of their original.
    let mut chosen: Vec<Option<Vec<Units>>> = vec![None; blocks.len()];
    for node in fields.get("blocks").map_or(Some(Vec::new()), Node::entries)? {
        let Some(&id) = ids.get(node.key()) else {
            node.unknown::<()>("block", node.key(), blocks.iter().map(|block| block.name.as_str()));
            continue;
        };
        if !makeup.is_present[id] {
            let cause = format!(
                "{} stands only in alternatives that the design does not pick",
                node.title()
            );
            node.error(cause, "Remove it, or change `choices`.");
            continue;
        }
        let original = study.leader(id);
        let first = *given[original].get_or_insert(node);
        match (&chosen[original], units(node, &blocks[id], study)) {
            (Some(earlier), Some(units)) if *earlier != units => node.error(
                format!("{} differs from {}, but `same_as` ties them", node.title(), first.title()),
                "Give both the same units.",
            ),
            (None, units) => chosen[original] = units,
            _ => {}
        }
    }
    let resolve =
        |(id, block): (usize, &Block)| match (block.same_as.unwrap_or(id), study.only_units(block))
        {
            _ if !makeup.is_present[id] => Some(Vec::new()),
            (original, _) if given[original].is_some() => chosen[original].clone(),
            (_, Some(units)) => Some(vec![units]),
            _ => fields.node.fail(
                format!(
                    "the design lacks the block {} of the study {}",
                    quoted(&block.name),
                    quoted(&study.name)
                ),
                "Add its part, grade and count.",
            ),
        };
    let resolved: Vec<_> = blocks.iter().enumerate().map(resolve).collect();
    resolved.into_iter().collect()
}

fn units(node: Node, block: &Block, study: &Study) -> Option<Vec<Units>> {
    let units = block.arranged(node.list(|entry| {
        let fields = entry.fields(UNIT_KEYS.names)?;
        let count = fields.get("count").map_or(Some(1), |count| count.whole(0..=MOST_UNITS));
        let variant = candidate(fields, &block.name, &block.candidates, study)?;
        Some((built(fields, block, variant, study)?, i64::from(count?)))
    })?);
    if units.len() > 1 && !block.mix {
        let cause = format!("{} has units of different parts or grades", node.title());
        return node.fail(cause, "Use one kind, or give the block `mix: true` in the study.");
    }
    check_count(node, Units::total(&units), block.count, "count").map(|()| units)
}

fn check_count(node: Node, count: u32, allowed: Count, key: &str) -> Option<()> {
    if (allowed.min..=allowed.max).contains(&count) {
        return Some(());
    }
    let range = match allowed.min == allowed.max {
        true => allowed.min.to_string(),
        false => format!("{} to {}", allowed.min, allowed.max),
    };
    let cause = format!("{} has {count} units, and the study allows {range}", node.title());
    node.fail(cause, format!("Change the design, or `{key}` in the study."))
}

/// The one of `choices` that `part` and `grade` name. `owner` is their block or item.
fn candidate(fields: Fields, owner: &str, choices: &[Variant], study: &Study) -> Option<Variant> {
    let of_part = candidates_named(fields.need("part")?, owner, choices, study)?;
    let grade_of = |&variant: &Variant| study.grade(variant).name.as_deref();
    let Some(node) =
        fields.get("grade").filter(|_| of_part.len() > 1 || grade_of(&of_part[0]).is_some())
    else {
        return if of_part.len() == 1 { Some(of_part[0]) } else { fields.need("grade").and(None) };
    };
    let name = node.text()?;
    let found = of_part.iter().copied().find(|variant| grade_of(variant) == Some(name));
    found.or_else(|| not_a_choice(node, owner, of_part.iter().filter_map(grade_of)))
}

/// Those of `choices` whose part or bus `node` names; at least one.
fn candidates_named(
    node: Node,
    owner: &str,
    choices: &[Variant],
    study: &Study,
) -> Option<Vec<Variant>> {
    let (name, part) = (node.text()?, |&variant: &Variant| study.part(variant).name.as_str());
    let found: Vec<Variant> =
        choices.iter().copied().filter(|variant| part(variant) == name).collect();
    if found.is_empty() {
        return not_a_choice(node, owner, choices.iter().map(part).collect::<IndexSet<_>>());
    }
    Some(found)
}

fn not_a_choice<'a, T>(
    node: Node,
    owner: &str,
    choices: impl IntoIterator<Item = &'a str>,
) -> Option<T> {
    let name = node.text()?;
    let cause = format!("the {} {} is not a choice of {}", node.key(), quoted(name), quoted(owner));
    node.fail(cause, node.suggest(name, choices))
}

/// An assembly with its `items` and `mechanisms`. An item that leaves no choice may be left out.
fn built(fields: Fields, block: &Block, variant: Variant, study: &Study) -> Option<Variant> {
    let Some(builds) = study.builds(block, variant.part) else {
        let Some(extra) = fields.get("items").or(fields.get("mechanisms")) else {
            return Some(variant);
        };
        return extra.fail(
            format!("{} is no assembly", quoted(&study.part(variant).name)),
            "Remove its items and mechanisms.",
        );
    };
    let (assembly, mut fitted) = (builds.assembly, builds.always());
    for node in fields.get("mechanisms").map(Node::items).unwrap_or_default() {
        let (name, names) =
            (node.text()?, assembly.mechanisms.iter().map(|mechanism| mechanism.name.as_str()));
        fitted[names
            .clone()
            .position(|text| text == name)
            .or_else(|| node.unknown("mechanism", name, names))?] = true;
    }
    let names: Vec<&str> = assembly.items.iter().map(|item| item.name.as_str()).collect();
    let given = fields.get("items").map_or(Some(None), |node| node.fields(&names).map(Some))?;
    let choice = |(at, item): (usize, &Item)| {
        let allowed: Vec<Variant> =
            builds.allowed[at].iter().map(|&id| item.variants[id]).collect();
        let chosen = match (given.and_then(|fields| fields.get(&item.name)), &allowed[..]) {
            (Some(node), _) => {
                candidate(node.fields(&["part", "grade"])?, &item.name, &allowed, study)?
            }
            (None, &[only]) => only,
            (None, _) => {
                return fields.node.fail(
                    format!("the design lacks the item {}", quoted(&item.name)),
                    "Add its part and grade under `items`.",
                );
            }
        };
        let choice = item.variants.iter().position(|&variant| variant == chosen);
        choice.filter(|&id| builds.permits(at, id, &fitted)).or_else(|| {
            let cause = format!(
                "a fitted mechanism requires another part for the item {}",
                quoted(&item.name)
            );
            fields.node.fail(cause, "Change the part, or leave the mechanism out.")
        })
    };
    let choices = assembly.items.iter().enumerate().map(choice).collect::<Option<_>>()?;
    Some(assembly.variant(variant.part, &Build { choices, fitted }))
}

fn network(
    given: Option<Node>,
    design: Node,
    network: &Network,
    study: &Study,
) -> Option<(Units, Span)> {
    let block = &study.blocks[network.block];
    let fields = given.map_or(Some(None), |node| node.fields(NETWORK_KEYS.names).map(Some))?;
    // `Some(None)` where the study leaves no choice and the design is silent.
    let choice = |key: &str, is_open: bool| match fields {
        Some(fields) if is_open => fields.need(key).map(Some),
        None if is_open => {
            design.fail("the design lacks the `network`", "Add its bus, channels and cycle_ms.")
        }
        _ => Some(fields.and_then(|fields| fields.get(key))),
    };

    let bus = choice("bus", block.candidates.len() > 1)?;
    let named = |bus| Some(candidates_named(bus, &block.name, &block.candidates, study)?[0]);
    let variant = bus.map_or(Some(block.candidates[0]), named)?;
    let cycles = crate::evaluate::network::cycles(network, study.part(variant).bus.as_ref()?);
    let cycle = choice("cycle_ms", cycles.len() > 1)
        .and_then(|node| node.map_or(cycles.first().copied(), |node| cycle(node, &cycles)));
    let allowed = study.count(block, variant);
    let channels = choice("channels", allowed.min < allowed.max)?;
    let count = channels.map_or(Some(allowed.min), |node| node.whole(1..=MOST_UNITS))?;
    check_count(given.unwrap_or(design), count, allowed, "channels")?;
    Some((Units { variant, count }, cycle?))
}

fn cycle(node: Node, cycles: &[Span]) -> Option<Span> {
    let cycle =
        node.parse(|text| parse::number(text).and_then(|_| parse::span(&format!("{text} ms"))))?;
    let nearest = *cycles.iter().min_by_key(|choice| choice.0.abs_diff(cycle.0))?;
    if nearest != cycle {
        let cause = format!("a cycle of {cycle} is not a choice of the study");
        return node
            .fail(cause, format!("Take the nearest, {nearest}, or change `cycle` in the study."));
    }
    Some(cycle)
}
