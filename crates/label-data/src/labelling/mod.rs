//! What the user makes of an input's values: the labels' texts, the objects' teams, and which boxes are kept.

mod cells;
mod filter;
mod template;

pub(crate) use cells::{AskedColumns, Cells, column as column_of_value};
pub use filter::Filter;
pub(crate) use filter::Sieve;
pub use template::{Template, TemplateError};

use crate::{Error, Identity};
use label_table::quoted;
use std::path::Path;

/// The values that every object has.
const OF_IDENTITY: [&str; 3] = ["id", "text", "team"];

/// What is known of one object at one time, by name. A closure from a name to an `Option<String>` is one.
pub trait Values {
    /// The value called `name`, if there is one.
    fn text(&self, name: &str) -> Option<String>;

    /// The same, if it is a finite number.
    fn number(&self, name: &str) -> Option<f64> {
        self.text(name)?.trim().parse().ok().filter(|number: &f64| number.is_finite())
    }

    /// Whether it is absent, or stands for no number, as an empty one does.
    fn is_missing(&self, name: &str) -> bool {
        self.text(name).is_none_or(|text| text.is_empty())
    }
}

impl<F: Fn(&str) -> Option<String>> Values for F {
    fn text(&self, name: &str) -> Option<String> {
        self(name)
    }
}

/// What to make of an input's values. By default, it is taken as it is.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Labelling {
    /// What a label says. Besides the input's values, it may name the object's own `id`, `text` and `team`.
    pub text: Option<Template>,
    /// The names of the values that become an object's [`Identity::team`], by which it is coloured: the first
    /// that is not empty, frame by frame. The input may lack all but the last.
    pub teams: Vec<String>,
    /// Which boxes are kept.
    pub filter: Filter,
    /// Whether a scatter's x and its y are spaced by their logarithms.
    pub logarithmic: [bool; 2],
    /// Whether a table of things that move may have no rows. It then gives one scene with no tracks.
    pub may_be_empty: bool,
}

impl Labelling {
    /// `identity`, with the text and the team that `values` give it.
    pub fn apply(&self, identity: Identity, values: &impl Values) -> Result<Identity, TemplateError> {
        let values = WithIdentity { identity: &identity, values };
        let text = self.text.as_ref().map(|template| template.fill(&values)).transpose()?;
        let mut teams = self.teams.iter().filter_map(|name| values.text(name));
        let team = (!self.teams.is_empty()).then(|| teams.find(|team| !team.is_empty()).unwrap_or_default());
        Ok(Identity {
            name: identity.name,
            text: text.unwrap_or(identity.text),
            team: team.unwrap_or(identity.team),
        })
    }

    /// Refuses to label the input at `path` if it lacks a value. It has those of an identity, and the `known`.
    pub fn check(&self, known: &[&str], path: &Path) -> Result<(), Error> {
        let known = [&OF_IDENTITY, known].concat();
        let Some(name) = self.required_names().find(|name| !known.contains(name)) else { return Ok(()) };
        let known: Vec<_> = known.into_iter().take(30).map(quoted).collect();
        Err(Error::content(path, format!("its objects have no {}, only {}", quoted(name), known.join(", "))))
    }

    /// Labels the `identities` of an input that has no other values.
    pub(crate) fn apply_alone<'a>(
        &self,
        identities: impl IntoIterator<Item = &'a mut Identity>,
        path: &Path,
    ) -> Result<(), Error> {
        self.check(&[], path)?;
        for identity in identities {
            let labelled = self.apply(std::mem::take(identity), &|_: &str| None);
            *identity = labelled.map_err(|error| Error::content(path, error))?;
        }
        Ok(())
    }

    /// Whether it changes what is said of objects.
    pub(crate) fn describes(&self) -> bool {
        self.text.is_some() || !self.teams.is_empty()
    }

    /// The names of the values that an input must have.
    pub(crate) fn required_names(&self) -> impl Iterator<Item = &str> {
        self.text.iter().flat_map(Template::names).chain(self.teams.last().map(String::as_str))
    }

    /// The names of all that it looks at.
    fn names(&self) -> impl Iterator<Item = &str> {
        let mut names: Vec<&str> = self.filter.names().collect();
        names.extend(self.text.iter().flat_map(Template::names));
        names.extend(self.teams.iter().map(String::as_str));
        names.into_iter()
    }
}

/// An input's values, with an identity's. Its id may be a tracker's, and its team from a column of any name.
struct WithIdentity<'a, V> {
    identity: &'a Identity,
    values: &'a V,
}

impl<V: Values> WithIdentity<'_, V> {
    fn own(&self, name: &str) -> Option<&str> {
        match name {
            "id" => Some(&self.identity.name),
            "text" if self.values.text(name).is_none() => Some(self.identity.shown()),
            "team" => Some(&self.identity.team),
            _ => None,
        }
    }
}

impl<V: Values> Values for WithIdentity<'_, V> {
    fn text(&self, name: &str) -> Option<String> {
        self.own(name).map(String::from).or_else(|| self.values.text(name))
    }

    fn number(&self, name: &str) -> Option<f64> {
        self.own(name).map_or_else(|| self.values.number(name), |own| own.parse().ok())
    }

    fn is_missing(&self, name: &str) -> bool {
        self.own(name).map_or_else(|| self.values.is_missing(name), str::is_empty)
    }
}
