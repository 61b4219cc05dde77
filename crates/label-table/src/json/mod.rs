//! JSON of any nesting, and JSON Lines, as a table.
//!
//! The [`tree`] becomes [`records`], whose lists are the [`levels`]. One level gives the rows. Each row also
//! has the cells of the records around it, as a box has its frame's number.

mod layout;
mod levels;
mod records;
mod tree;

use crate::cell::{Cell, mark_of_texts};
use crate::limits::{MAX_BYTES, MAX_GROWTH, MAX_NAMES, MAX_PATH};
use crate::{Contents, Error};
use layout::Layout;
use levels::Levels;
use records::{Builder, LongPath, Record};
use serde::de::IgnoredAny;
use tree::Node;

pub(crate) struct Flat {
    pub header: Vec<String>,
    /// A line for each row, with tabs between the cells.
    pub text: String,
    pub decimal: Option<char>,
    /// The columns that hold a record's key or its place in its list, the outermost first.
    pub indices: Vec<usize>,
    /// What is left out.
    pub remarks: Vec<String>,
}

/// Which list gives the rows.
#[derive(Clone, Copy)]
pub(crate) enum Rows {
    Outermost,
    Likeliest,
}

/// Whether the first line is a whole value, and more follows.
pub(crate) fn is_lines(text: &str) -> bool {
    let Some((first, _)) = text.trim().split_once('\n') else { return false };
    first.starts_with(['{', '[']) && serde_json::from_str::<IgnoredAny>(first).is_ok()
}

pub(crate) fn flatten(contents: &Contents, rows: Rows) -> Result<Flat, Error> {
    let refusal = |cause: &str| Error::content(contents.path, cause);
    let is_coordinate = contents.options.is_coordinate;
    let file = Builder { is_coordinate, is_outermost: true }.record("", parse(contents)?);
    let file =
        file.map_err(|LongPath| refusal(&format!("its keys are past the limit of {MAX_PATH} bytes")))?;
    let levels = Levels::of(&file);
    let outermost = levels.0[0].children.get("").copied();
    let rows = match rows {
        Rows::Outermost => outermost,
        Rows::Likeliest => {
            levels.of_rows(is_coordinate).or(outermost.filter(|&at| !levels.0[at].fields.is_empty()))
        }
    };
    let Some(rows) = rows else {
        return Err(refusal(
            "it is JSON in no form that is read: it has no list of things with two numbers each",
        ));
    };
    let layout = Layout::new(&levels, rows);
    if layout.own_keys > MAX_NAMES {
        return Err(refusal(&format!("its keys are past the limit of {MAX_NAMES}")));
    }
    let decimal = contents.options.decimal_mark.or_else(|| mark_of_texts(first_cells(&file).into_iter()));
    let most_bytes = (MAX_GROWTH * contents.text.len() + (1 << 20)).min(MAX_BYTES as usize);
    let mut writer = Writer { layout: &layout, decimal, most_bytes, text: String::new() };
    writer.write_lists(&file, 0, &[]);
    let text = writer.text;
    if text.len() > most_bytes {
        return Err(refusal(&format!(
            "as a table, it is past the limit of {MAX_GROWTH} times its size, or 2 GB"
        )));
    }
    let remarks = layout.left_out(is_coordinate);
    let indices = layout.columns_of_lists.iter().filter_map(|columns| columns.index).collect();
    Ok(Flat { header: layout.header, text, decimal, indices, remarks })
}

fn parse(contents: &Contents) -> Result<Node, Error> {
    if !is_lines(&contents.text) {
        return contents.json("valid JSON");
    }
    let values = serde_json::Deserializer::from_str(&contents.text).into_iter();
    Ok(Node::List(
        values.collect::<Result<_, _>>().map_err(|error| contents.refuse_json("JSON Lines", &error))?,
    ))
}

/// Those of the first records of each list.
fn first_cells(record: &Record) -> Vec<&Cell> {
    let inner = record.lists.iter().flat_map(|(_, records)| records.iter().take(200)).flat_map(first_cells);
    record.cells.iter().map(|(_, cell)| cell).chain(inner).collect()
}

struct Writer<'a> {
    layout: &'a Layout<'a>,
    decimal: Option<char>,
    /// It stops once the text is longer.
    most_bytes: usize,
    text: String,
}

impl Writer<'_> {
    /// Writes the rows under `record`, whose lists are at `depth`. `around` has the cells of the outer records.
    fn write_lists(&mut self, record: &Record, depth: usize, around: &[Option<&Cell>]) {
        let Layout { levels, columns_of_lists, header, .. } = self.layout;
        let Some(columns) = columns_of_lists.get(depth) else { return self.write_row(around) };
        let children = &levels.0[levels.0[columns.levels[0]].parent].children;
        for (name, records) in &record.lists {
            if children.get(name).is_none_or(|level| columns.levels.binary_search(level).is_err()) {
                continue;
            }
            let group = Cell::Text(name.clone());
            for (index, record) in records.iter().enumerate() {
                if self.text.len() > self.most_bytes {
                    return;
                }
                let index = record.key.clone().map_or_else(|| Cell::Number(index.to_string()), Cell::Text);
                let mut row = around.to_vec();
                row.resize(header.len(), None);
                let cells =
                    record.cells.iter().map(|(name, cell)| (columns.of_cells.get(&**name).copied(), cell));
                for (column, cell) in cells.chain([(columns.index, &index), (columns.group, &group)]) {
                    if let Some(column) = column {
                        row[column] = Some(cell);
                    }
                }
                self.write_lists(record, depth + 1, &row);
            }
        }
    }

    fn write_row(&mut self, row: &[Option<&Cell>]) {
        for (column, cell) in row.iter().enumerate() {
            if column > 0 {
                self.text.push('\t');
            }
            cell.unwrap_or(&Cell::Empty).write(self.decimal, &mut self.text);
        }
        self.text.push('\n');
    }
}
