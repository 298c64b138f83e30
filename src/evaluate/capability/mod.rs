//! The ASIL that a function can be trusted with against design faults, which strike every copy of a part.

mod elements;
mod faults;
pub mod rules;

pub use elements::{Element, ElementId, Exposed, Family, Trust, TrustedBlock, Unit};
pub use faults::{Fault, Faults};

use super::architecture::Compiled;
use crate::reliability::Measure;
use crate::study::{Asil, BlockId, Design, State, Study};
use std::collections::BTreeMap;

/// The most elements in a set that is listed.
const LARGEST_SET: usize = 4;
/// The most sets that are tried for a list.
const MOST_TRIED: usize = 300_000;

/// Some blocks that fail a function if each is in its state, or a worse one.
pub type Cut = Vec<(BlockId, State)>;

/// One function of a design.
pub struct Trusted<'a, 'c> {
    compiled: &'c Compiled,
    danger: Measure,
    /// For each of its members.
    blocks: Vec<TrustedBlock<'a>>,
}

/// The minimal sets of elements whose faults together violate a goal.
#[derive(Debug, Clone, Default)]
pub struct MinimalSets<'a> {
    /// The smallest come first.
    pub sets: Vec<Vec<Element<'a>>>,
    /// Whether there is no other.
    pub is_complete: bool,
}

impl<'a, 'c> Trusted<'a, 'c> {
    pub fn new(study: &'a Study, function: usize, compiled: &'c Compiled, design: &Design) -> Self {
        let (trust, mut blocks) = (Trust { study, function }, Vec::new());
        for (block, _) in compiled.members() {
            let here = (0..design.choices.len())
                .filter(|&task| study.host(task, &design.choices) == Some(block));
            let tasks = Vec::from_iter(here.filter_map(|task| trust.task(task)));
            blocks.push(trust.block(block, &design.blocks[block], &tasks));
        }

        // All copies of a part are one element, with the lowest level among their grades.
        let mut lowest = BTreeMap::new();
        for Element { id, level, .. } in blocks.iter().flat_map(TrustedBlock::elements) {
            let known = lowest.entry(id).or_insert(level);
            *known = level.min(*known);
        }
        for part in
            blocks.iter_mut().flat_map(|block| &mut block.units).flat_map(|(parts, _)| parts)
        {
            part.element.level = lowest[&part.element.id];
        }
        Self { compiled, danger: Measure::danger(study.functions[function].safe_state), blocks }
    }

