//! Alternatives that are modelled more kindly than their rivals, and that the search would favour.

use crate::diagnostic::Diagnostic;
use crate::study::{Block, BlockId, CommonCause, Entry, Rule, Study};
use indexmap::IndexSet;

/// How an alternative deals with something that makes redundancy less than perfect.
#[derive(Clone, Copy, PartialEq)]
enum Counted {
    /// It has no such redundancy.
    Needless,
    Yes,
    No,
}

pub fn kindnesses(study: &Study) -> Vec<Diagnostic> {
    let mut warnings = IndexSet::new();
    for gate in study.possible(study.roots()).gates.into_iter().map(|id| &study.gates[id]) {
        let Some(decision) = gate.decision().map(|id| &study.decisions[id]) else { continue };
        let labels = decision.open_labels().filter(|&label| gate.entries[label] != Entry::Nothing);
        let all = Vec::from_iter(labels.map(|label| {
            (&decision.labels[label], common_cause_and_voter(study, gate.entries[label]))
        }));
        let name = &decision.name;
        let with_cause = all.iter().find(|(_, [cause, _])| *cause == Counted::Yes);
        let without_free_vote = all.iter().find(|(_, [_, voter])| *voter != Counted::No);
        for (label, [cause, voter]) in &all {
            if let (Counted::No, Some((rival, _))) = (cause, with_cause) {
                let cause = format!(
                    "in `{name}`, `{rival}` has a common cause and `{label}` has none, so the search favours `{label}`"
                );
                let remedy = "Give its block a `common_cause`, or list a block for what its lanes share beside their gate.";
                warnings.insert(Diagnostic::new(cause, remedy).at(&gate.place));
            }
            // A task's alternative is one block, and has no room for a voter.
            if let (Counted::No, Some((rival, _)), true) =
                (voter, without_free_vote, decision.uses.is_empty())
            {
                let cause = format!(
                    "in `{name}`, `{label}` votes with a voter that is free and never fails, so the search favours it over `{rival}`"
                );
                let remedy = "List a block for the voter in that alternative.";
                warnings.insert(Diagnostic::new(cause, remedy).at(&gate.place));
            }
        }
    }
    warnings.into_iter().collect()
}

fn common_cause_and_voter(study: &Study, alternative: Entry) -> [Counted; 2] {
    let reach = study.possible([alternative]);
    let gates = || reach.gates.iter().map(|&id| &study.gates[id]).filter(|gate| gate.has_spare());
    let blocks = || reach.blocks.iter().map(|&id| &study.blocks[id]);
    let spared = || blocks().filter(|block| block.count.max > block.need);
    let has_cause = |block: &Block| {
        block.chain.is_some() || block.common_cause.is_some_and(|b| b.value() > 0.0)
    };
    let votes = |block: &Block| block.outvotes(block.count.max);
    let shared = vital(study, alternative);
    let counted = |is_needed: bool, is_there: bool| match (is_needed, is_there) {
        (false, _) => Counted::Needless,
        (true, true) => Counted::Yes,
        (true, false) => Counted::No,
    };
    [
        match gates().next() {
            Some(_) => {
                let is_shared = |cause: &CommonCause| {
                    reach.blocks.iter().filter(|&&block| cause.has(block)).count() > 1
                };
                counted(true, !shared.is_empty() || study.common_causes.iter().any(is_shared))
            }
            None => counted(spared().next().is_some(), spared().all(has_cause)),
        },
        counted(
            gates().any(|gate| gate.masks) || blocks().any(votes),
            shared.iter().any(|&id| !votes(&study.blocks[id])),
        ),
    ]
}

/// The blocks without any one of which an entry is down, whatever is chosen within it.
fn vital(study: &Study, entry: Entry) -> Vec<BlockId> {
    let is_vital = |&block: &BlockId| {
        let Entry::Gate(top) = entry else { return true };
        let is_up = |gate: &crate::study::StatedGate, entries: Vec<Option<bool>>| {
            let up = entries.iter().filter(|&&entry| entry == Some(true)).count();
            match gate.rule {
                Rule::All => !entries.contains(&Some(false)),
                Rule::AtLeast(need) => up >= need,
                Rule::Choose(_) => up > 0 || gate.entries.contains(&Entry::Nothing),
            }
        };
        !study.fold(top, |other| other != block, is_up)
    };
    study.possible([entry]).blocks.into_iter().filter(is_vital).collect()
}
