//! A block's Markov chain. With full coverage and hot spares it is D2Cyber's.

use super::block::Redundancy;
use super::outcome::Outcome;
use crate::markov::Chain;
use crate::study::{OwnChain, OwnRate, State};
use crate::units::{Hours, Probability};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// A chain whose states are each up, lost or violated.
#[derive(Debug, Clone)]
pub struct BlockChain {
    pub chain: Chain,
    pub initial: usize,
    /// The condition of each state.
    pub states: Vec<State>,
    /// The up states of the standard chain, which come first.
    up: Vec<UpState>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
struct UpState {
    /// How many units of each kind work.
    working: Vec<u32>,
    /// Whether the warning that leads to a repair is lit.
    lit: bool,
}

/// Where a transition of the standard chain leads.
enum To {
    Up(usize),
    Lost,
    /// Lost, with the warning lit.
    Warned,
    Violated,
}

impl BlockChain {
    /// The chain of a block of constant-rate units.
    pub fn new(block: &Redundancy) -> Self {
        match block.chain {
            Some(own_chain) => Self::of_stated(own_chain, block.kinds[0].rate()),
            None => Self::standard(block, None),
        }
    }

    /// The same where other blocks take over, so that a loss is repaired too if the warning is lit.
    pub fn repaired(block: &Redundancy) -> Self {
        match block.chain {
            Some(_) => Self::new(block),
            None => Self::standard(block, block.repair),
        }
    }

    fn of_stated(own_chain: &OwnChain, part_rate: f64) -> Self {
        let mut chain = Chain::new(own_chain.states.len());
        for transition in &own_chain.transitions {
            let rate = match transition.rate {
                OwnRate::Times(multiple) => multiple * part_rate,
                OwnRate::Fixed(rate) => rate.0,
            };
            chain.add(transition.from, transition.to, rate);
        }
        let states = own_chain.states.iter().map(|&(_, state)| state).collect();
        Self { chain, initial: own_chain.initial, states, up: Vec::new() }
    }

    /// `repair_of_loss` is the time until a loss that has lit the warning is repaired.
    fn standard(block: &Redundancy, repair_of_loss: Option<Hours>) -> Self {
        let (need, beta) = (block.need, block.common_cause);
        let (shared, repair) = (block.shared_rate(), block.repair_rate());
        let working = block.kinds.iter().map(|kind| kind.count).collect();
        let mut up = IndexSet::<_, FxBuildHasher>::from_iter([UpState { working, lit: false }]);
        let mut transitions = Vec::new();
        let mut from = 0;
        while let Some(state) = up.get_index(from).cloned() {
            let working: u32 = state.working.iter().sum();
            let load = block.powered(working);
            transitions.push((
                from,
                To::Violated,
                beta * shared * block.common_cause_coverage.complement(),
            ));
            transitions.push((
                from,
                To::Warned,
                beta * shared * block.common_cause_coverage.value(),
            ));
            if state.lit {
                transitions.push((from, To::Up(0), repair));
            }
            for (k, kind) in block.kinds.iter().enumerate().filter(|&(k, _)| state.working[k] > 0) {
                let own_rate = kind.rate() - beta * kind.rate().min(shared);
                let rate = f64::from(state.working[k]) * load * own_rate;
                let (fate, warns) = (block.fate(kind, working), kind.latent_coverage);
                transitions.push((from, To::Violated, rate * fate.unnoticed));
                transitions.push((from, To::Warned, rate * fate.caught));
                if working == need {
                    let warns = if state.lit || repair_of_loss.is_none() {
                        Probability::ONE
                    } else {
                        warns
                    };
                    transitions.push((from, To::Warned, rate * fate.covered * warns.value()));
                    transitions.push((from, To::Lost, rate * fate.covered * warns.complement()));
                    continue;
                }
                let branches = if state.lit || repair == 0.0 {
                    [(state.lit, 1.0), (state.lit, 0.0)]
                } else {
                    [(true, warns.value()), (false, warns.complement())]
                };
                for (lit, share) in branches.into_iter().filter(|&(_, share)| share > 0.0) {
                    let mut next = UpState { lit, ..state.clone() };
                    next.working[k] -= 1;
                    let to = up.insert_full(next).0;
                    transitions.push((from, To::Up(to), rate * fate.covered * share));
                }
            }
            from += 1;
        }
        let mut states = vec![State::Up; up.len()];
        states.extend([State::Lost, State::Violated]);
        states.extend(repair_of_loss.map(|_| State::Lost));
        let mut chain = Chain::new(states.len());
        if let Some(repair) = repair_of_loss {
            chain.add(up.len() + 2, 0, 1.0 / repair.0);
        }
        for (from, to, rate) in transitions {
            let to = match to {
                To::Up(state) => state,
                To::Warned if repair_of_loss.is_some() => up.len() + 2,
                To::Lost | To::Warned => up.len(),
                To::Violated => up.len() + 1,
            };
            chain.add(from, to, rate);
        }
        Self { chain, initial: 0, states, up: up.into_iter().collect() }
    }

