//! Where an analysis puts its result: on the terminal, or aside for a caller.

use super::messages;
use super::output::FormatArg;
use crate::diagnostic::{Diagnostic, Result};
use crate::library::{Options, Shown};
use crate::report::Render;

/// What an analysis came to.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Answer {
    /// As under `--format json`.
    pub json: String,
    /// For people.
    pub shown: Shown,
    /// With the notes.
    pub warnings: Vec<Diagnostic>,
}

#[derive(Default)]
pub struct Console {
    pub options: Options,
    /// `None` on the terminal.
    kept_warnings: Option<Vec<Diagnostic>>,
    pub answer: Option<Answer>,
}

impl Console {
    pub fn keeping(options: &Options) -> Self {
        Self { options: options.clone(), kept_warnings: Some(Vec::new()), answer: None }
    }

    pub fn warn(&mut self, warnings: &[Diagnostic]) {
        match &mut self.kept_warnings {
            Some(kept) => kept.extend_from_slice(warnings),
            None => messages::warnings(warnings),
        }
    }

    /// The warnings about a file. If that is `strict`, they end the command.
    pub fn warn_of(&mut self, noun: &str, warnings: &[Diagnostic], strict: bool) -> Result<()> {
        self.warn(warnings);
        messages::refuse_if_strict(noun, warnings, strict)
    }

    pub fn show(&mut self, format: FormatArg, result: &impl Render) -> Result<()> {
        let Some(warnings) = self.kept_warnings.take() else { return format.print(result) };
        let json = serde_json::to_string(&result.json()).expect("every key of a result is text");
        self.answer = Some(Answer { json, shown: Shown::of(result), warnings });
        Ok(())
    }
}
