//! Symmetric Gauss-Seidel sweeps with bounds, for a class that is too dense to eliminate.
//!
//! With M the sweep's matrix, which has no negative entry, sweep k adds d = Mᵏ·d₀ to the reward
//! collected and e = Mᵏ·e₀ to the probability of having left. If low·e ≤ d ≤ high·e in every state,
//! that holds in all later sweeps too. The later e add up to u, the probability of not yet having
//! left, so the reward still to come lies between low·u and high·u. The two close in as fast as the
//! class forgets where it started, however rarely it is left, and nothing is subtracted.

use super::sparse::{Sparse, dot, ratio_range};
use std::array::from_fn;

/// d, e and u.
type Lanes = [f64; 3];

pub(super) struct Sweeps<'a> {
    part: &'a Sparse,
    /// The mean time of one visit to each state.
    holding: Vec<f64>,
    latest: Vec<Lanes>,
    /// Each row's product with the side of the diagonal that the last half sweep took.
    carried: Vec<Lanes>,
    collected: Vec<f64>,
}

impl<'a> Sweeps<'a> {
    pub fn new(part: &'a Sparse, reward: &[f64]) -> Self {
        let states = 0..part.states();
        let source = |s: usize| [reward[s], part.leak[s], 0.0];
        let rightward = |s| part.right(s).map(|entry| entry.1).sum();
        let mut sweeps = Self {
            part,
            holding: part.exit.iter().map(|exit| 1.0 / exit).collect(),
            latest: vec![[0.0; 3]; part.states()],
            carried: states.clone().map(|s| [reward[s], part.leak[s], rightward(s)]).collect(),
            collected: vec![0.0; part.states()],
        };
        // Only the first sweep has a source, in both of its halves.
        sweeps.forward();
        states.for_each(|s| sweeps.carried[s] = from_fn(|i| sweeps.carried[s][i] + source(s)[i]));
        sweeps.backward();
        sweeps
    }

    /// Sweeps at most `most` more times, and returns what each state collects until it leaves if
    /// that is then known to a relative `tolerance`.
    pub fn run(&mut self, most: usize, tolerance: f64) -> Option<Vec<f64>> {
        const BETWEEN_CHECKS: usize = 4;
        let stop = &self.part.stop;
        for _ in (0..most.div_ceil(BETWEEN_CHECKS)).take_while(|_| !stop.is_due()) {
            for _ in 0..BETWEEN_CHECKS {
                self.forward();
                self.backward();
            }
            let (low, high) = self.range();
            let states = || self.collected.iter().zip(&self.latest);
            let settled = |(sum, &[_, _, u]): (&f64, &Lanes)| {
                u == 0.0 || (high - low) * u <= 2.0 * tolerance * (sum + low * u)
            };
            if states().all(settled) {
                let rest = |u: f64| if u > 0.0 { low.midpoint(high) * u } else { 0.0 };
                return Some(states().map(|(sum, lanes)| sum + rest(lanes[2])).collect());
            }
        }
        None
    }

    /// Bounds on what is still to be collected, given that the class has not been left.
    pub fn range(&self) -> (f64, f64) {
        ratio_range(self.latest.iter().map(|&[d, e, _]| (d, e)))
    }

    fn forward(&mut self) {
        for state in 0..self.part.states() {
            self.update(state, dot(self.part.left(state), &self.latest));
        }
    }

    fn backward(&mut self) {
        for state in (0..self.part.states()).rev() {
            self.update(state, dot(self.part.right(state), &self.latest));
            self.collected[state] += self.latest[state][0];
        }
    }

    #[inline]
    fn update(&mut self, state: usize, fresh: Lanes) {
        let carried = std::mem::replace(&mut self.carried[state], fresh);
        self.latest[state] = from_fn(|lane| (fresh[lane] + carried[lane]) * self.holding[state]);
    }
}
