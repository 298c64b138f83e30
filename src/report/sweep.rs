//! Results of `bywire sweep`.
