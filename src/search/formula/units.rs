//! A reading of a block whose builds are not listed, from the failure rates of its units.
//!
//! Once the rates are known, the block's chain gives it exactly. Until then it is bounded by the
//! chain's shortest paths. A *lane* is one unit of a mix, or else all the units, which are alike.
//! Each lane has [`Units::RATES`] inputs. One more, the last, is how long periodic tests delay a repair.

use super::{End, Facet, Inputs};
use crate::reliability::{BlockFigures, Counted, Measure, Reading, Redundancy, UnitRates};
use crate::search::margins::{FACET_ROUNDING, HIGHEST_HAZARD};
use crate::units::Hours;

#[derive(Debug)]
pub struct Units {
    /// The block, without its units' kinds.
    pub block: Redundancy<'static>,
    pub lifetime: Hours,
    /// When it is read.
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

/// A block with its inputs at one end of their ranges.
struct Corner {
    lanes: Vec<UnitRates>,
    /// In each lane.
    units: f64,
    repair: Option<Hours>,
    lifetime: Hours,
}

impl Corner {
    fn dual_point(&self, lane: &UnitRates) -> f64 {
        lane.dual_point(self.repair, self.lifetime)
    }

    /// How fast [`UnitRates::dual_point`] rises with each input of a lane.
    fn dual_point_gradient(&self, lane: &UnitRates) -> [(usize, f64); 4] {
        let [half, wait] = UnitRates::waits(self.repair, self.lifetime);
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

    /// λ of each lane.
    fn rates(&self) -> impl Iterator<Item = f64> {
        self.lanes.iter().map(|lane| self.unnoticed(lane) + lane.covered)
    }

    /// No up state is left faster than this, other than by a repair.
    fn exits(&self) -> f64 {
        self.rates().sum::<f64>() * self.units
    }
}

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

    fn corner(&self, inputs: Inputs, end: End) -> Corner {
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
        let repair =
            self.block.repair.map(|repair| Hours(repair.0 + end.of(inputs.get(inputs.len() - 1))));
        Corner {
            units: f64::from(self.block.count) / lanes.len() as f64,
            lanes,
            repair,
            lifetime: self.lifetime,
        }
    }

    /// A node's time, and the hours that it stands for.
    fn node(&self, node: usize) -> (Hours, f64) {
        self.block.watch.over_time.expect("a reading at a node has nodes").get(node, self.time)
    }

    pub(super) fn end(&self, inputs: Inputs, end: End) -> f64 {
        if inputs.iter().all(|range| range.is_point()) {
            return self.exact(inputs);
        }
        match end {
            End::Low => self.facet(inputs).at(inputs.iter().map(|range| range.low)).max(0.0),
            End::High => (self.most(&self.corner(inputs, End::High)) * (1.0 + FACET_ROUNDING))
                .min(HIGHEST_HAZARD),
        }
    }

    fn exact(&self, inputs: Inputs) -> f64 {
        if inputs.iter().all(|range| range.low == 0.0) {
            return 0.0;
        }
        let Corner { lanes, units, repair, lifetime } = self.corner(inputs, End::Low);
        let mut block = Redundancy { repair, ..self.block.clone() };
        for lane in lanes {
            block.add_units(units as u32, lane, lifetime);
        }
        self.reading.of(&BlockFigures::new(&block, self.time)).min(HIGHEST_HAZARD)
    }

    fn most(&self, worst: &Corner) -> f64 {
        match self.reading {
            Reading::Hazard(measure, counted) => {
                self.most_hazard(worst, (measure, counted), self.time)
            }
            Reading::RepairedViolation => {
                self.most_hazard(worst, (Measure::Down, Counted::Violated), self.time)
            }
            Reading::At(node, counted) => {
                self.most_hazard(worst, (Measure::Down, counted), self.node(node).0)
            }
            // Without repair, the first step also has what the others miss.
            Reading::Step(0, _) if worst.repair.is_none() => worst.exits() * self.time.0,
            Reading::Step(node, _) => 1.01 * worst.exits() * self.node(node).1,
            Reading::HighestRate => worst.rates().fold(0.0, f64::max),
        }
    }

