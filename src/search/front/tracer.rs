//! Gathers the points of a front.

use crate::diagnostic::Result;
use crate::evaluate::{Evaluation, Evaluator};
use crate::search::answer::Answer;
use crate::search::budget::Halt;
use crate::search::control::{Control, Progress};
use crate::search::ending::Front;
use crate::search::enumeration::Enumeration;
use crate::search::margins::{SAME_COST, SAME_RISK, SAME_USE};
use crate::search::model::cost_limit;
use crate::search::presolve;
use crate::search::problem::Problem;
use crate::search::proof::Stop;
use crate::search::solver::{Aim, Found, Query, Solver};
use crate::search::staircase::{final_surface, staircase};
use crate::study::Study;
use crate::units::tolerance::EQUAL;
use rayon::prelude::*;

/// Points get their figures this many at a time, so that the time limit holds for that work too.
const BATCH: usize = 16;
/// At one cost, so many designs in a row are sought that are safer by no more than a tie.
const MOST_NEAR_TIES: usize = 8;

pub struct Tracer<'a> {
    /// Of the study with all its targets.
    evaluator: &'a Evaluator<'a>,
    /// The resource that is a third objective.
    with: Option<usize>,
    control: &'a Control,
    /// With every figure, and that study's verdict.
    done: Vec<Evaluation>,
    waiting: Vec<Evaluation>,
    /// The most of the resource that a point of this pass uses.
    most_used: f64,
}

impl<'a> Tracer<'a> {
    pub fn new(evaluator: &'a Evaluator<'a>, with: Option<usize>, control: &'a Control) -> Self {
        Self { evaluator, with, control, done: Vec::new(), waiting: Vec::new(), most_used: 0.0 }
    }

    /// The points so far. `ending` says why there are no more.
    pub fn front(mut self, ending: Result<(), Stop>) -> Front {
        let completed = self.complete();
        let points = match self.with {
            Some(resource) => final_surface(self.done, |point| {
                [point.cost.total, point.uses[resource], point.risk]
            }),
            None => staircase(self.done, |point| (point.cost.total, point.risk), 0.0),
        };
        Front { points, with: self.with, stop: ending.and(completed).err() }
    }

    fn add(&mut self, point: Evaluation) -> Result<(), Stop> {
        self.most_used = self.most_used.max(self.with.map_or(0.0, |resource| point.uses[resource]));
        self.waiting.push(point);
        self.control.report(Progress::Settled(self.done.len() + self.waiting.len()));
        if self.waiting.len() >= BATCH { self.complete() } else { Ok(()) }
    }

    /// Those that there is no time for are dropped.
    fn complete(&mut self) -> Result<(), Stop> {
        let completed = |point: Evaluation| {
            self.control.check_in_grace().map(|()| self.evaluator.completed(&point))
        };
        for point in
            Vec::from_par_iter(std::mem::take(&mut self.waiting).into_par_iter().map(completed))
        {
            self.done.push(point?);
        }
        Ok(())
    }

    /// With a resource, the front of two is traced under ever lower limits on it, each just below the most
    /// that the front before it used. This is the next, if there is one.
    fn next_limit(&mut self) -> Option<f64> {
        let most = std::mem::take(&mut self.most_used);
        (most > 0.0).then_some(most * (1.0 - SAME_USE))
    }

    /// `study` has only the front's rules.
    pub fn by_enumeration(&mut self, mut study: Study) -> Result<Result<(), Stop>> {
        loop {
            let (points, stop) = Enumeration::new(&Evaluator::new(&study)?, self.control)?.front();
            let added = points.into_iter().try_for_each(|point| self.add(point));
            if let Some(reason) = stop.or(added.err()) {
                return Ok(Err(reason));
            }
            let Some((resource, limit)) = self.with.zip(self.next_limit()) else {
                return Ok(Ok(()));
            };
            study.resources[resource].limit = Some(limit);
        }
    }

