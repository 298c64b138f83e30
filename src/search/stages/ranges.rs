//! An item's options in the order of their value, with a best case for ranges of them.

use super::items::{Item, Rows};
use crate::reliability::Outcome;
use crate::search::linear::dot;

/// The most ranges that start at the first option.
const MOST_STARTS: usize = 16;

/// An option, or a range of options.
pub type Row = u32;

/// The rows are the options, then the ranges that halving gives, then some that start at the first.
pub struct Ranges {
    /// Only the options have a row in its `options`.
    pub item: Item,
    /// The number of options.
    pub len: usize,
    /// For each row, the least and the greatest value: cost plus resources at their prices.
    pub values: Vec<(f64, f64)>,
    halves: Vec<[Row; 2]>,
    /// Those that start at the first option, each with the value of the option after its last.
    starts: Vec<(f64, Row)>,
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
            starts: Vec::new(),
            whole: 0,
        };
        let more = order.len() + MOST_STARTS;
        ranges.item.sums.cells.reserve_exact(more * item.sums.width);
        ranges.item.leaves.cells.reserve_exact(more * item.leaves.width);
        let mut pieces = Vec::new();
        ranges.whole = ranges.halved(0, order.len() as Row, MOST_STARTS, &mut pieces);
        for (end, piece) in pieces {
            let row = ranges
                .starts
                .last()
                .map(|own| own.1)
                .map_or(piece, |before| ranges.joined(before, piece));
            ranges.starts.push((
                if end as usize == order.len() { f64::INFINITY } else { ranges.least(end) },
                row,
            ));
        }
        ranges
    }

    /// Adds up to `most` ranges that cover it to `pieces`, each with its end.
    fn halved(&mut self, from: Row, to: Row, most: usize, pieces: &mut Vec<(Row, Row)>) -> Row {
        let mut row = from;
        if to - from > 1 {
            let middle = from.midpoint(to);
            let halves = [
                self.halved(from, middle, most / 2, pieces),
                self.halved(middle, to, most / 2, pieces),
            ];
            self.halves.push(halves);
            row = self.joined(halves[0], halves[1]);
        }
        pieces.extend((most == 1 || (most > 1 && to - from == 1)).then_some((to, row)));
        row
    }

    fn joined(&mut self, a: Row, b: Row) -> Row {
        fn join<T: Copy>(rows: &mut Rows<T>, a: usize, b: usize, best: impl Fn(T, T) -> T) {
            let (width, end) = (rows.width, rows.cells.len());
            rows.cells.extend_from_within(a * width..(a + 1) * width);
            let (old, new) = rows.cells.split_at_mut(end);
            new.iter_mut()
                .zip(&old[b * width..])
                .for_each(|(own, &other)| *own = best(*own, other));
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

    /// A range with all the options whose value is at most `room` above the least.
    pub fn within(&self, room: f64) -> Row {
        let most = self.values[0].0 + room;
        self.starts.iter().find(|own| own.0 > most).map_or(self.whole, |own| own.1)
    }

    pub fn sums(&self, row: Row) -> &[f64] {
        self.item.sums.row(row as usize)
    }
}
