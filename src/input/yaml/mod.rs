//! YAML and JSON as a tree of text with lines, which collects every mistake in a file.
//!
//! A reader takes a [`Node`] and returns an `Option`: `None` means that an error has been recorded.
//! It reads all its keys before it uses `?`, so that one run shows all the errors:
//!
//! ```text
//! fn wear(node: Node) -> Option<Wear> {
//!     let fields = node.fields(&["shape", "scale"])?;
//!     let shape = fields.optional("shape", parse::positive).unwrap_or(1.0);
//!     let scale = fields.required("scale", parse::hours);
//!     Some(Wear { shape, scale: scale? })
//! }
//! let wear = Document::open(path)?.read(wear)?.value;
//! ```

mod fields;
mod json;
mod node;
mod syntax;
mod tree;

pub use fields::{Fields, VERSION};
pub use node::Node;

use super::text::{self, MEGABYTE};
use crate::diagnostic::{Diagnostic, Error, Place, Result};
use indexmap::IndexSet;
use std::cell::RefCell;
use std::path::{Path, PathBuf};
use tree::Tree;

/// The largest YAML or JSON file.
pub const MOST_BYTES: u64 = 32 * MEGABYTE;
/// Past this many errors the rest are not looked into.
const MOST_ERRORS: usize = 200;
/// Past this many warnings about a file the rest are dropped.
pub const MOST_WARNINGS: usize = 10_000;

/// A file that has been parsed, and what its readers have found so far.
#[derive(Debug)]
pub struct Document {
    tree: Tree,
    place: Place,
    /// Where its relative paths start.
    folder: PathBuf,
    findings: RefCell<Findings>,
}

#[derive(Debug, Default)]
struct Findings {
    errors: IndexSet<Diagnostic>,
    warnings: IndexSet<Diagnostic>,
    files: IndexSet<PathBuf>,
}

/// What was read from a file that had no errors.
#[derive(Debug, Clone)]
pub struct Loaded<T> {
    pub value: T,
    pub warnings: Vec<Diagnostic>,
    /// The file itself, and those that it names.
    pub files: Vec<PathBuf>,
}

impl Document {
    pub fn open(path: &Path) -> Result<Self> {
        let text = text::read(path, MOST_BYTES)?;
        let folder = path.parent().unwrap_or(Path::new(""));
        let document = Self::parse(&text, &path.display().to_string(), folder)?;
        document.findings.borrow_mut().files.insert(path.into());
        Ok(document)
    }

    /// `label` names the text in messages, and its relative paths start at `folder`.
    pub fn parse(text: &str, label: &str, folder: &Path) -> Result<Self> {
        let place = Place::file(label);
        let (tree, errors) = tree::parse(text, &place)?;
        let findings = Findings { errors: errors.into_iter().collect(), ..Findings::default() };
        Ok(Self { tree, place, folder: folder.into(), findings: RefCell::new(findings) })
    }

    /// Gives the top node to `reader`. Fails with every error recorded, in the order of their lines.
    pub fn read<T>(self, reader: impl FnOnce(Node) -> Option<T>) -> Result<Loaded<T>> {
        let value = reader(Node::root(&self));
        let Findings { errors, warnings, files } = self.findings.into_inner();
        let in_order = |diagnostics: IndexSet<Diagnostic>| {
            let mut diagnostics: Vec<Diagnostic> = diagnostics.into_iter().collect();
            diagnostics.sort_by(|a, b| a.place.cmp(&b.place));
            diagnostics
        };
        Error::unless_empty(in_order(errors))?;
        let unread = || Diagnostic::new("this cannot be read", "Check its form.").at(&self.place);
        let value = value.ok_or_else(unread)?;
        Ok(Loaded { value, warnings: in_order(warnings), files: files.into_iter().collect() })
    }
}
