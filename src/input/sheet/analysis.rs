//! A sheet as one part.

use super::rows::Sheet;
use crate::diagnostic::Diagnostic;
use crate::study::{Effect, Mode, Part, RatedFor, Transient, Treatment};
use crate::units::decimal::quoted;
use crate::units::parse::Parsed;
use crate::units::{Probability, Rate};
use indexmap::IndexMap;

/// How far the rates of one mode in two sheets may differ by rounding.
const SAME_RATE: f64 = 1e-3;

#[derive(Debug, Clone)]
pub struct Analysis {
    /// Of all permanent faults, related or not.
    pub rate: Rate,
    /// Until [`Self::fill`], each share is a rate.
    modes: IndexMap<String, Mode>,
    /// For each mode, by its name.
    components: IndexMap<String, String>,
    rated_for: RatedFor,
    transient: Option<Transient>,
    implies_latent_coverage: bool,
}

impl Sheet {
    pub fn analysis(&self) -> Analysis {
        let (mut modes, mut transient) = (IndexMap::new(), None::<[f64; 3]>);
        let mut components = IndexMap::new();
        for entry in &self.entries {
            let (safe, Treatment { effect, coverage, .. }) = (entry.safe_fraction, entry.treatment);
            if entry.is_transient {
                let [all, harmful, uncovered] = transient.get_or_insert_default();
                let value =
                    if effect == Effect::Violates { entry.rate * safe.complement() } else { 0.0 };
                *all += if effect == Effect::Unrelated { 0.0 } else { entry.rate };
                (*harmful, *uncovered) =
                    (*harmful + value, *uncovered + value * coverage.complement());
                continue;
            }
            let harmless = Treatment::uncovered(if effect == Effect::Unrelated {
                effect
            } else {
                Effect::Safe
            });
            let pieces =
                [("", safe.complement(), entry.treatment), (" (safe)", safe.value(), harmless)];
            for (suffix, share, usual) in
                pieces.into_iter().filter(|piece| piece.0.is_empty() || piece.1 > 0.0)
            {
                let name = entry.name() + suffix;
                let line = entry.place.line.unwrap_or_default();
                let name =
                    if modes.contains_key(&name) { format!("{name} (row {line})") } else { name };
                let mut mode =
                    Mode::new(name.clone(), entry.rate * share, usual, entry.place.clone());
                if suffix.is_empty() {
                    (mode.mechanism, mode.latent_mechanism) =
                        (entry.mechanism.clone(), entry.latent_mechanism.clone());
                }
                components.insert(name.clone(), entry.component.clone().unwrap_or_default());
                modes.insert(name, mode);
            }
        }
        let transient = transient.map(|[all, harmful, uncovered]| Transient {
            rate: Rate(all),
            safe_fraction: Probability::share(harmful, all).not(),
            coverage: Probability::share(uncovered, harmful).not(),
        });
        let implies_latent_coverage =
            self.entries.iter().any(|entry| entry.implies_latent_coverage && !entry.is_transient);
        Analysis {
            rate: Rate(modes.values().map(|mode| mode.share).sum()),
            modes,
            components,
            rated_for: self.rated_for.clone(),
            transient,
            implies_latent_coverage,
        }
    }
}

impl Analysis {
    /// Joins one sheet for each function. A mode that a sheet lacks is unrelated to its function. For a
    /// function without a sheet every mode violates, uncovered; and all get the worst transients.
    pub fn by_function<'a>(sheets: impl Iterator<Item = (&'a str, Self)>) -> Parsed<Option<Self>> {
        let sheets = Vec::from_iter(sheets);
        let mut modes = IndexMap::<String, Mode>::new();
        for (name, mode_row) in sheets.iter().flat_map(|(_, sheet)| &sheet.modes) {
            let seen = |(function, sheet): &(&str, Self)| {
                (
                    function.to_string(),
                    sheet
                        .modes
                        .get(name)
                        .map_or(Treatment::uncovered(Effect::Unrelated), |mode| mode.usual),
                )
            };
            let named = |of: fn(&Mode) -> &Option<String>| {
                for_each_function(
                    sheets
                        .iter()
                        .map(|(function, sheet)| {
                            (*function, sheet.modes.get(name).and_then(|mode| of(mode).as_ref()))
                        })
                        .collect(),
                )
            };
            let new = || Mode {
                mechanism: named(|mode| &mode.mechanism),
                latent_mechanism: named(|mode| &mode.latent_mechanism),
                usual: Treatment::uncovered(Effect::Violates),
                exceptions: sheets.iter().map(seen).collect(),
                ..mode_row.clone()
            };
            let first = modes.entry(name.clone()).or_insert_with(new);
            if (first.share - mode_row.share).abs() > SAME_RATE * first.share {
                let cause = format!(
                    "the rate of {} differs from that in another sheet of this part",
                    quoted(name)
                );
                return Err(Diagnostic::new(
                    cause,
                    "Only marks and coverages may differ by goal. Make the rates agree.",
                )
                .at(&mode_row.place));
            }
        }
        let missions = Vec::from_iter(
            sheets.iter().map(|(_, sheet)| &sheet.rated_for).filter(|mission| !mission.is_empty()),
        );
        if missions.iter().any(|mission| *mission != missions[0]) {
            return Err(Diagnostic::new(
                "the sheets were written for different missions",
                "Write them again for one.",
            ));
        }
        let uncovered = |transient: &Transient| {
            transient.rate.0
                * transient.safe_fraction.complement()
                * transient.coverage.complement()
        };
        let transients = sheets.iter().filter_map(|(_, sheet)| sheet.transient);
        Ok((!sheets.is_empty()).then(|| Self {
            rate: Rate(modes.values().map(|mode| mode.share).sum()),
            modes,
            components: sheets.iter().flat_map(|(_, sheet)| sheet.components.clone()).collect(),
            rated_for: missions.first().map(|&mission| mission.clone()).unwrap_or_default(),
            transient: transients.max_by(|a, b| uncovered(a).total_cmp(&uncovered(b))),
            implies_latent_coverage: sheets.iter().any(|(_, sheet)| sheet.implies_latent_coverage),
        }))
    }

    /// Gives a part its modes and transients. Its rate is the caller's to set.
    pub fn fill(self, part: &mut Part) {
        part.modes = self
            .modes
            .into_values()
            .map(|mode| Mode { share: mode.share / self.rate.0, ..mode })
            .collect();
        (part.transient, part.latent_coverage_implied) =
            (self.transient, self.implies_latent_coverage);
        part.rated_for = self.rated_for;
    }

    /// Gives a part its transients, and returns each component's modes, whose shares are rates.
    pub fn by_component(self, part: &mut Part) -> IndexMap<String, Vec<Mode>> {
        (part.transient, part.latent_coverage_implied) =
            (self.transient, self.implies_latent_coverage);
        let mut components = IndexMap::<String, Vec<Mode>>::new();
        for (name, mode) in self.modes {
            components.entry(self.components[&name].clone()).or_default().push(mode);
        }
        components
    }
}

/// The mechanism that the functions' sheets name, with the functions if they differ in it.
fn for_each_function(named: Vec<(&str, Option<&String>)>) -> Option<String> {
    let stated =
        Vec::from_iter(named.into_iter().filter_map(|(function, name)| Some((function, name?))));
    let (_, first) = *stated.first()?;
    if stated.iter().all(|&(_, name)| name == first) {
        return Some(first.clone());
    }
    Some(
        Vec::from_iter(stated.iter().map(|(function, name)| format!("{name} for {function}")))
            .join("; "),
    )
}
