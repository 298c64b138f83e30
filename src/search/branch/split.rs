//! Splitting a node where that tightens its rows most.

use super::rows::Rows;
use super::search::Node;
use crate::search::linear::{Prices, Problem, range};
use crate::search::model::Gauge;

fn gauges<'a>(rows: &'a Rows, node: &'a Node) -> impl Iterator<Item = &'a Gauge> {
    node.curved.iter().map(|&(gauge, _)| &rows.task.model.gauges[gauge])
}

/// Whether a leaf that several terms share is undecided. The rows see little of it until then.
pub fn has_open_pivot(rows: &Rows, node: &Node) -> bool {
    let mut trees = gauges(rows, node).filter_map(|gauge| gauge.tree.as_ref());
    trees.any(|tree| tree.pivots.iter().any(|&pivot| node.live[tree.leaves[pivot].0].len() > 1))
}

/// The point of a gauge that says most about it: for an MTTF, the one at the target.
fn telling_point(gauge: &Gauge) -> usize {
    let at_target = gauge.grid().map_or(0, |grid| grid.times.partition_point(|&time| time < 1.0));
    at_target.min(gauge.points() - 1)
}

/// A figure of a group that the rows get more wrong, the more it can vary.
struct Lever {
    group: usize,
    /// Pivots come before leaves that share a term with other undecided ones, and those before all else.
    rank: u8,
    spread: f64,
    /// Its value for each option that is left.
    values: Vec<f64>,
}

fn strongest_lever(rows: &Rows, node: &Node) -> Option<Lever> {
    let model = rows.task.model;
    let mut levers = Vec::new();
    let mut consider = |group: usize, rank: u8, figure: &dyn Fn(u32) -> f64| {
        if node.live[group].len() > 1 {
            let values: Vec<f64> = node.live[group].iter().map(|&option| figure(option)).collect();
            let (least, most) = range(values.iter().copied());
            levers.push(Lever { group, rank, spread: most - least, values });
        }
    };
    for gauge in gauges(rows, node) {
        let point = telling_point(gauge);
        for &(group, at) in &gauge.members {
            let rank = u8::from(gauge.grid().is_some());
            consider(group, rank, &|option| model.option(group, option).sums[at + point]);
        }
        let Some(tree) = &gauge.tree else { continue };
        for term in &tree.terms {
            let open = term.groups.iter().filter(|(group, _)| node.live[*group].len() > 1).count();
            for &leaf in &term.leaves {
                let (group, at) = tree.leaves[leaf];
                let rank = if tree.pivots.binary_search(&leaf).is_ok() {
                    3
                } else {
                    1 + u8::from(open > 1)
                };
                consider(group, rank, &|option| {
                    let outcome = model.option(group, option).leaves[at + point];
                    outcome.down() + outcome.violated
                });
            }
        }
    }
    levers.into_iter().max_by(|a, b| a.rank.cmp(&b.rank).then(a.spread.total_cmp(&b.spread)))
}

/// Nodes that hold all of `node`'s selections between them, but for mirror images. The one with the
/// best option at the prices is first.
pub fn children(rows: &Rows, node: &Node, problem: &Problem, prices: &Prices) -> Vec<Node> {
    // With nothing left to split, the next visit finds the curved gauges decided.
    let Some(Lever { group, values, .. }) = strongest_lever(rows, node) else {
        return vec![node.clone()];
    };
    let position = rows.groups.partition_point(|&other| other < group);
    let var = &problem.vars[position];
    let twins = rows.groups.iter().zip(&rows.twins).filter(|&(&other, &twin)| {
        other != group && twin == rows.twins[position] && node.live[other] == node.live[group]
    });
    let twins: Vec<usize> = twins.map(|(&other, _)| other).collect();
    // Halves by the lever's value: at the middle of its range, but never too lopsided.
    let mut order: Vec<usize> = (0..var.len()).collect();
    order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
    let middle = 0.5 * (values[order[0]] + values[order[var.len() - 1]]);
    let least = var.len().div_ceil(4);
    let cut =
        order.partition_point(|&index| values[index] <= middle).clamp(least, var.len() - least);
    let (low, high) = order.split_at_mut(cut);
    let best = var.best(&prices.of_row);
    let [first, second] = if low.contains(&best.0) { [low, high] } else { [high, low] };
    let child = |half: &mut [usize], twins: &[usize]| {
        half.sort_unstable();
        let priced = range(half.iter().map(|&index| var.priced(index, &prices.of_row))).0;
        let mut child =
            Node { bound: node.bound.max(prices.bound + priced - best.1), ..node.clone() };
        child.live[group] = half.iter().map(|&index| var.options[index]).collect();
        // A selection in which a twin has an option of the first half is a mirror image of one there.
        twins.iter().for_each(|&twin| child.live[twin] = child.live[group].clone());
        child
    };
    vec![child(first, &[]), child(second, &twins)]
}
