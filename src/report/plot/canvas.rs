//! The sheet that every chart is drawn on: its title, legend, frame and marks. Lengths are in px.

use super::axis::{Scale, Tick};
use crate::report::printable;
use plotters::coord::Shift;
use plotters::element::{DashedPathElement, Drawable, PointCollection};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use unicode_width::UnicodeWidthChar;

pub(super) const WIDTH: f64 = 520.0;
pub(super) const MARGIN: f64 = 10.0;
pub(super) const TEXT: f64 = 14.0;
pub(super) const LINE: f64 = 20.0;
const TITLE: f64 = 16.0;
const FRAME_HEIGHT: f64 = 250.0;
/// `plotters` draws on whole units; several to a px keep curves smooth.
const FINE: f64 = 5.0;
const FONT: &str = "Helvetica, Arial, sans-serif";

pub(super) const INK: RGBColor = RGBColor(0x1f, 0x29, 0x37);
pub(super) const SOFT_INK: RGBColor = RGBColor(0x4b, 0x55, 0x63);
const GRID: RGBColor = RGBColor(0xe5, 0xe7, 0xeb);
const EDGE: RGBColor = RGBColor(0x9c, 0xa3, 0xaf);

/// Okabe and Ito's colours, which most colour-blind readers can tell apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Colour {
    Blue,
    Orange,
    Green,
    Purple,
    Sky,
    Red,
    Grey,
    Black,
}

impl Colour {
    /// The colour for the series at `index`, where none has a meaning of its own.
    pub fn nth(index: usize) -> Self {
        [Self::Blue, Self::Orange, Self::Green, Self::Purple, Self::Sky, Self::Grey][index % 6]
    }

    pub(super) fn rgb(self) -> RGBColor {
        match self {
            Self::Blue => RGBColor(0x00, 0x72, 0xb2),
            Self::Orange => RGBColor(0xe6, 0x9f, 0x00),
            Self::Green => RGBColor(0x00, 0x9e, 0x73),
            Self::Purple => RGBColor(0xcc, 0x79, 0xa7),
            Self::Sky => RGBColor(0x56, 0xb4, 0xe9),
            Self::Red => RGBColor(0xd5, 0x5e, 0x00),
            Self::Grey => EDGE,
            Self::Black => INK,
        }
    }
}

/// How points are drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    Line,
    Dashes,
    /// Each value holds until the next point.
    Steps,
    Dots,
    /// For points that crowd.
    SmallDots,
    HollowDots,
    /// Triangles that point down, for values that lie lower than they are drawn.
    Lower,
    /// A large circle that singles a point out.
    Ring,
}

pub(super) type Point = (f64, f64);

/// The rectangle that holds the data.
pub(super) struct Frame {
    pub left: f64,
    pub right: f64,
    pub top: f64,
    pub bottom: f64,
}

impl Frame {
    /// From shares of the width and the height.
    pub fn at(&self, x: f64, y: f64) -> Point {
        (self.left + x * (self.right - self.left), self.bottom - y * (self.bottom - self.top))
    }
}

/// A sheet that is filled from the top down.
pub(super) struct Canvas<'a> {
    area: DrawingArea<SVGBackend<'a>, Shift>,
    /// The height used so far.
    pub used: f64,
}

/// An SVG document with `title` above what `draw` adds.
pub(super) fn document(title: &str, draw: impl FnOnce(&mut Canvas)) -> String {
    let mut drawn = String::new();
    let height = {
        let backend = SVGBackend::with_string(&mut drawn, (fine(WIDTH) as u32, 1 << 20));
        let mut canvas = Canvas { area: backend.into_drawing_area(), used: MARGIN };
        canvas.title(title);
        draw(&mut canvas);
        (canvas.used + MARGIN).ceil()
    };
    // The height is known only now, so the root element that `plotters` wrote is replaced.
    let body = drawn.split_once('\n').map_or("", |(_, body)| body);
    let name = xml_text(title);
    let (across, down) = (fine(WIDTH), fine(height));
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" \
         viewBox=\"0 0 {across} {down}\" role=\"img\" stroke-linejoin=\"round\" \
         style=\"max-width:100%;height:auto\">\n<title>{name}</title>\n\
         <rect width=\"{across}\" height=\"{down}\" fill=\"#FFFFFF\"/>\n{}",
        body.replace(" opacity=\"1\"", "")
    )
}

