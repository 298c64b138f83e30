//! Routes at one cycle.

use super::network::Network;
use super::route::Route;
use crate::diagnostic::{Error, Result};
use crate::emi::{Link, any_of, limits, route_failure, zone_failure};
use crate::evaluate::network::route_risk;
use crate::evaluate::{Metric, Requirement, Target, attained_sil, meets_target, sil_limit};
use crate::library::plain;
use crate::report::emi::{LimitsResult, Question, RiskResult, RouteResult};
use crate::report::number::{figure, per_hour};
use crate::results::emi::{self as results, Limits, Risk, RouteRisk, Trip, TripZone};
use crate::study;
use crate::units::{Probability, Span, parse};
use crate::yaml::Loaded;
use std::time::Duration;

impl Route {
    /// The failure probability of each zone and of the whole trip.
    pub fn trip(&self, network: &Network, cycle: Duration) -> Result<Trip> {
        Ok(self.driven(network, cycle)?.result)
    }

    /// The largest loss, the least tolerated outage and the least diversity that meet the target.
    /// If the network tolerates nothing yet, only the outage is given.
    pub fn limits(&self, network: &Network, cycle: Duration) -> Result<Limits> {
        Ok(self.limited(network, cycle)?.result)
    }

    pub(crate) fn driven(&self, network: &Network, cycle: Duration) -> Result<RouteResult> {
        let (link, timing) = (network.links(&[cycle])?[0], network.timing()?);
        let Loaded { value: route, warnings, .. } = self.load(network, &[link], 1)?;
        let on =
            |link| route.zones.iter().map(|zone| zone_failure(zone, &link)).collect::<Vec<_>>();
        let whole = on(link);
        let degraded = if link.degraded() == link { whole.clone() } else { on(link.degraded()) };
        let zones = route.zones.iter().enumerate().map(|(at, zone)| TripZone {
            zone: at + 1,
            name: zone.name.clone(),
            duration_s: zone.duration.seconds(),
            peak_loss: zone.loss.peak(),
            cycles: zone.cycles(link.cycle),
            tolerated_losses: link.tolerated_losses,
            failure_probability: whole[at].value(),
            failure_probability_degraded: degraded[at].value(),
        });
        let (failure, fits) = (any_of(whole.iter().copied()), timing.fits(link.cycle));
        let is_within_target = meets_target(&route, failure);
        let result = Trip {
            route: route.name.clone(),
            meets_targets: is_within_target && fits,
            target: route.target.map(Probability::value),
            failure_probability: failure.value(),
            failure_probability_degraded: any_of(degraded.iter().copied()).value(),
            cycle_ms: link.cycle.milliseconds(),
            tolerated_losses: link.tolerated_losses,
            delay_ms: timing.delay(link.cycle).map(Span::milliseconds),
            fits,
            link: results::Link::of(&link),
            zones: zones.collect(),
            warnings,
        };
        Ok(RouteResult { result, route, link, timing, is_within_target })
    }

    pub(crate) fn limited(&self, network: &Network, cycle: Duration) -> Result<LimitsResult> {
        let (question, link) = match network.tolerance()? {
            _ if self.has_nominal_loss => (Question::Loss, network.links(&[cycle])?[0]),
            Some(_) => (Question::All, network.links(&[cycle])?[0]),
            None => (Question::Tolerance, network.link(plain::positive_span("cycle", cycle)?, 0)?),
        };
        let Loaded { value: route, warnings, .. } =
            self.load(network, &[link], limits::EVALUATIONS)?;
        if route.target.is_none() {
            return Err(Error::new("the route has no target", "Give --target, such as 1e-9."));
        }
        let [has_loss, has_tolerance] =
            [Question::Loss, Question::Tolerance].map(|asked| question != asked);
        let least = if has_loss { self.least_tolerated(&route, link)? } else { None };
        let largest_loss = has_tolerance.then(|| limits::largest_loss(&route, &link)).flatten();
        let failure = (question == Question::All).then(|| route_failure(&route, &link));
        // Diversity needs two channels.
        let channels = link.channels.max(2);
        let least_diversity =
            failure.and_then(|_| limits::least_diversity(&route, &Link { channels, ..link }));
        let result = Limits {
            route: route.name.clone(),
            // Where a figure is left out: whether any value of it does.
            meets_targets: failure
                .map_or(largest_loss.is_some() || least.is_some(), |probability| {
                    meets_target(&route, probability)
                }),
            target: route.target.map(Probability::value),
            cycle_ms: link.cycle.milliseconds(),
            tolerated_losses: has_tolerance.then_some(link.tolerated_losses),
            peak_loss: has_loss.then(|| route.peak_loss()),
            failure_probability: failure.map(Probability::value),
            largest_loss,
            least_tolerated_losses: least,
            least_tolerated_outage_ms: least.map(|losses| link.cycle.times(losses).milliseconds()),
            least_diversity,
            least_diversity_channels: least_diversity.map(|_| channels),
            link: results::Link::of(&link),
            warnings,
        };
        Ok(LimitsResult { result, route, link, question })
    }

