//! Decisions as variables.
//!
//! A *cluster* is some open decisions with every entry in series, in any function, that they or their
//! blocks have a part in. No block is in two, so each adds to every constraint on its own. In each of
//! its architectures its blocks are merged into one variable, and the cluster's options are those of
//! them all. A cluster that is too large for that stays *open*, for `architectures` to search.

use super::build::{Allowed, draft};
use super::constraint::Constraint;
use super::variable::Variable;
use crate::evaluate::Architecture;
use crate::partition::connected;
use crate::reliability::{Gate, flattened};
use crate::search::control::Control;
use crate::search::ids::{ConstraintId, SlotId};
use crate::search::proof::Stop;
use crate::search::space::Space;
use crate::study::{Choices, DecisionId, Entry};
use index_vec::IndexVec;
use std::cell::Cell;
use std::rc::Rc;

const MOST_ARCHITECTURES: usize = 64;
/// The most options that the merges of one cluster may make in all.
const BUDGET: f64 = 20_000.0;

/// The labels that a decision may have if it is made.
pub fn labels(space: &Space, allowed: &Allowed, decision: DecisionId) -> Vec<usize> {
    let slot = space.slot_of_decision(decision);
    allowed[slot].iter().filter_map(|&choice| space.slots[slot].choices[choice].label).collect()
}

/// The label of each decision that has only one left.
pub fn settled(space: &Space, allowed: &Allowed) -> Choices {
    let only = |own| if let [only] = labels(space, allowed, own)[..] { Some(only) } else { None };
    (0..space.study().decisions.len()).map(only).collect()
}

/// The slots of each cluster, rising.
pub fn clusters(space: &Space, allowed: &Allowed) -> Vec<Vec<SlotId>> {
    let (study, choices) = (space.study(), settled(space, allowed));
    let makeup = study.makeup(&choices);
    if makeup.pending.is_empty() {
        return Vec::new();
    }
    let left = Vec::from_iter((0..choices.len()).map(|own| labels(space, allowed, own)));
    // Each slot is an item, and each entry in series a key that some of them have.
    let mut keys = vec![Vec::new(); space.slots.len()];
    let terms =
        (0..study.functions.len()).flat_map(|f| flattened(&Gate::of(study, f, &choices)).entries);
    for (key, term) in terms.enumerate() {
        let (mut blocks, mut open) = (Vec::new(), Vec::new());
        term.visit(&mut |block| match block.checked_sub(study.blocks.len()) {
            Some(gate) => open.push(Entry::Gate(gate)),
            None => blocks.push(block),
        });
        let below = study.reach(open, |decision, label| left[decision].contains(&label));
        let decisions = below.decisions.iter().filter(|&&own| makeup.choices[own].is_none());
        let hosts = decisions.clone().flat_map(|&own| &study.decisions[own].hosts);
        let blocks = blocks.iter().chain(&below.blocks).chain(hosts).map(|&own| space.slot_of[own]);
        let decisions = decisions.map(|&own| space.slot_of_decision(own));
        blocks.chain(decisions).for_each(|slot| keys[slot.index()].push(key));
    }
    let sets = connected(keys.len(), |slot, link| keys[slot].iter().for_each(|&key| link(key)));
    let sets = sets.into_iter().map(|set| Vec::from_iter(set.into_iter().map(SlotId::new)));
    let is_open =
        |&slot: &SlotId| space.decision_of(slot).is_some() && !keys[slot.index()].is_empty();
    sets.filter(|set| set.iter().any(is_open)).collect()
}

/// A cluster as one variable; `None` if it is too large.
pub fn variable(
    space: &Space,
    constraints: &IndexVec<ConstraintId, Constraint>,
    slots: &[SlotId],
    allowed: &Allowed,
    control: &Control,
) -> Result<Option<Variable>, Stop> {
    let Some(architectures) = architectures(space, slots, allowed) else { return Ok(None) };
    let (mut variables, budget) = (Vec::new(), Rc::new(Cell::new(BUDGET)));
    for choices in architectures {
        let is_inside = |block| slots.binary_search(&space.slot_of[block]).is_ok();
        let part =
            Architecture::part(space.study(), &choices, is_inside).map_err(|_| Stop::TooLarge)?;
        let mut own = draft(space, &space.evaluator.with(part), constraints, slots, allowed);
        own.budget = Some(budget.clone());
        if own.reduce(true, control)? {
            let Some(one) = own.into_one() else { return Ok(None) };
            variables.push(one);
        }
    }
    let constraints = Variable::align(&mut Vec::from_iter(&mut variables), constraints);
    let mut united = Variable { slots: slots.into(), constraints, ..Variable::default() };
    for mut variable in variables {
        let places =
            Vec::from_iter(variable.slots.iter().map(|own| slots.partition_point(|s| s < own)));
        for option in &mut variable.options {
            let chosen = option.chosen.clone();
            places.iter().zip(chosen).for_each(|(&place, choice)| option.chosen[place] = choice);
        }
        united.options.append(&mut variable.options);
    }
    Ok(Some(united))
}

/// Each way to make a cluster's decisions, unless there are too many.
fn architectures(space: &Space, slots: &[SlotId], allowed: &Allowed) -> Option<Vec<Choices>> {
    let (mut all, mut waiting) = (Vec::new(), vec![settled(space, allowed)]);
    while let Some(choices) = waiting.pop() {
        let pending = space.study().makeup(&choices).pending;
        match pending.into_iter().find(|&own| slots.contains(&space.slot_of_decision(own))) {
            None => all.push(choices),
            Some(next) => {
                waiting.extend(labels(space, allowed, next).into_iter().rev().map(|label| {
                    let mut choices = choices.clone();
                    choices[next] = Some(label);
                    choices
                }))
            }
        }
        if all.len() + waiting.len() > MOST_ARCHITECTURES {
            return None;
        }
    }
    Some(all)
}
