//! The part of a chain that lies within some of its states, in compressed rows.

use super::chain::Chain;
use super::stop::Stop;
use std::ops::Range;

pub(super) struct Sparse {
    /// Where each row begins, and where the last one ends.
    starts: Vec<usize>,
    /// Where each row's entries to the right of the diagonal begin.
    middles: Vec<usize>,
    columns: Vec<u32>,
    values: Vec<f64>,
    /// For each state, its rate out of this part.
    pub leak: Vec<f64>,
    /// For each state, the sum of its row and its leak.
    pub exit: Vec<f64>,
    pub stop: Stop,
}

/// Scratch space for [`Sparse::new`]: each state's row, while it has one.
pub(super) type Positions = Vec<Option<u32>>;

impl Sparse {
    /// `states` are in order. `outside` hears of each transition that leaves them, as
    /// `(row, to, rate)`.
    pub fn new(
        chain: &Chain,
        states: &[usize],
        positions: &mut Positions,
        mut outside: impl FnMut(usize, usize, f64),
    ) -> Self {
        states.iter().zip(0..).for_each(|(&state, row)| positions[state] = Some(row));
        let room = states.iter().map(|&state| chain.rows[state].len()).sum();
        let mut part = Self {
            starts: vec![0],
            middles: Vec::with_capacity(states.len()),
            columns: Vec::with_capacity(room),
            values: Vec::with_capacity(room),
            leak: vec![0.0; states.len()],
            exit: states.iter().map(|&state| chain.exit_rate(state)).collect(),
            stop: chain.stop.clone(),
        };
        for (row, &state) in states.iter().enumerate() {
            let mut middle = part.columns.len();
            for &(to, rate) in &chain.rows[state] {
                if let Some(column) = positions[to] {
                    middle += usize::from(to < state);
                    part.columns.push(column);
                    part.values.push(rate);
                } else {
                    part.leak[row] += rate;
                    outside(row, to, rate);
                }
            }
            part.middles.push(middle);
            part.starts.push(part.columns.len());
        }
        states.iter().for_each(|&state| positions[state] = None);
        part
    }

    #[inline]
    pub fn states(&self) -> usize {
        self.leak.len()
    }

    /// The work of one pass over the matrix and a vector.
    pub fn size(&self) -> f64 {
        (self.columns.len() + self.states()) as f64
    }

    #[inline]
    pub fn row(&self, row: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        self.entries(self.starts[row]..self.starts[row + 1])
    }

    /// The entries to the left of the diagonal, the nearest last.
    #[inline]
    pub fn left(&self, row: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        self.entries(self.starts[row]..self.middles[row])
    }

    /// The entries to the right of the diagonal, the nearest last: a sweep has only just written
    /// the nearest one's figure, and would otherwise wait for it.
    #[inline]
    pub fn right(&self, row: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        self.entries(self.middles[row]..self.starts[row + 1]).rev()
    }

    #[inline]
    fn entries(&self, range: Range<usize>) -> impl DoubleEndedIterator<Item = (usize, f64)> + '_ {
        let columns = self.columns[range.clone()].iter().map(|&column| column as usize);
        columns.zip(self.values[range].iter().copied())
    }
}

/// The product of some entries of a row with `N` vectors at once.
#[inline]
pub(super) fn dot<const N: usize>(
    entries: impl Iterator<Item = (usize, f64)>,
    vectors: &[[f64; N]],
) -> [f64; N] {
    entries.fold([0.0; N], |sum, (column, value)| {
        let figures = vectors[column];
        std::array::from_fn(|lane| sum[lane] + value * figures[lane])
    })
}

/// The least and the greatest of the ratios a/b, where 0/0 says nothing.
pub(super) fn ratio_range(pairs: impl Iterator<Item = (f64, f64)>) -> (f64, f64) {
    // `min` and `max` pass over a NaN.
    pairs.fold((f64::INFINITY, 0.0), |(low, high), (a, b)| (low.min(a / b), high.max(a / b)))
}
