//! The values of a file, each with the mark of where it was written.

use crate::diagnostic::Place;
use std::num::NonZeroU32;
use std::rc::Rc;

/// The deepest nesting of lists and mappings, through aliases too.
pub const MOST_DEPTH: usize = 100;

#[derive(Debug, Clone)]
pub struct Tree {
    pub mark: Mark,
    pub value: Value,
}

#[derive(Debug, Clone)]
pub enum Value {
    /// Nothing was written.
    Empty,
    /// `null` or `~`
    Null,
    Text(Rc<str>),
    List(Rc<[Tree]>),
    Map(Rc<[Entry]>),
}

#[derive(Debug, Clone)]
pub struct Entry {
    pub key: Rc<str>,
    pub mark: Mark,
    pub value: Tree,
}

#[derive(Debug, Clone)]
pub enum Mark {
    Written(Extent),
    /// It is not in the file's text, but was put into its tree.
    Added(Rc<Addition>),
}

/// Some bytes of the file, and the line and column of the first, both from 1.
#[derive(Debug, Clone, Copy)]
pub struct Extent {
    pub line: NonZeroU32,
    pub column: u32,
    pub start: u32,
    pub end: u32,
}

impl Extent {
    pub fn new(line: usize, column: usize, start: usize, end: usize) -> Self {
        let [line, column, start, end] =
            [line, column, start, end].map(|number| u32::try_from(number).unwrap_or(u32::MAX));
        Self { line: NonZeroU32::new(line).unwrap_or(NonZeroU32::MIN), column, start, end }
    }
}

#[derive(Debug)]
pub struct Addition {
    pub place: Place,
    /// Whether the file names another that holds it, rather than a setting giving it.
    pub is_written_out: bool,
}

impl Mark {
    pub fn extent(&self) -> Option<Extent> {
        match self {
            Self::Written(extent) => Some(*extent),
            Self::Added(_) => None,
        }
    }

    pub fn line(&self) -> Option<NonZeroU32> {
        self.extent().map(|extent| extent.line)
    }
}
