//! A square that people cross, alone or side by side. Some stop for a while.

use super::{Body, DT, FRAMES, Random};
use crate::Identity;
use glam::{Vec2, vec2};
use label_env::Track;
use rand::RngExt;

const BOUNDS: Vec2 = vec2(13.0, 7.0);
const WARM_UP: usize = 500;

pub(super) fn identity(id: usize) -> Identity {
    Identity { name: id.to_string(), text: format!("No. {}", id + 1), team: String::new() }
}

struct Walker {
    body: Body,
    exit: Vec2,
    speed: f32,
    /// The frames in which they stand still.
    pause: std::ops::Range<usize>,
    /// The phase of their drift to the left and right.
    phase: f32,
    track: Option<usize>,
}

impl Walker {
    fn walk(&mut self, rng: &mut Random, frame: usize, crowd: &[Body]) {
        let drift = Vec2::from_angle(0.2 * (self.phase + frame as f32 * DT * 0.9).sin());
        let speed = if self.pause.contains(&frame) { 0.0 } else { self.speed };
        let wanted = drift.rotate((self.exit - self.body.position).normalize_or_zero()) * speed;
        let stumble = vec2(rng.random_range(-0.8..0.8), rng.random_range(-0.8..0.8)) * speed;
        self.body.steer(wanted + stumble + self.body.make_way(crowd, 0.8), 4.0);
    }

    /// Adds their position to their track, which starts at `frame` if they have none yet.
    fn record(&mut self, frame: usize, tracks: &mut Vec<Track>) {
        let index = *self.track.get_or_insert(tracks.len());
        if index == tracks.len() {
            tracks.push(Track { id: index as u64, start: frame, ..Track::default() });
        }
        tracks[index].positions.push(self.body.position);
    }
}

/// A point on the edge of the square: 0 and 1 are its ends, 2 and 3 its sides.
fn gate(rng: &mut Random, edge: usize) -> Vec2 {
    let along = rng.random_range(-0.4..0.5) + rng.random_range(-0.4..0.5);
    [vec2(-1.0, along), vec2(1.0, along), vec2(along, -1.0), vec2(along, 1.0)][edge] * BOUNDS
}

fn party(rng: &mut Random, frame: usize) -> impl Iterator<Item = Walker> {
    let from = [0, 0, 0, 1, 1, 1, 2, 3][rng.random_range(0..8)];
    let to = if rng.random_bool(0.75) { from ^ 1 } else { from ^ rng.random_range(2..4) };
    let entry = gate(rng, from);
    let exit = gate(rng, to);
    let speed = rng.random_range(1.15..2.3);
    let stops_at = frame + rng.random_range(50..250);
    let stops_for = if rng.random_bool(0.15) { rng.random_range(50..300) } else { 0 };
    let heading = (exit - entry).normalize();
    let phase = rng.random_range(0.0..6.0);
    let spacing = rng.random_range(0.85..1.45);
    let members = [1, 1, 1, 2, 2, 3][rng.random_range(0..6)];
    (0..members).map(move |place| {
        let beside = heading.perp() * spacing * place as f32;
        let body = Body { position: entry + beside, velocity: heading * speed, ..Body::default() };
        Walker {
            body,
            exit: exit + beside,
            speed,
            pause: stops_at..stops_at + stops_for,
            phase: phase + 0.4 * place as f32,
            track: None,
        }
    })
}

pub(super) fn tracks(rng: &mut Random) -> Vec<Track> {
    let mut walkers: Vec<Walker> = Vec::new();
    let mut tracks = Vec::new();
    let parties_a_second = rng.random_range(0.55..0.85);
    for frame in 0..WARM_UP + FRAMES {
        if rng.random::<f32>() < parties_a_second * DT {
            walkers.extend(party(rng, frame));
        }
        let bodies: Vec<Body> = walkers.iter().map(|walker| walker.body).collect();
        for walker in &mut walkers {
            walker.walk(rng, frame, &bodies);
            if frame >= WARM_UP {
                walker.record(frame - WARM_UP, &mut tracks);
            }
        }
        walkers.retain(|walker| walker.body.position.distance(walker.exit) > 0.6);
    }
    tracks
}
