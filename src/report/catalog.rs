//! The built-in parts, buses, profiles and studies, listed and shown.

use super::{Page, Render, Table, number, row};
use crate::input::resolved;
use crate::input::temperature::{self, Profile};
use crate::rates;
use crate::results::catalog::{Item, Listing};
use crate::study::{Grade, Part, Study};

impl Render for Listing {
    fn page(&self, page: &mut Page) {
        for items in self.items.chunk_by(|a, b| (a.kind, a.catalog) == (b.kind, b.catalog)) {
            let Item { kind, catalog, .. } = items[0];
            let title = catalog.map_or(kind.into(), |catalog| format!("{kind} in {catalog}"));
            let mut table = Table::new([title, "description".into()]);
            items.iter().for_each(|item| table.push(row![&item.name, item.description.as_ref()]));
            page.table(&table);
        }
        page.paragraph("`bywire catalog show NAME` shows one of them.");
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

impl Parts<'_> {
    /// Each grade of each part, with its mean rate an hour.
    fn rates(&self) -> impl Iterator<Item = (&Part, &Grade, f64)> {
        let mission = &self.0.mission;
        self.0.parts.iter().flat_map(move |part| {
            let rate = move |grade| rates::hazard(part, grade, mission).mean_rate(mission.lifetime);
            part.grades.iter().map(move |grade| (part, grade, rate(grade).0))
        })
    }
}

impl Render for Parts<'_> {
    fn page(&self, page: &mut Page) {
        let mut table =
            Table::new(["part", "grade", "cost", "rate", "coverage"]).align_right([2, 3, 4]);
        for (part, grade, rate) in self.rates() {
            let (cost, coverage) =
                (number::amount(grade.cost), part.coverage.map(number::coverage));
            table.push(row![&part.name, grade.name.as_ref(), cost, number::fit(rate), coverage]);
        }
        page.table(&table);
        if self.0.parts.iter().any(Part::depends_on_temperature) {
            page.note("Rates are at 25 C. `bywire rate` gives them under a mission.");
        }
        if let [_] = self.0.parts[..] {
            page.verbatim(&resolved::yaml(resolved::catalog(self.0)));
        }
    }

    fn json(&self) -> impl serde::Serialize {
        resolved::catalog(self.0)
    }

    fn csv(&self) -> Table {
        let mut table =
            Table::new(["part", "grade", "cost", "fit", "coverage", "latent_coverage", "source"]);
        for (part, grade, rate) in self.rates() {
            let [coverage, latent] =
                [part.coverage, part.latent_coverage].map(|c| c.map(|c| c.value()));
            let fit = format!("{:.14e}", rate * 1e9).parse().unwrap_or(rate * 1e9);
            table.push(row![
                &part.name,
                grade.name.as_ref(),
                grade.cost,
                fit,
                coverage,
                latent,
                part.source.as_ref()
            ]);
        }
        table
    }
}

impl Render for Profile {
    fn page(&self, page: &mut Page) {
        let title = [self.name.as_deref(), self.description.as_deref()].into_iter().flatten();
        page.heading(&title.collect::<Vec<_>>().join(": "));
        let mut table = Table::new(["share", "temperature"]).align_right([0, 1]);
        for phase in &self.phases {
            table.push(row![
                number::percent(phase.share),
                format!("{} C", number::amount(phase.at.0))
            ]);
        }
        page.table(&table);
        if let Some(source) = &self.source {
            page.paragraph(&format!("Source: {source}"));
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
