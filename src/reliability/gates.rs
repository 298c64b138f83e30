//! The gates of one architecture: a graph, in which a gate may be an entry of several others.
//!
//! Written out as a tree it could be exponentially larger, so every walk here enters a gate once.

use crate::study::{BlockId, Choices, CommonCause, Entry, GateId, Rule, Study};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// `all`, `any` or `at_least`. `need` is between one and the number of entries, if it has any.
#[derive(Debug, Clone)]
pub struct Gate {
    pub need: usize,
    pub entries: Vec<Node>,
    /// Whether it is up whenever enough entries are, even if another is violated.
    pub masks: bool,
}

/// An entry of a gate.
#[derive(Debug, Clone)]
pub enum Node {
    Block(BlockId),
    Gate(Arc<Gate>),
}

/// Tells the nodes of a graph apart, for as long as the graph lives.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Identity {
    Block(BlockId),
    Gate(*const Gate),
}

/// How many paths lead to each block; `usize::MAX` for that many or more.
pub type Occurrences = FxHashMap<BlockId, usize>;

impl Gate {
    /// What a function needs under `choices` that leave no decision open.
    pub fn of(study: &Study, function: usize, choices: &Choices) -> Self {
        let top = Entry::Gate(study.functions[function].needs);
        match resolved(study, top, choices, &mut FxHashMap::default()) {
            Some(Node::Gate(gate)) => Arc::unwrap_or_clone(gate),
            other => Self::all(Vec::from_iter(other)),
        }
    }

    /// Some entries in series, under `choices` that leave none of their decisions open.
    pub fn of_entries(study: &Study, entries: &[Entry], choices: &Choices) -> Self {
        let mut named = FxHashMap::default();
        Self::all(
            entries
                .iter()
                .filter_map(|&entry| resolved(study, entry, choices, &mut named))
                .collect(),
        )
    }

    /// The same gate, in which each block also needs the common causes that it shares with another.
    pub fn with_causes(&self, study: &Study) -> Self {
        let mut causes = Vec::from_iter(study.numbered_causes());
        let blocks = if causes.is_empty() { Vec::new() } else { self.blocks() };
        causes.retain(|(_, cause)| blocks.iter().filter(|&&block| cause.has(block)).count() > 1);
        if causes.is_empty() {
            return self.clone();
        }
        let struck = |entry: Node| {
            let is_member =
                |cause: &CommonCause| entry.as_block().is_some_and(|block| cause.has(block));
            let mut needs = Vec::from_iter(
                causes.iter().filter(|(_, cause)| is_member(cause)).map(|&(id, _)| Node::Block(id)),
            );
            if needs.is_empty() {
                return entry;
            }
            needs.push(entry);
            Self::all(needs).into()
        };
        Self::all(vec![
            self.rebuilt(|old, entries| old.over(entries.into_iter().map(struck).collect()).into()),
        ])
    }

    pub fn all(entries: Vec<Node>) -> Self {
        Self { need: entries.len(), entries, masks: false }
    }

    /// A gate of the same kind over other entries.
    pub fn over(&self, entries: Vec<Node>) -> Self {
        let need = if self.is_series() { entries.len() } else { self.need };
        Self { need, entries, ..*self }
    }

    /// Whether every entry must be up.
    pub fn is_series(&self) -> bool {
        self.need == self.entries.len()
    }

    /// Whether some of its entries may be gathered into a gate of the same kind: `all` and `any`.
    pub fn is_associative(&self) -> bool {
        self.is_series() || self.need == 1
    }

    /// Whether it is more than a list of blocks that are all needed.
    pub fn is_nested(&self) -> bool {
        self.gates().into_iter().any(|gate| !gate.is_series())
    }

    /// Itself and every gate within it, each once and after those among its entries.
    pub fn gates(&self) -> Vec<&Self> {
        let mut gates = Vec::new();
        self.walk(&mut FxHashSet::default(), &mut |_| {}, &mut |gate| gates.push(gate));
        gates
    }

