//! The result of `bywire optimize`.

use super::explain::conflict;
use super::{Page, Render, Table, Tone, evaluation, json, number, row, words};
use crate::evaluate::{Evaluation, Evaluator};
use crate::results::Conflict;
use crate::search::{Ending, Method, Optimum};
use crate::study::Objective;
use serde_json::json;

pub struct Optimized<'a> {
    pub evaluator: &'a Evaluator<'a>,
    pub optimum: &'a Optimum,
    /// Why there is no design, if that is proved.
    pub conflict: Option<&'a Conflict>,
    pub method: Method,
}

/// A cost, or a risk where that is the objective.
pub fn objective_value(objective: Objective, value: f64) -> String {
    match objective {
        Objective::Cost => number::amount(value),
        Objective::Risk => number::per_hour(value),
    }
}

/// How a search ended and how much that proves, in a sentence or two.
pub fn verdict(ending: &Ending, objective: Objective) -> String {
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

impl Optimized<'_> {
    pub fn headline(&self, page: &mut Page) {
        let (study, ending) = (self.evaluator.study, &self.optimum.ending);
        let tone = match ending {
            Ending::Optimal(_) => Tone::Good,
            Ending::Feasible { .. } => Tone::Plain,
            Ending::Infeasible | Ending::Unknown { .. } => Tone::Bad,
        };
        page.headline(&verdict(ending, study.objective), tone);
        if let Ending::Feasible { .. } | Ending::Unknown { .. } = ending {
            page.note(match self.method {
                Method::Greedy => "Leave `--method greedy` out for a proof.",
                _ => "The search ended early. Give it more time for a proof.",
            });
        }
    }

    fn greedy_alone(&self, best: &Evaluation) -> Option<String> {
        let objective = self.evaluator.study.objective;
        let reached = self.optimum.greedy.map(|value| (value, objective_value(objective, value)));
        matches!(self.method, Method::Auto | Method::Milp).then(|| match (reached, objective) {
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
        if !self.optimum.is_ranked {
            page.paragraph("The search ended before all the next-best designs were proved.");
        }
    }
}

impl Render for Optimized<'_> {
    fn page(&self, page: &mut Page) {
        let (study, ending) = (self.evaluator.study, &self.optimum.ending);
        evaluation::title(page, study);
        self.headline(page);
        self.conflict.inspect(|own| conflict::page(page, study, own));
        let Some(best) = ending.best() else { return };
        self.greedy_alone(best).inspect(|sentence| page.note(sentence));
        evaluation::design(page, study, best);
        evaluation::figures(page, study, best);
        self.runners_up(page, best);
        evaluation::taken_for_granted(page, self.evaluator, best);
    }

    fn json(&self) -> serde_json::Value {
        let Optimum { ending, greedy, runners_up, is_ranked, .. } = self.optimum;
        let objective = self.evaluator.study.objective;
        let head = json!({"status": ending.status(), "lower_bound": ending.lower_bound(objective), "greedy": greedy});
        let mut result = json::joined(head, json::evaluation(self.evaluator, ending.best()));
        result["next_best"] =
            runners_up.iter().map(|next| json::evaluation(self.evaluator, Some(next))).collect();
        result["next_best_complete"] = json!(is_ranked);
        result["conflict"] = json!(self.conflict);
        result
    }

    fn csv(&self) -> Table {
        let (study, ending) = (self.evaluator.study, &self.optimum.ending);
        let first =
            (row![1usize, ending.status(), ending.lower_bound(study.objective)], ending.best());
        let rest = (2usize..).zip(&self.optimum.runners_up);
        let rest = rest.map(|(rank, next)| (row![rank, "feasible", None::<f64>], Some(next)));
        json::designs(study, &["rank", "status", "lower_bound"], std::iter::once(first).chain(rest))
    }
}
