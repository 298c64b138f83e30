//! Collapsing nested gates into variables of non-dominated options.
//!
//! Merging two variables pairs their options. A gate whose leaves then all belong to one variable, and
//! occur nowhere else, becomes one leaf, and dominance thins the options out again. A leaf that
//! reaches the top gate is a term of the sum.

use super::constraint::Constraint;
use super::tree::{CERTAIN_FAILURE, Tree};
use super::variable::{Effects, Leaf, Variable};
use super::whole::Model;
use crate::reliability::{Gate, Measure, Node, Occurrences, Outcome, Structure};
use crate::search::control::Control;
use crate::search::ids::{ConstraintId, SlotId, VariableId};
use crate::search::proof::Stop;
use crate::search::space::Space;
use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use smallvec::smallvec;
use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

/// The most options that a merge may make, and the most numbers that those may hold.
const MOST_OPTIONS: f64 = 60_000.0;
const MOST_NUMBERS: f64 = 2_000_000.0;
/// The same in a light model.
const LIGHT: (f64, f64) = (2500.0, 50_000.0);

/// A model whose trees are still gates over the names of leaves.
#[derive(Debug, Default)]
pub struct Draft {
    /// A variable that was merged into another has no slots.
    pub variables: IndexVec<VariableId, Variable>,
    pub constraints: IndexVec<ConstraintId, Constraint>,
    /// For each constraint, its top gate and what counts as a failure there.
    pub gates: IndexVec<ConstraintId, Option<(Gate, Measure)>>,
    /// The variable of each leaf, by its constraint and name.
    pub homes: FxHashMap<(ConstraintId, usize), VariableId>,
    /// See [`super::Reduction::is_light`].
    pub is_light: bool,
    /// How many more options all merges together may make, if there is such a limit.
    pub budget: Option<Rc<Cell<f64>>>,
}

impl Draft {
    /// Thins the options out, and with `merges` collapses gates. False if a variable has no option.
    pub fn reduce(&mut self, merges: bool, control: &Control) -> Result<bool, Stop> {
        for (index, variable) in self.variables.iter_mut_enumerated() {
            variable.drop_dominated();
            self.homes
                .extend(variable.leaves.iter().map(|leaf| ((leaf.constraint, leaf.id), index)));
        }
        if self.variables.iter().any(|own| own.options.is_empty() && !own.slots.is_empty()) {
            return Ok(false);
        }
        if merges {
            self.variables.indices().for_each(|variable| self.contract(variable));
            for constraint in self.constraints.indices() {
                while let Some((a, b)) = self.next_merge(constraint) {
                    self.merge(a, b);
                    control.check()?;
                }
            }
        }
        Ok(true)
    }

    /// All its variables as one, with no gate left. `None` if that would take too many options.
    pub fn into_one(mut self) -> Option<Variable> {
        loop {
            let mut left = Vec::from_iter(self.variables.indices());
            left.retain(|&own| !self.variables[own].slots.is_empty());
            left.sort_by_key(|&own| self.variables[own].options.len());
            match left[..] {
                [a, b, ..] if self.variables[a].options.len() == 1 || self.fit(&[a, b]) => {
                    self.merge(a, b)
                }
                [only] => break self.without_gates(only),
                _ => break None,
            }
        }
    }

    fn without_gates(mut self, only: VariableId) -> Option<Variable> {
        for constraint in self.constraints.indices() {
            if let Some((root, measure)) = self.gates[constraint].take() {
                let leaf = self.replace_by_leaf(only, constraint, &root)?.as_block()?;
                self.add_to_sum(only, constraint, leaf, measure);
            }
        }
        self.variables[only].drop_dominated();
        Some(self.variables.swap_remove(only))
    }

