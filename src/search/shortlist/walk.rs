//! Visits the builds of a family whose Lagrangian cost is within a limit.
//!
//! Mechanisms are fixed first, depth first. The bound at a node is the sum of each factor's least
//! value given the mechanisms so far. Value is first passed between the factors of each mechanism
//! until they agree on what it is worth, which changes no build's total (Werner 2007). With all
//! mechanisms fixed the items are independent, and are tried in the order of their values.

use super::family::{Entry, Factor, Family};
use crate::search::linear::{dot, range};
use crate::search::margins::MANY_SUMS_ROUNDING;
use crate::study::Units;
use smallvec::SmallVec;
use std::ops::ControlFlow;

const SWEEPS: usize = 8;

/// A build that is visited.
pub struct Visit<'v> {
    pub units: &'v dyn Fn() -> Units,
    pub cost: f64,
    pub terms: &'v [f64],
    /// The Lagrangian cost, less what rounding may have added.
    pub value: f64,
}

/// `weight`·cost + μ·terms
#[derive(Clone, Copy)]
pub struct Lagrangian<'l> {
    pub weight: f64,
    pub multipliers: &'l [f64],
}

impl Lagrangian<'_> {
    fn of(self, entry: &Entry) -> f64 {
        self.weight * entry.cost + dot(self.multipliers, &entry.terms)
    }
}

/// What a walk keeps to, and reports to.
pub trait Visitor {
    /// The highest value of interest. It may fall as the walk goes on.
    fn limit(&self) -> f64;
    /// The most that each row's terms may sum to, if the walk should mind that.
    fn room(&self) -> Option<&[f64]>;
    /// Is asked at each node.
    fn step(&mut self) -> ControlFlow<()>;
    fn visit(&mut self, build: Visit) -> ControlFlow<()>;
}

pub struct Walk<'w> {
    family: &'w Family<'w>,
    lagrangian: Lagrangian<'w>,
    /// For each factor, a binary tree of least values: node 1 is the root, and n has 2n and 2n + 1.
    trees: Vec<Vec<f64>>,
    /// Each optional mechanism, with the factors that depend on it.
    order: Vec<(usize, Vec<usize>)>,
    /// How far rounding may have moved a sum of values.
    pub noise: f64,
    nodes: Vec<usize>,
    fitted: Vec<bool>,
}

impl<'w> Walk<'w> {
    pub fn new(family: &'w Family, lagrangian: Lagrangian<'w>) -> Self {
        let least = |entries: &Vec<Entry>| range(entries.iter().map(|own| lagrangian.of(own))).0;
        let mut values: Vec<Vec<f64>> =
            family.factors.iter().map(|own| own.table.iter().map(least).collect()).collect();
        let size = |entry: &Entry| {
            let terms =
                entry.terms.iter().zip(lagrangian.multipliers).map(|(term, by)| (term * by).abs());
            lagrangian.weight * entry.cost + terms.sum::<f64>()
        };
        let largest = |factor: &Factor| factor.table.iter().flatten().map(size).fold(0.0, f64::max);
        let noise = MANY_SUMS_ROUNDING * family.factors.iter().map(largest).sum::<f64>();
        let fitted = family.builds.always();
        let users = |at: usize| {
            (0..values.len()).filter(|&f| family.factors[f].scope.contains(&at)).collect()
        };
        let order: Vec<(usize, Vec<usize>)> =
            (0..fitted.len()).filter(|&at| !fitted[at]).map(|at| (at, users(at))).collect();
        for _ in 0..SWEEPS {
            order.iter().for_each(|(at, users)| share(&family.factors, &mut values, *at, users));
        }
        let trees = values.into_iter().map(tree).collect();
        Self {
            family,
            lagrangian,
            trees,
            order,
            noise,
            nodes: vec![1; family.factors.len()],
            fitted,
        }
    }

    pub fn run(&mut self, visitor: &mut impl Visitor) -> ControlFlow<()> {
        self.fix(0, visitor)
    }

    fn bound(&self) -> f64 {
        self.trees.iter().zip(&self.nodes).map(|(tree, &node)| tree[node]).sum::<f64>() - self.noise
    }

    fn fix(&mut self, depth: usize, visitor: &mut impl Visitor) -> ControlFlow<()> {
        visitor.step()?;
        let bound = self.bound();
        if bound > visitor.limit() || bound == f64::INFINITY {
            return ControlFlow::Continue(());
        }
        let Some((at, users)) = self.order.get(depth).cloned() else { return self.choose(visitor) };
        let worth =
            |bit: usize| users.iter().map(|&f| self.trees[f][2 * self.nodes[f] + bit]).sum::<f64>();
        let is_better_fitted = worth(1) < worth(0);
        for is_fitted in [is_better_fitted, !is_better_fitted] {
            self.fitted[at] = is_fitted;
            users.iter().for_each(|&f| self.nodes[f] = 2 * self.nodes[f] + usize::from(is_fitted));
            let flow = self.fix(depth + 1, visitor);
            users.iter().for_each(|&f| self.nodes[f] /= 2);
            flow?;
        }
        ControlFlow::Continue(())
    }

