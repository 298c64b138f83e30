//! The gates of a model, with its house events worked in.

use super::events::{Chance, Chances};
use super::tree::{Kind, MOST_ERRORS, Scope, Tree};
use super::xml::Element;
use crate::diagnostic::{Diagnostic, Error, Result};
use rustc_hash::FxHashSet;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Formula {
    Constant(bool),
    /// A gate or a basic event, by its index among the tree's events.
    Event(usize),
    /// So many of these fail.
    AtLeast(usize, Vec<Formula>),
}

impl Formula {
    /// The gates and basic events that it names.
    pub fn events(&self) -> Vec<usize> {
        match self {
            Self::Constant(_) => Vec::new(),
            Self::Event(event) => vec![*event],
            Self::AtLeast(_, entries) => entries.iter().flat_map(Self::events).collect(),
        }
    }

    /// Without what `constants` has a value for.
    fn folded(self, constants: &[Option<bool>]) -> Self {
        let (mut least, entries) = match self {
            Self::Event(event) => return constants[event].map_or(self, Self::Constant),
            Self::Constant(_) => return self,
            Self::AtLeast(least, entries) => (least, entries),
        };
        let mut open = Vec::new();
        for entry in entries {
            match entry.folded(constants) {
                Self::Constant(has_failed) => least = least.saturating_sub(has_failed.into()),
                other => open.push(other),
            }
        }
        if least == 0 || least > open.len() {
            Self::Constant(least == 0)
        } else {
            Self::AtLeast(least, open)
        }
    }
}

pub struct Gates {
    /// For each of the tree's events that is a gate.
    pub formulas: Vec<Option<Formula>>,
    /// Those that no other names.
    pub tops: Vec<usize>,
    /// For each basic event that a gate names.
    pub chances: Vec<Option<Chance>>,
}

impl Gates {
    pub fn read<'a>(tree: &'a Tree<'a>, chances: &Chances<'a>) -> Result<Self> {
        let (mut formulas, mut errors) = (Vec::new(), Vec::new());
        for definition in tree.events.all.values() {
            let read = || formula(tree, definition.element.only("formula")?, &definition.scope);
            let is_read = definition.kind == Kind::Gate && errors.len() < MOST_ERRORS;
            formulas.push(
                is_read.then(read).and_then(|read| read.map_err(|error| errors.push(error)).ok()),
            );
        }
        let named: FxHashSet<usize> = formulas.iter().flatten().flat_map(Formula::events).collect();
        let mut gates = Self { formulas, tops: Vec::new(), chances: Vec::new() };
        for (index, definition) in tree.events.all.values().enumerate() {
            let is_read = definition.kind == Kind::BasicEvent
                && named.contains(&index)
                && errors.len() < MOST_ERRORS;
            let chance = is_read.then(|| chances.of(definition));
            gates
                .chances
                .push(chance.and_then(|chance| chance.map_err(|error| errors.push(error)).ok()));
            gates.tops.extend(
                (definition.kind == Kind::Gate && !named.contains(&index)).then_some(index),
            );
        }
        let order = gates.bottom_up(tree).map_err(|circle| errors.push(circle));
        errors.dedup();
        Error::unless_empty(errors)?;
        gates.fold(&order.unwrap_or_default());
        Ok(gates)
    }

    /// Each gate after those that it names. Fails for one that lies under itself.
    fn bottom_up(&self, tree: &Tree) -> Result<Vec<usize>, Diagnostic> {
        let below =
            |formula: &Option<Formula>| formula.as_ref().map_or(Vec::new(), Formula::events);
        let mut unvisited: Vec<Vec<usize>> = self.formulas.iter().map(below).collect();
        let (mut is_on_path, mut is_done) =
            (vec![false; unvisited.len()], vec![false; unvisited.len()]);
        let (mut order, mut path) = (Vec::new(), Vec::new());
        for first in 0..unvisited.len() {
            path.push(first);
            while let Some(&gate) = path.last() {
                is_on_path[gate] = true;
                match unvisited[gate].pop() {
                    Some(next) if is_on_path[next] => {
                        let cause =
                            format!("the gate `{}` lies under itself", tree.events.name(next));
                        return Err(tree.events.all[next]
                            .element
                            .error(cause, "Break the circle."));
                    }
                    Some(next) => path.push(next),
                    None => {
                        is_on_path[gate] = false;
                        order
                            .extend((!std::mem::replace(&mut is_done[gate], true)).then_some(gate));
                        path.pop();
                    }
                }
            }
        }
        Ok(order)
    }

    /// Takes the house events and the certain events out, and the gates that they settle.
    fn fold(&mut self, order: &[usize]) {
        let is_certain =
            |chance: &Option<Chance>| chance.is_some_and(Chance::is_certain).then_some(true);
        let mut constants: Vec<Option<bool>> = self.chances.iter().map(is_certain).collect();
        for &gate in order {
            self.formulas[gate] =
                self.formulas[gate].take().map(|formula| formula.folded(&constants));
            if let Some(Formula::Constant(value)) = self.formulas[gate] {
                constants[gate] = Some(value);
            }
        }
    }

    /// For each of the tree's events, whether some top event still depends on it.
    pub fn in_use(&self) -> Vec<bool> {
        let (mut is_used, mut waiting) = (vec![false; self.formulas.len()], self.tops.clone());
        while let Some(event) = waiting.pop() {
            if !std::mem::replace(&mut is_used[event], true) {
                waiting.extend(self.formulas[event].iter().flat_map(Formula::events));
            }
        }
        is_used
    }
}

