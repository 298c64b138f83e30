//! Users' files, and the commands that help with them.

mod commands;
mod designs;
mod limits;
mod messages;
mod mistakes;
mod tables;
mod tutorial;
mod typing;

use crate::support::{Run, Scratch};

/// A small study without a fault, which tests change in one place.
const STUDY: &str = "\
version: 1
parts:
  core:
    failure: {arrhenius: {rate: 50 FIT, at: 55 C, activation_energy: 0.7 eV}}
    grades: {S: {cost: 40.5}, B: {cost: 18}}
    coverage: 99 %
  motor: {failure: {rate: 80 FIT}, cost: 30, coverage: 0.9, latent_coverage: 0.9}
buses:
  twin: {channels: {min: 1, max: 2}, cost: 14, failure: {rate: 30 FIT}, slot: 0.25 ms, coverage: 1, latent_coverage: 1}
mission: {lifetime: 87600 h, temperature: 85 C}
blocks:
  ecu: {parts: [core], count: {min: 1, max: 3}, repair: 20 h, latent_coverage: 0.9, common_cause: 0}
  spare: {same_as: ecu}
  drive: {parts: [motor]}
network:
  buses: [twin]
  cycle: {from: 4 ms, to: 6 ms, step: 1 ms}
  tolerated_outage: 40 ms
  common_cause: 0.02
routes: {town: {target: 1e-9, zones: [{duration: 2 s, loss: 0.01}]}}
functions:
  steer: {needs: [{any: [ecu, spare], independent: true}, drive, network], targets: {asil: D}}
";

#[track_caller]
fn changed(from: &str, to: &str) -> String {
    assert!(STUDY.contains(from), "the study has no `{from}`");
    STUDY.replacen(from, to, 1)
}

/// Runs `check --resolved` on a study.
fn resolve(study: impl AsRef<[u8]>) -> Run {
    Scratch::new().write("study.yaml", study).run(["check", "study.yaml", "--resolved"])
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}
