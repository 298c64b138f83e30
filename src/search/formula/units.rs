//! A hazard of a block whose builds are not listed, from the failure rates of its units.
//!
//! Once the rates are known, the block's chain gives it exactly. Until then it is bounded by the
//! chain's shortest paths. A *lane* is one unit of a mix, or else all the units, which are alike.

use super::{End, Facet, Inputs};
use crate::reliability::{BlockFigures, Measure, Outcome, Redundancy, UnitRates};
use crate::search::margins::{FACET_ROUNDING, HIGHEST_HAZARD};
use crate::units::Hours;

/// Which hazard of a block is meant.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Reading {
    /// What fails the function. With `Violated`, the block is followed past a safe stop.
    pub measure: Measure,
    pub counted: Counted,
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
    /// What fails a function of blocks in series.
    pub fn in_series(measure: Measure) -> Self {
        if measure == Measure::Down { Self::Down } else { Self::Violated }
    }

    pub fn hazard(self, outcome: Outcome) -> f64 {
        match self {
            Self::Down => outcome.hazard(Measure::Down),
            Self::Violated => outcome.hazard(Measure::Violated),
            Self::Lost => outcome.unless_violated().hazard(Measure::Down),
        }
    }
}

impl Reading {
    pub fn of(self, block: &BlockFigures) -> f64 {
        let hazard = match (self.measure, self.counted) {
            (Measure::Down, Counted::Down) => block.hazard(Measure::Down),
            (measure, Counted::Violated) => block.hazard_of(Measure::Violated, measure),
            (Measure::Violated, Counted::Down) => {
                Counted::Down.hazard(block.outcome_for(self.measure))
            }
            (_, Counted::Lost) => Counted::Lost.hazard(block.outcome),
        };
        hazard.min(HIGHEST_HAZARD)
    }
}

#[derive(Debug)]
pub struct Units {
    /// The block, without its units' kinds.
    pub block: Redundancy<'static>,
    pub lifetime: Hours,
    /// When the hazard is read.
    pub time: Hours,
    pub reading: Reading,
    /// A lane whose rate, without dual-point faults, is surely at most λ*.
    pub weakest: Option<usize>,
}

// The places of a lane's inputs.
const UNNOTICED: usize = 0;
const COVERED_LATENT: usize = 1;
const COVERED_WARNED: usize = 2;
const MULTI_POINT_LATENT: usize = 3;
const MULTI_POINT_WARNED: usize = 4;
const UNCOVERED: usize = 5;
const UNWARNED: usize = 6;

impl Units {
    /// The number of inputs of each lane.
    pub const RATES: usize = 7;
    /// The first so many of them make up the unit's rate in its chain, but for dual-point faults.
    pub const DANGEROUS: usize = 3;

    /// What a piece of a unit adds to each input of its lane. Only a vote needs the last two.
    pub fn inputs(rates: &UnitRates, outvotes: bool) -> [f64; Self::RATES] {
        let mut inputs = [0.0; Self::RATES];
        inputs[UNNOTICED] = rates.uncovered + rates.transient_uncovered;
        inputs[COVERED_LATENT] = rates.covered_latent;
        inputs[COVERED_WARNED] = (rates.covered - rates.covered_latent).max(0.0);
        inputs[MULTI_POINT_LATENT] = rates.multi_point_latent;
        inputs[MULTI_POINT_WARNED] = (rates.multi_point - rates.multi_point_latent).max(0.0);
        if outvotes {
            (inputs[UNCOVERED], inputs[UNWARNED]) = (rates.uncovered, rates.unwarned);
        }
        inputs
    }

    /// The rates of each lane, with its inputs at one end of their ranges.
    fn lanes(&self, inputs: Inputs, end: End) -> Vec<UnitRates> {
        let mut lanes = Vec::new();
        for lane in 0..inputs.len() / Self::RATES {
            let rate = |place: usize| end.of(inputs.get(lane * Self::RATES + place));
            let uncovered = rate(if self.block.outvotes() { UNCOVERED } else { UNNOTICED });
            lanes.push(UnitRates {
                uncovered,
                transient_uncovered: (rate(UNNOTICED) - uncovered).max(0.0),
                covered: rate(COVERED_LATENT) + rate(COVERED_WARNED),
                covered_latent: rate(COVERED_LATENT),
                unwarned: rate(UNWARNED),
                multi_point: rate(MULTI_POINT_LATENT) + rate(MULTI_POINT_WARNED),
                multi_point_latent: rate(MULTI_POINT_LATENT),
                ..UnitRates::default()
            });
        }
        lanes
    }

