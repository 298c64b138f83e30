//! Collapsing nested gates into groups of non-dominated options.
//!
//! Merging two groups pairs their options. A gate whose leaves then all belong to one group, and
//! occur nowhere else, becomes one leaf, and dominance thins the options out again. A leaf that
//! reaches the top gate is a term of the sum.

use super::{CERTAIN_FAILURE, Gauge, Group, Leaf, Model, Opt, Tree};
use crate::reliability::{Measure, Occurrences, Outcome, Structure};
use crate::search::control::Control;
use crate::search::space::Space;
use crate::study::{Gate, Node};
use rustc_hash::FxHashMap;

/// The most options that a merge may make, and the most numbers that those may hold.
const MOST_OPTIONS: f64 = 60_000.0;
const MOST_NUMBERS: f64 = 2_000_000.0;

/// A model whose trees are still gates over the names of leaves.
#[derive(Debug, Default)]
pub struct Draft {
    /// A group that was merged into another has no slots.
    pub groups: Vec<Group>,
    pub gauges: Vec<Gauge>,
    /// For each gauge, its top gate and what counts as a failure there.
    pub gates: Vec<Option<(Gate, Measure)>>,
    /// The group of each leaf, by its gauge and name.
    pub homes: FxHashMap<(usize, usize), usize>,
}

