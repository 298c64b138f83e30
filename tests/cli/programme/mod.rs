//! Fail-operational systems, levels against design faults, and whole programmes.

mod budgets;
mod joint_chain;
mod levels;
mod mistakes;
mod operation;
