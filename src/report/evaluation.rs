//! A design and its figures for a terminal, and the result of `bywire evaluate`.

use super::{Page, Render, Table, Tone, alternatives, designs, faults, number, row, words};
use crate::diagnostic::Diagnostic;
use crate::evaluate::{Cost, Evaluation, Evaluator, Failures, SinglePoint, Target, assumptions};
use crate::results::{self, Assessment};
use crate::study::Study;

/// The most cut sets of one function on a terminal.
const SHOWN_CUT_SETS: usize = 10;
/// A function with more has only the sum of their fault classes there.
const SHOWN_BLOCKS: usize = 20;

/// One design with the ways in which each function can fail.
pub struct Assessed<'a> {
    pub evaluator: Evaluator<'a>,
    pub evaluation: Evaluation,
    pub failures: Vec<Failures>,
    pub warnings: Vec<Diagnostic>,
}

impl Assessed<'_> {
    pub fn result(&self) -> Assessment {
        Assessment::assessed(&self.evaluator, &self.evaluation, &self.failures)
    }
}

/// The verdict on a design that was given.
pub fn headline(page: &mut Page, evaluation: &Evaluation) {
    let cost = number::amount(evaluation.cost.total);
    let (rest, tone) = match evaluation.checks.iter().filter(|check| !check.met).count() {
        0 if evaluation.checks.is_empty() => (". The study sets no target".into(), Tone::Plain),
        0 => (" and meets every target".into(), Tone::Good),
        missed => (format!(" and misses {}", words::counted(missed, "target")), Tone::Bad),
    };
    page.headline(&format!("The design costs {cost}{rest}."), tone);
}

impl Render for Assessed<'_> {
    fn page(&self, page: &mut Page) {
        let Self { evaluator, evaluation, failures, .. } = self;
        let study = evaluator.study;
        title(page, study);
        headline(page, evaluation);
        design(page, study, evaluation);
        figures(page, study, evaluation);
        let result = self.result();
        for (function, failures) in study.functions.iter().zip(failures) {
            page.heading(&format!("How {} can fail", function.name));
            let own = &result.functions[&function.name];
            let blocks = own.block_fault_classes.iter().map(|(name, own)| (name.as_str(), *own));
            let all = Some(("all", own.figures.fault_classes))
                .filter(|_| own.block_fault_classes.len() > 1);
            if function.is_rated {
                page.table(&faults::classes(
                    "FIT in",
                    blocks.filter(|_| own.block_fault_classes.len() <= SHOWN_BLOCKS).chain(all),
                ));
                page.paragraph(&faults::causes(&own.figures));
            }
            ways_to_fail(page, study, failures);
        }
        taken_for_granted(page, evaluator, evaluation);
    }

    fn json(&self) -> impl serde::Serialize {
        self.result()
    }

    fn csv(&self) -> Table {
        let result = results::Evaluation::of(&self.evaluator, &self.evaluation);
        designs::table(self.evaluator.study, &[], [(Vec::new(), Some(&result))])
    }
}

/// The study's name and mission.
pub fn title(page: &mut Page, study: &Study) {
    let mission = &study.mission;
    let temperature = match (&mission.profile, &mission.temperature[..]) {
        (Some(profile), _) => format!(", profile {profile}"),
        (None, [only]) => format!(" at {} C", number::amount(only.at.0)),
        (None, phases) => format!(" at {} temperatures", phases.len()),
    };
    page.heading(&format!("{}: {}{temperature}", study.name, words::operating_time(mission)));
}

