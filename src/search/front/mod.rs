//! The front of cost against risk, and against the use of a resource too.
//!
//! A weighted sum would miss the points in the front's hollows. Where nothing but the objectives ties
//! the variables together, their fronts are merged. Otherwise each point is the cheapest design with
//! less risk than the point before.

mod ladder;
mod marks;
mod merge;

pub use ladder::{Ladder, Rung};

use super::answer::Answer;
use super::control::{Control, Method, Progress};
use super::ending::{Ending, Front, Optimum};
use super::enumeration::Enumeration;
use super::ids::ConstraintId;
use super::margins::{SAME_COST, SAME_RISK, SAME_USE};
use super::optimize::optimize;
use super::proof::Stop;
use super::shortlist;
use super::solver::{Candidate, Found, Query, Solver};
use super::space::Space;
use super::staircase::{final_surface, staircase};
use crate::diagnostic::{Error, Result};
use crate::evaluate::{Evaluation, Evaluator, Target, keep_targets};
use crate::study::{Asil, Study};
use rayon::prelude::*;

/// In a larger study a design of the same cost replaces a point only if it is more than a tie.
const MOST_SLOTS_FOR_NEAR_TIES: usize = 30;
/// Points get their figures this many at a time, so that the time limit holds for that work too.
const BATCH: usize = 16;

/// Which front is meant. Its designs always keep to the study's limits, and their cycle fits.
#[derive(Debug, Clone, Copy, Default)]
pub struct Rules {
    /// Whether they meet the functions' and routes' targets too.
    pub meeting_targets: bool,
    /// A resource that is a third objective.
    pub with: Option<usize>,
}

impl Rules {
    /// The study whose valid designs those are, with the same functions counting for its risk.
    fn applied(self, study: &Study) -> Study {
        let mut ruled = study.clone();
        if !self.meeting_targets {
            keep_targets(&mut ruled, |target| {
                !matches!(target, Target::Function(..) | Target::Route(_))
            });
            for (function, stated) in ruled.functions.iter_mut().zip(&study.functions) {
                function.targets.asil = stated.targets.bound_risk().then_some(Asil::QM);
            }
        }
        if let Some(resource) = self.with {
            // A model sums only the resources that have a limit.
            ruled.resources[resource].limit.get_or_insert(f64::INFINITY);
        }
        ruled
    }
}

/// The exact front.
pub fn front(evaluator: &Evaluator, rules: Rules, control: &Control) -> Result<Front> {
    if control.method == Method::Greedy {
        return Err(Error::new("greedy steps cannot trace a front", "Use `--method auto`."));
    }
    let (mut study, with) = (rules.applied(evaluator.study), rules.with);
    let mut all = Vec::new();
    // With a resource, the front of two is traced under ever lower limits on it, each just below the
    // most that the front before it used. Merging takes all three at once.
    let stop = loop {
        let mut points = Points {
            evaluator,
            control,
            settled: all.len(),
            done: Vec::new(),
            waiting: Vec::new(),
        };
        let traced = traced(&Evaluator::new(&study)?, with, &mut points)?;
        let completed = points.complete();
        let traced = traced.and_then(|covered| completed.map(|()| covered));
        let most =
            with.and_then(|own| points.done.iter().map(|point| point.uses[own]).reduce(f64::max));
        all.append(&mut points.done);
        all = match with {
            Some(own) => {
                final_surface(all, |point| [point.cost.total, point.uses[own], point.risk])
            }
            None => staircase(all, |point| (point.cost.total, point.risk), 0.0),
        };
        match (traced, with.zip(most)) {
            (Ok(Covered::CostAndRisk), Some((own, most))) if most > 0.0 => {
                study.resources[own].limit = Some(most * (1.0 - SAME_USE));
            }
            (traced, _) => break traced.err(),
        }
    };
    Ok(Front { points: all, with, stop })
}

/// The objectives that a pass has taken into account.
enum Covered {
    CostAndRisk,
    All,
}

