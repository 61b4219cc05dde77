//! Motion, conflicts and observations, against closed forms and brute force.

use label_env::*;
use rand::{RngExt, SeedableRng, rngs::StdRng};

const DT: f32 = 0.04;

fn crowd(count: u64, side: f32, rng: &mut StdRng) -> Vec<Object> {
    (0..count)
        .map(|id| Object::new(id, [rng.random_range(-side..side), 0.0, rng.random_range(-side..side)]))
        .collect()
}

fn world_of(objects: &[Object]) -> World {
    let mut world = World::default();
    world.advance(&Camera::default(), DT, objects).unwrap();
    world
}

fn scattered(count: u64, side: f32, rng: &mut StdRng) -> World {
    let mut world = world_of(&crowd(count, side, rng));
    (0..count as usize).for_each(|index| {
        world.put(index, Vec2::new(rng.random_range(-1.2..1.2), rng.random_range(-1.2..1.2)))
    });
    world
}

#[test]
fn speed_under_drag_follows_its_closed_form_at_any_frame_rate() {
    for rate in [15, 25, 120] {
        let objects = [Object::new(0, Vec3::ZERO)];
        let mut world = world_of(&objects);
        world.drive(0, Drive::Accelerate(Vec2::new(3.0, 0.0)));
        (0..rate).for_each(|_| world.advance(&Camera::default(), 1.0 / rate as f32, &objects).unwrap());
        assert!((world.labels()[0].velocity.x - (1.0 - (-3.0_f32).exp())).abs() < 1e-4);
    }
}

#[test]
fn no_drive_breaks_the_reach_or_the_speed_and_a_wall_stops_a_label() {
    let (rng, objects) = (&mut StdRng::seed_from_u64(0), [Object::new(0, Vec3::ZERO)]);
    let mut world = world_of(&objects);
    for round in 0..3000 {
        let wild = Vec2::new(
            rng.random_range(-99.0..99.0),
            [rng.random_range(-9.0..9.0), f32::NAN, f32::INFINITY][round % 7 % 3],
        );
        world.drive(
            0,
            [Drive::Accelerate(wild), Drive::Move(wild), Drive::Approach { goal: wild, rate: 50.0 }]
                [round % 3],
        );
        let before = world.labels()[0].offset;
        world.advance(&Camera::default(), DT, &objects).unwrap();
        let offset = world.labels()[0].offset;
        assert!(
            offset.abs().cmple(Vec2::splat(1.2)).all()
                && (offset - before).abs().max_element() <= 4.0 * DT + 1e-6
        );
    }
    world.drive(0, Drive::Accelerate(Vec2::new(30.0, 0.0)));
    (0..50).for_each(|_| world.advance(&Camera::default(), DT, &objects).unwrap());
    assert_eq!((world.labels()[0].offset.x, world.labels()[0].velocity.x), (1.2, 0.0));
}

#[test]
fn a_repeated_id_is_refused_and_changes_nothing() {
    let mut world = world_of(&[Object::new(1, Vec3::ZERO)]);
    let before = world.labels().to_vec();
    assert_eq!(world.advance(&Camera::default(), DT, &[Object::new(4, Vec3::X); 2]), Err(RepeatedId(4)));
    assert_eq!(world.labels(), before);
}

#[test]
fn conflicts_agree_with_trying_every_pair() {
    let world = scattered(150, 6.0, &mut StdRng::seed_from_u64(1));
    let (items, mut total) = (world.picture().items(), 0);
    for (index, own) in items.iter().enumerate() {
        let count = |test: &dyn Fn(&Item) -> bool| items.iter().filter(|other| test(other)).count() as u32;
        let found = world.picture().conflicts(index);
        assert_eq!(found.labels, count(&|other| own.label.overlaps(&other.label)) - 1);
        assert_eq!(found.objects, count(&|other| own.label.overlaps(&other.object)));
        assert_eq!(found.crossings, count(&|other| own.leader().crosses(&other.leader())));
        total += found.labels.min(found.objects).min(found.crossings);
    }
    assert!(total > 20);
}

#[test]
fn figures_of_a_known_scene() {
    let objects =
        [Object::new(0, [0.0, 0.0, 0.0]), Object::new(1, [0.5, 0.0, 0.0]), Object::new(2, [15.5, 0.0, 0.0])];
    let (mut world, mut tally) = (world_of(&objects), Tally::for_objects(3));
    tally.count(&world);
    assert_eq!(tally.figures(), Figures { occ: 1.0 / 3.0, off: 1.0 / 3.0, ..Figures::default() });
    world.drive(0, Drive::Move(Vec2::new(2.0, 0.0)));
    world.drive(1, Drive::Move(Vec2::new(-4.0, 0.0)));
    world.advance(&Camera::default(), 0.0625, &objects).unwrap();
    tally.count(&world);
    assert_eq!(
        tally.figures(),
        Figures { occ: 2.0 / 6.0, int: 0.0, dist: 0.125, travel: 0.125, off: 2.0 / 6.0 }
    );
    world.put(0, Vec2::X);
    world.put(1, -Vec2::X);
    tally.count(&world);
    assert_eq!((tally.figures().occ, tally.figures().int), (2.0 / 9.0, 2.0 / 9.0));
}

