//! Lines and points against two axes.

use super::canvas::{self, Point};
use super::{Axis, Colour, Mark};

/// A chart of lines and points.
#[derive(Debug, Clone, PartialEq)]
pub struct Chart {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    /// Drawn in order, so that later ones lie on top.
    pub series: Vec<Series>,
    pub targets: Vec<Target>,
}

/// Points that are drawn alike. A point that an axis cannot show breaks the line.
#[derive(Debug, Clone, PartialEq)]
pub struct Series {
    /// Its entry in the legend; with an empty name it has none.
    pub name: String,
    pub mark: Mark,
    pub colour: Colour,
    pub points: Vec<(f64, f64)>,
}

impl Series {
    pub fn new(
        name: impl Into<String>,
        mark: Mark,
        colour: Colour,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        Self { name: name.into(), mark, colour, points: points.into_iter().collect() }
    }
}

/// A dashed line right across the chart, with its name for the legend.
#[derive(Debug, Clone, PartialEq)]
pub enum Target {
    Y(String, f64),
}

impl Chart {
    pub fn new(title: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self { title: title.into(), x, y, series: Vec::new(), targets: Vec::new() }
    }

    /// An `<svg>` element: a file of its own, or part of an HTML page.
    pub fn svg(&self) -> String {
        let points = || self.series.iter().flat_map(|s| &s.points).filter(|p| self.shows(p));
        let (xs, ys): (Vec<f64>, Vec<f64>) = points().copied().unzip();
        let targets = self.shown_targets();
        let ys = ys.into_iter().chain(targets.iter().map(|target| target.1));
        let (x, y) = (self.x.around(xs.into_iter()), self.y.around(ys));
        canvas::document(&self.title, |canvas| {
            let shown = self.series.iter().filter(|s| s.points.iter().any(|p| self.shows(p)));
            let of_targets = targets.iter().map(|&(name, _, colour)| (name, Mark::Dashes, colour));
            canvas.legend(shown.map(|s| (s.name.as_str(), s.mark, s.colour)).chain(of_targets));
            let frame = canvas.frame(&x, &y);
            for &(_, at, colour) in &targets {
                let ends = [0.0, 1.0].map(|end| frame.at(end, y.share(at)));
                canvas.mark(Mark::Dashes, &ends, colour.rgb());
            }
            let place = |point: &Point| frame.at(x.share(point.0), y.share(point.1));
            for series in &self.series {
                for stretch in series.points.split(|p| !self.shows(p)).filter(|s| !s.is_empty()) {
                    let placed: Vec<Point> = stretch.iter().map(place).collect();
                    canvas.mark(series.mark, &placed, series.colour.rgb());
                }
            }
        })
    }

    fn shows(&self, point: &Point) -> bool {
        self.x.shows(point.0) && self.y.shows(point.1)
    }

    fn shown_targets(&self) -> Vec<(&str, f64, Colour)> {
        let shown = self.targets.iter().filter(|Target::Y(_, y)| self.y.shows(*y));
        let colours = [Colour::Red, Colour::Black, Colour::Purple, Colour::Grey];
        shown
            .zip(colours.into_iter().cycle())
            .map(|(Target::Y(name, y), colour)| (name.as_str(), *y, colour))
            .collect()
    }
}
