//! A design's routes over other cycles and losses, and the study's CAN buses.

use crate::can::Analysis;
use crate::emi::{self, CycleSweep, Link, LossMap, SweepPoint};
use crate::evaluate::network::{self, Misfit, Setting};
use crate::evaluate::{Evaluation, Evaluator, Figure, Target, meets_target};
use crate::search::{Control, Stop};
use crate::study::can::CanBus;
use crate::study::route::Loss;
use crate::study::{Bus, Design, Protocol, Route, Study, Tolerance};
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
    /// Whether one of those is missing because the time ran out.
    pub is_cut_short: bool,
}

pub fn routes(study: &Study, design: &Design, control: &Control) -> Vec<RouteDetail> {
    let Some(chosen) = Setting::of(study, design) else { return Vec::new() };
    let parts = design.blocks.iter().flatten().map(|units| study.part(units.variant));
    let shortest = parts.filter_map(|part| part.min_cycle).max().unwrap_or_default();
    let settings: Vec<Setting> =
        cycles(&chosen).into_iter().map(|cycle| Setting { cycle, ..chosen }).collect();
    let links: Vec<Link> = settings.iter().map(Setting::link).collect();
    let detail = |(at, route): (usize, &Route)| {
        let links = if at < MOST_SWEPT { &links[..] } else { &[] };
        let sweep =
            is_affordable(route, links, 1).then(|| sweep(route, &settings, shortest, control));
        let map = is_affordable(route, links, LOSSES as u64).then(|| map(route, links, control));
        RouteDetail {
            zones: route.zones.iter().map(|zone| chosen.zone_failure(zone)).collect(),
            is_cut_short: matches!(sweep, Some(None)) || matches!(map, Some(None)),
            sweep: sweep.flatten(),
            map: map.flatten(),
        }
    };
    study.routes.iter().enumerate().map(detail).collect()
}

/// `None` if the time runs out. No cycle below `shortest` suits the design's parts.
fn sweep(
    route: &Route,
    settings: &[Setting],
    shortest: Span,
    control: &Control,
) -> Option<CycleSweep> {
    let point = |setting: &Setting| {
        let failure = setting.route_failure(route);
        let fits = setting.cycle >= shortest && setting.misfits().is_empty();
        SweepPoint {
            link: setting.link(),
            failure,
            fits,
            meets: fits && meets_target(route, failure),
        }
    };
    let points = settings.par_iter().map(|setting| (!control.must_stop()).then(|| point(setting)));
    Some(CycleSweep { points: points.collect::<Option<_>>()?, recommended: None })
}

