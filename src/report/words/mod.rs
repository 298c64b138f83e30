//! What things are called, the same in every output.

pub mod designs;
pub mod targets;

use super::number;
use crate::results::{BlockFailure, LeftOut};
use crate::study::{Asil, Mission, Study};
use crate::units::HOURS_PER_YEAR;

/// `1 block`, `2 blocks`
pub fn counted(count: impl std::fmt::Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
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

/// A symbol such as λ stays as it is.
pub fn capitalized(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
}

/// A sentence that names what the time did not allow, if anything.
pub fn left_out(parts: &[LeftOut]) -> Option<String> {
    let names = Vec::from_iter(parts.iter().map(LeftOut::to_string));
    (!names.is_empty())
        .then(|| format!("Left out, because the work was cut short: {}.", names.join("; ")))
}

/// A block that is down, or with `(unnoticed)` one that must be violated.
pub fn failure(BlockFailure { block, state }: &BlockFailure) -> String {
    if *state == "violated" { format!("{block} (unnoticed)") } else { block.clone() }
}

/// `8000 h`, or with a calendar `8000 h in 15 y`.
pub fn operating_time(mission: &Mission) -> String {
    let hours = format!("{} h", number::amount(mission.lifetime.0));
    match &mission.calendar {
        Some(calendar) => {
            format!("{hours} in {} y", number::amount(calendar.service.0 / HOURS_PER_YEAR))
        }
        None => hours,
    }
}

/// `8000 h at 85 C`, `8000 h, profile hot`
pub fn mission(mission: &Mission) -> String {
    let temperature = match (&mission.profile, &mission.temperature[..]) {
        (Some(profile), _) => format!(", profile {profile}"),
        (None, [only]) => format!(" at {} C", number::amount(only.at.0)),
        (None, phases) => format!(" at {} temperatures", phases.len()),
    };
    operating_time(mission) + &temperature
}

/// Whether a design's ASIL covers design faults too. Otherwise it is that of the hardware metrics alone.
pub fn judges_design_faults(study: &Study) -> bool {
    study.risk_functions().iter().all(|&function| study.functions[function].has_levels)
}

/// What stands above a column of designs' ASILs.
pub fn asil_title(study: &Study) -> &'static str {
    if judges_design_faults(study) { "ASIL" } else { "hardware ASIL" }
}

/// `ASIL D`, `the hardware metrics of ASIL D`, `no ASIL`
pub fn asil(asil: Asil, judges_design_faults: bool) -> String {
    match asil {
        Asil::QM => "no ASIL".into(),
        _ if judges_design_faults => format!("ASIL {asil}"),
        _ => format!("the hardware metrics of ASIL {asil}"),
    }
}
