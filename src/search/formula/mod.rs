//! The figures that are no sums. A formula tells the methods all that they need to know of it:
//!
//! - the [least](Figure::least) and the most that it can be while its inputs lie in some ranges, which is
//!   its value where those are points;
//! - its [facets](Figure::facets): linear functions of its inputs that lie below it within those ranges;
//! - the [caps](Figure::caps) that a cap on it puts on its inputs;
//! - whether it [never falls](Figure::rises_with) as an input rises, which dominance rests on.
//!
//! So a new kind of target is one more variant here, and no method needs to change.

mod cause;
mod choice;
mod gate;
mod mttf;
mod steps;
mod units;

pub use cause::Cause;
pub use gate::Gate;
pub use mttf::Grid;
pub use units::Units;

use super::margins::FACET_ROUNDING;
use super::problem::{Figure, FigureId, Range};
use crate::reliability::Measure;
use std::sync::Arc;

#[derive(Debug, Clone)]
pub enum Formula {
    /// This constant, and a term from each variable that has a slot for it. It has no inputs.
    Sum(f64),
    /// The sum of its inputs.
    Total,
    /// Its inputs are pairs of a sum that is 1 or 0, and a figure. Exactly one of the sums is 1, and
    /// the figure beside it counts.
    Choice,
    /// The hazard of a gate, from those of its leaves.
    Gate(Arc<Gate>),
    /// One node's term of a gate with repair across blocks.
    Steps(Arc<Gate>),
    /// A reading of a cause across blocks.
    Cause(Arc<Cause>),
    /// The share of its target that an MTTF lacks, from the hazard at each time of a grid.
    Mttf(Arc<Grid>),
    /// A hazard of a block, from the failure rates of its units.
    Units(Arc<Units>),
}

impl Formula {
    /// What a sum starts from.
    pub fn constant(&self) -> f64 {
        if let Self::Sum(constant) = self { *constant } else { 0.0 }
    }
}

/// constant + Σ slope · input. A slope is negative only on an input that is a sum.
#[derive(Debug, Clone, Default)]
pub struct Facet {
    pub constant: f64,
    pub slopes: Vec<f64>,
}

impl Facet {
    /// The facet that is `constant` whatever its inputs are.
    fn flat(constant: f64, inputs: Inputs) -> Self {
        Self { constant, slopes: vec![0.0; inputs.len()] }
    }

    /// For each input, the most that it can be if the facet is at most `most`. No slope is negative.
    fn caps(&self, inputs: Inputs, most: f64) -> Vec<f64> {
        let (mut room, mut magnitude) = (most - self.constant, most.abs() + self.constant.abs());
        for (slope, range) in self.slopes.iter().zip(inputs.iter()) {
            room -= slope * range.low;
            magnitude += (slope * range.low).abs();
        }
        room += FACET_ROUNDING * magnitude;
        let mut caps = Vec::with_capacity(inputs.len());
        for (&slope, range) in self.slopes.iter().zip(inputs.iter()) {
            caps.push(if slope > 0.0 { range.low + room / slope } else { f64::INFINITY });
        }
        caps
    }

    fn times(mut self, factor: f64) -> Self {
        self.constant *= factor;
        for slope in &mut self.slopes {
            *slope *= factor;
        }
        self
    }

    pub fn at(&self, inputs: impl Iterator<Item = f64>) -> f64 {
        self.constant + self.slopes.iter().zip(inputs).map(|(slope, x)| slope * x).sum::<f64>()
    }
}

/// An input whose variables take mixes of their options, with each at the mean of either kind.
#[derive(Debug, Clone, Copy)]
pub struct Means {
    pub arithmetic: f64,
    pub geometric: f64,
}

/// Near a point, a sum of products goes with an input x as x^power · exp(−fall·x). Both are times that sum.
#[derive(Debug, Clone, Copy, Default)]
pub struct Exponents {
    pub fall: f64,
    pub power: f64,
}

/// The ranges of a formula's inputs.
#[derive(Clone, Copy)]
struct Inputs<'a> {
    ids: &'a [FigureId],
    ranges: &'a [Range],
}

impl Inputs<'_> {
    fn len(self) -> usize {
        self.ids.len()
    }

    fn halves(self) -> [Self; 2] {
        let (first, second) = self.ids.split_at(self.len() / 2);
        [first, second].map(|ids| Self { ids, ..self })
    }

    fn get(self, at: usize) -> Range {
        self.ranges[self.ids[at]]
    }

    fn iter(self) -> impl Iterator<Item = Range> {
        self.ids.iter().map(move |&id| self.ranges[id])
    }
}

/// One end of a range.
#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    Low,
    High,
}

impl End {
    fn of(self, range: Range) -> f64 {
        if self == Self::Low { range.low } else { range.high }
    }
}

