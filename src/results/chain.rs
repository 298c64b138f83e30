//! The result of solving a Markov chain.