    pub fn by_solver(&mut self, solver: &mut Solver) -> Result<(), Stop> {
        match self.by_merging(solver) {
            Ok(false) => (self.done, self.waiting, self.most_used) = Default::default(),
            Ok(true) | Err(Halt::Empty) => return Ok(()),
            Err(Halt::Stopped(reason)) => return Err(reason),
        }
        loop {
            self.point_by_point(solver)?;
            let Some(limit) = self.next_limit() else { return Ok(()) };
            solver.limit_use(limit);
        }
    }

    /// Where nothing ties the variables together but the risk and one more sum, merging them all leaves the
    /// front among the options of one. Says whether it did.
    fn by_merging(&mut self, solver: &mut Solver) -> Result<bool, Halt> {
        let problem = solver.opened(&Query::CHEAPEST)?;
        if problem.only_risk().is_none()
            || !problem.is_all_linear()
            || problem.constraints.len() > 2
        {
            return Ok(false);
        }
        let Some(merged) = presolve::into_one(Problem::clone(&problem), 0, &solver.budget)? else {
            return Ok(false);
        };
        let used = merged
            .constraints
            .iter()
            .find(|constraint| constraint.is_open && !constraint.is_risk());
        let most_cost = solver.model.scaled_cutoff(cost_limit(self.evaluator.study));
        let mut points = Vec::new();
        for option in 0..merged.variables.first().map_or(1, |only| only.len()) {
            let (values, cost) = (
                merged.values_at(&[option]),
                merged.variables.first().map_or(0.0, |only| only.costs[option]),
            );
            if merged.settled.cost + cost <= most_cost {
                let used = used.map_or(0.0, |constraint| values[constraint.figure].low);
                points.push((option, [merged.settled.cost + cost, used, merged.risk(&values)]));
            }
        }
        let points = match self.with {
            Some(_) => final_surface(points, |&(_, figures)| figures),
            None => staircase(points, |&(_, [cost, _, risk])| (cost, risk), SAME_RISK),
        };
        for (option, [.., hazard]) in points {
            let found = solver.judge(&merged.solution(&[option]), solver.model.cost_scale)?;
            if !found.evaluation.meets_targets()
                || found.risk() * solver.lifetime() > hazard * (1.0 + EQUAL)
            {
                return Ok(false);
            }
            self.add(solver.with_longest_cycle(found).evaluation)?;
        }
        Ok(true)
    }

    /// Each point is the cheapest design with less risk than the one before (Haimes, Lasdon and Wismer 1971).
    fn point_by_point(&mut self, solver: &mut Solver) -> Result<(), Stop> {
        let mut next = cheapest_within(solver, f64::INFINITY)?;
        while let Some(mut point) = next.take() {
            // A safer design of the same cost takes its place.
            let mut near_ties = 0;
            while point.risk() >= f64::MIN_POSITIVE {
                let margin = if near_ties < MOST_NEAR_TIES { EQUAL } else { SAME_RISK };
                let Some(safer) = cheapest_within(solver, solver.below(point.risk(), margin))?
                else {
                    break;
                };
                let is_tie = safer.risk() >= point.risk() * (1.0 - SAME_RISK);
                if safer.cost() <= point.cost() * (1.0 + SAME_COST) {
                    near_ties += usize::from(is_tie);
                    point = safer;
                } else if is_tie && margin < SAME_RISK {
                    near_ties = MOST_NEAR_TIES;
                } else {
                    next = Some(safer);
                    break;
                }
            }
            self.add(solver.with_longest_cycle(point).evaluation)?;
        }
        Ok(())
    }
}

fn cheapest_within(solver: &mut Solver, most_risk: f64) -> Result<Option<Found>, Stop> {
    match solver.solve(Query { aim: Aim::Descent, most_risk, ..Query::CHEAPEST }) {
        Answer::Optimal(found) => Ok(Some(found)),
        Answer::Infeasible => Ok(None),
        Answer::Stopped { reason, .. } => Err(reason),
    }
}
