//! Targets in words, with what is required and what is attained.

use super::first_of;
use crate::evaluate::{Figure, Metric, Relation, Requirement, Target};
use crate::report::number;
use crate::results::{Check, TargetName};
use crate::study::{Asil, Study};
use crate::units::Probability;
use indexmap::{IndexMap, IndexSet};

fn kind(check: &Check) -> Target {
    check.judged().target
}

/// `PMHF`
pub fn figure_name(figure: Figure) -> &'static str {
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

/// The figure that a target bounds, such as `ASIL D SPFM`.
pub fn figure(check: &Check) -> String {
    match (kind(check), &check.level) {
        (Target::Function(_, metric), Some(level)) if metric != Metric::SilHardware => {
            format!("{level} {}", figure_name(metric.row().figure))
        }
        (Target::Function(_, metric), _) => figure_name(metric.row().figure).into(),
        (Target::Route(_), _) => "failure per trip".into(),
        (Target::Timing, _) => "cycle".into(),
        (Target::Cost | Target::Resource(_), _) => check.figure.clone(),
        (Target::Load(_), _) => format!("{} taken", check.figure),
        (Target::Apart(_), _) => "blocks in common".into(),
    }
}

/// `steering ASIL D PMHF`
pub fn name(check: &Check) -> String {
    match kind(check) {
        Target::Timing => "the cycle's fit".into(),
        Target::Cost | Target::Resource(_) => format!("the {} limit", check.figure),
        _ => format!("{} {}", check.of, figure(check)),
    }
}

/// The [`name`] of that one of `checks` which `target` stands for.
pub fn name_among(checks: &[Check], target: &TargetName) -> String {
    let check = checks.iter().find(|check| check.of == target.of && check.figure == target.figure);
    check.map_or_else(|| format!("{} {}", target.of, target.figure), name)
}

/// The targets that are missed: `steering PMHF, SPFM; route airport`. Empty if there is none.
pub fn missed(checks: &[Check]) -> String {
    let mut groups = IndexMap::<String, IndexSet<&str>>::new();
    for check in checks.iter().filter(|check| !check.met) {
        let subject = match kind(check) {
            Target::Function(..) => check.of.clone(),
            Target::Route(_) => format!("route {}", check.of),
            _ => name(check),
        };
        groups
            .entry(subject)
            .or_default()
            .extend(kind(check).figure().map(|(_, figure)| figure_name(figure)));
    }
    let each = groups.into_iter().map(|(subject, figures)| {
        format!("{subject} {}", Vec::from_iter(figures).join(", ")).trim_end().to_owned()
    });
    first_of(&Vec::from_iter(each), "; ")
}

/// A function's targets as its study states them: `ASIL D`, `MTTF 1e6 h`.
pub fn stated(study: &Study, function: usize) -> Vec<String> {
    let mut all = Vec::from_iter(
        [Metric::AsilPmhf, Metric::Sil]
            .into_iter()
            .filter_map(|metric| Target::Function(function, metric).level(study)),
    );
    for Requirement { target, limit } in Requirement::of_function(study, function) {
        if let (Some((_, figure)), None) = (target.figure(), target.level(study)) {
            all.push(format!("{} {}", figure_name(figure), measured(figure, limit)));
        }
    }
    all
}

/// A function's figure, with its unit.
pub fn measured(figure: Figure, value: f64) -> String {
    match figure {
        Figure::Pmhf => number::fit(value),
        Figure::Risk => number::per_hour(value),
        Figure::Spfm | Figure::TransientSpfm | Figure::Lfm => number::metric(value),
        Figure::Unreliability => number::reliability(Probability::new(value).not()),
        Figure::Mttf => number::hours(value),
        Figure::SilHardware if value == 0.0 => "no SIL".into(),
        Figure::SilHardware => format!("SIL {value}"),
        Figure::Capability => Asil::ALL[value as usize].to_string(),
    }
}

/// A limit or what is attained, with its unit.
fn value(target: Target, value: f64) -> String {
    match target {
        Target::Function(_, metric) => measured(metric.row().figure, value),
        Target::Route(_) => number::figure(value),
        Target::Timing => if value == 0.0 { "fits" } else { "does not fit" }.into(),
        Target::Load(_) if value.is_finite() => number::percent(value),
        Target::Load(_) => "not offered".into(),
        Target::Apart(_) if value == 0.0 => "none".into(),
        Target::Cost | Target::Resource(_) | Target::Apart(_) => number::amount(value),
    }
}

/// `< 10 FIT`, `>= 99 %`
pub fn required(check: &Check) -> String {
    let target = kind(check);
    // An unreliability is shown as a reliability, which turns its relation round.
    let is_turned = matches!(target.figure(), Some((_, Figure::Unreliability)));
    let relation = match target.relation() {
        _ if target.is_yes_or_no() => "",
        Relation::Below => "< ",
        Relation::AtMost if !is_turned => "<= ",
        Relation::AtMost | Relation::AtLeast => ">= ",
    };
    format!("{relation}{}", value(target, check.limit))
}

/// `≥ 99 %`, for a document.
pub fn typeset(required: &str) -> String {
    required.replace(">=", "≥").replace("<=", "≤")
}

/// With as many more digits as tell it from its limit, so that 9.996 never reads as "10, below 10".
pub fn attained(check: &Check) -> String {
    let target = kind(check);
    let text = value(target, check.attained);
    let scale = match (target, target.figure()) {
        _ if text != value(target, check.limit) => return text,
        (_, Some((_, Figure::Pmhf))) => 1e9,
        (Target::Route(_), _) | (_, Some((_, Figure::Mttf | Figure::Risk))) => 1.0,
        _ => return text,
    };
    for digits in 4..=10 {
        let [attained, limit] =
            [check.attained, check.limit].map(|value| number::significant(value * scale, digits));
        if attained != limit {
            return attained + text.find(' ').map_or("", |at| &text[at..]);
        }
    }
    text
}

/// Whether it has a margin, rather than being met or not.
pub fn is_graded(check: &Check) -> bool {
    !kind(check).is_yes_or_no()
}

/// Levels are steps, and no share lies between two of them.
pub fn is_level(check: &Check) -> bool {
    matches!(kind(check).figure(), Some((_, Figure::Capability | Figure::SilHardware)))
}

/// `12 %` of the allowance left, or by how much it is overdrawn.
pub fn margin(check: &Check) -> String {
    let left = crate::explain::Margin { check: check.judged(), binds: None }.left();
    match check.met {
        _ if !is_graded(check) => String::new(),
        _ if is_level(check) => {
            let steps = check.attained - check.limit;
            format!(
                "{}{}",
                super::counted(steps.abs(), "level"),
                if check.met { "" } else { " short" }
            )
        }
        true if left > 0.999 && left < 1.0 => "> 99.9 %".into(),
        true => number::percent(left),
        false => match check.judged().utilization() {
            used if used < 2.0 => format!("{} over", number::percent((used - 1.0).max(0.0))),
            used if used.is_finite() => format!("{} x over", number::figure(used)),
            _ => "far over".into(),
        },
    }
}

/// `steering PMHF: 23 FIT, 2.3 x over`
pub fn breach(check: &Check) -> String {
    match kind(check) {
        Target::Timing => "no cycle fits".into(),
        Target::Apart(_) => format!("{}: {}", name(check), attained(check)),
        _ => format!("{}: {}, {}", name(check), attained(check), margin(check)),
    }
}

pub fn verdict(is_met: bool) -> &'static str {
    if is_met { "met" } else { "MISSED" }
}
