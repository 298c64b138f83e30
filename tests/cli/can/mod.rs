//! Tests of `can`.
