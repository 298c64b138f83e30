//! Routes, recordings and measured counts.

mod loss;
pub mod measurements;
mod numbers;
pub mod recording;
mod route;
mod schema;
mod speed;
#[cfg(test)]
mod tests;
pub mod write;

pub use route::{route, route_within};
pub use schema::schema;
pub use write::route as write;

use crate::diagnostic::Diagnostic;
use crate::emi::{Link, checks};
use crate::study::{Network, Study};

/// The warnings about a study's routes and zones.
pub fn warnings(study: &Study) -> Vec<Diagnostic> {
    let links = study.network.as_ref().map(plain_links).unwrap_or_default();
    let mut warnings = Vec::new();
    for route in &study.routes {
        if route.target.is_none() && route.every.is_none() {
            let cause = format!("route `{}` has no bearing on the design", route.name);
            warnings
                .push(Diagnostic::new(cause, "Give it a `target` or `every`.").at(&route.place));
        }
        warnings.extend(checks::warnings(route, &links));
    }
    warnings
}

/// Each of a network's cycles with the losses that it tolerates.
fn plain_links(network: &Network) -> Vec<Link> {
    let link = |&cycle| Some(Link::plain(cycle, network.tolerated_losses(cycle)?));
    network.cycles.iter().filter_map(link).collect()
}
