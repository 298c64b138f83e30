//! One small function whose gates share blocks, as in a bridge or a meshed network.
//!
//! The probability of failing is linear in each block's outcome. So with every other block at its
//! best, one pass over the diagram tells what each option would give, and those that break a bound go.
//! That is repeated until no more go, and then the options of one block are halved: that which
//! spans most in both burden and risk.

use super::answer::Answer;
use super::branch::{Domains, Task};
use super::ids::{Assignment, ConstraintId, OptionId, VariableId};
use super::linear::{range, step};
use super::margins::{GATE_ROUNDING, ROUNDING, SUM_ROUNDING};
use super::model::{Constraint, Measured, Tree};
use super::proof::{ProofMethod, Stop};
use crate::evaluate::Evaluator;
use crate::reliability::Outcome;
use smallvec::SmallVec;
use std::ops::Range;

/// The bound lets every block be at its best whatever that costs, which does not do for many blocks.
const MOST_BLOCKS: usize = 16;
/// The options and decisions looked at after which a question is left to other methods: about a second.
const MOST_WORK: usize = 150_000_000;

/// Whether it is worth a try.
pub fn suits(evaluator: &Evaluator) -> bool {
    evaluator.study.blocks.len() <= MOST_BLOCKS && is_one_network(evaluator)
}

/// Whether the study is one function without an MTTF target or a decision, whose gates share blocks.
pub fn is_one_network(evaluator: &Evaluator) -> bool {
    let study = evaluator.study;
    let is_plain = study.decisions.is_empty()
        && matches!(&study.functions[..], [only] if only.targets.mttf.is_none());
    is_plain && evaluator.compiled(0).structure.is_entangled()
}

/// The options that are left: a stretch of `options` for each variable, safest first.
#[derive(Default)]
struct Node {
    options: Vec<u32>,
    stretches: Vec<Range<usize>>,
}

/// A sum with a term for each option of each variable.
struct Row {
    /// `None` for the sum of the budgets, which rules out more than each does alone.
    constraint: Option<ConstraintId>,
    terms: Vec<f64>,
    bound: f64,
}

struct Search<'a> {
    task: &'a Task<'a>,
    /// The options of all variables in one list.
    options: Vec<OptionId>,
    /// The trees' rows are last.
    rows: Vec<Row>,
    /// For each row, and each leaf of its tree, the outcome with each option of the leaf's variable.
    leaves: Vec<Vec<Vec<Outcome>>>,
    /// The first option of each variable.
    firsts: Vec<usize>,
    /// What each option takes of the budgets together, each counted in its own size. With no budget,
    /// its cost.
    burdens: Vec<f64>,
    best: Option<(f64, Assignment)>,
    work: usize,
    scratch: Vec<Outcome>,
    /// What each option last added to a tree's probability of failing.
    rises: Vec<f64>,
}

/// The best assignment and its objective, which may be a tree's hazard. `None` if it takes too long.
pub fn solve(task: &Task, domains: &Domains) -> Option<Answer<(f64, Assignment)>> {
    let (mut search, root) = Search::new(task, domains);
    let (mut stack, mut visited) = (vec![root], 0usize);
    task.effort.used(ProofMethod::BranchAndBound);
    while let Some(node) = stack.pop() {
        visited += 1;
        if search.work > MOST_WORK && task.effort.is_for_proof() {
            return None;
        }
        if search.work > MOST_WORK || (visited % 64 == 1 && task.effort.control.must_stop()) {
            return Some(Answer::Stopped {
                best: search.best,
                bound: 0.0,
                reason: task.effort.reason(Stop::TooLarge),
            });
        }
        stack.extend(search.visit(node).into_iter().flatten());
    }
    Some(Answer::proved(search.best))
}

impl Node {
    fn left(&self, variable: usize) -> impl Iterator<Item = usize> + Clone {
        self.options[self.stretches[variable].clone()].iter().map(|&own| own as usize)
    }

