//! Results of `bywire explain`.
