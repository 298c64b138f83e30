//! Interference on a TDMA network, without a whole study: routes, cycles and fitted loss models.
//!
//! ```
//! use bywire::interference::{Network, Route};
//! use std::time::Duration;
//!
//! let mut network = Network::default();
//! network.tolerated_outage = Some(Duration::from_millis(40));
//! let route = Route::parse("{target: 1e-9, zones: [{duration: 2 s, loss: 0.01}]}");
//! assert!(route.trip(&network, Duration::from_millis(6))?.meets_targets);
//! assert!(!route.trip(&network, Duration::from_millis(10))?.meets_targets);
//! # Ok::<(), bywire::Error>(())
//! ```

mod cycles;
mod fit;
mod network;
mod route;
mod trip;

pub use crate::results::emi::{CycleSweep, Fit, Limits, LossMap, Recording, Risk, Trip};
pub use fit::{Measurements, Model};
pub use network::Network;
pub use route::Route;
pub(crate) use route::Written;
pub use trip::risk;
pub(crate) use trip::risked;
