//! Answers one question at a time: the best design within some caps.

use super::answer::{Answer, weaker};
use super::architectures::{self, Explored};
use super::branch::{Domains, Task};
use super::control::{Control, Effort};
use super::greedy;
use super::ids::{Assignment, Chosen, ConstraintId};
use super::linear::step;
use super::margins::{CAUTIONS, MOST_STEPS};
use super::model::{
    self, Allowed, Constraint, CurveCache, Deferred, HIGHEST_BOUND, Model, Reduction, Variable,
};
use super::proof::{Stop, Tally};
use super::quick::{Quick, Shortcut};
use super::space::Space;
use crate::evaluate::{Evaluation, Figure, Mttf};
use crate::study::Objective;
use crate::units::Span;
use index_vec::IndexVec;
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// A design that a model admits, and that the evaluator has yet to judge.
#[derive(Debug, Clone)]
pub struct Candidate {
    /// Of the objective.
    pub value: f64,
    pub chosen: Chosen,
    /// Its risk as a hazard over the lifetime.
    pub hazard: f64,
}

impl Candidate {
    pub fn new(model: &Model, objective: ConstraintId, assignment: &Assignment) -> Self {
        let value = model.value(&model.constraints[objective], assignment);
        Self { value, chosen: model.chosen(assignment), hazard: model.risk(assignment) }
    }
}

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
    /// The risk only where [`Solver::can_minimize_risk`].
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
    /// The share by which the targets' bounds are moved in; see [`CAUTIONS`].
    pub caution: f64,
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
        caution: 0.0,
    };

    /// For each of a model's constraints.
    pub fn bounds(&self, model: &Model) -> IndexVec<ConstraintId, f64> {
        let all = model.constraints.iter_enumerated();
        all.map(|(id, own)| (own.bound * (1.0 - self.caution)).min(self.cap(id, own))).collect()
    }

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
    pub reduction: Reduction,
    /// See [`Task::large`].
    pub large: f64,
    /// Where tasks have at most this many placements, each gets a model of its own.
    pub few_architectures: f64,
    /// With more, the decisions that place no task get models up to this many combinations.
    pub most_shapes: f64,
}

impl Tuning {
    pub const USUAL: Self = Self {
        reduction: Reduction { merges: true, is_light: false, unites: true },
        large: 60.0,
        few_architectures: 32.0,
        most_shapes: 256.0,
    };
}

pub struct Solver<'a> {
    pub space: &'a Space<'a>,
    pub control: &'a Control,
    pub tuning: Tuning,
    pub tally: Tally,
    /// The deferred targets that have proved necessary.
    needed: FxHashSet<Deferred>,
    pub allowed: Allowed,
    merges: bool,
    curves: CurveCache,
    /// The model of those three, once it is built.
    model: Option<Rc<Model<'a>>>,
    /// What is known of the architectures of that model, if it has open slots.
    pub explored: Explored<'a>,
    pub quick: Shortcut,
    /// Every cost is a multiple of this, unless it is zero.
    pub step: f64,
}

impl<'a> Solver<'a> {
    pub fn new(space: &'a Space<'a>, control: &'a Control) -> Self {
        let (tally, needed, merges, curves, model, explored) = Default::default();
        let allowed = space.slots.iter().map(|slot| slot.choices.indices().collect()).collect();
        let (tuning, step) = (Tuning::USUAL, cost_step(space));
        Self {
            space,
            control,
            tuning,
            tally,
            needed,
            allowed,
            merges,
            curves,
            model,
            explored,
            quick: Shortcut::new(space, control),
            step,
        }
    }

    /// Keeps each slot to some of its choices from now on.
    pub fn restrict(&mut self, allowed: Allowed) {
        self.allowed = allowed;
        self.model = None;
    }

    /// The highest cost that is cheaper than `cost`.
    pub fn cheaper_than(&self, cost: f64) -> f64 {
        step::below(cost, self.step)
    }

