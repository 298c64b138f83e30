//! A linear bound from below on the hazard of a tree, given the options that are left.
//!
//! It starts from the *best case*, in which each leaf is as good as any of its options. Gates are
//! monotone, so no assignment does better. To that it adds a term for each variable:
//!
//! ```text
//! H(x) ≥ H(best case) + Σ_v rise_v(x_v)
//! ```
//!
//! - Terms in series with no leaf in common are independent, so their hazards add up.
//! - Within a term, couple each leaf with its best case. The events "v is the first variable with a
//!   leaf below its best case, and that alone fails the term" are disjoint, so their probabilities
//!   add up to at most the rise in the term's failure probability, which is at most that in its hazard.
//! - Terms that share leaves are independent given the states of those *pivots* (pivotal
//!   decomposition; Barlow and Proschan 1975). In each case 1 − exp(−h) is concave, and so lies above
//!   its chord over the range that h can have.

use super::task::Domains;
use crate::reliability::Outcome;
use crate::search::ids::{OptionId, VariableId};
use crate::search::linear::range;
use crate::search::model::{CERTAIN_FAILURE, Model, Term, Tree};
use crate::study::State;

/// exp(−H) underflows a little above this hazard. No rise is a valid bound too.
const BEYOND_FLOATS: f64 = 700.0;

/// For some variables, a term for each option that is left. A variable may occur more than once.
pub type Rises = Vec<(VariableId, Vec<f64>)>;

/// A tree at one point of its constraint.
pub struct Gates<'a> {
    model: &'a Model<'a>,
    tree: &'a Tree,
    domains: &'a Domains,
    point: usize,
    best: Vec<Outcome>,
    /// The hazard in the best case.
    pub least: f64,
}

/// One term's hazard in the best case, and what the variables add to it at least.
struct TermBound {
    least: f64,
    rises: Rises,
    /// The most that the rises can sum to.
    span: f64,
}

impl<'a> Gates<'a> {
    pub fn new(model: &'a Model, tree: &'a Tree, domains: &'a Domains, point: usize) -> Self {
        let mut gates = Self { model, tree, domains, point, best: Vec::new(), least: 0.0 };
        gates.best =
            (0..tree.leaves.len()).map(|leaf| Outcome::best(gates.outcomes(leaf))).collect();
        gates.least = tree.hazard(&gates.best, &mut Vec::new());
        gates
    }

