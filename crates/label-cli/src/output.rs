//! Results go to standard output, and messages to standard error.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use label_view::Canvas;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

/// Prints a result. Unlike `println!`, it does not panic when the pipe is closed.
pub fn result(text: impl Display) -> anyhow::Result<()> {
    Ok(writeln!(io::stdout(), "{text}")?)
}

/// Prints a message; nobody listening is no reason to stop.
pub fn message(text: impl Display) {
    writeln!(io::stderr(), "{text}").ok();
}

/// Rows as aligned columns. The first `text_columns` are set left, and the others right.
pub fn table(rows: &[Vec<String>], text_columns: usize) -> String {
    let width = |column: usize| {
        rows.iter().filter_map(|row| Some(row.get(column)?.chars().count())).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).enumerate();
        let cells = cells.map(|(column, (cell, &width))| {
            if column < text_columns { format!("{cell:<width$}") } else { format!("{cell:>width$}") }
        });
        cells.collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// Names and values, one pair a line.
pub fn facts<'a>(facts: impl IntoIterator<Item = (&'a str, String)>) -> String {
    table(&facts.into_iter().map(|(name, value)| vec![name.into(), value]).collect::<Vec<_>>(), 2)
}

/// A path as one word of a command that the user can paste into this system's shell.
pub fn shell_word(path: &Path) -> String {
    let text = path.display().to_string();
    let marks = if cfg!(windows) { r"/\._-+:" } else { "/._-+:," };
    if text.chars().all(|c| c.is_alphanumeric() || marks.contains(c)) {
        text
    } else if cfg!(windows) {
        // cmd.exe knows only double quotes, which no name can hold. A last backslash would escape the closing one.
        format!("\"{}\"", text.trim_end_matches('\\'))
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}

/// The extension in lower case, which chooses an output's format.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Writes a still picture as SVG or PNG, by the extension.
pub fn write_picture(path: &Path, picture: &Canvas) -> anyhow::Result<()> {
    let bytes = if extension(path) == "svg" { picture.to_svg().into() } else { picture.to_png()? };
    Ok(label_data::write_bytes(path, bytes)?)
}

/// A progress bar that appears on a terminal once there is progress to show, and goes when it is dropped.
pub struct Bar(ProgressBar);

impl Bar {
    pub fn new(work: &'static str) -> Self {
        let style = ProgressStyle::with_template("{prefix} {wide_bar} {percent:>3}%")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        Self(ProgressBar::new(1000).with_style(style).with_prefix(work).with_finish(ProgressFinish::AndClear))
    }

    pub fn show(&self, share: f32) {
        self.0.set_position((share * 1000.0) as u64);
    }
}
