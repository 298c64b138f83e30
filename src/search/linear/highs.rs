//! The only file that talks to the solver: `good_lp` writes the program and HiGHS solves it.

use crate::search::control::Control;
use good_lp::{Expression, ProblemVariables, SolverModel, Variable, variable};
use highs::{HighsModelStatus, HighsSolutionStatus};
use highs_sys::{HighsCallbackDataIn, HighsCallbackDataOut};
use std::ffi::{c_char, c_int, c_void};

/// A program over variables between zero and one. Its numbers must be scaled to about one: the
/// solver's tolerances are absolute.
#[derive(Debug, Default)]
pub struct Program {
    /// Each variable's cost, and whether it is binary.
    pub columns: Vec<(f64, bool)>,
    pub constraints: Vec<Constraint>,
}

#[derive(Debug)]
pub enum Constraint {
    AtMost(Vec<(usize, f64)>, f64),
    /// The variables sum to one.
    OneOf(Vec<usize>),
}

/// How a run of the solver ended. A time-out or a numerical failure proves nothing.
#[derive(Debug)]
pub enum Ending {
    Optimal(Vec<f64>),
    Infeasible,
    Stopped { values: Option<Vec<f64>>, bound: f64 },
}

/// How far the solver may go.
#[derive(Clone, Copy)]
pub struct Effort<'a> {
    pub control: &'a Control,
    /// The most branch-and-bound nodes: a limit that, unlike time, repeats exactly.
    pub nodes: Option<usize>,
}

impl Program {
    /// Adds a variable and returns its index.
    pub fn column(&mut self, cost: f64, binary: bool) -> usize {
        self.columns.push((cost, binary));
        self.columns.len() - 1
    }

    /// `gap` is the difference in cost below which solutions count as equal. Solutions that cost
    /// more than `ceiling` count as infeasible.
    pub fn solve(&self, start: Option<&[f64]>, gap: f64, ceiling: f64, effort: Effort) -> Ending {
        let stopped = Ending::Stopped { values: None, bound: f64::NEG_INFINITY };
        let Some(mut model) = self.model(true, effort) else { return stopped };
        let tuned = model.try_set_option("mip_rel_gap", 0.0).is_ok()
            && model.try_set_option("mip_abs_gap", gap).is_ok()
            && model.try_set_option("objective_bound", ceiling).is_ok()
            && model.try_set_option("mip_feasibility_tolerance", 1e-9).is_ok()
            && effort.nodes.is_none_or(|n| model.try_set_option("mip_max_nodes", n as i32).is_ok())
            && start.is_none_or(|values| {
                model.try_set_solution(Some(values), None, None, None).is_ok()
            });
        let Some(solved) = tuned.then(|| model.try_solve().ok()).flatten() else { return stopped };
        let has_values = solved.primal_solution_status() == HighsSolutionStatus::Feasible;
        let values = has_values.then(|| solved.get_solution().columns().to_vec());
        match (solved.status(), values) {
            (HighsModelStatus::Optimal, _) if solved.objective_value() > ceiling => {
                Ending::Infeasible
            }
            (HighsModelStatus::Optimal, Some(values)) => Ending::Optimal(values),
            // No program here can be unbounded.
            (HighsModelStatus::Infeasible | HighsModelStatus::UnboundedOrInfeasible, _) => {
                Ending::Infeasible
            }
            (_, values) => {
                let bound = solved.double_info_value(c"mip_dual_bound").ok();
                Ending::Stopped {
                    values,
                    bound: bound.filter(|b| b.is_finite()).unwrap_or(f64::NEG_INFINITY),
                }
            }
        }
    }

    /// The dual of each constraint in the linear relaxation, if that was solved.
    pub fn duals(&self, effort: Effort) -> Option<Vec<f64>> {
        let mut model = self.model(false, effort)?;
        model.try_set_option("presolve", "off").ok()?;
        let solved = model.try_solve().ok()?;
        (solved.status() == HighsModelStatus::Optimal)
            .then(|| solved.get_solution().dual_rows().to_vec())
    }

    fn model(&self, integral: bool, effort: Effort) -> Option<highs::Model> {
        let mut variables = ProblemVariables::new();
        let define =
            |binary| if binary && integral { variable().binary() } else { variable().clamp(0, 1) };
        let columns: Vec<Variable> =
            self.columns.iter().map(|&(_, b)| variables.add(define(b))).collect();
        let sum = |terms: &mut dyn Iterator<Item = (usize, f64)>| {
            let mut expression = Expression::default();
            terms.for_each(|(column, factor)| expression.add_mul(factor, columns[column]));
            expression
        };
        let cost = sum(&mut self.columns.iter().map(|&(cost, _)| cost).enumerate());
        let mut problem = variables.minimise(cost).using(good_lp::highs);
        for constraint in &self.constraints {
            problem.add_constraint(match constraint {
                Constraint::AtMost(terms, bound) => sum(&mut terms.iter().copied()).leq(*bound),
                Constraint::OneOf(members) => sum(&mut members.iter().map(|&m| (m, 1.0))).eq(1),
            });
        }
        let mut model = problem.try_into_inner().ok()?;
        // One thread gives the same result on every machine.
        model.try_set_option("threads", 1).ok()?;
        if let Some(left) = effort.control.time_left() {
            model.try_set_option("time_limit", left.as_secs_f64()).ok()?;
        }
        let control = std::ptr::from_ref(effort.control).cast_mut().cast();
        // SAFETY: the model is live, and both callers solve and drop it while they borrow the control.
        unsafe {
            highs_sys::Highs_setCallback(model.as_mut_ptr(), Some(interrupt), control);
            highs_sys::Highs_startCallback(
                model.as_mut_ptr(),
                highs_sys::kHighsCallbackMipInterrupt,
            );
            highs_sys::Highs_startCallback(
                model.as_mut_ptr(),
                highs_sys::kHighsCallbackSimplexInterrupt,
            );
        }
        (!effort.control.must_stop()).then_some(model)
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
