//! Tests of `markov`.
