//! Which boxes are kept.

use super::Values;
use label_table::quoted;
use std::collections::BTreeSet;

/// What trackers write for a box that has no confidence.
const NO_CONFIDENCE: f64 = -1.0;

/// Which boxes are kept. By default, all are.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Filter {
    /// The least `confidence`. A box that has none, or has -1, is kept.
    pub confidence: Option<f32>,
    /// Each is a `class` in any case, or a `class_id`. If empty, every class is kept.
    pub classes: Vec<String>,
}

impl Filter {
    /// Whether it keeps the box that has `values`.
    pub fn keeps(&self, values: &impl Values) -> bool {
        self.keeps_class(values) && !self.finds_weak(values)
    }

    /// Whether it keeps the class of the box that has `values`, however weak that is.
    pub fn keeps_class(&self, values: &impl Values) -> bool {
        self.classes.is_empty() || self.classes.iter().any(|class| is_of_class(values, class))
    }

    pub(crate) fn finds_weak(&self, values: &impl Values) -> bool {
        self.confidence.is_some_and(|least| confidence(values).is_some_and(|own| (own as f32) < least))
    }

    /// The names of the values that it looks at.
    pub(super) fn names(&self) -> impl Iterator<Item = &'static str> {
        let of_classes = ["class", "class_id"].into_iter().filter(|_| !self.classes.is_empty());
        of_classes.chain(self.confidence.map(|_| "confidence"))
    }
}

fn confidence(values: &impl Values) -> Option<f64> {
    values.number("confidence").filter(|&confidence| confidence != NO_CONFIDENCE)
}

fn is_of_class(values: &impl Values, class: &str) -> bool {
    let class = class.trim().to_lowercase();
    let is_named = |name| values.text(name).is_some_and(|own| own.to_lowercase() == class);
    is_named("class") || is_named("class_id")
}

/// A filter at work on a file, which notes what the user should know.
pub(crate) struct Sieve<'a> {
    filter: &'a Filter,
    kept: usize,
    without_confidence: usize,
    classes: BTreeSet<String>,
    /// The filter's classes that no box has had.
    unmet: Vec<&'a String>,
}

impl<'a> Sieve<'a> {
    pub fn new(filter: &'a Filter) -> Self {
        let unmet = filter.classes.iter().collect();
        Self { filter, kept: 0, without_confidence: 0, classes: BTreeSet::new(), unmet }
    }

    pub fn keeps(&mut self, values: &impl Values) -> bool {
        if !self.unmet.is_empty() {
            self.unmet.retain(|class| !is_of_class(values, class));
            self.classes.extend(values.text("class").filter(|class| !class.is_empty()));
        }
        let is_kept = self.filter.keeps(values);
        let is_unjudged = is_kept && self.filter.confidence.is_some() && confidence(values).is_none();
        self.kept += usize::from(is_kept);
        self.without_confidence += usize::from(is_unjudged);
        is_kept
    }

    /// The warnings, or else why no box is left.
    pub fn finish(self) -> Result<Vec<String>, String> {
        let mut warnings = Vec::from_iter(self.unmet_classes());
        match self.without_confidence {
            0 => {}
            all if all == self.kept => warnings.push("--confidence has no effect: no box has one".into()),
            some => warnings.push(format!("{some} of the boxes have no confidence, and are kept")),
        }
        if self.kept == 0 && *self.filter != Filter::default() {
            warnings.insert(0, "--confidence and --classes keep none of its boxes".into());
            return Err(warnings.join("; "));
        }
        Ok(warnings)
    }

    fn unmet_classes(&self) -> Option<String> {
        let unmet: Vec<_> = self.unmet.iter().map(|class| quoted(class)).collect();
        let known: Vec<_> = self.classes.iter().take(30).map(|class| quoted(class)).collect();
        let known = if known.is_empty() { "none".into() } else { known.join(", ") };
        (!unmet.is_empty())
            .then(|| format!("no box has the class {}; the file has {known}", unmet.join(" or ")))
    }
}
