//! Why no design meets the targets.

use super::design::Design;
use super::evaluation::Check;
use super::reasons::Source;
use crate::explain::conflict::{self, Best, Demand, Member, Obstacle};
use crate::study::{Asil, Study};
use schemars::JsonSchema;
use serde::Serialize;

/// Targets that no design meets together. That much is always proved.
#[derive(Debug, Clone, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Conflict {
    /// Whether it is proved that some design meets the rest when any one is dropped.
    pub minimal: bool,
    /// Limits first.
    pub targets: Vec<ConflictingTarget>,
    /// False if the time ran out. Fewer targets may then conflict, and best values be missing.
    pub complete: bool,
    /// Further conflicts, which share no target with this one or with each other.
    pub others: Vec<Conflict>,
    /// Whether it is proved that some design meets all the targets that are in none of them. If not,
    /// there may be more.
    pub rest_is_met: bool,
    #[serde(skip)]
    pub(crate) detail: conflict::Conflict,
}

/// By what is published: the detail only says the same in other terms.
impl PartialEq for Conflict {
    fn eq(&self, other: &Self) -> bool {
        (self.minimal, &self.targets, self.complete, &self.others, self.rest_is_met)
            == (other.minimal, &other.targets, other.complete, &other.others, other.rest_is_met)
    }
}

/// One target of a conflict, and how near a design can come to it.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct ConflictingTarget {
    /// The function or route, `network` or `design`.
    pub of: String,
    /// The figure that it bounds. A function's ASIL is one target, `asil`.
    pub figure: String,
    /// What the study asks for.
    pub limit: TargetValue,
    /// With no other target or limit. `None` if no search for it ran or found a design.
    pub best_alone: Option<BestValue>,
    /// The same with the rest of the conflict met.
    pub best_with_others: Option<BestValue>,
    /// What holds the figure back most in the design of `best_with_others`.
    pub in_the_way: Option<InTheWay>,
}

/// A target's limit, or what a design attains of it.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, JsonSchema)]
#[serde(untagged)]
#[non_exhaustive]
pub enum TargetValue {
    /// A level.
    Asil(Asil),
    /// In the unit that the figure's name gives.
    Figure(f64),
}

/// The design that does best on one target.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct BestValue {
    /// What it attains.
    pub value: TargetValue,
    /// Whether it is proved that no design betters it by a millionth.
    pub proved: bool,
    /// The target in that design: up to three entries for an ASIL, else one.
    pub targets: Vec<Check>,
    /// The design.
    pub design: Design,
}

/// What holds a figure back most.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[serde(untagged)]
#[non_exhaustive]
pub enum InTheWay {
    /// The block or route with the largest share of the figure.
    #[non_exhaustive]
    Share {
        /// Which one.
        #[serde(flatten)]
        source: Source,
        /// The figure that is missed by most.
        figure: String,
        /// From 0 to 1.
        share: f64,
    },
    /// The zone that is likeliest to end a trip.
    #[non_exhaustive]
    Zone {
        /// The route's name.
        route: String,
        /// From 1.
        zone: usize,
    },
    /// The cycle does not fit.
    #[non_exhaustive]
    Misfit {
        /// Why, in words.
        misfit: String,
    },
    /// A host that its tasks overload, or that decisions under `apart` have in common.
    #[non_exhaustive]
    Host {
        /// The block's name.
        host: String,
    },
    /// Elements that are worth too little against design faults.
    Shortfall(super::Shortfall),
    /// The block whose hardware allows the lowest SIL.
    #[non_exhaustive]
    Hardware {
        /// The block's name.
        block: String,
        /// From 0 to 1.
        safe_failure_fraction: f64,
        /// 0, 1, or 2 for two and more.
        fault_tolerance: u32,
    },
}

impl Conflict {
    pub(crate) fn of(study: &Study, conflict: conflict::Conflict) -> Self {
        Self {
            minimal: conflict.is_minimal,
            targets: conflict
                .members
                .iter()
                .map(|member| ConflictingTarget::of(study, member))
                .collect(),
            complete: conflict.is_complete,
            others: conflict
                .others
                .iter()
                .map(|conflict| Self::of(study, conflict.clone()))
                .collect(),
            rest_is_met: conflict.is_rest_met,
            detail: conflict,
        }
    }
}

impl ConflictingTarget {
    fn of(study: &Study, member: &Member) -> Self {
        let demand = member.demand;
        let (figure, limit) = match demand.asil(study) {
            Some((_, asil)) => ("asil", TargetValue::Asil(asil)),
            None => (demand.0.key(study), TargetValue::Figure(demand.requirement(study).limit)),
        };
        let best = |best: &Option<Best>| BestValue::of(study, demand, best.as_ref()?);
        Self {
            of: demand.0.subject(study).into(),
            figure: figure.into(),
            limit,
            best_alone: best(&member.alone),
            best_with_others: best(&member.with_others),
            in_the_way: member.obstacle.as_ref().map(|obstacle| InTheWay::of(study, obstacle)),
        }
    }
}

impl BestValue {
    fn of(study: &Study, demand: Demand, Best { evaluation, is_proved }: &Best) -> Option<Self> {
        let value = match demand.asil(study) {
            Some((function, _)) => TargetValue::Asil(evaluation.functions[function].asil),
            None => TargetValue::Figure(demand.checks(evaluation).next()?.attained),
        };
        Some(Self {
            value,
            proved: *is_proved,
            targets: demand.checks(evaluation).map(|check| Check::of(study, check)).collect(),
            design: Design::of(study, &evaluation.design),
        })
    }
}

impl InTheWay {
    fn of(study: &Study, obstacle: &Obstacle) -> Self {
        match *obstacle {
            Obstacle::Source { source, target, share } => Self::Share {
                source: Source::of(study, source),
                figure: target.key(study).into(),
                share,
            },
            Obstacle::Zone { route, zone } => {
                Self::Zone { route: study.routes[route].name.clone(), zone: zone + 1 }
            }
            Obstacle::Hardware(block, sil) => Self::Hardware {
                block: study.blocks[block].name.clone(),
                safe_failure_fraction: sil.safe_failure_fraction.value(),
                fault_tolerance: sil.fault_tolerance,
            },
            Obstacle::Shortfall(ref shortfall) => {
                Self::Shortfall(super::Shortfall::of(study, shortfall))
            }
            Obstacle::Misfit(ref misfit) => Self::Misfit { misfit: misfit.reason(study) },
            Obstacle::Overload { host, .. } | Obstacle::Clash(host) => {
                Self::Host { host: study.blocks[host].name.clone() }
            }
        }
    }
}
