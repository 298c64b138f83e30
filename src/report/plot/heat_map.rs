//! A probability over two axes, in bands of decades, with the contour of a target.

use super::axis::{Scale, round_steps};
use super::canvas::{self, Canvas, Frame, INK, LINE, MARGIN, Point, TEXT, WIDTH, text_width};
use super::{Axis, Colour, Mark};
use crate::emi::rounded;
use crate::report::number::figure;
use crate::units::tolerance::at_most;
use plotters::style::text_anchor::HPos;
use plotters::style::{RGBColor, WHITE};

/// ColorBrewer's RdBu (Cynthia Brewer), from the safest band to the worst.
const COLOURS: [RGBColor; 8] = [
    RGBColor(0x21, 0x66, 0xac),
    RGBColor(0x43, 0x93, 0xc3),
    RGBColor(0x92, 0xc5, 0xde),
    RGBColor(0xd1, 0xe5, 0xf0),
    RGBColor(0xfd, 0xdb, 0xc7),
    RGBColor(0xf4, 0xa5, 0x82),
    RGBColor(0xd6, 0x60, 0x4d),
    RGBColor(0xb2, 0x18, 0x2b),
];
/// How many bands meet the target.
const MEETING: usize = COLOURS.len() / 2;
/// The band of a cycle that does not fit.
const BARRED: usize = COLOURS.len();
const FEW_CELLS: usize = 8;
/// The upper ends of all bands but the last.
type Bounds = [f64; COLOURS.len() - 1];

/// A grid of probabilities. Cells that meet the target are blue, and the others red.
#[derive(Debug, Clone, PartialEq)]
pub struct HeatMap {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    /// The centres of the columns and of the rows, rising.
    pub xs: Vec<f64>,
    pub ys: Vec<f64>,
    /// `values[column][row]`
    pub values: Vec<Vec<f64>>,
    /// For each column, whether its cycle does not fit, so that it is grey. None is, if this is empty.
    pub is_barred: Vec<bool>,
    /// What the colours measure.
    pub quantity: String,
    pub target: Option<f64>,
    /// A point to single out, with its name for the legend.
    pub marked: Option<(String, (f64, f64))>,
}

impl HeatMap {
    /// An `<svg>` element: a file of its own, or part of an HTML page.
    pub fn svg(&self) -> String {
        let (x, columns) = cells(&self.x, &self.xs);
        let (y, rows) = cells(&self.y, &self.ys);
        let target = self.target.filter(|&target| target > 0.0);
        let bounds = bounds(target.unwrap_or(1e-8));
        let band = |&value: &f64| bounds.iter().filter(|&&bound| !at_most(value, bound)).count();
        let mut bands: Vec<Vec<usize>> =
            self.values.iter().map(|column| column.iter().map(band).collect()).collect();
        bands
            .iter_mut()
            .zip(&self.is_barred)
            .filter(|entry| *entry.1)
            .for_each(|entry| entry.0.fill(BARRED));
        let marked = self.marked.as_ref().map(|(name, at)| (name, x.share(at.0), y.share(at.1)));
        let marked = marked.filter(|(_, x, y)| (0.0..=1.0).contains(x) && (0.0..=1.0).contains(y));
        canvas::document(&self.title, |canvas| {
            let name = target.map(|target| format!("target {}, met where blue", figure(target)));
            let of_target = name.as_deref().map(|name| (name, Mark::Line, Colour::Black));
            let of_marked = marked.map(|(name, ..)| (name.as_str(), Mark::Ring, Colour::Black));
            let of_barred = self.is_barred.contains(&true).then_some((
                "grey: does not fit",
                Mark::Dots,
                Colour::Grey,
            ));
            canvas.legend(of_target.into_iter().chain(of_marked).chain(of_barred));
            let grid = Grid { frame: canvas.frame(&x, &y), columns, rows, bands };
            grid.fill(canvas);
            if target.is_some() {
                grid.contour(canvas);
            }
            if let Some((_, x, y)) = marked {
                // The white dot shows on the dark bands, where the ring does not.
                canvas.mark(Mark::Dots, &[grid.frame.at(x, y)], WHITE);
                canvas.mark(Mark::Ring, &[grid.frame.at(x, y)], INK);
            }
            self.key(canvas, &bounds);
        })
    }

