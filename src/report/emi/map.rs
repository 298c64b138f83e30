//! One route over cycles and loss probabilities.

use super::{describe_redundancy, redundancy_json, tabulate, target};
use crate::emi::LossMap;
use crate::report::number::{figure, significant};
use crate::report::plot::{Axis, HeatMap};
use crate::report::{Cell, Page, Render, Table};
use crate::study::Route;
use crate::units::{Probability, Span};
use serde_json::{Value, json};

/// The loss probabilities that fit side by side in a terminal.
const MOST_COLUMNS: usize = 7;

/// The result of `bywire emi map`.
pub struct MapResult<'a> {
    pub route: &'a Route,
    pub map: &'a LossMap,
}

/// The map with the route's target. `chosen` names a cycle to single out at the route's own loss.
pub fn heat_map(route: &Route, map: &LossMap, chosen: Option<(&str, Span)>) -> HeatMap {
    HeatMap {
        title: format!("{}: failure by cycle and loss", route.name),
        x: Axis::linear("cycle (ms)"),
        y: Axis::log("highest loss probability"),
        xs: map.links.iter().map(|link| link.cycle.milliseconds()).collect(),
        ys: map.losses.clone(),
        values: values(map),
        quantity: "failure probability of a trip".into(),
        target: target(route),
        marked: chosen
            .map(|(name, cycle)| (name.into(), (cycle.milliseconds(), route.peak_loss()))),
    }
}

fn values(map: &LossMap) -> Vec<Vec<f64>> {
    map.failures.iter().map(|column| column.iter().map(|p| p.value()).collect()).collect()
}

impl MapResult<'_> {
    fn cell(&self, failure: Probability) -> Cell {
        let digits = if failure.value() < 1e-99 { 1 } else { 2 };
        let meets = self.route.target.is_some() && self.route.allows(failure);
        format!("{}{}", if meets { "*" } else { "" }, significant(failure.value(), digits)).into()
    }

    fn objects(&self) -> Vec<Value> {
        let columns = self.map.links.iter().zip(&self.map.failures);
        let cells = columns.flat_map(|(link, failures)| {
            self.map.losses.iter().zip(failures).map(|(loss, &failure)| {
                json!({
                    "cycle_ms": link.cycle.milliseconds(),
                    "tolerated_losses": link.tolerated_losses,
                    "loss": loss,
                    "failure_probability": failure.value(),
                    "meets_targets": self.route.allows(failure),
                })
            })
        });
        cells.collect()
    }
}

impl Render for MapResult<'_> {
    fn page(&self, page: &mut Page) {
        page.heading("A trip's failure probability, by cycle and by the route's highest loss");
        let losses = &self.map.losses;
        let stride = (losses.len() - 1).div_ceil(MOST_COLUMNS - 1).max(1);
        let shown: Vec<String> = losses.iter().step_by(stride).map(|&loss| figure(loss)).collect();
        let header = std::iter::once("cycle".into()).chain(shown.clone());
        let mut table = Table::new(header).align_right(0..=shown.len());
        for (link, failures) in self.map.links.iter().zip(&self.map.failures) {
            let cells = failures.iter().step_by(stride).map(|&failure| self.cell(failure));
            table.push(std::iter::once(link.cycle.to_string().into()).chain(cells).collect());
        }
        page.table(&table);
        let key = target(self.route).map(|t| format!("* meets the target of {}. ", figure(t)));
        page.paragraph(&(key.unwrap_or_default() + &describe_redundancy(&self.map.links[0])));
        if stride > 1 {
            page.note(&format!("CSV, JSON and SVG have all {} loss probabilities.", losses.len()));
        }
    }

    fn json(&self) -> Value {
        json!({
            "route": self.route.name,
            "target": target(self.route),
            "link": redundancy_json(&self.map.links[0]),
            "points": self.objects(),
        })
    }

    fn csv(&self) -> Table {
        let keys = ["cycle_ms", "tolerated_losses", "loss", "failure_probability", "meets_targets"];
        tabulate(&keys, &self.objects())
    }
}
