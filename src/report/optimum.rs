//! The result of `bywire optimize`.

use super::explain::conflict;
use super::{Page, Render, Table, Tone, designs, evaluation, number, row, words};
use crate::diagnostic::Diagnostic;
use crate::evaluate::{Evaluation, Evaluator};
use crate::results::{Conflict, LeftOut, Solution};
use crate::search::{Ending, Optimum, Proof, Stop};
use crate::study::{Objective, Study};

pub struct Optimized<'a> {
    pub evaluator: Evaluator<'a>,
    pub optimum: Optimum,
    /// Why there is no design, if that is proved.
    pub conflict: Option<Conflict>,
    /// About the best design.
    pub warnings: Vec<Diagnostic>,
}

/// A cost, or a risk where that is the objective.
pub fn objective_value(objective: Objective, value: f64) -> String {
    match objective {
        Objective::Cost => number::amount(value),
        Objective::Risk => number::per_hour(value),
    }
}

/// How a search ended and how much that proves, in a sentence or two.
pub fn verdict(study: &Study, ending: &Ending) -> String {
    let objective = study.objective;
    let value = |value| objective_value(objective, value);
    let (figure, better) = match objective {
        Objective::Cost => ("cost", "cheaper"),
        Objective::Risk => ("risk", "safer"),
    };
    match ending {
        Ending::Optimal(best) => {
            format!(
                "Optimal: {figure} {}. No {better} design meets the targets.",
                value(best.objective(objective))
            )
        }
        Ending::Feasible { best, lower_bound } => {
            let attained = best.objective(objective);
            let gap =
                number::percent(if attained > 0.0 { 1.0 - lower_bound / attained } else { 0.0 });
            format!(
                "Feasible, not proved best: {figure} {}. No design that meets the targets is below {}, a gap of {gap}.",
                value(attained),
                value(*lower_bound)
            )
        }
        Ending::Infeasible => "Infeasible: no design meets the targets.".into(),
        Ending::Unknown { .. } => "Unknown: no design was found, and none was ruled out.".into(),
    }
}

/// What a proof rests on, in a sentence.
pub fn grounds(proof: &Proof) -> String {
    let Proof { method, solver_answers, overturned_answers, neighbours } = *proof;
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

/// Why there is no proof, and what to do about it.
pub fn lack_of_proof(stop: Stop) -> String {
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

impl Optimized<'_> {
    pub fn result(&self) -> Solution {
        let solution = Solution::of(&self.evaluator, &self.optimum, self.conflict.clone());
        Solution { warnings: self.warnings.clone(), ..solution }
    }

    pub fn left_out(&self) -> Vec<LeftOut> {
        LeftOut::of_search(&self.optimum, self.conflict.as_ref().is_none_or(|own| own.complete))
    }

    pub fn headline(&self, page: &mut Page) {
        let Optimum { ending, proof, stop, .. } = &self.optimum;
        let tone = match ending {
            Ending::Optimal(_) => Tone::Good,
            Ending::Feasible { .. } => Tone::Plain,
            Ending::Infeasible | Ending::Unknown { .. } => Tone::Bad,
        };
        page.headline(&verdict(self.evaluator.study, ending), tone);
        proof
            .as_ref()
            .map(grounds)
            .or(stop.map(lack_of_proof))
            .inspect(|sentence| page.note(sentence));
    }

    fn greedy_alone(&self, best: &Evaluation) -> Option<String> {
        let objective = self.evaluator.study.objective;
        let reached = self.optimum.greedy.map(|value| (value, objective_value(objective, value)));
        self.optimum.has_tried_greedy.then(|| match (reached, objective) {
            (None, _) => "Greedy alone found no design.".into(),
            (Some((value, text)), Objective::Cost)
                if value > best.cost.total && best.cost.total > 0.0 =>
            {
                format!(
                    "Greedy alone would have cost {text}, {} more.",
                    number::percent(value / best.cost.total - 1.0)
                )
            }
            (Some((_, text)), Objective::Cost) => {
                format!("Greedy alone would have cost {text} too.")
            }
            (Some((_, text)), Objective::Risk) => {
                format!("Greedy alone would have reached a risk of {text}.")
            }
        })
    }

    pub fn runners_up(&self, page: &mut Page, best: &Evaluation) {
        let mut table =
            Table::new(["rank", "cost", "risk", "differs from the best in"]).align_right(0..3);
        for (rank, next) in (2usize..).zip(&self.optimum.runners_up) {
            let changes =
                words::changes(self.evaluator.study, &best.design, &next.design).join("; ");
            table.push(row![
                rank,
                number::amount(next.cost.total),
                number::per_hour(next.risk),
                changes
            ]);
        }
        if !table.rows.is_empty() {
            page.heading("Next best");
            page.table(&table);
        }
    }
}

impl Render for Optimized<'_> {
    fn page(&self, page: &mut Page) {
        let (study, ending) = (self.evaluator.study, &self.optimum.ending);
        evaluation::title(page, study);
        self.headline(page);
        words::left_out(&self.left_out()).inspect(|sentence| page.note(sentence));
        self.conflict.iter().for_each(|own| conflict::page(page, study, own));
        let Some(best) = ending.best() else { return };
        self.greedy_alone(best).inspect(|sentence| page.note(sentence));
        evaluation::design(page, study, best);
        evaluation::figures(page, study, best);
        self.runners_up(page, best);
        evaluation::taken_for_granted(page, &self.evaluator, best);
    }

    fn json(&self) -> impl serde::Serialize {
        self.result()
    }

    fn csv(&self) -> Table {
        let Solution { status, lower_bound, best, next_best, .. } = &self.result();
        let first = (row![1usize, status.to_string(), *lower_bound], best.as_ref());
        let rest = (2usize..)
            .zip(next_best)
            .map(|(rank, next)| (row![rank, "feasible", None::<f64>], Some(next)));
        let rows = std::iter::once(first).chain(rest);
        designs::table(self.evaluator.study, &["rank", "status", "lower_bound"], rows)
    }
}
