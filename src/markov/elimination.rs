//! Times to absorption by the state elimination of Grassmann, Taksar and Heyman (1985).
//!
//! It is Gaussian elimination in which each pivot is the sum of the rates that are left in its row,
//! so nothing is subtracted.

use super::{Chain, Moments};
use ndarray::Array2;

impl Chain {
    /// The time from `start` to the first target. It is infinite if a target may never be reached.
    pub fn time_to_reach(&self, start: usize, targets: &[bool]) -> Moments {
        let states = self.visited_before(start, targets);
        if states.is_empty() {
            return Moments { mean: 0.0, std_dev: 0.0 };
        }
        let never = Moments { mean: f64::INFINITY, std_dev: f64::INFINITY };
        let reaches = self.can_reach(targets);
        if !states.iter().all(|&state| reaches[state]) {
            return never;
        }
        let factors = Factors::new(self, &states);
        let means = factors.solve(vec![1.0; states.len()]);
        let mean = means[0];
        if !mean.is_finite() {
            return never;
        }
        // Half the second moment over the mean, which cannot overflow before the mean does. The
        // variance is at least mean²/n (Aldous and Shepp, 1987), so the subtraction is harmless.
        let half = factors.solve(means.iter().map(|m| m / mean).collect())[0];
        Moments { mean, std_dev: mean * (2.0 * (half / mean) - 1.0).sqrt() }
    }
}

/// The chain on the given states, eliminated from the last to the first.
struct Factors {
    /// Below the diagonal, where each state goes once the later ones are gone, as probabilities.
    /// Above it, the rates into each state at that point.
    matrix: Array2<f64>,
    exit: Vec<f64>,
}

impl Factors {
    fn new(chain: &Chain, states: &[usize]) -> Self {
        let n = states.len();
        let mut position = vec![None; chain.states()];
        states.iter().enumerate().for_each(|(i, &state)| position[state] = Some(i));
        let mut matrix = Array2::zeros((n, n));
        let mut absorbed = vec![0.0; n];
        for (i, &state) in states.iter().enumerate() {
            for &(to, rate) in &chain.rows[state] {
                *position[to].map_or(&mut absorbed[i], |j| &mut matrix[[i, j]]) += rate;
            }
        }
        let mut exit = vec![0.0; n];
        for k in (0..n).rev() {
            exit[k] = absorbed[k] + (0..k).map(|j| matrix[[k, j]]).sum::<f64>();
            let onward: Vec<usize> = (0..k).filter(|&j| matrix[[k, j]] > 0.0).collect();
            onward.iter().for_each(|&j| matrix[[k, j]] /= exit[k]);
            for i in 0..k {
                let rate = matrix[[i, k]];
                if rate > 0.0 && exit[k] > 0.0 {
                    absorbed[i] += rate * (absorbed[k] / exit[k]);
                    onward.iter().for_each(|&j| matrix[[i, j]] += rate * matrix[[k, j]]);
                }
            }
        }
        Self { matrix, exit }
    }

    /// What each state collects until absorption, where state i collects `reward[i]` per unit of time.
    fn solve(&self, mut reward: Vec<f64>) -> Vec<f64> {
        let n = reward.len();
        for k in (0..n).rev() {
            reward[k] /= self.exit[k];
            for i in (0..k).filter(|&i| self.matrix[[i, k]] > 0.0) {
                reward[i] += self.matrix[[i, k]] * reward[k];
            }
        }
        for k in 0..n {
            for j in (0..k).filter(|&j| self.matrix[[k, j]] > 0.0) {
                reward[k] += self.matrix[[k, j]] * reward[j];
            }
        }
        reward
    }
}
