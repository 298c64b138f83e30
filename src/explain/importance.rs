//! What a function's risk comes from, and what lowers it most cheaply.
//!
//! A block's share is the part of the risk that would go if the block never failed (the
//! Fussell-Vesely importance, taken on the hazard). Shares in series, routes included, add up to
//! one. Blocks that back each other up each hold the risk of their joint failure, so their shares
//! overlap.

use crate::evaluate::network::route_risk;
use crate::evaluate::{Evaluation, Evaluator};
use crate::reliability::{BlockFigures, Measure, Outcome};
use crate::search::Control;
use crate::search::trial::Step;
use crate::study::{BlockId, State};
use crate::units::Probability;
use crate::units::tolerance::below;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// Where risk comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Source {
    Block(BlockId),
    /// By its number among the blocks.
    Cause(BlockId),
    Route(usize),
}

/// What one block or route is to one function.
#[derive(Debug, Clone)]
pub struct Contribution {
    pub source: Source,
    /// The risk an hour that would go if it never failed.
    pub risk: f64,
    /// That, over the function's risk.
    pub share: f64,
    /// Birnbaum's importance of a block: the probability that the function's goal is violated if the
    /// block is down, less that if it is up.
    pub birnbaum: Option<f64>,
    pub upgrade: Option<Upgrade>,
}

/// The change to a block that takes the most risk off a function for its cost. One that breaks a
/// target is named only if every one does.
#[derive(Debug, Clone)]
pub struct Upgrade {
    pub step: Step,
    /// The risk an hour that goes.
    pub gain: f64,
}

impl Upgrade {
    /// Infinite if it costs nothing more.
    pub fn gain_per_cost(&self) -> f64 {
        if self.step.extra_cost > 0.0 { self.gain / self.step.extra_cost } else { f64::INFINITY }
    }

    /// Higher is better.
    pub fn merit(&self) -> (bool, u64, u64) {
        (self.step.breaks.is_empty(), self.gain_per_cost().to_bits(), self.gain.to_bits())
    }
}

/// `None` if the time runs out.
pub fn all<'s>(
    evaluator: &Evaluator,
    base: &Evaluation,
    steps: impl Iterator<Item = &'s Step>,
    control: &Control,
) -> Option<Vec<Vec<Contribution>>> {
    let mut best = FxHashMap::<(usize, BlockId), Upgrade>::default();
    for step in steps {
        for &(function, risk) in &step.function_risks {
            let before = base.functions[function].risk;
            for &block in step.blocks.iter().filter(|_| below(risk, before)) {
                let upgrade = Upgrade { step: step.clone(), gain: before - risk };
                if best.get(&(function, block)).is_none_or(|old| upgrade.merit() > old.merit()) {
                    best.insert((function, block), upgrade);
                }
            }
        }
    }
    let of_function = |function: usize| {
        let danger = Measure::danger(evaluator.study.functions[function].safe_state);
        let mut all = of_blocks(evaluator, base, function, danger, control)?;
        all.extend(of_routes(evaluator, base, function));
        let total = base.functions[function].risk;
        for contribution in &mut all {
            contribution.share =
                if contribution.risk > 0.0 { (contribution.risk / total).min(1.0) } else { 0.0 };
            if let Source::Block(block) = contribution.source {
                contribution.upgrade = best.get(&(function, block)).cloned();
            }
        }
        all.sort_by(|a, b| b.share.total_cmp(&a.share));
        Some(all)
    };
    (0..base.functions.len()).into_par_iter().map(of_function).collect()
}

/// Without shares and upgrades. `None` if the time runs out.
pub fn of_blocks(
    evaluator: &Evaluator,
    base: &Evaluation,
    function: usize,
    measure: Measure,
    control: &Control,
) -> Option<Vec<Contribution>> {
    let (compiled, nodes) = (evaluator.compiled(function), evaluator.nodes());
    let (structure, mut figures) =
        (&compiled.structure, evaluator.figures_in(function, &base.blocks));
    let (mut outcomes, scratch) = (compiled.outcomes_at_end(&figures, measure), &mut Vec::new());
    let hazard = compiled.hazard(&figures, measure, nodes);
    let perfect = BlockFigures::of_cause(0.0, Probability::ONE, evaluator.lifetime(), Some(nodes));
    let contribution = |(at, &block): (usize, &BlockId)| {
        let stated = std::mem::replace(&mut figures[at], Cow::Owned(perfect.clone()));
        let without = compiled.hazard(&figures, measure, nodes);
        figures[at] = stated;
        let outcome = std::mem::replace(&mut outcomes[at], Outcome::UP);
        let if_up = structure.outcome(&outcomes, scratch).failure(measure);
        outcomes[at] = given_down(outcome);
        let if_down = structure.outcome(&outcomes, scratch).failure(measure);
        outcomes[at] = outcome;
        let birnbaum = if if_up.value() < 0.5 {
            if_down.value() - if_up.value()
        } else {
            if_up.complement() - if_down.complement()
        };
        Contribution {
            source: if evaluator.study.cause(block).is_some() {
                Source::Cause(block)
            } else {
                Source::Block(block)
            },
            risk: (hazard - without).max(0.0) / evaluator.study.mission.lifetime.0,
            share: 0.0,
            birnbaum: Some(birnbaum.max(0.0)),
            upgrade: None,
        }
    };
    let in_time = structure.blocks().iter().enumerate().take_while(|_| !control.must_stop());
    let all: Vec<Contribution> = in_time.map(contribution).collect();
    (all.len() == structure.blocks().len()).then_some(all)
}

/// The routes that add to the function's risk, without shares.
pub fn of_routes(evaluator: &Evaluator, base: &Evaluation, function: usize) -> Vec<Contribution> {
    let network = base.network.iter().filter(|_| evaluator.compiled(function).needs_network);
    let routes = evaluator.study.routes.iter().zip(network.flat_map(|network| &network.routes));
    let travelled = routes.enumerate().filter(|(_, (route, _))| route.every.is_some());
    let contributions = travelled.map(|(index, (route, figures))| Contribution {
        source: Source::Route(index),
        risk: route_risk(route, figures.failure),
        share: 0.0,
        birnbaum: None,
        upgrade: None,
    });
    contributions.collect()
}

/// Lost and violated in the block's own proportion; lost, if it never fails.
fn given_down(outcome: Outcome) -> Outcome {
    match outcome.down() {
        0.0 => Outcome::certain(State::Lost),
        down => Outcome { up: 0.0, lost: outcome.lost / down, violated: outcome.violated / down },
    }
}
