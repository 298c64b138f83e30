//! The hazard of a gate that is no series.
//!
//! A leaf is a block, or some blocks in series. It has two inputs: its hazards of being down, and of
//! being violated. Gates are monotone in both (Barlow and Proschan 1975).

use super::{End, Exponents, Facet, Inputs, Means};
use crate::reliability::{Diagram, Measure, Outcome};
use crate::search::margins::{FACET_ROUNDING, HIGHEST_HAZARD};
use crate::search::problem::Range;
use smallvec::SmallVec;

/// Where a gate survives less often than this, differences of its failure probability are noise.
const LEAST_SURVIVAL: f64 = 1e-6;

#[derive(Debug)]
pub struct Gate {
    /// Its variables, in their order, are the leaves.
    pub diagram: Diagram,
    /// Which states of the gate are its failure.
    pub measure: Measure,
}

type Leaves = SmallVec<[Outcome; 8]>;
/// A number for each node of a diagram.
type OfNodes = SmallVec<[f64; 32]>;

impl Gate {
    pub(super) fn end(&self, inputs: Inputs, end: End) -> f64 {
        self.outcome(&leaves(inputs, end)).hazard(self.measure).min(HIGHEST_HAZARD)
    }

    fn outcome(&self, leaves: &[Outcome]) -> Outcome {
        let reach = self.reach(leaves);
        Outcome { up: reach[0], lost: reach[1], violated: reach[2] }
    }

    /// For each node, the sum over the paths to it of the product of their branches' weights.
    fn reach(&self, weights: &[Outcome]) -> OfNodes {
        let mut reach = OfNodes::from_elem(0.0, self.diagram.nodes.len());
        reach[self.diagram.root as usize] = 1.0;
        for (id, node) in self.diagram.nodes.iter().enumerate().skip(3).rev() {
            let (here, leaf) = (reach[id], weights[node.variable as usize]);
            let [up, lost, violated] = node.branches.map(|branch| branch as usize);
            reach[up] += here * leaf.up;
            reach[lost] += here * leaf.lost;
            reach[violated] += here * leaf.violated;
        }
        reach
    }

    /// For each node, the probability of failing from there.
    fn failures(&self, leaves: &[Outcome]) -> OfNodes {
        let mut failures =
            OfNodes::from_slice(&[0.0, f64::from(self.measure == Measure::Down), 1.0]);
        for node in &self.diagram.nodes[3..] {
            let leaf = leaves[node.variable as usize];
            let [up, lost, violated] = node.branches.map(|branch| failures[branch as usize]);
            failures.push(leaf.up * up + leaf.lost * lost + leaf.violated * violated);
        }
        failures
    }

    /// The probability of failing as a sum of products, in which a leaf with the hazard H is up with exp(−H) and
    /// fails with H·exp(−H/2). `at` has each leaf's hazard of failing as the measure counts. One leaf may
    /// have `surely` failed.
    pub(super) fn products(&self, at: &[Means], surely: Option<usize>) -> (f64, Vec<Exponents>) {
        let mut leaves = Leaves::new();
        for (leaf, &Means { arithmetic, geometric }) in at.iter().enumerate() {
            let (up, failed) = if surely == Some(leaf) {
                (0.0, 1.0)
            } else {
                ((-arithmetic).exp(), geometric * (-arithmetic / 2.0).exp())
            };
            leaves.push(match self.measure {
                Measure::Down => Outcome { up, lost: failed, violated: 0.0 },
                Measure::Violated => Outcome { up, lost: 0.0, violated: failed },
            });
        }
        let (reach, failures) = (self.reach(&leaves), self.failures(&leaves));
        let mut exponents = vec![Exponents::default(); leaves.len()];
        for (id, node) in self.diagram.nodes.iter().enumerate().skip(3) {
            let leaf = node.variable as usize;
            let [up, lost, violated] =
                node.branches.map(|branch| reach[id] * failures[branch as usize]);
            let failed = leaves[leaf].lost * lost + leaves[leaf].violated * violated;
            if surely != Some(leaf) {
                exponents[leaf].fall += leaves[leaf].up * up + failed / 2.0;
                exponents[leaf].power += failed;
            }
        }
        (failures[self.diagram.root as usize], exponents)
    }

