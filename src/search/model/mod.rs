//! A study as one [problem](super::problem): parts, grades, counts, mechanisms, decisions, placements and
//! the cycle are all variables of it.
//!
//! Every valid design is a solution, at its own cost. The converse holds too, but for rounding and for
//! the few terms that are taken at their best, and so the evaluator judges each solution.

mod blocks;
mod builder;
mod capability;
mod crew;
mod curves;
mod decisions;
mod development;
mod functions;
mod gates;
mod listing;
mod network;
mod rates;
mod shape;
mod sil;
mod slots;

use capability::Weakness;
use curves::Fineness;
pub use functions::loosened;
pub use listing::Listing;

use super::control::Control;
use super::margins::ROUNDING;
use super::problem::{ConstraintId, FigureId, Statement, VariableId};
use super::proof::Stop;
use crate::evaluate::Figure;
use crate::evaluate::capability::{Cut, Trusted};
use crate::evaluate::{Evaluation, Evaluator, Mttf, Requirement, Target};
use crate::reliability::Reading;
use crate::study::{BlockId, Choices, Design, Study};
use blocks::CrewRates;
use builder::{Builder, Condition};
use decisions::Decisions;
use network::Timing;
use rustc_hash::{FxHashMap, FxHashSet};
use shape::Shaper;
use slots::{Slot, SlotOption, Slots};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use std::sync::Arc;

/// Costs count in this share of their currency, if that makes them whole numbers.
const COST_UNITS: f64 = 1e4;
/// Up to here, sums of whole numbers are exact, and a bound tells neighbours apart.
const MOST_WHOLE_COST: f64 = 1e12;

pub struct Model<'a> {
    pub evaluator: &'a Evaluator<'a>,
    pub listing: Arc<Listing>,
    pub statement: Statement,
    /// The problem's costs are the study's times this.
    pub cost_scale: f64,
    /// The constraint of each resource that has a limit.
    pub resource_limits: BTreeMap<usize, ConstraintId>,
    decisions: Decisions,
    slots: Slots,
}

/// What a model would save work on, had the evaluator not rejected a design for it.
#[derive(Default)]
pub struct Lessons<'a> {
    /// Where a function has too many architectures to model, these are modelled all the same.
    pub architectures: Vec<Choices>,
    pub fineness: Fineness,
    pub weaknesses: BTreeSet<Weakness<'a>>,
}

impl<'a> Lessons<'a> {
    /// Takes in a rejected design: a new architecture is modelled in full, a missed MTTF gets a fine grid, and
    /// a missed level gets clauses. Says whether any of that is new.
    pub fn learn(&mut self, study: &'a Study, rejected: &Evaluation) -> bool {
        const WEAKNESSES_AT_ONCE: usize = 200;
        let before = (self.architectures.len(), self.fineness, self.weaknesses.len());
        let choices = &rejected.design.choices;
        if !choices.is_empty() && !self.architectures.contains(choices) {
            self.architectures.push(choices.clone());
        }
        for (function, figure) in rejected
            .checks
            .iter()
            .filter(|check| !check.met)
            .filter_map(|check| check.target.figure())
        {
            if figure == Figure::Mttf {
                self.fineness = Fineness::Fine;
            } else if let (Figure::Capability, Some(level)) =
                (figure, study.functions[function].least_capability())
            {
                let trusted = Trusted::new(
                    study,
                    function,
                    &rejected.architecture.functions[function],
                    &rejected.design,
                );
                let found = trusted.weaknesses(level, WEAKNESSES_AT_ONCE).into_iter();
                self.weaknesses.extend(found.map(|(fault, cut)| Weakness { function, cut, fault }));
            }
        }
        before != (self.architectures.len(), self.fineness, self.weaknesses.len())
    }
}

/// The rates of one crew, in each view that has been needed so far.
type ViewedRates = Vec<(usize, Rc<CrewRates>)>;

