//! A study: read, checked, and with every name resolved. Each section's file has its keys, its
//! reader and its writer.

mod architectures;
mod block;
pub mod calendar;
mod causes;
mod decisions;
pub mod function;
pub mod gates;
pub mod load;
mod mission;
mod network;
mod own_chain;
pub mod rated_for;
mod routes;
mod shelf;
#[cfg(test)]
mod tests;
pub mod top;
