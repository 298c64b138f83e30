//! Builds a diagram in one order of its variables, a few steps at a time.

use super::{Decision, Diagram, Id};
use crate::reliability::gates::{Gate, Node};
use crate::study::BlockId;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Keeps the recursion within a small thread's stack.
const DEEPEST: usize = 4000;

/// The steps that were allowed are used up.
struct Paused;

/// A diagram, and whether it can be violated.
type Built = (Id, bool);

/// Where a pause left the work.
#[derive(Default)]
struct Progress {
    /// The place in `gates` of the one that is being built.
    gate: usize,
    entries_done: usize,
    /// What those entries give; see [`Builder::gate`].
    rest: Vec<[Id; 2]>,
}

pub struct Builder<'a> {
    /// Each after those among its entries.
    gates: &'a [&'a Gate],
    terminals: [Id; 3],
    variables: Vec<BlockId>,
    has_three_states: Vec<bool>,
    has_only_two_states: bool,
    nodes: Vec<Decision>,
    /// The nodes by their hash, in open addressing; zero where there is none.
    slots: Vec<Id>,
    /// Recent results of [`Self::select`], by the hash of its operands. A later one may replace one.
    recent: Vec<([Id; 4], Id)>,
    of_block: FxHashMap<BlockId, Built>,
    /// By the gate's address.
    of_gate: FxHashMap<usize, Built>,
    progress: Progress,
    steps: usize,
    most_steps: usize,
}

fn hash([a, b, c, d]: [u32; 4], slots: usize) -> usize {
    let pair = |high: u32, low: u32| u64::from(high) << 32 | u64::from(low);
    let mixed = pair(a, b).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29) ^ pair(c, d);
    (mixed.wrapping_mul(0xd6e8_feb8_6659_fd93) >> (64 - slots.ilog2())) as usize
}

