//! What the methods that search promise in a world.

use label_env::Tally;
use label_place::*;
use rand::{RngExt, SeedableRng, rngs::StdRng};

const DT: f32 = 0.04;

fn searchers() -> [Placer; 2] {
    [Method::search, Method::guided]
        .map(|method| Placer::new(method(Kind::World), WorldConfig::default()).unwrap())
}

fn late(seconds: f32) -> DelayedPlacer {
    let mut method = Method::hindsight(Kind::World);
    method.set("seconds", &seconds.to_string()).unwrap();
    DelayedPlacer::new(method, WorldConfig::default()).unwrap()
}

fn standing(seed: u64) -> Vec<Object> {
    let mut rng = StdRng::seed_from_u64(seed);
    (0..20)
        .map(|id| Object::new(id, [rng.random_range(-5.0..5.0), 0.0, rng.random_range(-3.0..3.0)]))
        .collect()
}

/// The same people, each of whom turns about every second and a half.
fn pacing(frame: usize) -> Vec<Object> {
    let paced = |object: Object| {
        let phase = (frame as f32 * DT + object.id as f32 * 0.37) % 3.0;
        let way = Vec2::from_angle(object.id as f32) * (phase - 1.5).abs() * 2.0;
        Object::new(object.id, object.position * 1.4 + Vec3::new(way.x, 0.0, way.y))
    };
    standing(0).into_iter().map(paced).collect()
}

#[test]
fn the_labels_of_standing_people_are_free_and_at_a_full_stop_within_two_seconds() {
    for mut placer in searchers() {
        let mut overlapped = 0;
        for (seed, rate) in (0..24).zip([15, 25, 60, 120].into_iter().cycle()) {
            let people = standing(seed);
            placer.reset();
            let mut place = || placer.place(&Camera::default(), 1.0 / rate as f32, &people).unwrap().to_vec();
            let settled = (0..=2 * rate).map(|_| place()).last().unwrap();
            assert!((0..2 * rate).all(|_| place() == settled), "{}, seed {seed}", placer.method().name());
            overlapped +=
                (0..20).filter(|&index| placer.world().picture().conflicts(index).labels > 0).count();
        }
        assert!(overlapped <= 10, "{overlapped} of 480");
    }
}

#[test]
fn a_label_on_a_clear_course_never_moves() {
    for mut placer in searchers() {
        for frame in 0..100 {
            let walkers = [0.0, 4.0].map(|z| Object::new(z as u64, [frame as f32 * 0.08 - 4.0, 0.0, z]));
            let labels = placer.place(&Camera::default(), DT, &walkers).unwrap();
            assert!(labels.iter().all(|label| label.offset == Vec2::ZERO));
        }
    }
}

#[test]
fn rl_runs_a_guided_policy_but_guided_refuses_the_other_kind() {
    let place = |method| {
        let mut placer = Placer::new(method, WorldConfig::default())?;
        (0..20)
            .map(|frame| Ok(placer.place(&Camera::default(), DT, &pacing(frame))?.to_vec()))
            .collect::<Result<Vec<_>, Error>>()
    };
    let guided = Policy::shipped_guided(Kind::World);
    assert_eq!(Policy::from_bytes(&guided.to_bytes()).unwrap(), guided);
    assert_eq!(place(Method::Rl(guided)).unwrap(), place(Method::guided(Kind::World)).unwrap());
    let error = place(Method::Guided(Guided(Policy::shipped(Kind::World)))).unwrap_err();
    assert!(error.to_string().contains("train --config guided"), "{error}");
}

#[test]
fn a_placer_that_answers_at_once_refuses_hindsight() {
    let error = Placer::new(Method::hindsight(Kind::World), WorldConfig::default()).unwrap_err();
    assert_eq!(error, Error::Late { method: "hindsight", seconds: 2.0 });
}

#[test]
fn frames_come_back_in_order_after_the_delay_and_all_on_flushing() {
    let mut placer = late(0.4);
    let ids = |labels: &[Placement]| Vec::from_iter(labels.iter().map(|label| label.id));
    let objects = |frame: u64| [frame + 1, frame].map(|id| Object::new(id, [id as f32 % 7.0, 0.0, 0.0]));
    let mut back = Vec::new();
    for frame in 0..50 {
        assert!(matches!(
            placer.place(&Camera::default(), DT, &[objects(0)[0]; 2]),
            Err(Error::RepeatedId(_))
        ));
        back.extend(placer.place(&Camera::default(), DT, &objects(frame)).unwrap().map(ids));
        assert_eq!(placer.waiting(), 10.min(frame as usize + 1));
    }
    back.extend(std::iter::from_fn(|| placer.flush().map(ids)));
    assert_eq!(back, Vec::from_iter((0..50).map(|frame| vec![frame + 1, frame])));
}

#[test]
fn frames_that_take_no_time_cannot_fill_memory() {
    let mut placer = late(2.0);
    for dt in [0.0, -1.0, f32::NAN].into_iter().cycle().take(17_000) {
        placer.place(&Camera::default(), dt, &[Object::new(0, Vec3::ZERO)]).unwrap();
    }
    assert_eq!(placer.waiting(), 1 << 14);
}

#[test]
fn knowing_the_turns_leaves_fewer_conflicts_and_a_steady_frame_allocates_nothing() {
    let frames: Vec<_> = (0..300).map(pacing).collect();
    let conflicts = |mut placer: DelayedPlacer| {
        let mut tally = Tally::default();
        let mut play = |frames: &[Vec<Object>]| {
            for objects in frames {
                if placer.place(&Camera::default(), DT, objects).unwrap().is_some() {
                    tally.count(placer.world());
                }
            }
        };
        play(&frames[..200]);
        assert_eq!(allocation_counter::measure(|| play(&frames[200..])).count_total, 0);
        tally.figures().occ + tally.figures().int
    };
    let live = conflicts(DelayedPlacer::new(Method::search(Kind::World), WorldConfig::default()).unwrap());
    let knowing = conflicts(late(2.0));
    assert!(knowing < 0.7 * live, "{knowing} against {live}");
}

#[test]
fn a_sharp_search_gives_its_worst_moves_the_lowest_priors() {
    use label_env::{Features, Lookahead, MOVES, Observation, World};

    let mut search = Search::default();
    search.sharpness = 400.0;
    let observation = Observation { features: Features::Screen, neighbours: 3 };
    let mut world = World::default();
    world.advance(&Camera::default(), DT, &standing(0)).unwrap();
    let mut lowest = 0.0_f32;
    Lookahead::default().steer_by(&mut world, DT, &search, |board, index, moves| {
        let mut row = Vec::new();
        observation.observe_guided(board, index, Some(moves), &mut row);
        let priors = &row[observation.guided_shape().row()..][..MOVES];
        for (prior, cost) in priors.iter().zip(moves.costs) {
            assert_eq!(*prior == 0.0, cost == moves.costs[moves.best]);
            lowest = lowest.min(*prior);
        }
        moves.best
    });
    assert!(lowest < -1e3, "{lowest}");
}
