//! Times calls of the library for `scripts/bench`, without the start of a process, as its peers are timed.
//!
//! `optimize STUDY...`, `evaluate STUDY DESIGN CALLS` or `sweep ROUTE OUTAGE_MS CYCLE_MS...`
//! prints `[seconds, answers]` as JSON.

use bywire::interference::{Network, Route};
use bywire::{Options, Study};
use serde_json::{Value, json};
use std::time::{Duration, Instant};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    let timed = match &Vec::from_iter(arguments.iter().map(String::as_str))[..] {
        ["optimize", paths @ ..] => {
            let studies = paths.iter().map(Study::load).collect::<Result<Vec<_>, _>>()?;
            timed(|| {
                studies
                    .iter()
                    .map(|own| own.optimize(&Options::default()))
                    .collect::<Result<Vec<_>, _>>()
            })?
        }
        ["evaluate", study, design, calls] => {
            let (study, calls) = (Study::load(study)?, calls.parse()?);
            let design = study.load_design(design)?;
            timed(|| {
                (1..calls).fold(study.assess(&design, 1000), |last, _| {
                    last.and(study.assess(&design, 1000))
                })
            })?
        }
        ["sweep", route, times @ ..] => {
            let time =
                |text: &&str| text.parse().map(|ms: f64| Duration::from_secs_f64(ms / 1000.0));
            let (mut cycles, mut network) =
                (times.iter().map(time).collect::<Result<Vec<_>, _>>()?, Network::default());
            network.tolerated_outage = Some(cycles.remove(0));
            timed(|| Route::parse(route).sweep(&network, &cycles, false))?
        }
        _ => json!("`scripts/bench` runs this"),
    };
    println!("{timed}");
    Ok(())
}

/// The first call starts the threads, as a peer's first call compiles.
fn timed<T: serde::Serialize>(work: impl Fn() -> bywire::Result<T>) -> bywire::Result<Value> {
    work()?;
    let start = Instant::now();
    let answer = work()?;
    Ok(json!([start.elapsed().as_secs_f64(), answer]))
}
