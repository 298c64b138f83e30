//! The result of `bywire optimize`.

use super::topics::{conflict, reasons, verdict};
use super::{Page, StudyResult, Table, designs, evaluation, number, row};
use crate::results::{Evaluation, LeftOut, Solution};
use crate::study::{Objective, Study};

pub fn add(page: &mut Page, study: &Study, solution: &Solution, left_out: &[LeftOut]) {
    verdict::title(page, study);
    verdict::of_search(page, study, solution, left_out);
    if let Some(proved) = &solution.conflict {
        conflict::add(page, study, proved);
    }
    let Some(best) = &solution.best else { return };
    page.notes(
        solution.has_tried_greedy.then(|| greedy_alone(study.objective, solution.greedy, best)),
    );
    evaluation::add_design(page, study, best);
    page.listing(reasons::next_best(study, best, &solution.next_best));
    verdict::assumptions(page, best);
}

fn greedy_alone(objective: Objective, reached: Option<f64>, best: &Evaluation) -> String {
    let Some(reached) = reached else { return "Greedy alone found no design.".into() };
    let (text, cost) = (number::objective(objective, reached), best.cost.total);
    match objective {
        Objective::Cost if reached > cost && cost > 0.0 => {
            format!(
                "Greedy alone would have cost {text}, {} more.",
                number::percent(reached / cost - 1.0)
            )
        }
        Objective::Cost => format!("Greedy alone would have cost {text} too."),
        Objective::Risk => format!("Greedy alone would have reached a risk of {text}."),
    }
}

impl StudyResult for Solution {
    fn page(&self, study: &Study, page: &mut Page) {
        add(page, study, self, &self.left_out);
    }

    fn csv(&self, study: &Study) -> Table {
        let first = (row![1usize, self.status.to_string(), self.lower_bound], self.best.as_ref());
        let rest = (2usize..)
            .zip(&self.next_best)
            .map(|(rank, next)| (row![rank, "feasible", None::<f64>], Some(next)));
        designs::table(
            study,
            &["rank", "status", "lower_bound"],
            std::iter::once(first).chain(rest),
        )
    }
}
