//! −ln R of a block whose reliability is too small for a float.

use super::chain::BlockChain;
use super::life::Life;
use super::outcome::log_sum;
use crate::rates::Hazard;
use crate::study::State;
use crate::units::{Hours, Probability};
use ndarray::Array2;

impl Life {
    /// ln R(t), with an absolute error near rounding. For R near one, use [`Self::at`].
    pub fn log_reliability(&self, t: Hours) -> f64 {
        match self {
            Self::Plain { units, need } => of_units(units, *need as usize, t),
            Self::Chain(block) => of_chain(block, t.0),
            Self::Ageing(block) => block.log_reliability(t),
        }
    }
}

fn of_units(units: &[(Hazard, u32)], need: usize, t: Hours) -> f64 {
    // working[j]: that j of the units so far work; the last, that at least `need` do.
    let mut working = vec![f64::NEG_INFINITY; need + 1];
    working[0] = 0.0;
    for &(hazard, count) in units {
        let hazard = hazard.cumulative(t);
        let fails = Probability::from_hazard(hazard).value().ln();
        for j in (0..count).flat_map(|_| (0..=need).rev()) {
            let stays = if j == need { working[j] } else { working[j] + fails };
            working[j] = if j > 0 { log_sum(stays, working[j - 1] - hazard) } else { stays };
        }
    }
    working[need]
}

/// Squares the transition matrix among the up states, in logarithms, from a step that all survive.
fn of_chain(block: &BlockChain, t: f64) -> f64 {
    let up: Vec<usize> =
        (0..block.states.len()).filter(|&s| block.states[s] == State::Up).collect();
    let fastest: f64 = block.chain.transitions().map(|(.., rate)| rate).sum();
    let squarings = (fastest * t / 100.0).log2().ceil().max(0.0) as i32;
    let rows: Vec<Vec<f64>> =
        up.iter().map(|&s| block.chain.distribution(s, t / 2f64.powi(squarings))).collect();
    let mut matrix = Array2::from_shape_fn((up.len(), up.len()), |(i, j)| rows[i][up[j]].ln());
    for _ in 0..squarings {
        let through = |(i, j): (usize, usize)| {
            matrix
                .row(i)
                .iter()
                .zip(matrix.column(j))
                .map(|(a, b)| a + b)
                .fold(f64::NEG_INFINITY, log_sum)
        };
        matrix = Array2::from_shape_fn(matrix.dim(), through);
    }
    let first = up.partition_point(|&state| state < block.initial);
    matrix.row(first).iter().copied().fold(f64::NEG_INFINITY, log_sum)
}
