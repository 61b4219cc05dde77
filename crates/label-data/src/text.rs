use crate::Error;
use crate::limits::MAX_BYTES;
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::io::Read;
use std::path::Path;

/// Reads a whole file, unless it is larger than any that is read.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Error> {
    let file = std::fs::File::open(path).map_err(Error::io("read", path))?;
    let length = file.metadata().map_or(0, |metadata| metadata.len());
    let mut bytes = Vec::new();
    if length <= MAX_BYTES {
        bytes.reserve(length as usize);
        file.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(Error::io("read", path))?;
    }
    if length.max(bytes.len() as u64) > MAX_BYTES {
        return Err(Error::content(path, "it is larger than the limit of 2 GB"));
    }
    Ok(bytes)
}

/// Reads a text file as people save them: UTF-8, UTF-16 or Windows-1252, with or without a byte-order
/// mark. Every line then ends in `\n`.
pub fn read_text(path: &Path) -> Result<String, Error> {
    read_encoded(path, None).map(|(text, _)| text)
}

/// The same in a given encoding, if any. Also says whether the encoding was a guess.
pub(crate) fn read_encoded(path: &Path, given: Option<&'static Encoding>) -> Result<(String, bool), Error> {
    let bytes = read_bytes(path)?;
    let stated = match (Encoding::for_bom(&bytes), bytes.as_slice()) {
        (Some((encoding, _)), _) => Some(encoding),
        (None, [1..=255, 0, 1..=255, 0, ..]) => given.or(Some(UTF_16LE)),
        (None, [0, 1..=255, 0, 1..=255, ..]) => given.or(Some(UTF_16BE)),
        _ => given,
    };
    let (text, guessed) = match stated {
        Some(encoding) => (encoding.decode(&bytes).0.into_owned(), false),
        None => match String::from_utf8(bytes) {
            Ok(text) => (text, false),
            Err(error) => (WINDOWS_1252.decode(error.as_bytes()).0.into_owned(), true),
        },
    };
    if text.contains('\0') {
        return Err(Error::content(path, "it is not a text file"));
    }
    Ok((with_unix_line_ends(text), guessed))
}

fn with_unix_line_ends(text: String) -> String {
    if !text.contains('\r') {
        return text;
    }
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}
