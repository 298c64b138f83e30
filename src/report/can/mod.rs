//! Results of `bywire can`.