#[test]
fn a_forecast_for_now_is_what_moving_the_label_there_gives() {
    let rng = &mut StdRng::seed_from_u64(2);
    let mut world = scattered(12, 2.0, rng);
    for index in 0..12 {
        let picture = world.picture().clone();
        let others: Vec<_> = picture
            .neighbours(index)
            .iter()
            .map(|other| picture.items()[other])
            .map(|item| item.ahead(0.0, item.label))
            .collect();
        let offsets = [(); 2].map(|()| [(); LANES].map(|()| rng.random_range(-1.2..1.2)));
        let hazards = forecast(&picture, index, &offsets, 0.0, &others, 1e-6);
        for (lane, (&x, &z)) in offsets[0].iter().zip(&offsets[1]).enumerate() {
            world.put(index, Vec2::new(x, z));
            let found = world.picture().conflicts(index);
            assert_eq!(
                (hazards.overlaps[lane], hazards.crossings[lane]),
                ((found.labels + found.objects) as f32, found.crossings as f32)
            );
        }
    }
}

#[test]
fn screen_velocities_match_how_rectangles_move_under_a_moving_camera() {
    let (view, dt, mut world) = (View { orbit: 25.0, sway: 8.0, ..View::default() }, 0.002, World::default());
    let mut before = Vec::new();
    for frame in 0..3 {
        let time = 1.0 + frame as f32 * dt;
        before = world.picture().items().to_vec();
        world.advance(&view.camera(time), dt, &[Object::new(0, [3.0 * time, 0.0, 2.0 - time])]).unwrap();
        world.drive(0, Drive::Move(Vec2::new(-2.0, 1.0)));
    }
    let now = world.picture().items()[0];
    assert!(now.object_velocity.abs_diff_eq((now.object.centre - before[0].object.centre) / dt, 5e-3));
    assert!(now.label_velocity().abs_diff_eq((now.label.centre - before[0].label.centre) / dt, 5e-3));
}

fn rows(features: Features, world: &World) -> Vec<f32> {
    let (observation, mut rows) = (Observation { features, neighbours: 6 }, Vec::new());
    (0..world.labels().len()).for_each(|index| observation.observe(world, index, &mut rows));
    assert_eq!(rows.len(), world.labels().len() * observation.shape().row());
    rows
}

#[test]
fn observations_do_not_depend_on_the_order_of_objects() {
    let mut objects = crowd(40, 5.0, &mut StdRng::seed_from_u64(3));
    for features in [Features::Paper, Features::Screen, Features::Probes] {
        let first = rows(features, &world_of(&objects));
        objects.reverse();
        assert_eq!(first, rows(features, &world_of(&objects)));
    }
}

#[test]
fn observations_stay_the_same_when_all_is_turned_and_scaled_together() {
    let objects = crowd(8, 3.0, &mut StdRng::seed_from_u64(4));
    let turn = |point: Vec3| Vec3::new(point.z, point.y, -point.x) * 7.0;
    let view = View { position: turn(View::default().position), yaw: 90.0, ..View::default() };
    let mut world = World::new(WorldConfig::default().scaled(7.0));
    let turned: Vec<_> = objects.iter().map(|object| Object::new(object.id, turn(object.position))).collect();
    world.advance(&view.camera(0.0), DT, &turned).unwrap();
    for (a, b) in rows(Features::Probes, &world).iter().zip(rows(Features::Probes, &world_of(&objects))) {
        assert!((a - b).abs() < 1e-3);
    }
}

#[test]
fn the_papers_reward_takes_its_published_values() {
    let reward = Reward { kind: RewardKind::Paper, ..Reward::default() };
    let alone = world_of(&[Object::new(0, Vec3::ZERO)]);
    let piled = world_of(&[0, 1, 2].map(|id| Object::new(id, Vec3::ZERO)));
    assert!((reward.of(&alone, 0, DT, Vec2::ONE) - 0.201).abs() < 1e-6);
    assert!((reward.of(&piled, 0, DT, Vec2::new(0.0, -1.1)) - (-0.2 + 0.1 - 0.001)).abs() < 1e-6);
}
