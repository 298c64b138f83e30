//! Sums over blocks that every valid design keeps within a bound.
//!
//! A resource, an SPFM and an LFM are such sums as they are, and each is linear in a unit's rates.
//! A function's hazard is at least the sum over the blocks whose failure alone fails it. For a block of
//! assemblies that term is bounded from below by one that is linear too; see [`Row::hazard_floor`].
//! Targets on MTTF, routes and timing give no row. That only makes the shortlists longer.

use crate::evaluate::{Evaluator, Figure, Requirement, Target, Viewed, use_of};
use crate::reliability::metrics::{Faults, Role, Standing};
use crate::reliability::{Measure, UnitRates};
use crate::study::{BlockId, Units};
use crate::units::Probability;

/// A hazard beyond this is as good as infinite, and keeps the sums finite.
const CERTAIN: f64 = 1e3;

#[derive(Debug, Clone, Copy)]
enum Kind {
    Resource(usize),
    /// Σ (part − `allowed` · whole) ≤ 0
    Ratio {
        function: usize,
        parts: fn(Faults) -> (f64, f64),
        allowed: f64,
    },
    Hazard {
        function: usize,
        measure: Measure,
    },
}

#[derive(Debug, Clone)]
pub struct Row {
    kind: Kind,
    pub bound: f64,
    /// The function's blocks, rising, each with its role and the failure that is fatal by itself.
    members: Vec<(BlockId, Role, Option<Measure>)>,
}

/// So many units of a block, none of which fails faster than `most_rate`.
#[derive(Debug, Clone, Copy)]
pub struct Lanes {
    pub block: BlockId,
    pub count: u32,
    pub most_rate: f64,
    /// Whether they may differ. The block's term is then at least the mean of the floors of its units.
    pub may_differ: bool,
}

pub fn rows(evaluator: &Evaluator) -> Vec<Row> {
    let lifetime = evaluator.study.mission.lifetime.0;
    let row = |own: Requirement| {
        if let Target::Resource(resource) = own.target {
            return Some(Row {
                kind: Kind::Resource(resource),
                bound: own.edge(),
                members: Vec::new(),
            });
        }
        let (function, figure) = own.target.figure()?;
        let danger = Measure::danger(evaluator.study.functions[function].safe_state);
        let (measure, bound) = match figure {
            Figure::Pmhf | Figure::Risk => (danger, own.edge() * lifetime),
            Figure::Unreliability => {
                (Measure::Down, Probability::new(own.edge().min(1.0)).hazard())
            }
            Figure::Spfm | Figure::TransientSpfm | Figure::Lfm => (danger, 0.0),
            Figure::Mttf | Figure::SilHardware => return None,
        };
        let ratio = |parts| Kind::Ratio { function, parts, allowed: 1.0 - own.edge() };
        let compiled = evaluator.compiled(function);
        let members = compiled.members().zip(compiled.structure.effects());
        let members =
            members.map(|((block, role), effects)| (block, role, measure.fatal(effects))).collect();
        let kind = figure.ratio().map_or(Kind::Hazard { function, measure }, ratio);
        (bound < CERTAIN).then_some(Row { kind, bound, members })
    };
    Requirement::all(evaluator.study).into_iter().filter_map(row).collect()
}

impl Row {
    fn member(&self, block: BlockId) -> Option<(Role, Option<Measure>)> {
        let (_, role, fatal) =
            self.members[self.members.binary_search_by_key(&block, |own| own.0).ok()?];
        Some((role, fatal))
    }

    pub fn resource(&self) -> Option<usize> {
        if let Kind::Resource(resource) = self.kind { Some(resource) } else { None }
    }

    /// The view of a block that its term rests on; `None` if it rests on none.
    pub fn view(&self, evaluator: &Evaluator, block: BlockId) -> Option<usize> {
        match self.kind {
            Kind::Resource(_) => None,
            Kind::Ratio { function, .. } | Kind::Hazard { function, .. } => {
                self.member(block).map(|_| evaluator.view(function, block))
            }
        }
    }

    /// The term of a block with these units and their figures.
    pub fn term(
        &self,
        evaluator: &Evaluator,
        block: BlockId,
        units: &[Units],
        figures: &Viewed,
    ) -> f64 {
        let seen = self.view(evaluator, block).map(|view| &figures[view]).zip(self.member(block));
        match (self.kind, seen) {
            (Kind::Resource(resource), _) => use_of(evaluator.study, resource, units),
            (Kind::Ratio { parts, allowed, .. }, Some((figures, (role, _)))) => {
                let (part, whole) = parts(figures.faults.in_role(role));
                part - allowed * whole
            }
            (Kind::Hazard { measure, .. }, Some((figures, (_, Some(fatal))))) => {
                figures.hazard_of(fatal, measure).min(CERTAIN)
            }
            (Kind::Ratio { .. } | Kind::Hazard { .. }, _) => 0.0,
        }
    }

    /// What some of a unit's modes add to that term, at least. It is linear in `rates`.
    pub fn floor(&self, evaluator: &Evaluator, lanes: Lanes, rates: &UnitRates) -> f64 {
        let (block, count) = (&evaluator.study.blocks[lanes.block], lanes.count);
        match (self.kind, self.member(lanes.block)) {
            (Kind::Ratio { parts, allowed, .. }, Some((role, _))) => {
                let standing = Standing::new(role, count > block.need, block.outvotes(count));
                let (part, whole) = parts(Faults::of(rates, standing, block.powered_units(count)));
                part - allowed * whole
            }
            (Kind::Hazard { measure, .. }, Some((_, Some(fatal)))) => {
                Self::hazard_floor(evaluator, lanes, rates, fatal, measure)
            }
            (Kind::Resource(_) | Kind::Ratio { .. } | Kind::Hazard { .. }, _) => 0.0,
        }
    }

    /// The chain is in its first state at t with a probability of at least exp(−n·λ·t), whose mean over
    /// the lifetime is q. A fatal step at the rate r from that state alone so gives H ≥ q·r·T. One that
    /// every up state has gives H ≥ r·T, unless a loss that does not count can end the exposure.
    /// Two faults within a unit, and the loss of several units, only add to that.
    fn hazard_floor(
        evaluator: &Evaluator,
        lanes: Lanes,
        rates: &UnitRates,
        fatal: Measure,
        measure: Measure,
    ) -> f64 {
        let (block, lifetime) =
            (&evaluator.study.blocks[lanes.block], evaluator.study.mission.lifetime.0);
        let (count, beta) = (lanes.count, block.common_cause.map_or(0.0, Probability::value));
        let unnoticed = rates.uncovered + rates.transient_uncovered;
        let (whole, units) = (unnoticed + rates.covered, block.powered_units(count));
        let unmasked = if block.outvotes(count) { 0.0 } else { units * unnoticed };
        let (from_any, from_first) = match fatal {
            // A common cause goes by one of the better lanes, which their mean says nothing about.
            _ if count > block.need && lanes.may_differ => (0.0, (1.0 - beta) * unmasked),
            _ if count > block.need => (beta * whole, (1.0 - beta) * unmasked),
            Measure::Down => (units * whole, 0.0),
            Measure::Violated => {
                (unmasked + if count > 1 { beta * rates.covered } else { 0.0 }, 0.0)
            }
        };
        let exposure = f64::from(count) * lanes.most_rate * lifetime;
        let q = if exposure > 0.0 { -(-exposure).exp_m1() / exposure } else { 1.0 };
        lifetime * (q * from_first + if fatal == measure { from_any } else { q * from_any })
    }
}
