use crate::Error;
use label_table::{MAX_BYTES, text_of};
use std::io::Read;
use std::path::Path;

/// Reads a whole file, unless it is larger than any that is read.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Error> {
    let file = std::fs::File::open(path).map_err(Error::io("read", path))?;
    crate::note_input(path);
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

/// Reads a text file as people save them: UTF-8, UTF-16 or a code page, with or without a byte-order mark.
/// Every line then ends in `\n`.
pub fn read_text(path: &Path) -> Result<String, Error> {
    Ok(text_of(read_bytes(path)?, path)?)
}
