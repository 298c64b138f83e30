//! Continuous-time Markov chains: transient probabilities and times to absorption.
//!
//! Every figure is built from sums and products of positive numbers, so that the small ones are as
//! accurate, relatively, as the large ones; or else it is proved afterwards.

mod chain;
mod dense;
mod elimination;
mod extrapolation;
mod graph;
mod krylov;
mod mean;
mod race;
mod sparse;
mod stop;
mod sweeps;
#[cfg(test)]
mod tests;
mod uniformization;

pub use chain::{Chain, Moments, TooHard};
pub use stop::Stop;