    pub fn finish<'a>(self, space: &'a Space, open: Vec<SlotId>) -> Result<Model<'a>, Stop> {
        let Self { mut variables, mut constraints, gates, .. } = self;
        variables.retain(|variable| !variable.slots.is_empty());
        let mut places = FxHashMap::default();
        for (index, variable) in variables.iter_enumerated() {
            variable
                .constraints
                .iter()
                .for_each(|&(constraint, at)| constraints[constraint].members.push((index, at)));
            places
                .extend(variable.leaves.iter().map(|l| ((l.constraint, l.id), (index, l.offset))));
        }
        for (constraint, gate) in gates.iter_enumerated() {
            if let Some((root, measure)) = gate {
                let (place, points) =
                    (|id| places[&(constraint, id)], constraints[constraint].points());
                let may_be_violated = |id| {
                    let (variable, at): (VariableId, usize) = place(id);
                    variables[variable]
                        .options
                        .iter()
                        .flat_map(|own| &own.leaves[at..at + points])
                        .any(|own| own.violated > 0.0)
                };
                constraints[constraint].tree = Some(
                    Tree::new(root, *measure, place, may_be_violated)
                        .map_err(|_| Stop::TooLarge)?,
                );
            }
        }
        Ok(Model { space, variables, constraints, open })
    }

    fn next_merge(&self, constraint: ConstraintId) -> Option<(VariableId, VariableId)> {
        let (root, _) = self.gates[constraint].as_ref()?;
        let total = root.occurrences();
        let terms = || root.entries.iter().filter_map(unshared);
        // Merges that collapse a gate come first, since those that do not only grow.
        let collapsing = terms().find_map(|term| self.collapsing_merge(constraint, term, &total));
        collapsing.or_else(|| {
            terms()
                .filter(|_| !self.is_light)
                .find_map(|term| self.first_pair(constraint, own_leaves(term, &total)))
        })
    }

    fn collapsing_merge(
        &self,
        constraint: ConstraintId,
        gate: &Gate,
        total: &Occurrences,
    ) -> Option<(VariableId, VariableId)> {
        let mut below = gate.entries.iter().filter_map(unshared);
        below.find_map(|gate| self.collapsing_merge(constraint, gate, total)).or_else(|| {
            let single = gate.entries.iter().filter_map(Node::as_block).filter(|id| total[id] == 1);
            let mut single: Vec<usize> = single.collect();
            single.sort_by_key(|&id| self.variables[self.homes[&(constraint, id)]].options.len());
            let own = own_leaves(gate, total);
            let may_join = |a: usize, b: usize| {
                !self.is_light || self.functions(constraint, a).eq(self.functions(constraint, b))
            };
            let pair =
                single.iter().enumerate().filter(|_| gate.is_associative()).find_map(|(at, &a)| {
                    single[at + 1..].iter().find(|&&b| may_join(a, b)).map(|&b| vec![a, b])
                });
            pair.and_then(|pair| self.first_pair(constraint, pair)).or_else(|| {
                let is_whole = own.len() == gate.blocks().len();
                let may_merge = is_whole && own.iter().all(|&leaf| may_join(own[0], leaf));
                self.first_pair(constraint, may_merge.then_some(own)?)
            })
        })
    }

    /// For each constraint of a leaf's variable, its function, if it has one. Joined to a variable of
    /// other functions, a shared supply would carry that one's options into all of its own.
    fn functions(&self, constraint: ConstraintId, leaf: usize) -> impl Iterator<Item = usize> {
        let variable = &self.variables[self.homes[&(constraint, leaf)]];
        variable.constraints.iter().filter_map(|own| self.constraints[own.0].measured.function())
    }

    /// Two of the variables of `leaves`, if all of them are small enough to become one.
    fn first_pair(
        &self,
        constraint: ConstraintId,
        leaves: Vec<usize>,
    ) -> Option<(VariableId, VariableId)> {
        let mut variables: Vec<VariableId> =
            leaves.iter().map(|&id| self.homes[&(constraint, id)]).collect();
        variables.sort_unstable();
        variables.dedup();
        (variables.len() > 1 && self.fit(&variables)).then(|| (variables[0], variables[1]))
    }

    /// Whether some variables are small enough to become one.
    fn fit(&self, variables: &[VariableId]) -> bool {
        let options = || variables.iter().map(|&variable| &self.variables[variable].options);
        let product: f64 = options().map(|options| options.len() as f64).product();
        let width: usize = options().map(|o| o[0].sums.len() + 3 * o[0].leaves.len()).sum();
        let (most, most_numbers) = if self.is_light { LIGHT } else { (MOST_OPTIONS, MOST_NUMBERS) };
        product <= self.budget.as_ref().map_or(most, |left| left.get())
            && product * width as f64 <= most_numbers
    }

    /// Makes `a` the product of `a` and `b`.
    fn merge(&mut self, a: VariableId, b: VariableId) {
        let (mut left, mut right) =
            (std::mem::take(&mut self.variables[a]), std::mem::take(&mut self.variables[b]));
        let constraints = Variable::align(&mut [&mut left, &mut right], &self.constraints);
        let mut options = IndexVec::with_capacity(left.options.len() * right.options.len());
        for first in &left.options {
            options.extend(right.options.iter().map(|second| Effects {
                chosen: first.chosen.iter().chain(&second.chosen).copied().collect(),
                sums: first.sums.iter().zip(&second.sums).map(|(a, b)| a + b).collect(),
                leaves: [&first.leaves[..], &second.leaves].concat(),
                min_cycle: first.min_cycle.max(second.min_cycle),
                cycle: first.cycle.min(second.cycle),
            }));
        }
        let added = options.len() - left.options.len().max(right.options.len());
        self.budget.iter().for_each(|left| left.set(left.get() - added as f64));
        let shift = left.options[0].leaves.len();
        let moved = right.leaves.iter().map(|leaf| Leaf { offset: leaf.offset + shift, ..*leaf });
        let leaves: Vec<Leaf> = left.leaves.iter().copied().chain(moved).collect();
        self.homes.extend(leaves.iter().map(|leaf| ((leaf.constraint, leaf.id), a)));
        self.variables[a] =
            Variable { slots: [left.slots, right.slots].concat(), constraints, leaves, options };
        self.contract(a);
    }

    /// Collapses whatever lies wholly within `variable`, in each tree that it has leaves in.
    fn contract(&mut self, variable: VariableId) {
        let mut constraints: Vec<ConstraintId> =
            self.variables[variable].leaves.iter().map(|l| l.constraint).collect();
        constraints.sort_unstable();
        constraints.dedup();
        for &constraint in &constraints {
            let Some((mut root, measure)) = self.gates[constraint].take() else { continue };
            let total = root.occurrences();
            root.entries
                .iter_mut()
                .for_each(|term| self.collapse(variable, constraint, term, &total));
            let total = root.occurrences();
            root.entries.retain(|term| {
                let lone = term
                    .as_block()
                    .filter(|id| total[id] == 1 && self.homes[&(constraint, *id)] == variable);
                lone.inspect(|&id| self.add_to_sum(variable, constraint, id, measure)).is_none()
            });
            self.gates[constraint] =
                (!root.entries.is_empty()).then(|| (Gate::all(root.entries), measure));
        }
        if !constraints.is_empty() {
            self.variables[variable].drop_dominated();
        }
    }

    fn collapse(
        &mut self,
        variable: VariableId,
        constraint: ConstraintId,
        node: &mut Node,
        total: &Occurrences,
    ) {
        let Some(mut gate) = unshared(node).cloned() else { return };
        let is_inside = |node: &Node| {
            let mut at_home = true;
            node.visit(&mut |id| at_home &= self.homes[&(constraint, id)] == variable);
            at_home && node.is_module(total)
        };
        if is_inside(node) {
            if let Some(leaf) = self.replace_by_leaf(variable, constraint, &gate) {
                *node = leaf;
            }
            return;
        }
        // The old node would make its gates look shared.
        *node = Node::Block(0);
        if gate.is_associative() && gate.entries.iter().filter(|own| is_inside(own)).count() > 1 {
            let (inside, mut rest): (Vec<Node>, Vec<Node>) =
                gate.entries.iter().cloned().partition(is_inside);
            rest.push(gate.over(inside).into());
            gate = gate.over(rest);
        }
        gate.entries.iter_mut().for_each(|entry| self.collapse(variable, constraint, entry, total));
        *node = gate.into();
    }

    /// Replaces the leaves of `gate` by one with the gate's outcome.
    fn replace_by_leaf(
        &mut self,
        variable: VariableId,
        constraint: ConstraintId,
        gate: &Gate,
    ) -> Option<Node> {
        let structure = Structure::new(gate, |_| true).ok()?;
        let (points, variable) =
            (self.constraints[constraint].points(), &mut self.variables[variable]);
        let offsets: Vec<usize> =
            structure.blocks().iter().map(|&id| variable.offset(constraint, id)).collect();
        let (mut inputs, mut scratch) = (Vec::<Outcome>::new(), Vec::new());
        for option in &mut variable.options {
            for point in 0..points {
                inputs.clear();
                inputs.extend(offsets.iter().map(|offset| option.leaves[offset + point]));
                option.leaves[offsets[0] + point] = structure.outcome(&inputs, &mut scratch);
            }
        }
        structure.blocks()[1..].iter().for_each(|&id| variable.remove_leaf(constraint, id, points));
        Some(Node::Block(structure.blocks()[0]))
    }

    fn add_to_sum(
        &mut self,
        variable: VariableId,
        constraint: ConstraintId,
        id: usize,
        measure: Measure,
    ) {
        let (points, variable) =
            (self.constraints[constraint].points(), &mut self.variables[variable]);
        let (from, to) =
            (variable.offset(constraint, id), offset_of(&variable.constraints, constraint));
        for option in &mut variable.options {
            for point in 0..points {
                option.sums[to + point] +=
                    option.leaves[from + point].hazard(measure).min(CERTAIN_FAILURE);
            }
        }
        variable.remove_leaf(constraint, id, points);
    }
}

