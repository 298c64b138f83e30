//! What holds a figure back most in one design.

use super::demand::Demand;
use crate::evaluate::capability::Shortfall;
use crate::evaluate::network::{Misfit, Setting};
use crate::evaluate::{BlockSil, Cost, Evaluation, Evaluator, Figure, Metric, Target, use_of};
use crate::explain::importance::{self, Source};
use crate::reliability::Measure;
use crate::reliability::metrics::Faults;
use crate::search::Control;
use crate::study::BlockId;

#[derive(Debug, Clone, PartialEq)]
pub enum Obstacle {
    /// The block or route with the largest share of the figure that `target` bounds.
    Source {
        source: Source,
        target: Target,
        share: f64,
    },
    /// The zone of a route, by its index, that is likeliest to end the trip.
    Zone {
        route: usize,
        zone: usize,
    },
    Misfit(Misfit),
    /// The host whose tasks take the largest share of what it offers.
    Overload {
        host: BlockId,
        load: usize,
    },
    /// A block that decisions under `apart` have in common.
    Clash(BlockId),
    /// The block whose hardware allows the lowest SIL.
    Hardware(BlockId, BlockSil),
    Shortfall(Shortfall),
}

impl Obstacle {
    /// Of the demand's check that is missed by most.
    pub(super) fn of(
        evaluator: &Evaluator,
        design: &Evaluation,
        demand: Demand,
        control: &Control,
    ) -> Option<Self> {
        let (study, evaluator) = (evaluator.study, &evaluator.at(design));
        let missed = demand.checks(design).filter(|check| !check.met);
        let target = missed.max_by(|a, b| a.utilization().total_cmp(&b.utilization()))?.target;
        let blocks = design.design.blocks.iter().enumerate();
        let (amounts, total): (Vec<(Source, f64)>, f64) = match target {
            Target::Timing => {
                return design.network.as_ref()?.misfits.first().cloned().map(Self::Misfit);
            }
            Target::Load(load) => {
                return Some(Self::Overload { host: study.fullest(&design.design, load)?.0, load });
            }
            Target::Apart(group) => {
                return design.architecture.clashes[group].first().copied().map(Self::Clash);
            }
            Target::Route(route) => {
                let setting = Setting::of(study, &design.design)?;
                let zones = study.routes[route].zones.iter();
                let (zone, _) =
                    largest(zones.map(|z| setting.zone_failure(z).value()).enumerate())?;
                return Some(Self::Zone { route, zone });
            }
            Target::Cost => {
                let costs =
                    blocks.map(|(b, units)| (Source::Block(b), Cost::total_of(study, b, units)));
                (costs.collect(), design.cost.total)
            }
            Target::Resource(r) => {
                let uses = blocks.map(|(b, units)| (Source::Block(b), use_of(study, r, units)));
                (uses.collect(), design.uses[r])
            }
            Target::Function(function, Metric::SilHardware) => {
                let blocks = evaluator.sil_by_block(function, &design.blocks).into_iter();
                let (block, sil) = blocks.min_by_key(|(_, sil)| sil.highest())?;
                return Some(Self::Hardware(block, sil));
            }
            Target::Function(function, Metric::Capability) => {
                return Shortfall::of(
                    study,
                    function,
                    evaluator.compiled(function),
                    &design.design,
                )
                .map(Self::Shortfall);
            }
            Target::Function(function, metric) => {
                of_function(evaluator, design, function, metric.row().figure, control)?
            }
        };
        let (source, amount) = largest(amounts.into_iter())?;
        (amount > 0.0).then(|| Self::Source { source, target, share: (amount / total).min(1.0) })
    }
}

/// The first of the largest.
fn largest<T>(amounts: impl Iterator<Item = (T, f64)>) -> Option<(T, f64)> {
    amounts.min_by(|a, b| b.1.total_cmp(&a.1))
}

/// What each source adds to a function's figure, and the whole. An MTTF goes by the unreliability.
fn of_function(
    evaluator: &Evaluator,
    design: &Evaluation,
    function: usize,
    figure: Figure,
    control: &Control,
) -> Option<(Vec<(Source, f64)>, f64)> {
    let (study, figures) = (evaluator.study, &design.functions[function]);
    let faults = |rate: fn(Faults) -> f64| {
        let rates = evaluator
            .faults_by_block(function, &design.blocks)
            .map(|(b, faults)| (Source::Block(b), rate(faults)));
        Some((rates.collect(), rate(figures.faults)))
    };
    let danger = Measure::danger(study.functions[function].safe_state);
    let (measure, total) = match figure {
        Figure::Spfm => return faults(|faults| faults.single_point),
        Figure::TransientSpfm => return faults(|faults| faults.transient_residual),
        Figure::Lfm => return faults(|faults| faults.latent),
        Figure::Unreliability | Figure::Mttf => {
            (Measure::Down, figures.outcome.hazard(Measure::Down) / study.mission.lifetime.0)
        }
        Figure::SilHardware | Figure::Capability => return None,
        Figure::Pmhf => (danger, figures.pmhf),
        Figure::Risk => (danger, figures.risk),
    };
    let mut sources = importance::of_blocks(evaluator, design, function, measure, control)?;
    if figure == Figure::Risk {
        sources.extend(importance::of_routes(evaluator, design, function));
    }
    Some((
        sources.iter().map(|contribution| (contribution.source, contribution.risk)).collect(),
        total,
    ))
}
