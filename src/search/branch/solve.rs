//! Splits the variables into sets that no constraint ties together, and searches each.

use super::node::Node;
use super::rows::Rows;
use super::search::Search;
use super::subproblems;
use super::task::{Domains, Task};
use crate::partition::connected;
use crate::search::answer::Answer;
use crate::search::control::Effort;
use crate::search::ids::{Assignment, ConstraintId, OptionId, VariableId};
use crate::search::margins::ROUNDING;
use index_vec::index_vec;

/// The best assignment within `domains`, and its objective.
///
/// The objective adds up over the sets. So a set may have the cutoff, less what the others are known
/// to need at least, and the sets' bounds add up too.
pub fn solve(task: &Task, domains: Domains) -> Answer<(f64, Assignment)> {
    let sets = independent_sets(task);
    let floors: Vec<f64> = sets.iter().map(|rows| rows.least_cost(&domains)).collect();
    let mut best = Some((0.0, index_vec![OptionId::default(); domains.len()]));
    let (mut solved, mut stop) = (0.0, None);
    for (index, rows) in sets.iter().enumerate() {
        let others = solved + floors[index + 1..].iter().sum::<f64>();
        let cutoff = task.bounds[task.objective] - others * (1.0 - ROUNDING);
        let mut search = Search::new(rows, cutoff);
        search.reports = task.reports && sets.len() == 1;
        let root = Node::root(rows, domains.clone());
        let answer = subproblems::solve(&search, &root).unwrap_or_else(|| search.run(root));
        match &answer {
            Answer::Optimal(found) => solved += found.cost,
            Answer::Infeasible => return Answer::Infeasible,
            &Answer::Stopped { bound, reason, .. } => {
                solved += bound.max(floors[index]).max(bound_at_root(rows, &domains, cutoff));
                stop = Some(reason);
            }
        }
        best = best.zip(answer.into_best()).map(|((total, mut assignment), found)| {
            rows.variables
                .iter()
                .zip(found.options)
                .for_each(|(&variable, option)| assignment[variable] = option);
            (total + found.cost, assignment)
        });
    }
    Answer::new(best, stop.map(|reason| (solved, reason)))
}

/// Whatever is linear is one set, and the first; each set with a nonlinear constraint is its own.
fn independent_sets<'a>(task: &'a Task) -> Vec<Rows<'a>> {
    let model = task.model;
    let constraints_of = |variable: VariableId| {
        let all = model.variables[variable].constraints.iter().map(|&(constraint, _)| constraint);
        all.filter(|&constraint| {
            constraint != task.objective && task.bounds[constraint].is_finite()
        })
    };
    let sets = connected(model.variables.len(), |variable, link| {
        constraints_of(VariableId::new(variable)).for_each(|constraint| link(constraint.index()));
    });
    let mut joined: Vec<Vec<VariableId>> = vec![Vec::new()];
    for set in sets {
        let set: Vec<VariableId> = set.into_iter().map(VariableId::new).collect();
        match set
            .iter()
            .flat_map(|&own| constraints_of(own))
            .any(|own| model.constraints[own].is_nonlinear())
        {
            true => joined.push(set),
            false => joined[0].extend(set),
        }
    }
    joined[0].sort_unstable();
    let rows = |variables: Vec<VariableId>| {
        let mut constraints: Vec<ConstraintId> =
            variables.iter().flat_map(|&own| constraints_of(own)).collect();
        constraints.sort_unstable();
        constraints.dedup();
        Rows::new(task, constraints, variables)
    };
    joined.into_iter().filter(|variables| !variables.is_empty()).map(rows).collect()
}

/// The Lagrangian bound of a set that the time ran out on, perhaps before its search had begun.
fn bound_at_root(rows: &Rows, domains: &Domains, cutoff: f64) -> f64 {
    let control = rows.task.effort.control.for_bounds();
    if !rows.task.effort.control.must_stop()
        || !rows.task.effort.is_for_proof()
        || control.must_stop()
    {
        return f64::NEG_INFINITY;
    }
    let task = Task {
        effort: Effort { control: &control, ..rows.task.effort },
        bounds: rows.task.bounds.clone(),
        ..*rows.task
    };
    let rows =
        Rows::new(&task, [&rows.linear[..], &rows.nonlinear].concat(), rows.variables.clone());
    let mut root = Node::root(&rows, domains.clone());
    Search::new(&rows, cutoff).tighten(&mut root).map_or(cutoff, |_| root.bound).min(cutoff)
}
