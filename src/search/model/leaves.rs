//! A gate as a decision diagram over leaves, each of which is a block or some blocks in series.

use crate::reliability::{Diagram, Gate, Identity, Node, may_be_violated};
use crate::study::{BlockId, Study};
use rustc_hash::FxHashMap;

pub struct Leaves {
    pub diagram: Diagram,
    /// For each variable of the diagram.
    pub blocks: Vec<Vec<BlockId>>,
}

impl Leaves {
    /// Only a block that `is_masked` can be violated there. `None` if the diagram is too large.
    pub fn of(study: &Study, gate: &Gate, is_masked: impl Fn(BlockId) -> bool) -> Option<Self> {
        let mut grouper = Grouper {
            parents: gate.parents(),
            groups: FxHashMap::default(),
            done: FxHashMap::default(),
        };
        let grouped = grouper.gate(gate);
        let blocks_of = |first: BlockId| grouper.groups.get(&first).cloned().unwrap_or(vec![first]);
        let can_be_violated = |first| {
            blocks_of(first)
                .into_iter()
                .any(|block| is_masked(block) && may_be_violated(study, block))
        };
        let diagram = Diagram::new(&grouped, [0, 1, 2], &can_be_violated).ok()?;
        Some(Self {
            blocks: diagram.variables.iter().map(|&first| blocks_of(first)).collect(),
            diagram,
        })
    }
}

/// Lets the first of the blocks that only one series has stand for them all.
struct Grouper {
    parents: FxHashMap<Identity, usize>,
    groups: FxHashMap<BlockId, Vec<BlockId>>,
    done: FxHashMap<Identity, Node>,
}

impl Grouper {
    fn gate(&mut self, gate: &Gate) -> Gate {
        let (mut entries, mut group) = (Vec::new(), Vec::new());
        for entry in &gate.entries {
            match entry {
                Node::Block(block) if gate.is_series() && self.parents[&entry.identity()] == 1 => {
                    if group.is_empty() {
                        entries.push(entry.clone());
                    }
                    group.push(*block);
                }
                Node::Block(_) => entries.push(entry.clone()),
                Node::Gate(inner) => {
                    if !self.done.contains_key(&entry.identity()) {
                        let grouped = self.gate(inner).into();
                        self.done.insert(entry.identity(), grouped);
                    }
                    entries.push(self.done[&entry.identity()].clone());
                }
            }
        }
        if let Some(&first) = group.first() {
            self.groups.insert(first, group);
        }
        gate.over(entries)
    }
}
