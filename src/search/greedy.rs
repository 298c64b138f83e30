//! D2Cyber's search: from the cheapest design upward, always by the step that brings the targets
//! closest for its cost. Then whatever the targets can spare is taken back.

use super::control::Control;
use super::model::{COST, Gauge, Measured, Model, Selection};
use crate::study::Objective;
use crate::units::Span;
use std::collections::BinaryHeap;

/// A round takes the steps that score at least this share of their best rival's; scores are then renewed.
const WORTH_TAKING: f64 = 0.6;
const MOST_ROUNDS: usize = 2000;
/// How often a walk that is stuck between two targets goes on with more weight on the missed one.
const MOST_RESTARTS: usize = 12;

/// The best design that greedy steps reach, if they reach one that keeps every gauge in bounds.
pub fn search(model: &Model, objective: Objective, control: &Control) -> Option<Selection> {
    let value = |selection: &Selection| match objective {
        Objective::Cost => model.value(&model.gauges[COST], selection),
        Objective::Risk => model.risk(selection),
    };
    let designs = model.cycle_levels().into_iter().filter_map(|level| {
        let mut walk = Walk::new(model, level)?;
        for _ in 0..MOST_RESTARTS {
            walk.climb(Aim::Targets, control);
            if !walk.stress_missed() || control.must_stop() {
                break;
            }
        }
        if !walk.is_valid() {
            return None;
        }
        let valid = walk.selection.clone();
        walk.climb(Aim::Lower(objective), control);
        Some(if walk.is_valid() { walk.selection } else { valid })
    });
    designs.min_by(|a, b| value(a).total_cmp(&value(b)))
}

#[derive(Clone, Copy, PartialEq)]
enum Aim {
    Targets,
    Lower(Objective),
}

struct Walk<'a> {
    model: &'a Model<'a>,
    /// The options of each group that the cycle level allows.
    allowed: Vec<Vec<u32>>,
    selection: Selection,
    sums: Vec<Vec<f64>>,
    values: Vec<f64>,
    /// What a change of each gauge is measured against, in this round.
    scales: Vec<f64>,
    weights: Vec<f64>,
}

impl<'a> Walk<'a> {
    fn new(model: &'a Model, level: Span) -> Option<Self> {
        let allowed: Vec<Vec<u32>> =
            model.groups.iter().map(|g| g.running_at(level, level)).collect();
        let selection =
            allowed.iter().map(|options| options.first().copied()).collect::<Option<_>>()?;
        Some(Self {
            model,
            allowed,
            selection,
            sums: Vec::new(),
            values: Vec::new(),
            scales: Vec::new(),
            weights: vec![1.0; model.gauges.len()],
        })
    }

    fn is_valid(&self) -> bool {
        self.model.gauges.iter().all(|gauge| self.model.holds(gauge, gauge.bound, &self.selection))
    }

    /// Raises the weight of each gauge that is out of bounds, and returns whether there is one.
    fn stress_missed(&mut self) -> bool {
        let mut any = false;
        for ((gauge, value), weight) in
            self.model.gauges.iter().zip(&self.values).zip(&mut self.weights)
        {
            if *value > gauge.bound {
                (*weight, any) = (*weight * 4.0, true);
            }
        }
        any
    }

    fn climb(&mut self, aim: Aim, control: &Control) {
        for _ in 0..MOST_ROUNDS {
            self.renew(aim);
            // Scores are positive, so their bits order as they do.
            let scored = |walk: &Self, group: usize| {
                walk.best_step(group, aim).map(|(score, option)| (score.to_bits(), group, option))
            };
            let groups = 0..self.selection.len();
            let mut steps: BinaryHeap<_> = groups.filter_map(|group| scored(self, group)).collect();
            if steps.is_empty() || control.must_stop() {
                return;
            }
            let worth = self.worth(steps.iter().map(|step| (step.1, f64::from_bits(step.0))));
            steps.retain(|step| step.0 >= worth[step.1]);
            while let Some((_, group, _)) = steps.pop() {
                let fresh = |walk: &Self| scored(walk, group).filter(|step| step.0 >= worth[group]);
                let Some(step) = fresh(self) else { continue };
                if steps.peek().is_none_or(|next| step.0 >= next.0) {
                    self.take(group, step.2);
                    steps.extend(fresh(self));
                } else {
                    steps.push(step);
                }
            }
        }
    }

    /// For each group, the bits of the least score that is worth taking: a share of the best among
    /// the groups that it competes with for some bound.
    fn worth(&self, scores: impl Iterator<Item = (usize, f64)>) -> Vec<u64> {
        let Model { groups, gauges, .. } = self.model;
        let bounded = |group: usize| {
            groups[group].gauges.iter().map(|g| g.0).filter(|&g| gauges[g].bound.is_finite())
        };
        let mut best = vec![0.0f64; gauges.len()];
        for (group, score) in scores {
            bounded(group).for_each(|gauge| best[gauge] = best[gauge].max(score));
        }
        let rival = |group: usize| bounded(group).map(|gauge| best[gauge]).fold(0.0, f64::max);
        (0..groups.len()).map(|group| (WORTH_TAKING * rival(group)).to_bits()).collect()
    }