/// What the steps of writing a model share.
struct Writer<'a> {
    study: &'a Study,
    /// Under the mission whose targets are being written.
    evaluator: Evaluator<'a>,
    listing: &'a Listing,
    decisions: &'a Decisions,
    slots: &'a Slots,
    lessons: &'a Lessons<'a>,
    control: &'a Control,
    builder: Builder,
    /// By the variable of the crew's slot, and its place there.
    crew_rates: FxHashMap<(VariableId, usize), ViewedRates>,
    /// By the first of the crew's rates, the reading, its time and the lifetime.
    crew_hazards: FxHashMap<(FigureId, Reading, [u64; 2]), FigureId>,
    /// What has been written against design faults: the cuts of each function where they are reached, and the rows.
    known_cuts: FxHashSet<(usize, Cut, Condition)>,
    known_rows: FxHashSet<(Vec<(Condition, i32)>, i32)>,
}

impl<'a> Model<'a> {
    pub fn new(
        evaluator: &'a Evaluator<'a>,
        listing: Arc<Listing>,
        lessons: &Lessons,
        control: &Control,
    ) -> Result<Self, Stop> {
        let (study, mut builder) = (evaluator.study, Builder::default());
        let decisions = Decisions::new(study, &mut builder);
        let timed = study
            .network
            .as_ref()
            .map(|network| network::timed(study, network, &listing, control))
            .transpose()?;
        let slots =
            Slots::new(evaluator, &listing, timed.as_deref(), &decisions.presence, &mut builder);
        let (crew_rates, crew_hazards, known_cuts, known_rows) = Default::default();
        let mut writer = Writer {
            study,
            evaluator: evaluator.clone(),
            known_cuts,
            known_rows,
            listing: &listing,
            decisions: &decisions,
            slots: &slots,
            lessons,
            control,
            builder,
            crew_rates,
            crew_hazards,
        };
        let resource_limits = writer.keep_limits();
        if let Some(network) = &study.network {
            writer.match_replicas(network);
            writer.keep_pace(network);
        }
        let risky = study.risk_functions();
        for function in 0..study.functions.len() {
            let terms = Shaper::terms(&mut writer, function)?;
            for in_mission in evaluator.in_each_mission() {
                writer.evaluator = in_mission;
                writer.meet_targets(function, &terms, risky.binary_search(&function).is_ok())?;
            }
            if let Some(level) = study.functions[function].least_capability() {
                writer.meet_capability(function, &terms, level)?;
            }
        }
        writer.pay_development();
        control.check()?;
        let mut statement = writer.builder.finish();
        let cost_scale = make_costs_whole(&mut statement);
        Ok(Self { evaluator, listing, statement, cost_scale, resource_limits, decisions, slots })
    }

    /// The cutoff of the problem that admits the designs which cost at most `most`.
    pub fn scaled_cutoff(&self, most: f64) -> f64 {
        let scaled = most * self.cost_scale * (1.0 + ROUNDING.copysign(most));
        if self.statement.has_whole_costs { scaled.floor() } else { scaled }
    }

    /// No design costs less, valid or not.
    pub fn least_cost(&self) -> f64 {
        let cheapest = self
            .statement
            .variables
            .iter()
            .filter_map(|variable| variable.costs.iter().copied().reduce(f64::min));
        cheapest.sum::<f64>() / self.cost_scale
    }

    fn network(&self) -> Option<&Slot> {
        self.evaluator.study.network.as_ref().map(|network| self.slots.of(network.block))
    }

    /// The network's variable, and how each of its options runs.
    pub fn timings(&self) -> Option<(VariableId, Vec<Timing>)> {
        let slot = self.network()?;
        Some((slot.variable, slot.options.iter().flat_map(SlotOption::timing).collect()))
    }

