//! Striking out of a node all that no valid design within the cutoff has, until nothing more goes.

use super::functions::Function;
use super::loads::Loads;
use super::state::{Labels, State, each};
use super::tables::{Open, Tables};
use crate::search::linear::{range, step};
use crate::search::margins::SUM_ROUNDING;
use crate::study::{BlockId, DecisionId};
use crate::units::Span;

pub struct Propagator<'a> {
    pub tables: Tables<'a>,
    functions: Vec<Function>,
    loads: Loads,
    /// For each variable, whether a function counts its cost.
    pub is_own: Vec<bool>,
    /// Pairs of indexes into the tables' decisions that must have no block in common.
    apart: Vec<(usize, usize)>,
    /// The least that the model's variables cost together.
    closed_cost: f64,
    /// Every cost is a multiple of this, unless it is zero.
    step: f64,
    /// For each function, how often it has failed a node.
    pub failures: Vec<f64>,
}

impl<'a> Propagator<'a> {
    pub fn new(tables: Tables<'a>, root: &State, closed_cost: f64, step: f64) -> Self {
        let functions =
            Vec::from_iter((0..tables.reaches.len()).map(|f| Function::new(&tables, f)));
        let mut is_own = vec![false; tables.vars.len()];
        functions.iter().flat_map(|own| &own.own).for_each(|&var| is_own[var] = true);
        let mut apart = Vec::new();
        for group in &tables.model.space.study().apart {
            let open = |&id: &DecisionId| tables.decisions.iter().position(|own| own.id == id);
            let open = Vec::from_iter(group.decisions.iter().filter_map(open));
            apart.extend(
                open.iter()
                    .flat_map(|&a| open.iter().map(move |&b| (a, b)))
                    .filter(|(a, b)| a != b),
            );
        }
        let (loads, failures) = (Loads::new(&tables, root), vec![0.0; functions.len()]);
        Self { tables, functions, loads, is_own, apart, closed_cost, step, failures }
    }

    /// How often the functions that a decision has a part in have failed a node.
    pub fn failures_of(&self, decision: DecisionId) -> f64 {
        self.tables.functions_of[decision].iter().map(|&function| self.failures[function]).sum()
    }

    /// `None` if nothing is left.
    pub fn narrow(&mut self, state: &mut State, cutoff: f64) -> Option<()> {
        Some(()).filter(|()| state.options.iter().all(|own| !own.is_empty()))?;
        loop {
            // The cheap rules come to rest before any function is looked at.
            let size = state.size();
            self.presence(state)?;
            self.keep_apart(state)?;
            self.loads.narrow(&self.tables, state)?;
            self.sums(state)?;
            self.cycle(state)?;
            let mut spare = self.cost(state, cutoff)?;
            if state.size() < size {
                continue;
            }
            if !state.is_stale.contains(&true) {
                // These take longest, and so come last.
                self.loads.cover(&self.tables, state)?;
                state.price = self.loads.best_price(&self.tables, state);
                spare = self.cost(state, cutoff)?;
                if state.size() == size {
                    return Some(());
                }
            }
            for (index, function) in self.functions.iter_mut().enumerate() {
                if state.is_stale[index] {
                    let budget = state.own_costs[index] + spare;
                    let least = function.narrow(&self.tables, state, budget);
                    self.failures[index] += f64::from(u8::from(least.is_none()));
                    state.own_costs[index] = state.own_costs[index].max(least?);
                    (spare, state.is_stale[index]) = (budget - state.own_costs[index], false);
                }
            }
        }
    }

    /// The blocks of a label that is picked are there, and a label goes with a block that cannot be.
    fn presence(&self, state: &mut State) -> Option<()> {
        let (tables, study) = (&self.tables, self.tables.model.space.study());
        if tables.decisions.iter().any(|own| own.has_nested) {
            let sure = study.picked(study.roots(), &state.choices());
            sure.decisions.iter().for_each(|&decision| state.is_made[decision] = true);
            sure.blocks.iter().for_each(|&block| state.is_present[block] = true);
        }
        for Open { id, blocks, .. } in &tables.decisions {
            let can_be = |&block: &BlockId| {
                tables.var_of[block].is_none_or(|var| {
                    state.options[var]
                        .last()
                        .is_some_and(|&own| !tables.vars[var].options[own as usize].is_absent())
                })
            };
            let labels = each(state.labels[*id]).filter(|&label| blocks[label].iter().all(can_be));
            tables.keep_labels(state, *id, labels.map(|label| 1 << label).sum())?;
            for &block in state.picked(*id).into_iter().flat_map(|label| &blocks[label]) {
                state.is_present[block] = true;
            }
        }
        for (var, own) in tables.vars.iter().enumerate() {
            if own.blocks.iter().any(|&block| state.is_present[block]) {
                tables.keep_options(state, var, |option| !own.options[option].is_absent())?;
            }
        }
        Some(())
    }

