//! What `bywire check` understood a study to say.

use super::{Page, Render, Table, Tone, number, row};
use crate::results::summary::Summary;
use crate::study::Study;

/// A longer list of blocks is left to JSON and CSV.
const MOST_ROWS: usize = 40;

/// A study that has no errors.
pub struct Checked<'a> {
    pub study: &'a Study,
    pub summary: Summary,
}

impl Checked<'_> {
    fn surroundings(&self) -> String {
        let mission = &self.study.mission;
        let temperatures = || mission.temperature.iter().map(|phase| phase.at.0);
        let [low, high] =
            [f64::min, f64::max].map(|end| temperatures().reduce(end).map(number::figure));
        let range =
            if low == high { String::new() } else { format!(" to {}", high.unwrap_or_default()) };
        let profile = mission.profile.as_ref().map(|name| format!(" ({name})")).unwrap_or_default();
        let (lifetime, low) = (number::hours(mission.lifetime.0), low.unwrap_or_default());
        format!("Mission: {lifetime} at {low}{range} C{profile}.")
    }

    fn blocks(&self) -> Table {
        let mut table =
            Table::new(["block", "parts", "grades", "count", "need"]).align_right([3, 4]);
        for (block, choices) in self.study.blocks.iter().zip(&self.summary.blocks).take(MOST_ROWS) {
            let (min, max) = (choices.min_count, choices.max_count);
            let count = if min == max { min.to_string() } else { format!("{min}-{max}") };
            let parts = match block.same_as {
                Some(original) => format!("same as {}", self.study.blocks[original].name),
                None => choices.parts.join(", "),
            };
            table.push(row![&choices.name, parts, choices.grades.join(", "), count, choices.need]);
        }
        table
    }
}

impl Render for Checked<'_> {
    fn page(&self, page: &mut Page) {
        let study = self.study;
        let warnings = counted(self.summary.warnings.len(), "warning");
        page.headline(&format!("{}: no errors, {warnings}", study.name), Tone::Good);
        page.note(&self.surroundings());
        if let Some(network) = &study.network {
            let (cycles, routes) = (network.cycles.len().max(1), study.routes.len());
            page.note(&format!(
                "Network: {} to choose from, {}.",
                counted(cycles, "cycle"),
                counted(routes, "route")
            ));
        }
        page.table(&self.blocks());
        if study.blocks.len() > MOST_ROWS {
            page.note(&format!(
                "... and {} more; `--format csv` lists all.",
                study.blocks.len() - MOST_ROWS
            ));
        }
        let mut decisions = Table::new(["decision", "alternatives", "uses"]);
        for own in self.summary.decisions.iter().take(MOST_ROWS) {
            let uses =
                own.uses.iter().map(|(name, &amount)| format!("{name} {}", number::amount(amount)));
            decisions.push(row![&own.name, own.labels.join(", "), Vec::from_iter(uses).join(", ")]);
        }
        if !decisions.rows.is_empty() {
            page.table(&decisions);
            super::explain::words::note_rest(page, self.summary.decisions.len(), MOST_ROWS);
        }
        let mut table =
            Table::new(["function", "blocks", "safe state", "targets"]).align_right([1]);
        for (index, function) in study.functions.iter().enumerate() {
            let safe_state = if function.safe_state { "yes" } else { "no" };
            table.push(row![
                &function.name,
                study.possible_in(index).blocks.len(),
                safe_state,
                targets(study, index)
            ]);
        }
        page.table(&table);
    }

    fn json(&self) -> impl serde::Serialize {
        &self.summary
    }

    fn csv(&self) -> Table {
        let mut table = Table::new(["block", "parts", "grades", "min_count", "max_count", "need"]);
        for block in &self.summary.blocks {
            let (parts, grades) = (block.parts.join(", "), block.grades.join(", "));
            table.push(row![
                &block.name,
                parts,
                grades,
                block.min_count,
                block.max_count,
                block.need
            ]);
        }
        table
    }
}

fn targets(study: &Study, function: usize) -> String {
    let given = super::words::stated(study, function);
    if given.is_empty() { "none".into() } else { given.join(", ") }
}

fn counted(count: usize, noun: &str) -> String {
    super::words::counted(if count == 0 { "no".into() } else { count.to_string() }, noun)
}