    /// Calls `visit` for each place where a block is named, from left to right.
    pub fn visit(&self, visit: &mut impl FnMut(BlockId)) {
        self.walk(&mut FxHashSet::default(), visit, &mut |_| {});
    }

    fn walk<'a>(
        &'a self,
        seen: &mut FxHashSet<Identity>,
        at_block: &mut impl FnMut(BlockId),
        after_gate: &mut impl FnMut(&'a Self),
    ) {
        for entry in &self.entries {
            match entry {
                Node::Block(block) => at_block(*block),
                Node::Gate(gate)
                    if Arc::strong_count(gate) == 1 || seen.insert(entry.identity()) =>
                {
                    gate.walk(seen, at_block, after_gate);
                }
                Node::Gate(_) => {}
            }
        }
        after_gate(self);
    }

    /// The blocks that it names, each once, in the study's order.
    pub fn blocks(&self) -> Vec<BlockId> {
        let mut blocks = Vec::new();
        self.visit(&mut |block| blocks.push(block));
        blocks.sort_unstable();
        blocks.dedup();
        blocks
    }

    pub fn occurrences(&self) -> Occurrences {
        let mut counts = Occurrences::default();
        let mut paths = FxHashMap::<*const Self, usize>::default();
        for gate in self.gates().into_iter().rev() {
            let here = paths.get(&std::ptr::from_ref(gate)).copied().unwrap_or(1);
            for entry in &gate.entries {
                let count = match entry {
                    Node::Block(block) => counts.entry(*block).or_default(),
                    Node::Gate(inner) => paths.entry(Arc::as_ptr(inner)).or_default(),
                };
                *count = count.saturating_add(here);
            }
        }
        counts
    }

    /// Of how many gates each block and each gate within it is an entry.
    pub fn parents(&self) -> FxHashMap<Identity, usize> {
        let mut parents = FxHashMap::default();
        let entries = self.gates().into_iter().flat_map(|gate| &gate.entries);
        entries.for_each(|entry| *parents.entry(entry.identity()).or_default() += 1);
        parents
    }

    /// For each of its `blocks`, its state if that one alone is lost, and if it alone is violated: 0 for
    /// up, 1 for lost and 2 for violated.
    pub fn states_alone(&self, blocks: &[BlockId]) -> Vec<[u8; 2]> {
        let place = FxHashMap::from_iter(blocks.iter().zip(0..).map(|(&block, at)| (block, at)));
        // For each gate, the cases in which it is not up: 2·block + whether that is violated.
        let mut downs = FxHashMap::<*const Self, Vec<(usize, u8)>>::default();
        let mut tally = vec![(0, 0); 2 * blocks.len()];
        for gate in self.gates() {
            let mut cases = Vec::new();
            for entry in &gate.entries {
                let of_entry = entry
                    .as_block()
                    .map(|block| [(2 * place[&block], 1), (2 * place[&block] + 1, 2)]);
                let below =
                    entry.as_gate().map_or(&[][..], |inner| &downs[&std::ptr::from_ref(inner)]);
                for &(case, state) in of_entry.iter().flatten().chain(below) {
                    cases.extend((tally[case].0 == 0).then_some(case));
                    tally[case] = (tally[case].0 + 1, state.max(tally[case].1));
                }
            }
            let state = |case: usize| {
                let (down, worst) = std::mem::take(&mut tally[case]);
                (gate.entries.len() - down < gate.need || (worst == 2 && !gate.masks))
                    .then_some((case, worst))
            };
            downs.insert(gate, cases.into_iter().filter_map(state).collect());
        }
        let mut states = vec![[0; 2]; blocks.len()];
        downs[&std::ptr::from_ref(self)]
            .iter()
            .for_each(|&(case, state)| states[case / 2][case % 2] = state);
        states
    }

