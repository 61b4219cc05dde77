//! The zip archive that a workbook is. calamine sets no limits, so it is given only parts that are within ours.

use crate::encoding::decode;
use crate::limits::{MAX_NAMES, MAX_STYLE_TEXT, MAX_STYLES, MAX_TEXT, MAX_UNPACKED};
use crate::{Error, xml};
use std::io::{Cursor, Read, Write};
use std::path::Path;
use zip::result::ZipError;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

const INDEX: &str = "workbook.xml";
/// Pictures, charts and the like, which hold no cells.
const UNREAD_FOLDERS: [&str; 8] =
    ["charts", "customxml", "docprops", "drawings", "externallinks", "media", "pivotcache", "theme"];

/// An archive of the parts of `bytes` that cells are read from, each unpacked and checked.
pub(super) fn checked(bytes: &[u8], path: &Path) -> Result<Vec<u8>, Error> {
    let damage = |error: ZipError| damaged(path, error);
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damage)?;
    let names = archive.file_names().map(|name| name.map(|name| name.replace('\\', "/")));
    let names: Vec<String> = names.collect::<Result<_, _>>().map_err(damage)?;
    if !names.iter().any(|name| name.to_ascii_lowercase().ends_with(INDEX)) {
        let cause = "it is a zip archive, but no .xlsx; unpack it, or save a spreadsheet as .xlsx or CSV";
        return Err(Error::content(path, cause));
    }
    let mut copy = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    let mut unpacked: u64 = 0;
    for (index, name) in names.iter().enumerate().filter(|(_, name)| is_needed(name)) {
        let part = archive.by_index(index).map_err(damage)?;
        let size = part.size();
        unpacked = unpacked.saturating_add(size);
        if unpacked > MAX_UNPACKED {
            let cause =
                format!("unpacked, it is past the limit of {} MB; save it as CSV", MAX_UNPACKED >> 20);
            return Err(Error::content(path, cause));
        }
        let mut content = Vec::new();
        part.take(size + 1).read_to_end(&mut content).map_err(|error| damaged(path, error))?;
        if content.len() as u64 > size {
            return Err(damaged(path, "a part is larger than it says"));
        }
        copy.start_file(name, stored).map_err(damage)?;
        copy.write_all(&content).map_err(|error| damaged(path, error))?;
        check_part(&decode(content, None).text, path)?;
    }
    Ok(copy.finish().map_err(damage)?.into_inner())
}

fn is_needed(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    let is_xml = name.ends_with(".xml") || name.ends_with(".rels");
    is_xml && !name.split('/').any(|folder| UNREAD_FOLDERS.contains(&folder))
}

/// Besides the limits of all XML, those of what calamine copies: a font's name and a number's format for
/// each style, and a link for each sheet.
fn check_part(part: &str, path: &Path) -> Result<(), Error> {
    let mut sheets = 0;
    let mut styles = 0;
    xml::walk(part, path, |element, around| {
        let length = |attribute| element.attribute(attribute).map_or(0, |value| value.chars().count());
        let (count, limit, what) = match element.name {
            "sheet" => {
                sheets += 1;
                (sheets, MAX_NAMES, "sheets")
            }
            "xf" => {
                styles += 1;
                (styles, MAX_STYLES, "styles")
            }
            "numFmt" => (length("formatCode"), MAX_STYLE_TEXT, "characters in a number's format"),
            "Relationship" => (length("Target"), MAX_TEXT, "characters in a link"),
            _ if around.iter().any(|outer| outer.name == "font") => {
                (length("val"), MAX_STYLE_TEXT, "characters in a font's name")
            }
            _ => return Ok(()),
        };
        if count > limit {
            return Err(Error::content(path, format!("it is past the limit of {limit} {what}")));
        }
        Ok(())
    })
}

pub(super) fn damaged(path: &Path, cause: impl ToString) -> Error {
    // The cause may quote the file.
    let cause: String = cause.to_string().chars().filter(|mark| !mark.is_control()).take(200).collect();
    Error::content(path, format!("it is a damaged workbook: {cause}"))
}
