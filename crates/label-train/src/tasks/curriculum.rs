use label_env::{Scene, Track};
use serde::{Deserialize, Serialize};

/// A curriculum that starts with few labels in a scene.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lessons {
    /// Whether it is used.
    pub enabled: bool,
    /// The most labels in each lesson. If empty, five even steps up to the usual crowd.
    pub labels: Vec<usize>,
    /// The share of the run at which the last lesson starts.
    pub last_from: f32,
}

impl Lessons {
    /// The most labels in each lesson, for these scenes; none for no limit.
    pub(crate) fn limits(&self, scenes: &[&Scene]) -> Vec<Option<usize>> {
        if !self.enabled {
            return vec![None];
        }
        if !self.labels.is_empty() {
            return self.labels.iter().copied().map(Some).collect();
        }
        let usual = scenes.iter().map(|scene| scene.most_objects()).sum::<usize>() / scenes.len().max(1);
        // A large crowd is rounded, which gives `stu` the paper's 4 to 20.
        let last = if usual < 20 { usual.max(1) } else { usual / 5 * 5 };
        (1..=5).map(|lesson| Some((lesson * last).div_ceil(5))).collect()
    }
}

/// Leaves at most `limit` objects in each frame of `scene`. The others wait, in order of id, for one to leave.
pub(super) fn thin_out(scene: &mut Scene, limit: usize) {
    let frames = scene.frames();
    let mut waiting = std::mem::take(&mut scene.tracks);
    waiting.sort_by_key(|track| track.id);
    for frame in 0..frames {
        let present = scene.tracks.iter().filter(|track| track.end() > frame).count();
        let ready = waiting.extract_if(.., |track| (track.start..track.end()).contains(&frame));
        for track in ready.take(limit - present) {
            let rest = track.excerpt(frame..frames);
            scene.tracks.extend(rest.map(|rest| Track { start: frame, ..rest }));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lessons_rise_evenly_to_the_usual_crowd() {
        let lessons = Lessons { enabled: true, labels: Vec::new(), last_from: 0.3 };
        let track = Track { positions: vec![glam::Vec2::ZERO], ..Default::default() };
        for (crowd, limits) in [(9, [2, 4, 6, 8, 9]), (10, [2, 4, 6, 8, 10]), (22, [4, 8, 12, 16, 20])] {
            assert_eq!(
                lessons.limits(&[&Scene { tracks: vec![track.clone(); crowd], ..Scene::default() }]),
                limits.map(Some)
            );
        }
    }

    #[test]
    fn an_object_past_the_limit_waits_for_one_to_leave() {
        let track = |id, start, length| Track {
            id,
            start,
            positions: vec![glam::Vec2::ZERO; length],
            ..Track::default()
        };
        let mut scene =
            Scene { tracks: vec![track(2, 0, 4), track(1, 1, 9), track(0, 2, 1)], ..Scene::default() };
        thin_out(&mut scene, 1);
        assert_eq!(scene.tracks, [track(2, 0, 4), track(1, 4, 6)]);
    }
}
