//! Every design in turn, judged by the evaluator alone: the cross-check of all other methods.

use super::control::Control;
use super::margins::{SAME_COST, SAME_RISK};
use super::proof::Stop;
use super::space::min_cycle;
use super::staircase::staircase;
use super::units::{check_size, fillings};
use crate::diagnostic::{Error, Result};
use crate::evaluate::network::{self, NetworkFigures, Setting};
use crate::evaluate::{Evaluation, Evaluator, Metric, Mttf, Target, Viewed};
use crate::study::{Design, Objective, Units};
use crate::units::Span;
use crate::units::tolerance::EQUAL;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::Cell;

const MOST_DESIGNS: f64 = 1e7;

/// An option of a block with its figures; the network's comes with a cycle.
type Filling = (Vec<Units>, Viewed, Option<Span>);

/// The designs that meet every target but those on MTTF, which are checked only when asked for.
pub struct Enumeration<'a> {
    evaluator: &'a Evaluator<'a>,
    /// For each block without `same_as`, its options.
    options: Vec<Vec<Filling>>,
    entries: Vec<Entry>,
    control: &'a Control,
    /// Why some designs were not tried.
    stop: Cell<Option<Stop>>,
}

#[derive(Clone, Copy)]
struct Entry {
    number: usize,
    cost: f64,
    risk: f64,
    cycle: Option<Span>,
}

impl<'a> Enumeration<'a> {
    pub fn new(evaluator: &'a Evaluator, control: &'a Control) -> Result<Self> {
        let study = evaluator.study;
        check_size(study, |_| false)?;
        let mut options = vec![Vec::new(); study.blocks.len()];
        for (id, block) in study.blocks.iter().enumerate().filter(|(_, b)| b.same_as.is_none()) {
            for units in fillings(study, block).into_iter().take_while(|_| !control.must_stop()) {
                let figures = evaluator.block(id, &units);
                let cycles = match (&study.network, &study.part(units[0].variant).bus) {
                    (Some(network), Some(bus)) => {
                        network::cycles(network, bus).into_iter().map(Some).collect()
                    }
                    _ => vec![None],
                };
                options[id].extend(
                    cycles.into_iter().map(|cycle| (units.clone(), figures.clone(), cycle)),
                );
            }
        }
        let leaders =
            options.iter().zip(&study.blocks).filter(|(_, block)| block.same_as.is_none());
        let designs: f64 = leaders.map(|(options, _)| options.len() as f64).product();
        if designs > MOST_DESIGNS {
            let cause = format!("the study has {designs:.2e} designs, too many to try each one");
            return Err(Error::new(
                cause,
                format!("Use `--method auto`, or narrow it to {MOST_DESIGNS:e} designs."),
            ));
        }
        let mut enumeration = Self {
            evaluator,
            options,
            entries: Vec::new(),
            control,
            stop: Cell::new(control.check().err()),
        };
        enumeration.take(designs as usize);
        Ok(enumeration)
    }

    fn take(&mut self, designs: usize) {
        let study = self.evaluator.study;
        let mut networks: FxHashMap<_, Option<NetworkFigures>> = FxHashMap::default();
        for number in 0..designs {
            if let Err(reason) = self.control.check() {
                self.stop.set(Some(reason));
                return;
            }
            let (design, blocks) = self.design(number);
            let key = Setting::of(study, &design).map(|setting| {
                let slowest = design.blocks.iter().map(|units| min_cycle(study, units)).max();
                (design.blocks[setting.network.block][0], setting.replicas, setting.cycle, slowest)
            });
            let network = networks.entry(key).or_insert_with(|| network::figures(study, &design));
            let evaluation =
                self.evaluator.assemble(&design, blocks, network.clone(), Mttf::Skipped);
            let mut checks = evaluation.checks.iter();
            if checks
                .all(|check| check.met || matches!(check.target, Target::Function(_, Metric::Mttf)))
            {
                let Evaluation { cost, risk, .. } = evaluation;
                self.entries.push(Entry { number, cost: cost.total, risk, cycle: design.cycle });
            }
        }
    }