    fn units_in_lane(&self, inputs: Inputs) -> u32 {
        self.block.count / (inputs.len() / Self::RATES) as u32
    }

    fn dual_point(&self, lane: &UnitRates) -> f64 {
        lane.dual_point(self.block.repair, self.lifetime)
    }

    /// How fast [`UnitRates::dual_point`] rises with each input of a lane.
    fn dual_point_gradient(&self, lane: &UnitRates) -> [(usize, f64); 4] {
        let [half, wait] = UnitRates::waits(self.block.repair, self.lifetime);
        let exposure = |all: f64, latent: f64| latent * half + (all - latent).max(0.0) * wait;
        let of_multi_point = exposure(lane.multi_point, lane.multi_point_latent);
        let of_both = of_multi_point + exposure(lane.covered, lane.covered_latent);
        let both = lane.covered + lane.multi_point;
        [
            (COVERED_LATENT, of_multi_point + lane.multi_point * half),
            (COVERED_WARNED, of_multi_point + lane.multi_point * wait),
            (MULTI_POINT_LATENT, of_both + both * half),
            (MULTI_POINT_WARNED, of_both + both * wait),
        ]
    }

    /// The rate at which a unit of the lane fails unnoticed.
    fn unnoticed(&self, lane: &UnitRates) -> f64 {
        lane.uncovered + lane.transient_uncovered + self.dual_point(lane)
    }

    pub(super) fn end(&self, inputs: Inputs, end: End) -> f64 {
        if inputs.iter().all(|range| range.is_point()) {
            return self.exact(inputs);
        }
        match end {
            End::Low => self.facet(inputs).at(inputs.iter().map(|range| range.low)).max(0.0),
            End::High => self.most(inputs),
        }
    }

    fn exact(&self, inputs: Inputs) -> f64 {
        if inputs.iter().all(|range| range.low == 0.0) {
            return 0.0;
        }
        let mut block = self.block.clone();
        for lane in self.lanes(inputs, End::Low) {
            block.add_units(self.units_in_lane(inputs), lane, self.lifetime);
        }
        self.reading.of(&BlockFigures::new(&block, self.time))
    }

    /// The most that the rate of leaving any up state, other than by a repair, can be.
    fn most_exits(&self, inputs: Inputs) -> f64 {
        let lanes = self.lanes(inputs, End::High);
        let rates: f64 = lanes.iter().map(|lane| self.unnoticed(lane) + lane.covered).sum();
        rates * f64::from(self.units_in_lane(inputs))
    }

    /// In no state is the block violated at a higher rate than that of every unnoticed failure and the
    /// common cause. With spares, being lost takes two failures.
    fn most(&self, inputs: Inputs) -> f64 {
        let (time, exits) = (self.time.0, self.most_exits(inputs));
        let (mut unnoticed, mut highest) = (0.0, 0.0f64);
        for lane in self.lanes(inputs, End::High) {
            unnoticed += f64::from(self.units_in_lane(inputs)) * self.unnoticed(&lane);
            highest = highest.max(self.unnoticed(&lane) + lane.covered);
        }
        let violation = (unnoticed + self.block.common_cause * highest) * time;
        let any_failure = exits * time;
        let (mut down, mut lost) = (any_failure, any_failure);
        let two_failures = any_failure * any_failure / 2.0;
        if self.block.has_spares() && violation + two_failures < 1.0 {
            down = down.min(-(-violation - two_failures).ln_1p());
            lost = down.min((two_failures * down.exp()).ln_1p());
        }
        let most = match (self.reading.measure, self.reading.counted) {
            (_, Counted::Violated) => violation,
            (_, Counted::Lost) => lost,
            (Measure::Down, Counted::Down) => down,
            (Measure::Violated, Counted::Down) => violation + lost,
        };
        (most * (1.0 + FACET_ROUNDING)).min(HIGHEST_HAZARD)
    }

