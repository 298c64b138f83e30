//! An item's options in the order of their value, with a best case for ranges of them.

use super::items::{Item, Rows};
use crate::reliability::Outcome;
use crate::search::linear::dot;

/// An option, or a range of options.
pub type Row = u32;

/// The rows are the options, then the ranges that halving gives, then those that start at the first.
pub struct Ranges {
    /// Only the options have a row in its `options`.
    pub item: Item,
    /// The number of options.
    pub len: usize,
    /// For each row, the least and the greatest value: cost plus resources at their prices.
    pub values: Vec<(f64, f64)>,
    halves: Vec<[Row; 2]>,
    pub whole: Row,
}

impl Ranges {
    /// `prices` has one for the cost, and then that of each limited resource.
    pub fn new(item: &Item, prices: &[f64]) -> Self {
        let value = |row: usize| dot(item.sums.row(row), prices);
        let mut order = Vec::from_iter(0..item.len());
        order.sort_by(|&a, &b| value(a).total_cmp(&value(b)));
        let values = order.iter().map(|&row| (value(row), value(row))).collect();
        let mut ranges = Self {
            item: item.picked(&order),
            len: order.len(),
            values,
            halves: Vec::new(),
            whole: 0,
        };
        ranges.whole = ranges.halved(0, order.len() as Row);
        (0..order.len() as Row).fold(0, |before, option| ranges.joined(before, option));
        ranges
    }

    fn halved(&mut self, from: Row, to: Row) -> Row {
        if to - from == 1 {
            return from;
        }
        let middle = from.midpoint(to);
        let halves = [self.halved(from, middle), self.halved(middle, to)];
        self.halves.push(halves);
        self.joined(halves[0], halves[1])
    }

    fn joined(&mut self, a: Row, b: Row) -> Row {
        fn join<T: Copy>(rows: &mut Rows<T>, a: usize, b: usize, best: impl Fn(T, T) -> T) {
            for at in 0..rows.width {
                rows.cells.push(best(rows.row(a)[at], rows.row(b)[at]));
            }
        }
        let (a, b) = (a as usize, b as usize);
        join(&mut self.item.sums, a, b, f64::min);
        join(&mut self.item.leaves, a, b, |a, b| Outcome::best([a, b]));
        self.values.push((self.values[a].0, self.values[b].1));
        (self.values.len() - 1) as Row
    }

    pub fn least(&self, row: Row) -> f64 {
        self.values[row as usize].0
    }

    /// `None` for an option. The cheaper half is first.
    pub fn halves(&self, row: Row) -> Option<[Row; 2]> {
        Some(self.halves[(row as usize).checked_sub(self.len)?])
    }

    /// The range of the options whose value is at most `room` above the least.
    pub fn within(&self, room: f64) -> Row {
        let most = self.values[0].0 + room;
        let count = self.values[..self.len].partition_point(|own| own.0 <= most);
        (self.len + self.halves.len() + count.max(1) - 1) as Row
    }

    pub fn sums(&self, row: Row) -> &[f64] {
        self.item.sums.row(row as usize)
    }
}
