//! A column's name as words and a unit.

use super::words::OF_BOXES;
use label_table::{metres_in, seconds_in};

/// A column's name without case, spaces, punctuation or anything in brackets.
pub(crate) fn plain_name(name: &str) -> String {
    unbracketed(name).chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

fn unbracketed(name: &str) -> &str {
    name.split(['(', '[']).next().unwrap_or(name)
}

/// What a column's name says.
pub(super) struct Name {
    /// In lower case, without the unit.
    pub words: Vec<String>,
    /// The words run together.
    pub stem: String,
    /// Empty for none.
    pub unit: String,
}

impl Name {
    pub fn new(name: &str) -> Self {
        let (rest, unit) = split_unit(name);
        let mut words = words(unbracketed(rest));
        // The `2d` of `box2d` is no corner's number.
        if let Some(at) = words
            .array_windows()
            .position(|[noun, two, d]| OF_BOXES.contains(&&**noun) && two == "2" && d == "d")
        {
            words.drain(at + 1..at + 3);
        }
        Self { stem: words.concat(), words, unit: unit.into() }
    }

    pub fn is(&self, stems: &[&str]) -> bool {
        stems.contains(&self.stem.as_str())
    }

    pub fn has(&self, words: &[&str]) -> bool {
        self.words.iter().any(|word| words.contains(&word.as_str()))
    }

    /// Whether it is one of `cores` once the words of `fillers` are left out.
    pub fn is_at_core(&self, cores: &[&str], fillers: &[&str]) -> bool {
        let core = self.words.iter().map(String::as_str).filter(|word| !fillers.contains(word));
        cores.contains(&core.collect::<String>().as_str())
    }

    /// Whether it is one of `nouns`, alone or before one of `endings`.
    pub fn is_noun(&self, nouns: &[&str], endings: &[&str]) -> bool {
        let mut rests = nouns.iter().filter_map(|noun| self.stem.strip_prefix(noun));
        rests.any(|rest| rest.is_empty() || endings.contains(&rest))
    }
}

/// `x (ft)`, `x [ft]` and `x_ft` give `x` and `ft`.
fn split_unit(name: &str) -> (&str, &str) {
    // `x_min` is a corner, not minutes.
    let is_unit = |rest: &str, unit: &str| match unit.to_lowercase().as_str() {
        "min" => super::words::is_of_time(&Name {
            words: words(rest),
            stem: plain_name(rest),
            unit: String::new(),
        }),
        "frame" | "frames" => name.ends_with([')', ']']),
        _ => metres_in(unit).or(seconds_in(unit)).is_some() || unit == "px",
    };
    match name.trim_end_matches([')', ']']).rsplit_once(['(', '[', '_', ' ', '/']) {
        Some((rest, unit)) if is_unit(rest, unit.trim()) => (rest, unit.trim()),
        _ => (name, ""),
    }
}

/// A word ends at punctuation, where a capital follows a small letter, and where digits start or end.
fn words(name: &str) -> Vec<String> {
    let characters: Vec<char> = name.chars().collect();
    let go_together = |a: &char, b: &char| {
        let is_hump = a.is_lowercase() && b.is_uppercase();
        a.is_alphanumeric() && b.is_alphanumeric() && a.is_numeric() == b.is_numeric() && !is_hump
    };
    let words = characters.chunk_by(go_together).filter(|word| word[0].is_alphanumeric());
    words.map(|word| word.iter().flat_map(|c| c.to_lowercase()).collect()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_falls_into_words_and_a_unit() {
        for (written, words, unit) in [
            ("nflId", "nfl id", ""),
            ("bbox_x1", "bbox x 1", ""),
            ("Local X (ft)", "local x", "ft"),
            ("x_min", "x min", ""),
            ("time_min", "time", "min"),
            ("", "", ""),
        ] {
            let name = Name::new(written);
            assert_eq!((name.words.join(" ").as_str(), name.unit.as_str()), (words, unit));
        }
    }
}
