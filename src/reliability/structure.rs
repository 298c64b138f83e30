//! A function's gates, compiled for exact evaluation.
//!
//! A gate whose entries share no block is evaluated by counting. Only the entries that shared
//! blocks tie together go into a decision diagram, where each independent part is one variable.

use super::diagram::{Diagram, STATES, TooEntangled};
use super::gates::{Occurrences, flattened};
use super::outcome::{Measure, Outcome};
use crate::study::{BlockId, Gate, Node, State};

/// An index into the values of an evaluation: first the blocks, then the steps.
type Slot = usize;

#[derive(Debug, Clone)]
enum Step {
    /// A gate over independent entries.
    Count {
        need: usize,
        masks: bool,
        entries: Vec<Slot>,
    },
    Diagram(Diagram),
}

/// A gate over blocks that fail independently of one another.
#[derive(Debug, Clone)]
pub struct Structure {
    blocks: Vec<BlockId>,
    /// The last is the whole gate, which is always an `all` of independent parts.
    steps: Vec<Step>,
}

impl Structure {
    pub fn new(gate: &Gate) -> Result<Self, TooEntangled> {
        let mut structure = Self { blocks: gate.blocks(), steps: Vec::new() };
        let root = flattened(gate);
        let occurrences = root.occurrences();
        let parts = independent_parts(&root);
        let mut entries = Vec::new();
        for part in &parts {
            entries.push(structure.compile(part, &occurrences)?);
        }
        structure.steps.push(Step::Count { need: entries.len(), masks: false, entries });
        Ok(structure)
    }

    /// Each block once, in rising order.
    pub fn blocks(&self) -> &[BlockId] {
        &self.blocks
    }

    /// The outcome from those of [`Self::blocks`], in their order.
    pub fn outcome(&self, blocks: &[Outcome], scratch: &mut Vec<Outcome>) -> Outcome {
        scratch.clear();
        for step in &self.steps {
            let value =
                |slot: Slot| blocks.get(slot).unwrap_or_else(|| &scratch[slot - blocks.len()]);
            let outcome = match step {
                Step::Count { need, masks, entries } => {
                    count(*need, *masks, entries.iter().map(|&slot| *value(slot)))
                }
                Step::Diagram(diagram) => diagram.outcome(|slot| *value(slot)),
            };
            scratch.push(outcome);
        }
        scratch[self.steps.len() - 1]
    }

    /// The cumulative hazard. Summed over the parts in series, it stays finite where the
    /// probability of surviving them all underflows. `of_block` gives that of a block by its position.
    pub fn hazard(
        &self,
        blocks: &[Outcome],
        measure: Measure,
        of_block: impl Fn(usize) -> f64,
        scratch: &mut Vec<Outcome>,
    ) -> f64 {
        self.outcome(blocks, scratch);
        let Some(Step::Count { entries, .. }) = self.steps.last() else { return 0.0 };
        let of_part = |slot: Slot| match slot.checked_sub(blocks.len()) {
            Some(step) => scratch[step].hazard(measure),
            None => of_block(slot),
        };
        entries.iter().fold(0.0, |sum, &slot| sum + of_part(slot))
    }

    /// The number of decisions that one evaluation passes through.
    pub fn size(&self) -> usize {
        let of_step = |step: &Step| match step {
            Step::Count { entries, .. } => entries.len(),
            Step::Diagram(diagram) => diagram.nodes.len(),
        };
        self.steps.iter().map(of_step).sum()
    }

    /// For each block, the gate's state if that block alone is lost, and if it alone is violated.
    pub fn effects(&self) -> Vec<[State; 2]> {
        // For each slot, the gate's state for each state of the slot; filled from the top down.
        let mut effects = vec![STATES; self.blocks.len() + self.steps.len()];
        for (index, step) in self.steps.iter().enumerate().rev() {
            let above = effects[self.blocks.len() + index];
            match step {
                Step::Count { need, masks, entries } => {
                    let spare = *need < entries.len();
                    let own = [0, usize::from(!spare), if spare && *masks { 0 } else { 2 }];
                    entries.iter().for_each(|&slot| effects[slot] = own.map(|state| above[state]));
                }
                Step::Diagram(diagram) => {
                    for (variable, &slot) in diagram.variables.iter().enumerate() {
                        effects[slot] =
                            [0, 1, 2].map(|state| above[diagram.alone(variable, state)]);
                    }
                }
            }
        }
        effects[..self.blocks.len()].iter().map(|&[_, lost, violated]| [lost, violated]).collect()
    }