    /// In no state is the block violated at a higher rate than that of every unnoticed failure and the
    /// common cause. With spares, being lost takes one of those, or two failures.
    fn most_hazard(
        &self,
        worst: &Corner,
        (measure, counted): (Measure, Counted),
        time: Hours,
    ) -> f64 {
        let unnoticed: f64 =
            worst.lanes.iter().map(|lane| worst.units * worst.unnoticed(lane)).sum();
        let violation =
            (unnoticed + self.block.common_cause * worst.rates().fold(0.0, f64::max)) * time.0;
        let any_failure = worst.exits() * time.0;
        let (mut down, mut lost) = (any_failure, any_failure);
        let two_failures = any_failure * any_failure / 2.0;
        if self.block.has_spares() && violation + two_failures < 1.0 {
            down = down.min(-(-violation - two_failures).ln_1p());
            let is_lost_at_once =
                self.block.cross_check.value() + self.block.common_cause_coverage.value() > 0.0;
            lost =
                if is_lost_at_once { down } else { down.min((two_failures * down.exp()).ln_1p()) };
        }
        match (measure, counted) {
            (_, Counted::Violated) => violation,
            (_, Counted::Lost) => lost,
            (Measure::Down, Counted::Down) => down,
            (Measure::Violated, Counted::Down) => violation + lost,
        }
    }

    pub(super) fn facet(&self, inputs: Inputs) -> Facet {
        if inputs.iter().all(|range| range.is_point()) {
            return Facet::flat(self.exact(inputs), inputs);
        }
        let exits = self.corner(inputs, End::High).exits();
        let bounds = Bounds {
            formula: self,
            block: &self.block,
            inputs,
            best: self.corner(inputs, End::Low),
            exits,
        };
        let facet = match self.reading {
            Reading::Hazard(measure, counted) => bounds.hazard(measure, counted, self.time),
            Reading::RepairedViolation => {
                bounds.hazard(Measure::Down, Counted::Violated, self.time)
            }
            Reading::At(node, counted) if self.block.repair.is_some() => {
                bounds.repaired(counted, self.node(node).0)
            }
            Reading::At(node, counted) => bounds.hazard(Measure::Down, counted, self.node(node).0),
            Reading::Step(node, counted) => {
                let (time, hours) = self.node(node);
                let is_in_first_state =
                    if self.block.has_spares() { (-exits * time.0).exp() } else { 1.0 };
                bounds.first_steps(counted).times(hours * is_in_first_state)
            }
            Reading::HighestRate => bounds.weighted([1.0 / bounds.best.lanes.len() as f64; 2]),
        };
        facet.times(1.0 - FACET_ROUNDING)
    }
}

/// Linear bounds from below.
struct Bounds<'a> {
    formula: &'a Units,
    block: &'a Redundancy<'static>,
    inputs: Inputs<'a>,
    best: Corner,
    /// The most that [`Corner::exits`] can be.
    exits: f64,
}

