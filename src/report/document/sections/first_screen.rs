//! The verdict, and what a reader needs beside it before anything else.

use super::explorer::architecture;
use crate::evaluate::{self, Evaluation};
use crate::reliability::{Gate, Node};
use crate::report::document::model::Report;
use crate::report::topics::{conflict, verdict};
use crate::report::words::{self, designs, targets};
use crate::report::{Tone, number};
use crate::results::Status;
use crate::study::{Study, Units};
use crate::units::decimal::listed;
use indexmap::IndexSet;

impl Report<'_> {
    /// The sentence that the report opens with.
    pub fn verdict(&self) -> String {
        self.standing().0
    }

    pub(super) fn standing(&self) -> (String, Tone) {
        match (self.chosen().map(verdict::standing), self.search()) {
            (Some((standing, tone)), _) => (format!("The design {standing}."), tone),
            (None, search) => (
                search.map(|search| verdict::ending(self.study, search)).unwrap_or_default(),
                Tone::Bad,
            ),
        }
    }
}

pub fn grounds(report: &Report) -> Vec<String> {
    let (study, mut grounds) = (report.study, Vec::new());
    let missed = Vec::from_iter(
        report.chosen().into_iter().flat_map(|chosen| chosen.missed()).map(targets::name),
    );
    grounds.extend((!missed.is_empty()).then(|| format!("Missed: {}.", listed(&missed))));
    for separate in report.conflict().into_iter().flat_map(|proved| proved.detail.each()) {
        let between = if separate.members.len() > 1 { "" } else { ":" };
        grounds.push(format!("Out of reach{between} {}.", conflict::in_short(study, separate)));
        grounds.extend(
            separate.members.iter().filter_map(|member| conflict::obstacle(study, member)).take(3),
        );
    }
    grounds.extend(match report.search() {
        None => Some("The design was given. No search was made for a better one.".into()),
        Some(search) if matches!(search.status, Status::Infeasible | Status::Unknown) => {
            verdict::grounds(search)
        }
        Some(search) => Some(verdict::ending(study, search)),
    });
    grounds.extend(words::left_out(&report.left_out()));
    let counts =
        [(report.assumptions().len(), "assumption"), (report.all_warnings().count(), "warning")];
    let caveats = Vec::from_iter(
        counts
            .into_iter()
            .filter(|&(count, _)| count > 0)
            .map(|(count, noun)| words::counted(count, noun)),
    );
    grounds.extend((!caveats.is_empty()).then(|| {
        format!("Read this with the {} under \"Assumptions and limits\".", caveats.join(" and "))
    }));
    grounds
}

pub fn key_figures(report: &Report) -> Vec<(String, String)> {
    let study = report.study;
    let Some(chosen) = report.chosen() else { return Vec::new() };
    let cost =
        study.currency.as_ref().map_or("Cost".into(), |currency| format!("Cost ({currency})"));
    let what = if words::judges_design_faults(study) { "ASIL" } else { "Hardware metrics of ASIL" };
    let whose = match study.risk_functions()[..] {
        [only] => format!("for {}", study.functions[only].name),
        ref several => format!("lowest of {} functions", several.len()),
    };
    let all = chosen.targets.len();
    vec![
        (cost, number::amount(chosen.cost.total)),
        ("Risk".into(), format!("{} /h", number::significant(chosen.risk_per_h, 4))),
        (format!("{what}, {whose}"), chosen.asil.to_string()),
        ("Targets met".into(), format!("{} of {all}", all - chosen.missed().count())),
        ("Operating time".into(), words::operating_time(&study.mission)),
    ]
}

pub fn facts(report: &Report) -> Vec<(&'static str, String)> {
    let (study, judged) = (report.study, report.judged.as_ref());
    let stated = || "No value: the study states each one that the verdict rests on.".into();
    let others = Vec::from_iter(
        study
            .missions
            .iter()
            .map(|(name, mission)| format!("{name} ({})", words::mission(mission))),
    );
    let facts = [
        ("Premise", judged.is_none().then(|| premise(study))),
        ("Architecture", judged.map(|chosen| shape(report, chosen))),
        ("Other missions", (!others.is_empty()).then(|| others.join(", ") + ".")),
        ("Tightest target", tightest(report)),
        (
            "Assumed",
            judged.map(|chosen| evaluate::illustrative(study, chosen).unwrap_or_else(stated)),
        ),
        ("Author", study.author.clone()),
        ("Revision", study.revision.clone()),
    ];
    facts.into_iter().filter_map(|(name, fact)| Some((name, fact?))).collect()
}

