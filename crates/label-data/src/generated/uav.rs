//! Thirty aircraft on a map, which circle or fly from waypoint to waypoint.

use super::{DT, FRAME_SIZE, FRAMES, Random};
use crate::Identity;
use glam::{Vec2, vec2};
use label_env::Track;
use rand::RngExt;

const SIZE: Vec2 = Vec2::splat(14.0);

pub(super) fn identity(id: usize) -> Identity {
    let flight = ["Kite", "Tern", "Swift"][id / 10];
    Identity { name: id.to_string(), text: format!("{flight} {}", id % 10 + 1), team: flight.into() }
}

pub(super) fn tracks(rng: &mut Random) -> Vec<Track> {
    (0..30).map(|id| flight(rng, id)).collect()
}

fn waypoint(rng: &mut Random) -> Vec2 {
    FRAME_SIZE * vec2(rng.random_range(0.2..0.8), rng.random_range(0.18..0.82))
}

fn flight(rng: &mut Random, id: u64) -> Track {
    let mut position = waypoint(rng);
    let mut goal = waypoint(rng);
    let mut heading = Vec2::from_angle(rng.random_range(0.0..6.3));
    let speed: f32 = rng.random_range(20.0..55.0);
    let circling: Option<f32> = rng.random_bool(0.35).then(|| rng.random_range(0.4..0.9));
    let mut positions = Vec::with_capacity(FRAMES);
    for _ in 0..FRAMES {
        if position.distance(goal) < 60.0 {
            goal = waypoint(rng);
        }
        let turn = circling.unwrap_or(heading.angle_to(goal - position).clamp(-0.7, 0.7));
        heading = Vec2::from_angle(turn * DT).rotate(heading);
        position += heading * speed * DT;
        positions.push(position);
    }
    Track { id, positions, sizes: vec![SIZE; FRAMES], ..Track::default() }
}
