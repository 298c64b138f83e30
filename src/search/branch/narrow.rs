//! Narrowing the range that each hazard of an MTTF can have in an assignment within the cutoff.

use super::relax::Ranges;
use crate::search::linear::{Multipliers, Problem, Row, Var};
use crate::search::model::{Constraint, Grid, Model};

/// A point is left alone if its chord errs by less than this share of the target.
const NEGLIGIBLE: f64 = 2e-8;

/// How far above exp(−H) the chord of one point can lie, as a share of the target.
fn chord_error(weight: f64, (least, most): (f64, f64)) -> f64 {
    weight * (-least).exp() * ((most - least).powi(2) / 8.0).min(1.0)
}

/// How far the row of an MTTF can overrate an assignment, as a share of the target.
pub fn looseness(grid: &Grid, ranges: &Ranges) -> f64 {
    grid.weights.iter().zip(ranges).map(|(&weight, &range)| chord_error(weight, range)).sum()
}

/// Bounds each hazard from both sides over the relaxation of two rows: the constraint's own `row`, and
/// the cutoff with all other rows dualized into it. This is optimality-based bound tightening
/// (Quesada and Grossmann 1993): min ±H subject to both rows, of which a Lagrangian bound is taken.
pub fn narrow(
    model: &Model,
    constraint: &Constraint,
    (problem, row): (&Problem, usize),
    multipliers: &Multipliers,
    cutoff: f64,
    ranges: &mut Ranges,
) {
    let Some(grid) = constraint.grid() else { return };
    let mut others = multipliers.of_row.clone();
    others[row] = 0.0;
    let budget = cutoff - problem.bound(&others);
    let mut small = Problem {
        rows: vec![
            Row { bound: budget, subproblem: crate::search::ids::SubproblemId::COMMON },
            problem.rows[row],
        ],
        ..Problem::default()
    };
    for var in problem.vars.iter().filter(|var| var.rows.contains(&row)) {
        let least = var.best(&others).1;
        let own = |index| var.terms_of(index).find(|term| term.0 == row).map_or(0.0, |term| term.1);
        let terms =
            (0..var.len()).flat_map(|i| [var.lagrangian(i, &others) - least, own(i)]).collect();
        small.vars.push(Var { rows: vec![0, 1], terms, ..var.clone() });
    }
    let worth = (looseness(grid, ranges) / 1000.0).max(NEGLIGIBLE);
    for (point, range) in ranges.iter_mut().enumerate() {
        if chord_error(grid.weights[point], *range) < worth {
            continue;
        }
        let [least, most] = [1.0, -1.0].map(|sign| {
            for (var, &(variable, offset)) in small.vars.iter_mut().zip(&constraint.members) {
                let hazards =
                    var.options.iter().map(|&o| model.option(variable, o).sums[offset + point]);
                var.cost.iter_mut().zip(hazards).for_each(|(cost, hazard)| *cost = sign * hazard);
            }
            sign * Multipliers::by_simplex(&small, f64::INFINITY).bound
        });
        *range = (range.0.max(least), range.1.min(most));
    }
}
