//! The elements of an XML file, each of which can place an error.

use crate::diagnostic::{Diagnostic, Place};
use roxmltree::{Document, Node, ParsingOptions};

/// Keeps every walk within a small thread's stack.
const DEEPEST: usize = 200;

pub struct File<'a> {
    document: Document<'a>,
    place: Place,
    /// Where each line ends.
    line_ends: Vec<usize>,
}

#[derive(Clone, Copy)]
pub struct Element<'a> {
    node: Node<'a, 'a>,
    file: &'a File<'a>,
}

impl<'a> File<'a> {
    /// No entity but XML's own is expanded, and no other file is read.
    pub fn parse(text: &'a str, place: &Place) -> Result<Self, Diagnostic> {
        let malformed = |cause: &str| {
            let remedy = "Export the tree again in the Open-PSA format.";
            Diagnostic::new(format!("the XML is not well formed: {cause}"), remedy)
        };
        if text.contains("<!ENTITY") {
            return Err(Diagnostic::new("the XML defines entities", "Write them out.").at(place));
        }
        let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
        let document = Document::parse_with_options(text, options).map_err(|error| {
            malformed(&error.to_string()).at(&place.line(error.pos().row as usize))
        })?;
        let line_ends = memchr::memchr_iter(b'\n', text.as_bytes()).collect();
        let file = Self { document, place: place.clone(), line_ends };
        if file.document.descendants().any(|node| node.ancestors().nth(DEEPEST).is_some()) {
            return Err(malformed(&format!("it is nested over {DEEPEST} deep")).at(place));
        }
        Ok(file)
    }

    pub fn root(&'a self) -> Element<'a> {
        Element { node: self.document.root_element(), file: self }
    }
}

impl<'a> Element<'a> {
    pub fn tag(self) -> &'a str {
        self.node.tag_name().name()
    }

    pub fn attribute(self, name: &str) -> Option<&'a str> {
        self.node.attribute(name).map(str::trim)
    }

    /// Without those of other vocabularies, such as a schema's location.
    pub fn attribute_names(self) -> impl Iterator<Item = &'a str> {
        let plain = self.node.attributes().filter(|attribute| attribute.namespace().is_none());
        plain.map(|attribute| attribute.name())
    }

    pub fn children(self) -> impl DoubleEndedIterator<Item = Self> {
        self.node.children().filter(Node::is_element).map(move |node| Self { node, ..self })
    }

    /// It, and every element within it.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        self.node.descendants().filter(Node::is_element).map(move |node| Self { node, ..self })
    }

    /// Its children but for its label and notes.
    pub fn content(self) -> impl DoubleEndedIterator<Item = Self> {
        self.children().filter(|child| !["label", "attributes"].contains(&child.tag()))
    }

    /// Its one formula or expression.
    pub fn only(self, what: &str) -> Result<Self, Diagnostic> {
        let mut content = self.content();
        content.next().filter(|_| content.next().is_none()).ok_or_else(|| {
            let name = self.attribute("name").map_or(format!("<{}>", self.tag()), Into::into);
            self.error(format!("`{name}` must have exactly one {what}"), "Give it one.")
        })
    }

    pub fn child(self, tag: &str) -> Result<Self, Diagnostic> {
        let lack = || self.error(format!("`<{}>` has no `<{tag}>`", self.tag()), "Add it.");
        self.children().find(|child| child.tag() == tag).ok_or_else(lack)
    }

    /// On one line.
    pub fn label(self) -> Option<String> {
        let label = self.children().find(|child| child.tag() == "label")?;
        let text: String = label.node.children().filter_map(|piece| piece.text()).collect();
        Some(Vec::from_iter(text.split_whitespace()).join(" ")).filter(|text| !text.is_empty())
    }

    pub fn error(self, cause: impl Into<String>, remedy: impl Into<String>) -> Diagnostic {
        let line = 1 + self.file.line_ends.partition_point(|&end| end < self.node.range().start);
        Diagnostic::new(cause, remedy).at(&self.file.place.line(line))
    }

    pub fn need(self, name: &str) -> Result<&'a str, Diagnostic> {
        let lack = || {
            let cause = format!("`<{}>` has no `{name}`", self.tag());
            self.error(cause, format!("Add `{name}=\"...\"`."))
        };
        self.attribute(name).filter(|value| !value.is_empty()).ok_or_else(lack)
    }

    /// The error for an element that a study cannot hold.
    pub fn refusal(self) -> Diagnostic {
        let reason = match self.tag() {
            "not" | "xor" | "nand" | "nor" | "iff" | "imply" | "cardinality" => {
                ": with it, a failure could mend the system"
            }
            _ => "",
        };
        self.error(
            format!("`<{}>` cannot be imported{reason}", self.tag()),
            "A study holds `and`, `or` and `atleast` gates over house events and basic events that \
             have a probability or an `exponential`, with parameters and beta-factor groups.",
        )
    }
}
