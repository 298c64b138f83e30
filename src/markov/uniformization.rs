//! Uniformization (Jensen, 1953) with a relative error bound, for large chains.
//!
//! The chain jumps at the events of a Poisson process of rate q, by the matrix P = I + Q/q. With eₖ
//! the probability that jump k + 1 is the one that hits a target, the answer is Σ eₖ·P(more than k
//! events). The sum stops when the rest is small beside the answer, not beside one.
//!
//! A stiff chain would need billions of jumps, but soon forgets where it started. With gₖ the
//! probability that jump k + 1 ends the run either way and uₖ that of running still, bounds on g/u and
//! e/g that hold for every starting state hold after all later jumps too. Once they are tight, the
//! rest of the sum has a closed form.

use super::chain::TOLERANCE;
use super::dense::ONE;
use super::race::Race;
use super::sparse::{dot, ratio_range};
use rayon::prelude::*;

/// Beyond this many jumps, rounding could add up to the tolerance.
const MOST_JUMPS: f64 = 2e6;
/// Up to this many jumps, watching for the closed form costs more than it saves.
const FEW_JUMPS: f64 = 1e3;
/// The rows that are worth a thread.
const CHUNK: usize = 4096;

impl Race {
    /// `None` if the figure is not proved within `work` multiplications.
    pub fn by_jumps(&self, t: f64, work: f64) -> Option<f64> {
        let (events, most) = (self.rate * t, (work / self.part.size()).min(MOST_JUMPS) as usize);
        let per_jump = |rate: f64| rate / self.rate * ONE;
        let first = self.to_target.iter().zip(&self.part.leak);
        if events <= FEW_JUMPS {
            self.sum(first.map(|(&hit, _)| [per_jump(hit)]).collect(), events, most, |_, _, _| None)
        } else {
            let lanes = first.map(|(&hit, &end)| [per_jump(hit), per_jump(end), ONE]).collect();
            self.sum(lanes, events, most, |lanes, jumps, sum| self.close(lanes, jumps, events, sum))
        }
    }

    /// The first of the `lanes` is e, in units of [`ONE`].
    fn sum<const N: usize>(
        &self,
        mut lanes: Vec<[f64; N]>,
        events: f64,
        most: usize,
        close: impl Fn(&[[f64; N]], f64, f64) -> Option<f64>,
    ) -> Option<f64> {
        let tail = PoissonTail::new(events);
        let mut next = lanes.clone();
        let mut sum = 0.0;
        for jumps in (0..most).take_while(|jumps| jumps % 16 != 0 || !self.part.stop.is_due()) {
            let more = tail.more_than(jumps);
            if more <= sum * (TOLERANCE / 100.0) {
                return Some(sum / ONE);
            }
            if jumps % 16 == 0
                && let Some(closed) = close(&lanes, jumps as f64, sum)
            {
                return Some(closed / ONE);
            }
            sum += lanes[self.start][0] * more / ONE;
            self.jump(&lanes, &mut next);
            std::mem::swap(&mut lanes, &mut next);
        }
        None
    }

    /// Multiplies by P, and drops what is too small for a normal float.
    fn jump<const N: usize>(&self, lanes: &[[f64; N]], next: &mut [[f64; N]]) {
        let step = 1.0 / self.rate;
        let fill = |(chunk, slots): (usize, &mut [[f64; N]])| {
            for (slot, state) in slots.iter_mut().zip(chunk * CHUNK..) {
                let moved = dot(self.part.row(state).map(|(to, rate)| (to, rate * step)), lanes);
                let stay = 1.0 - self.part.exit[state] * step;
                *slot = std::array::from_fn(|lane| {
                    let figure = moved[lane] + stay * lanes[state][lane];
                    if figure < 1e-250 { 0.0 } else { figure }
                });
            }
        };
        if next.len() > 4 * CHUNK {
            next.par_chunks_mut(CHUNK).enumerate().for_each(fill);
        } else {
            next.chunks_mut(CHUNK).enumerate().for_each(fill);
        }
    }

    /// The whole sum, given its first `jumps` terms, if the bounds on the rest are tight.
    fn close(&self, lanes: &[[f64; 3]], jumps: f64, events: f64, sum: f64) -> Option<f64> {
        let running = lanes[self.start][2];
        if running <= sum * (TOLERANCE / 100.0) {
            return Some(sum);
        }
        let hazard = ratio_range(lanes.iter().map(|&[_, end, running]| (end, running)));
        let share = ratio_range(lanes.iter().map(|&[hit, end, _]| (hit, end)));
        // The closed form counts on more than `jumps` events, even among the runs that survive.
        let survived = events * (1.0 - hazard.1);
        let sure_of_more = survived.sqrt() * (survived.sqrt() - 12.0) > jumps;
        let total = |hazard: f64, share: f64| {
            let exponent =
                if hazard > 0.0 { events * hazard + jumps * (-hazard).ln_1p() } else { 0.0 };
            sum + running * share * -(-exponent).exp_m1()
        };
        let (low, high) = (total(hazard.0, share.0), total(hazard.1, share.1));
        let tight = high - low <= 2.0 * TOLERANCE * low || high < ONE * f64::MIN_POSITIVE;
        (sure_of_more && hazard.1 > 0.0 && tight).then_some(low.midpoint(high))
    }
}

/// The right tail of a Poisson distribution in units of [`ONE`], each term from the one before.
struct PoissonTail {
    /// Fewer events than this are too unlikely to count.
    first: usize,
    at_least: Vec<f64>,
}

impl PoissonTail {
    fn new(mean: f64) -> Self {
        if mean > 2.0 * MOST_JUMPS {
            return Self { first: usize::MAX, at_least: Vec::new() };
        }
        let mode = mean as usize;
        let weights = |weight: &mut f64, ratio: f64| {
            *weight *= ratio;
            Some(*weight)
        };
        let above = (mode + 1..).map(|n| mean / n as f64).scan(ONE, weights);
        let below = (1..=mode).rev().map(|n| n as f64 / mean).scan(ONE, weights);
        let below: Vec<f64> = below.take_while(|&weight| weight > 1e-20 * ONE).collect();
        let above = above.take_while(|&weight| weight > 1e-180);
        let mut at_least: Vec<f64> =
            below.iter().rev().copied().chain([ONE]).chain(above).collect();
        (1..at_least.len()).rev().for_each(|n| at_least[n - 1] += at_least[n]);
        let total = at_least[0] / ONE;
        at_least.iter_mut().for_each(|weight| *weight /= total);
        Self { first: mode - below.len(), at_least }
    }

    fn more_than(&self, events: usize) -> f64 {
        let Some(index) = (events + 1).checked_sub(self.first) else { return ONE };
        self.at_least.get(index).copied().unwrap_or(0.0)
    }
}
