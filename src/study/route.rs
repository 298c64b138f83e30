//! Routes and the zones of interference along them.

use crate::diagnostic::Place;
use crate::units::{Hours, Probability, Span};

/// A trip through zones that clean stretches separate.
#[derive(Debug, Clone)]
pub struct Route {
    pub name: String,
    /// The highest failure probability allowed for one trip.
    pub target: Option<Probability>,
    /// Operating hours between trips.
    pub every: Option<Hours>,
    pub zones: Vec<Zone>,
    pub place: Place,
}

#[derive(Debug, Clone)]
pub struct Zone {
    pub duration: Span,
}
