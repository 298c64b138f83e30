//! A block over the lifetime, with its warned losses repaired.

use super::block::Redundancy;
use super::chain::BlockChain;
use super::life::Life;
use super::outcome::{Counted, Measure, Outcome, TINY};
use crate::study::State;
use crate::units::{Hours, Probability};

/// The four-point rule of Gauss and Legendre on 0 to 1: each point with its weight.
const GAUSS: [(f64, f64); 4] = [
    (0.069_431_844_202_973_71, 0.173_927_422_568_726_92),
    (0.330_009_478_207_571_87, 0.326_072_577_431_273_05),
    (0.669_990_521_792_428_1, 0.326_072_577_431_273_05),
    (0.930_568_155_797_026_3, 0.173_927_422_568_726_92),
];
/// Beyond this hazard a failure is certain.
const CERTAIN: f64 = 1000.0;

/// The times at which a function's rate of going down is summed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Nodes {
    /// For blocks that settle early in the lifetime.
    Few,
    /// Denser at the start, for long repairs, wear-out and a user's own chains.
    Graded,
}

impl Nodes {
    /// With repairs of up to this share of the lifetime, [`Self::Few`] overrates a hazard by as much at most.
    pub const SHORT_REPAIR: f64 = 0.01;

    /// Where its panels end, as shares of the lifetime.
    fn ends(self) -> &'static [f64] {
        match self {
            Self::Few => &[0.0, 1.0],
            Self::Graded => &[0.0, 0.02, 0.15, 1.0],
        }
    }

    pub fn count(self) -> usize {
        GAUSS.len() * (self.ends().len() - 1)
    }

    /// One node's time, and the hours that it stands for.
    pub fn get(self, node: usize, lifetime: Hours) -> (Hours, f64) {
        let (panel, (point, weight)) = (node / GAUSS.len(), GAUSS[node % GAUSS.len()]);
        let [start, end] = [panel, panel + 1].map(|at| self.ends()[at] * lifetime.0);
        (Hours(start + point * (end - start)), weight * (end - start))
    }
}

#[derive(Debug, Clone)]
pub struct Timeline {
    /// For each node.
    pub moments: Vec<Moment>,
    /// At the end of the lifetime.
    pub end: Outcome,
}

/// Each figure is for each kind of [`Counted`].
#[derive(Debug, Clone, Copy)]
pub struct Moment {
    /// −ln of the probability of not being in such a state.
    pub hazards: [f64; 3],
    /// The rate at which it gets there while it is up, times the node's hours.
    pub steps: [f64; 3],
}

fn hazards_of(outcome: Outcome) -> [f64; 3] {
    Counted::ALL.map(|counted| counted.hazard(outcome).min(CERTAIN))
}

impl Moment {
    /// `rates` are those of being lost and of being violated, while it is up.
    fn new(outcome: Outcome, [lost, violated]: [f64; 2], hours: f64) -> Self {
        // Given that it is not violated, it is lost more often as the violated ones drop out.
        let given_no_violation = lost + outcome.unless_violated().lost * violated;
        Self {
            hazards: hazards_of(outcome),
            steps: [lost + violated, violated, given_no_violation].map(|rate| rate * hours),
        }
    }
}

impl Timeline {
    pub fn new(block: &Redundancy, nodes: Nodes, lifetime: Hours) -> Self {
        let times = (0..nodes.count()).map(|node| nodes.get(node, lifetime));
        let (mut moments, end): (Vec<Moment>, Outcome) =
            if block.wears_out() || (block.is_plain() && block.has_spares()) {
                let life = Life::new(block);
                (
                    times.map(|(time, hours)| by_differences(&life, time, hours)).collect(),
                    life.at(lifetime),
                )
            } else {
                let chain = BlockChain::repaired(block);
                let end = chain.outcome(&chain.chain.distribution(chain.initial, lifetime.0));
                (times.map(|(time, hours)| by_flows(&chain, time, hours)).collect(), end)
            };

        // Without repair the steps add up to the hazard. What the nodes miss of it comes early.
        for (at, hazard) in
            hazards_of(end).into_iter().enumerate().filter(|_| block.repair.is_none())
        {
            let summed: f64 = moments.iter().map(|moment| moment.steps[at]).sum();
            moments[0].steps[at] += (hazard - summed).max(0.0);
        }
        Self { moments, end }
    }

    /// That of one unit which is never repaired.
    pub fn of_unit(rate: f64, coverage: Probability, nodes: Nodes, lifetime: Hours) -> Self {
        let at = |time: Hours| Outcome::of_unit(rate * time.0, coverage);
        let rates = [coverage.value(), coverage.complement()].map(|share| share * rate);
        let times = (0..nodes.count()).map(|node| nodes.get(node, lifetime));
        let moments = times.map(|(time, hours)| Moment::new(at(time), rates, hours)).collect();
        Self { moments, end: at(lifetime) }
    }
}

fn by_flows(block: &BlockChain, time: Hours, hours: f64) -> Moment {
    let distribution = block.chain.distribution(block.initial, time.0);
    let (outcome, mut rates) = (block.outcome(&distribution), [0.0; 2]);
    for (from, to, rate) in block.chain.transitions() {
        if block.states[from] == State::Up && block.states[to] != State::Up {
            let share = if outcome.up > TINY { distribution[from] / outcome.up } else { 1.0 };
            rates[usize::from(block.states[to] == State::Violated)] += share * rate;
        }
    }
    Moment::new(outcome, rates, hours)
}

/// For a block that is not repaired, and has no chain.
fn by_differences(life: &Life, time: Hours, hours: f64) -> Moment {
    const SHIFT: f64 = 1e-3;
    let [before, now, after] =
        [1.0 - SHIFT, 1.0, 1.0 + SHIFT].map(|factor| life.at(Hours(factor * time.0)));
    if after.up < TINY {
        return Moment { hazards: hazards_of(now), steps: [CERTAIN; 3] };
    }
    let slope = |measure| {
        (after.hazard(measure) - before.hazard(measure)).max(0.0) / (2.0 * SHIFT * time.0)
    };
    let violated = slope(Measure::Violated) / now.unless_violated().up;
    Moment::new(now, [(slope(Measure::Down) - violated).max(0.0), violated], hours)
}
