//! One route over many cycles.

use super::network::Network;
use super::route::Route;
use crate::diagnostic::{Diagnostic, Error, Result};
use crate::emi::{self, zone_failure};
use crate::evaluate::meets_target;
use crate::library::plain;
use crate::report::emi::{MapResult, SweepResult};
use crate::results::emi::{CycleSweep, Link, LossMap, MapPoint, SweptCycle};
use crate::units::parse::{self, Parsed};
use crate::units::{Probability, Span};
use crate::yaml::Loaded;
use std::time::Duration;

const MOST_ZONE_COLUMNS: usize = 100;
const MOST_CELLS: usize = 250_000;

impl Route {
    /// Marks each of `cycles` that meets the target, and recommends one. With `by_zone`, it gives
    /// each zone's failure probability too.
    pub fn sweep(
        &self,
        network: &Network,
        cycles: &[Duration],
        by_zone: bool,
    ) -> Result<CycleSweep> {
        Ok(self.swept(network, cycles, by_zone)?.value.result)
    }

    /// The failure probability at each cycle, with the route's highest loss at each of `losses`.
    pub fn map(&self, network: &Network, cycles: &[Duration], losses: &[f64]) -> Result<LossMap> {
        Ok(self.mapped(network, cycles, losses)?.value.result)
    }

    pub(crate) fn swept(
        &self,
        network: &Network,
        cycles: &[Duration],
        by_zone: bool,
    ) -> Result<Loaded<SweepResult>> {
        let (links, timing) = (network.links(cycles)?, network.timing()?);
        let loaded = self.load(network, &links, 1)?;
        let route = &loaded.value;
        if by_zone && route.zones.len() > MOST_ZONE_COLUMNS {
            let cause = format!("--by-zone shows at most {MOST_ZONE_COLUMNS} zones");
            return Err(Error::new(cause, "Use `bywire emi route` for the zones at one cycle."));
        }
        let sweep = emi::sweep(route, &links, &timing);
        let points = sweep.points.iter().enumerate().map(|(at, point)| SweptCycle {
            cycle_ms: point.link.cycle.milliseconds(),
            cycles: route.zones.iter().map(|zone| zone.cycles(point.link.cycle)).max().unwrap_or(0),
            tolerated_losses: point.link.tolerated_losses,
            delay_ms: timing.delay(point.link.cycle).map(Span::milliseconds),
            failure_probability: point.failure.value(),
            fits: point.fits,
            meets_targets: point.meets,
            recommended: sweep.recommended == Some(at),
            zones: by_zone.then(|| {
                route.zones.iter().map(|zone| zone_failure(zone, &point.link).value()).collect()
            }),
        });
        let result = CycleSweep {
            route: route.name.clone(),
            meets_targets: sweep.recommended.is_some(),
            target: route.target.map(Probability::value),
            recommended_cycle_ms: sweep.recommended.map(|at| links[at].cycle.milliseconds()),
            link: Link::of(&links[0]),
            points: points.collect(),
            warnings: loaded.warnings.clone(),
        };
        Ok(loaded.map(|route| SweepResult { result, route, sweep, timing }))
    }

    pub(crate) fn mapped(
        &self,
        network: &Network,
        cycles: &[Duration],
        losses: &[f64],
    ) -> Result<Loaded<MapResult>> {
        let links = network.links(cycles)?;
        let mut losses: Vec<f64> = losses
            .iter()
            .map(|&loss| plain::number("loss", loss, some_loss))
            .collect::<Result<_>>()?;
        losses.sort_by(f64::total_cmp);
        losses.dedup();
        if links.len() * losses.len() > MOST_CELLS {
            let cause = format!("the map has over {MOST_CELLS} cells");
            return Err(Error::new(cause, "Give a longer --step, or a lower --loss-count."));
        }
        let loaded = self.load(network, &links, losses.len() as u64)?;
        let (route, map) = (&loaded.value, emi::loss_map(&loaded.value, &links, &losses));
        let points = links.iter().zip(&map.failures).flat_map(|(link, failures)| {
            losses.iter().zip(failures).map(|(&loss, &failure)| MapPoint {
                cycle_ms: link.cycle.milliseconds(),
                tolerated_losses: link.tolerated_losses,
                loss,
                failure_probability: failure.value(),
                meets_targets: meets_target(route, failure),
            })
        });
        let result = LossMap {
            route: route.name.clone(),
            target: route.target.map(Probability::value),
            link: Link::of(&links[0]),
            points: points.collect(),
            warnings: loaded.warnings.clone(),
        };
        Ok(loaded.map(|route| MapResult { result, route, map }))
    }
}

fn some_loss(text: &str) -> Parsed<f64> {
    let refusal = || Diagnostic::new("a logarithmic scale has no zero", "Give a larger loss.");
    Some(parse::share(text)?).filter(|loss| loss.is_normal()).ok_or_else(refusal)
}