impl Draft {
    /// `None` if the search had to stop first.
    pub fn finish<'a>(
        mut self,
        space: &'a Space,
        merge: bool,
        control: &Control,
    ) -> Option<Model<'a>> {
        for (index, group) in self.groups.iter_mut().enumerate() {
            group.drop_dominated();
            self.homes.extend(group.leaves.iter().map(|leaf| ((leaf.gauge, leaf.id), index)));
        }
        if self.groups.iter().any(|group| group.options.is_empty()) {
            return Some(Model { space, groups: vec![Group::default()], gauges: self.gauges });
        }
        if merge {
            (0..self.groups.len()).for_each(|group| self.contract(group));
            for gauge in 0..self.gauges.len() {
                while let Some((a, b)) = self.next_merge(gauge) {
                    self.merge(a, b);
                    if control.must_stop() {
                        return None;
                    }
                }
            }
        }
        let Self { mut groups, mut gauges, gates, .. } = self;
        groups.retain(|group| !group.slots.is_empty());
        let mut places = FxHashMap::default();
        for (index, group) in groups.iter().enumerate() {
            group.gauges.iter().for_each(|&(gauge, at)| gauges[gauge].members.push((index, at)));
            places.extend(group.leaves.iter().map(|l| ((l.gauge, l.id), (index, l.offset))));
        }
        for (gauge, gate) in gates.iter().enumerate() {
            if let Some((root, measure)) = gate {
                gauges[gauge].tree =
                    Some(Tree::new(root, *measure, |id| places[&(gauge, id)]).ok()?);
            }
        }
        Some(Model { space, groups, gauges })
    }

    fn next_merge(&self, gauge: usize) -> Option<(usize, usize)> {
        let (root, _) = self.gates[gauge].as_ref()?;
        let total = root.occurrences();
        let terms = || root.entries.iter().filter_map(Node::as_gate);
        // Merges that collapse a gate come first, since those that do not only grow.
        let collapsing = terms().find_map(|term| self.collapsing_merge(gauge, term, &total));
        collapsing
            .or_else(|| terms().find_map(|term| self.first_pair(gauge, own_leaves(term, &total))))
    }

    fn collapsing_merge(
        &self,
        gauge: usize,
        gate: &Gate,
        total: &Occurrences,
    ) -> Option<(usize, usize)> {
        let mut below = gate.entries.iter().filter_map(Node::as_gate);
        below.find_map(|gate| self.collapsing_merge(gauge, gate, total)).or_else(|| {
            let single = gate.entries.iter().filter_map(Node::as_block).filter(|id| total[id] == 1);
            let mut single: Vec<usize> = single.collect();
            single.sort_by_key(|&id| self.groups[self.homes[&(gauge, id)]].options.len());
            let own = own_leaves(gate, total);
            let pair = single.get(..2).filter(|_| gate.is_associative());
            pair.and_then(|pair| self.first_pair(gauge, pair.to_vec())).or_else(|| {
                self.first_pair(gauge, Some(own).filter(|own| own.len() == gate.blocks().len())?)
            })
        })
    }

    /// Two of the groups of `leaves`, if all of them are small enough to become one.
    fn first_pair(&self, gauge: usize, leaves: Vec<usize>) -> Option<(usize, usize)> {
        let mut groups: Vec<usize> = leaves.iter().map(|&id| self.homes[&(gauge, id)]).collect();
        groups.sort_unstable();
        groups.dedup();
        let options = || groups.iter().map(|&group| &self.groups[group].options);
        let product: f64 = options().map(|options| options.len() as f64).product();
        let width: usize = options().map(|o| o[0].sums.len() + 3 * o[0].leaves.len()).sum();
        let fits = product <= MOST_OPTIONS && product * width as f64 <= MOST_NUMBERS;
        (groups.len() > 1 && fits).then(|| (groups[0], groups[1]))
    }

    /// Makes `a` the product of `a` and `b`.
    fn merge(&mut self, a: usize, b: usize) {
        let (left, right) =
            (std::mem::take(&mut self.groups[a]), std::mem::take(&mut self.groups[b]));
        let mut gauges: Vec<(usize, usize)> = [&left.gauges[..], &right.gauges].concat();
        gauges.sort_unstable();
        gauges.dedup_by_key(|&mut (gauge, _)| gauge);
        let mut width = 0;
        for (gauge, offset) in &mut gauges {
            *offset = width;
            width += self.gauges[*gauge].points();
        }
        let spread = |group: &Group, option: &Opt| {
            let mut sums = vec![0.0; width];
            for &(gauge, from) in &group.gauges {
                let (to, points) = (offset_of(&gauges, gauge), self.gauges[gauge].points());
                sums[to..to + points].copy_from_slice(&option.sums[from..from + points]);
            }
            sums
        };
        let right_sums: Vec<Vec<f64>> = right.options.iter().map(|o| spread(&right, o)).collect();
        let mut options = Vec::with_capacity(left.options.len() * right.options.len());
        for first in &left.options {
            let first_sums = spread(&left, first);
            options.extend(right.options.iter().zip(&right_sums).map(|(second, sums)| Opt {
                picks: first.picks.iter().chain(&second.picks).copied().collect(),
                sums: first_sums.iter().zip(sums).map(|(a, b)| a + b).collect(),
                leaves: [&first.leaves[..], &second.leaves].concat(),
                min_cycle: first.min_cycle.max(second.min_cycle),
                cycle: first.cycle.min(second.cycle),
            }));
        }
        let shift = left.options[0].leaves.len();
        let moved = right.leaves.iter().map(|leaf| Leaf { offset: leaf.offset + shift, ..*leaf });
        let leaves: Vec<Leaf> = left.leaves.iter().copied().chain(moved).collect();
        self.homes.extend(leaves.iter().map(|leaf| ((leaf.gauge, leaf.id), a)));
        self.groups[a] =
            Group { slots: [left.slots, right.slots].concat(), gauges, leaves, options };
        self.contract(a);
    }

    /// Collapses whatever lies wholly within `group`, in each tree that it has leaves in.
    fn contract(&mut self, group: usize) {
        let mut gauges: Vec<usize> = self.groups[group].leaves.iter().map(|l| l.gauge).collect();
        gauges.sort_unstable();
        gauges.dedup();
        for &gauge in &gauges {
            let Some((mut root, measure)) = self.gates[gauge].take() else { continue };
            let total = root.occurrences();
            root.entries.iter_mut().for_each(|term| self.collapse(group, gauge, term, &total));
            let total = root.occurrences();
            root.entries.retain(|term| {
                let lone = term
                    .as_block()
                    .filter(|id| total[id] == 1 && self.homes[&(gauge, *id)] == group);
                lone.inspect(|&id| self.add_to_sum(group, gauge, id, measure)).is_none()
            });
            self.gates[gauge] =
                (!root.entries.is_empty()).then(|| (Gate::all(root.entries), measure));
        }
        if !gauges.is_empty() {
            self.groups[group].drop_dominated();
        }
    }

    fn collapse(&mut self, group: usize, gauge: usize, node: &mut Node, total: &Occurrences) {
        let Node::Gate(gate) = node else { return };
        let is_inside = |node: &Node| {
            let mut at_home = true;
            node.visit(&mut |id| at_home &= self.homes[&(gauge, id)] == group);
            at_home && node.is_module(total)
        };
        if is_inside(&Node::Gate(gate.clone())) {
            if let Some(leaf) = self.replace_by_leaf(group, gauge, gate) {
                *node = leaf;
            }
            return;
        }
        let (inside, mut rest): (Vec<Node>, Vec<Node>) =
            gate.entries.iter().cloned().partition(is_inside);
        if gate.is_associative() && inside.len() > 1 {
            rest.push(Node::Gate(gate.over(inside)));
            *gate = gate.over(rest);
        }
        gate.entries.iter_mut().for_each(|entry| self.collapse(group, gauge, entry, total));
    }

    /// Replaces the leaves of `gate` by one with the gate's outcome.
    fn replace_by_leaf(&mut self, group: usize, gauge: usize, gate: &Gate) -> Option<Node> {
        let structure = Structure::new(gate).ok()?;
        let (points, group) = (self.gauges[gauge].points(), &mut self.groups[group]);
        let offsets: Vec<usize> =
            structure.blocks().iter().map(|&id| group.offset(gauge, id)).collect();
        let (mut inputs, mut scratch) = (Vec::<Outcome>::new(), Vec::new());
        for option in &mut group.options {
            for point in 0..points {
                inputs.clear();
                inputs.extend(offsets.iter().map(|offset| option.leaves[offset + point]));
                option.leaves[offsets[0] + point] = structure.outcome(&inputs, &mut scratch);
            }
        }
        structure.blocks()[1..].iter().for_each(|&id| group.remove_leaf(gauge, id, points));
        Some(Node::Block(structure.blocks()[0]))
    }

    fn add_to_sum(&mut self, group: usize, gauge: usize, id: usize, measure: Measure) {
        let (points, group) = (self.gauges[gauge].points(), &mut self.groups[group]);
        let (from, to) = (group.offset(gauge, id), offset_of(&group.gauges, gauge));
        for option in &mut group.options {
            for point in 0..points {
                option.sums[to + point] +=
                    option.leaves[from + point].hazard(measure).min(CERTAIN_FAILURE);
            }
        }
        group.remove_leaf(gauge, id, points);
    }
}

impl Group {
    fn offset(&self, gauge: usize, id: usize) -> usize {
        let leaf = self.leaves.iter().find(|leaf| (leaf.gauge, leaf.id) == (gauge, id));
        leaf.expect("a leaf is in the group that is its home").offset
    }

    fn remove_leaf(&mut self, gauge: usize, id: usize, points: usize) {
        let offset = self.offset(gauge, id);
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

fn offset_of(gauges: &[(usize, usize)], gauge: usize) -> usize {
    gauges[gauges.partition_point(|&(other, _)| other < gauge)].1
}

/// The leaves that occur in `gate` and nowhere else.
fn own_leaves(gate: &Gate, total: &Occurrences) -> Vec<usize> {
    let here = gate.occurrences();
    gate.blocks().into_iter().filter(|id| here[id] == total[id]).collect()
}
