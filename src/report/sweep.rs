//! The result of `bywire sweep`.

use super::topics::alternatives::{self, Column};
use super::topics::figures;
use super::words::{self, targets};
use super::{Cell, Page, StudyResult, Table, designs, number, row};
use crate::results::{Evaluation, Sweep, SweepPoint};
use crate::study::Study;
use indexmap::{IndexMap, IndexSet};

/// The most blocks that one row names.
const SHOWN_BLOCKS: usize = 12;
/// The most alternatives in one table.
const SIDE_BY_SIDE: usize = 4;

impl Sweep {
    fn heading(&self) -> &str {
        match self.over.as_str() {
            "asil" => "target",
            path => path.rsplit('.').next().unwrap_or(path),
        }
    }

    /// One given design's rows, or all where they were searched for.
    fn figures(&self, study: &Study, file: Option<&String>) -> Table {
        let header = [
            self.heading(),
            "cost",
            words::asil_title(study),
            "risk /h",
            "reliability",
            "MTTF h",
            "",
        ];
        let mut table = Table::new(header).align_right([1, 3, 4, 5]);
        for point in self.points.iter().filter(|point| point.design_file.as_ref() == file) {
            let mut cells = [
                row![&point.value],
                point.evaluation.as_ref().map(key_figures).unwrap_or_default(),
            ]
            .concat();
            cells.resize(header.len() - 1, Cell::Empty);
            let verdict = targets::verdict(
                point.evaluation.as_ref().is_some_and(|design| design.meets_targets),
            );
            cells.push(point.status.map_or(verdict.into(), |status| status.to_string()).into());
            table.push(cells);
        }
        table
    }

    /// The first design in full, and each later one by what changes.
    fn designs(&self, study: &Study) -> Table {
        let mut table = Table::new([self.heading(), "design, then what changes"]);
        let mut before = IndexMap::new();
        for point in &self.points {
            let Some(evaluation) = &point.evaluation else { continue };
            let pieces = words::designs::pieces(study, &evaluation.design);
            let changed = pieces.iter().filter(|&(name, piece)| before.get(name) != Some(piece));
            let mut lines = Vec::from_iter(changed.map(|(name, piece)| format!("{name}: {piece}")));
            let gone = before
                .keys()
                .filter(|&name: &&String| !pieces.contains_key(name) && !name.contains(" / "));
            lines.extend(gone.map(|name| format!("{name}: none")));
            if lines.len() > SHOWN_BLOCKS {
                let rest = lines.split_off(SHOWN_BLOCKS).len();
                lines.push(format!("and {rest} more"));
            }
            lines.extend(lines.is_empty().then(|| "the same".into()));
            for (at, line) in lines.into_iter().enumerate() {
                table.push(row![(at == 0).then_some(&point.value), line]);
            }
            before = pieces;
        }
        table
    }

    fn add_alternatives(&self, page: &mut Page, study: &Study) {
        page.heading(format!("{}: the best design with each {}", study.name, self.over));
        for points in self.points.chunks(SIDE_BY_SIDE) {
            let columns = points.iter().filter_map(|point| {
                let (status, best) = (point.status?, point.evaluation.as_ref());
                let shortfall = alternatives::shortfall(study, status, point.conflict.as_ref());
                Some(Column { label: &point.value, status: status.to_string(), best, shortfall })
            });
            alternatives::add_side_by_side(page, study, &self.over, &Vec::from_iter(columns));
        }
        page.notes(words::left_out(&self.left_out));
    }
}

/// Cost, ASIL, risk, and the lowest reliability and MTTF among the functions.
fn key_figures(evaluation: &Evaluation) -> Vec<Cell> {
    let weakest =
        evaluation.functions.values().max_by(|a, b| a.unreliability.total_cmp(&b.unreliability));
    let mttf = evaluation
        .functions
        .values()
        .map(|function| function.mttf_h)
        .filter(|mttf| !mttf.is_nan())
        .reduce(f64::min);
    row![
        number::amount(evaluation.cost.total),
        evaluation.asil.to_string(),
        number::figure(evaluation.risk_per_h),
        weakest.map(figures::reliability),
        mttf.map(|mttf| number::significant(mttf, 4))
    ]
}

impl StudyResult for Sweep {
    fn page(&self, study: &Study, page: &mut Page) {
        let is_axis = ["lifetime", "temperature", "grade", "asil"].contains(&self.over.as_str());
        if !is_axis && study.decision_named(&self.over).is_ok() {
            return self.add_alternatives(page, study);
        }
        let axis = if self.over == "asil" { "ASIL" } else { &self.over };
        let files = IndexSet::<Option<&String>>::from_iter(
            self.points.iter().map(|point| point.design_file.as_ref()),
        );
        for &file in &files {
            page.heading(format!(
                "{}: {} at each {axis}",
                study.name,
                file.map_or("the best design", String::as_str)
            ));
            page.table(&self.figures(study, file));
        }
        if study.functions.len() > 1 {
            page.note("ASIL, reliability and MTTF are the lowest among the functions.");
        }
        let functions = || {
            self.points
                .iter()
                .flat_map(|point| &point.evaluation)
                .flat_map(|design| design.functions.values())
        };
        if functions().any(|function| function.mttf_is_at_least) {
            page.note("The MTTF is at least that, since it leaves out repair across blocks.");
        }
        if self.points.iter().any(|point| point.status.is_some() && point.proof.is_none()) {
            page.note("Only `optimal` and `infeasible` are proved.");
        }
        page.notes(words::left_out(&self.left_out));
        if files.contains(&None) {
            page.table(&self.designs(study));
        }
    }

    fn csv(&self, study: &Study) -> Table {
        let rows = self.points.iter().map(|point| {
            let SweepPoint { value, lifetime_h, design_file, status, lower_bound, .. } = point;
            let status = status.map(|status| status.to_string());
            (
                row![value, *lifetime_h, design_file.as_ref(), status, *lower_bound],
                point.evaluation.as_ref(),
            )
        });
        designs::table(
            study,
            &["value", "lifetime_h", "design_file", "status", "lower_bound"],
            rows,
        )
    }
}
