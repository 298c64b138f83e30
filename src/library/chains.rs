//! Markov chains: any chain from a file, and the chains of a design.
