//! Built-in datasets, made from fixed seeds, with the speed and crowding of the real ones.

mod court;
mod crowd;
mod projected;
mod uav;

use crate::{Dataset, Form, Identity};
use glam::Vec2;
use label_env::{Scene, Track};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus as Random;

const SCENES: u64 = 40;
const RATE: f32 = 25.0;
const FRAMES: usize = 375;
const DT: f32 = 1.0 / RATE;
/// The frame of generated tracks, in pixels.
const FRAME_SIZE: Vec2 = Vec2::new(1280.0, 720.0);

pub(crate) fn by_name(name: &str) -> Option<Dataset> {
    Some(match name {
        "court" => generate(name, court::tracks, court::identity),
        "crowd" => generate(name, crowd::tracks, crowd::identity),
        "street" => generate(name, crowd::tracks, crowd::identity).to_tracks(1),
        "uav" => Dataset { frame: Some(FRAME_SIZE), ..generate(name, uav::tracks, uav::identity) },
        _ => return None,
    })
}

/// `tracks` makes one scene, and `identity` names an object by its id.
fn generate(name: &str, tracks: fn(&mut Random) -> Vec<Track>, identity: fn(usize) -> Identity) -> Dataset {
    let scene = |seed: u64| Scene {
        name: seed.to_string(),
        rate: RATE,
        first_frame: 0,
        tracks: tracks(&mut Random::seed_from_u64(seed)),
    };
    let scenes: Vec<Scene> = (0..SCENES).map(scene).collect();
    let all_tracks = scenes.iter().flat_map(|scene| &scene.tracks);
    let objects = all_tracks.map(|track| track.id as usize + 1).max().unwrap_or(0);
    Dataset::new(name.into(), Form::Generated, scenes, (0..objects).map(identity).collect())
}

/// Someone who runs or walks.
#[derive(Clone, Copy, Default)]
struct Body {
    position: Vec2,
    velocity: Vec2,
    acceleration: Vec2,
}

impl Body {
    /// One frame of heading for the velocity `wanted`. Legs take time to change their push, too.
    fn steer(&mut self, wanted: Vec2, most_acceleration: f32) {
        let push = ((wanted - self.velocity) * 3.5).clamp_length_max(most_acceleration);
        self.acceleration = self.acceleration.lerp(push, 0.35);
        self.velocity += self.acceleration * DT;
        self.position += self.velocity * DT;
    }

    /// The velocity that makes way for those who are about to come within `room` metres.
    fn make_way(&self, others: &[Body], room: f32) -> Vec2 {
        let away = others
            .iter()
            .map(|other| self.position - other.position + (self.velocity - other.velocity) * 0.3);
        away.map(|away| away.normalize_or_zero() * (1.0 - away.length() / room).max(0.0) * 3.0).sum()
    }
}
