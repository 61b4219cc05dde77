//! A JSON list of records as a table, with a row for each record and a column for each key.

use crate::dialect::quoted_cell;
use crate::limits::{MAX_BYTES, MAX_NAMES};
use crate::{Contents, Error};
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::Value;

pub(crate) struct Rows {
    pub header: Vec<String>,
    /// A line for each record, with tabs between the cells.
    pub text: String,
}

/// Whether its first record has two numbers, as one of SportVU's events has not.
pub(crate) fn is_one(text: &str) -> bool {
    let Some(list) = text.trim_start().strip_prefix('[') else { return false };
    let Some(Ok(Record(cells))) = serde_json::Deserializer::from_str(list).into_iter().next() else {
        return false;
    };
    cells.iter().filter(|(_, cell)| cell.parse::<f64>().is_ok()).count() >= 2
}

pub(crate) fn read(contents: &Contents) -> Result<Rows, Error> {
    let records: Vec<Record> = contents.json("a list of records")?;
    let mut header: Vec<String> = Vec::new();
    let mut text = String::new();
    for Record(cells) in records {
        let mut row = vec![String::new(); header.len()];
        for (key, cell) in cells {
            match header.iter().position(|known| *known == key) {
                Some(column) => row[column] = cell,
                None if header.len() == MAX_NAMES => {
                    return Err(Error::content(
                        contents.path,
                        format!("its keys are past the limit of {MAX_NAMES}"),
                    ));
                }
                None => {
                    header.push(key);
                    row.push(cell);
                }
            }
        }
        text += &row.join("\t");
        text.push('\n');
        if text.len() as u64 > MAX_BYTES {
            return Err(Error::content(contents.path, "as a table, it is larger than the limit of 2 GB"));
        }
    }
    Ok(Rows { header, text })
}

/// Keys and cells in the file's order, as supervision's frame is likely the last.
struct Record(Vec<(String, String)>);

impl<'de> Deserialize<'de> for Record {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Record {
    type Value = Self;

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("a record")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((key, value)) = map.next_entry()? {
            let cell = match value {
                Value::Null => String::new(),
                Value::Number(number) => number.to_string(),
                Value::String(text) => quoted_cell(&text),
                other => quoted_cell(&other.to_string()),
            };
            self.0.push((key, cell));
        }
        Ok(self)
    }
}
