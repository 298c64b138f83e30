//! What each slot's choices add to the constraints, in one architecture.

use super::constraint::{Constraint, Measured, Sil};
use super::merge::Draft;
use super::variable::{Effects, Leaf, Variable};
use crate::evaluate::{Evaluator, Requirement, use_of};
use crate::reliability::{Gate, Measure, Node, Outcome, flattened};
use crate::search::ids::{ChoiceId, ConstraintId, SlotId, VariableId};
use crate::search::space::{Choice, Space};
use crate::study::{BlockId, State};
use crate::units::Span;
use index_vec::{IndexVec, index_vec};
use smallvec::smallvec;

/// The choices that each slot may take.
pub type Allowed = IndexVec<SlotId, Vec<ChoiceId>>;

/// A draft in which each of `slots` is a variable. They hold all the blocks of the evaluator's
/// architecture, which may be a part of one.
pub fn draft(
    space: &Space,
    evaluator: &Evaluator,
    constraints: &IndexVec<ConstraintId, Constraint>,
    slots: &[SlotId],
    allowed: &Allowed,
) -> Draft {
    let mut variables = index_vec![Variable::default(); space.slots.len()];
    let is_apart = evaluator.architecture.clashes.iter().all(Vec::is_empty);
    for &slot in slots {
        let choices = allowed[slot].iter().copied();
        let choices = choices.filter(|&own| is_apart && fits(space, evaluator, slot, own));
        variables[slot.index()] = bare_variable(space, slot, choices);
    }
    let gates = index_vec![None; constraints.len()];
    let draft = Draft { variables, constraints: constraints.clone(), gates, ..Draft::default() };
    let mut builder = Builder { space, evaluator, draft };
    let is_present = &evaluator.architecture.is_present;
    let present = Vec::from_iter((0..is_present.len()).filter(|&block| is_present[block]));
    slots.iter().for_each(|&slot| builder.add(ConstraintId::COST, slot, |_, _| 0.0));
    constraints.iter_enumerated().for_each(|(id, own)| builder.fill(id, own, &present));
    builder.draft
}

/// Whether a choice agrees with the architecture, and has room for the tasks on its blocks.
fn fits(space: &Space, evaluator: &Evaluator, slot: SlotId, choice: ChoiceId) -> bool {
    let (study, architecture) = (space.study(), &evaluator.architecture);
    if let Some(decision) = space.decision_of(slot) {
        return space.slots[slot].choices[choice].label == architecture.choices[decision];
    }
    let units = &space.kind(slot, choice).units;
    let has_room = |&host: &BlockId| {
        (0..study.loads.len()).all(|load| {
            let fill = study.fill(host, units, load, &architecture.choices);
            Requirement::of_load(study, load).is_none_or(|own| own.check(fill).met)
        })
    };
    let mut present = space.slots[slot].blocks.iter().filter(|&&own| architecture.is_present[own]);
    present.clone().next().is_none() == units.is_empty() && present.all(has_room)
}

pub fn bare_variable(
    space: &Space,
    slot: SlotId,
    choices: impl Iterator<Item = ChoiceId>,
) -> Variable {
    let option = |choice: ChoiceId| {
        let Choice { min_cycle, timing, .. } = space.slots[slot].choices[choice];
        let cycle = timing.map_or(Span(u64::MAX), |timing| timing.cycle);
        Effects {
            chosen: smallvec![choice],
            sums: smallvec![],
            leaves: Vec::new(),
            min_cycle,
            cycle,
        }
    };
    Variable { slots: vec![slot], options: choices.map(option).collect(), ..Variable::default() }
}

/// What a block with this choice adds to a constraint that is not a function's. `sends` says whether
/// it is a producer.
pub fn common_term(
    space: &Space,
    measured: &Measured,
    block: BlockId,
    choice: &Choice,
    sends: bool,
) -> f64 {
    match *measured {
        Measured::Cost => choice.cost,
        Measured::Resource(own) => use_of(space.study(), own, &space.kinds[choice.kind].units),
        Measured::Replicas { sign } => {
            let sent = if sends { space.replicas(block, choice) } else { 0 };
            sign * (f64::from(sent) - f64::from(choice.timing.map_or(0, |own| own.replicas)))
        }
        Measured::Hazard { .. } | Measured::Ratio(_) | Measured::Sil(_) | Measured::Mttf { .. } => {
            0.0
        }
    }
}

struct Builder<'a> {
    space: &'a Space<'a>,
    evaluator: &'a Evaluator<'a>,
    draft: Draft,
}

