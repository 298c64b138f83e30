//! The result of `bywire sweep`.

use super::{Cell, Page, Render, Table, json, number, row, words};
use crate::evaluate::{Evaluation, Evaluator};
use crate::explain::sweep::Finding;
use crate::study::{Design, Study};
use serde_json::{Value, json};
use std::path::PathBuf;

/// The most blocks that one row names on a terminal.
const SHOWN_BLOCKS: usize = 12;

/// What a sweep varies.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Axis {
    Lifetime,
    Temperature,
    Grade,
    Asil,
}

impl Axis {
    pub fn name(self) -> &'static str {
        match self {
            Self::Lifetime => "lifetime",
            Self::Temperature => "temperature",
            Self::Grade => "grade",
            Self::Asil => "asil",
        }
    }

    fn heading(self) -> &'static str {
        if self == Self::Asil { "target" } else { self.name() }
    }
}

pub struct Swept<'a> {
    pub study: &'a Study,
    pub axis: Axis,
    /// The files of the fixed designs, if there are any.
    pub designs: &'a [PathBuf],
    pub rows: Vec<Row<'a>>,
}

pub struct Row<'a> {
    pub label: &'a str,
    /// Of the study at this value.
    pub evaluator: &'a Evaluator<'a>,
    pub finding: &'a Finding,
}

impl Row<'_> {
    /// `None` for a fixed design.
    fn status(&self) -> Option<&'static str> {
        if let Finding::Searched(ending) = self.finding { Some(ending.status()) } else { None }
    }

    fn lower_bound(&self) -> Option<f64> {
        let Finding::Searched(ending) = self.finding else { return None };
        ending.lower_bound(self.evaluator.study.objective)
    }

    /// Cost, ASIL, risk, and the lowest reliability and MTTF among the functions.
    fn figures(&self, evaluation: &Evaluation) -> Vec<Cell> {
        let functions = evaluation.functions.iter();
        let reliabilities = functions.clone().map(|own| own.reliability());
        let least = reliabilities.max_by(|a, b| a.not().hazard().total_cmp(&b.not().hazard()));
        let mttf = functions.filter_map(|own| Some(own.mttf?.0)).reduce(f64::min);
        row![
            number::amount(evaluation.cost.total),
            evaluation.asil(&self.evaluator.study.risk_functions()).to_string(),
            number::figure(evaluation.risk),
            least.map(number::reliability),
            mttf.map(|mttf| number::significant(mttf, 4))
        ]
    }
}

impl Swept<'_> {
    fn file(&self, row: &Row) -> Option<&PathBuf> {
        if let Finding::Fixed(index, _) = row.finding { self.designs.get(*index) } else { None }
    }

    /// One design's rows, or all where they were searched for.
    fn figures(&self, file: Option<&PathBuf>) -> Table {
        let header = [self.axis.heading(), "cost", "ASIL", "risk /h", "reliability", "MTTF h", ""];
        let mut table = Table::new(header).align_right([1, 3, 4, 5]);
        for row in self.rows.iter().filter(|row| self.file(row) == file) {
            let mut cells = row![row.label];
            cells.extend(row.finding.evaluation().into_iter().flat_map(|own| row.figures(own)));
            cells.resize(header.len() - 1, Cell::Empty);
            let verdict = if row.finding.meets_targets() { "met" } else { "MISSED" };
            cells.push(row.status().unwrap_or(verdict).into());
            table.push(cells);
        }
        table
    }

    /// The first design in full, and each later one by what changes.
    fn designs(&self) -> Table {
        let mut table = Table::new([self.axis.heading(), "design, then what changes"]);
        let mut last: Option<&Design> = None;
        for row in &self.rows {
            let Some(Evaluation { design, .. }) = row.finding.evaluation() else { continue };
            let study = row.evaluator.study;
            let whole = |b: usize| {
                format!("{}: {}", study.blocks[b].name, words::block_design(study, design, b))
            };
            let mut blocks = match last.replace(design) {
                Some(before) => words::changes(study, before, design),
                None => (0..study.blocks.len()).map(whole).collect(),
            };
            if blocks.len() > SHOWN_BLOCKS {
                let rest = blocks.split_off(SHOWN_BLOCKS).len();
                blocks.push(format!("and {rest} more"));
            }
            blocks.extend(blocks.is_empty().then(|| "the same".into()));
            for (line, block) in blocks.into_iter().enumerate() {
                table.push(row![if line == 0 { row.label } else { "" }, block]);
            }
        }
        table
    }
}

impl Render for Swept<'_> {
    fn page(&self, page: &mut Page) {
        let axis = if self.axis == Axis::Asil { "ASIL" } else { self.axis.name() };
        if self.designs.is_empty() {
            page.heading(&format!("{}: the best design at each {axis}", self.study.name));
            page.table(&self.figures(None));
        }
        for file in self.designs {
            page.heading(&format!("{}: {} at each {axis}", self.study.name, file.display()));
            page.table(&self.figures(Some(file)));
        }
        if self.study.functions.len() > 1 {
            page.note("Reliability and MTTF are the lowest among the functions.");
        }
        if self.rows.iter().any(|row| matches!(row.status(), Some("feasible" | "unknown"))) {
            page.note("Only `optimal` and `infeasible` are proved.");
        }
        let designs = self.designs();
        if self.designs.is_empty() && !designs.rows.is_empty() {
            page.table(&designs);
        }
    }

    fn json(&self) -> Value {
        let point = |row: &Row| {
            let head = json!({
                "value": row.label,
                "lifetime_h": row.evaluator.study.mission.lifetime.0,
                "design_file": self.file(row).map(|file| file.display().to_string()),
                "status": row.status(),
                "lower_bound": row.lower_bound(),
            });
            json::joined(head, json::evaluation(row.evaluator, row.finding.evaluation()))
        };
        let mut result = json!({"over": self.axis.name()});
        result["points"] = self.rows.iter().map(point).collect();
        result
    }

    fn csv(&self) -> Table {
        let rows = self.rows.iter().map(|row| {
            let file = self.file(row).map(|file| file.display().to_string());
            let lifetime = row.evaluator.study.mission.lifetime.0;
            let cells = row![row.label, lifetime, file, row.status(), row.lower_bound()];
            (cells, row.finding.evaluation())
        });
        let leading = ["value", "lifetime_h", "design_file", "status", "lower_bound"];
        json::designs(self.study, &leading, rows)
    }
}
