//! Fault trees in the Open-PSA Model Exchange Format, read into the text of a study.
//!
//! A fault tree says how a system fails and a study what it needs, so each gate turns into its dual:
//! `or` into `all`, `and` into `any`, and k of n into n − k + 1 of n.

mod events;
mod gates;
mod mission;
mod study;
mod tree;
mod xml;

pub use mission::{Keep, MISSION_ATTRIBUTE};

use super::text;
use crate::diagnostic::{Diagnostic, Result};
use crate::units::Hours;
use std::path::Path;

const MOST_BYTES: u64 = 64 << 20;

/// The study as YAML, and what the tree gives cause to warn of. The files are one model.
pub fn import(
    paths: &[&Path],
    lifetime: Option<Hours>,
    keep: Option<Keep>,
) -> Result<(String, Vec<Diagnostic>)> {
    let texts =
        paths.iter().map(|path| text::read(path, MOST_BYTES)).collect::<Result<Vec<_>>>()?;
    let files =
        texts.iter().zip(paths).map(|(xml, path)| xml::File::parse(xml, &text::place_of(path)));
    let files = files.collect::<Result<Vec<_>, _>>()?;
    let roots: Vec<_> = files.iter().map(xml::File::root).collect();
    let tree = tree::Tree::read(&roots)?;
    let mission = mission::Mission::of(&tree, &roots, lifetime, keep)?;
    let gates = gates::Gates::read(&tree, &events::Chances::new(&tree, mission.lifetime))?;
    let name =
        paths.first().and_then(|path| path.file_stem()).unwrap_or_default().to_string_lossy();
    study::text(&tree, &gates, mission, &name)
}
