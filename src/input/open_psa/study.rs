//! A model as the YAML of a study, with a line for each part, block and gate.

use super::events::Chance;
use super::tree::Tree;
use super::xml::Element;
use crate::diagnostic::{Diagnostic, Error, Result};
use crate::input::resolved::scalar;
use crate::units::Hours;
use indexmap::{IndexMap, IndexSet};

/// The mission time that SCRAM and other tools take where none is given.
const USUAL_LIFETIME: f64 = 8760.0;
const PREAMBLE: &str = "\
# From an Open-PSA fault tree. Each basic event is a block of one unit, which fails at the constant
# rate that gives the event's probability. The tree has no prices: each cost of 1 is illustrative.
# To optimize it, enter prices, give blocks a `count: {min: 1, max: 3}`, and add `targets`.
version: 2
";

struct Writer<'a> {
    tree: &'a Tree<'a>,
    /// The gates and events that some gate names.
    used: IndexSet<&'a str>,
}

pub fn text(tree: &Tree, name: &str, lifetime: Option<Hours>) -> Result<(String, Vec<Diagnostic>)> {
    let (mut writer, mut errors, mut warnings) =
        (Writer { tree, used: IndexSet::new() }, Vec::new(), Vec::new());
    let mut gates = IndexMap::<&str, String>::new();
    for (&name, &gate) in &tree.gates {
        match gate.only("formula").and_then(|own| writer.formula(own)) {
            Ok(own) if own.starts_with('{') => _ = gates.insert(name, own),
            Ok(own) => _ = gates.insert(name, format!("{{all: [{own}]}}")),
            Err(error) => errors.push(error),
        }
    }
    let (events, idle): (Vec<_>, Vec<_>) =
        tree.events.iter().partition(|own| writer.used.contains(own.0));
    let chances = events.iter().filter_map(|own| {
        Some((*own.0, *own.1, tree.chance(own.1).map_err(|error| errors.push(error)).ok()?))
    });
    let chances = Vec::from_iter(chances);
    errors.extend(circle(tree));
    errors.dedup();
    Error::unless_empty(errors)?;
    warnings.extend(idle.first().map(|(name, definition)| {
        definition.error(
            format!(
                "the events that no gate names are left out: `{name}`, of {} in all",
                idle.len()
            ),
            "Name them in a gate if they matter.",
        )
    }));
    warnings.extend(tree.dropped.map(|own| {
        own.error(
            "`<attributes>` are left out",
            "A study has no place for them, and they change no figure.",
        )
    }));
    let (lifetime, remark) = mission(lifetime, chances.iter().map(|own| own.2.0));
    let mut parts = IndexMap::<String, (f64, Option<String>)>::new();
    for (name, definition, (chance, beta)) in chances {
        let Some(beta) = beta else {
            parts.insert(name.into(), (chance.rate(1.0, lifetime), definition.label()));
            continue;
        };
        let (own, common) =
            (unused(tree, name, "_alone"), unused(tree, definition.need("name")?, "_common_cause"));
        gates.insert(name, format!("{{all: [{}, {}]}}", block(tree, &own), block(tree, &common)));
        parts.insert(own, (chance.rate(1.0 - beta, lifetime), None));
        parts.insert(common, (chance.rate(beta, lifetime), definition.label()));
    }
    let mut text = format!("{PREAMBLE}name: {}\n", scalar(name));
    text.extend(tree.label.iter().map(|own| format!("description: {}\n", scalar(own))));
    text += &format!("mission: {{lifetime: {lifetime} h}}{remark}\n\nparts:\n");
    for (name, (rate, label)) in &parts {
        let description =
            label.as_ref().map(|own| format!(", description: {}", scalar(own))).unwrap_or_default();
        text += &format!(
            "  {}: {{failure: {{rate: {rate:e} /h}}, cost: 1{description}}}\n",
            scalar(name)
        );
    }
    text += "\nblocks:\n";
    text.extend(
        parts
            .keys()
            .map(|name| format!("  {}: {{parts: [{}]}}\n", block(tree, name), scalar(name))),
    );
    let (inner, tops): (Vec<_>, Vec<_>) =
        gates.into_iter().partition(|own| writer.used.contains(own.0));
    let label = |name: &str| tree.gates.get(name).and_then(|own| own.label());
    text.extend((!inner.is_empty()).then_some("\ngates:\n"));
    for (name, formula) in inner {
        let comment = label(name).map(|own| format!("  # {}", scalar(&own))).unwrap_or_default();
        text += &format!("  {}: {formula}{comment}\n", block(tree, name));
    }
    text += "\nfunctions:\n";
    for (name, formula) in tops {
        text += &format!("  {}:\n", scalar(name));
        text.extend(
            label(name).map(|own| format!("    goal: {}\n", scalar(&format!("Never: {own}")))),
        );
        text += &format!("    needs: [{formula}]\n");
    }
    Ok((text, warnings))
}

