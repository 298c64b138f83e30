//! The network's options, and what ties them to the producers and to the parts' speed.

use super::Writer;
use super::builder::Condition;
use super::listing::{KindId, Listed, Listing};
use crate::evaluate::Requirement;
use crate::evaluate::network::{self, Setting};
use crate::search::control::Control;
use crate::search::problem::Rank;
use crate::search::proof::Stop;
use crate::study::{BlockId, Network, Producer, Study, Units};
use crate::units::{Probability, Span};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Mutex, PoisonError};

/// How an option of the network runs. It fits, provided that the producers send these replicas.
#[derive(Debug, Clone, Copy)]
pub struct Timing {
    pub cycle: Span,
    pub replicas: u32,
    /// What the routes add to the risk an hour.
    pub risk: f64,
}

/// What has been worked out so far, by the route, the kind of network, its cycle and its replicas.
#[derive(Debug, Default)]
pub struct RouteFailures(Mutex<FxHashMap<(usize, KindId, Span, u32), Probability>>);

impl RouteFailures {
    fn get(&self, study: &Study, route: usize, kind: KindId, setting: &Setting) -> Probability {
        let (key, known) = ((route, kind, setting.cycle, setting.replicas), || {
            self.0.lock().unwrap_or_else(PoisonError::into_inner)
        });
        if let Some(&failure) = known().get(&key) {
            return failure;
        }
        let failure = setting.route_failure(&study.routes[route]);
        known().insert(key, failure);
        failure
    }
}

/// Every bus, number of channels and of replicas, and cycle that fits and meets the routes'
/// targets. A route's failure probability is not monotone in the cycle, so each is tried.
pub fn timed(
    study: &Study,
    network: &Network,
    listing: &Listing,
    control: &Control,
) -> Result<Vec<Listed>, Stop> {
    let (totals, mut settings) = (possible_replicas(study, network), Vec::new());
    for &Listed { kind, .. } in &listing.of_block[network.block] {
        let Units { variant, count: channels } = listing.kinds[kind].units[0];
        let Some(bus) = &study.part(variant).bus else { continue };
        // Longest first, which is the order in which ties are settled.
        for cycle in network::cycles(network, bus).into_iter().rev() {
            for &replicas in &totals {
                settings.push((kind, Setting { network, bus, channels, replicas, cycle }));
            }
        }
    }
    let timed = |(kind, setting): (usize, Setting)| {
        control.check()?;
        let Setting { cycle, replicas, .. } = setting;
        let risk = if setting.misfits().is_empty() {
            route_risk(study, |route| listing.route_failures.get(study, route, kind, &setting))
        } else {
            None
        };
        Ok(risk.map(|risk| Listed { kind, timing: Some(Timing { cycle, replicas, risk }) }))
    };
    let options: Result<Vec<_>, Stop> = settings.into_par_iter().map(timed).collect();
    Ok(options?.into_iter().flatten().collect())
}

/// The replicas that all producers together may send.
fn possible_replicas(study: &Study, network: &Network) -> BTreeSet<u32> {
    let mut totals = BTreeSet::from([u32::from(network.producers.is_empty())]);
    for producer in study.possible_producers() {
        let block = &study.blocks[producer];
        let mut sent = BTreeSet::from_iter((!study.decisions.is_empty()).then_some(0));
        for count in block.count.min..=block.count.max {
            sent.insert(replicas(study, producer, count));
        }
        totals =
            totals.iter().flat_map(|total| sent.iter().map(move |more| total + more)).collect();
    }
    totals.remove(&0);
    totals
}

/// What a producer sends with so many units.
fn replicas(study: &Study, producer: BlockId, count: u32) -> u32 {
    let block = &study.blocks[producer];
    network::replicas(block, &[Units { variant: block.candidates[0], count }])
}

/// `None` if a route misses its target.
fn route_risk(study: &Study, failure_of: impl Fn(usize) -> Probability) -> Option<f64> {
    let mut risk = 0.0;
    for (index, route) in study.routes.iter().enumerate() {
        if route.target.is_none() && route.every.is_none() {
            continue;
        }
        let failure = failure_of(index);
        if Requirement::of_route(study, index)
            .is_some_and(|target| !target.check(failure.value()).met)
        {
            return None;
        }
        risk += network::route_risk(route, failure);
    }
    Some(risk)
}

impl Writer<'_> {
    /// The network's option counts on exactly the replicas that the producers send.
    pub(super) fn match_replicas(&mut self, network: &Network) {
        let mut sends = BTreeMap::<BlockId, Vec<Condition>>::new();
        for producer in &network.producers {
            match *producer {
                Producer::Block(block) => {
                    sends.entry(block).or_default().push(self.decisions.presence[block].clone())
                }
                Producer::Task(task) => {
                    for (label, &host) in self.study.decisions[task].hosts.iter().enumerate() {
                        sends.entry(host).or_default().push(self.decisions.has_label(
                            task,
                            Some(label),
                            &self.builder,
                        ));
                    }
                }
            }
        }
        for sign in [1.0, -1.0].into_iter().filter(|_| !sends.is_empty()) {
            let (slot, counted) = (self.slots.of(network.block), self.builder.sum());
            let terms = slot
                .options
                .iter()
                .map(|option| option.timing().map_or(0.0, |timing| f64::from(timing.replicas)));
            self.builder.add(counted, slot.variable, terms.map(|replicas| -sign * replicas));
            let mut inputs = vec![counted];
            for (&producer, conditions) in &sends {
                let (slot, sent) = (self.slots.of(producer), self.builder.sum());
                let terms = slot
                    .options
                    .iter()
                    .map(|option| f64::from(replicas(self.study, producer, option.count)));
                self.builder.add(sent, slot.variable, terms.map(|replicas| sign * replicas));
                let condition = self.builder.any_of(conditions);
                inputs.push(self.builder.only_if(&condition, sent));
            }
            let difference = self.builder.total(inputs);
            self.builder.cap(difference, 0.0);
        }
    }

    /// No part is slower than the cycle. The *pace* says which parts' `min_cycle` the cycle reaches.
    pub(super) fn keep_pace(&mut self, network: &Network) {
        let slot = self.slots.of(network.block);
        let cycle =
            |option: usize| slot.options[option].timing().map_or(Span::ZERO, |timing| timing.cycle);
        let cycles = BTreeSet::from_iter((0..slot.options.len()).map(cycle));
        let needs = self.slots.min_cycles(self.study, self.listing);
        let mut levels =
            BTreeSet::from_iter(needs.iter().flat_map(|(_, of_option)| of_option).copied());
        levels.retain(|level| cycles.first().is_some_and(|shortest| shortest < level));
        if levels.is_empty() {
            return;
        }
        // Option n of the pace allows the first n levels.
        let pace = self.builder.variable(Rank::Pace, vec![0.0; levels.len() + 1]);
        for (below, &level) in levels.iter().enumerate() {
            let is_allowed = self.builder.among(pace, |option| option > below);
            let is_reached = self.builder.among(slot.variable, |option| cycle(option) >= level);
            self.builder.equate(&is_allowed, &is_reached);
            let slow = self.builder.sum();
            for (variable, of_option) in &needs {
                self.builder.add(
                    slow,
                    *variable,
                    of_option.iter().map(|&need| f64::from(need == level)),
                );
            }
            self.builder.add_if(slow, &is_allowed, -(needs.len() as f64));
            self.builder.cap(slow, 0.0);
        }
    }
}
