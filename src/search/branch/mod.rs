//! Branch and bound over a model with curved gauges.
//!
//! At each node the curved gauges are replaced by rows that every valid selection meets. Bounds and
//! reduced costs then drop options, which tightens the rows in turn. If the best selection under
//! the rows is valid, the node is solved; otherwise it is split.

mod gates;
mod narrow;
mod relax;
mod rows;
mod split;

use super::control::Progress;
use super::linear::{self, Answer, Effort, Prices, Problem};
use super::model::{Model, Selection};
use crate::partition::connected;
use relax::{Ranges, Relaxed, relax};
use rows::Rows;
use std::rc::Rc;

/// For each group, the options that are left.
pub type Live = Vec<Rc<[u32]>>;

/// The most times that a node is tightened before it is split.
const MOST_ROUNDS: usize = 60;

/// What to minimize, and within what.
pub struct Task<'a> {
    pub model: &'a Model<'a>,
    /// A gauge that is not curved.
    pub objective: usize,
    /// For each gauge. The objective's is the cutoff.
    pub bounds: Vec<f64>,
    /// Every value of the objective is a multiple of this, unless it is zero.
    pub step: f64,
    /// A selection that may be a good one.
    pub start: Option<&'a [u32]>,
    pub effort: Effort<'a>,
    /// Whether the objective is the one that the caller's observer follows.
    pub reports: bool,
}

/// The best selection among the options of `live`, and its objective.
pub fn solve(task: &Task, live: Live) -> Answer<(f64, Selection)> {
    let model = task.model;
    let is_bounded = |&gauge: &usize| gauge != task.objective && task.bounds[gauge].is_finite();
    let sets = connected(live.len(), |group, link| {
        model.groups[group].gauges.iter().map(|g| g.0).filter(is_bounded).for_each(link);
    });
    let gauges_of = |groups: &[usize]| {
        let all = groups.iter().flat_map(|&group| &model.groups[group].gauges).map(|g| g.0);
        let mut gauges: Vec<usize> = all.filter(is_bounded).collect();
        gauges.sort_unstable();
        gauges.dedup();
        gauges
    };
    // Whatever is linear is solved in one go, and first; each set with a curved gauge on its own.
    let (mut curved, plain): (Vec<_>, Vec<_>) = sets
        .into_iter()
        .partition(|set| gauges_of(set).iter().any(|&g| model.gauges[g].is_curved()));
    curved.insert(0, plain.concat());
    curved[0].sort_unstable();
    curved.retain(|groups| !groups.is_empty());
    let rows: Vec<Rows> =
        curved.into_iter().map(|groups| Rows::new(task, gauges_of(&groups), groups)).collect();
    let floors: Vec<f64> = rows.iter().map(|rows| rows.least_cost(&live)).collect();
    let mut best = Some((0.0, vec![0; live.len()]));
    let (mut bound, mut is_open) = (0.0, false);
    for (index, rows) in rows.iter().enumerate() {
        let others = bound + floors[index + 1..].iter().sum::<f64>();
        let cutoff = task.bounds[task.objective] - others * (1.0 - linear::NOISE);
        let answer = Search::run(rows, live.clone(), cutoff, task.reports && floors.len() == 1);
        bound += match (&answer.best, answer.open) {
            (_, Some(open)) => open.max(floors[index]),
            (Some((cost, _)), None) => *cost,
            (None, None) => return Answer::proved(None),
        };
        is_open |= answer.open.is_some();
        best = best.zip(answer.best).map(|((total, mut selection), (cost, options))| {
            rows.groups.iter().zip(options).for_each(|(&group, option)| selection[group] = option);
            (total + cost, selection)
        });
    }
    Answer { best, open: is_open.then_some(bound) }
}

#[derive(Clone)]
struct Node {
    live: Live,
    /// The curved gauges that may still be broken, each with the ranges of its hazards.
    curved: Vec<(usize, Ranges)>,
    /// No selection in it costs less.
    bound: f64,
}

/// The search of one set of groups.
struct Search<'a> {
    rows: &'a Rows<'a>,
    /// The cost, and an option for each of the groups.
    best: Option<(f64, Vec<u32>)>,
    cutoff: f64,
    /// The least bound of the nodes that were left unsolved.
    open: Option<f64>,
    reports: bool,
}

