//! What is built in, and what a catalog or a profile holds.

use crate::diagnostic::Diagnostic;
use crate::input::temperature::Profile;
use crate::study::Study;
use schemars::JsonSchema;
use serde::Serialize;

/// The result of `bywire catalog list`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Listing {
    /// Those of one kind stand together.
    pub items: Vec<Item>,
}

/// One thing that a study can name.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Item {
    /// `study`, `catalog`, `part`, `bus`, `temperature`, `route`, `modes` or `mechanism`.
    pub kind: &'static str,
    /// What a study calls it.
    pub name: String,
    /// For a part or a bus.
    pub catalog: Option<&'static str>,
    /// Free text.
    pub description: Option<String>,
}

/// The result of `bywire catalog show`.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Contents {
    /// Every value that was read, as a file that reads back the same.
    pub yaml: String,
    /// What is doubtful in it, and what was not used.
    pub warnings: Vec<Diagnostic>,
    pub(crate) shown: Shown,
}

#[derive(Debug, Clone)]
pub(crate) enum Shown {
    /// A study that has nothing else.
    Parts(Box<Study>),
    Profile(Profile),
    /// A study or a route reads best as its own commented file. It holds the noun for it.
    Text(&'static str),
}
