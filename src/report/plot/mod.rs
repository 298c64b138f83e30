//! Charts as SVG, for files of their own and for the HTML report.
//!
//! The same data gives the same bytes. Every chart scales with its `viewBox` and stays legible at
//! 400 px. Names go in a legend below the title, never among the data, so labels cannot collide.

mod axis;
mod canvas;
mod chart;
mod heat_map;
#[cfg(test)]
mod tests;

pub use axis::Axis;
pub use canvas::{Colour, Mark, shortened, text_width, xml_text};
pub use chart::{Chart, Series, Target};
pub use heat_map::HeatMap;
