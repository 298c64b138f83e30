//! A function's level against design faults, as clauses.
//!
//! A fault is stated by families and levels, whichever parts a design has. So what it does to a block is a
//! condition on that block's own variables. For a fault that is worth too little and some blocks whose states
//! then fail the function, not all those conditions may hold. Single blocks and pairs get their clauses at
//! once, and all others as the evaluator finds them.

use super::Writer;
use super::builder::Condition;
use super::crew::{Crew, Lane, Piece};
use super::shape::{Member, Term};
use crate::evaluate::capability::{
    Cut, Element, Exposed, Fault, Faults, Trust, TrustedBlock, Unit,
};
use crate::reliability::{Counted, Measure};
use crate::search::Stop;
use crate::study::{Asil, BlockId, State};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The most faults of parts that get a clause for one cut unasked.
const MOST_FAULTS: usize = 500;
/// With more lanes, a mix is left to the evaluator.
const MOST_LANES: u32 = 5;

/// A fault that has kept a function of a rejected design below its level.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Weakness<'a> {
    pub function: usize,
    pub cut: Cut,
    pub fault: Fault<'a>,
}

/// Writes the clauses of one function.
struct Clauses<'w, 'a> {
    writer: &'w mut Writer<'a>,
    trust: Trust<'a>,
    level: Asil,
    /// For each block so far, each option of its slot that is listed.
    listed: FxHashMap<BlockId, Rc<[Option<TrustedBlock<'a>>]>>,
}

/// One of the parts that a piece of a lane may be.
struct Offer<'a> {
    is_chosen: Condition,
    part: Exposed<'a>,
    /// Each mechanism that would check it, with when that is fitted.
    checkers: Vec<(Condition, Element<'a>)>,
}

impl<'a> Writer<'a> {
    pub(super) fn meet_capability(
        &mut self,
        function: usize,
        terms: &[Term],
        level: Asil,
    ) -> Result<(), Stop> {
        let (study, lessons, reached) = (self.study, self.lessons, self.reached_terms(terms));
        let danger = Measure::danger(study.functions[function].safe_state);
        let mut clauses = Clauses {
            writer: self,
            trust: Trust { study, function },
            level,
            listed: FxHashMap::default(),
        };
        for (is_reached, members, compiled) in reached {
            for member in members.iter().filter(|member| member.strikes.is_empty()) {
                clauses.writer.control.check()?;
                clauses.of_member(member, danger, &is_reached);
            }
            for Weakness { cut, fault, .. } in
                lessons.weaknesses.iter().filter(|it| it.function == function)
            {
                let is_here = cut
                    .iter()
                    .all(|&(block, _)| members.iter().any(|member| member.block == block));
                if is_here
                    && compiled
                        .map_or(cut.len() == 1, |compiled| compiled.is_failed_by(cut, danger))
                {
                    clauses.forbid(cut, fault, &is_reached);
                    clauses.forbid_all(cut, &is_reached);
                }
            }
        }
        Ok(())
    }
}

impl<'a> Clauses<'_, 'a> {
    fn of_member(&mut self, member: &Member, danger: Measure, is_reached: &Condition) {
        if let Some(fatal) = member.fatal(danger) {
            self.alone(
                member.block,
                if fatal == Counted::Down { State::Lost } else { State::Violated },
                is_reached,
            );
        }
        for &partner in member
            .backing
            .iter()
            .flatten()
            .filter(|&&partner| danger == Measure::Down && partner > member.block)
        {
            self.forbid_all(&vec![(member.block, State::Lost), (partner, State::Lost)], is_reached);
        }
    }

    fn listed(&mut self, block: BlockId) -> Rc<[Option<TrustedBlock<'a>>]> {
        let (Writer { slots, listing, .. }, trust) = (&*self.writer, self.trust);
        let all = || {
            slots.of(block).of_listed(listing, |units| Some(trust.block(block, units, &[]))).into()
        };
        self.listed.entry(block).or_insert_with(all).clone()
    }

    /// Each task that may run on a block, with when it does.
    fn tasks(&self, block: BlockId) -> Vec<(Condition, Exposed<'a>)> {
        let (Writer { decisions, builder, .. }, mut tasks) = (&*self.writer, Vec::new());
        for (id, decision) in self.trust.study.decisions.iter().enumerate() {
            for (label, _) in decision.hosts.iter().enumerate().filter(|&(_, &host)| host == block)
            {
                tasks.extend(
                    self.trust
                        .task(id)
                        .map(|task| (decisions.has_label(id, Some(label), builder), task)),
                );
            }
        }
        tasks
    }

