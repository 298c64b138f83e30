//! Validates a CAN bus by analysis, by simulation and from recorded traffic.
//!
//! ```
//! use bywire::Options;
//! use bywire::can_bus::{Bus, Errors, Log, Plan};
//! use std::time::Duration;
//!
//! let mut bus = Bus::new("examples/can/psa.csv");
//! bus.bitrate = Some(250e3);
//! let analysis = bus.analyze(&Errors::default())?;
//! assert!(analysis.schedulable);
//!
//! let mut plan = Plan::default();
//! plan.duration = Duration::from_secs(10);
//! let simulation = bus.simulate(&plan, &Options::default())?;
//! assert!(simulation.messages.iter().all(|message| message.max_ms <= message.bound_ms));
//!
//! let mut log = Log::new("examples/can/drive.log");
//! log.database = Some("examples/can/chassis.dbc".into());
//! let findings = log.trace(&Options::default())?.findings.unwrap_or_default();
//! assert!(findings.iter().any(|finding| finding.kind == "late"));
//! # Ok::<(), bywire::Error>(())
//! ```

mod analysis;
mod bus;
mod simulation;
mod trace;

pub use crate::results::can::{Analysis, Simulation, Trace};
pub use analysis::Errors;
pub use bus::Bus;
pub use simulation::{Plan, Start};
pub use trace::{Log, Probe};
