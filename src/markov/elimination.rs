//! The state elimination of Grassmann, Taksar and Heyman (1985), on sparse rows.
//!
//! It is Gaussian elimination in which each pivot is the sum of the rates that are left in its row,
//! so nothing is subtracted. The next state to go is the one with the fewest ways in times ways out
//! (Markowitz's rule), which keeps the rows short.

use super::sparse::Sparse;
use super::stop::Stop;
use ndarray::{Array2, ArrayView1, s};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// New entries take about 30 bytes each.
const MOST_FILL: usize = 20_000_000;
/// How many states may be left for a full matrix to take over, once a quarter of it is filled.
const DENSE_STATES: std::ops::Range<usize> = 12..4000;

/// In steps of the sparse elimination, each of which takes as long as twelve multiplications.
fn dense_work(states: usize) -> f64 {
    (states as f64).powi(3) / 36.0
}

/// A part of a chain with all its states eliminated.
pub(super) struct Factors {
    /// In the order of elimination.
    pivots: Vec<Pivot>,
    /// The steps that the elimination took.
    pub work: f64,
}

/// A state as it stood among those that were left when it went.
struct Pivot {
    state: usize,
    exit: f64,
    /// Who led to it, at what rate.
    inward: Vec<(usize, f64)>,
    /// Where it led, with what probability.
    onward: Vec<(usize, f64)>,
}

impl Factors {
    /// Of `part` with `extra_leak` more out of every state. `None` if that would take more than
    /// `budget` steps.
    pub fn new(part: &Sparse, extra_leak: f64, budget: f64) -> Option<Self> {
        let states = part.states();
        if part.size().powi(2) / states as f64 > budget {
            return None;
        }
        let mut chain = Shrinking::new(part, extra_leak);
        // Each state waits under a cost that is at most its present one.
        let mut queued: Vec<usize> = (0..states).map(|state| chain.cost(state)).collect();
        let mut queue: BinaryHeap<_> = queued.iter().copied().zip(0..).map(Reverse).collect();
        let mut pivots = Vec::with_capacity(states);
        while let Some(Reverse((cost, state))) = queue.pop() {
            if chain.gone[state] || cost != queued[state] {
                continue;
            }
            if cost < chain.cost(state) {
                queued[state] = chain.cost(state);
                queue.push(Reverse((queued[state], state)));
                continue;
            }
            if pivots.len() % 64 == 0 && part.stop.is_due() {
                return None;
            }
            // Costs rise until the rest is dense, so a hopeless case shows early.
            let left = states - pivots.len();
            let to_come = (cost as f64 * left as f64 / 3.0).min(dense_work(left));
            if budget.is_finite() && (chain.work + to_come > budget || chain.fill > MOST_FILL) {
                return None;
            }
            if DENSE_STATES.contains(&left) && 16 * cost > left * left {
                let work = chain.work + dense_work(left);
                return (work <= budget).then(|| {
                    pivots.extend(chain.eliminate_the_rest(&part.stop));
                    Self { pivots, work }
                });
            }
            let pivot = chain.eliminate(state);
            for &(neighbour, _) in pivot.inward.iter().chain(&pivot.onward) {
                if chain.cost(neighbour) < queued[neighbour] {
                    queued[neighbour] = chain.cost(neighbour);
                    queue.push(Reverse((queued[neighbour], neighbour)));
                }
            }
            pivots.push(pivot);
        }
        Some(Self { pivots, work: chain.work })
    }

    /// The steps that [`Self::solve`] takes.
    pub fn size(&self) -> f64 {
        self.pivots.iter().map(|p| 1 + p.inward.len() + p.onward.len()).sum::<usize>() as f64
    }

    /// What each state collects until it leaves, where state i collects `reward[i]` per unit of time.
    pub fn solve(&self, mut reward: Vec<f64>) -> Vec<f64> {
        // A weight that has underflowed takes nothing from an infinite reward.
        let counts = |entry: &&(usize, f64)| entry.1 > 0.0;
        for Pivot { state, exit, inward, .. } in &self.pivots {
            let visit = reward[*state] / exit;
            reward[*state] = visit;
            inward.iter().filter(counts).for_each(|&(from, rate)| reward[from] += rate * visit);
        }
        for Pivot { state, onward, .. } in self.pivots.iter().rev() {
            let later = onward.iter().filter(counts).map(|&(to, share)| share * reward[to]);
            reward[*state] += later.sum::<f64>();
        }
        reward
    }
}

/// [`Factors::solve`], for one reward.
pub(super) fn solve(part: &Sparse, reward: &[f64], budget: f64) -> Option<Vec<f64>> {
    Some(Factors::new(part, 0.0, budget)?.solve(reward.to_vec()))
}

