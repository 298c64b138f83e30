//! Branch and bound over a model with curved gauges.
//!
//! At each node the curved gauges are replaced by rows that every valid selection meets. Bounds and
//! reduced costs then drop options, which tightens the rows in turn. If the best selection under
//! the rows is valid, the node is solved; otherwise it is split.

mod gates;
mod narrow;
mod owners;
mod relax;
mod rows;
mod search;
mod split;

use super::linear::{self, Answer, Effort};
use super::model::{Model, Selection};
use crate::partition::connected;
use rows::Rows;
use search::{Node, Search};
use std::sync::Arc;

/// For each group, the options that are left.
pub type Live = Vec<Arc<[u32]>>;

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
    /// Functions are searched one by one where the logarithm of the number of selections is above this.
    pub large: f64,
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
        let mut search = Search::new(rows, cutoff);
        search.reports = task.reports && floors.len() == 1;
        let root = Node::root(rows, live.clone());
        let answer = search.by_owners(&root).unwrap_or_else(|| search.run(root));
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
