//! The conflict of an infeasible study in words.

use crate::evaluate::{Figure, Target};
use crate::explain::Source;
use crate::explain::conflict::{Best, Conflict, Demand, Member, Obstacle};
use crate::report::words::{designs, targets};
use crate::report::{Listing, Page, Table, number, row};
use crate::results::{self, Check, Design};
use crate::study::{Asil, Study};
use crate::units::decimal::listed;

/// `steering ASIL D`, `steering MTTF >= 1e6 h`
pub fn demand(study: &Study, demand: Demand) -> String {
    let (target, subject) = (demand.0, demand.0.subject(study));
    let check = Check::of(study, &demand.requirement(study).check(0.0));
    let (figure, required) = (targets::figure(&check), targets::required(&check));
    match (demand.asil(study), target) {
        (Some((_, asil)), _) => format!("{subject} ASIL {asil}"),
        (_, Target::Timing) => "the cycle fits".into(),
        (_, Target::Load(_)) => format!("every host has the {} for its tasks", target.key(study)),
        (_, Target::Apart(_)) => format!("{subject} apart"),
        (_, Target::Cost | Target::Resource(_)) => format!("{figure} {required}"),
        _ => format!("{subject} {figure} {required}"),
    }
}

/// The value, marked unless it is proved to be the best.
fn best(study: &Study, demand: Demand, best: Option<&Best>) -> String {
    let Some(Best { evaluation, is_proved }) = best else { return "not known".into() };
    let attained: String = demand
        .checks(evaluation)
        .take(1)
        .map(|check| targets::attained(&Check::of(study, check)))
        .collect();
    let value = match demand.asil(study).map(|(function, _)| evaluation.functions[function].asil) {
        Some(Asil::QM) => format!("QM, {attained}"),
        Some(level) => format!("ASIL {level}, {attained}"),
        None => attained,
    };
    if *is_proved { value } else { format!("{value} (found, not proved best)") }
}

/// What is in a member's way, as a sentence.
pub fn obstacle(study: &Study, member: &Member) -> Option<String> {
    let design = &member.with_others.as_ref()?.evaluation;
    let units_of = |block: usize| {
        designs::block(&Design::of(study, &design.design), &study.blocks[block].name)
    };
    let clause = match member.obstacle.as_ref()? {
        &Obstacle::Source { source, target, share } => {
            let units = match source {
                Source::Block(block) => format!(" ({})", units_of(block)),
                Source::Route(_) | Source::Cause(_) => String::new(),
            };
            let attained =
                &Check::of(study, design.checks.iter().find(|check| check.target == target)?);
            let whole = match target.figure().map(|(_, figure)| figure) {
                Some(Figure::Spfm) => {
                    format!("single-point faults (SPFM {})", targets::attained(attained))
                }
                Some(Figure::TransientSpfm) => {
                    format!("transient faults (SPFM {})", targets::attained(attained))
                }
                Some(Figure::Lfm) => format!("latent faults (LFM {})", targets::attained(attained)),
                Some(Figure::Unreliability | Figure::Mttf) => "failures".into(),
                Some(
                    figure @ (Figure::Pmhf
                    | Figure::Risk
                    | Figure::SilHardware
                    | Figure::Capability),
                ) => targets::figure_name(figure).into(),
                None => targets::figure(attained),
            };
            let name = results::Source::of(study, source);
            format!("{name}{units} makes up {} of the {whole}", number::percent(share))
        }
        &Obstacle::Zone { route, zone } => {
            let network = units_of(study.network.as_ref()?.block);
            format!(
                "zone {} of {} is the worst, with {network}",
                zone + 1,
                study.routes[route].name
            )
        }
        &Obstacle::Overload { host, load } => {
            let (choices, units) = (&design.design.choices, &design.design.blocks[host]);
            let tasks = study.tasks_on(host, choices).map(|task| &study.decisions[task]);
            format!(
                "{} ({}) offers {}, and has to run {} with {}",
                study.blocks[host].name,
                study.units_name(units),
                number::amount(study.least_offer(units, load)),
                listed(
                    tasks
                        .filter(|decision| decision.uses[load] > 0.0)
                        .map(|decision| &decision.name)
                ),
                number::amount(study.load_on(host, load, choices))
            )
        }
        &Obstacle::Hardware(block, sil) => format!(
            "{} ({}) is of type {}, with a safe failure fraction of {} and a fault tolerance of {}",
            study.blocks[block].name,
            study.units_name(&design.design.blocks[block]),
            if sil.is_simple { "A" } else { "B" },
            number::coverage(sil.safe_failure_fraction),
            sil.fault_tolerance
        ),
        Obstacle::Shortfall(shortfall) => results::Shortfall::of(study, shortfall).to_string(),
        &Obstacle::Clash(block) => format!("they have {} in common", study.blocks[block].name),
        Obstacle::Misfit(misfit) => {
            format!("at the nearest miss, {}, {}", design.design.cycle?, misfit.reason(study))
        }
    };
    let aim = match member.demand.0 {
        target @ Target::Load(_) => format!("the hosts' {}", target.key(study)),
        _ => demand(study, member.demand),
    };
    Some(format!("In the way of {aim}: {clause}."))
}

/// `steering ASIL D (at best ASIL B, 40 FIT)`, or the targets that are out of reach together.
pub fn in_short(study: &Study, conflict: &Conflict) -> String {
    match &conflict.members[..] {
        [Member { demand: only, alone: reached @ Some(_), .. }] => {
            format!("{} (at best {})", demand(study, *only), best(study, *only, reached.as_ref()))
        }
        [only] => demand(study, only.demand),
        all => {
            format!("together: {}", listed(all.iter().map(|member| demand(study, member.demand))))
        }
    }
}

/// What is proved about the set, which has this place among the separate conflicts.
fn verdict(conflict: &Conflict, place: usize) -> String {
    let proved: String = match (conflict.members.len(), conflict.is_minimal) {
        (1, _) => "No design meets this target, even with every other one dropped.".into(),
        (count, true) => format!(
            "No design meets these {count} targets together. Drop any one, and some design meets \
             the rest of them."
        ),
        (count, false) => format!(
            "No design meets these {count} targets together. The search for fewer that conflict \
             ended early."
        ),
    };
    let proved = if place > 0 { format!("A separate conflict. {proved}") } else { proved };
    if conflict.is_complete {
        return proved;
    }
    proved
        + " The time ran out, so best values are missing or not proved: give a longer `--time-limit`."
}

fn table(study: &Study, members: &[Member]) -> Table {
    let mut table = Table::new(["target", "best alone", "best with the others met"]);
    for member in members {
        let [alone, held] = [&member.alone, &member.with_others]
            .map(|value| best(study, member.demand, value.as_ref()));
        table.push(row![demand(study, member.demand), alone, held]);
    }
    if let [only] = &mut table.rows[..] {
        only.pop();
        table.header = vec!["target".into(), "best".into()];
    }
    table
}

pub fn add(page: &mut Page, study: &Study, conflict: &results::Conflict) {
    for (place, separate) in conflict.detail.each().enumerate() {
        page.paragraph(verdict(separate, place));
        let listing = Listing::new(
            "The targets in conflict, and how near a design can come",
            table(study, &separate.members),
        );
        page.listing(listing.without_heading().first(page.room(12, usize::MAX)));
        page.bullets(separate.members.iter().filter_map(|member| obstacle(study, member)));
    }
    page.paragraph(match conflict.rest_is_met {
        true => "There is no other separate conflict: some design meets all the remaining targets.",
        false => "There may be more conflicts among the remaining targets.",
    });
}