    fn design(&self, mut number: usize) -> (Design, Vec<Viewed>) {
        let digit = |options: &Vec<_>| {
            let index = number % options.len().max(1);
            number /= options.len().max(1);
            index
        };
        let digits: Vec<usize> = self.options.iter().map(digit).collect();
        let leaders =
            self.evaluator.study.blocks.iter().enumerate().map(|(id, b)| b.same_as.unwrap_or(id));
        let chosen: Vec<_> = leaders.map(|leader| &self.options[leader][digits[leader]]).collect();
        let blocks = chosen.iter().map(|option| option.0.clone()).collect();
        let design = Design { blocks, cycle: chosen.iter().find_map(|option| option.2) };
        (design, chosen.iter().map(|option| option.1.clone()).collect())
    }

    fn is_valid(&self, entry: &Entry) -> bool {
        let has_target = self.evaluator.study.functions.iter().any(|f| f.targets.mttf.is_some());
        if let (true, Err(reason)) = (has_target, self.control.check_in_grace()) {
            self.stop.set(Some(reason));
            return false;
        }
        !has_target || self.evaluation(entry).meets_targets()
    }

    fn evaluation(&self, entry: &Entry) -> Evaluation {
        self.evaluator.evaluate(&self.design(entry.number).0, Mttf::Targeted)
    }

    /// The best `count` designs that differ in more than their cycle, best first.
    pub fn best(mut self, objective: Objective, count: usize) -> (Vec<Evaluation>, Option<Stop>) {
        type Figure = fn(&Entry) -> f64;
        let [(first, same_first), (second, same_second)]: [(Figure, f64); 2] = match objective {
            Objective::Cost => [(|e| e.cost, SAME_COST), (|e| e.risk, SAME_RISK)],
            Objective::Risk => [(|e| e.risk, EQUAL), (|e| e.cost, SAME_COST)],
        };
        self.entries.sort_by(|a, b| first(a).total_cmp(&first(b)));
        let (mut ranked, mut seen, mut from) = (Vec::new(), FxHashSet::default(), 0);
        while ranked.len() < count {
            let is_open =
                |e: &Entry| self.is_valid(e) && !seen.contains(&self.design(e.number).0.blocks);
            let Some(skipped) = self.entries[from..].iter().position(is_open) else { break };
            from += skipped;
            let limit = first(&self.entries[from]) * (1.0 + same_first);
            let others = self.entries[from + 1..].iter().take_while(|entry| first(entry) <= limit);
            let mut tied = vec![&self.entries[from]];
            tied.extend(others.filter(|entry| is_open(entry)));
            let least = tied.iter().map(|entry| second(entry)).fold(f64::INFINITY, f64::min);
            tied.retain(|entry| second(entry) <= least * (1.0 + same_second));
            tied.sort_by(|a, b| b.cycle.cmp(&a.cycle).then(a.risk.total_cmp(&b.risk)));
            let evaluation = self.evaluation(tied[0]);
            seen.insert(evaluation.design.blocks.clone());
            ranked.push(evaluation);
        }
        (ranked, self.stop.get())
    }

    /// The front of cost against risk, cheapest first.
    pub fn front(mut self) -> (Vec<Evaluation>, Option<Stop>) {
        self.entries.sort_by(|a, b| {
            a.cost.total_cmp(&b.cost).then(a.risk.total_cmp(&b.risk)).then(b.cycle.cmp(&a.cycle))
        });
        let mut least = None;
        let mut lowers = |entry: &&Entry| {
            let lowers = least.is_none_or(|least| entry.risk < least) && self.is_valid(entry);
            least = if lowers { Some(entry.risk) } else { least };
            lowers
        };
        let steps: Vec<&Entry> = self.entries.iter().filter(&mut lowers).collect();
        let points = staircase(steps, |entry| (entry.cost, entry.risk), SAME_RISK);
        let evaluation =
            |entry: &Entry| self.evaluator.evaluate(&self.design(entry.number).0, Mttf::Skipped);
        (points.into_iter().map(evaluation).collect(), self.stop.get())
    }
}
