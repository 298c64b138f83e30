//! A block's outcome over time, by the cheapest exact method that fits it.

use super::ageing::Ageing;
use super::block::Redundancy;
use super::chain::BlockChain;
use super::outcome::Outcome;
use crate::rates::Hazard;
use crate::study::State;
use crate::units::{Hours, Probability, Rate};
use smallvec::{SmallVec, smallvec};

/// How a block fares over time.
#[derive(Debug, Clone)]
pub enum Life {
    /// Independent units whose failures are all covered: a closed form.
    Plain {
        units: SmallVec<[(Hazard, u32); 4]>,
        need: u32,
    },
    Chain(BlockChain),
    /// Wear-out with imperfect coverage, where the order of failures matters.
    Ageing(Ageing),
}

impl Life {
    pub fn new(block: &Redundancy) -> Self {
        if block.is_plain() {
            let units = block.kinds.iter().map(|kind| (kind.dangerous(), kind.count)).collect();
            Self::Plain { units, need: block.need }
        } else if block.wears_out() {
            Self::Ageing(Ageing::new(block))
        } else {
            Self::Chain(BlockChain::new(block))
        }
    }

    pub fn at(&self, t: Hours) -> Outcome {
        match self {
            Self::Plain { units, need } => k_out_of_n(units, *need as usize, t),
            Self::Chain(block) => block.outcome(&block.chain.distribution(block.initial, t.0)),
            Self::Ageing(block) => block.march().advance(t),
        }
    }

    /// The outcomes at t, 2t, 4t and so on, each for a fraction of the cost of [`Self::at`].
    pub fn doubling(&self, t: Hours) -> Box<dyn Iterator<Item = Outcome> + '_> {
        let times = std::iter::successors(Some(t), |t| Some(Hours(2.0 * t.0)));
        match self {
            Self::Plain { .. } => Box::new(times.map(|t| self.at(t))),
            Self::Chain(block) => {
                Box::new(block.chain.doubling(block.initial, t.0).map(|p| block.outcome(&p)))
            }
            Self::Ageing(block) => {
                let mut march = block.march();
                Box::new(times.map(move |t| march.advance(t)))
            }
        }
    }

    /// The cumulative hazard of the first failure of any unit, which bounds that of the block.
    pub fn first_failure(&self, t: Hours) -> f64 {
        let of_units = |units: &[(Hazard, u32)]| {
            units.iter().map(|&(hazard, count)| f64::from(count) * hazard.cumulative(t)).sum()
        };
        match self {
            Self::Plain { units, .. } => of_units(units),
            Self::Chain(block) => block.first_rate() * t.0,
            Self::Ageing(block) => of_units(&block.units),
        }
    }
}

impl Redundancy<'_> {
    /// The block's outcome just after its first fault.
    pub fn after_first_fault(&self) -> Outcome {
        if !self.is_plain() {
            BlockChain::new(self).after_first_fault()
        } else if self.has_spares() || self.kinds.iter().all(|kind| kind.rate() == 0.0) {
            Outcome::UP
        } else {
            Outcome::certain(State::Lost)
        }
    }

    /// Whether it can ever be in `state`. That is decided from its structure, since a probability
    /// may be zero by underflow alone.
    pub fn can_be(&self, state: State) -> bool {
        let mut steady = self.clone();
        for kind in &mut steady.kinds {
            if let Hazard::Weibull { factor, .. } = kind.whole {
                kind.whole = Hazard::Constant(Rate(factor));
            }
        }
        if !steady.is_plain() {
            return BlockChain::new(&steady).reaches(state);
        }
        let mortal = steady.kinds.iter().filter(|kind| kind.rate() > 0.0).map(|kind| kind.count);
        match state {
            State::Up => true,
            State::Lost => mortal.sum::<u32>() > self.count - self.need,
            State::Violated => false,
        }
    }
}

/// Counts the working units one by one, up to `need`.
fn k_out_of_n(units: &[(Hazard, u32)], need: usize, t: Hours) -> Outcome {
    let mut up = 0.0;
    // exactly[j]: the probability that j of the units so far work.
    let mut exactly: SmallVec<[f64; 4]> = smallvec![0.0; need];
    exactly[0] = 1.0;
    for &(hazard, count) in units {
        let fails = Probability::from_hazard(hazard.cumulative(t));
        for _ in 0..count {
            up += exactly[need - 1] * fails.complement();
            for j in (0..need).rev() {
                let gained = if j > 0 { exactly[j - 1] * fails.complement() } else { 0.0 };
                exactly[j] = exactly[j] * fails.value() + gained;
            }
        }
    }
    Outcome { up, lost: exactly.iter().sum(), violated: 0.0 }
}
