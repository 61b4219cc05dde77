//! Turns a few recorded scenes into endlessly many episodes.

use super::SceneSet;
use glam::{Vec2, vec2, vec3};
use label_env::{InvalidSetting, Scene, Track, View, WorldConfig, within};
use label_place::Viewer;
use rand::rngs::Xoshiro256PlusPlus as Random;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use serde::{Deserialize, Serialize};

/// The longest episode, in seconds.
const LONGEST: f32 = 20.0;

/// How scenes are varied in training.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Augment {
    /// Mirror x and z, each half of the time.
    pub mirror: bool,
    /// Play backwards half of the time.
    pub reverse: bool,
    /// The least and greatest factor on positions.
    pub scale: [f32; 2],
    /// The least and greatest factor on time.
    pub pace: [f32; 2],
    /// The greatest shift of positions, in reaches.
    pub shift: f32,
    /// The share of episodes with two or three scenes laid over each other.
    pub overlays: f32,
    /// The share with a random camera.
    pub views: f32,
    /// The share with labels from half to twice their size.
    pub sizes: f32,
}

/// What happens in one episode.
pub(super) struct Sample {
    /// Its ids are in a random order.
    pub scene: Scene,
    /// How many frames the scene was made for.
    pub frames: usize,
    pub viewer: Viewer,
    pub seconds: f32,
}

/// A recorded track, moved in space and time.
struct MovedTrack<'a> {
    track: &'a Track,
    scale: Vec2,
    shift: Vec2,
    first_frame: f32,
    /// Below zero if it plays backwards.
    frames_a_second: f32,
    label_size: Option<Vec2>,
}

/// One or more recorded scenes, laid over each other.
struct Overlay<'a> {
    tracks: Vec<MovedTrack<'a>>,
    rate: f32,
    seconds: f32,
}

impl Augment {
    pub(crate) fn validate(&self) -> Result<(), InvalidSetting> {
        for (key, [least, most]) in [("augment.scale", self.scale), ("augment.pace", self.pace)] {
            within(key, least, 0.01..=100.0)?;
            within(key, most, least..=100.0)?;
        }
        within("augment.shift", self.shift, 0.0..=1000.0)?;
        let shares = [("overlays", self.overlays), ("views", self.views), ("sizes", self.sizes)];
        shares.into_iter().try_for_each(|(key, share)| within(&format!("augment.{key}"), share, 0.0..=1.0))
    }

    /// A random episode, whose scene runs `spare` seconds past its end.
    pub(super) fn sample(&self, sets: &[SceneSet], seed: u64, spare: f32) -> Sample {
        let rng = &mut Random::seed_from_u64(seed);
        let set = &sets[rng.random_range(0..sets.len())];
        let [overlaid, any_view, any_size] =
            [self.overlays, self.views, self.sizes].map(|share| rng.random::<f32>() < share);
        let mut overlay = Overlay { tracks: Vec::new(), rate: 0.0, seconds: LONGEST };
        let scenes = if overlaid { [2, 2, 3][rng.random_range(0..3)] } else { 1 };
        for _ in 0..scenes {
            let scene = &set.scenes[rng.random_range(0..set.scenes.len())];
            self.add_scene(&mut overlay, scene, set.world.reach, rng);
        }
        overlay.tracks.shuffle(rng);
        let mut viewer = set.viewer.clone();
        if any_view {
            let random = random_view(set.world.label_height, rng);
            if let Viewer::World { view, .. } = &mut viewer {
                *view = random;
            }
        }
        if let Viewer::Tracks { size, .. } = viewer {
            size_labels(&mut overlay.tracks, size, rng);
        }
        if any_size {
            resize_labels(&mut overlay.tracks, set.world.label_size, rng);
        }
        let frames = ((overlay.seconds + spare) * overlay.rate) as usize + 3;
        let record = |(moved, id): (&MovedTrack, u64)| moved.record(id, frames, overlay.rate, &viewer);
        let tracks = overlay.tracks.iter().zip(0..).filter_map(record).collect();
        let scene = Scene { rate: overlay.rate, tracks, ..Scene::default() };
        Sample { scene, frames, viewer, seconds: overlay.seconds }
    }

