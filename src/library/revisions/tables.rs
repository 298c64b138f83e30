//! Two sheets, or two BOMs.

use crate::diagnostic::{Error, Result};
use crate::input::provenance;
use crate::results::bom::{Board, Line};
use crate::results::fmeda::{Fmeda, SheetMode};
use crate::results::{Change, ChangedValue, Entry, Inventory, Revision, Thing};
use crate::study::{Effect, Part, Study};
use crate::units::Probability;
use indexmap::IndexMap;
use std::path::PathBuf;

fn values<const N: usize>(all: [(&str, Option<Entry>); N]) -> IndexMap<String, Entry> {
    all.into_iter().filter_map(|(key, value)| Some((key.into(), value?))).collect()
}

fn number(value: impl Into<Option<f64>>) -> Option<Entry> {
    value.into().filter(|value| !value.is_nan()).map(Entry::Number)
}

fn text(value: &Option<String>) -> Option<Entry> {
    value.clone().map(Entry::Text)
}

/// Compares two sheets that are worked out. With a `study` that has a part from either, it names the
/// mechanisms that claim each new or changed mode.
pub fn of_sheets(old: &Fmeda, new: &Fmeda, study: Option<&Study>) -> Result<Revision> {
    let [before, after] = [old, new].map(modes);
    let mut changes = Change::between(&inventory_of_modes(&before), &inventory_of_modes(&after));
    let whole = before.values().fold([0.0; 4], |sum, mode| plus(sum, rates(Some(mode)), 1.0));
    for change in &mut changes {
        let [was, is] = [&before, &after].map(|modes| rates(modes.get(&change.thing())));
        change.effects = Some(effects(whole, plus(is, was, -1.0)));
    }
    if let Some(study) = study {
        let parts = Vec::from_iter(
            (0..study.parts.len()).filter(|&part| is_from(&study.parts[part], [old, new])),
        );
        if parts.is_empty() {
            return Err(Error::new(
                "no part of the study comes from either sheet",
                "Name the study that uses one of them.",
            ));
        }
        for change in &mut changes {
            if let Some(mode) = after.get(&change.thing()).filter(|mode| !mode.transient) {
                change.claimed_by = parts
                    .iter()
                    .flat_map(|&part| super::claims(study, part, &change.name, &[mode.effect]))
                    .collect();
            }
        }
    }
    let [figures_before, figures_after] = [old, new].map(|Fmeda { figures, .. }| {
        values([
            ("asil", number(figures.pmhf_per_h).map(|_| Entry::Text(figures.asil.to_string()))),
            ("pmhf_per_h", number(figures.pmhf_per_h)),
            ("spfm", number(figures.spfm)),
            ("transient_spfm", number(figures.transient_spfm)),
            ("lfm", number(figures.lfm)),
            ("fit", number(figures.fault_classes.total_fit)),
        ])
    });
    Ok(Revision {
        of: "sheets",
        old: old.inputs.clone(),
        new: new.inputs.clone(),
        meets_targets: new.meets_targets,
        figures: ChangedValue::all(Some(&figures_before), Some(&figures_after)),
        changes,
        same_design: None,
        best_designs: None,
        warnings: [&old.warnings[..], &new.warnings].concat(),
    })
}

/// By the hash of its sheet, since a file may be named in many ways.
fn is_from(part: &Part, sheets: [&Fmeda; 2]) -> bool {
    let files = indexmap::IndexSet::<&str>::from_iter(
        part.modes.iter().filter_map(|mode| mode.place.file.as_deref()),
    );
    let inputs = provenance::of(&Vec::from_iter(files.into_iter().map(PathBuf::from)));
    inputs.iter().any(|input| {
        input.sha256.is_some() && sheets.iter().any(|sheet| sheet.inputs[0].sha256 == input.sha256)
    })
}

/// In the sheet's order, by the names that a study gives them. One that recurs gets a number.
fn modes(sheet: &Fmeda) -> IndexMap<Thing, &SheetMode> {
    let mut rows = Vec::from_iter(&sheet.modes);
    rows.sort_by_key(|mode| mode.row);
    let (mut modes, mut counts) = (IndexMap::new(), IndexMap::<_, usize>::new());
    for mode in rows {
        let kind = if mode.transient { "transient mode" } else { "mode" };
        let name = mode
            .component
            .as_ref()
            .map_or(mode.mode.clone(), |component| format!("{component} {}", mode.mode));
        let count = counts.entry((kind, name.clone())).or_default();
        *count += 1;
        modes.insert(
            (kind, None, if *count > 1 { format!("{name} ({count})") } else { name }),
            mode,
        );
    }
    modes
}

