//! A type of element.

use crate::rates::mil217::element::Model;
use crate::rates::picks::Choices;
use crate::yaml::Fields;

/// An element's `type`.
pub struct Type {
    pub name: &'static str,
    /// Its own keys, in groups that several types share.
    pub keys: &'static [&'static [&'static str]],
    /// Empty where the handbook has no π_Q.
    pub quality: Choices<f64>,
    pub read: fn(Fields) -> Option<Model>,
}

/// The keys that give a rise from the power.
pub const THERMAL: &[&str] = &["power", "thermal_resistance"];
