//! What is refused, however small the file that asks for it. `docs/limits.md` lists these too.

/// The largest file that is read whole.
pub const MAX_BYTES: u64 = 2 << 30;
/// The most bytes that are unpacked from a workbook, and the most of one sheet as text.
pub(crate) const MAX_UNPACKED: u64 = 512 << 20;
/// The most elements of XML that lie one in another.
pub(crate) const MAX_XML_DEPTH: usize = 64;
/// The most attributes of one element of XML, keys of a list's records, or sheets of a workbook.
pub(crate) const MAX_NAMES: usize = 256;
/// The most styles of a workbook: Excel's own limit, for cells and for named styles.
pub(crate) const MAX_STYLES: usize = 2 << 16;
/// The most characters of a font's name or a number's format in a workbook, as in Excel.
pub(crate) const MAX_STYLE_TEXT: usize = 255;
/// The longest name or id, in bytes.
pub const MAX_TEXT: usize = 10_000;
/// The most rows of a header.
pub(crate) const MAX_HEADER_ROWS: usize = 8;
/// The most numbers in a cell that is split.
pub(crate) const MAX_LIST: usize = 16;
/// The most bytes in the keys that lead to an object or a list of JSON.
pub(crate) const MAX_PATH: usize = 256;
/// How many times larger JSON may become as a table, in which each row repeats what lies around it.
pub(crate) const MAX_GROWTH: usize = 64;
