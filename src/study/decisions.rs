//! The decisions that a study leaves open, and what is there once they are made.

use super::{BlockId, Design, Entry, Reach, Rigour, Study, Units, Variant};
use crate::diagnostic::{Diagnostic, Place, Result};

/// An index into a study's decisions.
pub type DecisionId = usize;

/// For each decision, the index of its label. `None` if it is not made; within a search, also if it
/// is still open.
pub type Choices = Vec<Option<usize>>;

/// All the choices of one name.
#[derive(Debug, Clone)]
pub struct Decision {
    pub name: String,
    /// Never empty.
    pub labels: Vec<String>,
    /// The label that every design must have.
    pub fixed: Option<usize>,
    /// For a task, the block of each label. Otherwise empty.
    pub hosts: Vec<BlockId>,
    /// What the task takes of each of the study's loads; empty without `uses`.
    pub uses: Vec<f64>,
    /// Against design faults, a task counts as a part of each unit of its host, with these three keys.
    pub asil: Option<Rigour>,
    pub family: Option<String>,
    pub fails_silent: bool,
    pub place: Place,
}

impl Decision {
    pub fn allows(&self, label: usize) -> bool {
        self.fixed.is_none_or(|fixed| fixed == label)
    }

    /// The labels that it allows.
    pub fn open_labels(&self) -> impl Iterator<Item = usize> {
        (0..self.labels.len()).filter(|&label| self.allows(label))
    }
}

/// Decisions whose alternatives must have no block in common.
#[derive(Debug, Clone)]
pub struct Apart {
    /// Their names, as one text.
    pub name: String,
    pub decisions: Vec<DecisionId>,
}

/// What some choices settle.
#[derive(Debug, Clone)]
pub struct Makeup {
    /// Only those that are surely made have their label.
    pub choices: Choices,
    /// The decisions that are surely made and have no label yet, rising.
    pub pending: Vec<DecisionId>,
    /// For each block, whether it is surely there.
    pub is_present: Vec<bool>,
}

/// A question about an architecture, given some of its choices.
pub enum Holds {
    Yes,
    No,
    DependsOn(DecisionId),
}

impl Study {
    /// The choices before any is made but those that the study fixes.
    pub(crate) fn undecided(&self) -> Choices {
        self.decisions.iter().map(|decision| decision.fixed).collect()
    }

    /// What surely lies under `from`.
    pub(crate) fn picked(&self, from: impl IntoIterator<Item = Entry>, choices: &Choices) -> Reach {
        self.reach(from, |decision, label| choices[decision] == Some(label))
    }

    pub(crate) fn makeup(&self, choices: &Choices) -> Makeup {
        let mut is_present = vec![true; self.blocks.len()];
        let mut made = vec![None; choices.len()];
        if self.decisions.is_empty() {
            return Makeup { choices: made, pending: Vec::new(), is_present };
        }
        // A block that no function names is there all the same, and so is the network.
        self.reach(self.roots(), |_, _| true).blocks.iter().for_each(|&b| is_present[b] = false);
        let Reach { blocks, mut decisions, .. } = self.picked(self.roots(), choices);
        let network = self.network.iter().map(|network| network.block);
        blocks.into_iter().chain(network).for_each(|block| is_present[block] = true);
        decisions.iter().for_each(|&decision| made[decision] = choices[decision]);
        decisions.retain(|&decision| choices[decision].is_none());
        Makeup { choices: made, pending: decisions, is_present }
    }

    /// For each block, whether some design may have it.
    pub(crate) fn may_be_present(&self) -> Vec<bool> {
        let mut may = self.makeup(&self.undecided()).is_present;
        self.possible(self.roots()).blocks.into_iter().for_each(|block| may[block] = true);
        may
    }

    /// Calls `visit` with each architecture that the study allows, until it returns false. Returns
    /// whether it saw them all.
    pub(crate) fn each_architecture(&self, visit: &mut impl FnMut(&Choices) -> bool) -> bool {
        let mut waiting = vec![vec![None; self.decisions.len()]];
        while let Some(choices) = waiting.pop() {
            if self.unmade_fixed(&choices).is_some() {
                continue;
            }
            let Some(&next) = self.makeup(&choices).pending.first() else {
                if !visit(&choices) {
                    return false;
                }
                continue;
            };
            let labels = Vec::from_iter(self.decisions[next].open_labels());
            waiting.extend(labels.into_iter().rev().map(|label| with(&choices, next, label)));
        }
        true
    }

