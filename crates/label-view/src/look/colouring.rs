//! Which object gets which colour.

use super::Look;
use crate::Colour;
use label_data::Identity;
use label_env::Rect;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// How many objects that have left, and how many groups, are remembered. A feed without end has no more.
const MEMORY: usize = 10_000;

/// An object in one frame.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub id: u64,
    /// Only its distance to the others counts, so any unit will do.
    pub rect: Rect,
    pub identity: &'a Identity,
}

/// What decides an object's colour.
enum Choice<'a> {
    Given(Colour),
    /// All with this value share a colour.
    Group(&'a str),
    /// One of its own, unlike its neighbours'.
    Own,
}

impl Look {
    /// The input's values that objects are coloured by. They must reach it as the objects' teams, by way of
    /// [`Labelling::teams`](label_data::Labelling::teams).
    pub fn columns(&self) -> Vec<String> {
        match self.colour_by.as_deref() {
            Some("id") => Vec::new(),
            Some(column) => vec![column.into()],
            None => vec!["color".into(), "team".into()],
        }
    }

    /// What the object is coloured by. None if that is its id.
    fn value<'a>(&self, identity: &'a Identity) -> Option<&'a str> {
        match self.colour_by.as_deref() {
            Some("id") => None,
            None if identity.team.is_empty() => None,
            _ => Some(&identity.team),
        }
    }

    fn choice<'a>(&self, identity: &'a Identity) -> Choice<'a> {
        let value = self.value(identity);
        let named = self.colours.get(value.unwrap_or(&identity.name)).copied();
        let given = named.or_else(|| Colour::parse(value?));
        given.map(Choice::Given).or(value.map(Choice::Group)).unwrap_or(Choice::Own)
    }

    /// The group of an object whose colour is its group's.
    fn group<'a>(&self, identity: &'a Identity) -> Option<&'a str> {
        match self.choice(identity) {
            Choice::Group(name) => Some(name),
            Choice::Given(_) | Choice::Own => None,
        }
    }

    /// What of its colours cannot be used on an input of these `identities`.
    pub fn warnings<'a>(&self, identities: impl IntoIterator<Item = &'a Identity>) -> Vec<String> {
        let mut values = BTreeSet::new();
        let mut groups = BTreeSet::new();
        for identity in identities {
            values.insert(self.value(identity).unwrap_or(&identity.name));
            groups.extend(self.group(identity));
        }
        let mut warnings = Vec::new();
        if let Some(code) = groups.iter().find(|name| name.starts_with('#') || name.starts_with("rgb")) {
            warnings.push(format!("`{code}` is no CSS colour, so it gets one of the palette"));
        }
        if let Some(column) = self.colour_by.as_ref().filter(|_| values.iter().all(|value| value.is_empty()))
        {
            warnings.push(format!("no object has a `{column}` to colour it by, so all get one colour"));
        }
        for name in self.colours.keys().filter(|name| !values.contains(name.as_str())) {
            warnings.push(format!(
                "the style's `colours.{name}` has no effect: no object is coloured by that value"
            ));
        }
        warnings
    }
}

/// A colour of the palette that one object holds.
#[derive(Clone, Copy, Debug)]
struct Held {
    index: usize,
    /// How many objects had been seen, over all frames, when this one last was.
    seen: usize,
}

/// Colours objects frame by frame, and never looks ahead, so a still has the colours of the video.
#[derive(Clone, Debug)]
pub(crate) struct Colouring {
    look: Look,
    palette: Vec<Colour>,
    /// Each group's place in the palette.
    groups: BTreeMap<String, usize>,
    held: HashMap<u64, Held>,
    seen: usize,
}