    /// The variables that say what some blocks are, and those of the decisions and the network.
    pub fn variables_of(&self, blocks: impl IntoIterator<Item = BlockId>) -> Vec<VariableId> {
        let mut variables =
            Vec::from_iter(self.decisions.variables.iter().map(|&(variable, _)| variable));
        variables.extend(self.network().map(|slot| slot.variable));
        for block in blocks {
            variables.extend(self.slots.of(block).variables());
        }
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    /// Whether two options of a variable give the same design, but for its cycle.
    pub fn are_alike(&self, variable: VariableId, first: usize, second: usize) -> bool {
        let Some(slot) = self.network().filter(|slot| slot.variable == variable) else {
            return first == second;
        };
        let kind = |option: usize| slot.options[option].listed().map(|listed| listed.kind);
        kind(first) == kind(second)
    }

    /// The design of a solution, with the evaluator's verdict.
    pub fn evaluate(&self, options: &[usize]) -> Result<Evaluation, Stop> {
        let (study, choices) = (self.evaluator.study, self.decisions.choices(options));
        let evaluator = self.evaluator.choosing(&choices).map_err(|_| Stop::TooLarge)?;
        let (mut blocks, mut figures) = (Vec::new(), Vec::new());
        for (block, &is_present) in evaluator.architecture.is_present.iter().enumerate() {
            let slot = self.slots.of(block);
            let units =
                if is_present { slot.units(study, &self.listing, options) } else { Vec::new() };
            figures.push(match slot.options[options[slot.variable]].listed() {
                Some(listed) if is_present => self.listing.kinds[listed.kind].figures.clone(),
                _ => evaluator.block(block, &units),
            });
            blocks.push(units);
        }
        let timing = self.network().and_then(|slot| slot.options[options[slot.variable]].timing());
        let design = Design { blocks, choices, cycle: timing.map(|timing| timing.cycle) };
        let network = crate::evaluate::network::figures(study, &design);
        Ok(evaluator.assemble(&design, figures, network, Mttf::Targeted))
    }
}

impl Writer<'_> {
    /// Those on resources and loads. The limit on the cost is a cutoff, the network's options meet the
    /// timing and the routes' targets, and the decisions keep apart what must be.
    fn keep_limits(&mut self) -> BTreeMap<usize, ConstraintId> {
        let mut of_resources = BTreeMap::new();
        for requirement in Requirement::all(self.study) {
            match requirement.target {
                Target::Resource(resource) => {
                    let used = self.builder.sum();
                    for slot in &self.slots.all {
                        slot.add_use(self.study, self.listing, resource, used, &mut self.builder);
                    }
                    of_resources.insert(
                        resource,
                        self.builder.cap(used, requirement.edge() * (1.0 + ROUNDING)),
                    );
                }
                Target::Load(load) => self.fit_tasks(load, requirement.edge()),
                Target::Cost
                | Target::Function(..)
                | Target::Route(_)
                | Target::Timing
                | Target::Apart(_) => {}
            }
        }
        of_resources
    }

    /// On each host, the tasks take at most the share `most` of what each unit offers of a load.
    fn fit_tasks(&mut self, load: usize, most: f64) {
        let mut tasks_on = BTreeMap::<BlockId, Vec<_>>::new();
        for (task, decision) in self.study.decisions.iter().enumerate() {
            for (label, &host) in
                decision.hosts.iter().enumerate().filter(|_| !decision.uses.is_empty())
            {
                let is_here = self.decisions.has_label(task, Some(label), &self.builder);
                tasks_on.entry(host).or_default().push((is_here, decision.uses[load]));
            }
        }
        let factor = -most.min(f64::MAX.sqrt()) * (1.0 + ROUNDING);
        for (host, tasks) in tasks_on {
            for overload in self.slots.of(host).offers(
                self.study,
                self.listing,
                load,
                factor,
                &mut self.builder,
            ) {
                for (is_here, taken) in &tasks {
                    self.builder.add_if(overload, is_here, *taken);
                }
                self.builder.cap(overload, 0.0);
            }
        }
    }
}

/// The highest cost that keeps to the study's limit.
pub fn cost_limit(study: &Study) -> f64 {
    study
        .cost_limit
        .map_or(f64::INFINITY, |limit| Requirement { target: Target::Cost, limit }.edge())
}

/// Scales the costs to whole numbers, if they have few enough decimals. Returns the factor.
fn make_costs_whole(statement: &mut Statement) -> f64 {
    let mut highest_total = 0.0;
    for variable in &statement.variables {
        let is_whole = |cost: f64| (cost - cost.round()).abs() <= 1e-14 * cost;
        if !variable.costs.iter().all(|cost| is_whole(cost * COST_UNITS)) {
            return 1.0;
        }
        highest_total += COST_UNITS * variable.costs.iter().copied().fold(0.0, f64::max);
    }
    if highest_total > MOST_WHOLE_COST {
        return 1.0;
    }
    for cost in statement.variables.iter_mut().flat_map(|variable| &mut variable.costs) {
        *cost = (*cost * COST_UNITS).round();
    }
    statement.has_whole_costs = true;
    COST_UNITS
}
