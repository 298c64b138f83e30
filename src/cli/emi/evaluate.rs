//! `bywire emi route` and `bywire emi limits`: one route at one cycle.

use super::link_args::{CycleArg, LinkArgs, TimingArgs};
use super::route_args::RouteArgs;
use crate::cli::console::Console;
use crate::cli::output::FormatArg;
use crate::cli::verdict::Verdict;
use crate::diagnostic::Result;

const ROUTE_EXAMPLES: &str = "\
Examples:
  bywire emi route --duration 1500ms --loss 0.1 --cycle 4ms --tolerated-outage 40ms
  bywire emi route x-by-wire --cycle 6ms --tolerated-losses 7 --channels 2 --diversity 0.5
  bywire emi route drive.csv --speed 90km/h --loss 0.01 --cycle 6ms --tolerated-outage 40ms";

/// The failure probability of each zone and of the trip, at one cycle
#[derive(clap::Args)]
#[command(after_help = ROUTE_EXAMPLES)]
pub struct RouteCommand {
    #[command(flatten)]
    format: FormatArg,
    #[command(flatten)]
    route: RouteArgs,
    #[command(flatten)]
    cycle: CycleArg,
    #[command(flatten)]
    network: LinkArgs,
    #[command(flatten)]
    timing: TimingArgs,
}

impl RouteCommand {
    pub fn run(self, console: &mut Console) -> Result<Verdict> {
        let driven =
            self.route.route()?.driven(&self.timing.on(&self.network), self.cycle.cycle)?;
        console.warn(&driven.result.warnings);
        console.show(self.format, &driven)?;
        Ok(driven.result.meets_targets.into())
    }
}

const LIMITS_EXAMPLES: &str = "\
Leave out the loss or the tolerated outage to ask for that alone.

Examples:
  bywire emi limits x-by-wire --cycle 6ms --tolerated-outage 30ms
  bywire emi limits airport-radar --cycle 5ms --target 1e-9
  bywire emi limits --duration 50s --cycle 6ms --tolerated-outage 40ms --target 5e-10";

/// The largest loss, the least tolerated outage and the least diversity that meet the target
#[derive(clap::Args)]
#[command(after_help = LIMITS_EXAMPLES)]
pub struct LimitsCommand {
    #[command(flatten)]
    format: FormatArg,
    #[command(flatten)]
    route: RouteArgs,
    #[command(flatten)]
    cycle: CycleArg,
    #[command(flatten)]
    network: LinkArgs,
}

impl LimitsCommand {
    pub fn run(self, console: &mut Console) -> Result<Verdict> {
        let limited = self.route.scalable()?.limited(&self.network.network(), self.cycle.cycle)?;
        console.warn(&limited.result.warnings);
        console.show(self.format, &limited)?;
        Ok(limited.result.meets_targets.into())
    }
}
