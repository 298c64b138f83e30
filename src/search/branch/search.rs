//! The depth-first search of one set of groups.

use super::owners::Owners;
use super::relax::{Ranges, Relaxed, relax};
use super::rows::{self, Rows};
use super::{Live, Task, narrow, split};
use crate::search::control::Progress;
use crate::search::linear::{self, Answer, Effort, Layout, Prices, Problem, step};
use crate::search::model::Selection;
use std::sync::Arc;

/// The most times that a node is tightened before it is split.
const MOST_ROUNDS: usize = 60;

#[derive(Clone)]
pub struct Node {
    pub live: Live,
    /// The curved gauges that may still be broken, each with the ranges of its hazards.
    pub curved: Vec<(usize, Ranges)>,
    /// No selection in it costs less.
    pub bound: f64,
}

impl Node {
    pub fn root(rows: &Rows, live: Live) -> Self {
        let curved = rows.curved.iter().map(|&gauge| (gauge, Ranges::new())).collect();
        Self { live, curved, bound: f64::NEG_INFINITY }
    }

    /// The part of it in which `group` has one of `options`.
    pub fn with(&self, group: usize, options: Arc<[u32]>) -> Self {
        let mut part = self.clone();
        part.live[group] = options;
        part
    }
}

pub struct Search<'a> {
    rows: &'a Rows<'a>,
    /// The cost, and an option for each of the groups.
    best: Option<(f64, Vec<u32>)>,
    cutoff: f64,
    /// The least bound of the nodes that were left unsolved.
    open: Option<f64>,
    /// Whether the observer follows it.
    pub reports: bool,
}

impl<'a> Search<'a> {
    pub fn new(rows: &'a Rows, cutoff: f64) -> Self {
        Self {
            rows,
            best: None,
            cutoff: step::snap(cutoff, rows.task.step),
            open: None,
            reports: false,
        }
    }

    pub fn run(mut self, root: Node) -> Answer<(f64, Vec<u32>)> {
        let Effort { control, nodes } = self.rows.task.effort;
        self.follow_tangents(&root.live);
        let (mut stack, mut visited) = (vec![root], 0);
        while let Some(node) = stack.pop() {
            if node.bound > self.cutoff {
                continue;
            }
            visited += 1;
            if control.must_stop() || nodes.is_some_and(|most| visited > most) {
                self.leave_open(node.bound);
                continue;
            }
            stack.extend(self.visit(node).into_iter().rev());
            if self.reports && !stack.is_empty() {
                control.report(Progress::Bound(linear::range(stack.iter().map(|n| n.bound)).0));
            }
        }
        Answer { best: self.best, open: self.open.filter(|&open| open <= self.cutoff) }
    }

    /// Searches each function on its own and joins their tables. `None` unless the set is large,
    /// has curved gauges, and consists of functions that share few groups.
    pub fn by_owners(&self, root: &Node) -> Option<Answer<(f64, Vec<u32>)>> {
        let (rows, task) = (self.rows, self.rows.task);
        let size: f64 = rows.groups.iter().map(|&group| (root.live[group].len() as f64).ln()).sum();
        let owner = |&gauge: &usize| task.model.gauges[gauge].owner;
        let first = rows.curved.first().map(owner).filter(|_| size > task.large)?;
        rows.linear.iter().chain(&rows.curved).any(|gauge| owner(gauge) != first).then_some(())?;
        let mut node = root.clone();
        // These rows only set the prices, and for that a tangent is better than a first chord.
        let mut extras = self.relax_all(&mut node)?;
        for extra in &mut extras {
            if let Some(tangent) = rows.tangent(extra.gauge, &node.live, None) {
                *extra = tangent;
            }
        }
        let problem = rows.problem(&node.live, &extras);
        let layout = Layout::of(&problem).filter(|layout| layout.common_rows.is_empty())?;
        let owners =
            Owners { rows, live: &node.live, curved: extras.iter().map(|e| e.gauge).collect() };
        let control =
            if self.reports { task.effort.control } else { &task.effort.control.unobserved() };
        let effort = Effort { control, ..task.effort };
        // Any prices will do, and those of a tangent that nothing meets are too large to work with.
        let prices =
            Some(layout.prices(&problem)).filter(|prices| prices.bound <= problem.dearest());
        let prices = prices.unwrap_or_else(|| Prices::new(&problem, vec![0.0; problem.rows.len()]));
        let cutoff = self.cutoff.min(problem.dearest());
        let Answer { best, open } =
            linear::by_tables(&problem, &layout, &prices, cutoff, Some(&owners), effort)?;
        Some(Answer { best: best.map(|solution| (solution.cost, problem.named(&solution))), open })
    }

    fn leave_open(&mut self, bound: f64) {
        self.open = Some(self.open.map_or(bound, |open| open.min(bound)));
    }

    /// Takes a selection that meets the linear rows as the best so far, if it is valid.
    fn offer(&mut self, cost: f64, options: Vec<u32>) -> bool {
        let is_valid = self.rows.holds(&options);
        if is_valid && cost <= self.cutoff {
            self.cutoff = step::below(cost, self.rows.task.step);
            self.best = Some((cost, options));
            if self.reports {
                self.rows.task.effort.control.report(Progress::Found(cost));
            }
        }
        is_valid
    }

