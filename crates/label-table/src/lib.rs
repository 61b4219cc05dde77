//! Reads tables as people save them. It finds the encoding, the sheet, the separator, the decimal mark and the
//! header by itself, and leaves what the columns mean to its caller.
//!
//! Bytes become [`Contents`], which is text whatever the file was. That is seen as a [`Table`] of [`Row`]s.
//! On the way, nested JSON is flattened, a header of several rows is joined, and a list in a cell is split.

mod cell;
mod contents;
mod dialect;
mod encoding;
mod error;
mod header;
mod json;
mod limits;
mod lists;
mod number;
mod row;
mod shape;
mod stacked;
mod table;
mod time;
mod totals;
mod units;
mod workbook;
pub mod xml;

pub use contents::{Contents, Options};
pub use encoding::text_of;
pub use error::{Error, quoted};
pub use limits::{MAX_BYTES, MAX_TEXT};
pub use lists::List;
pub use row::Row;
pub use table::Table;
pub use time::DateOrder;
pub use units::{metres_in, seconds_in};
