//! Markov chains in the explicit formats of PRISM, Storm and MRMC.

mod drn;
mod foreign;
mod labels;
mod model;
mod rows;
mod transitions;

pub use labels::Labels;
pub use model::Model;

use super::text::{self, MEGABYTE};
use crate::diagnostic::{Diagnostic, Result};
use flate2::read::MultiGzDecoder;
use std::io::Read;
use std::path::{Path, PathBuf};

const MOST_BYTES: u64 = 1000 * MEGABYTE;
const GZIP: [u8; 2] = [0x1F, 0x8B];

/// The content tells the format.
pub fn read(path: &Path) -> Result<Model> {
    let (text, place) = (unpacked_text(path)?, text::place_of(path));
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if let Some(refusal) = foreign::rewards(&text, &extension) {
        return Err(refusal.at(&place).into());
    }
    if drn::recognizes(&text) {
        return drn::parse(&text, &place);
    }
    transitions::parse(&text, &place)
        .map_err(|error| foreign::text(&text).map_or(error, |named| named.at(&place).into()))
}

pub fn read_labels(path: &Path, model: &Model) -> Result<Labels> {
    labels::parse(rows::lines(&unpacked_text(path)?), &text::place_of(path), model.numbering)
}

/// Where the labels of `model.tra` or `model.tra.gz` are, unless the user says.
pub fn labels_beside(path: &Path) -> PathBuf {
    if path.extension().is_none_or(|extension| extension != "gz") {
        return path.with_extension("lab");
    }
    let plain = path.with_extension("");
    Some(plain.with_extension("lab.gz"))
        .filter(|packed| packed.exists())
        .unwrap_or_else(|| plain.with_extension("lab"))
}

fn unpacked_text(path: &Path) -> Result<String> {
    let (mut bytes, place) = (text::read_bytes(path, MOST_BYTES)?, text::place_of(path));
    if bytes.starts_with(&GZIP) {
        let packed = std::mem::take(&mut bytes);
        let read = MultiGzDecoder::new(&packed[..]).take(MOST_BYTES + 1).read_to_end(&mut bytes);
        if !read.is_ok_and(|size| size as u64 <= MOST_BYTES) {
            let cause = "the gzip file is damaged, or unpacks to more than 1 GB";
            return Err(Diagnostic::new(cause, "Check that it is whole.").at(&place).into());
        }
    }
    match foreign::archive(&bytes) {
        Some(refusal) => Err(refusal.at(&place).into()),
        None => text::decode(bytes, &place),
    }
}
