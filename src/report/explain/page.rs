//! The result of `bywire explain`.

use super::facts::Facts;
use super::words;
use crate::diagnostic::Diagnostic;
use crate::evaluate::{Evaluation, Evaluator};
use crate::explain::{Contribution, Explanation, Margin};
use crate::report::optimum::Optimized;
use crate::report::origin::Origin;
use crate::report::words::{block_design, changes, left_out};
use crate::report::{Page, Render, Table, alternatives, evaluation, number, row};
use crate::results::{self, LeftOut, Reasons, Subject, Uncertainty};

/// The most rows of a list on a terminal.
const SHOWN: usize = 20;
const SHOWN_PRICES: usize = 40;
const SHOWN_SAVINGS: usize = 12;
const SHOWN_SOURCES: usize = 10;
const SHOWN_FUNCTIONS: usize = 5;

pub struct Explained<'a> {
    pub origin: Origin<'a>,
    /// Present exactly if there is a design.
    pub explanation: Option<Explanation>,
    pub warnings: Vec<Diagnostic>,
}

impl Explained<'_> {
    pub fn chosen(&self) -> Option<(&Evaluation, &Explanation)> {
        self.origin.evaluation().zip(self.explanation.as_ref())
    }

    pub fn left_out(&self) -> Vec<LeftOut> {
        let mut parts = self.origin.search().map(Optimized::left_out).unwrap_or_default();
        parts.extend(self.explanation.iter().flat_map(LeftOut::of));
        parts
    }

    pub fn reasons(&self) -> Option<Reasons> {
        Some(Reasons::of(self.origin.evaluator().study, self.explanation.as_ref()?))
    }

    pub fn alternatives(&self) -> Vec<results::Alternative> {
        let Some((chosen, explanation)) = self.chosen() else { return Vec::new() };
        let each = explanation.alternatives.each.iter();
        each.map(|own| results::Alternative::of(self.origin.evaluator(), chosen, own)).collect()
    }

    pub fn uncertainty(&self) -> Option<Uncertainty> {
        let (chosen, explanation) = self.chosen()?;
        Some(Uncertainty::of(
            self.origin.evaluator().study,
            chosen,
            explanation.uncertainty.as_ref()?,
        ))
    }

    pub fn result(&self) -> results::Explanation {
        let subject = match &self.origin {
            Origin::Given(evaluator, given) => {
                Subject::Given(results::Evaluation::of(evaluator, given).into())
            }
            Origin::Searched(search) => {
                Subject::Best(results::Solution { left_out: Vec::new(), ..search.result() }.into())
            }
        };
        let (reasons, uncertainty) = (self.reasons(), self.uncertainty());
        results::Explanation {
            subject,
            reasons,
            alternatives: self.alternatives(),
            uncertainty,
            left_out: self.left_out(),
            warnings: self.warnings.clone(),
        }
    }
}

/// An explained design, on its way to a page.
struct Sheet<'a> {
    evaluator: &'a Evaluator<'a>,
    evaluation: &'a Evaluation,
    explanation: &'a Explanation,
}

fn shortened(page: &mut Page, mut table: Table, most: usize) {
    let all = table.rows.len();
    table.rows.truncate(most);
    if all > 0 {
        page.table(&table);
    }
    words::note_rest(page, all, most);
}

