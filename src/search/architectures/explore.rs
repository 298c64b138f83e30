//! The search tree.
//!
//! Decisions that shape the architecture are made first, each with a new model, in which what is left
//! may well be small enough for variables. Many tasks are placed the other way round: the hosts get
//! their hardware first, which fixes the cost, and then the question is only whether the tasks fit.

use super::propagate::Propagator;
use super::state::{State, each};
use super::tables::{Open, Tables};
use crate::search::answer::{Answer, weaker};
use crate::search::control::Progress;
use crate::search::ids::ConstraintId;
use crate::search::linear::{range, step};
use crate::search::model::{Allowed, Measured, Model};
use crate::search::proof::{ProofMethod, Stop};
use crate::search::solver::{Candidate, Query, Solver};
use crate::study::{Choices, DecisionId, Objective};
use crate::units::Span;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// The most models, and results of leaves, that are kept from one query to the next.
const MOST_MODELS: usize = 300;
const MOST_RESULTS: usize = 200_000;
/// A model takes about as long as this many nodes.
const NODES_A_MODEL: usize = 20;
/// This many nodes count as one under a limit on the effort.
const NODES_A_UNIT: usize = 10;
const NODES_OF_A_DIVE: usize = 2000;
/// The hardware comes first unless it has this many times more combinations than the decisions.
const HARDWARE_FIRST: f64 = 1e4;

/// What earlier queries on the same model have found, by the decisions that were made.
#[derive(Default)]
pub struct Explored<'a> {
    models: FxHashMap<Choices, Rc<Model<'a>>>,
    results: FxHashMap<Choices, Settled>,
}

/// The answer to one query on one architecture, which holds for any tighter query too.
struct Settled {
    most_hazard: f64,
    shortest_cycle: Span,
    caution: f64,
    /// No design there costs less.
    floor: f64,
    best: Option<Candidate>,
}

/// The cheapest design of a model with open slots.
pub fn cheapest<'a>(
    solver: &mut Solver<'a>,
    model: Rc<Model<'a>>,
    query: Query,
) -> Answer<Candidate> {
    if query.nodes.is_none() {
        solver.tally.change(|proof| proof.method = proof.method.max(ProofMethod::BranchAndBound));
    }
    Explorer::run(solver, model, Query { objective: Objective::Cost, ..query }, None)
}

/// The first design that greedy steps reach in some architecture.
pub fn dive<'a>(
    solver: &mut Solver<'a>,
    model: Rc<Model<'a>>,
    objective: Objective,
) -> Option<Candidate> {
    let query = Query { nodes: Some(NODES_OF_A_DIVE), ..Query::CHEAPEST };
    Explorer::run(solver, model, query, Some(objective)).into_best()
}

struct Explorer<'s, 'a> {
    solver: &'s mut Solver<'a>,
    /// Its cost is the cutoff.
    query: Query<'s>,
    /// The objective of greedy steps, if that is all that is asked for.
    greedy: Option<Objective>,
    best: Option<Candidate>,
    /// The least bound of the nodes that were left unsolved, and why.
    stop: Option<(f64, Stop)>,
    nodes: usize,
    visited: FxHashSet<Choices>,
}

impl<'s, 'a> Explorer<'s, 'a> {
    fn run(
        solver: &'s mut Solver<'a>,
        model: Rc<Model<'a>>,
        query: Query<'s>,
        greedy: Option<Objective>,
    ) -> Answer<Candidate> {
        let most_cost = step::snap(query.bounds(&model)[ConstraintId::COST], solver.step);
        let undecided = vec![None; solver.space.study().decisions.len()];
        solver.explored.models.insert(undecided.clone(), model);
        let (best, stop, nodes, visited) = Default::default();
        let mut explorer = Self {
            solver,
            query: Query { most_cost, ..query },
            greedy,
            best,
            stop,
            nodes,
            visited,
        };
        explorer.visit(undecided, 0.0);
        Answer::new(explorer.best, explorer.stop.filter(|own| own.0 <= explorer.query.most_cost))
    }

    /// Counts some work, unless a node with this bound is not worth it or must be left unsolved.
    fn goes_on(&mut self, bound: f64, nodes: usize) -> bool {
        if bound > self.query.most_cost {
            return false;
        }
        self.nodes += nodes;
        let is_spent = self.query.nodes.is_some_and(|most| self.nodes > most * NODES_A_UNIT)
            || self.greedy.is_some() && self.best.is_some();
        let reason = self.solver.control.check().err().or(is_spent.then_some(Stop::TooLarge));
        self.stop = weaker(self.stop, reason.map(|reason| (bound, reason)));
        reason.is_none()
    }

