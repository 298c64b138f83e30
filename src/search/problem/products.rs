//! A support for a gate that is linear in the logarithms of its terms.
//!
//! A gate fails with a sum of products, and a facet of a product is as loose as its factors' ranges are
//! wide. But a product is the exponential of a sum of logarithms, and that lies above each of its tangents
//! (Duffin, Peterson and Zener 1967). With a leaf's hazard H = Σ h, and any h₀ > 0 that sum to H₀:
//!
//! ```text
//! ln(up) = −H     ln(failed) ≥ ln H − H/2     ln H ≥ ln H₀ + Σ h₀/H₀ · ln(h/h₀)
//! ```

use super::form::{Bend, Shape, Support};
use super::{Domains, Figure, FigureId, Point, Problem};
use crate::search::formula::{Exponents, Facet, Formula, Means};
use crate::search::margins::FACET_ROUNDING;

/// Where a gate fails more often than this, its hazard is no longer near a tangent.
const MOST_FAILURE: f64 = 0.9;

/// A leaf at the point. Whatever of it is no sum is taken at its least, as gates are monotone.
struct Leaf {
    sum: Option<FigureId>,
    /// H, with each member at the mean of its options.
    hazard: f64,
    /// H₀, with each member at their geometric mean.
    geometric: f64,
    /// For each member its ln(h/least h), with h₀ and ln(h₀/least h).
    members: Vec<(Bend, f64, f64)>,
}

impl Leaf {
    fn new(problem: &Problem, domains: &Domains, point: &Point, input: FigureId) -> Self {
        let (least, sum) = (domains.ranges[input].low, problem.sum_within(input));
        let mut leaf = Self { sum: None, hazard: least, geometric: least, members: Vec::new() };
        if !problem.figures[sum].is_sum() || least <= 0.0 {
            return leaf;
        }
        leaf.sum = Some(sum);
        leaf.hazard += (point.values[sum] - domains.ranges[sum].low).max(0.0);

        // Each open member gets its own least, and a share of what the others leave of the leaf's.
        let span = |member: &super::Member| domains.spans(problem, member.variable)[member.slot];
        let open = Vec::from_iter(problem.members[sum].iter().filter(|it| !span(it).is_point()));
        let fixed = (least - open.iter().map(|it| span(it).low).sum::<f64>()).max(0.0);
        for &member in &open {
            let (value, variable) = (span(member).low, &problem.variables[member.variable]);
            let floor = value + fixed / open.len() as f64;
            if floor > 0.0 {
                let bend = Bend { member: *member, shape: Shape::LogOver(floor) };
                let mut mean = 0.0;
                for &(option, share) in &point.mixes[member.variable] {
                    mean += share * bend.shape.of(variable.term(option, member.slot) - value);
                }
                leaf.geometric += floor * mean.exp_m1();
                leaf.members.push((bend, floor * mean.exp(), mean));
            }
        }
        leaf
    }
}

/// With the gate's hazard at the point. Where that is above `most`, the tangent is drawn at `most`.
pub(super) fn support(
    (problem, domains): (&Problem, &Domains),
    figure: &Figure,
    point: &Point,
    most: f64,
) -> Option<(Support, f64)> {
    let leaves = Vec::from_iter(
        figure.factors()?.into_iter().map(|input| Leaf::new(problem, domains, point, input)),
    );
    let means = Vec::from_iter(
        leaves.iter().map(|leaf| Means { arithmetic: leaf.hazard, geometric: leaf.geometric }),
    );
    let (failure, exponents) = figure.products(&means);
    if !(failure.is_normal() && failure < MOST_FAILURE) {
        return None;
    }

    // The formula is F, or a gate's −ln(1 − F). Both are convex in ln F, which is at least ln F₀ and a linear
    // function that is 0 here.
    let is_hazard = matches!(figure.formula, Formula::Gate(_));
    let value = |failure: f64| if is_hazard { -(-failure).ln_1p() } else { failure };
    let touched = if most > 0.0 { failure.min(most) } else { failure };
    let slope = if is_hazard { touched / (1.0 - touched) } else { touched };
    let mut constant = value(touched) + slope * (failure / touched).ln();
    let (mut support, mut magnitude) = (Support::default(), constant);
    for (leaf, Exponents { fall, power }) in leaves.into_iter().zip(exponents) {
        let Some(sum) = leaf.sum else { continue };
        let fall = slope * fall / failure;
        support.sums.push((sum, -fall));
        constant += fall * point.values[sum];
        magnitude += fall * domains.ranges[sum].high;
        for (bend, term, logarithm) in leaf.members {
            let weight = slope * power / failure * term / leaf.geometric;
            support.bends.push((bend, weight));
            constant -= weight * logarithm;
            magnitude += weight * (logarithm + 1.0);
        }
    }
    support.facet = Facet { constant: constant - FACET_ROUNDING * magnitude, slopes: Vec::new() };
    Some((support, value(failure)))
}
