//! A study's `gates`, and the entries of any function or gate.

use super::block::{Blocks, NETWORK};
use super::decisions::{self, Decisions};
use crate::input::forms::*;
use crate::input::keys::{Keys, keys};
use crate::study::{Entry, GateId, Rule, StatedGate, Study};
use crate::units::decimal::quoted;
use crate::yaml::{Fields, Node};
use indexmap::IndexMap;
use rustc_hash::FxHashSet;
use serde_json::{Value, json};

pub const KEYS: Keys<StatedGate> = keys!(StatedGate {
    all => list(link("entry"));
    any => list(link("entry"));
    at_least => whole("How many entries of `of` must be up.");
    choose => name("The name of a decision, which picks one entry of `of`.");
    of => json!({"anyOf": [list(link("entry")), named(json!({"anyOf": [link("entry"), {"const": []}]}))]});
    uses => named(number("What this task takes of what its host `offers`."));
    asil => (RIGOUR.schema)("The level that this task was developed to.");
    family => name("The design that this task shares with parts or other tasks.");
    fails_silent => flag("Can a design fault of this task only silence it?");
    masks: FLAG => "Is it up whenever enough entries are, even if another is violated?";
    masks_two: FLAG => "Does something tell which is right where decisions leave it two entries?";
    independent: FLAG => "Do its entries share no cause of failure?";
} others { name, rule, entries, place });

/// The most gates that one may lie under, which keeps every walk within a small thread's stack.
const DEEPEST: usize = 250;

enum Named<'a> {
    Unread(Node<'a>),
    BeingRead,
    /// `None` if its errors have been recorded.
    Read(Option<GateId>),
}

/// The gates that have been read so far.
pub struct Gates<'a, 'b> {
    blocks: &'b Blocks<'a>,
    named: IndexMap<&'a str, Named<'a>>,
    /// The named gates that are being read, the outermost first.
    path: Vec<&'a str>,
    /// How many gates are being read, with and without a name.
    depth: usize,
    /// Each with the most gates on a path down from it.
    read: Vec<(StatedGate, usize)>,
    decisions: Decisions<'a>,
}

impl<'a, 'b> Gates<'a, 'b> {
    /// Reads the study's `gates`.
    pub fn new(section: Option<Node<'a>>, blocks: &'b Blocks<'a>) -> Self {
        let mut nodes = section.and_then(Node::entries).unwrap_or_default();
        nodes.retain(|node| {
            let is_taken = blocks.contains_key(node.key()) || node.key() == NETWORK;
            if is_taken {
                node.error(
                    format!("{} names both a gate and a block", node.title()),
                    "Rename one.",
                );
            }
            !is_taken
        });
        let named = nodes.iter().map(|&node| (node.key(), Named::Unread(node))).collect();
        let (path, depth, read, decisions) = Default::default();
        let mut gates = Self { blocks, named, path, depth, read, decisions };
        nodes.into_iter().for_each(|node| _ = gates.by_name(node.key(), node));
        gates
    }

    /// What a function `needs`.
    pub fn top(&mut self, node: Node<'a>) -> Option<GateId> {
        let is_choice = node.peek("choose").is_some();
        self.nested(node, |gates| {
            if node.is_map() && !is_choice { gates.gate(node) } else { gates.all(node) }
        })
    }

    /// Puts the gates and their decisions into the study. `None` if a named one is faulty.
    /// `has_all_parts` says whether every offer is known.
    pub fn finish(self, study: &mut Study, has_all_parts: bool) -> Option<()> {
        let id = |named: &Named| if let Named::Read(id) = named { *id } else { None };
        study.named_gates = self.named.values().map(id).collect::<Option<_>>()?;
        study.gates = self.read.into_iter().map(|(gate, _)| gate).collect();
        self.decisions.finish(study, has_all_parts);
        Some(())
    }

    fn entry(&mut self, node: Node<'a>) -> Option<Entry> {
        if node.is_map() {
            return self.nested(node, |gates| gates.gate(node)).map(Entry::Gate);
        }
        if node.is_list() {
            return self.nested(node, |gates| gates.all(node)).map(Entry::Gate);
        }
        match node.text()? {
            name if self.named.contains_key(name) => self.by_name(name, node).map(Entry::Gate),
            name if self.named.is_empty() || self.blocks.contains_key(name) || name == NETWORK => {
                super::block::find(node, self.blocks).map(Entry::Block)
            }
            name => {
                let names = self.blocks.keys().chain(self.named.keys()).copied();
                node.unknown("block or gate", name, names)
            }
        }
    }

    fn by_name(&mut self, name: &'a str, at: Node<'a>) -> Option<GateId> {
        let node = match self.named[name] {
            Named::Read(id) => return id,
            Named::Unread(node) => node,
            Named::BeingRead => {
                let circle = self.path.iter().skip_while(|&&other| other != name).chain([&name]);
                let circle = Vec::from_iter(circle.copied()).join(" -> ");
                let cause = format!("the gate {} names itself: {circle}", quoted(name));
                return at.refuse(cause, "Take one of these entries out.");
            }
        };
        self.named[name] = Named::BeingRead;
        self.path.push(name);
        let id = self
            .nested(node, |gates| if node.is_map() { gates.gate(node) } else { gates.all(node) });
        id.inspect(|&id| self.read[id].0.name = Some(name.into()));
        self.path.pop();
        self.named[name] = Named::Read(id);
        id
    }

