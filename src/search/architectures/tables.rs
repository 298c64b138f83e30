//! What is the same at every node: the variables with their options, and what ties them to decisions.

use super::state::{Labels, State};
use crate::evaluate::Requirement;
use crate::reliability::metrics::Role;
use crate::search::ids::{ConstraintId, SlotId, VariableId};
use crate::search::model::{
    Allowed, Measured, Model, Variable, bare_variable, common_term, labels, settled,
};
use crate::search::space::{Choice, Space};
use crate::study::{BlockId, Choices, DecisionId, Entry, Producer, Reach, State as Health};
use crate::units::Span;
use index_vec::IndexVec;

/// An open slot, or a variable of the model.
pub struct Var<'a> {
    /// The blocks of an open slot. Empty for a variable of the model.
    pub blocks: &'a [BlockId],
    /// Cheapest first. Those of an open slot are for one of its blocks.
    pub options: Vec<Opt<'a>>,
    /// The functions that it may have a part in.
    pub functions: Vec<usize>,
}

pub struct Opt<'a> {
    /// Only for an open slot.
    pub choice: Option<&'a Choice>,
    /// Its term in each of [`Tables::common`].
    pub terms: Vec<f64>,
    /// The most that it takes on of each load.
    pub room: Vec<f64>,
    pub min_cycle: Span,
    pub cycle: Span,
}

impl Opt<'_> {
    pub fn cost(&self) -> f64 {
        self.terms[0]
    }

    pub fn is_absent(&self) -> bool {
        self.choice.is_some_and(|own| !own.has_units())
    }
}

/// A decision of an open cluster.
pub struct Open {
    pub id: DecisionId,
    /// For each label, the blocks that are there if the decision is made so.
    pub blocks: Vec<Vec<BlockId>>,
    /// Whether the model leaves it several labels.
    pub has_choice: bool,
    /// Whether other decisions hang on it.
    pub has_nested: bool,
    /// Whether it only says where something runs.
    pub is_task: bool,
}

pub struct Tables<'a> {
    pub model: &'a Model<'a>,
    /// For each constraint, its bound in the present query.
    pub bounds: IndexVec<ConstraintId, f64>,
    /// The cost, and the other constraints that are no function's.
    pub common: Vec<ConstraintId>,
    /// The model's variables, in its order, and then the open slots.
    pub vars: Vec<Var<'a>>,
    /// For each block of an open slot, its variable.
    pub var_of: Vec<Option<usize>>,
    pub decisions: Vec<Open>,
    /// For each decision of the study, the functions that it may have a part in.
    pub functions_of: Vec<Vec<usize>>,
    /// For each function, what may lie under it.
    pub reaches: Vec<Reach>,
    /// For each load, the most that one task takes; above zero.
    pub largest_uses: Vec<f64>,
}

impl<'a> Tables<'a> {
    /// With the root of the search.
    pub fn new(
        model: &'a Model<'a>,
        allowed: &Allowed,
        bounds: IndexVec<ConstraintId, f64>,
    ) -> (Self, State) {
        let (space, study) = (model.space, model.space.study());
        let bits = |own| labels(space, allowed, own).into_iter().map(|label| 1 << label).sum();
        let left: Vec<Labels> = (0..study.decisions.len()).map(bits).collect();
        let is_left = |decision: DecisionId, label: usize| left[decision] >> label & 1 == 1;
        let choices = settled(space, allowed);
        let sure = study.picked(study.roots(), &choices);
        let largest = |load: usize| {
            let uses = study.decisions.iter().filter_map(|own| own.uses.get(load));
            uses.copied().fold(f64::MIN_POSITIVE, f64::max)
        };
        let mut tables = Self {
            model,
            common: common(model, &choices),
            bounds,
            vars: Vec::new(),
            var_of: vec![None; study.blocks.len()],
            decisions: Vec::new(),
            functions_of: vec![Vec::new(); left.len()],
            reaches: study.roots().map(|root| study.reach([root], is_left)).collect(),
            largest_uses: (0..study.loads.len()).map(largest).collect(),
        };
        for (function, reach) in tables.reaches.iter().enumerate() {
            reach.decisions.iter().for_each(|&own| tables.functions_of[own].push(function));
        }
        tables.vars = model.variables.iter().map(|own| tables.closed(own)).collect();
        let producers = study.producers(&study.makeup(&choices).choices);
        for &slot in &model.open {
            if let Some(id) = space.decision_of(slot) {
                tables.decisions.push(open_decision(space, id, &sure, choices[id].is_none()));
                continue;
            }
            space.slots[slot]
                .blocks
                .iter()
                .for_each(|&b| tables.var_of[b] = Some(tables.vars.len()));
            tables.vars.push(tables.open(slot, allowed, &producers));
        }
        let mut is_made = vec![false; left.len()];
        sure.decisions.iter().for_each(|&decision| is_made[decision] = true);
        let root = State {
            labels: left,
            is_made,
            options: tables
                .vars
                .iter()
                .map(|own| (0..own.options.len() as u32).collect())
                .collect(),
            is_present: study.makeup(&choices).is_present,
            own_costs: vec![0.0; study.functions.len()],
            is_stale: vec![true; study.functions.len()],
            price: Default::default(),
            bound: 0.0,
        };
        (tables, root)
    }

