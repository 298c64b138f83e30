//! A design's routes over other cycles and losses, and the study's CAN buses.

use crate::can::Analysis;
use crate::emi::{self, CycleSweep, Link, LossMap, SweepPoint};
use crate::evaluate::network::{self, Setting};
use crate::study::can::CanBus;
use crate::study::route::Loss;
use crate::study::{Design, Protocol, Route, Study, Tolerance};
use crate::units::{Probability, Rate, Span};
use rayon::prelude::*;

/// A study with more cycles has them thinned evenly.
const MOST_CYCLES: usize = 100;
/// The most routes that are worked out at other cycles and losses.
pub const MOST_SWEPT: usize = 24;
const LOSSES: usize = 25;
/// The most cycles of varying zones that a sweep or a map may step through: about a second.
const MOST_STEPS: u64 = 100_000_000;
/// A constant zone of any length costs about as much as this many cycles of a varying one.
const CONSTANT_STEPS: u64 = 200;

pub struct RouteDetail {
    /// The failure probability in each zone, at the design's cycle.
    pub zones: Vec<Probability>,
    /// `None` on CAN, and where it would take too long.
    pub sweep: Option<CycleSweep>,
    pub map: Option<LossMap>,
}

pub fn routes(study: &Study, design: &Design) -> Vec<RouteDetail> {
    let Some(chosen) = Setting::of(study, design) else { return Vec::new() };
    let parts = design.blocks.iter().flatten().map(|units| study.part(units.variant));
    let shortest = parts.filter_map(|part| part.min_cycle).max().unwrap_or_default();
    let settings: Vec<Setting> =
        cycles(&chosen).into_iter().map(|cycle| Setting { cycle, ..chosen }).collect();
    let links: Vec<Link> = settings.iter().map(Setting::link).collect();
    let detail = |(at, route): (usize, &Route)| {
        let links = if at < MOST_SWEPT { &links[..] } else { &[] };
        let point = |setting: &Setting| {
            let failure = setting.route_failure(route);
            let fits = setting.cycle >= shortest && setting.misfits().is_empty();
            SweepPoint { link: setting.link(), failure, fits, meets: fits && route.allows(failure) }
        };
        let sweep =
            || CycleSweep { points: settings.par_iter().map(point).collect(), recommended: None };
        RouteDetail {
            zones: route.zones.iter().map(|zone| chosen.zone_failure(zone)).collect(),
            sweep: is_affordable(route, links, 1).then(sweep),
            map: is_affordable(route, links, LOSSES as u64)
                .then(|| emi::loss_map(route, links, &losses(route))),
        }
    };
    study.routes.iter().enumerate().map(detail).collect()
}

/// The design's cycle among the study's others, or with no others among its neighbours.
fn cycles(chosen: &Setting) -> Vec<Span> {
    if let Protocol::Can(_) = chosen.bus.protocol {
        return Vec::new();
    }
    let mut cycles =
        match (&network::cycles(chosen.network, chosen.bus)[..], chosen.network.tolerance) {
            ([_], Some(Tolerance::Outage(_))) => {
                (4..=16).map(|eighths| Span(chosen.cycle.times(eighths).0.div_ceil(8))).collect()
            }
            (all, _) => all
                .iter()
                .copied()
                .step_by(all.len().div_ceil(MOST_CYCLES).max(1))
                .collect::<Vec<_>>(),
        };
    cycles.push(chosen.cycle);
    cycles.sort_unstable();
    cycles.dedup();
    cycles
}

/// Whole decades up to 1, from at least one below the route's highest loss.
fn losses(route: &Route) -> Vec<f64> {
    let peak = Some(route.peak_loss()).filter(|&peak| peak > 0.0).unwrap_or(1.0);
    let decade = ((peak.log10() + 1e-9).floor() - 1.0).clamp(-24.0, -3.0);
    emi::loss_steps(10f64.powi(decade as i32), 1.0, LOSSES)
}

fn is_affordable(route: &Route, links: &[Link], repeats: u64) -> bool {
    let steps = route.zones.iter().flat_map(|zone| {
        links.iter().map(move |link| match zone.loss {
            Loss::Constant(_) => CONSTANT_STEPS,
            _ => zone.cycles(link.cycle),
        })
    });
    !links.is_empty()
        && steps.fold(0, u64::saturating_add).saturating_mul(repeats) <= MOST_STEPS
        && emi::checks::refusal(route, links, repeats).is_none()
}

/// A CAN bus that the network may use.
pub struct CanDetail<'a> {
    pub name: &'a str,
    pub bus: &'a CanBus,
    pub is_chosen: bool,
    /// Of one channel, under the highest error rate of any zone.
    pub analysis: Analysis,
    /// The index of the message that carries the control loop.
    pub control: usize,
}

pub fn can_buses<'a>(study: &'a Study, design: Option<&Design>) -> Vec<CanDetail<'a>> {
    let Some(network) = &study.network else { return Vec::new() };
    let chosen = design.map(|design| design.blocks[network.block][0].variant);
    let zones = study.routes.iter().flat_map(|route| &route.zones);
    let worst = zones.filter_map(|zone| Some(zone.error_rate?.0)).reduce(f64::max);
    let details = study.blocks[network.block].candidates.iter().filter_map(|&variant| {
        let part = study.part(variant);
        let bus = part.bus.as_ref()?;
        let Protocol::Can(can) = &bus.protocol else { return None };
        Some(CanDetail {
            name: &part.name,
            bus: can,
            is_chosen: chosen == Some(variant),
            analysis: can.analysis(worst.map(|rate| Rate(rate * bus.susceptibility)))?,
            control: can.traffic.as_ref()?.control,
        })
    });
    details.collect()
}
