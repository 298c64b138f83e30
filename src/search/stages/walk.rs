//! The stages under one range of each hub: a depth-first search within each, and a table between them.

use super::holds::Buffers;
use super::items::Bounds;
use super::plan::{Plan, Stage};
use super::ranges::{Ranges, Row};
use crate::search::control::Control;
use crate::search::ids::{Assignment, OptionId};
use crate::search::margins::{ROUNDING, SUM_NOISE};
use crate::search::model::Model;
use crate::search::proof::Stop;
use index_vec::index_vec;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use std::cell::Cell;

/// The clock is read after this much work.
const BETWEEN_CHECKS: u64 = 1 << 16;

pub type Picks = SmallVec<[Row; 4]>;
/// The cost, and then the use of each limited resource.
pub type Amounts = SmallVec<[f64; 4]>;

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
    picks: Option<Picks>,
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
    pub buffers: Buffers,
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
    /// Where all are sought, the amounts of the best so far that leave the next stage its present context.
    unbeaten: Vec<Amounts>,
}

impl Descent {
    fn new(stage: usize, most: f64, floor: Option<f64>) -> Self {
        Self { stage, most, floor, after: 0.0, found: Vec::new(), unbeaten: Vec::new() }
    }
}

pub fn is_no_worse(a: &[f64], b: &[f64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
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
        Self { question, ranges, table, stamp, at, buffers: Buffers::default() }
    }

    pub fn stage(&self, stage: usize) -> &'a Stage {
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

    /// With each range at its best.
    pub fn amounts_of(&self, items: &[usize]) -> Amounts {
        self.amounts_at(items, |item| self.at[item])
    }

    pub fn amounts_at(&self, items: &[usize], row: impl Fn(usize) -> Row) -> Amounts {
        let mut sum: Amounts = smallvec![0.0; self.question.plan.amounts.len()];
        for &item in items {
            let terms = self.ranges[item].sums(row(item));
            sum.iter_mut().zip(terms).for_each(|(sum, own)| *sum += own);
        }
        sum
    }

    pub fn of_hubs(&self) -> f64 {
        self.value_of(&self.question.plan.hubs)
    }

    /// The least value of the runs of stages that start at `first` or later.
    pub fn from(&mut self, first: usize) -> Result<f64, Stop> {
        let stages = self.question.plan.stages.iter().enumerate().skip(first);
        stages.filter(|own| own.1.context.is_empty()).map(|own| self.value(own.0, f64::MAX)).sum()
    }

    /// A bound on the least value of all stages, and whether it is exact. The work ends once it is
    /// above `enough`, and nothing above `most` is told apart.
    pub fn bound(&mut self, enough: f64, most: f64) -> Result<(f64, bool), Stop> {
        let stages = self.question.plan.stages.iter().enumerate();
        let runs = stages.filter(|own| own.1.context.is_empty()).map(|own| own.0);
        let known = |walk: &Self, stage| walk.table.get(&(stage, 0)).map_or(0.0, |own| own.value);
        let mut sum: f64 = runs.clone().map(|stage| known(self, stage)).sum();
        for stage in runs.clone() {
            let before = known(self, stage);
            let room = (most - (sum - before) * (1.0 - ROUNDING)).min(f64::MAX);
            let value = self.value(stage, room)?;
            if value > before {
                sum = runs.clone().map(|stage| known(self, stage)).sum();
            }
            if value > room {
                return Ok((sum.max(most.next_up()), false));
            } else if value > before && sum > enough {
                return Ok((sum, false));
            }
        }
        Ok((sum, true))
    }

    /// Sets every item to its option in the solution that [`Self::bound`] has found.
    pub fn follow(&mut self) {
        for stage in 0..self.question.plan.stages.len() {
            let picks = self.table[&self.context(stage)].picks.clone();
            self.set(stage, &picks.expect("an exact entry has them"));
        }
    }

    /// That of the stages after this one that hang on it.
    pub fn value_after(&mut self, stage: usize, most: f64) -> Result<f64, Stop> {
        self.next(stage).map_or(Ok(0.0), |next| self.value(next, most))
    }

    /// Exact if it is at most `most`, and otherwise a bound.
    fn value(&mut self, stage: usize, most: f64) -> Result<f64, Stop> {
        let key = self.context(stage);
        // With its context at its best, a stage is no dearer.
        let at_best = || {
            self.table.get(&(
                stage,
                self.stage(stage)
                    .context
                    .iter()
                    .fold(0, |key, &item| (key + 1) * (self.ranges[item].len as u64 + 1) - 1),
            ))
        };
        let old = match self.table.get(&key) {
            Some(own) if own.stamp == self.stamp || own.value > most => return Ok(own.value),
            Some(own) => Some(at_best().filter(|best| best.value > own.value).unwrap_or(own)),
            None => at_best(),
        };
        let (floor, picks) = old.map_or((0.0, None), |own| (own.value, own.picks.clone()));
        let mut descent = Descent::new(stage, most, Some(floor));
        if let Some(picks) = picks.as_ref().filter(|_| floor <= most) {
            self.set(stage, picks);
            if self.holds(stage)? {
                self.complete(&mut descent)?;
            }
        }
        if descent.most >= floor {
            self.start(&mut descent)?;
        }
        let entry = match descent.found.pop() {
            Some((value, picks)) => Entry { value, picks: Some(picks), stamp: self.stamp },
            None => Entry { value: floor.max(most.next_up()), picks, stamp: 0 },
        };
        Ok(self.table.entry(key).insert_entry(entry).get().value)
    }

    /// Every valid setting of a stage whose value, with that of the stages after it, is at most `most`.
    /// Most of those are left out that another beats in all amounts, and that leave the same context.
    pub fn within(&mut self, stage: usize, most: f64) -> Result<Vec<(f64, Picks)>, Stop> {
        let mut descent = Descent::new(stage, most, None);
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
            descent.after = self.value(next, f64::MAX)?;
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
        if depth == stage.keys {
            descent.unbeaten.clear();
        }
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
            _ if self.is_beaten(descent, depth) || !self.holds(descent.stage)? => Ok(()),
            Some(halves) => halves
                .into_iter()
                .try_for_each(|half| self.descend(descent, depth, half, spent, rest)),
            None => self.enter(descent, depth + 1, spent + ranges.least(row), rest[1]),
        }
    }

    /// Whether a setting that was found is as good as any within the present ranges.
    fn is_beaten(&self, descent: &Descent, depth: usize) -> bool {
        let stage = self.stage(descent.stage);
        depth >= stage.keys && !descent.unbeaten.is_empty() && {
            let least = self.amounts_of(&stage.own);
            descent.unbeaten.iter().any(|own| is_no_worse(own, &least))
        }
    }

    /// Takes note of the stage's setting, which is valid.
    fn complete(&mut self, descent: &mut Descent) -> Result<(), Stop> {
        let own = &self.stage(descent.stage).own;
        let spent = self.value_of(own);
        let room = (descent.most - spent * (1.0 - ROUNDING)) * (1.0 + ROUNDING);
        let value = spent + self.value_after(descent.stage, room.min(f64::MAX))?;
        if value <= descent.most {
            if descent.floor.is_some() {
                descent.found.clear();
                descent.most = (value * (1.0 - SUM_NOISE)).next_down();
            } else {
                let amounts = self.amounts_of(own);
                descent.unbeaten.retain(|other| !is_no_worse(&amounts, other));
                descent.unbeaten.push(amounts);
            }
            descent.found.push((value, own.iter().map(|&item| self.at[item]).collect()));
        }
        Ok(())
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
