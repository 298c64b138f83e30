//! The result of `bywire explain`.

pub mod conflict;
pub mod json;
pub mod words;

use super::optimum::Optimized;
use super::words::counted;
use super::{Page, Render, Table, Tone, evaluation, number, row};
use crate::evaluate::{Evaluation, Evaluator};
use crate::explain::{Explanation, Margin, Uncertainty};
use json::Facts;
use serde_json::Value;

/// The most rows of a list on a terminal.
const SHOWN: usize = 20;
const SHOWN_SAVINGS: usize = 12;
const SHOWN_SOURCES: usize = 10;
const SHOWN_FUNCTIONS: usize = 5;

pub struct Explained<'a> {
    pub evaluator: &'a Evaluator<'a>,
    pub evaluation: &'a Evaluation,
    /// The search that found the design, unless it was given.
    pub search: Option<Optimized<'a>>,
    pub explanation: &'a Explanation,
    pub uncertainty: Option<&'a Uncertainty>,
}

fn shortened(page: &mut Page, mut table: Table, most: usize) {
    let all = table.rows.len();
    table.rows.truncate(most);
    if all > 0 {
        page.table(&table);
    }
    words::note_rest(page, all, most);
}

impl Explained<'_> {
    fn headline(&self, page: &mut Page) {
        if let Some(search) = &self.search {
            return search.headline(page);
        }
        let cost = number::amount(self.evaluation.cost.total);
        let (verdict, tone) = match self.evaluation.checks.iter().filter(|c| !c.met).count() {
            0 => ("misses no target".into(), Tone::Good),
            missed => (format!("misses {}", counted(missed, "target")), Tone::Bad),
        };
        page.headline(&format!("The design costs {cost} and {verdict}."), tone);
    }

    fn margins(&self, page: &mut Page) {
        let study = self.evaluator.study;
        let mut margins: Vec<&Margin> = self.explanation.margins.iter().collect();
        if margins.is_empty() {
            return page.paragraph("The study sets no target.");
        }
        if margins.len() > SHOWN {
            margins.sort_by(|a, b| a.left().total_cmp(&b.left()));
        }
        page.heading(if margins.len() > SHOWN { "Margins, smallest first" } else { "Margins" });
        shortened(page, words::margins(study, margins), SHOWN);
        page.note(&words::margin_legend(study.objective));
    }

    /// The functions that a terminal has room for: all in their order, or those with the most risk.
    fn shown_functions(&self) -> Vec<usize> {
        let figures = &self.evaluation.functions;
        let mut functions: Vec<usize> = (0..figures.len()).collect();
        if functions.len() > SHOWN_FUNCTIONS {
            functions.sort_by(|&a, &b| figures[b].risk.total_cmp(&figures[a].risk));
            functions.truncate(SHOWN_FUNCTIONS);
        }
        functions
    }

    fn importance(&self, page: &mut Page) {
        let study = self.evaluator.study;
        for function in self.shown_functions() {
            let contributions = &self.explanation.contributions[function];
            let risk = number::per_hour(self.evaluation.functions[function].risk);
            page.heading(&format!("The risk of {}: {risk}", study.functions[function].name));
            shortened(page, words::contributions(study, contributions), SHOWN_SOURCES);
            page.note(&words::best_upgrade(study, contributions));
        }
        page.paragraph(words::IMPORTANCE);
        if study.functions.len() > SHOWN_FUNCTIONS {
            page.note(&format!(
                "These are the {SHOWN_FUNCTIONS} of {} functions with the most risk; `--format json` lists them all.",
                study.functions.len()
            ));
        }
    }
}

impl Render for Explained<'_> {
    fn page(&self, page: &mut Page) {
        let Self { evaluator, evaluation, explanation, .. } = *self;
        let study = evaluator.study;
        evaluation::title(page, study);
        self.headline(page);
        evaluation::design(page, study, evaluation);
        self.margins(page);
        page.heading("Why not cheaper");
        page.paragraph(&words::savings_verdict(study, explanation));
        shortened(page, words::savings(study, &explanation.savings), SHOWN_SAVINGS);
        self.importance(page);
        if !evaluation.checks.is_empty() {
            page.heading("Longer and hotter");
            page.bullets(words::endurance(study, &explanation.endurance));
        }
        if let Some(uncertainty) = self.uncertainty {
            page.heading("Uncertain rates");
            page.paragraph(&words::uncertainty_verdict(uncertainty));
            shortened(page, words::odds(study, evaluation, uncertainty), SHOWN);
            page.table(&words::spreads(study, uncertainty, &self.shown_functions()));
        }
        self.search.iter().for_each(|search| search.runners_up(page, evaluation));
        evaluation::taken_for_granted(page, evaluator, evaluation);
    }

    fn json(&self) -> Value {
        let study = self.evaluator.study;
        let design = match &self.search {
            Some(search) => search.json(),
            None => super::json::evaluation(self.evaluator, Some(self.evaluation)),
        };
        let mut result = super::json::joined(design, json::explanation(study, self.explanation));
        result["uncertainty"] =
            self.uncertainty.map(|own| json::uncertainty(study, self.evaluation, own)).into();
        result
    }

    fn csv(&self) -> Table {
        let (study, evaluation) = (self.evaluator.study, self.evaluation);
        let mut facts = Facts::new();
        let figures = ["cost", "risk_per_h", "meets_targets"];
        let values = |own: &Evaluation| row![own.cost.total, own.risk, own.meets_targets()];
        facts.add(["design", "", "design", ""], &figures, values(evaluation));
        for (id, block) in study.blocks.iter().enumerate() {
            let units = super::words::block_design(study, &evaluation.design, id);
            facts.add(["design", &block.name, "", ""], &["units"], row![units]);
        }
        facts.explanation(study, self.explanation);
        self.uncertainty.inspect(|own| facts.uncertainty(study, evaluation, own));
        for next in self.search.iter().flat_map(|search| &search.optimum.runners_up) {
            let changes = super::words::changes(study, &evaluation.design, &next.design).join("; ");
            facts.add(["next_best", &changes, "design", ""], &figures, values(next));
        }
        facts.0
    }
}