/// What was asked for, and with what.
fn premise(study: &Study) -> String {
    let mut sentences = vec![format!("A mission of {}", words::mission(&study.mission))];
    let asked = (0..study.functions.len())
        .map(|at| (&study.functions[at].name, targets::stated(study, at)));
    let asked = Vec::from_iter(
        asked
            .filter(|(_, stated)| !stated.is_empty())
            .map(|(name, stated)| format!("{name}: {}", stated.join(", "))),
    );
    sentences.extend(
        (!asked.is_empty()).then(|| format!("Targets of {}", words::first_of(&asked, "; "))),
    );
    let limits = study
        .resources
        .iter()
        .map(|resource| (resource.name.as_str(), resource.limit))
        .chain([("cost", study.cost_limit)]);
    sentences.extend(limits.filter_map(|(name, limit)| {
        Some(format!("A {name} of at most {}", number::amount(limit?)))
    }));
    let grades = IndexSet::<String>::from_iter(
        study.summary().blocks.into_iter().flat_map(|block| block.grades),
    );
    sentences.extend((!grades.is_empty()).then(|| format!("Grades on offer: {}", listed(&grades))));
    let fixed = study.decisions.iter().filter_map(|decision| {
        Some(format!("Fixed: {} = {}", decision.name, decision.labels[decision.fixed?]))
    });
    sentences.extend(fixed);
    sentences.join(". ") + "."
}

fn shape(report: &Report, chosen: &Evaluation) -> String {
    let (study, design) = (report.study, &chosen.design);
    let network = study.network.as_ref().map(|network| network.block);
    let blocks = || {
        design
            .present()
            .filter(|&(id, _)| Some(id) != network)
            .map(|(id, units)| (&study.blocks[id], Units::total(units)))
    };
    let spared = blocks().filter(|(block, count)| *count > block.need);
    let spares = match &Vec::from_iter(
        spared
            .map(|(block, count)| format!("{} ({}\u{a0}of\u{a0}{count})", block.name, block.need)),
    )[..]
    {
        [] => "none with a spare unit".into(),
        some => format!("with spare units in {}", words::first_of(some, ", ")),
    };
    let mut backups = IndexSet::new();
    for function in &chosen.architecture.functions {
        add_backups(study, &function.needs, &mut backups);
    }
    let sentences = [
        report.chosen().map(|chosen| architecture(study, &chosen.design)),
        Some(format!("{}, {spares}", words::counted(blocks().count(), "block"))),
        (!backups.is_empty()).then(|| {
            format!(
                "Blocks that back each other up: {}",
                words::first_of(&Vec::from_iter(backups), "; ")
            )
        }),
        network
            .and(report.chosen())
            .map(|chosen| format!("Network: {}", designs::block(&chosen.design, "network"))),
    ];
    Vec::from_iter(sentences.into_iter().flatten().filter(|sentence| !sentence.is_empty()))
        .join(". ")
        + "."
}

/// Names each outermost gate that has an entry to spare: `1 of battery, capacitors`.
fn add_backups(study: &Study, gate: &Gate, backups: &mut IndexSet<String>) {
    if gate.is_series() {
        for inner in gate.entries.iter().filter_map(Node::as_gate) {
            add_backups(study, inner, backups);
        }
        return;
    }
    let branches = Vec::from_iter(gate.entries.iter().map(|entry| branch_name(study, entry)));
    backups.insert(format!("{} of {}", gate.need, words::first_of(&branches, ", ")));
}

/// A branch that is more than a series of blocks is only said to use them.
fn branch_name(study: &Study, entry: &Node) -> String {
    const NAMED: usize = 4;
    let gate = match entry {
        Node::Block(block) => return study.blocks[*block].name.clone(),
        Node::Gate(gate) => gate,
    };
    let is_plain = gate.is_series() && gate.entries.iter().all(|entry| entry.as_gate().is_none());
    let names = match gate.blocks() {
        many if many.len() > NAMED => {
            format!("{} and {} more", study.blocks[many[0]].name, many.len() - 1)
        }
        few => listed(few.iter().map(|&block| &study.blocks[block].name)),
    };
    format!("({}{names})", if is_plain { "" } else { "a gate over " })
}

fn tightest(report: &Report) -> Option<String> {
    let margins =
        report.chosen()?.targets.iter().zip(&report.explanation.reasons.as_ref()?.margins);
    // A level that is met has no share to spare.
    let is_telling = |check: &crate::results::Check| {
        targets::is_graded(check) && !(check.met && targets::is_level(check))
    };
    let (check, _) = margins
        .filter(|(check, _)| is_telling(check))
        .min_by(|(_, a), (_, b)| a.margin.total_cmp(&b.margin))?;
    let margin = if check.met {
        format!("with {} to spare", targets::margin(check))
    } else {
        targets::margin(check)
    };
    let mission =
        check.mission.as_ref().filter(|name| *name != "mission").map(|name| format!(" in {name}"));
    let (attained, required) =
        (targets::attained(check), targets::typeset(&targets::required(check)));
    Some(format!(
        "{}: {attained}{} against {required}, {margin}.",
        targets::name(check),
        mission.unwrap_or_default()
    ))
}
