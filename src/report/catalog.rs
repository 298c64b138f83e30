//! Results of `bywire catalog`.
