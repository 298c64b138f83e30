//! Branch and bound, which presolves and splits its problem again as it shrinks.
//!
//! Every solution within the cutoff is matched or beaten by the best one so far, or by one in an open
//! node. So once no node is open, the best is proved.

mod branching;
mod implied;
mod limits;
mod node;
mod relaxation;
mod simplex;

use super::budget::{Budget, Halt};
use super::greedy;
use super::presolve::{self, Excess};
use super::problem::{Domains, Problem, Rank, Solution};
use super::proof::{ProofMethod, Stop};
use node::Node;
use std::rc::Rc;

pub use branching::hub;
pub use node::{first_bound, presolved_within, reduced_costs};

/// Nodes are taken by their bound while the open ones hold about this many numbers, and else depth first.
const MOST_OPEN_NUMBERS: usize = 8_000_000;
/// The most times that one node is bounded anew after losing options.
const MOST_PASSES: usize = 20;

pub struct Tree {
    open: Vec<Node>,
    /// The cheapest solution that it has found.
    pub best: Option<Solution>,
    /// The highest cost that is still of interest.
    cutoff: f64,
    /// Whether it ends with its first solution.
    takes_any: bool,
}

impl Tree {
    /// `problem` is presolved, and has variables.
    pub fn new(problem: Rc<Problem>, cutoff: f64, takes_any: bool) -> Self {
        Self { open: vec![Node::new(problem)], best: None, cutoff, takes_any }
    }

    /// The best solution within some domains of a problem, or with `takes_any` the first.
    pub fn within(problem: &Rc<Problem>, domains: Domains, cutoff: f64, takes_any: bool) -> Self {
        Self {
            open: vec![Node::new(problem.clone()).within(domains)],
            best: None,
            cutoff,
            takes_any,
        }
    }

    pub fn lower_cutoff(&mut self, cutoff: f64) {
        self.cutoff = self.cutoff.min(cutoff);
        self.open.retain(|node| node.bound <= self.cutoff);
    }

    /// No solution within the cutoff costs less. It is infinite once the search has ended.
    pub fn bound(&self) -> f64 {
        self.open.iter().map(|node| node.bound).fold(f64::INFINITY, f64::min)
    }

    /// Searches until no node is open, or pauses between two nodes after so much work.
    pub fn run(&mut self, work: usize, budget: &Budget) -> Result<(), Stop> {
        let end = budget.spent().saturating_add(work);
        while budget.spent() < end && !(self.takes_any && self.best.is_some()) {
            let Some(mut node) = self.open.pop() else { break };
            let others = self.open.len();
            match self.visit(&mut node, budget) {
                Ok(()) | Err(Halt::Empty) => {}
                Err(Halt::Stopped(reason)) => {
                    self.open.push(node);
                    return Err(reason);
                }
            }
            if self.open.len() <= others {
                self.turn_to_lowest_bound();
            }
        }
        Ok(())
    }

    /// After a plunge has ended, the next starts from the node with the lowest bound.
    fn turn_to_lowest_bound(&mut self) {
        let Some(first) = self.open.first() else { return };
        let numbers = first.problem.size() + first.simplex.rows.len().pow(2);
        if self.takes_any || self.open.len() * numbers.max(4000) > MOST_OPEN_NUMBERS {
            return;
        }
        let places = (0..self.open.len()).rev();
        if let Some(lowest) =
            places.min_by(|&a, &b| self.open[a].bound.total_cmp(&self.open[b].bound))
        {
            self.open[lowest..].rotate_left(1);
        }
    }

    fn offer(&mut self, problem: &Problem, solution: Solution) {
        if solution.cost <= self.cutoff {
            self.lower_cutoff(problem.cheaper_than(solution.cost));
            self.best = Some(solution);
        }
    }

    /// Settles a node, or opens others that hold all that is of interest in it.
    fn visit(&mut self, node: &mut Node, budget: &Budget) -> Result<(), Halt> {
        let problem = node.problem.clone();
        let (mut passes, mut gap) = (0, f64::INFINITY);
        loop {
            // 1. The bound. The relaxation may well be a solution, or be a few steps from one.
            let relaxation = node.relax(self.cutoff, budget)?;
            let options = relaxation.rounded();
            let broken = problem.broken_by(&options);
            if broken.is_empty() {
                self.offer(&problem, problem.solution(&options));
            } else if !node.limits.is_empty()
                && problem.variables.iter().all(|it| it.rank != Rank::Piece)
                && let Some(mended) = greedy::from(&problem, &node.domains, options, budget)?
            {
                self.offer(&problem, problem.solution(&mended));
            }
            let room = node.room(self.cutoff);
            if relaxation.bound > room || (self.takes_any && self.best.is_some()) {
                return Ok(());
            }
            // 2. The options that it rules out, and what else makes the next bound tighter.
            let has_new_limits = node.narrow_limits(&relaxation, room, &mut gap, budget)?;
            relaxation.rule_out(&problem, &mut node.domains, room);
            relaxation.probe(&problem, &mut node.domains, budget)?;
            node.domains.narrow(&problem)?;
            passes += 1;
            if has_new_limits
                || (passes < MOST_PASSES && !relaxation.is_within(&problem, &node.domains))
            {
                continue;
            }
            // 3. A smaller problem, or else two halves.
            if node.is_worth_presolving() {
                return self.presolve(node, &relaxation.excess(room), budget);
            }
            if node.try_labels(budget)? {
                continue;
            }
            budget.used(ProofMethod::BranchAndBound);
            let halves = branching::halves(
                node,
                &relaxation,
                &broken,
                (!self.takes_any).then_some(room),
                budget,
            )?;
            node.simplex.drop_slack_rows();
            // Each half has its own basis. Counting those bytes keeps a bounded effort from filling the memory.
            budget.spend(size_of::<f64>() * node.simplex.rows.len().pow(2))?;
            for domains in halves {
                self.open.push(node.within(domains));
            }
            return Ok(());
        }
    }

    /// Presolves a node. If it splits, all parts but the largest are solved here and now.
    fn presolve(&mut self, node: &Node, excess: &Excess, budget: &Budget) -> Result<(), Halt> {
        let smaller =
            presolve::presolved(&node.problem, node.domains.clone(), Some(excess), budget)?;
        let (mut settled, parts) = presolve::parts(smaller);
        let mut parts = Vec::from_iter(parts.into_iter().map(|part| Node::new(Rc::new(part))));
        // What the parts may cost beyond their bounds.
        let mut spare = self.cutoff - settled.cost;
        if parts.len() > 1 {
            budget.used(ProofMethod::Decomposition);
            for part in &mut parts {
                part.relax(spare, budget)?;
                spare -= part.bound;
            }
        }
        let largest = parts.pop();
        for part in parts {
            // Under a cutoff, a part's first solution could leave too little for the others.
            let (bound, takes_any) = (part.bound, self.takes_any && spare.is_infinite());
            let mut tree = Self { open: vec![part], best: None, cutoff: bound + spare, takes_any };
            tree.run(usize::MAX, budget)?;
            let best = tree.best.ok_or(Halt::Empty)?;
            spare -= best.cost - bound;
            settled.add(&best);
        }
        let Some(mut largest) = largest else {
            self.offer(&node.problem, settled);
            return Ok(());
        };
        Rc::make_mut(&mut largest.problem).settle(&settled);
        largest.bound = node.bound.max(settled.cost + largest.bound);
        self.open.push(largest);
        Ok(())
    }
}
