//! The result of `bywire pareto`.

mod plot;
pub mod rows;

use super::{Page, Render, Table, Tone, designs, evaluation, row, words};
use crate::evaluate::{Evaluation, Evaluator};
use crate::results::{self, LeftOut};
use crate::search::{Front, Ladder, Rules};
use crate::study::{Objective, Study};

/// Longer tables are thinned to about this many rows together.
const SHOWN_POINTS: usize = 20;
const MEETING: &str = "designs that meet every target";

pub struct Fronts {
    pub rules: Rules,
    /// Of all designs that keep to the rules.
    pub all: Front,
    /// Of those that meet the targets too. `None` if that is the same front, or was not asked for.
    pub meeting: Option<Front>,
    pub ladder: Ladder,
}

impl Fronts {
    /// The front of the designs that meet the targets.
    pub fn valid(&self) -> &Front {
        self.meeting.as_ref().unwrap_or(&self.all)
    }

    /// Those that have points, each with what its designs are.
    pub fn named(&self) -> Vec<(&'static str, &Front)> {
        let all = (if self.rules.meeting_targets { MEETING } else { "all designs" }, &self.all);
        let both = self.meeting.iter().map(|own| (MEETING, own)).chain([all]);
        both.filter(|own| !own.1.points.is_empty()).collect()
    }

    pub fn left_out(&self) -> Vec<LeftOut> {
        LeftOut::of_fronts([&self.all, self.valid()], &self.ladder)
    }

    /// A sentence on how the targets narrow the front, unless it is theirs.
    pub fn of_targets(&self) -> Option<String> {
        (!self.rules.meeting_targets).then(|| match &self.meeting {
            None => "Each of them meets every target.".into(),
            Some(none) if none.points.is_empty() && none.stop.is_none() => {
                "No design meets the targets.".into()
            }
            Some(meeting) => format!("Of the {MEETING}, {}.", size(meeting)),
        })
    }

    /// An end of the front of valid designs, as far as that is proved.
    fn optimum(&self, objective: Objective) -> Option<&Evaluation> {
        let Front { points, stop, .. } = self.valid();
        let cheapest = points.iter().take_while(|own| own.extra_cost(&points[0]) == 0.0);
        let safest = |a: &&Evaluation, b: &&Evaluation| a.risk.total_cmp(&b.risk);
        match objective {
            Objective::Cost => cheapest.min_by(safest),
            Objective::Risk => points.iter().min_by(safest).filter(|_| stop.is_none()),
        }
    }
}

/// As a clause.
pub fn size(front: &Front) -> String {
    let points = words::counted(front.points.len(), "point");
    match front.stop.is_none() {
        true => format!("the exact front has {points}"),
        false => format!("the search found {points} before it ended"),
    }
}

/// A row for each point.
pub fn table(study: &Study, front: &results::Front) -> Table {
    let rows = (1usize..).zip(&front.points).map(|(number, point)| {
        (
            row![number, front.complete, point.marks.as_ref().map(|marks| marks.join(", "))],
            Some(point),
        )
    });
    let mut table = designs::table(study, &["point", "complete", "marks"], rows);
    table.header.push("missed".into());
    for (cells, point) in table.rows.iter_mut().zip(&front.points) {
        let missed = point.missed().map(|own| format!("{}.{}", own.of, own.figure));
        cells.push(Vec::from_iter(missed).join(", ").into());
    }
    table
}

/// A row for each level that is settled.
pub fn ladder_table(evaluator: &Evaluator, ladder: &Ladder) -> Table {
    let rungs = results::by_asil(ladder, |own| results::Evaluation::of(evaluator, own));
    let rows =
        rungs.iter().map(|(asil, own)| (row![asil.to_string(), own.is_some()], own.as_ref()));
    designs::table(evaluator.study, &["level", "reachable"], rows)
}

pub struct Traced<'a> {
    pub evaluator: Evaluator<'a>,
    pub fronts: Fronts,
}

impl Traced<'_> {
    pub fn result(&self) -> results::Front {
        results::Front::of(&self.evaluator, &self.fronts.all, &self.fronts.ladder)
    }

    fn headline(&self) -> (String, Tone) {
        let (study, Front { points, with, stop }) = (self.evaluator.study, &self.fronts.all);
        let count = words::counted(points.len(), "point");
        let objectives = with.map_or("cost against risk".into(), |own| {
            format!("cost, risk and {}", study.resources[own].name)
        });
        match stop {
            Some(stop) => {
                (format!("Incomplete: {count}. The search ended early, because {stop}."), Tone::Bad)
            }
            None if points.is_empty() => {
                ("No design meets the limits and targets asked for.".into(), Tone::Bad)
            }
            None => (format!("The exact front of {objectives} has {count}."), Tone::Good),
        }
    }

    fn plot(&self, page: &mut Page, optimum: Option<&Evaluation>) {
        let fronts = self.fronts.named().into_iter().rev().flat_map(|own| &own.1.points);
        let dots = fronts.map(|own| (if own.meets_targets() { '•' } else { '·' }, own));
        let rungs = self
            .fronts
            .ladder
            .designs()
            .filter_map(|(asil, own)| Some((asil.to_string().pop()?, own)));
        let points = Vec::from_iter(dots.chain(rungs).chain(optimum.map(|own| ('*', own))));
        if let Some(plot) = plot::plot(&points, page.width()) {
            page.verbatim(&plot);
            page.paragraph("• meets every target, · misses some. A to D: the cheapest of each ASIL. *: the optimum.");
        }
    }
}

impl Render for Traced<'_> {
    fn page(&self, page: &mut Page) {
        let (study, fronts) = (self.evaluator.study, &self.fronts);
        evaluation::title(page, study);
        let (headline, tone) = self.headline();
        page.headline(&headline, tone);
        let named = fronts.named();
        fronts.of_targets().filter(|_| !named.is_empty()).inspect(|sentence| page.note(sentence));
        words::left_out(&fronts.left_out()).inspect(|sentence| page.note(sentence));
        let Some(cheapest) = fronts.all.points.first() else { return };
        let optimum = fronts.optimum(study.objective);
        self.plot(page, optimum);
        page.heading("What each ASIL costs");
        page.table(&rows::steps(
            study,
            cheapest,
            &fronts.ladder,
            optimum.map(|own| ("optimum", own)),
        ));
        page.note(rows::LADDER);
        for (name, front) in &named {
            page.heading(&format!("The front of {name}"));
            let table = rows::thinned(study, front, SHOWN_POINTS / named.len(), None);
            page.table(&table);
            let (shown, all) = (table.rows.len(), front.points.len());
            if shown < all {
                let flag = if *name == MEETING { "--meeting-targets " } else { "" };
                page.note(&format!("Thinned to {shown} of {all} points. `{flag}--format json` or `csv` holds every one."));
            }
        }
    }

    fn json(&self) -> impl serde::Serialize {
        self.result()
    }

    fn csv(&self) -> Table {
        table(self.evaluator.study, &self.result())
    }
}
