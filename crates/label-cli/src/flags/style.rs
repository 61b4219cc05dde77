//! `--style`, and `--set style.KEY=VALUE`.

use super::effects::left_side;
use super::{Call, Verdict, effects, need};
use crate::failure::wrong_call;
use crate::output::message;
use label_env::{Kind, Side};
use label_view::Look;
use std::path::PathBuf;

/// How the settings of `--set` start that are a style's.
pub const SECTION: &str = "style.";

#[derive(clap::Args)]
pub struct StyleFlag {
    /// A TOML file of colours, lines, fill, font and side; --set style.KEY=VALUE changes one key
    #[arg(long, value_name = "FILE")]
    style: Option<PathBuf>,
}

// Each of its keys is judged alone, by `Style::warn_of_idle`.
effects!(StyleFlag: |_, _call| {
    style => Always,
});

/// A look, with where each of its keys was given.
pub struct Style {
    pub look: Look,
    origins: Vec<String>,
}

impl StyleFlag {
    /// The file's style, with those of `assignments` that are for it.
    pub fn open(&self, assignments: &[String]) -> anyhow::Result<Style> {
        let mut look = Look::default();
        let mut origins = Vec::new();
        if let Some(path) = &self.style {
            look = Look::read(path)?;
            origins.extend(look.keys().iter().map(|key| format!("--style {}: `{key}`", path.display())));
        }
        for assignment in assignments {
            let Some(key) = left_side(assignment).strip_prefix(SECTION) else { continue };
            let wrong = |cause: &dyn std::fmt::Display| wrong_call(format!("--set {assignment}: {cause}"));
            let (_, value) = assignment.split_once('=').ok_or_else(|| wrong(&"expected style.KEY=VALUE"))?;
            look.set(key, value.trim()).map_err(|error| wrong(&error))?;
            origins.push(format!("--set {assignment}"));
        }
        Ok(Style { look, origins })
    }
}

impl Style {
    /// Warns of each key that has no effect on `call`.
    pub fn warn_of_idle(&self, call: &Call) {
        for (key, origin) in self.look.keys().iter().zip(&self.origins) {
            if let Err(why) = self.verdict(key, call) {
                message(format_args!("warning: {origin} has no effect: {why}"));
            }
        }
    }

    fn verdict(&self, key: &str, call: &Call) -> Verdict {
        let drawn = need(call.draws(), "nothing is drawn");
        let has_boxes = call.input.kind == Kind::Tracks && !call.input.is_tagged;
        let without = |flag, why| need(call.given.values(flag).is_empty(), why);
        match key {
            "font" => without("font", "--font overrides it").and(drawn.or(call.measures_text())),
            "font_size" => without("font-size", "--font-size overrides it")
                .and(call.in_pixels())
                .and(call.measures_text()),
            "side" if call.input.kind == Kind::Points => {
                need(self.look.side != Some(Side::Centre), "a label never covers its point")
            }
            "side" => need(has_boxes, "a world's labels and tags stand above their objects"),
            "boxes" => drawn.and(need(has_boxes, "the input has no boxes")),
            _ => drawn,
        }
    }
}