    /// Finds a good first selection under MTTF targets. A tangent admits only valid selections,
    /// and the tangent at the best of them admits better ones.
    fn follow_tangents(&mut self, live: &Live) {
        let mut touching = None;
        while let Some(problem) = self.rows.tangent_problem(live, touching.as_deref()) {
            let effort = Effort { nodes: Some(1), ..self.rows.task.effort };
            let Some((cost, options)) = linear::solve(problem, f64::INFINITY, None, effort).best
            else {
                return;
            };
            let is_better = touching.is_none() || cost <= self.cutoff;
            if !self.offer(cost, options.clone()) || !is_better {
                return;
            }
            touching = Some(options);
        }
    }

    /// Returns the nodes that replace it, the most promising first.
    fn visit(&mut self, mut node: Node) -> Vec<Node> {
        let (rows, effort) = (self.rows, self.rows.task.effort);
        if node.curved.is_empty() {
            self.solve_linear(&node);
            return Vec::new();
        }
        let Some((problem, prices)) = self.tighten(&mut node) else { return Vec::new() };
        if node.curved.is_empty() {
            return vec![node];
        }
        if !split::has_open_pivot(rows, &node) {
            let answer = linear::attempt(&problem, &prices, self.cutoff, effort);
            node.bound = match (answer.best, answer.open) {
                (_, Some(bound)) => bound.max(node.bound),
                (None, None) => return Vec::new(),
                (Some(solution), None) => {
                    if self.offer(solution.cost, problem.named(&solution)) {
                        return Vec::new();
                    }
                    solution.cost
                }
            };
        }
        split::children(rows, &node, &problem, &prices)
    }

    /// Solves a node in which no curved gauge can be broken.
    fn solve_linear(&mut self, node: &Node) {
        let (rows, task) = (self.rows, self.rows.task);
        let start: Option<Vec<u32>> =
            task.start.map(|s| rows.groups.iter().map(|&g| s[g]).collect());
        let control =
            if self.reports { task.effort.control } else { &task.effort.control.unobserved() };
        let effort = Effort { control, ..task.effort };
        let answer =
            linear::solve(rows.problem(&node.live, &[]), self.cutoff, start.as_deref(), effort);
        if answer.best.is_some_and(|(cost, options)| !self.offer(cost, options)) {
            self.leave_open(node.bound);
        }
        answer.open.inspect(|&bound| self.leave_open(bound.max(node.bound)));
    }

    /// Drops options until little more goes. `None` if nothing within the cutoff is left.
    pub fn tighten(&self, node: &mut Node) -> Option<(Problem, Prices)> {
        let (rows, task) = (self.rows, self.rows.task);
        for round in 1.. {
            let relaxed = self.relax_all(node)?;
            let mut problem = rows.problem(&node.live, &relaxed);
            let size = problem.size();
            problem.reduce(self.cutoff).then_some(())?;
            let prices = linear::prices(&problem, self.cutoff, task.effort);
            node.bound = node.bound.max(step::round_up(prices.bound, problem.step));
            let cutoff = self.cutoff.min(problem.dearest());
            problem.fix_by_reduced_cost(&prices.of_row, cutoff);
            problem.reduce(cutoff).then_some(())?;
            for var in problem
                .vars
                .iter()
                .filter(|var| var.len() < node.live[var.id].len())
                .collect::<Vec<_>>()
            {
                node.live[var.id] = var.options.as_slice().into();
            }
            let narrowed = self.narrow_all(node, &problem, &prices, cutoff);
            let shrank = (size - problem.size()) * 8 > size - problem.vars.len();
            if !(shrank || narrowed) || round == MOST_ROUNDS || task.effort.control.must_stop() {
                return Some((problem, prices));
            }
        }
        None
    }

    /// A row for each curved gauge that stays in the node. `None` if one is surely broken.
    fn relax_all(&self, node: &mut Node) -> Option<Vec<rows::Extra>> {
        let Task { model, bounds, .. } = self.rows.task;
        let mut extras = Vec::new();
        for (index, mut ranges) in std::mem::take(&mut node.curved) {
            let gauge = &model.gauges[index];
            if gauge.members.iter().all(|&(group, _)| node.live[group].len() == 1) {
                let selection: Selection = node.live.iter().map(|options| options[0]).collect();
                model.holds(gauge, bounds[index], &selection).then_some(())?;
                continue;
            }
            match relax(model, gauge, bounds[index], &node.live, &mut ranges) {
                Relaxed::Broken => return None,
                Relaxed::Met => {}
                Relaxed::Row(terms, bound) => {
                    extras.push(rows::Extra { gauge: index, terms, bound });
                    node.curved.push((index, ranges));
                }
            }
        }
        Some(extras)
    }

    /// Narrows the ranges of each MTTF without a tree. Returns whether that helped much.
    fn narrow_all(&self, node: &mut Node, problem: &Problem, prices: &Prices, cutoff: f64) -> bool {
        let model = self.rows.task.model;
        let first_row = problem.rows.len() - node.curved.len();
        // A small node is quicker to split than to narrow.
        let is_large = problem.vars.iter().map(|var| (var.len() as f64).ln()).sum::<f64>() > 9.0;
        let mut helped = false;
        for (row, (gauge, ranges)) in (first_row..).zip(&mut node.curved) {
            let gauge = &model.gauges[*gauge];
            if let Some(grid) = gauge.grid().filter(|_| is_large && gauge.tree.is_none()) {
                let before = narrow::looseness(grid, ranges);
                narrow::narrow(model, gauge, (problem, row), prices, cutoff, ranges);
                helped |= before > 1e-5 && narrow::looseness(grid, ranges) < 0.93 * before;
            }
        }
        helped
    }
}
