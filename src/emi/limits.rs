//! The inverse questions: how much a route may ask of a link before its target is missed.
//!
//! The failure probability is monotone in each of these figures, so each is found by bisection. Each
//! answer is `None` if no value of that figure alone meets the target.

use super::bisect::boundary;
use super::sweep::failure_at_peak;
use super::{Link, MOST_TOLERATED, route_failure};
use crate::study::route::Route;
use crate::units::Probability;

/// About how often the three answers together evaluate a route.
pub const EVALUATIONS: u64 = 150;

/// The most that the route's highest reference loss may be, with all others in proportion.
pub fn largest_loss(route: &Route, link: &Link) -> Option<f64> {
    furthest(route, 0.0, 1.0, |peak| failure_at_peak(route, link, peak))
}

/// The least diversity of the link's channels.
pub fn least_diversity(route: &Route, link: &Link) -> Option<f64> {
    furthest(route, 1.0, 0.0, |diversity| route_failure(route, &Link { diversity, ..*link }))
}

/// The value nearest to `worst` at which the target is met, unless not even `best` meets it.
fn furthest(
    route: &Route,
    best: f64,
    worst: f64,
    failure: impl Fn(f64) -> Probability,
) -> Option<f64> {
    if route.allows(failure(worst)) {
        return Some(worst);
    }
    // Stricter than `allows`, so that the answer does not sit on the edge of its tolerance.
    let within = |value| route.target.is_none_or(|target| failure(value).value() <= target.value());
    route.allows(failure(best)).then(|| boundary(best, worst, within))
}

/// The fewest lost cycles in a row that the function must survive.
pub fn least_tolerated_losses(route: &Route, link: &Link) -> Option<u64> {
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
