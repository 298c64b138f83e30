//! The result of `bywire diff` on two sheets, BOMs or studies.

use super::number::{self, significant};
use super::words::counted;
use super::{Cell, Listing, Page, Render, Table, Tone, row};
use crate::results::{Change, ChangedValue, Entry, Input, Revision, Section};

/// What a figure is called, by its key.
fn name(key: &str) -> &str {
    match key {
        "asil" => "hardware ASIL",
        "pmhf_per_h" => "PMHF",
        "risk_per_h" => "risk",
        "spfm" => "SPFM",
        "transient_spfm" => "transient SPFM",
        "lfm" => "LFM",
        "fit" => "rate",
        "residual_fit" => "residual",
        "latent_fit" => "latent",
        "transient_residual_fit" => "transient residual",
        other => other,
    }
}

fn written(key: &str, entry: &Option<Entry>) -> String {
    match (entry, key) {
        (None, _) => "none".into(),
        (Some(Entry::Text(text)), _) => text.clone(),
        (Some(Entry::Number(rate)), "pmhf_per_h") => number::fit(*rate),
        (Some(Entry::Number(fit)), "fit") => format!("{} FIT", significant(*fit, 4)),
        (Some(Entry::Number(share)), _)
            if key.ends_with("coverage") || key.ends_with("fm") || key == "safe_fraction" =>
        {
            number::metric(*share)
        }
        (Some(Entry::Number(other)), _) => number::amount(*other),
    }
}

/// `coverage 90 % to 99 %`, or for what was added or removed only its value.
fn value(change: &Change, ChangedValue { key, old, new }: &ChangedValue) -> String {
    let text = match change.change {
        "added" => written(key, new),
        "removed" => written(key, old),
        _ => format!("{} to {}", written(key, old), written(key, new)),
    };
    format!("{} {text}", name(key)).trim_start().into()
}

/// `steering SPFM -0.2 pt`
fn effect((key, &step): (&String, &f64)) -> String {
    let (function, figure) = key.rsplit_once('.').unwrap_or(("", key));
    let size = match figure {
        "spfm" | "lfm" => format!("{} pt", number::figure(step.abs() * 100.0)),
        "risk_per_h" => number::fit(step.abs()),
        "cost" => number::amount(step.abs()),
        _ => format!("{} FIT", number::figure(step.abs())),
    };
    format!("{function} {} {}{size}", name(figure), if step < 0.0 { "-" } else { "+" })
        .trim_start()
        .into()
}

fn title(change: &Change) -> String {
    let whose = change.part.as_ref().map(|part| format!(" of {part}"));
    format!("{} {}{}", change.kind, change.name, whose.unwrap_or_default())
}

fn claims(change: &Change) -> impl Iterator<Item = String> {
    change.claimed_by.iter().map(move |claim| {
        let reach = if claim.whole_item {
            format!(", since it names all of `{}`. Check that it does", claim.item)
        } else {
            String::new()
        };
        format!(
            "{} {} the {} {} with {}{reach}.",
            claim.mechanism,
            claim.key,
            change.change,
            title(change),
            number::metric(claim.coverage)
        )
    })
}

impl Revision {
    fn files(&self) -> Listing {
        const SHOWN_DIGITS: usize = 12;
        let mut table = Table::new(["", "file", "revision", "SHA-256"]);
        for (side, inputs) in [("old", &self.old), ("new", &self.new)] {
            for Input { file, revision, sha256 } in inputs {
                table.push(row![
                    side,
                    file,
                    revision.as_ref(),
                    sha256.as_ref().map(|hash| &hash[..SHOWN_DIGITS])
                ]);
            }
        }
        Listing::new("The files", table).without_heading().grouped()
    }

    fn summary(&self) -> String {
        let count = |wanted| self.changes.iter().filter(|change| change.change == wanted).count();
        let kinds = ["added", "removed", "changed"].into_iter().filter(|&kind| count(kind) > 0);
        let counts = Vec::from_iter(kinds.map(|kind| format!("{} {kind}", count(kind))));
        let noun = if self.of == "boms" { "BOMs" } else { self.of };
        match self.changes.len() {
            0 => format!("The {noun} say the same."),
            all => {
                format!("The {noun} have {}: {}.", counted(all, "difference"), counts.join(", "))
            }
        }
    }

    fn listing(&self) -> Listing {
        const NAMED: usize = 6;
        let some = |mut all: Vec<String>| {
            let rest = all.split_off(all.len().min(NAMED)).len();
            all.extend((rest > 0).then(|| format!("and {rest} more")));
            all.join("; ")
        };
        let mut table = Table::new(["what", "", "values", "by itself"]);
        for change in &self.changes {
            let effects = change.effects.as_ref().map(|effects| {
                if effects.is_empty() {
                    "nothing".into()
                } else {
                    some(effects.iter().map(effect).collect())
                }
            });
            table.push(row![
                title(change),
                change.change,
                some(change.values.iter().map(|changed| value(change, changed)).collect()),
                effects
            ]);
        }
        let note = "The last column is what a change does without the others, to the old study's best design.";
        Listing::new("The changes", table)
            .without_heading()
            .with_notes((self.of == "studies").then(|| note.into()))
    }
}

impl Render for Revision {
    fn page(&self, page: &mut Page) {
        page.headline(self.summary(), if self.meets_targets { Tone::Plain } else { Tone::Bad });
        page.listing(self.files());
        let mut figures = Table::new(["figure", "old", "new"]).align_right([1, 2]);
        for ChangedValue { key, old, new } in &self.figures {
            figures.push(row![name(key), written(key, old), written(key, new)]);
        }
        page.table(&figures);
        page.listing(self.listing().first(page.room(60, 500)));
        let claimed = Vec::from_iter(self.changes.iter().flat_map(claims));
        if !claimed.is_empty() {
            page.heading("Mechanisms that claim a new or changed mode");
            page.bullets(claimed);
        }
        let is_choice = |section| matches!(section, Section::Block | Section::Decision);
        let other_best = self.best_designs.as_ref().filter(|best| {
            best.entries.iter().any(|entry| entry.changed && is_choice(entry.section))
        });
        for (heading, comparison) in [
            ("The old best design, in both studies", self.same_design.as_ref()),
            ("The best design of each", other_best),
        ] {
            if let Some(comparison) = comparison.filter(|_| !self.changes.is_empty()) {
                page.heading(heading);
                comparison.add_differences(page, &["old", "new"]);
            }
        }
    }

    fn json(&self) -> impl serde::Serialize {
        self
    }

    /// A row for each value, each effect and each claim.
    fn csv(&self) -> Table {
        let cell = |entry: &Option<Entry>| entry.as_ref().map_or(Cell::Empty, Cell::from);
        let mut table =
            Table::new(["kind", "part", "name", "change", "key", "old", "new", "effect"]);
        for ChangedValue { key, old, new } in &self.figures {
            table.push(row!["figure", "", "", "", key, cell(old), cell(new), ""]);
        }
        for change in &self.changes {
            let mut add = |cells: Vec<Cell>| {
                table.push(
                    [row![change.kind, change.part.as_ref(), &change.name, change.change], cells]
                        .concat(),
                )
            };
            for ChangedValue { key, old, new } in &change.values {
                add(row![key, cell(old), cell(new), ""]);
            }
            for (key, &step) in change.effects.iter().flatten() {
                add(row![key, "", "", step]);
            }
            for claim in &change.claimed_by {
                add(row![format!("{} {}", claim.mechanism, claim.key), "", claim.coverage, ""]);
            }
        }
        table
    }
}
