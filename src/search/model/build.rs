//! From a study's targets to constraints.

use super::constraint::{Constraint, HIGHEST_BOUND, Measured};
use super::curves::CurveCache;
use super::curves::Grid;
use super::merge::Draft;
use super::tree::CERTAIN_FAILURE;
use super::variable::{Effects, Leaf, Variable};
use super::whole::Model;
use crate::evaluate::{Figure, Requirement, Target, use_of};
use crate::reliability::{Measure, Outcome, flattened};
use crate::search::control::Control;
use crate::search::ids::{ChoiceId, ConstraintId, SlotId, SubproblemId, VariableId};
use crate::search::proof::Stop;
use crate::search::space::{Choice, Space};
use crate::study::{BlockId, Gate, Node};
use crate::units::{Probability, Span};
use index_vec::IndexVec;
use rustc_hash::FxHashSet;
use smallvec::smallvec;

/// A target that is costly to search with and often holds by itself. It is left out until a design
/// misses it: the best design without it, if it meets it, is the best with it too.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Deferred {
    Mttf(usize),
    /// SPFM and LFM of a function with nested gates, where they would weaken dominance.
    Ratios(usize),
}

/// Which part of a study a model covers.
#[derive(Debug, Clone, Default)]
pub struct Scope {
    /// The deferred targets that have proved necessary.
    pub needed: FxHashSet<Deferred>,
    /// The choices that each slot may take; all, if this is `None`.
    pub allowed: Option<IndexVec<SlotId, Vec<ChoiceId>>>,
    /// Whether blocks are merged into variables, which tightens bounds and slows greedy steps.
    pub merged: bool,
}

impl<'a> Model<'a> {
    /// A variable without options means that no design exists.
    pub fn new(
        space: &'a Space<'a>,
        scope: &Scope,
        curves: &mut CurveCache,
        control: &Control,
    ) -> Result<Self, Stop> {
        let study = space.study();
        let variables =
            space.slots.indices().map(|slot| bare_variable(space, scope, slot)).collect();
        let mut builder = Builder {
            space,
            draft: Draft { variables, ..Draft::default() },
            subproblem: SubproblemId::COMMON,
        };
        builder.amounts();
        builder.replicas();
        let risky = study.risk_functions();
        for (index, function) in study.functions.iter().enumerate() {
            builder.subproblem += 1;
            builder.hazards(index, risky.binary_search(&index).is_ok());
            if !function.needs.is_nested() || scope.needed.contains(&Deferred::Ratios(index)) {
                builder.ratios(index);
            }
            if let Some(target) = function.targets.mttf
                && scope.needed.contains(&Deferred::Mttf(index))
            {
                let curves = curves.get(space, index, target, control)?;
                let measured = Measured::Mttf { function: index, grid: curves.grid.clone() };
                let constraint = builder.constraint(measured, Grid::SURELY_MISSED);
                builder.gates(constraint, index, Measure::Down, |block, c, point| {
                    curves.of_kind[&(c.kind, space.evaluator.view(index, block))][point]
                });
            }
        }
        builder.draft.finish(space, scope.merged, control)
    }
}

fn bare_variable(space: &Space, scope: &Scope, slot: SlotId) -> Variable {
    let choices = &space.slots[slot].choices;
    let option = |choice: ChoiceId| {
        let Choice { min_cycle, timing, .. } = choices[choice];
        let cycle = timing.map_or(Span(u64::MAX), |timing| timing.cycle);
        Effects {
            chosen: smallvec![choice],
            sums: smallvec![],
            leaves: Vec::new(),
            min_cycle,
            cycle,
        }
    };
    let options = match &scope.allowed {
        Some(allowed) => allowed[slot].iter().copied().map(option).collect(),
        None => choices.indices().map(option).collect(),
    };
    Variable { slots: vec![slot], options, ..Variable::default() }
}

/// Fills a draft in which each slot is a variable.
struct Builder<'a> {
    space: &'a Space<'a>,
    draft: Draft,
    subproblem: SubproblemId,
}

impl<'a> Builder<'a> {
    fn constraint(&mut self, measured: Measured, bound: f64) -> ConstraintId {
        let subproblem = self.subproblem;
        self.draft.constraints.push(Constraint {
            measured,
            bound,
            subproblem,
            members: Vec::new(),
            tree: None,
        });
        self.draft.gates.push(None);
        self.draft.constraints.last_idx()
    }

