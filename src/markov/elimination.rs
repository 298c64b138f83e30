//! The state elimination of Grassmann, Taksar and Heyman (1985), on sparse rows.
//!
//! It is Gaussian elimination in which each pivot is the sum of the rates that are left in its row,
//! so nothing is subtracted. The next state to go is the one with the fewest ways in times ways out
//! (Markowitz's rule), which keeps the rows short.

use super::sparse::Sparse;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// New entries take about 20 bytes each.
const MOST_FILL: usize = 30_000_000;

/// What each state collects until it leaves `part`, where state i collects `reward[i]` per unit of
/// time. `None` if that would take more than `budget` steps.
pub(super) fn solve(part: &Sparse, reward: &[f64], budget: f64) -> Option<Vec<f64>> {
    let states = part.states();
    if part.size().powi(2) / states as f64 > budget {
        return None;
    }
    let mut chain = Shrinking::new(part, reward);
    let mut queue: BinaryHeap<_> = (0..states).map(|s| Reverse((chain.cost(s), s))).collect();
    let mut order = Vec::with_capacity(states);
    while let Some(Reverse((cost, state))) = queue.pop() {
        if chain.gone[state] || cost != chain.cost(state) {
            continue;
        }
        // Costs rise until the rest is dense, so a hopeless case shows early.
        let to_come = cost as f64 * (states - order.len()) as f64 / 3.0;
        let spent = chain.work as f64;
        if budget.is_finite() && (spent + to_come > budget || chain.fill > MOST_FILL) {
            return None;
        }
        let sources = chain.eliminate(state);
        let neighbours = sources.into_iter().chain(chain.rows[state].iter().map(|entry| entry.0));
        queue.extend(neighbours.map(|s| Reverse((chain.cost(s), s))));
        order.push(state);
    }
    let Shrinking { rows, reward: mut collected, .. } = chain;
    for &state in order.iter().rev() {
        let onward = rows[state].iter().filter(|entry| entry.1 > 0.0);
        collected[state] += onward.map(|&(to, share)| share * collected[to]).sum::<f64>();
    }
    Some(collected)
}

/// A chain as states leave it. The row and the reward of a state that is gone are per visit.
struct Shrinking {
    rows: Vec<Vec<(usize, f64)>>,
    leak: Vec<f64>,
    reward: Vec<f64>,
    /// Who leads to each state, those that are gone included.
    sources: Vec<Vec<u32>>,
    ways_in: Vec<usize>,
    gone: Vec<bool>,
    merged: Vec<(usize, f64)>,
    work: usize,
    fill: usize,
}

impl Shrinking {
    fn new(part: &Sparse, reward: &[f64]) -> Self {
        let rows: Vec<Vec<_>> = (0..part.states()).map(|row| part.row(row).collect()).collect();
        let mut sources = vec![Vec::new(); rows.len()];
        for (row, from) in rows.iter().zip(0..) {
            row.iter().for_each(|&(to, _)| sources[to].push(from));
        }
        Self {
            leak: part.leak.clone(),
            reward: reward.to_vec(),
            ways_in: sources.iter().map(Vec::len).collect(),
            gone: vec![false; rows.len()],
            merged: Vec::new(),
            work: 0,
            fill: 0,
            rows,
            sources,
        }
    }

    fn cost(&self, state: usize) -> usize {
        self.ways_in[state] * self.rows[state].len()
    }

    /// Sends everything that led to `state` straight on, and returns who that was.
    fn eliminate(&mut self, state: usize) -> Vec<usize> {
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
        self.reward[state] /= exit;
        let sources = std::mem::take(&mut self.sources[state]).into_iter().map(|s| s as usize);
        let sources: Vec<usize> = sources.filter(|&source| !self.gone[source]).collect();
        sources.iter().for_each(|&source| self.bypass(source, state, &onward));
        self.rows[state] = onward;
        sources
    }

    /// Replaces the transition from `source` to `state` by where `state` leads.
    fn bypass(&mut self, source: usize, state: usize, onward: &[(usize, f64)]) {
        let row = &mut self.rows[source];
        let (_, rate) = row.remove(row.partition_point(|entry| entry.0 < state));
        if rate > 0.0 {
            self.leak[source] += rate * self.leak[state];
            self.reward[source] += rate * self.reward[state];
        }
        self.work += row.len() + onward.len();
        self.merged.clear();
        let mut kept = row.iter().copied().peekable();
        for &(to, share) in onward.iter().filter(|entry| entry.0 != source) {
            self.merged.extend(std::iter::from_fn(|| kept.next_if(|entry| entry.0 < to)));
            let direct = kept.next_if(|entry| entry.0 == to);
            if direct.is_none() {
                self.sources[to].push(source as u32);
                self.ways_in[to] += 1;
                self.fill += 1;
            }
            self.merged.push((to, direct.map_or(0.0, |entry| entry.1) + rate * share));
        }
        self.merged.extend(kept);
        row.clone_from(&self.merged);
    }
}
