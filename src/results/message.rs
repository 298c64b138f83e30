//! An error or a warning as scripts get it.

use crate::diagnostic::Diagnostic;
use schemars::JsonSchema;
use serde::Serialize;

/// An error, a warning or a note. Under `--format json`, each is one line of standard error.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Message {
    /// Whether it ends the command.
    pub severity: Severity,
    /// The file that it concerns, or the `--set` that gave the value.
    pub file: Option<String>,
    /// The line, or the row of a table, from 1.
    pub line: Option<usize>,
    /// In characters, from 1. YAML and JSON have columns.
    pub column: Option<usize>,
    /// What is wrong, or what a note tells.
    pub cause: String,
    /// What to do about it, if anything.
    pub remedy: Option<String>,
    /// All of that in one line, for people.
    pub message: String,
}

/// How much a message matters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// There is no result.
    Error,
    /// A likely slip, which makes no figure too kind.
    Warning,
    /// How something was read.
    Note,
}

impl Message {
    /// It has the `usual` severity, unless it is a note.
    pub(crate) fn new(usual: Severity, diagnostic: &Diagnostic) -> Self {
        Self {
            severity: if diagnostic.is_note() { Severity::Note } else { usual },
            file: diagnostic.file().map(Into::into),
            line: diagnostic.line(),
            column: diagnostic.column(),
            cause: diagnostic.cause().into(),
            remedy: Some(diagnostic.remedy().into()),
            message: diagnostic.to_string(),
        }
    }

    pub(crate) fn note(text: &str) -> Self {
        let bare = Self::new(Severity::Note, &Diagnostic::new(text, ""));
        Self { remedy: None, message: text.into(), ..bare }
    }
}