/// The decisions, the blocks with their costs, the cost split, and the network's timing.
pub fn design(page: &mut Page, study: &Study, evaluation: &Evaluation) {
    let Evaluation { design, cost, network, .. } = evaluation;
    let mut table = Table::new(["block", "need", "units", "cost"]).align_right([1, 3]);
    let decided = [alternatives::decisions(study, design), alternatives::hosts(study, design)];
    decided.iter().filter(|own| !own.rows.is_empty()).for_each(|own| page.table(own));
    for (id, units) in design.present() {
        let (block, cost) = (&study.blocks[id], number::amount(Cost::total_of(study, id, units)));
        table.push(row![&block.name, block.need, words::block_design(study, design, id), cost]);
    }
    page.table(&table);
    for (title, table) in faults::assemblies(study, design) {
        page.heading(&title);
        page.table(&table);
    }
    let [total, base, quality, redundancy] =
        [cost.total, cost.base, cost.quality, cost.redundancy].map(number::amount);
    page.paragraph(&format!(
        "Cost {total} = base {base} + quality {quality} + redundancy {redundancy}."
    ));
    let unlimited = study.resources.iter().zip(&evaluation.uses).filter(|(r, _)| r.limit.is_none());
    let uses: Vec<String> =
        unlimited.map(|(r, &used)| format!("{} {}", r.name, number::amount(used))).collect();
    if !uses.is_empty() {
        page.note(&format!("It uses {}.", uses.join(", ")));
    }
    let Some(network) = network else { return };
    if let Some(delay) = network.delay {
        let replicas = words::counted(network.replicas, "replica");
        page.note(&format!("The control frame has {replicas} and a worst-case delay of {delay}."));
    }
    for misfit in &network.misfits {
        page.note(&format!("The cycle does not fit: {}.", misfit.reason(study)));
    }
}

/// Each target beside what is attained, then the functions' and routes' other figures.
pub fn figures(page: &mut Page, study: &Study, evaluation: &Evaluation) {
    let mut targets =
        Table::new(["target of", "figure", "required", "attained", ""]).align_right([2, 3]);
    let mut last = None;
    for check in
        evaluation.checks.iter().filter(|check| check.target != Target::Timing || !check.met)
    {
        let subject = check.target.subject(study);
        let named = if last.replace(subject) == Some(subject) { "" } else { subject };
        let [figure, required, attained, verdict] = words::check_row(study, check);
        targets.push(row![named, figure, required, attained, verdict]);
    }
    if !targets.rows.is_empty() {
        page.table(&targets);
    }
    let mut functions =
        Table::new(["function", "ASIL", "PMHF", "risk", "reliability", "MTTF"]).align_right(2..6);
    for (function, own) in study.functions.iter().zip(&evaluation.functions) {
        let (pmhf, risk) =
            (function.is_rated.then(|| number::fit(own.pmhf)), number::per_hour(own.risk));
        let mttf = own.mttf.map(|mttf| number::hours(mttf.0));
        functions.push(row![
            &function.name,
            own.asil.to_string(),
            pmhf,
            risk,
            number::reliability(own.reliability()),
            mttf
        ]);
    }
    page.table(&functions);
    let mut routes =
        Table::new(["route", "failure per trip", "on one channel and replica"]).align_right([1, 2]);
    for (route, own) in study.routes.iter().zip(evaluation.network.iter().flat_map(|n| &n.routes)) {
        routes.push(row![
            &route.name,
            number::figure(own.failure.value()),
            number::figure(own.degraded.value())
        ]);
    }
    if !routes.rows.is_empty() {
        page.table(&routes);
    }
}

pub fn taken_for_granted(page: &mut Page, evaluator: &Evaluator, evaluation: &Evaluation) {
    let assumptions = assumptions(evaluator, evaluation);
    if !assumptions.is_empty() {
        page.heading("Assumptions");
        page.bullets(assumptions);
    }
}

fn ways_to_fail(page: &mut Page, study: &Study, failures: &Failures) {
    let names = |unprotected: bool| {
        let points = failures.single_points.iter().filter(|point| point.unprotected == unprotected);
        let name = |point: &SinglePoint| study.blocks[point.block].name.as_str();
        Some(points.map(name).collect::<Vec<_>>().join(", ")).filter(|names| !names.is_empty())
    };
    let unprotected = names(true).unwrap_or_else(|| "none".into());
    page.paragraph(&format!(
        "Blocks with no protection at all (single points of failure): {unprotected}."
    ));
    if let Some(names) = names(false) {
        page.note(&format!("By one uncovered failure or common cause: {names}."));
    }
    let Some(sets) = &failures.cut_sets else {
        return page.note("No cut sets: none was asked for, or the gates share too many blocks.");
    };
    let mut table = Table::new(["minimal cut set", "probability"]).align_right([1]);
    for set in sets.likeliest.iter().take(SHOWN_CUT_SETS) {
        table.push(row![words::cut_set(study, set), number::figure(set.probability)]);
    }
    page.table(&table);
    if sets.count > table.rows.len() as f64 {
        let (shown, all, listed) =
            (table.rows.len(), number::significant(sets.count, 6), sets.likeliest.len());
        page.note(&format!("The {shown} likeliest of {all}; `--format json` lists {listed}."));
    }
}
