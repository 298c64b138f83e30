//! A log's bytes, unpacked and in an encoding that agrees with ASCII.

use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;
use std::io::{self, Cursor, ErrorKind, Read};

const CHUNK: u64 = 1 << 16;
const GZIP: [u8; 2] = [0x1F, 0x8B];

/// The start of the content, and the whole of it.
pub fn unpacked(source: Box<dyn Read>) -> io::Result<(Vec<u8>, Box<dyn Read>)> {
    let (start, mut source) = peek(source)?;
    if start.starts_with(&GZIP) {
        source = Box::new(MultiGzDecoder::new(source));
    }
    peek(Box::new(
        DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(source),
    ))
}

fn peek(mut source: Box<dyn Read>) -> io::Result<(Vec<u8>, Box<dyn Read>)> {
    let start = take(&mut source, CHUNK)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(source))))
}

/// The next `count` bytes, or as many as there are before the source ends or is cut off.
pub fn take(source: &mut impl Read, count: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(count.min(4 * CHUNK) as usize);
    match source.take(count).read_to_end(&mut bytes) {
        Err(error) if error.kind() != ErrorKind::UnexpectedEof => Err(error),
        _ => Ok(bytes),
    }
}