impl<'a> Builder<'a> {
    pub fn new(
        gates: &'a [&'a Gate],
        variables: Vec<BlockId>,
        terminals: [Id; 3],
        may_be_violated: &dyn Fn(BlockId) -> bool,
    ) -> Self {
        let has_three_states =
            Vec::from_iter(variables.iter().map(|&variable| may_be_violated(variable)));
        let mut builder = Self {
            gates,
            terminals,
            has_only_two_states: !has_three_states.contains(&true),
            has_three_states,
            variables,
            nodes: (0..3).map(Decision::terminal).collect(),
            slots: vec![0; 64],
            recent: vec![Default::default(); 64],
            of_block: FxHashMap::default(),
            of_gate: FxHashMap::default(),
            progress: Default::default(),
            steps: 0,
            most_steps: 0,
        };
        for at in 0..builder.variables.len() {
            let has_three = builder.has_three_states[at];
            let id = builder.decision(at as u32, [0, 1, 1 + Id::from(has_three)]);
            builder.of_block.insert(builder.variables[at], (id, has_three));
        }
        builder
    }

    /// Goes on until it has taken this many steps in all, or the diagram is whole.
    pub fn advance(&mut self, steps: usize) -> Option<Diagram> {
        self.most_steps = steps;
        loop {
            let (gate, is_top) =
                (self.gates[self.progress.gate], self.progress.gate + 1 == self.gates.len());
            let built = self.gate(gate, if is_top { self.terminals } else { [0, 1, 2] }).ok()?;
            if is_top {
                return Some(self.finish(built.0));
            }
            self.of_gate.insert(std::ptr::from_ref(gate).addr(), built);
            self.progress = Progress { gate: self.progress.gate + 1, ..Progress::default() };
        }
    }

    /// Works from the entry whose variables come last to the one whose come first. `rest[j][v]` is the
    /// gate's state if j more entries must be up, where v says whether an earlier one was violated.
    fn gate(&mut self, gate: &Gate, [up, lost, violated]: [Id; 3]) -> Result<Built, Paused> {
        let mut entries = Vec::from_iter(gate.entries.iter().map(|entry| match entry {
            Node::Block(block) => self.of_block[block],
            Node::Gate(inner) => self.of_gate[&Arc::as_ptr(inner).addr()],
        }));
        entries.sort_by_key(|entry| self.nodes[entry.0 as usize].variable);
        let first_violated = entries.iter().position(|entry| entry.1);
        if self.progress.entries_done == 0 {
            self.progress.rest = vec![[lost, violated]; gate.need + 2];
            self.progress.rest[0] = [up, if gate.masks { up } else { violated }];
        }
        for (before, &(entry, may_be_violated)) in
            entries.iter().enumerate().rev().skip(self.progress.entries_done)
        {
            let mut rest = self.progress.rest.clone();
            // Beyond `most` the gate cannot be up any more, and all counts behave alike.
            let most = gate.need.min(entries.len() - before + 1);
            for j in (gate.need.saturating_sub(before)..=most).rev() {
                let (fewer, same) = (rest[j.saturating_sub(1)], rest[j]);
                for v in 0..=usize::from(first_violated.is_some_and(|first| first < before)) {
                    rest[j][v] = self.select(
                        entry,
                        [fewer[v], same[v], same[v.max(may_be_violated.into())]],
                        0,
                    )?;
                }
            }
            rest[most + 1] = rest[most];
            self.progress.entries_done += 1;
            self.progress.rest = rest;
        }
        Ok((self.progress.rest[gate.need][0], first_violated.is_some()))
    }

    /// The diagram that is `cases[0]`, `[1]` or `[2]` where `by` is up, lost or violated.
    fn select(&mut self, by: Id, cases: [Id; 3], depth: usize) -> Result<Id, Paused> {
        if by < 3 {
            return Ok(cases[by as usize]);
        }
        if cases == [cases[0]; 3] {
            return Ok(cases[0]);
        }
        let operands = match cases {
            [0, 1, 2] => return Ok(by),
            _ if !self.has_only_two_states => [by, cases[0], cases[1], cases[2]],
            // These are "all" and "any" of two diagrams, in which the order does not matter.
            [0, 1, 1] => return Ok(by),
            [other, 1, 1] | [0, other, _] if other == by => return Ok(by),
            [other, 1, 1] => [by.max(other), by.min(other), 1, 1],
            [0, other, _] => [by.max(other), 0, by.min(other), by.min(other)],
            [up, lost, _] => [by, up, lost, lost],
        };
        let known = self.recent[hash(operands, self.recent.len())];
        if known.0 == operands {
            return Ok(known.1);
        }
        self.steps += 1;
        if self.steps > self.most_steps || depth >= DEEPEST {
            return Err(Paused);
        }
        let nodes = operands.map(|id| (id, self.nodes[id as usize]));
        let variable = nodes.iter().fold(u32::MAX, |first, (_, node)| first.min(node.variable));
        let [bys, a, b, c] = nodes.map(|(id, node)| node.given(id, variable));
        let has_three = self.has_three_states[variable as usize];
        let mut branch = |i: usize| self.select(bys[i], [a[i], b[i], c[i]], depth + 1);
        let (up, lost) = (branch(0)?, branch(1)?);
        let violated = if has_three { branch(2)? } else { lost };
        let id = self.decision(variable, [up, lost, violated]);
        let slot = hash(operands, self.recent.len());
        self.recent[slot] = (operands, id);
        Ok(id)
    }

    fn decision(&mut self, variable: u32, branches: [Id; 3]) -> Id {
        if branches == [branches[0]; 3] {
            return branches[0];
        }
        if 2 * self.nodes.len() > self.slots.len() {
            self.grow();
        }
        let node = Decision { variable, branches };
        let slot = self.slot(node);
        if self.slots[slot] == 0 {
            self.slots[slot] = self.nodes.len() as Id;
            self.nodes.push(node);
        }
        self.slots[slot]
    }

    /// Where it is, or belongs.
    fn slot(&self, node: Decision) -> usize {
        let Decision { variable, branches: [a, b, c] } = node;
        let mut slot = hash([variable, a, b, c], self.slots.len());
        while self.slots[slot] != 0 && self.nodes[self.slots[slot] as usize] != node {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    fn grow(&mut self) {
        self.slots = vec![0; 4 * self.slots.len()];
        for id in 3..self.nodes.len() {
            let slot = self.slot(self.nodes[id]);
            self.slots[slot] = id as Id;
        }
        let size = self.slots.len() / 4;
        for known in std::mem::replace(&mut self.recent, vec![Default::default(); size]) {
            self.recent[hash(known.0, size)] = known;
        }
    }

    /// Keeps only what `root` leads to.
    fn finish(&self, root: Id) -> Diagram {
        let mut used = vec![false; self.nodes.len()];
        used[..3].fill(true);
        used[root as usize] = true;
        for (id, node) in self.nodes.iter().enumerate().rev() {
            if used[id] {
                node.branches.iter().for_each(|&branch| used[branch as usize] = true);
            }
        }
        let mut renamed = vec![0; self.nodes.len()];
        let mut nodes = Vec::new();
        for (id, node) in self.nodes.iter().enumerate().filter(|&(id, _)| used[id]) {
            renamed[id] = nodes.len() as Id;
            nodes.push(Decision { branches: node.branches.map(|b| renamed[b as usize]), ..*node });
        }
        Diagram { variables: self.variables.clone(), nodes, root: renamed[root as usize] }
    }
}
