use super::{Item, Rules};
use crate::index::{Index, Ranking};
use crate::tracks::TracksRules;
use crate::world::WorldRules;
use crate::{Kind, Rect};
use glam::Vec2;
use serde::{Deserialize, Serialize};

/// The most neighbours that a label in a world takes into account.
pub const MAX_NEIGHBOURS: usize = 12;
/// The most among boxes, which are large enough for many to lie within one label's room.
pub const MAX_OBSTACLES: usize = 28;

/// What is wrong with one label in one frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Conflicts {
    /// Other labels that it overlaps.
    pub labels: u32,
    /// Objects that it hides, its own too.
    pub objects: u32,
    /// Whether its own is among them.
    pub own: bool,
    /// Leaders that its leader crosses.
    pub crossings: u32,
    /// Whether it is not wholly in view while its object's centre is.
    pub off: bool,
}

/// The items that matter most to a label, closest first.
#[derive(Clone, Copy, Debug)]
pub struct Neighbours(pub(crate) Ranking<MAX_OBSTACLES>);

impl Neighbours {
    /// Their indices in the picture.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        self.0.items()
    }
}

/// Everything on the screen in one frame.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Picture {
    kind: Kind,
    half_screen: Vec2,
    items: Vec<Item>,
    index: Index,
    pub(crate) obstacles: Vec<Rect>,
}

impl Default for Picture {
    fn default() -> Self {
        Self {
            kind: Kind::World,
            half_screen: Vec2::ZERO,
            items: Vec::new(),
            index: Index::default(),
            obstacles: Vec::new(),
        }
    }
}

impl Picture {
    pub(crate) fn refill(&mut self, kind: Kind, half_screen: Vec2, items: impl Iterator<Item = Item>) {
        self.kind = kind;
        self.half_screen = half_screen;
        self.items.clear();
        self.items.extend(items);
        let seen = self.items.iter().zip(0..).filter(|(item, _)| item.visible);
        self.index.refill(seen.map(|(item, index)| (item.zone(), index)));
    }

    /// Changes one item, without the cost of sorting all again.
    pub(crate) fn replace(&mut self, index: usize, item: Item) {
        self.items[index] = item;
        self.index.replace(index, item.zone());
    }

    /// What it is a picture of.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// Half the screen's width and height.
    pub fn half_screen(&self) -> Vec2 {
        self.half_screen
    }

    /// Each object with its label.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// The areas that labels keep out of.
    pub fn obstacles(&self) -> &[Rect] {
        &self.obstacles
    }

    /// Whether `point` is on the screen.
    #[inline]
    pub fn shows(&self, point: Vec2) -> bool {
        point.abs().cmple(self.half_screen).all()
    }

    /// Visits at least every item whose object, label or leader reaches into `area`.
    #[inline]
    pub fn within(&self, area: &Rect, mut visit: impl FnMut(usize, &Item)) {
        self.index.overlapping(area, &mut |index| visit(index, &self.items[index]));
    }

    /// What is wrong with the label at `index`.
    pub fn conflicts(&self, index: usize) -> Conflicts {
        let own = &self.items[index];
        let mut found = Conflicts::default();
        if !own.visible {
            return found;
        }
        let hides = |item: &Item| (own.label_depth < item.object_depth) & own.label.overlaps(&item.object);
        found.off = self.shows(own.object.centre) && !self.shows_whole(&own.label);
        found.own = hides(own);
        self.within(&own.zone(), |other_index, other| {
            found.objects += u32::from(hides(other));
            found.labels +=
                u32::from((other_index != index) & other.shown & own.label.overlaps(&other.label));
            found.crossings += u32::from(other.shown & own.leader().crosses(&other.leader()));
        });
        found
    }

    /// The items around the one at `index`, ordered by how close their label or object is to its label,
    /// or their object to its object.
    pub fn neighbours(&self, index: usize) -> Neighbours {
        self.rules().neighbours(self, index)
    }

    pub(crate) fn rules(&self) -> &'static dyn Rules {
        if self.kind == Kind::World { &WorldRules } else { &TracksRules }
    }

    /// Whether all of `rect` is on the screen.
    pub(crate) fn shows_whole(&self, rect: &Rect) -> bool {
        self.shows(rect.centre.abs() + rect.half)
    }

    /// Whether no item but the one at `index` reaches into `area`.
    pub(crate) fn is_alone_in(&self, area: &Rect, index: usize) -> bool {
        !self.any_within(area, |other, _| other != index)
    }

    /// Whether `test` holds for any item that [`within`](Self::within) visits. It stops at the first.
    pub(crate) fn any_within(&self, area: &Rect, mut test: impl FnMut(usize, &Item) -> bool) -> bool {
        self.index.any_overlapping(area, &mut |index| test(index, &self.items[index]))
    }

    /// The `N` other items whose zones have their centres nearest to `point`; none if the one at `index` is unseen.
    pub(crate) fn nearest_to<const N: usize>(&self, point: Vec2, index: usize) -> Ranking<N> {
        let mut found = Ranking::new();
        if self.items[index].visible {
            self.index.nearest(point, index, &mut found);
        }
        found
    }
}
