//! What a host may rely on, for every method.

use label_place::*;
use rand::{RngExt, SeedableRng, rngs::StdRng};

const DT: f32 = 0.04;

fn movers() -> impl Iterator<Item = Placer> {
    Method::all(Kind::World)
        .into_iter()
        .filter(|method| method.serves(Kind::World) && method.name() != "none" && method.delay() == 0.0)
        .map(|method| Placer::new(method, WorldConfig::default()).unwrap())
}

fn hold(placer: &mut Placer, objects: &[Object], frames: usize) -> Vec<Placement> {
    (0..frames).map(|_| placer.place(&Camera::default(), DT, objects).unwrap().to_vec()).last().unwrap()
}

/// People who circle on their own spots.
fn milling(count: u64, frame: usize) -> Vec<Object> {
    let mut rng = StdRng::seed_from_u64(5);
    let object = |id| {
        let turn = Vec2::from_angle(frame as f32 * DT * rng.random_range(-1.0..1.0) + id as f32) * 1.5;
        Object::new(id, [rng.random_range(-8.0..8.0) + turn.x, 0.0, rng.random_range(-4.0..4.0) + turn.y])
    };
    (0..count).map(object).collect()
}

#[test]
fn these_tests_reach_every_live_method() {
    let names: Vec<String> = movers().map(|placer| placer.method().name().to_owned()).collect();
    assert_eq!(names, ["force", "plan", "rl", "search", "guided"]);
}

#[test]
fn no_objects_give_no_labels_and_a_new_label_starts_above_its_object() {
    for mut placer in movers() {
        assert!(hold(&mut placer, &[], 3).is_empty());
        assert_eq!(
            hold(&mut placer, &[Object::new(3, [1.0, 0.0, 2.0])], 1)[0].centre,
            Vec3::new(1.0, 2.4, 2.0)
        );
    }
}

#[test]
fn labels_on_one_spot_part() {
    for mut placer in movers() {
        let placements = hold(&mut placer, &[0, 1].map(|id| Object::new(id, Vec3::ZERO)), 50);
        assert!(placements[0].offset.distance(placements[1].offset) > 0.6, "{placements:?}");
        let pile: Vec<_> = (0..60).map(|id| Object::new(id, Vec3::ZERO)).collect();
        assert!(hold(&mut placer, &pile, 20).iter().all(|placement| placement.centre.is_finite()));
    }
}

#[test]
fn the_order_of_objects_changes_nothing() {
    for mut placer in movers() {
        let mut other = placer.clone();
        for frame in 0..40 {
            let mut objects = milling(30, frame);
            let mut forward = hold(&mut placer, &objects, 1);
            objects.reverse();
            forward.reverse();
            assert_eq!(forward, hold(&mut other, &objects, 1));
        }
    }
}

#[test]
fn a_bad_object_is_marked_and_spoils_no_other_label() {
    for position in [Vec3::NAN, Vec3::INFINITY, Vec3::new(0.0, 0.0, -60.0), Vec3::new(1e30, 0.0, 0.0)] {
        for mut placer in movers() {
            let mut clean = placer.clone();
            for frame in 0..20 {
                let mut objects = milling(20, frame);
                let expected = hold(&mut clean, &objects, 1);
                objects.push(Object::new(99, position));
                let found = hold(&mut placer, &objects, 1);
                assert_eq!(found[..20], expected);
                assert!(!found[20].visible && found[20].offset == Vec2::ZERO);
            }
            assert!(hold(&mut placer, &[Object::new(99, Vec3::X)], 3)[0].centre.is_finite());
        }
    }
}

#[test]
fn odd_time_steps_have_defined_results() {
    for mut placer in movers() {
        let objects = milling(30, 0);
        let before = hold(&mut placer, &objects, 3);
        for dt in [0.0, -1.0, f32::NAN] {
            assert_eq!(placer.place(&Camera::default(), dt, &objects).unwrap(), before);
        }
        let after = placer.place(&Camera::default(), 10.0, &objects).unwrap();
        for (before, after) in before.iter().zip(after) {
            assert!((after.offset - before.offset).abs().max_element() <= 4.0 * 0.1 + 1e-5);
        }
    }
}

#[test]
fn a_steady_frame_allocates_nothing() {
    let frames: Vec<_> = (0..30).map(|frame| milling(100, frame)).collect();
    for mut placer in movers() {
        hold(&mut placer, &frames[0], 4);
        let play = || {
            frames.iter().for_each(|objects| assert!(placer.place(&Camera::default(), DT, objects).is_ok()))
        };
        assert_eq!(allocation_counter::measure(play).count_total, 0);
    }
}

