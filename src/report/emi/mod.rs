//! Results of `bywire emi`.
