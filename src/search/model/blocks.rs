//! What one block adds to a figure of a function, whether its options are listed or built.

use super::Writer;
use super::builder::Condition;
use super::curves::Curves;
use super::listing::Listed;
use super::rates::{self, Factor, Table};
use super::slots::Filling;
use crate::evaluate::voters;
use crate::reliability::metrics::{Faults, Role, Standing};
use crate::reliability::{Counted, Measure, Reading, Redundancy, UnitRates, Watch};
use crate::search::formula::{Formula, Units};
use crate::search::margins::{HIGHEST_HAZARD, MODEL_ROUNDING};
use crate::search::problem::{FigureId, Range};
use crate::search::proof::Stop;
use crate::study::{BlockId, Entry};
use crate::units::Hours;
use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

/// Beyond this hazard, R is zero in floats.
const CERTAIN_FAILURE: f64 = 1000.0;

/// A metric that is one less a ratio of fault rates. Its term is not above zero where it meets its target.
#[derive(Clone, Copy)]
pub struct Ratio {
    /// The rates above and below the line.
    pub parts: fn(Faults) -> (f64, f64),
    /// The highest ratio that meets the target.
    pub allowed: f64,
}

impl Ratio {
    fn term(self, faults: Faults) -> f64 {
        let (bad, whole) = (self.parts)(faults);
        bad * (1.0 - MODEL_ROUNDING) - (self.allowed + f64::EPSILON) * whole
    }
}

/// Something that blocks in series add up.
#[derive(Clone, Copy)]
pub enum Quantity<'c> {
    /// Over the lifetime.
    Reading(Reading),
    /// At one time of a grid.
    HazardAt(Counted, &'c Curves, usize),
    Ratio(Ratio),
    /// What the routes add to the hazard over the lifetime, which only the network has.
    Routes,
}

impl Quantity<'_> {
    /// What fails the function, if this is a hazard of its blocks.
    pub fn measure(self) -> Option<Measure> {
        match self {
            Self::Reading(Reading::Hazard(measure, _)) => Some(measure),
            Self::HazardAt(..) => Some(Measure::Down),
            Self::Reading(_) | Self::Ratio(_) | Self::Routes => None,
        }
    }

    /// The same hazard, of other states.
    pub fn counting(self, counted: Counted) -> Self {
        match self {
            Self::Reading(Reading::Hazard(measure, _)) => {
                Self::Reading(Reading::Hazard(measure, counted))
            }
            Self::HazardAt(_, curves, at) => Self::HazardAt(counted, curves, at),
            Self::Reading(_) | Self::Ratio(_) | Self::Routes => self,
        }
    }

    /// What it reads of a block's figures, and at which time those are.
    pub fn reading(self, lifetime: Hours) -> Option<(Reading, Hours)> {
        match self {
            Self::Reading(reading) => Some((reading, lifetime)),
            Self::HazardAt(counted, curves, at) => {
                Some((Reading::Hazard(Measure::Down, counted), curves.times[at]))
            }
            Self::Ratio(_) | Self::Routes => None,
        }
    }
}

/// Whether a block's vote counts in a ratio.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Votes {
    IfItHasOne,
    Never,
}

/// A block as a function sees it.
#[derive(Clone, Copy)]
pub struct Seen {
    pub block: BlockId,
    pub view: usize,
    pub role: Role,
}

/// A figure that is being written: a sum, and the formulas that are added to it.
pub struct Addends {
    pub sum: FigureId,
    pub formulas: Vec<FigureId>,
    /// Whether it counts only in an arm of a choice, where all its blocks are there.
    pub is_in_arm: bool,
}

/// The rates of a crew's lanes in some views, which see the same.
pub struct CrewRates {
    tables: Vec<Vec<Table>>,
    outvotes: bool,
    /// For each lane.
    factors: Vec<Vec<Factor>>,
    /// The inputs of a [`Units`] formula.
    inputs: Vec<FigureId>,
    /// See [`Units::weakest`].
    weakest: Option<usize>,
}

