//! How much longer and how much hotter a design can run before it misses a target.
//!
//! Figures need not be monotone in either: a PMHF can rise and fall again. So a scan walks out from
//! the mission to the first change of verdict, looking into every peak on the way, and Brent's
//! method then closes in on the edge.

use crate::evaluate::{Check, Evaluation, Evaluator, Metric, Mttf, Target};
use crate::rates::{self, Term};
use crate::search::Control;
use crate::study::Study;
use crate::units::tolerance::below;
use crate::units::{Celsius, Hours, Probability};
use argmin::core::{CostFunction, Executor, State};
use argmin::solver::brent::{BrentOpt, BrentRoot};
use std::cell::Cell;

/// Lifetimes are tried up to this factor above and below the mission's.
const LIFETIME_FACTOR: f64 = 1000.0;
const LIFETIME_STEPS: u32 = 30;
/// Temperatures are tried up to this many kelvin above and below the mission's.
const KELVIN: f64 = 150.0;
const KELVIN_STEPS: u32 = 30;
/// Real rates rise with heat, whether or not a study says how. With more of the risk in fixed ones, it cannot tell.
const MOST_FIXED: f64 = 0.5;
/// The width of the last bracket, in kelvin or in the logarithm of the lifetime.
const PRECISION: f64 = 1e-9;
/// A peak between two steps of the scan is looked into if it uses this much of an allowance.
const NEAR: f64 = 0.8;

/// How far a lifetime in hours, or a rise in kelvin, can go.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Reach {
    /// Every target holds at `value`, and just above it this one does not. For a design that misses
    /// a target, `value` is short of the mission.
    Until { value: f64, target: Target },
    /// Every target holds up to this value, the highest that was tried.
    Beyond(f64),
    /// The design misses a target all the way down to this value, the lowest that was tried.
    Nowhere(f64),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Endurance {
    /// Every part keeps its rate, even one that is given by its reliability over the mission.
    pub lifetime: Reach,
    /// Added to every phase of each mission. `None` if fixed rates carry the risk.
    pub temperature_rise: Option<Reach>,
    /// The largest share of a function's PMHF that comes from rates which do not follow the temperature.
    pub fixed_share: f64,
    /// What every `repair` can be set to. `None` if no block of the design has one.
    pub repair: Option<Reach>,
}

impl Endurance {
    /// `None` if the time runs out.
    pub fn of(study: &Study, base: &Evaluation, control: &Control) -> Option<Self> {
        let mut pieces = study.pieces_of(base.design.blocks.iter().flatten());
        let is_for_one_temperature =
            pieces.any(|piece| study.part(piece).rated_for.contains_key("temperature"));
        let fixed_share = fixed_share(study, base);
        let feels_heat = fixed_share <= MOST_FIXED && !is_for_one_temperature;
        let (lifetime, temperature_rise) = rayon::join(
            || lifetime(study, base, control),
            || feels_heat.then(|| rise(study, base, control)),
        );
        let temperature_rise = match temperature_rise {
            Some(rise) => Some(rise?),
            None => None,
        };
        let longest = base
            .design
            .present()
            .filter_map(|(block, _)| study.blocks[block].repair)
            .map(|repair| repair.0)
            .reduce(f64::max);
        let repair = match longest {
            Some(hours) => Some(repair(study, base, hours, control)?),
            None => None,
        };
        Some(Self { lifetime: lifetime?, temperature_rise, fixed_share, repair })
    }
}

fn fixed_share(study: &Study, base: &Evaluation) -> f64 {
    let mut following = vec![0.0; study.parts.len()];
    for piece in study
        .pieces_of(base.design.blocks.iter().flatten())
        .filter(|&piece| study.part(piece).depends_on_temperature())
    {
        let terms = rates::breakdown(study.part(piece), study.grade(piece), &study.mission).terms;
        let sum = |wanted: fn(&&Term) -> bool| {
            terms.iter().filter(wanted).map(|term| term.rate().0).sum()
        };
        // An assembly has no rate of its own, and stands for its mechanisms.
        following[piece.part] =
            Probability::share(sum(|term| !term.follows_temperature()), sum(|_| true)).complement();
    }
    let Some(evaluator) = following
        .iter()
        .any(|&share| share > 0.0)
        .then(|| Evaluator::deciding(study, &base.design.choices).ok())
        .flatten()
    else {
        return 1.0;
    };
    let without = evaluator.scaled(|part| following[part]).evaluate(&base.design, Mttf::Skipped);
    let shares = without
        .functions
        .iter()
        .zip(&base.functions)
        .map(|(without, with)| 1.0 - without.pmhf / with.pmhf);
    shares.fold(0.0, f64::max)
}

