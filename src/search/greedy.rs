//! D2Cyber's search: from the cheapest design upward, always by the step that brings the targets
//! closest for its cost. Then whatever the targets can spare is taken back.

use super::control::Control;
use super::ids::{Assignment, ConstraintId, OptionId, VariableId};
use super::model::{Constraint, Measured, Model};
use crate::study::Objective;
use crate::units::Span;
use index_vec::{IndexVec, index_vec};
use rayon::prelude::*;
use smallvec::SmallVec;
use std::collections::BinaryHeap;

/// A round takes the steps that score at least this share of their best rival's; scores are then renewed.
const WORTH_TAKING: f64 = 0.6;
const MOST_ROUNDS: usize = 2000;
/// How often a walk that is stuck between two targets goes on with more weight on the missed one.
const MOST_RESTARTS: usize = 12;

/// The best design that greedy steps reach, if they reach one that keeps every constraint in bounds.
pub fn search(model: &Model, objective: Objective, control: &Control) -> Option<Assignment> {
    let value = |assignment: &Assignment| match objective {
        Objective::Cost => model.value(&model.constraints[ConstraintId::COST], assignment),
        Objective::Risk => model.risk(assignment),
    };
    let designs = model.cycle_levels().into_par_iter().filter_map(|level| {
        let mut walk = Walk::new(model, level)?;
        for _ in 0..MOST_RESTARTS {
            walk.climb(Aim::Targets, control);
            if !walk.stress_missed() || control.must_stop() {
                break;
            }
        }
        if !walk.is_valid() {
            return None;
        }
        let valid = walk.assignment.clone();
        walk.climb(Aim::Lower(objective), control);
        Some(if walk.is_valid() { walk.assignment } else { valid })
    });
    designs.collect::<Vec<_>>().into_iter().min_by(|a, b| value(a).total_cmp(&value(b)))
}

#[derive(Clone, Copy, PartialEq)]
enum Aim {
    Targets,
    Lower(Objective),
}

struct Walk<'a> {
    model: &'a Model<'a>,
    /// The options of each variable that the cycle level allows.
    allowed: IndexVec<VariableId, Vec<OptionId>>,
    assignment: Assignment,
    sums: IndexVec<ConstraintId, Vec<f64>>,
    values: IndexVec<ConstraintId, f64>,
    /// What a change of each constraint is measured against, in this round.
    scales: IndexVec<ConstraintId, f64>,
    weights: IndexVec<ConstraintId, f64>,
}

/// A constraint that a step of one variable is judged by.
struct Judge {
    constraint: ConstraintId,
    /// Of its terms in the variable's options.
    offset: usize,
    /// What the other variables add, if the constraint is a sum.
    others: Option<f64>,
    value: f64,
    bound: f64,
    /// Whether it is what the walk lowers.
    is_aim: bool,
}

impl<'a> Walk<'a> {
    fn new(model: &'a Model, level: Span) -> Option<Self> {
        let allowed: IndexVec<VariableId, Vec<OptionId>> =
            model.variables.iter().map(|g| g.running_at(level, level)).collect();
        let assignment =
            allowed.iter().map(|options| options.first().copied()).collect::<Option<_>>()?;
        Some(Self {
            model,
            allowed,
            assignment,
            sums: IndexVec::new(),
            values: IndexVec::new(),
            scales: IndexVec::new(),
            weights: index_vec![1.0; model.constraints.len()],
        })
    }

    fn is_valid(&self) -> bool {
        self.model
            .constraints
            .iter()
            .all(|constraint| self.model.holds(constraint, constraint.bound, &self.assignment))
    }

    /// Raises the weight of each constraint that is out of bounds, and returns whether there is one.
    fn stress_missed(&mut self) -> bool {
        let mut any = false;
        for ((constraint, value), weight) in
            self.model.constraints.iter().zip(&self.values).zip(&mut self.weights)
        {
            if *value > constraint.bound {
                (*weight, any) = (*weight * 4.0, true);
            }
        }
        any
    }

