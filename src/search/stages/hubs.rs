//! Branch and bound over the hubs' options, lowest bound first.

use super::ranges::{Ranges, Row};
use super::walk::{Question, Table, Walk};
use crate::search::ids::Assignment;
use crate::search::margins::ROUNDING;
use crate::search::proof::Stop;
use std::collections::BTreeMap;

/// A range of each hub.
struct Node {
    hubs: Vec<Row>,
    /// The least value of the stages, when it was last worked out.
    rest: f64,
    table: Table,
    /// The walk that worked it out. One from before the caps last fell gave only a bound.
    stamp: u64,
    /// Whether that walk ran to its end.
    is_exact: bool,
}

/// Finds the least value at some prices, whatever the limits say.
pub struct Search {
    pub prices: Vec<f64>,
    ranges: Vec<Ranges>,
    /// By their bounds' bits, which are in the bounds' own order, and then the newest first.
    nodes: BTreeMap<(u64, std::cmp::Reverse<u64>), Node>,
    clock: u64,
    /// The first stamp since the caps last fell.
    fresh: u64,
}

impl Search {
    pub fn new(question: &Question, prices: Vec<f64>) -> Self {
        let ranges =
            Vec::from_iter(question.plan.items.iter().map(|item| Ranges::new(item, &prices)));
        let hubs = question.plan.hubs.iter().map(|&hub| ranges[hub].whole).collect();
        let mut search = Self { prices, ranges, nodes: BTreeMap::new(), clock: 0, fresh: 1 };
        search.add(
            question,
            Node { hubs, rest: 0.0, table: Table::default(), stamp: 0, is_exact: false },
        );
        search
    }

    pub fn note_lower_caps(&mut self) {
        self.fresh = self.clock + 1;
    }

    /// No value is lower.
    pub fn bound(&self) -> f64 {
        self.nodes.keys().next().map_or(f64::INFINITY, |key| f64::from_bits(key.0))
    }

    fn add(&mut self, question: &Question, node: Node) {
        let of_hubs: f64 = question
            .plan
            .hubs
            .iter()
            .zip(&node.hubs)
            .map(|(&hub, &row)| self.ranges[hub].least(row))
            .sum();
        self.clock += 1;
        if node.rest.is_finite() {
            self.nodes.insert(
                ((of_hubs + node.rest + 0.0).to_bits(), std::cmp::Reverse(self.clock)),
                node,
            );
        }
    }

    /// Takes out the node of the lowest bound, once that is exact and has one option of each hub.
    fn settle(&mut self, question: &Question, most: f64) -> Result<Option<Node>, Stop> {
        while self.bound() <= most
            && let Some((_, mut node)) = self.nodes.pop_first()
        {
            if node.stamp < self.fresh {
                self.clock += 1;
                (node.stamp, node.is_exact) = (self.clock, false);
            }
            if !node.is_exact {
                let mut walk =
                    Walk::new(question, &self.ranges, &node.hubs, &mut node.table, node.stamp);
                let of_hubs = walk.of_hubs();
                // Rounded up, so that a node which is given up for now has a bound above `most`.
                let rest =
                    walk.bound(self.bound() - of_hubs, (most - of_hubs) + ROUNDING * most.abs());
                rest.iter()
                    .for_each(|&(rest, is_exact)| (node.rest, node.is_exact) = (rest, is_exact));
                self.add(question, node);
                rest?;
                continue;
            }
            let open = question.plan.hubs.iter().zip(&node.hubs).enumerate().filter_map(
                |(at, (&hub, &row))| {
                    let (least, greatest) = self.ranges[hub].values[row as usize];
                    Some((greatest - least, at, self.ranges[hub].halves(row)?))
                },
            );
            let Some((_, at, halves)) = open.max_by(|a, b| a.0.total_cmp(&b.0)) else {
                return Ok(Some(node));
            };
            let work = 40 + 8 * node.table.len();
            for (half, table) in halves.into_iter().zip([node.table.clone(), node.table]) {
                let mut hubs = node.hubs.clone();
                hubs[at] = half;
                self.add(
                    question,
                    Node { hubs, rest: node.rest, table, stamp: 0, is_exact: false },
                );
            }
            question.spend(work)?;
        }
        Ok(None)
    }

    /// The assignment of the least value, if that is at most `most`.
    pub fn least(&mut self, question: &Question, most: f64) -> Result<Option<Assignment>, Stop> {
        let Some(mut node) = self.settle(question, most)? else { return Ok(None) };
        let mut walk = Walk::new(question, &self.ranges, &node.hubs, &mut node.table, node.stamp);
        walk.follow();
        let assignment = walk.assignment();
        self.add(question, node);
        Ok(Some(assignment))
    }

    /// Shows `visit` each setting of the hubs that leaves a value of at most `most`, which it may lower.
    pub fn each_within(
        &mut self,
        question: &Question,
        mut most: f64,
        mut visit: impl FnMut(&mut Walk, f64) -> Result<f64, Stop>,
    ) -> Result<(), Stop> {
        let mut seen = Vec::new();
        let mut all = || {
            while let Some(node) = self.settle(question, most)? {
                let node = seen.push_mut(node);
                most = visit(
                    &mut Walk::new(question, &self.ranges, &node.hubs, &mut node.table, node.stamp),
                    most,
                )?;
            }
            Ok(())
        };
        let ended = all();
        seen.into_iter().for_each(|node| self.add(question, node));
        ended
    }
}
