//! The files that a result rests on.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// One file that was read. What is built in has none.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Input {
    /// Its path from the folder of the first file, or as it was given if it lies elsewhere.
    pub file: String,
    /// A study's `revision`, or what follows `Revision` above a table or on a workbook's cover.
    pub revision: Option<String>,
    /// Of its bytes. `None` for a pipe, which cannot be read twice.
    pub sha256: Option<String>,
}
