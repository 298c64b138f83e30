//! An explanation in sentences and rounded tables, the same on a terminal and in a report.

use crate::evaluate::{Check, Evaluation, Figure, Target};
use crate::explain::{
    Contribution, Endurance, Explanation, Margin, Percentiles, Reach, Source, Step, Uncertainty,
    Upgrade,
};
use crate::report::{Page, Table, number, row, words};
use crate::study::{Objective, Study};
use crate::units::Probability;

/// A saving names this many of the targets that it breaks.
const NAMED_BREAKS: usize = 2;

/// What the columns of [`contributions`] mean.
pub const IMPORTANCE: &str = "A share is the part of the risk that would go if the block never \
    failed; blocks that back each other up overlap. Birnbaum is how much likelier the function is \
    to fail with the block down than up. The upgrade is the change to that block alone that takes the most risk \
    off for its cost.";

/// Says so if a list of `all` entries was cut to `shown`.
pub fn note_rest(page: &mut Page, all: usize, shown: usize) {
    if all > shown {
        page.note(&format!("The first {shown} of {all}; `--format json` lists them all."));
    }
}

/// `axle_control ASIL D PMHF`
pub fn target(study: &Study, target: Target) -> String {
    match target {
        Target::Timing => "the cycle's fit".into(),
        Target::Cost | Target::Resource(_) => format!("the {} limit", words::figure(study, target)),
        _ => format!("{} {}", target.subject(study), words::figure(study, target)),
    }
}

pub fn source(study: &Study, source: Source) -> String {
    match source {
        Source::Block(block) => study.blocks[block].name.clone(),
        Source::Cause(id) => format!("cause {}", study.name_of(id)),
        Source::Route(route) => format!("route {}", study.routes[route].name),
    }
}

/// `12 %` of the allowance left, or by how much it is overdrawn.
pub fn margin(margin: &Margin) -> String {
    let check = &margin.check;
    match (check.target, check.met) {
        (target, _) if target.is_yes_or_no() => String::new(),
        (_, true) if margin.left() > 0.999 && margin.left() < 1.0 => "> 99.9 %".into(),
        (_, true) => number::percent(margin.left()),
        (_, false) => overshoot(check),
    }
}

/// `12 % over`, `3.4 x over`
fn overshoot(check: &Check) -> String {
    match check.utilization() {
        used if used < 2.0 => format!("{} over", number::percent((used - 1.0).max(0.0))),
        used if used.is_finite() => format!("{} x over", number::figure(used)),
        _ => "far over".into(),
    }
}

/// `MISSED`, `binds` or `met`
pub fn standing(margin: &Margin) -> &'static str {
    match (margin.check.met, margin.binds == Some(true)) {
        (false, _) => "MISSED",
        (true, true) => "binds",
        (true, false) => "met",
    }
}

/// The step that a binding target stops: `ecu with 1 x core (B), which saves 20 but gives 23 FIT`.
pub fn stopped(study: &Study, explanation: &Explanation, target: Target) -> Option<String> {
    let step = explanation.stopped.get(&target)?;
    let gain = match study.objective {
        Objective::Cost => format!("saves {}", number::amount(-step.extra_cost)),
        Objective::Risk => format!("cuts the risk to {}", number::per_hour(step.risk)),
    };
    let harm = match step.breaks.iter().find(|check| check.target == target)? {
        _ if target == Target::Timing => "leaves no cycle that fits".into(),
        check => format!("gives {}", words::attained(check)),
    };
    Some(format!("{}, which {gain} but {harm}", with_blocks(study, step, &step_units(study, step))))
}

/// `ecu with 2 x core`, `ecu without watchdog`
fn with_blocks(study: &Study, step: &Step, change: &str) -> String {
    let with =
        if change.starts_with("with ") || change.starts_with("without ") { "" } else { "with " };
    format!("{} {with}{change}", step_blocks(study, step))
}

/// What the last two columns of [`margins`] mean.
pub fn margin_legend(objective: Objective) -> String {
    let step = match objective {
        Objective::Cost => "saving",
        Objective::Risk => "cut in risk",
    };
    format!(
        "A margin is the unused share of what the target allows. A target binds if it stops a one-step \
         {step} that breaks as few targets as any."
    )
}

pub fn margins<'a>(study: &Study, margins: impl IntoIterator<Item = &'a Margin>) -> Table {
    let header = ["target of", "figure", "required", "attained", "margin", ""];
    let mut table = Table::new(header).align_right(2..5);
    let mut last = None;
    for own in margins {
        let subject = own.check.target.subject(study);
        table.push(row![
            if last.replace(subject) == Some(subject) { "" } else { subject },
            words::figure(study, own.check.target),
            words::required(own.check.target, own.check.limit),
            words::attained(&own.check),
            margin(own),
            standing(own)
        ]);
    }
    table
}

