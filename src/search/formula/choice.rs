//! One of several figures, as a decision falls. Each *arm* is an indicator and a figure.

use super::{End, Facet, Inputs};
use crate::search::problem::Range;

/// The arms that may still be taken.
pub fn live_arms(inputs: Inputs<'_>) -> impl Iterator<Item = usize> {
    let arms = 0..inputs.len() / 2;
    let sure = arms.clone().find(|&arm| inputs.get(2 * arm).low > 0.0);
    arms.filter(move |&arm| sure.map_or(inputs.get(2 * arm).high > 0.0, |sure| sure == arm))
}

pub fn end(inputs: Inputs, end: End) -> f64 {
    end.of(Range::of(live_arms(inputs).map(|arm| end.of(inputs.get(2 * arm + 1)))))
}

/// An arm whose figure is too high cannot be taken, and that of the last arm left must keep to the cap.
pub fn caps(inputs: Inputs, most: f64) -> Vec<f64> {
    let mut caps = vec![f64::INFINITY; inputs.len()];
    let mut possible = Vec::new();
    for arm in live_arms(inputs) {
        if inputs.get(2 * arm + 1).low > most {
            caps[2 * arm] = 0.0;
        } else {
            possible.push(arm);
        }
    }
    if let [only] = possible[..] {
        caps[2 * only + 1] = most;
    }
    caps
}

/// With indicators i and figures f between l and h, the choice is at least Σ iₐ·lₐ. For each arm a it is
/// also at least fₐ + Σ_{b≠a} i_b·(l_b − hₐ), which is exact if that arm is taken (McCormick 1976).
pub fn facets(inputs: Inputs) -> Vec<Facet> {
    let arms = Vec::from_iter(live_arms(inputs));
    let figure = |arm: usize| inputs.get(2 * arm + 1);
    let mut facets = Vec::new();
    if arms.len() != 1 {
        let mut at_their_least = Facet::flat(0.0, inputs);
        for &arm in &arms {
            at_their_least.slopes[2 * arm] = figure(arm).low;
        }
        facets.push(at_their_least);
    }
    for &arm in &arms {
        if arms.len() > 1 && figure(arm).is_point() {
            continue;
        }
        let mut if_taken = Facet::flat(0.0, inputs);
        for &other in &arms {
            if other != arm {
                if_taken.slopes[2 * other] = figure(other).low - figure(arm).high;
            }
        }
        if_taken.slopes[2 * arm + 1] = 1.0;
        facets.push(if_taken);
    }
    facets
}
