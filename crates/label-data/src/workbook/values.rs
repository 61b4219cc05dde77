//! What a workbook's cells mean: shared texts, and numbers that are styled as dates.

use super::package::{Package, damaged};
use crate::Error;
use crate::table::quoted_cell;
use crate::xml::Element;
use chrono::DateTime;
use std::collections::HashMap;

const TEXTS: &str = "xl/sharedStrings.xml";
const STYLES: &str = "xl/styles.xml";
const SECONDS_A_DAY: f64 = 86_400.0;
/// Fewer days than this are a time of day or a duration, not a date.
const LONGEST_DURATION: f64 = 1000.0;

pub(super) struct Values {
    texts: Vec<String>,
    /// For each style, whether it shows a date or a time.
    shows_time: Vec<bool>,
    /// The workbook's number for 1 January 1970.
    epoch: f64,
    decimal_mark: char,
}

impl Values {
    pub fn read(package: &Package, counts_from_1904: bool, decimal_mark: char) -> Result<Self, Error> {
        Ok(Self {
            texts: if package.has(TEXTS) { shared_texts(package)? } else { Vec::new() },
            shows_time: if package.has(STYLES) { styles_of_time(package)? } else { Vec::new() },
            epoch: if counts_from_1904 { 24_107.0 } else { 25_569.0 },
            decimal_mark,
        })
    }

    /// The `value` of `cell` as a table would write it.
    pub fn spell(&self, package: &Package, cell: &Element, value: &str) -> Result<String, Error> {
        let text = match (cell.attribute("t").unwrap_or("n"), value.trim().parse::<f64>()) {
            ("n", Ok(number)) => return Ok(self.number(cell, number)),
            ("s", _) => {
                let text = value.trim().parse().ok().and_then(|index: usize| self.texts.get(index));
                text.ok_or_else(|| damaged(package.path, "a cell's text is missing"))?
            }
            ("b", Ok(0.0)) => "FALSE",
            ("b", _) => "TRUE",
            _ => value,
        };
        // Excel spells out the first half of a Windows line end.
        Ok(quoted_cell(&text.replace("_x000D_", "")))
    }

    fn number(&self, cell: &Element, number: f64) -> String {
        let style = cell.attribute("s").and_then(|style| style.parse().ok()).unwrap_or(0);
        let is_time = self.shows_time.get(style) == Some(&true) && number >= 0.0;
        let time = is_time.then(|| self.time(number)).flatten();
        time.unwrap_or_else(|| number.to_string().replace('.', &self.decimal_mark.to_string()))
    }

    fn time(&self, days: f64) -> Option<String> {
        let milliseconds = |days: f64| (days * SECONDS_A_DAY * 1000.0).round() as i64;
        if days >= LONGEST_DURATION {
            return Some(
                DateTime::from_timestamp_millis(milliseconds(days - self.epoch))?.naive_utc().to_string(),
            );
        }
        let all = milliseconds(days);
        let seconds = all / 1000;
        let fraction = if all % 1000 == 0 { String::new() } else { format!(".{:03}", all % 1000) };
        Some(format!("{:02}:{:02}:{:02}{fraction}", seconds / 3600, seconds / 60 % 60, seconds % 60))
    }
}

/// Whether `element` is a piece of a text, and no hint at how that is pronounced.
pub(super) fn is_text(element: &Element, around: &[Element]) -> bool {
    element.name == "t" && around.iter().all(|outer| outer.name != "rPh")
}

fn shared_texts(package: &Package) -> Result<Vec<String>, Error> {
    let mut texts = Vec::new();
    let mut text = String::new();
    package.walk(TEXTS, |element, around| {
        if is_text(element, around) {
            text += &element.text;
        } else if element.name == "si" {
            texts.push(std::mem::take(&mut text));
        }
        Ok(())
    })?;
    Ok(texts)
}

fn styles_of_time(package: &Package) -> Result<Vec<bool>, Error> {
    let mut own_formats = HashMap::new();
    let mut styles = Vec::new();
    package.walk(STYLES, |element, around| {
        let format: u32 = element.attribute("numFmtId").and_then(|id| id.parse().ok()).unwrap_or(0);
        match (around.last().map(|parent| parent.name), element.attribute("formatCode")) {
            (Some("numFmts"), Some(code)) => {
                own_formats.insert(format, is_code_of_time(code));
            }
            (Some("cellXfs"), _) => {
                let is_built_in_time = matches!(format, 14..=22 | 27..=36 | 45..=47 | 50..=58);
                styles.push(own_formats.get(&format).copied().unwrap_or(is_built_in_time));
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(styles)
}

/// `h:mm` is one, but not `0.0 "m"` or `[Red]0`.
fn is_code_of_time(code: &str) -> bool {
    let code = code.to_ascii_lowercase();
    let mut marks = code.chars();
    while let Some(mark) = marks.next() {
        match mark {
            'y' | 'm' | 'd' | 'h' | 's' => return true,
            '"' => _ = marks.find(|&mark| mark == '"'),
            '\\' | '_' | '*' => _ = marks.next(),
            '[' => {
                let inside: String = marks.by_ref().take_while(|&mark| mark != ']').collect();
                if ["h", "hh", "m", "mm", "s", "ss"].contains(&inside.as_str()) {
                    return true;
                }
            }
            _ => {}
        }
    }
    false
}