    fn allowed(&self, decided: &Choices) -> Allowed {
        let (space, mut allowed) = (self.solver.space, self.solver.allowed.clone());
        for (decision, label) in decided.iter().enumerate().filter(|own| own.1.is_some()) {
            let slot = space.slot_of_decision(decision);
            allowed[slot].retain(|&choice| space.slots[slot].choices[choice].label == *label);
        }
        allowed
    }

    fn model(&mut self, decided: &Choices) -> Result<Rc<Model<'a>>, Stop> {
        if let Some(known) = self.solver.explored.models.get(decided) {
            return Ok(known.clone());
        }
        let model = self.solver.model_of(&self.allowed(decided))?;
        if self.solver.explored.models.len() < MOST_MODELS {
            self.solver.explored.models.insert(decided.clone(), model.clone());
        }
        Ok(model)
    }

    /// Searches the designs that make these decisions so, of which none costs less than `bound`.
    fn visit(&mut self, decided: Choices, bound: f64) {
        if self.recalls(&decided) || !self.goes_on(bound, NODES_A_MODEL) {
            return;
        }
        let model = match self.model(&decided) {
            Ok(model) if model.open.is_empty() => return self.leaf(&model, decided, bound),
            Ok(model) => model,
            Err(reason) => return self.stop = weaker(self.stop, Some((bound, reason))),
        };
        let Some(closed_cost) = self.closed_cost(&model) else { return };
        let (tables, mut root) =
            Tables::new(&model, &self.allowed(&decided), self.query.bounds(&model));
        let mut propagator = Propagator::new(tables, &root, closed_cost, self.solver.step);
        root.bound = bound;
        let shortest = self.query.shortest_cycle;
        for (var, own) in propagator.tables.vars.iter().enumerate() {
            root.options[var].retain(|&mut option| own.options[option as usize].cycle >= shortest);
        }
        if propagator.narrow(&mut root, self.query.most_cost).is_none() {
            return;
        }
        let Some(decision) = self.shaping_decision(&propagator.tables, &root) else {
            return self.place(&mut propagator, root, &decided);
        };
        for child in self.children(&mut propagator, &root, decision) {
            let mut decided = decided.clone();
            decided[decision] = child.label(decision);
            self.visit(decided, child.bound);
        }
    }

    /// Whether an earlier query has answered this one for an architecture.
    fn recalls(&mut self, decided: &Choices) -> bool {
        let query = self.query;
        let Some(known) = self.solver.explored.results.get(decided).filter(|known| {
            query.most_hazard <= known.most_hazard
                && query.shortest_cycle >= known.shortest_cycle
                && query.caution == known.caution
        }) else {
            return false;
        };
        let is_valid = |own: &&Candidate| {
            let timing = self.solver.space.timing(&own.chosen);
            own.hazard <= query.most_hazard
                && timing.is_none_or(|own| own.cycle >= query.shortest_cycle)
        };
        match known.best.as_ref().filter(is_valid) {
            _ if known.floor > query.most_cost => true,
            Some(best) => {
                self.offer(best.clone());
                true
            }
            None => false,
        }
    }

    fn offer(&mut self, found: Candidate) {
        self.query.most_cost = step::below(found.value, self.solver.step);
        if self.query.reports {
            self.solver.control.report(Progress::Found(found.value));
        }
        self.best = Some(found);
    }

    fn leaf(&mut self, model: &Model, decided: Choices, bound: f64) {
        if let Some(objective) = self.greedy {
            return self.best = self.solver.greedy_steps(model, objective);
        }
        let query = Query { reports: false, ..self.query };
        let answer = self.solver.search(model, query, query.bounds(model));
        let stop = answer.stop().map(|(own, reason)| (own.max(bound), reason));
        let best = answer.into_best();
        if stop.is_none() && self.solver.explored.results.len() < MOST_RESULTS {
            let Query { most_hazard, shortest_cycle, caution, most_cost, .. } = query;
            let floor = best.as_ref().map_or(most_cost.next_up(), |own| own.value);
            let settled =
                Settled { most_hazard, shortest_cycle, caution, floor, best: best.clone() };
            self.solver.explored.results.insert(decided, settled);
        }
        self.stop = weaker(self.stop, stop);
        best.into_iter().for_each(|found| self.offer(found));
    }

    /// The least that the model's variables cost, by the constraints that the open slots can only
    /// add to. `None` if they cannot meet even those.
    fn closed_cost(&self, model: &Model) -> Option<f64> {
        if model.variables.is_empty() || self.greedy.is_some() {
            return Some(0.0);
        }
        let (space, study) = (model.space, model.space.study());
        let is_open = |&block: &usize| model.open.binary_search(&space.slot_of[block]).is_ok();
        let query = Query { reports: false, start: None, ..self.query };
        let mut bounds = query.bounds(model);
        for (constraint, bound) in model.constraints.iter().zip(&mut bounds) {
            let blocks = match constraint.measured {
                Measured::Ratio(ratio) => study.possible_in(ratio.function).blocks,
                Measured::Replicas { .. } => study
                    .possible_producers()
                    .into_iter()
                    .chain(study.network.iter().map(|own| own.block))
                    .collect(),
                Measured::Cost
                | Measured::Resource(_)
                | Measured::Hazard { .. }
                | Measured::Sil(_)
                | Measured::Mttf { .. } => continue,
            };
            if blocks.iter().any(is_open) {
                *bound = f64::INFINITY;
            }
        }
        match self.solver.search(model, query, bounds) {
            Answer::Optimal(best) => Some(best.value),
            Answer::Infeasible => None,
            Answer::Stopped { bound, .. } => Some(bound),
        }
    }

    /// The decision to make next with a new model; `None` if the rest is better placed in this one.
    fn shaping_decision(&self, tables: &Tables, state: &State) -> Option<DecisionId> {
        let made = || tables.decisions.iter().filter(|own| state.is_made[own.id]);
        let combinations = |are_tasks: bool| -> f64 {
            let own = tables.decisions.iter().filter(|own| own.is_task == are_tasks);
            own.map(|own| f64::from(state.labels[own.id].count_ones().max(1))).product()
        };
        let few = self.solver.tuning.few_architectures;
        let has_few_tasks = combinations(true) <= few;
        let open = made().filter(|own| own.has_choice);
        let open = open.filter(|own| {
            has_few_tasks || !own.is_task && combinations(false) <= self.solver.tuning.most_shapes
        });
        // First those that are left one label, then those that bring in the most.
        let weight = |own: &&Open| {
            (
                state.label(own.id).is_some(),
                own.has_nested,
                own.blocks.iter().map(Vec::len).sum::<usize>(),
            )
        };
        open.rev().max_by_key(weight).map(|own| own.id)
    }

    /// A node for each label that is left, the one with the least bound first.
    fn children(
        &self,
        propagator: &mut Propagator,
        state: &State,
        decision: DecisionId,
    ) -> Vec<State> {
        let child = |label: usize| {
            let mut child = state.clone();
            propagator.tables.keep_labels(&mut child, decision, 1 << label)?;
            propagator.narrow(&mut child, self.query.most_cost).map(|()| child)
        };
        let mut children = Vec::from_iter(each(state.labels[decision]).filter_map(child));
        children.sort_by(|a, b| a.bound.total_cmp(&b.bound).then(b.size().cmp(&a.size())));
        children
    }

    /// Depth first, within one model.
    fn place(&mut self, propagator: &mut Propagator, root: State, decided: &Choices) {
        let has_hardware_first = self.greedy.is_none() && has_hardware_first(propagator, &root);
        let mut stack = vec![root];
        while let Some(state) = stack.pop() {
            if !self.goes_on(state.bound, 1) {
                continue;
            }
            let Some(decision) = next_decision(propagator, &state) else {
                let mut decided = decided.clone();
                propagator
                    .tables
                    .decisions
                    .iter()
                    .for_each(|own| decided[own.id] = state.picked(own.id));
                if self.visited.insert(decided.clone()) {
                    // Other hardware may lead here too, and is searched with it.
                    self.visit(
                        decided,
                        stack.iter().fold(state.bound, |least, own| least.min(own.bound)),
                    );
                }
                continue;
            };
            let children = match next_variable(propagator, &state).filter(|_| has_hardware_first) {
                Some(var) => self.halves(propagator, &state, var),
                None => self.children(propagator, &state, decision),
            };
            stack.extend(children.into_iter().rev());
            if self.query.reports
                && self.nodes.is_multiple_of(256)
                && decided.iter().all(Option::is_none)
            {
                self.solver.control.report(Progress::Bound(
                    range(stack.iter().map(|own| own.bound)).0.min(state.bound),
                ));
            }
        }
    }

    /// The node in two: without a variable's block and with it; else with its roomiest options and
    /// with the rest; else with its cheaper and its dearer ones.
    fn halves(&self, propagator: &mut Propagator, state: &State, var: usize) -> Vec<State> {
        let (options, left) = (&propagator.tables.vars[var].options, &state.options[var]);
        let room = |option: usize| options[option].room.iter().sum::<f64>();
        let (least, most) = range(state.options(var).map(room));
        let is_low = |option: usize| match options[left[0] as usize].is_absent() {
            true => option == left[0] as usize,
            false if least < most => room(option) < most,
            false => option < left[left.len() / 2] as usize,
        };
        let is_low = Vec::from_iter((0..options.len()).map(is_low));
        let half = |low: bool| {
            let mut child = state.clone();
            propagator.tables.keep_options(&mut child, var, |option| is_low[option] == low)?;
            propagator.narrow(&mut child, self.query.most_cost).map(|()| child)
        };
        let mut halves = Vec::from_iter([true, false].into_iter().filter_map(half));
        halves.sort_by(|a, b| a.bound.total_cmp(&b.bound));
        halves
    }
}

