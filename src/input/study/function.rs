//! A study's `functions`: their gates and their targets.

use super::block::{self, Blocks};
use crate::diagnostic::{Diagnostic, suggest};
use crate::input::plausible;
use crate::input::yaml::Node;
use crate::study::{self, Asil, Function, Gate, Targets};
use crate::units::decimal::quoted;
use crate::units::parse::{self, Parsed};
use rustc_hash::FxHashSet;

pub const KEYS: &[&str] = &["needs", "safe_state", "targets"];
pub const GATE_KEYS: &[&str] = &["all", "any", "at_least", "of", "masks", "independent"];
pub const TARGET_KEYS: &[&str] = &["asil", "reliability", "mttf", "pmhf", "risk", "sil"];

pub fn read(node: Node, blocks: &Blocks) -> Option<Function> {
    let fields = node.fields(KEYS)?;
    let needs = fields.need("needs").and_then(|needs| match needs.is_map() {
        true => gate(needs, blocks),
        false => all(needs, blocks),
    });
    let safe_state = fields.optional("safe_state", parse::flag).unwrap_or(false);
    let targets = fields.get("targets").map_or(Some(Targets::default()), targets);
    let (name, place) = (node.key().into(), node.place());
    Some(Function { name, needs: needs?, safe_state, targets: targets?, place })
}

fn all(list: Node, blocks: &Blocks) -> Option<Gate> {
    let mut named = FxHashSet::default();
    let entries = list.list(|node| match node {
        _ if node.is_map() => gate(node, blocks).map(study::Node::Gate),
        _ if node.is_list() => all(node, blocks).map(study::Node::Gate),
        _ => match block::find(node, blocks)? {
            block if named.insert(block) => Some(study::Node::Block(block)),
            _ => node.fail(
                format!("{} is named twice in one gate", quoted(node.text()?)),
                "Remove one. For a second unit, raise `count` or add a block with `same_as`.",
            ),
        },
    })?;
    Some(Gate::all(entries))
}

fn gate(node: Node, blocks: &Blocks) -> Option<Gate> {
    let fields = node.fields(GATE_KEYS)?;
    let masks = fields.optional("masks", parse::flag).unwrap_or(false);
    let kind = fields.one_of(&["all", "any", "at_least"])?;
    let list = match (kind.key(), fields.get("of")) {
        ("at_least", _) => fields.need("of")?,
        (_, Some(of)) => return of.fail("`of` belongs to `at_least`", "Remove it."),
        (_, None) => kind,
    };
    let Gate { entries, .. } = all(list, blocks)?;
    let need = match kind.key() {
        "all" => entries.len(),
        "any" => 1,
        _ => kind.whole(1..=entries.len() as u32)? as usize,
    };
    let independent = fields.optional("independent", parse::flag).unwrap_or(false);
    for (key, is_set) in [("masks", masks), ("independent", independent)] {
        if is_set && need == entries.len() {
            let cause = format!("`{key}` has no effect on a gate that needs all its entries");
            fields.get(key)?.warn(cause, format!("Add a spare entry, or remove `{key}`."));
        }
    }
    if masks && need == 1 && entries.len() == 2 {
        fields.get("masks")?.warn(
            "`masks` takes a wrong entry as outvoted, but of two that disagree nothing says which is right",
            "Add a third entry; or remove `masks`, and give what tells them apart as their `coverage`.",
        );
    }
    Some(Gate { need, entries, masks, independent })
}

fn targets(node: Node) -> Option<Targets> {
    let fields = node.fields(TARGET_KEYS)?;
    Some(Targets {
        asil: fields.optional("asil", asil),
        reliability: fields.get("reliability").and_then(plausible::near_one),
        mttf: fields.get("mttf").and_then(|node| plausible::long_time(node, parse::positive_hours)),
        pmhf: fields.get("pmhf").and_then(plausible::failure_rate),
        risk: fields.get("risk").and_then(plausible::failure_rate),
        sil: fields.optional("sil", |text| Ok(parse::whole(&level(text, "SIL"), 1..=4)? as u8)),
    })
}

/// `D`, `d`, `ASIL-D`, `ASIL D` or `QM`.
pub fn asil(text: &str) -> Parsed<Asil> {
    let (typed, names) = (level(text, "ASIL"), Asil::ALL.map(|asil| asil.to_string()));
    let found = names.iter().position(|name| *name == typed).map(|index| Asil::ALL[index]);
    found.ok_or_else(|| {
        let remedy = suggest(&typed, names.iter().rev().map(String::as_str));
        Diagnostic::new(format!("{} is not an ASIL", quoted(text)), remedy)
    })
}

/// The text in capitals, without the name of its scale.
fn level(text: &str, scale: &str) -> String {
    let text = text.trim().to_uppercase();
    let rest = text.strip_prefix(scale).map(|rest| rest.trim_start_matches(['-', '–', '_']).trim());
    rest.unwrap_or(&text).into()
}
