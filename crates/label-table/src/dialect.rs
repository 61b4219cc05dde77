use crate::number::count_numbers;
use csv::StringRecord;
use std::borrow::Cow;
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Separator {
    Byte(u8),
    Spaces,
}

/// The first records of a text, as one separator splits them.
pub(crate) struct Trial {
    pub separator: Separator,
    pub records: Vec<StringRecord>,
    /// How many cells most of them have.
    pub width: usize,
}

impl Trial {
    /// Splits the first `count` records by the separator that gives most of them equally many cells. A comma
    /// is the last resort but for spaces, as it may be a decimal mark.
    pub fn detect(text: &str, count: usize) -> Self {
        let mut best = Self::by(Separator::Spaces, text, count);
        for byte in *b",|;\t" {
            let trial = Self::by(Separator::Byte(byte), text, count);
            if trial.merit() >= best.merit() {
                best = trial;
            }
        }
        best
    }

    pub fn by(separator: Separator, text: &str, count: usize) -> Self {
        let records: Vec<_> = separator.records(text).take(count).map(|(_, record)| record).collect();
        let mut widths = BTreeMap::new();
        for record in records.iter().filter(|record| record.len() > 1) {
            *widths.entry(record.len()).or_insert(0) += 1;
        }
        let commonest = widths.into_iter().max_by_key(|&(_, count)| count);
        Self { separator, records, width: commonest.map_or(1, |(width, _)| width) }
    }

    /// Numbers count first, so that one damaged row cannot tip the choice to a wrong separator.
    fn merit(&self) -> (bool, usize) {
        let numeric = self.records.iter().filter(|record| count_numbers(record) >= 2).count();
        let even = self.records.iter().filter(|record| self.width > 1 && record.len() == self.width).count();
        (2 * numeric > self.records.len() / 2, even)
    }
}

impl Separator {
    /// Each record that is not empty, with the line on which it starts. Cells are trimmed.
    ///
    /// The `csv` crate would let a stray quote swallow the rows after it, and knows no quotes after spaces.
    pub fn records(self, mut text: &str) -> impl Iterator<Item = (u64, StringRecord)> {
        let mut next_line = 1;
        let records = std::iter::from_fn(move || {
            text = self.after_blanks(text);
            if text.is_empty() {
                return None;
            }
            let line = next_line;
            let mut record = StringRecord::new();
            loop {
                let (cell, rest) = self.quoted(text).unwrap_or_else(|| self.unquoted(text));
                next_line += cell.matches('\n').count() as u64;
                record.push_field(cell.trim());
                text = self.after_blanks(rest);
                if text.is_empty() || text.starts_with('\n') {
                    text = text.get(1..).unwrap_or("");
                    next_line += 1;
                    return Some((line, record));
                }
                if self != Self::Spaces {
                    text = self.after_blanks(&text[1..]);
                }
            }
        });
        records.filter(|(_, record)| !record.as_slice().is_empty())
    }

    fn ends_cell(self, character: char) -> bool {
        match self {
            Self::Byte(byte) => character == '\n' || character == char::from(byte),
            Self::Spaces => character.is_whitespace(),
        }
    }

    fn after_blanks(self, text: &str) -> &str {
        text.trim_start_matches(|c: char| {
            c.is_whitespace() && c != '\n' && (self == Self::Spaces || !self.ends_cell(c))
        })
    }

    /// The cell that `text` starts with, and the rest.
    fn unquoted(self, text: &str) -> (Cow<'_, str>, &str) {
        let end = text.find(|c| self.ends_cell(c)).unwrap_or(text.len());
        (text[..end].into(), &text[end..])
    }

    /// The quoted cell that `text` starts with, and the rest. Quotes that do not enclose a whole cell are text.
    fn quoted(self, text: &str) -> Option<(Cow<'_, str>, &str)> {
        let inner = text.strip_prefix('"')?;
        let mut end = 0;
        loop {
            end += inner[end..].find('"')?;
            if !inner[end + 1..].starts_with('"') {
                break;
            }
            end += 2;
        }
        let rest = &inner[end + 1..];
        let after = if self == Self::Spaces { rest } else { self.after_blanks(rest) };
        let is_whole_cell = after.chars().next().is_none_or(|next| self.ends_cell(next));
        is_whole_cell.then(|| (inner[..end].replace("\"\"", "\"").into(), rest))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng, rngs::StdRng};

    fn split(separator: Separator, text: &str) -> Vec<String> {
        let spell =
            |(line, cells): (u64, StringRecord)| format!("{line}:{}", Vec::from_iter(&cells).join("|"));
        separator.records(text).map(spell).collect()
    }

    #[test]
    fn quotes_count_only_around_a_whole_cell() {
        let text = "1, \"a,\nb\" ,\n\n\"Big Apple,2\n\"c\" d,3";
        assert_eq!(split(Separator::Byte(b','), text), ["1:1|a,\nb|", "4:\"Big Apple|2", "5:\"c\" d|3"]);
        assert_eq!(split(Separator::Spaces, " \"New York\"\t1  2 \n5\" 3"), ["1:New York|1|2", "2:5\"|3"]);
    }

    #[test]
    fn what_the_csv_crate_writes_is_read_back() {
        let mut rng = StdRng::seed_from_u64(0);
        let mut cell = |_| -> String {
            (0..rng.random_range(0..5))
                .map(|_| ['"', ',', '\t', '\n', ' ', 'é'][rng.random_range(0..6)])
                .collect()
        };
        for byte in [b',', b'\t'] {
            let rows: Vec<Vec<String>> =
                (0..500).map(|_| (0..3).map(&mut cell).chain(["end".into()]).collect()).collect();
            let mut writer = csv::WriterBuilder::new().delimiter(byte).from_writer(Vec::new());
            for row in &rows {
                writer.write_record(row).unwrap();
            }
            let text = String::from_utf8(writer.into_inner().unwrap()).unwrap();
            let written = rows.iter().map(|row| row.iter().map(|cell| cell.trim()).collect::<StringRecord>());
            assert!(Separator::Byte(byte).records(&text).map(|(_, cells)| cells).eq(written));
        }
    }
}