impl<'a> Search<'a> {
    fn run(rows: &'a Rows, live: Live, cutoff: f64, reports: bool) -> Answer<(f64, Vec<u32>)> {
        let Effort { control, nodes } = rows.task.effort;
        let mut search =
            Self { rows, best: None, cutoff: rows.blank().snap(cutoff), open: None, reports };
        let curved = rows.curved.iter().map(|&gauge| (gauge, Ranges::new())).collect();
        let mut stack = vec![Node { live, curved, bound: f64::NEG_INFINITY }];
        search.follow_tangents(&stack[0].live);
        let mut visited = 0;
        while let Some(node) = stack.pop() {
            if node.bound > search.cutoff {
                continue;
            }
            visited += 1;
            if control.must_stop() || nodes.is_some_and(|most| visited > most) {
                search.leave_open(node.bound);
                continue;
            }
            stack.extend(search.visit(node).into_iter().rev());
            if reports && !stack.is_empty() {
                control
                    .report(Progress::Bound(linear::range(stack.iter().map(|node| node.bound)).0));
            }
        }
        if std::env::var_os("DBG").is_some() {
            eprintln!(
                "visited {visited} best {:?} {:?}",
                search.best.as_ref().map(|b| b.0),
                std::time::SystemTime::now()
                    .duration_since(std::time::UNIX_EPOCH)
                    .unwrap()
                    .as_millis()
                    % 100000
            );
        }
        Answer { best: search.best, open: search.open.filter(|&open| open <= search.cutoff) }
    }

    fn leave_open(&mut self, bound: f64) {
        self.open = Some(self.open.map_or(bound, |open| open.min(bound)));
    }

    /// Takes a selection that meets the linear rows as the best so far, if it is valid.
    fn offer(&mut self, cost: f64, options: Vec<u32>) -> bool {
        let is_valid = self.rows.holds(&options);
        if is_valid && cost <= self.cutoff {
            self.cutoff = self.rows.blank().below(cost);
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
        let Some((problem, prices)) = self.tighten(&mut node) else { return Vec::new() };
        if !split::has_open_pivot(rows, &node) {
            let answer = linear::attempt(&problem, &prices, self.cutoff, effort);
            node.bound = match (answer.best, answer.open) {
                (_, Some(bound)) => bound.max(node.bound),
                (None, None) => return Vec::new(),
                (Some(solution), None) => {
                    let named =
                        problem.vars.iter().zip(&solution.indexes).map(|(v, &i)| v.options[i]);
                    if self.offer(solution.cost, named.collect()) {
                        return Vec::new();
                    }
                    solution.cost
                }
            };
        }
        split::children(rows, &node, &problem, &prices)
    }

    /// Drops options until little more goes. `None` if that settles the node.
    fn tighten(&mut self, node: &mut Node) -> Option<(Problem, Prices)> {
        let (rows, task) = (self.rows, self.rows.task);
        for round in 1.. {
            let relaxed = self.relax_all(node)?;
            let mut problem = rows.problem(&node.live, &relaxed);
            if node.curved.is_empty() {
                let start: Option<Vec<u32>> =
                    task.start.map(|s| rows.groups.iter().map(|&g| s[g]).collect());
                let control = if self.reports {
                    task.effort.control
                } else {
                    &task.effort.control.unobserved()
                };
                let answer = linear::solve(
                    problem,
                    self.cutoff,
                    start.as_deref(),
                    Effort { control, ..task.effort },
                );
                if answer.best.is_some_and(|(cost, options)| !self.offer(cost, options)) {
                    self.leave_open(node.bound);
                }
                answer.open.inspect(|&bound| self.leave_open(bound.max(node.bound)));
                return None;
            }
            let size = problem.size();
            problem.reduce(self.cutoff).then_some(())?;
            let prices = linear::prices(&problem, self.cutoff, task.effort);
            node.bound = node.bound.max(problem.round_up(prices.bound));
            let cutoff = self.cutoff.min(problem.cost_range().1 * (1.0 + 10.0 * linear::NOISE));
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
            if std::env::var_os("DBG2").is_some() {
                eprintln!(
                    "round {round} size {size} -> {} bound {} cutoff {cutoff} loose {:?}",
                    problem.size(),
                    prices.bound,
                    node.curved
                        .iter()
                        .filter_map(|(g, r)| Some(narrow::looseness(
                            task.model.gauges[*g].grid()?,
                            r
                        )))
                        .collect::<Vec<_>>()
                );
            }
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
