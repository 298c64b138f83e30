//! What an upgrade writes.

use schemars::JsonSchema;
use serde::Serialize;
use std::path::PathBuf;

/// The files that were named, and those that they name and that change.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Upgrade {
    /// Each once.
    pub files: Vec<UpgradedFile>,
}

/// One file.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct UpgradedFile {
    /// As it was named.
    pub path: PathBuf,
    /// Empty if the file needs nothing.
    pub written: Vec<WrittenValue>,
    /// The new text, if anything is written.
    #[serde(skip)]
    pub text: String,
}

/// A value that an earlier release took.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct WrittenValue {
    /// The keys that lead to it, as `--set` takes them.
    pub path: String,
    /// As it is written; `null` for a key that had no effect.
    pub value: String,
}
