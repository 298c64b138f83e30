//! Answers one question at a time: the best design within some caps.

use super::answer::{Answer, weaker};
use super::branch::{self, Domains, Task};
use super::control::{Control, Effort};
use super::greedy;
use super::ids::{Assignment, ChoiceId, Chosen, ConstraintId, SlotId};
use super::linear::step;
use super::margins::{CAUTIONS, MOST_STEPS};
use super::model::{Constraint, CurveCache, Deferred, HIGHEST_BOUND, Model, Scope, Variable};
use super::proof::{Stop, Tally};
use super::space::Space;
use crate::evaluate::{Evaluation, Figure, Mttf};
use crate::study::Objective;
use crate::units::Span;
use index_vec::IndexVec;

/// A design that the evaluator has accepted.
#[derive(Debug, Clone)]
pub struct Found {
    pub chosen: Chosen,
    pub evaluation: Evaluation,
    /// Its risk as a hazard over the lifetime, summed as the search sums it.
    pub hazard: f64,
}

impl Found {
    pub fn cost(&self) -> f64 {
        self.evaluation.cost.total
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Query<'a> {
    /// The risk only where [`Solver::risk_is_linear`].
    pub objective: Objective,
    pub most_cost: f64,
    pub most_hazard: f64,
    pub shortest_cycle: Span,
    /// A design that the search may start from.
    pub start: Option<&'a Chosen>,
    /// A repeatable limit on the effort, for questions whose answer is not needed for a proof.
    pub nodes: Option<usize>,
    /// Whether the observer follows this search.
    pub reports: bool,
}

impl Query<'_> {
    pub const CHEAPEST: Self = Self {
        objective: Objective::Cost,
        most_cost: f64::INFINITY,
        most_hazard: f64::INFINITY,
        shortest_cycle: Span::ZERO,
        start: None,
        nodes: None,
        reports: false,
    };

    fn cap(&self, id: ConstraintId, constraint: &Constraint) -> f64 {
        if id == ConstraintId::COST {
            self.most_cost
        } else if constraint.is_risk() && self.most_hazard.is_finite() {
            self.most_hazard.min(HIGHEST_BOUND)
        } else {
            f64::INFINITY
        }
    }
}

/// Choices that change how long a search takes, and not what it finds.
#[derive(Debug, Clone, Copy)]
pub struct Tuning {
    /// Whether gates are collapsed.
    pub merges: bool,
    /// See [`Task::large`].
    pub large: f64,
}

impl Tuning {
    pub const USUAL: Self = Self { merges: true, large: 60.0 };
}

pub struct Solver<'a> {
    pub space: &'a Space<'a>,
    pub control: &'a Control,
    pub tuning: Tuning,
    pub tally: Tally,
    scope: Scope,
    curves: CurveCache,
    /// The model of `scope`, once it is built.
    model: Option<Model<'a>>,
    /// Every cost is a multiple of this, unless it is zero.
    step: f64,
}

impl<'a> Solver<'a> {
    pub fn new(space: &'a Space<'a>, control: &'a Control) -> Self {
        let (tally, scope, curves) = Default::default();
        Self {
            space,
            control,
            tuning: Tuning::USUAL,
            tally,
            scope,
            curves,
            model: None,
            step: cost_step(space),
        }
    }

    /// Keeps each slot to some of its choices from now on.
    pub fn restrict(&mut self, allowed: IndexVec<SlotId, Vec<ChoiceId>>) {
        self.scope.allowed = Some(allowed);
        self.model = None;
    }

    /// The highest cost that is cheaper than `cost`.
    pub fn cheaper_than(&self, cost: f64) -> f64 {
        step::below(cost, self.step)
    }

