//! Which variables belong to which function, and multipliers found function by function.

use crate::search::ids::SubproblemId;
use crate::search::linear::multipliers::Multipliers;
use crate::search::linear::problem::Problem;
use std::collections::BTreeMap;

const MOST_SHARED: usize = 8;
const SWEEPS: usize = 4;

/// Which variables each subproblem of rows has. Rows of [`SubproblemId::COMMON`] tie no variables together
/// here; that subproblem has the variables that no other has.
pub struct Layout {
    pub subproblems: BTreeMap<SubproblemId, Vec<usize>>,
    /// For each variable, its number of subproblems.
    pub degrees: Vec<usize>,
    /// The rows of [`SubproblemId::COMMON`].
    pub common_rows: Vec<usize>,
}

impl Layout {
    /// `None` unless there are several subproblems, each with few shared variables.
    pub fn of(problem: &Problem) -> Option<Self> {
        let (mut subproblems, mut degrees) =
            (BTreeMap::<SubproblemId, Vec<usize>>::new(), Vec::new());
        for (index, var) in problem.vars.iter().enumerate() {
            let mut own: Vec<SubproblemId> =
                var.rows.iter().map(|&row| problem.rows[row].subproblem).collect();
            own.retain(|&subproblem| subproblem != SubproblemId::COMMON);
            own.sort_unstable();
            own.dedup();
            own.resize(own.len().max(1), SubproblemId::COMMON);
            own.iter()
                .for_each(|&subproblem| subproblems.entry(subproblem).or_default().push(index));
            degrees.push(own.len());
        }
        let has_few_shared = |members: &Vec<usize>| {
            let shared = members.iter().filter(|&&var| degrees[var] > 1);
            let sizes: Vec<f64> =
                shared.map(|&var| problem.vars[var].len() as f64).filter(|&n| n > 1.0).collect();
            sizes.len() <= MOST_SHARED && sizes.iter().product::<f64>() < 1e18
        };
        let rows = 0..problem.rows.len();
        let common_rows =
            rows.filter(|&row| problem.rows[row].subproblem == SubproblemId::COMMON).collect();
        (subproblems.len() > 1 && subproblems.values().all(has_few_shared)).then_some(Self {
            subproblems,
            degrees,
            common_rows,
        })
    }

    /// Sets one subproblem's multipliers at a time, with the others' held. That ends a little short of the
    /// linear relaxation, in time that grows only linearly. Common rows get no multiplier.
    pub fn multipliers(&self, problem: &Problem) -> Multipliers {
        let mut of_row = vec![0.0; problem.rows.len()];
        let part = |(&subproblem, vars): (&SubproblemId, &Vec<usize>)| {
            problem.part(vars, |row| {
                problem.rows[row].subproblem == subproblem && subproblem != SubproblemId::COMMON
            })
        };
        let mut parts: Vec<(Problem, Vec<usize>)> = self.subproblems.iter().map(part).collect();
        for _ in 0..SWEEPS {
            for ((part, rows), vars) in parts.iter_mut().zip(self.subproblems.values()) {
                rows.iter().for_each(|&row| of_row[row] = 0.0);
                for (own, var) in
                    part.vars.iter_mut().zip(vars.iter().map(|&var| &problem.vars[var]))
                {
                    own.cost = (0..var.len()).map(|index| var.lagrangian(index, &of_row)).collect();
                }
                let own = Multipliers::by_simplex(part, f64::INFINITY).of_row;
                rows.iter().zip(own).for_each(|(&row, multiplier)| of_row[row] = multiplier);
            }
        }
        Multipliers::new(problem, of_row)
    }
}
