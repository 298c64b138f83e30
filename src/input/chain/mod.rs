//! Markov chains in the explicit formats of PRISM, Storm and MRMC.

mod labels;
mod transitions;

pub use labels::Labels;

use super::text::{self, MEGABYTE};
use crate::diagnostic::{Diagnostic, Error, Place, Result};
use crate::markov::Chain;
use crate::units::decimal::quoted;
use std::path::Path;

const MOST_BYTES: u64 = 1000 * MEGABYTE;
const MOST_STATES: usize = 10_000_000;
/// Past this many errors the rest of a file is not read.
const MOST_ERRORS: usize = 20;

/// A chain from a `.tra` file.
#[derive(Debug)]
pub struct Explicit {
    pub chain: Chain,
    pub numbering: Numbering,
    /// As the file lists them, self-loops included.
    pub transitions: usize,
}

/// The numbers that a file gives its states.
#[derive(Debug, Clone, Copy)]
pub struct Numbering {
    pub first: usize,
    pub states: usize,
}

impl Numbering {
    /// The index, from zero, of the state that the file calls `text`.
    pub fn index(self, text: &str) -> Result<usize, Diagnostic> {
        let index = text.parse::<usize>().ok().and_then(|number| number.checked_sub(self.first));
        index.filter(|&index| index < self.states).ok_or_else(|| self.refuse(text))
    }

    #[cold]
    fn refuse(self, text: &str) -> Diagnostic {
        let is_whole = text.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit());
        let fault = if is_whole { "is out of range" } else { "is not a whole number" };
        let (first, last) = (self.first, self.first + self.states - 1);
        let remedy = format!("The states are numbered {first} to {last}.");
        Diagnostic::new(format!("state {} {fault}", quoted(text)), remedy)
    }
}

pub fn read(path: &Path) -> Result<Explicit> {
    transitions::parse(&text::read(path, MOST_BYTES)?, &text::place_of(path))
}

pub fn read_labels(path: &Path, numbering: Numbering) -> Result<Labels> {
    labels::parse(&text::read(path, MOST_BYTES)?, &text::place_of(path), numbering)
}

/// The lines that are not blank, trimmed, with their numbers.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.split('\n').map(str::trim_ascii)).filter(|(_, line)| !line.is_empty())
}

fn is_comment(line: &str) -> bool {
    line.starts_with('#') || line.starts_with("//")
}

/// Gives each line but the comments to `read`, and fails with the mistakes that it finds.
fn each_row<'a>(
    lines: impl Iterator<Item = (usize, &'a str)>,
    place: &Place,
    mut read: impl FnMut(&'a str) -> Result<(), Diagnostic>,
) -> Result<()> {
    let rows = lines.filter(|(_, line)| !is_comment(line));
    let errors = rows.filter_map(|(number, line)| Some(read(line).err()?.at(&place.line(number))));
    Error::unless_empty(errors.take(MOST_ERRORS).collect())
}
