//! Each target beside what a design attains.

use super::{Evaluation, FunctionFigures};
use crate::reliability::metrics::{Requirement, sil_limit};
use crate::study::Study;
use crate::units::tolerance::{at_most, below};

/// A figure of a function that a target bounds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Metric {
    /// The PMHF that the function's ASIL asks for.
    AsilPmhf,
    Spfm,
    Lfm,
    /// Compared by its complement: the check holds unreliabilities.
    Reliability,
    Mttf,
    Pmhf,
    Risk,
    /// The risk that the function's SIL asks for.
    Sil,
}

/// Something that a design must meet. Indexes are into the study's lists.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Target {
    Function(usize, Metric),
    Route(usize),
    /// The cycle fits the slots, the parts and the delay. The check counts the ways it does not.
    Timing,
    Cost,
    Resource(usize),
}

/// One target, in hours, rates an hour, probabilities or amounts.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Check {
    pub target: Target,
    pub limit: f64,
    pub attained: f64,
    pub met: bool,
}

impl Check {
    fn new(target: Target, limit: f64, attained: f64) -> Self {
        use Metric::{AsilPmhf, Lfm, Mttf, Sil, Spfm};
        let met = match target {
            Target::Function(_, AsilPmhf | Sil) => below(attained, limit),
            Target::Function(_, Spfm | Lfm | Mttf) => at_most(limit, attained),
            _ => at_most(attained, limit),
        };
        Self { target, limit, attained, met }
    }

    /// The share of the target's allowance that the design uses: above 1 it is missed. For SPFM and
    /// LFM the allowance is the uncovered share, and for MTTF its inverse.
    pub fn utilization(&self) -> f64 {
        let (used, allowed) = match self.target {
            Target::Function(_, Metric::Spfm | Metric::Lfm) => {
                (1.0 - self.attained, 1.0 - self.limit)
            }
            Target::Function(_, Metric::Mttf) => (self.limit, self.attained),
            _ => (self.attained, self.limit),
        };
        if used == 0.0 { 0.0 } else { used / allowed }
    }

    /// The checks of one function. Its figures hold its MTTF if that has a target.
    pub fn of_function(study: &Study, function: usize, figures: &FunctionFigures) -> Vec<Self> {
        let targets = &study.functions[function].targets;
        let asil = targets.asil.and_then(|asil| Requirement::of(asil, study.asil_metrics));
        let unreliability = figures.reliability().complement();
        let mttf = figures.mttf.map_or(f64::NAN, |mttf| mttf.0);
        let rows = [
            (Metric::AsilPmhf, asil.map(|asil| asil.pmhf), figures.pmhf),
            (Metric::Spfm, asil.and_then(|asil| asil.spfm), figures.faults.spfm().value()),
            (Metric::Lfm, asil.and_then(|asil| asil.lfm), figures.faults.lfm().value()),
            (Metric::Reliability, targets.reliability.map(|r| r.complement()), unreliability),
            (Metric::Mttf, targets.mttf.map(|mttf| mttf.0), mttf),
            (Metric::Pmhf, targets.pmhf.map(|pmhf| pmhf.0), figures.pmhf),
            (Metric::Risk, targets.risk.map(|risk| risk.0), figures.risk),
            (Metric::Sil, targets.sil.map(sil_limit), figures.risk),
        ];
        let check = |(metric, limit, attained): (Metric, Option<f64>, f64)| {
            Some(Self::new(Target::Function(function, metric), limit?, attained))
        };
        rows.into_iter().filter_map(check).collect()
    }

    /// The check of one route, if it has a target.
    pub fn of_route(study: &Study, route: usize, failure: f64) -> Option<Self> {
        Some(Self::new(Target::Route(route), study.routes[route].target?.value(), failure))
    }
}

pub(super) fn all(study: &Study, evaluation: &Evaluation) -> Vec<Check> {
    let functions = evaluation.functions.iter().enumerate();
    let mut checks: Vec<Check> =
        functions.flat_map(|(f, figures)| Check::of_function(study, f, figures)).collect();
    if let Some(network) = &evaluation.network {
        let routes = network.routes.iter().enumerate();
        checks.extend(
            routes.filter_map(|(r, route)| Check::of_route(study, r, route.failure.value())),
        );
        checks.push(Check::new(Target::Timing, 0.0, network.misfits.len() as f64));
    }
    checks.extend(
        study.cost_limit.map(|limit| Check::new(Target::Cost, limit, evaluation.cost.total)),
    );
    for (r, (resource, &used)) in study.resources.iter().zip(&evaluation.uses).enumerate() {
        checks.extend(resource.limit.map(|limit| Check::new(Target::Resource(r), limit, used)));
    }
    checks
}
