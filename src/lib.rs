//! Finds the cheapest redundancy, quality grade and TDMA cycle that meet reliability, MTTF, ASIL
//! and EMI targets, and proves that nothing cheaper does.
//!
//! Read a [`Study`], then [optimize](Study::optimize) it, [evaluate](Study::evaluate) a design or
//! trace the [front](Study::pareto) of cost against risk; [explain](Study::explain) a design,
//! [sweep](Study::sweep) a setting, [compare](results::Comparison) two results or write the
//! [report](Study::report). [`fmeda`], [`catalogs`], [`interference`], [`can_bus`] and [`chains`] need no
//! study. The `bywire` command is a shell round all this, and its manual under `docs/` has the
//! format of a study.
//!
//! ```
//! use bywire::{Asil, Options, Status, Study};
//!
//! let study = Study::parse(
//!     "version: 2
//! parts:
//!   core: {failure: {rate: 300 FIT}, coverage: 99.5 %, latent_coverage: 95 %, grades: {S: {cost: 40}, B: {cost: 18}}}
//! mission: {lifetime: 8000 h}
//! blocks:
//!   ecu: {parts: [core], count: {min: 1, max: 3}, common_cause: 1 %}
//! functions:
//!   steer: {needs: [ecu], targets: {asil: D}}",
//! )?;
//! let solution = study.optimize(&Options::default())?;
//! assert_eq!(solution.status, Status::Optimal);
//! let best = solution.best.expect("an optimum has a design");
//! assert_eq!((best.cost.total, best.functions["steer"].asil), (36.0, Asil::D));
//!
//! // With a unit fewer, it misses its target.
//! let mut design = best.design;
//! design.blocks.get_mut("ecu").expect("it has that block")[0].count -= 1;
//! assert_eq!(study.evaluate(&design)?.missed().next().unwrap().figure, "asil_pmhf_per_h");
//!
//! let front = study.pareto(&Options::default().meeting_targets(true))?;
//! assert!(front.complete && front.points[0].cost.total == 36.0);
//! # Ok::<(), bywire::Error>(())
//! ```

#![warn(missing_docs)]

mod can;
mod cli;
mod columns;
mod diagnostic;
mod emi;
mod evaluate;
mod explain;
mod files;
mod input;
mod library;
mod markov;
mod partition;
mod rates;
mod reliability;
mod report;
pub mod results;
mod search;
mod study;
mod units;
mod yaml;

#[doc(hidden)]
pub use cli::{embedded, run as run_command_line};
pub use columns::ColumnRoles;
pub use diagnostic::{Diagnostic, Error, Result};
#[cfg(fuzzing)]
pub use input::fuzzing;
pub use library::{
    Axis, Cancel, Options, Schema, Shown, bom, can_bus, catalogs, chains, fault_trees, fmeda,
    interference, revisions, upgrade,
};
#[doc(hidden)]
pub use report::StudyResult;
pub use report::document::{FrontChoice, Report, ReportFiles, ReportFormat};
pub use results::{
    Cost, Design, Evaluation, Front, FunctionFigures, NetworkDesign, RouteFigures, Solution,
    Status, Units,
};
pub use search::{Method, Progress};
pub use study::{Asil, Overrides, Study};