    fn outcomes(&self, leaf: usize) -> impl Iterator<Item = Outcome> + '_ {
        let (variable, offset) = self.tree.leaves[leaf];
        self.domains[variable]
            .iter()
            .map(move |&o| self.model.option(variable, o).leaves[offset + self.point])
    }

    /// The hazard with each leaf as bad as any of its options.
    pub fn most(&self) -> f64 {
        let worst = (0..self.best.len()).map(|leaf| Outcome::worst(self.outcomes(leaf)));
        self.tree.hazard(&worst.collect::<Vec<_>>(), &mut Vec::new())
    }

    /// What each option adds to [`Self::least`] at least, in any assignment that adds at most `room`.
    pub fn rises(&self, room: f64) -> Rises {
        let Tree { terms, pivots, .. } = self.tree;
        if self.least > BEYOND_FLOATS {
            return Rises::new();
        }
        let mut all_up = self.best.clone();
        pivots.iter().for_each(|&pivot| all_up[pivot] = Outcome::UP);
        let usual: Vec<TermBound> = terms.iter().map(|term| self.term(term, &all_up)).collect();
        if pivots.is_empty() {
            return usual.into_iter().flat_map(|bound| bound.rises).collect();
        }
        // The failure probability is a mean over the pivots' states of 1 − exp(−Σ term hazards).
        // Each case with at most one pivot down adds its chord, and the others add at least nothing.
        let survival = (-self.least).exp();
        let chord = |weight: f64, least: f64, span: f64| {
            let slope = if span > 0.0 { -(-span).exp_m1() / span } else { 1.0 };
            weight * (-least).exp() * slope / survival
        };
        let weight: f64 = pivots.iter().map(|&pivot| self.best[pivot].up).product();
        let least: f64 = usual.iter().map(|bound| bound.least).sum();
        let affordable = -(-room).exp_m1() / chord(weight, least, 0.0);
        let span: f64 = usual.iter().map(|bound| bound.span).sum();
        let span = if affordable < 1.0 { span.min(-(-affordable).ln_1p()) } else { span };
        let mut factors = vec![chord(weight, least, span); terms.len()];
        let mut rises = Rises::new();
        for (&pivot, state) in pivots.iter().flat_map(|p| [(p, State::Lost), (p, State::Violated)])
        {
            let others =
                pivots.iter().filter(|&&other| other != pivot).map(|&other| self.best[other].up);
            let weight = others.product::<f64>() * self.best[pivot].of(state);
            if weight == 0.0 {
                continue;
            }
            all_up[pivot] = Outcome::certain(state);
            let changed =
                terms.iter().map(|t| t.leaves.contains(&pivot).then(|| self.term(t, &all_up)));
            let changed: Vec<Option<TermBound>> = changed.collect();
            all_up[pivot] = Outcome::UP;
            let least =
                changed.iter().zip(&usual).map(|(c, u)| c.as_ref().unwrap_or(u).least).sum();
            let factor =
                chord(weight, least, span + changed.iter().flatten().map(|c| c.span).sum::<f64>());
            for (bound, usual_factor) in changed.into_iter().zip(&mut factors) {
                match bound {
                    Some(bound) => rises.extend(scaled(bound.rises, factor)),
                    None => *usual_factor += factor,
                }
            }
        }
        rises.extend(
            usual.into_iter().zip(factors).flat_map(|(bound, factor)| scaled(bound.rises, factor)),
        );
        rises
    }

    /// With one variable undecided, its rise is exact. With several, the term fails at least when one
    /// variable's leaves, by being worse than the best case, fail it while no earlier variable's are.
    fn term(&self, term: &Term, leaves: &[Outcome]) -> TermBound {
        let mut inputs: Vec<Outcome> = term.leaves.iter().map(|&leaf| leaves[leaf]).collect();
        let mut scratch = Vec::new();
        let mut hazard = |inputs: &[Outcome]| {
            term.structure
                .outcome(inputs, &mut scratch)
                .hazard(self.tree.measure)
                .min(CERTAIN_FAILURE)
        };
        let least = hazard(&inputs);
        let open: Vec<_> = term
            .variables
            .iter()
            .filter(|(variable, _)| self.domains[*variable].len() > 1)
            .collect();
        let (mut rises, mut span, mut undisturbed) = (Rises::new(), 0.0, 1.0);
        for &(variable, ref positions) in open.iter().copied() {
            let mut least_unchanged = 1.0f64;
            let rise = |&option: &OptionId| {
                let mut unchanged = 1.0;
                for &at in positions {
                    let (leaf, best) = (term.leaves[at], leaves[term.leaves[at]]);
                    let own = self.model.option(variable, option).leaves
                        [self.tree.leaves[leaf].1 + self.point];
                    inputs[at] =
                        if open.len() == 1 { own } else { changed_only_when_up(best, own) };
                    unchanged *= if best.up > 0.0 { (own.up / best.up).min(1.0) } else { 1.0 };
                }
                least_unchanged = least_unchanged.min(unchanged);
                let rise = (hazard(&inputs) - least).max(0.0);
                if open.len() == 1 { rise } else { undisturbed * -(-rise).exp_m1() }
            };
            let terms: Vec<f64> = self.domains[variable].iter().map(rise).collect();
            positions.iter().for_each(|&at| inputs[at] = leaves[term.leaves[at]]);
            undisturbed *= least_unchanged;
            span += range(terms.iter().copied()).1;
            rises.push((variable, terms));
        }
        TermBound { least, rises, span }
    }
}

/// An outcome between `best` and `own` that differs from `best` only where that is up.
fn changed_only_when_up(best: Outcome, own: Outcome) -> Outcome {
    if own.lost >= best.lost {
        return own;
    }
    Outcome { lost: best.lost, violated: (own.violated - (best.lost - own.lost)).max(0.0), ..own }
}

fn scaled(mut rises: Rises, factor: f64) -> Rises {
    rises.iter_mut().flat_map(|(_, terms)| terms).for_each(|term| *term *= factor);
    rises
}
