//! The result of `bywire pareto`.

use super::{Page, Render, Table, Tone, designs, evaluation, number, row, words};
use crate::evaluate::{Evaluation, Evaluator};
use crate::results::{self, LeftOut};
use crate::search::{Front, Marks};
use crate::study::Study;
use std::collections::BTreeSet;

/// A longer table is thinned to about this many rows.
const SHOWN_POINTS: usize = 20;
/// The most changed blocks that a row names.
const SHOWN_CHANGES: usize = 2;
const PLOT_HEIGHT: usize = 16;
const LABEL_WIDTH: usize = 9;

pub struct Traced<'a> {
    pub evaluator: Evaluator<'a>,
    pub front: Front,
}

/// A row for each point.
pub fn table(study: &Study, front: &results::Front) -> Table {
    let rows = (1usize..).zip(&front.points).map(|(number, point)| {
        (
            row![number, front.complete, point.marks.as_ref().map(|marks| marks.join(", "))],
            Some(point),
        )
    });
    designs::table(study, &["point", "complete", "marks"], rows)
}

impl Traced<'_> {
    pub fn result(&self) -> results::Front {
        results::Front::of(&self.evaluator, &self.front)
    }

    /// The marked points, and others spread evenly from the first to the last.
    fn shown(&self, marks: &Marks) -> BTreeSet<usize> {
        let last = self.front.points.len() - 1;
        let spread = (0..SHOWN_POINTS).map(|step| (step * last).div_ceil(SHOWN_POINTS - 1));
        spread.chain(marks.cheapest.iter().map(|mark| mark.1)).chain(marks.knee).collect()
    }

    fn table(&self, page: &mut Page, marks: &Marks) {
        let (study, points) = (self.evaluator.study, &self.front.points);
        let (shown, functions) = (self.shown(marks), study.risk_functions());
        let header = ["point", "cost", "risk /h", "ASIL", "mark", "change from the row above"];
        let mut table = Table::new(header).align_right(0..3);
        let mut above: Option<&Evaluation> = None;
        for &index in &shown {
            let point = &points[index];
            let change = above.replace(point).map_or("the cheapest design".into(), |above| {
                let changes = words::changes(study, &above.design, &point.design);
                if changes.len() > SHOWN_CHANGES {
                    words::counted(changes.len(), "change")
                } else {
                    changes.join("; ")
                }
            });
            let (cost, asil) =
                (number::amount(point.cost.total), point.asil(&functions).to_string());
            table.push(row![
                index + 1,
                cost,
                number::figure(point.risk),
                asil,
                symbols(marks, index),
                change
            ]);
        }
        page.table(&table);
        if shown.len() < points.len() {
            let (shown, all) = (shown.len(), points.len());
            page.paragraph(&format!("Thinned to {shown} of {all} points. `--format json` or `csv` holds every one, with its design."));
        }
    }
}

/// `A` to `D` for the cheapest point of each ASIL, and `K` for the knee.
fn symbols(marks: &Marks, point: usize) -> String {
    let knee = (marks.knee == Some(point)).then(|| "K".to_string());
    let asils = marks.cheapest.iter().filter(|mark| mark.1 == point).map(|mark| mark.0.to_string());
    knee.into_iter().chain(asils).collect()
}

/// The points on a logarithmic scale of risk; `None` with fewer than two that have a place on it.
fn plot(points: &[Evaluation], marks: &Marks, width: usize) -> Option<String> {
    let placed =
        points.iter().enumerate().map(|(i, point)| (i, point.cost.total, point.risk.log10()));
    let placed: Vec<(usize, f64, f64)> = placed.filter(|point| point.2.is_finite()).collect();
    let [(_, least, highest), .., (_, most, lowest)] = placed[..] else { return None };
    let columns = width - LABEL_WIDTH - 2;
    let mut grid = vec![vec![' '; columns]; PLOT_HEIGHT];
    let cell = |share: f64, cells: usize| (share * (cells - 1) as f64).round() as usize;
    for (index, cost, risk) in placed {
        let row = cell((highest - risk) / (highest - lowest), PLOT_HEIGHT);
        let spot = &mut grid[row][cell((cost - least) / (most - least), columns)];
        *spot = symbols(marks, index).pop().unwrap_or(if *spot == ' ' { '·' } else { *spot });
    }
    let mut lines = vec![format!("{:>LABEL_WIDTH$}", "risk /h")];
    for (row, cells) in grid.iter().enumerate() {
        let risk = 10f64.powf(highest + (lowest - highest) * row as f64 / (PLOT_HEIGHT - 1) as f64);
        let (label, axis) =
            if row % 3 == 0 { (format!("{risk:.1e}"), '┤') } else { (String::new(), '│') };
        lines.push(format!("{label:>LABEL_WIDTH$} {axis}{}", cells.iter().collect::<String>()));
    }
    let (least, most) = (number::amount(least), number::amount(most));
    let between = columns.saturating_sub(least.len() + most.len());
    lines.push(format!("{:LABEL_WIDTH$} └{}", "", "─".repeat(columns)));
    lines.push(format!("{:LABEL_WIDTH$}  {least}{:^between$}{most}", "", "cost"));
    Some(lines.join("\n"))
}

impl Render for Traced<'_> {
    fn page(&self, page: &mut Page) {
        let (study, Front { points, stop }) = (self.evaluator.study, &self.front);
        evaluation::title(page, study);
        let count = words::counted(points.len(), "point");
        let mut caveats = points.iter().map(|point| words::caveat(study, &point.design));
        let caveat = caveats.rfind(|caveat| !caveat.is_empty()).unwrap_or_default();
        let (headline, tone) = match stop {
            Some(stop) => (
                format!("Incomplete: {count}{caveat}. The search ended early, because {stop}."),
                Tone::Bad,
            ),
            None if points.is_empty() => {
                ("No design meets the limits and targets asked for.".into(), Tone::Bad)
            }
            None => {
                (format!("The exact front of cost against risk has {count}{caveat}."), Tone::Good)
            }
        };
        page.headline(&headline, tone);
        words::left_out(&LeftOut::of_front(&self.front)).inspect(|sentence| page.note(sentence));
        if points.is_empty() {
            return;
        }
        let marks = self.front.marks(study);
        plot(points, &marks, page.width()).inspect(|plot| page.verbatim(plot));
        page.paragraph("A to D mark the cheapest point of each ASIL, and K the knee.");
        if !points.iter().any(Evaluation::meets_targets) {
            page.note(
                "No point meets every target: the risk does not show SPFM, LFM or the other figures. \
                 `--meeting-targets` traces the designs that do.",
            );
        }
        self.table(page, &marks);
    }

    fn json(&self) -> impl serde::Serialize {
        self.result()
    }

    fn csv(&self) -> Table {
        table(self.evaluator.study, &self.result())
    }
}
