//! Ways to rearrange gates that leave their meaning as it is.

use crate::study::{BlockId, Gate, Node};

use rustc_hash::FxHashMap;

/// How often each block is named.
pub type Occurrences = FxHashMap<BlockId, usize>;

impl Gate {
    pub fn occurrences(&self) -> Occurrences {
        let mut counts = Occurrences::default();
        self.visit(&mut |block| *counts.entry(block).or_default() += 1);
        counts
    }

    pub fn all(entries: Vec<Node>) -> Self {
        Self { need: entries.len(), entries, masks: false, independent: false }
    }

    /// Whether some of its entries may be gathered into a gate of the same kind: `all` and `any`.
    pub fn is_associative(&self) -> bool {
        self.is_series() || self.need == 1
    }

    /// Whether it is more than a list of blocks that are all needed.
    pub fn is_nested(&self) -> bool {
        flattened(self).entries.iter().any(|entry| entry.as_gate().is_some())
    }

    /// A gate of the same kind over other entries.
    pub fn over(&self, entries: Vec<Node>) -> Self {
        let need = if self.is_series() { entries.len() } else { self.need };
        Self { need, entries, ..*self }
    }
}

impl Node {
    pub fn as_block(&self) -> Option<BlockId> {
        if let Self::Block(block) = self { Some(*block) } else { None }
    }

    pub fn as_gate(&self) -> Option<&Gate> {
        if let Self::Gate(gate) = self { Some(gate) } else { None }
    }

    /// Whether its blocks occur nowhere else in a gate with these `total` occurrences.
    pub fn is_module(&self, total: &Occurrences) -> bool {
        match self {
            Self::Block(block) => total[block] == 1,
            Self::Gate(gate) => gate.occurrences().iter().all(|(block, n)| total[block] == *n),
        }
    }

    /// Calls `visit` for each place where a block is named, from left to right.
    pub fn visit(&self, visit: &mut impl FnMut(BlockId)) {
        match self {
            Self::Block(block) => visit(*block),
            Self::Gate(gate) => gate.visit(visit),
        }
    }
}

/// The same function as an `all` gate, with no gate of one entry and no `all` directly in an `all`.
pub fn flattened(gate: &Gate) -> Gate {
    fn flatten(node: &Node, in_series: bool, into: &mut Vec<Node>) {
        match node {
            Node::Gate(gate) if gate.entries.len() == 1 || (in_series && gate.is_series()) => {
                gate.entries.iter().for_each(|entry| flatten(entry, in_series, into));
            }
            Node::Gate(gate) => {
                let mut entries = Vec::new();
                gate.entries.iter().for_each(|e| flatten(e, gate.is_series(), &mut entries));
                into.push(Node::Gate(gate.over(entries)));
            }
            Node::Block(_) => into.push(node.clone()),
        }
    }
    let mut entries = Vec::new();
    flatten(&Node::Gate(gate.clone()), true, &mut entries);
    Gate::all(entries)
}