    /// The graph rebuilt from the blocks upward. `rebuild` gets each gate, and its new entries.
    pub fn rebuilt(&self, mut rebuild: impl FnMut(&Self, Vec<Node>) -> Node) -> Node {
        let mut new = FxHashMap::<*const Self, Node>::default();
        for gate in self.gates() {
            let entries = gate.entries.iter().map(|entry| match entry {
                Node::Gate(inner) => new[&Arc::as_ptr(inner)].clone(),
                Node::Block(_) => entry.clone(),
            });
            let node = rebuild(gate, entries.collect());
            new.insert(gate, node);
        }
        new.remove(&std::ptr::from_ref(self)).expect("it is the last of its gates")
    }
}

impl From<Gate> for Node {
    fn from(gate: Gate) -> Self {
        Self::Gate(gate.into())
    }
}

impl Node {
    pub fn identity(&self) -> Identity {
        match self {
            Self::Block(block) => Identity::Block(*block),
            Self::Gate(gate) => Identity::Gate(Arc::as_ptr(gate)),
        }
    }

    pub fn as_block(&self) -> Option<BlockId> {
        if let Self::Block(block) = self { Some(*block) } else { None }
    }

    pub fn as_gate(&self) -> Option<&Gate> {
        if let Self::Gate(gate) = self { Some(gate) } else { None }
    }
}

/// `None` for an entry that leaves its gate.
fn resolved(
    study: &Study,
    entry: Entry,
    choices: &Choices,
    named: &mut FxHashMap<GateId, Option<Node>>,
) -> Option<Node> {
    let id = match entry {
        Entry::Block(block) => return Some(Node::Block(block)),
        Entry::Nothing => return None,
        Entry::Gate(id) => id,
    };
    if let Some(known) = named.get(&id) {
        return known.clone();
    }
    let gate = &study.gates[id];
    let node = match gate.rule {
        Rule::Choose(decision) => {
            let label = choices[decision].expect("a decision that is reached is made");
            resolved(study, gate.entries[label], choices, named)
        }
        Rule::All | Rule::AtLeast(_) => {
            let entries = gate.entries.iter().filter_map(|&e| resolved(study, e, choices, named));
            let entries = Vec::from_iter(entries);
            let need = if let Rule::AtLeast(need) = gate.rule { need } else { entries.len() };
            Some(Gate { need, entries, masks: gate.masks }.into())
        }
    };
    named.extend(gate.name.as_ref().map(|_| (id, node.clone())));
    node
}

/// The same function as an `all` gate with no `all` among its entries. Further down, no gate has one
/// entry, and an `all` stands directly in an `all` only if other gates share it. No `all` or `any` has
/// an entry twice.
pub fn flattened(gate: &Gate) -> Gate {
    let parents = gate.parents();
    let is_own = |entry: &Node| entry.as_gate().is_none() || parents[&entry.identity()] == 1;
    // The new gates that only one entry leads to.
    let mut unshared = FxHashSet::default();
    let top = gate.rebuilt(|old, new| {
        let mut entries = Vec::new();
        for (was, entry) in old.entries.iter().zip(new) {
            let is_inlined = is_own(was) && unshared.contains(&entry.identity());
            if !is_own(was) {
                unshared.remove(&entry.identity());
            }
            match entry.as_gate().filter(|inner| is_inlined && old.is_series() && inner.is_series())
            {
                Some(inner) => entries.extend_from_slice(&inner.entries),
                None => entries.push(entry),
            }
        }
        if old.is_associative() {
            let mut seen = FxHashSet::default();
            entries.retain(|entry| seen.insert(entry.identity()));
        }
        if let [only] = &entries[..] {
            return only.clone();
        }
        let node = Node::from(old.over(entries));
        unshared.insert(node.identity());
        node
    });
    let (mut entries, mut seen, mut waiting) = (Vec::new(), FxHashSet::default(), vec![&top]);
    while let Some(entry) = waiting.pop() {
        match entry.as_gate().filter(|gate| gate.is_series()) {
            _ if !seen.insert(entry.identity()) => {}
            Some(series) => waiting.extend(series.entries.iter().rev()),
            None => entries.push(entry.clone()),
        }
    }
    Gate::all(entries)
}
