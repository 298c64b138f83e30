//! YAML and JSON as a tree of text with places, which collects every mistake in a file.
//!
//! A reader takes a [`Node`] and returns an `Option`: `None` means that an error has been recorded.
//! It reads all its keys before it uses `?`, so that one run shows all the errors:
//!
//! ```text
//! fn wear(node: Node) -> Option<Wear> {
//!     let fields = node.fields(&["shape", "scale"])?;
//!     let shape = fields.optional("shape", parse::positive).unwrap_or(1.0);
//!     let scale = fields.required("scale", parse::hours);
//!     Some(Wear { shape, scale: scale? })
//! }
//! let wear = Document::open(path)?.read(wear)?.value;
//! ```

mod builder;
mod document;
mod edit;
mod fields;
mod file;
mod json;
pub mod layout;
mod node;
mod syntax;
#[cfg(test)]
mod tests;
mod tree;

pub use document::Document;
pub use fields::*;
pub use file::{Drafts, Loaded, MOST_WARNINGS};
pub use node::Node;

/// The largest YAML or JSON file.
pub const MOST_BYTES: u64 = 32_000_000;
