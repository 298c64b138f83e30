//! Minimal cut sets, by Rauzy's algorithm on a decision diagram of three-state blocks.
//!
//! The family of cut sets is itself a diagram, so it is counted and its likeliest members are
//! found without listing the rest.

use super::diagram::{Decision, Diagram, Id, TooEntangled};
use super::gates::Gate;
use super::outcome::{Measure, Outcome};
use crate::study::{BlockId, State};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// As a function, "has not failed"; as a family, the empty one.
const NONE: Id = 0;
/// As a function, "has failed"; as a family, the empty set alone.
const DONE: Id = 1;
const MOST_STEPS: usize = 7_000_000;
const DEEPEST: usize = 4000;

/// Block failures that together fail the function, and none of which can be left out or eased.
#[derive(Debug, Clone, PartialEq)]
pub struct CutSet {
    /// Each block, and whether being down is enough or it must be violated.
    pub blocks: Vec<(BlockId, Measure)>,
    /// That all of them happen within the lifetime. Cut sets overlap, so these do not add up.
    pub probability: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub struct CutSets {
    /// Likeliest first.
    pub likeliest: Vec<CutSet>,
    /// How many there are in all.
    pub count: f64,
}

/// The `most` likeliest minimal cut sets of `gate`, where `measure` says what a failure is. Sets
/// that need a block in a state which it cannot be in are left out.
pub fn cut_sets(
    gate: &Gate,
    measure: Measure,
    outcome_of: impl Fn(BlockId) -> Outcome,
    can_be: impl Fn(BlockId, State) -> bool,
    most: usize,
) -> Result<CutSets, TooEntangled> {
    let lost = if measure.counts(State::Lost) { DONE } else { NONE };
    let diagram = Diagram::new(gate, [NONE, lost, DONE], &|block| can_be(block, State::Violated))?;
    let mut families = Families {
        function: &diagram,
        nodes: (0..2).map(Decision::terminal).collect(),
        sifted: FxHashMap::default(),
    };
    let mut minimal = vec![NONE, DONE, NONE];
    let possible = |&block: &BlockId| [State::Lost, State::Violated].map(|s| can_be(block, s));
    let possible: Vec<[bool; 2]> = diagram.variables.iter().map(possible).collect();
    for node in &diagram.nodes[3..] {
        let [up, lost, violated] = node.branches;
        let [can_be_lost, can_be_violated] = possible[node.variable as usize];
        let mut branches = [minimal[up as usize], NONE, NONE];
        if can_be_lost {
            branches[1] = families.without(minimal[lost as usize], minimal[up as usize], 0)?;
        }
        if can_be_violated {
            let eased = if can_be_lost { lost } else { up };
            branches[2] =
                families.without(minimal[violated as usize], minimal[eased as usize], 0)?;
        }
        minimal.push(families.family(node.variable, branches));
    }
    let weights = diagram.variables.iter().map(|&block| {
        let outcome = outcome_of(block);
        [1.0, outcome.down(), outcome.violated]
    });
    Ok(families.likeliest(minimal[diagram.root as usize], &weights.collect::<Vec<_>>(), most))
}

/// Families of sets. A node's branches are the sets without its block, with it down, and with it
/// violated.
struct Families<'a> {
    function: &'a Diagram,
    nodes: IndexSet<Decision, FxBuildHasher>,
    sifted: FxHashMap<(Id, Id), Id>,
}

impl Families<'_> {
    fn family(&mut self, variable: u32, branches: [Id; 3]) -> Id {
        if branches[1..] == [NONE; 2] {
            return branches[0];
        }
        self.nodes.insert_full(Decision { variable, branches }).0 as Id
    }

    /// The sets of `family` that `others` lacks. Gates are monotone, so a minimal set that still fails
    /// with a block eased is a minimal one there too.
    fn without(&mut self, family: Id, mut others: Id, depth: usize) -> Result<Id, TooEntangled> {
        let sets = self.nodes[family as usize];
        while family != NONE && self.nodes[others as usize].variable < sets.variable {
            others = self.nodes[others as usize].branches[0];
        }
        if family == others || family == NONE {
            return Ok(NONE);
        }
        if others == NONE {
            return Ok(family);
        }
        if let Some(&known) = self.sifted.get(&(family, others)) {
            return Ok(known);
        }
        if self.sifted.len() >= MOST_STEPS || depth >= DEEPEST {
            return Err(TooEntangled);
        }
        let theirs = self.nodes[others as usize];
        let cases =
            if theirs.variable == sets.variable { theirs.branches } else { [others, NONE, NONE] };
        let mut branches = sets.branches;
        for (branch, case) in branches.iter_mut().zip(cases) {
            *branch = self.without(*branch, case, depth + 1)?;
        }
        let id = self.family(sets.variable, branches);
        self.sifted.insert((family, others), id);
        Ok(id)
    }

    /// A best-first walk, guided by the likeliest completion below each node.
    fn likeliest(&self, root: Id, weights: &[[f64; 3]], most: usize) -> CutSets {
        let (mut count, mut best) = (vec![0.0, 1.0], vec![0.0, 1.0]);
        for node in self.nodes.iter().skip(2) {
            let below = node.branches.iter().zip(weights[node.variable as usize]);
            count.push(node.branches.iter().map(|&branch| count[branch as usize]).sum());
            best.push(below.map(|(&b, weight)| weight * best[b as usize]).fold(0.0, f64::max));
        }
        let mut partial = vec![(root, CutSet { blocks: Vec::new(), probability: 1.0 })];
        // Bits order as the numbers do; rounded, so that ties go to the walk that is furthest on.
        let rank = |probability: f64| probability.to_bits() >> 16;
        let mut open = BinaryHeap::from([(0, 0)]);
        let mut likeliest = Vec::new();
        while let Some((_, index)) = open.pop().filter(|_| likeliest.len() < most) {
            let (id, set) = partial[index].clone();
            if id == DONE {
                likeliest.push(set);
                continue;
            }
            let node = self.nodes[id as usize];
            let needs = [None, Some(Measure::Down), Some(Measure::Violated)];
            for (i, &branch) in node.branches.iter().enumerate().filter(|(_, b)| **b != NONE) {
                let variable = node.variable as usize;
                let mut next = set.clone();
                next.blocks.extend(needs[i].map(|need| (self.function.variables[variable], need)));
                next.probability *= weights[variable][i];
                open.push((rank(next.probability * best[branch as usize]), partial.len()));
                partial.push((branch, next));
            }
        }
        likeliest.sort_by_key(|set| Reverse(set.probability.to_bits()));
        CutSets { likeliest, count: count[root as usize] }
    }
}
