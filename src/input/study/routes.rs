//! A study's `routes`.

use crate::input::emi;
use crate::study::{Network, Route};
use crate::yaml::{Fields, Node};

/// Whether the study names any route.
pub fn are_given(study: Fields) -> bool {
    study.get("routes").and_then(Node::entries).is_some_and(|routes| !routes.is_empty())
}

pub fn read(study: Fields, network: Option<&Network>) -> Option<Vec<Route>> {
    let Some(section) = study.get("routes") else { return Some(Vec::new()) };
    if are_given(study) && !study.has("network") {
        section.error("routes disturb a network, and the study has none", "Add `network`.");
    }
    let routes: Vec<_> = section.entries()?.into_iter().map(|n| emi::route(n, network)).collect();
    routes.into_iter().collect()
}
