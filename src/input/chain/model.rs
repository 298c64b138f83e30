//! A chain as a file gives it.

use super::labels::Labels;
use super::rows::{Numbering, Transition};
use crate::diagnostic::Diagnostic;
use crate::markov::Chain;

/// A chain, and what else its file holds.
#[derive(Debug)]
pub struct Model {
    pub chain: Chain,
    pub numbering: Numbering,
    /// As the file lists them, self-loops included.
    pub transitions: usize,
    /// The states that the file marks as initial, other than by a label.
    pub initial: Vec<usize>,
    pub labels: Option<Labels>,
    pub warnings: Vec<Diagnostic>,
}

impl Model {
    pub(super) fn new(mut rows: Vec<Transition>, numbering: Numbering) -> Self {
        rows.sort_by_key(|&(from, to, _)| (from, to));
        let mut chain = Chain::new(numbering.states);
        rows.iter().for_each(|&(from, to, rate)| chain.add(from as usize, to as usize, rate));
        let (initial, labels, warnings) = Default::default();
        Self { chain, numbering, transitions: rows.len(), initial, labels, warnings }
    }

    /// The one state that the file or `labels` call initial.
    pub fn start(&self, labels: &Labels) -> Result<usize, Diagnostic> {
        let map = self.labels.iter().flat_map(Labels::initial);
        let mut marked = self.initial.iter().chain(map).chain(labels.initial());
        let cause = match marked.next() {
            None => "no state is labelled `init`",
            Some(state) if marked.all(|other| other == state) => return Ok(*state),
            Some(_) if self.initial.is_empty() => "several states are labelled `init`",
            Some(_) => "several states are marked as initial",
        };
        let remedy =
            format!("Name the state to start in, as in `--initial {}`.", self.numbering.first);
        Err(Diagnostic::new(cause, remedy).at(&labels.place))
    }
}
