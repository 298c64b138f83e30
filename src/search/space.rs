//! The slots of a study, and the figures of each of their choices.

use super::control::Control;
use super::ids::{ChoiceId, Chosen, KindId, SlotId};
use super::proof::Stop;
use super::units::{check_size, fillings};
use crate::diagnostic::Result;
use crate::evaluate::network::{self, Setting};
use crate::evaluate::{Cost, Evaluation, Evaluator, Mttf, Requirement, Viewed};
use crate::study::{BlockId, Choices, DecisionId, Design, Network, Study, Units};
use crate::units::Span;
use index_vec::IndexVec;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::collections::{BTreeMap, BTreeSet};

/// For some blocks without `same_as`, the only choices to search.
pub type Shortlists = BTreeMap<BlockId, Vec<Vec<Units>>>;

/// A block, together with those that are `same_as` it; or a decision, which has no blocks.
#[derive(Debug)]
pub struct Slot {
    pub blocks: Vec<BlockId>,
    pub choices: IndexVec<ChoiceId, Choice>,
}

#[derive(Debug, Clone)]
pub struct Choice {
    pub kind: KindId,
    /// Of each of the slot's blocks that is there.
    pub cost: f64,
    /// The shortest cycle that its parts sustain.
    pub min_cycle: Span,
    /// Only for the network.
    pub timing: Option<Timing>,
    /// Only for a decision that is made.
    pub label: Option<usize>,
}

impl Choice {
    /// That of blocks of which none is there, and of a decision that is not made.
    const NONE: Self =
        Self { kind: KindId::NONE, cost: 0.0, min_cycle: Span::ZERO, timing: None, label: None };

    pub fn has_units(&self) -> bool {
        self.kind != KindId::NONE
    }
}

/// How a choice of the network runs. It fits, provided that the producers send these replicas.
#[derive(Debug, Clone, Copy)]
pub struct Timing {
    pub cycle: Span,
    pub replicas: u32,
    /// What the routes add to the risk an hour.
    pub risk: f64,
}

/// Some units in blocks that behave alike, evaluated once however many such blocks there are.
#[derive(Debug)]
pub struct Kind {
    /// The first of those blocks.
    pub block: BlockId,
    pub units: Vec<Units>,
    pub figures: Viewed,
}

#[derive(Debug)]
pub struct Space<'a> {
    pub evaluator: &'a Evaluator<'a>,
    /// Those of the blocks, then those of the decisions.
    pub slots: IndexVec<SlotId, Slot>,
    /// The slot of each block.
    pub slot_of: Vec<SlotId>,
    pub kinds: IndexVec<KindId, Kind>,
}

impl<'a> Space<'a> {
    /// The outer error is a study that is too large.
    pub fn new(evaluator: &'a Evaluator<'a>, control: &Control) -> Result<Result<Self, Stop>> {
        Self::within(evaluator, &Shortlists::new(), control)
    }

