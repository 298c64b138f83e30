//! The result of `bywire rate`.

use super::number::{coverage, figure, hours, percent, reliability, significant};
use super::{Page, Render, Table, row};
use crate::rates::Term;
use crate::results::parts::{Element, Mission, PartRate, Rates};
use crate::study::{Effect, graded_name};
use crate::units::{HOURS_PER_YEAR, Probability};
use indexmap::IndexSet;
use std::collections::BTreeSet;

/// What a term's rate rests on, in words and rounded.
pub fn basis(term: &Term) -> String {
    match term {
        Term::Constant { base, .. } => format!("{} FIT", significant(base.fit(), 4)),
        Term::Reliability { survival, .. } => {
            format!("R = {} at the lifetime", reliability(*survival))
        }
        Term::Arrhenius { base, at, activation_energy, acceleration, rise, .. } => format!(
            "{} FIT at {} C x {} ({activation_energy} eV{})",
            significant(base.fit(), 4),
            significant(at.0, 5),
            figure(*acceleration),
            if *rise == 0.0 {
                String::new()
            } else {
                format!(", rise {} K", significant(*rise, 4))
            },
        ),
        Term::Stated { calendar_ratio, source, one, .. } => {
            let converted =
                calendar_ratio.map(|value| format!("per calendar hour x {}", figure(value)));
            let source = source.iter().map(|source| format!("({source})"));
            [basis(one)].into_iter().chain(converted).chain(source).collect::<Vec<_>>().join(" ")
        }
        Term::Weibull { shape, scale, .. } => {
            format!("Weibull {shape}, {} (mean)", hours(scale.0))
        }
        Term::Piece { part, .. } => part.clone().unwrap_or_else(|| "a mechanism".into()),
        Term::Element(element) => {
            let written = |values: &[(&str, f64)]| {
                let each = values
                    .iter()
                    .map(|(symbol, value)| format!("{symbol}={}", significant(*value, 4)));
                each.collect::<Vec<_>>().join(" ")
            };
            let inputs = (!element.inputs.is_empty()).then(|| written(&element.inputs));
            let behind = Vec::from_iter(inputs.into_iter().chain(element.confirmation.clone()));
            let behind = (!behind.is_empty()).then(|| format!("[{}]", behind.join("; ")));
            let source = element.source.iter().map(|source| format!("({source})"));
            [written(&element.factors)]
                .into_iter()
                .chain(behind)
                .chain(source)
                .collect::<Vec<_>>()
                .join(" ")
        }
    }
}

/// How to read the factors of these elements, and the formulas that are more than a product.
pub fn legend<'a>(elements: impl Iterator<Item = &'a Term>) -> (Vec<String>, Vec<String>) {
    let (mut paragraphs, mut sums) = (IndexSet::new(), BTreeSet::new());
    let mut sectioned = IndexSet::new();
    for term in elements {
        let Term::Element(element_rate) = term else { continue };
        paragraphs.extend(element_rate.legend.map(String::from));
        sectioned.extend(element_rate.legend.is_none().then_some(element_rate.handbook));
        sums.extend(
            element_rate
                .section
                .filter(|_| element_rate.formula.contains('+'))
                .map(|at| (at, &element_rate.formula)),
        );
    }
    paragraphs.extend((!sectioned.is_empty()).then(|| {
        format!(
            "Sections are those of {}. A factor that depends on temperature is its mean over the \
             mission. One piece's failures per million hours (1000 FIT) are the product of its \
             factors{}",
            Vec::from_iter(sectioned).join(" and "),
            if sums.is_empty() { "." } else { ", or:" }
        )
    }));
    (
        Vec::from_iter(paragraphs),
        sums.iter().map(|(at, formula)| format!("{at}: {formula}")).collect(),
    )
}

pub fn add_legend<'a>(page: &mut Page, elements: impl Iterator<Item = &'a Element>) {
    let (paragraphs, formulas) = legend(elements.map(|element| &element.term));
    paragraphs.iter().for_each(|paragraph| page.paragraph(paragraph));
    formulas.iter().for_each(|formula| page.note(formula));
}

/// Whether the terms need a table of their own.
pub fn are_many<'a>(mut terms: impl ExactSizeIterator<Item = &'a Term>, most: usize) -> bool {
    terms.len() > most
        || terms.any(|term| match term {
            Term::Stated { name, count, .. } => name.is_some() || *count > 1,
            _ => matches!(term, Term::Element(_) | Term::Piece { .. }),
        })
}

fn is_itemized(part: &PartRate) -> bool {
    are_many(part.elements.iter().map(|element| &element.term), 1)
}

/// Which hour the rates count, and what the calendar is.
pub fn kind_of_hour(mission: &Mission) -> String {
    let mut text = "Rates count operating hours.".to_owned();
    if let Some(service) = mission.service_h {
        let (years, ratio) =
            (figure(service / HOURS_PER_YEAR), figure(service / mission.lifetime_h));
        text += &format!(" In {years} years of service, {ratio} calendar hours pass for each.");
    }
    let cycles = mission.cycles.iter().map(|cycles| {
        let what = if cycles.start { "starts" } else { "cycles at rest" };
        format!(
            "{} {what} of {} K",
            significant(cycles.per_year, 6),
            significant(cycles.swing_k, 4)
        )
    });
    if !mission.cycles.is_empty() {
        text += &format!(" A year has {}.", cycles.collect::<Vec<_>>().join(", "));
    }
    text
}

