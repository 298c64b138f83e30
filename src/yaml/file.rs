//! What all the values of a file share: its text, and what its readers have found.

use super::tree::{Extent, Mark};
use crate::columns::ColumnRoles;
use crate::diagnostic::{Diagnostic, Place};
use indexmap::IndexSet;
use std::cell::RefCell;
use std::path::PathBuf;
use std::sync::Arc;

/// Past this many errors the rest are not looked into.
pub const MOST_ERRORS: usize = 200;
/// Past this many warnings about a file the rest are dropped.
pub const MOST_WARNINGS: usize = 10_000;

#[derive(Debug)]
pub struct File {
    pub place: Place,
    pub text: Arc<str>,
    /// Where its relative paths start.
    pub folder: PathBuf,
    /// For the tables that it names.
    pub roles: RefCell<ColumnRoles>,
    pub drafts: Drafts,
    pub findings: RefCell<Findings>,
}

/// Texts that stand in for files which are yet to be saved, by their canonical paths.
pub type Drafts = indexmap::IndexMap<PathBuf, Arc<str>>;

#[derive(Debug, Default)]
pub struct Findings {
    pub errors: IndexSet<Diagnostic>,
    pub warnings: IndexSet<Diagnostic>,
    pub files: IndexSet<PathBuf>,
}

/// What was read from a file that had no errors.
#[derive(Debug, Clone)]
pub struct Loaded<T> {
    pub value: T,
    pub warnings: Vec<Diagnostic>,
    /// The file itself, and those that it names.
    pub files: Vec<PathBuf>,
}

impl<T> Loaded<T> {
    /// The value, once its warnings are added to `warnings`.
    pub fn telling(self, warnings: &mut Vec<Diagnostic>) -> T {
        warnings.extend(self.warnings);
        self.value
    }

    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Loaded<U> {
        Loaded { value: change(self.value), warnings: self.warnings, files: self.files }
    }
}

impl File {
    pub fn place_of(&self, mark: &Mark) -> Place {
        match mark {
            &Mark::Written(Extent { line, column, start, end }) => {
                let line = self.place.line(line.get() as usize);
                line.pointing(column as usize, &self.text, start as usize..end as usize)
            }
            Mark::Added(addition) => addition.place.clone(),
        }
    }
}