    fn choose(&self, visitor: &mut impl Visitor) -> ControlFlow<()> {
        let rows = self.lagrangian.multipliers.len();
        let mut items =
            Items { walk: self, entries: Vec::new(), chosen: Vec::new(), sums: vec![0.0; rows] };
        let (mut value, mut cost) = (-self.noise, 0.0);
        for (factor, node) in self.family.factors.iter().zip(&self.nodes) {
            let own = &factor.table[node - factor.table.len()];
            let mut own: Vec<(f64, &Entry)> =
                own.iter().map(|entry| (self.lagrangian.of(entry), entry)).collect();
            own.sort_by(|a, b| a.0.total_cmp(&b.0));
            let least = |row: usize| range(own.iter().map(|(_, entry)| entry.terms[row])).0;
            let least: Vec<f64> = (0..rows).map(least).collect();
            items.sums.iter_mut().zip(&least).for_each(|(sum, least)| *sum += least);
            (value, cost) = (value + own[0].0, cost + own[0].1.cost);
            items.chosen.push(own[0].1);
            items.entries.push((own, least));
        }
        items.choose(0, value, cost, visitor)
    }
}

type Valued<'i> = Vec<(f64, &'i Entry)>;

/// The items under one set of mechanisms.
struct Items<'i> {
    walk: &'i Walk<'i>,
    /// For each factor, its entries with their values, rising; and its least term in each row.
    entries: Vec<(Valued<'i>, Vec<f64>)>,
    chosen: Vec<&'i Entry>,
    /// For each row, with the items that are not chosen yet at their least.
    sums: Vec<f64>,
}

impl Items<'_> {
    /// `value` and `cost` are with the first entry of each item that is not chosen yet.
    fn choose(
        &mut self,
        item: usize,
        value: f64,
        cost: f64,
        visitor: &mut impl Visitor,
    ) -> ControlFlow<()> {
        visitor.step()?;
        if visitor
            .room()
            .is_some_and(|room| self.sums.iter().zip(room).any(|(sum, room)| sum > room))
        {
            return ControlFlow::Continue(());
        }
        let Walk { family, fitted, .. } = self.walk;
        if item == family.builds.allowed.len() {
            let units = || family.units(fitted, &self.chosen);
            return visitor.visit(Visit { units: &units, cost, terms: &self.sums, value });
        }
        let before: SmallVec<[f64; 16]> = self.sums[..].into();
        for at in 0..self.entries[item].0.len() {
            let (entries, least) = &self.entries[item];
            let ((own, entry), (best, first)) = (entries[at], entries[0]);
            if value + (own - best) > visitor.limit() {
                break;
            }
            (0..before.len())
                .for_each(|row| self.sums[row] = before[row] + (entry.terms[row] - least[row]));
            self.chosen[item] = entry;
            self.choose(item + 1, value + (own - best), cost + (entry.cost - first.cost), visitor)?;
        }
        ControlFlow::Continue(())
    }
}

/// Shifts value among the `users` of a mechanism, so that fitting it costs each of them the same.
fn share(factors: &[Factor], values: &mut [Vec<f64>], mechanism: usize, users: &[usize]) {
    let bit = |f: usize| 1 << factors[f].scope.iter().filter(|&&other| other > mechanism).count();
    let price = |&f: &usize| {
        let least = |is_fitted: bool| {
            let own =
                values[f].iter().enumerate().filter(|(bits, _)| (bits & bit(f) != 0) == is_fitted);
            range(own.map(|(_, &value)| value)).0
        };
        least(true) - least(false)
    };
    let prices: Vec<f64> = users.iter().map(price).collect();
    let mean = prices.iter().sum::<f64>() / prices.len() as f64;
    for (&f, price) in users.iter().zip(prices).filter(|_| mean.is_finite()) {
        let fitted = values[f].iter_mut().enumerate().filter(|(bits, _)| bits & bit(f) != 0);
        fitted.for_each(|(_, value)| *value += mean - price);
    }
}

fn tree(leaves: Vec<f64>) -> Vec<f64> {
    let mut tree = [vec![0.0; leaves.len()], leaves].concat();
    for node in (1..tree.len() / 2).rev() {
        tree[node] = tree[2 * node].min(tree[2 * node + 1]);
    }
    tree
}
