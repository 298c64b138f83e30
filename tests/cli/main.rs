//! Runs of the real binary. They form one test program, which is linked once.

mod bom;
mod can;
mod decisions;
mod defaults;
mod emi;
mod expected;
mod explain;
mod fault_trees;
mod fmeda;
mod input;
mod markov;
mod optimize;
mod programme;
mod proof;
mod rate;
mod report;
mod revisions;
mod scripts;
mod sil;
mod support;
mod tables;
mod upgrade;
