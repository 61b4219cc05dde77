//! A view of the busiest part of a ground, for things that crowd too closely to be told apart in a view of all.

use crate::setup::{READABLE_GROUND, fit, world_scale};
use crate::{Dataset, Setup};
use glam::Vec2;
use label_env::Scene;

/// A thing's room is the distance to its third neighbour, as pairs that keep together do no harm.
const NEIGHBOUR: usize = 3;
/// The room with which labels of the standard world seldom meet, in metres.
const USUAL_ROOM: f32 = 2.5;
/// How many times smaller than that the room must look for a view to be too wide.
const TOO_WIDE: f32 = 3.0;
/// How many moments are looked at, and how many things in each.
const MOMENTS: usize = 16;
const PROBES: usize = 64;

/// Where things crowd.
struct Crowd {
    centre: Vec2,
    /// By how much the standard world is scaled for them to have their usual room.
    scale: f32,
}

impl Dataset {
    /// As [`Framing::Fit`](crate::Framing::Fit), but only of the busiest part, if the whole is too crowded.
    pub fn busiest_setup(&self, given: &Setup) -> Setup {
        let corners = self.crowd().map_or_else(
            || self.extent(),
            |Crowd { centre, scale }| [-0.5, 0.5].map(|side| centre + READABLE_GROUND * scale * side),
        );
        fit(given, corners, self.projection.is_some())
    }

    /// Whether a view of all its ground makes labels far too large for the room between its things.
    pub fn is_too_crowded_to_fit(&self) -> bool {
        self.crowd().is_some()
    }

    fn crowd(&self) -> Option<Crowd> {
        if self.frame.is_some() {
            return None;
        }
        let scene = self.scenes.iter().max_by_key(|scene| scene.most_objects())?;
        let moments = (0..scene.frames()).step_by(scene.frames().div_ceil(MOMENTS).max(1));
        let mut rooms: Vec<(f32, Vec2)> = moments.flat_map(|frame| rooms(scene, frame)).collect();
        rooms.sort_by(|a, b| a.0.total_cmp(&b.0));
        rooms.truncate(rooms.len().div_ceil(2));
        let scale = (rooms.last()?.0 / USUAL_ROOM).max(1.0);
        let [min, max] = self.extent();
        let places = || rooms.iter().map(|&(_, place)| place);
        let company = |place: &Vec2| {
            places()
                .filter(|other| (*other - *place).abs().cmplt(READABLE_GROUND * scale / 2.0).all())
                .count()
        };
        let centre = places().max_by_key(company)?;
        (world_scale(max - min, self.projection.is_some()) > TOO_WIDE * scale)
            .then_some(Crowd { centre, scale })
    }
}

/// The room of some of the things in `frame`, each with its place.
fn rooms(scene: &Scene, frame: usize) -> Vec<(f32, Vec2)> {
    let place = |track: &label_env::Track| track.positions.get(frame.checked_sub(track.start)?).copied();
    let places: Vec<Vec2> = scene.tracks.iter().filter_map(place).collect();
    // Fewer always find room.
    if places.len() <= 2 * NEIGHBOUR {
        return Vec::new();
    }
    let room = |&place: &Vec2| {
        let mut distances: Vec<f32> = places.iter().map(|other| other.distance(place)).collect();
        (*distances.select_nth_unstable_by(NEIGHBOUR, f32::total_cmp).1, place)
    };
    places.iter().step_by(places.len().div_ceil(PROBES)).map(room).collect()
}
