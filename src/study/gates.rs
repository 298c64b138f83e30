//! Gates as a study states them: one graph for all its functions, in which some gates are choices.

use super::{BlockId, DecisionId, Study};
use crate::diagnostic::Place;
use rustc_hash::{FxHashMap, FxHashSet};

/// An index into a study's gates. A gate comes after those among its entries.
pub type GateId = usize;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Entry {
    Block(BlockId),
    Gate(GateId),
    /// `[]`, which only a choice has: the choice leaves the gate that it stands in.
    Nothing,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    All,
    /// From one to the number of entries.
    AtLeast(usize),
    /// The entries are the decision's alternatives, in the order of its labels.
    Choose(DecisionId),
}

#[derive(Debug, Clone)]
pub struct StatedGate {
    /// Only a gate with a name can be an entry of several others.
    pub name: Option<String>,
    pub rule: Rule,
    /// Never empty.
    pub entries: Vec<Entry>,
    /// Whether it is up whenever enough entries are, even if another is violated.
    pub masks: bool,
    /// Whether the study states that it masks even where decisions leave it two entries.
    pub masks_two: bool,
    /// Whether the study states that its entries share no cause. It changes no figure.
    pub independent: bool,
    pub place: Place,
}

impl StatedGate {
    pub fn decision(&self) -> Option<DecisionId> {
        if let Rule::Choose(decision) = self.rule { Some(decision) } else { None }
    }

    /// Whether it can do without some entry.
    pub fn has_spare(&self) -> bool {
        matches!(self.rule, Rule::AtLeast(need) if need < self.entries.len())
    }
}

/// What lies under some entries.
#[derive(Debug, Clone, Default)]
pub struct Reach {
    /// Each once, rising.
    pub blocks: Vec<BlockId>,
    pub gates: Vec<GateId>,
    pub decisions: Vec<DecisionId>,
}

impl Study {
    /// Of a choice, only the alternatives whose decision and label `follows` accepts are followed.
    pub(crate) fn reach(
        &self,
        from: impl IntoIterator<Item = Entry>,
        follows: impl Fn(DecisionId, usize) -> bool,
    ) -> Reach {
        let (mut reach, mut seen) = (Reach::default(), FxHashSet::default());
        let mut waiting = Vec::from_iter(from);
        while let Some(entry) = waiting.pop() {
            match entry {
                Entry::Block(block) => reach.blocks.push(block),
                Entry::Gate(id) if self.gates[id].name.is_none() || seen.insert(id) => {
                    let (gate, decision) = (&self.gates[id], self.gates[id].decision());
                    let is_followed =
                        |label| decision.is_none_or(|decision| follows(decision, label));
                    let entries = gate.entries.iter().enumerate();
                    waiting
                        .extend(entries.filter(|entry| is_followed(entry.0)).map(|entry| *entry.1));
                    reach.gates.push(id);
                    reach.decisions.extend(decision);
                }
                Entry::Gate(_) | Entry::Nothing => {}
            }
        }
        for list in [&mut reach.blocks, &mut reach.gates, &mut reach.decisions] {
            list.sort_unstable();
            list.dedup();
        }
        reach
    }

    /// The top gate of each function.
    pub(crate) fn roots(&self) -> impl Iterator<Item = Entry> {
        self.functions.iter().map(|function| Entry::Gate(function.needs))
    }

    /// What lies under `from` in some architecture that the study allows.
    pub(crate) fn possible(&self, from: impl IntoIterator<Item = Entry>) -> Reach {
        self.reach(from, |decision, label| self.decisions[decision].allows(label))
    }

    /// The same under a function.
    pub(crate) fn possible_in(&self, function: usize) -> Reach {
        self.possible([Entry::Gate(self.functions[function].needs)])
    }

    /// The blocks that some architecture puts under a `masks` gate of a function, rising.
    pub(crate) fn under_masks(&self, function: usize) -> Vec<BlockId> {
        self.under(function, |gate| gate.masks)
    }

    /// The blocks that may be repaired while others do their job for a function, and all those others; rising.
    pub(crate) fn backed_up_with_repair(&self, function: usize) -> Vec<BlockId> {
        let blocks = self.under(function, StatedGate::has_spare);
        let is_repaired = blocks.iter().any(|&block| self.blocks[block].repair.is_some());
        if is_repaired && !self.functions[function].safe_state { blocks } else { Vec::new() }
    }

    fn under(&self, function: usize, is_such: impl Fn(&StatedGate) -> bool) -> Vec<BlockId> {
        let gates = self.reach([Entry::Gate(self.functions[function].needs)], |_, _| true).gates;
        let such = gates.into_iter().filter(|&id| is_such(&self.gates[id]));
        self.reach(such.map(Entry::Gate), |_, _| true).blocks
    }

    /// Whether a function can be more than a list of blocks that are all needed.
    pub(crate) fn may_be_nested(&self, function: usize) -> bool {
        self.possible_in(function).gates.iter().any(|&id| self.gates[id].has_spare())
    }

    /// A figure of a gate, worked out from the blocks upward. `join` gets those of a gate's entries,
    /// with `None` for an alternative that is nothing or is not allowed.
    pub(crate) fn fold<T: Copy>(
        &self,
        top: GateId,
        mut of_block: impl FnMut(BlockId) -> T,
        join: impl Fn(&StatedGate, Vec<Option<T>>) -> T,
    ) -> T {
        let mut figures = FxHashMap::default();
        for id in self.possible([Entry::Gate(top)]).gates {
            let gate = &self.gates[id];
            let of_entry = |(label, entry): (usize, &Entry)| match *entry {
                _ if gate
                    .decision()
                    .is_some_and(|decision| !self.decisions[decision].allows(label)) =>
                {
                    None
                }
                Entry::Block(block) => Some(of_block(block)),
                Entry::Gate(inner) => Some(figures[&inner]),
                Entry::Nothing => None,
            };
            let figure = join(gate, gate.entries.iter().enumerate().map(of_entry).collect());
            figures.insert(id, figure);
        }
        figures[&top]
    }
}
