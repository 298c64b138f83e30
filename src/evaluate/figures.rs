//! What evaluating a design yields.

use super::architecture::Architecture;
use super::cost::Cost;
use super::missions::Worst;
use super::network::NetworkFigures;
use super::targets::{Check, Figure, Requirement, Target};
use super::views::Viewed;
use crate::reliability::metrics::Faults;
use crate::reliability::{Measure, Outcome};
use crate::study::{Asil, Design, Objective, Study};
use crate::units::tolerance::equal;
use crate::units::{Hours, Probability};
use std::sync::Arc;

/// A design with its figures. Lists are in the order of the study's own.
#[derive(Debug, Clone)]
pub struct Evaluation {
    pub design: Design,
    pub architecture: Arc<Architecture>,
    pub cost: Cost,
    /// Over the lifetime, whether or not they are dangerous.
    pub failures_per_car: f64,
    /// How much it uses of each resource.
    pub uses: Vec<f64>,
    /// For each load, the share of its offer that the fullest host has taken.
    pub fills: Vec<f64>,
    pub blocks: Vec<Viewed>,
    pub functions: Vec<FunctionFigures>,
    pub network: Option<NetworkFigures>,
    /// The highest risk an hour among the functions that count, in any mission.
    pub risk: f64,
    /// Every target and limit beside what is attained.
    pub checks: Vec<Check>,
}

impl Evaluation {
    pub fn meets_targets(&self) -> bool {
        self.checks.iter().all(|check| check.met)
    }

    pub fn lacks_mttf(&self) -> bool {
        self.functions.iter().any(|function| function.mttf.is_none())
    }

    /// What it attains of the figure that `target` bounds.
    pub fn attained(&self, target: Target) -> f64 {
        let network = self.network.as_ref();
        match target {
            Target::Function(function, metric) => self.functions[function].get(metric.row().figure),
            Target::Route(route) => {
                network.map_or(0.0, |network_figures| network_figures.routes[route].failure.value())
            }
            Target::Timing => {
                network.map_or(0.0, |network_figures| network_figures.misfits.len() as f64)
            }
            Target::Cost => self.cost.total,
            Target::Resource(resource) => self.uses[resource],
            Target::Load(load) => self.fills[load],
            Target::Apart(group) => self.architecture.clashes[group].len() as f64,
        }
    }

    /// The number of the mission in which it comes nearest to missing a target.
    pub fn binding_mission(&self, target: Target) -> usize {
        target.figure().map_or(0, |(function, figure)| self.functions[function].worst(figure).1)
    }

    /// What it costs more than `other`, beyond rounding.
    pub fn extra_cost(&self, other: &Self) -> f64 {
        let (cost, other) = (self.cost.total, other.cost.total);
        if equal(cost, other) { 0.0 } else { cost - other }
    }

    /// Its cost or its risk.
    pub fn objective(&self, objective: Objective) -> f64 {
        match objective {
            Objective::Cost => self.cost.total,
            Objective::Risk => self.risk,
        }
    }

    /// The lowest ASIL that any of `functions` attains.
    pub fn asil(&self, functions: &[usize]) -> Asil {
        functions.iter().map(|&f| self.functions[f].asil).min().unwrap_or(Asil::QM)
    }
}

/// A function at the end of the lifetime. Rates are per hour.
#[derive(Debug, Clone, Copy)]
pub struct FunctionFigures {
    pub outcome: Outcome,
    /// `None` where it was not asked for.
    pub mttf: Option<Hours>,
    /// −ln(1 − V)/T: the constant rate with the same chance V of violating the goal.
    pub pmhf: f64,
    /// What SPFM and LFM are made of.
    pub faults: Faults,
    /// The PMHF and what the routes add.
    pub risk: f64,
    /// What the routes add.
    pub route_risk: f64,
    /// The lower of the next two.
    pub asil: Asil,
    /// The highest ASIL whose hardware metrics it meets in every mission.
    pub hardware_asil: Asil,
    /// What it can be trusted with against design faults. `None` if none of its parts has a level.
    pub capability: Option<Asil>,
    /// Under the study's `missions`. All other figures are those of `mission`.
    pub elsewhere: Worst,
    /// The highest SIL that the hardware of all its blocks allows, if it has such a target.
    pub sil_hardware: Option<u8>,
}

impl FunctionFigures {
    pub fn reliability(&self) -> Probability {
        self.outcome.failure(Measure::Down).not()
    }

    /// The same where the routes add this to its risk.
    pub fn with_routes(self, route_risk: f64) -> Self {
        Self { risk: self.pmhf + route_risk, route_risk, ..self }
    }

    /// The worst among all missions, which is what a target is held to.
    pub fn get(&self, figure: Figure) -> f64 {
        self.worst(figure).0
    }

    /// That figure, with the number of its mission.
    fn worst(&self, figure: Figure) -> (f64, usize) {
        if figure == Figure::Risk {
            let (pmhf, mission) = self.worst(Figure::Pmhf);
            return (pmhf + self.route_risk, mission);
        }
        let here = self.in_own_mission(figure);
        self.elsewhere
            .get(figure)
            .filter(|&(other, _)| figure.is_worse(other, here))
            .unwrap_or((here, 0))
    }

    /// An MTTF that was not asked for is NaN, which meets no target.
    pub fn in_own_mission(&self, figure: Figure) -> f64 {
        match figure {
            Figure::Pmhf => self.pmhf,
            Figure::Risk => self.risk,
            Figure::Spfm => self.faults.spfm().value(),
            Figure::TransientSpfm => self.faults.transient_spfm().value(),
            Figure::Lfm => self.faults.lfm().value(),
            Figure::Unreliability => self.reliability().complement(),
            Figure::SilHardware => self.sil_hardware.map_or(f64::NAN, f64::from),
            Figure::Capability => f64::from(self.capability.unwrap_or(Asil::D) as u8),
            Figure::Mttf => self.mttf.map_or(f64::NAN, |mttf| mttf.0),
        }
    }
}

impl Check {
    /// The checks of one function. Its figures hold its MTTF if that has a target.
    pub fn of_function(study: &Study, function: usize, figures: &FunctionFigures) -> Vec<Self> {
        let check = |requirement: Requirement| {
            Some(requirement.check(figures.get(requirement.target.figure()?.1)))
        };
        Requirement::of_function(study, function).filter_map(check).collect()
    }
}
