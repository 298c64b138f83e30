//! Answers one question after another about a study, and keeps what it learns: the presolved model, and
//! the designs that the evaluator has rejected.

use super::answer::Answer;
use super::budget::{Budget, Halt};
use super::control::{Control, Method, Progress};
use super::descent::Descent;
use super::margins::{HIGHEST_HAZARD, MODEL_ROUNDING, SAME_COST};
use super::model::{Lessons, Listing, Model, loosened};
use super::portfolio::Portfolio;
use super::presolve::presolved;
use super::problem::{Domains, Problem, Solution, VariableId};
use super::proof::Stop;
use crate::evaluate::{Evaluation, Evaluator, Figure};
use crate::study::Objective;
use std::rc::Rc;
use std::sync::Arc;

/// With more rejected designs than this, floats cannot tell the best ones from their targets.
const MOST_REJECTIONS: usize = 2000;
/// The share by which the evaluator's risk may exceed a cap that the model's keeps to.
const RISK_ROUNDING: f64 = 10.0 * MODEL_ROUNDING;

/// A design that the evaluator has accepted.
#[derive(Debug, Clone)]
pub struct Found {
    /// For each variable of the model.
    pub options: Vec<usize>,
    pub evaluation: Evaluation,
    /// What the model took its objective for.
    pub value: f64,
}

impl Found {
    pub fn cost(&self) -> f64 {
        self.evaluation.cost.total
    }

    pub fn risk(&self) -> f64 {
        self.evaluation.risk
    }
}

/// A variable, and for each of its options whether it is allowed.
pub type Restriction = (VariableId, Vec<bool>);

/// How much a question asks for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    /// What greedy steps reach.
    Greedy,
    /// Any design, or the proof that there is none.
    Any,
    /// The best design, with its proof.
    Best,
    /// The cheapest design, in a series of questions whose caps on the risk only ever fall.
    Descent,
}

/// The best valid design within some caps. Risks are per hour.
#[derive(Debug, Clone, Copy)]
pub struct Query<'a> {
    pub aim: Aim,
    /// The risk only if [`Solver::is_risk_a_sum`].
    pub objective: Objective,
    pub most_cost: f64,
    pub most_risk: f64,
    pub restrictions: &'a [Restriction],
    /// Whether it starts with greedy steps, and the observer follows it.
    pub is_main: bool,
}

impl Query<'_> {
    pub const CHEAPEST: Self = Self {
        aim: Aim::Best,
        objective: Objective::Cost,
        most_cost: f64::INFINITY,
        most_risk: f64::INFINITY,
        restrictions: &[],
        is_main: false,
    };
}

/// Options that no design of interest has all together.
struct Rejection {
    picks: Vec<(VariableId, usize)>,
    /// If they meet the targets, their risk: they are then of no interest only under a lower cap.
    risk: Option<f64>,
}

pub struct Solver<'a> {
    pub model: Model<'a>,
    pub budget: Rc<Budget<'a>>,
    /// The objective that the greedy steps of the last main question reached.
    pub greedy: Option<f64>,
    /// A resource whose use is left open as the risks are, for a front of three.
    open_resource: Option<usize>,
    lessons: Lessons<'a>,
    rejections: Vec<Rejection>,
    /// The presolved model with its risks open, and how many of the rejections it has.
    root: Option<(Rc<Problem>, usize)>,
    descent: Option<Descent>,
    /// The cap on the open resource.
    most_use: f64,
}

impl<'a> Solver<'a> {
    pub fn new(
        evaluator: &'a Evaluator<'a>,
        listing: Arc<Listing>,
        control: &'a Control,
    ) -> Result<Self, Stop> {
        let model = Model::new(evaluator, listing, &Lessons::default(), control)?;
        let (greedy, open_resource, lessons, rejections, root, descent) = Default::default();
        let (budget, most_use) = (Rc::new(Budget::new(control)), f64::INFINITY);
        Ok(Self {
            model,
            budget,
            greedy,
            open_resource,
            lessons,
            rejections,
            root,
            descent,
            most_use,
        })
    }

    /// Leaves the use of a resource open, so that [`Self::limit_use`] can cap it. It has a limit in the study.
    pub fn opening(self, resource: Option<usize>) -> Self {
        Self { open_resource: resource, ..self }
    }

    /// Caps the open resource, and starts a new descent.
    pub fn limit_use(&mut self, most: f64) {
        (self.most_use, self.descent) = (most, None);
    }

