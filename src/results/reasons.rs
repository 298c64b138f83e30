//! Why a design is as it is, and how close to the edge.

use super::allocation::Shortfall;
use super::design::Units;
use super::evaluation::Check;
use crate::evaluate;
use crate::explain;
use crate::study::Study;
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Serialize;

/// A design's margins, savings, sources of risk and endurance. A part that the time did not allow
/// is `None`, and is named in the `left_out` beside it.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Reasons {
    /// How long the mission can be, in hours. Every part keeps its rate.
    pub longest_lifetime_h: Option<Reach>,
    /// How much hotter each phase can be, in kelvin. Also `None` if fixed rates carry most of a function's risk.
    pub largest_temperature_rise_k: Option<Reach>,
    /// The largest share of any function's PMHF that comes from rates which do not follow the temperature.
    pub fixed_rate_share: Option<f64>,
    /// How long every `repair` can be, in hours. Also `None` if no block of the design has one.
    pub longest_repair_h: Option<Reach>,
    /// One for each target.
    pub margins: Vec<Margin>,
    /// Every step that lowers the cost: first those that break nothing, then the nearest misses.
    pub savings: Option<Vec<Step>>,
    /// What each mechanism that is fitted by choice buys. Empty if the savings are left out.
    pub mechanisms: Vec<Worth>,
    /// For each function, what its risk comes from, largest share first.
    pub importance: Option<IndexMap<String, Vec<Contribution>>>,
}

/// How far the mission can go before a target breaks.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Reach {
    /// What `value` is.
    pub status: ReachStatus,
    /// `None` if the targets hold nowhere.
    pub value: Option<f64>,
    /// The target that is missed just above a limit.
    pub then_breaks: Option<TargetName>,
}

/// How a search for the edge ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ReachStatus {
    /// Every target holds at the value, and just above it one does not. For a design that misses a
    /// target, the value is short of the mission.
    Limit,
    /// Nothing breaks up to the value, the highest that was tried.
    AtLeast,
    /// The design misses a target, and nothing shorter or cooler that was tried mends that.
    Never,
}

/// Which target is meant.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct TargetName {
    /// The function or route, `network` or `design`.
    pub of: String,
    /// The figure that it bounds.
    pub figure: String,
}

/// A target, and how much of it a design uses.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Utilization {
    /// Its limit, and what is attained.
    #[serde(flatten)]
    pub target: Check,
    /// The share of the allowance that is used; above 1 the target is missed. For a reliability,
    /// SPFM or LFM the allowance is what is missing to 1, and for an MTTF its inverse.
    pub utilization: f64,
}

/// A target, and whether it holds the design back.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Margin {
    /// The target.
    #[serde(flatten)]
    pub used: Utilization,
    /// One minus the utilization.
    pub margin: f64,
    /// Whether it stops one of the improving steps that break the fewest targets. `None` if the
    /// savings are left out.
    pub binds: Option<bool>,
    /// If it binds, the step that gains most among those.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stops: Option<Step>,
}

/// A change to one block, and what comes of it.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Step {
    /// The block, then those that are `same_as` it.
    pub blocks: Vec<String>,
    /// The new units of each.
    pub units: Vec<Units>,
    /// The cycle that serves the new design best, if that is another one.
    pub new_cycle_ms: Option<f64>,
    /// Negative for a saving.
    pub extra_cost: f64,
    /// The new design's risk.
    pub risk_per_h: f64,
    /// Whether the new design meets every target.
    pub meets_targets: bool,
    /// The targets that were met and no longer are, worst first.
    pub breaks: Vec<Utilization>,
    /// Why, if one of those is a level against design faults.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shortfall: Option<Shortfall>,
}

/// A safety mechanism, and the step that takes it out.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Worth {
    /// Its name.
    pub mechanism: String,
    /// The design without it.
    pub without: Step,
}

/// Where risk, cost or the use of a resource comes from.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Source {
    /// A block, by its name.
    Block(String),
    /// A cause across blocks, by its name.
    Cause(String),
    /// A route, by its name.
    Route(String),
}

/// What one block or route is to one function.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Contribution {
    /// Which one.
    #[serde(flatten)]
    pub source: Source,
    /// The risk that would go if it never failed.
    pub risk_per_h: f64,
    /// That, over the function's risk.
    pub share: f64,
    /// Of a block: how much likelier the goal is violated with the block down than up.
    pub birnbaum: Option<f64>,
    /// The block's step that takes the most risk off the function for its cost.
    pub upgrade: Option<Upgrade>,
}

/// A step that lowers a function's risk.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Upgrade {
    /// The change.
    #[serde(flatten)]
    pub step: Step,
    /// The risk that goes.
    pub gain_per_h: f64,
    /// That, over the extra cost; infinite if it costs nothing more.
    pub gain_per_cost: f64,
}

