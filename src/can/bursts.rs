//! The number of errors in a window: a compound Poisson count of single errors and bursts.

use crate::study::can::{BurstSizes, ErrorModel};
use crate::units::Probability;

/// Terms are rescaled by this factor before they can overflow or underflow.
const RESCALE: f64 = 1e100;

/// P(X > `tolerated`), where X sums the errors of a Poisson number of disturbances with the given
/// mean.
///
/// Panjer's recursion g(n) = mean/n · Σ j·f(j)·g(n − j) has positive terms only. The tail is summed
/// term by term until a bound on the rest is negligible, so it is relatively accurate however small.
pub fn more_errors_than(tolerated: u64, disturbances: f64, model: &ErrorModel) -> Probability {
    let mut terms = Terms::new(disturbances, model);
    // X is at least the Poisson count, whose lower tail is below exp(−(mean − k)² / (2·mean)).
    let shortfall = disturbances - tolerated as f64;
    if shortfall > 0.0 && shortfall / disturbances * shortfall > 1500.0 || shortfall.is_infinite() {
        return Probability::ONE;
    }
    let mut head = terms.probability();
    while terms.count < tolerated {
        terms.advance();
        head += terms.probability();
        if terms.count.is_multiple_of(64) && terms.unscaled(terms.rest()) == 0.0 {
            return Probability::ZERO;
        }
    }
    if head < 0.5 {
        return Probability::new(head).not();
    }
    let mut tail = 0.0;
    while terms.unscaled(terms.rest()) > tail * 1e-16 {
        terms.advance();
        tail += terms.probability();
    }
    Probability::new(tail)
}

/// The probabilities g(0), g(1), ... of the count, each times exp(−`log_scale`).
struct Terms<'a> {
    disturbances: f64,
    share: Probability,
    /// The mean number of errors in a burst.
    burst_mean: f64,
    count: u64,
    term: f64,
    log_scale: f64,
    /// exp(`log_scale` / 2). The whole factor may underflow where a product with it does not.
    half_scale: f64,
    past: Past<'a>,
}

/// What the recursion needs of the terms up to the latest, g(n).
enum Past<'a> {
    /// Σ jᵏ·(1 − p)^(j−1)·g(n + 1 − j) for k = 0, 1, 2, which make each step take constant time.
    Law { p: f64, sums: [f64; 3] },
    /// The latest terms: g(n) is at n modulo the length.
    Measured { sizes: &'a [(u32, f64)], latest: Vec<f64> },
}

impl<'a> Terms<'a> {
    fn new(disturbances: f64, model: &'a ErrorModel) -> Self {
        let (past, burst_mean) = match &model.burst_sizes {
            &BurstSizes::Law { p } => (Past::Law { p, sums: [1.0; 3] }, 2.0 / p - 1.0),
            BurstSizes::Measured(sizes) => {
                let largest = sizes.iter().map(|&(size, _)| size).max().unwrap_or(1);
                let mut latest = vec![0.0; largest as usize];
                latest[0] = 1.0;
                let mean = sizes.iter().map(|&(size, share)| f64::from(size) * share).sum();
                (Past::Measured { sizes, latest }, mean)
            }
        };
        Self {
            disturbances,
            share: model.burst_share,
            burst_mean,
            count: 0,
            term: 1.0,
            log_scale: -disturbances,
            half_scale: (-disturbances / 2.0).exp(),
            past,
        }
    }

    fn unscaled(&self, scaled: f64) -> f64 {
        if scaled.is_infinite() { scaled } else { scaled * self.half_scale * self.half_scale }
    }

    fn probability(&self) -> f64 {
        self.unscaled(self.term)
    }

    fn advance(&mut self) {
        self.count += 1;
        let count = self.count as usize;
        let bursts = match &self.past {
            Past::Law { p, sums } => p * p * sums[2],
            Past::Measured { sizes, latest } => (sizes.iter())
                .map(|&(size, share)| {
                    let earlier = latest[(count + latest.len() - size as usize) % latest.len()];
                    f64::from(size) * share * earlier
                })
                .sum(),
        };
        let term = self.disturbances / count as f64 * self.mixed(self.term, bursts);
        self.term = term;
        match &mut self.past {
            Past::Law { p, sums } => {
                let [a, b, c] = *sums;
                *sums = [a, b + a, c + 2.0 * b + a].map(|sum| term + (1.0 - *p) * sum);
            }
            Past::Measured { latest, .. } => {
                let slot = count % latest.len();
                latest[slot] = term;
            }
        }
        if term > RESCALE {
            self.rescale();
        }
    }

    fn rescale(&mut self) {
        let past: &mut [f64] = match &mut self.past {
            Past::Law { sums, .. } => sums,
            Past::Measured { latest, .. } => latest,
        };
        past.iter_mut().chain([&mut self.term]).for_each(|value| *value /= RESCALE);
        self.log_scale += RESCALE.ln();
        self.half_scale = (self.log_scale / 2.0).exp();
    }

    fn mixed(&self, single: f64, burst: f64) -> f64 {
        self.share.complement() * single + self.share.value() * burst
    }

    /// A bound on the sum of all later terms, from summing the recursion over them.
    fn rest(&self) -> f64 {
        let room = (self.count + 1) as f64 - self.disturbances * self.mixed(1.0, self.burst_mean);
        if room <= 0.0 {
            return f64::INFINITY;
        }
        let bursts = match &self.past {
            &Past::Law { p, sums: [a, b, c] } => c * p + (1.0 - p) * (2.0 * b + a * (2.0 - p) / p),
            Past::Measured { latest, .. } => self.burst_mean * latest.iter().sum::<f64>(),
        };
        // Subnormal terms can stop shrinking, and no longer matter.
        let rest = self.disturbances * self.mixed(self.term, bursts) / room;
        if rest < f64::MIN_POSITIVE { 0.0 } else { rest }
    }
}
