//! What designs, targets and failures are called, the same in every output.

use super::number;
use crate::evaluate::{Check, Figure, Level, Metric, Relation, Requirement, Target};
use crate::reliability::{CutSet, Measure};
use crate::results::LeftOut;
use crate::study::{BlockId, Calendar, Design, Mission, Study, Units};
use crate::units::{HOURS_PER_YEAR, Probability};
use indexmap::{IndexMap, IndexSet};

/// A block's units, and for the network its cycle too.
pub fn block_design(study: &Study, design: &Design, block: BlockId) -> String {
    if design.blocks[block].is_empty() {
        return "none".into();
    }
    let is_network = study.network.as_ref().is_some_and(|network| network.block == block);
    let cycle = design.cycle.filter(|_| is_network).map(|cycle| format!(" at {cycle}"));
    study.units_name(&design.blocks[block]) + &cycle.unwrap_or_default()
}

/// The same, with what is chosen within an assembly.
pub fn block_in_full(study: &Study, design: &Design, block: BlockId) -> String {
    rebuilt(study, &[], &design.blocks[block]).unwrap_or_else(|| block_design(study, design, block))
}

/// The same as named pieces, which can be compared one by one.
pub fn block_pieces(study: &Study, design: &Design, block: BlockId) -> Vec<(String, String)> {
    let (name, units) = (&study.blocks[block].name, &design.blocks[block]);
    let only = units.first().filter(|_| units.len() == 1);
    let Some((assembly, build)) = only.and_then(|own| study.build(own.variant)) else {
        return vec![(name.clone(), block_in_full(study, design, block))];
    };
    let mut pieces = vec![(name.clone(), block_design(study, design, block))];
    if !assembly.mechanisms.is_empty() {
        let fitted = Vec::from_iter(assembly.fitted(&build).map(|own| own.name.as_str()));
        let fitted = if fitted.is_empty() { "none".into() } else { fitted.join(", ") };
        pieces.push((format!("{name} / mechanisms"), fitted));
    }
    for (item, part) in assembly.chosen(&build).filter(|(item, _)| item.variants.len() > 1) {
        pieces.push((format!("{name} / {}", item.name), study.variant_name(part)));
    }
    pieces
}

/// The label of each decision, then the pieces of each block that is there.
pub fn pieces(study: &Study, design: &Design) -> impl Iterator<Item = (String, String)> {
    let choices =
        study.labelled(&design.choices).map(|(name, label)| (decision(name), label.into()));
    choices.chain(design.present().flat_map(|(block, _)| block_pieces(study, design, block)))
}

/// A decision beside blocks, one of which may have its name.
pub fn decision(name: &str) -> String {
    format!("choose {name}")
}

/// The decisions and blocks in which `design` differs from `before`, as `name = label` and
/// `name: units`. Blocks that change alike are named together.
pub fn changes(study: &Study, before: &Design, design: &Design) -> Vec<String> {
    let is_changed = |&block: &BlockId| {
        before.blocks[block] != design.blocks[block]
            || block_design(study, before, block) != block_design(study, design, block)
    };
    let mut blocks = IndexMap::<String, Vec<&str>>::new();
    for block in (0..study.blocks.len()).filter(is_changed) {
        let what = rebuilt(study, &before.blocks[block], &design.blocks[block]);
        let what = what.unwrap_or_else(|| block_design(study, design, block));
        blocks.entry(what).or_default().push(&study.blocks[block].name);
    }
    let pairs = design.choices.iter().zip(&before.choices);
    let changed = Vec::from_iter(pairs.map(|(now, then)| now.filter(|_| now != then)));
    let choices = study.labelled(&changed).map(|(name, label)| format!("{name} = {label}"));
    choices
        .chain(blocks.iter().map(|(what, names)| format!("{}: {what}", first_of(names, ", "))))
        .collect()
}

/// The first dozen, and how many more there are.
pub fn first_of(items: &[impl AsRef<str>], between: &str) -> String {
    const NAMED: usize = 12;
    let named = Vec::from_iter(items.iter().take(NAMED).map(AsRef::as_ref)).join(between);
    match items.len().saturating_sub(NAMED) {
        0 => named,
        rest => format!("{named}{between}and {rest} more"),
    }
}

/// The targets that a design misses: `steering PMHF, SPFM; route airport`. Empty if there is none.
pub fn missed(study: &Study, checks: &[Check]) -> String {
    let mut groups = IndexMap::<String, IndexSet<&str>>::new();
    for target in checks.iter().filter(|check| !check.met).map(|check| check.target) {
        let subject = match target {
            Target::Function(..) => target.subject(study).into(),
            Target::Route(_) => format!("route {}", target.subject(study)),
            _ => super::explain::words::target(study, target),
        };
        groups.entry(subject).or_default().extend(target.figure().map(|own| name(own.1)));
    }
    let each = groups.into_iter().map(|(subject, figures)| match figures.is_empty() {
        true => subject,
        false => format!("{subject} {}", Vec::from_iter(figures).join(", ")),
    });
    first_of(&Vec::from_iter(each), "; ")
}