impl Sheet<'_> {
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
        let stops = margins.iter().take(SHOWN).filter_map(|own| {
            let step = words::stopped(study, self.explanation, own.check.target)?;
            Some(format!("{} stops {step}.", words::target(study, own.check.target)))
        });
        let stops = Vec::from_iter(stops);
        shortened(page, words::margins(study, margins), SHOWN);
        page.note(&words::margin_legend(study.objective));
        if !stops.is_empty() {
            page.bullets(stops);
        }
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

    fn importance(&self, page: &mut Page, all: &[Vec<Contribution>]) {
        let study = self.evaluator.study;
        for function in self.shown_functions() {
            let contributions = &all[function];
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

    fn reasons(&self, page: &mut Page) {
        let Self { evaluator, evaluation, explanation } = *self;
        let study = evaluator.study;
        if !explanation.alternatives.each.is_empty() {
            page.heading("The price of each other alternative");
            shortened(
                page,
                alternatives::prices(study, evaluation, &explanation.alternatives.each),
                SHOWN_PRICES,
            );
            page.note(alternatives::PRICES);
        }
        self.margins(page);
        if let Some(savings) = &explanation.savings {
            page.heading("Why not cheaper");
            page.paragraph(&words::savings_verdict(study, savings));
            shortened(page, words::savings(study, savings), SHOWN_SAVINGS);
        }
        if !explanation.mechanisms.is_empty() {
            page.heading("What each mechanism buys");
            shortened(page, words::mechanisms(study, evaluation, &explanation.mechanisms), SHOWN);
            page.note(words::WORTH);
        }
        explanation.contributions.iter().for_each(|all| self.importance(page, all));
        if let Some(endurance) = explanation.endurance.filter(|_| !evaluation.checks.is_empty()) {
            page.heading("Longer and hotter");
            page.bullets(words::endurance(study, &endurance));
        }
        if let Some(uncertainty) = &explanation.uncertainty {
            page.heading("Uncertain rates");
            page.paragraph(&words::uncertainty_verdict(uncertainty));
            shortened(page, words::odds(study, evaluation, uncertainty), SHOWN);
            page.table(&words::spreads(study, uncertainty, &self.shown_functions()));
        }
    }
}

impl Render for Explained<'_> {
    fn page(&self, page: &mut Page) {
        let (evaluator, search) = (self.origin.evaluator(), self.origin.search());
        let Some((evaluation, explanation)) = self.chosen() else {
            return search.iter().for_each(|search| search.page(page));
        };
        evaluation::title(page, evaluator.study);
        match search {
            Some(search) => search.headline(page),
            None => evaluation::headline(page, evaluation),
        }
        left_out(&self.left_out()).inspect(|sentence| page.note(sentence));
        evaluation::design(page, evaluator.study, evaluation);
        Sheet { evaluator, evaluation, explanation }.reasons(page);
        search.iter().for_each(|search| search.runners_up(page, evaluation));
        evaluation::taken_for_granted(page, evaluator, evaluation);
    }

    fn json(&self) -> impl serde::Serialize {
        self.result()
    }

    fn csv(&self) -> Table {
        let (study, search) = (self.origin.evaluator().study, self.origin.search());
        let Some(evaluation) = self.origin.evaluation() else {
            return search.map(Render::csv).unwrap_or_default();
        };
        let mut facts = Facts::new();
        let figures = ["cost", "risk_per_h", "meets_targets"];
        let values = |own: &Evaluation| row![own.cost.total, own.risk, own.meets_targets()];
        facts.add(["design", "", "design", ""], &figures, values(evaluation));
        for (name, label) in study.labelled(&evaluation.design.choices) {
            facts.add(["design", name, "", ""], &["label"], row![label]);
        }
        for (id, _) in evaluation.design.present() {
            let units = block_design(study, &evaluation.design, id);
            facts.add(["design", &study.blocks[id].name, "", ""], &["units"], row![units]);
        }
        for own in self.alternatives() {
            let values =
                row![own.status.to_string(), own.extra_cost, own.best.map(|best| best.risk_per_h)];
            facts.add(
                ["alternative", &own.label, &own.decision, ""],
                &["status", "extra_cost", "risk_per_h"],
                values,
            );
        }
        self.reasons().inspect(|reasons| facts.reasons(reasons));
        self.uncertainty().inspect(|drawn| facts.uncertainty(drawn));
        for next in search.iter().flat_map(|search| &search.optimum.runners_up) {
            let changes = changes(study, &evaluation.design, &next.design).join("; ");
            facts.add(["next_best", &changes, "design", ""], &figures, values(next));
        }
        for part in self.left_out() {
            facts.add(["left_out", &part.to_string(), "", ""], &[""], row![None::<f64>]);
        }
        facts.0
    }
}
