//! The simple tracker, for detections that have no ids.

mod track;
mod votes;

pub use votes::Votes;

use label_env::{Rect, Vec2};
use serde::{Deserialize, Serialize};
use track::LiveTrack;

/// A detection that overlaps a followed one by more than this is the same thing, taken for another class.
const DUPLICATE_OVERLAP: f32 = 0.7;
/// A weak detection continues a track only if it overlaps the predicted box by this much.
const WEAK_OVERLAP: f32 = 0.3;

/// Gives detections ids: each continues the track whose predicted box it matches best, or starts one.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Tracker {
    tracks: Vec<LiveTrack>,
    issued: u64,
    /// When the last frame was.
    #[serde(default)]
    last_frame: Option<f64>,
}

/// The track that a detection belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Followed {
    /// From 1. Tracks that are never confirmed have one too.
    pub id: u64,
    /// Whether it has been followed for long enough to be shown, or was in the first frame.
    pub is_confirmed: bool,
}

/// A track and a detection that may be one thing, by their indices.
struct Match {
    track: usize,
    detection: usize,
    likeness: f32,
    /// Strong detections come before weak ones, and confirmed tracks before tentative ones.
    rank: (bool, bool),
}

/// Above 0 if the two may be one thing. Nearness also counts, so that points and fast small boxes match.
fn likeness(predicted: &Rect, found: &Rect) -> f32 {
    let room = (predicted.half + found.half).max(Vec2::splat(24.0));
    predicted.intersection_over_union(found) + 1.0 - ((found.centre - predicted.centre) / room).length()
}

impl Tracker {
    /// The id of each of one frame's `detections`, at `seconds` on any clock. Ids count from 1.
    pub fn identify(&mut self, seconds: f64, detections: &[Rect]) -> Vec<u64> {
        let continued = self.continue_tracks(seconds, detections, &|_| false);
        let id_or_new = |(followed, &rect): (Option<Followed>, &Rect)| {
            followed.unwrap_or_else(|| self.start(rect, seconds, false)).id
        };
        continued.into_iter().zip(detections).map(id_or_new).collect()
    }

    /// As [`Self::identify`], for detections that may be false. A new track is not confirmed at once. A
    /// duplicate starts none, nor does a detection whose index `is_weak`, though that may continue one.
    pub fn follow(
        &mut self,
        seconds: f64,
        detections: &[Rect],
        is_weak: impl Fn(usize) -> bool,
    ) -> Vec<Option<Followed>> {
        let is_first_frame = self.last_frame.is_none();
        let mut followed = self.continue_tracks(seconds, detections, &is_weak);
        for (index, rect) in detections.iter().enumerate() {
            if followed[index].is_some() || is_weak(index) {
                continue;
            }
            let mut others = detections.iter().zip(&followed).filter(|(_, track)| track.is_some());
            let is_duplicate =
                others.any(|(other, _)| other.intersection_over_union(rect) > DUPLICATE_OVERLAP);
            // A single picture has nothing but its first frame.
            if is_first_frame || !is_duplicate {
                followed[index] = Some(self.start(*rect, seconds, !is_first_frame));
            }
        }
        followed
    }

    /// Whether the track `id` may still go on.
    pub fn has(&self, id: u64) -> bool {
        self.tracks.binary_search_by_key(&id, |track| track.id).is_ok()
    }

    fn continue_tracks(
        &mut self,
        seconds: f64,
        detections: &[Rect],
        is_weak: &dyn Fn(usize) -> bool,
    ) -> Vec<Option<Followed>> {
        let last_frame = self.last_frame.replace(seconds).unwrap_or(seconds);
        self.tracks.retain(|track| track.lasts(seconds, last_frame));
        let mut followed = vec![None; detections.len()];
        let mut continued = vec![false; self.tracks.len()];
        for Match { track, detection, .. } in self.matches(seconds, detections, is_weak) {
            if followed[detection].is_none() && !continued[track] {
                continued[track] = true;
                let live = &mut self.tracks[track];
                live.continue_with(detections[detection], seconds);
                followed[detection] = Some(Followed { id: live.id, is_confirmed: !live.is_tentative });
            }
        }
        followed
    }

    /// The best first.
    fn matches(&self, seconds: f64, detections: &[Rect], is_weak: &dyn Fn(usize) -> bool) -> Vec<Match> {
        let mut matches = Vec::new();
        for (track, live) in self.tracks.iter().enumerate() {
            let predicted = live.predicted(seconds);
            let takes_weak =
                |found| !live.is_tentative && predicted.intersection_over_union(found) >= WEAK_OVERLAP;
            for (detection, found) in detections.iter().enumerate() {
                let likeness = likeness(&predicted, found);
                if likeness > 0.0 && (!is_weak(detection) || takes_weak(found)) {
                    let rank = (is_weak(detection), live.is_tentative);
                    matches.push(Match { track, detection, likeness, rank });
                }
            }
        }
        matches.sort_by(|a, b| a.rank.cmp(&b.rank).then(b.likeness.total_cmp(&a.likeness)));
        matches
    }

    fn start(&mut self, rect: Rect, seconds: f64, is_tentative: bool) -> Followed {
        self.issued += 1;
        self.tracks.push(LiveTrack::new(self.issued, rect, seconds, is_tentative));
        Followed { id: self.issued, is_confirmed: !is_tentative }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_survive_a_crossing_and_a_short_gap_but_not_a_long_one() {
        let mut tracker = Tracker::default();
        let at = |x: f32| Rect { centre: Vec2::new(x, 50.0), half: Vec2::new(15.0, 40.0) };
        for frame in (0..60).filter(|frame| !(40..48).contains(frame)) {
            let way = frame as f32 * 5.0;
            assert_eq!(tracker.identify(f64::from(frame) / 25.0, &[at(way), at(302.0 - way)]), [1, 2]);
        }
        assert_eq!(tracker.identify(9.0, &[at(295.0)]), [3]);
    }
}
