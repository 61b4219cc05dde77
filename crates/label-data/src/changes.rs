//! Labels whose text or size changes over time, such as a speed or a timer.

use crate::{Dataset, Identity};
use glam::Vec2;
use label_env::Track;
use std::collections::BTreeMap;

/// What a label is from one frame on.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Change {
    /// As [`Scene::first_frame`](label_env::Scene::first_frame) counts, so cutting scenes leaves it right.
    pub frame: i64,
    pub identity: Identity,
    /// If the input states one.
    pub label_size: Option<Vec2>,
}

/// By object id, in order of time. An object whose label never changes has no entry.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Changes(pub BTreeMap<u64, Vec<Change>>);

impl Changes {
    fn latest(&self, id: u64, frame: i64) -> Option<&Change> {
        let changes = self.0.get(&id)?;
        changes[..changes.partition_point(|change| change.frame <= frame)].last()
    }

    pub fn forget_sizes(&mut self) {
        for change in self.0.values_mut().flatten() {
            change.label_size = None;
        }
    }
}

impl Dataset {
    /// The object `id`, with the text that it has in `frame`. That is a scene's `first_frame` plus the
    /// frame's index in the scene: for tracks, the input's own number. `id` must be one of its tracks'.
    pub fn identity_at(&self, id: u64, frame: i64) -> &Identity {
        self.changes.latest(id, frame).map_or(&self.identities[id as usize], |change| &change.identity)
    }

    /// What the label of the object `id` shows in `frame`, counted as for [`Dataset::identity_at`].
    pub fn text_at(&self, id: u64, frame: i64) -> &str {
        self.identity_at(id, frame).shown()
    }

    /// The size of the label of `track` in `frame`, counted likewise, if it has been given one.
    pub fn label_size_at(&self, track: &Track, frame: i64) -> Option<Vec2> {
        self.changes.latest(track.id, frame).and_then(|change| change.label_size).or(track.label_size)
    }

    /// All that its labels ever show.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.identities_ever().map(Identity::shown)
    }

    /// Its objects' identities as they start, and as each change leaves them.
    pub fn identities_ever(&self) -> impl Iterator<Item = &Identity> {
        let later = self.changes.0.values().flatten().map(|change| &change.identity);
        self.identities.iter().chain(later)
    }

    /// Gives each label its size in each frame: the input's, or else what `measure` says of its text then.
    ///
    /// A track has one label size, so where that changes, another track of the same id takes over without a
    /// gap. Placers see one object.
    pub fn size_labels(&mut self, measure: impl Fn(&Identity) -> Option<Vec2>) {
        let mut scenes = std::mem::take(&mut self.scenes);
        for scene in &mut scenes {
            for track in std::mem::take(&mut scene.tracks) {
                let size_at = |index: usize| {
                    let frame = scene.first_frame + index as i64;
                    self.label_size_at(&track, frame).or_else(|| measure(self.identity_at(track.id, frame)))
                };
                if self.changes.0.contains_key(&track.id) {
                    let sizes: Vec<_> = (track.start..track.end()).map(size_at).collect();
                    scene.tracks.extend(split_by_size(&track, &sizes));
                } else {
                    let label_size = size_at(track.start);
                    scene.tracks.push(Track { label_size, ..track });
                }
            }
        }
        self.scenes = scenes;
    }
}

/// A track for each stretch in which `sizes`, one for each frame of `track`, stay the same.
fn split_by_size(track: &Track, sizes: &[Option<Vec2>]) -> Vec<Track> {
    let mut parts = Vec::new();
    let mut start = track.start;
    for stretch in sizes.chunk_by(|a, b| a == b) {
        let part = track.excerpt(start..start + stretch.len());
        parts.extend(part.map(|part| Track { start, label_size: stretch[0], ..part }));
        start += stretch.len();
    }
    parts
}