impl Colouring {
    /// The groups among `known` get their colours in the order of their names, whichever appears first.
    pub fn new<'a>(look: &Look, usual: &[Colour], known: impl IntoIterator<Item = &'a Identity>) -> Self {
        let names: BTreeSet<&str> = known.into_iter().filter_map(|identity| look.group(identity)).collect();
        Self {
            look: look.clone(),
            palette: if look.palette.is_empty() { usual.to_vec() } else { look.palette.clone() },
            groups: names.into_iter().map(String::from).zip(0..).collect(),
            held: HashMap::new(),
            seen: 0,
        }
    }

    /// The same for the dots of a map. Those have one colour unless a column, or the style, says otherwise.
    pub fn of_dots(look: &Look, usual: &[Colour], known: &[Identity]) -> Self {
        let mut colouring = Self::new(look, usual, known);
        if look.colour_by.is_none() && colouring.groups.is_empty() {
            colouring.palette.truncate(1);
        }
        colouring
    }

    /// The colour of each of the next frame's `subjects`.
    pub fn colours(&mut self, subjects: &[Subject]) -> Vec<Colour> {
        let mut colours: Vec<_> = subjects.iter().map(|subject| self.settled(subject)).collect();
        for (at, subject) in subjects.iter().enumerate() {
            if colours[at].is_none() {
                let others = subjects.iter().zip(&colours);
                let others = others.filter_map(|(other, &colour)| Some((other.rect, colour?)));
                let index = self.least_like(subject.rect, others);
                self.held.insert(subject.id, Held { index, seen: self.seen });
                colours[at] = Some(self.palette[index]);
            }
        }
        self.seen += subjects.len();
        self.forget(MEMORY + subjects.len());
        colours.into_iter().flatten().collect()
    }

    /// Its colour, unless that is still to be chosen.
    fn settled(&mut self, subject: &Subject) -> Option<Colour> {
        let index = match self.look.choice(subject.identity) {
            Choice::Given(colour) => return Some(colour),
            Choice::Group(name) => self.group(name),
            // Beside teams, a colour of its own could be taken for a team's.
            Choice::Own if !self.groups.is_empty() => self.group(""),
            Choice::Own if self.palette.len() == 1 => 0,
            Choice::Own => {
                let held = self.held.get_mut(&subject.id)?;
                held.seen = self.seen;
                held.index
            }
        };
        Some(self.palette[index % self.palette.len()])
    }

    fn group(&mut self, name: &str) -> usize {
        let next = self.groups.len();
        match self.groups.get(name) {
            Some(&index) => index,
            None if next < MEMORY => *self.groups.entry(name.into()).or_insert(next),
            None => name.bytes().map(usize::from).sum(),
        }
    }

    /// The place in the palette of the colour that is least like those of `others`, and the near ones most of all.
    /// None is used twice while another is free.
    fn least_like(&self, rect: Rect, others: impl Iterator<Item = (Rect, Colour)>) -> usize {
        let mut nearness = BTreeMap::new();
        for (other, Colour(colour)) in others {
            let distance = rect.centre.distance(other.centre) + rect.gap(&other);
            *nearness.entry(colour).or_insert(0.0) += 1.0 / (distance * distance + 1e-6);
        }
        let confusion = |colour: &Colour| -> f32 {
            nearness.iter().map(|(&other, nearness)| nearness * colour.likeness(Colour(other))).sum()
        };
        let is_free = |colour: &Colour| !nearness.contains_key(&colour.0);
        let any_free = self.palette.iter().any(is_free);
        let choices = self.palette.iter().enumerate().filter(|(_, colour)| !any_free || is_free(colour));
        let confusions = choices.map(|(index, colour)| (index, confusion(colour)));
        confusions.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index)
    }

    /// Keeps the `most` objects that were seen last, once it holds twice as many.
    fn forget(&mut self, most: usize) {
        if self.held.len() > 2 * most {
            let mut times: Vec<_> = self.held.values().map(|held| held.seen).collect();
            let (_, &mut oldest, _) = times.select_nth_unstable(self.held.len() - most);
            self.held.retain(|_, held| held.seen >= oldest);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::canvas::ON_FOOTAGE;
    use glam::{Vec2, vec2};

    #[test]
    fn an_endless_feed_keeps_its_colours_in_bounded_memory() {
        let identity = Identity::default();
        let subject =
            |id, x| Subject { id, rect: Rect { centre: vec2(x, 0.0), half: Vec2::ONE }, identity: &identity };
        let mut colouring = Colouring::new(&Look::default(), &ON_FOOTAGE[..2], []);
        let lasting = colouring.colours(&[subject(1, 5.0), subject(0, 0.0)])[1];
        for id in 2..3 * MEMORY as u64 {
            let colours = colouring.colours(&[subject(id, 5.0), subject(0, 0.0)]);
            assert!(colours[0] != lasting && colours[1] == lasting);
        }
        assert!(colouring.held.len() <= 2 * MEMORY + 4);
    }
}
