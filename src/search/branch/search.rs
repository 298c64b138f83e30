//! The depth-first search of one set of variables.

use super::node::Node;
use super::relax::{Relaxed, relax};
use super::rows::{Relaxation, Rows};
use super::task::{Domains, Task};
use super::{narrow, split};
use crate::search::answer::{Answer, weaker};
use crate::search::control::{Control, Effort, Progress};
use crate::search::ids::Assignment;
use crate::search::linear::{self, Multipliers, Options, Problem, step};
use crate::search::proof::{ProofMethod, Stop};

/// The most times that a node is tightened before it is split.
const MOST_ROUNDS: usize = 60;

pub struct Search<'a> {
    pub rows: &'a Rows<'a>,
    /// The incumbent.
    best: Option<Options>,
    /// Only what costs at most this is of interest: less than the incumbent.
    pub cutoff: f64,
    /// The least bound of the nodes that were left unsolved, and why.
    stop: Option<(f64, Stop)>,
    /// Whether the observer follows it.
    pub reports: bool,
}

impl<'a> Search<'a> {
    pub fn new(rows: &'a Rows, cutoff: f64) -> Self {
        Self {
            rows,
            best: None,
            cutoff: step::snap(cutoff, rows.task.step),
            stop: None,
            reports: false,
        }
    }

    pub fn run(mut self, root: Node) -> Answer<Options> {
        let effort = self.rows.task.effort;
        if !root.nonlinear.is_empty() {
            effort.used(ProofMethod::BranchAndBound);
        }
        self.follow_tangents(&root.domains);
        let (mut stack, mut visited) = (vec![root], 0);
        while let Some(node) = stack.pop() {
            if node.bound > self.cutoff {
                continue;
            }
            visited += 1;
            if effort.control.must_stop() || effort.nodes.is_some_and(|most| visited > most) {
                self.leave_unsolved(node.bound, effort.reason(Stop::TooLarge));
                continue;
            }
            stack.extend(self.visit(node).into_iter().rev());
            if self.reports && !stack.is_empty() {
                effort
                    .control
                    .report(Progress::Bound(linear::range(stack.iter().map(|n| n.bound)).0));
            }
        }
        Answer::new(self.best, self.stop.filter(|&(bound, _)| bound <= self.cutoff))
    }

    /// The task's limits, with its observer only if that follows this search.
    pub fn control(&self) -> Control {
        let control = self.rows.task.effort.control;
        if self.reports { control.clone() } else { control.unobserved() }
    }

    fn leave_unsolved(&mut self, bound: f64, reason: Stop) {
        self.stop = weaker(self.stop, Some((bound, reason)));
    }

    /// Takes a solution of the linear rows as the incumbent, if it is valid and within the cutoff.
    /// Returns whether it is valid.
    fn offer(&mut self, found: Options) -> bool {
        let is_valid = self.rows.holds(&found.options);
        if is_valid && found.cost <= self.cutoff {
            self.cutoff = step::below(found.cost, self.rows.task.step);
            if self.reports {
                self.rows.task.effort.control.report(Progress::Found(found.cost));
            }
            self.best = Some(found);
        }
        is_valid
    }

    /// A heuristic for a first incumbent under MTTF targets. A tangent admits only valid
    /// assignments, and the tangent at the best of them admits better ones.
    fn follow_tangents(&mut self, domains: &Domains) {
        let effort = Effort { nodes: Some(1), ..self.rows.task.effort };
        let mut touching = None;
        while !effort.control.must_stop()
            && let Some(problem) = self.rows.tangent_problem(domains, touching.as_deref())
            && let Some(found) = linear::solve(problem, f64::INFINITY, None, effort).into_best()
        {
            let is_better = touching.is_none() || found.cost <= self.cutoff;
            if !self.offer(found.clone()) || !is_better {
                return;
            }
            touching = Some(found.options);
        }
    }

    /// Returns the nodes that replace it, the most promising first: none if it is pruned or solved.
    fn visit(&mut self, mut node: Node) -> Vec<Node> {
        if node.nonlinear.is_empty() {
            self.solve_linear(&node);
            return Vec::new();
        }
        let Some((problem, multipliers)) = self.tighten(&mut node) else { return Vec::new() };
        if node.nonlinear.is_empty() {
            return vec![node];
        }
        if !split::has_open_pivot(self.rows, &node) {
            // The relaxation's optimum bounds the node, and solves it if it is valid.
            node.bound =
                match linear::attempt(&problem, &multipliers, self.cutoff, self.rows.task.effort) {
                    Answer::Infeasible => return Vec::new(),
                    Answer::Stopped { bound, .. } => bound.max(node.bound),
                    Answer::Optimal(solution) => {
                        if self.offer(Options {
                            cost: solution.cost,
                            options: problem.named(&solution),
                        }) {
                            return Vec::new();
                        }
                        solution.cost
                    }
                };
        }
        split::children(self.rows, &node, &problem, &multipliers)
    }

