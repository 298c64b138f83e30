//! Branch and bound over the decisions that are too entangled to be variables of the model.
//!
//! A node leaves some labels to each decision and some options to each block. What no valid design
//! within the cutoff can have is struck out (`propagate`, `functions`, `loads`). That is a relaxation: it
//! only decides which architectures are looked at. Each of those is a plain model, which is solved as
//! any other.

mod explore;
mod functions;
mod loads;
mod propagate;
mod state;
mod tables;

pub use explore::{Explored, cheapest, dive};