    pub fn lifetime(&self) -> f64 {
        self.model.evaluator.study.mission.lifetime.0
    }

    /// The presolved model, within some restrictions and with its risks still open.
    pub fn opened(&mut self, query: &Query) -> Result<Rc<Problem>, Halt> {
        let applies =
            |rejection: &&Rejection| rejection.risk.is_none_or(|risk| risk > query.most_risk);
        let count = self.rejections.iter().filter(applies).count();
        // The same number of rejections are the same ones, as long as none is added.
        if let Some((root, _)) =
            self.root.as_ref().filter(|(_, had)| *had == count && query.restrictions.is_empty())
        {
            return Ok(root.clone());
        }
        let mut statement = self.model.statement.clone();
        if let Some(resource) = self.open_resource {
            statement.constraints[self.model.resource_limits[&resource]].is_open = true;
        }
        for Rejection { picks, .. } in self.rejections.iter().filter(applies) {
            let column = |&(variable, taken): &(VariableId, usize)| {
                (
                    variable,
                    (0..statement.variables[variable].len())
                        .map(|option| f64::from(option == taken))
                        .collect(),
                )
            };
            statement.cap_new_sum(
                0.0,
                &Vec::from_iter(picks.iter().map(column)),
                picks.len() as f64 - 1.0,
            );
        }
        let problem = Problem::new(statement);
        let mut domains = Domains::new(&problem);
        for (variable, is_allowed) in query.restrictions {
            domains.retain(&problem, *variable, |option| is_allowed[option]);
        }
        let problem = Rc::new(presolved(&problem, domains, None, &self.budget)?);
        if query.restrictions.is_empty() {
            self.root = Some((problem.clone(), count));
        }
        Ok(problem)
    }

    fn within_use(&mut self, query: &Query) -> Result<Problem, Halt> {
        let mut problem = Problem::clone(&*self.opened(query)?);
        problem.cap_use(self.most_use);
        Ok(problem)
    }

    /// Whether a query may have the risk for its objective.
    pub fn is_risk_a_sum(&mut self, query: &Query) -> bool {
        self.opened(query).is_ok_and(|problem| problem.only_risk().is_some())
    }

    /// Bounds are costs, or risks an hour.
    pub fn solve(&mut self, query: Query) -> Answer<Found> {
        let (mut floor, mut known) = (0.0f64, None);
        loop {
            let (answer, scale) = match self.search(&query, &mut known) {
                Ok(searched) => searched,
                Err(Halt::Empty) => return Answer::Infeasible,
                Err(Halt::Stopped(reason)) => {
                    return Answer::Stopped { best: known, bound: floor, reason };
                }
            };
            floor = match &answer {
                Answer::Optimal(Solution { cost: bound, .. }) | Answer::Stopped { bound, .. } => {
                    floor.max(bound / scale)
                }
                Answer::Infeasible => return Answer::Infeasible,
            };
            let stop = answer.stop().map(|(_, reason)| (floor, reason));
            let Some(solution) = answer.into_best() else { return Answer::new(known, stop) };
            let tightened = match self.judge(&solution, scale) {
                Ok(found) if is_acceptable(&found.evaluation, &query) => {
                    return Answer::new(Some(found), stop);
                }
                Ok(found) => self.tighten(&found),
                Err(reason) => Err(reason),
            };
            if let Err(reason) = tightened {
                return Answer::Stopped { best: known, bound: floor, reason };
            }
        }
    }

