//! An error or a warning as scripts get it.

use crate::diagnostic::Diagnostic;
use schemars::JsonSchema;
use serde::Serialize;

/// One line of standard error under `--format json`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, JsonSchema)]
pub(crate) struct Message {
    severity: Severity,
    /// The file that it concerns, or the `--set` that gave the value.
    file: Option<String>,
    /// The line, or the row of a table, from 1.
    line: Option<usize>,
    /// In characters, from 1. YAML and JSON have columns.
    column: Option<usize>,
    /// What is wrong, or what a note tells.
    cause: String,
    /// What to do about it, if anything.
    remedy: Option<String>,
    /// All of that in one line, for people.
    message: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Severity {
    Error,
    Warning,
    Note,
}

impl Message {
    pub fn new(severity: Severity, diagnostic: &Diagnostic) -> Self {
        Self {
            severity,
            file: diagnostic.file().map(Into::into),
            line: diagnostic.line(),
            column: diagnostic.column(),
            cause: diagnostic.cause().into(),
            remedy: Some(diagnostic.remedy().into()),
            message: diagnostic.to_string(),
        }
    }

    pub fn note(text: &str) -> Self {
        let bare = Self::new(Severity::Note, &Diagnostic::new(text, ""));
        Self { remedy: None, message: text.into(), ..bare }
    }
}