    /// The same, with only some of the choices of some blocks.
    pub fn within(
        evaluator: &'a Evaluator<'a>,
        lists: &Shortlists,
        control: &Control,
    ) -> Result<Result<Self, Stop>> {
        let study = evaluator.study;
        let (is_sure, may_be) =
            (study.makeup(&study.undecided()).is_present, study.may_be_present());
        check_size(study, |block| lists.contains_key(&block))?;
        let mut slots = IndexVec::<SlotId, Slot>::new();
        let mut slot_of = vec![SlotId::new(0); study.blocks.len()];
        for (id, _) in study.blocks.iter().enumerate().filter(|(_, b)| b.same_as.is_none()) {
            slot_of[id] = slots.push(Slot { blocks: vec![id], choices: IndexVec::new() });
        }
        for (id, leader) in
            study.blocks.iter().enumerate().filter_map(|(id, b)| Some((id, b.same_as?)))
        {
            slot_of[id] = slot_of[leader];
            slots[slot_of[id]].blocks.push(id);
        }
        let mut slots_with = vec![0; study.parts.len()];
        for slot in &slots {
            let parts = study.blocks[slot.blocks[0]].candidates.iter().map(|own| own.part);
            BTreeSet::from_iter(parts).into_iter().for_each(|part| slots_with[part] += 1);
        }
        let mut distinct = IndexVec::<KindId, (BlockId, Vec<Units>)>::from_iter([(0, Vec::new())]);
        let mut known = FxHashMap::default();
        for slot in &mut slots {
            let (id, block) = (slot.blocks[0], &study.blocks[slot.blocks[0]]);
            let choice = |units: Vec<Units>| Choice {
                cost: Cost::total_of(study, id, &units),
                min_cycle: min_cycle(study, &units),
                timing: None,
                label: None,
                // Units with a part that no other slot has need no look-up.
                kind: if units.iter().any(|own| slots_with[own.variant.part] == 1) {
                    distinct.push((id, units))
                } else {
                    let views = (0..evaluator.views(id).len())
                        .map(|view| evaluator.redundancy(id, view, &units));
                    *known
                        .entry((views.collect::<SmallVec<[_; 1]>>(), units))
                        .or_insert_with_key(|key| distinct.push((id, key.1.clone())))
                },
            };
            let listed = match lists.get(&id) {
                _ if slot.blocks.iter().all(|&own| !may_be[own]) => Vec::new(),
                Some(list) => list.clone(),
                None => fillings(study, block),
            };
            slot.choices =
                listed.into_iter().take_while(|_| !control.must_stop()).map(choice).collect();
            slot.choices.extend(slot.blocks.iter().all(|&b| !is_sure[b]).then_some(Choice::NONE));
            if let Err(reason) = control.check() {
                return Ok(Err(reason));
            }
        }
        for decision in &study.decisions {
            let labels =
                decision.open_labels().map(|own| Choice { label: Some(own), ..Choice::NONE });
            let choices = labels.chain(decision.fixed.is_none().then_some(Choice::NONE)).collect();
            slots.push(Slot { blocks: Vec::new(), choices });
        }
        let kind = |(block, units): (BlockId, Vec<Units>)| {
            control.check().map(|()| Kind { block, figures: evaluator.block(block, &units), units })
        };
        // Starting threads pays only for some hundreds of chains, which a sample shows.
        let sample = distinct.iter().skip(1).step_by(50);
        let chains =
            sample.filter(|(block, units)| !evaluator.redundancy(*block, 0, units).is_plain());
        let kinds: Result<Vec<Kind>, Stop> = if chains.count() < 10 {
            let mut kinds = Vec::with_capacity(distinct.len());
            distinct
                .into_iter()
                .try_for_each(|own| kind(own).map(|own| kinds.push(own)))
                .map(|()| kinds)
        } else {
            distinct.raw.into_par_iter().map(kind).collect()
        };
        Ok(kinds.and_then(|kinds| {
            let mut space = Self { evaluator, slots, slot_of, kinds: kinds.into() };
            if let Some(network) = &study.network {
                space.slots[space.slot_of[network.block]].choices =
                    space.network_choices(network, control)?;
            }
            Ok(space)
        }))
    }