    fn climb(&mut self, aim: Aim, control: &Control) {
        for _ in 0..MOST_ROUNDS {
            self.renew(aim);
            // Scores are positive, so their bits order as they do.
            let scored = |walk: &Self, variable: VariableId| {
                walk.best_step(variable, aim)
                    .map(|(score, option)| (score.to_bits(), variable, option))
            };
            let variables = self.assignment.indices();
            let mut steps: BinaryHeap<_> =
                variables.filter_map(|variable| scored(self, variable)).collect();
            if steps.is_empty() || control.must_stop() {
                return;
            }
            let worth = self.worth(steps.iter().map(|step| (step.1, f64::from_bits(step.0))));
            steps.retain(|step| step.0 >= worth[step.1]);
            while let Some((_, variable, _)) = steps.pop() {
                let fresh =
                    |walk: &Self| scored(walk, variable).filter(|step| step.0 >= worth[variable]);
                let Some(step) = fresh(self) else { continue };
                if steps.peek().is_none_or(|next| step.0 >= next.0) {
                    self.take(variable, step.2);
                    steps.extend(fresh(self));
                } else {
                    steps.push(step);
                }
            }
        }
    }

    /// For each variable, the bits of the least score that is worth taking: a share of the best among
    /// the variables that it competes with for some bound.
    fn worth(&self, scores: impl Iterator<Item = (VariableId, f64)>) -> IndexVec<VariableId, u64> {
        let Model { variables, constraints, .. } = self.model;
        let bounded = |variable: VariableId| {
            variables[variable]
                .constraints
                .iter()
                .map(|g| g.0)
                .filter(|&g| constraints[g].bound.is_finite())
        };
        let mut best: IndexVec<ConstraintId, f64> = index_vec![0.0f64; constraints.len()];
        for (variable, score) in scores {
            bounded(variable).for_each(|constraint| best[constraint] = best[constraint].max(score));
        }
        let rival = |variable: VariableId| {
            bounded(variable).map(|constraint| best[constraint]).fold(0.0, f64::max)
        };
        variables.indices().map(|variable| (WORTH_TAKING * rival(variable)).to_bits()).collect()
    }

    /// Sums afresh, since a long run of differences loses the small terms.
    fn renew(&mut self, aim: Aim) {
        let (model, assignment) = (self.model, &self.assignment);
        self.sums =
            model.constraints.iter().map(|constraint| model.sums(constraint, assignment)).collect();
        self.values = model
            .constraints
            .iter()
            .map(|constraint| model.value(constraint, assignment))
            .collect();
        let scale = |(constraint, &value): (&Constraint, &f64)| {
            let unit = match constraint.measured {
                Measured::Mttf { .. } | Measured::Sil(_) => 1.0,
                // Changing a producer breaks this equation for a step, which must not deter it.
                Measured::Replicas { .. } => 1000.0,
                Measured::Ratio(_) => {
                    let options = constraint
                        .members
                        .iter()
                        .map(|&(g, at)| model.option(g, OptionId::default()).sums[at]);
                    options.map(f64::abs).sum::<f64>() / (100 * constraint.members.len()) as f64
                }
                Measured::Cost | Measured::Resource(_) | Measured::Hazard { .. } => {
                    constraint.bound
                }
            };
            let scale = match aim {
                Aim::Targets => unit + (value - constraint.bound).max(0.0),
                Aim::Lower(_) => constraint.bound - value,
            };
            scale.max(f64::MIN_POSITIVE)
        };
        self.scales = model.constraints.iter().zip(&self.values).map(scale).collect();
    }