/// The lifetime, and a comment where the tree does not give it.
fn mission(given: Option<Hours>, chances: impl Iterator<Item = Chance>) -> (f64, &'static str) {
    let times =
        Vec::from_iter(chances.filter_map(|own| {
            if let Chance::Exponential(_, time) = own { Some(time) } else { None }
        }));
    match (given, times.first()) {
        (Some(lifetime), _) => (lifetime.0, ""),
        (None, Some(&Some(first)))
            if first > 0.0 && times.iter().all(|&own| own == Some(first)) =>
        {
            (first, "")
        }
        _ => (USUAL_LIFETIME, "  # assumed: the tree gives no mission time; see `--lifetime`"),
    }
}

/// A block's or a gate's name in YAML. A study keeps `network` for its bus.
fn block(tree: &Tree, name: &str) -> String {
    if name == "network" { scalar(&unused(tree, name, "_")) } else { scalar(name) }
}

/// `name` with `suffix` as often as it takes to differ from every gate and event.
fn unused(tree: &Tree, name: &str, suffix: &str) -> String {
    let mut own = format!("{name}{suffix}");
    while tree.gates.contains_key(own.as_str()) || tree.events.contains_key(own.as_str()) {
        own += suffix;
    }
    own
}

/// A gate that lies under itself, if there is one.
fn circle(tree: &Tree) -> Option<Diagnostic> {
    let below = |gate: &&Element| {
        let (mut found, mut waiting) = (Vec::new(), Vec::from_iter(gate.content()));
        while let Some(own) = waiting.pop() {
            found.extend(own.attribute("name").and_then(|name| tree.gates.get_index_of(name)));
            waiting.extend(&own.children);
        }
        found
    };
    let mut entries = Vec::from_iter(tree.gates.values().map(below));
    let (mut is_on_path, mut path) = (vec![false; entries.len()], Vec::new());
    for first in 0..entries.len() {
        path.push(first);
        while let Some(&gate) = path.last() {
            is_on_path[gate] = true;
            match entries[gate].pop() {
                Some(next) if is_on_path[next] => {
                    let (name, definition) = tree.gates.get_index(next)?;
                    return Some(definition.error(
                        format!("the gate `{name}` lies under itself"),
                        "Break the circle.",
                    ));
                }
                Some(next) => path.push(next),
                None => is_on_path[path.pop()?] = false,
            }
        }
    }
    None
}

impl<'a> Writer<'a> {
    fn formula(&mut self, formula: &'a Element) -> Result<String, Diagnostic> {
        let (tree, count) = (self.tree, formula.children.len());
        let rule = match formula.tag.as_str() {
            tag @ ("gate" | "basic-event" | "event") => {
                let name = formula.need("name")?;
                let known = [(tag != "basic-event", &tree.gates), (tag != "gate", &tree.events)];
                let known = || known.iter().filter(|own| own.0).map(|own| own.1);
                if !known().any(|own| own.contains_key(name)) {
                    return Err(formula.undefined(name, known().flat_map(IndexMap::keys).copied()));
                }
                self.used.insert(name);
                return Ok(block(tree, name));
            }
            "or" | "and" | "atleast" if count == 0 => {
                return Err(formula.error(
                    format!("`<{}>` is empty", formula.tag),
                    "Give it its gates and events.",
                ));
            }
            "or" => "all".into(),
            "and" => "any".into(),
            "atleast" => match formula.need("min")?.parse::<usize>() {
                Ok(least) if (1..=count).contains(&least) => {
                    format!("at_least: {}, of", count - least + 1)
                }
                _ => {
                    return Err(formula.error(
                        format!("`min` must be from 1 to {count}"),
                        "Give the number of failures that it takes.",
                    ));
                }
            },
            _ => return Err(formula.refusal()),
        };
        let entries = formula
            .children
            .iter()
            .map(|own| self.formula(own))
            .collect::<Result<IndexSet<_>, _>>()?;
        // Under `and` and `or` a repeat changes nothing.
        if formula.tag == "atleast" && entries.len() < count {
            return Err(formula.error("`<atleast>` has an entry twice", "Name each once."));
        }
        Ok(format!("{{{rule}: [{}]}}", Vec::from_iter(entries).join(", ")))
    }
}
