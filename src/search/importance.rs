//! One small function whose gates share blocks, as in a bridge or a meshed network.
//!
//! The probability of failing is linear in each block's outcome. So with every other block at its
//! best, one pass over the diagram tells what each option would give, and those that break a bound go.
//! That is repeated until no more go, and then one block's options are halved.

use super::answer::Answer;
use super::branch::{Domains, Task};
use super::ids::{Assignment, ConstraintId, OptionId, VariableId};
use super::linear::{range, step};
use super::margins::{GATE_ROUNDING, ROUNDING};
use super::model::Tree;
use super::proof::{ProofMethod, Stop};
use crate::evaluate::Evaluator;
use crate::reliability::Outcome;
use index_vec::{IndexVec, index_vec};

/// The bound lets every block be at its best whatever that costs, which does not do for many blocks.
const MOST_BLOCKS: usize = 16;
/// The options and decisions looked at after which a question is left to other methods: about a second.
const MOST_WORK: usize = 150_000_000;

/// Whether it is worth a try.
pub fn suits(evaluator: &Evaluator) -> bool {
    let study = evaluator.study;
    let is_plain = study.decisions.is_empty()
        && matches!(&study.functions[..], [only] if only.targets.mttf.is_none());
    is_plain && study.blocks.len() <= MOST_BLOCKS && evaluator.compiled(0).structure.is_entangled()
}

/// For each variable, the options that are left.
type Left = IndexVec<VariableId, Vec<OptionId>>;

struct Search<'a> {
    task: &'a Task<'a>,
    /// The objective's falls with each design that is found.
    bounds: IndexVec<ConstraintId, f64>,
    best: Option<(f64, Assignment)>,
    work: usize,
    scratch: Vec<Outcome>,
}

/// The best assignment and its objective, which may be a tree's hazard. `None` if it takes too long.
pub fn solve(task: &Task, domains: &Domains) -> Option<Answer<(f64, Assignment)>> {
    let mut search =
        Search { task, bounds: task.bounds.clone(), best: None, work: 0, scratch: Vec::new() };
    let (mut stack, mut visited) =
        (vec![Left::from_iter(domains.iter().map(|own| own.to_vec()))], 0usize);
    task.effort.used(ProofMethod::BranchAndBound);
    while let Some(left) = stack.pop() {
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
        stack.extend(search.visit(left).into_iter().flatten());
    }
    Some(Answer::proved(search.best))
}

impl Search<'_> {
    /// The two halves, the more promising one last. `None` if nothing is left to search.
    fn visit(&mut self, mut left: Left) -> Option<[Left; 2]> {
        let (model, objective) = (self.task.model, self.task.objective);
        let size = |left: &Left| left.iter().map(Vec::len).sum::<usize>();
        // For each variable, the most that its options differ by in a tree's probability of failing.
        let mut spreads = index_vec![0.0; left.len()];
        loop {
            let before = size(&left);
            spreads.raw.fill(0.0);
            model
                .constraints
                .indices()
                .try_for_each(|own| self.narrow(own, &mut left, &mut spreads))?;
            if size(&left) == before {
                break;
            }
        }
        let open = left.indices().filter(|&own| left[own].len() > 1);
        let Some(widest) = open.max_by(|&a, &b| spreads[a].total_cmp(&spreads[b])) else {
            let assignment = Assignment::from_iter(left.iter().map(|own| own[0]));
            if model
                .constraints
                .iter()
                .zip(&self.bounds)
                .all(|(own, &bound)| model.holds(own, bound, &assignment))
            {
                let value = model.value(&model.constraints[objective], &assignment);
                (self.bounds[objective], self.best) =
                    (step::below(value, self.task.step), Some((value, assignment)));
            }
            return None;
        };
        let down = |&option: &OptionId| {
            model.option(widest, option).leaves.iter().map(|own| own.down()).sum::<f64>()
        };
        left[widest].sort_by(|a, b| down(a).total_cmp(&down(b)));
        let (mut safer, middle) = (left.clone(), left[widest].len() / 2);
        left[widest] = safer[widest].split_off(middle);
        Some(if objective == ConstraintId::COST { [safer, left] } else { [left, safer] })
    }

    /// Drops the options that break one constraint. `None` if that leaves a variable with none.
    fn narrow(
        &mut self,
        id: ConstraintId,
        left: &mut Left,
        spreads: &mut IndexVec<VariableId, f64>,
    ) -> Option<()> {
        let (model, bound) = (self.task.model, self.bounds[id]);
        let constraint = &model.constraints[id];
        let term = |variable, option, at: usize| model.option(variable, option).sums[at];
        let ranges = constraint
            .members
            .iter()
            .map(|&(own, at)| range(left[own].iter().map(|&option| term(own, option, at))));
        let ranges = Vec::from_iter(ranges);
        let room = bound - ranges.iter().map(|own| own.0 - ROUNDING * own.0.abs()).sum::<f64>();
        for (&(variable, at), &(least, most)) in constraint.members.iter().zip(&ranges) {
            self.work += left[variable].len();
            if most - least > room {
                left[variable].retain(|&option| term(variable, option, at) - least <= room);
                left[variable].first()?;
            }
        }
        constraint.tree.as_ref().map_or(Some(()), |tree| {
            self.narrow_by_gates(tree, room + GATE_ROUNDING * bound, left, spreads)
        })
    }

    /// `room` is the most that the tree's hazard may be.
    fn narrow_by_gates(
        &mut self,
        tree: &Tree,
        room: f64,
        left: &mut Left,
        spreads: &mut IndexVec<VariableId, f64>,
    ) -> Option<()> {
        let outcome =
            |variable, option, at: usize| self.task.model.option(variable, option).leaves[at];
        let best = tree.leaves.iter().map(|&(own, at)| {
            Outcome::best(left[own].iter().map(|&option| outcome(own, option, at)))
        });
        let best = Vec::from_iter(best);
        let (whole, gains) = tree.importances(&best, &mut self.scratch);
        let most = -(-room).exp_m1() * (1.0 + GATE_ROUNDING) - whole.failure(tree.measure).value();
        self.work += 3 * tree.size();
        for ((&(variable, at), best), [lost, violated]) in tree.leaves.iter().zip(best).zip(gains) {
            self.work += 2 * left[variable].len();
            left[variable].retain(|&option| {
                let own = outcome(variable, option, at);
                let rise =
                    (own.lost - best.lost) * lost + (own.violated - best.violated) * violated;
                spreads[variable] =
                    if rise <= most { spreads[variable].max(rise) } else { spreads[variable] };
                rise <= most
            });
            left[variable].first()?;
        }
        Some(())
    }
}