    /// Adds a block's term at each point to the latest constraint.
    fn add(&mut self, block: BlockId, term: impl Fn(&'a Choice, usize) -> f64) {
        let (slot, constraint) = (self.space.slot_of[block], self.draft.constraints.last_idx());
        let (variable, points) = (
            &mut self.draft.variables[VariableId::new(slot.index())],
            self.draft.constraints[constraint].points(),
        );
        if variable.constraints.last().is_none_or(|&(last, _)| last != constraint) {
            variable
                .constraints
                .push((constraint, variable.options.first().map_or(0, |o| o.sums.len())));
        }
        let offset = variable.constraints[variable.constraints.len() - 1].1;
        for option in &mut variable.options {
            let choice = &self.space.slots[slot].choices[option.chosen[0]];
            option.sums.resize(offset + points, 0.0);
            (0..points).for_each(|point| option.sums[offset + point] += term(choice, point));
        }
    }

    fn amounts(&mut self) {
        let (space, study) = (self.space, self.space.study());
        let requirements = Requirement::all(study);
        let cost = requirements.iter().find(|own| own.target == Target::Cost);
        self.constraint(Measured::Amount, cost.map_or(f64::INFINITY, |own| own.edge()));
        space.slots.iter().for_each(|slot| self.add(slot.blocks[0], |choice, _| choice.cost));
        for requirement in requirements {
            let index = match requirement.target {
                Target::Resource(index) => index,
                // The network's choices already keep to its timing and its routes.
                Target::Function(..) | Target::Route(_) | Target::Timing | Target::Cost => continue,
            };
            self.constraint(Measured::Amount, requirement.edge());
            for block in 0..study.blocks.len() {
                self.add(block, |choice, _| use_of(study, index, &space.kinds[choice.kind].units));
            }
        }
    }

    fn replicas(&mut self) {
        let space = self.space;
        let Some(network) = space.study().network.as_ref().filter(|n| !n.producers.is_empty())
        else {
            return;
        };
        self.subproblem += 1;
        for sign in [1.0, -1.0] {
            self.constraint(Measured::Replicas, 0.0);
            self.add(network.block, |c, _| -sign * f64::from(c.timing.map_or(0, |t| t.replicas)));
            for &producer in &network.producers {
                self.add(producer, |choice, _| sign * f64::from(space.replicas(producer, choice)));
            }
        }
    }

    /// The constraints of a function's reliability, PMHF and risk, as one where they are the same figure.
    fn hazards(&mut self, index: usize, is_risk: bool) {
        let (space, study) = (self.space, self.space.study());
        let (function, lifetime) = (&study.functions[index], study.mission.lifetime.0);
        let danger = Measure::danger(function.safe_state);
        let on_routes = space.evaluator.compiled(index).needs_network
            && study.routes.iter().any(|route| route.every.is_some());
        let bound = |own: Requirement| match own.target.figure()?.1 {
            Figure::Unreliability => {
                let hazard = Probability::new(own.edge().min(1.0)).hazard();
                hazard.is_finite().then_some((Measure::Down, false, hazard))
            }
            Figure::Pmhf => Some((danger, false, own.edge() * lifetime)),
            Figure::Risk => Some((danger, on_routes, own.edge() * lifetime)),
            Figure::Spfm | Figure::TransientSpfm | Figure::Lfm | Figure::Mttf => None,
        };
        let bounds: Vec<_> = Requirement::of_function(study, index).filter_map(bound).collect();
        for (measure, routes) in
            [(danger, true), (Measure::Down, false), (Measure::Violated, false)]
        {
            let same = bounds.iter().filter(|bound| (bound.0, bound.1) == (measure, routes));
            let bound = same.map(|bound| bound.2.min(HIGHEST_BOUND)).reduce(f64::min);
            let is_risk = is_risk && (measure, routes) == (danger, on_routes);
            if bound.is_none() && !is_risk {
                continue;
            }
            let constraint =
                self.constraint(Measured::Hazard { is_risk }, bound.unwrap_or(f64::INFINITY));
            let outcome =
                |block, c: &Choice, _| space.figures(index, block, c).outcome_for(measure);
            self.gates(constraint, index, measure, outcome);
            if let Some(network) = study.network.as_ref().filter(|_| routes) {
                let risk = |choice: &Choice| choice.timing.map_or(0.0, |timing| timing.risk);
                self.add(network.block, |choice, _| (risk(choice) * lifetime).min(CERTAIN_FAILURE));
            }
        }
    }

    /// Fills a constraint with the hazard of a function. A failure that alone fails the function is a
    /// factor of its survival, and so a term of the sum. The gates keep each block's outcome given
    /// that no such failure happened.
    fn gates(
        &mut self,
        constraint: ConstraintId,
        function: usize,
        measure: Measure,
        outcome_at: impl Fn(BlockId, &Choice, usize) -> Outcome,
    ) {
        let space = self.space;
        let structure = &space.evaluator.compiled(function).structure;
        let fatal: Vec<Option<Measure>> =
            structure.effects().into_iter().map(|own| measure.fatal(own)).collect();
        let fatal_in = |block: BlockId| fatal[structure.blocks().partition_point(|&b| b < block)];
        let is_at_lifetime = self.draft.constraints[constraint].grid().is_none();
        for (&block, fatal) in structure.blocks().iter().zip(&fatal) {
            self.add(block, |choice, point| {
                let hazard = |by| match is_at_lifetime {
                    true => space.figures(function, block, choice).hazard_of(by, measure),
                    false => outcome_at(block, choice, point).hazard(by),
                };
                fatal.map_or(0.0, hazard).min(CERTAIN_FAILURE)
            });
        }
        let mut root = flattened(&space.study().functions[function].needs);
        // What is left cannot fail if each of its blocks has had all that could fail it taken out.
        root.entries.retain(|entry| {
            let mut can_fail = false;
            entry.visit(&mut |b| {
                can_fail |= ![Some(Measure::Down), Some(measure)].contains(&fatal_in(b))
            });
            can_fail
        });
        let root =
            without(&Gate::all(root.entries), &|block| fatal_in(block) == Some(Measure::Down));
        let points = self.draft.constraints[constraint].points();
        for block in root.blocks() {
            let slot = space.slot_of[block];
            let variable = &mut self.draft.variables[VariableId::new(slot.index())];
            let offset = variable.options.first().map_or(0, |option| option.leaves.len());
            variable.leaves.push(Leaf { constraint, id: block, offset });
            for option in &mut variable.options {
                let choice = &space.slots[slot].choices[option.chosen[0]];
                let curve = (0..points).map(|point| outcome_at(block, choice, point));
                option.leaves.extend(curve.map(|outcome| match fatal_in(block) {
                    Some(Measure::Down) => Outcome::UP,
                    Some(Measure::Violated) => outcome.unless_violated(),
                    None => outcome,
                }));
            }
        }
        self.draft.gates[constraint] =
            Some((root, measure)).filter(|(root, _)| !root.entries.is_empty());
    }

    /// SPFM ≥ s is Σ (λ_SR − (1 − s)·λ_all) ≤ 0, and LFM likewise.
    fn ratios(&mut self, function: usize) {
        let (space, study) = (self.space, self.space.study());
        let compiled = space.evaluator.compiled(function);
        for requirement in Requirement::of_function(study, function) {
            let Some(parts) = requirement.target.figure().and_then(|own| own.1.ratio()) else {
                continue;
            };
            let allowed = 1.0 - requirement.edge();
            let term = |choice: &Choice, (block, role)| {
                let (part, whole) =
                    parts(space.figures(function, block, choice).faults.in_role(role));
                part - allowed * whole
            };
            let choices = |block: BlockId| space.slots[space.slot_of[block]].choices.iter();
            if compiled.members().any(|own| choices(own.0).any(|c| term(c, own) > 0.0)) {
                self.constraint(Measured::Ratio, 0.0);
                compiled.members().for_each(|own| self.add(own.0, |c, _| term(c, own)));
            }
        }
    }
}

/// The gate without the blocks that are certainly up, wherever an `all` gate can do without them.
fn without(gate: &Gate, is_up: &impl Fn(BlockId) -> bool) -> Gate {
    let is_left = |entry: &&Node| !matches!(entry, Node::Block(block) if is_up(*block));
    let drops = gate.is_series() && gate.entries.iter().any(|entry| is_left(&entry));
    let entries =
        gate.entries.iter().filter(|entry| !drops || is_left(entry)).map(|entry| match entry {
            Node::Gate(gate) => Node::Gate(without(gate, is_up)),
            Node::Block(_) => entry.clone(),
        });
    gate.over(entries.collect())
}
