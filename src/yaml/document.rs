//! A whole file, from its text to what a reader makes of it.

use super::builder::Builder;
use super::file::{Drafts, File, Loaded};
use super::node::Node;
use super::tree::Tree;
use super::{json, syntax};
use crate::diagnostic::{Diagnostic, Error, Place, Result};
use indexmap::IndexSet;
use serde_saphyr::granit_parser::Parser;
use std::path::Path;
use std::sync::Arc;

/// A file that has been parsed, and what its readers have found so far.
#[derive(Debug)]
pub struct Document {
    pub(super) tree: Tree,
    pub(super) file: File,
}

impl Document {
    /// `label` names the text in messages, and its relative paths start at `folder`.
    pub fn parse(text: &str, label: &str, folder: &Path) -> Result<Self> {
        Self::parse_shared(text.into(), label, folder)
    }

    /// The same without a copy of the text, which messages quote.
    pub fn parse_shared(text: Arc<str>, label: &str, folder: &Path) -> Result<Self> {
        let (place, folder) = (Place::file(label), folder.into());
        let (roles, drafts, findings) = Default::default();
        let file = File { place, text, folder, roles, drafts, findings };
        let mut builder = Builder::new(&file);
        if !json::feed(&file.text, &mut builder) {
            builder = Builder::new(&file);
            for event in Parser::new_from_str(&file.text) {
                let (event, span) = event.map_err(|error| syntax::explain(&error, &file))?;
                builder.take(event, &span)?;
            }
        }
        Ok(Self { tree: builder.finish()?, file })
    }

    /// Has it read `drafts` in place of the files that they stand for.
    pub fn with_drafts(mut self, drafts: &Drafts) -> Self {
        self.file.drafts.clone_from(drafts);
        self
    }

    /// Counts `path` among the files that were read.
    pub fn read_from(self, path: &Path) -> Self {
        self.file.findings.borrow_mut().files.insert(path.into());
        self
    }

    /// Gives the top node to `reader`. Fails with every error recorded, in the order of their places.
    pub fn read<T>(self, reader: impl FnOnce(Node) -> Option<T>) -> Result<Loaded<T>> {
        let value = reader(Node::root(&self.file, &self.tree));
        let findings = self.file.findings.into_inner();
        let in_order = |diagnostics: IndexSet<Diagnostic>| {
            let mut diagnostics: Vec<Diagnostic> = diagnostics.into_iter().collect();
            diagnostics.sort_by(|a, b| a.place.cmp(&b.place));
            diagnostics
        };
        Error::unless_empty(in_order(findings.errors))?;
        let unread = || Diagnostic::new("this cannot be read", "Check its form.");
        let value = value.ok_or_else(|| unread().at(&self.file.place))?;
        let files = findings.files.into_iter().collect();
        Ok(Loaded { value, warnings: in_order(findings.warnings), files })
    }
}
