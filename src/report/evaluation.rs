//! The result of `bywire evaluate`.

use super::topics::{allocation, design, faults, figures, targets, verdict};
use super::{Page, StudyResult, Table, designs};
use crate::results::{Assessment, Evaluation};
use crate::study::Study;

/// A design, its targets, and what its functions and routes attain.
pub fn add_design(page: &mut Page, study: &Study, evaluation: &Evaluation) {
    design::add(page, study, evaluation);
    targets::add(page, &evaluation.targets);
    page.listing(figures::functions(page, study, evaluation));
    page.listing(figures::routes(evaluation));
    allocation::add(page, evaluation);
}

impl StudyResult for Assessment {
    fn page(&self, study: &Study, page: &mut Page) {
        let evaluation = self.figures();
        verdict::title(page, study);
        verdict::of_given(page, &evaluation);
        add_design(page, study, &evaluation);
        figures::missions(page, study, &evaluation);
        for (name, function) in &self.functions {
            page.heading(format!("How {name} can fail"));
            faults::add_ways_to_fail(page, study, name, function);
        }
        verdict::assumptions(page, &evaluation);
    }

    fn csv(&self, study: &Study) -> Table {
        self.figures().csv(study)
    }
}

impl StudyResult for Evaluation {
    fn page(&self, study: &Study, page: &mut Page) {
        verdict::title(page, study);
        verdict::of_given(page, self);
        add_design(page, study, self);
        verdict::assumptions(page, self);
    }

    fn csv(&self, study: &Study) -> Table {
        designs::table(study, &[], [(Vec::new(), Some(self))])
    }
}
