//! Fault trees in the Open-PSA Model Exchange Format, read into the text of a study.
//!
//! A fault tree says how a system fails and a study what it needs, so each gate turns into its dual:
//! `or` into `all`, `and` into `any`, and k of n into n − k + 1 of n.

mod events;
mod study;
mod tree;
mod xml;

use super::text;
use crate::diagnostic::{Diagnostic, Result};
use crate::units::Hours;
use std::path::Path;

const MOST_BYTES: u64 = 64 << 20;

/// The study as YAML, and what the tree gives cause to warn of. The files are one model.
pub fn import(paths: &[&Path], lifetime: Option<Hours>) -> Result<(String, Vec<Diagnostic>)> {
    let parsed =
        |path: &&Path| Ok(xml::parse(&text::read(path, MOST_BYTES)?, &text::place_of(path))?);
    let roots = paths.iter().map(parsed).collect::<Result<Vec<_>>>()?;
    let name = paths.first().and_then(|own| own.file_stem()).unwrap_or_default().to_string_lossy();
    study::text(&tree::Tree::read(&roots)?, &name, lifetime)
}
