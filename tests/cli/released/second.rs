//! What the release that brought format version 2 added to the library.

use bywire::results::{Comparison, LeftOut, Stop};
use bywire::{
    Asil, Axis, Cancel, ColumnRoles, Design, FrontChoice, Method, Options, Overrides, Progress,
    ReportFormat, Result, Schema, Status, Study, Units, catalogs,
};
use std::sync::mpsc;

fn cores(study: &Study, count: u32) -> Result<Design> {
    let best = study.optimize(&Options::default())?.best.unwrap().design;
    let units = [Units::new(count, "mpc5746m-core").graded("S")];
    Ok(best.blocks.keys().fold(Design::default(), |all, name| all.with_block(name, units.clone())))
}

#[test]
fn a_design_is_built_in_code_and_judged() -> Result<()> {
    let study = Study::load("d2cyber")?;
    let (one, three) = (study.evaluate(&cores(&study, 1)?)?, study.evaluate(&cores(&study, 3)?)?);
    let missed = one.missed().next().unwrap();
    assert!(missed.figure == "asil_pmhf_per_h" && missed.attained > missed.limit && !missed.met);
    assert!(three.missed().next().is_none() && three.asil == Asil::D);
    let comparison = Comparison::new(("one", &one), ("three", &three));
    let dearer = Some(three.cost.total - one.cost.total);
    assert!(comparison.entries.iter().any(|entry| entry.changed && entry.difference == dearer));
    assert!(!study.assess(&one.design, 10)?.meets_targets);
    assert!(
        study
            .explain(Some(&three.design), &Options::default().samples(10).seed(1))?
            .reasons
            .is_some()
    );
    assert!(study.only_design().is_err());
    Ok(())
}

#[test]
fn a_study_is_changed_swept_and_reported() -> Result<()> {
    let overrides =
        Overrides::default().asil(Asil::C).lifetime_h(1e4).temperature("hot").grades(&["S", "B"]);
    let study =
        Study::load_with("d2cyber", &overrides.rate_margin(2.0).columns(ColumnRoles::default()))?;
    let options =
        Options::default().method(Method::Exhaustive).next_best(2).front(FrontChoice::Never);
    let solution = study.optimize(&options)?;
    assert!(
        solution.proof.is_some() && solution.next_best.len() == 2 && solution.next_best_complete
    );

    let dear = study.with(&Overrides::default().set("limits.cost", "1"))?;
    let conflict = dear.optimize(&Options::default().conflict(true))?.conflict.unwrap();
    assert!(conflict.minimal && conflict.targets[0].figure == "cost");

    let sweep =
        study.sweep(&Axis::Path("limits.cost".into()), &["1", "1000"], &[], &Options::default())?;
    let statuses: Vec<_> = sweep.points.iter().map(|point| point.status).collect();
    assert_eq!(statuses, [Some(Status::Infeasible), Some(Status::Optimal)]);

    assert!(study.report(None, &options)?.files(ReportFormat::Html, "report").is_ok());
    assert_eq!(Study::parse(&study.resolved())?.resolved(), study.resolved());
    assert!(Schema::Optimize.json().contains("lower_bound"));
    assert!(catalogs::show("ecu-basic", None, &ColumnRoles::default())?.yaml.contains("coverage"));
    Ok(())
}

#[test]
fn a_search_is_followed_and_cancelled() -> Result<()> {
    let (study, cancel) = (Study::load("steer-by-wire")?, Cancel::default());
    let (sender, heard) = mpsc::channel();
    let options = Options::default()
        .cancelled_by(&cancel)
        .on_progress(move |news| sender.send(news).unwrap());
    study.optimize(&options)?;
    assert!(heard.try_iter().any(|news| matches!(news, Progress::Found(_))));
    cancel.raise();
    let front = study.pareto(&options)?;
    assert!(
        cancel.is_raised()
            && front.stopped_by == Some(Stop::Interrupted)
            && front.left_out.contains(&LeftOut::Front)
    );
    Ok(())
}

#[test]
fn a_sheet_is_worked_out_and_a_lane_is_built_in_code() -> Result<()> {
    let overrides = Overrides::default().asil(Asil::D);
    let sheet: bywire::fmeda::Fmeda =
        bywire::fmeda::evaluate("examples/fmeda/controller.csv", &overrides)?;
    assert!(!sheet.meets_targets && sheet.differences.is_empty() && sheet.modes[0].row == 2);
    assert!(sheet.figures.pmhf_split.residual_fit > sheet.figures.fault_classes.residual_fit);

    let study = Study::load("examples/fmeda/study.yaml")?;
    let board = Units::new(1, "board").with_item("mcu", "controller", None);
    let board = board.with_mechanism("second_core").with_mechanism("rail_monitor");
    let result = study.evaluate(&Design::default().with_block("ecu", [board]))?;
    assert!(result.meets_targets && result.cost.total == 21.0);
    assert_eq!(result.design.blocks["ecu"][0].items["supply"].part, "regulator");
    Ok(())
}

#[test]
fn decisions_are_fixed_made_and_compared_in_code() -> Result<()> {
    let (study, options) = (Study::load("power-steering")?, Options::default());
    assert_eq!(study.summary().decisions[0].labels, ["single", "duplex", "triplex"]);
    let best = study.optimize(&options)?.best.unwrap();
    let fixed = study.with(&Overrides::default().choose("layout", "triplex"))?;
    let other = fixed.optimize(&options)?.best.unwrap();
    assert_eq!(other.design.choices["layout"], "triplex");
    let mut design = best.design.clone().with_choice("backup", "battery");
    design.blocks.remove("capacitors");
    let third = study.evaluate(&design)?;
    let all =
        bywire::results::Comparison::of_several(("a", &best), ("b", &other), &[("c", &third)]);
    assert!(all.sides().count() == 3 && all.entries[0].values().count() == 3);
    let prices = study.explain(None, &options)?.alternatives;
    assert_eq!(prices[3].extra_cost, Some(third.cost.total - best.cost.total));
    Ok(())
}

#[test]
fn a_board_is_rated_in_code() -> Result<()> {
    let options =
        bywire::bom::Options::default().quality("commercial").stress(0.5).temperature("85 C");
    let open = bywire::bom::rate("examples/bom/board.csv", &options)?;
    assert!(open.fit.is_none() && open.rated_fit > 0.0 && open.lines[0].unrated.is_some());
    assert!(open.rules_to_fill().contains("BSS138") && open.blank_fmeda().contains("R14"));
    let options = options.rules("examples/bom/rules.csv").lifetime_h(8000.0).service_h(80000.0);
    let board = bywire::bom::rate("examples/bom/board.csv", &options)?;
    assert!((board.fit.unwrap() / board.calendar_fit.unwrap() - 10.0).abs() < 1e-12);
    assert_eq!((board.fitted, &*board.not_fitted[0].designators[0]), (41, "R17"));
    assert!(Schema::Bom.json().contains("rated_fit"));
    Ok(())
}