/// A chain as states leave it.
struct Shrinking {
    rows: Vec<Vec<(usize, f64)>>,
    leak: Vec<f64>,
    /// Who leads to each state, those that are gone included.
    sources: Vec<Vec<u32>>,
    ways_in: Vec<usize>,
    gone: Vec<bool>,
    /// Scratch space for the entries that a row gains.
    gained: Vec<(usize, f64)>,
    work: f64,
    fill: usize,
}

impl Shrinking {
    fn new(part: &Sparse, extra_leak: f64) -> Self {
        let rows: Vec<Vec<_>> = (0..part.states()).map(|row| part.row(row).collect()).collect();
        let mut sources = vec![Vec::new(); rows.len()];
        for (row, from) in rows.iter().zip(0..) {
            row.iter().for_each(|&(to, _)| sources[to].push(from));
        }
        Self {
            leak: part.leak.iter().map(|leak| leak + extra_leak).collect(),
            ways_in: sources.iter().map(Vec::len).collect(),
            gone: vec![false; rows.len()],
            gained: Vec::new(),
            work: 0.0,
            fill: 0,
            rows,
            sources,
        }
    }

    fn cost(&self, state: usize) -> usize {
        self.ways_in[state] * self.rows[state].len()
    }

    /// Sends everything that led to `state` straight on.
    fn eliminate(&mut self, state: usize) -> Pivot {
        self.gone[state] = true;
        let mut onward = std::mem::take(&mut self.rows[state]);
        let exit = self.leak[state] + onward.iter().map(|entry| entry.1).sum::<f64>();
        // An exit rate that has underflowed leaves an infinite reward, and shares of zero.
        let divisor = if exit > 0.0 { exit } else { 1.0 };
        for (to, rate) in &mut onward {
            *rate /= divisor;
            self.ways_in[*to] -= 1;
        }
        self.leak[state] /= divisor;
        let mut sources = std::mem::take(&mut self.sources[state]);
        sources.retain(|&source| !self.gone[source as usize]);
        let sources = sources.into_iter().map(|source| source as usize);
        let inward = sources.map(|source| (source, self.bypass(source, state, &onward))).collect();
        Pivot { state, exit, inward, onward }
    }

    /// The same for all the states that are left, from the last to the first, in a full matrix whose
    /// first column is the leak.
    fn eliminate_the_rest(self, stop: &Stop) -> Vec<Pivot> {
        let states: Vec<usize> = (0..self.rows.len()).filter(|&state| !self.gone[state]).collect();
        let mut matrix = Array2::zeros((states.len(), states.len() + 1));
        for (mut row, &state) in matrix.rows_mut().into_iter().zip(&states) {
            row[0] = self.leak[state];
            for &(to, rate) in &self.rows[state] {
                row[1 + states.partition_point(|&other| other < to)] = rate;
            }
        }
        let named = |rates: ArrayView1<f64>| -> Vec<_> {
            states
                .iter()
                .copied()
                .zip(rates.iter().copied())
                .filter(|entry| entry.1 > 0.0)
                .collect()
        };
        let pivot = |k: usize| {
            let exit = matrix.slice(s![k, ..=k]).sum();
            let shares = &matrix.slice(s![k, ..=k]) / if exit > 0.0 { exit } else { 1.0 };
            for mut row in matrix.rows_mut().into_iter().take(k).filter(|row| row[k + 1] > 0.0) {
                let rate = row[k + 1];
                row.slice_mut(s![..=k]).scaled_add(rate, &shares);
            }
            let (inward, onward) =
                (named(matrix.slice(s![..k, k + 1])), named(shares.slice(s![1..])));
            Pivot { state: states[k], exit, inward, onward }
        };
        (0..states.len()).rev().take_while(|_| !stop.is_due()).map(pivot).collect()
    }

    /// Replaces the transition from `source` to `state` by where `state` leads, and returns its rate.
    fn bypass(&mut self, source: usize, state: usize, onward: &[(usize, f64)]) -> f64 {
        let row = &mut self.rows[source];
        let (_, rate) = row.remove(row.partition_point(|entry| entry.0 < state));
        self.leak[source] += rate * self.leak[state];
        self.work += (row.len() + onward.len()) as f64;
        let mut at = 0;
        for &(to, share) in onward {
            at += row[at..].iter().take_while(|entry| entry.0 < to).count();
            match row.get_mut(at) {
                Some(entry) if entry.0 == to => {
                    entry.1 += rate * share;
                    at += 1;
                }
                _ if to == source => {}
                _ => self.gained.push((to, rate * share)),
            }
        }
        for &(to, _) in &self.gained {
            self.sources[to].push(source as u32);
            self.ways_in[to] += 1;
        }
        if !self.gained.is_empty() {
            self.fill += self.gained.len();
            row.append(&mut self.gained);
            // Two sorted runs, which the stable sort merges in one pass.
            row.sort_by_key(|entry| entry.0);
        }
        rate
    }
}