/// The open slots, and the model's variables that functions with open decisions share.
fn hardware<'p>(propagator: &'p Propagator, state: &'p State) -> impl Iterator<Item = usize> + 'p {
    let tables = &propagator.tables;
    let has_decisions = |&function: &usize| {
        tables.decisions.iter().any(|own| tables.functions_of[own.id].contains(&function))
    };
    (0..tables.vars.len()).filter(move |&var| {
        let own = &tables.vars[var];
        state.options[var].len() > 1
            && !propagator.is_own[var]
            && (!own.blocks.is_empty() || own.functions.iter().any(has_decisions))
    })
}

fn has_hardware_first(propagator: &Propagator, state: &State) -> bool {
    let labels =
        propagator.tables.decisions.iter().map(|own| state.labels[own.id].count_ones().max(1));
    let options = hardware(propagator, state).map(|var| (state.options[var].len() as f64).ln());
    options.sum::<f64>()
        < labels.map(|count| f64::from(count).ln()).sum::<f64>() + HARDWARE_FIRST.ln()
}

/// First those that may not be there at all. Among those, the one whose cost is least settled, times
/// how often the functions of the tasks that may go there have failed.
fn next_variable(propagator: &Propagator, state: &State) -> Option<usize> {
    let tables = &propagator.tables;
    let mut demand = vec![1.0; tables.vars.len()];
    for open in &tables.decisions {
        let labels = state.labels[open.id];
        let share = (1.0 + propagator.failures_of(open.id)) / f64::from(labels.count_ones());
        let blocks = each(labels).flat_map(|label| &open.blocks[label]);
        blocks.filter_map(|&block| tables.var_of[block]).for_each(|var| demand[var] += share);
    }
    let urgency = |&var: &usize| {
        let (least, most) = range(state.options(var).map(|own| tables.cost(state, var, own)));
        let may_go = tables.vars[var].options[state.options[var][0] as usize].is_absent();
        // The bits of numbers that are not negative are in the numbers' own order.
        (may_go, (demand[var] * if may_go { 1.0 } else { most - least }).to_bits())
    };
    hardware(propagator, state).max_by_key(urgency)
}

/// The one with the fewest labels for its load, and for how often its functions have failed.
fn next_decision(propagator: &Propagator, state: &State) -> Option<DecisionId> {
    let (tables, study) = (&propagator.tables, propagator.tables.model.space.study());
    let open = tables
        .decisions
        .iter()
        .filter(|own| state.is_made[own.id] && state.label(own.id).is_none());
    let all_failures = 1.0 + propagator.failures.iter().sum::<f64>();
    let urgency = |id: DecisionId| {
        let failures = propagator.failures_of(id);
        let load: f64 = study.decisions[id]
            .uses
            .iter()
            .zip(&tables.largest_uses)
            .map(|(own, most)| own / most)
            .sum();
        (0.1 + load + failures / all_failures) / f64::from(state.labels[id].count_ones())
    };
    open.map(|own| own.id).rev().max_by(|&a, &b| urgency(a).total_cmp(&urgency(b)))
}
