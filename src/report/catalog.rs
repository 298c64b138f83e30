//! The built-in parts, buses, profiles and studies, listed and shown.

use super::{Page, Render, Table, number, row};
use crate::input::resolved;
use crate::input::temperature::{self, Profile};
use crate::rates;
use crate::results::catalog::{Item, Listing};
use crate::study::{Grade, Mode, Part, Study, Treatment};
use crate::units::Probability;

impl Render for Listing {
    fn page(&self, page: &mut Page) {
        for items in self.items.chunk_by(|a, b| (a.kind, a.catalog) == (b.kind, b.catalog)) {
            let Item { kind, catalog, .. } = items[0];
            let title = catalog.map_or(kind.into(), |catalog| format!("{kind} in {catalog}"));
            let mut table = Table::new([title, "description".into()]);
            items.iter().for_each(|item| table.push(row![&item.name, item.description.as_ref()]));
            page.table(&table);
        }
        page.paragraph(match self.items.first().map(|item| item.kind) {
            Some("modes") => "These are FMD-91's shares. A part takes one class as `mode_shares: NAME`.",
            Some("mechanism") => "These are the most that is usually claimed, after ISO 26262-5, Annex D. They are suggestions, and never filled in for you.",
            _ => "`bywire catalog show NAME` shows one of them. `bywire catalog list` also takes `modes` and `mechanisms`.",
        });
    }

    fn json(&self) -> impl serde::Serialize {
        self
    }

    fn csv(&self) -> Table {
        super::records::tabulate(&self.items)
    }
}

/// The parts and buses of a study that has nothing else.
pub struct Parts<'a>(pub &'a Study);

/// One thing that parts have besides their grades.
struct Detail<'a> {
    title: &'a str,
    is_words: bool,
    /// For each part: as a table would hold it, and as it is shown.
    cells: Vec<Option<(String, String)>>,
}

impl Parts<'_> {
    /// Those that any part has.
    fn details(&self) -> Vec<Detail<'_>> {
        let each = |title, is_words, cell: &dyn Fn(&Part) -> Option<(String, String)>| Detail {
            title,
            is_words,
            cells: self.0.parts.iter().map(cell).collect(),
        };
        let share = |probability: Probability| {
            (probability.value().to_string(), number::coverage(probability))
        };
        let amount = |value: f64| (value.to_string(), number::amount(value));
        let words = |text: String| (text.clone(), text);
        let mut all = vec![
            each("coverage", false, &|part| part.coverage.map(share)),
            each("latent_coverage", false, &|part| part.latent_coverage.map(share)),
            each("safe_fraction", false, &|part| {
                Some(part.safe_fraction).filter(|probability| probability.value() > 0.0).map(share)
            }),
            each("min_cycle", false, &|part| part.min_cycle.map(|span| words(span.to_string()))),
            each("error_factor", false, &|part| part.error_factor.map(amount)),
        ];
        for (at, resource) in self.0.resources.iter().enumerate() {
            all.push(each(&resource.name, false, &|part| Some(amount(part.uses[at]))));
        }
        all.push(each("transient", false, &|part| {
            part.transient.map(|transient| words(number::fit(transient.rate.0)))
        }));
        all.push(each("made of", true, &|part| made_of(part).map(words)));
        all.push(each("description", true, &|part| part.description.clone().map(words)));
        all.push(each("source", true, &|part| part.source.clone().map(words)));
        all.retain(|detail| detail.cells.iter().any(Option::is_some));
        all
    }

    /// Each grade of each part, with its mean rate an hour.
    fn rates(&self) -> impl Iterator<Item = (&Part, &Grade, f64)> {
        let mission = &self.0.mission;
        self.0.parts.iter().flat_map(move |part| {
            let rate = move |grade| rates::hazard(part, grade, mission).mean_rate(mission.lifetime);
            part.grades.iter().map(move |grade| (part, grade, rate(grade).0))
        })
    }
}

