//! Boxes, wires and labels. Lengths are in px.

use crate::report::plot::{shortened, xml_text};

pub const TEXT: f64 = 12.0;
pub const INK: &str = "#1f2937";
pub const SOFT_INK: &str = "#566070";
pub const BLUE: &str = "#0072b2";

pub type Point = (f64, f64);

/// The colours of a box: inside, and along its edge.
#[derive(Clone, Copy)]
pub struct Paint(pub &'static str, pub &'static str);

impl Paint {
    pub const WORKING: Self = Self("#eaf3f9", BLUE);
    pub const SHARED: Self = Self("#fdf3dc", "#b97700");
    pub const SINGLE: Self = Self("#fcebe9", "#b3261e");
    pub const BAND: Self = Self("#f5f6f8", "#dde1e6");
    pub const PLAIN: Self = Self("#ffffff", SOFT_INK);
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Label {
    Name,
    Centred,
    /// Starts at its point.
    After,
    /// Reads upwards.
    Upright,
}

/// The elements of a drawing, or of a piece of one.
#[derive(Default)]
pub struct Sketch(String);

impl Sketch {
    pub fn rectangle(&mut self, (x, y): Point, (width, height): Point, Paint(fill, edge): Paint) {
        self.0 += &format!(
            "<rect x=\"{x:.0}\" y=\"{y:.0}\" width=\"{width:.0}\" height=\"{height:.0}\" rx=\"2\" \
             fill=\"{fill}\" stroke=\"{edge}\"/>"
        );
    }

    pub fn wire(&mut self, points: &[Point], colour: &str) {
        let points = listed(points);
        self.0 += &format!("<polyline points=\"{points}\" fill=\"none\" stroke=\"{colour}\"/>");
    }

    /// A wire whose last stretch is level or upright, with a head at its end.
    pub fn arrow(&mut self, points: &[Point], colour: &str) {
        let [.., from, (x, y)] = *points else { return };
        let length = (x - from.0).abs() + (y - from.1).abs();
        let (dx, dy) = ((x - from.0) / length, (y - from.1) / length);
        let barb = |side: f64| (x - 7.0 * dx + side * dy, y - 7.0 * dy + side * dx);
        self.wire(points, colour);
        let head = listed(&[(x, y), barb(3.0), barb(-3.0)]);
        self.0 += &format!("<polygon points=\"{head}\" fill=\"{colour}\"/>");
    }

    /// A line of text, with `y` at its middle, shortened to fit `room`.
    pub fn label(&mut self, text: &str, at: Point, room: f64, label: Label) {
        let size = if label == Label::Name { TEXT * 1.05 } else { TEXT };
        self.text(&shortened(text, size, room), text, at, label);
    }

    /// The same with the text as it is `shown`.
    pub fn text(&mut self, shown: &str, text: &str, (x, y): Point, label: Label) {
        let style = match label {
            Label::Name => " font-weight=\"bold\"".into(),
            Label::Centred => String::new(),
            Label::After => " text-anchor=\"start\"".into(),
            Label::Upright => format!(" transform=\"rotate(-90 {x:.0} {y:.0})\""),
        };
        let whole = match shown == text {
            true => String::new(),
            false => format!("<title>{}</title>", xml_text(text)),
        };
        let (shown, y) = (xml_text(shown), y + 4.0);
        self.0 += &format!("<text x=\"{x:.0}\" y=\"{y:.0}\"{style}>{shown}{whole}</text>");
    }

    pub fn place(&mut self, piece: &Self, (x, y): Point) {
        self.0 += &format!("\n<g transform=\"translate({x:.0} {y:.0})\">{}</g>", piece.0);
    }

    /// An `<svg>` element: a file of its own, or part of an HTML page.
    pub fn svg(&self, title: &str, (width, height): Point) -> String {
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" \
             viewBox=\"0 0 {width:.0} {height:.0}\" role=\"img\" \
             font-family=\"Helvetica, Arial, sans-serif\" font-size=\"{TEXT}\" fill=\"{INK}\" \
             text-anchor=\"middle\">\n<title>{}</title>\n\
             <rect width=\"100%\" height=\"100%\" fill=\"#ffffff\"/>\n\
             <g transform=\"translate(.5 .5)\">{}</g>\n</svg>\n",
            xml_text(title),
            self.0
        )
    }
}

fn listed(points: &[Point]) -> String {
    points.iter().map(|(x, y)| format!("{x:.0},{y:.0}")).collect::<Vec<_>>().join(" ")
}
