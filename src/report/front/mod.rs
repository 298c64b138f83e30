//! The result of `bywire pareto`, and what the design report shares with it.

pub mod chart;
mod plot;
pub mod rows;

use super::topics::verdict;
use super::{Page, StudyResult, Table, Tone, designs, row, words};
use crate::results::{Evaluation, Front};
use crate::study::{Objective, Study};

/// Longer tables are thinned to about this many rows together.
const SHOWN_POINTS: usize = 20;
const MEETING: &str = "designs that meet every target";

/// The fronts that have points, each with what its designs are.
pub fn named(front: &Front) -> Vec<(&'static str, &Front)> {
    let both = front.front_meeting_targets.as_deref().into_iter().chain([front]);
    let named =
        both.map(|front| (if front.meeting_targets { MEETING } else { "all designs" }, front));
    named.filter(|(_, front)| !front.points.is_empty()).collect()
}

/// A sentence on how the targets narrow the front, unless it is theirs or that is not known.
pub fn of_targets(front: &Front) -> Option<String> {
    match front.front_meeting_targets.as_deref() {
        None if front.meeting_targets
            || front.points.is_empty()
            || front.points.iter().any(|point| !point.meets_targets) =>
        {
            None
        }
        None => Some("Each of them meets every target.".into()),
        Some(none) if none.points.is_empty() && none.complete => {
            Some("No design meets the targets.".into())
        }
        Some(meeting) => Some(format!("Of the {MEETING}, {}.", size(meeting))),
    }
}

/// As a clause.
pub fn size(front: &Front) -> String {
    let points = words::counted(front.points.len(), "point");
    if front.complete {
        format!("the exact front has {points}")
    } else {
        format!("the search found {points} before it ended")
    }
}

/// An end of the front of valid designs, as far as that is proved.
fn optimum(front: &Front, objective: Objective) -> Option<&Evaluation> {
    let Front { points, complete, .. } = front.valid();
    let safest = |a: &&Evaluation, b: &&Evaluation| a.risk_per_h.total_cmp(&b.risk_per_h);
    match objective {
        _ if points.iter().any(|point| !point.meets_targets) => None,
        Objective::Cost => {
            points.iter().take_while(|point| point.extra_cost(&points[0]) == 0.0).min_by(safest)
        }
        Objective::Risk => points.iter().min_by(safest).filter(|_| *complete),
    }
}

/// A row for each level that is settled.
pub fn ladder_table(study: &Study, front: &Front) -> Table {
    let rows = front
        .cheapest_by_asil
        .iter()
        .map(|(asil, design)| (row![asil.to_string(), design.is_some()], design.as_ref()));
    designs::table(study, &["level", "reachable"], rows)
}

fn headline(page: &mut Page, front: &Front) {
    let count = words::counted(front.points.len(), "point");
    let objectives = front
        .with
        .as_ref()
        .map_or("cost against risk".into(), |resource| format!("cost, risk and {resource}"));
    match front.stopped_by {
        Some(stop) => page.headline(
            format!("Incomplete: {count}. The search ended early, because {stop}."),
            Tone::Bad,
        ),
        None if front.points.is_empty() => {
            page.headline("No design meets the limits and targets asked for.", Tone::Bad)
        }
        None => page.headline(format!("The exact front of {objectives} has {count}."), Tone::Good),
    }
}

fn add_plot(page: &mut Page, front: &Front, optimum: Option<&Evaluation>) {
    let points = named(front).into_iter().rev().flat_map(|(_, front)| &front.points);
    let mut symbols =
        Vec::from_iter(points.map(|point| (if point.meets_targets { '•' } else { '·' }, point)));
    symbols
        .extend(front.rungs().filter_map(|(asil, design)| Some((asil.to_string().pop()?, design))));
    symbols.extend(optimum.map(|optimum| ('*', optimum)));
    if let Some(plot) = plot::plot(&symbols, super::terminal::WIDTH) {
        page.verbatim(plot);
        page.paragraph("• meets every target, · misses some. A to D: the cheapest of each ASIL. *: the optimum.");
    }
}

impl StudyResult for Front {
    fn page(&self, study: &Study, page: &mut Page) {
        verdict::title(page, study);
        headline(page, self);
        page.notes(of_targets(self).filter(|_| !self.points.is_empty()));
        page.notes(words::left_out(&self.left_out));
        if self.points.is_empty() {
            return;
        }
        let optimum = optimum(self, study.objective).map(|design| ("optimum", design));
        match page.is_document() {
            true => page.figures([chart::figure(study, self, optimum)]),
            false => add_plot(page, self, optimum.map(|(_, design)| design)),
        }
        page.listing(rows::ladder(study, self, optimum));
        let fronts = named(self);
        for (name, front) in &fronts {
            page.listing(rows::thinned(study, name, front, SHOWN_POINTS / fronts.len(), None));
        }
    }

    fn csv(&self, study: &Study) -> Table {
        let rows = (1usize..).zip(&self.points).map(|(number, point)| {
            (
                row![number, self.complete, point.marks.as_ref().map(|marks| marks.join(", "))],
                Some(point),
            )
        });
        let mut table = designs::table(study, &["point", "complete", "marks"], rows);
        table.header.push("missed".into());
        for (cells, point) in table.rows.iter_mut().zip(&self.points) {
            let missed = point.missed().map(|check| format!("{}.{}", check.of, check.figure));
            cells.push(Vec::from_iter(missed).join(", ").into());
        }
        table
    }
}
