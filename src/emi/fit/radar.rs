//! The radar model from counts of lost frames.

use super::likelihood::minimum;
use super::losses::{Counts, bound_without_shape, undetermined};
use super::{Fit, LossCount, LossFit, Parameter};
use crate::diagnostic::Diagnostic;
use crate::study::route::{Loss, Sweep};
use crate::units::Span;
use ndarray::{Array1, Array2};
use ndarray_linalg::LeastSquaresSvd;
use std::f64::consts::TAU;

/// How many of the periodogram's peaks are tried as a start.
const STARTS: usize = 3;
/// Frequencies looked at for each that the measurement can resolve.
const OVERSAMPLING: f64 = 4.0;

/// a + b·sin(2π·t / period + phase). The period is fitted too, unless it is given.
pub fn radar(
    counts: &[LossCount],
    period: Option<Span>,
    confidence: f64,
) -> Result<LossFit, Diagnostic> {
    if counts.iter().all(|count| count.lost == 0) {
        return Ok(bound_without_shape(counts, confidence));
    }
    let counts = Counts::new(counts);
    let known = period.map(|period| 1.0 / period.seconds());
    // The parameters are a, b, the phase and the frequency.
    let likelihood = counts.under(|p: &[f64], at: f64| {
        p[0] + p[1] * (TAU * known.unwrap_or_else(|| p[3]) * at + p[2]).sin()
    });
    // The search moves two angles in place of a and b, which keeps trough and crest within 0..1.
    let natural = |s: &[f64]| {
        let [trough, crest] = [s[0], s[1]].map(|angle| angle.sin().powi(2));
        [&[crest.midpoint(trough), (crest - trough) / 2.0], &s[2..]].concat()
    };
    let (free, resolution) = (if known.is_some() { 3 } else { 4 }, 0.25 / counts.duration);
    let deviance = |s: &[f64]| likelihood.deviance(&natural(s));
    let frequencies = known.map_or_else(|| strongest_frequencies(&counts), |known| vec![known]);
    let found = frequencies.into_iter().filter_map(|frequency| {
        let start = start(&counts, frequency)?;
        minimum(deviance, &start[..free], &[start[1], start[1], 1.0, resolution])
    });
    let remedy = "Count over several turns, at least four times in each, or fit `constant`.";
    let found = found.min_by(|a, b| deviance(a).total_cmp(&deviance(b)));
    let best = natural(&found.ok_or_else(|| undetermined("radar", remedy))?);
    let margins = likelihood.margins(&best, &[best[0], best[0], 1.0, resolution], confidence);
    let margins = margins.filter(|margins| known.is_some() || margins[3] < best[3].abs());
    let margins = margins.ok_or_else(|| undetermined("radar", remedy))?;

    let around = |name, unit, at: usize| Parameter::around(name, unit, best[at].abs(), margins[at]);
    let share = |name, at| around(name, "", at).through(|value| value.clamp(0.0, 1.0));
    let mut parameters = vec![share("a", 0), share("b", 1)];
    parameters.extend(known.is_none().then(|| around("period", "s", 3).through(f64::recip)));
    let period = period.or_else(|| Span::from_seconds(parameters[2].usable()));
    let period = period.filter(|period| *period > Span::ZERO);
    let sweep = Sweep::Period(period.ok_or_else(|| undetermined("radar", remedy))?);
    let (a, b) = (parameters[0].usable(), parameters[1].usable());
    let loss = Loss::Radar { a, b: b.min(1.0 - a), sweep };
    let flat = counts.under(|p: &[f64], _| p[0]).deviance(&[counts.lost / counts.frames]);
    let tried = if known.is_some() { 1.0 } else { counts.duration / counts.step() * 2.0 };
    let warnings = chance_warning(flat - likelihood.deviance(&best), tried).into_iter().collect();
    let goodness = likelihood.goodness(&best);
    let fit = Fit { model: "radar", parameters, confidence, goodness, warnings };
    Ok(LossFit::new(fit, loss, counts.duration))
}

/// Noise alone gains more than `gain` in deviance at one frequency with probability exp(−gain / 2).
fn chance_warning(gain: f64, frequencies_tried: f64) -> Option<Diagnostic> {
    (frequencies_tried * (-gain / 2.0).exp() > 0.01).then(|| {
        Diagnostic::new(
            "the rise and fall of the losses is no more than chance could give",
            "Count more frames, or fit `constant`.",
        )
    })
}

/// The highest peaks of the periodogram, up to half of the counting rate.
fn strongest_frequencies(counts: &Counts) -> Vec<f64> {
    let spacing = 1.0 / (OVERSAMPLING * counts.duration);
    let mean = counts.lost / counts.frames;
    let seen = counts.observations.iter();
    let turns: Vec<(f64, f64)> = seen.clone().map(|s| (TAU * spacing * s.at).sin_cos()).collect();
    let mut waves: Vec<(f64, f64)> = seen.map(|s| (0.0, s.events - s.exposure * mean)).collect();
    let mut powers = vec![0.0];
    for _ in 1..(0.5 / (counts.step() * spacing)).round() as usize {
        let mut sum = (0.0, 0.0);
        for (wave, (sin, cos)) in waves.iter_mut().zip(&turns) {
            *wave = (wave.0 * cos + wave.1 * sin, wave.1 * cos - wave.0 * sin);
            sum = (sum.0 + wave.0, sum.1 + wave.1);
        }
        powers.push(sum.0 * sum.0 + sum.1 * sum.1);
    }
    powers.push(0.0);
    let is_peak = |&at: &usize| powers[at] >= powers[at - 1].max(powers[at + 1]);
    let mut peaks: Vec<usize> = (1..powers.len() - 1).filter(is_peak).collect();
    peaks.sort_by(|&a, &b| powers[b].total_cmp(&powers[a]));
    peaks.iter().take(STARTS).map(|&at| at as f64 * spacing).collect()
}

/// The search's first point at `frequency`, from weighted least squares on a sine and a cosine.
fn start(counts: &Counts, frequency: f64) -> Option<[f64; 4]> {
    let seen = &counts.observations;
    let design = Array2::from_shape_fn((seen.len(), 3), |(row, column)| {
        let (sin, cos) = (TAU * frequency * seen[row].at).sin_cos();
        seen[row].exposure.sqrt() * [1.0, sin, cos][column]
    });
    let shares: Array1<f64> = seen.iter().map(|seen| seen.events / seen.exposure.sqrt()).collect();
    let solution = design.least_squares(&shares).ok()?.solution;
    let mean = (counts.lost / counts.frames).min(0.99);
    let swing = solution[1].hypot(solution[2]).min(0.9 * mean.min(1.0 - mean));
    let [trough, crest] = [mean - swing, mean + swing].map(|loss| loss.sqrt().asin());
    Some([trough, crest, solution[2].atan2(solution[1]), frequency])
}