    /// The model's answer, and what its objective is scaled by. A design that the evaluator accepts on the
    /// way goes to `known`.
    fn search(
        &mut self,
        query: &Query,
        known: &mut Option<Found>,
    ) -> Result<(Answer<Solution>, f64), Halt> {
        let (budget, study) = (self.budget.clone(), self.model.evaluator.study);
        let most_cost =
            self.model.scaled_cutoff(query.most_cost.min(super::model::cost_limit(study)));
        let most_hazard = loosened(query.most_risk * self.lifetime());
        if query.aim == Aim::Descent {
            let mut descent = match self.descent.take() {
                Some(descent) => descent,
                None => Descent::new(self.within_use(query)?),
            };
            let cheapest = descent.cheapest(most_hazard, most_cost, &budget)?;
            self.descent = Some(descent);
            return Ok((Answer::proved(cheapest), self.model.cost_scale));
        }
        let mut problem = self.within_use(query)?;
        problem.cap_risks(most_hazard);
        let (problem, cutoff, scale) =
            match problem.only_risk().filter(|_| query.objective == Objective::Risk) {
                Some(risk) => {
                    let cutoff = problem.constraints[risk].most;
                    (problem.minimizing(risk, most_cost), cutoff, self.lifetime())
                }
                None if query.objective == Objective::Risk => return Err(Stop::Precision.into()),
                None => (problem.closed(), most_cost, self.model.cost_scale),
            };
        let mut portfolio = Portfolio::new(&problem, cutoff, &budget)?;
        let mut observe = |solver: &Self, portfolio: &Portfolio| {
            let is_news = |solution: &Solution| {
                known.as_ref().is_none_or(|known| solution.cost / scale < known.value)
            };
            let found = portfolio
                .best()
                .filter(is_news)
                .and_then(|solution| solver.judge(&solution, scale).ok());
            if let Some(found) = found.filter(|found| is_acceptable(&found.evaluation, query)) {
                budget.control.report(Progress::Found(found.evaluation.objective(query.objective)));
                *known = Some(found);
            }
            budget.control.report(Progress::Bound(portfolio.bound() / scale));
            known.as_ref().map(|found| found.evaluation.objective(query.objective))
        };
        if query.is_main || query.aim == Aim::Greedy {
            portfolio.start(cutoff.is_infinite() || budget.control.method == Method::Greedy);
        }
        if query.is_main {
            self.greedy = self.greedy.or(observe(self, &portfolio));
        }
        if query.aim == Aim::Greedy || budget.control.method == Method::Greedy {
            let reason = budget.control.check().err().unwrap_or(Stop::Greedy);
            return Ok((
                Answer::Stopped { best: portfolio.best(), bound: portfolio.bound(), reason },
                scale,
            ));
        }
        let answer = portfolio.finish(query.aim == Aim::Any, |portfolio| {
            if query.is_main {
                observe(self, portfolio);
            }
        });
        Ok((answer, scale))
    }

    /// A solution's design with the evaluator's verdict, which may go against it.
    pub fn judge(&self, solution: &Solution, scale: f64) -> Result<Found, Stop> {
        let options = solution.options(self.model.statement.variables.len());
        Ok(Found {
            evaluation: self.model.evaluate(&options)?,
            options,
            value: solution.cost / scale,
        })
    }

    /// Makes the model exclude a design that the evaluator has rejected. If that teaches the model nothing, the
    /// options that a missed target rests on are ruled out together.
    fn tighten(&mut self, Found { options, evaluation, .. }: &Found) -> Result<(), Stop> {
        (self.root, self.descent) = (None, None);
        let (evaluator, missed) =
            (self.model.evaluator, evaluation.checks.iter().find(|check| !check.met));
        if self.lessons.learn(evaluator.study, evaluation) {
            self.model = Model::new(
                evaluator,
                self.model.listing.clone(),
                &self.lessons,
                self.budget.control,
            )?;
            return Ok(());
        }
        if self.rejections.len() >= MOST_REJECTIONS {
            return Err(Stop::Precision);
        }
        let function = match missed {
            Some(check) => check.target.figure().map(|(function, _)| function),
            None => evaluator
                .study
                .risk_functions()
                .into_iter()
                .find(|&at| evaluation.functions[at].get(Figure::Risk) == evaluation.risk),
        };
        let variables = match function {
            Some(function) => self.model.variables_of(
                evaluation.architecture.functions[function].members().map(|(block, _)| block),
            ),
            None => self.model.variables_of(0..evaluation.design.blocks.len()),
        };
        let picks = variables.into_iter().map(|variable| (variable, options[variable])).collect();
        self.rejections
            .push(Rejection { picks, risk: missed.is_none().then_some(evaluation.risk) });
        self.budget.spend(0)
    }

    /// The cap that admits the risks which are lower than `risk` by this share.
    pub fn below(&self, risk: f64, share: f64) -> f64 {
        (risk * (1.0 - share)).min(HIGHEST_HAZARD / 2.0 / self.lifetime())
    }

    /// The highest cost that is cheaper than `cost` by more than rounding.
    pub fn cheaper_than(&self, cost: f64) -> f64 {
        cost - (10.0 * SAME_COST * cost).max(f64::MIN_POSITIVE)
    }
}

fn is_acceptable(evaluation: &Evaluation, query: &Query) -> bool {
    evaluation.meets_targets() && evaluation.risk <= query.most_risk * (1.0 + RISK_ROUNDING)
}
