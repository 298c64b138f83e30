//! The verdict, the design, its cost, and each target with its margin.

use super::links;
use super::phrases::{required, titled};
use crate::evaluate::{Check, Cost, Evaluation};
use crate::explain::{Conflict, Explanation};
use crate::report::document::model::Report;
use crate::report::document::outline::{Listing, Section, verdict};
use crate::report::explain::{self, conflict};
use crate::report::{Table, Tone, alternatives, number, optimum, row, words};
use crate::search::Ending;
use crate::study::Study;
use crate::units::decimal::listed;

/// The targets come before a design of more blocks, so that they stay on the first page.
const LONG_DESIGN: usize = 16;

impl Report<'_> {
    /// The sentence that the report opens with.
    pub fn verdict(&self) -> String {
        let Some(chosen) = self.chosen() else {
            let is_proved = self.search().is_some_and(|search| search.optimum.proof.is_some());
            return match is_proved {
                true => "Infeasible: no design meets the targets.".into(),
                false => "Unknown: no design was found.".into(),
            };
        };
        match missed(chosen).count() {
            _ if chosen.checks.is_empty() => "The study sets no target.".into(),
            0 => "The design meets every target.".into(),
            count => format!("The design misses {}.", words::counted(count, "target")),
        }
    }
}

fn missed(chosen: &Evaluation) -> impl Iterator<Item = &Check> {
    chosen.checks.iter().filter(|check| !check.met)
}

pub fn tone(report: &Report) -> Tone {
    match report.chosen() {
        Some(chosen) if chosen.checks.is_empty() => Tone::Plain,
        _ if report.meets_targets() => Tone::Good,
        _ => Tone::Bad,
    }
}

pub fn grounds(report: &Report) -> Vec<String> {
    let study = report.study;
    let name = |check: &Check| explain::words::target(study, check.target);
    let names: Vec<String> = report.chosen().into_iter().flat_map(missed).map(name).collect();
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    let mut grounds =
        Vec::from_iter((!names.is_empty()).then(|| format!("Missed: {}.", listed(&names))));
    grounds.push(match report.search().map(|search| &search.optimum.ending) {
        None => "The design was given. No search was made for a better one.".into(),
        Some(Ending::Infeasible) => "The search ran to its end, so this is proved.".into(),
        Some(Ending::Unknown { .. }) => {
            "The search proved nothing either way: a design may still exist.".into()
        }
        Some(ending) => optimum::verdict(study, ending),
    });
    grounds.extend(report.conflict().into_iter().flat_map(|own| own.detail.each()).map(|own| {
        let demands: Vec<String> =
            own.members.iter().map(|m| conflict::demand(study, m.demand)).collect();
        format!(
            "Out of reach{}: {}.",
            if demands.len() > 1 { " together" } else { "" },
            listed(demands.iter().map(String::as_str))
        )
    }));
    grounds.extend(words::left_out(&report.left_out()));
    grounds.extend(caveats(report));
    grounds
}

fn caveats(report: &Report) -> Option<String> {
    let counts =
        [(report.assumptions().len(), "assumption"), (report.all_warnings().count(), "warning")];
    let named: Vec<String> =
        counts.iter().filter(|own| own.0 > 0).map(|own| words::counted(own.0, own.1)).collect();
    (!named.is_empty()).then(|| {
        format!("Read this with the {} under \"Assumptions and limits\".", named.join(" and "))
    })
}

pub fn key_figures(report: &Report) -> Vec<(String, String)> {
    let study = report.study;
    let lifetime = ("Operating time".into(), words::operating_time(&study.mission));
    let Some(chosen) = report.chosen() else { return vec![lifetime] };
    let rated = study.risk_functions();
    let asil = match rated[..] {
        [only] => format!("ASIL of {}", study.functions[only].name),
        _ => format!("Lowest ASIL of {} functions", rated.len()),
    };
    let all = chosen.checks.len();
    vec![
        (
            study.currency.as_ref().map_or("Cost".into(), |own| format!("Cost ({own})")),
            number::amount(chosen.cost.total),
        ),
        ("Risk".into(), format!("{} /h", number::significant(chosen.risk, 4))),
        (asil, chosen.asil(&rated).to_string()),
        ("Targets met".into(), format!("{} of {all}", all - missed(chosen).count())),
        lifetime,
    ]
}

