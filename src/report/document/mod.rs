//! Results of `bywire document`.
