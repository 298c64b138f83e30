//! The program that picks one entry of each table, so that they agree on the shared variables and
//! together keep the common rows.

use super::master::{Master, Shifted};
use crate::search::answer::Answer;
use crate::search::control::Effort;
use crate::search::linear::highs::{Condition, Program, Run};
use crate::search::linear::problem::range;
use crate::search::margins::{SOLVER_BOUND_ERROR, SOLVER_TOLERANCE};
use std::collections::BTreeMap;

/// The size of a common row's free range after scaling.
const ROW_SIZE: f64 = 1000.0;
/// What such a row is loosened by, and the cutoff raised by, to be clear of the solver's tolerances.
const LOOSENING: f64 = 10.0 * SOLVER_TOLERANCE;
const CEILING_SLACK: f64 = 10.0 * SOLVER_BOUND_ERROR;
/// The share of a step of cost by which the solver may stop short of the best choice.
const GAP: f64 = 0.25;

pub struct MasterSolution {
    pub cost: f64,
    /// An option for each variable; the first for those that are not shared.
    pub indexes: Vec<usize>,
    /// For each table its entry, or `None` for a solution beyond it.
    pub entries: Vec<Option<usize>>,
}

struct Writer<'a> {
    master: &'a Master,
    program: Program,
    /// The cost that the program's zero stands for, and its one.
    base: f64,
    unit: f64,
    /// For each shared variable, the column of each option that some entry has.
    options: Vec<BTreeMap<usize, usize>>,
    /// For each table, the columns of the entries that were let in.
    entries: Vec<Vec<(usize, Option<usize>)>>,
}

impl Master {
    /// The best choice among the entries within `reach` of their table's least, unless that costs
    /// more than `cutoff`.
    pub fn choose(
        &self,
        run: Run,
        reach: f64,
        cutoff: f64,
        step: f64,
        effort: Effort,
    ) -> Answer<MasterSolution> {
        let unit = if step > 0.0 { step } else { (reach / 100.0).max(f64::MIN_POSITIVE) };
        let options = vec![BTreeMap::new(); self.sizes.len()];
        let mut writer = Writer {
            master: self,
            program: Program::default(),
            base: 0.0,
            unit,
            options,
            entries: Vec::new(),
        };
        self.tables.iter().for_each(|table| writer.table(table, reach));
        let options = writer.options.iter().filter(|options| !options.is_empty());
        let one_each = options.map(|options| Condition::OneOf(options.values().copied().collect()));
        writer.program.conditions.extend(one_each);
        (0..self.common.len()).for_each(|row| writer.common_row(row));
        let ceiling = (cutoff - writer.base) / unit + CEILING_SLACK;
        let answer = writer.program.solve(run, if step > 0.0 { GAP } else { 0.0 }, ceiling, effort);
        let stop = answer.stop().map(|(bound, reason)| (writer.base + unit * bound, reason));
        Answer::new(answer.into_best().map(|values| writer.read(&values, step)), stop)
    }
}

impl Writer<'_> {
    fn table(&mut self, shifted: &Shifted, reach: f64) {
        let (table, limit) = (&shifted.table, shifted.least() + reach);
        let listed =
            (0..table.costs.len()).filter(|&entry| shifted.values[entry] <= limit).map(Some);
        let admitted: Vec<Option<usize>> =
            listed.chain((shifted.least_beyond() <= limit).then_some(None)).collect();
        let cost = |entry: Option<usize>| entry.map_or(table.beyond, |entry| table.costs[entry]);
        let cheapest = range(admitted.iter().map(|&entry| cost(entry))).0;
        self.base += cheapest;
        // Without common rows, the shared variables leave a table one best entry.
        let is_binary = !self.master.common.is_empty();
        let column = |&entry: &Option<usize>| {
            (self.program.column((cost(entry) - cheapest) / self.unit, is_binary), entry)
        };
        let columns: Vec<(usize, Option<usize>)> = admitted.iter().map(column).collect();
        self.program.conditions.push(Condition::OneOf(columns.iter().map(|c| c.0).collect()));
        for (position, &var) in table.vars.iter().enumerate() {
            let mut users = BTreeMap::<usize, Vec<(usize, f64)>>::new();
            for (column, entry) in
                columns.iter().filter_map(|&(column, entry)| Some((column, entry?)))
            {
                users.entry(shifted.setting(entry)[position]).or_default().push((column, 1.0));
            }
            for (option, mut terms) in users {
                let chosen = self.options[var]
                    .entry(option)
                    .or_insert_with(|| self.program.column(0.0, true));
                terms.push((*chosen, -1.0));
                self.program.conditions.push(Condition::AtMost(terms, 0.0));
            }
        }
        self.entries.push(columns);
    }

    /// The tables' costs hold the multiplier of what they use, so the cost is their sum, less the multiplier
    /// of the bound, plus that of what stays unused. Beyond a table, the use may be anything.
    fn common_row(&mut self, row: usize) {
        let (bound, multiplier) = self.master.common[row];
        let (mut at_least, mut at_most, mut room) = (Vec::new(), Vec::new(), bound);
        for (shifted, columns) in self.master.tables.iter().zip(&self.entries) {
            let table = &shifted.table;
            let uses = |entry: Option<usize>| {
                entry.map_or(table.uses_beyond[row], |e| (table.uses[row][e], table.uses[row][e]))
            };
            let least = range(columns.iter().map(|&(_, entry)| uses(entry).0)).0;
            room -= least;
            at_least.extend(columns.iter().map(|&(column, entry)| (column, uses(entry).0 - least)));
            at_most.extend(columns.iter().map(|&(column, entry)| (column, least - uses(entry).1)));
        }
        let size = room.abs().max(1e-6 * bound.abs()).max(f64::MIN_POSITIVE);
        let unused = self.program.column(multiplier * size / self.unit, false);
        self.base -= multiplier * bound;
        for (mut terms, sign) in [(at_least, 1.0), (at_most, -1.0)] {
            terms.push((unused, sign * size));
            terms.iter_mut().for_each(|term| term.1 *= ROW_SIZE / size);
            terms.retain(|term| term.1 != 0.0);
            self.program
                .conditions
                .push(Condition::AtMost(terms, sign * room * ROW_SIZE / size + LOOSENING));
        }
    }

    /// The cost is what the solver has proved that none undercuts.
    fn read(&self, values: &[f64], step: f64) -> MasterSolution {
        let cost: f64 =
            self.program.columns.iter().zip(values).map(|(column, value)| column.0 * value).sum();
        let likeliest = |columns: &Vec<(usize, Option<usize>)>| {
            columns
                .iter()
                .max_by(|a, b| values[a.0].total_cmp(&values[b.0]))
                .and_then(|column| column.1)
        };
        MasterSolution {
            cost: self.base + self.unit * cost - GAP * step,
            indexes: self
                .options
                .iter()
                .map(|options| options.iter().find(|o| values[*o.1] > 0.5).map_or(0, |o| *o.0))
                .collect(),
            entries: self.entries.iter().map(likeliest).collect(),
        }
    }
}
