//! What `bywire check` understood a study to say.

use super::words::{self, targets};
use super::{Listing, Page, StudyResult, Table, Tone, number, row};
use crate::results::summary::Summary;
use crate::study::Study;

/// A longer list is left to JSON and CSV.
const MOST_ROWS: usize = 40;

fn surroundings(study: &Study) -> String {
    let mission = &study.mission;
    let temperatures = || mission.temperature.iter().map(|phase| phase.at.0);
    let [low, high] = [f64::min, f64::max]
        .map(|end| temperatures().reduce(end).map(number::figure).unwrap_or_default());
    let range = if low == high { low } else { format!("{low} to {high}") };
    let profile = mission.profile.as_ref().map(|name| format!(" ({name})")).unwrap_or_default();
    format!("Mission: {} at {range} C{profile}.", number::hours(mission.lifetime.0))
}

/// What each block leaves to choose.
pub fn choices(study: &Study, summary: &Summary) -> Listing {
    let mut table = Table::new(["block", "parts", "grades", "count", "need"]).align_right([3, 4]);
    for (block, choices) in study.blocks.iter().zip(&summary.blocks) {
        let (min, max) = (choices.min_count, choices.max_count);
        let count = if min == max { min.to_string() } else { format!("{min}-{max}") };
        let parts = match block.same_as {
            Some(original) => format!("same as {}", study.blocks[original].name),
            None => choices.parts.join(", "),
        };
        table.push(row![&choices.name, parts, choices.grades.join(", "), count, choices.need]);
    }
    Listing::new("What the study leaves to choose", table).without_heading().first(MOST_ROWS)
}

impl StudyResult for Summary {
    fn page(&self, study: &Study, page: &mut Page) {
        page.headline(
            format!("{}: no errors, {}", study.name, counted(self.warnings.len(), "warning")),
            Tone::Good,
        );
        page.note(surroundings(study));
        page.notes(
            study
                .missions
                .iter()
                .map(|(name, mission)| format!("Mission {name}: {}.", words::mission(mission))),
        );
        if let Some(network) = &study.network {
            let (cycles, routes) = (
                counted(network.cycles.len().max(1), "cycle"),
                counted(study.routes.len(), "route"),
            );
            page.note(format!("Network: {cycles} to choose from, {routes}."));
        }
        page.listing(choices(study, self));

        let mut decisions = Table::new(["decision", "alternatives", "uses"]);
        for decision in &self.decisions {
            let uses = decision
                .uses
                .iter()
                .map(|(name, &amount)| format!("{name} {}", number::amount(amount)));
            decisions.push(row![
                &decision.name,
                decision.labels.join(", "),
                Vec::from_iter(uses).join(", ")
            ]);
        }
        page.listing(Listing::new("The decisions", decisions).without_heading().first(MOST_ROWS));

        let mut functions =
            Table::new(["function", "blocks", "safe state", "targets"]).align_right([1]);
        for (at, function) in study.functions.iter().enumerate() {
            let stated =
                Some(targets::stated(study, at).join(", ")).filter(|stated| !stated.is_empty());
            let safe_state = if function.safe_state { "yes" } else { "no" };
            functions.push(row![
                &function.name,
                study.possible_in(at).blocks.len(),
                safe_state,
                stated.unwrap_or("none".into())
            ]);
        }
        page.table(&functions);
    }

    fn csv(&self, _: &Study) -> Table {
        let mut table = Table::new(["block", "parts", "grades", "min_count", "max_count", "need"]);
        for block in &self.blocks {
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

fn counted(count: usize, noun: &str) -> String {
    words::counted(if count == 0 { "no".into() } else { count.to_string() }, noun)
}
