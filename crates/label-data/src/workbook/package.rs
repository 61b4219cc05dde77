//! The zip archive that a workbook is.

use crate::Error;
use crate::encoding::decode;
use crate::limits::MAX_UNPACKED;
use crate::xml::{self, Element};
use flate2::bufread::DeflateDecoder;
use rawzip::{CompressionMethod, ZipArchive, ZipArchiveEntryWayfinder, ZipSliceArchive};
use std::cell::Cell;
use std::collections::HashMap;
use std::io::Read;
use std::path::Path;

pub(super) struct Package<'a> {
    pub path: &'a Path,
    archive: ZipSliceArchive<&'a [u8]>,
    /// By their names in lower case.
    parts: HashMap<String, Part>,
    /// The bytes that were unpacked so far.
    unpacked: Cell<u64>,
}

struct Part {
    place: ZipArchiveEntryWayfinder,
    is_stored: bool,
    size: u64,
}

impl<'a> Package<'a> {
    pub fn open(bytes: &'a [u8], path: &'a Path) -> Result<Self, Error> {
        let archive = ZipArchive::from_slice(bytes).map_err(|error| damaged(path, error))?;
        let mut parts = HashMap::new();
        let mut entries = archive.entries();
        while let Some(entry) = entries.next_entry().map_err(|error| damaged(path, error))? {
            let name = String::from_utf8_lossy(entry.file_path().as_ref()).replace('\\', "/");
            let part = Part {
                place: entry.wayfinder(),
                is_stored: entry.compression_method() == CompressionMethod::STORE,
                size: entry.uncompressed_size_hint(),
            };
            parts.insert(name.to_lowercase(), part);
        }
        Ok(Self { path, archive, parts, unpacked: Cell::new(0) })
    }

    pub fn has(&self, name: &str) -> bool {
        self.parts.contains_key(&name.to_lowercase())
    }

    /// Visits the elements of a part, as [`xml::walk`] does.
    pub fn walk(
        &self,
        name: &str,
        visit: impl FnMut(&Element, &[Element]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let part = self.parts.get(&name.to_lowercase());
        let part = part.ok_or_else(|| damaged(self.path, "one of its parts is missing"))?;
        xml::walk(&decode(self.unpack(part)?, None).text, self.path, visit)
    }

    fn unpack(&self, part: &Part) -> Result<Vec<u8>, Error> {
        self.unpacked.set(self.unpacked.get().saturating_add(part.size));
        if self.unpacked.get() > MAX_UNPACKED {
            let cause =
                format!("unpacked, it is past the limit of {} MB; save it as CSV", MAX_UNPACKED >> 20);
            return Err(Error::content(self.path, cause));
        }
        let entry = self.archive.get_entry(part.place).map_err(|error| damaged(self.path, error))?;
        let content: Box<dyn Read> =
            if part.is_stored { Box::new(entry.data()) } else { Box::new(DeflateDecoder::new(entry.data())) };
        // A part that is larger than it says fails its check at the first byte too many.
        let mut checked = entry.verifying_reader(content.take(part.size + 1));
        let mut bytes = Vec::new();
        checked.read_to_end(&mut bytes).map_err(|error| damaged(self.path, error))?;
        Ok(bytes)
    }
}

pub(super) fn damaged(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::content(path, format!("it is a damaged workbook: {cause}"))
}
