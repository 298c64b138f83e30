//! What designs, targets and failures are called, the same in every output.

use super::number;
use crate::evaluate::{Check, Figure, Level, Relation, Requirement, Target, Unstated};
use crate::reliability::{CutSet, Measure};
use crate::results::LeftOut;
use crate::study::{BlockId, Design, Study};
use crate::units::Probability;

/// A block's units, and for the network its cycle too.
pub fn block_design(study: &Study, design: &Design, block: BlockId) -> String {
    let is_network = study.network.as_ref().is_some_and(|network| network.block == block);
    let cycle = design.cycle.filter(|_| is_network).map(|cycle| format!(" at {cycle}"));
    study.units_name(&design.blocks[block]) + &cycle.unwrap_or_default()
}

/// The blocks in which `design` differs from `before`, each as `name: units`.
pub fn changes(study: &Study, before: &Design, design: &Design) -> Vec<String> {
    let described = |design, block| block_design(study, design, block);
    let changed = (0..study.blocks.len()).filter(|&b| described(before, b) != described(design, b));
    changed.map(|b| format!("{}: {}", study.blocks[b].name, described(design, b))).collect()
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
    };
    let name = name(metric.row().figure);
    level(study, function, metric.row().level)
        .map_or(name.into(), |level| format!("{level} {name}"))
}

/// `PMHF`
pub fn name(figure: Figure) -> &'static str {
    match figure {
        Figure::Pmhf => "PMHF",
        Figure::Risk => "risk",
        Figure::Spfm => "SPFM",
        Figure::Lfm => "LFM",
        Figure::Unreliability => "reliability",
        Figure::Mttf => "MTTF",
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
        Figure::Spfm | Figure::Lfm => number::coverage(Probability::new(value)),
        Figure::Unreliability => number::reliability(Probability::new(value).not()),
        Figure::Mttf => number::hours(value),
    }
}

/// A check's limit or attained value, with its unit.
pub fn value(target: Target, value: f64) -> String {
    match target {
        Target::Function(_, metric) => measured(metric.row().figure, value),
        Target::Route(_) => number::figure(value),
        Target::Timing => if value == 0.0 { "fits" } else { "does not fit" }.into(),
        Target::Cost | Target::Resource(_) => number::amount(value),
    }
}

/// `< 10 FIT`, `>= 99 %`
pub fn required(target: Target, limit: f64) -> String {
    // An unreliability is shown as a reliability, which turns its relation round.
    let is_turned = matches!(target.figure(), Some((_, Figure::Unreliability)));
    let relation = match target.relation() {
        _ if target == Target::Timing => "",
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
        Some(Figure::Spfm | Figure::Lfm | Figure::Unreliability) | None => return text,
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

/// The end of a verdict's first sentence, before its full stop: the values that nobody stated and
/// that it rests on. Empty if there are none.
pub fn caveat(study: &Study, design: &Design) -> String {
    let unstated = &crate::evaluate::unstated(study, design);
    let each: Vec<String> =
        Unstated::grouped(unstated).map(|(best, names)| format!("{best} in {names}")).collect();
    match each.is_empty() {
        true => String::new(),
        false => format!(", assuming the best for unstated values ({})", each.join("; ")),
    }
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::evaluate::Metric;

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
