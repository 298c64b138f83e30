//! The front of cost against risk.
//!
//! A weighted sum would miss the points in the front's hollows. Where nothing but the risk ties the
//! variables together, their fronts are merged. Otherwise each point is the cheapest design with less
//! risk than the point before.

use super::answer::Answer;
use super::control::{Control, Method, Progress};
use super::ending::{Ending, Front, Optimum};
use super::enumeration::Enumeration;
use super::ids::{Assignment, ConstraintId, OptionId};
use super::margins::{SAME_COST, SAME_RISK};
use super::model::Model;
use super::optimize::optimize;
use super::proof::Stop;
use super::shortlist;
use super::solver::{Candidate, Found, Query, Solver};
use super::space::Space;
use super::staircase::staircase;
use crate::diagnostic::{Error, Result};
use crate::evaluate::{Evaluation, Evaluator, Target, keep_targets};
use crate::study::{Asil, Study};
use index_vec::index_vec;
use rayon::prelude::*;

/// The most partial designs that merging may keep.
const MOST_MERGED: usize = 20_000_000;
/// In a larger study a design of the same cost replaces a point only if it is more than a tie.
const MOST_SLOTS_FOR_NEAR_TIES: usize = 30;
/// Points get their figures this many at a time, so that the time limit holds for that work too.
const BATCH: usize = 16;

/// The exact front of the designs that keep to the study's limits and whose cycle fits. With
/// `meeting_targets`, of those that meet the functions' and routes' targets too.
pub fn front(evaluator: &Evaluator, control: &Control, meeting_targets: bool) -> Result<Front> {
    let untargeted = (!meeting_targets).then(|| without_targets(evaluator.study));
    let searched = untargeted.as_ref().map(Evaluator::new).transpose()?;
    let searched = searched.as_ref().unwrap_or(evaluator);
    let mut points = Points { evaluator, control, done: Vec::new(), waiting: Vec::new() };
    let traced = match control.method {
        Method::Greedy => {
            return Err(Error::new("greedy steps cannot trace a front", "Use `--method auto`."));
        }
        Method::Exhaustive => {
            let (found, stop) = Enumeration::new(searched, control)?.front();
            points.waiting = found;
            stop.map_or(Ok(()), Err)
        }
        _ if shortlist::is_needed(evaluator.study, control) => {
            by_caps(searched.study, &mut points)?
        }
        Method::Auto | Method::Milp => Space::new(searched, control)?
            .and_then(|space| trace(&mut Solver::new(&space, control), &mut points)),
    };
    let stop = traced.and(points.complete()).err();
    Ok(Front { points: staircase(points.done, |point| (point.cost.total, point.risk), 0.0), stop })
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
        points.control.report(Progress::Settled(points.done.len() + 1));
        if let Err(reason) = points.complete() {
            return Ok(Err(reason));
        }
    }
    Ok(Ok(()))
}

/// The study with no target that a design could miss, and the same functions counting for its risk.
fn without_targets(study: &Study) -> Study {
    let mut free = study.clone();
    keep_targets(&mut free, |target| !matches!(target, Target::Function(..) | Target::Route(_)));
    for (function, stated) in free.functions.iter_mut().zip(&study.functions) {
        function.targets.asil = stated.targets.bound_risk().then_some(Asil::QM);
    }
    free
}

/// The points so far, cheapest first.
struct Points<'a> {
    /// Of the study with all its targets.
    evaluator: &'a Evaluator<'a>,
    control: &'a Control,
    /// With every figure, and that study's verdict.
    done: Vec<Evaluation>,
    waiting: Vec<Evaluation>,
}

impl Points<'_> {
    fn add(&mut self, solver: &Solver, found: Found) -> Result<(), Stop> {
        self.waiting.push(solver.with_longest_cycle(found).evaluation);
        self.control.report(Progress::Settled(self.done.len() + self.waiting.len()));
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

fn trace(solver: &mut Solver, points: &mut Points) -> Result<(), Stop> {
    let control = solver.control;
    'merging: loop {
        let model = solver.model(true)?;
        let Some(merged) = merged(&model, control)? else { break };
        for &point in &merged.points {
            control.check()?;
            let candidate = Candidate::new(&model, ConstraintId::COST, &merged.assignment(point));
            if let Some(found) = solver.accepted(candidate) {
                points.add(solver, found)?;
                continue;
            }
            points.done.clear();
            points.waiting.clear();
            if solver.is_stale() { continue 'merging } else { break 'merging }
        }
        return Ok(());
    }
    point_by_point(solver, points)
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
        let is_settled =
            solver.risk_is_linear() || solver.space.slots.len() > MOST_SLOTS_FOR_NEAR_TIES;
        let found = if is_settled { found } else { solver.least_risk_at_its_cost(found) };
        most_hazard = found.hazard * (1.0 - SAME_RISK);
        points.waiting.pop_if(|last| found.cost() <= last.cost.total * (1.0 + SAME_COST));
        points.add(solver, found)?;
        solver.control.check()?;
    }
    Ok(())
}

/// A design of the first few variables.
#[derive(Clone, Copy, Default)]
struct Partial {
    cost: f64,
    hazard: f64,
    /// Its place in the layer before, without the last variable.
    parent: u32,
    option: OptionId,
}

/// The whole front by dominance, if the cost and one sum of hazards are the only constraints: a
/// partial design that another matches or beats in both has no completion on the front.
fn merged(model: &Model, control: &Control) -> Result<Option<Merged>, Stop> {
    let (Some(risk), 2, &[level]) =
        (model.linear_risk(), model.constraints.len(), &model.cycle_levels()[..])
    else {
        return Ok(None);
    };
    let [most_cost, most_hazard] =
        [ConstraintId::COST, risk].map(|own| model.constraints[own].bound);
    let figures = |own: &Partial| (own.cost, own.hazard);
    let (mut layers, mut last, mut kept) = (Vec::new(), vec![Partial::default()], 0);
    for variable in &model.variables {
        control.check()?;
        let offset =
            variable.constraints.iter().find(|(own, _)| *own == risk).map(|&(_, offset)| offset);
        let mut layer = Vec::new();
        for option in variable.running_at(level, level) {
            let effects = &variable.options[option];
            let (cost, hazard) =
                (effects.cost(), offset.map_or(0.0, |offset| effects.sums[offset]));
            let extended = |(before, parent): (&Partial, u32)| Partial {
                cost: before.cost + cost,
                hazard: before.hazard + hazard,
                parent,
                option,
            };
            layer.extend(last.iter().zip(0..).map(extended));
        }
        layer.retain(|own| own.cost <= most_cost && own.hazard <= most_hazard);
        layer.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        layers.push(std::mem::replace(&mut last, staircase(layer, figures, 0.0)));
        kept += last.len();
        if kept > MOST_MERGED {
            return Ok(None);
        }
    }
    Ok(Some(Merged { layers, points: staircase(last, figures, SAME_RISK) }))
}

struct Merged {
    /// For each variable, the partial designs of those before it.
    layers: Vec<Vec<Partial>>,
    points: Vec<Partial>,
}

impl Merged {
    fn assignment(&self, mut partial: Partial) -> Assignment {
        let mut assignment = index_vec![OptionId::default(); self.layers.len()];
        for (option, layer) in assignment.iter_mut().zip(&self.layers).rev() {
            *option = partial.option;
            partial = layer[partial.parent as usize];
        }
        assignment
    }
}
