//! The variables and the constraints together.

use super::build::{Allowed, draft};
use super::clusters::{self, clusters, settled};
use super::constraint::{Constraint, Measured};
use super::curves::Grid;
use super::variable::{Effects, Variable};
use crate::evaluate::{Architecture, Evaluator};
use crate::reliability::{Life, mttf};
use crate::search::control::Control;
use crate::search::ids::{
    Assignment, ChoiceId, Chosen, ConstraintId, OptionId, SlotId, VariableId,
};
use crate::search::proof::Stop;
use crate::search::space::Space;
use crate::units::Span;
use crate::units::tolerance::at_most;
use index_vec::{IndexVec, index_vec};

#[derive(Debug)]
pub struct Model<'a> {
    pub space: &'a Space<'a>,
    pub variables: IndexVec<VariableId, Variable>,
    pub constraints: IndexVec<ConstraintId, Constraint>,
    /// The slots that are in no variable, since their decisions are too entangled; rising.
    pub open: Vec<SlotId>,
}

/// How far a model is reduced. That changes how long a search takes, and not what it finds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Reduction {
    /// Whether blocks are merged into variables, which tightens bounds and slows greedy steps.
    pub merges: bool,
    /// Whether only small merges are made, and only those that collapse a gate among blocks that
    /// serve the same functions.
    pub is_light: bool,
    /// Whether small clusters of decisions become variables.
    pub unites: bool,
}

impl<'a> Model<'a> {
    /// A variable without options means that no design exists.
    pub fn new(
        space: &'a Space<'a>,
        constraints: &IndexVec<ConstraintId, Constraint>,
        allowed: &Allowed,
        reduction: Reduction,
        control: &Control,
    ) -> Result<Self, Stop> {
        let (study, clusters) = (space.study(), clusters(space, allowed));
        let mut is_plain = index_vec![true; space.slots.len()];
        clusters.iter().flatten().for_each(|&slot: &SlotId| is_plain[slot] = false);
        let evaluator = match study.decisions[..] {
            [] => space.evaluator.clone(),
            _ => {
                let keeps = |block| is_plain[space.slot_of[block]];
                let part = Architecture::part(study, &settled(space, allowed), keeps);
                space.evaluator.with(part.map_err(|_| Stop::TooLarge)?)
            }
        };
        let plain = Vec::from_iter(space.slots.indices().filter(|&slot| is_plain[slot]));
        let (mut whole, mut open) =
            (draft(space, &evaluator, constraints, &plain, allowed), Vec::new());
        for slots in clusters {
            let united = reduction
                .unites
                .then(|| clusters::variable(space, constraints, &slots, allowed, control));
            match united.transpose()?.flatten() {
                Some(variable) => whole.variables[slots[0].index()] = variable,
                None => open.extend(slots),
            }
        }
        open.sort_unstable();
        whole.is_light = reduction.is_light;
        let is_apart = evaluator.architecture.clashes.iter().all(Vec::is_empty);
        if is_apart && whole.reduce(reduction.merges, control)? {
            return whole.finish(space, open);
        }
        let variables = index_vec![Variable::default()];
        Ok(Self { space, variables, constraints: whole.constraints, open: Vec::new() })
    }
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
        constraint.value(&self.sums(constraint, assignment), |(variable, offset)| {
            &self.option(variable, assignment[variable]).leaves[offset..]
        })
    }

    /// Whether an assignment keeps a constraint within `bound`. Close to an MTTF target, the grid is not
    /// trusted to tell.
    pub fn holds(&self, constraint: &Constraint, bound: f64, assignment: &Assignment) -> bool {
        let value = self.value(constraint, assignment);
        match constraint.measured {
            // With open slots, the model is only a relaxation.
            Measured::Mttf { function, .. }
                if (Grid::SURELY_MET..=bound).contains(&value) && self.open.is_empty() =>
            {
                let chosen = self.chosen(assignment);
                let evaluator = self.space.evaluator_of(&chosen).ok();
                evaluator.is_none_or(|own| self.meets_mttf(&own, function, &chosen))
            }
            _ => value <= bound,
        }
    }

    fn meets_mttf(&self, evaluator: &Evaluator, function: usize, chosen: &Chosen) -> bool {
        let (space, structure) = (self.space, &evaluator.compiled(function).structure);
        let life = |&block: &usize| {
            let units = &space.kind(space.slot_of[block], chosen[space.slot_of[block]]).units;
            evaluator.life(block, evaluator.view(function, block), units)
        };
        let lives: Vec<Life> = structure.blocks().iter().map(life).collect();
        let target = space.study().functions[function].targets.mttf;
        target.is_none_or(|target| at_most(target.0, mttf(structure, &lives).0))
    }

    /// The design's risk, as a hazard over the lifetime.
    pub fn risk(&self, assignment: &Assignment) -> f64 {
        let risks = self.constraints.iter().filter(|constraint| constraint.is_risk());
        risks.map(|constraint| self.value(constraint, assignment)).fold(0.0, f64::max)
    }

    /// The one constraint that is the design's risk, if there is just one.
    pub fn only_risk(&self) -> Option<ConstraintId> {
        let mut risks =
            self.constraints.indices().filter(|&constraint| self.constraints[constraint].is_risk());
        risks.next().filter(|_| risks.next().is_none() && self.open.is_empty())
    }

    pub fn is_linear(&self) -> bool {
        !self.constraints.iter().any(Constraint::is_nonlinear)
    }

    /// The same, if it is a plain sum and nothing else is nonlinear.
    pub fn linear_risk(&self) -> Option<ConstraintId> {
        self.only_risk().filter(|_| self.is_linear())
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
