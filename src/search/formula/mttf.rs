//! An MTTF as a weighted sum of exp(−H) over a grid of times, where H is the function's hazard.

use super::gate::chord_slope;
use super::{End, Facet, Inputs};
use crate::search::margins::FACET_ROUNDING;
use crate::search::problem::Range;

/// The trapezoid rule in ln t, in units of the MTTF target.
#[derive(Debug)]
pub struct Grid {
    /// For each time, rising.
    pub weights: Vec<f64>,
    /// The integral before the first time, with R taken as 1.
    pub head: f64,
    /// An MTTF on it may be this share too short.
    pub error: f64,
}

impl Grid {
    /// What the times must add to the head, or else the target is surely missed.
    fn needed(&self) -> f64 {
        1.0 - self.error - self.head
    }

    pub(super) fn end(&self, inputs: Inputs, end: End) -> f64 {
        let mut lack = self.needed();
        for (weight, hazard) in self.weights.iter().zip(inputs.iter()) {
            lack -= weight * (-end.of(hazard)).exp();
        }
        lack
    }

    /// exp(−H) is convex, so a tangent would exclude valid designs. It lies below its chord over the
    /// range that H can have where the target is met (Falk and Soland 1969).
    pub(super) fn facet(&self, inputs: Inputs) -> Facet {
        let best = Vec::from_iter(inputs.iter().map(|hazard| (-hazard.low).exp()));
        let most = self.most_hazards(&best, 0.0);
        let mut facet = Facet::flat(self.needed(), inputs);
        let mut magnitude = 1.0;
        for (at, hazard) in inputs.iter().enumerate() {
            // Beyond the chord's end the function is not below it, so a range that has been cut to a
            // point gets no slope.
            let hazard = Range { high: hazard.high.min(most[at]), ..hazard };
            facet.slopes[at] = self.weights[at] * chord_slope(hazard);
            let at_zero = self.weights[at] * best[at] + facet.slopes[at] * hazard.low;
            facet.constant -= at_zero;
            magnitude += at_zero;
        }
        facet.constant -= FACET_ROUNDING * magnitude;
        facet
    }

    pub(super) fn caps(&self, inputs: Inputs, most: f64) -> Vec<f64> {
        self.most_hazards(&Vec::from_iter(inputs.iter().map(|hazard| (-hazard.low).exp())), most)
    }

    /// The highest hazard at each time with which the MTTF lacks at most `lack`, given the `best` R at each.
    /// R never rises with time, so an R of r here leaves at most r to any stretch of later times.
    fn most_hazards(&self, best: &[f64], lack: f64) -> Vec<f64> {
        let whole: f64 = self.weights.iter().zip(best).map(|(weight, best)| weight * best).sum();
        let spare = whole * (1.0 + FACET_ROUNDING) - self.needed() + lack;
        let mut most = Vec::with_capacity(best.len());
        let (mut end, mut weight, mut share) = (0, 0.0, 0.0);
        for at in 0..best.len() {
            // The stretch `at..end` must give share − spare. It grows while that raises the least r.
            while end < best.len() && (end <= at || best[end] * weight > share - spare) {
                weight += self.weights[end];
                share += self.weights[end] * best[end];
                end += 1;
            }
            let least = (share - spare) / weight * (1.0 - self.error);
            most.push(if least > 0.0 { -least.ln() } else { f64::INFINITY });
            weight -= self.weights[at];
            share -= self.weights[at] * best[at];
        }
        most
    }
}
