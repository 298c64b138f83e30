//! Reduced, ordered decision diagrams over variables that are up, lost or violated.

use super::gates::{Gate, Identity, Node};
use super::outcome::Outcome;
use crate::study::{BlockId, State};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// The states in the order of a node's branches. The terminals have these indexes too.
pub const STATES: [State; 3] = [State::Up, State::Lost, State::Violated];
const MOST_STEPS: usize = 3_000_000;
/// Keeps the recursion within a small thread's stack.
const DEEPEST: usize = 4000;

/// A terminal (0 to 2) or a decision.
pub type Id = u32;

/// Blocks are shared so widely that the diagram outgrows its limit.
#[derive(Debug, Clone, Copy)]
pub struct TooEntangled;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Decision {
    /// Variables are numbered in the order in which they are tested. A terminal's is the largest.
    pub variable: u32,
    pub branches: [Id; 3],
}

impl Decision {
    pub fn terminal(id: Id) -> Self {
        Self { variable: u32::MAX, branches: [id; 3] }
    }

    /// Where it leads in each state of `variable`, which is not after its own.
    pub fn given(self, id: Id, variable: u32) -> [Id; 3] {
        if self.variable == variable { self.branches } else { [id; 3] }
    }
}

/// The state of a gate as a function of independent variables.
#[derive(Debug, Clone)]
pub struct Diagram {
    /// What each variable stands for.
    pub variables: Vec<BlockId>,
    /// The terminals, then each decision after those that it leads to.
    pub nodes: Vec<Decision>,
    pub root: Id,
}

impl Diagram {
    /// `terminals` maps the gate's three states to those that the diagram tells apart.
    pub fn new(gate: &Gate, terminals: [Id; 3]) -> Result<Self, TooEntangled> {
        let mut variables = IndexSet::default();
        gate.visit(&mut |block| _ = variables.insert(block));
        let nodes = (0..3).map(Decision::terminal).collect();
        let (selected, built) = Default::default();
        let mut builder = Builder { variables, nodes, selected, built };
        for inner in gate.gates().into_iter().filter(|inner| !std::ptr::eq(*inner, gate)) {
            let id = builder.gate(inner, [0, 1, 2])?;
            builder.built.insert(Identity::Gate(inner), id);
        }
        let root = builder.gate(gate, terminals)?;
        Ok(builder.finish(root))
    }

    /// The exact outcome, as a sum over disjoint paths.
    pub fn outcome(&self, of: impl Fn(BlockId) -> Outcome) -> Outcome {
        let variables: Vec<Outcome> = self.variables.iter().map(|&block| of(block)).collect();
        // The probability of passing through each node, pushed down from the root.
        let mut reach = vec![0.0; self.nodes.len()];
        reach[self.root as usize] = 1.0;
        for (id, node) in self.nodes.iter().enumerate().skip(3).rev() {
            let (here, variable) = (reach[id], variables[node.variable as usize]);
            reach[node.branches[0] as usize] += here * variable.up;
            reach[node.branches[1] as usize] += here * variable.lost;
            reach[node.branches[2] as usize] += here * variable.violated;
        }
        Outcome { up: reach[0], lost: reach[1], violated: reach[2] }
    }

    /// The gate's state when `variable` is in `STATES[branch]` and all others are up.
    pub fn alone(&self, variable: usize, branch: usize) -> usize {
        let mut id = self.root as usize;
        while id >= 3 {
            let node = self.nodes[id];
            id =
                node.branches[if node.variable as usize == variable { branch } else { 0 }] as usize;
        }
        id
    }
}

struct Builder {
    variables: IndexSet<BlockId, FxBuildHasher>,
    nodes: IndexSet<Decision, FxBuildHasher>,
    selected: FxHashMap<(Id, [Id; 3]), Id>,
    built: FxHashMap<Identity, Id>,
}

impl Builder {
    fn decision(&mut self, variable: u32, branches: [Id; 3]) -> Id {
        if branches == [branches[0]; 3] {
            return branches[0];
        }
        self.nodes.insert_full(Decision { variable, branches }).0 as Id
    }

    /// Works from the last entry to the first. `rest[j][v]` is the gate's state if j more entries
    /// must be up, where v says whether an earlier one was violated.
    fn gate(&mut self, gate: &Gate, [up, lost, violated]: [Id; 3]) -> Result<Id, TooEntangled> {
        let mut rest = vec![[lost, violated]; gate.need + 2];
        rest[0] = [up, if gate.masks { up } else { violated }];
        for (before, entry) in gate.entries.iter().enumerate().rev() {
            let entry = match entry {
                Node::Gate(_) => self.built[&entry.identity()],
                Node::Block(block) => {
                    let variable = self.variables.insert_full(*block).0 as u32;
                    self.decision(variable, [0, 1, 2])
                }
            };
            // Beyond `most` the gate cannot be up any more, and all counts behave alike.
            let most = gate.need.min(gate.entries.len() - before + 1);
            for j in (gate.need.saturating_sub(before)..=most).rev() {
                let (fewer, same) = (rest[j.saturating_sub(1)], rest[j]);
                for v in 0..2 {
                    rest[j][v] = self.select(entry, [fewer[v], same[v], same[1]], 0)?;
                }
            }
            rest[most + 1] = rest[most];
        }
        Ok(rest[gate.need][0])
    }

    /// The diagram that is `cases[0]`, `[1]` or `[2]` where `by` is up, lost or violated.
    fn select(&mut self, by: Id, cases: [Id; 3], depth: usize) -> Result<Id, TooEntangled> {
        if by < 3 {
            return Ok(cases[by as usize]);
        }
        if cases == [cases[0]; 3] {
            return Ok(cases[0]);
        }
        if let Some(&known) = self.selected.get(&(by, cases)) {
            return Ok(known);
        }
        if self.selected.len() >= MOST_STEPS || depth >= DEEPEST {
            return Err(TooEntangled);
        }
        let operands = [by, cases[0], cases[1], cases[2]].map(|id| (id, self.nodes[id as usize]));
        let variable = operands.iter().fold(u32::MAX, |first, (_, node)| first.min(node.variable));
        let [bys, a, b, c] = operands.map(|(id, node)| node.given(id, variable));
        let mut branches = [0; 3];
        for (i, branch) in branches.iter_mut().enumerate() {
            *branch = self.select(bys[i], [a[i], b[i], c[i]], depth + 1)?;
        }
        let id = self.decision(variable, branches);
        self.selected.insert((by, cases), id);
        Ok(id)
    }

    /// Keeps only what `root` leads to.
    fn finish(self, root: Id) -> Diagram {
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
        let variables = self.variables.into_iter().collect();
        Diagram { variables, nodes, root: renamed[root as usize] }
    }
}