impl<'a> Canvas<'a> {
    fn put<E>(&self, element: &E)
    where
        for<'e> &'e E: PointCollection<'e, (i32, i32)>,
        E: Drawable<SVGBackend<'a>>,
    {
        self.area.draw(element).expect("drawing into memory cannot fail");
    }

    fn write(&self, text: &str, at: Point, align: HPos, font: FontDesc, colour: RGBColor) {
        let style = font.color(&colour).pos(Pos::new(align, VPos::Center));
        self.put(&Text::new(legal(text), fine_point(at), style));
    }

    pub fn text(&self, text: &str, at: Point, align: HPos) {
        self.write(text, at, align, font(TEXT, FontStyle::Normal), SOFT_INK);
    }

    pub fn line(&self, points: &[Point], colour: RGBColor, width: f64) {
        let points: Vec<_> = points.iter().copied().map(fine_point).collect();
        self.put(&PathElement::new(points, colour.stroke_width(fine(width) as u32)));
    }

    pub fn rectangle(&self, corners: [Point; 2], colour: RGBColor) {
        self.put(&Rectangle::new(corners.map(fine_point), colour.filled()));
    }

    pub fn mark(&self, mark: Mark, points: &[Point], colour: RGBColor) {
        let circles = |radius: f64, style: ShapeStyle| {
            for &point in points {
                self.put(&Circle::new(fine_point(point), fine(radius), style));
            }
        };
        let stroke = colour.stroke_width(fine(1.6) as u32);
        match mark {
            Mark::Line | Mark::Dashes | Mark::Steps if points.len() == 1 => {
                circles(2.4, colour.filled());
            }
            Mark::Line => self.line(points, colour, 2.0),
            Mark::Dashes => {
                let points: Vec<_> = points.iter().copied().map(fine_point).collect();
                self.put(&DashedPathElement::new(points, fine(7.0), fine(4.0), stroke));
            }
            Mark::Steps => {
                let corners = points.windows(2).flat_map(|p| [p[0], (p[1].0, p[0].1), p[1]]);
                self.line(&corners.collect::<Vec<_>>(), colour, 2.0);
            }
            Mark::Dots => circles(3.4, colour.filled()),
            Mark::SmallDots => circles(2.4, colour.filled()),
            Mark::HollowDots => {
                circles(2.8, WHITE.filled());
                circles(2.8, stroke);
            }
            Mark::Lower => {
                for &(x, y) in points {
                    let corners = [(x - 4.0, y - 3.0), (x + 4.0, y - 3.0), (x, y + 4.0)];
                    self.put(&Polygon::new(corners.map(fine_point), colour.filled()));
                }
            }
            Mark::Ring => circles(7.5, colour.stroke_width(fine(2.0) as u32)),
        }
    }

    /// On at most two lines.
    fn title(&mut self, title: &str) {
        // Bold letters are about a tenth wider.
        let (size, room) = (TITLE * 1.1, WIDTH - 2.0 * MARGIN);
        let title = printable(title);
        let ends = title.match_indices(' ').map(|(at, _)| at).chain([title.len()]);
        let end = ends.take_while(|&end| text_width(&title[..end], size) <= room).last();
        let (first, second) = title.split_at(end.unwrap_or(title.len()));
        for line in [first, second.trim()].into_iter().filter(|line| !line.is_empty()) {
            let at = (MARGIN, self.used + LINE / 2.0);
            let bold = font(TITLE, FontStyle::Bold);
            self.write(&shortened(line, size, room), at, HPos::Left, bold, INK);
            self.used += LINE + 2.0;
        }
    }