fn by_part(rates: &Rates) -> impl Iterator<Item = &[PartRate]> {
    rates.parts.chunk_by(|a, b| a.part == b.part)
}

pub fn conditions(mission: &Mission) -> String {
    let Mission { lifetime_h, temperature, profile, environment, rate_margin, .. } = mission;
    let phases = temperature.iter().map(|phase| match significant(phase.at_c, 5) {
        at if temperature.len() == 1 => format!("at {at} C"),
        at => format!("{} at {at} C", percent(phase.share)),
    });
    let mut text = format!("{}, environment {environment}, ", hours(*lifetime_h));
    text.extend(profile.iter().map(|name| format!("profile {name}: ")));
    text += &phases.collect::<Vec<_>>().join(", ");
    if *rate_margin != 1.0 {
        text += &format!(". Each part's rate includes a margin of {rate_margin} times");
    }
    format!("{text}. {}", kind_of_hour(mission))
}

fn summary(rates: &Rates) -> Table {
    let from = |part: &PartRate| match &part.elements[..] {
        [only] if !is_itemized(part) => basis(&only.term),
        _ => "the elements below".into(),
    };
    let mut table = Table::new(["part", "grade", "FIT", "dangerous", "from"]).align_right([2, 3]);
    for grades in by_part(rates) {
        for (index, part) in grades.iter().enumerate() {
            let [fit, dangerous] = [part.fit, part.dangerous_fit].map(|fit| significant(fit, 5));
            let name = (index == 0).then_some(&part.part);
            let news =
                Some(from(part)).filter(|text| index == 0 || *text != from(&grades[index - 1]));
            table.push(row![name, part.grade.as_ref(), fit, dangerous, news]);
        }
    }
    table
}

/// The elements of one part, in the grade whose factor is nearest to one.
fn elements(grades: &[PartRate], page: &mut Page) {
    let itemized = grades.iter().filter(|part| is_itemized(part));
    let distance = |part: &PartRate| part.factor.ln().abs();
    let Some(part) = itemized.min_by(|a, b| distance(a).total_cmp(&distance(b))) else {
        return;
    };
    let grade = part.grade.as_ref().map_or_else(String::new, |grade| format!(", grade {grade}"));
    page.heading(format!("{}{grade}", part.part));
    let mut table =
        Table::new(["element", "count", "FIT", "section", "factors"]).align_right([1, 2]);
    for element @ Element { name, count, fit, term, .. } in &part.elements {
        table.push(row![name, *count, significant(*fit, 4), element.clause(), basis(term)]);
    }
    page.table(&table);
}

/// The modes of one part, in the same grade.
fn modes(grades: &[PartRate], page: &mut Page) {
    let distance = |part: &PartRate| part.factor.ln().abs();
    let Some(part) = grades.iter().min_by(|a, b| distance(a).total_cmp(&distance(b))) else {
        return;
    };
    if part.modes.is_empty() && part.transient_fit.is_none() {
        return;
    }
    page.heading(format!("Modes of {}", graded_name(&part.part, part.grade.as_deref())));
    let mut table = Table::new(["mode", "FIT", "effect", "coverage", "latent", "differs for"])
        .align_right([1, 3, 4]);
    for mode_rate in &part.modes {
        let share = |value, applies: bool| applies.then(|| coverage(Probability::new(value)));
        let covered = share(mode_rate.coverage, mode_rate.effect == Effect::Violates);
        let revealed = share(
            mode_rate.latent_coverage,
            matches!(mode_rate.effect, Effect::Violates | Effect::MultiPoint),
        );
        table.push(row![
            &mode_rate.name,
            significant(mode_rate.fit, 4),
            mode_rate.effect.name(),
            covered,
            revealed,
            mode_rate.differs_for.join(", ")
        ]);
    }
    table.rows.extend(
        part.transient_fit
            .map(|fit| row!["(transient faults)", significant(fit, 4), "", "", "", ""]),
    );
    page.table(&table);
}

impl Render for Rates {
    fn page(&self, page: &mut Page) {
        page.heading("Failure rates");
        page.paragraph(conditions(&self.mission));
        page.table(&summary(self));
        for grades in by_part(self) {
            elements(grades, page);
            modes(grades, page);
        }
        add_legend(page, self.parts.iter().flat_map(|part| &part.elements));
    }

    fn json(&self) -> impl serde::Serialize {
        self
    }

    fn csv(&self) -> Table {
        let mut table = Table::new(["part", "grade", "fit", "dangerous_fit", "source"]);
        for PartRate { part, grade, fit, dangerous_fit, source, .. } in &self.parts {
            table.push(row![part, grade.as_ref(), *fit, *dangerous_fit, source.as_ref()]);
        }
        table
    }
}