    /// Sums afresh, since a long run of differences loses the small terms.
    fn renew(&mut self, aim: Aim) {
        let (model, selection) = (self.model, &self.selection);
        self.sums = model.gauges.iter().map(|gauge| model.sums(gauge, selection)).collect();
        self.values = model.gauges.iter().map(|gauge| model.value(gauge, selection)).collect();
        let scale = |(gauge, &value): (&Gauge, &f64)| {
            let unit = match gauge.measured {
                Measured::Mttf { .. } => 1.0,
                // Changing a producer breaks this equation for a step, which must not deter it.
                Measured::Replicas => 1000.0,
                Measured::Ratio => {
                    let options = gauge.members.iter().map(|&(g, at)| model.option(g, 0).sums[at]);
                    options.map(f64::abs).sum::<f64>() / (100 * gauge.members.len()) as f64
                }
                Measured::Amount | Measured::Hazard { .. } => gauge.bound,
            };
            let scale = match aim {
                Aim::Targets => unit + (value - gauge.bound).max(0.0),
                Aim::Lower(_) => gauge.bound - value,
            };
            scale.max(f64::MIN_POSITIVE)
        };
        self.scales = model.gauges.iter().zip(&self.values).map(scale).collect();
    }

    fn best_step(&self, group: usize, aim: Aim) -> Option<(f64, u32)> {
        let gauges = &self.model.groups[group].gauges;
        let is_missed = |&(g, _): &(usize, usize)| self.values[g] > self.model.gauges[g].bound;
        if aim == Aim::Targets && !gauges.iter().any(is_missed) {
            return None;
        }
        let others = self.allowed[group].iter().filter(|&&option| option != self.selection[group]);
        let scored = others.filter_map(|&option| Some((self.score(group, option, aim)?, option)));
        scored.reduce(|best, next| if next.0 > best.0 { next } else { best })
    }

    /// What a step gains for what it spends; `None` if it gains nothing.
    fn score(&self, group: usize, option: u32, aim: Aim) -> Option<f64> {
        let cost = |option| self.model.option(group, option).sums[COST];
        let dearer = cost(option) - cost(self.selection[group]);
        if aim == Aim::Lower(Objective::Cost) && dearer >= 0.0 {
            return None;
        }
        let (mut gain, mut spent) = (0.0, 0.0);
        for &(index, offset) in &self.model.groups[group].gauges {
            let gauge = &self.model.gauges[index];
            let counts = aim == Aim::Lower(Objective::Risk) && gauge.is_risk();
            if gauge.bound.is_infinite() && !counts {
                continue;
            }
            let (old, new) = (self.values[index], self.value_with(index, offset, group, option));
            let excess = |value: f64| (value - gauge.bound).max(0.0);
            match aim {
                Aim::Targets => {
                    gain += self.weights[index] * (excess(old) - excess(new)) / self.scales[index]
                }
                Aim::Lower(_) if new > gauge.bound => return None,
                Aim::Lower(_) if counts => gain += old - new - 1e-6 * old,
                Aim::Lower(_) => spent += (new - old).max(0.0) / self.scales[index],
            }
        }
        let score = match aim {
            Aim::Targets if gain > 1e-12 => gain / dearer.max(1e-6),
            Aim::Targets => 0.0,
            Aim::Lower(Objective::Cost) => -dearer / (spent + 1e-6),
            Aim::Lower(Objective::Risk) => gain / (spent + 1e-6),
        };
        (score > 0.0 && score.is_finite()).then_some(score)
    }

    /// A gauge's value if `group` took `option`.
    fn value_with(&self, gauge: usize, offset: usize, group: usize, option: u32) -> f64 {
        let (old, new) =
            (self.model.option(group, self.selection[group]), self.model.option(group, option));
        let sum = |point: usize| {
            self.sums[gauge][point] - old.sums[offset + point] + new.sums[offset + point]
        };
        let gauge = &self.model.gauges[gauge];
        if !gauge.is_curved() {
            return sum(0);
        }
        gauge.value(&(0..gauge.points()).map(sum).collect::<Vec<_>>(), |(owner, at), point| {
            let chosen =
                if owner == group { new } else { self.model.option(owner, self.selection[owner]) };
            chosen.leaves[at + point]
        })
    }

    fn take(&mut self, group: usize, option: u32) {
        let (old, new) =
            (self.model.option(group, self.selection[group]), self.model.option(group, option));
        for &(gauge, offset) in &self.model.groups[group].gauges {
            self.values[gauge] = self.value_with(gauge, offset, group, option);
            for (point, sum) in self.sums[gauge].iter_mut().enumerate() {
                *sum = *sum - old.sums[offset + point] + new.sums[offset + point];
            }
        }
        self.selection[group] = option;
    }
}