    /// Each once.
    pub fn elements(&self) -> Vec<Element<'a>> {
        let mut elements = Vec::from_iter(self.blocks.iter().flat_map(TrustedBlock::elements));
        elements.sort_unstable();
        elements.dedup();
        elements
    }

    /// The blocks that have an element.
    pub fn blocks_with(&self, id: ElementId) -> Vec<BlockId> {
        let members = self.compiled.members().zip(&self.blocks);
        members
            .filter(|(_, trusted)| trusted.elements().any(|element| element.id == id))
            .map(|((block, _), _)| block)
            .collect()
    }

    fn cut(&self, fails: &impl Fn(&Element<'a>) -> bool) -> Cut {
        let states = self
            .compiled
            .members()
            .zip(&self.blocks)
            .map(|((block, _), trusted)| (block, trusted.state(fails)));
        states.filter(|&(_, state)| state != State::Up).collect()
    }

    fn is_violated(&self, fails: impl Fn(&Element<'a>) -> bool) -> bool {
        self.compiled.is_failed_by(&self.cut(&fails), self.danger)
    }

    /// The least worth of a set of elements that violates its goal. `None` if it has no element.
    pub fn capability(&self) -> Option<Asil> {
        let elements = self.elements();
        elements.first()?;
        Some(
            Faults::of(elements)
                .least_worth(|fault| self.is_violated(|element| fault.strikes(element))),
        )
    }

    /// Some faults that keep it below a level, each with no more blocks than it takes.
    pub fn weaknesses(&self, level: Asil, most: usize) -> Vec<(Fault<'a>, Cut)> {
        let violates = |fault: &Fault<'a>| self.is_violated(|element| fault.strikes(element));
        let mut weaknesses = Vec::new();
        for fault in Faults::of(self.elements()).below(level, most, violates) {
            let mut cut = self.cut(&|element| fault.strikes(element));
            for at in 0..cut.len() {
                for milder in [State::Up, State::Lost] {
                    let before = std::mem::replace(&mut cut[at].1, milder);
                    if self.compiled.is_failed_by(&cut, self.danger) {
                        break;
                    }
                    cut[at].1 = before;
                }
            }
            cut.retain(|&(_, state)| state != State::Up);
            weaknesses.push((fault, cut));
        }
        weaknesses
    }

    /// A set of the least worth that violates its goal, and of which no element can be spared. `None` at D.
    pub fn weakest_set(&self) -> Option<Vec<Element<'a>>> {
        let (mut set, violates) = (self.elements(), |fault: &Fault<'a>| {
            self.is_violated(|element| fault.strikes(element))
        });
        let fault = Faults::of(self.elements()).below(Asil::D, 1, violates).pop()?;
        set.retain(|element| fault.strikes(element));
        for at in (0..set.len()).rev() {
            let spared = set.remove(at);
            if !self.is_violated(|element| set.contains(element)) {
                set.insert(at, spared);
            }
        }
        Some(set)
    }

    pub fn minimal_sets(&self) -> MinimalSets<'a> {
        let elements = self.elements();
        let (mut sets, mut harmless, mut tried) =
            (Vec::<Vec<Element>>::new(), vec![Vec::<Element>::new()], 0);
        for _ in 0..LARGEST_SET {
            for smaller in std::mem::take(&mut harmless) {
                for &added in elements.iter().filter(|&added| smaller.last() < Some(added)) {
                    let set = [&smaller[..], &[added]].concat();
                    if sets.iter().any(|known| known.iter().all(|element| set.contains(element))) {
                        continue;
                    }
                    tried += 1;
                    if tried > MOST_TRIED {
                        return MinimalSets { sets, is_complete: false };
                    }
                    if self.is_violated(|element| set.contains(element)) {
                        &mut sets
                    } else {
                        &mut harmless
                    }
                    .push(set);
                }
            }
        }
        // A larger set starts with a harmless one, and has only later elements that make no known set with that.
        let may_grow = |set: &Vec<Element>| {
            let completes = |added: &Element| {
                sets.iter().any(|known| known.iter().all(|it| it == added || set.contains(it)))
            };
            self.is_violated(|element| {
                set.contains(element) || (set.last() < Some(element) && !completes(element))
            })
        };
        let is_complete = !harmless.iter().any(may_grow);
        MinimalSets { sets, is_complete }
    }
}

/// The sum, over the families of some elements, of the highest level in each; at most D.
pub fn worth(elements: &[Element]) -> Asil {
    let mut highest = BTreeMap::new();
    for element in elements {
        let known = highest.entry(element.family).or_insert(0);
        *known = (element.level as usize).max(*known);
    }
    Asil::ALL[highest.values().sum::<usize>().min(Asil::D as usize)]
}

/// Why a function misses its level.
#[derive(Debug, Clone, PartialEq)]
pub struct Shortfall {
    pub function: usize,
    /// Their design faults together violate its goal.
    pub elements: Vec<ElementId>,
    pub worth: Asil,
    /// The level of an independent partner that would make up for it.
    pub lacking: Asil,
}

impl Shortfall {
    pub fn of(
        study: &Study,
        function: usize,
        compiled: &Compiled,
        design: &Design,
    ) -> Option<Self> {
        let (goal, set) = (
            study.functions[function].least_capability()?,
            Trusted::new(study, function, compiled, design).weakest_set()?,
        );
        let worth = worth(&set);
        let lacking = Asil::ALL[(goal as usize).saturating_sub(worth as usize)];
        (worth < goal).then(|| Self {
            function,
            elements: set.iter().map(|element| element.id).collect(),
            worth,
            lacking,
        })
    }
}
