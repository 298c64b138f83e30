//! What makes a handbook a failure model of the files.

use crate::study::handbook::Description;
use crate::yaml::Node;
use std::sync::Arc;

pub struct Handbook {
    /// Its key under a part's `failure`.
    pub key: &'static str,
    /// The values of a mission's `environment` that it tells apart.
    pub environments: &'static [&'static str],
    /// Reads the value under the key.
    pub read: fn(Node) -> Option<Arc<dyn Description>>,
    /// The JSON Schema of that value.
    pub schema: fn() -> serde_json::Value,
}
