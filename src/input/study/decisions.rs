//! What a study's choices add up to: its decisions and tasks, `apart`, and `choose` at the top.

use crate::input::forms::{FLAG, RIGOUR, mapping};
use crate::input::plausible;
use crate::study::{Apart, Decision, DecisionId, Entry, Resource, Study};
use crate::units::decimal::{listed, quoted};
use crate::yaml::{Fields, Node};
use indexmap::{IndexMap, IndexSet};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

pub const MOST_ALTERNATIVES: usize = 64;
pub const MOST_DECISIONS: usize = 2000;

/// What a task takes, by the load's name, and where that is said.
type Uses<'a> = BTreeMap<&'a str, (f64, Node<'a>)>;

#[derive(Default)]
pub struct Decisions<'a>(IndexMap<&'a str, (Decision, Option<Uses<'a>>)>);

impl<'a> Decisions<'a> {
    /// The decision that `name` holds, and the alternatives in `of`, in the order of its labels.
    pub fn declare(&mut self, name: Node<'a>, of: Node<'a>) -> Option<(DecisionId, Vec<Node<'a>>)> {
        let (text, alternatives) = (name.text()?, labelled(of)?);
        if self.0.len() == MOST_DECISIONS && !self.0.contains_key(text) {
            return name
                .fail(format!("there are over {MOST_DECISIONS} decisions"), "Split the study.");
        }
        let entry = self.0.entry(text);
        let id = entry.index();
        let (decision, _) = entry.or_insert_with(|| {
            let labels = alternatives.keys().map(|&label| label.into()).collect();
            let (fixed, hosts, uses, asil, family, fails_silent) = Default::default();
            (
                Decision {
                    name: text.into(),
                    labels,
                    fixed,
                    hosts,
                    uses,
                    asil,
                    family,
                    fails_silent,
                    place: name.place(),
                },
                None,
            )
        });
        let ordered = decision.labels.iter().map(|label| alternatives.get(label.as_str()).copied());
        let ordered: Option<Vec<Node>> = ordered.collect();
        let ordered = ordered.filter(|nodes| nodes.len() == alternatives.len()).or_else(|| {
            let first = decision.place.line.map(|line| format!(" on line {line}"));
            let cause = format!(
                "the decision {} has the labels {} here, and {}{}",
                quoted(text),
                listed(alternatives.keys()),
                listed(&decision.labels),
                first.unwrap_or(" elsewhere".into())
            );
            of.fail(
                cause,
                "Give it the same labels everywhere, or give each decision its own name.",
            )
        });
        Some((id, ordered?))
    }

    /// Notes the hosts of a task. With `uses` each alternative must be a block; without, the first
    /// choice among blocks alone gives the hosts.
    pub fn place(
        &mut self,
        id: DecisionId,
        uses: Option<Node<'a>>,
        alternatives: &[Node<'a>],
        entries: &[Entry],
    ) -> Option<()> {
        let (decision, known) = &mut self.0[id];
        let host =
            |entry: &Entry| if let Entry::Block(block) = *entry { Some(block) } else { None };
        let hosts: Option<Vec<_>> = entries.iter().map(host).collect();
        let Some(node) = uses else {
            if decision.hosts.is_empty() {
                decision.hosts = hosts.unwrap_or_default();
            }
            return Some(());
        };
        let Some(hosts) = hosts else {
            let cause = format!(
                "{} has `uses`, so each alternative must be one block",
                quoted(&decision.name)
            );
            let remedy = "Name the host alone. For what comes with it, add a second `choose` of the same name, without `uses`.";
            return alternatives[entries.iter().position(|entry| host(entry).is_none())?]
                .fail(cause, remedy);
        };
        let amount = |node: Node<'a>| Some((node.key(), (node.parse(plausible::amount)?, node)));
        let uses: Uses = Vec::from_iter(node.entries()?.into_iter().map(amount))
            .into_iter()
            .collect::<Option<_>>()?;
        let amounts =
            |map: &Uses<'a>| Vec::from_iter(map.iter().map(|(&name, entry)| (name, entry.0)));
        if known
            .as_ref()
            .is_some_and(|known| amounts(known) != amounts(&uses) || decision.hosts != hosts)
        {
            let cause =
                format!("the task {} has other hosts or `uses` elsewhere", quoted(&decision.name));
            return node.fail(cause, "State it once under `gates`, and name that gate.");
        }
        (decision.hosts, *known) = (hosts, Some(uses));
        Some(())
    }

    /// Notes what a task says of its design faults.
    pub fn trust(&mut self, id: DecisionId, fields: Fields, entries: &[Entry]) -> Option<()> {
        let Some(key) =
            ["asil", "family", "fails_silent"].into_iter().find_map(|key| fields.get(key))
        else {
            return Some(());
        };
        let task = &mut self.0[id].0;
        if !entries.iter().copied().eq(task.hosts.iter().map(|&host| Entry::Block(host))) {
            let cause =
                format!("{} belongs to a task, whose alternatives are one block each", key.title());
            return key.fail(cause, "Move it to the choice of a host.");
        }
        let stated = (
            Some(fields.need("asil").and_then(RIGOUR.read)?),
            fields.string("family"),
            fields.get("fails_silent").and_then(FLAG.read) == Some(true),
        );
        if task.asil.is_some() && (task.asil, task.family.clone(), task.fails_silent) != stated {
            return key.fail(
                format!("the task {} has another level or family elsewhere", quoted(&task.name)),
                "State it once under `gates`, and name that gate.",
            );
        }
        (task.asil, task.family, task.fails_silent) = stated;
        Some(())
    }

    pub fn finish(self, study: &mut Study, has_all_parts: bool) {
        let used = || self.0.values().flat_map(|(_, uses)| uses.iter().flatten());
        let offered = BTreeSet::from_iter(study.parts.iter().flat_map(|part| part.offers.keys()));
        for (&name, (amount, node)) in used().filter(|_| has_all_parts) {
            if *amount > 0.0 && !offered.iter().any(|text| *text == name) {
                let remedy = match offered.is_empty() {
                    true => "Add it to the `offers` of the hosts' parts.".into(),
                    false => node.suggest(name, offered.iter().map(|text| text.as_str())),
                };
                node.error(format!("no part offers {}", node.title()), remedy);
            }
        }
        let loads = BTreeSet::from_iter(used().map(|(&name, _)| name));
        study.loads =
            loads.iter().map(|&name| Resource { name: name.into(), limit: Some(1.0) }).collect();
        for (decision, uses) in self.0.into_values() {
            let of = |uses: Uses| {
                Vec::from_iter(loads.iter().map(|l| uses.get(l).map_or(0.0, |entry| entry.0)))
            };
            study.decisions.push(Decision { uses: uses.map(of).unwrap_or_default(), ..decision });
        }
    }
}

/// In a list, each name is its own label.
fn labelled<'a>(of: Node<'a>) -> Option<IndexMap<&'a str, Node<'a>>> {
    let nodes = if of.is_map() { of.entries()? } else { of.items() };
    if !(1..=MOST_ALTERNATIVES).contains(&nodes.len()) {
        let cause = format!("the choice has {} alternatives", nodes.len());
        return of.fail(cause, format!("Give from 1 to {MOST_ALTERNATIVES}."));
    }
    let mut alternatives = IndexMap::new();
    for node in nodes {
        let label = Some(node.key()).filter(|_| of.is_map()).or(node.as_text()).or_else(|| {
            let remedy = "Give each alternative one, as in `of: {none: [], both: [a, b]}`.";
            node.fail("an alternative that is more than a name needs a label", remedy)
        })?;
        if alternatives.insert(label, node).is_some() {
            return node.fail(format!("{} is listed twice", quoted(label)), "Remove one.");
        }
    }
    Some(alternatives)
}

/// The decision of that name, or else the one that the gate of that name makes.
pub fn named(name: &str, study: &Study) -> Option<DecisionId> {
    let of_gate = || study.gates.iter().find(|gate| gate.name.as_deref() == Some(name))?.decision();
    study.decisions.iter().position(|decision| decision.name == name).or_else(of_gate)
}

/// `apart` and `choose`.
pub fn read_rules(fields: Fields, study: &mut Study) {
    let groups = fields.get("apart").map(|node| match node.items() {
        groups if groups.iter().all(|node| node.is_list()) => groups,
        _ => vec![node],
    });
    study.apart = groups.into_iter().flatten().filter_map(|node| group(node, study)).collect();
    for node in fields.get("choose").and_then(Node::entries).unwrap_or_default() {
        if let Some(label) = Some(node).filter(|node| !node.is_null()).and_then(Node::text) {
            node.accept(study.fix(node.key(), label));
        }
    }
}

fn group(node: Node, study: &Study) -> Option<Apart> {
    let mut decisions = IndexSet::new();
    node.list(|node| {
        let name = node.text()?;
        let id = named(name, study).or_else(|| node.accept(study.decision_named(name)))?;
        let is_new = Some(()).filter(|()| decisions.insert(id));
        is_new.or_else(|| node.fail(format!("{} is listed twice", quoted(name)), "Remove one."))
    })?;
    if decisions.len() < 2 {
        return node
            .fail("a group under `apart` has one decision", "Add those that it must keep from.");
    }
    let names = Vec::from_iter(decisions.iter().map(|&id| study.decisions[id].name.as_str()));
    Some(Apart { name: names.join(", "), decisions: decisions.into_iter().collect() })
}

pub fn write_apart(study: &Study) -> Value {
    let names = |apart: &Apart| -> Value {
        apart.decisions.iter().map(|&id| study.decisions[id].name.as_str()).collect()
    };
    json!((!study.apart.is_empty()).then(|| Vec::from_iter(study.apart.iter().map(names))))
}

pub fn write_fixed(study: &Study) -> Value {
    let all = study.decisions.iter();
    mapping(
        all.filter_map(|decision| Some((&decision.name, json!(decision.labels[decision.fixed?])))),
    )
}

/// One choice among `entries`, which are `written` so.
pub fn write_choice(
    id: DecisionId,
    entries: &[Entry],
    written: Vec<Value>,
    study: &Study,
) -> Value {
    let decision = &study.decisions[id];
    let places_it =
        entries.iter().copied().eq(decision.hosts.iter().map(|&host| Entry::Block(host)));
    let uses = study.loads.iter().zip(&decision.uses).filter(|_| places_it);
    let of = match decision.labels.iter().eq(&written) {
        true => written.into(),
        false => mapping(decision.labels.iter().zip(written)),
    };
    let uses = mapping(uses.map(|(load, &amount)| (&load.name, json!(amount))));
    let task = Some(decision).filter(|_| places_it);
    json!({
        "choose": decision.name, "of": of, "uses": uses,
        "asil": task.and_then(|task| task.asil).map(RIGOUR.write),
        "family": task.and_then(|task| task.family.as_ref()),
        "fails_silent": task.and_then(|task| task.fails_silent.then_some(true)),
    })
}
