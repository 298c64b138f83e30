//! A route as a study writes it, which is read once the cycles are known.

use super::network::Network;
use crate::diagnostic::Result;
use crate::emi::recording::Found;
use crate::emi::{Link, checks};
use crate::input::emi::{recording, route_within, write};
use crate::input::resolved;
use crate::report::emi::RecordingResult;
use crate::results::emi::{RecordedZone, Recording};
use crate::study;
use crate::yaml::{Document, Loaded, Node};
use serde_json::{Value, json};
use std::path::Path;

/// Zones of interference that a car drives through.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Route {
    pub(crate) name: String,
    pub(crate) written: Written,
    /// Whether its losses only stand in for those that are asked for.
    pub(crate) has_nominal_loss: bool,
}

#[derive(Debug, Clone)]
pub(crate) enum Written {
    Text(String),
    Value(Value),
}

impl Route {
    /// A built-in route, such as `x-by-wire`, or a route's file.
    pub fn named(name_or_path: &str) -> Self {
        let name = Path::new(name_or_path).file_stem().unwrap_or_default().to_string_lossy().into();
        Self { name, written: Written::Value(name_or_path.into()), has_nominal_loss: false }
    }

    /// YAML or JSON, as under a study's `routes`: `zones`, a `recording` or a `profile`, and
    /// perhaps a `target` and `every`. It is checked when it is used.
    pub fn parse(text: &str) -> Self {
        Self { name: "custom".into(), written: Written::Text(text.into()), has_nominal_loss: false }
    }

    /// The zones in a route that is a `recording`.
    pub fn recording(&self) -> Result<Recording> {
        Ok(self.recorded()?.value.result)
    }

    pub(crate) fn recorded(&self) -> Result<Loaded<RecordingResult>> {
        let loaded = self.open(recording::drive)?;
        let warnings = loaded.warnings.clone();
        Ok(loaded.map(|drive| {
            let zone = |(zone, found): (usize, &Found)| RecordedZone {
                zone,
                start_s: found.start,
                duration_s: found.zone.duration.seconds(),
                peak_field_v_per_m: found.peak_field,
                peak_loss: found.zone.loss.peak(),
                stretches: found.stretches,
            };
            let result = Recording {
                samples: drive.recording.times.len(),
                duration_s: drive.recording.duration(),
                threshold_v_per_m: drive.zoning.threshold,
                join_ms: drive.zoning.join.milliseconds(),
                zones: (1..).zip(&drive.found).map(zone).collect(),
                warnings,
            };
            RecordingResult { result, drive }
        }))
    }

    /// With the warnings about its zones on `links`.
    pub(super) fn read(&self, links: &[Link]) -> Result<Loaded<study::Route>> {
        self.open(|top| {
            let route = route_within(top, &self.name, links)?;
            checks::warnings(&route, links)
                .into_iter()
                .for_each(|diagnostic| top.record_warning(diagnostic));
            Some(route)
        })
    }

    /// The same for `repeats` evaluations on each link, and with the network's warnings.
    pub(super) fn load(
        &self,
        network: &Network,
        links: &[Link],
        repeats: u64,
    ) -> Result<Loaded<study::Route>> {
        let mut loaded = self.read(links)?;
        loaded.warnings.extend(network.warnings());
        checks::refusal(&loaded.value, links, repeats)
            .map_or(Ok(loaded), |refusal| Err(refusal.into()))
    }

    fn open<T>(&self, reader: impl FnOnce(Node) -> Option<T>) -> Result<Loaded<T>> {
        match &self.written {
            Written::Text(text) => Document::parse(text, "route", Path::new(""))?.read(reader),
            Written::Value(value) => Document::of(value).read(reader),
        }
    }
}

impl RecordingResult {
    /// The zones as a route's file.
    pub(crate) fn yaml(&self, file: &str) -> String {
        let source =
            format!("{file}, where the field exceeds {} V/m", self.result.threshold_v_per_m);
        let zones: Value = self.drive.found.iter().map(|found| write::zone(&found.zone)).collect();
        resolved::yaml(json!({"version": 1, "source": source, "zones": zones}))
    }
}
