//! What changed between two revisions of a sheet, a BOM or a study, and what each change did to the figures.
//!
//! ```
//! use bywire::{Options, Overrides, Study, revisions};
//!
//! let old = Study::load("d2cyber")?;
//! let new = old.with(&Overrides::default().lifetime_h(12_000.0))?;
//! let revision = revisions::of_studies(&old, &new, &Options::default())?;
//! assert_eq!(revision.changes[0].name, "mission");
//! # Ok::<(), bywire::Error>(())
//! ```

mod studies;
mod tables;

pub use crate::results::Revision;
pub use studies::of_studies;
pub use tables::{of_boards, of_sheets};

use crate::results::Claim;
use crate::study::{Effect, PartId, Study, Subject};

/// Those of the study's mechanisms on a mode of one of its parts, which has these effects on the functions.
fn claims(study: &Study, part: PartId, mode: &str, effects: &[Effect]) -> Vec<Claim> {
    let violates = effects.contains(&Effect::Violates);
    let is_harmful = violates || effects.contains(&Effect::MultiPoint);
    let mut all = Vec::new();
    for (owner, assembly) in
        study.parts.iter().filter_map(|owner| Some((&owner.name, owner.assembly.as_ref()?)))
    {
        for (at, item) in assembly
            .items
            .iter()
            .enumerate()
            .filter(|(_, item)| item.variants.iter().any(|variant| variant.part == part))
        {
            for mechanism in assembly
                .mechanisms
                .iter()
                .filter(|mechanism| mechanism.allows(at, &study.parts[part].name))
            {
                let covers =
                    mechanism.covers.iter().filter(|_| violates).map(|claim| ("covers", claim));
                let reveals =
                    mechanism.reveals.iter().filter(|_| is_harmful).map(|claim| ("reveals", claim));
                all.extend(
                    covers
                        .chain(reveals)
                        .filter(|(_, claim)| claim.target.includes(at, Some(mode)))
                        .map(|(key, claim)| Claim {
                            mechanism: format!("{owner}.{}", mechanism.name),
                            key,
                            item: item.name.clone(),
                            whole_item: claim.target == Subject::Item(at),
                            coverage: claim.figure.value(),
                        }),
                );
            }
        }
    }
    all
}
