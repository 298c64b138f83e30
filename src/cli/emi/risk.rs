//! `bywire emi risk`

use super::link_args::{CycleArg, LinkArgs};
use super::route_args::{route_of, source};
use crate::cli::console::Console;
use crate::cli::output::FormatArg;
use crate::cli::verdict::Verdict;
use crate::diagnostic::{Error, Result};
use crate::library::interference::{Route, risked};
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
    pub fn run(self, console: &mut Console) -> Result<Verdict> {
        let routes = self.routes.iter().map(|text| route(text)).collect::<Result<Vec<_>>>()?;
        let most = self.risk.map(|rate| rate.0);
        let risked = risked(&routes, &self.network.network(), self.cycle.cycle, self.sil, most)?;
        console.warn(&risked.result.warnings);
        console.show(self.format, &risked)?;
        Ok(risked.result.meets_targets.into())
    }
}

fn route(text: &str) -> Result<Route> {
    let split = text.rsplit_once('=').filter(|_| !Path::new(text).is_file());
    let (name, every) = split.map_or((text, None), |(name, every)| (name, Some(every)));
    let source = source(name)?;
    if source.table().is_some() {
        let remedy = "If it is a recording, save its route with `bywire emi recording --output`.";
        return Err(Error::new(format!("{name} is not a YAML or JSON file"), remedy));
    }
    Ok(route_of(source.name(), json!({"profile": name, "every": every})))
}
