//! A study: read, checked, and with every name resolved. Each section's file has its keys, its
//! reader and its writer.

mod block;
pub mod function;
pub mod load;
mod mission;
mod network;
mod own_chain;
mod routes;
mod shelf;
#[cfg(test)]
mod tests;
pub mod top;
