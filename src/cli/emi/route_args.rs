//! The flags that name or describe a route.
//!
//! They are put into a route's written form and given to its reader, so that flags and files are
//! checked alike.

use crate::cli::column_args::ColumnArgs;
use crate::diagnostic::{Diagnostic, Error, Result};
use crate::input::builtin::Kind;
use crate::input::columns;
use crate::input::source::Source;
use crate::library::interference::{Route, Written};
use crate::units::parse::{self, Parsed};
use serde_json::{Value, json};
use std::path::Path;

#[derive(clap::Args)]
#[command(next_help_heading = "Route")]
#[command(group(clap::ArgGroup::new("where").required(true).args(["route", "duration", "length"])))]
#[command(group(clap::ArgGroup::new("model").args(["loss", "radio", "radar", "series", "bursts", "curve"])))]
pub struct RouteArgs {
    /// A built-in route (x-by-wire, radio-mast, airport-radar), a route's YAML file, or a recording
    #[arg(help_heading = None)]
    route: Option<String>,
    /// Zones instead, by the time that each takes, such as 2s,50s
    #[arg(long, value_name = "TIMES", value_delimiter = ',', value_parser = checked(parse::positive_span))]
    duration: Vec<String>,
    /// Zones by their lengths, such as 50m,1250m
    #[arg(long, value_name = "LENGTHS", value_delimiter = ',', requires = "speed")]
    #[arg(value_parser = checked(crate::input::plausible::length))]
    length: Vec<String>,
    /// A constant loss probability for each frame; or one for each zone
    #[arg(long, value_name = "P", value_delimiter = ',', value_parser = checked(parse::share))]
    loss: Vec<String>,
    /// A transmitter: a=10,b=20 and optionally unit=4ms,peak=start. Repeat it for more zones
    #[arg(long, value_name = "KEYS", value_parser = keys_and_values)]
    radio: Vec<Value>,
    /// A radar: a=0.1,b=0.09 and period=5s or turns=4
    #[arg(long, value_name = "KEYS", value_parser = keys_and_values)]
    radar: Vec<Value>,
    /// Losses for equal spans of the zone, such as 0.01,0.2,0.05
    #[arg(long, value_name = "LIST")]
    series: Vec<String>,
    /// Bursts: mean_burst=20ms,mean_gap=2s and optionally loss_in_burst=0.9,loss_in_gap=0.001
    #[arg(long, value_name = "KEYS", value_parser = keys_and_values)]
    bursts: Vec<Value>,
    /// The highest failure probability for one trip; replaces the route's own
    #[arg(long, value_name = "P", value_parser = checked(parse::probability))]
    target: Option<String>,
    #[command(flatten)]
    drive: DriveArgs,
}

/// How a recording is cut into zones.
#[derive(clap::Args)]
pub struct DriveArgs {
    /// Such as 90km/h; replaces a route's or a recording's own
    #[arg(long, value_parser = checked(parse::metres_per_second))]
    speed: Option<String>,
    /// A recording's zones are where the field exceeds this [default: 100V/m]
    #[arg(long, value_name = "FIELD", value_parser = checked(parse::volts_per_metre))]
    threshold: Option<String>,
    /// A table of loss against field strength, for a recording
    #[arg(long, value_name = "FILE")]
    curve: Option<String>,
    /// A recording's zones this close become one [default: k + 1 cycles if known, else 100ms]
    #[arg(long, value_name = "TIME", value_parser = checked(parse::span))]
    join: Option<String>,
    #[command(flatten)]
    columns: ColumnArgs,
}

impl DriveArgs {
    /// The route of a recording, with a constant `loss` unless there is a curve.
    pub fn written(&self, file: &str, loss: Option<&str>) -> Result<Value> {
        if loss.is_none() && self.curve.is_none() {
            let cause = "nothing says what the recording's field does to a frame";
            return Err(Error::new(cause, "Give one --loss, such as 0.01, or a --curve."));
        }
        let Self { speed, threshold, curve, join, columns } = self;
        let columns = columns::write(&columns.roles());
        let recording = json!({"file": file, "loss": loss, "curve": curve, "threshold": threshold, "join": join, "columns": columns});
        Ok(json!({"speed": speed, "recording": recording}))
    }

    fn refuse_without_recording(&self) -> Result<()> {
        self.columns.roles().check_used()?;
        let flags = [("threshold", &self.threshold), ("curve", &self.curve), ("join", &self.join)];
        match flags.iter().find(|(_, value)| value.is_some()) {
            Some((flag, _)) => {
                Err(Error::new(format!("--{flag} is for a recording"), "Remove it, or name one."))
            }
            None => Ok(()),
        }
    }
}