    pub(super) fn facet(&self, inputs: Inputs) -> Facet {
        if inputs.iter().all(|range| range.is_point()) {
            return Facet::flat(self.exact(inputs), inputs);
        }
        let mut facet = self.first_steps(inputs);
        // A first step that is fatal has a constant rate, unless another step can leave the first state
        // for good. Then that state is held for a time of at least (1 − exp(−exits·t)) / exits.
        let is_constant = !self.block.has_spares()
            && (self.counts_losses() || self.reading.measure == Measure::Violated);
        let (time, exits) = (self.time.0, self.most_exits(inputs));
        let held =
            if is_constant || exits == 0.0 { time } else { -(-exits * time).exp_m1() / exits };
        facet.constant *= held * (1.0 - FACET_ROUNDING);
        for slope in &mut facet.slopes {
            *slope *= held * (1.0 - FACET_ROUNDING);
        }
        if self.counts_losses() && self.block.count == self.block.need + 1 {
            self.add_second_steps(inputs, exits, &mut facet);
        }
        facet
    }

    /// Whether its facet counts the ways to being lost. Past a safe stop, violations alone are a bound.
    fn counts_losses(&self) -> bool {
        matches!(
            (self.reading.measure, self.reading.counted),
            (Measure::Down, Counted::Down) | (_, Counted::Lost)
        )
    }

    /// A lower bound on the rate of the fatal steps from the first state, as `reliability/chain.rs` has them.
    fn first_steps(&self, inputs: Inputs) -> Facet {
        let Redundancy { count, common_cause: beta, .. } = self.block;
        let units = f64::from(self.units_in_lane(inputs));
        let defeated = if count > 1 { beta / f64::from(count) } else { 0.0 };
        let is_loss_alone = self.reading.counted == Counted::Lost;
        let (of_unnoticed, of_covered) = match (self.block.has_spares(), self.block.outvotes()) {
            (true, _) if is_loss_alone => return Facet::flat(0.0, inputs),
            // With the covered share c of its rate λ, the hazard ln(1 + c·(exp(λt) − 1)) is at least c·λ·t.
            (false, outvotes) if is_loss_alone => {
                (f64::from(outvotes) * (1.0 - defeated), 1.0 - defeated)
            }
            (false, _) if self.counts_losses() => (1.0, 1.0),
            (false, false) => (1.0, defeated),
            (false, true) => (defeated, defeated),
            (true, false) => (self.block.powered(count) * (1.0 - beta), 0.0),
            (true, true) => (0.0, 0.0),
        };
        let (mut facet, lanes) = (Facet::flat(0.0, inputs), self.lanes(inputs, End::Low));
        if self.block.has_spares() && self.weakest.is_none() {
            let rates =
                lanes.iter().map(|lane| lane.uncovered + lane.transient_uncovered + lane.covered);
            facet.constant = beta * rates.fold(f64::INFINITY, f64::min);
        }
        for (at, lane) in lanes.iter().enumerate() {
            let is_struck = self.block.has_spares() && self.weakest == Some(at);
            let shared = if is_struck { beta } else { 0.0 };
            let slopes = &mut facet.slopes[at * Self::RATES..];
            slopes[UNNOTICED] = units * of_unnoticed + shared;
            slopes[COVERED_LATENT] = units * of_covered + shared;
            slopes[COVERED_WARNED] = units * of_covered + shared;
            // Dual-point faults are products of rates, so they lie above their tangent at the least rates.
            facet.constant -= units * of_unnoticed * self.dual_point(lane);
            for (place, gradient) in self.dual_point_gradient(lane) {
                slopes[place] += units * of_unnoticed * gradient;
            }
        }
        facet
    }

    /// With one spare, a latent failure and then any other take the block down. Those paths have a
    /// probability of at least exp(−exits·t) · first rate · second rate · t²/2.
    fn add_second_steps(&self, inputs: Inputs, exits: f64, facet: &mut Facet) {
        let (time, units) = (self.time.0, f64::from(self.units_in_lane(inputs)));
        let unshared = 1.0 - self.block.common_cause;
        let both = (-exits * time).exp() * time * time / 2.0 * unshared * unshared;
        let both = both * self.block.powered(self.block.count) * (1.0 - FACET_ROUNDING);
        let lanes = self.lanes(inputs, End::Low);
        let latent = if self.block.outvotes() { UNWARNED } else { COVERED_LATENT };
        for first in 0..lanes.len() {
            for (second, lane) in lanes.iter().enumerate() {
                let others = if second == first { units - 1.0 } else { units };
                let violates =
                    if self.reading.counted == Counted::Lost { 0.0 } else { self.unnoticed(lane) };
                let rate = others * (violates + lane.covered);
                facet.slopes[first * Self::RATES + latent] += both * units * rate;
            }
        }
    }
}
