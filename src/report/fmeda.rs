//! The result of `bywire fmeda`.

use super::number::{self, figure, metric, percent};
use super::topics::{faults, targets};
use super::{Listing, Page, Render, Table, Tone, ledger, records, row, words};
use crate::results::fmeda::Fmeda;
use crate::study::Effect;

const SHOWN_MODES: usize = 10;

impl Fmeda {
    fn add_verdict(&self, page: &mut Page) {
        let figures = &self.figures;
        let ratios = format!("SPFM {}, LFM {}", metric(figures.spfm), metric(figures.lfm));
        if figures.pmhf_per_h.is_nan() {
            page.heading(format!("{}: the sheet of a whole design", self.name));
            page.headline(format!("{ratios}."), Tone::Plain);
            return page.note("No PMHF or ASIL follows from it, since it has no spares, repair or common causes. The design's report has them.");
        }
        page.heading(format!(
            "{}: {} h, as one unit with a safe state",
            self.name,
            number::amount(self.lifetime_h)
        ));
        let tone = match (self.targets.is_empty(), self.meets_targets) {
            (true, _) => Tone::Plain,
            (false, true) => Tone::Good,
            (false, false) => Tone::Bad,
        };
        page.headline(
            format!(
                "{ratios}, PMHF {}: meets {}.",
                number::fit(figures.pmhf_per_h),
                words::asil(figures.asil, false)
            ),
            tone,
        );
    }

    fn largest_modes(&self) -> Listing {
        let mut table =
            Table::new(["row", "mode", "FIT", "coverage", "residual", "latent", "of PMHF"])
                .align_right([0, 2, 3, 4, 5, 6]);
        for mode in self
            .modes
            .iter()
            .filter(|mode| mode.residual_fit + mode.latent_fit > 0.0)
            .take(SHOWN_MODES)
        {
            table.push(row![
                mode.row,
                mode.component
                    .as_ref()
                    .map_or(mode.mode.clone(), |component| format!("{component}: {}", mode.mode)),
                figure(mode.fit),
                (mode.effect == Effect::Violates).then(|| metric(mode.coverage)),
                figure(mode.residual_fit),
                figure(mode.latent_fit),
                percent(mode.share_of_pmhf)
            ]);
        }
        Listing::new("The modes that matter most", table)
    }
}

impl Render for Fmeda {
    fn page(&self, page: &mut Page) {
        self.add_verdict(page);
        if !self.differences.is_empty() {
            let results = words::counted(self.differences.len(), "result");
            page.note(format!(
                "The sheet has {results} that its inputs do not give; see the warnings."
            ));
        }
        targets::add(page, &self.targets);
        page.table(&faults::classes("", [("FIT", self.figures.fault_classes)]));
        if !self.figures.pmhf_per_h.is_nan() {
            page.paragraph(faults::causes(&self.figures));
        }
        page.listing(self.largest_modes());
        ledger::add(page, &self.ledger);
        page.paragraph("These are the targets for random hardware failures only. Meeting them is not a certification.");
    }

    fn json(&self) -> impl serde::Serialize {
        self
    }

    fn csv(&self) -> Table {
        records::headed_by(&self.modes[0], &self.modes)
    }
}
