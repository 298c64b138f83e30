//! The checked model. Names are resolved to indexes, so nothing below can meet an invalid one.

mod assembly;
mod block;
pub mod can;
mod causes;
mod changes;
mod decisions;
mod design;
mod function;
mod gates;
pub mod handbook;
mod input;
mod mission;
mod modes;
mod network;
mod overrides;
mod part;
mod prices;
pub mod route;
mod system;
mod variants;

pub use assembly::{Assembly, Build, Claim, Item, Mechanism, Subject};
pub use block::{Block, BlockId, Count, OwnChain, OwnRate, OwnTransition, State};
pub use causes::CommonCause;
pub use changes::Changes;
pub use decisions::{Apart, Choices, Decision, DecisionId, Holds, Makeup};
pub use design::{Design, Units};
pub use function::{Asil, AsilMetrics, Function, Targets};
pub use gates::{Entry, GateId, Reach, Rule, StatedGate};
pub use input::Input;
pub use mission::{Calendar, Cycles, Environment, Mission, Phase};
pub use modes::{Effect, Mode, Transient, Treatment};
pub use network::{Bus, Network, Producer, Protocol, Schedule, Tolerance};
pub use overrides::{Origin, Overrides};
pub use part::{
    Failure, Grade, Hour, Part, PartId, RatedFor, Rigour, SilType, Stated, Variant, graded_name,
};
pub use prices::{Breaks, Developed};
pub use route::Route;
pub use variants::Builds;

pub use system::{Objective, Resource, Study};
