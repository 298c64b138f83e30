//! Every public item of the release that brought format version 1, with its type and its traits.

use bywire::{
    Asil, Cost, Design, Diagnostic, Error, Evaluation, Front, FunctionFigures, NetworkDesign,
    Options, Result, RouteFigures, Solution, Status, Study, Units,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::time::Duration;

fn plain<T: Debug + Clone + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}
fn compared<T: PartialEq>() {}
fn read<T: PartialEq + DeserializeOwned>() {}
fn saved<T: PartialEq + DeserializeOwned + Serialize>() {}
fn copied<T: Copy>() {}
fn error<T: std::error::Error + Eq>() {}
fn key<T: Hash + Eq>() {}
fn level<T: Ord + Display + Default>() {}

const _: &[fn()] = &[
    plain::<(Study, Options, Solution, Front, Evaluation, Design, Units, NetworkDesign)>,
    plain::<(Error, Diagnostic, Status, Asil, Cost, FunctionFigures, RouteFigures)>,
    compared::<(Solution, Front, Status)>,
    read::<(Evaluation, Cost, FunctionFigures, RouteFigures)>,
    saved::<(Design, Units, NetworkDesign, Asil)>,
    copied::<(Status, Asil, Cost, FunctionFigures, RouteFigures)>,
    error::<Error>,
    error::<Diagnostic>,
    key::<(Diagnostic, Asil)>,
    level::<Asil>,
];
const _: fn() -> std::process::ExitCode = bywire::run_command_line;
const _: [Status; 4] = [Status::Optimal, Status::Feasible, Status::Infeasible, Status::Unknown];

#[test]
fn a_study_is_optimized_and_evaluated() -> Result<()> {
    let study: Study = Study::load("steer-by-wire")?;
    let (name, warnings): (&str, &[Diagnostic]) = (study.name(), study.warnings());
    assert_eq!((name, warnings.len()), ("Steer-by-wire", 0));
    let options: Options = Options::default().time_limit(Duration::from_secs(3600));
    let Solution { status, lower_bound, best, .. } = study.optimize(&options)?;
    let best: Evaluation = best.unwrap();
    assert_eq!((status, lower_bound), (Status::Optimal, Some(best.cost.total)));

    let Evaluation {
        meets_targets, risk_per_h, cost, design, functions, routes, assumptions, ..
    } = study.evaluate(&best.design)?;
    let _: (Vec<String>, &BTreeMap<String, FunctionFigures>, &BTreeMap<String, RouteFigures>) =
        (assumptions, &functions, &routes);
    let Cost { total, base, quality, redundancy, .. } = cost;
    assert!(meets_targets && total == base + quality + redundancy);
    let own = functions["axle_control"];
    let _: [f64; 5] = [own.reliability, own.unreliability, own.mttf_h, own.spfm, own.lfm];
    assert_eq!([own.risk_per_h, own.pmhf_per_h], [risk_per_h; 2]);
    assert!([Asil::QM, Asil::A, Asil::B, Asil::C, Asil::D, own.asil].is_sorted());
    assert!(routes["town"].failure_probability < routes["town"].failure_probability_degraded);

    let Design { blocks, network, .. } = design;
    let blocks: BTreeMap<String, Vec<Units>> = blocks;
    let Units { part, grade, count, .. } = blocks["power"][0].clone();
    let NetworkDesign { bus, channels, cycle_ms, .. } = network.unwrap();
    let _: (String, Option<String>, u32, String, u32, f64) =
        (part, grade, count, bus, channels, cycle_ms);
    Ok(())
}

#[test]
fn a_front_is_traced() -> Result<(), Error> {
    let Front { points, complete, .. } =
        Study::load("d2cyber")?.pareto(&Options::default().meeting_targets(true))?;
    let points: Vec<Evaluation> = points;
    assert!(complete && points[0].meets_targets);
    Ok(())
}

#[test]
fn a_saved_result_is_read() {
    let saved = include_str!("../../data/version-1/result.json");
    let evaluation: Evaluation = serde_json::from_str(saved).unwrap();
    assert_eq!(
        (evaluation.cost.total, evaluation.functions["axle_control"].asil),
        (465.0, Asil::D)
    );
}

#[test]
fn a_mistake_has_its_place() {
    let error: Error = Study::parse("version: 1\nmision: {}").unwrap_err();
    let first: &Diagnostic = error.diagnostics().iter().find(|own| own.line() == Some(2)).unwrap();
    let (file, cause, remedy): (Option<&str>, &str, &str) =
        (first.file(), first.cause(), first.remedy());
    assert!(file.is_some() && cause.contains("mision") && remedy.contains("mission"));
    assert_eq!(Error::from(first.clone()).to_string(), first.to_string());
}
