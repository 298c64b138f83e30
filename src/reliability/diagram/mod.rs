//! Reduced, ordered decision diagrams over variables that are up, lost or violated.

mod builder;
mod order;

use super::gates::Gate;
use super::outcome::Outcome;
use crate::study::{BlockId, State};
use builder::Builder;
use rayon::prelude::*;

/// The states in the order of a node's branches. The terminals have these indexes too.
pub const STATES: [State; 3] = [State::Up, State::Lost, State::Violated];
/// The most steps of each order of the variables: some seconds, and some hundred megabytes.
const MOST_STEPS: usize = 8_000_000;
/// A diagram that takes no more steps in the order of the study keeps that order.
const FEW_STEPS: usize = 5000;
const EARLY_STEPS: usize = 100_000;
const SLOW_PACE: usize = 8;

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
    /// `terminals` maps the gate's three states to those that the diagram tells apart. A variable
    /// that cannot be violated has two states, and its third branch is its second.
    ///
    /// No order of the variables is good for all gates. So several race, and the first to finish wins.
    pub fn new(
        gate: &Gate,
        terminals: [Id; 3],
        may_be_violated: &dyn Fn(BlockId) -> bool,
    ) -> Result<Self, TooEntangled> {
        let gates = gate.gates();
        let builder = |order| Builder::new(&gates, order, terminals, may_be_violated);
        if let Some(done) = builder(order::stated(gate)).advance(FEW_STEPS) {
            return Ok(done);
        }
        let (mut racing, mut steps) = (order::others(gate).map(builder), FEW_STEPS);
        while steps <= SLOW_PACE * MOST_STEPS {
            // The first order wins early or hardly ever, so it soon slows down.
            let paces = [steps.min(EARLY_STEPS).max(steps / SLOW_PACE), steps, steps];
            let each = racing.par_iter_mut().zip(paces);
            let done = Vec::from_par_iter(
                each.map(|(builder, steps)| builder.advance(steps.min(MOST_STEPS))),
            );
            if let Some(smallest) =
                done.into_iter().flatten().min_by_key(|diagram| diagram.nodes.len())
            {
                return Ok(smallest);
            }
            steps += steps / 8;
        }
        Err(TooEntangled)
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

    /// For each variable, the probability that the gate is down if that one is lost, and if it is violated.
    pub fn down_given(&self, variables: &[Outcome]) -> Vec<[f64; 2]> {
        let mut down = Vec::with_capacity(self.nodes.len());
        down.extend([0.0, 1.0, 1.0]);
        for node in &self.nodes[3..] {
            let (variable, [up, lost, violated]) =
                (variables[node.variable as usize], node.branches.map(|id| down[id as usize]));
            down.push(variable.up * up + variable.lost * lost + variable.violated * violated);
        }
        let (mut reach, mut given) =
            (vec![0.0; down.len()], vec![[down[self.root as usize]; 2]; variables.len()]);
        reach[self.root as usize] = 1.0;
        for (id, node) in self.nodes.iter().enumerate().skip(3).rev() {
            let (here, variable) = (reach[id], node.variable as usize);
            for (&branch, state) in node.branches.iter().zip(STATES) {
                reach[branch as usize] += here * variables[variable].of(state);
            }
            for (given, &branch) in given[variable].iter_mut().zip(&node.branches[1..]) {
                *given += here * (down[branch as usize] - down[id]);
            }
        }
        given
    }

    /// With `worth` for each of the gate's states, the mean is linear in each variable's outcome. This
    /// gives for each variable the factors of its three probabilities, up to a constant: one pass up
    /// and one down, as for Birnbaum's importance.
    pub fn slopes(
        &self,
        of: impl Fn(BlockId) -> Outcome,
        worth: [f64; 3],
        mut give: impl FnMut(BlockId, [f64; 3]),
    ) {
        let variables = Vec::from_iter(
            self.variables.iter().map(|&block| STATES.map(|state| of(block).of(state))),
        );
        let mut means = Vec::with_capacity(self.nodes.len());
        means.extend(worth);
        for node in &self.nodes[3..] {
            let weights = variables[node.variable as usize];
            means.push((0..3).map(|at| weights[at] * means[node.branches[at] as usize]).sum());
        }
        let (mut reach, mut slopes) =
            (vec![0.0; self.nodes.len()], vec![[0.0; 3]; variables.len()]);
        reach[self.root as usize] = 1.0;
        for (id, node) in self.nodes.iter().enumerate().skip(3).rev() {
            let (here, variable) = (reach[id], node.variable as usize);
            for (at, &branch) in node.branches.iter().enumerate() {
                reach[branch as usize] += here * variables[variable][at];
                slopes[variable][at] += here * means[branch as usize];
            }
        }
        self.variables.iter().zip(slopes).for_each(|(&block, of_block)| give(block, of_block));
    }
}
