//! A study's `functions`: their gates and their targets.

use super::block::{self, Blocks};
use crate::input::forms::*;
use crate::input::keys::{Keys, keys};
use crate::input::plausible;
use crate::study::{self, Function, Gate, Study, Targets};
use crate::units::decimal::quoted;
use crate::units::parse;
use crate::yaml::Node;
use rustc_hash::FxHashSet;
use serde_json::{Value, json};

pub const KEYS: Keys<Function> = keys!(Function {
    needs => link("entry");
    safe_state: FLAG => "Is a detected loss safe?";
    targets => object(TARGET_KEYS.schema(), &[]);
} others { name, needs, targets, place });

pub const GATE_KEYS: Keys<Gate> = keys!(Gate {
    all => list(link("entry"));
    any => list(link("entry"));
    at_least => whole("How many entries of `of` must be up.");
    of => list(link("entry"));
    masks: FLAG => "Is it up whenever enough entries are, even if another is violated?";
    independent: FLAG => "Do its entries share no cause of failure?";
} others { need, entries });

pub const TARGET_KEYS: Keys<Targets> = keys!(Targets {
    asil: ASIL => "The least ASIL.";
    reliability: NEAR_ONE => "The least probability of working at the end of the lifetime.";
    mttf: MEAN_TIME => "The least mean time to failure";
    pmhf: RATE => "The highest PMHF";
    spfm: NEAR_ONE => "The least single-point fault metric.";
    lfm: NEAR_ONE => "The least latent fault metric.";
    risk: RATE => "The highest PMHF and EMI risk together";
    sil: SIL => "The least SIL.";
} others {});

const SIL: Form<u8> = Form {
    read: |node| node.parse(|text| Ok(parse::whole(&plausible::level(text, "SIL"), 1..=4)? as u8)),
    write: Value::from,
    schema: |about| json!({"description": about, "anyOf": [{"enum": [1, 2, 3, 4]}, {"type": "string"}]}),
};

pub fn read(node: Node, blocks: &Blocks) -> Option<Function> {
    let fields = node.fields(KEYS.names)?;
    let needs = fields.need("needs").and_then(|needs| match needs.is_map() {
        true => gate(needs, blocks),
        false => all(needs, blocks),
    });
    let targets = fields.get("targets").map_or(Some(Targets::default()), targets);
    let read = KEYS.read(fields, bare(node.key(), node.place()));
    Some(Function { needs: needs?, targets: targets?, ..read })
}

fn bare(name: &str, place: crate::diagnostic::Place) -> Function {
    let (needs, targets) = (Gate::all(Vec::new()), Targets::default());
    Function { name: name.into(), needs, safe_state: false, targets, place }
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
    let fields = node.fields(GATE_KEYS.names)?;
    let Gate { masks, independent, .. } = GATE_KEYS.read(fields, Gate::all(Vec::new()));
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
    Some(TARGET_KEYS.read(node.fields(TARGET_KEYS.names)?, Targets::default()))
}

pub fn write(function: &Function, study: &Study) -> Value {
    let mut needs = write_gate(&function.needs, study);
    if function.needs == Gate::all(function.needs.entries.clone()) {
        needs = needs["all"].take();
    }
    let targets = TARGET_KEYS.write(&function.targets, &Targets::default(), Value::Null);
    KEYS.write(function, &bare("", Default::default()), json!({"needs": needs, "targets": targets}))
}

fn write_gate(gate: &Gate, study: &Study) -> Value {
    let entry = |entry: &study::Node| match entry {
        study::Node::Block(block) => json!(study.blocks[*block].name),
        study::Node::Gate(inner) => write_gate(inner, study),
    };
    let entries: Value = gate.entries.iter().map(entry).collect();
    let by_hand = match gate.need {
        _ if gate.is_series() => json!({"all": entries}),
        1 => json!({"any": entries}),
        need => json!({"at_least": need, "of": entries}),
    };
    GATE_KEYS.write(gate, &Gate::all(Vec::new()), by_hand)
}