/// In each method, `ranges` has an entry for every figure up to this one. None is for a sum, which only
/// its variables tell about.
impl Figure {
    pub fn least(&self, ranges: &[Range]) -> f64 {
        self.end(ranges, End::Low)
    }

    pub fn range(&self, ranges: &[Range]) -> Range {
        let low = self.least(ranges);
        if self.inputs.iter().all(|&input| ranges[input].is_point()) {
            return Range::point(low);
        }
        Range { low, high: self.end(ranges, End::High).max(low) }
    }

    fn end(&self, ranges: &[Range], end: End) -> f64 {
        let inputs = Inputs { ids: &self.inputs, ranges };
        match &self.formula {
            Formula::Sum(_) => unreachable!("a sum is no formula"),
            Formula::Total => inputs.iter().map(|range| end.of(range)).sum(),
            Formula::Choice => choice::end(inputs, end),
            Formula::Gate(gate) => gate.end(inputs, end),
            Formula::Steps(gate) => steps::end(gate, inputs, end),
            Formula::Cause(cause) => cause.end(inputs, end),
            Formula::Mttf(grid) => grid.end(inputs, end),
            Formula::Units(units) => units.end(inputs, end),
        }
    }

    /// For each input, the most that it can be if this figure is at most `most`.
    pub fn caps(&self, ranges: &[Range], most: f64) -> Vec<f64> {
        let inputs = Inputs { ids: &self.inputs, ranges };
        match &self.formula {
            Formula::Sum(_) => unreachable!("a sum is no formula"),
            Formula::Total => {
                Facet { constant: 0.0, slopes: vec![1.0; inputs.len()] }.caps(inputs, most)
            }
            Formula::Choice => choice::caps(inputs, most),
            Formula::Gate(gate) => gate.caps(inputs, most),
            Formula::Steps(gate) => steps::facet_of_steps(gate, inputs).caps(inputs, most),
            Formula::Cause(cause) => cause.caps(inputs, most),
            Formula::Mttf(grid) => grid.caps(inputs, most),
            Formula::Units(units) => units.facet(inputs).caps(inputs, most),
        }
    }

    /// There is at least one.
    pub fn facets(&self, ranges: &[Range]) -> Vec<Facet> {
        let inputs = Inputs { ids: &self.inputs, ranges };
        match &self.formula {
            Formula::Sum(_) => unreachable!("a sum is no formula"),
            Formula::Total => vec![Facet { constant: 0.0, slopes: vec![1.0; inputs.len()] }],
            Formula::Choice => choice::facets(inputs),
            Formula::Gate(gate) => gate.facets(inputs),
            Formula::Steps(gate) => {
                [End::Low, End::High].map(|corner| steps::facet(gate, inputs, corner)).into()
            }
            Formula::Cause(cause) => cause.facets(inputs),
            Formula::Mttf(grid) => vec![grid.facet(inputs)],
            Formula::Units(units) => vec![units.facet(inputs)],
        }
    }

    /// If it lies above a sum of products of some of its inputs, those inputs.
    pub fn factors(&self) -> Option<Vec<FigureId>> {
        match &self.formula {
            Formula::Gate(gate) => Some(
                self.inputs
                    .iter()
                    .copied()
                    .skip(usize::from(gate.measure == Measure::Violated))
                    .step_by(2)
                    .collect(),
            ),
            Formula::Steps(_) => {
                let (hazards, steps) = self.inputs.split_at(self.inputs.len() / 2);
                Some(hazards.iter().step_by(2).chain(steps).copied().collect())
            }
            _ => None,
        }
    }

    /// That sum at a point, and how it goes with each of its [factors](Self::factors).
    pub fn products(&self, at: &[Means]) -> (f64, Vec<Exponents>) {
        match &self.formula {
            Formula::Gate(gate) => gate.products(at, None),
            Formula::Steps(gate) => steps::products(gate, at),
            _ => unreachable!("it has no factors"),
        }
    }

    /// Whether it never falls as the input at this place rises.
    pub fn rises_with(&self, place: usize) -> bool {
        match self.formula {
            Formula::Sum(_)
            | Formula::Total
            | Formula::Gate(_)
            | Formula::Steps(_)
            | Formula::Cause(_)
            | Formula::Mttf(_) => true,
            Formula::Choice => place % 2 == 1,
            // A covered failure takes a unit out, which can then no longer fail uncovered.
            Formula::Units(_) => false,
        }
    }

    /// The inputs that can still bear on it: of a choice, those of the arms that may be taken.
    pub fn live_inputs(&self, ranges: &[Range]) -> Vec<FigureId> {
        let Formula::Choice = self.formula else { return self.inputs.clone() };
        let arms = choice::live_arms(Inputs { ids: &self.inputs, ranges });
        arms.flat_map(|arm| [self.inputs[2 * arm], self.inputs[2 * arm + 1]]).collect()
    }
}
