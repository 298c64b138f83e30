//! The search for the best design, the next-best ones, and the front of cost against risk.
//!
//! Every design that leaves this module has been accepted by the evaluator, and `Optimal` and
//! `Infeasible` are said only when a search ran to its end.

mod branch;
mod control;
mod exhaustive;
mod front;
mod greedy;
mod linear;
mod marks;
mod model;
mod optimum;
mod proof;
mod ranking;
mod solver;
mod space;
#[cfg(test)]
mod tests;
mod units;

pub use control::{Control, Method, Observer, Progress};
pub use marks::Marks;
pub use proof::{Omission, Proof, ProofMethod, Stop};

use crate::diagnostic::{Error, Result};
use crate::evaluate::{Evaluation, Evaluator};
use crate::study::{Design, Objective, Study};
use exhaustive::Census;
use linear::Answer;
use rayon::prelude::*;
use solver::{Found, Solver};
use space::Space;

/// How a search ended. A bound is a cost, or a risk an hour where that is the objective.
#[derive(Debug, Clone)]
pub enum Ending {
    /// No valid design is better.
    Optimal(Evaluation),
    /// It is valid, and no valid design is better than the bound.
    Feasible { best: Evaluation, lower_bound: f64 },
    /// No design is valid.
    Infeasible,
    /// Nothing was found and nothing proved.
    Unknown { lower_bound: f64 },
}

impl Ending {
    pub fn best(&self) -> Option<&Evaluation> {
        match self {
            Self::Optimal(best) | Self::Feasible { best, .. } => Some(best),
            Self::Infeasible | Self::Unknown { .. } => None,
        }
    }

    /// `None` if no design is valid.
    pub fn lower_bound(&self, objective: Objective) -> Option<f64> {
        match self {
            Self::Optimal(best) => Some(best.objective(objective)),
            Self::Feasible { lower_bound, .. } | Self::Unknown { lower_bound } => {
                Some(*lower_bound)
            }
            Self::Infeasible => None,
        }
    }

    /// The word for it in results.
    pub fn status(&self) -> &'static str {
        match self {
            Self::Optimal(_) => "optimal",
            Self::Feasible { .. } => "feasible",
            Self::Infeasible => "infeasible",
            Self::Unknown { .. } => "unknown",
        }
    }

    fn new(best: Option<Evaluation>, open: Option<f64>, objective: Objective) -> Self {
        match (best, open) {
            // Risks beyond what a float holds cannot be told apart.
            (Some(best), _) if best.objective(objective).is_infinite() => {
                Self::Feasible { best, lower_bound: 0.0 }
            }
            (Some(best), None) => Self::Optimal(best),
            (Some(best), Some(lower_bound)) => Self::Feasible { best, lower_bound },
            (None, None) => Self::Infeasible,
            (None, Some(lower_bound)) => Self::Unknown { lower_bound },
        }
    }
}

/// The result of a search. Its evaluations have every figure.
#[derive(Debug, Clone)]
pub struct Optimum {
    pub ending: Ending,
    /// What proved it, if the ending is `Optimal` or `Infeasible`.
    pub proof: Option<Proof>,
    /// Why the ending is neither, or else why the ranking is not complete.
    pub stop: Option<Stop>,
    pub omissions: Vec<Omission>,
    /// The objective that greedy steps alone reached, if they were tried and reached a valid design.
    pub greedy: Option<f64>,
    /// The designs after the best, where more than one was asked for and the best is proved.
    pub runners_up: Vec<Evaluation>,
    /// False if the search for those was cut short.
    pub is_ranked: bool,
}

/// The best design for the study's objective.
pub fn optimize(evaluator: &Evaluator, control: &Control) -> Result<Optimum> {
    optimize_top(evaluator, control, 1)
}