impl Bounds<'_> {
    /// The least time for which the first state is held, on average.
    fn held(&self, time: Hours) -> f64 {
        if self.exits == 0.0 { time.0 } else { -(-self.exits * time.0).exp_m1() / self.exits }
    }

    fn hazard(&self, measure: Measure, counted: Counted, time: Hours) -> Facet {
        // Past a safe stop, violations alone are a bound.
        let counted = if (measure, counted) == (Measure::Violated, Counted::Down) {
            Counted::Violated
        } else {
            counted
        };
        // A first step that is fatal has a constant rate, unless another step can leave the first state for good.
        let is_constant = !self.block.has_spares()
            && (counted != Counted::Violated || measure == Measure::Violated);
        let mut facet =
            self.first_steps(counted).times(if is_constant { time.0 } else { self.held(time) });
        if counted != Counted::Violated && self.block.count == self.block.need + 1 {
            self.add_second_steps(counted, time.0, &mut facet);
        }
        facet
    }

    /// Where warned losses are repaired, a latent one stays, and a warned one lasts for the time of the repair.
    fn repaired(&self, counted: Counted, time: Hours) -> Facet {
        let share_of_violations = f64::from(counted != Counted::Lost);
        let mut facet =
            self.first_steps(Counted::Violated).times(share_of_violations * self.held(time));
        if counted != Counted::Violated && !self.block.has_spares() && !self.block.outvotes() {
            let repair = self.best.repair.map_or(time.0, |repair| repair.0);
            let lasts = (-self.exits * time.0).exp() * repair * -(-time.0 / repair).exp_m1();
            for slopes in facet.slopes.chunks_exact_mut(Units::RATES) {
                slopes[COVERED_LATENT] +=
                    self.best.units * (1.0 - self.defeated()) * self.held(time);
                slopes[COVERED_WARNED] += self.best.units * (1.0 - self.defeated()) * lasts;
            }
        }
        facet
    }

    /// Without spares, the share of covered failures that a common cause makes uncovered.
    fn defeated(&self) -> f64 {
        if self.block.count > 1 {
            self.block.common_cause / f64::from(self.block.count)
        } else {
            0.0
        }
    }

    /// The sum over the lanes of one unit's unnoticed and covered rates, at these weights.
    fn weighted(&self, [of_unnoticed, of_covered]: [f64; 2]) -> Facet {
        let mut facet = Facet::flat(0.0, self.inputs);
        for (lane, slopes) in
            self.best.lanes.iter().zip(facet.slopes.chunks_exact_mut(Units::RATES))
        {
            slopes[..Units::DANGEROUS].copy_from_slice(&[of_unnoticed, of_covered, of_covered]);
            // Dual-point faults are products of rates, so they lie above their tangent at the least rates.
            facet.constant -= of_unnoticed * self.best.dual_point(lane);
            for (place, gradient) in self.best.dual_point_gradient(lane) {
                slopes[place] += of_unnoticed * gradient;
            }
        }
        facet
    }

    /// The rate of the steps from the first state to those that are counted, as `reliability/chain.rs` has them.
    fn first_steps(&self, counted: Counted) -> Facet {
        let (block, defeated) = (self.block, self.defeated());
        let (caught, noticed) = (block.undefeated(block.cross_check), block.common_cause_coverage);
        let (of_uncovered, of_cause) = match counted {
            Counted::Down => (1.0, 1.0),
            Counted::Violated => (caught.complement(), noticed.complement()),
            Counted::Lost => (0.0, 0.0),
        };
        let weights = match (block.has_spares(), block.outvotes(), counted) {
            // With the covered share c of its rate λ, the hazard ln(1 + c·(exp(λt) − 1)) is at least c·λ·t.
            (false, outvotes, Counted::Lost) => {
                [f64::from(outvotes) * (1.0 - defeated), 1.0 - defeated]
            }
            (false, _, Counted::Down) => [1.0, 1.0],
            (false, false, Counted::Violated) => [of_uncovered, of_uncovered * defeated],
            (false, true, Counted::Violated) => [of_uncovered * defeated; 2],
            (true, false, _) => {
                [of_uncovered * block.powered(block.count) * (1.0 - block.common_cause), 0.0]
            }
            (true, true, _) => [0.0; 2],
        };
        let mut facet = self.weighted(weights.map(|weight| weight * self.best.units));

        let shared = if block.has_spares() { of_cause * block.common_cause } else { 0.0 };
        match self.formula.weakest {
            Some(lane) => {
                for slope in &mut facet.slopes[lane * Units::RATES..][..Units::DANGEROUS] {
                    *slope += shared;
                }
            }
            None => {
                let rates = self
                    .best
                    .lanes
                    .iter()
                    .map(|lane| lane.uncovered + lane.transient_uncovered + lane.covered);
                facet.constant += shared * rates.fold(f64::INFINITY, f64::min);
            }
        }
        facet
    }

    /// With one spare, a latent failure and then any other take the block down. Those paths have a
    /// probability of at least exp(−exits·t) · first rate · second rate · t²/2.
    fn add_second_steps(&self, counted: Counted, time: f64, facet: &mut Facet) {
        let (best, unshared) = (&self.best, 1.0 - self.block.common_cause);
        let both = (-self.exits * time).exp() * time * time / 2.0
            * unshared
            * unshared
            * self.block.powered(self.block.count);
        let latent = if self.block.outvotes() { UNWARNED } else { COVERED_LATENT };
        for first in 0..best.lanes.len() {
            for (second, lane) in best.lanes.iter().enumerate() {
                let others = if second == first { best.units - 1.0 } else { best.units };
                let violates = if counted == Counted::Lost { 0.0 } else { best.unnoticed(lane) };
                facet.slopes[first * Units::RATES + latent] +=
                    both * best.units * others * (violates + lane.covered);
            }
        }
    }
}
