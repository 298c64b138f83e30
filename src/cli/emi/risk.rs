//! `bywire emi risk`

use super::link_args::{CycleArg, LinkArgs};
use super::route_args::{read_route, source};
use crate::cli::Verdict;
use crate::cli::messages;
use crate::cli::output::FormatArg;
use crate::diagnostic::{Error, Result};
use crate::emi::Link;
use crate::input::emi::write::without_nulls;
use crate::input::yaml::Loaded;
use crate::report::emi::RiskResult;
use crate::study::Route;
use crate::units::{Rate, parse};
use serde_json::json;
use std::path::Path;

const EXAMPLES: &str = "\
Example:
  bywire emi risk x-by-wire=10h airport-radar=200h --cycle 4ms --tolerated-outage 40ms --sil 3";

/// The risk an hour of a mix of routes, and its SIL band
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct RiskCommand {
    /// Built-in routes or YAML files, each with the operating time between trips unless it has `every`
    #[arg(required = true, value_name = "ROUTE[=EVERY]")]
    routes: Vec<String>,
    /// The SIL to attain
    #[arg(long, value_parser = clap::value_parser!(u8).range(1..=4))]
    sil: Option<u8>,
    /// The highest risk allowed, such as 1e-8/h
    #[arg(long, value_name = "RATE", value_parser = parse::rate)]
    risk: Option<Rate>,
    #[command(flatten)]
    format: FormatArg,
    #[command(flatten)]
    cycle: CycleArg,
    #[command(flatten)]
    network: LinkArgs,
}

impl RiskCommand {
    pub fn run(self) -> Result<Verdict> {
        let links = self.network.links(&[self.cycle.cycle])?;
        let routes =
            self.routes.iter().map(|text| route(text, &links)).collect::<Result<Vec<_>>>()?;
        messages::warnings(&self.network.warnings());
        let result = RiskResult::new(&routes, links[0], self.sil, self.risk);
        self.format.print(&result)?;
        Ok(result.meets().into())
    }
}

fn route(text: &str, links: &[Link]) -> Result<Route> {
    let split = text.rsplit_once('=').filter(|_| !Path::new(text).is_file());
    let (name, every) = split.map_or((text, None), |(name, every)| (name, Some(every)));
    let source = source(name)?;
    if source.table().is_some() {
        let remedy = "If it is a recording, save its route with `bywire emi recording --output`.";
        return Err(Error::new(format!("{name} is not a YAML or JSON file"), remedy));
    }
    let written = without_nulls(json!({"profile": name, "every": every}));
    let Loaded { value: route, warnings, .. } = read_route(&written, &source.name(), links)?;
    messages::warnings(&warnings);
    if route.every.is_none() {
        let remedy = format!("Add the operating time between trips, as in {name}=100h.");
        return Err(Error::new(format!("nothing says how often `{name}` is driven"), remedy));
    }
    Ok(route)
}
