//! `bywire emi sweep` and `bywire emi map`: one route over many cycles.

use super::link_args::{CyclesArgs, LinkArgs, TimingArgs};
use super::route_args::RouteArgs;
use super::save;
use crate::cli::Verdict;
use crate::cli::output::FormatArg;
use crate::diagnostic::{Diagnostic, Error, Result};
use crate::emi;
use crate::report::emi::{MapResult, SweepResult, heat_map};
use crate::units::parse::{self, Parsed};
use std::path::PathBuf;

const MOST_ZONE_COLUMNS: usize = 100;
const MOST_CELLS: usize = 250_000;

const SWEEP_EXAMPLES: &str = "\
Examples:
  bywire emi sweep x-by-wire --tolerated-outage 40ms --output sweep.svg
  bywire emi sweep --duration 1500ms --loss 0.1 --from 4ms --tolerated-outage 40ms --target 2.8e-7";

/// Mark every cycle that meets the target, and recommend one
#[derive(clap::Args)]
#[command(after_help = SWEEP_EXAMPLES)]
pub struct SweepCommand {
    #[command(flatten)]
    format: FormatArg,
    /// Show each zone's failure probability too
    #[arg(long)]
    by_zone: bool,
    /// Draw the sweep into this SVG file too
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    route: RouteArgs,
    #[command(flatten)]
    cycles: CyclesArgs,
    #[command(flatten)]
    network: LinkArgs,
    #[command(flatten)]
    timing: TimingArgs,
}

impl SweepCommand {
    pub fn run(self) -> Result<Verdict> {
        let links = self.network.links(&self.cycles.cycles()?)?;
        let loaded = self.route.load(&self.network, &links, 1)?;
        let (route, timing) = (&loaded.value, self.timing.timing());
        if self.by_zone && route.zones.len() > MOST_ZONE_COLUMNS {
            let cause = format!("--by-zone shows at most {MOST_ZONE_COLUMNS} zones");
            return Err(Error::new(cause, "Use `bywire emi route` for the zones at one cycle."));
        }
        let sweep = emi::sweep(route, &links, &timing);
        let result = SweepResult { route, sweep: &sweep, timing, by_zone: self.by_zone };
        if let Some(path) = &self.output {
            save(path, &["svg"], &result.chart().svg(), &loaded.files)?;
        }
        self.format.print(&result)?;
        Ok(sweep.recommended.is_some().into())
    }
}

const MAP_EXAMPLES: &str = "\
All of the route's losses are scaled together, so that the highest takes each value in turn.

Examples:
  bywire emi map x-by-wire --tolerated-outage 40ms --output map.svg
  bywire emi map --duration 2s --tolerated-outage 40ms --losses 0.01,0.05,0.1 --format csv";

/// The failure probability over cycle and loss probability, as a table and a heat map
#[derive(clap::Args)]
#[command(after_help = MAP_EXAMPLES)]
pub struct MapCommand {
    #[command(flatten)]
    format: FormatArg,
    /// Draw the heat map into this SVG file too
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The lowest loss probability
    #[arg(long, value_name = "P", default_value = "0.001", value_parser = some_loss)]
    loss_from: f64,
    /// The highest loss probability
    #[arg(long, value_name = "P", default_value = "1", value_parser = some_loss)]
    loss_to: f64,
    /// How many loss probabilities, evenly spaced in their logarithm
    #[arg(long, value_name = "COUNT", default_value_t = 49)]
    #[arg(value_parser = clap::value_parser!(u16).range(2..))]
    loss_count: u16,
    /// A list of loss probabilities instead
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = some_loss)]
    #[arg(conflicts_with_all = ["loss_from", "loss_to", "loss_count"])]
    losses: Vec<f64>,
    #[command(flatten)]
    route: RouteArgs,
    #[command(flatten)]
    cycles: CyclesArgs,
    #[command(flatten)]
    network: LinkArgs,
}

impl MapCommand {
    pub fn run(mut self) -> Result<Verdict> {
        let links = self.network.links(&self.cycles.cycles()?)?;
        let mut losses = match self.losses.is_empty() {
            true => emi::loss_steps(self.loss_from, self.loss_to, self.loss_count.into()),
            false => self.losses,
        };
        losses.sort_by(f64::total_cmp);
        losses.dedup();
        if links.len() * losses.len() > MOST_CELLS {
            let cause = format!("the map has over {MOST_CELLS} cells");
            return Err(Error::new(cause, "Give a longer --step, or a lower --loss-count."));
        }
        self.route.supply_nominal_loss();
        let loaded = self.route.load(&self.network, &links, losses.len() as u64)?;
        let (route, map) = (&loaded.value, &emi::loss_map(&loaded.value, &links, &losses));
        if let Some(path) = &self.output {
            save(path, &["svg"], &heat_map(route, map, None).svg(), &loaded.files)?;
        }
        self.format.print(&MapResult { route, map })?;
        Ok(Verdict::Met)
    }
}

fn some_loss(text: &str) -> Parsed<f64> {
    let refusal = || Diagnostic::new("a logarithmic scale has no zero", "Give a larger loss.");
    Some(parse::share(text)?).filter(|loss| loss.is_normal()).ok_or_else(refusal)
}
