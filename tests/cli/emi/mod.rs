//! `bywire emi`

mod fit;
mod manual;
mod recording;
mod routes;

use crate::support::{Run, Scratch, bywire};

/// Runs `bywire emi` in the project's folder, with arguments that spaces separate.
fn emi(arguments: &str) -> Run {
    bywire(["emi"].into_iter().chain(arguments.split_whitespace()))
}

fn emi_in(folder: &Scratch, arguments: &str) -> Run {
    folder.run(["emi"].into_iter().chain(arguments.split_whitespace()))
}

/// A study of one ECU and one bus, with `rest` added at the top level.
fn study(rest: &str) -> String {
    format!(
        "version: 1
mission: {{lifetime: 8000 h}}
buses: {{bus: {{channels: 1, cost: 1, failure: {{rate: 1 FIT}}, slot: 0.1 ms}}}}
blocks: {{ecu: {{parts: [ecu]}}}}
functions: {{steer: {{needs: [ecu, network]}}}}
{rest}"
    )
}

const ECU: &str = "parts: {ecu: {cost: 1, failure: {rate: 1 FIT}}}";
