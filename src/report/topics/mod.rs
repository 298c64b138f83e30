//! What the commands and the design report both say. Each topic is composed here, once.

pub mod allocation;
pub mod alternatives;
pub mod conflict;
pub mod degraded;
pub mod design;
pub mod endurance;
pub mod faults;
pub mod figures;
pub mod reasons;
pub mod steps;
pub mod targets;
pub mod uncertainty;
pub mod verdict;
