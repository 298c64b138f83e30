//! The result of `bywire sweep`.

use super::{Cell, Page, Render, Table, alternatives, designs, number, row, words};
use crate::diagnostic::{Diagnostic, Result};
use crate::evaluate::{Evaluation, Evaluator};
use crate::explain::sweep::Finding;
use crate::explain::{Alternative, Conflict};
use crate::results::{self, LeftOut, Status, Sweep, SweepPoint};
use crate::study::Study;
use indexmap::IndexMap;

/// The most blocks that one row names on a terminal.
const SHOWN_BLOCKS: usize = 12;

/// The study at one value, and what came of it.
pub struct Case {
    pub study: Study,
    pub findings: Vec<Finding>,
    /// Why an alternative has no design.
    pub conflict: Option<Conflict>,
}

pub struct Swept<'a> {
    study: &'a Study,
    /// The names of the fixed designs, if there are any.
    designs: Vec<String>,
    pub result: Sweep,
    /// For each of the result's points.
    rows: Vec<Row>,
    /// Where a decision is varied, each of its alternatives.
    alternatives: Vec<Alternative>,
}

struct Row {
    /// Cost, ASIL, risk, reliability and MTTF, if there is a design.
    figures: Vec<Cell>,
    /// The units of each block.
    blocks: IndexMap<String, String>,
}

impl Row {
    fn of(study: &Study, found: Option<&Evaluation>) -> Self {
        let blocks = found.into_iter().flat_map(|own| words::pieces(study, &own.design));
        Self {
            figures: found.map(|own| Self::figures(study, own)).unwrap_or_default(),
            blocks: blocks.collect(),
        }
    }

    /// Cost, ASIL, risk, and the lowest reliability and MTTF among the functions.
    fn figures(study: &Study, evaluation: &Evaluation) -> Vec<Cell> {
        let functions = evaluation.functions.iter();
        let reliabilities = functions.clone().map(|own| own.reliability());
        let least = reliabilities.max_by(|a, b| a.not().hazard().total_cmp(&b.not().hazard()));
        let mttf = functions.filter_map(|own| Some(own.mttf?.0)).reduce(f64::min);
        row![
            number::amount(evaluation.cost.total),
            evaluation.asil(&study.risk_functions()).to_string(),
            number::figure(evaluation.risk),
            least.map(number::reliability),
            mttf.map(|mttf| number::significant(mttf, 4))
        ]
    }
}

impl<'a> Swept<'a> {
    pub fn new(study: &'a Study, over: &str, designs: Vec<String>) -> Self {
        let (points, left_out, warnings): (_, _, Vec<Diagnostic>) = Default::default();
        let result = Sweep { over: over.into(), points, left_out, warnings };
        Self { study, designs, result, rows: Vec::new(), alternatives: Vec::new() }
    }

    pub fn add(&mut self, value: &str, Case { study, findings, conflict }: &Case) -> Result<()> {
        let evaluator = Evaluator::new(study)?;
        for finding in findings {
            let (optimum, design_file) = match finding {
                Finding::Searched(optimum) => (Some(optimum), None),
                Finding::Fixed(index, _) => (None, Some(self.designs[*index].clone())),
            };
            optimum
                .iter()
                .flat_map(|own| LeftOut::of_search(own, true))
                .for_each(|part| self.leave_out(part));
            self.rows.push(Row::of(study, finding.evaluation()));
            self.result.points.push(SweepPoint {
                value: value.into(),
                lifetime_h: study.mission.lifetime.0,
                design_file,
                status: optimum.map(|own| Status::of(&own.ending)),
                lower_bound: optimum.and_then(|own| own.ending.lower_bound(study.objective)),
                proof: optimum.and_then(|own| own.proof),
                stopped_by: optimum.and_then(|own| own.stop),
                conflict: conflict.clone().map(|own| results::Conflict::of(study, own)),
                evaluation: finding
                    .evaluation()
                    .map(|own| results::Evaluation::of(&evaluator, own)),
            });
        }
        if findings.len() < self.designs.len() {
            self.leave_out(LeftOut::Values);
        }
        Ok(())
    }

    pub fn add_alternative(&mut self, alternative: Alternative) -> Result<()> {
        let (study, findings) =
            (self.study.clone(), vec![Finding::Searched(alternative.optimum.clone())]);
        let label = &self.study.decisions[alternative.decision].labels[alternative.label];
        self.add(label, &Case { study, findings, conflict: alternative.conflict.clone() })?;
        self.alternatives.push(alternative);
        Ok(())
    }

