//! Five against five on a basketball court. Attackers space out, cut and screen; each is guarded.

use super::{Body, DT, FRAMES, Random};
use crate::Identity;
use glam::{Vec2, vec2};
use label_env::Track;
use rand::RngExt;

const BASKET: f32 = 12.7;
const BOUNDS: Vec2 = vec2(13.8, 7.2);
const WARM_UP: usize = 200;

pub(super) fn identity(id: usize) -> Identity {
    let positions = ["PG", "SG", "SF", "PF", "C"];
    let number = [3, 11, 23, 34, 50, 1, 8, 15, 21, 42][id];
    Identity {
        name: id.to_string(),
        text: format!("{} {number}", positions[id % 5]),
        team: ["Home", "Away"][id / 5].into(),
    }
}

#[derive(Clone, Copy, Default)]
struct Intent {
    /// Where an attacker is going.
    goal: Vec2,
    /// Or whose guard they are screening.
    screening: Option<usize>,
    speed: f32,
    /// How far off their guard stays, and to which side.
    cushion: f32,
    shade: f32,
    seconds_left: f32,
}

fn choose(rng: &mut Random, attacker: usize, from: Vec2, basket: Vec2) -> Intent {
    // Each attacker has a sector of their own, as in a spread offence.
    let sector = (attacker as f32 - 2.0) * 0.62;
    let spot = |rng: &mut Random, radius: f32| {
        let way = Vec2::from_angle(sector + rng.random_range(-0.4..0.4)) * vec2(-basket.x.signum(), 1.0);
        (basket + way * radius).clamp(-BOUNDS, BOUNDS)
    };
    let arc = rng.random_range(6.5..10.0);
    let paint = rng.random_range(0.8..3.5);
    let go = |goal, speed, seconds_left| Intent { goal, speed, seconds_left, ..Intent::default() };
    let mut intent = match rng.random_range(0..10) {
        _ if from.distance(basket) > 12.0 => go(spot(rng, arc - 1.0), rng.random_range(2.4..5.0), 4.0),
        0..3 => go(from.lerp(spot(rng, arc), 0.15), 0.8, 2.5),
        3..8 => go(spot(rng, arc), rng.random_range(1.2..3.4), 3.0),
        8 => go(spot(rng, paint), rng.random_range(2.0..4.5), 2.2),
        _ => Intent { screening: Some((attacker + rng.random_range(1..5)) % 5), ..go(from, 2.6, 2.2) },
    };
    intent.cushion = rng.random_range(1.2..3.4);
    intent.shade = rng.random_range(-0.7..0.7);
    intent.seconds_left *= rng.random_range(0.6..1.3);
    intent
}

struct Game {
    /// One team, then the other.
    bodies: [Body; 10],
    /// The team with the ball, and the seconds for which it keeps it.
    attacking: usize,
    possession: f32,
    /// Of each attacker.
    intents: [Intent; 5],
}

impl Game {
    fn new(rng: &mut Random) -> Self {
        let bodies = std::array::from_fn(|_| Body {
            position: vec2(rng.random_range(-6.0..6.0), rng.random_range(-6.0..6.0)),
            ..Body::default()
        });
        let attacking = rng.random_range(0..2);
        let possession = rng.random_range(4.0..24.0);
        Self { bodies, attacking, possession, intents: [Intent::default(); 5] }
    }

    fn step(&mut self, rng: &mut Random) {
        self.possession -= DT;
        if self.possession < 0.0 {
            self.attacking = 1 - self.attacking;
            self.possession = rng.random_range(12.0..24.0);
            for intent in &mut self.intents {
                intent.seconds_left = rng.random_range(0.0..1.2);
            }
        }
        let before = self.bodies;
        for role in 0..5 {
            self.move_pair(rng, role, &before);
        }
    }

    /// Moves the attacker in `role` and their guard, who see the others as they were `before` this frame.
    fn move_pair(&mut self, rng: &mut Random, role: usize, before: &[Body]) {
        let basket = vec2([BASKET, -BASKET][self.attacking], 0.0);
        let first_guard = 5 * (1 - self.attacking);
        let attacker = 5 * self.attacking + role;
        let guard = first_guard + role;
        let Body { position, velocity, .. } = before[attacker];
        let intent = &mut self.intents[role];
        intent.seconds_left -= DT;
        if intent.seconds_left < 0.0 {
            *intent = choose(rng, role, position, basket);
        }
        let goal = intent.screening.map_or(intent.goal, |mate| before[first_guard + mate].position);
        let to_basket =
            (basket - position).clamp_length_max(intent.cushion + 0.04 * position.distance(basket));
        let post = position + Vec2::from_angle(intent.shade).rotate(to_basket);
        let run = ((goal - position) * 1.5).clamp_length_max(intent.speed);
        let follow = (velocity * 0.7 + (post - before[guard].position) * 1.1).clamp_length_max(5.2);
        for (player, wanted) in [(attacker, run), (guard, follow)] {
            let shuffle = vec2(rng.random_range(-1.0..1.0), rng.random_range(-1.0..1.0));
            self.bodies[player].steer(wanted + shuffle + before[player].make_way(before, 1.1), 6.0);
        }
    }
}

pub(super) fn tracks(rng: &mut Random) -> Vec<Track> {
    let mut game = Game::new(rng);
    for _ in 0..WARM_UP {
        game.step(rng);
    }
    let mut tracks: Vec<Track> = (0..10).map(|id| Track { id, ..Track::default() }).collect();
    for _ in 0..FRAMES {
        game.step(rng);
        for (track, body) in tracks.iter_mut().zip(game.bodies) {
            track.positions.push(body.position);
        }
    }
    tracks
}
