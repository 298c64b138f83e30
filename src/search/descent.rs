//! The cheapest solution under ever lower caps on the risk, as a front needs.
//!
//! The problem is halved by its hubs and split into parts once, and those *regions* are kept. A lower cap
//! only takes solutions away. So a region's old bound still holds, and its old best solution is still the
//! best if it keeps to the new cap. Only the regions that lose theirs are searched again.

use super::answer::Answer;
use super::budget::{Budget, Halt};
use super::margins::ROUNDING;
use super::portfolio::Portfolio;
use super::presolve;
use super::problem::{Domains, Problem, Solution};
use super::proof::Stop;
use super::tree;

/// Regions are halved until they hold about this many numbers together.
const MOST_KEPT_NUMBERS: usize = 10_000_000;
/// A cost is first sought within so many of the usual rises above the last, and then so many times further.
const WIDENING: f64 = 3.0;
/// The usual rise, as a share of the cost, until there has been one.
const FIRST_RISE: f64 = 0.001;

pub struct Descent {
    whole: Region,
    numbers_left: usize,
    /// A running mean of how much dearer each answer was than the one before. `None` before the first.
    usual_rise: Option<f64>,
}

impl Descent {
    /// `problem` has its risks open.
    pub fn new(problem: Problem) -> Self {
        Self { whole: Region::new(problem), numbers_left: MOST_KEPT_NUMBERS, usual_rise: None }
    }

    /// `most_hazard` is no higher than in any call before.
    pub fn cheapest(
        &mut self,
        most_hazard: f64,
        cutoff: f64,
        budget: &Budget,
    ) -> Result<Option<Solution>, Stop> {
        let mut step = Step { most_hazard, numbers_left: &mut self.numbers_left, budget };
        // A near cutoff rules out far more options than a distant one, and the answer is mostly near.
        let last = self.whole.bound;
        let mut reach = WIDENING * self.usual_rise.unwrap_or(0.0);
        while reach > 0.0 && last + reach < cutoff.min(2.0 * last) {
            self.whole.update(last + reach, &mut step)?;
            reach *= WIDENING;
        }
        self.whole.update(cutoff, &mut step)?;
        self.usual_rise = Some(match self.usual_rise {
            Some(usual) => 0.75 * usual + 0.25 * (self.whole.bound - last).min(last),
            None => FIRST_RISE * self.whole.bound,
        });
        Ok(self.whole.best.clone().map(|best| best.solution).filter(|best| best.cost <= cutoff))
    }
}

struct Step<'a> {
    most_hazard: f64,
    numbers_left: &'a mut usize,
    budget: &'a Budget<'a>,
}

#[derive(Clone)]
struct Best {
    solution: Solution,
    hazard: f64,
}

impl Best {
    fn add(&mut self, other: &Self) {
        self.solution.add(&other.solution);
        self.hazard = self.hazard.max(other.hazard);
    }
}

struct Region {
    problem: Problem,
    /// No solution in it costs less, under the last cap that it has seen or any lower one.
    bound: f64,
    /// One that costs just that.
    best: Option<Best>,
    inside: Inside,
}

enum Inside {
    Unseen,
    /// It is searched as a whole.
    Whole,
    /// Each of its solutions is matched in one of these.
    Halves(Vec<Region>),
    /// Each of its solutions is what is settled, and one of each of these.
    Parts(Best, Vec<Region>),
}

impl Region {
    fn new(problem: Problem) -> Self {
        Self { bound: problem.settled.cost, problem, best: None, inside: Inside::Unseen }
    }

    /// Afterwards it has a best solution under the cap, or its bound is above the cutoff.
    fn update(&mut self, cutoff: f64, step: &mut Step) -> Result<(), Stop> {
        self.best.take_if(|best| best.hazard > step.most_hazard);
        if self.best.is_some() || self.bound > cutoff || self.bound.is_infinite() {
            return Ok(());
        }
        match self.search(cutoff, step) {
            Ok(()) => {}
            Err(Halt::Empty) => (self.bound, self.inside) = (f64::INFINITY, Inside::Whole),
            Err(Halt::Stopped(reason)) => return Err(reason),
        }
        if let Some(best) = &self.best {
            self.bound = best.solution.cost;
        }
        Ok(())
    }

