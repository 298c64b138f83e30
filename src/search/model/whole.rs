//! The variables and the constraints together.

use super::constraint::{Constraint, Measured};
use super::curves::Grid;
use super::variable::{Effects, Variable};
use crate::reliability::{Life, mttf};
use crate::search::ids::{Assignment, ChoiceId, Chosen, ConstraintId, OptionId, VariableId};
use crate::search::space::Space;
use crate::units::Span;
use crate::units::tolerance::at_most;
use index_vec::{IndexVec, index_vec};

#[derive(Debug)]
pub struct Model<'a> {
    pub space: &'a Space<'a>,
    pub variables: IndexVec<VariableId, Variable>,
    pub constraints: IndexVec<ConstraintId, Constraint>,
}

impl Model<'_> {
    pub fn option(&self, variable: VariableId, option: OptionId) -> &Effects {
        &self.variables[variable].options[option]
    }

    pub fn chosen(&self, assignment: &Assignment) -> Chosen {
        let mut chosen = index_vec![ChoiceId::new(0); self.space.slots.len()];
        for (variable, &option) in self.variables.iter().zip(assignment) {
            for (&slot, &choice) in variable.slots.iter().zip(&variable.options[option].chosen) {
                chosen[slot] = choice;
            }
        }
        chosen
    }

    /// A constraint's sum at each of its points.
    pub fn sums(&self, constraint: &Constraint, assignment: &Assignment) -> Vec<f64> {
        let mut sums = vec![0.0; constraint.points()];
        for &(variable, offset) in &constraint.members {
            let terms = &self.option(variable, assignment[variable]).sums[offset..];
            sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
        }
        sums
    }

    pub fn value(&self, constraint: &Constraint, assignment: &Assignment) -> f64 {
        constraint.value(&self.sums(constraint, assignment), |(variable, offset), point| {
            self.option(variable, assignment[variable]).leaves[offset + point]
        })
    }

    /// Whether an assignment keeps a constraint within `bound`. Close to an MTTF target, the grid is not
    /// trusted to tell.
    pub fn holds(&self, constraint: &Constraint, bound: f64, assignment: &Assignment) -> bool {
        let value = self.value(constraint, assignment);
        match constraint.measured {
            Measured::Mttf { function, .. } if (Grid::SURELY_MET..=bound).contains(&value) => {
                let (space, chosen) = (self.space, self.chosen(assignment));
                let structure = &space.evaluator.compiled(function).structure;
                let life = |&block: &usize| {
                    let slot = space.slot_of[block];
                    space.evaluator.life(
                        block,
                        space.evaluator.view(function, block),
                        &space.kind(slot, chosen[slot]).units,
                    )
                };
                let lives: Vec<Life> = structure.blocks().iter().map(life).collect();
                let target = space.study().functions[function].targets.mttf;
                target.is_none_or(|target| at_most(target.0, mttf(structure, &lives).0))
            }
            Measured::Mttf { .. }
            | Measured::Amount
            | Measured::Hazard { .. }
            | Measured::Ratio
            | Measured::Replicas => value <= bound,
        }
    }

    /// The design's risk, as a hazard over the lifetime.
    pub fn risk(&self, assignment: &Assignment) -> f64 {
        let risks = self.constraints.iter().filter(|constraint| constraint.is_risk());
        risks.map(|constraint| self.value(constraint, assignment)).fold(0.0, f64::max)
    }

    /// The one constraint that is the design's risk, if that is a plain sum and nothing else is nonlinear.
    pub fn linear_risk(&self) -> Option<ConstraintId> {
        let mut risks =
            self.constraints.indices().filter(|&constraint| self.constraints[constraint].is_risk());
        let only = risks.next().filter(|_| risks.next().is_none());
        only.filter(|_| !self.constraints.iter().any(Constraint::is_nonlinear))
    }

    /// The cases that tie parts to the cycle: in each, no part needs a longer cycle than this and
    /// the network runs at none that is shorter.
    pub fn cycle_levels(&self) -> Vec<Span> {
        let options = || self.variables.iter().flat_map(|variable| &variable.options);
        let mut levels: Vec<Span> = options().map(|option| option.min_cycle).collect();
        levels.sort_unstable();
        levels.dedup();
        // A level adds nothing if the next one leaves the network the same cycles.
        let cycle_in = |from: Span, to: Span| options().any(|o| (from..to).contains(&o.cycle));
        let useful = levels.windows(2).filter(|pair| cycle_in(pair[0], pair[1]));
        useful.map(|pair| pair[0]).chain(levels.last().copied()).collect()
    }
}
