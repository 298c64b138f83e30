//! Results of `bywire rate`.
