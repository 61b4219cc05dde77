//! Excel's `.xlsx`, which calamine reads. A sheet becomes a table like any other.

mod package;
mod sheet;

use crate::error::quoted;
use crate::shape::Shape;
use crate::{Error, Options};
use calamine::{Reader, SheetType, SheetVisible, Xlsx};
use package::damaged;
use std::io::Cursor;
use std::path::Path;

const ZIP: &[u8] = b"PK\x03\x04";
/// How an `.xls` starts, and an `.xlsx` with a password.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";
/// The sheets that are listed, and among which a table is looked for.
const FIRST_SHEETS: usize = 30;

type Workbook = Xlsx<Cursor<Vec<u8>>>;

/// The sheet that is read.
pub(crate) struct Chosen {
    /// With tabs between its cells.
    pub text: String,
    /// Its decimal mark, if the user or its texts say it.
    pub decimal: Option<char>,
    /// Which it is, if there are others and the user did not say.
    pub warning: Option<String>,
}

pub(crate) fn is_one(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

/// The sheet that `options` names, or else the first that shows a table of numbers.
pub(crate) fn read(bytes: &[u8], path: &Path, options: &Options) -> Result<Chosen, Error> {
    // calamine reads an `.xls` or an `.ods` only as a whole, with room for every cell up to the furthest.
    if bytes.starts_with(COMPOUND_FILE) {
        let cause = "it may be an .xls, or have a password; save it as a plain .xlsx or as CSV";
        return Err(Error::content(path, cause));
    }
    let package = Cursor::new(package::checked(bytes, path)?);
    let mut workbook = Workbook::new(package).map_err(|error| damaged(path, error))?;
    let mut sheets = workbook.sheets_metadata().to_vec();
    sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    let first_sheets = || sheets.iter().take(FIRST_SHEETS);
    let names = Vec::from_iter(first_sheets().map(|sheet| quoted(&sheet.name))).join(", ");
    if let Some(asked) = options.sheet {
        let sheet = sheets.iter().find(|sheet| sheet.name.trim().to_lowercase() == asked.to_lowercase());
        let lack = || Error::content(path, format!("there is no sheet {} among {names}", quoted(asked)));
        return sheet::read(&mut workbook, &sheet.ok_or_else(lack)?.name, options.decimal_mark, path);
    }
    for sheet in first_sheets().filter(|sheet| sheet.visible == SheetVisible::Visible) {
        let chosen = sheet::read(&mut workbook, &sheet.name, options.decimal_mark, path)?;
        if sheets.len() == 1 || Shape::sheet_has_numbers(&chosen.text) {
            let warning =
                format!("of the sheets {names}, {} is read; choose with --sheet", quoted(&sheet.name));
            return Ok(Chosen { warning: (sheets.len() > 1).then_some(warning), ..chosen });
        }
    }
    Err(Error::content(path, format!("no sheet shows a table of numbers; choose among {names} with --sheet")))
}
