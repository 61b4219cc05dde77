//! Reads tables as people save them. It finds the encoding, the sheet, the separator, the decimal mark and the
//! header by itself, and leaves what the columns mean to its caller.
//!
//! Bytes become [`Contents`], which is text whatever the file was. That is seen as a [`Table`] of [`Row`]s.

mod contents;
mod dialect;
mod encoding;
mod error;
mod json_list;
mod limits;
mod number;
mod row;
mod shape;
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
pub use row::Row;
pub use table::Table;
pub use time::DateOrder;
pub use units::{metres_in, seconds_in};