/// How new units of assemblies differ from the old: `mcu: core (S), with watchdog, without test`.
/// `None` where their names say it all.
pub fn rebuilt(study: &Study, old: &[Units], new: &[Units]) -> Option<String> {
    let is_new = |own: &&Units| old.iter().all(|other| other.variant != own.variant);
    let of_kind = |own: &Units| {
        let (assembly, build) = study.build(own.variant)?;
        let is_replaced = |other: &&Units| new.iter().all(|kept| kept.variant != other.variant);
        let alike = || old.iter().filter(|other| other.variant.part == own.variant.part);
        let had = alike()
            .find(is_replaced)
            .or(alike().next())
            .map(|other| assembly.build(other.variant.build));
        let items = assembly.chosen(&build).enumerate().filter(|(at, (item, _))| {
            had.as_ref()
                .map_or(item.variants.len() > 1, |had| had.choices[*at] != build.choices[*at])
        });
        let items =
            items.map(|(_, (item, part))| format!("{}: {}", item.name, study.variant_name(part)));
        let mechanisms = assembly.mechanisms.iter().zip(&build.fitted).enumerate().filter_map(
            |(at, (one, &is))| {
                let was = had.as_ref().is_some_and(|had| had.fitted[at]);
                (is != was).then(|| format!("{} {}", if is { "with" } else { "without" }, one.name))
            },
        );
        let is_named = had.is_none() || new.len() > 1 || Units::total(old) != own.count;
        let name = is_named.then(|| study.units_name(&[*own]));
        Some(Vec::from_iter(name.into_iter().chain(items).chain(mechanisms)).join(", "))
    };
    new.iter().filter(is_new).find_map(|own| study.part(own.variant).assembly.as_ref())?;
    let each = new.iter().map(|own| {
        Some(own).filter(is_new).and_then(of_kind).unwrap_or_else(|| study.units_name(&[*own]))
    });
    Some(Vec::from_iter(each).join(" + "))
}

/// The figure, what is required, what is attained, and the verdict.
pub fn check_row(study: &Study, check: &Check) -> [String; 4] {
    let verdict = if check.met { "met" } else { "MISSED" };
    [
        figure(study, check.target),
        required(check.target, check.limit),
        attained(check),
        verdict.into(),
    ]
}

/// `1 block`, `2 blocks`
pub fn counted(count: impl std::fmt::Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// The figure that a target bounds, such as `ASIL D SPFM`.
pub fn figure(study: &Study, target: Target) -> String {
    let (function, metric) = match target {
        Target::Function(function, metric) => (function, metric),
        Target::Route(_) => return "failure per trip".into(),
        Target::Timing => return "cycle".into(),
        Target::Cost => return "cost".into(),
        Target::Resource(resource) => return study.resources[resource].name.clone(),
        Target::Load(load) => return format!("{} taken", study.loads[load].name),
        Target::Apart(_) => return "blocks in common".into(),
    };
    let name = name(metric.row().figure);
    if metric == Metric::SilHardware {
        return name.into();
    }
    level(study, function, metric.row().level)
        .map_or(name.into(), |level| format!("{level} {name}"))
}

/// `PMHF`
pub fn name(figure: Figure) -> &'static str {
    match figure {
        Figure::Pmhf => "PMHF",
        Figure::Risk => "risk",
        Figure::Spfm => "SPFM",
        Figure::TransientSpfm => "transient SPFM",
        Figure::Lfm => "LFM",
        Figure::Unreliability => "reliability",
        Figure::Mttf => "MTTF",
        Figure::SilHardware => "SIL of the hardware",
        Figure::Capability => "capability",
    }
}

/// `ASIL D` or `SIL 3`, as the function asks for it.
pub fn level(study: &Study, function: usize, level: Option<Level>) -> Option<String> {
    let targets = &study.functions[function].targets;
    match level? {
        Level::Asil => targets.asil.map(|asil| format!("ASIL {asil}")),
        Level::Sil => targets.sil.map(|sil| format!("SIL {sil}")),
    }
}

/// A function's targets as its study states them: `ASIL D`, `MTTF 1e6 h`.
pub fn stated(study: &Study, function: usize) -> Vec<String> {
    let levels = [Level::Asil, Level::Sil].map(|own| level(study, function, Some(own)));
    let others = Requirement::of_function(study, function).filter_map(|own| match own.target {
        Target::Function(_, metric) if metric.row().level.is_none() => {
            Some(format!("{} {}", figure(study, own.target), value(own.target, own.limit)))
        }
        _ => None,
    });
    levels.into_iter().flatten().chain(others).collect()
}

