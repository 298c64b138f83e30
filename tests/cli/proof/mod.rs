//! What `optimal` and `infeasible` rest on, and searches that are cut short.
