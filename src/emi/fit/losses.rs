//! The constant and radio models from counts of lost frames.

use super::distribution::binomial_interval;
use super::likelihood::{Family, Likelihood, Observation, minimum};
use super::{DIGITS, Fit, Goodness, Parameter, rounded};
use crate::diagnostic::Diagnostic;
use crate::study::route::{Loss, Peak};
use crate::units::Span;

/// The frames that were sent around one time, and those of them that were lost.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LossCount {
    /// Seconds, never falling from one count to the next.
    pub time: f64,
    pub frames: u64,
    pub lost: u64,
}

/// A fitted model, as a zone takes it.
#[derive(Debug, Clone, PartialEq)]
pub struct LossFit {
    pub fit: Fit,
    pub loss: Loss,
    /// The time that the counts cover; `None` if they have no times.
    pub duration: Option<Span>,
}

/// Counts as observations, at times from the middle of the measurement.
pub(super) struct Counts {
    pub observations: Vec<Observation>,
    pub middle: f64,
    /// From half a step before the first count to half a step after the last.
    pub duration: f64,
    pub frames: f64,
    pub lost: f64,
}

impl Counts {
    pub fn new(counts: &[LossCount]) -> Self {
        let (first, last) = (counts[0].time, counts[counts.len() - 1].time);
        let middle = first.midpoint(last);
        let observation = |count: &LossCount| Observation {
            at: count.time - middle,
            exposure: count.frames as f64,
            events: count.lost as f64,
        };
        let steps = counts.windows(2).filter(|pair| pair[1].time > pair[0].time).count().max(1);
        Self {
            observations: counts.iter().map(observation).collect(),
            middle,
            duration: (last - first) * (1.0 + 1.0 / steps as f64),
            frames: counts.iter().map(|count| count.frames as f64).sum(),
            lost: counts.iter().map(|count| count.lost as f64).sum(),
        }
    }

    pub fn under<Law>(&self, law: Law) -> Likelihood<'_, Law> {
        Likelihood { observations: &self.observations, family: Family::Binomial, law }
    }

    /// The mean time from one count to the next.
    pub fn step(&self) -> f64 {
        self.duration / self.observations.chunk_by(|a, b| a.at == b.at).count() as f64
    }
}

impl LossFit {
    pub(super) fn new(mut fit: Fit, loss: Loss, seconds: f64) -> Self {
        if fit.goodness.as_ref().is_some_and(Goodness::rejects) {
            fit.warnings.push(Diagnostic::new(
                format!(
                    "the counts do not follow the {} model, so its intervals are too narrow",
                    fit.model
                ),
                "Try another model; if losses come in clusters, describe the zone with `bursts`.",
            ));
        }
        Self {
            fit,
            loss,
            duration: Span::from_seconds(rounded(seconds, DIGITS))
                .filter(|span| *span > Span::ZERO),
        }
    }
}

/// One loss probability for all of `counts`, of which there is at least one.
pub fn constant(counts: &[LossCount], confidence: f64) -> LossFit {
    let counts = Counts::new(counts);
    let (low, high) = binomial_interval(counts.lost, counts.frames, confidence);
    let estimate = (counts.lost > 0.0).then(|| counts.lost / counts.frames);
    let loss = Parameter { name: "loss", unit: "", estimate, low, high };
    let goodness = estimate.and_then(|p| counts.under(|p: &[f64], _| p[0]).goodness(&[p]));
    let fit =
        Fit { model: "constant", parameters: vec![loss], confidence, goodness, warnings: vec![] };
    LossFit::new(fit, Loss::Constant(loss.usable()), counts.duration)
}

/// With no loss there is no shape to fit, only a bound on the mean.
pub(super) fn bound_without_shape(counts: &[LossCount], confidence: f64) -> LossFit {
    let mut bound = constant(counts, confidence);
    bound.fit.warnings.push(Diagnostic::new(
        "no frame was lost, so this is a bound on the mean loss, and a peak may be higher",
        "To bound the peak, fit `constant` to the counts taken in the strongest field.",
    ));
    bound
}

pub(super) fn undetermined(model: &str, remedy: &str) -> Diagnostic {
    Diagnostic::new(format!("the counts do not determine a {model} model"), remedy)
}

/// a / (d² + b), with d in `unit`s. Where the transmitter stands is fitted too, unless `peak` says.
pub fn radio(
    counts: &[LossCount],
    unit: Span,
    peak: Option<Peak>,
    confidence: f64,
) -> Result<LossFit, Diagnostic> {
    if counts.iter().all(|count| count.lost == 0) {
        return Ok(bound_without_shape(counts, confidence));
    }
    let counts = Counts::new(counts);
    let known = peak.map(|peak| if peak == Peak::Start { -counts.duration / 2.0 } else { 0.0 });
    // The parameters are ln a, ln b and the time of the peak.
    let likelihood = counts.under(|p: &[f64], at: f64| {
        let distance = (at - known.unwrap_or_else(|| p[2])) / unit.seconds();
        p[0].exp() / (distance * distance + p[1].exp())
    });
    // The search moves an angle in place of ln a, which keeps the peak a / b within 0..1.
    let natural = |s: &[f64]| [&[s[0].sin().powi(2).ln() + s[1]], &s[1..]].concat();
    let (height, width, centre) = radio_start(&counts, known);
    let free = if known.is_some() { 2 } else { 3 };
    let angle = height.sqrt().asin();
    let start = [angle, 2.0 * (width / unit.seconds()).ln(), centre];
    let found = minimum(|s| likelihood.deviance(&natural(s)), &start[..free], &[angle, 1.0, width]);
    let remedy = "Count on both sides of the peak until the losses fade, or fit `constant`.";
    let best = natural(&found.ok_or_else(|| undetermined("radio", remedy))?);
    let margins = likelihood.margins(&best, &[1.0, 1.0, width], confidence);
    let margins = margins.filter(|margins| margins[1] < 10.0);
    let margins = margins.ok_or_else(|| undetermined("radio", remedy))?;

    let of_log =
        |name, at: usize| Parameter::around(name, "", best[at], margins[at]).through(f64::exp);
    let mut parameters = vec![of_log("a", 0), of_log("b", 1)];
    let (a, b) = (parameters[0].usable(), parameters[1].usable());
    let mut duration = counts.duration;
    if known.is_none() {
        parameters.push(Parameter::around("peak_time", "s", counts.middle + best[2], margins[2]));
        // A zone has its transmitter in the middle, so the shorter side is lengthened.
        duration += 2.0 * best[2].abs();
    }
    let loss = Loss::Radio { a: a.min(b), b, unit: Some(unit), peak: peak.unwrap_or(Peak::Middle) };
    let goodness = likelihood.goodness(&best);
    let fit = Fit { model: "radio", parameters, confidence, goodness, warnings: vec![] };
    Ok(LossFit::new(fit, loss, duration))
}

/// A first height, half width and centre, from the quartiles of the times of the losses.
fn radio_start(counts: &Counts, known_centre: Option<f64>) -> (f64, f64, f64) {
    let share = |seen: &Observation| seen.events / seen.exposure;
    let total: f64 = counts.observations.iter().map(share).sum();
    let quantile = |level: f64| {
        let mut left = level * total;
        let reached = counts.observations.iter().find(|seen| {
            left -= share(seen);
            left <= 0.0
        });
        reached.map_or(0.0, |seen| seen.at)
    };
    let width = ((quantile(0.75) - quantile(0.25)) / 2.0).max(counts.step());
    let height = total * counts.step() / (2.0 * width);
    (height.min(0.9), width, known_centre.unwrap_or_else(|| quantile(0.5)))
}
