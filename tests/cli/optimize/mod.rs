//! `optimize`, `evaluate` and `pareto`.

mod behaviour;
mod cases;
mod fronts;
mod published;

use crate::support::{Run, Scratch};

/// Runs `command` on a study given as text, with more arguments after it.
fn on_study(command: &str, study: &str, args: &[&str]) -> Run {
    Scratch::new().write("study.yaml", study).run([command, "study.yaml"].iter().chain(args))
}

const JSON: [&str; 2] = ["--format", "json"];