    fn size(&self) -> usize {
        self.stretches.iter().map(Range::len).sum()
    }

    /// `None` if it leaves the variable no option.
    fn retain(&mut self, variable: usize, mut keep: impl FnMut(usize) -> bool) -> Option<()> {
        let Range { start, end } = self.stretches[variable];
        let mut kept = start;
        for at in start..end {
            self.options[kept] = self.options[at];
            kept += usize::from(keep(self.options[at] as usize));
        }
        self.stretches[variable].end = kept;
        (kept > start).then_some(())
    }

    fn compacted(&self) -> Self {
        let mut new = Self {
            options: Vec::with_capacity(self.size()),
            stretches: Vec::with_capacity(self.stretches.len()),
        };
        for stretch in &self.stretches {
            new.stretches.push(new.options.len()..new.options.len() + stretch.len());
            new.options.extend_from_slice(&self.options[stretch.clone()]);
        }
        new
    }
}

impl<'a> Search<'a> {
    fn new(task: &'a Task, domains: &Domains) -> (Self, Node) {
        let (model, mut options, mut root) = (task.model, Vec::new(), Node::default());
        for (variable, domain) in domains.iter_enumerated() {
            let down = |&option: &OptionId| {
                model.option(variable, option).leaves.iter().map(|own| own.down()).sum::<f64>()
            };
            let first = options.len();
            options.extend_from_slice(domain);
            options[first..].sort_by(|a, b| down(a).total_cmp(&down(b)));
            root.stretches.push(first..options.len());
        }
        root.options.extend(0..options.len() as u32);
        let effects = |variable: VariableId| {
            root.left(variable.index()).map({
                let options = &options;
                move |at| (at, model.option(variable, options[at]))
            })
        };
        let row = |(id, constraint): (ConstraintId, &Constraint)| {
            let mut terms = vec![0.0; options.len()];
            for &(variable, offset) in &constraint.members {
                effects(variable).for_each(|(at, own)| terms[at] = own.sums[offset]);
            }
            Row { constraint: Some(id), terms, bound: task.bounds[id] }
        };
        let mut rows = Vec::from_iter(model.constraints.iter_enumerated().map(row));
        let is_budget = |row: &&Row| {
            row.bound.is_finite()
                && row.bound > 0.0
                && row.constraint.is_some_and(|own| {
                    matches!(
                        model.constraints[own].measured,
                        Measured::Cost | Measured::Resource(_)
                    )
                })
        };
        let budgets = Vec::from_iter(rows.iter().filter(is_budget));
        let burdens = Vec::from_iter(
            (0..options.len())
                .map(|at| budgets.iter().map(|own| own.terms[at] / own.bound).sum::<f64>()),
        );
        let together = Row {
            constraint: None,
            terms: burdens.clone(),
            bound: budgets.len() as f64 * (1.0 + SUM_ROUNDING),
        };
        let burdens = if budgets.is_empty() { rows[0].terms.clone() } else { burdens };
        rows.insert(0, together);
        let tree = |row: &Row| row.constraint.and_then(|own| model.constraints[own].tree.as_ref());
        rows.sort_by_key(|row| tree(row).is_some());
        let of_leaf = |&(variable, offset): &(VariableId, usize)| {
            effects(variable).map(|own| own.1.leaves[offset]).collect()
        };
        let leaves = rows
            .iter()
            .map(|row| tree(row).into_iter().flat_map(|own| &own.leaves).map(of_leaf).collect())
            .collect();
        let firsts = root.stretches.iter().map(|own| own.start).collect();
        (
            Self {
                task,
                rises: vec![0.0; options.len()],
                options,
                rows,
                leaves,
                firsts,
                burdens,
                best: None,
                work: 0,
                scratch: Vec::new(),
            },
            root,
        )
    }

