//! A function's gates, compiled for exact evaluation.
//!
//! A gate whose entries share no block is evaluated by counting. Only the entries that shared
//! blocks tie together go into a decision diagram, where each independent part is one variable.

use super::diagram::{Diagram, STATES, TooEntangled};
use super::gates::{Gate, Identity, Node, flattened};
use super::modules::Modules;
use super::outcome::{Measure, Outcome};
use crate::study::{BlockId, State};
use rustc_hash::FxHashMap;

/// An index into the values of an evaluation: first the blocks, then the steps.
type Slot = usize;

#[derive(Debug, Clone)]
enum Step {
    /// A gate over independent entries.
    Count { need: usize, masks: bool, entries: Vec<Slot> },
    /// With the gate's state if one variable alone is lost, and if it alone is violated.
    Diagram(Diagram, Vec<[u8; 2]>),
}

impl Step {
    fn outcome(&self, of: impl Fn(Slot) -> Outcome) -> Outcome {
        match self {
            Self::Count { need, masks, entries } => {
                count(*need, *masks, entries.iter().map(|&slot| of(slot)))
            }
            Self::Diagram(diagram, _) => diagram.outcome(of),
        }
    }
}

/// A gate over blocks that fail independently of one another.
#[derive(Debug, Clone)]
pub struct Structure {
    blocks: Vec<BlockId>,
    /// The last is the whole gate, which is always an `all` of independent parts.
    steps: Vec<Step>,
}

impl Structure {
    /// A block that cannot be violated makes for smaller diagrams.
    pub fn new(
        gate: &Gate,
        may_be_violated: impl Fn(BlockId) -> bool,
    ) -> Result<Self, TooEntangled> {
        let root = flattened(gate);
        let blocks = root.blocks();
        let mut compiler = Compiler {
            may_be_violated: blocks.iter().map(|&block| may_be_violated(block)).collect(),
            structure: Self { blocks, steps: Vec::new() },
            modules: Modules::new(&root),
            renamed: FxHashMap::default(),
        };
        let entries = compiler.sets(&root, &compiler.modules.independent_sets(&root))?;
        compiler.add(Step::Count { need: entries.len(), masks: false, entries });
        Ok(compiler.structure)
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
            let outcome = step.outcome(|slot| *value(slot));
            scratch.push(outcome);
        }
        scratch[self.steps.len() - 1]
    }

    /// The cumulative hazard of each of its [`independent_parts`]. Their sum stays finite where the probability
    /// of surviving them all underflows. `of_block` gives that of a block by its position.
    pub fn hazards(
        &self,
        blocks: &[Outcome],
        measure: Measure,
        of_block: impl Fn(usize) -> f64,
        scratch: &mut Vec<Outcome>,
    ) -> Vec<f64> {
        self.outcome(blocks, scratch);
        let Some(Step::Count { entries, .. }) = self.steps.last() else { return Vec::new() };
        let of_part = |&slot: &Slot| match slot.checked_sub(blocks.len()) {
            Some(step) => scratch[step].hazard(measure),
            None => of_block(slot),
        };
        entries.iter().map(of_part).collect()
    }

    /// The probability of failing, and for each block what it gains for each unit of probability that
    /// moves from up to lost, and from up to violated. It is linear in each block.
    pub fn importances(
        &self,
        blocks: &[Outcome],
        measure: Measure,
        scratch: &mut Vec<Outcome>,
    ) -> (Outcome, Vec<[f64; 2]>) {
        let whole = self.outcome(blocks, scratch);
        let value = |slot: Slot| *blocks.get(slot).unwrap_or_else(|| &scratch[slot - blocks.len()]);
        let mut gains = vec![[0.0; 2]; blocks.len() + self.steps.len() - 1];
        gains.push([State::Lost, State::Violated].map(|state| f64::from(measure.counts(state))));
        for (index, step) in self.steps.iter().enumerate().rev() {
            let [lost, violated] = gains[blocks.len() + index];
            let mut give = |slot: Slot, by_state: [f64; 3]| {
                gains[slot] = [by_state[1] - by_state[0], by_state[2] - by_state[0]]
            };
            match step {
                Step::Diagram(diagram, _) => diagram.slopes(value, [0.0, lost, violated], give),
                Step::Count { need, entries, .. } if *need == entries.len() => {
                    let mut later = vec![Outcome::UP; entries.len() + 1];
                    for (at, &slot) in entries.iter().enumerate().rev() {
                        later[at] = value(slot).and(later[at + 1]);
                    }
                    let mut earlier = Outcome::UP;
                    for (at, &slot) in entries.iter().enumerate() {
                        let given = STATES
                            .map(|state| earlier.and(later[at + 1]).and(Outcome::certain(state)));
                        give(
                            slot,
                            given.map(|outcome| outcome.lost * lost + outcome.violated * violated),
                        );
                        earlier = earlier.and(value(slot));
                    }
                }
                Step::Count { need, masks, entries } => {
                    for &slot in entries {
                        let given = |state| {
                            let each = entries.iter().map(|&entry| {
                                if entry == slot { Outcome::certain(state) } else { value(entry) }
                            });
                            let outcome = count(*need, *masks, each);
                            outcome.lost * lost + outcome.violated * violated
                        };
                        give(slot, STATES.map(given));
                    }
                }
            }
        }
        gains.truncate(blocks.len());
        (whole, gains)
    }

    /// For each block, the blocks with which it is a minimal cut set of two: its loss and that of one of
    /// them take the gate down, and neither does alone. All go by their positions.
    pub fn partners(&self) -> Vec<Vec<usize>> {
        let effects = self.effects();
        let is_backed_up = |at: usize| effects[at][0] == State::Up;
        let mut partners = vec![Vec::new(); self.blocks.len()];
        let (mut outcomes, mut scratch) = (vec![Outcome::UP; self.blocks.len()], Vec::new());
        for lost in (0..self.blocks.len()).filter(|&at| is_backed_up(at)) {
            outcomes[lost] = Outcome::certain(State::Lost);
            // With every state certain, an importance is 1 or 0.
            let (_, importances) = self.importances(&outcomes, Measure::Down, &mut scratch);
            for (other, [if_lost, _]) in importances.into_iter().enumerate() {
                if is_backed_up(other) && if_lost > 0.5 {
                    partners[lost].push(other);
                }
            }
            outcomes[lost] = Outcome::UP;
        }
        partners
    }

    /// The number of decisions that one evaluation passes through.
    pub fn size(&self) -> usize {
        let of_step = |step: &Step| match step {
            Step::Count { entries, .. } => entries.len(),
            Step::Diagram(diagram, _) => diagram.nodes.len(),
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
                    let by_state = [0, usize::from(!spare), if spare && *masks { 0 } else { 2 }];
                    entries
                        .iter()
                        .for_each(|&slot| effects[slot] = by_state.map(|state| above[state]));
                }
                Step::Diagram(diagram, alone) => {
                    for (&slot, &[lost, violated]) in diagram.variables.iter().zip(alone) {
                        effects[slot] = [0, lost, violated].map(|state| above[usize::from(state)]);
                    }
                }
            }
        }
        effects[..self.blocks.len()].iter().map(|&[_, lost, violated]| [lost, violated]).collect()
    }
}