#[test]
fn a_policy_file_opens_as_it_was_and_a_wrong_one_says_why() {
    let bytes = Policy::shipped(Kind::World).to_bytes();
    assert_eq!(Policy::from_bytes(&bytes).unwrap(), Policy::shipped(Kind::World));
    for length in [0, 5, 100, bytes.len() - 1] {
        assert!(matches!(Policy::from_bytes(&bytes[..length]), Err(PolicyError::Unreadable(_))));
    }
    let edited = |from: &[u8], to: &[u8]| {
        let (mut bytes, at) =
            (bytes.clone(), bytes.windows(from.len()).position(|window| window == from).unwrap());
        bytes[at..at + to.len()].copy_from_slice(to);
        Policy::from_bytes(&bytes).unwrap_err()
    };
    assert_eq!(edited(br#"version\":2"#, br#"version\":7"#), PolicyError::Newer { found: 7, supported: 3 });
    assert!(matches!(edited(b"label-policy", b"other"), PolicyError::Foreign(_)));
    assert_eq!(edited(b"mix.bias", b"max"), PolicyError::Damaged("tensor `mix.bias` is missing".into()));
    assert!(edited(&bytes[bytes.len() - 8..], &f32::NAN.to_le_bytes()).to_string().contains("not finite"));
}

#[test]
fn with_nothing_near_a_label_settles_above_its_object_and_stays_still() {
    let mut placer = Placer::new(Method::rl(Kind::World), WorldConfig::default()).unwrap();
    let pair = [Object::new(0, Vec3::ZERO), Object::new(1, [0.1, 0.0, 0.0])];
    assert!(hold(&mut placer, &pair, 40)[0].offset.length() > 0.2);
    hold(&mut placer, &pair[..1], 100);
    for frame in 0..100 {
        let walking = Object::new(0, [frame as f32 * 0.05, 0.0, (frame as f32 * 0.1).sin()]);
        assert_eq!(hold(&mut placer, &[walking], 1)[0].offset, Vec2::ZERO);
    }
}

#[test]
fn a_learned_label_keeps_in_view_at_the_edge_and_off_its_object_from_above() {
    let above = View { position: Vec3::new(0.0, 15.0, 0.0), pitch: 90.0, ..View::default() };
    for (view, position) in [(View::default(), [14.8, 0.0, 0.0]), (above, [0.0; 3])] {
        let mut placer = Placer::new(Method::rl(Kind::World), WorldConfig::default()).unwrap();
        let mut conflicts = (0..75).map(|_| {
            placer.place(&view.camera(0.0), DT, &[Object::new(0, position)]).unwrap();
            placer.world().picture().conflicts(0)
        });
        assert_ne!(conflicts.next(), Some(Default::default()));
        assert!(conflicts.skip(25).all(|found| found == Default::default()));
    }
}

#[test]
fn seen_from_above_a_label_does_not_glide_home_across_its_object() {
    let above = View { position: Vec3::new(0.0, 15.0, 0.0), pitch: 90.0, ..View::default() };
    for pace in [Vec3::X * 1.5, Vec3::Z * 1.5, Vec3::X + Vec3::Z] {
        let mut placer = Placer::new(Method::rl(Kind::World), WorldConfig::default()).unwrap();
        let hidden = (-125..125).filter(|&frame| {
            placer.place(&above.camera(0.0), DT, &[Object::new(0, pace * frame as f32 * DT)]).unwrap();
            placer.world().picture().conflicts(0).own
        });
        assert!(hidden.count() <= 2, "{pace}");
    }
}

#[test]
fn a_right_handed_host_gets_the_mirror_image() {
    let (eye, mirror) = (Vec3::new(0.0, 11.0, 12.0), Vec3::new(1.0, 1.0, -1.0));
    let view = glam::Mat4::look_to_rh(eye, Vec3::new(0.0, -1.0, -1.0).normalize(), Vec3::Y);
    let projection = glam::Mat4::perspective_rh_gl(60.0_f32.to_radians(), 16.0 / 9.0, 0.1, 100.0);
    let camera = Camera::from_matrices(view.to_cols_array(), projection.to_cols_array()).unwrap();
    let [mut ours, mut theirs] =
        [(); 2].map(|()| Placer::new(Method::rl(Kind::World), WorldConfig::default()).unwrap());
    for frame in 0..6 {
        let objects = milling(20, frame);
        let mirrored: Vec<_> =
            objects.iter().map(|object| Object::new(object.id, object.position * mirror)).collect();
        for (a, b) in hold(&mut ours, &objects, 1).iter().zip(theirs.place(&camera, DT, &mirrored).unwrap()) {
            assert!(a.centre.abs_diff_eq(b.centre * mirror, 0.01), "{a:?} and {b:?}");
        }
    }
}

#[test]
fn frozen_labels_keep_their_offsets_and_can_be_hit() {
    for mut placer in movers() {
        let before = hold(&mut placer, &milling(20, 0), 5);
        placer.freeze(true);
        let after = (1..20).map(|frame| hold(&mut placer, &milling(20, frame), 1)).last().unwrap();
        assert!(before.iter().zip(after).all(|(before, after)| before.offset == after.offset));
        let eye = Camera::default().see(hold(&mut placer, &milling(1, 20), 1)[0].centre);
        let point = eye.truncate() / eye.z / Camera::default().half_screen();
        assert_eq!((placer.hit(point), placer.hit(point + 0.2)), (Some(0), None));
    }
}
