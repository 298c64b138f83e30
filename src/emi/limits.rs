//! The inverse questions: how much a route may ask of a link before its target is missed.
//!
//! The failure probability is monotone in each of these figures, so each is found by bisection.

use super::bisect::boundary;
use super::sweep::failure_at_peak;
use super::{Link, MOST_TOLERATED, route_failure};
use crate::study::route::Route;

/// The margins of one link. Each is `None` if no value of that figure alone meets the target.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Limits {
    pub link: Link,
    /// The most that the route's highest reference loss may be, with all others in proportion.
    pub largest_loss: Option<f64>,
    pub least_tolerated_losses: Option<u64>,
    /// The link's channels, but at least the two that diversity needs.
    pub diverse_channels: u32,
    pub least_diversity: Option<f64>,
}

pub fn limits(route: &Route, link: &Link) -> Limits {
    let diverse = Link { channels: link.channels.max(2), ..*link };
    let target = route.target.map_or(1.0, |target| target.value());
    let withstands = |peak| failure_at_peak(route, link, peak).value() <= target;
    let suffices =
        |diversity| route_failure(route, &Link { diversity, ..diverse }).value() <= target;
    Limits {
        link: *link,
        largest_loss: furthest(0.0, 1.0, withstands),
        least_tolerated_losses: least_tolerated_losses(route, link),
        diverse_channels: diverse.channels,
        least_diversity: furthest(1.0, 0.0, suffices),
    }
}

/// The value nearest to `worst` at which the target is met, unless not even `best` meets it.
fn furthest(best: f64, worst: f64, meets: impl Fn(f64) -> bool) -> Option<f64> {
    if meets(worst) { Some(worst) } else { meets(best).then(|| boundary(best, worst, meets)) }
}

fn least_tolerated_losses(route: &Route, link: &Link) -> Option<u64> {
    let meets = |k| route.allows(route_failure(route, &Link { tolerated_losses: k, ..*link }));
    // Doubling first, because the answer is mostly small and memory grows with it.
    let (mut low, mut high) = (0, 1);
    while !meets(high) {
        if high == MOST_TOLERATED {
            return None;
        }
        (low, high) = (high + 1, MOST_TOLERATED.min(2 * high));
    }
    while low < high {
        let middle = low.midpoint(high);
        (low, high) = if meets(middle) { (low, middle) } else { (middle + 1, high) };
    }
    Some(high)
}
