//! The three exact methods against one another and against enumeration.

use super::dynamic::{FULL_BUDGET, deepen};
use super::*;
use crate::search::answer::Answer;
use crate::search::control::{Control, Effort};
use crate::search::ids::{OptionId, SubproblemId};
use crate::search::proof::Tally;
use crate::units::tolerance::assert_close;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

/// Subproblems with two rows each over their own variables and two of the shared ones. Terms are near
/// 1e-9, and the second row's have both signs. Odd seeds add a row over all variables.
fn random_problem(
    seed: u64,
    subproblems: usize,
    own: usize,
    shared: usize,
    options: usize,
) -> Problem {
    let mut rng = Pcg64::seed_from_u64(seed);
    let step = if seed.is_multiple_of(3) { 0.0 } else { 1.0 };
    let mut problem = Problem { step, ..Problem::default() };
    let mut subproblems_of: Vec<Vec<usize>> =
        (0..subproblems * own).map(|var| vec![var / own]).collect();
    subproblems_of.extend(vec![Vec::new(); shared]);
    for subproblem in 0..subproblems {
        let first = rng.random_range(0..shared - 1);
        for var in [first, rng.random_range(first + 1..shared)] {
            subproblems_of[subproblems * own + var].push(subproblem);
        }
        let share = (own + 2) as f64 * 1e-9;
        let bounds = [share * rng.random_range(0.25..0.6), share * rng.random_range(-0.1..0.2)];
        let subproblem = SubproblemId::new(subproblem + 1);
        problem.rows.extend(bounds.map(|bound| Row { bound, subproblem }));
    }
    for (id, subproblems) in subproblems_of.iter().enumerate() {
        let rows: Vec<usize> = subproblems
            .iter()
            .flat_map(|subproblem| [2 * subproblem, 2 * subproblem + 1])
            .collect();
        let mut var = Var {
            id: id.into(),
            rows,
            options: (0..options).map(OptionId::new).collect(),
            cost: Vec::new(),
            tie: Vec::new(),
            terms: Vec::new(),
        };
        for option in 0..options {
            let cost: f64 = 4.0 * option as f64 + rng.random_range(1.0..8.0);
            var.cost.push(if step > 0.0 { cost.round() } else { cost });
            var.tie.push(0.0);
            let terms =
                [rng.random_range(0.5..1.5) / (option + 1) as f64, rng.random_range(-0.5..0.5)];
            var.terms.extend(subproblems.iter().flat_map(|_| terms.map(|term| term * 1e-9)));
        }
        problem.vars.push(var);
    }
    if seed % 2 == 1 {
        let bound = problem.vars.len() as f64 * rng.random_range(1.8..3.0);
        for var in &mut problem.vars {
            let own = |index| var.terms_of(index).map(|(_, term)| term).collect::<Vec<f64>>();
            let weighed = (0..options)
                .flat_map(|index| [own(index), vec![rng.random_range(1..6).into()]].concat());
            var.terms = weighed.collect();
            var.rows.push(2 * subproblems);
        }
        problem.rows.push(Row { bound, subproblem: SubproblemId::COMMON });
    }
    problem
}

fn by_enumeration(problem: &Problem) -> Option<f64> {
    let solution = |mut number: usize| {
        let digit = |var: &Var| {
            let index = number % var.len();
            number /= var.len();
            index
        };
        problem.checked(problem.vars.iter().map(digit).collect())
    };
    let all = 0..problem.vars.iter().map(Var::len).product();
    all.filter_map(solution).map(|solution| solution.cost).reduce(f64::min)
}

#[track_caller]
fn assert_proved(problem: &Problem, answer: Answer<Solution>, expected: Option<f64>) {
    assert!(answer.stop().is_none());
    let best = answer.into_best();
    assert_eq!(best.is_some(), expected.is_some());
    if let Some((best, expected)) = best.zip(expected) {
        assert_close(problem.checked(best.indexes).unwrap().cost, expected, 1e-11);
    }
}

#[test]
fn each_method_equals_enumeration() {
    let (control, tally) = (Control::default(), Tally::default());
    let effort = Effort { control: &control, nodes: None, tally: &tally };
    let (mut feasible, mut tabulated) = (0, 0);
    for seed in 0..400 {
        let mut problem = random_problem(seed, 3, 2, 3, 3);
        let (expected, cutoff) = (by_enumeration(&problem), 1000.0);
        if !problem.presolve(cutoff) {
            assert_eq!(expected, None);
            continue;
        }
        let multipliers = multipliers(&problem, cutoff, effort);
        assert!(expected.is_none_or(|expected| multipliers.bound <= expected));
        assert_proved(
            &problem,
            deepen(&problem, &multipliers, cutoff, FULL_BUDGET, effort),
            expected,
        );
        assert_proved(
            &problem,
            milp::solve(&problem, &multipliers, cutoff, None, effort),
            expected,
        );
        feasible += usize::from(expected.is_some());
        for (part, _) in problem.split() {
            let (Some(layout), multipliers) =
                (tables::Layout::of(&part), super::multipliers(&part, cutoff, effort))
            else {
                continue;
            };
            let answer = tables::solve(&part, &layout, &multipliers, cutoff, None, effort).unwrap();
            assert_proved(&part, answer, by_enumeration(&part));
            tabulated += 1;
        }
    }
    assert!((60..380).contains(&feasible) && tabulated > 60, "{feasible} {tabulated}");
}

#[test]
fn tables_equal_the_milp_on_many_functions() {
    let (control, tally) = (Control::default(), Tally::default());
    let effort = Effort { control: &control, nodes: None, tally: &tally };
    for seed in 0..12 {
        let whole = random_problem(seed, 14, 4, 8, 6);
        for (part, _) in whole.split() {
            let (Some(layout), multipliers) =
                (tables::Layout::of(&part), multipliers(&part, 1e4, effort))
            else {
                continue;
            };
            let expected = milp::solve(&part, &multipliers, 1e4, None, effort)
                .into_best()
                .map(|best| best.cost);
            assert_proved(
                &part,
                tables::solve(&part, &layout, &multipliers, 1e4, None, effort).unwrap(),
                expected,
            );
        }
    }
}

#[test]
fn the_small_simplex_reaches_the_bound_of_the_solver() {
    let (control, tally) = (Control::default(), Tally::default());
    for seed in 0..20 {
        let problem = random_problem(seed, 3, 6, 3, 5);
        if let Some(solver) =
            milp::multipliers(&problem, Effort { control: &control, nodes: None, tally: &tally })
        {
            assert_close(
                Multipliers::by_simplex(&problem, f64::INFINITY).bound,
                solver.bound,
                1e-6,
            );
        }
    }
}

#[test]
fn a_solution_within_the_tolerance_of_the_solver_is_cut_off() {
    let var = |id: usize| Var {
        id: id.into(),
        options: [0, 1].map(OptionId::new).into(),
        cost: vec![1.0, 5.0],
        tie: vec![0.0; 2],
        rows: vec![0],
        terms: vec![5e-9 * (1.0 + 1e-10), 1e-9],
    };
    let problem = Problem {
        vars: vec![var(0), var(1)],
        rows: vec![Row { bound: 1e-8, subproblem: SubproblemId::COMMON }],
        step: 1.0,
    };
    let (control, tally) = (Control::default(), Tally::default());
    let answer = milp::solve(
        &problem,
        &Multipliers::new(&problem, vec![0.0]),
        f64::INFINITY,
        None,
        Effort { control: &control, nodes: None, tally: &tally },
    );
    assert_proved(&problem, answer, Some(6.0));
}
