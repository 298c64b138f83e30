//! The points of a front among some candidates.

use super::margins::{SAME_COST, SAME_RISK};
use crate::emi::rounded;

/// Keeps the items, sorted by cost, that each lower the risk of the one before by more than
/// `margin`; of those with the same cost, the one with the least risk.
pub fn staircase<T>(items: Vec<T>, figures: impl Fn(&T) -> (f64, f64), margin: f64) -> Vec<T> {
    let mut kept: Vec<T> = Vec::new();
    for item in items {
        let (cost, risk) = figures(&item);
        match kept.last().map(&figures) {
            Some(last) if cost <= last.0 * (1.0 + SAME_COST) && risk < last.1 => {
                *kept.last_mut().expect("it has figures") = item
            }
            Some(last) if risk >= last.1 * (1.0 - margin) => {}
            _ => kept.push(item),
        }
    }
    kept
}

/// Keeps the items that no other matches or beats in cost, use and risk, sorted by cost. Risks
/// within `margin` of each other match.
pub fn surface<T>(mut items: Vec<T>, figures: impl Fn(&T) -> [f64; 3], margin: f64) -> Vec<T> {
    // The bits of numbers that are not negative are in the numbers' own order.
    items.sort_by_cached_key(|item| figures(item).map(f64::to_bits));
    // Of the items so far, the least risk at each use: uses rise, and risks fall.
    let mut steps: Vec<(f64, f64)> = Vec::new();
    items.retain(|item| {
        let [_, used, risk] = figures(item);
        let within = steps.partition_point(|step| step.0 <= used);
        if within > 0 && risk >= steps[within - 1].1 * (1.0 - margin) {
            return false;
        }
        let beaten = steps[within..].partition_point(|step| step.1 >= risk);
        let from = steps.partition_point(|step| step.0 < used);
        steps.splice(from..within + beaten, [(used, risk)]);
        true
    });
    items
}

/// The same for whole designs, whose sums may differ by rounding alone.
pub fn final_surface<T>(items: Vec<T>, figures: impl Fn(&T) -> [f64; 3]) -> Vec<T> {
    const DIGITS: usize = 12;
    let settled = |item: &T| {
        let [cost, used, risk] = figures(item);
        [rounded(cost, DIGITS), rounded(used, DIGITS), risk]
    };
    surface(items, settled, SAME_RISK)
}
