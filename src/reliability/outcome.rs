//! The probabilities of being up, lost and violated.

use crate::study::State;
use crate::units::Probability;

/// Three probabilities that sum to one. Each is a sum of positive terms, never one minus the others.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Outcome {
    pub up: f64,
    pub lost: f64,
    pub violated: f64,
}

/// Which states count as a failure.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    /// Lost or violated: unreliability, and the danger where there is no safe state.
    Down,
    /// Violated alone: the danger where a detected loss is safe.
    Violated,
}

impl Measure {
    /// What violates a function's safety goal.
    pub fn danger(safe_state: bool) -> Self {
        if safe_state { Self::Violated } else { Self::Down }
    }

    pub fn counts(self, state: State) -> bool {
        state == State::Violated || (state == State::Lost && self == Self::Down)
    }
}

impl Outcome {
    pub const UP: Self = Self::certain(State::Up);

    pub const fn certain(state: State) -> Self {
        match state {
            State::Up => Self { up: 1.0, lost: 0.0, violated: 0.0 },
            State::Lost => Self { up: 0.0, lost: 1.0, violated: 0.0 },
            State::Violated => Self { up: 0.0, lost: 0.0, violated: 1.0 },
        }
    }

    pub fn of(self, state: State) -> f64 {
        match state {
            State::Up => self.up,
            State::Lost => self.lost,
            State::Violated => self.violated,
        }
    }

    pub fn down(self) -> f64 {
        self.lost + self.violated
    }

    pub fn failure(self, measure: Measure) -> Probability {
        match measure {
            Measure::Down => Probability::with_complement(self.down(), self.up),
            Measure::Violated => Probability::with_complement(self.violated, self.up + self.lost),
        }
    }

    /// The cumulative hazard of failing, which adds up over independent blocks in series.
    pub fn hazard(self, measure: Measure) -> f64 {
        self.failure(measure).hazard()
    }

    /// Adds `other` with the probability `weight`.
    pub fn add(&mut self, weight: f64, other: Self) {
        self.up += weight * other.up;
        self.lost += weight * other.lost;
        self.violated += weight * other.violated;
    }

    /// The outcome of an `all` gate over two independent entries.
    pub fn and(self, other: Self) -> Self {
        Self {
            up: self.up * other.up,
            lost: self.up * other.lost + self.lost * (other.up + other.lost),
            violated: self.violated + (self.up + self.lost) * other.violated,
        }
    }

    /// The outcome given that it is not violated.
    pub fn unless_violated(self) -> Self {
        let rest = self.up + self.lost;
        if rest > 0.0 {
            Self { up: self.up / rest, lost: self.lost / rest, violated: 0.0 }
        } else {
            Self::certain(State::Lost)
        }
    }
}
