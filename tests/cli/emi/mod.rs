//! Tests of `emi`.
