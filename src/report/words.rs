//! What designs, targets and failures are called, the same in every output.

use super::number;
use crate::evaluate::network::Misfit;
use crate::evaluate::{Check, Metric, Target};
use crate::reliability::{CutSet, Measure};
use crate::study::{BlockId, Design, Study, Units, Variant};
use crate::units::Probability;

/// `ecu-core (S)`, or the name alone for a part sold in one grade.
pub fn variant(study: &Study, variant: Variant) -> String {
    let part = &study.part(variant).name;
    study
        .grade(variant)
        .name
        .as_ref()
        .map_or_else(|| part.clone(), |grade| format!("{part} ({grade})"))
}

/// `2 x ecu-core (S) + 1 x ecu-core (B)`
pub fn units(study: &Study, units: &[Units]) -> String {
    let each =
        units.iter().map(|units| format!("{} x {}", units.count, variant(study, units.variant)));
    each.collect::<Vec<_>>().join(" + ")
}

/// A block's units, and for the network its cycle too.
pub fn block_design(study: &Study, design: &Design, block: BlockId) -> String {
    let is_network = study.network.as_ref().is_some_and(|network| network.block == block);
    let cycle = design.cycle.filter(|_| is_network).map(|cycle| format!(" at {cycle}"));
    units(study, &design.blocks[block]) + &cycle.unwrap_or_default()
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

/// Whose target it is: a function, a route, the network or the design.
pub fn subject(study: &Study, target: Target) -> &str {
    match target {
        Target::Function(function, _) => &study.functions[function].name,
        Target::Route(route) => &study.routes[route].name,
        Target::Timing => "network",
        Target::Cost | Target::Resource(_) => "design",
    }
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
    let targets = &study.functions[function].targets;
    let of_asil =
        |name: &str| targets.asil.map_or(name.into(), |asil| format!("ASIL {asil} {name}"));
    match metric {
        Metric::AsilPmhf => of_asil("PMHF"),
        Metric::Spfm => of_asil("SPFM"),
        Metric::Lfm => of_asil("LFM"),
        Metric::Reliability => "reliability".into(),
        Metric::Mttf => "MTTF".into(),
        Metric::Pmhf => "PMHF".into(),
        Metric::Risk => "risk".into(),
        Metric::Sil => format!("SIL {} risk", targets.sil.unwrap_or_default()),
    }
}

/// The name of that figure in JSON and CSV.
pub fn key(study: &Study, target: Target) -> &str {
    match target {
        Target::Function(_, Metric::AsilPmhf) => "asil_pmhf_per_h",
        Target::Function(_, Metric::Spfm) => "asil_spfm",
        Target::Function(_, Metric::Lfm) => "asil_lfm",
        Target::Function(_, Metric::Reliability) => "unreliability",
        Target::Function(_, Metric::Mttf) => "mttf_h",
        Target::Function(_, Metric::Pmhf) => "pmhf_per_h",
        Target::Function(_, Metric::Risk) => "risk_per_h",
        Target::Function(_, Metric::Sil) => "sil_risk_per_h",
        Target::Route(_) => "failure_probability",
        Target::Timing => "timing_misfits",
        Target::Cost => "cost",
        Target::Resource(resource) => &study.resources[resource].name,
    }
}

/// A check's limit or attained value, with its unit.
pub fn value(target: Target, value: f64) -> String {
    match target {
        Target::Function(_, Metric::AsilPmhf | Metric::Pmhf) => number::fit(value),
        Target::Function(_, Metric::Spfm | Metric::Lfm) => {
            number::coverage(Probability::new(value))
        }
        Target::Function(_, Metric::Reliability) => {
            number::reliability(Probability::new(value).not())
        }
        Target::Function(_, Metric::Mttf) => number::hours(value),
        Target::Function(_, Metric::Risk | Metric::Sil) => number::per_hour(value),
        Target::Route(_) => number::figure(value),
        Target::Timing => if value == 0.0 { "fits" } else { "does not fit" }.into(),
        Target::Cost | Target::Resource(_) => number::amount(value),
    }
}

/// `< 10 FIT`, `>= 99 %`
pub fn required(check: &Check) -> String {
    let relation = match check.target {
        Target::Timing => "",
        Target::Function(_, Metric::AsilPmhf | Metric::Sil) => "< ",
        Target::Function(_, Metric::Spfm | Metric::Lfm | Metric::Reliability | Metric::Mttf) => {
            ">= "
        }
        _ => "<= ",
    };
    format!("{relation}{}", value(check.target, check.limit))
}

/// With as many more digits as tell it from its limit, so that 9.996 never reads as "10, below 10".
pub fn attained(check: &Check) -> String {
    let text = value(check.target, check.attained);
    let scale = match check.target {
        Target::Function(_, Metric::AsilPmhf | Metric::Pmhf) => 1e9,
        Target::Function(_, Metric::Mttf | Metric::Risk | Metric::Sil) | Target::Route(_) => 1.0,
        _ => return text,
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

/// Why a cycle does not fit, as a clause.
pub fn misfit(study: &Study, misfit: &Misfit) -> String {
    match misfit {
        Misfit::Slots(slots) => format!("its slots take {slots}"),
        Misfit::Part(part, least) => {
            format!("`{}` needs at least {least}", study.parts[*part].name)
        }
        Misfit::Lead => "`lead` is longer than cycle and sampling together".into(),
        Misfit::Delay(delay) => format!("the delay of {delay} is above `max_delay`"),
        Misfit::Can(reason) => reason.clone(),
    }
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
