//! The test of one stage's constraints.

use super::plan::{MOST_SUMS, Stage, Test};
use super::walk::Walk;
use crate::reliability::Outcome;
use crate::search::margins::GATE_ROUNDING;
use crate::search::model::Grid;
use crate::search::proof::Stop;
use smallvec::SmallVec;

/// Kept from one test to the next, so that none allocates.
#[derive(Default)]
pub struct Buffers {
    outcomes: Vec<Outcome>,
    scratch: Vec<Outcome>,
    curves: Vec<Outcome>,
    terms: Vec<f64>,
}

impl Walk<'_> {
    /// Whether the stage's constraints hold with each range at its best.
    pub fn holds(&mut self, stage: usize) -> Result<bool, Stop> {
        let (stage, question) = (self.stage(stage), self.question);
        question.spend(4 + 2 * stage.members.len())?;
        let mut sums = [0.0; MOST_SUMS];
        for &(item, offset) in &stage.members {
            let terms = &self.ranges[item].sums(self.at[item])[offset..][..stage.sums];
            sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
        }
        for test in &stage.tests {
            let bound = question.bounds[test.constraint];
            let holds = match test.is_nonlinear {
                false => sums[test.column] <= bound,
                true if bound.is_infinite() => true,
                true if test.column < stage.sums => {
                    self.gates_hold(stage, test, sums[test.column], bound)?
                }
                true => self.mttf_holds(stage, test, bound)?,
            };
            if !holds {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn is_settled(&self, stage: &Stage) -> bool {
        stage.members.iter().all(|&(item, _)| (self.at[item] as usize) < self.ranges[item].len)
    }

    fn gates_hold(
        &mut self,
        stage: &Stage,
        test: &Test,
        sum: f64,
        bound: f64,
    ) -> Result<bool, Stop> {
        let Some(tree) = &self.question.model.constraints[test.constraint].tree else {
            return Ok(sum <= bound);
        };
        self.question.spend(10 + 3 * tree.whole.size())?;
        let leaf = |&(item, offset): &(usize, usize)| {
            self.ranges[item].item.leaves.row(self.at[item] as usize)[offset]
        };
        self.buffers.outcomes.clear();
        self.buffers.outcomes.extend(test.leaves.iter().map(leaf));
        let hazard = sum + tree.hazard(&self.buffers.outcomes, &mut self.buffers.scratch);
        Ok(hazard <= bound || (hazard <= bound * (1.0 + GATE_ROUNDING) && !self.is_settled(stage)))
    }

    fn mttf_holds(&mut self, stage: &Stage, test: &Test, bound: f64) -> Result<bool, Stop> {
        let (model, at) = (self.question.model, &self.at);
        let constraint = &model.constraints[test.constraint];
        let Some(grid) = constraint.grid() else { return Ok(true) };
        let (points, gates) =
            (grid.weights.len(), constraint.tree.as_ref().map_or(0, |tree| tree.whole.size()));
        self.question.spend(points * (stage.members.len() + 4 * gates) / 8)?;
        let of_member = |&(item, offset): &(usize, usize)| {
            &self.ranges[item].sums(at[item])[offset + test.column..][..points]
        };
        let series: SmallVec<[&[f64]; 16]> = stage.members.iter().map(of_member).collect();
        let shortfall_at = |weights: &[f64]| -(grid.head + sum_of_products(weights, &series)).ln();
        let mut shortfall = shortfall_at(&grid.weights);
        // The gates can only add to it.
        if let Some(tree) = constraint.tree.as_ref().filter(|_| shortfall <= bound) {
            let leaf = |leaf: usize| {
                let (item, offset) = test.leaves[leaf];
                &self.ranges[item].item.leaves.row(at[item] as usize)[offset..]
            };
            let curve = tree.whole.curve(points, leaf, &mut self.buffers.curves);
            self.buffers.terms.clear();
            self.buffers.terms.extend(grid.weights.iter().zip(curve).map(|(w, own)| w * own.up));
            shortfall = shortfall_at(&self.buffers.terms);
        }
        let is_in_doubt = shortfall > Grid::SURELY_MET && self.is_settled(stage);
        Ok(shortfall <= bound
            && (!is_in_doubt || model.holds(constraint, bound, &self.assignment())))
    }
}

/// |Σ w·Π s| over the points, for survivals s that are all kept with a minus sign.
fn sum_of_products(weights: &[f64], series: &[&[f64]]) -> f64 {
    // So many points at a time stay in registers.
    const WIDTH: usize = 8;
    let (chunks, rest) = weights.as_chunks::<WIDTH>();
    let mut sums = [0.0; WIDTH];
    for (at, mut terms) in chunks.iter().copied().enumerate() {
        for survivals in series {
            let own = survivals.as_chunks::<WIDTH>().0[at];
            terms.iter_mut().zip(own).for_each(|(term, own)| *term *= own);
        }
        sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
    }
    let term = |point: usize| series.iter().fold(weights[point], |term, own| term * own[point]);
    (weights.len() - rest.len()..weights.len()).map(term).chain(sums).sum::<f64>().abs()
}
