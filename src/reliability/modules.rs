//! The parts of a graph of gates that fail independently of the rest.

use super::gates::{Gate, Identity, Node};
use rustc_hash::FxHashMap;

/// When a depth-first walk met a node.
#[derive(Debug, Clone, Copy)]
struct Visits {
    first: usize,
    last: usize,
    /// When it had seen all that is under the node.
    left: usize,
    count: usize,
}

/// A gate is a *module* if nothing under it is met before the walk enters it or after the walk leaves
/// it (Dutuit and Rauzy 1996). A block always is one.
pub struct Modules {
    /// For each node, whether it is a module, and of how many gates it is an entry.
    nodes: FxHashMap<Identity, (bool, usize)>,
}

impl Modules {
    pub fn new(root: &Gate) -> Self {
        let mut visits = FxHashMap::default();
        walk(root, &mut visits, &mut 0);
        let mut nodes: FxHashMap<_, _> =
            visits.iter().map(|(&node, visits)| (node, (true, visits.count))).collect();
        let mut spans = FxHashMap::<Identity, (usize, usize)>::default();
        for gate in root.gates() {
            let span =
                gate.entries.iter().map(Node::identity).fold((usize::MAX, 0), |all, entry| {
                    let (visits, below) = (visits[&entry], spans.get(&entry).unwrap_or(&all));
                    (all.0.min(visits.first).min(below.0), all.1.max(visits.last).max(below.1))
                });
            let id = Identity::Gate(gate);
            spans.insert(id, span);
            if let Some(visits) = visits.get(&id) {
                nodes.insert(id, (visits.first < span.0 && span.1 <= visits.left, visits.count));
            }
        }
        Self { nodes }
    }

    /// Whether nothing leads to what is under it, but through it.
    pub fn is_module(&self, node: &Node) -> bool {
        self.nodes[&node.identity()].0
    }

    /// Whether it is also the entry of one gate only.
    pub fn is_own(&self, node: &Node) -> bool {
        self.nodes[&node.identity()] == (true, 1)
    }

    /// The entries of a module, in sets that have no block in common.
    pub fn independent_sets(&self, gate: &Gate) -> Vec<Vec<Node>> {
        // Each node belongs to the first entry that leads to it.
        let mut owners = FxHashMap::default();
        let mut links = vec![Vec::new(); gate.entries.len()];
        for (at, entry) in gate.entries.iter().enumerate().filter(|(_, node)| !self.is_own(node)) {
            let mut waiting = vec![entry];
            while let Some(node) = waiting.pop() {
                let known = owners.len();
                links[at].push(*owners.entry(node.identity()).or_insert(at));
                if owners.len() > known && !self.is_module(node) {
                    waiting.extend(node.as_gate().into_iter().flat_map(|inner| &inner.entries));
                }
            }
        }
        let sets = crate::partition::connected(links.len(), |at, link| {
            links[at].iter().for_each(|&other| link(other));
        });
        sets.iter().map(|set| set.iter().map(|&at| gate.entries[at].clone()).collect()).collect()
    }
}

fn walk(gate: &Gate, visits: &mut FxHashMap<Identity, Visits>, time: &mut usize) {
    for entry in &gate.entries {
        *time += 1;
        let (id, now) = (entry.identity(), *time);
        let seen =
            visits.entry(id).or_insert(Visits { first: now, last: now, left: now, count: 0 });
        (seen.last, seen.count) = (now, seen.count + 1);
        if let Some(inner) = entry.as_gate().filter(|_| seen.count == 1) {
            walk(inner, visits, time);
            visits.entry(id).and_modify(|visits| visits.left = *time);
        }
    }
}