fn formula(tree: &Tree, element: Element, scope: &Scope) -> Result<Formula, Diagnostic> {
    let kinds: &[Kind] = match element.attribute("type").unwrap_or(element.tag()) {
        "gate" => &[Kind::Gate],
        "basic-event" => &[Kind::BasicEvent],
        "house-event" => &[Kind::HouseEvent],
        "event" => &[Kind::Gate, Kind::BasicEvent, Kind::HouseEvent],
        "constant" | "bool" => return constant(element),
        "not" => {
            // The opposite of a house event is one too.
            return match element.only("formula").and_then(|inner| formula(tree, inner, scope)) {
                Ok(Formula::Constant(value)) => Ok(Formula::Constant(!value)),
                _ => Err(element.refusal()),
            };
        }
        "or" | "and" | "atleast" => return combined(tree, element, scope),
        _ => return Err(element.refusal()),
    };
    let index = tree.events.find(element, scope, kinds)?;
    let definition = &tree.events.all[index];
    match definition.kind {
        // One without a value is false.
        Kind::HouseEvent => {
            definition.element.content().next().map_or(Ok(Formula::Constant(false)), constant)
        }
        _ => Ok(Formula::Event(index)),
    }
}

fn constant(element: Element) -> Result<Formula, Diagnostic> {
    match element.need("value")? {
        "true" | "1" => Ok(Formula::Constant(true)),
        "false" | "0" => Ok(Formula::Constant(false)),
        other => {
            Err(element
                .error(format!("`{other}` is neither true nor false"), "Write one of those."))
        }
    }
}

fn combined(tree: &Tree, element: Element, scope: &Scope) -> Result<Formula, Diagnostic> {
    let read = element.children().map(|child| formula(tree, child, scope));
    let mut entries = read.collect::<Result<Vec<_>, _>>()?;
    let (count, mut seen) = (entries.len(), FxHashSet::default());
    // Under `and` and `or` a repeat changes nothing.
    entries.retain(|entry| matches!(entry, Formula::Constant(_)) || seen.insert(entry.clone()));
    let least = match element.tag() {
        tag if count == 0 => {
            return Err(
                element.error(format!("`<{tag}>` is empty"), "Give it its gates and events.")
            );
        }
        "or" => 1,
        "and" => entries.len(),
        _ if entries.len() < count => {
            return Err(element.error("`<atleast>` has an entry twice", "Name each once."));
        }
        _ => element
            .need("min")?
            .parse()
            .ok()
            .filter(|least| (1..=count).contains(least))
            .ok_or_else(|| {
                let cause = format!("`min` must be from 1 to {count}");
                element.error(cause, "Give the number of failures that it takes.")
            })?,
    };
    Ok(Formula::AtLeast(least, entries))
}