    /// The constraints of one function, of those that have a bound.
    pub fn constraints_of(&self, function: usize) -> impl Iterator<Item = ConstraintId> {
        let all = self.model.constraints.indices().filter(|&id| self.bounds[id].is_finite());
        all.filter(move |&id| self.model.constraints[id].measured.function() == Some(function))
    }

    fn closed(&self, variable: &Variable) -> Var<'a> {
        let offset = |id| variable.constraints.iter().find(|own| own.0 == id).map(|own| own.1);
        let offsets = Vec::from_iter(self.common.iter().map(|&id| offset(id)));
        let options = variable.options.iter().map(|own| Opt {
            choice: None,
            terms: offsets.iter().map(|at| at.map_or(0.0, |at| own.sums[at])).collect(),
            room: Vec::new(),
            min_cycle: own.min_cycle,
            cycle: own.cycle,
        });
        let bounded = variable.constraints.iter().filter(|own| self.bounds[own.0].is_finite());
        let mut functions = Vec::from_iter(
            bounded.filter_map(|own| self.model.constraints[own.0].measured.function()),
        );
        functions.dedup();
        Var { blocks: &[], options: options.collect(), functions }
    }

    fn open(&self, slot: SlotId, allowed: &Allowed, producers: &[BlockId]) -> Var<'a> {
        let (space, study) = (self.model.space, self.model.space.study());
        let blocks = &space.slots[slot].blocks[..];
        let has = |reach: &Reach| blocks.iter().any(|own| reach.blocks.binary_search(own).is_ok());
        let functions = Vec::from_iter((0..self.reaches.len()).filter(|&f| has(&self.reaches[f])));
        let option = |choice: &'a Choice| {
            let term = |&id: &ConstraintId| {
                let measured = &self.model.constraints[id].measured;
                common_term(space, measured, blocks[0], choice, producers.contains(&blocks[0]))
            };
            let room = |load| match Requirement::of_load(study, load) {
                _ if !choice.has_units() => 0.0,
                Some(own) => own.edge() * study.least_offer(&space.kinds[choice.kind].units, load),
                None => f64::INFINITY,
            };
            Opt {
                choice: Some(choice),
                terms: self.common.iter().map(term).collect(),
                room: (0..study.loads.len()).map(room).collect(),
                min_cycle: choice.min_cycle,
                cycle: choice.timing.map_or(Span(u64::MAX), |own| own.cycle),
            }
        };
        let choices = &space.slots[slot].choices;
        let (with_units, absent): (Vec<_>, Vec<_>) =
            allowed[slot].iter().copied().partition(|&own| choices[own].has_units());
        // Only what this search can tell apart counts for dominance: each leaf has all choices again.
        let mut all = bare_variable(space, slot, with_units.into_iter());
        for effects in &mut all.options {
            let choice = &choices[effects.chosen[0]];
            let Opt { terms, room, .. } = option(choice);
            effects.sums.extend(terms.into_iter().chain(room.into_iter().map(|own| -own)));
            for (&function, &block) in
                functions.iter().flat_map(|f| blocks.iter().map(move |b| (f, b)))
            {
                for constraint in
                    self.constraints_of(function).map(|id| &self.model.constraints[id])
                {
                    let views = space.evaluator.views_of(function, block);
                    let is_under = self.reaches[function].blocks.binary_search(&block).is_ok();
                    for view in views.filter(|_| is_under) {
                        let (measured, points) = (&constraint.measured, 0..constraint.points());
                        let term = |(role, effects)| {
                            measured.term(space, choice, view, (role, effects), 0)
                        };
                        effects.sums.extend(STANDINGS.map(term));
                        effects.leaves.extend(
                            points.map(|point| measured.outcome(space, choice, view, point)),
                        );
                    }
                }
            }
        }
        all.drop_dominated();
        let kept = absent.into_iter().chain(all.options.iter().map(|own| own.chosen[0]));
        Var { blocks, options: kept.map(|own| option(&choices[own])).collect(), functions }
    }

    /// The variable of the model, if it is one.
    pub fn variable(&self, var: usize) -> Option<&'a Variable> {
        self.model.variables.get(VariableId::new(var))
    }
}

