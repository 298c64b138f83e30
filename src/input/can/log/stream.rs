//! A log's bytes, unpacked and in an encoding that agrees with ASCII.

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16LE};
use flate2::read::MultiGzDecoder;
use std::io::{self, Cursor, ErrorKind, Read};

const CHUNK: u64 = 1 << 16;
const GZIP: [u8; 2] = [0x1F, 0x8B];

/// The start of the content, and the whole of it.
pub fn unpacked(source: Box<dyn Read>) -> io::Result<(Vec<u8>, Box<dyn Read>)> {
    let (mut start, mut source) = peek(source)?;
    if start.starts_with(&GZIP) {
        (start, source) = peek(Box::new(MultiGzDecoder::new(source)))?;
    }
    let unmarked = matches!(start[..], [1..=255, 0, 1..=255, 0, ..]).then_some(UTF_16LE);
    match Encoding::for_bom(&start).map(|(encoding, _)| encoding).or(unmarked) {
        Some(encoding) if encoding == UTF_8 => {
            source.read_exact(&mut [0; 3])?;
            peek(source)
        }
        Some(encoding) => peek(Box::new(Decoded {
            source,
            decoder: encoding.new_decoder(),
            ready: <_>::default(),
        })),
        None => Ok((start, source)),
    }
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

/// UTF-16 as UTF-8.
struct Decoded {
    source: Box<dyn Read>,
    decoder: Decoder,
    ready: Cursor<String>,
}

impl Read for Decoded {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.ready.position() == self.ready.get_ref().len() as u64 {
            let bytes = take(&mut self.source, CHUNK)?;
            let mut text = String::with_capacity(2 * CHUNK as usize);
            let _ = self.decoder.decode_to_string(&bytes, &mut text, false);
            self.ready = Cursor::new(text);
        }
        self.ready.read(buffer)
    }
}