    fn keep_apart(&self, state: &mut State) -> Option<()> {
        for [one, other] in
            self.apart.iter().map(|&(a, b)| [a, b].map(|at| &self.tables.decisions[at]))
        {
            if let Some(taken) = state.picked(one.id).map(|label| &one.blocks[label]) {
                let is_apart =
                    |&label: &usize| other.blocks[label].iter().all(|own| !taken.contains(own));
                let labels =
                    each(state.labels[other.id]).filter(is_apart).map(|label| 1 << label).sum();
                self.tables.keep_labels(state, other.id, labels)?;
            }
        }
        Some(())
    }

    /// An option goes if it breaks a limit or the replicas with every other variable at its best.
    fn sums(&self, state: &mut State) -> Option<()> {
        let tables = &self.tables;
        for (column, &id) in tables.common.iter().enumerate().skip(1) {
            let term = |var: usize, option: usize| tables.vars[var].options[option].terms[column];
            let least = Vec::from_iter(
                (0..tables.vars.len())
                    .map(|var| range(state.options(var).map(|own| term(var, own))).0),
            );
            let room = tables.bounds[id]
                - least.iter().map(|own| own - SUM_ROUNDING * own.abs()).sum::<f64>();
            for (var, least) in least.into_iter().enumerate() {
                tables.keep_options(state, var, |option| term(var, option) - least <= room)?;
            }
        }
        Some(())
    }

    /// No part may need a longer cycle than the network can run at.
    fn cycle(&self, state: &mut State) -> Option<()> {
        let vars = &self.tables.vars;
        if self.tables.model.space.study().network.is_none() {
            return Some(());
        }
        let (mut shortest, mut longest) = (Span::ZERO, Span(u64::MAX));
        for (var, own) in vars.iter().enumerate() {
            shortest = shortest.max(state.options(var).map(|at| own.options[at].min_cycle).min()?);
            longest = longest.min(state.options(var).map(|at| own.options[at].cycle).max()?);
        }
        vars.iter().enumerate().try_for_each(|(var, own)| {
            let fits = |at: usize| {
                own.options[at].min_cycle <= longest && own.options[at].cycle >= shortest
            };
            self.tables.keep_options(state, var, fits)
        })
    }

    /// Raises the node's bound, and drops what would lift it above the cutoff. Returns how much
    /// more the model's variables may cost.
    fn cost(&self, state: &mut State, cutoff: f64) -> Option<f64> {
        let tables = &self.tables;
        let closed = (0..tables.model.variables.len()).filter(|&var| !self.is_own[var]);
        let cheapest =
            |state: &State, var: usize| tables.cost(state, var, state.options[var][0] as usize);
        let summed = closed.clone().map(|var| cheapest(state, var)).sum::<f64>()
            + state.own_costs.iter().sum::<f64>();
        let open = self.loads.least_cost(tables, state);
        let bound = (open + summed.max(self.closed_cost)) * (1.0 - SUM_ROUNDING);
        state.bound = state.bound.max(step::round_up(bound, self.step));
        Some(()).filter(|()| state.bound <= cutoff)?;
        let spare = cutoff - (open + summed) * (1.0 - SUM_ROUNDING);
        for var in closed {
            let most = cheapest(state, var) + spare;
            tables.keep_options(state, var, |option| {
                tables.vars[var].options[option].cost() <= most
            })?;
        }
        for var in tables.model.variables.len()..tables.vars.len() {
            if state.options[var].len() > 1 {
                let priced = |own| (own, self.loads.priced(tables, state, var, own));
                let priced = smallvec::SmallVec::<[(usize, f64); 16]>::from_iter(
                    state.options(var).map(priced),
                );
                let most = range(priced.iter().map(|own| own.1)).0 + cutoff - bound;
                let mut priced = priced.into_iter();
                tables
                    .keep_options(state, var, |_| priced.next().is_some_and(|own| own.1 <= most))?;
            }
        }
        Some(spare)
    }
}

impl Tables<'_> {
    /// Of an open slot, for as many of its blocks as are surely there, and at least one.
    pub fn cost(&self, state: &State, var: usize, option: usize) -> f64 {
        let present =
            self.vars[var].blocks.iter().filter(|&&block| state.is_present[block]).count();
        present.max(1) as f64 * self.vars[var].options[option].cost()
    }

    /// `None` if no option is left. `keeps` is asked of each in their order.
    pub fn keep_options(
        &self,
        state: &mut State,
        var: usize,
        mut keeps: impl FnMut(usize) -> bool,
    ) -> Option<()> {
        let before = state.options[var].len();
        state.options[var].retain(|&mut option| keeps(option as usize));
        if state.options[var].len() < before {
            self.vars[var].functions.iter().for_each(|&function| state.is_stale[function] = true);
        }
        (!state.options[var].is_empty()).then_some(())
    }

    /// `None` if no label is left to a decision that must be made.
    pub fn keep_labels(
        &self,
        state: &mut State,
        decision: DecisionId,
        labels: Labels,
    ) -> Option<()> {
        if state.labels[decision] & !labels != 0 {
            state.labels[decision] &= labels;
            self.functions_of[decision]
                .iter()
                .for_each(|&function| state.is_stale[function] = true);
        }
        (state.labels[decision] != 0 || !state.is_made[decision]).then_some(())
    }
}
