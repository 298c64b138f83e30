//! Functions with nonlinear constraints as tables, so that each is searched on its own.

use super::node::Node;
use super::rows::Rows;
use super::search::Search;
use super::task::{Domains, Task};
use crate::search::answer::Answer;
use crate::search::control::Effort;
use crate::search::ids::{ConstraintId, SubproblemId, VariableId};
use crate::search::linear::{self, Layout, Multipliers, Options, Oracle, Pass, Problem, Solution};
use std::sync::Arc;

/// Searches each function on its own and joins their tables. `None` unless the set is large, has
/// nonlinear constraints, and consists of functions that share few variables.
pub fn solve(search: &Search, root: &Node) -> Option<Answer<Options>> {
    let (rows, task) = (search.rows, search.rows.task);
    let size: f64 = rows.variables.iter().map(|&own| (root.domains[own].len() as f64).ln()).sum();
    let subproblem = |&constraint: &ConstraintId| task.model.constraints[constraint].subproblem;
    let first = rows.nonlinear.first().map(subproblem)?;
    if size <= task.large
        || rows.linear.iter().chain(&rows.nonlinear).all(|own| subproblem(own) == first)
    {
        return None;
    }
    let mut node = root.clone();
    // These rows only set the multipliers, and for that a tangent is better than a first chord.
    let mut relaxations = search.relax_all(&mut node)?;
    for relaxation in &mut relaxations {
        if let Some(tangent) = rows.tangent(relaxation.constraint, &node.domains, None) {
            *relaxation = tangent;
        }
    }
    let problem = rows.problem(&node.domains, &relaxations);
    let layout = Layout::of(&problem).filter(|layout| layout.common_rows.is_empty())?;
    let nonlinear = relaxations.iter().map(|own| own.constraint).collect();
    let oracle = Subproblems { rows, domains: &node.domains, nonlinear };
    // Any multipliers will do, and those of a tangent that nothing meets are too large to work with.
    let multipliers =
        Some(layout.multipliers(&problem)).filter(|own| own.bound <= problem.dearest());
    let multipliers =
        multipliers.unwrap_or_else(|| Multipliers::new(&problem, vec![0.0; problem.rows.len()]));
    let (cutoff, control) = (search.cutoff.min(problem.dearest()), search.control());
    let effort = Effort { control: &control, ..task.effort };
    let answer = linear::by_tables(&problem, &layout, &multipliers, cutoff, Some(&oracle), effort)?;
    Some(answer.map(|solution| Options { cost: solution.cost, options: problem.named(&solution) }))
}

struct Subproblems<'a> {
    rows: &'a Rows<'a>,
    domains: &'a Domains,
    /// The nonlinear constraints that may still be broken.
    nonlinear: Vec<ConstraintId>,
}

impl Subproblems<'_> {
    fn subproblem_of(&self, constraint: ConstraintId) -> SubproblemId {
        self.rows.task.model.constraints[constraint].subproblem
    }
}

impl Oracle for Subproblems<'_> {
    fn covers(&self, subproblem: SubproblemId) -> bool {
        self.nonlinear.iter().any(|&constraint| self.subproblem_of(constraint) == subproblem)
    }

    /// Halves the domains of the keys until each has one option, and then searches the rest.
    fn pass(
        &self,
        subproblem: SubproblemId,
        part: &Problem,
        keys: &[usize],
        cutoff: f64,
    ) -> Option<Pass> {
        let whole = self.rows.task;
        let control = whole.effort.control.unobserved();
        let effort = Effort { control: &control, ..whole.effort };
        let task = Task { bounds: whole.bounds.clone(), step: 0.0, start: None, effort, ..*whole };
        let constraints = self.rows.linear.iter().chain(&self.nonlinear).copied();
        let constraints = constraints.filter(|&own| self.subproblem_of(own) == subproblem);
        let rows = Rows::lagrangian(&task, constraints.collect(), part, keys);
        let mut domains = self.domains.clone();
        part.vars.iter().for_each(|var| domains[var.id] = Arc::from(var.options.as_slice()));
        let keys: Vec<VariableId> = keys.iter().map(|&key| part.vars[key].id).collect();
        let mut solutions = Vec::new();
        let mut stack = vec![Node::root(&rows, domains)];
        while let Some(mut node) = stack.pop() {
            let search = Search::new(&rows, cutoff);
            if control.must_stop() {
                return None;
            } else if keys.iter().all(|&key| node.domains[key].len() == 1) {
                match search.run(node) {
                    Answer::Optimal(Options { cost, options }) => {
                        let indexes = part
                            .vars
                            .iter()
                            .zip(options)
                            .map(|(var, own)| var.options.binary_search(&own).ok());
                        solutions.push(Solution { cost, indexes: indexes.collect::<Option<_>>()? });
                    }
                    Answer::Infeasible => {}
                    Answer::Stopped { .. } => return None,
                }
            } else if search.tighten(&mut node).is_some() {
                let widest = keys.iter().copied().max_by_key(|&key| node.domains[key].len())?;
                let halves = node.domains[widest].chunks(node.domains[widest].len().div_ceil(2));
                stack.extend(halves.map(|options| node.with(widest, options.into())));
            }
        }
        Some(Pass { solutions, next: cutoff })
    }
}
