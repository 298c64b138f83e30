//! Many functions that share a few blocks each.
//!
//! Given its shared blocks, a function is a small problem of its own. So each gets a table of its
//! best solutions for every setting of them that comes near its bound, and one figure that no other
//! solution undercuts. Choosing among those tables is a far tighter program than the plain one. A
//! function that the choice leaves outside its table gets a longer one.

mod choice;
mod layout;
mod master;
mod part;
mod search;

pub use layout::Layout;
pub use part::Oracle;
pub use search::solve;
