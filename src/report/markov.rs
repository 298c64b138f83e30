//! Results of `bywire markov`.