    pub fn study(&self) -> &'a Study {
        self.evaluator.study
    }

    pub fn kind(&self, slot: SlotId, choice: ChoiceId) -> &Kind {
        &self.kinds[self.slots[slot].choices[choice].kind]
    }

    pub fn slot_of_decision(&self, decision: DecisionId) -> SlotId {
        SlotId::new(self.slots.len() - self.study().decisions.len() + decision)
    }

    pub fn decision_of(&self, slot: SlotId) -> Option<DecisionId> {
        slot.index().checked_sub(self.slot_of_decision(0).index())
    }

    pub fn choices(&self, chosen: &Chosen) -> Choices {
        let slots = (0..self.study().decisions.len()).map(|own| self.slot_of_decision(own));
        slots.map(|slot| self.slots[slot].choices[chosen[slot]].label).collect()
    }

    /// The evaluator of a design's architecture.
    pub fn evaluator_of(&self, chosen: &Chosen) -> Result<Evaluator<'a>, Stop> {
        self.evaluator.choosing(&self.choices(chosen)).map_err(|_| Stop::TooLarge)
    }

    /// The replicas that one producer sends with `choice`.
    pub fn replicas(&self, producer: BlockId, choice: &Choice) -> u32 {
        network::replicas(&self.study().blocks[producer], &self.kinds[choice.kind].units)
    }

    /// What the cheapest design costs, valid or not.
    pub fn least_cost(&self) -> f64 {
        let least =
            |&slot: &SlotId| self.slots[slot].choices.iter().map(|c| c.cost).reduce(f64::min);
        let is_sure = self.study().makeup(&self.study().undecided()).is_present;
        self.slot_of.iter().zip(is_sure).filter(|own| own.1).filter_map(|own| least(own.0)).sum()
    }

    pub fn network_slot(&self) -> Option<SlotId> {
        self.study().network.as_ref().map(|network| self.slot_of[network.block])
    }

    pub fn timing(&self, chosen: &Chosen) -> Option<Timing> {
        let slot = self.network_slot()?;
        self.slots[slot].choices[chosen[slot]].timing
    }

    pub fn evaluate(&self, chosen: &Chosen, mttf: Mttf) -> Result<Evaluation, Stop> {
        let evaluator = self.evaluator_of(chosen)?;
        let kinds =
            || {
                let blocks = self.slot_of.iter().zip(&evaluator.architecture.is_present);
                blocks.map(|(&slot, &is)| {
                    if is { self.kind(slot, chosen[slot]) } else { &self.kinds[KindId::NONE] }
                })
            };
        let design = Design {
            blocks: kinds().map(|kind| kind.units.clone()).collect(),
            choices: self.choices(chosen),
            cycle: self.timing(chosen).map(|timing| timing.cycle),
        };
        let network = network::figures(self.study(), &design);
        Ok(evaluator.assemble(
            &design,
            kinds().map(|own| own.figures.clone()).collect(),
            network,
            mttf,
        ))
    }

    /// Every bus, number of channels and of replicas, and cycle that fits and meets the routes'
    /// targets. A route's failure probability is not monotone in the cycle, so each is tried.
    fn network_choices(
        &self,
        network: &Network,
        control: &Control,
    ) -> Result<IndexVec<ChoiceId, Choice>, Stop> {
        let study = self.study();
        let mut totals = BTreeSet::from([0]);
        for producer in study.possible_producers() {
            let choices = self.slots[self.slot_of[producer]].choices.iter();
            let mut sent: BTreeSet<u32> = choices.map(|c| self.replicas(producer, c)).collect();
            sent.extend((!study.decisions.is_empty()).then_some(0));
            totals = totals.iter().flat_map(|total| sent.iter().map(move |n| total + n)).collect();
        }
        totals.retain(|&total| total > 0 || network.producers.is_empty());
        let mut settings = Vec::new();
        for choice in &self.slots[self.slot_of[network.block]].choices {
            let Units { variant, count: channels } = self.kinds[choice.kind].units[0];
            let Some(bus) = &study.part(variant).bus else { continue };
            // Longest first, which is the order in which ties are settled.
            for cycle in network::cycles(network, bus).into_iter().rev() {
                let setting =
                    |&n: &u32| Setting { network, bus, channels, replicas: n.max(1), cycle };
                settings.extend(totals.iter().map(|total| (choice, setting(total))));
            }
        }
        let timed = |(choice, setting): (&Choice, Setting)| {
            control.check()?;
            let Setting { cycle, replicas, .. } = setting;
            let timing =
                setting.misfits().is_empty().then(|| route_risk(study, &setting)).flatten();
            let timing = timing.map(|risk| Timing { cycle, replicas, risk });
            Ok(timing.map(|timing| Choice { timing: Some(timing), ..*choice }))
        };
        let choices: Result<Vec<_>, Stop> = settings.into_par_iter().map(timed).collect();
        Ok(choices?.into_iter().flatten().collect())
    }
}

/// `None` if a route misses its target.
fn route_risk(study: &Study, setting: &Setting) -> Option<f64> {
    let mut risk = 0.0;
    for (index, route) in study.routes.iter().enumerate() {
        if route.target.is_some() || route.every.is_some() {
            let failure = setting.route_failure(route);
            if Requirement::of_route(study, index)
                .is_some_and(|own| !own.check(failure.value()).met)
            {
                return None;
            }
            risk += network::route_risk(route, failure);
        }
    }
    Some(risk)
}

pub fn min_cycle(study: &Study, units: &[Units]) -> Span {
    study.slowest(units).map_or(Span::ZERO, |(cycle, _)| cycle)
}