    pub fn leave_out(&mut self, part: LeftOut) {
        if !self.result.left_out.contains(&part) {
            self.result.left_out.push(part);
        }
    }

    pub fn meets_targets(&self) -> bool {
        !self.result.left_out.contains(&LeftOut::Values)
            && self.result.points.iter().all(meets_targets)
    }

    fn heading(&self) -> &str {
        match self.result.over.as_str() {
            "asil" => "target",
            path => path.rsplit('.').next().unwrap_or(path),
        }
    }

    /// One design's rows, or all where they were searched for.
    fn figures(&self, file: Option<&String>) -> Table {
        let header = [self.heading(), "cost", "ASIL", "risk /h", "reliability", "MTTF h", ""];
        let mut table = Table::new(header).align_right([1, 3, 4, 5]);
        let rows = self.result.points.iter().zip(&self.rows);
        for (point, row) in rows.filter(|(point, _)| point.design_file.as_ref() == file) {
            let mut cells = [row![&point.value], row.figures.clone()].concat();
            cells.resize(header.len() - 1, Cell::Empty);
            let verdict = if meets_targets(point) { "met" } else { "MISSED" };
            cells.push(point.status.map_or(verdict.into(), |status| status.to_string()).into());
            table.push(cells);
        }
        table
    }

    /// The first design in full, and each later one by what changes.
    fn designs(&self) -> Table {
        let mut table = Table::new([self.heading(), "design, then what changes"]);
        let mut before = &IndexMap::<String, String>::new();
        for (point, row) in self
            .result
            .points
            .iter()
            .zip(&self.rows)
            .filter(|(point, _)| point.evaluation.is_some())
        {
            let changed =
                row.blocks.iter().filter(|&(name, units)| before.get(name) != Some(units));
            let mut blocks: Vec<String> =
                changed.map(|(name, units)| format!("{name}: {units}")).collect();
            let gone = before
                .keys()
                .filter(|name| !row.blocks.contains_key(*name) && !name.contains(" / "));
            blocks.extend(gone.map(|name| format!("{name}: none")));
            before = &row.blocks;
            if blocks.len() > SHOWN_BLOCKS {
                let rest = blocks.split_off(SHOWN_BLOCKS).len();
                blocks.push(format!("and {rest} more"));
            }
            blocks.extend(blocks.is_empty().then(|| "the same".into()));
            for (line, block) in blocks.into_iter().enumerate() {
                table.push(row![(line == 0).then_some(&point.value), block]);
            }
        }
        table
    }
}

fn meets_targets(point: &SweepPoint) -> bool {
    point.evaluation.as_ref().is_some_and(|own| own.meets_targets)
}

impl Render for Swept<'_> {
    fn page(&self, page: &mut Page) {
        let (name, over) = (&self.study.name, self.result.over.as_str());
        let axis = if over == "asil" { "ASIL" } else { over };
        if !self.alternatives.is_empty() {
            page.heading(&format!("{name}: the best design with each {over}"));
            alternatives::page(page, self.study, &self.alternatives);
            return words::left_out(&self.result.left_out).iter().for_each(|own| page.note(own));
        }
        if self.designs.is_empty() {
            page.heading(&format!("{name}: the best design at each {axis}"));
            page.table(&self.figures(None));
        }
        for file in &self.designs {
            page.heading(&format!("{name}: {file} at each {axis}"));
            page.table(&self.figures(Some(file)));
        }
        if self.study.functions.len() > 1 {
            page.note("Reliability and MTTF are the lowest among the functions.");
        }
        if self.result.points.iter().any(|point| point.status.is_some() && point.proof.is_none()) {
            page.note("Only `optimal` and `infeasible` are proved.");
        }
        words::left_out(&self.result.left_out).inspect(|sentence| page.note(sentence));
        let designs = self.designs();
        if self.designs.is_empty() && !designs.rows.is_empty() {
            page.table(&designs);
        }
    }

    fn json(&self) -> impl serde::Serialize {
        &self.result
    }

    fn csv(&self) -> Table {
        let rows = self.result.points.iter().map(|point| {
            let SweepPoint { value, lifetime_h, design_file, status, lower_bound, .. } = point;
            let status = status.map(|status| status.to_string());
            (
                row![value, *lifetime_h, design_file.as_ref(), status, *lower_bound],
                point.evaluation.as_ref(),
            )
        });
        designs::table(
            self.study,
            &["value", "lifetime_h", "design_file", "status", "lower_bound"],
            rows,
        )
    }
}
