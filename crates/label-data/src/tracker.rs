use label_env::{Rect, Vec2};
use serde::{Deserialize, Serialize};

/// Seconds after which a track that finds no detection ends.
const PATIENCE: f64 = 1.0;

/// Gives detections ids: each continues the track whose predicted box it matches best, or starts one.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Tracker {
    tracks: Vec<LiveTrack>,
    issued: u64,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct LiveTrack {
    id: u64,
    rect: Rect,
    velocity: Vec2,
    /// When it last found a detection.
    seen: f64,
}

impl LiveTrack {
    fn predicted(&self, seconds: f64) -> Rect {
        self.rect.shifted(self.velocity * (seconds - self.seen) as f32)
    }

    fn continue_with(&mut self, rect: Rect, seconds: f64) {
        let dt = ((seconds - self.seen) as f32).max(1e-6);
        let measured = (rect.centre - self.rect.centre) / dt;
        self.velocity = self.velocity.lerp(measured, (dt / 0.3).min(1.0));
        self.rect = rect;
        self.seen = seconds;
    }
}

/// A track and a detection that may be one thing, by their indices.
struct Match {
    track: usize,
    detection: usize,
    likeness: f32,
}

/// Above 0 if the two may be one thing. Nearness also counts, so that points and fast small boxes match.
fn likeness(predicted: &Rect, found: &Rect) -> f32 {
    let room = (predicted.half + found.half).max(Vec2::splat(24.0));
    predicted.intersection_over_union(found) + 1.0 - ((found.centre - predicted.centre) / room).length()
}

impl Tracker {
    /// The id of each of one frame's `detections`, at `seconds` on any clock. Ids count from 1.
    pub fn identify(&mut self, seconds: f64, detections: &[Rect]) -> Vec<u64> {
        self.tracks.retain(|track| seconds - track.seen <= PATIENCE);
        let mut ids = vec![None; detections.len()];
        let mut continued = vec![false; self.tracks.len()];
        for Match { track, detection, .. } in self.matches(seconds, detections) {
            if ids[detection].is_none() && !continued[track] {
                continued[track] = true;
                self.tracks[track].continue_with(detections[detection], seconds);
                ids[detection] = Some(self.tracks[track].id);
            }
        }
        let id_or_new = |(id, &rect): (Option<u64>, &Rect)| id.unwrap_or_else(|| self.start(rect, seconds));
        ids.into_iter().zip(detections).map(id_or_new).collect()
    }

    /// The best first.
    fn matches(&self, seconds: f64, detections: &[Rect]) -> Vec<Match> {
        let mut matches = Vec::new();
        for (track, live) in self.tracks.iter().enumerate() {
            let predicted = live.predicted(seconds);
            for (detection, found) in detections.iter().enumerate() {
                let likeness = likeness(&predicted, found);
                if likeness > 0.0 {
                    matches.push(Match { track, detection, likeness });
                }
            }
        }
        matches.sort_by(|a, b| b.likeness.total_cmp(&a.likeness));
        matches
    }

    /// Starts a track, and gives its id.
    fn start(&mut self, rect: Rect, seconds: f64) -> u64 {
        self.issued += 1;
        self.tracks.push(LiveTrack { id: self.issued, rect, velocity: Vec2::ZERO, seen: seconds });
        self.issued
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