/// Its modes or its items, in a line.
fn made_of(part: &Part) -> Option<String> {
    let mode = |mode: &Mode| {
        let Treatment { effect, coverage, latent_coverage } = mode.usual;
        let [coverage, latent] = [coverage, latent_coverage].map(number::coverage);
        format!(
            "{} {} ({}, coverage {coverage}, latent {latent})",
            mode.name,
            number::percent(mode.share),
            effect.name()
        )
    };
    let items = part
        .assembly
        .iter()
        .flat_map(|assembly| &assembly.items)
        .map(|item| format!("{} x {}", item.quantity, item.name));
    let mechanisms =
        part.mechanisms().iter().map(|mechanism| format!("mechanism {}", mechanism.name));
    let all: Vec<String> = part.modes.iter().map(mode).chain(items).chain(mechanisms).collect();
    (!all.is_empty()).then(|| all.join("; "))
}

impl Render for Parts<'_> {
    fn page(&self, page: &mut Page) {
        let details = self.details();
        let mut table = Table::new(["part", "grade", "cost", "rate"]).align_right([2, 3]);
        for (part, grade, rate) in self.rates() {
            let cost = number::amount(grade.cost);
            table.push(row![
                &part.name,
                grade.name.as_ref(),
                cost,
                part.assembly.is_none().then(|| number::fit(rate))
            ]);
        }
        page.table(&table);
        // Words get a table of their own, since they need the width.
        for details in details.chunk_by(|a, b| a.is_words == b.is_words) {
            let mut table =
                Table::new(["part"].into_iter().chain(details.iter().map(|detail| detail.title)));
            table = table.align_right((1..=details.len()).filter(|_| !details[0].is_words));
            for (at, part) in self.0.parts.iter().enumerate() {
                let cells =
                    details.iter().map(|detail| detail.cells[at].as_ref().map(|(_, shown)| shown));
                table.push([Some(&part.name)].into_iter().chain(cells).map(Into::into).collect());
            }
            page.table(&table);
        }
        if self.0.parts.iter().any(Part::depends_on_temperature) {
            page.note("Rates are at 25 C. `bywire rate` gives them under a mission.");
        }
        if let [_] = self.0.parts[..] {
            page.verbatim(resolved::yaml(resolved::catalog(self.0)));
        }
    }

    fn json(&self) -> impl serde::Serialize {
        resolved::catalog(self.0)
    }

    fn csv(&self) -> Table {
        const FIXED: [&str; 7] =
            ["part", "grade", "cost", "fit", "coverage", "latent_coverage", "source"];
        let mut details = self.details();
        details.retain(|detail| !FIXED.contains(&detail.title));
        let mut table =
            Table::new(FIXED.into_iter().chain(details.iter().map(|detail| detail.title)));
        let owners = self
            .0
            .parts
            .iter()
            .enumerate()
            .flat_map(|(at, part)| part.grades.iter().map(move |_| at));
        for ((part, grade, rate), at) in self.rates().zip(owners) {
            let [coverage, latent] =
                [part.coverage, part.latent_coverage].map(|c| c.map(|c| c.value()));
            let fit = format!("{:.14e}", rate * 1e9).parse().unwrap_or(rate * 1e9);
            let (name, source) = (grade.name.as_ref(), part.source.as_ref());
            let mut cells = row![&part.name, name, grade.cost, fit, coverage, latent, source];
            cells.extend(
                details.iter().map(|detail| detail.cells[at].as_ref().map(|(held, _)| held).into()),
            );
            table.push(cells);
        }
        table
    }
}

impl Render for Profile {
    fn page(&self, page: &mut Page) {
        let title = [self.name.as_deref(), self.description.as_deref()].into_iter().flatten();
        page.heading(title.collect::<Vec<_>>().join(": "));
        let mut table = Table::new(["share", "temperature"]).align_right([0, 1]);
        for phase in &self.phases {
            table.push(row![
                number::percent(phase.share),
                format!("{} C", number::amount(phase.at.0))
            ]);
        }
        page.table(&table);
        if let Some(source) = &self.source {
            page.paragraph(format!("Source: {source}"));
        }
    }

    fn json(&self) -> impl serde::Serialize {
        resolved::tidy(temperature::write(self))
    }

    fn csv(&self) -> Table {
        let mut table = Table::new(["share", "temperature_C"]);
        self.phases.iter().for_each(|phase| table.push(row![phase.share, phase.at.0]));
        table
    }
}
