//! Functions one after another, given the blocks that they all share.
//!
//! Most studies have a few *hubs*, such as the bus, the supply and a central ECU, that every function
//! needs. With those fixed, what ties the functions together is a block or two between neighbours,
//! and the limits. So the hubs' options are halved, best bound first (`hubs`); each bound is a
//! dynamic program with a *stage* for each function (`walk`); and the limits get prices, which leave
//! a narrow gap to close by listing (`limits`).
//!
//! Every constraint is monotone. So one test with each block at the best of a range of its options
//! (`ranges`) rules out the whole range, be the constraint a sum, a tree of gates or an MTTF.
//!
//! A [`Session`] keeps its bounds and tables. They stay bounds as the cap on the risk falls, so the
//! next point of a front reworks only what the new cap breaks.

mod holds;
mod hubs;
mod items;
mod limits;
mod plan;
mod ranges;
mod session;
mod walk;

pub use plan::suits;
pub use session::Sessions;
