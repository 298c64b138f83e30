//! The stages under one range of each hub: a depth-first search within each, and a table between them.

use super::items::Bounds;
use super::plan::{Plan, Stage, Test};
use super::ranges::{Ranges, Row};
use crate::reliability::Outcome;
use crate::search::control::Control;
use crate::search::ids::{Assignment, OptionId};
use crate::search::margins::{GATE_ROUNDING, SUM_NOISE};
use crate::search::model::{Constraint, Model};
use crate::search::proof::Stop;
use index_vec::index_vec;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::cell::Cell;

/// The clock is read after this much work.
const BETWEEN_CHECKS: u64 = 1 << 16;

pub type Picks = SmallVec<[Row; 4]>;

/// What one question is asked under.
pub struct Question<'a> {
    pub model: &'a Model<'a>,
    pub plan: &'a Plan,
    pub bounds: &'a Bounds,
    pub control: &'a Control,
    /// In units of a few nanoseconds. Unlike time, it repeats exactly.
    pub work: Cell<u64>,
    pub most_work: u64,
}

impl Question<'_> {
    pub fn spend(&self, work: usize) -> Result<(), Stop> {
        let (before, after) = (self.work.get(), self.work.get() + work as u64);
        self.work.set(after);
        match before / BETWEEN_CHECKS == after / BETWEEN_CHECKS {
            true => Ok(()),
            false if after > self.most_work => Err(Stop::TooLarge),
            false => self.control.check(),
        }
    }
}

/// The least value of a stage, and of those after it that hang on it, in one context.
#[derive(Clone)]
pub struct Entry {
    /// Infinite if nothing is valid.
    value: f64,
    picks: Picks,
    /// The walk that it holds for. Hubs only narrow and caps only fall, so for later ones it is a bound.
    stamp: u64,
}

/// By stage and context.
pub type Table = FxHashMap<(usize, u64), Entry>;

pub struct Walk<'a> {
    pub question: &'a Question<'a>,
    pub ranges: &'a [Ranges],
    table: &'a mut Table,
    stamp: u64,
    /// For each item, its option or range.
    pub at: Vec<Row>,
    outcomes: Vec<Outcome>,
    scratch: Vec<Outcome>,
}

/// The search of one stage in one context.
pub struct Descent {
    stage: usize,
    /// The highest value that is of interest, with that of the stages after it.
    most: f64,
    /// No value is lower. With it only the best is sought, and without it all within `most`.
    floor: Option<f64>,
    /// The least value of the stages after it, whatever their context.
    after: f64,
    /// Each with its value.
    found: Vec<(f64, Picks)>,
}

impl<'a> Walk<'a> {
    pub fn new(
        question: &'a Question,
        ranges: &'a [Ranges],
        hubs: &[Row],
        table: &'a mut Table,
        stamp: u64,
    ) -> Self {
        let mut at = Vec::from_iter(ranges.iter().map(|own| own.whole));
        question.plan.hubs.iter().zip(hubs).for_each(|(&hub, &row)| at[hub] = row);
        Self { question, ranges, table, stamp, at, outcomes: Vec::new(), scratch: Vec::new() }
    }

