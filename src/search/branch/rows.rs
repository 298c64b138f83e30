//! A set of groups as a linear problem.

use super::relax::weighted;
use super::{Live, Task};
use crate::search::linear::{Problem, Row, Var, range};
use crate::search::model::{Grid, Selection};
use rustc_hash::FxHashMap;

/// A row that stands in for a curved gauge.
pub struct Extra {
    pub gauge: usize,
    /// For each member of the gauge, the term of each option that is left.
    pub terms: Vec<Vec<f64>>,
    pub bound: f64,
}

/// Groups that no bounded gauge ties to any others.
pub struct Rows<'a> {
    pub task: &'a Task<'a>,
    /// Rising.
    pub groups: Vec<usize>,
    pub curved: Vec<usize>,
    pub linear: Vec<usize>,
    /// For each group, the first that it can trade places with.
    pub twins: Vec<usize>,
    /// Costs in place of the objective's, with a variable for each group.
    priced: Option<&'a Problem>,
}

impl<'a> Rows<'a> {
    pub fn new(task: &'a Task, gauges: Vec<usize>, groups: Vec<usize>) -> Self {
        let (curved, linear): (Vec<_>, _) =
            gauges.iter().partition(|&&g| task.model.gauges[g].is_curved());
        let mut first = FxHashMap::default();
        let twin = |&index: &usize| {
            let group = &task.model.groups[index];
            if curved.is_empty() || !group.leaves.is_empty() {
                return index;
            }
            let figures: Vec<u64> =
                group.options.iter().flat_map(|o| &o.sums).map(|x| x.to_bits()).collect();
            *first.entry((&group.gauges, figures)).or_insert(index)
        };
        let twins = groups.iter().map(twin).collect();
        Self { task, groups, curved, linear, twins, priced: None }
    }

    /// The groups of `part` at its costs. Those at the positions `keys` are nobody's twins.
    pub fn priced(task: &'a Task, gauges: Vec<usize>, part: &'a Problem, keys: &[usize]) -> Self {
        let mut rows = Self::new(task, gauges, part.vars.iter().map(|var| var.id).collect());
        for (at, var) in part.vars.iter().enumerate() {
            let first = rows.groups.partition_point(|&group| group < rows.twins[at]);
            if keys.contains(&at) || keys.contains(&first) || part.vars[first].cost != var.cost {
                rows.twins[at] = var.id;
            }
        }
        Self { priced: Some(part), ..rows }
    }

    pub fn least_cost(&self, live: &Live) -> f64 {
        self.groups.iter().map(|&group| range(self.costs(group, &live[group])).0).sum()
    }

    fn costs(&self, group: usize, options: &[u32]) -> Vec<f64> {
        if let Some(part) = self.priced {
            let var = &part.vars[self.groups.partition_point(|&other| other < group)];
            return options
                .iter()
                .map(|o| var.cost[var.options.partition_point(|x| x < o)])
                .collect();
        }
        let group = &self.task.model.groups[group];
        let offset = group.gauges.iter().find(|g| g.0 == self.task.objective).map(|g| g.1);
        options
            .iter()
            .map(|&o| offset.map_or(0.0, |at| group.options[o as usize].sums[at]))
            .collect()
    }

    /// The linear gauges' rows come first, then the extra ones.
    pub fn problem(&self, live: &Live, extras: &[Extra]) -> Problem {
        let model = self.task.model;
        let own = self.linear.iter().map(|&gauge| (gauge, self.task.bounds[gauge]));
        let bounds = own.chain(extras.iter().map(|extra| (extra.gauge, extra.bound)));
        let rows =
            bounds.map(|(gauge, bound)| Row { bound, owner: model.gauges[gauge].owner }).collect();
        let var = |&id: &usize| {
            let (group, options) = (&model.groups[id], &live[id]);
            let linear = group
                .gauges
                .iter()
                .filter_map(|&(g, at)| Some((self.linear.binary_search(&g).ok()?, at)));
            let linear: Vec<(usize, usize)> = linear.collect();
            let curved = (self.linear.len()..).zip(extras).filter_map(|(row, extra)| {
                let member =
                    model.gauges[extra.gauge].members.binary_search_by_key(&id, |m| m.0).ok()?;
                Some((row, &extra.terms[member]))
            });
            let curved: Vec<(usize, &Vec<f64>)> = curved.collect();
            let risks: Vec<usize> =
                group.gauges.iter().filter(|g| model.gauges[g.0].is_risk()).map(|g| g.1).collect();
            let (mut terms, mut tie) =
                (Vec::with_capacity(options.len() * (linear.len() + curved.len())), Vec::new());
            for (index, &option) in options.iter().enumerate() {
                let sums = &group.options[option as usize].sums;
                terms.extend(linear.iter().map(|&(_, at)| sums[at]));
                terms.extend(curved.iter().map(|(_, terms)| terms[index]));
                tie.push(risks.iter().map(|&at| sums[at]).sum());
            }
            let rows = linear.iter().map(|l| l.0).chain(curved.iter().map(|c| c.0)).collect();
            Var { id, options: options.to_vec(), cost: self.costs(id, options), tie, rows, terms }
        };
        Problem { vars: self.groups.iter().map(var).collect(), rows, step: self.task.step }
    }

    fn selection(&self, options: &[u32]) -> Selection {
        let mut selection = vec![0; self.task.model.groups.len()];
        self.groups.iter().zip(options).for_each(|(&group, &option)| selection[group] = option);
        selection
    }

    /// Whether an option for each group keeps the curved gauges within their bounds.
    pub fn holds(&self, options: &[u32]) -> bool {
        let (Task { model, bounds, .. }, selection) = (self.task, self.selection(options));
        self.curved
            .iter()
            .all(|&gauge| model.holds(&model.gauges[gauge], bounds[gauge], &selection))
    }

    /// The tangent of an MTTF's logarithm at the selection `touching`, or without one at a constant
    /// hazard rate. It admits only valid selections. `None` for other gauges, and with a tree.
    pub fn tangent(&self, index: usize, live: &Live, touching: Option<&[u32]>) -> Option<Extra> {
        let (model, gauge) = (self.task.model, &self.task.model.gauges[index]);
        let grid = gauge.grid().filter(|_| gauge.tree.is_none())?;
        let hazards =
            touching.map_or_else(|| grid.times.clone(), |t| model.sums(gauge, &self.selection(t)));
        let share = grid.share_of_target(|point| hazards[point]);
        let slopes =
            grid.weights.iter().zip(&hazards).map(|(weight, h)| weight * (-h).exp() / share);
        let slopes: Vec<f64> = slopes.collect();
        let at_touch: f64 = slopes.iter().zip(&hazards).map(|(slope, hazard)| slope * hazard).sum();
        let bound = at_touch + share.ln() - Grid::SURELY_MISSED;
        Some(Extra { gauge: index, terms: weighted(model, gauge, live, &slopes), bound })
    }

    /// The problem with a tangent for each curved gauge, if there are some and each has one.
    pub fn tangent_problem(&self, live: &Live, touching: Option<&[u32]>) -> Option<Problem> {
        let extras = self.curved.iter().map(|&gauge| self.tangent(gauge, live, touching));
        let extras: Vec<Extra> = extras.collect::<Option<_>>()?;
        (!extras.is_empty()).then(|| self.problem(live, &extras))
    }
}
