//! Designs and their figures as rows of one table.

use super::records::fields;
use super::table::{Cell, Table};
use crate::results::{Cost, Evaluation, FunctionFigures, RouteFigures, Units};
use crate::study::Study;
use indexmap::IndexMap;

/// A row for each design, after the `leading` columns of the caller's.
pub fn table<'a>(
    study: &Study,
    leading: &[&str],
    rows: impl IntoIterator<Item = (Vec<Cell>, Option<&'a Evaluation>)>,
) -> Table {
    let mut columns = columns(study);
    let mut table = Table::new(leading.iter().copied());
    for (mut cells, evaluation) in rows {
        for (title, cell) in evaluation.into_iter().flat_map(figures) {
            columns.insert(title, cell);
        }
        cells.extend(columns.values_mut().map(|cell| std::mem::replace(cell, Cell::Empty)));
        table.rows.push(cells);
    }
    table.header.extend(columns.into_keys().map(|(_, title)| title));
    table.rows.iter_mut().for_each(|row| row.resize(table.header.len(), Cell::Empty));
    table
}

/// A function and a route may have the same name, so a column also goes by its group.
type Title = (Group, String);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Group {
    Design,
    Function,
    Route,
}

/// Those of the study's designs, which are there even if none is found.
fn columns(study: &Study) -> IndexMap<Title, Cell> {
    let whole = ["meets_targets", "asil", "risk_per_h"].map(String::from).into_iter();
    let whole = whole
        .chain(costs(Cost::default()).map(|(title, _)| title))
        .chain(["failures_per_car".into()])
        .chain(study.resources.iter().map(|resource| format!("uses.{}", resource.name)))
        .chain(study.decisions.iter().map(|decision| format!("choices.{}", decision.name)))
        .chain(study.blocks.iter().map(|block| format!("design.{}", block.name)))
        .chain(study.network.as_ref().map(|_| "cycle_ms".into()));
    let functions = study
        .functions
        .iter()
        .flat_map(|function| under(Group::Function, &function.name, FunctionFigures::default()));
    let routes = study
        .routes
        .iter()
        .flat_map(|route| under(Group::Route, &route.name, RouteFigures::default()));
    let titles = whole
        .map(|title| (Group::Design, title))
        .chain(functions.chain(routes).map(|(title, _)| title));
    titles.map(|title| (title, Cell::Empty)).collect()
}

fn costs(cost: Cost) -> impl Iterator<Item = (String, Cell)> {
    fields(&cost).map(|(key, cell)| (if key == "total" { "cost".into() } else { key }, cell))
}

fn under<T: serde::Serialize>(
    group: Group,
    name: &str,
    figures: T,
) -> impl Iterator<Item = (Title, Cell)> {
    fields(&figures).map(move |(key, cell)| ((group, format!("{name}.{key}")), cell))
}

fn figures(evaluated: &Evaluation) -> Vec<(Title, Cell)> {
    let mut whole: Vec<(String, Cell)> = vec![
        ("meets_targets".into(), evaluated.meets_targets.into()),
        ("asil".into(), evaluated.asil.to_string().into()),
        ("risk_per_h".into(), evaluated.risk_per_h.into()),
    ];
    whole.extend(costs(evaluated.cost));
    whole.push(("failures_per_car".into(), evaluated.failures_per_car.into()));
    whole.extend(evaluated.uses.iter().map(|(name, &used)| (format!("uses.{name}"), used.into())));
    whole.extend(
        evaluated
            .design
            .choices
            .iter()
            .map(|(name, label)| (format!("choices.{name}"), label.into())),
    );
    for (name, units) in &evaluated.design.blocks {
        whole.push((format!("design.{name}"), Units::sum(units).into()));
    }
    if let Some(network) = &evaluated.design.network {
        whole.push((
            "design.network".into(),
            Units::new(network.channels, &network.bus).to_string().into(),
        ));
        whole.push(("cycle_ms".into(), network.cycle_ms.into()));
    }
    let functions = evaluated
        .functions
        .iter()
        .flat_map(|(name, figures)| under(Group::Function, name, *figures));
    let routes =
        evaluated.routes.iter().flat_map(|(name, figures)| under(Group::Route, name, *figures));
    let whole = whole.into_iter().map(|(title, cell)| ((Group::Design, title), cell));
    whole.chain(functions).chain(routes).collect()
}