/// `2 x ecu (B)`, and the new cycle if the step needs one.
pub fn step_units(study: &Study, step: &Step) -> String {
    let cycle = step.new_cycle.map(|cycle| format!(", cycle {cycle}"));
    words::rebuilt(study, &step.before, &step.units)
        .unwrap_or_else(|| study.units_name(&step.units))
        + &cycle.unwrap_or_default()
}

/// The names of the blocks that a step changes.
pub fn step_blocks(study: &Study, step: &Step) -> String {
    let names = step.blocks.iter().map(|&block| study.blocks[block].name.as_str());
    names.collect::<Vec<_>>().join(", ")
}

/// `steering PMHF: 23 FIT, 2.3 x over`
pub fn breach(study: &Study, check: &Check) -> String {
    if check.target == Target::Timing {
        return "no cycle fits".into();
    }
    format!("{}: {}, {}", target(study, check.target), words::attained(check), overshoot(check))
}

/// What speaks against a step.
pub fn consequence(study: &Study, step: &Step) -> String {
    if step.breaks.is_empty() {
        return match (step.meets_targets, study.objective) {
            (false, _) => "nothing that is met now".into(),
            (true, Objective::Cost) => "nothing".into(),
            (true, Objective::Risk) => format!("nothing; risk {}", number::per_hour(step.risk)),
        };
    }
    let mut named: Vec<String> =
        step.breaks.iter().take(NAMED_BREAKS).map(|check| breach(study, check)).collect();
    let rest = step.breaks.len() - named.len();
    named.extend((rest > 0).then(|| format!("{rest} more")));
    named.join("; ")
}

/// The answer to "why not cheaper?" in a sentence.
pub fn savings_verdict(study: &Study, savings: &[Step]) -> String {
    let harmless: Vec<&Step> = savings.iter().filter(|step| step.breaks.is_empty()).collect();
    let all = words::counted(savings.len(), "one-step saving");
    let Some(first) = harmless.first() else {
        return match savings.len() {
            0 => "No single step makes the design cheaper.".into(),
            1 => "The only one-step saving breaks a target.".into(),
            _ => format!("Each of the {all} breaks a target."),
        };
    };
    let (count, verb) = (harmless.len(), if harmless.len() == 1 { "breaks" } else { "break" });
    match (first.meets_targets, study.objective) {
        (false, _) => format!("Of {all}, {count} {verb} no target that is met now."),
        (true, Objective::Cost) => format!("It can be cheaper: of {all}, {count} {verb} nothing."),
        (true, Objective::Risk) => {
            format!("The study asks for the least risk. Of {all}, {count} {verb} no target.")
        }
    }
}

pub fn savings<'a>(study: &Study, savings: impl IntoIterator<Item = &'a Step>) -> Table {
    let mut table = Table::new(["block", "with", "saves", "breaks"]).align_right([2]);
    for step in savings {
        let saved = number::amount(-step.extra_cost);
        table.push(row![
            step_blocks(study, step),
            step_units(study, step),
            saved,
            consequence(study, step)
        ]);
    }
    table
}

/// What each mechanism costs in all its units, what it takes off the design's risk, and why it stays.
pub fn mechanisms(study: &Study, evaluation: &Evaluation, steps: &[Step]) -> Table {
    let mut table =
        Table::new(["block", "mechanism", "costs", "buys", "without it"]).align_right([2, 3]);
    for step in steps {
        let gain = step.risk - evaluation.risk;
        let buys =
            if gain < 0.0 { "-".to_owned() + &number::fit(-gain) } else { number::fit(gain) };
        let name = step.dropped(study).map(|own| &own.name);
        table.push(row![
            step_blocks(study, step),
            name,
            number::amount(0.0 - step.extra_cost),
            buys,
            consequence(study, step)
        ]);
    }
    table
}

/// What the columns of [`mechanisms`] mean.
pub const WORTH: &str = "A mechanism buys the rise in the design's risk that taking it out would bring. \
    The last column has the targets that would then break.";

/// `3 x ecu (S): 2.1e-9 /h less for 46`
pub fn upgrade(study: &Study, Upgrade { step, gain }: &Upgrade) -> String {
    let price = match step.extra_cost {
        0.0 => "at no cost".into(),
        extra if extra < 0.0 => format!("and saves {}", number::amount(-extra)),
        extra => format!("for {}", number::amount(extra)),
    };
    let broken = step.breaks.first().map(|c| format!(", but breaks {}", target(study, c.target)));
    let (units, gain) = (step_units(study, step), number::per_hour(*gain));
    format!("{units}: {gain} less {price}{}", broken.unwrap_or_default())
}

/// Names the best of the upgrades of one function's blocks.
pub fn best_upgrade(study: &Study, contributions: &[Contribution]) -> String {
    let upgrades = contributions.iter().rev().filter_map(|own| own.upgrade.as_ref());
    let Some(best) = upgrades.max_by_key(|upgrade| upgrade.merit()) else {
        return "No change to one block was found that lowers this risk.".into();
    };
    format!("Best buy: {}.", with_blocks(study, &best.step, &upgrade(study, best)))
}