    /// Compiles a node whose blocks occur nowhere outside it.
    fn compile(&mut self, node: &Node, total: &Occurrences) -> Result<Slot, TooEntangled> {
        let gate = match node {
            Node::Block(block) => return Ok(self.blocks.partition_point(|other| other < block)),
            Node::Gate(gate) => gate,
        };
        let parts = independent_parts(gate);
        let step = if parts.iter().all(|part| part.is_module(total)) && parts.len() > 1 {
            let mut entries = Vec::new();
            for part in &parts {
                entries.push(self.compile(part, total)?);
            }
            let need = if gate.is_series() { entries.len() } else { gate.need };
            Step::Count { need, masks: gate.masks, entries }
        } else {
            Step::Diagram(Diagram::new(&self.over_slots(gate, total)?, [0, 1, 2])?)
        };
        self.steps.push(step);
        Ok(self.blocks.len() + self.steps.len() - 1)
    }

    /// The gate with a slot in place of each block and of each part that is independent of the rest.
    fn over_slots(&mut self, gate: &Gate, total: &Occurrences) -> Result<Gate, TooEntangled> {
        let (mut own, mut tied): (Vec<Node>, Vec<Node>) =
            gate.entries.iter().cloned().partition(|entry| entry.is_module(total));
        if gate.is_associative() && own.len() > 1 {
            own = vec![Node::Gate(gate.over(own))];
        }
        // With the shared blocks first, the diagram has less to remember.
        tied.sort_by_key(|entry| matches!(entry, Node::Gate(_)));
        let mut entries = Vec::new();
        for entry in &tied {
            entries.push(match entry {
                Node::Gate(gate) => Node::Gate(self.over_slots(gate, total)?),
                Node::Block(_) => Node::Block(self.compile(entry, total)?),
            });
        }
        for entry in &own {
            entries.push(Node::Block(self.compile(entry, total)?));
        }
        Ok(gate.over(entries))
    }
}

/// The entries, with those that share blocks gathered into gates of their own where the kind of
/// gate allows that.
fn independent_parts(gate: &Gate) -> Vec<Node> {
    if !gate.is_associative() {
        return gate.entries.clone();
    }
    let blocks_of = |entry: usize, link: &mut dyn FnMut(usize)| {
        gate.entries[entry].visit(&mut |block| link(block));
    };
    let gather = |members: Vec<usize>| match members[..] {
        [only] => gate.entries[only].clone(),
        _ => Node::Gate(gate.over(members.iter().map(|&m| gate.entries[m].clone()).collect())),
    };
    crate::partition::connected(gate.entries.len(), blocks_of).into_iter().map(gather).collect()
}

/// The outcome of a gate over independent entries.
fn count(need: usize, masks: bool, entries: impl ExactSizeIterator<Item = Outcome>) -> Outcome {
    if need == entries.len() {
        return entries.fold(Outcome::UP, Outcome::and);
    }
    // ways[j][v]: j entries are up so far (or `need` and more), and v says if one is violated.
    let (mut few, mut many) = ([[0.0; 2]; 8], Vec::new());
    let ways = few.get_mut(..=need).unwrap_or_else(|| {
        many.resize(need + 1, [0.0; 2]);
        &mut many
    });
    ways[0][0] = 1.0;
    for entry in entries {
        for j in (0..=need).rev() {
            let [clean, marred] = ways[j];
            let gained = if j > 0 { ways[j - 1] } else { [0.0; 2] };
            let stays = entry.lost + if j == need { entry.up } else { 0.0 };
            ways[j][0] = clean * stays + gained[0] * entry.up;
            ways[j][1] = marred * stays + (clean + marred) * entry.violated + gained[1] * entry.up;
        }
    }
    let short = |v: usize| ways[..need].iter().map(|way| way[v]).sum::<f64>();
    let [clean, marred] = ways[need];
    let (masked, unmasked) = if masks { (marred, 0.0) } else { (0.0, marred) };
    Outcome { up: clean + masked, lost: short(0), violated: short(1) + unmasked }
}