pub fn section(report: &Report) -> Section {
    let Some((chosen, explanation)) = report.chosen().zip(report.explained.explanation.as_ref())
    else {
        return no_design(report.study, report.conflict().map(|own| &own.detail));
    };
    let mut section = Section::new("summary", "Design and targets");
    let mut listings = [design(report, chosen), targets(report.study, explanation)];
    if !chosen.meets_targets() || report.study.blocks.len() > LONG_DESIGN {
        listings.reverse();
    }
    let decided = [
        ("The decisions", alternatives::decisions(report.study, &chosen.design)),
        (
            "The hosts, with what their tasks take",
            alternatives::hosts(report.study, &chosen.design),
        ),
    ];
    for (caption, table) in decided.into_iter().filter(|own| !own.1.rows.is_empty()) {
        section.listing(Listing::new(caption, titled(table)));
    }
    listings.into_iter().for_each(|listing| section.listing(listing));
    for misfit in chosen.network.iter().flat_map(|network| &network.misfits) {
        section.caution(format!("The cycle does not fit: {}.", misfit.reason(report.study)));
    }
    section
}

fn no_design(study: &Study, proved: Option<&Conflict>) -> Section {
    let mut section = Section::new("summary", "Why there is no design");
    let Some(proved) = proved else {
        section.paragraph("Give the search more time, or leave `--method greedy` out.");
        return section;
    };
    for (at, own) in proved.each().enumerate() {
        section.paragraph(conflict::verdict(own, at));
        let table = titled(conflict::table(study, &own.members));
        section.listing(Listing::new(
            "The targets in conflict, and how near a design can come",
            table,
        ));
        section.bullets(own.members.iter().filter_map(|member| conflict::obstacle(study, member)));
    }
    section.paragraph(conflict::rest(proved));
    section
}

fn design(report: &Report, chosen: &Evaluation) -> Listing {
    let (study, blocks) = (report.study, || chosen.design.present().map(|own| own.0));
    let mut table = Table::new(["Block", "Units", "Needed", "Cost"]).align_right([2, 3]);
    for (id, units) in chosen.design.present() {
        let (block, cost) = (&study.blocks[id], number::amount(Cost::total_of(study, id, units)));
        let units = words::block_design(study, &chosen.design, id);
        table.push(row![&block.name, units, block.need, cost]);
    }
    table.push(row!["Total", "", "", number::amount(chosen.cost.total)]);
    Listing::new("The design, with each part's grade in brackets", table)
        .with_total()
        .linking(0, blocks().map(|own| Some(links::block(own))))
        .linking(1, blocks().map(|own| links::rate_of(report, own)))
}

fn targets(study: &Study, explanation: &Explanation) -> Listing {
    let margins = &explanation.margins;
    let header =
        ["Target of", "Figure", "Required", "Attained", "Margin", "Verdict", "What it stops"];
    let mut table = Table::new(header).align_right(2..5);
    for margin in margins {
        let check = &margin.check;
        let binds = if check.met && margin.binds == Some(true) { ", binds" } else { "" };
        table.push(row![
            check.target.subject(study),
            words::figure(study, check.target),
            required(check),
            words::attained(check),
            explain::words::margin(margin),
            format!("{}{binds}", verdict(check.met)),
            explain::words::stopped(study, explanation, check.target)
        ]);
    }
    let left = margins.iter().map(|own| (!own.check.target.is_yes_or_no()).then(|| own.left()));
    let note = explain::words::margin_legend(study.objective)
        + " SPFM, LFM and reliability are measured by their distance from 1. 1 FIT is one failure \
           in 1e9 hours.";
    Listing::new("Each target with its margin", table)
        .with_meter(4, left)
        .linking(0, margins.iter().map(|own| links::target(own.check.target)))
        .with_verdicts(5, margins.iter().map(|own| Some(own.check.met)))
        .noting(note)
}
