//! The future as it turned out, for a placer that can wait.

use super::Search;
use super::future::{Future, Pose};
use crate::{Board, Label};
use serde::{Deserialize, Serialize};
use std::collections::VecDeque;
use std::ops::Range;

/// Neighbours are looked for at every so many moments.
const NEIGHBOUR_STRIDE: usize = 3;

/// The objects of the frame that is being placed, and of those to come.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Recording {
    frames: VecDeque<Frame>,
    /// Frames that are done with, for their buffers.
    #[serde(skip)]
    spare: Vec<Frame>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct Frame {
    /// In seconds, from any start.
    time: f64,
    /// In order of id.
    sightings: Vec<Sighting>,
    /// The ids of each sighting's neighbours.
    neighbours: Vec<u64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Sighting {
    id: u64,
    pose: Pose,
    neighbours: Range<usize>,
}

impl Frame {
    fn find(&self, id: u64) -> Option<&Sighting> {
        let index = self.sightings.binary_search_by_key(&id, |sighting| sighting.id).ok()?;
        Some(&self.sightings[index])
    }

    /// That of `id` in this frame, which is `time` seconds ahead. Its label is taken to stay as shown as it is now.
    fn pose(&self, id: u64, shown_now: Option<bool>, time: f32, search: &Search) -> Pose {
        let pose = self.find(id).map_or(Pose::ABSENT, |sighting| sighting.pose);
        let blur = (search.blur + search.blur_growth * time) * pose.label.size().y;
        Pose { shown: shown_now.unwrap_or(pose.shown), blur, ..pose }
    }
}

impl Future {
    /// Adds a row for the label at `index`. `recording` starts with the frame of `board`.
    pub fn push_recorded(&mut self, board: &Board, index: usize, recording: &Recording, search: &Search) {
        let (id, shown) = (board.labels()[index].id(), board.picture().items()[index].shown);
        let pose = |time| recording.frames[recording.nearest(time)].pose(id, Some(shown), time, search);
        self.poses.extend(self.moments.iter().map(|moment| pose(moment.time)));
    }
}

impl Recording {
    /// Adds a frame that comes `dt` seconds after the last. Where `board`'s labels are does not matter.
    pub fn push(&mut self, board: &Board, dt: f32) {
        let mut frame = self.spare.pop().unwrap_or_default();
        let dt = if dt.is_finite() { dt.max(0.0) } else { 0.0 };
        frame.time = self.frames.back().map_or(0.0, |last| last.time + f64::from(dt));
        frame.sightings.clear();
        frame.neighbours.clear();
        frame.neighbours.reserve(board.labels().len() * crate::MAX_OBSTACLES);
        for (index, (label, item)) in board.labels().iter().zip(board.picture().items()).enumerate() {
            let start = frame.neighbours.len();
            let near = board.picture().neighbours(index);
            frame.neighbours.extend(near.iter().map(|other| board.labels()[other].id()));
            let pose = Pose::of(label, item, 0.0);
            frame.sightings.push(Sighting {
                id: label.id(),
                pose,
                neighbours: start..frame.neighbours.len(),
            });
        }
        self.frames.push_back(frame);
    }

    /// Drops the oldest frame, once it is placed.
    pub fn pop(&mut self) {
        self.spare.extend(self.frames.pop_front());
    }

    /// Drops all frames.
    pub fn clear(&mut self) {
        self.spare.extend(self.frames.drain(..));
    }

    /// Seconds from its oldest frame to its newest.
    pub fn seconds(&self) -> f32 {
        self.time_of(self.frames.len().saturating_sub(1)).unwrap_or(0.0)
    }

    /// Seconds from its oldest frame to the one at `index`.
    pub(super) fn time_of(&self, index: usize) -> Option<f32> {
        Some((self.frames.get(index)?.time - self.frames[0].time) as f32)
    }

    /// The index of the frame nearest to `seconds` after the oldest.
    fn nearest(&self, seconds: f32) -> usize {
        let time = self.frames[0].time + f64::from(seconds);
        let after = self.frames.partition_point(|frame| frame.time < time).min(self.frames.len() - 1);
        let before = after.saturating_sub(1);
        if time - self.frames[before].time < self.frames[after].time - time { before } else { after }
    }
}

/// Buffers for turning a recording into a future.
#[derive(Clone, Debug, Default)]
pub(super) struct Replay {
    /// For each moment, the index of the frame nearest to it.
    frames: Vec<usize>,
    /// The ids that are yet to come, in order.
    coming: Vec<u64>,
    neighbours: Vec<u64>,
}

impl Replay {
    /// Adds the rows of `future`. `recording` starts with the frame of `board`, and its last is taken to last.
    pub fn fill(&mut self, future: &mut Future, board: &Board, recording: &Recording, search: &Search) {
        self.frames.clear();
        self.frames.extend(future.moments.iter().map(|moment| recording.nearest(moment.time)));
        let frames = || self.frames.iter().map(|&frame| &recording.frames[frame]);

        self.coming.clear();
        let later_ids = frames().flat_map(|frame| &frame.sightings).map(|sighting| sighting.id);
        self.coming.extend(later_ids.filter(|&id| board.find(id).is_none()));
        self.coming.sort_unstable();
        self.coming.dedup();
        for id in board.labels().iter().map(Label::id).chain(self.coming.iter().copied()) {
            let shown_now = board.find(id).map(|index| board.picture().items()[index].shown);
            for (frame, moment) in frames().zip(&future.moments) {
                future.poses.push(frame.pose(id, shown_now, moment.time, search));
            }
        }
    }

    /// The rows of those that come near the label at `index`.
    pub fn neighbours(
        &mut self,
        board: &Board,
        index: usize,
        recording: &Recording,
    ) -> impl Iterator<Item = usize> {
        let Self { frames, coming, neighbours } = self;
        neighbours.clear();
        neighbours.reserve(frames.len() * crate::MAX_OBSTACLES);
        for frame in frames.iter().step_by(NEIGHBOUR_STRIDE).map(|&frame| &recording.frames[frame]) {
            let Some(sighting) = frame.find(board.labels()[index].id()) else { continue };
            neighbours.extend(&frame.neighbours[sighting.neighbours.clone()]);
        }
        // The recording does not know where their labels are.
        let rivals = board.picture().rules().rivals(board, index);
        neighbours.extend(rivals.iter().map(|other| board.labels()[other].id()));
        neighbours.sort_unstable();
        neighbours.dedup();
        let later_row = |id: u64| Some(board.labels().len() + coming.binary_search(&id).ok()?);
        neighbours.iter().filter_map(move |&id| board.find(id).or_else(|| later_row(id)))
    }
}
