//! The rate and the unit that comments above a table state, as PeTrack's `# framerate: 16 fps`.

use crate::Input;
use label_table::metres_in;

/// Comments further down are not looked at.
const FIRST_LINES: usize = 100;

/// Frames a second, as the user or a comment says.
pub(super) fn stated_rate(input: &Input) -> Option<f64> {
    input.reading.rate().or_else(|| commented_rate(input))
}

pub(super) fn commented_rate(input: &Input) -> Option<f64> {
    comments(input).find_map(|comment| rate_in(&words(&comment)))
}

/// The metres in a unit of position, as a comment says.
pub(super) fn commented_metres(input: &Input) -> Option<f64> {
    comments(input).find_map(|comment| unit_in(&words(&comment)))
}

fn comments(input: &Input) -> impl Iterator<Item = String> {
    let lines = input.text.lines().take(FIRST_LINES).map(str::trim_start);
    lines.filter(|line| line.starts_with(['#', '%']) || line.starts_with("//")).map(str::to_lowercase)
}

/// Its words and its numbers, which may touch, as in `25fps`.
fn words(comment: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for run in comment.split(|c: char| !c.is_alphanumeric() && c != '.' && c != ',') {
        let (number, word) = run.split_at(run.find(char::is_alphabetic).unwrap_or(run.len()));
        words.extend([number, word].map(|part| part.trim_matches(['.', ','])));
    }
    words.retain(|word| !word.is_empty());
    words
}

fn rate_in(words: &[&str]) -> Option<f64> {
    (0..words.len()).find_map(|at| {
        let rate =
            words[at].replace(',', ".").parse().ok().filter(|rate| (0.01..=10_000.0).contains(rate))?;
        let is_named = matches!(
            words[..at],
            [.., "framerate" | "fps"]
                | ["rate"]
                | [.., "frame" | "sample" | "sampling", "rate"]
                | [.., "frames", "per", "second"]
        );
        let has_unit = matches!(words[at + 1..], ["fps" | "hz", ..] | ["frames", "per" | "a" | "s", ..]);
        let is_of_filter = words.iter().any(|word| word.contains("filter") || *word == "cutoff");
        (is_named || has_unit && !is_of_filter).then_some(rate)
    })
}

fn unit_in(words: &[&str]) -> Option<f64> {
    let topics = ["unit", "units", "coordinates", "position", "positions", "x"];
    let topic = words.iter().position(|word| topics.contains(word))?;
    (topic + 1..words.len()).find_map(|at| {
        // `in` is a word before it is inches, `4 x 3 m` is a size, and `m/s` a speed.
        let is_other = words[at] == "in"
            || words[at - 1].starts_with(|c: char| c.is_ascii_digit())
            || words.get(at + 1) == Some(&"s");
        let unit = match words[at] {
            "centimetres" | "centimeters" => "cm",
            "millimetres" | "millimeters" => "mm",
            word => word,
        };
        metres_in(unit).filter(|_| !is_other)
    })
}
