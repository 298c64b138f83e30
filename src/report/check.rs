//! What `bywire check` understood a study to say.

use super::{Page, Render, Table, Tone, number, row};
use crate::study::{Block, Function, Study};
use indexmap::IndexSet;
use serde_json::{Value, json};

/// A longer list of blocks is left to JSON and CSV.
const MOST_ROWS: usize = 40;

/// A study that has no errors.
pub struct Checked<'a>(pub &'a Study);

impl Checked<'_> {
    fn parts(&self, block: &Block) -> IndexSet<&str> {
        block.candidates.iter().map(|&variant| self.0.part(variant).name.as_str()).collect()
    }

    fn grades(&self, block: &Block) -> IndexSet<&str> {
        block
            .candidates
            .iter()
            .filter_map(|&variant| self.0.grade(variant).name.as_deref())
            .collect()
    }

    fn surroundings(&self) -> String {
        let mission = &self.0.mission;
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
        for block in self.0.blocks.iter().take(MOST_ROWS) {
            let (min, max) = (block.count.min, block.count.max);
            let count = if min == max { min.to_string() } else { format!("{min}-{max}") };
            let parts = match block.same_as {
                Some(original) => format!("same as {}", self.0.blocks[original].name),
                None => listed(self.parts(block)),
            };
            table.push(row![&block.name, parts, listed(self.grades(block)), count, block.need]);
        }
        table
    }
}

impl Render for Checked<'_> {
    fn page(&self, page: &mut Page) {
        let study = self.0;
        let warnings = counted(study.warnings.len(), "warning");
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
        let mut table =
            Table::new(["function", "blocks", "safe state", "targets"]).align_right([1]);
        for function in &study.functions {
            let safe_state = if function.safe_state { "yes" } else { "no" };
            table.push(row![
                &function.name,
                function.needs.blocks().len(),
                safe_state,
                targets(function)
            ]);
        }
        page.table(&table);
    }

    fn json(&self) -> Value {
        let study = self.0;
        let blocks = study.blocks.iter().map(|block| {
            json!({
                "name": block.name,
                "parts": self.parts(block),
                "grades": self.grades(block),
                "min_count": block.count.min,
                "max_count": block.count.max,
                "need": block.need,
            })
        });
        let warnings = study.warnings.iter().map(|warning| {
            json!({"file": warning.file(), "line": warning.line(), "cause": warning.cause(), "remedy": warning.remedy()})
        });
        json!({
            "name": study.name,
            "lifetime_h": study.mission.lifetime.0,
            "blocks": blocks.collect::<Value>(),
            "functions": study.functions.iter().map(|function| function.name.as_str()).collect::<Value>(),
            "routes": study.routes.iter().map(|route| route.name.as_str()).collect::<Value>(),
            "warnings": warnings.collect::<Value>(),
        })
    }

    fn csv(&self) -> Table {
        let mut table = Table::new(["block", "parts", "grades", "min_count", "max_count", "need"]);
        for block in &self.0.blocks {
            let (parts, grades) = (listed(self.parts(block)), listed(self.grades(block)));
            table.push(row![
                &block.name,
                parts,
                grades,
                block.count.min,
                block.count.max,
                block.need
            ]);
        }
        table
    }
}

fn targets(function: &Function) -> String {
    let targets = &function.targets;
    let all = [
        targets.asil.map(|asil| format!("ASIL {asil}")),
        targets.sil.map(|sil| format!("SIL {sil}")),
        targets.reliability.map(|least| format!("reliability {}", number::reliability(least))),
        targets.mttf.map(|least| format!("MTTF {}", number::hours(least.0))),
        targets.pmhf.map(|most| format!("PMHF {}", number::fit(most.0))),
        targets.risk.map(|most| format!("risk {}", number::per_hour(most.0))),
    ];
    let given: Vec<String> = all.into_iter().flatten().collect();
    if given.is_empty() { "none".into() } else { given.join(", ") }
}

fn listed(names: IndexSet<&str>) -> String {
    Vec::from_iter(names).join(", ")
}

fn counted(count: usize, noun: &str) -> String {
    super::words::counted(if count == 0 { "no".into() } else { count.to_string() }, noun)
}
