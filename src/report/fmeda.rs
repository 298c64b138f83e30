//! The result of `bywire fmeda`.

use super::number::{self, figure, percent};
use super::{Page, Render, Table, Tone, faults, ledger, records, row, words};
use crate::results::fmeda::Fmeda;
use crate::study::Effect;
use crate::units::Probability;

const SHOWN_MODES: usize = 10;

impl Render for Fmeda {
    fn page(&self, page: &mut Page) {
        let own = &self.figures;
        let share = |value| number::coverage(Probability::new(value));
        page.heading(&format!(
            "{}: {} h, as one unit with a safe state",
            self.name,
            number::amount(self.lifetime_h)
        ));
        let tone = match (self.targets.is_empty(), self.meets_targets) {
            (true, _) => Tone::Plain,
            (false, true) => Tone::Good,
            (false, false) => Tone::Bad,
        };
        let level = if own.asil == Default::default() {
            "no ASIL".into()
        } else {
            format!("ASIL {}", own.asil)
        };
        page.headline(
            &format!(
                "SPFM {}, LFM {}, PMHF {}: {level}.",
                share(own.spfm),
                share(own.lfm),
                number::fit(own.pmhf_per_h)
            ),
            tone,
        );
        if !self.differences.is_empty() {
            page.note(&format!(
                "The sheet has {} that its inputs do not give; see the warnings.",
                words::counted(self.differences.len(), "result")
            ));
        }
        let mut targets = Table::new(["figure", "required", "attained", ""]).align_right([1, 2]);
        self.shown_targets
            .iter()
            .for_each(|own| targets.push(own.iter().map(Into::into).collect()));
        if !targets.rows.is_empty() {
            page.table(&targets);
        }
        page.table(&faults::classes("", [("FIT", own.fault_classes)]));
        page.paragraph(&faults::causes(own));
        let mut table =
            Table::new(["row", "mode", "FIT", "coverage", "residual", "latent", "of PMHF"])
                .align_right([0, 2, 3, 4, 5, 6]);
        for mode in self
            .modes
            .iter()
            .filter(|own| own.residual_fit + own.latent_fit > 0.0)
            .take(SHOWN_MODES)
        {
            let name = mode
                .component
                .as_ref()
                .map_or(mode.mode.clone(), |own| format!("{own}: {}", mode.mode));
            let coverage = (mode.effect == Effect::Violates).then(|| share(mode.coverage));
            table.push(row![
                mode.row,
                name,
                figure(mode.fit),
                coverage,
                figure(mode.residual_fit),
                figure(mode.latent_fit),
                percent(mode.share_of_pmhf)
            ]);
        }
        if !table.rows.is_empty() {
            page.heading("The modes that matter most");
            page.table(&table);
        }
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