    /// Solves a node in which no nonlinear constraint can be broken.
    fn solve_linear(&mut self, node: &Node) {
        let (task, control) = (self.rows.task, self.control());
        let effort = Effort { control: &control, ..task.effort };
        let answer =
            linear::solve(self.rows.problem(&node.domains, &[]), self.cutoff, task.start, effort);
        if let Some((bound, reason)) = answer.stop() {
            self.leave_unsolved(bound.max(node.bound), reason);
        }
        if answer.into_best().is_some_and(|found| !self.offer(found)) {
            self.leave_unsolved(node.bound, Stop::Precision);
        }
    }

    /// Drops options until little more goes, and returns the node's relaxation. `None` if the node
    /// is pruned: nothing within the cutoff is left.
    pub fn tighten(&self, node: &mut Node) -> Option<(Problem, Multipliers)> {
        let (rows, effort) = (self.rows, self.rows.task.effort);
        for round in 1.. {
            let relaxations = self.relax_all(node)?;
            let mut problem = rows.problem(&node.domains, &relaxations);
            let size = problem.size();
            if !problem.presolve(self.cutoff) {
                break;
            }
            let multipliers = linear::multipliers(&problem, self.cutoff, effort);
            node.bound = node.bound.max(step::round_up(multipliers.bound, problem.step));
            let cutoff = self.cutoff.min(problem.dearest());
            problem.fix_by_reduced_cost(&multipliers.of_row, cutoff);
            if !problem.presolve(cutoff) {
                break;
            }
            for var in &problem.vars {
                if var.len() < node.domains[var.id].len() {
                    node.domains[var.id] = var.options.as_slice().into();
                }
            }
            let must_stop = effort.control.must_stop();
            let narrowed = !must_stop && self.narrow_all(node, &problem, &multipliers, cutoff);
            let lost_an_eighth = (size - problem.size()) * 8 > size - problem.vars.len();
            if !(lost_an_eighth || narrowed) || round == MOST_ROUNDS || must_stop {
                return Some((problem, multipliers));
            }
        }
        None
    }

    /// A row for each nonlinear constraint that stays in the node. `None` if one is surely broken.
    pub fn relax_all(&self, node: &mut Node) -> Option<Vec<Relaxation>> {
        let Task { model, bounds, .. } = self.rows.task;
        let mut relaxations = Vec::new();
        for (index, mut ranges) in std::mem::take(&mut node.nonlinear) {
            let constraint = &model.constraints[index];
            if constraint.members.iter().all(|&(variable, _)| node.domains[variable].len() == 1) {
                let assignment: Assignment =
                    node.domains.iter().map(|options| options[0]).collect();
                if !model.holds(constraint, bounds[index], &assignment) {
                    return None;
                }
                continue;
            }
            match relax(model, constraint, bounds[index], &node.domains, &mut ranges) {
                Relaxed::Broken => return None,
                Relaxed::Met => {}
                Relaxed::Row(terms, bound) => {
                    relaxations.push(Relaxation { constraint: index, terms, bound });
                    node.nonlinear.push((index, ranges));
                }
            }
        }
        Some(relaxations)
    }

    /// Narrows the ranges of each MTTF without a tree. Returns whether that helped much.
    fn narrow_all(
        &self,
        node: &mut Node,
        problem: &Problem,
        multipliers: &Multipliers,
        cutoff: f64,
    ) -> bool {
        let model = self.rows.task.model;
        let first_row = problem.rows.len() - node.nonlinear.len();
        // A small node is quicker to split than to narrow.
        let is_large = problem.vars.iter().map(|var| (var.len() as f64).ln()).sum::<f64>() > 9.0;
        let mut helped = false;
        for (row, (constraint, ranges)) in (first_row..).zip(&mut node.nonlinear) {
            let constraint = &model.constraints[*constraint];
            if let Some(grid) = constraint.grid().filter(|_| is_large && constraint.tree.is_none())
            {
                let before = narrow::looseness(grid, ranges);
                narrow::narrow(model, constraint, (problem, row), multipliers, cutoff, ranges);
                helped |= before > 1e-5 && narrow::looseness(grid, ranges) < 0.93 * before;
            }
        }
        helped
    }
}
