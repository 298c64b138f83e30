//! A chain, and what its methods share.

use super::stop::Stop;

/// The relative error to which an iteration is proved. The rest of 1e-9 is left for rounding.
pub(super) const TOLERANCE: f64 = 2e-10;

/// A figure could not be proved within the limits on work, or before the chain's [`Stop`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct TooHard;

/// A continuous-time Markov chain on the states `0..states`.
#[derive(Debug, Clone)]
pub struct Chain {
    /// For each state its ways out, as `(to, rate)` in order of `to`.
    pub(super) rows: Vec<Vec<(usize, f64)>>,
    /// Only the methods that can fail with [`TooHard`] may be used while one is set.
    pub stop: Stop,
}

/// The mean and the standard deviation of a time. Either may be infinite.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Moments {
    pub mean: f64,
    pub std_dev: f64,
}

impl Chain {
    /// A chain with no transitions yet.
    pub fn new(states: usize) -> Self {
        Self { rows: vec![Vec::new(); states], stop: Stop::default() }
    }

    /// Adds `rate`, which is finite and not negative, to the transition between two states.
    /// A zero rate or a self-loop changes nothing.
    pub fn add(&mut self, from: usize, to: usize, rate: f64) {
        assert!(to < self.states(), "state {to} is not in the chain");
        debug_assert!(rate >= 0.0 && rate.is_finite(), "{rate} is not a rate");
        if rate > 0.0 && from != to {
            accumulate(&mut self.rows[from], to, rate);
        }
    }

    pub fn states(&self) -> usize {
        self.rows.len()
    }

    /// Every `(from, to, rate)`, in order of `from` and then of `to`.
    pub fn transitions(&self) -> impl Iterator<Item = (usize, usize, f64)> + '_ {
        let rows = self.rows.iter().enumerate();
        rows.flat_map(|(from, row)| row.iter().map(move |&(to, rate)| (from, to, rate)))
    }

    pub(super) fn exit_rate(&self, state: usize) -> f64 {
        self.rows[state].iter().map(|&(_, rate)| rate).sum()
    }
}

/// Adds `rate` to the entry for `to` in a sorted row.
fn accumulate(row: &mut Vec<(usize, f64)>, to: usize, rate: f64) {
    match row.binary_search_by_key(&to, |&(state, _)| state) {
        Ok(at) => row[at].1 += rate,
        Err(at) => row.insert(at, (to, rate)),
    }
}