pub fn contributions(study: &Study, contributions: &[Contribution]) -> Table {
    let mut table = Table::new(["source", "share", "Birnbaum", "best upgrade"]).align_right([1, 2]);
    for own in contributions {
        table.push(row![
            source(study, own.source),
            number::percent(own.share),
            own.birnbaum.map(number::figure),
            own.upgrade.as_ref().map(|own| upgrade(study, own))
        ]);
    }
    table
}

/// Four significant digits, rounded down, so that the design holds at the figure as printed.
fn inside(value: f64) -> String {
    let scale = 10f64.powf(3.0 - value.abs().log10().floor());
    number::significant(if value == 0.0 { 0.0 } else { (value * scale).floor() / scale }, 4)
}

fn beside_mission(ratio: f64) -> String {
    match ratio {
        ..1.0 => format!("{} short of the mission", number::percent(1.0 - ratio)),
        1.0..2.0 => format!("{} beyond the mission", number::percent(ratio - 1.0)),
        _ => format!("{} times the mission", inside(ratio)),
    }
}

/// A sentence on the lifetime, and one on the temperature.
pub fn endurance(study: &Study, endurance: &Endurance) -> [String; 2] {
    let lifetime = match endurance.lifetime {
        Reach::Until { value, target: first } => format!(
            "The targets hold for a lifetime of up to {} h, {}; then {} breaks.",
            inside(value),
            beside_mission(value / study.mission.lifetime.0),
            target(study, first)
        ),
        Reach::Beyond(hours) => {
            format!("The targets hold for every lifetime tried, up to {}.", number::hours(hours))
        }
        Reach::Nowhere(hours) => {
            format!("No shorter lifetime meets the targets, down to {}.", number::hours(hours))
        }
    };
    let temperature = match endurance.temperature_rise {
        None => "No rate of this design depends on the temperature.".into(),
        Some(Reach::Until { value, target: first }) if value < 0.0 => format!(
            "The targets hold if the mission is {} K cooler; above that {} breaks.",
            inside(value).trim_start_matches('-'),
            target(study, first)
        ),
        Some(Reach::Until { value, target: first }) => format!(
            "The targets hold if the mission is up to {} K hotter; then {} breaks.",
            inside(value),
            target(study, first)
        ),
        Some(Reach::Beyond(kelvin)) => {
            format!("The targets hold for every rise in temperature tried, up to {kelvin} K.")
        }
        Some(Reach::Nowhere(kelvin)) => {
            format!("No cooler mission meets the targets, down to {} K less.", kelvin.abs())
        }
    };
    [lifetime, temperature]
}

fn share_of_samples(share: f64) -> String {
    number::coverage(Probability::new(share))
}

pub fn uncertainty_verdict(uncertainty: &Uncertainty) -> String {
    let Uncertainty { sampling, parts, all_hold, .. } = uncertainty;
    format!(
        "With the rates of {} drawn from their error factors, every target holds in {} of {} (seed {}).",
        words::counted(parts.len(), "part"),
        share_of_samples(*all_hold),
        words::counted(sampling.samples, "sample"),
        sampling.seed
    )
}

/// The percentiles of the figures of some functions.
pub fn spreads(study: &Study, uncertainty: &Uncertainty, functions: &[usize]) -> Table {
    let mut table = Table::new(["function", "figure", "5 %", "median", "95 %"]).align_right(2..5);
    for &function in functions {
        let own = &uncertainty.functions[function];
        let mut name = study.functions[function].name.as_str();
        let mut push = |figure: Figure, values: Percentiles| {
            let [low, median, high] = values.map(|value| words::measured(figure, value));
            table.push(row![std::mem::take(&mut name), words::name(figure), low, median, high]);
        };
        let [least, median, most] = own.unreliability;
        if study.functions[function].is_rated {
            push(Figure::Pmhf, own.pmhf);
            push(Figure::Spfm, own.spfm);
            push(Figure::Lfm, own.lfm);
        }
        push(Figure::Risk, own.risk);
        push(Figure::Unreliability, [most, median, least]);
        own.mttf.into_iter().for_each(|mttf| push(Figure::Mttf, mttf));
    }
    table
}

/// How often each of the functions' targets holds, least often first.
pub fn odds(study: &Study, evaluation: &Evaluation, uncertainty: &Uncertainty) -> Table {
    let mut table = Table::new(["target", "holds in"]).align_right([1]);
    let mut odds: Vec<(&Check, &f64)> = evaluation.checks.iter().zip(&uncertainty.holds).collect();
    odds.retain(|(check, _)| matches!(check.target, Target::Function(..)));
    odds.sort_by(|a, b| a.1.total_cmp(b.1));
    for (check, &share) in odds {
        table.push(row![target(study, check.target), share_of_samples(share)]);
    }
    table
}
