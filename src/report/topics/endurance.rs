//! How much longer and how much hotter a design can run.

use crate::report::words::targets;
use crate::report::{Page, number};
use crate::results::{Evaluation, Reach, Reasons};
use crate::study::Study;

/// Four significant digits, rounded down, so that the design holds at the figure as printed.
pub fn inside(value: f64) -> String {
    let scale = 10f64.powf(3.0 - value.abs().log10().floor());
    number::significant(if value == 0.0 { 0.0 } else { (value * scale).floor() / scale }, 4)
}

pub fn add(page: &mut Page, study: &Study, evaluation: &Evaluation, reasons: &Reasons) {
    let Some(lifetime) =
        reasons.longest_lifetime_h.as_ref().filter(|_| !evaluation.targets.is_empty())
    else {
        return;
    };
    let fixed_share = reasons.fixed_rate_share.unwrap_or(1.0);
    let heat = match (&reasons.largest_temperature_rise_k, number::percent(fixed_share)) {
        (None, _) if fixed_share == 1.0 => {
            "Fixed rates carry all of the risk, so nothing can be said about heat.".into()
        }
        (None, share) => format!(
            "Fixed rates carry up to {share} of a function's risk, so nothing can be said about heat."
        ),
        (Some(rise), _) if fixed_share < 1e-3 => hotter(evaluation, rise),
        (Some(rise), share) => format!(
            "{} That takes the fixed rates, with up to {share} of a function's risk, as unchanged.",
            hotter(evaluation, rise)
        ),
    };
    page.heading("Longer and hotter");
    page.bullets([longer(study, evaluation, lifetime), heat]);
}

fn longer(study: &Study, evaluation: &Evaluation, reach: &Reach) -> String {
    let Some(hours) = reach.value else { return "No shorter lifetime meets the targets.".into() };
    let Some(target) = &reach.then_breaks else {
        return format!(
            "The targets hold for every lifetime tried, up to {}.",
            number::hours(hours)
        );
    };
    let beside_mission = match hours / study.mission.lifetime.0 {
        ratio @ ..1.0 => format!("{} short of the mission", number::percent(1.0 - ratio)),
        ratio @ 1.0..2.0 => format!("{} beyond the mission", number::percent(ratio - 1.0)),
        ratio => format!("{} times the mission", inside(ratio)),
    };
    let target = targets::name_among(&evaluation.targets, target);
    format!(
        "The targets hold for a lifetime of up to {} h, {beside_mission}; then {target} breaks.",
        inside(hours)
    )
}

fn hotter(evaluation: &Evaluation, reach: &Reach) -> String {
    let Some(kelvin) = reach.value else { return "No cooler mission meets the targets.".into() };
    match reach.then_breaks.as_ref().map(|target| targets::name_among(&evaluation.targets, target))
    {
        None => format!("The targets hold for every rise in temperature tried, up to {kelvin} K."),
        Some(target) if kelvin < 0.0 => {
            format!(
                "The targets hold if the mission is {} K cooler; above that {target} breaks.",
                inside(kelvin).trim_start_matches('-')
            )
        }
        Some(target) => format!(
            "The targets hold if the mission is up to {} K hotter; then {target} breaks.",
            inside(kelvin)
        ),
    }
}
