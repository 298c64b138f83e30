//! Orders of a diagram's variables. Each is that of a depth-first walk, which keeps the blocks of a
//! gate together; they differ in which entry of a gate it takes first.

use crate::reliability::gates::{Gate, Identity, Node};
use crate::study::BlockId;
use rustc_hash::{FxHashMap, FxHashSet};

pub fn stated(gate: &Gate) -> Vec<BlockId> {
    walked(gate, &|_| 0.0)
}

/// Light entries first; heavy ones first, after the shared blocks; and those with the most users
/// first. On the Aralia trees each is at times the only one to end.
pub fn others(gate: &Gate) -> [Vec<BlockId>; 3] {
    let (parents, mut weights) = (gate.parents(), FxHashMap::<Identity, f64>::default());
    for gate in gate.gates() {
        let weight =
            gate.entries.iter().map(|entry| weights.get(&entry.identity()).unwrap_or(&1.0)).sum();
        weights.insert(Identity::Gate(gate), weight);
    }
    let weight = |node: &Node| *weights.get(&node.identity()).unwrap_or(&1.0);
    let users = |node: &Node| parents[&node.identity()] as f64;
    let heavy = |node: &Node| {
        if node.as_block().is_some() && users(node) > 1.0 {
            f64::NEG_INFINITY
        } else {
            -weight(node)
        }
    };
    [walked(gate, &weight), walked(gate, &heavy), walked(gate, &|node| -users(node))]
}

/// The entries of the lowest `rank` go first.
fn walked(gate: &Gate, rank: &dyn Fn(&Node) -> f64) -> Vec<BlockId> {
    fn sorted<'a>(gate: &'a Gate, rank: &dyn Fn(&Node) -> f64) -> Vec<&'a Node> {
        let mut entries = Vec::from_iter(&gate.entries);
        entries.sort_by(|a, b| rank(a).total_cmp(&rank(b)));
        entries.reverse();
        entries
    }
    let (mut order, mut seen, mut waiting) = (Vec::new(), FxHashSet::default(), sorted(gate, rank));
    while let Some(node) = waiting.pop() {
        match node {
            _ if !seen.insert(node.identity()) => {}
            Node::Block(block) => order.push(*block),
            Node::Gate(inner) => waiting.extend(sorted(inner, rank)),
        }
    }
    order
}
