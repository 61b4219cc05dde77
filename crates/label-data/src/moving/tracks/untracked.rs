//! Ids for a file's detections. Unlike a live feed, a file shows from a track's start whether it will last.

use crate::Tracker;
use label_env::Rect;
use std::collections::HashMap;

/// If more than this share of the detections would be left out, the frames are no video's, and all are kept.
const MOST_LEFT_OUT: f64 = 0.25;

/// One frame's detections.
pub(super) struct Frame {
    pub seconds: f64,
    pub rects: Vec<Rect>,
    pub are_weak: Vec<bool>,
}

/// The id of each detection of one scene's `frames`, from 1; none if it belongs to no track that lasts.
pub(super) fn identify(frames: &[Frame]) -> Vec<Option<u64>> {
    let ids = of_lasting_tracks(frames);
    let are_weak = frames.iter().flat_map(|frame| &frame.are_weak);
    let of_strong = || ids.iter().zip(are_weak.clone()).filter(|(_, is_weak)| !**is_weak);
    let left_out = of_strong().filter(|(id, _)| id.is_none()).count();
    if left_out as f64 <= MOST_LEFT_OUT * of_strong().count() as f64 {
        return ids;
    }
    identify_all(frames)
}

/// The same, with an id for each.
pub(super) fn identify_all(frames: &[Frame]) -> Vec<Option<u64>> {
    let mut tracker = Tracker::default();
    frames.iter().flat_map(|frame| tracker.identify(frame.seconds, &frame.rects)).map(Some).collect()
}

fn of_lasting_tracks(frames: &[Frame]) -> Vec<Option<u64>> {
    let mut tracker = Tracker::default();
    let mut tracks = Vec::new();
    let mut numbers = HashMap::new();
    for (index, frame) in frames.iter().enumerate() {
        let followed = tracker.follow(frame.seconds, &frame.rects, |detection| frame.are_weak[detection]);
        // The end of the file is no sign that a track was false.
        let is_last = index + 1 == frames.len();
        for track in followed.iter().flatten().filter(|track| track.is_confirmed || is_last) {
            let next = numbers.len() as u64 + 1;
            numbers.entry(track.id).or_insert(next);
        }
        tracks.extend(followed);
    }
    tracks.into_iter().map(|track| numbers.get(&track?.id).copied()).collect()
}
