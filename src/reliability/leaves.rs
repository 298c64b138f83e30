//! A gate as a decision diagram over leaves, each of which is a block or some blocks in series.

use super::diagram::{Diagram, Id, TooEntangled};
use super::gates::{Gate, Identity, Node};
use crate::study::BlockId;
use rustc_hash::FxHashMap;

pub struct Leaves {
    pub diagram: Diagram,
    /// For each variable of the diagram.
    pub blocks: Vec<Vec<BlockId>>,
}

impl Leaves {
    /// See [`Diagram::new`]. Each of the blocks `apart` is a leaf by itself.
    pub fn of(
        gate: &Gate,
        terminals: [Id; 3],
        apart: &[BlockId],
        may_be_violated: impl Fn(BlockId) -> bool,
    ) -> Result<Self, TooEntangled> {
        let mut grouper = Grouper {
            parents: gate.parents(),
            groups: FxHashMap::default(),
            done: FxHashMap::default(),
        };
        for &block in apart {
            grouper.parents.insert(Identity::Block(block), usize::MAX);
        }
        let grouped = grouper.gate(gate);
        let blocks_of = |first: BlockId| grouper.groups.get(&first).cloned().unwrap_or(vec![first]);
        let diagram = Diagram::new(&grouped, terminals, &|first| {
            blocks_of(first).into_iter().any(&may_be_violated)
        })?;
        Ok(Self {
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