    fn stage(&self, stage: usize) -> &'a Stage {
        &self.question.plan.stages[stage]
    }

    /// The next stage, if it hangs on this one or one before.
    fn next(&self, stage: usize) -> Option<usize> {
        self.question
            .plan
            .stages
            .get(stage + 1)
            .filter(|own| !own.context.is_empty())
            .map(|_| stage + 1)
    }

    pub fn context(&self, stage: usize) -> (usize, u64) {
        let digit = |key: u64, &item: &usize| {
            key * (self.ranges[item].len as u64 + 1)
                + u64::from(self.at[item]).min(self.ranges[item].len as u64)
        };
        (
            stage,
            self.question.plan.stages.get(stage).map_or(0, |own| own.context.iter().fold(0, digit)),
        )
    }

    pub fn set(&mut self, stage: usize, picks: &[Row]) {
        self.stage(stage).own.iter().zip(picks).for_each(|(&item, &row)| self.at[item] = row);
    }

    pub fn value_of(&self, items: &[usize]) -> f64 {
        items.iter().map(|&item| self.ranges[item].least(self.at[item])).sum()
    }

    pub fn of_hubs(&self) -> f64 {
        self.value_of(&self.question.plan.hubs)
    }

    /// The least value of the runs of stages that start at `first` or later.
    pub fn from(&mut self, first: usize) -> Result<f64, Stop> {
        let mut sum = 0.0f64;
        for stage in first..self.question.plan.stages.len() {
            if self.stage(stage).context.is_empty() && sum.is_finite() {
                sum += self.value(stage)?;
            }
        }
        Ok(sum)
    }

    /// Sets every item to its option in the solution that [`Self::from`] has found.
    pub fn follow(&mut self) {
        for stage in 0..self.question.plan.stages.len() {
            let picks = self.table[&self.context(stage)].picks.clone();
            self.set(stage, &picks);
        }
    }

    /// That of the stages after this one that hang on it.
    pub fn value_after(&mut self, stage: usize) -> Result<f64, Stop> {
        self.next(stage).map_or(Ok(0.0), |next| self.value(next))
    }

    fn value(&mut self, stage: usize) -> Result<f64, Stop> {
        let key = self.context(stage);
        let old = match self.table.get(&key) {
            Some(own) if own.stamp == self.stamp || own.value.is_infinite() => return Ok(own.value),
            old => old.cloned(),
        };
        let floor = old.as_ref().map_or(0.0, |own| own.value);
        let mut descent =
            Descent { stage, most: f64::MAX, floor: Some(floor), after: 0.0, found: Vec::new() };
        if let Some(old) = old {
            self.set(stage, &old.picks);
            if self.holds(stage)? {
                self.complete(&mut descent)?;
            }
        }
        if descent.most >= floor {
            self.start(&mut descent)?;
        }
        let (value, picks) = descent.found.pop().unwrap_or((f64::INFINITY, Picks::new()));
        self.table.insert(key, Entry { value, picks, stamp: self.stamp });
        Ok(value)
    }

    /// Every valid setting of a stage whose value, with that of the stages after it, is at most `most`.
    pub fn within(&mut self, stage: usize, most: f64) -> Result<Vec<(f64, Picks)>, Stop> {
        let mut descent = Descent { stage, most, floor: None, after: 0.0, found: Vec::new() };
        self.start(&mut descent).map(|()| descent.found)
    }

    fn start(&mut self, descent: &mut Descent) -> Result<(), Stop> {
        if let Some(next) = self.next(descent.stage) {
            let context = &self.stage(next).context;
            let kept = Picks::from_iter(
                context
                    .iter()
                    .map(|&item| std::mem::replace(&mut self.at[item], self.ranges[item].whole)),
            );
            descent.after = self.value(next)?;
            context.iter().zip(kept).for_each(|(&item, row)| self.at[item] = row);
        }
        if self.stage(descent.stage).own.is_empty() && !self.holds(descent.stage)? {
            return Ok(());
        }
        self.enter(descent, 0, 0.0, descent.after)
    }

    /// Goes on to the stage's item at `depth`. Those before it are worth `spent`.
    fn enter(
        &mut self,
        descent: &mut Descent,
        depth: usize,
        spent: f64,
        mut after: f64,
    ) -> Result<(), Stop> {
        let stage = self.stage(descent.stage);
        if let Some(next) = self.next(descent.stage).filter(|_| depth == stage.keys) {
            after =
                self.table.get(&self.context(next)).map_or(after, |known| known.value.max(after));
        }
        match stage.own.get(depth) {
            Some(&item) => {
                let later: f64 =
                    stage.own[depth + 1..].iter().map(|&own| self.ranges[own].least(0)).sum();
                self.descend(descent, depth, self.ranges[item].whole, spent, [later, after])
            }
            None if spent + after > descent.most => Ok(()),
            None => self.complete(descent),
        }
    }

    /// `rest` is the least value of the stage's later items, and that of the stages after it.
    fn descend(
        &mut self,
        descent: &mut Descent,
        depth: usize,
        row: Row,
        spent: f64,
        rest: [f64; 2],
    ) -> Result<(), Stop> {
        let own = &self.stage(descent.stage).own;
        let ranges = &self.ranges[own[depth]];
        let room = descent.most - (spent + ranges.least(row) + rest[0] + rest[1]);
        if room < 0.0 || descent.floor.is_some_and(|floor| descent.most < floor) {
            return Ok(());
        }
        self.at[own[depth]] = row;
        own[depth + 1..].iter().for_each(|&later| self.at[later] = self.ranges[later].within(room));
        match ranges.halves(row) {
            _ if !self.holds(descent.stage)? => Ok(()),
            Some(halves) => halves
                .into_iter()
                .try_for_each(|half| self.descend(descent, depth, half, spent, rest)),
            None => self.enter(descent, depth + 1, spent + ranges.least(row), rest[1]),
        }
    }

    /// Takes note of the stage's setting, which is valid.
    fn complete(&mut self, descent: &mut Descent) -> Result<(), Stop> {
        let own = &self.stage(descent.stage).own;
        let value = self.value_of(own) + self.value_after(descent.stage)?;
        if value <= descent.most {
            if descent.floor.is_some() {
                descent.found.clear();
                descent.most = (value * (1.0 - SUM_NOISE)).next_down();
            }
            descent.found.push((value, own.iter().map(|&item| self.at[item]).collect()));
        }
        Ok(())
    }

    /// Whether the stage's constraints hold with each range at its best.
    fn holds(&mut self, stage: usize) -> Result<bool, Stop> {
        let (stage, question) = (self.stage(stage), self.question);
        question.spend(8 + stage.members.len() * stage.tests.len())?;
        for test in &stage.tests {
            let (constraint, bound) =
                (&question.model.constraints[test.constraint], question.bounds[test.constraint]);
            let holds = match constraint.is_nonlinear() {
                _ if bound.is_infinite() => true,
                false => self.sum(stage, test.column) <= bound,
                true => self.nonlinear_holds(stage, test, constraint, bound)?,
            };
            if !holds {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn sum(&self, stage: &Stage, column: usize) -> f64 {
        stage
            .members
            .iter()
            .map(|&(item, offset)| self.ranges[item].sums(self.at[item])[offset + column])
            .sum()
    }

    fn hazard(&mut self, stage: &Stage, test: &Test, constraint: &Constraint, point: usize) -> f64 {
        let sum = self.sum(stage, test.column + point);
        let Some(tree) = &constraint.tree else { return sum };
        let leaf = |&(item, offset): &(usize, usize)| {
            self.ranges[item].item.leaves.row(self.at[item] as usize)[offset + point]
        };
        self.outcomes.clear();
        self.outcomes.extend(test.leaves.iter().map(leaf));
        sum + tree.hazard(&self.outcomes, &mut self.scratch)
    }

    fn nonlinear_holds(
        &mut self,
        stage: &Stage,
        test: &Test,
        constraint: &Constraint,
        bound: f64,
    ) -> Result<bool, Stop> {
        let each =
            4 + stage.members.len() + constraint.tree.as_ref().map_or(0, |tree| 4 * tree.size());
        let is_settled =
            stage.members.iter().all(|&(item, _)| (self.at[item] as usize) < self.ranges[item].len);
        let Some(grid) = constraint.grid() else {
            self.question.spend(each)?;
            return Ok(self.hazard(stage, test, constraint, 0)
                <= if is_settled { bound } else { bound * (1.0 + GATE_ROUNDING) });
        };
        let mut points = 0;
        let verdict = grid.verdict(|point| {
            points += 1;
            self.hazard(stage, test, constraint, point)
        });
        self.question.spend(each * points)?;
        Ok(verdict.unwrap_or_else(|| {
            !is_settled || self.question.model.holds(constraint, bound, &self.assignment())
        }))
    }

    /// An item that is still a range gets its first option.
    pub fn assignment(&self) -> Assignment {
        let mut assignment = index_vec![OptionId::default(); self.question.model.variables.len()];
        for (ranges, &row) in self.ranges.iter().zip(&self.at) {
            let row = Some(row as usize).filter(|&row| row < ranges.len).unwrap_or(0);
            ranges
                .item
                .variables
                .iter()
                .zip(ranges.item.options.row(row))
                .for_each(|(&variable, &option)| assignment[variable] = option);
        }
        assignment
    }
}
