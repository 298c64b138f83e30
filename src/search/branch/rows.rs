//! A set of variables as a linear problem.

use super::relax::weighted;
use super::task::{Domains, Task};
use crate::search::ids::{Assignment, ConstraintId, OptionId, VariableId};
use crate::search::linear::{Problem, Row, Var, range};
use crate::search::model::Grid;
use rustc_hash::FxHashMap;

/// A row that stands in for a nonlinear constraint.
pub struct Relaxation {
    pub constraint: ConstraintId,
    /// For each member of the constraint, the term of each option that is left.
    pub terms: Vec<Vec<f64>>,
    pub bound: f64,
}

/// Groups that no bounded constraint ties to any others.
pub struct Rows<'a> {
    pub task: &'a Task<'a>,
    /// Rising.
    pub variables: Vec<VariableId>,
    pub nonlinear: Vec<ConstraintId>,
    pub linear: Vec<ConstraintId>,
    /// For each variable, the first that it can trade places with.
    pub twins: Vec<VariableId>,
    /// Costs in place of the objective's, with a variable for each variable.
    lagrangian: Option<&'a Problem>,
}

impl<'a> Rows<'a> {
    pub fn new(task: &'a Task, constraints: Vec<ConstraintId>, variables: Vec<VariableId>) -> Self {
        let (nonlinear, linear): (Vec<_>, _) =
            constraints.iter().partition(|&&g| task.model.constraints[g].is_nonlinear());
        let mut first = FxHashMap::default();
        let twin = |&index: &VariableId| {
            let variable = &task.model.variables[index];
            if nonlinear.is_empty() || !variable.leaves.is_empty() {
                return index;
            }
            let figures: Vec<u64> =
                variable.options.iter().flat_map(|o| &o.sums).map(|x| x.to_bits()).collect();
            *first.entry((&variable.constraints, figures)).or_insert(index)
        };
        let twins = variables.iter().map(twin).collect();
        Self { task, variables, nonlinear, linear, twins, lagrangian: None }
    }

    /// The variables of `part` at its costs. Those at the positions `keys` are nobody's twins.
    pub fn lagrangian(
        task: &'a Task,
        constraints: Vec<ConstraintId>,
        part: &'a Problem,
        keys: &[usize],
    ) -> Self {
        let mut rows = Self::new(task, constraints, part.vars.iter().map(|var| var.id).collect());
        for (at, var) in part.vars.iter().enumerate() {
            let first = rows.variables.partition_point(|&variable| variable < rows.twins[at]);
            if keys.contains(&at) || keys.contains(&first) || part.vars[first].cost != var.cost {
                rows.twins[at] = var.id;
            }
        }
        Self { lagrangian: Some(part), ..rows }
    }

    pub fn least_cost(&self, domains: &Domains) -> f64 {
        self.variables
            .iter()
            .map(|&variable| range(self.costs(variable, &domains[variable])).0)
            .sum()
    }

    fn costs(&self, variable: VariableId, options: &[OptionId]) -> Vec<f64> {
        if let Some(part) = self.lagrangian {
            let var = &part.vars[self.variables.partition_point(|&other| other < variable)];
            return options
                .iter()
                .map(|o| var.cost[var.options.partition_point(|x| x < o)])
                .collect();
        }
        let variable = &self.task.model.variables[variable];
        let offset = variable.constraints.iter().find(|g| g.0 == self.task.objective).map(|g| g.1);
        options.iter().map(|&o| offset.map_or(0.0, |at| variable.options[o].sums[at])).collect()
    }

