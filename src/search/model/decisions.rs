//! A variable for each decision, and the conditions under which gates and blocks are reached.

use super::builder::{Builder, Condition};
use crate::search::problem::{Rank, VariableId};
use crate::study::{BlockId, Choices, DecisionId, Entry, GateId, Study};
use std::collections::BTreeMap;

pub struct Decisions {
    /// For each decision, its variable and the label of each option. `None` is that it is not made.
    pub variables: Vec<(VariableId, Vec<Option<usize>>)>,
    /// For each block, when it is there.
    pub presence: Vec<Condition>,
}

/// When each thing under some entries is reached.
#[derive(Default)]
pub struct Reached {
    pub blocks: BTreeMap<BlockId, Condition>,
    gates: BTreeMap<GateId, Condition>,
}

impl Decisions {
    pub fn new(study: &Study, builder: &mut Builder) -> Self {
        let sure = study.makeup(&study.undecided());
        let mut variables = Vec::new();
        for (id, decision) in study.decisions.iter().enumerate() {
            let mut labels = Vec::from_iter(decision.open_labels().map(Some));
            if decision.fixed.is_none() && sure.pending.binary_search(&id).is_err() {
                labels.push(None);
            }
            variables.push((builder.variable(Rank::Plain, vec![0.0; labels.len()]), labels));
        }
        let mut decisions =
            Self { variables, presence: vec![Condition::Always; study.blocks.len()] };
        if study.decisions.is_empty() {
            return decisions;
        }
        let reached =
            decisions.reach(study, study.roots().map(|root| (root, Condition::Always)), builder);
        for (block, is_sure) in sure.is_present.into_iter().enumerate() {
            if !is_sure {
                decisions.presence[block] =
                    reached.blocks.get(&block).cloned().unwrap_or(Condition::Never);
            }
        }
        // A decision is made exactly if one of its places is reached.
        let mut places = vec![Vec::new(); study.decisions.len()];
        for (&gate, condition) in &reached.gates {
            if let Some(decision) = study.gates[gate].decision() {
                places[decision].push((Entry::Gate(gate), condition.clone()));
            }
        }
        for (decision, places) in places.iter().enumerate() {
            let is_reached =
                builder.any_of(&Vec::from_iter(places.iter().map(|(_, when)| when.clone())));
            builder.equate(&decisions.has_label(decision, None, builder).not(), &is_reached);
        }
        for group in &study.apart {
            decisions.keep_apart(study, group.decisions.iter().map(|&id| &places[id][..]), builder);
        }
        decisions
    }

    /// No block is reached from the places of two of these decisions.
    fn keep_apart<'p>(
        &self,
        study: &Study,
        decisions: impl Iterator<Item = &'p [(Entry, Condition)]>,
        builder: &mut Builder,
    ) {
        let mut users = BTreeMap::<BlockId, Vec<Condition>>::new();
        for places in decisions {
            for (block, condition) in self.reach(study, places.iter().cloned(), builder).blocks {
                users.entry(block).or_default().push(condition);
            }
        }
        for conditions in users.values().filter(|conditions| conditions.len() > 1) {
            builder.row(&Vec::from_iter(conditions.iter().map(|condition| (condition, 1.0))), 1.0);
        }
    }

    pub fn has_label(
        &self,
        decision: DecisionId,
        label: Option<usize>,
        builder: &Builder,
    ) -> Condition {
        let (variable, labels) = &self.variables[decision];
        builder.among(*variable, |option| labels[option] == label)
    }

    /// Follows the gates down from some entries, each of which is reached under its condition.
    pub fn reach(
        &self,
        study: &Study,
        from: impl IntoIterator<Item = (Entry, Condition)>,
        builder: &mut Builder,
    ) -> Reached {
        let mut ways = Ways::default();
        for (entry, condition) in from {
            ways.add(entry, condition);
        }
        let mut reached = Reached::default();
        // A gate comes after its entries, so all ways to the last one are known.
        while let Some((id, conditions)) = ways.to_gates.pop_last() {
            let (gate, here) = (&study.gates[id], builder.any_of(&conditions));
            for (label, &entry) in gate.entries.iter().enumerate() {
                let condition = match gate.decision() {
                    Some(decision) => builder
                        .all_of(&[here.clone(), self.has_label(decision, Some(label), builder)]),
                    None => here.clone(),
                };
                ways.add(entry, condition);
            }
            reached.gates.insert(id, here);
        }
        for (block, conditions) in ways.to_blocks {
            reached.blocks.insert(block, builder.any_of(&conditions));
        }
        reached
    }

    /// The labels in a solution.
    pub fn choices(&self, options: &[usize]) -> Choices {
        self.variables.iter().map(|(variable, labels)| labels[options[*variable]]).collect()
    }
}

/// The conditions of the paths that have been found to each gate and block.
#[derive(Default)]
struct Ways {
    to_gates: BTreeMap<GateId, Vec<Condition>>,
    to_blocks: BTreeMap<BlockId, Vec<Condition>>,
}

impl Ways {
    fn add(&mut self, entry: Entry, condition: Condition) {
        match entry {
            _ if condition == Condition::Never => {}
            Entry::Gate(gate) => self.to_gates.entry(gate).or_default().push(condition),
            Entry::Block(block) => self.to_blocks.entry(block).or_default().push(condition),
            Entry::Nothing => {}
        }
    }
}