fn lifetime(study: &Study, base: &Evaluation, control: &Control) -> Option<Reach> {
    let mission = study.mission.lifetime;
    let hours = |x: f64| mission.0 * x.exp();
    let checks = |x: f64| {
        let mut study = study.clone();
        study.mission.stretch_to(Hours(hours(x)));
        let mut checks = checks_under(&study, base, Mttf::Skipped)?;
        // An MTTF does not depend on the lifetime.
        for (check, old) in checks.iter_mut().zip(&base.checks) {
            if matches!(check.target, Target::Function(_, Metric::Mttf)) {
                *check = *old;
            }
        }
        Some(checks)
    };
    let span = LIFETIME_FACTOR.ln();
    Scan::new(&checks, &hours, control).reach_in_time(&base.checks, [-span, span], LIFETIME_STEPS)
}

fn repair(study: &Study, base: &Evaluation, longest: f64, control: &Control) -> Option<Reach> {
    let hours = |x: f64| longest * x.exp();
    let checks = |x: f64| {
        let mut study = study.clone();
        for block in &mut study.blocks {
            block.repair = block.repair.map(|_| Hours(hours(x)));
        }
        checks_under(&study, base, Mttf::Targeted)
    };
    // A repair that takes many lifetimes is none.
    let span = [
        -LIFETIME_FACTOR.ln(),
        (LIFETIME_FACTOR * study.mission.lifetime.0 / longest).ln().max(1.0),
    ];
    Scan::new(&checks, &hours, control).reach_in_time(&checks(0.0)?, span, LIFETIME_STEPS)
}

fn rise(study: &Study, base: &Evaluation, control: &Control) -> Option<Reach> {
    let checks = |kelvin: f64| {
        let mut study = study.clone();
        let missions =
            study.missions.iter_mut().map(|(_, mission)| mission).chain([&mut study.mission]);
        for phase in missions.flat_map(|mission| &mut mission.temperature) {
            phase.at = Some(Celsius(phase.at.0 + kelvin)).filter(|at| at.kelvin() > 0.0)?;
        }
        checks_under(&study, base, Mttf::Targeted)
    };
    Scan::new(&checks, &|kelvin| kelvin, control).reach_in_time(
        &base.checks,
        [-KELVIN, KELVIN],
        KELVIN_STEPS,
    )
}

/// The design's checks under another mission; `None` if its rates are too large to work with.
fn checks_under(study: &Study, base: &Evaluation, mttf: Mttf) -> Option<Vec<Check>> {
    let evaluator = Evaluator::deciding(study, &base.design.choices).ok()?;
    let blocks = base.design.blocks.iter().enumerate().map(|(b, units)| evaluator.block(b, units));
    Some(evaluator.assemble(&base.design, blocks.collect(), base.network.clone(), mttf).checks)
}

/// A design's checks along an axis on which the mission is at zero.
struct Scan<'a> {
    checks: &'a dyn Fn(f64) -> Option<Vec<Check>>,
    value: &'a dyn Fn(f64) -> f64,
    control: &'a Control,
    /// Whether a point was refused for lack of time, which voids the scan.
    was_stopped: Cell<bool>,
}

type Point = (f64, Vec<Check>);

fn holds(checks: &[Check]) -> bool {
    checks.iter().all(|check| check.met)
}

impl<'a> Scan<'a> {
    fn new(
        checks: &'a dyn Fn(f64) -> Option<Vec<Check>>,
        value: &'a dyn Fn(f64) -> f64,
        control: &'a Control,
    ) -> Self {
        Self { checks, value, control, was_stopped: Cell::new(false) }
    }

    /// `start` are the checks at zero.
    fn reach_in_time(&self, start: &[Check], range: [f64; 2], steps: u32) -> Option<Reach> {
        Some(self.reach(start, range, steps)).filter(|_| !self.was_stopped.get())
    }