    fn add_scene<'a>(&self, overlay: &mut Overlay<'a>, scene: &'a Scene, reach: f32, rng: &mut Random) {
        let mut sign = |allowed: bool| if allowed && rng.random() { -1.0 } else { 1.0 };
        let mirror = vec2(sign(self.mirror), sign(self.mirror));
        let direction = sign(self.reverse);
        let [scale, pace] = [self.scale, self.pace].map(|[least, most]| rng.random_range(least..=most));
        let shift = (vec2(rng.random(), rng.random()) * 2.0 - 1.0) * self.shift * reach;
        // Starting late keeps the environments from all being at the same point of their scenes.
        let last = scene.frames().saturating_sub(1) as f32;
        let skipped = (rng.random::<f32>() * (last / 3.0).max(last - LONGEST * scene.rate)).floor();
        let first_frame = if direction > 0.0 { skipped } else { last - skipped };
        let frames_a_second = scene.rate * pace * direction;
        overlay.seconds = overlay.seconds.min((last - skipped) / frames_a_second.abs());
        overlay.rate = scene.rate;
        let last_frame = first_frame + overlay.seconds * frames_a_second;
        for track in &scene.tracks {
            let has_ended = track.end() as f32 <= first_frame.min(last_frame);
            let starts_later = track.start as f32 > first_frame.max(last_frame);
            if !has_ended && !starts_later {
                let scale = mirror * scale;
                let label_size = track.label_size;
                overlay.tracks.push(MovedTrack {
                    track,
                    scale,
                    shift,
                    first_frame,
                    frames_a_second,
                    label_size,
                });
            }
        }
    }
}

impl MovedTrack<'_> {
    /// It as a track of a scene of `frames` at `rate`, if it appears there.
    fn record(&self, id: u64, frames: usize, rate: f32, viewer: &Viewer) -> Option<Track> {
        let dt = 1.0 / rate;
        let source = |frame: usize| self.first_frame + frame as f32 * dt * self.frames_a_second;
        let start = (0..frames).find(|&frame| self.track.position(source(frame)).is_some())?;
        let present = (start..frames).map_while(|frame| self.track.tracked(source(frame), Vec2::ZERO));
        let mut track = Track {
            id,
            start,
            priority: self.track.priority,
            label_size: self.label_size,
            ..Track::default()
        };
        for rect in present.map(|tracked| tracked.rect) {
            if let Viewer::Tracks { size, .. } = viewer {
                // Boxes are mirrored about the middle of their frame, and never turned upside down.
                let middle = size / 2.0;
                let scale = vec2(self.scale.x, self.scale.y.abs());
                track.positions.push(middle + (rect.centre - middle) * scale);
                track.sizes.push(rect.size() * scale.y);
            } else {
                track.positions.push(rect.centre * self.scale + self.shift);
            }
        }
        Some(track)
    }
}

/// Gives the labels of boxes that have no size one height, and widths that vary.
fn size_labels(tracks: &mut [MovedTrack], frame: Vec2, rng: &mut Random) {
    let height = frame.y * rng.random_range(0.02..0.07);
    let width = height * rng.random_range(1.8..4.0);
    let spread = rng.random_range(0.0..0.3);
    for track in tracks {
        let size = vec2(width * (1.0 + spread * rng.random_range(-1.0..1.0)), height);
        track.label_size.get_or_insert(size);
    }
}

/// Makes each label from half to twice its size.
fn resize_labels(tracks: &mut [MovedTrack], usual: Vec2, rng: &mut Random) {
    for track in tracks {
        let both = rng.random_range(-1.0..1.0);
        let stretch = rng.random_range(-0.5..0.5);
        let factor = vec2(both + stretch, both - stretch).clamp(Vec2::NEG_ONE, Vec2::ONE).exp2();
        track.label_size = Some(track.label_size.unwrap_or(usual) * factor);
    }
}

/// A camera that looks at the middle of the ground, from eye level to straight above.
fn random_view(label_height: f32, rng: &mut Random) -> View {
    let unit = label_height.max(1e-3) / WorldConfig::default().label_height;
    let distance = rng.random_range(11.0..26.0) * unit;
    let yaw = rng.random_range(-180.0..180.0_f32);
    let (height, pitch) = if rng.random_bool(0.2) {
        (rng.random_range(1.2..2.1) * unit, rng.random_range(-3.0..8.0_f32))
    } else {
        let pitch = rng.random_range(8.0..100.0_f32).min(90.0);
        (distance * pitch.to_radians().sin() + unit, pitch)
    };
    let back = Vec2::from_angle(yaw.to_radians()) * -distance * pitch.to_radians().cos();
    let mut sometimes =
        |least: f32, most: f32| if rng.random_bool(0.25) { rng.random_range(least..most) } else { 0.0 };
    let orbit = sometimes(-30.0, 30.0);
    let sway = sometimes(0.0, 15.0);
    View {
        position: vec3(back.y, height, back.x),
        pitch,
        yaw,
        fov: rng.random_range(50.0..75.0),
        orbit,
        sway,
        ..View::default()
    }
}