/// A function's figure, with its unit.
pub fn measured(figure: Figure, value: f64) -> String {
    match figure {
        Figure::Pmhf => number::fit(value),
        Figure::Risk => number::per_hour(value),
        Figure::Spfm | Figure::TransientSpfm | Figure::Lfm => {
            number::coverage(Probability::new(value))
        }
        Figure::Unreliability => number::reliability(Probability::new(value).not()),
        Figure::Mttf => number::hours(value),
        Figure::SilHardware if value == 0.0 => "no SIL".into(),
        Figure::SilHardware => format!("SIL {value}"),
        Figure::Capability => crate::study::Asil::ALL[value as usize].to_string(),
    }
}

/// A check's limit or attained value, with its unit.
pub fn value(target: Target, value: f64) -> String {
    match target {
        Target::Function(_, metric) => measured(metric.row().figure, value),
        Target::Route(_) => number::figure(value),
        Target::Timing => if value == 0.0 { "fits" } else { "does not fit" }.into(),
        Target::Cost | Target::Resource(_) => number::amount(value),
        Target::Load(_) if value.is_finite() => number::percent(value),
        Target::Load(_) => "not offered".into(),
        Target::Apart(_) => {
            if value == 0.0 {
                "none".into()
            } else {
                number::amount(value)
            }
        }
    }
}

/// `< 10 FIT`, `>= 99 %`
pub fn required(target: Target, limit: f64) -> String {
    // An unreliability is shown as a reliability, which turns its relation round.
    let is_turned = matches!(target.figure(), Some((_, Figure::Unreliability)));
    let relation = match target.relation() {
        _ if target.is_yes_or_no() => "",
        Relation::Below => "< ",
        Relation::AtMost if !is_turned => "<= ",
        Relation::AtMost | Relation::AtLeast => ">= ",
    };
    format!("{relation}{}", value(target, limit))
}

/// With as many more digits as tell it from its limit, so that 9.996 never reads as "10, below 10".
pub fn attained(check: &Check) -> String {
    let text = value(check.target, check.attained);
    let scale = match check.target.figure().map(|(_, figure)| figure) {
        Some(Figure::Pmhf) => 1e9,
        Some(Figure::Mttf | Figure::Risk) => 1.0,
        None if matches!(check.target, Target::Route(_)) => 1.0,
        Some(
            Figure::Spfm
            | Figure::TransientSpfm
            | Figure::Lfm
            | Figure::Unreliability
            | Figure::SilHardware
            | Figure::Capability,
        )
        | None => {
            return text;
        }
    };
    if text != value(check.target, check.limit) {
        return text;
    }
    let shown =
        |digits| [check.attained, check.limit].map(|own| number::significant(own * scale, digits));
    let unit = text.find(' ').map_or("", |at| &text[at..]);
    let apart = (4..=10).map(shown).find(|[attained, limit]| attained != limit);
    apart.map_or(text.clone(), |[attained, _]| attained + unit)
}

/// A sentence that names what the time did not allow, if anything.
pub fn left_out(parts: &[LeftOut]) -> Option<String> {
    let names: Vec<String> = parts.iter().map(LeftOut::to_string).collect();
    (!names.is_empty())
        .then(|| format!("Left out, because the work was cut short: {}.", names.join("; ")))
}

/// A block that is down, or with `(unnoticed)` one that must be violated.
pub fn failure(study: &Study, (block, need): (BlockId, Measure)) -> String {
    let name = &study.blocks[block].name;
    if need == Measure::Violated { format!("{name} (unnoticed)") } else { name.clone() }
}

pub fn cut_set(study: &Study, set: &CutSet) -> String {
    set.blocks.iter().map(|&block| failure(study, block)).collect::<Vec<_>>().join(" + ")
}

/// `8000 h`, or with a calendar `8000 h in 15 y`.
pub fn operating_time(mission: &Mission) -> String {
    let years = |own: &Calendar| number::amount(own.service.0 / HOURS_PER_YEAR);
    let service = mission.calendar.as_ref().map(|own| format!(" in {} y", years(own)));
    format!("{} h{}", number::amount(mission.lifetime.0), service.unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_figure_near_its_limit_gets_more_digits() {
        let shown =
            |target, limit, own| attained(&Check { target, limit, attained: own, met: true });
        let pmhf = Target::Function(0, Metric::AsilPmhf);
        assert_eq!(shown(pmhf, 1e-8, 9.99953e-9), "9.9995 FIT");
        assert_eq!(shown(pmhf, 1e-8, 9.7281e-9), "9.73 FIT");
        assert_eq!(shown(Target::Route(0), 5e-10, 5.002e-10), "5.002e-10");
        assert_eq!(shown(Target::Route(0), 5e-10, 5e-10), "5e-10");
    }
}
