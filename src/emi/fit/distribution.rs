//! The few tails and quantiles that intervals and tests need.

use crate::emi::bisect::boundary;
use std::f64::consts::SQRT_2;

/// The number of standard deviations that hold `confidence` of a normal law between them.
pub fn normal_margin(confidence: f64) -> f64 {
    boundary(0.0, 40.0, |z| libm::erfc(z / SQRT_2) >= 1.0 - confidence)
}

/// P(χ² > `value`), from the finite sums of Abramowitz and Stegun's 26.4.4 and 26.4.5.
pub fn chi_squared_tail(value: f64, degrees: usize) -> f64 {
    let half = (value / 2.0).clamp(f64::MIN_POSITIVE, f64::MAX);
    let (offset, first) =
        if degrees % 2 == 1 { (0.5, libm::erfc(half.sqrt())) } else { (0.0, 0.0) };
    let term = |power: f64| (power * half.ln() - half - libm::lgamma(power + 1.0)).exp();
    (first + (0..degrees / 2).map(|at| term(at as f64 + offset)).sum::<f64>()).min(1.0)
}

/// Clopper and Pearson's exact interval for a probability.
pub fn binomial_interval(events: f64, trials: f64, confidence: f64) -> (f64, f64) {
    // Here the sums are long, and the normal law is off by under a relative 1e-7.
    if events.min(trials - events) > 1e8 {
        let margin = normal_margin(confidence) * (events * (1.0 - events / trials)).sqrt();
        return ((events - margin) / trials, (events + margin) / trials);
    }
    let ratio = |p: f64, count: f64| (trials - count) / (count + 1.0) * p / (1.0 - p);
    let (low, high) = exact_interval(events, confidence, 1.0, ratio);
    (low, if events == trials { 1.0 } else { high })
}

/// Garwood's exact interval for the mean of a Poisson count.
pub fn poisson_interval(events: f64, confidence: f64) -> (f64, f64) {
    exact_interval(events, confidence, 2.0 * events + 100.0, |mean, count| mean / (count + 1.0))
}

/// The parameters up to `most` under which `events` lies in neither tail; with no events, the bound
/// is one-sided. `ratio` gives P(count + 1) / P(count).
fn exact_interval(
    events: f64,
    confidence: f64,
    most: f64,
    ratio: impl Fn(f64, f64) -> f64,
) -> (f64, f64) {
    let tail = (1.0 - confidence) / if events == 0.0 { 1.0 } else { 2.0 };
    // The chances of fewer and of more events, as multiples of the chance of exactly that many.
    let sides = |parameter: f64| {
        let fewer = (0..events as u64).rev().map(|count| 1.0 / ratio(parameter, count as f64));
        let more = (events as u64..).map(|count| ratio(parameter, count as f64));
        (sum_of_products(fewer), sum_of_products(more))
    };
    let plausible = |near: f64, far: f64| (1.0 + near) * (1.0 - tail) >= far * tail;
    let high = boundary(0.0, most, |parameter| {
        let (fewer, more) = sides(parameter);
        plausible(fewer, more)
    });
    let low = boundary(high, 0.0, |parameter| {
        let (fewer, more) = sides(parameter);
        plausible(more, fewer)
    });
    (if events == 0.0 { 0.0 } else { low }, high)
}

/// r₁ + r₁r₂ + r₁r₂r₃ + ... for falling ratios, or some vast number once it is beyond doubt.
fn sum_of_products(ratios: impl Iterator<Item = f64>) -> f64 {
    let (mut term, mut sum) = (1.0, 0.0);
    for ratio in ratios {
        term *= ratio;
        sum += term;
        if term <= sum * 1e-17 || sum > 1e30 {
            break;
        }
    }
    sum
}
