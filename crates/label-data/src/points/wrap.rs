//! Breaks an area's name into lines, where more of it then lies in the area.

use super::PointSet;
use glam::{DVec2, dvec2};
use label_env::{Bounds, Polygon};

const MOST_LINES: usize = 3;
/// A longer text is a sentence, and would have too many ways to break.
const MOST_WORDS: usize = 12;
/// The share of a label that a further line must bring into its area.
const LEAST_GAIN: f64 = 0.04;
/// How far from its anchor a label is tried, in its own sizes.
const SHIFTS: [f64; 3] = [0.0, -0.2, 0.2];

impl PointSet {
    /// Breaks the names of areas into lines where they then fit better, and sizes their labels anew.
    /// It follows [`size_texts`](Self::size_texts), and takes the same arguments.
    pub fn wrap_names(&mut self, usual: f32, measure: impl Fn(&str, f32) -> DVec2) {
        for (&index, area) in &self.chart.areas {
            let point = &mut self.chart.points[index];
            let text = &self.identities[index].text;
            if !point.has_label() || text.contains('\n') {
                continue;
            }
            let font_size = self.chart.basemap.font_sizes.get(&index).copied().unwrap_or(usual);
            let mut best = share_inside(area, point.anchor, point.size);
            for lines in 2..=MOST_LINES {
                if best + LEAST_GAIN > 1.0 {
                    break;
                }
                let sized = breakings(text, lines).into_iter().map(|text| (measure(&text, font_size), text));
                let Some((size, wrapped)) = sized.min_by(|a, b| a.0.x.total_cmp(&b.0.x)) else { break };
                let share = share_inside(area, point.anchor, size);
                if share > best + LEAST_GAIN {
                    best = share;
                    point.size = size;
                    self.chart.basemap.wrapped.insert(index, wrapped);
                }
            }
        }
    }

    /// A point's text as it is drawn, with the breaks that [`wrap_names`](Self::wrap_names) gave it.
    pub fn drawn_text(&self, index: usize) -> &str {
        self.chart.basemap.wrapped.get(&index).unwrap_or(&self.identities[index].text)
    }
}

/// The most of a label near `anchor` that can lie in `area`.
fn share_inside(area: &Polygon, anchor: DVec2, size: DVec2) -> f64 {
    let shifts = SHIFTS.into_iter().flat_map(|x| SHIFTS.map(|y| dvec2(x, y) * size));
    shifts.map(|shift| area.share_of(&Bounds::around(anchor + shift, size))).fold(0.0, f64::max)
}

/// Each way to set `text` in so many `lines`, which end at a space or after a hyphen.
fn breakings(text: &str, lines: usize) -> Vec<String> {
    let text = text.trim();
    if lines == 1 {
        return vec![text.into()];
    }
    let ends: Vec<usize> = text.match_indices([' ', '-']).map(|(at, _)| at + 1).collect();
    if ends.len() >= MOST_WORDS {
        return Vec::new();
    }
    let halves = ends.into_iter().map(|end| text.split_at(end));
    let has_word = |half: &str| half.contains(char::is_alphabetic);
    let mut all = Vec::new();
    for (first, rest) in halves.filter(|(first, rest)| has_word(first) && has_word(rest)) {
        all.extend(breakings(rest, lines - 1).iter().map(|rest| format!("{}\n{rest}", first.trim_end())));
    }
    all
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_end_at_spaces_and_hyphens_and_each_has_a_word() {
        assert_eq!(breakings("Île-de France", 2), ["Île-\nde France", "Île-de\nFrance"]);
        assert_eq!(breakings("Île-de  France", 3)[0], "Île-\nde\nFrance");
        assert!(breakings("Ward -12", 2).is_empty() && breakings("Chad", 2).is_empty());
    }
}
