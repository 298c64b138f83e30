//! What the times of a study's mechanisms need beside them.

use crate::diagnostic::Diagnostic;
use crate::study::{Block, Mechanism, Part, Study};
use crate::units::decimal::quoted;
use indexmap::IndexSet;

/// Refuses a reaction that no fault-tolerant time judges, and a periodic test that no repair follows.
pub fn omissions(study: &Study) -> Vec<Diagnostic> {
    let mut found = IndexSet::new();
    if study.parts.iter().flat_map(Part::mechanisms).all(|mechanism| !mechanism.is_timed()) {
        return Vec::new();
    }
    for block in study.blocks.iter().filter(|block| block.same_as.is_none()) {
        found.extend(mechanisms(study, block).filter_map(|test| of_test(study, block, test)));
    }
    for (function, root) in study
        .functions
        .iter()
        .zip(study.roots())
        .filter(|(function, _)| function.fault_tolerant_time.is_none())
    {
        let blocks = study.reach([root], |_, _| true).blocks;
        let mut all = blocks.iter().flat_map(|&block| mechanisms(study, &study.blocks[block]));
        if let Some(timed) =
            all.find(|mechanism| mechanism.reacts_in.is_some() && !mechanism.covers.is_empty())
        {
            let cause = format!(
                "{} has no `fault_tolerant_time`, which {} must react within",
                quoted(&function.name),
                quoted(&timed.name)
            );
            let remedy =
                "Add the time from a fault to the hazard, as in `fault_tolerant_time: 20 ms`.";
            found.insert(Diagnostic::new(cause, remedy).at(&function.place));
        }
    }
    found.into_iter().collect()
}

fn mechanisms<'a>(study: &'a Study, block: &'a Block) -> impl Iterator<Item = &'a Mechanism> {
    block.candidates.iter().flat_map(|&variant| study.part(variant).mechanisms())
}

fn of_test(study: &Study, block: &Block, test: &Mechanism) -> Option<Diagnostic> {
    let (every, name) = (test.every?, quoted(&test.name));
    if block.repair.is_none() {
        let cause = format!(
            "{name} is a periodic test, and {} has no `repair` to follow it",
            quoted(&block.name)
        );
        return Some(
            Diagnostic::new(
                cause,
                "Add the time from a warning to the repair, as in `repair: 20 h`.",
            )
            .at(&block.place),
        );
    }
    let shortest =
        study.all_missions().map(|mission| mission.lifetime.0).fold(f64::INFINITY, f64::min);
    (every.0 >= shortest).then(|| {
        let cause = format!(
            "{name} runs every {} h, which is not within the lifetime of {shortest} h",
            every.0
        );
        Diagnostic::new(cause, "Shorten `every`, or remove the test.").at(&test.place)
    })
}