    /// A decision that is fixed, and that no architecture with these choices makes.
    pub(crate) fn unmade_fixed(&self, choices: &Choices) -> Option<DecisionId> {
        let mut fixed =
            (0..choices.len()).filter(|&d| self.decisions[d].fixed.is_some()).peekable();
        fixed.peek()?;
        let is_left = |d: DecisionId, label| match choices[d] {
            Some(id) => id == label,
            None => self.decisions[d].allows(label),
        };
        let made = self.reach(self.roots(), is_left).decisions;
        fixed.find(|decision| !made.contains(decision))
    }

    /// The first architecture that the study allows.
    pub(crate) fn first_architecture(&self) -> Result<Choices> {
        let mut first = None;
        self.each_architecture(&mut |choices| first.replace(choices.clone()).is_some());
        first.ok_or_else(|| {
            let fixed = self.decisions.iter().position(|decision| decision.fixed.is_some());
            let unmade = self.unmade_fixed(&vec![None; self.decisions.len()]).or(fixed);
            let decision = &self.decisions[unmade.expect("only a fixed decision rules one out")];
            let cause = format!("`{}` is fixed, but no design makes that decision", decision.name);
            let remedy = "Leave it open, or allow an alternative that it stands in.";
            Diagnostic::new(cause, remedy).at(&decision.place).into()
        })
    }

    /// Some choices under which `question` holds, whatever is fixed. `Err` if that takes too long
    /// to tell.
    pub(crate) fn witness(
        &self,
        question: impl Fn(&Choices) -> Holds,
    ) -> Result<Option<Choices>, ()> {
        const MOST_STEPS: usize = 20_000;
        let mut waiting = vec![vec![None; self.decisions.len()]];
        for _ in 0..MOST_STEPS {
            let Some(choices) = waiting.pop() else { return Ok(None) };
            match question(&choices) {
                Holds::Yes => return Ok(Some(choices)),
                Holds::No => {}
                Holds::DependsOn(next) => {
                    let labels = (0..self.decisions[next].labels.len()).rev();
                    waiting.extend(labels.map(|label| with(&choices, next, label)));
                }
            }
        }
        Err(())
    }

    /// Whether `wanted` holds of what lies under the functions. It must hold of more if of less.
    pub(crate) fn reaches(&self, choices: &Choices, wanted: impl Fn(&Reach) -> bool) -> Holds {
        let is_left = |d: DecisionId, label| choices[d].is_none_or(|choice| choice == label);
        let sure = self.picked(self.roots(), choices);
        if wanted(&sure) {
            return Holds::Yes;
        }
        let leads_there = |&id: &usize| {
            let decision = self.gates[id].decision().filter(|&id| choices[id].is_none())?;
            wanted(&self.reach([Entry::Gate(id)], is_left)).then_some(decision)
        };
        sure.gates.iter().find_map(leads_there).map_or(Holds::No, Holds::DependsOn)
    }

    /// Whether an entry is a choice of nothing, and so leaves its gate.
    pub(crate) fn may_leave(&self, mut entry: Entry, choices: &Choices) -> Holds {
        while let Entry::Gate(id) = entry
            && let Some(decision) = self.gates[id].decision()
        {
            let Some(label) = choices[decision] else {
                let is_block = |entry: &Entry| matches!(entry, Entry::Block(_));
                let stays = self.gates[id].entries.iter().all(is_block);
                return if stays { Holds::No } else { Holds::DependsOn(decision) };
            };
            entry = self.gates[id].entries[label];
        }
        if entry == Entry::Nothing { Holds::Yes } else { Holds::No }
    }

    pub(crate) fn leaves(&self, entry: Entry, choices: &Choices) -> bool {
        matches!(self.may_leave(entry, choices), Holds::Yes)
    }

    /// `layout: dual, backup: none`
    pub(crate) fn choices_name(&self, choices: &Choices) -> String {
        let each = self.labelled(choices).map(|(name, label)| format!("{name}: {label}"));
        Vec::from_iter(each).join(", ")
    }

    /// The name and the label of each decision that is made.
    pub(crate) fn labelled(&self, choices: &Choices) -> impl Iterator<Item = (&str, &str)> {
        let pairs = self.decisions.iter().zip(choices);
        pairs.filter_map(|(decision, label)| {
            Some((decision.name.as_str(), decision.labels[(*label)?].as_str()))
        })
    }