    /// Named marks in as many rows as they need.
    pub fn legend<'n>(&mut self, entries: impl IntoIterator<Item = (&'n str, Mark, Colour)>) {
        let mut left = f64::INFINITY;
        for (name, mark, colour) in entries.into_iter().filter(|entry| !entry.0.is_empty()) {
            let stroked = matches!(mark, Mark::Line | Mark::Dashes | Mark::Steps);
            let sample = if stroked { 24.0 } else { 21.0 };
            let name = shortened(name, TEXT, WIDTH - 2.0 * MARGIN - sample);
            let width = sample + text_width(&name, TEXT);
            if left + width > WIDTH - MARGIN {
                (left, self.used) = (MARGIN, self.used + LINE);
            }
            let y = self.used - LINE / 2.0;
            let (ends, middle) = ([(left, y), (left + 18.0, y)], [(left + 8.0, y)]);
            self.mark(mark, if stroked { &ends } else { &middle }, colour.rgb());
            self.text(&name, (left + sample, y), HPos::Left);
            left += width + 12.0;
        }
    }

    /// The grid, the ticks and the names of both axes.
    pub fn frame(&mut self, x: &Scale, y: &Scale) -> Frame {
        let y_ticks = y.ticks(FRAME_HEIGHT, |_| 1.5 * LINE);
        let widest = y_ticks.iter().map(|tick| text_width(&tick.label, TEXT)).fold(0.0, f64::max);
        let top = self.used + 12.0;
        let (left, right) = (MARGIN + LINE + widest + 8.0, WIDTH - MARGIN - 8.0);
        let frame = Frame { left, right, top, bottom: top + FRAME_HEIGHT };
        for Tick { share, label } in y_ticks {
            self.line(&[frame.at(0.0, share), frame.at(1.0, share)], GRID, 1.0);
            self.text(&label, (left - 7.0, frame.at(0.0, share).1), HPos::Right);
        }
        for Tick { share, label } in x.ticks(right - left, |label| text_width(label, TEXT) + 20.0) {
            let (across, bottom) = frame.at(share, 0.0);
            self.line(&[(across, top), (across, bottom)], GRID, 1.0);
            self.line(&[(across, bottom), (across, bottom + 4.0)], EDGE, 1.0);
            let inside = across.min(WIDTH - 2.0 - text_width(&label, TEXT) / 2.0);
            self.text(&label, (inside, bottom + 14.0), HPos::Center);
        }
        self.line(&[frame.at(0.0, 1.0), frame.at(0.0, 0.0), frame.at(1.0, 0.0)], EDGE, 1.0);
        let (middle, plain) = (frame.at(0.5, 0.5), font(TEXT, FontStyle::Normal));
        let upright = plain.transform(FontTransform::Rotate270);
        let y_name = shortened(&y.axis.label, TEXT, FRAME_HEIGHT + LINE);
        self.write(&y_name, (MARGIN + 6.0, middle.1), HPos::Center, upright, INK);
        let x_name = shortened(&x.axis.label, TEXT, right - left);
        self.write(&x_name, (middle.0, frame.bottom + 34.0), HPos::Center, plain, INK);
        self.used = frame.bottom + 42.0;
        frame
    }
}

fn font(size: f64, style: FontStyle) -> FontDesc<'static> {
    // The SVG back end divides sizes by 1.24.
    FontDesc::new(FontFamily::Name(FONT), size * FINE * 1.24, style)
}

fn fine(length: f64) -> i32 {
    (length * FINE).round() as i32
}

fn fine_point((x, y): Point) -> (i32, i32) {
    (fine(x), fine(y))
}

/// Without the characters that XML forbids.
fn legal(text: &str) -> String {
    printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

/// Text as the content of an element.
pub fn xml_text(text: &str) -> String {
    legal(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// A generous estimate, since the reader's font is not known.
pub fn text_width(text: &str, size: f64) -> f64 {
    let ems = |letter: char| match letter {
        ' ' | '.' | ',' | ':' | 'i' | 'j' | 'l' | 'f' | 't' | 'I' => 0.32,
        '-' | '(' | ')' | 'r' => 0.38,
        'm' | 'w' | 'M' | 'W' | '%' | '@' | '…' => 1.0,
        _ if letter.width() == Some(2) => 1.05,
        _ if letter.is_uppercase() || letter == '&' => 0.76,
        _ => 0.59,
    };
    text.chars().map(ems).sum::<f64>() * size
}

pub fn shortened(text: &str, size: f64, room: f64) -> String {
    let mut text: String = printable(text).chars().take(200).collect();
    if text_width(&text, size) > room {
        while text_width(&text, size) > room - size && text.pop().is_some() {}
        text.push('…');
    }
    text
}