    /// Adds the gate that `read` gives.
    fn nested(
        &mut self,
        node: Node<'a>,
        read: impl FnOnce(&mut Self) -> Option<StatedGate>,
    ) -> Option<GateId> {
        let too_deep =
            || node.fail(format!("gates are nested over {DEEPEST} deep"), "Merge some of them.");
        if self.depth == DEEPEST {
            return too_deep();
        }
        self.depth += 1;
        let gate = read(self);
        self.depth -= 1;
        let below = |entry: &Entry| if let Entry::Gate(id) = entry { self.read[*id].1 } else { 0 };
        let height = 1 + gate.as_ref()?.entries.iter().map(below).max().unwrap_or(0);
        if height > DEEPEST {
            return too_deep();
        }
        self.read.push((StatedGate { place: node.place(), ..gate? }, height));
        Some(self.read.len() - 1)
    }

    fn all(&mut self, list: Node<'a>) -> Option<StatedGate> {
        let mut named = FxHashSet::default();
        let entries = list.list(|node| match self.entry(node)? {
            entry if named.insert(entry) => Some(entry),
            _ => node.fail(
                format!("{} is named twice in one gate", quoted(node.text()?)),
                "Remove one. For a second unit, raise `count` or add a block with `same_as`.",
            ),
        })?;
        Some(StatedGate { entries, ..bare() })
    }

    fn gate(&mut self, node: Node<'a>) -> Option<StatedGate> {
        let fields = node.fields(KEYS.names)?;
        let flags = KEYS.read(fields, bare());
        let kind = fields.one_of(&["all", "any", "at_least", "choose"])?;
        if kind.key() == "choose" {
            return self.choice(fields, kind);
        }
        if let Some(key) =
            ["uses", "asil", "family", "fails_silent"].into_iter().find_map(|key| fields.get(key))
        {
            return key.fail(
                format!("{} belongs to `choose`", key.title()),
                "Move it to the choice of a host.",
            );
        }
        let list = match (kind.key(), fields.get("of")) {
            ("at_least", _) => fields.need("of")?,
            (_, Some(of)) => {
                return of.fail("`of` belongs to `at_least` or `choose`", "Remove it.");
            }
            (_, None) => kind,
        };
        let entries = self.all(list)?.entries;
        let rule = match kind.key() {
            "all" => Rule::All,
            "any" => Rule::AtLeast(1),
            _ => Rule::AtLeast(kind.whole(1..=entries.len() as u32)? as usize),
        };
        let gate = StatedGate { rule, entries, ..flags };
        for (key, is_set) in [("masks", gate.masks), ("independent", gate.independent)] {
            if is_set && !gate.has_spare() {
                let cause = format!("`{key}` has no effect on a gate that needs all its entries");
                fields.get(key)?.warn(cause, format!("Add a spare entry, or remove `{key}`."));
            }
        }
        if gate.masks && rule == Rule::AtLeast(1) && gate.entries.len() == 2 {
            fields.get("masks")?.warn(
                "`masks` takes a wrong entry as outvoted, but of two that disagree nothing says which is right",
                "Add a third entry; or remove `masks`, and give what tells them apart as their `coverage`.",
            );
        }
        Some(gate)
    }

    fn choice(&mut self, fields: Fields<'a>, name: Node<'a>) -> Option<StatedGate> {
        for flag in
            ["masks", "masks_two", "independent"].into_iter().filter_map(|key| fields.get(key))
        {
            let cause = format!("{} cannot stand beside `choose`", flag.title());
            flag.error(cause, "Move it to the gate of an alternative.");
        }
        let (decision, alternatives) = self.decisions.declare(name, fields.need("of")?)?;
        let mut alternative = |node: Node<'a>| match node.items()[..] {
            [] => Some(Entry::Nothing),
            _ if node.is_blank() || node.is_null() => node.fail(
                format!("the alternative {} has no value", node.title()),
                "Name its blocks, or write `[]` for nothing.",
            ),
            [only] => self.entry(only),
            _ => self.entry(node),
        };
        let entries = Vec::from_iter(alternatives.iter().map(|&node| alternative(node)));
        let entries: Vec<Entry> = entries.into_iter().collect::<Option<_>>()?;
        self.decisions.place(decision, fields.get("uses"), &alternatives, &entries)?;
        self.decisions.trust(decision, fields, &entries)?;
        Some(StatedGate { rule: Rule::Choose(decision), entries, ..bare() })
    }
}

fn bare() -> StatedGate {
    let (name, entries, masks, masks_two, independent, place) = Default::default();
    StatedGate { name, rule: Rule::All, entries, masks, masks_two, independent, place }
}

/// The study's `gates`.
pub fn write(study: &Study) -> Value {
    let named = study.named_gates.iter();
    mapping(named.filter_map(|&id| Some((study.gates[id].name.as_ref()?, write_gate(id, study)))))
}

pub fn write_gate(id: GateId, study: &Study) -> Value {
    let gate = &study.gates[id];
    let entry = |entry: &Entry| match *entry {
        Entry::Block(block) => json!(study.blocks[block].name),
        Entry::Gate(inner) => study.gates[inner]
            .name
            .as_ref()
            .map_or_else(|| write_gate(inner, study), |text| json!(text)),
        Entry::Nothing => json!([]),
    };
    let entries: Vec<Value> = gate.entries.iter().map(entry).collect();
    let by_hand = match gate.rule {
        Rule::All if !gate.masks && !gate.independent && entries.len() > 1 => {
            return entries.into();
        }
        Rule::All => json!({"all": entries}),
        Rule::AtLeast(1) => json!({"any": entries}),
        Rule::AtLeast(need) => json!({"at_least": need, "of": entries}),
        Rule::Choose(decision) => decisions::write_choice(decision, &gate.entries, entries, study),
    };
    KEYS.write(gate, &bare(), by_hand)
}
