//! Results of `bywire diff`.