    /// The bands' colours and bounds, below the frame.
    fn key(&self, canvas: &mut Canvas, bounds: &Bounds) {
        let (top, width) = (canvas.used + 10.0, (WIDTH - 2.0 * MARGIN) / COLOURS.len() as f64);
        let edge = |band: usize| MARGIN + band as f64 * width;
        for (band, colour) in COLOURS.into_iter().enumerate() {
            canvas.rectangle([(edge(band), top), (edge(band + 1), top + 12.0)], colour);
        }
        let labels = bounds.map(figure);
        let crowded = labels.iter().any(|label| text_width(label, TEXT) > width - 4.0);
        for (band, label) in labels.iter().enumerate() {
            if bounds[band] <= 1.0 && (band % 2 == 1 || !crowded) {
                canvas.text(label, (edge(band + 1), top + 24.0), HPos::Center);
            }
        }
        canvas.text(&self.quantity, (WIDTH / 2.0, top + 24.0 + LINE), HPos::Center);
        canvas.used = top + 32.0 + LINE;
    }
}

/// Bands of whole decades on both sides of `middle`, the last of which starts below 1.
fn bounds(middle: f64) -> Bounds {
    let room = (-middle.log10() / MEETING as f64).max(1.0);
    let decades = round_steps(room / 2.0).find(|&step| step >= 1.0).unwrap_or(1.0);
    std::array::from_fn(|band| middle * 10f64.powf(decades * (band as f64 + 1.0 - MEETING as f64)))
}

/// The scale for cells around `centres`, and their edges as shares of it.
fn cells<'a>(axis: &'a Axis, centres: &[f64]) -> (Scale<'a>, Vec<f64>) {
    let even: Vec<f64> = centres.iter().map(|&centre| axis.even(centre)).collect();
    let inner: Vec<f64> = even.windows(2).map(|pair| pair[0].midpoint(pair[1])).collect();
    let mut scale = match (inner.first(), inner.last()) {
        (Some(first), Some(last)) => Scale {
            axis,
            low: 2.0 * even[0] - first,
            high: 2.0 * even[inner.len()] - last,
            preferred: Vec::new(),
        },
        _ => axis.around(centres.iter().copied()),
    };
    // A few wide cells are named by their own values: nothing is known between them.
    if centres.len() <= FEW_CELLS {
        scale.preferred = centres.iter().map(|&centre| rounded(centre, 4)).collect();
    }
    let inner = inner.iter().map(|&edge| scale.share_of_even(edge));
    let edges = [0.0].into_iter().chain(inner).chain([1.0]).collect();
    (scale, edges)
}

struct Grid {
    frame: Frame,
    columns: Vec<f64>,
    rows: Vec<f64>,
    bands: Vec<Vec<usize>>,
}

impl Grid {
    fn corner(&self, column: usize, row: usize) -> Point {
        self.frame.at(self.columns[column], self.rows[row])
    }

    /// Each stretch is drawn under those to its right and above it, so that no seam shows.
    fn fill(&self, canvas: &Canvas) {
        for (column, bands) in self.bands.iter().enumerate() {
            let mut row = 0;
            for stretch in bands.chunk_by(|a, b| a == b) {
                let (left, bottom) = self.corner(column, row);
                row += stretch.len();
                let (right, top) = self.corner(column + 1, row);
                let (right, top) =
                    (self.frame.right.min(right + 1.0), self.frame.top.max(top - 1.0));
                canvas.rectangle(
                    [(left, top), (right, bottom)],
                    COLOURS.get(stretch[0]).copied().unwrap_or(Colour::Grey.rgb()),
                );
            }
        }
    }

    /// The edges between cells that meet the target and cells that miss it.
    fn contour(&self, canvas: &Canvas) {
        let meets = |column: usize, row: usize| self.bands[column][row] < MEETING;
        let edge = |(left, top): Point, (right, bottom): Point| {
            canvas.rectangle([(left - 1.0, top - 1.0), (right + 1.0, bottom + 1.0)], INK);
        };
        for (column, bands) in self.bands.iter().enumerate() {
            for row in 0..bands.len() {
                if row > 0 && meets(column, row) != meets(column, row - 1) {
                    edge(self.corner(column, row), self.corner(column + 1, row));
                }
                if column > 0 && meets(column, row) != meets(column - 1, row) {
                    edge(self.corner(column, row + 1), self.corner(column, row));
                }
            }
        }
    }
}
