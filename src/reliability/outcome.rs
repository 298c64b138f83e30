//! The probabilities of being up, lost and violated.

use crate::study::State;
use crate::units::Probability;

/// Below this, a probability is about to lose digits.
pub const TINY: f64 = 1e-280;

/// ln(eᵃ + eᵇ)
pub fn log_sum(a: f64, b: f64) -> f64 {
    let (low, high) = (a.min(b), a.max(b));
    if low == f64::NEG_INFINITY { high } else { high + (low - high).exp().ln_1p() }
}

/// Three probabilities that sum to one. Each is a sum of positive terms, never one minus the others.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Outcome {
    pub up: f64,
    pub lost: f64,
    pub violated: f64,
}

/// Which states count as a failure.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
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

/// Which states of a block a hazard counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Counted {
    /// Lost or violated. Its hazard is the sum of the other two.
    Down,
    Violated,
    /// Lost, given that it is not violated.
    Lost,
}

impl Counted {
    pub const ALL: [Self; 3] = [Self::Down, Self::Violated, Self::Lost];

    /// What fails a function of blocks in series.
    pub fn in_series(measure: Measure) -> Self {
        if measure == Measure::Down { Self::Down } else { Self::Violated }
    }

    /// The states of a block that fail a function by themselves, if any do. `effects` are the function's
    /// states if the block alone is lost, and if it alone is violated.
    pub fn fatal(effects: [State; 2], measure: Measure) -> Option<Self> {
        match effects.map(|state| measure.counts(state)) {
            [true, _] => Some(Self::Down),
            [false, true] => Some(Self::Violated),
            [false, false] => None,
        }
    }

    pub fn hazard(self, outcome: Outcome) -> f64 {
        match self {
            Self::Down => outcome.hazard(Measure::Down),
            Self::Violated => outcome.hazard(Measure::Violated),
            Self::Lost => outcome.unless_violated().hazard(Measure::Down),
        }
    }
}

/// The probabilities that something with this cumulative hazard happens, and that it does not.
fn chances(hazard: f64) -> (f64, f64) {
    if hazard == 0.0 {
        (0.0, 1.0)
    } else if hazard < 0.5 {
        let happens = -(-hazard).exp_m1();
        (happens, 1.0 - happens)
    } else {
        let spared = (-hazard).exp();
        (1.0 - spared, spared)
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

    /// From the cumulative hazards of being down, and of being violated.
    pub fn of_hazards(down: f64, violation: f64) -> Self {
        let ((violated, unviolated), (lost, kept)) =
            (chances(violation), chances((down - violation).max(0.0)));
        Self { up: unviolated * kept, lost: unviolated * lost, violated }
    }

    /// That of one unit with this cumulative hazard.
    pub fn of_unit(hazard: f64, coverage: Probability) -> Self {
        let (down, up) = chances(hazard);
        Self { up, lost: down * coverage.value(), violated: down * coverage.complement() }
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

    /// The same for an `any` gate.
    pub fn or(self, other: Self, masks: bool) -> Self {
        let lost = self.lost * other.lost;
        match masks {
            true => Self {
                up: self.up + self.down() * other.up,
                lost,
                violated: self.violated * other.down() + self.lost * other.violated,
            },
            false => Self {
                up: self.up * (other.up + other.lost) + self.lost * other.up,
                lost,
                ..self.and(other)
            },
        }
    }

    /// Whether it is no more likely than `other` to be down, nor to be violated. Gates are monotone
    /// in this order.
    pub fn is_no_worse_than(self, other: Self) -> bool {
        self.is_up_as_often_as(other) && self.violated <= other.violated
    }

    /// Compares whichever of up and down is the smaller, and so the more precise.
    fn is_up_as_often_as(self, other: Self) -> bool {
        if self.up < 0.5 { self.up >= other.up } else { self.down() <= other.down() }
    }

    /// An outcome that is no worse than any of `outcomes`.
    pub fn best(outcomes: impl IntoIterator<Item = Self>) -> Self {
        let merged = outcomes.into_iter().reduce(|a, b| {
            let (kept, violated) =
                (if a.is_up_as_often_as(b) { a } else { b }, a.violated.min(b.violated));
            Self { up: kept.up, lost: (kept.lost + (kept.violated - violated)).max(0.0), violated }
        });
        merged.unwrap_or(Self::UP)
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
