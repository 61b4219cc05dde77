//! A style's keys, from a file or one at a time.

use super::{Fill, Look};
use crate::{Colour, Error};
use serde::de::DeserializeOwned;
use std::ops::RangeInclusive;
use std::path::Path;
use toml::{Table, Value};

const VERSION: i64 = 1;
const KEYS: &str = "colour_by, palette, colours, line_width, fill, text_colour, font, font_size, side, boxes";

impl Look {
    /// Reads a TOML file. Its `font` is looked for beside it.
    pub fn read(path: &Path) -> Result<Self, label_data::Error> {
        let wrong = |error: &dyn ToString| label_data::Error::content(path, error.to_string().trim_end());
        let mut table: Table = label_data::read_text(path)?.parse().map_err(|error| wrong(&error))?;
        if let Some(version) = table.remove("version").filter(|version| version.as_integer() != Some(VERSION))
        {
            return Err(wrong(&format!(
                "format version {version} is not one that this program reads ({VERSION}); upgrade it"
            )));
        }
        let mut look = Self::default();
        for (key, value) in table {
            look.assign(&key, value).map_err(|error| wrong(&error))?;
        }
        look.font = look.font.map(|font| path.with_file_name(font));
        Ok(look)
    }

    /// Changes one key, such as `line_width` or `colours.car`, to `value`, which is TOML or plain text.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), Error> {
        let value = value.parse().unwrap_or_else(|_| Value::from(value));
        match key.split_once('.') {
            Some((key, entry)) => self.assign(key, Table::from_iter([(entry.into(), value)]).into()),
            None => self.assign(key, value),
        }
    }

    /// The keys that were given, in order, and each in its usual spelling.
    pub fn keys(&self) -> &[String] {
        &self.keys
    }

    fn assign(&mut self, key: &str, value: Value) -> Result<(), Error> {
        let usual = key.replace("color", "colour");
        self.take(&usual, value).map_err(|cause| Error::Style { key: key.into(), cause })?;
        self.keys.push(usual);
        Ok(())
    }

    fn take(&mut self, key: &str, value: Value) -> Result<(), String> {
        match key {
            "colour_by" => self.colour_by = Some(typed(value)?),
            "palette" => self.palette = palette(value)?,
            "colours" => {
                for (name, value) in typed::<Table>(value)? {
                    self.colours.insert(name, colour(value)?);
                }
            }
            "line_width" => self.line_width = Some(number(value, 0.1..=100.0)?),
            "fill" => self.fill = Some(fill(value)?),
            "text_colour" => self.text_colour = Some(colour(value)?),
            "font" => self.font = Some(typed(value)?),
            "font_size" => self.font_size = Some(number(value, 1.0..=1000.0)?),
            "side" => self.side = Some(typed(value)?),
            "boxes" => self.hides_boxes = !typed::<bool>(value)?,
            _ => return Err(format!("a style has no such key; it has {KEYS}")),
        }
        Ok(())
    }
}

fn typed<T: DeserializeOwned>(value: Value) -> Result<T, String> {
    value.try_into().map_err(|error| error.message().into())
}

fn number(value: Value, range: RangeInclusive<f32>) -> Result<f32, String> {
    let number = typed(value).ok().filter(|number| range.contains(number));
    number.ok_or_else(|| format!("expected a number from {} to {}", range.start(), range.end()))
}

fn colour(value: Value) -> Result<Colour, String> {
    let colour = value.as_str().and_then(Colour::parse);
    colour
        .ok_or_else(|| format!(r##"{value} is no colour; write one as in CSS, such as "#ff8800" or "gold""##))
}

fn palette(value: Value) -> Result<Vec<Colour>, String> {
    match value {
        Value::Array(colours) if colours.is_empty() => Err("expected at least one colour".into()),
        Value::Array(colours) => colours.into_iter().map(colour).collect(),
        Value::String(list) if Colour::parse(&list).is_none() => {
            list.split(',').map(|name| colour(name.into())).collect()
        }
        one => Ok(vec![colour(one)?]),
    }
}

fn fill(value: Value) -> Result<Fill, String> {
    match value.as_str() {
        Some("object") => Ok(Fill::Object),
        Some("none") => Ok(Fill::Plain(Colour([0; 4]))),
        _ => colour(value).map(Fill::Plain).map_err(|cause| cause + r#", or "object" or "none""#),
    }
}
