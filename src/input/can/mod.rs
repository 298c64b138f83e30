//! Message sets, CAN buses in studies, and recorded traffic.
//!
//! In a study, a `protocol: can` bus takes [`BUS_KEYS`]; see [`read_bus`], [`write_bus`] and
//! [`bus_schema`]. The `network` takes [`NETWORK_KEYS`], which give a message set to the candidate
//! buses that have none, such as those of a catalog; see [`complete_buses`] and [`network_schema`].

mod bus;
mod dbc;
pub mod log;
mod message_set;
mod names;
mod schema;
mod table;
pub mod values;

pub use bus::{BUS_KEYS, NETWORK_KEYS, complete_buses, read_bus, write_bus};
pub use message_set::{about, caveats, read_database};
pub use names::{find_message, find_trigger};
pub use schema::{bus_schema, network_schema};