/// A link at a time, so that it ends soon after the time does, with `None`.
fn map(route: &Route, links: &[Link], control: &Control) -> Option<LossMap> {
    let losses = losses(route);
    let column = |link: &Link| {
        (!control.must_stop()).then(|| emi::loss_map(route, &[*link], &losses).failures.concat())
    };
    let failures = links.par_iter().map(column).collect::<Option<_>>()?;
    Some(LossMap { links: links.to_vec(), losses, failures })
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

/// Whole decades up to 1, from at least one below the route's highest loss, which takes the place of
/// the step nearest to it.
fn losses(route: &Route) -> Vec<f64> {
    let peak = Some(route.peak_loss()).filter(|&peak| peak > 0.0).unwrap_or(1.0);
    let decade = ((peak.log10() + 1e-9).floor() - 1.0).clamp(-24.0, -3.0);
    let mut losses = emi::loss_steps(10f64.powi(decade as i32), 1.0, LOSSES);
    let distance = |loss: f64| (loss / peak).ln().abs();
    losses
        .iter_mut()
        .min_by(|a, b| distance(**a).total_cmp(&distance(**b)))
        .into_iter()
        .for_each(|value| *value = peak);
    losses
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

/// The design's hardware at one cycle that fits, and at which the routes' and the risks' targets hold.
pub struct SafeCycle {
    pub cycle: Span,
    pub tolerated_losses: u64,
    pub risk: f64,
    /// Of one trip along each route.
    pub failure: f64,
}

/// The study's cycles with the design's hardware. Both lists rise.
#[derive(Default)]
pub struct Cycles {
    pub safe: Vec<SafeCycle>,
    /// Each with why it does not fit, or else with the targets that it misses.
    pub barred: Vec<(Span, Result<Vec<Target>, Misfit>)>,
}

/// `None` if there is one cycle to choose from, or they are too many. It fails if the time runs out.
pub fn safe_cycles(
    evaluator: &Evaluator,
    chosen: &Evaluation,
    control: &Control,
) -> Result<Option<Cycles>, Stop> {
    let study = evaluator.study;
    let Some(setting) = Setting::of(study, &chosen.design) else { return Ok(None) };
    let links = Vec::from_iter(
        network::cycles(setting.network, setting.bus)
            .into_iter()
            .map(|cycle| Setting { cycle, ..setting }.link()),
    );
    let repeats = 2 * study.routes.len() as u64;
    if links.len() < 2 || !study.routes.iter().all(|route| is_affordable(route, &links, repeats)) {
        return Ok(None);
    }
    let at_cycle = |link: &Link| {
        control.check()?;
        let Evaluation { checks, network, risk, .. } = evaluator.at_cycle(chosen, link.cycle);
        Ok((checks, network, risk))
    };
    let hangs_on_cycle = |target: &Target| {
        matches!(target, Target::Route(_)) || matches!(target.figure(), Some((_, Figure::Risk)))
    };
    let mut cycles = Cycles::default();
    for (link, (checks, network, risk)) in
        links.iter().zip(links.par_iter().map(at_cycle).collect::<Result<Vec<_>, Stop>>()?)
    {
        let missed = Vec::from_iter(
            checks
                .iter()
                .filter(|check| !check.met)
                .map(|check| check.target)
                .filter(hangs_on_cycle),
        );
        let failure = emi::any_of(
            network.iter().flat_map(|network| &network.routes).map(|route| route.failure),
        )
        .value();
        match network.and_then(|network| network.misfits.into_iter().next()) {
            Some(misfit) => cycles.barred.push((link.cycle, Err(misfit))),
            None if !missed.is_empty() => cycles.barred.push((link.cycle, Ok(missed))),
            None => cycles.safe.push(SafeCycle {
                cycle: link.cycle,
                tolerated_losses: link.tolerated_losses,
                risk,
                failure,
            }),
        }
    }
    Ok(Some(cycles))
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

impl CanDetail<'_> {
    /// Why the bus cannot carry the control loop, if it cannot.
    pub fn fault(&self) -> Option<&String> {
        self.bus.control_loop()?.fault.as_ref()
    }
}

/// `None` if the time runs out.
pub fn can_buses<'a>(
    study: &'a Study,
    design: Option<&Design>,
    control: &Control,
) -> Option<Vec<CanDetail<'a>>> {
    let mut details = Vec::new();
    let Some(network) = &study.network else { return Some(details) };
    let chosen = design.map(|design| design.blocks[network.block][0].variant);
    let zones = study.routes.iter().flat_map(|route| &route.zones);
    let worst = zones.filter_map(|zone| Some(zone.error_rate?.0)).reduce(f64::max);
    for &variant in &study.blocks[network.block].candidates {
        let part = study.part(variant);
        let Some(bus @ Bus { protocol: Protocol::Can(can), .. }) = &part.bus else { continue };
        if control.must_stop() {
            return None;
        }
        let analysis = can.analysis(worst.map(|rate| Rate(rate * bus.susceptibility)));
        details.extend(analysis.zip(can.traffic.as_ref()).map(|(analysis, traffic)| CanDetail {
            name: &part.name,
            bus: can,
            is_chosen: chosen == Some(variant),
            analysis,
            control: traffic.control,
        }));
    }
    Some(details)
}
