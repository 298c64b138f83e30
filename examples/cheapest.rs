//! Prints the cheapest design of a study: `cargo run --release --example cheapest [STUDY]`.

use bywire::{Options, Study};

fn main() -> bywire::Result<()> {
    let study = Study::load(std::env::args().nth(1).as_deref().unwrap_or("steer-by-wire"))?;
    let solution = study.optimize(&Options::default())?;
    println!("{}: {:?}", study.name(), solution.status);
    let Some(best) = solution.best else { return Ok(()) };
    println!("cost {}", best.cost.total);
    for (block, units) in &best.design.blocks {
        for units in units {
            let grade = units.grade.as_deref().unwrap_or("-");
            println!("  {block}: {} x {}, grade {grade}", units.count, units.part);
        }
    }
    for (function, figures) in &best.functions {
        println!("{function}: ASIL {}, PMHF {:.2e} /h", figures.asil, figures.pmhf_per_h);
    }
    Ok(())
}
