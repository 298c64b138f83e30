//! An XML file as a tree of elements, each with its line.

use crate::diagnostic::{Diagnostic, Place};
use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};

/// Keeps every walk within a small thread's stack.
const DEEPEST: usize = 200;

#[derive(Debug, Default)]
pub struct Element {
    pub tag: String,
    pub attributes: Vec<(String, String)>,
    pub children: Vec<Element>,
    pub text: String,
    pub place: Place,
}

impl Element {
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|own| own.0 == name).map(|own| own.1.trim())
    }

    pub fn error(&self, cause: impl Into<String>, remedy: impl Into<String>) -> Diagnostic {
        Diagnostic::new(cause, remedy).at(&self.place)
    }

    pub fn need(&self, name: &str) -> Result<&str, Diagnostic> {
        let lack = || {
            self.error(
                format!("`<{}>` has no `{name}`", self.tag),
                format!("Add `{name}=\"...\"`."),
            )
        };
        self.attribute(name).filter(|own| !own.is_empty()).ok_or_else(lack)
    }
}

fn opened(start: &BytesStart, place: Place) -> Result<Element, String> {
    let mut element =
        Element { tag: start.local_name().as_ref().into(), place, ..Element::default() };
    for attribute in start.attributes() {
        let attribute = attribute.map_err(|error| error.to_string())?;
        let value = attribute
            .normalized_value(XmlVersion::Implicit1_0)
            .map_err(|error| error.to_string())?;
        element.attributes.push((attribute.key.local_name().as_ref().into(), value.into_owned()));
    }
    Ok(element)
}

/// The root element. No entity but XML's own is expanded, and no other file is read.
pub fn parse(text: &str, file: &Place) -> Result<Element, Diagnostic> {
    let mut reader = quick_xml::Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let (mut open, mut line, mut counted) = (vec![Element::default()], 1, 0);
    loop {
        let from = (reader.buffer_position() as usize).min(text.len());
        line += memchr::memchr_iter(b'\n', &text.as_bytes()[counted..from]).count();
        counted = from;
        let malformed = |cause: String| {
            Diagnostic::new(
                format!("the XML is not well formed: {cause}"),
                "Export the tree again in the Open-PSA format.",
            )
            .at(&file.line(line))
        };
        let (event, depth) =
            (reader.read_event().map_err(|error| malformed(error.to_string()))?, open.len());
        let inner = &mut open[depth - 1];
        match event {
            Event::Start(_) if depth > DEEPEST => {
                return Err(malformed(format!("it is nested over {DEEPEST} deep")));
            }
            Event::Start(start) => open.push(opened(&start, file.line(line)).map_err(malformed)?),
            Event::End(_) => {
                let closed = open.split_off(depth - 1);
                open.last_mut()
                    .ok_or_else(|| malformed("an element ends that never began".into()))?
                    .children
                    .extend(closed);
            }
            Event::Text(own) => inner.text += &own,
            Event::CData(own) => inner.text += &own,
            Event::GeneralRef(own) => {
                let entity = format!("&{};", &*own);
                inner.text += &quick_xml::escape::unescape(&entity)
                    .map_err(|error| malformed(error.to_string()))?;
            }
            Event::Eof if depth > 1 => {
                return Err(malformed(format!("`<{}>` never ends", inner.tag)));
            }
            Event::Eof if inner.children.len() == 1 => return Ok(inner.children.remove(0)),
            Event::Eof => return Err(malformed("it must have one outermost element".into())),
            _ => {}
        }
    }
}
