//! From a drive's field strength to zones.

use crate::study::route::{Loss, Zone};
use crate::units::Span;
use std::ops::Range;

/// Field strength along a drive. Each sample stands for the time that is nearer to it than to any other.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Recording {
    /// Seconds since the first sample, never falling. There are at least two.
    pub times: Vec<f64>,
    /// V/m
    pub fields: Vec<f64>,
}

/// What a field above the threshold does to a frame.
#[derive(Debug, Clone, PartialEq)]
pub enum Response {
    Constant(f64),
    /// Pairs of field strength, rising, and loss. Straight lines join them; the ends are level.
    Curve(Vec<(f64, f64)>),
}

impl Response {
    fn loss(&self, field: f64) -> f64 {
        let points = match self {
            Self::Constant(loss) => return *loss,
            Self::Curve(points) => points,
        };
        let after = points.partition_point(|point| point.0 <= field);
        let (low, high) = (points[after.max(1) - 1], points[after.min(points.len() - 1)]);
        if low == high {
            low.1
        } else {
            low.1 + (high.1 - low.1) * (field - low.0) / (high.0 - low.0)
        }
    }
}

/// How a recording is cut into zones.
#[derive(Debug, Clone, PartialEq)]
pub struct Zoning {
    /// V/m
    pub threshold: f64,
    pub response: Response,
    /// Zones no further apart than this become one, and the gap counts as being at the threshold.
    pub join: Span,
}

/// A zone, and where in its recording it lies.
#[derive(Debug, Clone, PartialEq)]
pub struct Found {
    pub zone: Zone,
    /// Seconds since the first sample.
    pub start: f64,
    pub peak_field: f64,
    /// How many stretches above the threshold it joins.
    pub stretches: usize,
}

impl Recording {
    /// The seconds from the first sample to the last.
    pub fn duration(&self) -> f64 {
        self.edge(self.times.len())
    }

    /// When sample `index` takes over from the one before.
    fn edge(&self, index: usize) -> f64 {
        self.times[index.max(1) - 1].midpoint(self.times[index.min(self.times.len() - 1)])
    }

    fn span(&self, samples: Range<usize>) -> Span {
        Span(((self.edge(samples.end) - self.edge(samples.start)) * 1e9).round() as u64)
    }

    pub fn zones(&self, zoning: &Zoning) -> Vec<Found> {
        let mut joined: Vec<(Range<usize>, usize)> = Vec::new();
        for index in (0..self.fields.len()).filter(|&at| self.fields[at] > zoning.threshold) {
            match joined.last_mut() {
                Some((samples, stretches)) if self.span(samples.end..index) <= zoning.join => {
                    *stretches += usize::from(samples.end < index);
                    samples.end = index + 1;
                }
                _ => joined.push((index..index + 1, 1)),
            }
        }
        let found = |(samples, stretches): (Range<usize>, usize)| Found {
            start: self.edge(samples.start),
            peak_field: self.fields[samples.clone()].iter().copied().fold(0.0, f64::max),
            zone: Zone::new(self.span(samples.clone()).max(Span(1)), self.loss(samples, zoning)),
            stretches,
        };
        joined.into_iter().map(found).collect()
    }

    fn loss(&self, samples: Range<usize>, zoning: &Zoning) -> Loss {
        let loss = |&field: &f64| zoning.response.loss(field.max(zoning.threshold));
        let losses: Vec<f64> = self.fields[samples.clone()].iter().map(loss).collect();
        if losses.iter().all(|&loss| loss == losses[0]) {
            return Loss::Constant(losses[0]);
        }
        let edges: Vec<f64> = (samples.start..=samples.end).map(|at| self.edge(at)).collect();
        Loss::Series(on_equal_spans(&losses, &edges))
    }
}

/// Values that hold between `edges`, on equal spans that each take the largest that they overlap.
fn on_equal_spans(values: &[f64], edges: &[f64]) -> Vec<f64> {
    /// The most spans for each value, where the values hold for unequal times.
    const FINEST: usize = 4;
    /// An overlap of less than this share of a span is rounding.
    const SLACK: f64 = 1e-4;
    let duration = (edges[values.len()] - edges[0]).max(f64::MIN_POSITIVE);
    let shortest = edges.windows(2).map(|pair| pair[1] - pair[0]).fold(duration, f64::min);
    let count = ((duration / shortest).round() as usize).clamp(1, FINEST * values.len());
    let position = |edge: f64| (edge - edges[0]) / duration * count as f64;
    let mut spans = vec![0.0; count];
    for (&value, pair) in values.iter().zip(edges.windows(2)) {
        let first = ((position(pair[0]) + SLACK) as usize).min(count - 1);
        let end = ((position(pair[1]) - SLACK).ceil() as usize).clamp(first + 1, count);
        spans[first..end].iter_mut().for_each(|span| *span = value.max(*span));
    }
    spans
}

#[cfg(test)]
mod tests {
    use super::*;

    const MS: Span = Span(1_000_000);

    fn zones(times: &[f64], fields: &[f64], response: Response, join: Span) -> Vec<Found> {
        let recording = Recording { times: times.into(), fields: fields.into() };
        recording.zones(&Zoning { threshold: 100.0, response, join })
    }

    fn curve() -> Response {
        Response::Curve(vec![(100.0, 0.125), (200.0, 0.375), (300.0, 1.0)])
    }

    #[test]
    fn close_zones_become_one() {
        let times: Vec<f64> = (0..9).map(|at| f64::from(at) * 0.01).collect();
        let fields = [0.0, 150.0, 150.0, 100.0, 20.0, 200.0, 0.0, 0.0, 0.0];
        let apart = zones(&times, &fields, curve(), MS.times(19));
        let apart: Vec<Zone> = apart.into_iter().map(|found| found.zone).collect();
        let constant = |ms, loss| Zone::new(MS.times(ms), Loss::Constant(loss));
        assert_eq!(apart, [constant(20, 0.25), constant(10, 0.375)]);
        let [joined] = &zones(&times, &fields, curve(), MS.times(20))[..] else { panic!() };
        let series = Loss::Series(vec![0.25, 0.25, 0.125, 0.125, 0.375]);
        assert_eq!(joined.zone, Zone::new(MS.times(50), series));
        assert_eq!((joined.start, joined.peak_field, joined.stretches), (0.005, 200.0, 2));
    }

    #[test]
    fn uneven_samples_keep_their_own_lengths() {
        let found = zones(&[0.0, 2.0, 6.0, 6.0], &[300.0, 150.0, 200.0, 0.0], curve(), MS);
        let series = Loss::Series(vec![1.0, 0.25, 0.25, 0.25, 0.375, 0.375]);
        assert_eq!(found[0].zone, Zone::new(MS.times(6000), series));
    }
}
