//! The result of `bywire budget`.

use super::document::Sheet;
use super::number::{self, metric};
use super::topics::{targets, verdict};
use super::words::{self, targets::name_among};
use super::{Listing, Page, StudyResult, Table, Tone, row};
use crate::diagnostic::{Error, Result};
use crate::explain::budget::HIGHEST_FACTOR;
use crate::results::{Budget, PartBudget};
use crate::study::{Study, graded_name};
use rust_xlsxwriter::XlsxError;

fn how_slack_is_shared() -> String {
    format!(
        "A part's factor multiplies its rate, and the shares that its coverages miss. All factors rise together, each by \
         its weight, until a target would break; the parts of that function then stay, and the others go on, up to \
         {HIGHEST_FACTOR}. A supplier may deliver a lower rate, which can lower an SPFM or an LFM, so these must hold \
         for any rates between today's and the budgets. `--weight PART=2` gives a part twice the others' rise, and 0 gives it none."
    )
}

/// Rounded down, so that a part which keeps to the figure as printed keeps to its budget.
fn at_most(fit: f64) -> String {
    super::topics::endurance::inside(fit)
}

/// Rounded up, for the same reason.
fn at_least(share: f64) -> String {
    let missed = 1.0 - share;
    let scale = 10f64.powf(2.0 - missed.log10().floor());
    metric(if missed > 0.0 { 1.0 - (missed * scale * (1.0 + 1e-9)).floor() / scale } else { 1.0 })
}

impl Budget {
    fn listing(&self) -> Listing {
        let has_transients = self.parts.iter().any(|part| part.budget.transient_fit.is_some());
        let mut header = vec!["part", "FIT now", "at most", "SPFM at least", "LFM at least"];
        header.extend(has_transients.then_some("transient FIT"));
        header.push("factor");
        let mut table = Table::new(header.clone()).align_right(1..header.len());
        for part in &self.parts {
            let mut name = graded_name(&part.part, part.grade.as_deref());
            if self
                .parts
                .iter()
                .filter(|other| (&other.part, &other.grade) == (&part.part, &part.grade))
                .count()
                > 1
            {
                name += &format!(", for {}", words::first_of(&part.functions, ", "));
            }
            let PartBudget { stated, budget, .. } = part;
            let mut cells = row![
                name,
                number::significant(stated.fit, 4),
                at_most(budget.fit),
                budget.spfm.map(at_least),
                budget.lfm.map(at_least)
            ];
            cells.extend(has_transients.then(|| budget.transient_fit.map(at_most).into()));
            cells.push(number::figure(part.factor).into());
            table.push(cells);
        }
        let note = "Rates are for one piece, under `mission`. SPFM and LFM are those of a part's own diagnostics.";
        Listing::new("What to ask of each supplier", table).without_heading().noting(note)
    }

    /// For each target that holds parts back, a sentence that names them.
    fn held_back(&self) -> Vec<String> {
        let mut by_target = indexmap::IndexMap::<String, indexmap::IndexSet<&String>>::new();
        for part in &self.parts {
            if let Some(target) = &part.held_by {
                by_target
                    .entry(name_among(&self.at_budget.targets, target))
                    .or_default()
                    .insert(&part.part);
            }
        }
        by_target
            .into_iter()
            .map(|(target, parts)| {
                format!("{target} holds {}.", words::first_of(&Vec::from_iter(parts), ", "))
            })
            .collect()
    }

    fn table(&self) -> Table {
        let mut table = Table::new([
            "part",
            "grade",
            "functions",
            "most_fit",
            "least_spfm",
            "least_lfm",
            "most_transient_fit",
            "stated_fit",
            "stated_spfm",
            "stated_lfm",
            "stated_transient_fit",
            "weight",
            "factor",
            "held_by",
        ]);
        for part in &self.parts {
            let mut cells = row![&part.part, part.grade.as_ref(), part.functions.join(", ")];
            for figures in [part.budget, part.stated] {
                cells.extend(row![figures.fit, figures.spfm, figures.lfm, figures.transient_fit]);
            }
            cells.extend(row![
                part.weight,
                part.factor,
                part.held_by.as_ref().map(|target| name_among(&self.at_budget.targets, target))
            ]);
            table.push(cells);
        }
        table
    }

    /// An xlsx workbook with the budgets, how the slack was shared, and the targets with every part at its budget.
    pub fn workbook(&self, study: &Study) -> Result<Vec<u8>> {
        let write = || -> Result<Vec<u8>, XlsxError> {
            let mut workbook = Sheet::workbook()?;
            Sheet::add(&mut workbook, "Budgets", |sheet| sheet.table(&self.table()))?;
            Sheet::add(&mut workbook, "Basis", |sheet| {
                sheet.title(&format!("{}: {}", study.name, words::mission(&study.mission)))?;
                sheet.line(&[how_slack_is_shared().into()])?;
                sheet.skip_row();
                sheet.records(
                    "The targets, with every part at its budget",
                    &self.at_budget.targets,
                )?;
                sheet.records("Inputs", &self.inputs)
            })?;
            workbook.save_to_buffer()
        };
        write().map_err(|error| {
            Error::new(format!("the budgets do not fit a workbook: {error}"), "Use `--format csv`.")
        })
    }
}

impl StudyResult for Budget {
    fn page(&self, study: &Study, page: &mut Page) {
        verdict::title(page, study);
        page.headline(
            "With every part at its budget at once, the design still meets every target.",
            Tone::Good,
        );
        page.notes(
            (!self.complete).then(|| {
                "The time ran out, so the budgets may be stricter than they need be.".into()
            }),
        );
        page.listing(self.listing());
        page.heading("How the slack is shared");
        page.paragraph(how_slack_is_shared());
        page.bullets(self.held_back());
        page.heading("With every part at its budget");
        targets::add(page, &self.at_budget.targets);
    }

    fn csv(&self, _: &Study) -> Table {
        self.table()
    }
}
