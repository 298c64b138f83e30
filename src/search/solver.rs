//! Answers one question at a time: the best design within some caps.

use super::branch::{self, Task};
use super::control::Control;
use super::greedy;
use super::linear::{Answer, Effort, step};
use super::model::{COST, CurveCache, Deferred, HIGHEST_BOUND, Model, Scope, Selection};
use super::space::{Picks, Space};
use crate::evaluate::{Evaluation, Metric, Mttf, Target};
use crate::study::Objective;
use crate::units::Span;

/// A design that the evaluator has accepted.
#[derive(Debug, Clone)]
pub struct Found {
    pub picks: Picks,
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
    pub start: Option<&'a Picks>,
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
    scope: Scope,
    curves: CurveCache,
    /// The model of `scope`, once it is built.
    model: Option<Model<'a>>,
    /// Every cost is a multiple of this, unless it is zero.
    step: f64,
}

impl<'a> Solver<'a> {
    pub fn new(space: &'a Space<'a>, control: &'a Control) -> Self {
        let (scope, curves) = Default::default();
        Self {
            space,
            control,
            tuning: Tuning::USUAL,
            scope,
            curves,
            model: None,
            step: cost_step(space),
        }
    }

    /// Keeps each slot to some of its choices from now on.
    pub fn restrict(&mut self, allowed: Vec<Vec<u32>>) {
        self.scope.allowed = Some(allowed);
        self.model = None;
    }

    /// The highest cost that is cheaper than `cost`.
    pub fn cheaper_than(&self, cost: f64) -> f64 {
        step::below(cost, self.step)
    }

    /// `None` if the search had to stop first.
    pub fn model(&mut self, merged: bool) -> Option<&Model<'a>> {
        let merged = merged && self.tuning.merges;
        if merged != self.scope.merged {
            self.scope.merged = merged;
            // Without trees there is nothing to merge, and the model serves as it is.
            self.model
                .take_if(|model| !merged || model.gauges.iter().any(|gauge| gauge.tree.is_some()));
        }
        if self.model.is_none() {
            self.model = Model::new(self.space, &self.scope, &mut self.curves, self.control);
        }
        self.model.as_ref()
    }

    pub fn risk_is_linear(&mut self) -> bool {
        self.model(true).is_some_and(|model| model.linear_risk().is_some())
    }

    pub fn greedy(&mut self, objective: Objective) -> Option<Found> {
        let control = self.control;
        let found = loop {
            let Some(selection) =
                self.model(false).and_then(|m| greedy::search(m, objective, control))
            else {
                break None;
            };
            match self.accept(&selection) {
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

    pub fn solve(&mut self, query: Query) -> Answer<Found> {
        let (control, step, large) = (self.control, self.step, self.tuning.large);
        // The model and the evaluator sum in different orders. Should a design fall between the two,
        // the bounds move in by a few more roundings.
        let mut caution = 0.0;
        let mut floor = 0.0f64;
        loop {
            let Some(model) = self.model(true) else { return Answer::open(None, floor) };
            let answer = search(model, query, (step, large), caution, control);
            floor =
                floor.max(answer.open.or(answer.best.as_ref().map(|best| best.0)).unwrap_or(0.0));
            let open = answer.open.map(|_| floor);
            let Some((_, selection)) = answer.best else { return Answer { best: None, open } };
            match self.accept(&selection) {
                Verdict::Accepted(found) => return Answer { best: Some(*found), open },
                Verdict::Widened => {}
                Verdict::Rejected if caution < 1e-12 => caution = (caution * 16.0).max(1e-14),
                Verdict::Rejected => return Answer::open(None, floor),
            }
        }
    }

    /// The design of a selection in the current model, if the evaluator accepts it.
    pub fn accepted(&mut self, selection: &[u32]) -> Option<Found> {
        if let Verdict::Accepted(found) = self.accept(selection) { Some(*found) } else { None }
    }

    /// Whether the model must be built again, since it has taken on a deferred target.
    pub fn is_stale(&self) -> bool {
        self.model.is_none()
    }

    /// Has the evaluator judge a selection, and takes on the deferred targets that it misses.
    fn accept(&mut self, selection: &[u32]) -> Verdict {
        let Some(model) = &self.model else { return Verdict::Rejected };
        let picks = model.picks(selection);
        let evaluation = self.space.evaluate(&picks, Mttf::Targeted);
        if evaluation.meets_targets() {
            return Verdict::Accepted(Box::new(Found {
                picks,
                evaluation,
                hazard: model.risk(selection),
            }));
        }
        let known = self.scope.needed.len();
        let missed = evaluation.checks.iter().filter(|check| !check.met);
        self.scope.needed.extend(missed.filter_map(|check| match check.target {
            Target::Function(function, Metric::Mttf) => Some(Deferred::Mttf(function)),
            Target::Function(function, Metric::Spfm | Metric::Lfm) => {
                Some(Deferred::Ratios(function))
            }
            _ => None,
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

/// Searches each case of [`Model::cycle_levels`] in turn.
fn search(
    model: &Model,
    query: Query,
    (step, large): (f64, f64),
    caution: f64,
    control: &Control,
) -> Answer<(f64, Selection)> {
    let most_hazard = if query.most_hazard.is_finite() {
        query.most_hazard.min(HIGHEST_BOUND)
    } else {
        f64::INFINITY
    };
    let cap = |gauge: usize| match gauge {
        COST => query.most_cost,
        _ if model.gauges[gauge].is_risk() => most_hazard,
        _ => f64::INFINITY,
    };
    let bound = |gauge: usize| (model.gauges[gauge].bound * (1.0 - caution)).min(cap(gauge));
    let (objective, step) = match model.linear_risk().filter(|_| query.objective == Objective::Risk)
    {
        Some(risk) => (risk, 0.0),
        None => (COST, step),
    };
    let option_of = |group: &super::model::Group| {
        let wanted = || group.slots.iter().map(|&slot| query.start.map(|picks| picks[slot]));
        group
            .options
            .iter()
            .position(|o| o.picks.iter().map(|&p| Some(p)).eq(wanted()))
            .map(|o| o as u32)
    };
    let start: Option<Selection> =
        query.start.and_then(|_| model.groups.iter().map(option_of).collect());
    let levels = model.cycle_levels();
    let mut task = Task {
        model,
        objective,
        bounds: (0..model.gauges.len()).map(bound).collect(),
        step,
        large,
        start: start.as_deref(),
        effort: Effort { control, nodes: query.nodes },
        reports: query.reports && objective == COST && levels.len() == 1,
    };
    let mut answer = Answer::proved(None);
    for level in levels {
        let shortest = level.max(query.shortest_cycle);
        let live: branch::Live =
            model.groups.iter().map(|g| g.running_at(level, shortest).into()).collect();
        if live.iter().any(|options| options.is_empty()) {
            continue;
        }
        let Answer { best, open } = branch::solve(&task, live);
        if let Some((value, _)) = &best {
            task.bounds[objective] = step::below(*value, step);
        }
        answer.best = best.or(answer.best);
        answer.open = answer.open.into_iter().chain(open).reduce(f64::min);
    }
    answer.open = answer.open.filter(|&open| open <= task.bounds[objective]);
    answer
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
    if total < 1e9 * step { step } else { 0.0 }
}