impl RouteArgs {
    /// For a command that scales the losses anyway: zones that have none get a nominal one.
    pub fn scalable(mut self) -> Result<Route> {
        let is_recording = |name: &str| source(name).is_ok_and(|source| source.table().is_some());
        let needs_loss = self.route.as_deref().is_none_or(is_recording);
        let has_nominal_loss = needs_loss && self.models().is_empty() && self.drive.curve.is_none();
        self.loss.extend(has_nominal_loss.then(|| "1".into()));
        Ok(Route { has_nominal_loss, ..self.route()? })
    }

    pub fn route(&self) -> Result<Route> {
        let (name, mut written) = match &self.route {
            Some(name) => self.named(name)?,
            None => ("custom".into(), json!({"speed": self.drive.speed, "zones": self.zones()?})),
        };
        written["target"] = json!(self.target);
        Ok(route_of(name, written))
    }

    fn named(&self, name: &str) -> Result<(String, Value)> {
        let (source, models) = (source(name)?, self.models());
        let written = match (source.table(), &models[..]) {
            (Some(_), [] | [Value::String(_)]) => {
                self.drive.written(name, self.loss.first().map(String::as_str))?
            }
            (Some(_), _) => {
                return Err(Error::new(
                    "a recording takes no loss model",
                    "Give one --loss, or a --curve.",
                ));
            }
            (None, []) => {
                self.drive.refuse_without_recording()?;
                json!({"speed": self.drive.speed, "profile": name})
            }
            (None, _) => {
                let remedy = "Remove the loss, or describe the zones with --duration in its place.";
                return Err(Error::new(format!("route `{name}` has losses of its own"), remedy));
            }
        };
        Ok((source.name(), written))
    }

    fn models(&self) -> Vec<Value> {
        let keyed = [("radio", &self.radio), ("radar", &self.radar), ("bursts", &self.bursts)];
        let keyed = keyed
            .into_iter()
            .flat_map(|(model, all)| all.iter().map(move |keys| json!({model: keys})));
        let series =
            self.series.iter().map(|list| json!({"series": list.split(',').collect::<Vec<_>>()}));
        self.loss.iter().map(|loss| json!(loss)).chain(keyed).chain(series).collect()
    }

    /// A single time, length or loss serves every zone.
    fn zones(&self) -> Result<Vec<Value>> {
        self.drive.refuse_without_recording()?;
        let (key, extents) = if self.length.is_empty() {
            ("duration", &self.duration)
        } else {
            ("length", &self.length)
        };
        let models = self.models();
        if models.is_empty() {
            let remedy = "Give --loss, --radio, --radar, --series or --bursts.";
            return Err(Error::new("the zones have no loss probability", remedy));
        }
        let count = extents.len().max(models.len());
        if [extents.len(), models.len()].iter().any(|&given| given != 1 && given != count) {
            let cause = format!("there are {} zones, but {} losses", extents.len(), models.len());
            return Err(Error::new(cause, "Give one loss for all zones, or one for each."));
        }
        let pairs = extents.iter().cycle().zip(models.iter().cycle()).take(count);
        Ok(pairs.map(|(extent, loss)| json!({key: extent, "loss": loss})).collect())
    }
}

pub fn source(name: &str) -> Result<Source> {
    Ok(Source::find(Kind::Route, name, Path::new(""))?)
}

pub fn route_of(name: String, written: Value) -> Route {
    Route { name, written: Written::Value(written), has_nominal_loss: false }
}

/// Checks a flag's text with `parser` and keeps it, for a reader that takes it as a file's text.
pub fn checked<T: 'static>(
    parser: fn(&str) -> Parsed<T>,
) -> impl Fn(&str) -> Parsed<String> + Clone + Send + Sync {
    move |text| parser(text).map(|_| text.into())
}

/// `a=10,b=20`
fn keys_and_values(text: &str) -> Parsed<Value> {
    let mut entries = serde_json::Map::new();
    for entry in text.split(',') {
        let remedy = "Write each key once, as key=value, with commas between them.";
        let refusal = |fault| Diagnostic::new(format!("`{entry}` {fault}"), remedy);
        let (key, value) = entry.split_once('=').ok_or_else(|| refusal("has no `=`"))?;
        if entries.insert(key.trim().replace('-', "_"), value.trim().into()).is_some() {
            return Err(refusal("repeats a key"));
        }
    }
    Ok(entries.into())
}