    fn search(&mut self, cutoff: f64, step: &mut Step) -> Result<(), Halt> {
        self.problem.cap_risks(step.most_hazard);
        if matches!(self.inside, Inside::Unseen | Inside::Whole) && cutoff.is_finite() {
            self.bound = self.bound.max(tree::first_bound(&self.problem, step.budget)?);
            if self.bound > cutoff {
                return Ok(());
            }
        }
        if let Inside::Unseen = self.inside {
            self.inside = self.divided(step)?;
        }
        match &mut self.inside {
            Inside::Unseen | Inside::Whole => self.search_whole(cutoff, step.budget)?,
            Inside::Halves(halves) => {
                let mut cutoff = cutoff;
                halves.sort_by(|a, b| a.bound.total_cmp(&b.bound));
                for half in halves.iter_mut() {
                    half.update(cutoff, step)?;
                    if let Some(best) =
                        half.best.as_ref().filter(|best| best.solution.cost <= cutoff)
                    {
                        cutoff = self.problem.cheaper_than(best.solution.cost);
                        self.best = Some(best.clone());
                    }
                }
                self.bound = self
                    .bound
                    .max(halves.iter().map(|half| half.bound).fold(f64::INFINITY, f64::min));
            }
            Inside::Parts(settled, parts) => {
                if settled.hazard > step.most_hazard {
                    return Err(Halt::Empty);
                }
                let mut whole = Some(settled.clone());
                let mut bound =
                    settled.solution.cost + parts.iter().map(|part| part.bound).sum::<f64>();
                for part in parts {
                    let before = part.bound;
                    part.update(before + (cutoff - bound), step)?;
                    bound += part.bound - before;
                    let (Some(whole), Some(best)) = (&mut whole, &part.best) else {
                        whole = None;
                        break;
                    };
                    whole.add(best);
                }
                (self.bound, self.best) = (self.bound.max(bound), whole);
            }
        }
        if self.bound.is_infinite() { Err(Halt::Empty) } else { Ok(()) }
    }

    /// What is inside it under the present cap.
    fn divided(&self, step: &mut Step) -> Result<Inside, Halt> {
        let problem =
            presolve::presolved(&self.problem, Domains::new(&self.problem), None, step.budget)?;
        let mut domains = Domains::new(&problem);
        domains.narrow(&problem)?;
        *step.numbers_left = step.numbers_left.saturating_sub(3 * problem.size() + 1000);
        let hub = tree::hub(&problem, &domains).filter(|_| *step.numbers_left > 0);
        // The least that the risks can be is all that is known of those that no variable is left in.
        let hazard = problem.risk(&domains.ranges);
        let (solution, parts) = presolve::parts(problem.clone());
        if parts.len() != 1 {
            return Ok(Inside::Parts(
                Best { solution, hazard },
                parts.into_iter().map(Self::new).collect(),
            ));
        }
        let Some(hub) = hub else {
            let whole = Self { inside: Inside::Whole, ..Self::new(problem) };
            return Ok(Inside::Parts(Best { solution: Solution::default(), hazard }, vec![whole]));
        };
        let mut halves = Vec::new();
        for is_upper in [false, true] {
            let (mut half, middle) = (domains.clone(), problem.variables[hub].len() / 2);
            half.retain(&problem, hub, |option| (option >= middle) == is_upper);
            if half.narrow(&problem).is_ok() {
                halves.push(Self::new(presolve::simplified(&problem, &half, None, step.budget)?));
            }
        }
        Ok(Inside::Halves(halves))
    }

    fn search_whole(&mut self, cutoff: f64, budget: &Budget) -> Result<(), Halt> {
        let problem = &self.problem;
        let most = cutoff + ROUNDING * cutoff.abs() - problem.settled.cost;
        match cheapest_within(problem.restated().closed(), most, budget) {
            Ok(solution) => {
                let options = solution.options(problem.variables.len());
                let hazard = problem.risk(&problem.values_at(&options));
                self.best = Some(Best { solution: problem.solution(&options), hazard });
            }
            Err(Halt::Empty) => self.bound = cutoff.next_up(),
            Err(stopped) => return Err(stopped),
        }
        Ok(())
    }
}

fn cheapest_within(mut problem: Problem, cutoff: f64, budget: &Budget) -> Result<Solution, Halt> {
    // With only sums the work is in the merges, and a near cutoff leaves them few options.
    if cutoff.is_finite() && problem.is_all_linear() {
        problem = tree::presolved_within(&problem, cutoff, budget)?;
    }
    match Portfolio::new(&problem, cutoff, budget)?.finish(false, |_| {}) {
        Answer::Optimal(solution) => Ok(solution),
        Answer::Infeasible => Err(Halt::Empty),
        Answer::Stopped { reason, .. } => Err(reason.into()),
    }
}