/// A gate as parts in series that have no block in common.
pub fn independent_parts(gate: &Gate) -> Vec<Gate> {
    let root = flattened(gate);
    Modules::new(&root).independent_sets(&root).into_iter().map(Gate::all).collect()
}

struct Compiler {
    structure: Structure,
    /// For each slot.
    may_be_violated: Vec<bool>,
    modules: Modules,
    /// What stands for a node in its diagram.
    renamed: FxHashMap<Identity, Node>,
}

impl Compiler {
    fn add(&mut self, step: Step) -> Slot {
        let (Step::Count { entries, .. } | Step::Diagram(Diagram { variables: entries, .. }, _)) =
            &step;
        self.may_be_violated.push(entries.iter().any(|&slot| self.may_be_violated[slot]));
        self.structure.steps.push(step);
        self.structure.blocks.len() + self.structure.steps.len() - 1
    }

    fn module(&mut self, node: &Node) -> Result<Slot, TooEntangled> {
        let gate = match node {
            Node::Block(block) => return Ok(self.structure.blocks.partition_point(|b| b < block)),
            Node::Gate(gate) => gate,
        };
        let sets = self.modules.independent_sets(gate);
        if sets.len() == 1 || (sets.len() < gate.entries.len() && !gate.is_associative()) {
            return self.diagram(gate);
        }
        let entries = self.sets(gate, &sets)?;
        Ok(self.count(gate, entries))
    }

    /// A gate like `gate` over independent slots.
    fn count(&mut self, gate: &Gate, entries: Vec<Slot>) -> Slot {
        let need = if gate.is_series() { entries.len() } else { gate.need };
        self.add(Step::Count { need, masks: gate.masks, entries })
    }

    /// A slot for each independent set of a gate's entries.
    fn sets(&mut self, gate: &Gate, sets: &[Vec<Node>]) -> Result<Vec<Slot>, TooEntangled> {
        let slot = |set: &Vec<Node>| match &set[..] {
            [only] => self.module(only),
            _ => self.diagram(&gate.over(set.clone())),
        };
        sets.iter().map(slot).collect()
    }

    fn diagram(&mut self, gate: &Gate) -> Result<Slot, TooEntangled> {
        let gate = self.over_slots(gate)?;
        let diagram = Diagram::new(&gate, [0, 1, 2], &|slot| self.may_be_violated[slot])?;
        let alone = gate.states_alone(&diagram.variables);
        Ok(self.add(Step::Diagram(diagram, alone)))
    }

    /// The gate with a slot in place of each module.
    fn over_slots(&mut self, gate: &Gate) -> Result<Gate, TooEntangled> {
        let (nodes, mut tied): (Vec<&Node>, Vec<&Node>) =
            gate.entries.iter().partition(|entry| self.modules.is_own(entry));
        // With the shared modules first, the diagram has less to remember.
        tied.sort_by_key(|entry| !self.modules.is_module(entry));
        let mut entries: Vec<Node> =
            tied.into_iter().map(|entry| self.rename(entry)).collect::<Result<_, _>>()?;
        let mut slots: Vec<Slot> =
            nodes.into_iter().map(|entry| self.module(entry)).collect::<Result<_, _>>()?;
        if gate.is_associative() && slots.len() > 1 {
            slots = vec![self.count(gate, slots)];
        }
        entries.extend(slots.into_iter().map(Node::Block));
        Ok(gate.over(entries))
    }

    fn rename(&mut self, node: &Node) -> Result<Node, TooEntangled> {
        if let Some(known) = self.renamed.get(&node.identity()) {
            return Ok(known.clone());
        }
        let new = match node.as_gate().filter(|_| !self.modules.is_module(node)) {
            Some(gate) => self.over_slots(gate)?.into(),
            None => Node::Block(self.module(node)?),
        };
        self.renamed.insert(node.identity(), new.clone());
        Ok(new)
    }
}

/// The outcome of a gate over independent entries.
fn count(need: usize, masks: bool, entries: impl ExactSizeIterator<Item = Outcome>) -> Outcome {
    if need == entries.len() {
        return entries.fold(Outcome::UP, Outcome::and);
    }
    if need == 1 {
        return entries.fold(Outcome::certain(State::Lost), |a, b| a.or(b, masks));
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