    /// The linear constraints' rows come first, then those of the relaxations.
    pub fn problem(&self, domains: &Domains, relaxations: &[Relaxation]) -> Problem {
        let model = self.task.model;
        let own = self.linear.iter().map(|&constraint| (constraint, self.task.bounds[constraint]));
        let bounds = own
            .chain(relaxations.iter().map(|relaxation| (relaxation.constraint, relaxation.bound)));
        let rows = bounds
            .map(|(constraint, bound)| Row {
                bound,
                subproblem: model.constraints[constraint].subproblem,
            })
            .collect();
        let var = |&id: &VariableId| {
            let (variable, options) = (&model.variables[id], &domains[id]);
            let linear = variable
                .constraints
                .iter()
                .filter_map(|&(g, at)| Some((self.linear.binary_search(&g).ok()?, at)));
            let linear: Vec<(usize, usize)> = linear.collect();
            let nonlinear =
                (self.linear.len()..).zip(relaxations).filter_map(|(row, relaxation)| {
                    let member = model.constraints[relaxation.constraint]
                        .members
                        .binary_search_by_key(&id, |m| m.0)
                        .ok()?;
                    Some((row, &relaxation.terms[member]))
                });
            let nonlinear: Vec<(usize, &Vec<f64>)> = nonlinear.collect();
            let risks: Vec<usize> = variable
                .constraints
                .iter()
                .filter(|g| model.constraints[g.0].is_risk())
                .map(|g| g.1)
                .collect();
            let (mut terms, mut tie) =
                (Vec::with_capacity(options.len() * (linear.len() + nonlinear.len())), Vec::new());
            for (index, &option) in options.iter().enumerate() {
                let sums = &variable.options[option].sums;
                terms.extend(linear.iter().map(|&(_, at)| sums[at]));
                terms.extend(nonlinear.iter().map(|(_, terms)| terms[index]));
                tie.push(risks.iter().map(|&at| sums[at]).sum());
            }
            let rows = linear.iter().map(|l| l.0).chain(nonlinear.iter().map(|c| c.0)).collect();
            Var { id, options: options.to_vec(), cost: self.costs(id, options), tie, rows, terms }
        };
        Problem { vars: self.variables.iter().map(var).collect(), rows, step: self.task.step }
    }

    fn assignment(&self, options: &[OptionId]) -> Assignment {
        let mut assignment =
            index_vec::index_vec![OptionId::default(); self.task.model.variables.len()];
        self.variables
            .iter()
            .zip(options)
            .for_each(|(&variable, &option)| assignment[variable] = option);
        assignment
    }

    /// Whether an option for each variable keeps the nonlinear constraints within their bounds.
    pub fn holds(&self, options: &[OptionId]) -> bool {
        let (Task { model, bounds, .. }, assignment) = (self.task, self.assignment(options));
        self.nonlinear.iter().all(|&constraint| {
            model.holds(&model.constraints[constraint], bounds[constraint], &assignment)
        })
    }

    /// The tangent of an MTTF's logarithm at the assignment `touching`, or without one at a constant
    /// hazard rate. ln MTTF is convex in the hazards, so it lies above its tangent, which therefore
    /// admits only valid assignments. It also excludes some, so no proof rests on it. `None` for other constraints, and with a tree.
    pub fn tangent(
        &self,
        index: ConstraintId,
        domains: &Domains,
        touching: Option<&[OptionId]>,
    ) -> Option<Relaxation> {
        let (model, constraint) = (self.task.model, &self.task.model.constraints[index]);
        let grid = constraint.grid().filter(|_| constraint.tree.is_none())?;
        let hazards = touching
            .map_or_else(|| grid.times.clone(), |t| model.sums(constraint, &self.assignment(t)));
        let share = grid.share_of_target(|point| hazards[point]);
        let slopes =
            grid.weights.iter().zip(&hazards).map(|(weight, h)| weight * (-h).exp() / share);
        let slopes: Vec<f64> = slopes.collect();
        let at_touch: f64 = slopes.iter().zip(&hazards).map(|(slope, hazard)| slope * hazard).sum();
        let bound = at_touch + share.ln() - Grid::SURELY_MISSED;
        Some(Relaxation {
            constraint: index,
            terms: weighted(model, constraint, domains, &slopes),
            bound,
        })
    }

    /// The problem with a tangent for each nonlinear constraint, if there are some and each has one.
    pub fn tangent_problem(
        &self,
        domains: &Domains,
        touching: Option<&[OptionId]>,
    ) -> Option<Problem> {
        let relaxations =
            self.nonlinear.iter().map(|&constraint| self.tangent(constraint, domains, touching));
        let relaxations: Vec<Relaxation> = relaxations.collect::<Option<_>>()?;
        (!relaxations.is_empty()).then(|| self.problem(domains, &relaxations))
    }
}