/// The gate, unless others share it. Nothing within one that they do occurs there alone.
fn unshared(node: &Node) -> Option<&Gate> {
    node.as_gate().filter(|_| matches!(node, Node::Gate(gate) if Arc::strong_count(gate) == 1))
}

impl Variable {
    /// Gives each of them a term in every constraint that one of them has, and returns those.
    pub fn align(
        variables: &mut [&mut Self],
        all: &IndexVec<ConstraintId, Constraint>,
    ) -> Vec<(ConstraintId, usize)> {
        let mut constraints =
            Vec::from_iter(variables.iter().flat_map(|own| &own.constraints).copied());
        constraints.sort_unstable();
        constraints.dedup_by_key(|&mut (constraint, _)| constraint);
        let mut width = 0;
        for (constraint, offset) in &mut constraints {
            *offset = width;
            width += all[*constraint].points();
        }
        for variable in variables.iter_mut().filter(|own| own.constraints != constraints) {
            for option in &mut variable.options {
                let old = std::mem::replace(&mut option.sums, smallvec![0.0; width]);
                for &(constraint, from) in &variable.constraints {
                    let (to, points) =
                        (offset_of(&constraints, constraint), all[constraint].points());
                    option.sums[to..to + points].copy_from_slice(&old[from..from + points]);
                }
            }
            variable.constraints.clone_from(&constraints);
        }
        constraints
    }

    fn offset(&self, constraint: ConstraintId, id: usize) -> usize {
        let leaf = self.leaves.iter().find(|leaf| (leaf.constraint, leaf.id) == (constraint, id));
        leaf.expect("a leaf is in the variable that is its home").offset
    }

    fn remove_leaf(&mut self, constraint: ConstraintId, id: usize, points: usize) {
        let offset = self.offset(constraint, id);
        self.options
            .iter_mut()
            .for_each(|option| drop(option.leaves.drain(offset..offset + points)));
        self.leaves.retain(|leaf| leaf.offset != offset);
        self.leaves
            .iter_mut()
            .filter(|leaf| leaf.offset > offset)
            .for_each(|leaf| leaf.offset -= points);
    }
}

fn offset_of(constraints: &[(ConstraintId, usize)], constraint: ConstraintId) -> usize {
    constraints[constraints.partition_point(|&(other, _)| other < constraint)].1
}

/// The leaves that occur in `gate` and nowhere else.
fn own_leaves(gate: &Gate, total: &Occurrences) -> Vec<usize> {
    let here = gate.occurrences();
    gate.blocks().into_iter().filter(|id| here[id] == total[id]).collect()
}
