//! The independent parts of a problem.

use crate::partition::connected;
use crate::search::problem::{Problem, Solution, Statement};

/// What is settled, and a problem for each set of variables that constraints tie together. The smallest
/// comes first. A constraint that depends on no variable must be met, and is left out.
pub fn parts(problem: Problem) -> (Solution, Vec<Problem>) {
    let sets = connected(problem.variables.len(), |variable, tie| {
        for &constraint in &problem.watchers[variable] {
            tie(constraint);
        }
    });
    let mut new_ids = vec![0; problem.figures.len()];
    let mut parts = Vec::new();
    for set in sets {
        let mut constraints =
            Vec::from_iter(set.iter().flat_map(|&id| &problem.watchers[id]).copied());
        constraints.sort_unstable();
        constraints.dedup();
        let mut figures =
            Vec::from_iter(constraints.iter().flat_map(|&id| &problem.cones[id]).copied());
        figures.sort_unstable();
        figures.dedup();
        let Statement { has_whole_costs, slack, .. } = *problem;
        let mut part = Statement { has_whole_costs, slack, ..Statement::default() };
        for id in figures {
            new_ids[id] = part.figures.len();
            let mut figure = problem.figures[id].clone();
            renumber(&mut figure.inputs, &new_ids);
            part.figures.push(figure);
        }
        for id in constraints {
            let mut constraint = problem.constraints[id];
            constraint.figure = new_ids[constraint.figure];
            part.constraints.push(constraint);
        }
        for id in set {
            let mut variable = problem.variables[id].clone();
            renumber(&mut variable.sums, &new_ids);
            part.variables.push(variable);
        }
        parts.push(Problem::new(part));
    }
    parts.sort_by_key(Problem::option_count);
    (problem.into_statement().settled, parts)
}

fn renumber(ids: &mut [usize], new_ids: &[usize]) {
    for id in ids {
        *id = new_ids[*id];
    }
}
