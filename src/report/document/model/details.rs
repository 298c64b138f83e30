//! What only a report works out about a design.

use super::blocks::{self, Purchase, SharedChain};
use super::functions::{self, FunctionDetail};
use super::network::{self, CanDetail, Cycles, RouteDetail};
use crate::evaluate::{Evaluation, Evaluator};
use crate::rates::{self, Breakdown};
use crate::results::LeftOut;
use crate::search::Control;
use crate::study::Variant;

/// The most blocks or functions of a study whose uncertain rates are sampled.
const MOST_SAMPLED: usize = 200;

/// A list is empty if there is no design, or if it is left out.
#[derive(Default)]
pub struct Details<'a> {
    pub purchases: Vec<Purchase>,
    pub functions: Vec<FunctionDetail>,
    pub routes: Vec<RouteDetail>,
    pub cycles: Option<Cycles>,
    pub can_buses: Vec<CanDetail<'a>>,
    /// Of the design's parts; with no design, of every candidate.
    pub rates: Vec<(Variant, Breakdown)>,
    pub chains: Vec<SharedChain>,
    /// By size and not by time, so that the same inputs give the same report.
    pub is_quick_to_sample: bool,
    pub left_out: Vec<LeftOut>,
}

impl<'a> Details<'a> {
    pub fn of(evaluator: &Evaluator<'a>, chosen: Option<&Evaluation>, control: &Control) -> Self {
        let study = evaluator.study;
        let rate = |variant| {
            let plain =
                || rates::breakdown(study.part(variant), study.grade(variant), &study.mission);
            (variant, rates::of_assembly(study, variant).unwrap_or_else(plain))
        };
        let rates = blocks::variants(study, chosen).into_iter().map(rate).collect();
        let mut details = Self { rates, ..Self::default() };
        let can_buses =
            network::can_buses(study, chosen.map(|evaluation| &evaluation.design), control);
        details.can_buses = details.unless_left_out(LeftOut::Can, can_buses);
        let Some(chosen) = chosen else { return details };
        details.purchases = blocks::purchases(study, chosen);
        let chains = blocks::chains(evaluator, &chosen.design, control);
        details.chains = details.unless_left_out(LeftOut::Chains, chains);
        let is_costly = blocks::has_costly_block(evaluator, &chosen.design, &details.chains);
        details.is_quick_to_sample =
            !is_costly && study.blocks.len().max(study.functions.len()) <= MOST_SAMPLED;
        let functions = functions::details(evaluator, chosen, is_costly, control);
        details.functions = details.unless_left_out(LeftOut::Functions, functions);
        details.routes = network::routes(study, &chosen.design, control);
        let safe_cycles = network::safe_cycles(evaluator, chosen, control).ok();
        details.cycles = details.unless_left_out(LeftOut::SafeCycles, safe_cycles);
        let lacks_charts = details.routes.iter().any(|route| route.is_cut_short);
        details.left_out.extend(lacks_charts.then_some(LeftOut::Routes));
        details
    }

    fn unless_left_out<T: Default>(&mut self, part: LeftOut, list: Option<T>) -> T {
        self.left_out.extend(list.is_none().then_some(part));
        list.unwrap_or_default()
    }
}