    fn offers(&self, lane: &Lane) -> Vec<Offer<'a>> {
        let mut offers = Vec::new();
        let mut add = |piece: &Piece, checkers: &dyn Fn(_) -> Vec<(Condition, Element<'a>)>| {
            for (option, variant) in
                piece.parts.iter().enumerate().filter_map(|(option, part)| Some((option, (*part)?)))
            {
                let is_chosen = self.writer.builder.is(piece.variable, option);
                offers.extend(self.trust.part(variant).map(|part| Offer {
                    is_chosen,
                    part,
                    checkers: checkers(variant),
                }));
            }
        };
        add(&lane.candidate, &|_| Vec::new());
        for (assembly, kit) in lane
            .candidate
            .parts
            .iter()
            .zip(&lane.kits)
            .filter_map(|(part, kit)| part.zip(kit.as_ref()))
        {
            for (item, piece) in kit.items.iter().enumerate() {
                add(piece, &|variant| {
                    let checkers = self.trust.checkers(assembly.part, item, variant).into_iter();
                    checkers.map(|(at, checker)| (kit.fitted[at].clone(), checker)).collect()
                });
            }
        }
        offers
    }

    /// A block whose state is fatal by itself.
    fn alone(&mut self, block: BlockId, state: State, is_reached: &Condition) {
        let (slot, listed, level) = (self.writer.slots.of(block), self.listed(block), self.level);
        let is_weak = |trusted: &TrustedBlock<'a>| {
            Faults::of(trusted.elements())
                .least_worth(|fault| trusted.state(&|it| fault.strikes(it)) >= state)
                < level
        };
        let mut weak = vec![
            self.writer
                .builder
                .among(slot.variable, |option| listed[option].as_ref().is_some_and(is_weak)),
        ];
        for (is_here, task) in self.tasks(block) {
            weak.extend(
                (task.element.level < level && (state == State::Lost || !task.fails_silent))
                    .then_some(is_here),
            );
        }
        for is_weak in weak {
            self.row(vec![(is_weak, 1)], 0, is_reached);
        }

        for crew in &slot.crews {
            let suffices = |unit: Unit| self.state_of(block, crew, &[unit]) >= state;
            let (silence_suffices, error_suffices) =
                (suffices(Unit::Silent), suffices(Unit::Wrong));
            for Offer { is_chosen, part, checkers } in
                Vec::from_iter(crew.lanes.iter().flat_map(|lane| self.offers(lane)))
            {
                let (Element { family, level: asil, .. }, lacking) =
                    (part.element, level as i32 - part.element.level as i32);
                if lacking > 0 && (silence_suffices || (error_suffices && !part.fails_silent)) {
                    // The part and all its checkers together are worth at most the sum of their levels.
                    let mut terms = vec![(is_chosen, lacking)];
                    for (is_fitted, checker) in checkers.into_iter().filter(|_| !silence_suffices) {
                        let added = checker.level as i32
                            - if checker.family == family { asil as i32 } else { 0 };
                        terms.push((is_fitted, -added.clamp(0, lacking)));
                    }
                    self.row(terms, 0, is_reached);
                }
            }
        }
    }

    /// That of a crew whose first lanes are so, and whose others are good.
    fn state_of(&self, block: BlockId, crew: &Crew, first: &[Unit]) -> State {
        let lanes = (0..crew.lanes.len())
            .map(|lane| (first.get(lane).copied().unwrap_or(Unit::Good), crew.units_per_lane()));
        self.trust.quorum(block, crew.count).state(lanes)
    }

    /// A clause for each widest fault of the parts and tasks that these blocks may have.
    fn forbid_all(&mut self, cut: &Cut, is_reached: &Condition) {
        if !self.writer.known_cuts.insert((self.trust.function, cut.clone(), is_reached.clone())) {
            return;
        }
        let (study, mut elements) = (self.trust.study, Vec::new());
        for &(block, _) in cut {
            let parts = study
                .offered(&study.blocks[block])
                .into_iter()
                .filter_map(|variant| self.trust.part(variant));
            elements.extend(
                parts
                    .chain(self.tasks(block).into_iter().map(|(_, task)| task))
                    .map(|part| part.element),
            );
        }
        let (faults, level) = (Faults::of(elements), self.level);
        for fault in faults.below(level, MOST_FAULTS, |fault| faults.is_widest(fault, level)) {
            self.forbid(cut, &fault, is_reached);
        }
    }

    fn forbid(&mut self, cut: &Cut, fault: &Fault<'a>, is_reached: &Condition) {
        let mut terms = Vec::new();
        for &(block, state) in cut {
            match self.is_at_least(block, state, fault) {
                Condition::Never => return,
                condition => terms.push((condition, 1)),
            }
        }
        self.row(terms, cut.len() as i32 - 1, is_reached);
    }

    /// Where this holds, a fault leaves a block in that state or a worse one.
    fn is_at_least(&mut self, block: BlockId, state: State, fault: &Fault<'a>) -> Condition {
        let (slot, listed, fails) =
            (self.writer.slots.of(block), self.listed(block), |it: &Element<'a>| fault.strikes(it));
        let is_struck = |option: usize| {
            listed[option].as_ref().is_some_and(|trusted| trusted.state(&fails) >= state)
        };
        let mut ways = vec![self.writer.builder.among(slot.variable, is_struck)];
        let least = if state == State::Lost { Unit::Silent } else { Unit::Wrong };
        ways.extend(
            self.tasks(block)
                .into_iter()
                .filter(|(_, task)| task.unit(&fails) >= least)
                .map(|(is_here, _)| is_here),
        );

        for crew in slot.crews.iter().filter(|crew| crew.lanes.len() as u32 <= MOST_LANES) {
            for units in self.least_damage(block, crew, state) {
                let lanes = crew.lanes.iter().zip(units).filter(|&(_, unit)| unit != Unit::Good);
                let conditions = Vec::from_iter(
                    lanes.map(|(lane, unit)| self.lane_is_at_least(lane, unit, fault)),
                );
                ways.push(self.writer.builder.all_of(&conditions));
            }
        }
        self.writer.builder.any_of(&ways)
    }

    /// Each way for a crew's lanes to bring it to a state, in which no lane could be any better.
    fn least_damage(&self, block: BlockId, crew: &Crew, state: State) -> Vec<Vec<Unit>> {
        const UNITS: [Unit; 3] = [Unit::Good, Unit::Silent, Unit::Wrong];
        let lanes = crew.lanes.len() as u32;
        let units_of = |number: usize| {
            Vec::from_iter((0..lanes).map(|lane| UNITS[number / 3usize.pow(lane) % 3]))
        };
        let suffices = |number: usize| self.state_of(block, crew, &units_of(number)) >= state;
        let is_least = |number: usize| {
            (0..lanes)
                .map(|lane| 3usize.pow(lane))
                .all(|step| (number / step).is_multiple_of(3) || !suffices(number - step))
        };
        (0..3usize.pow(lanes))
            .filter(|&number| suffices(number) && is_least(number))
            .map(units_of)
            .collect()
    }

    fn lane_is_at_least(&mut self, lane: &Lane, unit: Unit, fault: &Fault<'a>) -> Condition {
        let mut ways = Vec::new();
        for Offer { is_chosen, part, checkers } in self.offers(lane) {
            if part.unit(&|it| fault.strikes(it)) >= unit {
                let standing = checkers
                    .iter()
                    .filter(|(_, checker)| unit == Unit::Wrong && !fault.strikes(checker));
                let conditions = Vec::from_iter(
                    standing.map(|(is_fitted, _)| is_fitted.not()).chain([is_chosen]),
                );
                ways.push(self.writer.builder.all_of(&conditions));
            }
        }
        self.writer.builder.any_of(&ways)
    }

    /// Σ weight · [condition] ≤ most, wherever the blocks are reached.
    fn row(&mut self, mut terms: Vec<(Condition, i32)>, most: i32, is_reached: &Condition) {
        terms.retain(|(condition, weight)| *condition != Condition::Never && *weight != 0);
        let excess = terms.iter().map(|&(_, weight)| weight.max(0)).sum::<i32>() - most;
        terms.push((is_reached.clone(), excess));
        if excess > 0 && self.writer.known_rows.insert((terms.clone(), most)) {
            let (builder, function) = (&mut self.writer.builder, self.trust.function);
            let sum = builder.sum();
            for (condition, weight) in &terms {
                builder.add_if(sum, condition, f64::from(*weight));
            }
            builder.target(function, sum, f64::from(most + excess));
        }
    }
}
