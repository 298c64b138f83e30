//! A change to one block of a design, in words.

use crate::evaluate::Target;
use crate::report::number;
use crate::report::words::{designs, targets};
use crate::results::{Check, Evaluation, Step, Upgrade};
use crate::study::{Objective, Study};

/// A step names this many of the targets that it breaks.
const NAMED_BREAKS: usize = 2;

/// `2 x ecu (B)`, and the new cycle if the step needs one.
pub fn units(study: &Study, base: &Evaluation, step: &Step) -> String {
    let cycle = step.new_cycle_ms.map(|cycle| format!(", cycle {}", number::milliseconds(cycle)));
    designs::rebuilt(study, &base.design.units(&step.blocks[0]), &step.units)
        + &cycle.unwrap_or_default()
}

/// `ecu with 2 x core`, `ecu without watchdog`
pub fn with_blocks(step: &Step, change: &str) -> String {
    let with =
        if change.starts_with("with ") || change.starts_with("without ") { "" } else { "with " };
    format!("{} {with}{change}", step.blocks.join(", "))
}

/// The step that a binding target stops: `ecu with 1 x core (B), which saves 20 but gives 23 FIT`.
pub fn stopped(study: &Study, base: &Evaluation, target: &Check, step: &Step) -> Option<String> {
    let gain = match study.objective {
        Objective::Cost => format!("saves {}", number::amount(-step.extra_cost)),
        Objective::Risk => format!("cuts the risk to {}", number::per_hour(step.risk_per_h)),
    };
    let broken = step
        .breaks
        .iter()
        .map(|broken| &broken.target)
        .find(|check| check.of == target.of && check.figure == target.figure)?;
    let harm = match broken.judged().target {
        Target::Timing => "leaves no cycle that fits".into(),
        _ => format!("gives {}", targets::attained(broken)),
    };
    Some(format!("{}, which {gain} but {harm}", with_blocks(step, &units(study, base, step))))
}

/// What speaks against a step.
pub fn consequence(study: &Study, step: &Step) -> String {
    if step.breaks.is_empty() {
        return match (step.meets_targets, study.objective) {
            (false, _) => "nothing that is met now".into(),
            (true, Objective::Cost) => "nothing".into(),
            (true, Objective::Risk) => {
                format!("nothing; risk {}", number::per_hour(step.risk_per_h))
            }
        };
    }
    let mut named = Vec::from_iter(
        step.breaks.iter().take(NAMED_BREAKS).map(|broken| targets::breach(&broken.target)),
    );
    let rest = step.breaks.len() - named.len();
    named.extend((rest > 0).then(|| format!("{rest} more")));
    named.join("; ")
}

/// `3 x ecu (S): 2.1e-9 /h less for 46`
pub fn upgrade(
    study: &Study,
    base: &Evaluation,
    Upgrade { step, gain_per_h, .. }: &Upgrade,
) -> String {
    let price = match step.extra_cost {
        0.0 => "at no cost".into(),
        extra if extra < 0.0 => format!("and saves {}", number::amount(-extra)),
        extra => format!("for {}", number::amount(extra)),
    };
    let broken =
        step.breaks.first().map(|broken| format!(", but breaks {}", targets::name(&broken.target)));
    format!(
        "{}: {} less {price}{}",
        units(study, base, step),
        number::per_hour(*gain_per_h),
        broken.unwrap_or_default()
    )
}