impl Builder<'_> {
    /// Adds a slot's term at each point to a constraint. Constraints are filled in their order.
    fn add(
        &mut self,
        constraint: ConstraintId,
        slot: SlotId,
        term: impl Fn(&Choice, usize) -> f64,
    ) {
        let variable = &mut self.draft.variables[VariableId::new(slot.index())];
        let points = self.draft.constraints[constraint].points();
        if variable.constraints.last().is_none_or(|&(last, _)| last != constraint) {
            let offset = variable.options.first().map_or(0, |option| option.sums.len());
            variable.constraints.push((constraint, offset));
        }
        let offset = variable.constraints[variable.constraints.len() - 1].1;
        for option in &mut variable.options {
            let choice = &self.space.slots[slot].choices[option.chosen[0]];
            option.sums.resize(offset + points, 0.0);
            (0..points).for_each(|point| option.sums[offset + point] += term(choice, point));
        }
    }

    fn fill(&mut self, id: ConstraintId, constraint: &Constraint, present: &[BlockId]) {
        let (space, evaluator, measured) = (self.space, self.evaluator, &constraint.measured);
        let Some(function) = measured.function() else {
            let is_replicas = matches!(measured, Measured::Replicas { .. });
            let producers = space.study().producers(&evaluator.architecture.choices);
            for &block in present {
                let (slot, sends) = (space.slot_of[block], producers.contains(&block));
                if !is_replicas || sends || Some(slot) == space.network_slot() {
                    self.add(id, slot, |own, _| common_term(space, measured, block, own, sends));
                }
            }
            return;
        };
        if let Measured::Sil(sil @ Sil { paired: Some(block), .. }) = *measured {
            return self.pairs(id, sil, block, constraint.bound.floor());
        }
        let compiled = evaluator.compiled(function);
        let effects = compiled.structure.effects();
        for ((block, role), &effects) in compiled.members().zip(&effects) {
            let view = evaluator.view(function, block);
            let term =
                |own: &Choice, point| measured.term(space, own, view, (role, effects), point);
            self.add(id, space.slot_of[block], term);
        }
        if let Some(measure) = measured.measure() {
            self.gates(id, constraint, function, measure, &effects);
        }
    }

    /// A `block` without spares that needs a fault tolerance of 2 takes up all the `room`, so that
    /// none is left for a partner without spares.
    fn pairs(&mut self, id: ConstraintId, sil: Sil, block: BlockId, room: f64) {
        let (space, evaluator) = (self.space, self.evaluator);
        let compiled = evaluator.compiled(sil.function);
        let Ok(at) = compiled.structure.blocks().binary_search(&block) else { return };
        let Some(partners) = &compiled.backing()[at] else { return };
        for &member in partners.iter().chain([&block]) {
            let view = evaluator.view(sil.function, member);
            self.add(id, space.slot_of[member], |choice, _| {
                let figures = &space.kinds[choice.kind].figures[view];
                match figures.hardware.spares {
                    0 if member != block => 1.0,
                    0 if sil.is_missed(figures, compiled.roles[at], 1) => room,
                    _ => 0.0,
                }
            });
        }
    }

    /// A failure that alone fails the function is a factor of its survival, and so a term of the sum.
    /// The gates keep each block's outcome given that no such failure happened.
    fn gates(
        &mut self,
        constraint: ConstraintId,
        own: &Constraint,
        function: usize,
        measure: Measure,
        effects: &[[State; 2]],
    ) {
        let (space, compiled) = (self.space, self.evaluator.compiled(function));
        let blocks = compiled.structure.blocks();
        let fatal_in =
            |block: BlockId| measure.fatal(effects[blocks.partition_point(|&b| b < block)]);
        let mut root = flattened(&compiled.needs);
        // What is left cannot fail if each of its blocks has had all that could fail it taken out.
        root.entries.retain(|entry| {
            let mut can_fail = false;
            entry.visit(&mut |b| {
                can_fail |= ![Some(Measure::Down), Some(measure)].contains(&fatal_in(b))
            });
            can_fail
        });
        let root =
            without(&Gate::all(root.entries), |block| fatal_in(block) == Some(Measure::Down));
        for block in root.blocks() {
            let (slot, view) = (space.slot_of[block], self.evaluator.view(function, block));
            let variable = &mut self.draft.variables[VariableId::new(slot.index())];
            let offset = variable.options.first().map_or(0, |option| option.leaves.len());
            variable.leaves.push(Leaf { constraint, id: block, offset });
            for option in &mut variable.options {
                let choice = &space.slots[slot].choices[option.chosen[0]];
                let curve =
                    (0..own.points()).map(|point| own.measured.outcome(space, choice, view, point));
                option.leaves.extend(curve.map(|outcome| match fatal_in(block) {
                    Some(Measure::Down) => Outcome::UP,
                    Some(Measure::Violated) => outcome.unless_violated(),
                    None => outcome,
                }));
            }
        }
        self.draft.gates[constraint] =
            Some((root, measure)).filter(|(root, _)| !root.entries.is_empty());
    }
}

/// The gate without the blocks that are certainly up, wherever an `all` gate can do without them.
fn without(gate: &Gate, is_up: impl Fn(BlockId) -> bool) -> Gate {
    let is_left = |entry: &Node| !entry.as_block().is_some_and(&is_up);
    let rebuilt = gate.rebuilt(|gate, mut entries| {
        if gate.is_series() && entries.iter().any(is_left) {
            entries.retain(is_left);
        }
        gate.over(entries).into()
    });
    rebuilt.as_gate().expect("each gate stays one").clone()
}
