//! Ways to rearrange gates that leave their meaning as it is.

use crate::study::{BlockId, Gate, Node};

impl Gate {
    pub fn all(entries: Vec<Node>) -> Self {
        Self { need: entries.len(), entries, masks: false }
    }

    /// Whether some of its entries may be gathered into a gate of the same kind: `all` and `any`.
    pub fn is_associative(&self) -> bool {
        self.is_series() || self.need == 1
    }

    /// A gate of the same kind over other entries.
    pub fn over(&self, entries: Vec<Node>) -> Self {
        let need = if self.is_series() { entries.len() } else { self.need };
        Self { need, entries, masks: self.masks }
    }
}

impl Node {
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