    /// The same chain with every loss led back to the start: a car that stops safely is repaired, and
    /// goes on being exposed.
    pub fn renewed(&self) -> Self {
        let mut chain = Chain::new(self.states.len());
        for (from, to, rate) in self.chain.transitions() {
            chain.add(from, if self.states[to] == State::Lost { self.initial } else { to }, rate);
        }
        Self { chain, initial: self.initial, states: self.states.clone(), up: Vec::new() }
    }

    /// Whether some path leads to a state in this condition, however unlikely.
    pub fn reaches(&self, wanted: State) -> bool {
        let mut reached = vec![false; self.states.len()];
        reached[self.initial] = true;
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for (from, to, _) in self.chain.transitions() {
                grew |= reached[from] && !std::mem::replace(&mut reached[to], true);
            }
        }
        self.states.iter().zip(reached).any(|(&state, reached)| reached && state == wanted)
    }

    /// What people call each state: `2 up`, `1+1 up, warned`, `lost`, or the user's own names.
    pub fn names(&self, block: &Redundancy) -> Vec<String> {
        if let Some(own_chain) = block.chain {
            return own_chain.states.iter().map(|(name, _)| name.clone()).collect();
        }
        let name = |state: &UpState| {
            let counts: Vec<String> = state.working.iter().map(u32::to_string).collect();
            format!("{} up{}", counts.join("+"), if state.lit { ", warned" } else { "" })
        };
        let down = ["lost", "violated", "lost, warned"].map(String::from);
        self.up.iter().map(name).chain(down).take(self.states.len()).collect()
    }

    /// Sums a distribution over the states by their condition.
    pub fn outcome(&self, distribution: &[f64]) -> Outcome {
        let mut outcome = Outcome::default();
        for (&state, &probability) in self.states.iter().zip(distribution) {
            outcome.add(probability, Outcome::certain(state));
        }
        outcome
    }

    /// The rates at which a state leads straight to a loss, and to a violation.
    pub fn exits(&self, state: usize) -> [f64; 2] {
        let mut exits = [0.0; 2];
        for (_, to, rate) in self
            .chain
            .transitions()
            .filter(|&(from, to, _)| from == state && self.states[to] != State::Up)
        {
            exits[usize::from(self.states[to] == State::Violated)] += rate;
        }
        exits
    }

    /// The states in which one fault has lit the warning, each with the rate of that.
    pub fn first_warnings(&self) -> impl Iterator<Item = (usize, f64)> {
        let is_warned =
            |state: usize| self.up.get(state).map_or(state == self.up.len() + 2, |up| up.lit);
        self.first_transitions().filter(move |&(to, _)| !self.up.is_empty() && is_warned(to))
    }

    /// The rate of the first transition.
    pub fn first_rate(&self) -> f64 {
        self.first_transitions().map(|(_, rate)| rate).sum()
    }

    /// The block's outcome just after its first fault.
    pub fn after_first_fault(&self) -> Outcome {
        let total = self.first_rate();
        let mut outcome = if total > 0.0 { Outcome::default() } else { Outcome::UP };
        for (to, rate) in self.first_transitions() {
            outcome.add(rate / total, Outcome::certain(self.states[to]));
        }
        outcome
    }

    fn first_transitions(&self) -> impl Iterator<Item = (usize, f64)> {
        let transitions = self.chain.transitions().take_while(|&(from, ..)| from <= self.initial);
        transitions.filter(|&(from, ..)| from == self.initial).map(|(_, to, rate)| (to, rate))
    }
}
