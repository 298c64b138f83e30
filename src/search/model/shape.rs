//! A function as terms in series that share no block, and so add to each of its figures independently.

use super::Writer;
use super::builder::Condition;
use crate::evaluate::{Backing, Compiled};
use crate::partition::connected;
use crate::reliability::metrics::Role;
use crate::reliability::{Counted, Gate, Measure, flattened, independent_parts};
use crate::search::proof::Stop;
use crate::study::{BlockId, Choices, CommonCause, DecisionId, Entry, Reach, State};

pub enum Term {
    /// Some blocks and the causes across them, rising, with the gate over them unless they are in series.
    Blocks(Vec<Member>, Option<Box<Compiled>>),
    /// The terms of the one arm whose condition holds.
    Choice(Vec<(Condition, Vec<Term>)>),
    /// Entries whose decisions are too many to model. They are taken at their best, until a design needs them.
    Unknown,
}

/// What a block is to a function.
pub struct Member {
    pub block: BlockId,
    pub role: Role,
    pub backing: Backing,
    /// If it is a cause, the blocks that it strikes.
    pub strikes: Vec<BlockId>,
    /// The function's state if this block alone is lost, and if it alone is violated.
    effects: [State; 2],
}

impl Member {
    /// `members` are rising, and have it.
    pub fn of(members: &[Self], block: BlockId) -> &Self {
        &members[members.partition_point(|member| member.block < block)]
    }

    /// The states of this block that fail the function by themselves, if any do.
    pub fn fatal(&self, measure: Measure) -> Option<Counted> {
        Counted::fatal(self.effects, measure)
    }
}

impl Writer<'_> {
    /// The blocks of each term within some terms, with when it is reached and with its gate.
    pub(super) fn reached_terms<'t>(
        &mut self,
        terms: &'t [Term],
    ) -> Vec<(Condition, &'t [Member], Option<&'t Compiled>)> {
        let (mut reached, mut waiting) = (Vec::new(), vec![(Condition::Always, terms)]);
        while let Some((is_reached, terms)) = waiting.pop() {
            for term in terms {
                match term {
                    Term::Blocks(members, compiled) => {
                        reached.push((is_reached.clone(), &members[..], compiled.as_deref()))
                    }
                    Term::Choice(arms) => {
                        for (condition, terms) in arms {
                            waiting.push((
                                self.builder.all_of(&[is_reached.clone(), condition.clone()]),
                                terms,
                            ));
                        }
                    }
                    Term::Unknown => {}
                }
            }
        }
        reached
    }
}

/// Works out the terms of one function.
pub struct Shaper<'w, 'a> {
    writer: &'w mut Writer<'a>,
    function: usize,
    /// The labels of the arms that lead here.
    choices: Choices,
    /// How many more arms within arms may be modelled unasked.
    arms_left: usize,
}

impl Shaper<'_, '_> {
    pub(super) fn terms(writer: &mut Writer, function: usize) -> Result<Vec<Term>, Stop> {
        let (choices, arms_left) = (writer.study.undecided(), writer.control.tuning.most_arms);
        let root = Entry::Gate(writer.study.functions[function].needs);
        Shaper { writer, function, choices, arms_left }.terms_of(&[root], 0)
    }

    /// `depth` is the number of arms that lead here.
    fn terms_of(&mut self, entries: &[Entry], depth: usize) -> Result<Vec<Term>, Stop> {
        let entries = self.in_series(entries);
        let reaches = Vec::from_iter(entries.iter().map(|&entry| self.under(&[entry])));
        let clusters = connected(entries.len(), |at, tie| {
            for &block in &reaches[at].blocks {
                tie(block);
                for (cause, _) in
                    self.writer.study.numbered_causes().filter(|(_, cause)| cause.has(block))
                {
                    tie(cause);
                }
            }
        });
        let mut terms = Vec::new();
        for cluster in clusters {
            self.writer.control.check()?;
            let cluster = Vec::from_iter(cluster.into_iter().map(|at| entries[at]));
            self.add_cluster(&cluster, depth, &mut terms)?;
        }
        Ok(terms)
    }

