//! Splitting a node where that tightens its rows most.

use super::node::Node;
use super::rows::Rows;
use crate::search::ids::{OptionId, VariableId};
use crate::search::linear::{Multipliers, Problem, range};
use crate::search::model::Constraint;

fn constraints<'a>(rows: &'a Rows, node: &'a Node) -> impl Iterator<Item = &'a Constraint> {
    node.nonlinear.iter().map(|&(constraint, _)| &rows.task.model.constraints[constraint])
}

/// Whether a leaf that several terms share is undecided. The rows see little of it until then.
pub fn has_open_pivot(rows: &Rows, node: &Node) -> bool {
    let mut trees = constraints(rows, node).filter_map(|constraint| constraint.tree.as_ref());
    trees.any(|tree| tree.pivots.iter().any(|&pivot| node.domains[tree.leaves[pivot].0].len() > 1))
}

/// The point of a constraint that says most about it: for an MTTF, the one at the target.
fn telling_point(constraint: &Constraint) -> usize {
    let at_target =
        constraint.grid().map_or(0, |grid| grid.times.partition_point(|&time| time < 1.0));
    at_target.min(constraint.points() - 1)
}

/// A branching candidate: a figure of a variable that the rows get more wrong, the more it can vary.
struct Candidate {
    variable: VariableId,
    /// Pivots come before leaves that share a term with other undecided ones, and those before all else.
    rank: u8,
    spread: f64,
    /// Its value for each option that is left.
    values: Vec<f64>,
}

fn best_candidate(rows: &Rows, node: &Node) -> Option<Candidate> {
    let model = rows.task.model;
    let mut candidates = Vec::new();
    let mut consider = |variable: VariableId, rank: u8, figure: &dyn Fn(OptionId) -> f64| {
        if node.domains[variable].len() > 1 {
            let values: Vec<f64> =
                node.domains[variable].iter().map(|&option| figure(option)).collect();
            let (least, most) = range(values.iter().copied());
            candidates.push(Candidate { variable, rank, spread: most - least, values });
        }
    };
    for constraint in constraints(rows, node) {
        let point = telling_point(constraint);
        for &(variable, at) in &constraint.members {
            let rank = u8::from(constraint.grid().is_some());
            consider(variable, rank, &|option| model.option(variable, option).sums[at + point]);
        }
        let Some(tree) = &constraint.tree else { continue };
        for term in &tree.terms {
            let open = term
                .variables
                .iter()
                .filter(|(variable, _)| node.domains[*variable].len() > 1)
                .count();
            for &leaf in &term.leaves {
                let (variable, at) = tree.leaves[leaf];
                let rank = if tree.pivots.binary_search(&leaf).is_ok() {
                    3
                } else {
                    1 + u8::from(open > 1)
                };
                consider(variable, rank, &|option| {
                    let outcome = model.option(variable, option).leaves[at + point];
                    outcome.down() + outcome.violated
                });
            }
        }
    }
    candidates.into_iter().max_by(|a, b| a.rank.cmp(&b.rank).then(a.spread.total_cmp(&b.spread)))
}

/// Nodes that hold all of `node`'s assignments between them, but for mirror images. The one with the
/// best option at the multipliers is first.
pub fn children(
    rows: &Rows,
    node: &Node,
    problem: &Problem,
    multipliers: &Multipliers,
) -> Vec<Node> {
    // With nothing left to split, the next visit finds the nonlinear constraints decided.
    let Some(Candidate { variable, values, .. }) = best_candidate(rows, node) else {
        return vec![node.clone()];
    };
    let position = rows.variables.partition_point(|&other| other < variable);
    let var = &problem.vars[position];
    let twins = rows.variables.iter().zip(&rows.twins).filter(|&(&other, &twin)| {
        other != variable
            && twin == rows.twins[position]
            && node.domains[other] == node.domains[variable]
    });
    let twins: Vec<VariableId> = twins.map(|(&other, _)| other).collect();
    // Halves by the candidate's value: at the middle of its range, but never too lopsided.
    let mut order: Vec<usize> = (0..var.len()).collect();
    order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
    let middle = 0.5 * (values[order[0]] + values[order[var.len() - 1]]);
    let least = var.len().div_ceil(4);
    let cut =
        order.partition_point(|&index| values[index] <= middle).clamp(least, var.len() - least);
    let (low, high) = order.split_at_mut(cut);
    let best = var.best(&multipliers.of_row);
    let [first, second] = if low.contains(&best.0) { [low, high] } else { [high, low] };
    let child = |half: &mut [usize], twins: &[VariableId]| {
        half.sort_unstable();
        let lagrangian =
            range(half.iter().map(|&index| var.lagrangian(index, &multipliers.of_row))).0;
        // c(x) ≥ L(μ) + the least reduced cost in this half.
        let mut child =
            Node { bound: node.bound.max(multipliers.bound + lagrangian - best.1), ..node.clone() };
        child.domains[variable] = half.iter().map(|&index| var.options[index]).collect();
        // An assignment in which a twin has an option of the first half is a mirror image of one there.
        twins.iter().for_each(|&twin| child.domains[twin] = child.domains[variable].clone());
        child
    };
    vec![child(first, &[]), child(second, &twins)]
}
