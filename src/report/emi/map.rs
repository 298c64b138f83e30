//! One route over cycles and loss probabilities.

use super::words::{describe_redundancy, target};
use crate::emi::LossMap;
use crate::report::number::{figure, significant};
use crate::report::plot::{Axis, HeatMap};
use crate::report::records::tabulate;
use crate::report::{Cell, Page, Render, Table};
use crate::results::emi as results;
use crate::study::Route;
use crate::units::Span;

/// The loss probabilities that fit side by side in a terminal.
const MOST_COLUMNS: usize = 7;

/// The result of `bywire emi map`.
pub struct MapResult {
    pub result: results::LossMap,
    pub route: Route,
    pub map: LossMap,
}

/// The map with the route's target. `chosen` names a cycle to single out at the route's own loss.
pub fn heat_map(route: &Route, map: &LossMap, chosen: Option<(&str, Span)>) -> HeatMap {
    HeatMap {
        title: format!("{}: failure by cycle and loss", route.name),
        x: Axis::linear("cycle (ms)"),
        y: Axis::log("highest loss probability"),
        xs: map.links.iter().map(|link| link.cycle.milliseconds()).collect(),
        ys: map.losses.clone(),
        values: map.values(),
        is_barred: Vec::new(),
        quantity: "failure probability of a trip".into(),
        target: target(route),
        marked: chosen
            .map(|(name, cycle)| (name.into(), (cycle.milliseconds(), route.peak_loss()))),
    }
}

fn cell(point: &results::MapPoint, has_target: bool) -> Cell {
    let digits = if point.failure_probability < 1e-99 { 1 } else { 2 };
    let mark = if has_target && point.meets_targets { "*" } else { "" };
    format!("{mark}{}", significant(point.failure_probability, digits)).into()
}

impl Render for MapResult {
    fn page(&self, page: &mut Page) {
        page.heading("A trip's failure probability, by cycle and by the route's highest loss");
        let losses = &self.map.losses;
        let stride = (losses.len() - 1).div_ceil(MOST_COLUMNS - 1).max(1);
        let shown: Vec<String> = losses.iter().step_by(stride).map(|&loss| figure(loss)).collect();
        let header = std::iter::once("cycle".into()).chain(shown.clone());
        let mut table = Table::new(header).align_right(0..=shown.len());
        for (link, failures) in self.map.links.iter().zip(self.result.points.chunks(losses.len())) {
            let cells = failures
                .iter()
                .step_by(stride)
                .map(|point| cell(point, self.route.target.is_some()));
            table.push(std::iter::once(link.cycle.to_string().into()).chain(cells).collect());
        }
        page.table(&table);
        let key = target(&self.route).map(|t| format!("* meets the target of {}. ", figure(t)));
        page.paragraph(&(key.unwrap_or_default() + &describe_redundancy(&self.map.links[0])));
        if stride > 1 {
            page.note(format!("CSV, JSON and SVG have all {} loss probabilities.", losses.len()));
        }
    }

    fn json(&self) -> impl serde::Serialize {
        &self.result
    }

    fn csv(&self) -> Table {
        tabulate(&self.result.points)
    }
}
