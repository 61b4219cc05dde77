//! Which label stands where, and from which magnification.

use super::NEVER;
use super::index::Index;
use super::stance::Stance;
use glam::DVec2;
use label_env::{Bounds, Instance, PointLabel};

/// A label's magnification is rounded up to this many steps a unit.
const GRAIN: f64 = 1000.0;

/// One of a label's stances, and the magnification from which it shows there.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Entry {
    pub stance: usize,
    pub from: f64,
}

impl Entry {
    pub const HIDDEN: Self = Self { stance: 0, from: NEVER };
}

/// No two labels are in each other's way at any magnification at which both show.
pub(super) struct Schedule<'a> {
    instance: &'a Instance,
    pub zoom: f64,
    /// By point.
    pub stances: Vec<Vec<Stance>>,
    entries: Vec<Entry>,
    index: Index,
}

impl<'a> Schedule<'a> {
    /// One in which only the pinned labels show.
    pub fn new(instance: &'a Instance, stances: Vec<Vec<Stance>>, zoom: f64) -> Self {
        let points = &instance.chart.points;
        let anchors = points.iter().map(|point| if point.has_label() { point.anchor } else { DVec2::ZERO });
        let index = Index::new(anchors.map(|anchor| Bounds::between(anchor, anchor)).collect());
        let mut schedule =
            Self { instance, zoom, stances, entries: vec![Entry::HIDDEN; points.len()], index };
        for point in (0..points.len()).filter(|&point| instance.pinned(point).is_some()) {
            schedule.set(point, Entry { stance: 0, from: 1.0 });
        }
        schedule
    }

    pub fn entry(&self, point: usize) -> Entry {
        self.entries[point]
    }

    /// Gives a label `entry`, which should be free, and returns the one that it had.
    pub fn set(&mut self, point: usize, entry: Entry) -> Entry {
        if entry.from < NEVER {
            self.index.show(point, self.stances[point][entry.stance].extent, entry.from);
        } else if self.entries[point].from < NEVER {
            self.index.hide(point);
        }
        std::mem::replace(&mut self.entries[point], entry)
    }

    /// The magnification from which a label could show in `stance`, and the label that it waits for. The search
    /// gives up at `enough`.
    pub fn free_from(&self, point: usize, stance: usize, enough: f64) -> (f64, Option<usize>) {
        let points = &self.instance.chart.points;
        let anchor = points[point].anchor;
        let own = &self.stances[point][stance];
        self.index.last_in_way(anchor, &own.extent, [own.floor, enough], |other| {
            if other == point {
                return 0.0;
            }
            let theirs = &self.stances[other][self.entries[other].stance];
            own.parts_from(theirs, points[other].anchor - anchor, &self.instance.config, self.zoom)
        })
    }

    /// The magnification from which a label shows, times the handicap of its stance.
    pub fn lateness(&self, point: usize, Entry { stance, from }: Entry) -> f64 {
        if from < NEVER { from * self.stances[point][stance].handicap } else { NEVER }
    }

    /// Gives a label the best liked of the stances in which it is least late. Says whether that is a change.
    pub fn show_soonest(&mut self, point: usize) -> bool {
        let old = self.entries[point];
        let mut best = old;
        for stance in 0..self.stances[point].len() {
            let lateness = self.lateness(point, best);
            let enough = lateness / self.stances[point][stance].handicap * (1.0 + 1e-9);
            let (from, _) = self.free_from(point, stance, enough);
            let entry = Entry { stance, from };
            if from < enough && (self.lateness(point, entry), stance) < (lateness, best.stance) {
                best = entry;
            }
        }
        if best != old {
            self.set(point, best);
        }
        best != old
    }

    /// Each point's label.
    pub fn labels(&self) -> Vec<PointLabel> {
        let mut labels = self.instance.labels(&vec![None; self.entries.len()]);
        for (point, entry) in self.entries.iter().enumerate().filter(|(_, entry)| entry.from < NEVER) {
            let anchor = self.instance.chart.points[point].anchor;
            let stance = &self.stances[point][entry.stance];
            let label = &mut labels[point];
            label.bounds = stance.label.shifted(anchor);
            label.leader = stance.leader.map(|end| anchor + end);
            label.shown = entry.from <= 1.0;
            label.min_zoom = Some(((entry.from * GRAIN).ceil() / GRAIN).min(self.zoom));
        }
        labels
    }
}
