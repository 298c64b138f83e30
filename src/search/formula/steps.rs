//! One node's term of a gate with repair across blocks: Σ step · P(the gate is down | the leaf has stepped).
//!
//! Its inputs are those of [`Repaired::sums`](crate::reliability::Repaired::sums): a gate's, and then two steps for each leaf.

use super::gate::{Gate, leaves};
use super::{End, Exponents, Facet, Inputs, Means};
use crate::search::margins::{FACET_ROUNDING, HIGHEST_HAZARD};
use crate::search::problem::Range;

/// The hazard of a leaf that has surely stepped.
const CERTAIN: Range = Range::point(1000.0);

/// For each step, the probability that the gate is then down.
fn chances(gate: &Gate, inputs: Inputs, end: End) -> Vec<f64> {
    gate.diagram.down_given(&leaves(inputs.halves()[0], end)).into_flattened()
}

pub fn end(gate: &Gate, inputs: Inputs, end: End) -> f64 {
    let terms = inputs.halves()[1]
        .iter()
        .zip(chances(gate, inputs, end))
        .map(|(step, chance)| end.of(step) * chance);
    terms.sum::<f64>().min(HIGHEST_HAZARD)
}

/// With all leaves at their best, it is linear in the steps.
pub fn facet_of_steps(gate: &Gate, inputs: Inputs) -> Facet {
    let mut facet = Facet::flat(0.0, inputs);
    for (slope, chance) in
        facet.slopes[inputs.len() / 2..].iter_mut().zip(chances(gate, inputs, End::Low))
    {
        *slope = chance * (1.0 - FACET_ROUNDING);
    }
    facet
}

/// At either corner (r₀, F₀) of their ranges, r·F ≥ r₀·F + (r − r₀)·F₀ (McCormick 1976). F has a facet there too.
pub fn facet(gate: &Gate, inputs: Inputs, corner: End) -> Facet {
    let [hazards, steps] = inputs.halves();
    let (ids, mut facet, mut magnitude) =
        (Vec::from_iter(0..hazards.len()), Facet::flat(0.0, inputs), 0.0);
    for (at, (step, chance)) in steps.iter().zip(chances(gate, inputs, corner)).enumerate() {
        let step = corner.of(step);
        facet.slopes[hazards.len() + at] = chance;
        if step == 0.0 {
            continue;
        }
        let (mut ranges, leaf) = (Vec::from_iter(hazards.iter()), at / 2);
        (ranges[2 * leaf], ranges[2 * leaf + 1]) =
            (CERTAIN, if at % 2 == 0 { Range::point(0.0) } else { CERTAIN });
        let given = Inputs { ids: &ids, ranges: &ranges };
        let of_chance =
            gate.failure_facet(given, &leaves(given, End::Low), &leaves(given, End::High), corner);
        facet.constant += step * (of_chance.constant - chance);
        magnitude += step * (of_chance.constant.abs() + chance);
        for (slope, of_chance) in facet.slopes.iter_mut().zip(of_chance.slopes) {
            *slope += step * of_chance;
        }
    }
    facet.constant -= FACET_ROUNDING * magnitude;
    facet
}

/// See [`Gate::products`]. `at` has each leaf's hazard of being down, and then all the steps.
pub fn products(gate: &Gate, at: &[Means]) -> (f64, Vec<Exponents>) {
    let (hazards, steps) = at.split_at(at.len() / 3);
    let (mut whole, mut exponents) = (0.0, vec![Exponents::default(); at.len()]);
    for (leaf, of_leaf) in steps.chunks(2).enumerate() {
        let step = of_leaf[0].geometric + of_leaf[1].geometric;
        if step == 0.0 {
            continue;
        }
        let (chance, of_chance) = gate.products(hazards, Some(leaf));
        whole += step * chance;
        for (exponents, of_chance) in exponents.iter_mut().zip(of_chance) {
            exponents.fall += step * of_chance.fall;
            exponents.power += step * of_chance.power;
        }
        for (exponents, step) in exponents[hazards.len() + 2 * leaf..].iter_mut().zip(of_leaf) {
            exponents.power = step.geometric * chance;
        }
    }
    (whole, exponents)
}