    fn best_step(&self, variable: VariableId, aim: Aim) -> Option<(f64, OptionId)> {
        let constraints = &self.model.variables[variable].constraints;
        let is_missed =
            |&(g, _): &(ConstraintId, usize)| self.values[g] > self.model.constraints[g].bound;
        if aim == Aim::Targets && !constraints.iter().any(is_missed) {
            return None;
        }
        let now = self.model.option(variable, self.assignment[variable]);
        let judge = |&(constraint, offset): &(ConstraintId, usize)| {
            let own = &self.model.constraints[constraint];
            let is_aim = aim == Aim::Lower(Objective::Risk) && own.is_risk();
            (own.bound.is_finite() || is_aim).then(|| Judge {
                constraint,
                offset,
                others: (!own.is_nonlinear()).then(|| self.sums[constraint][0] - now.sums[offset]),
                value: self.values[constraint],
                bound: own.bound,
                is_aim,
            })
        };
        let judges: SmallVec<[Judge; 8]> = constraints.iter().filter_map(judge).collect();
        let others =
            self.allowed[variable].iter().filter(|&&option| option != self.assignment[variable]);
        let scored = others.filter_map(|&option| {
            let new = self.model.option(variable, option);
            let value = |judge: &Judge| match judge.others {
                Some(others) => others + new.sums[judge.offset],
                None => self.value_with(judge.constraint, judge.offset, variable, option),
            };
            Some((self.score(new.cost() - now.cost(), &judges, value, aim)?, option))
        });
        scored.reduce(|best, next| if next.0 > best.0 { next } else { best })
    }

    /// What a step gains for what it spends; `None` if it gains nothing. It adds `dearer` to the
    /// cost, and leaves each judge at its `value`.
    fn score(
        &self,
        dearer: f64,
        judges: &[Judge],
        value: impl Fn(&Judge) -> f64,
        aim: Aim,
    ) -> Option<f64> {
        // Sums are far quicker to try than the others.
        let breaks_sum = |judge: &Judge| judge.others.is_some() && value(judge) > judge.bound;
        if aim == Aim::Lower(Objective::Cost) && (dearer >= 0.0 || judges.iter().any(breaks_sum)) {
            return None;
        }
        let (mut gain, mut spent) = (0.0, 0.0);
        for judge in judges {
            let (index, old, new) = (judge.constraint, judge.value, value(judge));
            let excess = |value: f64| (value - judge.bound).max(0.0);
            match aim {
                Aim::Targets if old.max(new) <= judge.bound => {}
                Aim::Targets => {
                    gain += self.weights[index] * (excess(old) - excess(new)) / self.scales[index]
                }
                Aim::Lower(_) if new > judge.bound => return None,
                Aim::Lower(_) if judge.is_aim => gain += old - new - 1e-6 * old,
                Aim::Lower(_) => spent += (new - old).max(0.0) / self.scales[index],
            }
        }
        let score = match aim {
            Aim::Targets if gain > 1e-12 => gain / dearer.max(1e-6),
            Aim::Targets => 0.0,
            Aim::Lower(Objective::Cost) => -dearer / (spent + 1e-6),
            Aim::Lower(Objective::Risk) => gain / (spent + 1e-6),
        };
        (score > 0.0 && score.is_finite()).then_some(score)
    }

    /// A constraint's value if `variable` took `option`.
    fn value_with(
        &self,
        constraint: ConstraintId,
        offset: usize,
        variable: VariableId,
        option: OptionId,
    ) -> f64 {
        let (old, new) = (
            self.model.option(variable, self.assignment[variable]),
            self.model.option(variable, option),
        );
        let sum = |point: usize| {
            self.sums[constraint][point] - old.sums[offset + point] + new.sums[offset + point]
        };
        let constraint = &self.model.constraints[constraint];
        if !constraint.is_nonlinear() {
            return sum(0);
        }
        let sums: SmallVec<[f64; 1]> = (0..constraint.points()).map(sum).collect();
        constraint.value(&sums, |(holder, at)| {
            let chosen = if holder == variable {
                new
            } else {
                self.model.option(holder, self.assignment[holder])
            };
            &chosen.leaves[at..]
        })
    }

    fn take(&mut self, variable: VariableId, option: OptionId) {
        let (old, new) = (
            self.model.option(variable, self.assignment[variable]),
            self.model.option(variable, option),
        );
        for &(constraint, offset) in &self.model.variables[variable].constraints {
            self.values[constraint] = self.value_with(constraint, offset, variable, option);
            for (point, sum) in self.sums[constraint].iter_mut().enumerate() {
                *sum = *sum - old.sums[offset + point] + new.sums[offset + point];
            }
        }
        self.assignment[variable] = option;
    }
}