    /// Each decision that is made, with each other label that it allows.
    pub(crate) fn other_labels(
        &self,
        choices: &Choices,
    ) -> impl Iterator<Item = (DecisionId, usize)> {
        let made = choices.iter().enumerate().filter_map(|(id, item)| Some((id, (*item)?)));
        made.flat_map(|(id, item)| {
            self.decisions[id]
                .open_labels()
                .filter(move |&label| label != item)
                .map(move |label| (id, label))
        })
    }

    /// The design with another label for one decision. `None` if that leaves anything to choose.
    pub(crate) fn redecided(
        &self,
        design: &Design,
        id: DecisionId,
        label: usize,
    ) -> Option<Design> {
        let Makeup { choices, pending, is_present } =
            self.makeup(&with(&design.choices, id, label));
        let units = |block: BlockId| {
            let mut tied =
                design.present().filter(|entry| self.leader(entry.0) == self.leader(block));
            let only = || Some(vec![self.only_units(&self.blocks[block])?]);
            match design.blocks[block].is_empty() {
                _ if !is_present[block] => Some(Vec::new()),
                true => tied.next().map(|entry| entry.1.to_vec()).or_else(only),
                false => Some(design.blocks[block].clone()),
            }
        };
        let blocks = (0..self.blocks.len()).map(units).collect::<Option<_>>()?;
        pending.is_empty().then_some(Design { blocks, choices, cycle: design.cycle })
    }

    /// The block that a task runs on, if it is placed.
    pub(crate) fn host(&self, task: DecisionId, choices: &Choices) -> Option<BlockId> {
        self.decisions[task].hosts.get(choices[task]?).copied()
    }

    /// The tasks with `uses` that run on a block.
    pub(crate) fn tasks_on(
        &self,
        block: BlockId,
        choices: &Choices,
    ) -> impl Iterator<Item = DecisionId> {
        let with_uses = (0..choices.len()).filter(|&task| !self.decisions[task].uses.is_empty());
        with_uses.filter(move |&task| self.host(task, choices) == Some(block))
    }

    /// What the tasks on a block take of one load.
    pub(crate) fn load_on(&self, block: BlockId, load: usize, choices: &Choices) -> f64 {
        self.tasks_on(block, choices).map(|task| self.decisions[task].uses[load]).sum()
    }

    /// What one unit offers of a load.
    pub(crate) fn offer(&self, variant: Variant, load: usize) -> f64 {
        let name = &self.loads[load].name;
        self.summed(variant, |piece| self.part(piece).offers.get(name).copied().unwrap_or(0.0))
    }

    /// Each unit of a host runs all its tasks, so the host offers the least that one of them does.
    pub(crate) fn least_offer(&self, units: &[Units], load: usize) -> f64 {
        units.iter().map(|units| self.offer(units.variant, load)).fold(f64::INFINITY, f64::min)
    }

    /// The share of its offer that a host's tasks take; above 1 they do not fit.
    pub(crate) fn fill(&self, host: BlockId, units: &[Units], load: usize, of: &Choices) -> f64 {
        let taken = self.load_on(host, load, of);
        if taken == 0.0 { 0.0 } else { taken / self.least_offer(units, load) }
    }

    /// The host with the highest such share, and that share.
    pub(crate) fn fullest(&self, design: &Design, load: usize) -> Option<(BlockId, f64)> {
        let hosts = (0..design.choices.len()).filter_map(|task| self.host(task, &design.choices));
        let fill = |host: BlockId| self.fill(host, &design.blocks[host], load, &design.choices);
        hosts.map(|host| (host, fill(host))).min_by(|a, b| b.1.total_cmp(&a.1))
    }

    /// The blocks that several of a group's decisions surely have.
    pub(crate) fn clashes(&self, group: usize, choices: &Choices) -> Vec<BlockId> {
        let gates = self.picked(self.roots(), choices).gates;
        let blocks_of = |&decision: &DecisionId| {
            let places = gates.iter().filter(|&&id| self.gates[id].decision() == Some(decision));
            self.picked(places.map(|&id| Entry::Gate(id)), choices).blocks
        };
        let mut all = Vec::from_iter(self.apart[group].decisions.iter().flat_map(blocks_of));
        all.sort_unstable();
        all.chunk_by(|a, b| a == b).filter(|same| same.len() > 1).map(|same| same[0]).collect()
    }
}

fn with(choices: &Choices, decision: DecisionId, label: usize) -> Choices {
    let mut choices = choices.clone();
    choices[decision] = Some(label);
    choices
}