    /// With all other leaves at their best, the probability of failing is linear in one leaf's, and the
    /// slope is that leaf's importance (Birnbaum 1969).
    pub(super) fn caps(&self, inputs: Inputs, most: f64) -> Vec<f64> {
        let (best, mut caps) = (leaves(inputs, End::Low), vec![f64::INFINITY; inputs.len()]);
        let Outcome { lost: allowed, up: survival, .. } = Outcome::of_hazards(most.max(0.0), 0.0);
        if survival < LEAST_SURVIVAL {
            return caps;
        }
        let (reach, failures) = (self.reach(&best), self.failures(&best));
        let room =
            (allowed - failures[self.diagram.root as usize]).max(0.0) + FACET_ROUNDING * allowed;
        let mut importances = vec![0.0; inputs.len()];
        for (id, node) in self.diagram.nodes.iter().enumerate().skip(3) {
            let [up, lost, violated] = node.branches.map(|branch| failures[branch as usize]);
            // Each is lowered by what rounding may have added to its difference.
            importances[2 * node.variable as usize] +=
                reach[id] * (lost * (1.0 - FACET_ROUNDING) - up);
            importances[2 * node.variable as usize + 1] +=
                reach[id] * (violated * (1.0 - FACET_ROUNDING) - lost);
        }
        for (leaf, outcome) in best.iter().enumerate() {
            for (at, failure) in [(2 * leaf, Measure::Down), (2 * leaf + 1, Measure::Violated)] {
                // The share that may go of the leaf's probability of not failing in this way.
                let failure = outcome.failure(failure);
                let share = room / importances[at] / failure.complement();
                if importances[at] > 0.0 && share < 1.0 - LEAST_SURVIVAL {
                    caps[at] = (failure.hazard() - (-share).ln_1p()) * (1.0 + FACET_ROUNDING);
                }
            }
        }
        caps
    }

    /// One facet starts from the best corner of the ranges, and the other from the worst.
    pub(super) fn facets(&self, inputs: Inputs) -> Vec<Facet> {
        let (best, worst) = (leaves(inputs, End::Low), leaves(inputs, End::High));
        let at_best = self.outcome(&best).failure(self.measure);
        let least = at_best.hazard().min(HIGHEST_HAZARD);
        if at_best.complement() < LEAST_SURVIVAL {
            return vec![Facet::flat(least, inputs)];
        }
        let mut facets = Vec::new();
        for corner in [End::Low, End::High] {
            let mut facet = self.failure_facet(inputs, &best, &worst, corner);
            // The hazard −ln(1 − F) is convex, so it lies above its tangent at the best corner.
            facet.constant = least + (facet.constant - at_best.value()) / at_best.complement();
            for slope in &mut facet.slopes {
                *slope /= at_best.complement();
            }
            facets.push(facet);
        }
        facets
    }

    /// A linear function below the probability F of failing. For a corner c and any leaves x,
    ///
    /// ```text
    /// F(x) − F(c) = Σ reachₓ(n) · [Δdown · (F_c(n if lost) − F_c(n if up)) + Δviolated · (F_c(n if violated) − F_c(n if lost))]
    /// ```
    ///
    /// over the nodes n. From the best corner no bracket is negative, so the least reach gives a lower
    /// bound. From the worst none is positive, so the greatest does.
    pub(super) fn failure_facet(
        &self,
        inputs: Inputs,
        best: &Leaves,
        worst: &Leaves,
        corner: End,
    ) -> Facet {
        let mut weights = Leaves::new();
        for (&best, &worst) in best.iter().zip(worst) {
            weights.push(branch_weights(best, worst, corner));
        }
        let reach = self.reach(&weights);
        let failures = self.failures(if corner == End::Low { best } else { worst });
        let mut facet = Facet::flat(failures[self.diagram.root as usize], inputs);
        // What rounding may have done to the differences, each times the most that its leaf can move.
        let mut magnitude = facet.constant;
        for (id, node) in self.diagram.nodes.iter().enumerate().skip(3) {
            let leaf = node.variable as usize;
            let [up, lost, violated] = node.branches.map(|branch| failures[branch as usize]);
            facet.slopes[2 * leaf] += reach[id] * (lost - up).max(0.0);
            facet.slopes[2 * leaf + 1] += reach[id] * (violated - lost).max(0.0);
            magnitude += reach[id] * (lost * worst[leaf].down() + violated * worst[leaf].violated);
        }
        // A probability is concave in its hazard, so it lies above the chord, which meets both corners.
        for (slope, range) in facet.slopes.iter_mut().zip(inputs.iter()) {
            *slope *= chord_slope(range);
            facet.constant -= *slope * corner.of(range);
            magnitude += *slope * corner.of(range);
        }
        facet.constant -= FACET_ROUNDING * magnitude;
        facet
    }
}

/// The outcome of each leaf, with its hazards at one end of their ranges.
pub(super) fn leaves(inputs: Inputs, end: End) -> Leaves {
    let hazard = |at: usize| end.of(inputs.get(at));
    (0..inputs.len() / 2)
        .map(|leaf| Outcome::of_hazards(hazard(2 * leaf), hazard(2 * leaf + 1)))
        .collect()
}

/// The least or the greatest probability that each state of a leaf can have.
fn branch_weights(best: Outcome, worst: Outcome, end: End) -> Outcome {
    let shift = worst.violated - best.violated;
    match end {
        End::Low => Outcome { up: worst.up, lost: (best.lost - shift).max(0.0), ..best },
        End::High => Outcome { up: best.up, lost: worst.lost + shift, ..worst },
    }
}

/// The slope of the chord of 1 − exp(−H) over a range of H.
pub(super) fn chord_slope(range: Range) -> f64 {
    if range.width() > 0.0 {
        (-range.low).exp() * -(-range.width()).exp_m1() / range.width()
    } else {
        0.0
    }
}
