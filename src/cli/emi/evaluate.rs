//! `bywire emi route` and `bywire emi limits`: one route at one cycle.

use super::link_args::{CycleArg, LinkArgs, TimingArgs};
use super::route_args::RouteArgs;
use crate::cli::Verdict;
use crate::cli::output::FormatArg;
use crate::diagnostic::{Error, Result};
use crate::emi::{Link, limits};
use crate::report::emi::{LimitsResult, Question, RouteResult};
use crate::study::Route;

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
    pub fn run(self) -> Result<Verdict> {
        let links = self.network.links(&[self.cycle.cycle])?;
        let route = self.route.load(&self.network, &links, 1)?.value;
        let result = RouteResult::new(&route, links[0], self.timing.timing());
        self.format.print(&result)?;
        Ok(result.meets().into())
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
    pub fn run(mut self) -> Result<Verdict> {
        let cycle = self.cycle.cycle;
        let (question, link) = if self.route.supply_nominal_loss() {
            (Question::Loss, self.network.links(&[cycle])?[0])
        } else if let Some(tolerance) = self.network.tolerance() {
            (Question::All, self.network.link(cycle, tolerance.losses(cycle)))
        } else {
            (Question::Tolerance, self.network.link(cycle, 0))
        };
        let route = self.route.load(&self.network, &[link], limits::EVALUATIONS)?.value;
        if route.target.is_none() {
            return Err(Error::new("the route has no target", "Give --target, such as 1e-9."));
        }
        let least =
            if question == Question::Loss { None } else { self.least_tolerated(&route, link)? };
        let result = LimitsResult::new(&route, link, question, least);
        self.format.print(&result)?;
        Ok(result.meets().into())
    }

    /// A longer tolerance joins more of a recording's zones, which may then need a longer one still.
    fn least_tolerated(&self, route: &Route, mut link: Link) -> Result<Option<u64>> {
        let mut least = limits::least_tolerated_losses(route, &link);
        while let Some(needed) = least.filter(|&needed| needed > link.tolerated_losses) {
            link.tolerated_losses = needed;
            least = limits::least_tolerated_losses(&self.route.read(&[link])?.value, &link);
            least = least.map(|again| again.max(needed));
        }
        Ok(least)
    }
}
