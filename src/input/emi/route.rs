//! A route: in place, by a profile's name, or by path.

use super::speed::{Speed, driving_time};
use super::{loss, plain_links, recording};
use crate::emi::{Link, checks};
use crate::input::builtin::Kind;
use crate::input::plausible;
use crate::study::Network;
use crate::study::route::{Route, Zone};
use crate::units::Span;
use crate::units::parse;
use crate::yaml::Node;

pub(super) const ROUTE_KEYS: &[&str] = &[
    "version",
    "description",
    "source",
    "profile",
    "speed",
    "target",
    "every",
    "zones",
    "recording",
];
pub(super) const ZONE_KEYS: &[&str] =
    &["name", "duration", "length", "speed", "loss", "error_rate"];

/// The route under one of the keys of a study's `routes`.
pub fn route(node: Node, network: Option<&Network>) -> Option<Route> {
    route_within(node, node.key(), &network.map(plain_links).unwrap_or_default())
}

/// A route that is to be evaluated on `links`, which decide which recorded zones are close.
pub fn route_within(node: Node, name: &str, links: &[Link]) -> Option<Route> {
    let reach = links.iter().map(|link| link.cycle.times(link.tolerated_losses.saturating_add(1)));
    let context = Context { speed: None, reach: reach.max(), in_profile: false };
    let route = Route { name: name.into(), place: node.place(), ..read(node, context)? };
    match checks::refusal(&route, links, 1) {
        Some(refusal) => node.accept(Err(refusal.into())),
        None => Some(route),
    }
}

/// What a route takes from where it is named.
#[derive(Clone, Copy)]
struct Context<'a> {
    /// Replaces a profile's own.
    speed: Option<&'a Speed>,
    /// The longest run of losses that matters.
    reach: Option<Span>,
    in_profile: bool,
}

fn read(node: Node, context: Context) -> Option<Route> {
    if node.as_text().is_some() && !context.in_profile {
        return profile(node, context);
    }
    let fields = node.fields(ROUTE_KEYS)?;
    fields.check_version();
    let own_speed = Speed::of(fields);
    let speed = context.speed.or(own_speed.as_ref());
    let target = fields.optional("target", parse::probability);
    let every =
        fields.get("every").and_then(|node| plausible::measure(node, parse::positive_hours));
    let (source, _) = (fields.string("source"), fields.string("description"));
    let body = fields.one_of(&["zones", "recording", "profile"])?;
    let base = match body.key() {
        // A recording may hold no zone, and what is saved of it must read back.
        "zones" if body.items().is_empty() => {
            body.warn("the route has no zones, so it cannot fail", "Add one, or remove the route.");
            bare(body, Vec::new())
        }
        "zones" => bare(body, body.list(|node| zone(node, speed))?),
        "recording" => bare(body, recording::read(body, speed, context.reach)?.into_zones()),
        _ if context.in_profile => {
            return body.fail("a profile cannot name another profile", "Give its `zones` here.");
        }
        _ => profile(body, Context { speed, ..context })?,
    };
    if let Some(speed) = own_speed.as_ref().filter(|_| context.speed.is_none()) {
        speed.warn_if_unused(fields);
    }
    // A key that is there, even as `null`, replaces the profile's.
    Some(Route {
        source: source.or(base.source),
        target: node.peek("target").map_or(base.target, |_| target),
        every: node.peek("every").map_or(base.every, |_| every),
        ..base
    })
}

fn bare(node: Node, zones: Vec<Zone>) -> Route {
    Route {
        name: String::new(),
        source: None,
        target: None,
        every: None,
        zones,
        place: node.place(),
    }
}

fn profile(node: Node, context: Context) -> Option<Route> {
    if node.source(Kind::Route)?.table().is_some_and(|path| path.extension().is_some()) {
        let remedy = "If it is a recording, write `recording: {file: ..., loss: ...}`.";
        return node.fail("a route's profile is a YAML or JSON file", remedy);
    }
    node.include(Kind::Route, |top| read(top, Context { in_profile: true, ..context }))
}

fn zone(node: Node, route_speed: Option<&Speed>) -> Option<Zone> {
    let fields = node.fields(ZONE_KEYS)?;
    let own_speed = Speed::of(fields);
    let speed = own_speed.as_ref().or(route_speed);
    let duration = fields.one_of(&["duration", "length"]).and_then(|extent| match extent.key() {
        "duration" => extent.parse(parse::positive_span),
        _ => driving_time(extent, speed),
    });
    let loss = fields.need("loss").and_then(|node| loss::read(node, speed));
    let (name, error_rate) = (fields.string("name"), fields.optional("error_rate", parse::rate));
    let zone = Zone { name, duration: duration?, loss: loss?, error_rate, place: node.place() };
    own_speed.inspect(|speed| speed.warn_if_unused(fields));
    Some(zone)
}
