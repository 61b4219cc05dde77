use std::path::{Path, PathBuf};

/// What is wrong with a file's content.
#[derive(Debug, thiserror::Error)]
#[error("{}{}: {cause}", path.display(), place.as_ref().map_or(String::new(), |place| format!(", {place}")))]
pub struct Error {
    /// Which file.
    pub path: PathBuf,
    /// Where in it, such as "line 3, column 2".
    pub place: Option<String>,
    /// What is wrong there.
    pub cause: String,
}

impl Error {
    pub(crate) fn content(path: &Path, cause: impl ToString) -> Self {
        Self { path: path.into(), place: None, cause: cause.to_string() }
    }

    pub(crate) fn at(path: &Path, place: String, cause: impl ToString) -> Self {
        Self { place: Some(place), ..Self::content(path, cause) }
    }
}

/// A user's text for a message: short, and with no control characters to upset a terminal.
pub fn quoted(text: &str) -> String {
    let mut characters = text.chars();
    let mut shown = String::new();
    for character in characters.by_ref().take(40) {
        if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    let ellipsis = if characters.next().is_some() { "…" } else { "" };
    format!("`{shown}{ellipsis}`")
}
