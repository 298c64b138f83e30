//! How a search ended, and how a design stands to its targets.

use crate::report::{Page, Tone, number, words};
use crate::results::{Evaluation, LeftOut, Proof, Solution, Status, Stop};
use crate::study::Study;

/// The study's name and mission.
pub fn title(page: &mut Page, study: &Study) {
    let others = match study.missions.len() {
        0 => String::new(),
        count => format!(", and {}", words::counted(count, "other mission")),
    };
    page.heading(format!("{}: {}{others}", study.name, words::mission(&study.mission)));
}

/// `meets every target`, `misses 2 targets`
pub fn standing(evaluation: &Evaluation) -> (String, Tone) {
    match evaluation.missed().count() {
        0 if evaluation.targets.is_empty() => ("has no target to meet".into(), Tone::Plain),
        0 => ("meets every target".into(), Tone::Good),
        missed => (format!("misses {}", words::counted(missed, "target")), Tone::Bad),
    }
}

pub fn of_given(page: &mut Page, evaluation: &Evaluation) {
    let (standing, tone) = standing(evaluation);
    page.headline(
        format!("The design costs {} and {standing}.", number::amount(evaluation.cost.total)),
        tone,
    );
}

pub fn of_search(page: &mut Page, study: &Study, solution: &Solution, left_out: &[LeftOut]) {
    let tone = match solution.status {
        Status::Optimal => Tone::Good,
        Status::Feasible => Tone::Plain,
        Status::Infeasible | Status::Unknown => Tone::Bad,
    };
    page.headline(ending(study, solution), tone);
    page.notes(grounds(solution));
    page.notes(words::left_out(left_out));
}

/// How a search ended and how much that proves, in a sentence or two.
pub fn ending(study: &Study, solution: &Solution) -> String {
    let Some(best) = &solution.best else {
        return match solution.status {
            Status::Infeasible => "Infeasible: no design meets the targets.".into(),
            _ => "Unknown: no design was found, and none was ruled out.".into(),
        };
    };
    let (figure, attained, better) = match study.objective {
        crate::study::Objective::Cost => ("cost", best.cost.total, "cheaper"),
        crate::study::Objective::Risk => ("risk", best.risk_per_h, "safer"),
    };
    let value = |value| number::objective(study.objective, value);
    if solution.status == Status::Optimal {
        return format!(
            "Optimal: {figure} {}. No {better} design meets the targets.",
            value(attained)
        );
    }
    let bound = solution.lower_bound.unwrap_or(0.0);
    format!(
        "Feasible, not proved best: {figure} {}. No design that meets the targets is below {}, a gap of {}.",
        value(attained),
        value(bound),
        number::percent(if attained > 0.0 { 1.0 - bound / attained } else { 0.0 })
    )
}

/// What the proof rests on, or why there is none.
pub fn grounds(solution: &Solution) -> Option<String> {
    solution.proof.map(proof).or(solution.stopped_by.map(lack_of_proof))
}

fn proof(Proof { method, solver_answers, overturned_answers, neighbours }: Proof) -> String {
    let mut text = format!("Proved by {method}");
    if solver_answers > 0 {
        text += &format!(
            ", with {} of HiGHS confirmed by a second run",
            words::counted(solver_answers, "answer")
        );
    }
    if overturned_answers > 0 {
        text += &format!(" and {overturned_answers} overturned");
    }
    if neighbours > 0 {
        text += &format!("; checked against {}", words::counted(neighbours, "neighbouring design"));
    }
    text + "."
}

fn lack_of_proof(stop: Stop) -> String {
    let remedy = match stop {
        Stop::Greedy => "Leave `--method greedy` out.",
        Stop::TimeLimit | Stop::Interrupted => "Give it more time.",
        Stop::TooLarge => "Narrow the choices, or split the functions.",
        Stop::SolverFailed | Stop::CheckFailed => {
            "Try another `--method`, and report this as a fault."
        }
        Stop::Precision => "Check the sizes of the study's costs, rates and targets.",
    };
    format!("There is no proof, because {stop}. {remedy}")
}

pub fn assumptions(page: &mut Page, evaluation: &Evaluation) {
    if !evaluation.assumptions.is_empty() {
        page.heading("Assumptions");
        page.bullets(&evaluation.assumptions);
    }
}
