//! Assemblies with too many builds to list.
//!
//! Given a cutoff on the cost, linear rows that every valid design meets (`rows`) rule out nearly
//! all builds unseen (`family`, `walk`, `relaxation`). The rest are a *shortlist*, which the usual search
//! takes as the block's only choices. A design that it finds within the cutoff is the best of all.
//! If there is none, the cutoff rises (`rounds`).

mod architectures;
mod family;
mod mixes;
mod relaxation;
mod rounds;
mod rows;
mod visitors;
mod walk;

pub use architectures::search;
pub use rounds::{cheapest_within, has_vast_block, is_needed, is_wanted};
