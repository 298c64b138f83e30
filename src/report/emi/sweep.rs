//! One route over many cycles.

use super::words::{describe_redundancy, target};
use crate::emi::{CycleSweep, SweepPoint, Timing};
use crate::report::number::figure;
use crate::report::plot::{Axis, Chart, Colour, Mark, Series, Target};
use crate::report::records::tabulate;
use crate::report::{Cell, Page, Render, Table, Tone, row};
use crate::results::emi as results;
use crate::study::Route;
use crate::units::Span;

/// How far below the target a chart reaches.
const DECADES_SHOWN: f64 = 20.0;

/// The result of `bywire emi sweep`.
pub struct SweepResult {
    pub result: results::CycleSweep,
    pub route: Route,
    pub sweep: CycleSweep,
    pub timing: Timing,
}

/// The failure probability against the cycle. `chosen` names a cycle to single out.
pub fn sweep_chart(route: &Route, sweep: &CycleSweep, chosen: Option<(&str, Span)>) -> Chart {
    // Short cycles reach 1e-100 and less, which would flatten the part that decides.
    let highest = sweep.points.iter().map(|point| point.failure.value()).fold(0.0, f64::max);
    let deciding =
        target(route).into_iter().chain([highest]).filter(|&p| p > 0.0).fold(1.0, f64::min);
    let floor = 10f64.powf((deciding.log10().floor() - DECADES_SHOWN).max(-300.0));
    let is_low = |point: &SweepPoint| point.failure.value() < floor;
    let points = |keep: &dyn Fn(&SweepPoint) -> bool| -> Vec<(f64, f64)> {
        let kept = sweep.points.iter().filter(|point| keep(point));
        kept.map(|point| (point.link.cycle.milliseconds(), point.failure.value().max(floor)))
            .collect()
    };
    let title = format!("{}: failure probability by cycle", route.name);
    let mut chart =
        Chart::new(title, Axis::linear("cycle (ms)"), Axis::log("failure probability of a trip"));
    let meeting = if route.target.is_some() { "meets" } else { "" };
    chart.series = vec![
        Series::new("", Mark::Line, Colour::Grey, points(&|_| true)),
        Series::new(meeting, Mark::Dots, Colour::Blue, points(&|p| p.meets && !is_low(p))),
        Series::new(
            format!("below {}", figure(floor)),
            Mark::Lower,
            Colour::Blue,
            points(&|p| p.meets && is_low(p)),
        ),
        Series::new("misses", Mark::HollowDots, Colour::Red, points(&|p| p.fits && !p.meets)),
        Series::new("does not fit", Mark::HollowDots, Colour::Grey, points(&|p| !p.fits)),
    ];
    chart.series.extend(chosen.map(|(name, cycle)| {
        Series::new(name, Mark::Ring, Colour::Black, points(&|p| p.link.cycle == cycle))
    }));
    chart.targets.extend(target(route).map(|t| Target::Y(format!("target {}", figure(t)), t)));
    chart
}

impl SweepResult {
    pub fn chart(&self) -> Chart {
        sweep_chart(
            &self.route,
            &self.sweep,
            self.recommended().map(|p| ("recommended", p.link.cycle)),
        )
    }

    fn recommended(&self) -> Option<&SweepPoint> {
        self.sweep.recommended.map(|at| &self.sweep.points[at])
    }

    fn headline(&self) -> (String, Tone) {
        let points = &self.sweep.points;
        match (self.recommended().map(|point| point.link.cycle), target(&self.route).map(figure)) {
            (Some(cycle), Some(target)) => {
                let (meeting, all) =
                    (points.iter().filter(|point| point.meets).count(), points.len());
                let share = format!("{meeting} of {all} cycles meet the target of {target}");
                (format!("{share}; use the longest, {cycle}"), Tone::Good)
            }
            (Some(cycle), None) => {
                (format!("No target given; the safest cycle is {cycle}"), Tone::Plain)
            }
            (None, Some(target)) if points.iter().any(|point| point.fits) => {
                (format!("No cycle that fits meets the target of {target}"), Tone::Bad)
            }
            (None, _) => ("No cycle keeps the delay within its bounds".into(), Tone::Bad),
        }
    }

    fn verdict(&self, at: usize) -> &'static str {
        let point = &self.sweep.points[at];
        match self.route.target {
            _ if !point.fits => "does not fit",
            Some(_) if self.sweep.recommended == Some(at) => "meets, recommended",
            None if self.sweep.recommended == Some(at) => "safest",
            Some(_) if point.meets => "meets",
            _ => "",
        }
    }

    fn zone_titles(&self, stem: &str) -> Vec<String> {
        let zones = self.result.points[0].zones.as_ref().map_or(0, Vec::len);
        (1..=zones).map(|n| format!("{stem}{n}")).collect()
    }
}

impl Render for SweepResult {
    fn page(&self, page: &mut Page) {
        let (headline, tone) = self.headline();
        page.headline(&headline, tone);
        let zones = self.zone_titles("zone ");
        let header = ["cycle", "n", "k", "delay"].map(String::from).into_iter();
        let header = header.chain(zones.clone()).chain(["trip".into(), String::new()]);
        let mut table = Table::new(header).align_right(0..zones.len() + 5);
        for (at, point) in self.sweep.points.iter().enumerate() {
            let link = point.link;
            let delay = self.timing.delay(link.cycle).map_or("below 0".into(), |d| d.to_string());
            let mut cells = row![
                link.cycle.to_string(),
                self.result.points[at].cycles,
                link.tolerated_losses,
                delay
            ];
            cells.extend(
                self.result.points[at].zones.iter().flatten().copied().map(figure).map(Cell::from),
            );
            cells.extend(row![figure(point.failure.value()), self.verdict(at)]);
            table.push(cells);
        }
        page.table(&table);
        let zone = if self.route.zones.len() > 1 { "the longest zone" } else { "the zone" };
        page.paragraph(format!(
            "n: the cycles in {zone}. k: how many may be lost in a row. trip: the probability that \
             more are. {}",
            describe_redundancy(&self.sweep.points[0].link)
        ));
    }

    fn json(&self) -> impl serde::Serialize {
        &self.result
    }

    fn csv(&self) -> Table {
        let mut table = tabulate(&self.result.points);
        table.header.extend(self.zone_titles("zone_"));
        for (cells, point) in table.rows.iter_mut().zip(&self.result.points) {
            cells.extend(point.zones.iter().flatten().map(|&failure| Cell::from(failure)));
        }
        table
    }
}