fn traced(
    searched: &Evaluator,
    with: Option<usize>,
    points: &mut Points,
) -> Result<Result<Covered, Stop>> {
    let control = points.control;
    let of_two = if control.method == Method::Exhaustive {
        let (found, stop) = Enumeration::new(searched, control)?.front();
        points.waiting = found;
        stop.map_or(Ok(()), Err)
    } else if shortlist::is_needed(searched.study, control) {
        by_caps(searched.study, points)?
    } else {
        let space = Space::new(searched, control)?;
        return Ok(
            space.and_then(|space| by_model(&mut Solver::new(&space, control), with, points))
        );
    };
    Ok(of_two.map(|()| Covered::CostAndRisk))
}

/// For a study whose choices cannot be listed: a whole search for each point.
fn by_caps(study: &Study, points: &mut Points) -> Result<Result<(), Stop>> {
    let (control, mut cap) = (points.control.unobserved(), f64::INFINITY);
    while cap > 0.0 {
        let capped = shortlist::cheapest_within(study, cap);
        let Optimum { ending, stop, .. } = optimize(&Evaluator::new(&capped)?, &control)?;
        let Ending::Optimal(point) = ending else { return Ok(stop.map_or(Ok(()), Err)) };
        cap = point.risk * (1.0 - SAME_RISK);
        points.waiting.push(point);
        points.control.report(Progress::Settled(points.settled + points.done.len() + 1));
        if let Err(reason) = points.complete() {
            return Ok(Err(reason));
        }
    }
    Ok(Ok(()))
}

/// The points so far, cheapest first.
struct Points<'a> {
    /// Of the study with all its targets.
    evaluator: &'a Evaluator<'a>,
    control: &'a Control,
    /// How many points earlier passes have found.
    settled: usize,
    /// With every figure, and that study's verdict.
    done: Vec<Evaluation>,
    waiting: Vec<Evaluation>,
}

impl Points<'_> {
    fn add(&mut self, solver: &Solver, found: Found) -> Result<(), Stop> {
        self.waiting.push(solver.with_longest_cycle(found).evaluation);
        self.control.report(Progress::Settled(self.settled + self.done.len() + self.waiting.len()));
        if self.waiting.len() >= BATCH {
            self.complete()?;
        }
        Ok(())
    }

    /// Those that there is no time for are dropped.
    fn complete(&mut self) -> Result<(), Stop> {
        for batch in std::mem::take(&mut self.waiting).chunks(BATCH) {
            let completed = batch.par_iter().map(|point| {
                self.control.check_in_grace().map(|()| self.evaluator.completed(point))
            });
            for point in completed.collect::<Vec<_>>() {
                self.done.push(point?);
            }
        }
        Ok(())
    }
}

fn by_model(
    solver: &mut Solver,
    with: Option<usize>,
    points: &mut Points,
) -> Result<Covered, Stop> {
    let control = solver.control;
    'merging: loop {
        let model = solver.model(true)?;
        let Some(merged) = merge::merged(&model, with, control)? else { break };
        for assignment in merged.assignments() {
            control.check()?;
            let candidate = Candidate::new(&model, ConstraintId::COST, &assignment);
            if let Some(found) = solver.accepted(candidate) {
                points.add(solver, found)?;
                continue;
            }
            points.done.clear();
            points.waiting.clear();
            if solver.is_stale() { continue 'merging } else { break 'merging }
        }
        return Ok(Covered::All);
    }
    point_by_point(solver, points).map(|()| Covered::CostAndRisk)
}

/// The ε-constraint method (Haimes, Lasdon and Wismer 1971). A point that costs no more than the
/// one before replaces it, when the staircase is taken.
fn point_by_point(solver: &mut Solver, points: &mut Points) -> Result<(), Stop> {
    let mut most_hazard = f64::INFINITY;
    while most_hazard > 0.0 {
        let found = match solver.solve(Query { most_hazard, ..Query::CHEAPEST }) {
            Answer::Optimal(found) => found,
            Answer::Infeasible => break,
            Answer::Stopped { reason, .. } => return Err(reason),
        };
        let is_settled = solver.model(true)?.linear_risk().is_some()
            || solver.space.slots.len() > MOST_SLOTS_FOR_NEAR_TIES;
        let found = if is_settled { found } else { solver.least_risk_at_its_cost(found) };
        most_hazard = found.hazard * (1.0 - SAME_RISK);
        points.waiting.pop_if(|last| found.cost() <= last.cost.total * (1.0 + SAME_COST));
        points.add(solver, found)?;
        solver.control.check()?;
    }
    Ok(())
}