    pub fn model(&mut self, merges: bool) -> Result<Rc<Model<'a>>, Stop> {
        let merges = merges && self.tuning.reduction.merges;
        if merges != std::mem::replace(&mut self.merges, merges) {
            // Without trees there is nothing to merge, and the model serves as it is.
            self.model.take_if(|model| {
                !merges
                    || !model.open.is_empty()
                    || model.constraints.iter().any(|own| own.tree.is_some())
            });
        }
        if let Some(model) = &self.model {
            return Ok(model.clone());
        }
        self.explored = Explored::default();
        self.quick.forget();
        let model = self.model_of(&self.allowed.clone())?;
        Ok(self.model.insert(model).clone())
    }

    /// It is built even a little after a stop, since no bound can be had without it.
    pub fn model_of(&mut self, allowed: &Allowed) -> Result<Rc<Model<'a>>, Stop> {
        let (space, control) = (self.space, &self.control.for_bounds());
        let constraints = model::constraints(space, &self.needed, &mut self.curves, control)?;
        let reduction = Reduction {
            merges: self.merges,
            is_light: self.quick.method().is_some(),
            ..self.tuning.reduction
        };
        Model::new(space, &constraints, allowed, reduction, control).map(Rc::new)
    }

    /// Whether a query may have the risk for its objective.
    pub fn can_minimize_risk(&mut self) -> bool {
        self.model(true).is_ok_and(|model| self.risk_objective(&model).is_some())
    }

    fn risk_objective(&self, model: &Model) -> Option<ConstraintId> {
        model
            .only_risk()
            .filter(|_| model.is_linear() || self.quick.method() == Some(Quick::Importance))
    }

    pub fn greedy(&mut self, objective: Objective) -> Option<Found> {
        let found = loop {
            let candidate = self.model(false).ok().and_then(|model| match model.open[..] {
                [] => self.greedy_steps(&model, objective),
                _ => architectures::dive(self, model, objective),
            });
            match candidate.map(|own| self.accept(own)) {
                Some(Verdict::Accepted(found)) => break Some(*found),
                Some(Verdict::Rejected(_)) | None => break None,
                Some(Verdict::Widened) => {}
            }
        };
        // That greedy missed a ratio says little about the optimum.
        let needed = self.needed.len();
        self.needed.retain(|deferred| matches!(deferred, Deferred::Mttf(_)));
        self.model.take_if(|_| self.needed.len() < needed);
        found
    }

    pub fn greedy_steps(&self, model: &Model, objective: Objective) -> Option<Candidate> {
        let assignment = greedy::search(model, objective, self.control)?;
        Some(Candidate::new(model, ConstraintId::COST, &assignment))
    }

    /// A model without some targets is a relaxation: its bounds hold, and its optimum is the
    /// study's if the evaluator accepts it.
    pub fn solve(&mut self, query: Query) -> Answer<Found> {
        let (mut caution, mut floor) = (0, 0.0f64);
        loop {
            let query = Query { caution: CAUTIONS[caution], ..query };
            let quick = self.quick.method();
            let answer = match self.model(true) {
                Ok(model) if model.open.is_empty() => {
                    self.search(&model, query, query.bounds(&model))
                }
                Ok(model) => architectures::cheapest(self, model, query),
                Err(reason) => return Answer::Stopped { best: None, bound: floor, reason },
            };
            if quick != self.quick.method() {
                self.model = None;
                continue;
            }
            floor = match answer {
                Answer::Optimal(Candidate { value: bound, .. }) | Answer::Stopped { bound, .. } => {
                    floor.max(bound)
                }
                Answer::Infeasible => return Answer::Infeasible,
            };
            let stop = answer.stop().map(|(_, reason)| (floor, reason));
            let Some(candidate) = answer.into_best() else { return Answer::new(None, stop) };
            match self.accept(candidate) {
                Verdict::Accepted(found) => return Answer::new(Some(*found), stop),
                Verdict::Widened => {}
                Verdict::Rejected(Stop::Precision) if caution + 1 < CAUTIONS.len() => caution += 1,
                Verdict::Rejected(reason) => {
                    return Answer::Stopped { best: None, bound: floor, reason };
                }
            }
        }
    }

    /// Searches each case of [`Model::cycle_levels`] in turn, for something better than those before.
    pub fn search(
        &self,
        model: &Model,
        query: Query,
        bounds: IndexVec<ConstraintId, f64>,
    ) -> Answer<Candidate> {
        let (objective, step) = match self.risk_objective(model) {
            Some(risk) if query.objective == Objective::Risk => (risk, 0.0),
            _ => (ConstraintId::COST, self.step),
        };
        let start: Option<Assignment> = query.start.and_then(|start| {
            model.variables.iter().map(|own| Variable::option_in(own, start)).collect()
        });
        let mut levels = model.cycle_levels();
        self.quick.sort(&mut levels);
        let mut task = Task {
            model,
            objective,
            bounds,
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
            let is_kept = self.model.as_deref().is_some_and(|own| std::ptr::addr_eq(own, model));
            let Some(answer) = self.quick.solve(&task, domains, is_kept) else {
                // The question is asked again, of a full model.
                return Answer::Stopped { best: None, bound: 0.0, reason: Stop::TooLarge };
            };
            stop = weaker(stop, answer.stop());
            if let Some((value, assignment)) = answer.into_best() {
                self.quick.note_best(level);
                task.bounds[objective] = step::below(value, step);
                best = Some(Candidate { value, ..Candidate::new(model, objective, &assignment) });
            }
        }
        Answer::new(best, stop.filter(|&(bound, _)| bound <= task.bounds[objective]))
    }

    /// The design, if the evaluator accepts it.
    pub fn accepted(&mut self, candidate: Candidate) -> Option<Found> {
        if let Verdict::Accepted(found) = self.accept(candidate) { Some(*found) } else { None }
    }

    /// Whether the model must be built again, since it has taken on a deferred target.
    pub fn is_stale(&self) -> bool {
        self.model.is_none()
    }

    /// Has the evaluator judge a design, and takes on the deferred targets that it misses.
    fn accept(&mut self, Candidate { chosen, hazard, .. }: Candidate) -> Verdict {
        let evaluation = match self.space.evaluate(&chosen, Mttf::Targeted) {
            Ok(evaluation) => evaluation,
            Err(reason) => return Verdict::Rejected(reason),
        };
        if evaluation.meets_targets() {
            return Verdict::Accepted(Box::new(Found { chosen, evaluation, hazard }));
        }
        let known = self.needed.len();
        let missed = evaluation.checks.iter().filter(|check| !check.met);
        self.needed.extend(missed.filter_map(|check| match check.target.figure()? {
            (function, Figure::Mttf) => Some(Deferred::Mttf(function)),
            (function, Figure::Spfm | Figure::TransientSpfm | Figure::Lfm) => {
                Some(Deferred::Ratios(function))
            }
            (_, Figure::Pmhf | Figure::Risk | Figure::Unreliability | Figure::SilHardware) => None,
        }));
        // A light model gains little by leaving ratios out, so it takes on all at once.
        let has_ratios = self.needed.iter().any(|own| matches!(own, Deferred::Ratios(_)));
        if has_ratios && self.needed.len() > known && self.quick.method().is_some() {
            self.needed.extend((0..self.space.study().functions.len()).map(Deferred::Ratios));
        }
        if self.needed.len() == known {
            return Verdict::Rejected(Stop::Precision);
        }
        self.model = None;
        Verdict::Widened
    }
}

enum Verdict {
    Accepted(Box<Found>),
    /// It missed targets that the model left out, and the next model has them.
    Widened,
    Rejected(Stop),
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
        let dearest = slot.choices.iter().map(|choice| choice.cost).fold(0.0, f64::max);
        total += slot.blocks.len() as f64 * dearest;
    }
    // A step that rounding could blur is of no use.
    let step = divisor as f64 / SCALE;
    if total < MOST_STEPS * step { step } else { 0.0 }
}