    /// The two halves, the more promising one last. `None` if nothing is left to search.
    fn visit(&mut self, mut node: Node) -> Option<[Node; 2]> {
        loop {
            let before = node.size();
            (0..self.rows.len()).try_for_each(|row| self.narrow(row, &mut node))?;
            if before == node.size() {
                break;
            }
        }
        let span = |values: &[f64], variable| {
            let (least, most) = range(node.left(variable).map(|at| values[at]));
            most - least
        };
        let worth = |variable| span(&self.burdens, variable) * span(&self.rises, variable);
        let open = (0..node.stretches.len())
            .filter(|&own| node.stretches[own].len() > 1)
            .map(|own| (worth(own), own));
        let Some((_, widest)) = open.max_by(|a, b| a.0.total_cmp(&b.0)) else {
            self.offer(
                node.stretches
                    .iter()
                    .map(|own| self.options[node.options[own.start] as usize])
                    .collect(),
            );
            return None;
        };
        let (mut safer, mut cheaper) = (node.compacted(), node.compacted());
        let middle = safer.stretches[widest].start.midpoint(safer.stretches[widest].end);
        (safer.stretches[widest].end, cheaper.stretches[widest].start) = (middle, middle);
        Some(if self.task.objective == ConstraintId::COST {
            [safer, cheaper]
        } else {
            [cheaper, safer]
        })
    }

    fn offer(&mut self, assignment: Assignment) {
        let (model, objective) = (self.task.model, self.task.objective);
        let holds = |row: &Row| {
            row.constraint
                .is_none_or(|own| model.holds(&model.constraints[own], row.bound, &assignment))
        };
        if self.rows.iter().all(holds) {
            let value = model.value(&model.constraints[objective], &assignment);
            self.rows
                .iter_mut()
                .filter(|own| own.constraint == Some(objective))
                .for_each(|own| own.bound = step::below(value, self.task.step));
            self.best = Some((value, assignment));
        }
    }

    /// Drops the options that break one row. `None` if that leaves a variable with none.
    fn narrow(&mut self, index: usize, node: &mut Node) -> Option<()> {
        let Row { constraint, ref terms, bound } = self.rows[index];
        let ranges = (0..node.stretches.len()).map(|own| range(node.left(own).map(|at| terms[at])));
        let ranges = SmallVec::<[_; MOST_BLOCKS]>::from_iter(ranges);
        let room = bound - ranges.iter().map(|own| own.0 - ROUNDING * own.0.abs()).sum::<f64>();
        self.work += node.size();
        for (variable, &(least, _)) in
            ranges.iter().enumerate().filter(|own| own.1.1 - own.1.0 > room)
        {
            node.retain(variable, |at| terms[at] - least <= room)?;
        }
        match constraint.and_then(|own| self.task.model.constraints[own].tree.as_ref()) {
            Some(tree) => self.narrow_by_gates(index, tree, room + GATE_ROUNDING * bound, node),
            None => Some(()),
        }
    }

    /// `room` is the most that the tree's hazard may be.
    fn narrow_by_gates(
        &mut self,
        row: usize,
        tree: &Tree,
        room: f64,
        node: &mut Node,
    ) -> Option<()> {
        let leaves = || tree.leaves.iter().map(|own| own.0.index()).zip(&self.leaves[row]);
        let best = leaves().map(|(own, outcomes)| {
            Outcome::best(node.left(own).map(|at| outcomes[at - self.firsts[own]]))
        });
        let best = SmallVec::<[_; MOST_BLOCKS]>::from_iter(best);
        let (whole, gains) = tree.whole.importances(&best, tree.measure, &mut self.scratch);
        let most = -(-room).exp_m1() * (1.0 + GATE_ROUNDING) - whole.failure(tree.measure).value();
        self.work += 3 * tree.whole.size() + 2 * node.size();
        for (((variable, outcomes), best), [lost, violated]) in leaves().zip(best).zip(gains) {
            node.retain(variable, |at| {
                let own = outcomes[at - self.firsts[variable]];
                self.rises[at] =
                    (own.lost - best.lost) * lost + (own.violated - best.violated) * violated;
                self.rises[at] <= most
            })?;
        }
        Some(())
    }
}
