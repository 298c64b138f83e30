//! Reading routes, and writing them back.

use super::*;
use crate::diagnostic::{Place, Result};
use crate::input::builtin::Kind;
use crate::study::Route;
use crate::study::route::Zone;
use crate::units::{Hours, Span};
use crate::yaml::{Document, Loaded};
use std::path::Path;

fn read(text: &str) -> Result<Loaded<Route>> {
    let links = [Link::plain(Span(1_000_000), 40)];
    Document::parse(text, "route.yaml", Path::new(""))?.read(|top| route_within(top, "r", &links))
}

fn zones(route: &Route) -> Vec<Zone> {
    route.zones.iter().map(|zone| Zone { place: Place::default(), ..zone.clone() }).collect()
}

#[test]
fn every_route_reads_back_as_it_was_written() {
    let all_models = "
        speed: 70 km/h
        every: 3 d
        zones:
          - {name: '1', length: 100 m, loss: {radio: {a: 1, b: 3, unit: 1 m, peak: start}}}
          - {duration: 1 s, loss: {radio: {a: 1, b: 3}}, error_rate: 0.7 /s}
          - {length: 1 km, speed: 30 mph, loss: {radar: {a: 0.7, b: 0.3, turns: 2.5}}}
          - {duration: 0.3 ms, loss: {series: [1e-300, 10 %]}}
          - {duration: 1 min, loss: {bursts: {mean_burst: 20 ms, mean_gap: 2 s}}}";
    for text in Kind::Route.all().map(|file| file.name).chain([all_models, "zones: []"]) {
        let first = read(text).unwrap();
        assert_eq!(first.warnings.is_empty(), !first.value.zones.is_empty());
        let (first, written) = (&first.value, write(&first.value));
        let second = read(&serde_yaml::to_string(&written).unwrap()).unwrap().value;
        assert_eq!(zones(first), zones(&second));
        assert_eq!((first.target, first.every), (second.target, second.every));
    }
}

#[test]
fn a_study_replaces_a_profiles_target_and_speed() {
    let seconds =
        |route: &Route| route.zones.iter().map(|z| z.duration.seconds()).collect::<Vec<_>>();
    let route = read("x-by-wire").unwrap().value;
    assert_eq!(
        (seconds(&route), route.target.unwrap().value()),
        (vec![2.0, 50.0, 20.0, 2.0], 5e-10)
    );
    let slow =
        read("{profile: x-by-wire, speed: 45 km/h, every: 9 h, target: null}").unwrap().value;
    assert_eq!(seconds(&slow), [4.0, 100.0, 40.0, 4.0]);
    assert_eq!((slow.target, slow.every), (None, Some(Hours(9.0))));
}

#[test]
fn each_mistake_is_named() {
    for (zone, cause) in [
        ("length: 5 m, loss: 0.1", "no `speed`"),
        ("length: 5 m, speed: 0 km/h, loss: 0.1", "stands still"),
        ("length: 5 m, duration: 1 s, loss: 0.1", "exclude each other"),
        ("duration: 0 s, loss: 0.1", "not above zero"),
        ("duration: 1 s", "needs `loss`"),
        ("duration: 1 s, loss: 1.5", "outside 0..1"),
        ("duration: 1 s, loss: [0.1]", "is a list"),
        ("duration: 1 s, loss: {series: []}", "empty list"),
        ("duration: 1 s, loss: {radio: {a: 2, b: 1}}", "above 1"),
        ("duration: 1 s, loss: {radio: {a: 0, b: 0}}", "not above zero"),
        ("duration: 1 s, loss: {radar: {a: 0.1, b: 0.2, turns: 1}}", "below 0"),
        ("duration: 1 s, loss: {radar: {a: 0.6, b: 0.5, turns: 1}}", "above 1"),
        ("duration: 1 s, loss: {radar: {a: 0.1, b: 0.1}}", "`period`, `turns`"),
        ("duration: 10 y, loss: {series: [0.1]}", "cycles to evaluate"),
    ] {
        let error = read(&format!("\nzones: [{{{zone}}}]")).unwrap_err().to_string();
        assert!(error.starts_with("route.yaml:2:") && error.contains(cause), "{zone}: {error}");
    }
}

#[test]
fn the_schema_has_the_keys_that_are_read() {
    let keys = |object: &serde_json::Value| -> Vec<String> {
        object["properties"].as_object().unwrap().keys().cloned().collect()
    };
    let in_place = &schema()["anyOf"][1];
    assert_eq!(keys(in_place), route::ROUTE_KEYS);
    assert_eq!(keys(&in_place["properties"]["zones"]["anyOf"][1]), route::ZONE_KEYS);
    assert_eq!(keys(&in_place["properties"]["recording"]), recording::KEYS);
}
