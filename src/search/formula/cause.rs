//! A reading of a cause across blocks. Its inputs are the highest rates in its members.

use super::{End, Facet, Inputs};
use crate::reliability::{BlockFigures, Nodes, Reading};
use crate::search::margins::{FACET_ROUNDING, HIGHEST_HAZARD};
use crate::units::{Hours, Probability};

#[derive(Debug)]
pub struct Cause {
    pub share: f64,
    pub coverage: Probability,
    /// When it is read.
    pub time: Hours,
    pub nodes: Option<Nodes>,
    pub reading: Reading,
}

fn highest(inputs: Inputs, end: End) -> f64 {
    inputs.iter().map(|rate| end.of(rate)).fold(0.0, f64::max)
}

impl Cause {
    fn at(&self, rate: f64) -> f64 {
        self.reading
            .of(&BlockFigures::of_cause(self.share * rate, self.coverage, self.time, self.nodes))
            .min(HIGHEST_HAZARD)
    }

    pub(super) fn end(&self, inputs: Inputs, end: End) -> f64 {
        self.at(highest(inputs, end))
    }

    /// Each reading is zero at zero, and convex or concave. So its ratio to the rate is least at one end.
    fn least_slope(&self, inputs: Inputs) -> f64 {
        let high = highest(inputs, End::High);
        let low = highest(inputs, End::Low).max(high * f64::EPSILON);
        if low > 0.0 {
            (self.at(low) / low).min(self.at(high) / high) * (1.0 - FACET_ROUNDING)
        } else {
            0.0
        }
    }

    pub(super) fn caps(&self, inputs: Inputs, most: f64) -> Vec<f64> {
        let slope = self.least_slope(inputs);
        vec![if slope > 0.0 { most / slope } else { f64::INFINITY }; inputs.len()]
    }

    pub(super) fn facets(&self, inputs: Inputs) -> Vec<Facet> {
        let (slope, mut facets) =
            (self.least_slope(inputs), vec![Facet::flat(self.end(inputs, End::Low), inputs)]);
        for at in (0..inputs.len()).filter(|&at| !inputs.get(at).is_point()) {
            let mut facet = Facet::flat(0.0, inputs);
            facet.slopes[at] = slope;
            facets.push(facet);
        }
        facets
    }
}
