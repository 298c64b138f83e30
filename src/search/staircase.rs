//! The points of a front among some candidates.

use super::margins::SAME_COST;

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