fn inventory_of_modes(modes: &IndexMap<Thing, &SheetMode>) -> Inventory {
    let stated = |mode: &SheetMode| {
        // What the coverage leaves of the whole rate shows a safe fraction.
        let uncovered = mode.fit * (1.0 - mode.coverage);
        let safe_fraction = (mode.effect == Effect::Violates && uncovered > 0.0)
            .then(|| 1.0 - mode.residual_fit / uncovered);
        values([
            ("fit", number(mode.fit)),
            ("effect", Some(Entry::Text(mode.effect.name().into()))),
            ("safe_fraction", number(safe_fraction.filter(|&share| share > 1e-9))),
            ("mechanism", text(&mode.mechanism)),
            ("coverage", number((mode.effect == Effect::Violates).then_some(mode.coverage))),
            ("latent_mechanism", text(&mode.latent_mechanism)),
            (
                "latent_coverage",
                number(
                    matches!(mode.effect, Effect::Violates | Effect::MultiPoint)
                        .then_some(mode.latent_coverage),
                ),
            ),
        ])
    };
    modes.iter().map(|(thing, mode)| (thing.clone(), stated(mode))).collect()
}

/// The safety-related, the residual, the latent and the residual transient rate.
type Rates = [f64; 4];

fn rates(mode: Option<&&SheetMode>) -> Rates {
    match mode.filter(|mode| mode.effect != Effect::Unrelated) {
        Some(mode) if mode.transient => [0.0, 0.0, 0.0, mode.residual_fit],
        Some(mode) => [mode.fit, mode.residual_fit, mode.latent_fit, 0.0],
        None => [0.0; 4],
    }
}

fn plus(first: Rates, second: Rates, times: f64) -> Rates {
    std::array::from_fn(|at| first[at] + times * second[at])
}

fn effects(whole: Rates, step: Rates) -> IndexMap<String, f64> {
    let metrics = |[all, residual, latent, _]: Rates| {
        [Probability::share(residual, all), Probability::share(latent, all - residual)]
            .map(Probability::complement)
    };
    let ([spfm, lfm], [new_spfm, new_lfm]) = (metrics(whole), metrics(plus(whole, step, 1.0)));
    let [_, residual, latent, transient] = step;
    let all = [
        ("residual_fit", residual),
        ("latent_fit", latent),
        ("transient_residual_fit", transient),
        ("spfm", new_spfm - spfm),
        ("lfm", new_lfm - lfm),
    ];
    all.into_iter()
        .filter(|(_, step)| step.abs() > 1e-12)
        .map(|(key, step)| (key.into(), step))
        .collect()
}

/// Compares two boards component by component. They need not have rates.
pub fn of_boards(old: &Board, new: &Board) -> Revision {
    let [before, after] = [old, new].map(inventory_of_components);
    let mut changes = Change::between(&before, &after);
    for change in &mut changes {
        let rate = |inventory: &Inventory| match inventory
            .get(&change.thing())
            .map(|values| values.get("fit"))
        {
            None => Some(0.0),
            Some(Some(&Entry::Number(fit))) => Some(fit),
            Some(_) => None,
        };
        let step = rate(&before).zip(rate(&after)).map(|(was, is)| is - was);
        change.effects =
            step.map(|step| IndexMap::from_iter((step != 0.0).then(|| ("fit".into(), step))));
    }
    let [figures_before, figures_after] = [old, new]
        .map(|board| values([("fitted", number(board.fitted as f64)), ("fit", number(board.fit))]));
    Revision {
        of: "boms",
        old: old.inputs.clone(),
        new: new.inputs.clone(),
        meets_targets: true,
        figures: ChangedValue::all(Some(&figures_before), Some(&figures_after)),
        changes,
        same_design: None,
        best_designs: None,
        warnings: [&old.warnings[..], &new.warnings].concat(),
    }
}

/// The fitted ones. Those without a number of their own go by what they are, with their quantity.
fn inventory_of_components(board: &Board) -> Inventory {
    let mut lines = Vec::from_iter(&board.lines);
    lines.sort_by_key(|line| line.row);
    let mut counted = IndexMap::<String, (&Line, f64)>::new();
    for line in lines {
        if line.components == line.designators {
            line.designators
                .iter()
                .for_each(|name| counted.entry(name.clone()).or_insert((line, 0.0)).1 += 1.0);
        } else {
            let name = format!(
                "{} {}",
                line.class,
                line.part_number.as_ref().or(line.value.as_ref()).unwrap_or(&line.label)
            );
            counted.entry(name).or_insert((line, 0.0)).1 += f64::from(line.quantity);
        }
    }
    let stated = |line: &Line, count: f64| {
        values([
            ("value", text(&line.value)),
            ("footprint", text(&line.footprint)),
            ("part_number", text(&line.part_number)),
            ("class", Some(Entry::Text(line.class.clone()))),
            ("quantity", number((count != 1.0).then_some(count))),
            ("fit", number(line.fit.map(|fit| fit * count / f64::from(line.quantity)))),
        ])
    };
    counted
        .into_iter()
        .map(|(name, (line, count))| (("component", None, name), stated(line, count)))
        .collect()
}
