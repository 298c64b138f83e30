//! `bywire emi sweep` and `bywire emi map`: one route over many cycles.

use super::files::save;
use super::link_args::{CyclesArgs, LinkArgs, TimingArgs};
use super::route_args::RouteArgs;
use crate::cli::console::Console;
use crate::cli::output::FormatArg;
use crate::cli::verdict::Verdict;
use crate::diagnostic::Result;
use crate::emi;
use crate::report::emi::heat_map;
use crate::units::parse;
use std::path::PathBuf;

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
    pub fn run(self, console: &mut Console) -> Result<Verdict> {
        let network = self.timing.on(&self.network);
        let swept = self.route.route()?.swept(&network, &self.cycles.cycles()?, self.by_zone)?;
        console.warn(&swept.warnings);
        if let Some(path) = &self.output {
            save(path, &["svg"], &swept.value.chart().svg(), &swept.files)?;
        }
        console.show(self.format, &swept.value)?;
        Ok(swept.value.result.meets_targets.into())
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
    #[arg(long, value_name = "P", default_value = "0.001", value_parser = parse::share)]
    loss_from: f64,
    /// The highest loss probability
    #[arg(long, value_name = "P", default_value = "1", value_parser = parse::share)]
    loss_to: f64,
    /// How many loss probabilities, evenly spaced in their logarithm
    #[arg(long, value_name = "COUNT", default_value_t = 49)]
    #[arg(value_parser = clap::value_parser!(u16).range(2..))]
    loss_count: u16,
    /// A list of loss probabilities instead
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = parse::share)]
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
    pub fn run(self, console: &mut Console) -> Result<Verdict> {
        let losses = match self.losses.is_empty() {
            true if self.loss_from.min(self.loss_to) == 0.0 => vec![0.0],
            true => emi::loss_steps(self.loss_from, self.loss_to, self.loss_count.into()),
            false => self.losses,
        };
        let mapped = self.route.scalable()?.mapped(
            &self.network.network(),
            &self.cycles.cycles()?,
            &losses,
        )?;
        console.warn(&mapped.warnings);
        if let Some(path) = &self.output {
            let drawn = heat_map(&mapped.value.route, &mapped.value.map, None);
            save(path, &["svg"], &drawn.svg(), &mapped.files)?;
        }
        console.show(self.format, &mapped.value).map(|()| Verdict::Met)
    }
}