    /// A longer tolerance joins more of a recording's zones, which may then need a longer one still.
    fn least_tolerated(&self, route: &study::Route, mut link: Link) -> Result<Option<u64>> {
        let mut least = limits::least_tolerated_losses(route, &link);
        while let Some(needed) = least.filter(|&needed| needed > link.tolerated_losses) {
            link.tolerated_losses = needed;
            least = limits::least_tolerated_losses(&self.read(&[link])?.value, &link);
            least = least.map(|again| again.max(needed));
        }
        Ok(least)
    }
}

/// The risk an hour of routes that each have `every`, held against a SIL or a highest risk an hour.
pub fn risk(
    routes: &[Route],
    network: &Network,
    cycle: Duration,
    sil: Option<u8>,
    most: Option<f64>,
) -> Result<Risk> {
    Ok(risked(routes, network, cycle, sil, most)?.result)
}

pub(crate) fn risked(
    routes: &[Route],
    network: &Network,
    cycle: Duration,
    sil: Option<u8>,
    most: Option<f64>,
) -> Result<RiskResult> {
    let link = network.links(&[cycle])?[0];
    sil.map(|sil| plain::whole("sil", sil.into(), 1..=4)).transpose()?;
    plain::optional("risk", most, "/h", parse::rate)?;
    let (mut trips, mut of_routes, mut warnings) = (Vec::new(), Vec::new(), Vec::new());
    for route in routes {
        let Loaded { value: route, warnings: diagnostics, .. } = route.read(&[link])?;
        let (name, failure) = (&route.name, route_failure(&route, &link));
        let Some(every) = route.every else {
            let remedy = format!("Add the operating time between trips, as in {name}=100h.");
            return Err(Error::new(format!("nothing says how often `{name}` is driven"), remedy));
        };
        let meets_targets = meets_target(&route, failure);
        of_routes.extend(route.target.map(|probability| {
            (format!("{} a trip on {name}", figure(probability.value())), meets_targets)
        }));
        warnings.extend(diagnostics);
        trips.push(RouteRisk {
            route: name.clone(),
            every_h: Some(every.0),
            failure_probability: failure.value(),
            risk_per_h: route_risk(&route, failure),
            meets_targets,
        });
    }
    let risk_per_h = trips.iter().map(|trip| trip.risk_per_h).sum();
    let meets = |metric, limit| {
        Requirement { target: Target::Function(0, metric), limit }.check(risk_per_h).met
    };
    let of_sil = sil.map(|sil| (format!("SIL {sil}"), meets(Metric::Sil, sil_limit(sil))));
    let of_risk = most.map(|most| (per_hour(most), meets(Metric::Risk, most)));
    let verdicts: Vec<(String, bool)> =
        of_sil.into_iter().chain(of_risk).chain(of_routes).collect();
    let result = Risk {
        meets_targets: verdicts.iter().all(|(_, met)| *met),
        risk_per_h,
        sil: attained_sil(risk_per_h),
        cycle_ms: link.cycle.milliseconds(),
        tolerated_losses: link.tolerated_losses,
        link: results::Link::of(&link),
        routes: trips,
        warnings: [warnings, network.warnings()].concat(),
    };
    Ok(RiskResult { result, link, verdicts })
}
