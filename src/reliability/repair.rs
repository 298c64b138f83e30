//! Gates under which a block is repaired while others do its job.
//!
//! What fails the function by itself adds its hazard, as in a series. The rest is the sum, over the lifetime
//! and the leaves, of the rate at which a leaf goes down times the probability that the gate is then down:
//!
//! ```text
//! H = Σ fatal hazards + ∫ Σᵢ ρᵢ(t) · F(t | leaf i is down) dt
//! ```
//!
//! That is Vesely's rate (1970), without the factor for the gate's being up just before. So it is a little
//! higher, and it never falls as a block gets worse, which the search rests on.

use super::diagram::{Diagram, TooEntangled};
use super::figures::{BlockFigures, Reading};
use super::gates::Gate;
use super::leaves::Leaves;
use super::outcome::{Counted, Measure, Outcome};
use crate::study::{BlockId, State};

#[derive(Debug)]
pub struct Repaired {
    /// Its terminals are up and down.
    pub diagram: Diagram,
    /// The blocks that can fail it alone, each with its hazard of doing so.
    pub fatal: Vec<(BlockId, Reading)>,
    /// For each variable of the diagram, its blocks but for those whose loss is fatal.
    leaves: Vec<Vec<(BlockId, Share)>>,
}

/// What the gate must know of a block in a leaf.
#[derive(Debug, Clone, Copy)]
enum Share {
    /// Its violation is fatal, and so is counted apart.
    Lost,
    /// Whether it is lost or violated makes no difference.
    Down,
    LostOrViolated,
}

/// For each variable, whether the diagram tells its loss from its violation.
fn has_three_states(diagram: &Diagram) -> Vec<bool> {
    let mut has = vec![false; diagram.variables.len()];
    for node in &diagram.nodes[3..] {
        has[node.variable as usize] |= node.branches[1] != node.branches[2];
    }
    has
}

impl Repaired {
    /// `effects` are the gate's states if a block alone is lost, and if it alone is violated.
    pub fn new(
        gate: &Gate,
        effects: impl Fn(BlockId) -> [State; 2],
        may_be_violated: impl Fn(BlockId) -> bool,
    ) -> Result<Self, TooEntangled> {
        let fatal = |block| Counted::fatal(effects(block), Measure::Down);
        let leaves = |apart: &[BlockId]| {
            Leaves::of(gate, [0, 1, 1], apart, |block| {
                fatal(block).is_none() && may_be_violated(block)
            })
        };

        // Where it matters whether a leaf is lost or violated, its blocks' figures do not simply add up.
        let grouped = leaves(&[])?;
        let told_apart = grouped
            .blocks
            .iter()
            .zip(has_three_states(&grouped.diagram))
            .filter(|&(blocks, has)| has && blocks.len() > 1);
        let apart = Vec::from_iter(told_apart.flat_map(|(blocks, _)| blocks).copied());
        let Leaves { diagram, blocks } = if apart.is_empty() { grouped } else { leaves(&apart)? };
        let tells_apart = has_three_states(&diagram);

        let mut repaired = Self { diagram, fatal: Vec::new(), leaves: Vec::new() };
        for block in gate.blocks() {
            match fatal(block) {
                Some(Counted::Down) => {
                    repaired.fatal.push((block, Reading::Hazard(Measure::Down, Counted::Down)))
                }
                Some(_) => repaired.fatal.push((block, Reading::RepairedViolation)),
                None => {}
            }
        }
        for (blocks, tells_apart) in blocks.into_iter().zip(tells_apart) {
            let share = |block| match fatal(block) {
                Some(Counted::Down) => None,
                Some(_) => Some((block, Share::Lost)),
                None => {
                    Some((block, if tells_apart { Share::LostOrViolated } else { Share::Down }))
                }
            };
            repaired.leaves.push(blocks.into_iter().filter_map(share).collect());
        }
        Ok(repaired)
    }

    /// The sums that one node's term is made from: each leaf's hazards of being down and violated, and then
    /// each leaf's steps to being lost and violated.
    pub fn sums(&self, node: usize) -> Vec<Vec<(BlockId, Reading)>> {
        let count = self.leaves.len();
        let mut sums = vec![Vec::new(); 4 * count];
        for (leaf, blocks) in self.leaves.iter().enumerate() {
            for &(block, share) in blocks {
                let (down, lost) = match share {
                    Share::Lost => (Counted::Lost, Counted::Lost),
                    Share::Down => (Counted::Down, Counted::Down),
                    Share::LostOrViolated => (Counted::Down, Counted::Lost),
                };
                sums[2 * leaf].push((block, Reading::At(node, down)));
                sums[2 * (count + leaf)].push((block, Reading::Step(node, lost)));
                if let Share::LostOrViolated = share {
                    sums[2 * leaf + 1].push((block, Reading::At(node, Counted::Violated)));
                    sums[2 * (count + leaf) + 1]
                        .push((block, Reading::Step(node, Counted::Violated)));
                }
            }
        }
        sums
    }

    /// The hazard of having been down by the end of the lifetime.
    pub fn hazard<'f>(&self, nodes: usize, figures: impl Fn(BlockId) -> &'f BlockFigures) -> f64 {
        let total = |terms: &Vec<(BlockId, Reading)>| {
            terms.iter().map(|&(block, reading)| reading.of(figures(block))).sum::<f64>()
        };
        let mut hazard = total(&self.fatal);
        for node in 0..nodes {
            let sums = Vec::from_iter(self.sums(node).iter().map(total));
            let (hazards, steps) = sums.split_at(sums.len() / 2);
            let leaves =
                Vec::from_iter(hazards.chunks(2).map(|leaf| Outcome::of_hazards(leaf[0], leaf[1])));
            let given = self.diagram.down_given(&leaves);
            hazard +=
                steps.iter().zip(given.as_flattened()).map(|(step, down)| step * down).sum::<f64>();
        }
        hazard
    }
}
