//! The files that `bywire emi` writes.

use crate::cli::messages;
use crate::diagnostic::Result;
use crate::files;
use std::path::{Path, PathBuf};

/// Writes an output file whose name ends in one of `extensions`.
pub fn save(path: &Path, extensions: &[&str], text: &str, inputs: &[PathBuf]) -> Result<()> {
    files::check_extension(path, extensions)?;
    files::write_file(path, text.as_bytes(), inputs)?;
    messages::status(&format!("Wrote {}.", path.display()));
    Ok(())
}

pub const YAML: &[&str] = &["yaml", "yml"];
