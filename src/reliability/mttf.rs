//! The mean time to failure, ∫ R(t) dt.
//!
//! In ln t the integrand is analytic and falls off at both ends, so the trapezoid rule converges
//! exponentially. Its nodes lie on ladders t, 2t, 4t, ..., which a chain climbs by squaring.

use super::life::Life;
use super::outcome::Outcome;
use super::structure::Structure;
use crate::units::Hours;
use rayon::prelude::*;

/// The ladders start so early that taking R as 1 before them errs by this share at most.
const HEAD_ERROR: f64 = 1e-13;
/// Halving the step about squares the error, so the last sum is far better than this.
const SETTLED: f64 = 1e-9;
const MOST_LADDERS: u32 = 1 << 14;
/// The size of a structure from which ladders are climbed side by side.
const WORTH_THREADS: usize = 2000;

/// `lives` has one entry for each of the structure's blocks, in their order. The result is
/// infinite if the function may never fail, or only after 1e308 hours.
pub fn mttf(structure: &Structure, lives: &[Life]) -> Hours {
    let Some(start) = first_rung(lives) else { return Hours(f64::INFINITY) };
    let ladder = |offset: f64| ladder_sum(structure, lives, start * offset.exp2());
    let mut estimate = ladder(0.0);
    let mut ladders = 1;
    while estimate.is_finite() && ladders < MOST_LADDERS {
        let count = f64::from(ladders);
        let share = |i: u32| ladder((f64::from(i) + 0.5) / count) / count;
        let between: Vec<f64> = match structure.size() > WORTH_THREADS {
            true => (0..ladders).into_par_iter().map(share).collect(),
            false => (0..ladders).map(share).collect(),
        };
        let coarse = estimate;
        estimate = 0.5 * coarse + 0.5 * between.iter().sum::<f64>();
        ladders *= 2;
        if ladders >= 4 && (estimate - coarse).abs() <= SETTLED * estimate {
            break;
        }
    }
    Hours(estimate)
}

/// `None` if no unit ever fails.
fn first_rung(lives: &[Life]) -> Option<f64> {
    let hazard = |t: f64| lives.iter().map(|life| life.first_failure(Hours(t))).sum::<f64>();
    let mut t = 1e6;
    while hazard(t) < 0.5 {
        t *= 16.0;
        if !t.is_finite() {
            return None;
        }
    }
    while hazard(t) > 0.5 && t > f64::MIN_POSITIVE {
        t /= 2.0;
    }
    // R stays above one half until `t`, so the mean time is of that size at least.
    let scale = t;
    while hazard(t) * (t / scale) > HEAD_ERROR {
        t /= 2.0;
    }
    Some(t)
}

/// The trapezoid rule with the step ln 2 through `start`.
fn ladder_sum(structure: &Structure, lives: &[Life], start: f64) -> f64 {
    let mut ladders: Vec<_> = lives.iter().map(|life| life.doubling(Hours(start))).collect();
    let (mut outcomes, mut scratch) = (Vec::new(), Vec::new());
    // The rungs below the first, where R is 1, sum to `start`.
    let (mut sum, mut t) = (start * std::f64::consts::LN_2, start);
    while t.is_finite() {
        outcomes.clear();
        outcomes.extend(ladders.iter_mut().map(|ladder| ladder.next().unwrap_or(Outcome::UP)));
        let up = structure.outcome(&outcomes, &mut scratch).up;
        // A small R may still last very long, as after a rare detour into repair, so only its
        // underflow ends the sum.
        if up < f64::MIN_POSITIVE {
            return sum;
        }
        sum += std::f64::consts::LN_2 * t * up;
        t *= 2.0;
    }
    f64::INFINITY
}