impl Writer<'_> {
    pub(super) fn addends(&mut self, is_in_arm: bool) -> Addends {
        Addends { sum: self.builder.sum(), formulas: Vec::new(), is_in_arm }
    }

    pub(super) fn total(&mut self, Addends { sum, mut formulas, .. }: Addends) -> FigureId {
        formulas.push(sum);
        self.builder.total(formulas)
    }

    /// Each view that a function may have of a block, with when it has it.
    pub(super) fn views(&mut self, function: usize, block: BlockId) -> Vec<(Condition, usize)> {
        let (study, range) = (self.study, self.evaluator.views_of(function, block));
        if range.len() == 1 {
            return vec![(Condition::Always, range.start)];
        }
        let views = self.evaluator.views(block);
        let mut is_needed_by = Vec::new();
        for name in
            BTreeSet::from_iter(views[range.clone()].iter().flat_map(|view| &view.needed_by))
        {
            let named = (0..study.functions.len())
                .filter(|&other| voters(study, block, [other].into_iter())[0] == *name);
            let roots =
                named.map(|other| (Entry::Gate(study.functions[other].needs), Condition::Always));
            let mut reached = self.decisions.reach(study, roots, &mut self.builder);
            is_needed_by.push((name, reached.blocks.remove(&block).unwrap_or(Condition::Never)));
        }
        let mut all = Vec::new();
        for view in range {
            let mut conditions = Vec::new();
            for (name, condition) in &is_needed_by {
                conditions.push(if views[view].needed_by.contains(name) {
                    condition.clone()
                } else {
                    condition.not()
                });
            }
            all.push((self.builder.all_of(&conditions), view));
        }
        all
    }

    pub(super) fn add_block(
        &mut self,
        to: &mut Addends,
        function: usize,
        (block, role): (BlockId, Role),
        quantity: Quantity,
    ) -> Result<(), Stop> {
        for (condition, view) in self.views(function, block) {
            if condition == Condition::Always {
                self.add_seen(to, Seen { block, view, role }, quantity)?;
            } else {
                let mut in_view = self.addends(to.is_in_arm);
                self.add_seen(&mut in_view, Seen { block, view, role }, quantity)?;
                let figure = self.total(in_view);
                to.formulas.push(self.builder.only_if(&condition, figure));
            }
        }
        Ok(())
    }

    fn add_seen(&mut self, to: &mut Addends, seen: Seen, quantity: Quantity) -> Result<(), Stop> {
        let (slot, lifetime) = (self.slots.of(seen.block), self.evaluator.lifetime());
        let of_listed = |Listed { kind, timing }: Listed| {
            let figures = &self.listing.kinds[kind].figures[seen.view];
            match quantity {
                Quantity::Reading(reading) => reading.of(figures).min(HIGHEST_HAZARD),
                Quantity::HazardAt(counted, curves, at) => {
                    counted.hazard(curves.of_kind[&(kind, seen.view)][at]).min(CERTAIN_FAILURE)
                }
                Quantity::Ratio(ratio) => ratio.term(figures.faults.in_role(seen.role)),
                Quantity::Routes => {
                    timing.map_or(0.0, |timing| timing.risk * lifetime.0).min(HIGHEST_HAZARD)
                }
            }
        };
        let mut terms = Vec::from_iter(
            slot.options.iter().map(|option| option.listed().map_or(0.0, of_listed)),
        );
        if to.is_in_arm && terms.len() > 1 && matches!(slot.options[0].filling, Filling::Absent) {
            // The term of an absent block is never used there, and so need not widen the range.
            let others = Range::of(terms[1..].iter().copied());
            terms[0] = if slot.crews.is_empty() { others.high } else { others.low };
        }
        self.builder.add(to.sum, slot.variable, terms);
        for crew in 0..slot.crews.len() {
            if let Quantity::Ratio(ratio) = quantity {
                self.add_faults(to.sum, seen, crew, ratio, Votes::IfItHasOne)?;
            } else if let Some((reading, time)) = quantity.reading(lifetime) {
                to.formulas.push(self.crew_hazard(seen, crew, reading, time)?);
            }
        }
        Ok(())
    }

    /// Adds a crew's term of a ratio to a sum.
    pub(super) fn add_faults(
        &mut self,
        sum: FigureId,
        seen: Seen,
        crew: usize,
        ratio: Ratio,
        votes: Votes,
    ) -> Result<(), Stop> {
        let rates = self.crew_rates(seen, crew)?;
        let (crew, block) =
            (&self.slots.of(seen.block).crews[crew], &self.study.blocks[seen.block]);
        let bare = Redundancy::without_units(
            self.evaluator.fmeda(seen.block, seen.view),
            crew.count,
            Watch::default(),
        );
        let standing =
            Standing::if_voting(&bare, seen.role, votes == Votes::IfItHasOne && bare.outvotes());
        let units = block.powered_units(crew.count) / crew.lanes.len() as f64;
        for (variable, of_option) in rates.factors.iter().flatten() {
            self.builder.add(
                sum,
                *variable,
                of_option.iter().map(|rates| ratio.term(Faults::of(rates, standing, units))),
            );
        }
        Ok(())
    }

    fn crew_hazard(
        &mut self,
        seen: Seen,
        crew: usize,
        reading: Reading,
        time: Hours,
    ) -> Result<FigureId, Stop> {
        let rates = self.crew_rates(seen, crew)?;
        let lifetime = self.evaluator.lifetime();
        let key = (rates.inputs[0], reading, [time, lifetime].map(|hours| hours.0.to_bits()));
        if let Some(&known) = self.crew_hazards.get(&key) {
            return Ok(known);
        }
        let count = self.slots.of(seen.block).crews[crew].count;
        let (fmeda, watch) =
            (self.evaluator.fmeda(seen.block, seen.view), reading.watch(self.evaluator.nodes()));
        let block = Redundancy::without_units(fmeda, count, watch);
        let units = Units { block, lifetime, time, reading, weakest: rates.weakest };
        let figure = self.builder.formula(Formula::Units(Arc::new(units)), rates.inputs.clone());
        self.crew_hazards.insert(key, figure);
        Ok(figure)
    }

    fn crew_rates(
        &mut self,
        Seen { block: id, view, .. }: Seen,
        crew_at: usize,
    ) -> Result<Rc<CrewRates>, Stop> {
        let (slot, block) = (self.slots.of(id), &self.study.blocks[id]);
        let (crew, known) =
            (&slot.crews[crew_at], self.crew_rates.entry((slot.variable, crew_at)).or_default());
        if let Some((_, rates)) = known.iter().find(|(other, _)| *other == view) {
            return Ok(rates.clone());
        }
        let fmeda = self.evaluator.fmeda(id, view).among(crew.count);
        let (mut tables, outvotes) =
            (Vec::new(), block.votes_for(fmeda.function) && crew.count >= 3);
        for lane in &crew.lanes {
            tables.push(rates::tables(lane, fmeda, &mut self.builder, self.control)?);
        }
        if let Some((_, rates)) = known
            .iter()
            .find(|(_, rates)| rates.tables == tables && rates.outvotes == outvotes)
            .cloned()
        {
            known.push((view, rates.clone()));
            return Ok(rates);
        }
        let builder = &mut self.builder;
        let (mut factors, mut inputs) = (Vec::new(), Vec::new());
        for of_lane in &tables {
            let of_lane = Vec::from_iter(of_lane.iter().map(|table| rates::factor(table, builder)));
            for place in 0..Units::RATES {
                let sum = builder.sum();
                for (variable, of_option) in &of_lane {
                    builder.add(
                        sum,
                        *variable,
                        of_option.iter().map(|rates| Units::inputs(rates, outvotes)[place]),
                    );
                }
                inputs.push(sum);
            }
            factors.push(of_lane);
        }
        inputs.push(crew.test_wait(self.study, builder));

        // The lanes of a mix can trade places, so they are put in order of their rates in the first view.
        let is_ordered = known.is_empty();
        for pair in factors.windows(2).filter(|_| is_ordered) {
            let rise = builder.sum();
            for (of_lane, sign) in pair.iter().zip([-1.0, 1.0 - MODEL_ROUNDING]) {
                let dangerous = |rates: &UnitRates| {
                    Units::inputs(rates, false)[..Units::DANGEROUS].iter().sum::<f64>()
                };
                for (variable, of_option) in of_lane {
                    builder.add(
                        rise,
                        *variable,
                        of_option.iter().map(|rates| sign * dangerous(rates)),
                    );
                }
            }
            builder.cap(rise, 0.0);
        }
        let weakest = match factors.len() {
            1 => Some(0),
            _ => is_ordered.then_some((crew.count - block.need) as usize),
        };
        let rates = Rc::new(CrewRates { tables, outvotes, factors, inputs, weakest });
        known.push((view, rates.clone()));
        Ok(rates)
    }
}
