//! Numbers as people write them, with a point or a comma, and with thousands grouped or not.

use crate::lists::numbers_in;
use csv::StringRecord;

/// What a cell means if its decimal mark is a point, and if it is a comma.
pub(crate) fn meanings(cell: &str) -> [Option<f64>; 2] {
    let cell = cell.replace('\u{2212}', "-");
    [meaning(&cell, '.', ','), meaning(&cell, ',', '.')]
}

/// What a cell means with the mark `decimal`. The `other` mark may then group thousands.
fn meaning(cell: &str, decimal: char, other: char) -> Option<f64> {
    let (whole, fraction) = cell.split_once(decimal).unwrap_or((cell, ""));
    let group_marks = [other, ' ', '\u{a0}', '\u{202f}', '\'', '’'];
    if whole.contains(group_marks) && !are_thousands(whole.trim_start_matches(['-', '+']).split(group_marks))
    {
        return None;
    }
    let point = if cell.contains(decimal) { "." } else { "" };
    format!("{}{point}{fraction}", whole.replace(group_marks, "")).parse().ok()
}

fn are_thousands<'a>(mut groups: impl Iterator<Item = &'a str>) -> bool {
    let leads = groups.next().is_some_and(|group| (1..=3).contains(&group.len()) && !group.starts_with('0'));
    leads && groups.all(|group| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit()))
}

/// Whether a cell holds what data frames, databases and spreadsheets write for a missing number.
pub(crate) fn is_missing(cell: &str) -> bool {
    const WORDS: [&str; 18] = [
        "", "na", "n/a", "n.a.", "<na>", "#n/a", "nan", "-nan", "nat", "null", "none", "\\n", "-", "–", "..",
        "#div/0!", "#value!", "#num!",
    ];
    WORDS.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// Those of a list in brackets count too.
pub(crate) fn count_numbers(record: &StringRecord) -> usize {
    let in_list = |cell: &str| {
        cell.ends_with([']', ')']).then(|| numbers_in(cell)).flatten().filter(|list| list.len() > 1)
    };
    record.iter().map(|cell| in_list(cell).map_or(usize::from(is_number(cell)), |list| list.len())).sum()
}

pub(crate) fn is_number(cell: &str) -> bool {
    cell.contains(|c: char| c.is_ascii_digit()) && meanings(cell) != [None; 2]
}

/// The decimal mark, if the cells that can be read in only one way agree on it.
pub(crate) fn decimal_mark<'a>(cells: impl Iterator<Item = &'a str>) -> Option<char> {
    let mut marks = cells.filter_map(|cell| match meanings(cell) {
        [Some(_), None] => Some('.'),
        [None, Some(_)] => Some(','),
        _ => None,
    });
    let first = marks.next()?;
    marks.all(|mark| mark == first).then_some(first)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_has_each_meaning_that_its_grouping_allows() {
        for (cell, expected) in [
            ("12", [Some(12.0); 2]),
            ("1 234", [Some(1234.0); 2]),
            ("-1,234", [Some(-1234.0), Some(-1.234)]),
            ("0,234", [None, Some(0.234)]),
            ("1234.567", [Some(1234.567), None]),
            ("1,234,567.5", [Some(1_234_567.5), None]),
            ("−1.234,5", [None, Some(-1234.5)]),
            ("1,5e3", [None, Some(1500.0)]),
            ("1,2,3", [None; 2]),
            ("1 m", [None; 2]),
        ] {
            assert_eq!(meanings(cell), expected, "{cell}");
        }
    }
}