/// Each role that a block can have, and each kind of failure that can be fatal.
const STANDINGS: [(Role, [Health; 2]); 5] = {
    const fn role(loss_is_dangerous: bool, violation_is_masked: bool) -> Role {
        Role { loss_is_dangerous, violation_is_masked }
    }
    [
        (role(true, false), [Health::Lost, Health::Violated]),
        (role(false, false), [Health::Lost, Health::Violated]),
        (role(false, false), [Health::Up, Health::Violated]),
        (role(true, true), [Health::Up; 2]),
        (role(false, true), [Health::Up; 2]),
    ]
};

/// The replicas are left out unless the choice of each open slot tells how many it sends.
fn common(model: &Model, choices: &Choices) -> Vec<ConstraintId> {
    let (space, study) = (model.space, model.space.study());
    let is_open = |slot: SlotId| model.open.contains(&slot);
    let is_told = |&block: &BlockId| {
        !is_open(space.slot_of[block]) || space.slots[space.slot_of[block]].blocks.len() == 1
    };
    let is_placed = |own: &Producer| !matches!(*own, Producer::Task(task) if is_open(space.slot_of_decision(task)));
    let knows_replicas = study.network.iter().flat_map(|own| &own.producers).all(is_placed)
        && study.producers(choices).iter().all(is_told);
    let is_common = |&id: &ConstraintId| match model.constraints[id].measured {
        Measured::Cost | Measured::Resource(_) => true,
        Measured::Replicas { .. } => knows_replicas,
        Measured::Hazard { .. } | Measured::Ratio(_) | Measured::Sil(_) | Measured::Mttf { .. } => {
            false
        }
    };
    model.constraints.indices().filter(is_common).collect()
}

/// `sure` is what lies under the functions whatever is decided.
fn open_decision(space: &Space, id: DecisionId, sure: &Reach, has_choice: bool) -> Open {
    let study = space.study();
    let places =
        Vec::from_iter((0..study.gates.len()).filter(|&g| study.gates[g].decision() == Some(id)));
    let under = |gate: usize, label: usize| {
        study.reach([Entry::Gate(gate)], |other, own| other == id && own == label).blocks
    };
    // It has the blocks of the places that are surely there, and those that all places have.
    let blocks = |label: usize| {
        let each = Vec::from_iter(places.iter().map(|&gate| under(gate, label)));
        let mut blocks = each[0].clone();
        blocks.retain(|block| each.iter().all(|own| own.contains(block)));
        let reached = places.iter().zip(each).filter(|own| sure.gates.binary_search(own.0).is_ok());
        blocks.extend(reached.flat_map(|own| own.1));
        blocks.sort_unstable();
        blocks.dedup();
        blocks
    };
    let below = study.reach(places.iter().map(|&gate| Entry::Gate(gate)), |_, _| true);
    let is_producer = study.network.iter().any(|own| own.producers.contains(&Producer::Task(id)));
    let has_nested = below.decisions.len() > 1;
    Open {
        id,
        blocks: (0..study.decisions[id].labels.len()).map(blocks).collect(),
        has_choice,
        has_nested,
        is_task: !study.decisions[id].hosts.is_empty() && !has_nested && !is_producer,
    }
}
