//! A fitted model: its parameters, how well it fits, and its form in a study.

use crate::emi::fit::{Fit, Goodness, Parameter};
use crate::report::number::{figure, significant};
use crate::report::records::tabulate;
use crate::report::words::counted;
use crate::report::{Page, Render, Table, Tone, row};
use crate::results::emi as results;

/// The result of `bywire emi fit`.
pub struct FitResult {
    pub result: results::Fit,
    pub fit: Fit,
    /// Where in a study the YAML goes, such as "a part".
    pub belongs_in: &'static str,
}

fn describe(goodness: Goodness) -> String {
    let Goodness { chi_squared, degrees_of_freedom, p_value } = goodness;
    let degrees = counted(degrees_of_freedom, "degree");
    let verdict = if goodness.rejects() {
        "The data reject the model"
    } else {
        "The data agree with the model"
    };
    let (chi_squared, p_value) = (significant(chi_squared, 4), significant(p_value, 2));
    format!("{verdict}: χ² = {chi_squared} on {degrees} of freedom, p = {p_value}.")
}

impl Render for FitResult {
    fn page(&self, page: &mut Page) {
        let Fit { model, parameters, confidence, goodness, .. } = &self.fit;
        let bound_only = parameters[0].estimate.is_none();
        let kind = if bound_only {
            "an upper bound, as no event was seen"
        } else {
            "by maximum likelihood"
        };
        page.headline(format!("Model `{model}`: {kind}"), Tone::Plain);
        let interval = format!("{} % interval", significant(confidence * 100.0, 9));
        let mut table = Table::new(["parameter", "estimate", &interval, "unit"]).align_right([1]);
        for Parameter { name, unit, estimate, low, high } in parameters {
            let interval = match estimate {
                Some(_) => format!("{} to {}", significant(*low, 4), significant(*high, 4)),
                None => format!("up to {}", figure(*high)),
            };
            table.push(row![*name, estimate.map(|value| significant(value, 4)), interval, *unit]);
        }
        page.table(&table);
        if !bound_only {
            let untested = "The rows or the events are too few to test the model.";
            page.paragraph(goodness.map_or(untested.into(), describe));
        }
        page.heading(format!("For {}:", self.belongs_in));
        page.verbatim(&self.result.yaml);
    }

    fn json(&self) -> impl serde::Serialize {
        &self.result
    }

    fn csv(&self) -> Table {
        let mut table = tabulate(&self.result.parameters);
        let none = None::<f64>;
        table.rows.extend(
            self.fit.goodness.map(|goodness| row!["p_value", none, goodness.p_value, none, none]),
        );
        table
    }
}
