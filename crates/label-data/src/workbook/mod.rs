//! Excel's `.xlsx` (ECMA-376). A sheet becomes a table like any other.

mod package;
mod sheet;
mod values;

use crate::error::quoted;
use crate::limits::MAX_NAMES;
use crate::table::Shape;
use crate::{Error, Reading};
use package::{Package, damaged};
use std::collections::HashMap;
use std::path::Path;
use values::Values;

const INDEX: &str = "xl/workbook.xml";
const LINKS: &str = "xl/_rels/workbook.xml.rels";
/// Each sheet keeps a copy of its part's name.
const LONGEST_PART_NAME: usize = 260;
const ZIP: &[u8] = b"PK\x03\x04";
/// How an `.xls` starts, and an `.xlsx` with a password.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

/// The sheet that is read.
pub(crate) struct Chosen {
    /// With tabs between its cells.
    pub text: String,
    /// Which it is, if there are others and the user did not say.
    pub warning: Option<String>,
}

struct Sheet {
    name: String,
    part: String,
    is_hidden: bool,
}

struct Index {
    sheets: Vec<Sheet>,
    counts_from_1904: bool,
}

pub(crate) fn is_one(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

/// The sheet that `reading` names, or else the first that shows a table of numbers.
pub(crate) fn read(bytes: &[u8], path: &Path, reading: &Reading) -> Result<Chosen, Error> {
    if bytes.starts_with(COMPOUND_FILE) {
        let cause = "it may be an .xls, or have a password; save it as a plain .xlsx or as CSV";
        return Err(Error::content(path, cause));
    }
    let package = Package::open(bytes, path)?;
    if !package.has(INDEX) {
        let cause = "it is a zip archive, but no .xlsx; unpack it, or save a spreadsheet as .xlsx or CSV";
        return Err(Error::content(path, cause));
    }
    let Index { sheets, counts_from_1904 } = index(&package)?;
    let values = Values::read(&package, counts_from_1904, reading.decimal_mark().unwrap_or('.'))?;
    let names = Vec::from_iter(sheets.iter().take(30).map(|sheet| quoted(&sheet.name))).join(", ");
    if let Some(asked) = reading.sheet() {
        let sheet = sheets.iter().find(|sheet| sheet.name.trim().to_lowercase() == asked.to_lowercase());
        let lack = || Error::content(path, format!("there is no sheet {} among {names}", quoted(asked)));
        return Ok(Chosen {
            text: sheet::text(&package, &sheet.ok_or_else(lack)?.part, &values)?,
            warning: None,
        });
    }
    for sheet in sheets.iter().filter(|sheet| !sheet.is_hidden) {
        let text = sheet::text(&package, &sheet.part, &values)?;
        if sheets.len() == 1 || Shape::sheet_has_numbers(&text) {
            let warning =
                format!("of the sheets {names}, {} is read; choose with --sheet", quoted(&sheet.name));
            return Ok(Chosen { text, warning: (sheets.len() > 1).then_some(warning) });
        }
    }
    Err(Error::content(path, format!("no sheet shows a table of numbers; choose among {names} with --sheet")))
}

fn index(package: &Package) -> Result<Index, Error> {
    let parts = linked_parts(package)?;
    let mut index = Index { sheets: Vec::new(), counts_from_1904: false };
    package.walk(INDEX, |element, _| {
        if element.name == "sheet" {
            if index.sheets.len() == MAX_NAMES {
                return Err(Error::content(
                    package.path,
                    format!("it is past the limit of {MAX_NAMES} sheets"),
                ));
            }
            let part = element.attribute("id").and_then(|id| parts.get(id));
            index.sheets.push(Sheet {
                name: element.attribute("name").unwrap_or_default().into(),
                part: part.ok_or_else(|| damaged(package.path, "a sheet is missing"))?.clone(),
                is_hidden: element.attribute("state").is_some_and(|state| state != "visible"),
            });
        }
        index.counts_from_1904 |= matches!(element.attribute("date1904"), Some("1" | "true"));
        Ok(())
    })?;
    Ok(index)
}

/// The part that each id of the index stands for.
fn linked_parts(package: &Package) -> Result<HashMap<String, String>, Error> {
    let mut parts = HashMap::new();
    package.walk(LINKS, |element, _| {
        let target = element.attribute("Target").filter(|target| target.len() <= LONGEST_PART_NAME);
        if let (Some(id), Some(target)) = (element.attribute("Id"), target) {
            let part = target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), String::from);
            parts.insert(id.to_owned(), part);
        }
        Ok(())
    })?;
    Ok(parts)
}
