//! The only file that talks to the solver: `good_lp` writes the program and HiGHS solves it.
//!
//! HiGHS is never given a solution to start from: with one, and with presolve, version 1.16.0 can
//! call it optimal when it is not. Nor is one run believed; see [`Run`].

use crate::search::answer::Answer;
use crate::search::control::Control;
use crate::search::margins::{SOLVER_BOUND_ERROR, SOLVER_TOLERANCE};
use crate::search::proof::Stop;
use good_lp::{Expression, ProblemVariables, SolverModel, Variable, variable};
use highs::HighsModelStatus;
use highs_sys::{HighsCallbackDataIn, HighsCallbackDataOut};
use std::ffi::{c_char, c_int, c_void};

/// A program over variables between zero and one. Its numbers must be scaled to about one: the
/// solver's tolerances are absolute.
#[derive(Debug, Default)]
pub struct Program {
    /// Each variable's cost, and whether it is binary.
    pub columns: Vec<(f64, bool)>,
    pub conditions: Vec<Condition>,
}

#[derive(Debug)]
pub enum Condition {
    AtMost(Vec<(usize, f64)>, f64),
    /// The variables sum to one.
    OneOf(Vec<usize>),
}

/// The two configurations of the solver. That nothing is within a cutoff counts as proved only when
/// both say so.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Run {
    Usual,
    /// Without presolve and its restarts, without symmetry, and with another seed: it shares the
    /// fewest reductions with the usual run. It expects to find nothing, so it does without heuristics.
    Check,
}

impl Run {
    pub fn other(self) -> Self {
        match self {
            Self::Usual => Self::Check,
            Self::Check => Self::Usual,
        }
    }

    fn configure(self, model: &mut highs::Model) -> Option<()> {
        if self == Self::Check {
            model.try_set_option("presolve", "off").ok()?;
            model.try_set_option("random_seed", 1).ok()?;
            model.try_set_option("mip_heuristic_effort", 0.0).ok()?;
            for off in [
                "mip_detect_symmetry",
                "mip_heuristic_run_feasibility_jump",
                "mip_heuristic_run_rins",
                "mip_heuristic_run_rens",
                "mip_heuristic_run_root_reduced_cost",
            ] {
                model.try_set_option(off, false).ok()?;
            }
        }
        Some(())
    }
}

impl Program {
    /// Adds a variable and returns its index.
    pub fn column(&mut self, cost: f64, binary: bool) -> usize {
        self.columns.push((cost, binary));
        self.columns.len() - 1
    }

    /// `gap` is the difference in cost below which solutions count as equal. Solutions that cost
    /// more than `ceiling` count as infeasible.
    pub fn solve(&self, run: Run, gap: f64, ceiling: f64, control: &Control) -> Answer<Vec<f64>> {
        let configure = |model: &mut highs::Model| {
            model.try_set_option("mip_rel_gap", 0.0).ok()?;
            model.try_set_option("mip_abs_gap", gap).ok()?;
            model.try_set_option("objective_bound", ceiling).ok()?;
            model.try_set_option("mip_feasibility_tolerance", SOLVER_TOLERANCE).ok()?;
            run.configure(model)
        };
        let Some(solved) = self.run(configure, control) else {
            return Answer::Stopped {
                best: None,
                bound: f64::NEG_INFINITY,
                reason: control.check().err().unwrap_or(Stop::SolverFailed),
            };
        };
        // The binding's own accessor panics where a run ended before it set this.
        let has_values = solved
            .int_info_value(c"primal_solution_status")
            .is_ok_and(|status| status == i64::from(highs_sys::SOLUTION_STATUS_FEASIBLE));
        let values = has_values.then(|| solved.get_solution().columns().to_vec());
        match (solved.status(), values) {
            (HighsModelStatus::Optimal, _) if solved.objective_value() > ceiling => {
                Answer::Infeasible
            }
            (HighsModelStatus::Optimal, Some(values)) => Answer::Optimal(values),
            // No program here can be unbounded.
            (HighsModelStatus::Infeasible | HighsModelStatus::UnboundedOrInfeasible, _) => {
                Answer::Infeasible
            }
            // Any other status proves nothing.
            (status, best) => {
                let bound = solved
                    .double_info_value(c"mip_dual_bound")
                    .ok()
                    .filter(|value| value.is_finite());
                let reason = match status {
                    HighsModelStatus::ReachedTimeLimit => Stop::TimeLimit,
                    _ => Stop::SolverFailed,
                };
                let bound = bound.unwrap_or(f64::NEG_INFINITY) - SOLVER_BOUND_ERROR;
                Answer::Stopped { best, bound, reason: control.check().err().unwrap_or(reason) }
            }
        }
    }

    /// One thread gives the same result on every machine. HiGHS has one number of threads for a whole
    /// process, so if a host program has started it with more, it runs with those.
    fn run(
        &self,
        configure: impl Fn(&mut highs::Model) -> Option<()>,
        control: &Control,
    ) -> Option<highs::SolvedModel> {
        const WHATEVER_RUNS: i32 = 0;
        [1, WHATEVER_RUNS].into_iter().find_map(|threads| {
            let mut model = self.model(control)?;
            model.try_set_option("threads", threads).ok()?;
            configure(&mut model)?;
            model.try_solve().ok()
        })
    }

    fn model(&self, control: &Control) -> Option<highs::Model> {
        let mut variables = ProblemVariables::new();
        let define = |binary| if binary { variable().binary() } else { variable().clamp(0, 1) };
        let columns: Vec<Variable> =
            self.columns.iter().map(|&(_, b)| variables.add(define(b))).collect();
        let sum = |terms: &mut dyn Iterator<Item = (usize, f64)>| {
            let mut expression = Expression::default();
            terms.for_each(|(column, factor)| expression.add_mul(factor, columns[column]));
            expression
        };
        let cost = sum(&mut self.columns.iter().map(|&(cost, _)| cost).enumerate());
        let mut problem = variables.minimise(cost).using(good_lp::highs);
        for condition in &self.conditions {
            problem.add_constraint(match condition {
                Condition::AtMost(terms, bound) => sum(&mut terms.iter().copied()).leq(*bound),
                Condition::OneOf(members) => sum(&mut members.iter().map(|&m| (m, 1.0))).eq(1),
            });
        }
        let mut model = problem.try_into_inner().ok()?;
        if let Some(left) = control.time_left() {
            model.try_set_option("time_limit", left.as_secs_f64()).ok()?;
        }
        let pointer = std::ptr::from_ref(control).cast_mut().cast();
        // SAFETY: the model is live, and its caller solves and drops it while it borrows the control.
        unsafe {
            highs_sys::Highs_setCallback(model.as_mut_ptr(), Some(interrupt), pointer);
            highs_sys::Highs_startCallback(
                model.as_mut_ptr(),
                highs_sys::kHighsCallbackMipInterrupt,
            );
            highs_sys::Highs_startCallback(
                model.as_mut_ptr(),
                highs_sys::kHighsCallbackSimplexInterrupt,
            );
        }
        (!control.must_stop()).then_some(model)
    }
}

/// Lets Ctrl-C stop the solver.
unsafe extern "C" fn interrupt(
    _: c_int,
    _: *const c_char,
    _: *const HighsCallbackDataOut,
    reply: *mut HighsCallbackDataIn,
    control: *mut c_void,
) {
    // SAFETY: `control` was registered with this callback, and HiGHS owns `reply` during the call.
    unsafe {
        if let Some(reply) = reply.as_mut() {
            reply.user_interrupt = c_int::from((*control.cast::<Control>()).must_stop());
        }
    }
}