    fn reach(&self, start: &[Check], [lowest, highest]: [f64; 2], steps: u32) -> Reach {
        let is_valid = holds(start);
        let end = if is_valid { highest } else { lowest };
        let mut last: Point = (0.0, start.to_vec());
        // The step behind the mission shows a peak within the first step ahead of it.
        let behind = -end / f64::from(steps);
        let mut before = self.at(behind).filter(|_| is_valid);
        for step in 1..=steps {
            let Some(next) = self.at(end * f64::from(step) / f64::from(steps)) else { break };
            let from = before.as_ref().map_or(0.0, |before| before.0.max(0.0));
            if let Some(peak) = before.and_then(|before| self.missed_peak(&before, &last, &next)) {
                return self.edge(from, peak);
            }
            match (is_valid, holds(&next.1)) {
                (true, false) => return self.edge(last.0, next),
                (false, true) => return self.edge(next.0, last),
                _ => before = Some(std::mem::replace(&mut last, next)).filter(|_| is_valid),
            }
        }
        let value = (self.value)(last.0);
        if is_valid { Reach::Beyond(value) } else { Reach::Nowhere(value) }
    }

    fn at(&self, x: f64) -> Option<Point> {
        if self.control.must_stop() {
            self.was_stopped.set(true);
            return None;
        }
        Some((x, (self.checks)(x)?))
    }

    /// The first point between `left` and `right` at which a figure peaks above its limit.
    fn missed_peak(&self, left: &Point, middle: &Point, right: &Point) -> Option<Point> {
        let peaks = |&index: &usize| {
            let [left, middle, right] = [left, middle, right].map(|at| at.1[index].utilization());
            middle > NEAR && below(left, middle) && below(right, middle)
        };
        let summit = |index: usize| {
            let depth = Curve(|x| self.at(x).map_or(0.0, |at| -at.1[index].utilization()));
            let solver = Executor::new(depth, BrentOpt::new(left.0.max(0.0), right.0));
            let result = solver.configure(|state| state.max_iters(60)).run().ok()?;
            self.at(*result.state().get_best_param()?).filter(|at| !holds(&at.1))
        };
        (0..middle.1.len()).filter(peaks).filter_map(summit).min_by(|a, b| a.0.total_cmp(&b.0))
    }

    /// Closes in on the edge between `inside`, where every target holds, and `outside` above it.
    ///
    /// The root that Brent's method returns may lie on either side. So the evaluator's verdict
    /// gives each point its sign, and the answer is the highest point that it accepted.
    fn edge(&self, inside: f64, outside: Point) -> Reach {
        let missed: Vec<usize> = (0..outside.1.len()).filter(|&at| !outside.1[at].met).collect();
        let worst = |checks: &[Check]| {
            let missed = checks.iter().filter(|check| !check.met);
            missed.max_by(|a, b| a.utilization().total_cmp(&b.utilization())).map(|c| c.target)
        };
        let (accepted, target) = (Cell::new(inside), Cell::new(worst(&outside.1)));
        let excess = Curve(|x: f64| {
            let Some((_, checks)) = self.at(x) else { return 1.0 };
            let used = missed.iter().map(|&at| checks[at].utilization()).fold(0.0, f64::max);
            let size = used.ln().abs().clamp(1e-12, 1e3);
            if holds(&checks) {
                accepted.set(accepted.get().max(x));
                -size
            } else {
                target.set(worst(&checks));
                size
            }
        });
        let solver = Executor::new(excess, BrentRoot::new(inside, outside.0, PRECISION));
        // It fails only if rounding moves the verdict at the mission itself, which is then the edge.
        drop(solver.configure(|state| state.max_iters(200)).run());
        let value = (self.value)(accepted.get());
        target.get().map_or(Reach::Beyond(value), |target| Reach::Until { value, target })
    }
}

struct Curve<F>(F);

impl<F: Fn(f64) -> f64> CostFunction for Curve<F> {
    type Param = f64;
    type Output = f64;

    fn cost(&self, x: &f64) -> Result<f64, argmin::core::Error> {
        Ok((self.0)(*x))
    }
}