    /// It is built even a little after a stop, since no bound can be had without it.
    pub fn model(&mut self, merged: bool) -> Result<&Model<'a>, Stop> {
        let merged = merged && self.tuning.merges;
        if merged != self.scope.merged {
            self.scope.merged = merged;
            // Without trees there is nothing to merge, and the model serves as it is.
            self.model.take_if(|model| {
                !merged || model.constraints.iter().any(|constraint| constraint.tree.is_some())
            });
        }
        let model = match self.model.take() {
            Some(model) => model,
            None => {
                Model::new(self.space, &self.scope, &mut self.curves, &self.control.for_bounds())?
            }
        };
        Ok(self.model.insert(model))
    }

    pub fn risk_is_linear(&mut self) -> bool {
        self.model(true).is_ok_and(|model| model.linear_risk().is_some())
    }

    pub fn greedy(&mut self, objective: Objective) -> Option<Found> {
        let control = self.control;
        let found = loop {
            let Some(assignment) =
                self.model(false).ok().and_then(|m| greedy::search(m, objective, control))
            else {
                break None;
            };
            match self.accept(&assignment) {
                Verdict::Accepted(found) => break Some(*found),
                Verdict::Rejected => break None,
                Verdict::Widened => {}
            }
        };
        // That greedy missed a ratio says little about the optimum.
        let needed = self.scope.needed.len();
        self.scope.needed.retain(|deferred| matches!(deferred, Deferred::Mttf(_)));
        self.model.take_if(|_| self.scope.needed.len() < needed);
        found
    }

    /// A model without some targets is a relaxation: its bounds hold, and its optimum is the
    /// study's if the evaluator accepts it.
    pub fn solve(&mut self, query: Query) -> Answer<Found> {
        let (mut caution, mut floor) = (0, 0.0f64);
        loop {
            let answer = match self.model(true).map(drop) {
                Ok(()) => self.search(query, CAUTIONS[caution]),
                Err(reason) => return Answer::Stopped { best: None, bound: floor, reason },
            };
            floor = match answer {
                Answer::Optimal((bound, _)) | Answer::Stopped { bound, .. } => floor.max(bound),
                Answer::Infeasible => return Answer::Infeasible,
            };
            let stop = answer.stop().map(|(_, reason)| (floor, reason));
            let Some((_, assignment)) = answer.into_best() else { return Answer::new(None, stop) };
            match self.accept(&assignment) {
                Verdict::Accepted(found) => return Answer::new(Some(*found), stop),
                Verdict::Widened => {}
                Verdict::Rejected if caution + 1 < CAUTIONS.len() => caution += 1,
                Verdict::Rejected => {
                    return Answer::Stopped { best: None, bound: floor, reason: Stop::Precision };
                }
            }
        }
    }

    /// Searches each case of [`Model::cycle_levels`] in turn, for something better than those before.
    fn search(&self, query: Query, caution: f64) -> Answer<(f64, Assignment)> {
        let model = self.model.as_ref().expect("it has just been built");
        let (objective, step) = match model.linear_risk() {
            Some(risk) if query.objective == Objective::Risk => (risk, 0.0),
            _ => (ConstraintId::COST, self.step),
        };
        let bounds = model.constraints.iter_enumerated();
        let bounds = bounds.map(|(id, own)| (own.bound * (1.0 - caution)).min(query.cap(id, own)));
        let start: Option<Assignment> = query.start.and_then(|start| {
            model.variables.iter().map(|own| Variable::option_in(own, start)).collect()
        });
        let levels = model.cycle_levels();
        let mut task = Task {
            model,
            objective,
            bounds: bounds.collect(),
            step,
            large: self.tuning.large,
            start: start.as_ref(),
            effort: Effort { control: self.control, nodes: query.nodes, tally: &self.tally },
            reports: query.reports && objective == ConstraintId::COST && levels.len() == 1,
        };
        let (mut best, mut stop) = (None, None);
        for level in levels {
            let shortest = level.max(query.shortest_cycle);
            let domains: Domains =
                model.variables.iter().map(|own| own.running_at(level, shortest).into()).collect();
            if domains.iter().any(|options| options.is_empty()) {
                continue;
            }
            let answer = branch::solve(&task, domains);
            stop = weaker(stop, answer.stop());
            if let Some((value, assignment)) = answer.into_best() {
                task.bounds[objective] = step::below(value, step);
                best = Some((value, assignment));
            }
        }
        Answer::new(best, stop.filter(|&(bound, _)| bound <= task.bounds[objective]))
    }

    /// The design of an assignment in the current model, if the evaluator accepts it.
    pub fn accepted(&mut self, assignment: &Assignment) -> Option<Found> {
        if let Verdict::Accepted(found) = self.accept(assignment) { Some(*found) } else { None }
    }

    /// Whether the model must be built again, since it has taken on a deferred target.
    pub fn is_stale(&self) -> bool {
        self.model.is_none()
    }

    /// Has the evaluator judge an assignment, and takes on the deferred targets that it misses.
    fn accept(&mut self, assignment: &Assignment) -> Verdict {
        let Some(model) = &self.model else { return Verdict::Rejected };
        let chosen = model.chosen(assignment);
        let evaluation = self.space.evaluate(&chosen, Mttf::Targeted);
        if evaluation.meets_targets() {
            return Verdict::Accepted(Box::new(Found {
                chosen,
                evaluation,
                hazard: model.risk(assignment),
            }));
        }
        let known = self.scope.needed.len();
        let missed = evaluation.checks.iter().filter(|check| !check.met);
        self.scope.needed.extend(missed.filter_map(|check| match check.target.figure()? {
            (function, Figure::Mttf) => Some(Deferred::Mttf(function)),
            (function, Figure::Spfm | Figure::TransientSpfm | Figure::Lfm) => {
                Some(Deferred::Ratios(function))
            }
            (_, Figure::Pmhf | Figure::Risk | Figure::Unreliability) => None,
        }));
        if self.scope.needed.len() == known {
            return Verdict::Rejected;
        }
        self.model = None;
        Verdict::Widened
    }
}

enum Verdict {
    Accepted(Box<Found>),
    /// It missed targets that the model left out, and the next model has them.
    Widened,
    Rejected,
}

/// The greatest amount that divides every cost, if they have at most four decimals.
fn cost_step(space: &Space) -> f64 {
    const SCALE: f64 = 1e4;
    let (mut divisor, mut total) = (0u64, 0.0);
    for slot in &space.slots {
        for scaled in slot.choices.iter().map(|choice| choice.cost * SCALE) {
            if (scaled - scaled.round()).abs() > 1e-14 * scaled || scaled > 1e15 {
                return 0.0;
            }
            let mut other = scaled.round() as u64;
            while other > 0 {
                (divisor, other) = (other, divisor % other);
            }
        }
        total += slot.choices.iter().map(|choice| choice.cost).fold(0.0, f64::max);
    }
    // A step that rounding could blur is of no use.
    let step = divisor as f64 / SCALE;
    if total < MOST_STEPS * step { step } else { 0.0 }
}