    /// The same entries with each `all` and each decided choice replaced by what is in it.
    fn in_series(&self, entries: &[Entry]) -> Vec<Entry> {
        let (mut series, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        let mut waiting = Vec::from_iter(entries.iter().rev().copied());
        while let Some(entry) = waiting.pop() {
            if entry == Entry::Nothing || !seen.insert(entry) {
                continue;
            }
            let Entry::Gate(id) = entry else {
                series.push(entry);
                continue;
            };
            let gate = &self.writer.study.gates[id];
            match gate.decision().map(|decision| self.choices[decision]) {
                Some(Some(label)) => waiting.push(gate.entries[label]),
                None if !gate.has_spare() => waiting.extend(gate.entries.iter().rev()),
                Some(None) | None => series.push(entry),
            }
        }
        series
    }

    /// What may lie under some entries.
    fn under(&self, entries: &[Entry]) -> Reach {
        let is_left =
            |decision: DecisionId, label| self.choices[decision].is_none_or(|taken| taken == label);
        self.writer.study.reach(entries.iter().copied(), is_left)
    }

    fn add_cluster(
        &mut self,
        entries: &[Entry],
        depth: usize,
        terms: &mut Vec<Term>,
    ) -> Result<(), Stop> {
        let (study, Reach { blocks, gates, mut decisions }) =
            (self.writer.study, self.under(entries));
        decisions.retain(|&decision| self.choices[decision].is_none());
        let is_shared =
            |cause: &CommonCause| blocks.iter().filter(|&&block| cause.has(block)).count() > 1;
        let is_series = gates.iter().all(|&id| !study.gates[id].has_spare())
            && !study.common_causes.iter().any(is_shared);
        // The outermost open choice: a gate comes after those among its entries.
        let next = gates
            .iter()
            .rev()
            .filter_map(|&id| study.gates[id].decision())
            .find(|&id| self.choices[id].is_none());
        match next {
            None => self.add_decided(entries, terms)?,
            Some(_) if is_series && (self.arms_left == 0 || decisions.len() > 1) => {
                self.add_each_block(entries, terms);
            }
            Some(_) if depth > 0 && self.arms_left == 0 && !self.is_asked_for() => {
                terms.push(Term::Unknown)
            }
            Some(decision) => self.add_arms(entries, decision, depth, terms)?,
        }
        Ok(())
    }

    /// Whether a design that the evaluator has rejected takes the arms that lead here.
    fn is_asked_for(&self) -> bool {
        let agrees = |asked: &Choices| {
            self.choices.iter().zip(asked).all(|(taken, asked)| taken.is_none() || taken == asked)
        };
        self.writer.lessons.architectures.iter().any(agrees)
    }

    fn in_series_with_all(&self, block: BlockId) -> Term {
        let safe_state = self.writer.study.functions[self.function].safe_state;
        let effects = [State::Lost, State::Violated];
        Term::Blocks(
            vec![Member {
                block,
                role: Role::new(effects, safe_state),
                backing: None,
                strikes: Vec::new(),
                effects,
            }],
            None,
        )
    }

    /// The terms of entries that leave no decision open.
    fn add_decided(&self, entries: &[Entry], terms: &mut Vec<Term>) -> Result<(), Stop> {
        if let &[Entry::Block(block)] = entries {
            terms.push(self.in_series_with_all(block));
            return Ok(());
        }
        let (study, function) = (self.writer.study, &self.writer.study.functions[self.function]);
        let needs_backing = function.targets.sil_hardware.is_some() || function.has_levels;
        let gate = Gate::of_entries(study, entries, &self.choices);
        let needed = gate.blocks();
        for part in independent_parts(&gate.with_causes(study)) {
            let compiled = Compiled::over(study, self.function, flattened(&part))
                .map_err(|_| Stop::TooLarge)?;
            let (blocks, mut members) = (compiled.structure.blocks(), Vec::new());
            for (at, (&block, effects)) in
                blocks.iter().zip(compiled.structure.effects()).enumerate()
            {
                let backing = if needs_backing { compiled.backing()[at].clone() } else { None };
                let mut strikes =
                    study.cause(block).map_or(Vec::new(), |cause| cause.members.clone());
                strikes.retain(|member| needed.binary_search(member).is_ok());
                members.push(Member {
                    block,
                    role: Role::new(effects, function.safe_state),
                    backing,
                    strikes,
                    effects,
                });
            }
            terms.push(Term::Blocks(members, compiled.gate.is_nested().then(|| compiled.into())));
        }
        Ok(())
    }

    /// In a series, each block counts once if any decision leads to it.
    fn add_each_block(&mut self, entries: &[Entry], terms: &mut Vec<Term>) {
        let Writer { study, decisions, builder, .. } = &mut *self.writer;
        let reached = decisions.reach(
            study,
            entries.iter().map(|&entry| (entry, Condition::Always)),
            builder,
        );
        // The arms that lead here may rule some out, and those may stand in other terms.
        let possible = self.under(entries).blocks;
        for (block, condition) in reached.blocks {
            if possible.binary_search(&block).is_ok() {
                let if_not = (condition.not(), Vec::new());
                terms.push(Term::Choice(vec![
                    (condition, vec![self.in_series_with_all(block)]),
                    if_not,
                ]));
            }
        }
    }

    fn add_arms(
        &mut self,
        entries: &[Entry],
        decision: DecisionId,
        depth: usize,
        terms: &mut Vec<Term>,
    ) -> Result<(), Stop> {
        let mut arms = Vec::new();
        for label in self.writer.decisions.variables[decision].1.clone() {
            let condition = self.writer.decisions.has_label(decision, label, &self.writer.builder);
            self.arms_left = self.arms_left.saturating_sub(usize::from(depth > 0));
            self.choices[decision] = label;
            // The decision is made wherever these entries are reached.
            let mut of_arm =
                if label.is_some() { self.terms_of(entries, depth + 1)? } else { Vec::new() };
            if depth == 0 {
                // Blocks that are there for this arm alone add nothing otherwise, and so need no choice.
                terms.extend(of_arm.extract_if(.., |term| self.is_there_only_if(term, &condition)));
            }
            arms.push((condition, of_arm));
        }
        self.choices[decision] = None;
        if arms.iter().any(|(_, of_arm)| !of_arm.is_empty()) {
            terms.push(Term::Choice(arms));
        }
        Ok(())
    }

    fn is_there_only_if(&self, term: &Term, condition: &Condition) -> bool {
        let Term::Blocks(members, _) = term else { return false };
        members.iter().all(|member| {
            member.strikes.is_empty()
                && self.writer.decisions.presence[member.block] == *condition
                && self.writer.slots.of(member.block).blocks.len() == 1
        })
    }
}