/// The best design, and after it up to `count` − 1 more that differ in more than their cycle.
pub fn optimize_top(evaluator: &Evaluator, control: &Control, count: usize) -> Result<Optimum> {
    let Study { objective, mission, .. } = evaluator.study;
    let complete = |evaluation: &Evaluation| evaluator.completed(evaluation);
    if control.method == Method::Exhaustive {
        let census = Census::new(evaluator, control)?;
        let is_ranked = census.is_complete;
        let mut ranked = census.best(*objective, count).into_iter().map(|e| complete(&e));
        let ending = Ending::new(ranked.next(), (!is_ranked).then_some(0.0), *objective);
        let runners_up = ranked.filter(|_| is_ranked).collect();
        let proof =
            is_ranked.then(|| Proof { method: ProofMethod::Exhaustive, ..Proof::default() });
        let (stop, omissions) = (control.check().err().filter(|_| !is_ranked), Vec::new());
        return Ok(Optimum { ending, proof, stop, omissions, greedy: None, runners_up, is_ranked });
    }
    let unknown = Ending::Unknown { lower_bound: 0.0 };
    let mut optimum = Optimum {
        ending: unknown,
        proof: None,
        stop: None,
        omissions: Vec::new(),
        greedy: None,
        runners_up: Vec::new(),
        is_ranked: count == 1,
    };
    let Some(space) = Space::new(evaluator, control)? else { return Ok(optimum) };
    let mut solver = Solver::new(&space, control);
    let start = solver.greedy(*objective);
    optimum.greedy = start.as_ref().map(|found| found.evaluation.objective(*objective));
    optimum.greedy.inspect(|&value| control.report(Progress::Found(value)));
    let answer = if control.method == Method::Greedy {
        Answer::open(start, 0.0)
    } else {
        solver.optimum(start)
    };
    let open = answer.open.map(|bound| {
        let bound = match objective {
            Objective::Cost => bound.max(space.least_cost()),
            Objective::Risk => bound / mission.lifetime.0,
        };
        answer
            .best
            .iter()
            .fold(bound, |bound, best| bound.min(best.evaluation.objective(*objective)))
    });
    optimum.ending =
        Ending::new(answer.best.as_ref().map(|best| complete(&best.evaluation)), open, *objective);
    optimum.proof = open.is_none().then(Proof::default);
    optimum.stop = open.map(|_| control.check().err().unwrap_or(Stop::Greedy));
    optimum.is_ranked |= open.is_none();
    if let Some(best) = answer.best.filter(|_| count > 1 && open.is_none()) {
        let (ranked, is_ranked) = ranking::rank(&mut solver, best, count);
        optimum.runners_up = ranked[1..].iter().map(|found| complete(&found.evaluation)).collect();
        optimum.is_ranked = is_ranked;
    }
    Ok(optimum)
}

/// The front of cost against risk.
#[derive(Debug, Clone)]
pub struct Front {
    /// Cheapest first, with every figure. Each lowers the risk of the one before.
    pub points: Vec<Evaluation>,
    /// False if the search had to stop before the last point.
    pub is_complete: bool,
    /// Why it had to.
    pub stop: Option<Stop>,
}

/// The exact front of the designs that keep to the study's limits and whose cycle fits. With
/// `meeting_targets`, of those that meet the functions' and routes' targets too.
pub fn front(evaluator: &Evaluator, control: &Control, meeting_targets: bool) -> Result<Front> {
    let untargeted = (!meeting_targets).then(|| without_targets(evaluator.study));
    let searched = untargeted.as_ref().map(Evaluator::new).transpose()?;
    let searched = searched.as_ref().unwrap_or(evaluator);
    let (points, is_complete) = match control.method {
        Method::Greedy => {
            return Err(Error::new("greedy steps cannot trace a front", "Use `--method auto`."));
        }
        Method::Exhaustive => {
            let census = Census::new(searched, control)?;
            let is_complete = census.is_complete;
            (census.front(), is_complete)
        }
        Method::Auto | Method::Milp => match Space::new(searched, control)? {
            None => (Vec::new(), false),
            Some(space) => {
                let (points, is_complete) = front::trace(&mut Solver::new(&space, control));
                (
                    points.into_iter().map(|Found { evaluation, .. }| evaluation).collect(),
                    is_complete,
                )
            }
        },
    };
    let points = front::staircase(points, |point: &Evaluation| (point.cost.total, point.risk), 0.0);
    Ok(Front {
        points: points.par_iter().map(|point| evaluator.completed(point)).collect(),
        is_complete,
        stop: control.check().err().filter(|_| !is_complete),
    })
}

/// The study with no target that a design could miss, and the same functions counting for its risk.
fn without_targets(study: &Study) -> Study {
    let mut free = study.clone();
    for function in &mut free.functions {
        let asil = function.targets.bound_risk().then_some(crate::study::Asil::QM);
        function.targets = crate::study::Targets { asil, ..Default::default() };
    }
    free.routes.iter_mut().for_each(|route| route.target = None);
    free
}

/// The design of a study that leaves nothing to choose.
pub fn only_design(study: &Study) -> Result<Design> {
    let open = |what: String| {
        let remedy = "Name a design with `--design FILE`, such as the result of `bywire optimize --format json`.";
        Error::new(format!("the study leaves {what} to choose"), remedy)
    };
    let only_units = |block: &crate::study::Block| {
        let (variant, count) = (block.candidates[0], study.count(block, block.candidates[0]));
        let is_fixed = block.candidates.len() == 1 && count.min == count.max;
        let units = vec![crate::study::Units { variant, count: count.min }];
        if is_fixed { Ok(units) } else { Err(open(format!("the units of `{}`", block.name))) }
    };
    let blocks: Vec<_> = study.blocks.iter().map(only_units).collect::<Result<_>>()?;
    let cycles = study.network.as_ref().and_then(|network| {
        Some(crate::evaluate::network::cycles(
            network,
            study.part(blocks[network.block][0].variant).bus.as_ref()?,
        ))
    });
    match cycles.as_deref() {
        None => Ok(Design { blocks, cycle: None }),
        Some(&[cycle]) => Ok(Design { blocks, cycle: Some(cycle) }),
        Some(_) => Err(open("the network's cycle".into())),
    }
}
