//! Why a design is as it is, and how close to the edge.

use crate::explain;
use crate::study::Study;
use schemars::JsonSchema;
use serde::Serialize;

/// Where risk, cost or the use of a resource comes from.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Source {
    /// A block, by its name.
    Block(String),
    /// A route, by its name.
    Route(String),
}

impl Source {
    pub(crate) fn of(study: &Study, source: explain::Source) -> Self {
        match source {
            explain::Source::Block(block) => Self::Block(study.blocks[block].name.clone()),
            explain::Source::Route(route) => Self::Route(study.routes[route].name.clone()),
        }
    }
}