impl Reasons {
    pub(crate) fn of(study: &Study, explanation: &explain::Explanation) -> Self {
        let explain::Explanation { margins, savings, contributions, endurance, .. } = explanation;
        let importance = contributions.as_ref().map(|all| {
            let mut importance = IndexMap::new();
            for (function, sources) in study.functions.iter().zip(all) {
                let sources =
                    sources.iter().map(|contribution| Contribution::of(study, contribution));
                importance.insert(function.name.clone(), sources.collect());
            }
            importance
        });
        let rise = endurance.and_then(|endurance| endurance.temperature_rise);
        Self {
            longest_lifetime_h: endurance.map(|endurance| Reach::of(study, endurance.lifetime)),
            largest_temperature_rise_k: rise.map(|rise| Reach::of(study, rise)),
            fixed_rate_share: endurance.map(|endurance| endurance.fixed_share),
            longest_repair_h: endurance
                .and_then(|endurance| endurance.repair)
                .map(|repair| Reach::of(study, repair)),
            margins: margins
                .iter()
                .map(|margin| {
                    Margin::of(study, margin, explanation.stopped.get(&margin.check.target))
                })
                .collect(),
            savings: savings.as_ref().map(|all| all.iter().map(|s| Step::of(study, s)).collect()),
            mechanisms: (explanation.mechanisms.iter())
                .filter_map(|step| {
                    Some(Worth {
                        mechanism: step.dropped(study)?.name.clone(),
                        without: Step::of(study, step),
                    })
                })
                .collect(),
            importance,
        }
    }
}

impl Reach {
    fn of(study: &Study, reach: explain::Reach) -> Self {
        let (status, value, then_breaks) = match reach {
            explain::Reach::Until { value, target } => {
                (ReachStatus::Limit, Some(value), Some(TargetName::of(study, target)))
            }
            explain::Reach::Beyond(value) => (ReachStatus::AtLeast, Some(value), None),
            explain::Reach::Nowhere(_) => (ReachStatus::Never, None, None),
        };
        Self { status, value, then_breaks }
    }
}

impl TargetName {
    pub(crate) fn of(study: &Study, target: evaluate::Target) -> Self {
        Self { of: target.subject(study).into(), figure: target.key(study).into() }
    }
}

impl Utilization {
    pub(crate) fn of(study: &Study, check: &evaluate::Check) -> Self {
        Self { target: Check::of(study, check), utilization: check.utilization() }
    }
}

impl Margin {
    fn of(study: &Study, margin: &explain::Margin, stops: Option<&explain::Step>) -> Self {
        let used = Utilization::of(study, &margin.check);
        Self {
            used,
            margin: margin.left(),
            binds: margin.binds,
            stops: stops.map(|step| Step::of(study, step)),
        }
    }
}

impl Step {
    fn of(study: &Study, step: &explain::Step) -> Self {
        Self {
            blocks: step.blocks.iter().map(|&block| study.blocks[block].name.clone()).collect(),
            units: Units::of(study, &step.units),
            new_cycle_ms: step.new_cycle.map(|cycle| cycle.milliseconds()),
            extra_cost: step.extra_cost,
            risk_per_h: step.risk,
            meets_targets: step.meets_targets,
            shortfall: step.shortfall.as_ref().map(|shortfall| Shortfall::of(study, shortfall)),
            breaks: step.breaks.iter().map(|check| Utilization::of(study, check)).collect(),
        }
    }
}

impl Source {
    pub(crate) fn of(study: &Study, source: explain::Source) -> Self {
        match source {
            explain::Source::Cause(id) => Self::Cause(study.name_of(id).into()),
            explain::Source::Block(block) => Self::Block(study.blocks[block].name.clone()),
            explain::Source::Route(route) => Self::Route(study.routes[route].name.clone()),
        }
    }
}

/// A block's name, or `route` and a route's.
impl std::fmt::Display for Source {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Block(name) => f.write_str(name),
            Self::Cause(name) => write!(f, "cause {name}"),
            Self::Route(name) => write!(f, "route {name}"),
        }
    }
}

impl Contribution {
    fn of(study: &Study, contribution: &explain::Contribution) -> Self {
        let upgrade = contribution.upgrade.as_ref().map(|upgrade| Upgrade {
            step: Step::of(study, &upgrade.step),
            gain_per_h: upgrade.gain,
            gain_per_cost: upgrade.gain_per_cost(),
        });
        let source = Source::of(study, contribution.source);
        Self {
            source,
            risk_per_h: contribution.risk,
            share: contribution.share,
            birnbaum: contribution.birnbaum,
            upgrade,
        }
    }
}
