//! The XML files within a workbook's archive.

use crate::diagnostic::Diagnostic;
use quick_xml::XmlVersion;
use quick_xml::events::BytesStart;
use std::io::{Cursor, Read};

pub type Archive<'a> = zip::ZipArchive<Cursor<&'a [u8]>>;

pub fn unreadable(error: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(format!("cannot read the workbook: {error}"), "Save it as .xlsx or as CSV.")
}

/// The content of the file with this path, in any letter case.
pub fn member(archive: &mut Archive, path: &str) -> Result<Vec<u8>, Diagnostic> {
    let is_it = |index: &usize| {
        let name = archive.name_for_index(*index).and_then(Result::ok);
        name.is_some_and(|name| name.replace('\\', "/").eq_ignore_ascii_case(path))
    };
    let index = (0..archive.len()).find(is_it);
    let index = index.ok_or_else(|| unreadable(format!("it lacks {path}")))?;
    let mut content = Vec::new();
    archive.by_index(index).map_err(unreadable)?.read_to_end(&mut content).map_err(unreadable)?;
    Ok(content)
}

/// A reader to which every element has a start and an end.
pub fn reader(content: &[u8]) -> quick_xml::Reader<&[u8]> {
    let mut reader = quick_xml::Reader::from_reader(content);
    reader.config_mut().expand_empty_elements = true;
    reader
}

/// The value of the attribute with this name, whatever its prefix.
pub fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let mut attributes = element.attributes();
    let mut all = attributes.with_checks(false).map_while(Result::ok);
    let found = all.find(|attribute| attribute.key.local_name().as_ref() == name)?;
    Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}

pub fn whole(element: &BytesStart, name: &str) -> Option<u32> {
    attribute(element, name)?.parse().ok()
}

pub fn flag(element: &BytesStart, name: &str) -> bool {
    attribute(element, name).is_some_and(|value| value == "1" || value == "true")
}
