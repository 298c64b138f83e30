//! Where each value stands in a file's text, for edits that keep the comments and the layout.

use serde_saphyr::granit_parser::{Event, Parser, StructureStyle};
use std::ops::Range;

/// An index into a layout's pieces.
pub type PieceId = usize;

/// A value as it is written. An alias is not followed.
#[derive(Debug)]
pub struct Piece {
    /// The bytes that a message about it points at: all of a scalar, and the start of a collection.
    pub mark: Range<usize>,
    /// Where its last character ends.
    pub end: usize,
    /// Zero if it has none.
    pub anchor: usize,
    pub shape: Shape,
    /// The items of a list. In a mapping, keys and values alternate.
    pub children: Vec<PieceId>,
}

#[derive(Debug, PartialEq)]
pub enum Shape {
    Scalar(String),
    /// Of this anchor.
    Alias(usize),
    List,
    /// With a line for each key.
    BlockMap,
    /// In braces.
    FlowMap,
    /// One key and its value, as an item of a list in brackets.
    Pair,
}

/// The pieces of a file, in the order in which they start. The first is the whole.
pub fn pieces(text: &str) -> Vec<Piece> {
    let (mut pieces, mut open) = (Vec::<Piece>::new(), Vec::<PieceId>::new());
    for (event, span) in Parser::new_from_str(text).map_while(Result::ok) {
        let mark = span.byte_range().unwrap_or_default();
        let (shape, anchor) = match event {
            Event::Scalar { value, anchor_id, .. } => {
                (Shape::Scalar(value.trim().into()), anchor_id)
            }
            Event::Alias { anchor_id, .. } => (Shape::Alias(anchor_id), 0),
            Event::SequenceStart { anchor_id, .. } => (Shape::List, anchor_id),
            Event::MappingStart { style: StructureStyle::Block, anchor_id, .. } => {
                (Shape::BlockMap, anchor_id)
            }
            Event::MappingStart { anchor_id, .. } if &text[mark.clone()] == "{" => {
                (Shape::FlowMap, anchor_id)
            }
            Event::MappingStart { anchor_id, .. } => (Shape::Pair, anchor_id),
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => {
                let Some(id) = open.pop() else { break };
                let ends = pieces[id].children.iter().map(|&child| pieces[child].end);
                let last = ends.max().unwrap_or(0);
                let has_brackets = matches!(&text[pieces[id].mark.clone()], "[" | "{");
                pieces[id].end = if has_brackets { mark.start + 1 } else { last };
                continue;
            }
            _ => continue,
        };
        // An empty value may be marked where the next one starts.
        let written = text[mark.clone()].trim_end();
        let end = if written.is_empty() { 0 } else { mark.start + written.len() };
        let id = pieces.len();
        if let Some(&parent) = open.last() {
            pieces[parent].children.push(id);
        }
        if !matches!(shape, Shape::Scalar(_) | Shape::Alias(_)) {
            open.push(id);
        }
        pieces.push(Piece { mark, end, anchor, shape, children: Vec::new() });
    }
    pieces
}

impl Piece {
    pub fn is_map(&self) -> bool {
        matches!(self.shape, Shape::BlockMap | Shape::FlowMap | Shape::Pair)
    }

    /// The keys of a mapping, each with its value.
    pub fn entries(&self) -> impl Iterator<Item = (PieceId, PieceId)> {
        let children = if self.is_map() { &self.children[..] } else { &[] };
        children.chunks_exact(2).map(|pair| (pair[0], pair[1]))
    }

    pub fn says(&self, text: &str) -> bool {
        matches!(&self.shape, Shape::Scalar(written) if written == text)
    }
}
