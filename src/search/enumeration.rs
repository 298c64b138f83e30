//! Every design in turn, judged by the evaluator alone: the cross-check of all other methods.

use super::control::Control;
use super::margins::{SAME_COST, SAME_RISK};
use super::proof::Stop;
use super::staircase::staircase;
use super::units::{check_size, fillings, leaders, min_cycle};
use crate::diagnostic::{Error, Result};
use crate::evaluate::network::{self, NetworkFigures, Setting};
use crate::evaluate::{Architecture, Evaluation, Evaluator, Metric, Mttf, Target, Viewed};
use crate::study::{BlockId, Design, Objective, Study, Units};
use crate::units::Span;
use crate::units::tolerance::EQUAL;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::Cell;

const MOST_DESIGNS: f64 = 1e7;
const MOST_ARCHITECTURES: usize = 100_000;
const MOST_LABELS: usize = 2_000_000;

/// An option of a block with its figures; the network's comes with a cycle.
type Filling = (Vec<Units>, Viewed, Option<Span>);

/// The designs that meet every target but those on MTTF, which are checked only when asked for.
pub struct Enumeration<'a> {
    evaluator: &'a Evaluator<'a>,
    /// For each block without `same_as`, its options.
    options: Vec<Vec<Filling>>,
    /// The evaluator of each architecture, and the number of its first design.
    architectures: Vec<(Evaluator<'a>, usize)>,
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
    pub fn new(evaluator: &'a Evaluator<'a>, control: &'a Control) -> Result<Self> {
        let study = evaluator.study;
        check_size(study, |_| false)?;
        let mut options = vec![Vec::new(); study.blocks.len()];
        for id in leaders(study) {
            for units in
                fillings(study, &study.blocks[id]).into_iter().take_while(|_| !control.must_stop())
            {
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
        // Each has a label for every decision, so with many decisions fewer are kept.
        let most_architectures = MOST_ARCHITECTURES.min(MOST_LABELS / study.decisions.len().max(1));
        let (mut all, mut designs) = (Vec::new(), 0.0);
        let is_whole = study.each_architecture(&mut |choices| {
            all.push((choices.clone(), designs as usize));
            let open = open_leaders(study, &study.makeup(choices).is_present);
            designs += open.into_iter().map(|id| options[id].len() as f64).product::<f64>();
            designs <= MOST_DESIGNS && all.len() <= most_architectures
        });
        if !is_whole {
            let number = match study.decisions[..] {
                [] => format!("{designs:.2e} designs"),
                _ => format!("over {MOST_DESIGNS:e} designs or {most_architectures} architectures"),
            };
            let cause = format!("the study has {number}, too many to try each one");
            return Err(Error::new(
                cause,
                format!("Use `--method auto`, or narrow it to {MOST_DESIGNS:e} designs."),
            ));
        }
        let architectures =
            all.into_iter().map(|(list, first)| Ok((evaluator.choosing(&list)?, first)));
        let mut enumeration = Self {
            evaluator,
            options,
            architectures: architectures.collect::<Result<_>>()?,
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
            let evaluation = self.architecture(number).0.assemble(
                &design,
                blocks,
                network.clone(),
                Mttf::Skipped,
            );
            let mut checks = evaluation.checks.iter();
            if checks
                .all(|check| check.met || matches!(check.target, Target::Function(_, Metric::Mttf)))
            {
                let Evaluation { cost, risk, .. } = evaluation;
                self.entries.push(Entry { number, cost: cost.total, risk, cycle: design.cycle });
            }
        }
    }

    fn architecture(&self, number: usize) -> &(Evaluator<'a>, usize) {
        &self.architectures
            [self.architectures.partition_point(|architecture| architecture.1 <= number) - 1]
    }

    fn design(&self, number: usize) -> (Design, Vec<Viewed>) {
        let (study, (evaluator, first)) = (self.evaluator.study, self.architecture(number));
        let Architecture { is_present, choices, .. } = &*evaluator.architecture;
        let (mut digits, mut rest) = (vec![0; is_present.len()], number - first);
        for id in open_leaders(study, is_present) {
            (digits[id], rest) = (rest % self.options[id].len(), rest / self.options[id].len());
        }
        let none = Filling::default();
        let filling = |(id, &is): (BlockId, &bool)| {
            if is { &self.options[study.leader(id)][digits[study.leader(id)]] } else { &none }
        };
        let chosen = Vec::from_iter(is_present.iter().enumerate().map(filling));
        let blocks = chosen.iter().map(|option| option.0.clone()).collect();
        let cycle = chosen.iter().find_map(|option| option.2);
        let design = Design { blocks, choices: choices.clone(), cycle };
        (design, chosen.iter().map(|option| option.1.clone()).collect())
    }

    fn is_valid(&self, entry: &Entry) -> bool {
        let has_target = self.evaluator.study.functions.iter().any(|f| f.targets.mttf.is_some());
        if let (true, Err(reason)) = (has_target, self.control.check_in_grace()) {
            self.stop.set(Some(reason));
            return false;
        }
        !has_target || self.evaluation(entry, Mttf::Targeted).meets_targets()
    }

    fn evaluation(&self, entry: &Entry, mttf: Mttf) -> Evaluation {
        self.architecture(entry.number).0.evaluate(&self.design(entry.number).0, mttf)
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
            let is_open = |entry: &Entry| {
                self.is_valid(entry)
                    && !seen.contains(&Design { cycle: None, ..self.design(entry.number).0 })
            };
            let Some(skipped) = self.entries[from..].iter().position(is_open) else { break };
            from += skipped;
            let limit = first(&self.entries[from]) * (1.0 + same_first);
            let others = self.entries[from + 1..].iter().take_while(|entry| first(entry) <= limit);
            let mut tied = vec![&self.entries[from]];
            tied.extend(others.filter(|entry| is_open(entry)));
            let least = tied.iter().map(|entry| second(entry)).fold(f64::INFINITY, f64::min);
            tied.retain(|entry| second(entry) <= least * (1.0 + same_second));
            tied.sort_by(|a, b| b.cycle.cmp(&a.cycle).then(a.risk.total_cmp(&b.risk)));
            let evaluation = self.evaluation(tied[0], Mttf::Targeted);
            seen.insert(Design { cycle: None, ..evaluation.design.clone() });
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
        let evaluation = |entry: &Entry| self.evaluation(entry, Mttf::Skipped);
        (points.into_iter().map(evaluation).collect(), self.stop.get())
    }
}

/// The blocks without `same_as` that give their design to one that is present.
fn open_leaders(study: &Study, is_present: &[bool]) -> Vec<BlockId> {
    let mut leaders = Vec::from_iter(
        (0..is_present.len()).filter(|&id| is_present[id]).map(|id| study.leader(id)),
    );
    leaders.sort_unstable();
    leaders.dedup();
    leaders
}
