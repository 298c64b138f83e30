//! The result of `bywire explain`.

mod facts;

use super::topics::{allocation, alternatives, design, figures, reasons, targets, verdict};
use super::words::{self, designs};
use super::{Page, StudyResult, Table, row, solution};
use crate::results::{Evaluation, Explanation};
use crate::study::Study;
use facts::Facts;

impl StudyResult for Explanation {
    fn page(&self, study: &Study, page: &mut Page) {
        let Some((evaluation, found)) = self.evaluation().zip(self.reasons.as_ref()) else {
            if let Some(search) = self.solution() {
                solution::add(page, study, search, &self.left_out);
            }
            return;
        };
        verdict::title(page, study);
        if let Some(search) = self.solution() {
            verdict::of_search(page, study, search, &self.left_out);
        } else {
            verdict::of_given(page, evaluation);
            page.notes(words::left_out(&self.left_out));
        }
        design::add(page, study, evaluation);
        allocation::add(page, evaluation);
        alternatives::add_prices(page, study, &self.alternatives);
        targets::add_margins(page, study, evaluation, &found.margins, |_| None);
        figures::missions(page, study, evaluation);
        reasons::add(page, study, evaluation, self);
        page.listing(reasons::next_best(study, evaluation, next_best(self)));
        verdict::assumptions(page, evaluation);
    }

    fn csv(&self, study: &Study) -> Table {
        let Some(evaluation) = self.evaluation() else {
            return self.solution().map(|search| search.csv(study)).unwrap_or_default();
        };
        let mut facts = Facts::new();
        let figures = ["cost", "risk_per_h", "meets_targets"];
        let values =
            |design: &Evaluation| row![design.cost.total, design.risk_per_h, design.meets_targets];
        facts.add(["design", "", "design", ""], &figures, values(evaluation));
        for (name, label) in &evaluation.design.choices {
            facts.add(["design", name, "", ""], &["label"], row![label]);
        }
        let network = evaluation.design.network.as_ref().map(|_| "network");
        for name in evaluation.design.blocks.keys().map(String::as_str).chain(network) {
            facts.add(
                ["design", name, "", ""],
                &["units"],
                row![designs::block(&evaluation.design, name)],
            );
        }
        for other in &self.alternatives {
            let values = row![
                other.status.to_string(),
                other.extra_cost,
                other.best.as_ref().map(|best| best.risk_per_h)
            ];
            facts.add(
                ["alternative", &other.label, &other.decision, ""],
                &["status", "extra_cost", "risk_per_h"],
                values,
            );
        }
        if let Some(reasons) = &self.reasons {
            facts.reasons(reasons);
        }
        facts.after_a_fault(evaluation);
        if let Some(drawn) = &self.uncertainty {
            facts.uncertainty(drawn);
        }
        for next in next_best(self) {
            let changes = designs::changes(study, &evaluation.design, &next.design).join("; ");
            facts.add(["next_best", &changes, "design", ""], &figures, values(next));
        }
        for part in &self.left_out {
            facts.add(["left_out", &part.to_string(), "", ""], &[""], row![None::<f64>]);
        }
        facts.0
    }
}

fn next_best(explanation: &Explanation) -> &[Evaluation] {
    explanation.solution().map_or(&[], |search| &search.next_best)
}
