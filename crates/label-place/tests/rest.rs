//! Still things get still labels.

use label_place::*;
use rand::{RngExt, SeedableRng, rngs::StdRng};
use std::num::NonZeroUsize;

const SCREEN: Vec2 = Vec2::new(1920.0, 1080.0);
const RATES: [usize; 4] = [30, 50, 60, 120];
/// An unoptimised build tries fewer.
const SCENES: u64 = if cfg!(debug_assertions) { 1 } else { 12 };

/// Places the same scene once more, and gives each label's place and opacity.
type Again = Box<dyn FnMut(f32) -> Vec<(Vec2, f32)>>;

fn world(method: Method, objects: Vec<Object>) -> Again {
    let mut placer = DelayedPlacer::new(method, WorldConfig::default()).unwrap();
    Box::new(move |dt| {
        loop {
            if let Some(labels) = placer.place(&Camera::default(), dt, &objects).unwrap() {
                return labels.iter().map(|label| (label.offset, 1.0)).collect();
            }
        }
    })
}

/// Forty points, in a square of 2 by 2 or up to twice that.
fn crowd(seed: u64) -> impl Iterator<Item = (u64, Vec2)> {
    let mut rng = StdRng::seed_from_u64(seed);
    let spread = rng.random_range(0.8..1.6);
    (0..40).map(move |id| (id, (Vec2::new(rng.random(), rng.random()) * 2.0 - 1.0) * spread))
}

fn boxes(seed: u64) -> Vec<TrackedBox> {
    let tracked = |(id, at): (u64, Vec2)| {
        let height = 60.0 + (id * 37 % 140) as f32;
        let rect = [900.0 + 550.0 * at.x, 450.0 + 250.0 * at.y, 0.4 * height, height];
        TrackedBox::new(id, rect, TrackPlacer::USUAL_LABEL)
    };
    crowd(seed).map(tracked).collect()
}

fn assert_rests(mut again: Again, rate: usize, what: &str) {
    let mut frames = std::iter::repeat_with(|| again(1.0 / rate as f32));
    let rested = frames.nth(5 * rate).unwrap();
    assert!(frames.take(3 * rate).all(|labels| labels == rested), "{what} at {rate} frames a second");
}

fn assert_all_rest(methods: &[Method], scene: impl Fn(Method, u64) -> Again) {
    for (seed, rate) in (0..SCENES).zip(RATES.into_iter().cycle()) {
        for method in methods {
            assert_rests(scene(method.clone(), seed), rate, &format!("{}, seed {seed},", method.name()));
        }
    }
}

fn searchers(kind: Kind) -> [Method; 3] {
    [Method::search(kind), Method::guided(kind), Method::hindsight(kind)]
}

#[test]
fn in_a_world() {
    assert_all_rest(&searchers(Kind::World), |method, seed| {
        world(method, crowd(seed).map(|(id, at)| Object::new(id, [4.0 * at.x, 0.0, 2.5 * at.y])).collect())
    });
}

#[test]
fn in_the_crowd_in_which_a_label_swung() {
    let rows = include_str!("../../../tests/cases/world/still-crowd.csv").lines().skip(1);
    let rows = rows.map(|row| Vec::from_iter(row.split(',').map(|cell| cell.parse::<f32>().unwrap())));
    let objects =
        rows.filter(|row| row[0] == 0.0).map(|row| Object::new(row[1] as u64, [row[2], 0.0, row[3]]));
    let objects = Vec::from_iter(objects);
    for method in searchers(Kind::World) {
        assert_rests(world(method.clone(), objects.clone()), 25, method.name());
    }
}

#[test]
fn on_tracks() {
    assert_all_rest(&searchers(Kind::Tracks), |method, seed| {
        let mut placer = DelayedTrackPlacer::new(method, TracksConfig::default()).unwrap();
        let boxes = boxes(seed);
        Box::new(move |dt| {
            loop {
                if let Some(labels) = placer.place(SCREEN, dt, &boxes).unwrap() {
                    return labels.iter().map(|label| (label.rect.centre, label.opacity)).collect();
                }
            }
        })
    });
}

#[test]
fn on_tags() {
    assert_all_rest(&searchers(Kind::Tracks)[..2], |method, seed| {
        let eye_level = View { position: Vec3::new(0.0, 1.7, -12.0), pitch: 0.0, ..View::default() };
        let camera = if seed % 3 == 2 { View::default() } else { eye_level }.camera(0.0);
        let person = |(id, at): (u64, Vec2)| {
            let position = Vec3::new(5.0 * at.x, 0.0, 4.0 * at.y).as_dvec3();
            TagObject::new(id, position, TagObject::PERSON, TagObject::USUAL_TAG)
        };
        let people = Vec::from_iter(crowd(seed).map(person));
        let mut placer = TagPlacer::new(method, TagsConfig::default()).unwrap();
        Box::new(move |dt| {
            let tags = placer.place(&camera, SCREEN, dt, &people).unwrap();
            tags.iter().map(|tag| (tag.rect.centre, tag.opacity)).collect()
        })
    });
}

#[test]
fn a_label_at_rest_still_goes_home_when_room_is_made() {
    let own = TrackedBox::new(1, [500.0, 500.0, 40.0, 90.0], TrackPlacer::USUAL_LABEL);
    let above = TrackedBox::new(2, [490.0, 400.0, 150.0, 95.0], TrackPlacer::USUAL_LABEL);
    let off_side = |placer: &mut TrackPlacer, boxes: &[TrackedBox], side: Side| {
        (0..150).for_each(|_| _ = placer.place(SCREEN, 1.0 / 30.0, boxes).unwrap());
        placer.labels()[0].rect.centre.distance(side.place(&own.rect, own.label_size))
    };
    let mut placer = TrackPlacer::new(Method::search(Kind::Tracks), TracksConfig::default()).unwrap();
    assert!(off_side(&mut placer, &[own, above], Side::TopLeft) > 30.0);
    assert!(off_side(&mut placer, &[own], Side::TopLeft) < 12.0);
    placer.set_obstacles(&[above.rect]);
    assert!(off_side(&mut placer, &[own], Side::TopLeft) > 30.0);
    placer.set_obstacles(&[]);
    assert!(off_side(&mut placer, &[own], Side::TopLeft) < 12.0);
    placer.set_preferred(Side::Right);
    assert!(off_side(&mut placer, &[own], Side::Right) < 12.0);
}

#[test]
fn under_a_limit_no_frame_searches_more_and_all_get_free() {
    use label_env::{Lookahead, World};

    // Ten pairs, each on one spot.
    let pairs = Vec::from_iter((0..20).map(|id| {
        let pair = (id / 2) as f32;
        Object::new(id, [pair % 5.0 * 4.0 - 8.0, 0.0, (pair / 5.0).floor() * 5.0])
    }));
    let mut world = World::default();
    world.set_search_limit(NonZeroUsize::new(2));
    let mut lookahead = Lookahead::default();
    let mut most = 0;
    for _ in 0..60 {
        world.advance(&Camera::default(), 0.04, &pairs).unwrap();
        let mut searches = 0;
        lookahead.steer_by(&mut world, 0.04, &Search::default(), |_, _, moves| {
            searches += 1;
            moves.best
        });
        most = most.max(searches);
    }
    assert_eq!(most, 2);
    assert!((0..20).all(|index| world.picture().conflicts(index).labels == 0));
}
