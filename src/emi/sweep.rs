//! One route over many cycles, and over many loss probabilities.

use super::{Link, any_of, rounded, route_failure, zone_failure_with};
use crate::study::route::Route;
use crate::units::{Probability, Span};
use rayon::prelude::*;

/// What a control loop adds to the cycle, and the delay that it allows.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Timing {
    pub sampling: Span,
    pub lead: Span,
    pub max_delay: Option<Span>,
}

impl Timing {
    /// The worst-case pure delay, cycle + sampling − lead, unless that is negative.
    pub fn delay(&self, cycle: Span) -> Option<Span> {
        (cycle + self.sampling).checked_sub(self.lead)
    }

    pub fn fits(&self, cycle: Span) -> bool {
        self.delay(cycle).is_some_and(|delay| self.max_delay.is_none_or(|most| delay <= most))
    }
}

/// A route on each of several links, which differ in their cycle.
#[derive(Debug, Clone)]
pub struct CycleSweep {
    pub points: Vec<SweepPoint>,
    /// The index of the longest cycle that meets the target, which leaves the bus the most room.
    /// With no target, that of the safest cycle.
    pub recommended: Option<usize>,
}

#[derive(Debug, Clone, Copy)]
pub struct SweepPoint {
    pub link: Link,
    pub failure: Probability,
    /// Whether the delay is within its bounds.
    pub fits: bool,
    /// Whether it fits and meets the route's target, if there is one.
    pub meets: bool,
}

/// Every link is evaluated: the failure probability is not monotone in the cycle.
pub fn sweep(route: &Route, links: &[Link], timing: &Timing) -> CycleSweep {
    let point = |&link: &Link| {
        let (failure, fits) = (route_failure(route, &link), timing.fits(link.cycle));
        SweepPoint { link, failure, fits, meets: fits && route.allows(failure) }
    };
    let points: Vec<SweepPoint> = links.par_iter().map(point).collect();
    let risk = |at: usize| if route.target.is_some() { 0.0 } else { points[at].failure.hazard() };
    let recommended = (0..points.len()).filter(|&at| points[at].meets).min_by(|&a, &b| {
        risk(a).total_cmp(&risk(b)).then(points[b].link.cycle.cmp(&points[a].link.cycle))
    });
    CycleSweep { points, recommended }
}

/// A route's failure probability over cycle and loss probability.
#[derive(Debug, Clone)]
pub struct LossMap {
    pub links: Vec<Link>,
    /// Values for the route's highest reference loss; see [`failure_at_peak`].
    pub losses: Vec<f64>,
    /// `failures[link][loss]`
    pub failures: Vec<Vec<Probability>>,
}

impl LossMap {
    /// `values()[link][loss]`
    pub fn values(&self) -> Vec<Vec<f64>> {
        self.failures.iter().map(|column| column.iter().map(|p| p.value()).collect()).collect()
    }
}

pub fn loss_map(route: &Route, links: &[Link], losses: &[f64]) -> LossMap {
    let column = |link| losses.iter().map(|&loss| failure_at_peak(route, link, loss)).collect();
    let failures = links.par_iter().map(column).collect();
    LossMap { links: links.to_vec(), losses: losses.to_vec(), failures }
}

/// `count` ≥ 2 losses from `low` to `high`, each the same multiple of the one before.
pub fn loss_steps(low: f64, high: f64, count: usize) -> Vec<f64> {
    let step = |at: usize| low * (high / low).powf(at as f64 / (count - 1) as f64);
    (0..count).map(step).map(|loss| rounded(loss, 12)).collect()
}

/// The failure probability with all of the route's reference losses scaled so that the highest is
/// `peak`. A route with no loss at all gets `peak` throughout.
pub fn failure_at_peak(route: &Route, link: &Link, peak: f64) -> Probability {
    let (highest, frame_loss) = (route.peak_loss(), link.frame_loss());
    let scaled = |loss: f64| frame_loss(if highest > 0.0 { loss / highest * peak } else { peak });
    let zones = route.zones.iter();
    any_of(zones.map(|zone| zone_failure_with(zone, link.cycle, link.tolerated_losses, scaled)))
}
