//! A label's text, with places for values.

use super::Values;
use label_table::{MAX_TEXT, quoted};
use std::str::FromStr;

/// A text such as `{class} {confidence:.2}`. After a name, `:.2` rounds a number to two decimals, and `:.0%`
/// makes it a percentage. `{{` and `}}` stand for braces.
///
/// ```
/// let template: label_data::Template = "{class} {score:.0%}".parse()?;
/// let values = |name: &str| Some(if name == "class" { "buoy" } else { "0.7" }.to_string());
/// assert_eq!(template.fill(&values)?, "buoy 70%");
/// # Ok::<(), label_data::TemplateError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Template(Vec<Piece>);

#[derive(Clone, Debug, PartialEq)]
enum Piece {
    Literal(String),
    Text { name: String },
    Number { name: String, decimals: usize, is_percentage: bool },
}

/// Why a template cannot be read or filled.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum TemplateError {
    /// A brace has no partner, or a pair holds no name.
    #[error("braces must hold a name, as in {{class}}; for a brace itself, write it twice")]
    Braces,
    /// What follows a colon is not known.
    #[error("{} is no format; give up to 9 decimals, as in {{confidence:.2}} or {{confidence:.0%}}", quoted(.0))]
    Format(String),
    /// A value that is to be rounded is no number.
    #[error("the label's text rounds {}, but {} is not a number", quoted(name), quoted(value))]
    NoNumber {
        /// Its name.
        name: String,
        /// What it is instead.
        value: String,
    },
    /// The filled text is too long.
    #[error("the label's text is longer than the limit of {MAX_TEXT} bytes")]
    TooLong,
}

impl FromStr for Template {
    type Err = TemplateError;

    fn from_str(mut rest: &str) -> Result<Self, TemplateError> {
        let mut pieces = Vec::new();
        while let Some(at) = rest.find(['{', '}']) {
            let (before, from_brace) = rest.split_at(at);
            pieces.push(Piece::Literal(before.into()));
            if from_brace.starts_with("{{") || from_brace.starts_with("}}") {
                pieces.push(Piece::Literal(from_brace[..1].into()));
                rest = &from_brace[2..];
            } else {
                let parts = from_brace.strip_prefix('{').and_then(|text| text.split_once('}'));
                let (field, after) = parts.ok_or(TemplateError::Braces)?;
                pieces.push(Piece::of_field(field)?);
                rest = after;
            }
        }
        pieces.push(Piece::Literal(rest.into()));
        Ok(Self(pieces))
    }
}

impl Template {
    /// The names of the values that it takes.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter_map(|piece| match piece {
            Piece::Literal(_) => None,
            Piece::Text { name } | Piece::Number { name, .. } => Some(name.as_str()),
        })
    }

    /// The text for `values`, without spaces at its ends. A value that is missing leaves its place empty.
    pub fn fill(&self, values: &impl Values) -> Result<String, TemplateError> {
        let text = self.0.iter().map(|piece| piece.filled(values)).collect::<Result<String, _>>()?;
        if text.len() > MAX_TEXT { Err(TemplateError::TooLong) } else { Ok(text.trim().into()) }
    }
}

impl Piece {
    /// `field` stood between braces.
    fn of_field(field: &str) -> Result<Self, TemplateError> {
        // A name may hold a colon, as OpenStreetMap's `name:en` does.
        let starts_format = |format: &str| !format.starts_with(char::is_alphabetic);
        let (name, format) = match field.rsplit_once(':') {
            Some((name, format)) if starts_format(format) => (name.trim(), Some(format)),
            _ => (field.trim(), None),
        };
        if name.is_empty() || name.contains('{') {
            return Err(TemplateError::Braces);
        }
        let name = name.into();
        let Some(format) = format else { return Ok(Self::Text { name }) };
        match format.as_bytes() {
            [b'.', digit @ b'0'..=b'9', ending @ ..] if matches!(ending, b"" | b"f" | b"%") => {
                Ok(Self::Number { name, decimals: (digit - b'0').into(), is_percentage: ending == b"%" })
            }
            _ => Err(TemplateError::Format(format.into())),
        }
    }

    fn filled(&self, values: &impl Values) -> Result<String, TemplateError> {
        match self {
            Self::Literal(text) => Ok(text.clone()),
            Self::Text { name } => Ok(values.text(name).unwrap_or_default()),
            Self::Number { name, decimals, is_percentage } => match values.number(name) {
                Some(share) if *is_percentage => Ok(format!("{:.decimals$}%", share * 100.0)),
                Some(number) => Ok(format!("{number:.decimals$}")),
                None if values.is_missing(name) => Ok(String::new()),
                None => {
                    let value = values.text(name).unwrap_or_default();
                    Err(TemplateError::NoNumber { name: name.clone(), value })
                }
            },
        }
    }
}
