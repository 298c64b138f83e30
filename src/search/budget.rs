//! The one account of a search: the work that it has done, when it must stop, and what its proof used.

use super::control::Control;
use super::problem::Empty;
use super::proof::{Proof, ProofMethod, Stop};
use rustc_hash::FxHashSet;
use std::cell::{Cell, RefCell};

/// Why a step has no result.
#[derive(Debug, Clone, Copy)]
pub enum Halt {
    /// It is proved that no solution of interest is left.
    Empty,
    Stopped(Stop),
}

impl From<Empty> for Halt {
    fn from(_: Empty) -> Self {
        Self::Empty
    }
}

impl From<Stop> for Halt {
    fn from(reason: Stop) -> Self {
        Self::Stopped(reason)
    }
}

/// Work is counted in terms that were looked at. Unlike time, that repeats exactly.
pub struct Budget<'a> {
    pub control: &'a Control,
    spent: Cell<usize>,
    /// Where [`Self::within`] ends the work.
    limit: Cell<usize>,
    pub proof: Cell<Proof>,
    /// The merges that were not worth their work, so that it is not spent again.
    pub refused_merges: RefCell<FxHashSet<u64>>,
}

impl<'a> Budget<'a> {
    /// The work of one formula.
    pub const FORMULA: usize = 30;

    pub fn new(control: &'a Control) -> Self {
        let (spent, proof, refused_merges) = Default::default();
        Self { control, spent, limit: usize::MAX.into(), proof, refused_merges }
    }

    pub fn spent(&self) -> usize {
        self.spent.get()
    }

    /// Counts work, and fails once the search must stop.
    pub fn spend(&self, work: usize) -> Result<(), Stop> {
        self.spent.set(self.spent().saturating_add(work));
        self.control.check()?;
        if self.spent() > self.limit.get() { Err(Stop::TooLarge) } else { Ok(()) }
    }

    /// Whether the work is part of a proof, and so has no limit but the caller's.
    pub fn is_unlimited(&self) -> bool {
        self.limit.get() == usize::MAX
    }

    /// Does something that no proof rests on, and which is stopped after so much work.
    pub fn within<T>(&self, work: usize, task: impl FnOnce() -> T) -> T {
        let (limit, proof) = (self.limit.get(), self.proof.get());
        self.limit.set(limit.min(self.spent().saturating_add(work)));
        let result = task();
        self.limit.set(limit);
        self.proof.set(proof);
        result
    }

    pub fn record(&self, change: impl FnOnce(&mut Proof)) {
        let mut proof = self.proof.get();
        change(&mut proof);
        self.proof.set(proof);
    }

    pub fn used(&self, method: ProofMethod) {
        self.record(|proof| proof.method = proof.method.max(method));
    }
}
