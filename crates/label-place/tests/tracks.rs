//! Hard cases for boxes on a screen, for every method that moves labels.

use label_place::*;
use rand::{RngExt, SeedableRng, rngs::StdRng};

const FRAME: Vec2 = Vec2::new(960.0, 540.0);
const LABEL: [f32; 2] = [102.0, 34.0];
const DT: f32 = 0.04;

fn each_method(config: TracksConfig, check: impl Fn(&mut TrackPlacer, &str)) {
    let mut methods = Method::all(Kind::Tracks);
    methods.retain(|method| method.name() != "none" && method.delay() == 0.0);
    assert_eq!(methods.len(), 7);
    for method in methods {
        check(&mut TrackPlacer::new(method.clone(), config).unwrap(), method.name());
    }
}

fn usual(check: impl Fn(&mut TrackPlacer, &str)) {
    each_method(TracksConfig::default(), check);
}

fn person(id: u64, at: impl Into<Vec2>) -> TrackedBox {
    let at = at.into();
    TrackedBox::new(id, [at.x - 20.0, at.y - 50.0, 40.0, 100.0], LABEL)
}

fn hold(placer: &mut TrackPlacer, boxes: &[TrackedBox], frames: usize) -> Vec<BoxLabel> {
    (0..frames).map(|_| placer.place(FRAME, DT, boxes).unwrap().to_vec()).last().unwrap()
}

fn offset(label: &BoxLabel) -> Vec2 {
    label.rect.centre - label.object.centre
}

fn strolling(frame: usize) -> Vec<TrackedBox> {
    let mut rng = StdRng::seed_from_u64(1);
    let mut around =
        |spread: f32| Vec2::new(rng.random_range(-spread..spread), rng.random_range(-spread..spread) / 3.0);
    (0..14).map(|id| person(id, FRAME / 2.0 + around(250.0) + around(2.0) * frame as f32)).collect()
}

#[test]
fn a_label_is_wholly_in_view_wherever_its_box_is() {
    let edges = [-30.0, 0.0, 450.0, 920.0, 959.0]
        .into_iter()
        .flat_map(|x| [-70.0, 0.0, 440.0, 530.0].map(|y| [x, y, 40.0, 100.0]));
    for rect in edges.chain([[0.0, 0.0, 960.0, 540.0], [-500.0, -500.0, 3000.0, 3000.0]]) {
        usual(|placer, name| {
            for _ in 0..15 {
                let label = hold(placer, &[TrackedBox::new(1, rect, LABEL)], 1)[0];
                assert!(
                    label.shown() && label.rect.min().min(FRAME - label.rect.max()).min_element() >= 0.0,
                    "{name} at {rect:?}"
                );
            }
        });
    }
}

#[test]
fn the_labels_of_identical_boxes_and_of_points_part() {
    for size in [0.0, 60.0] {
        usual(|placer, name| {
            let labels =
                hold(placer, &[1, 2, 3].map(|id| TrackedBox::new(id, [400.0, 250.0, size, size], LABEL)), 50);
            for (a, b) in [(0, 1), (0, 2), (1, 2)] {
                assert!(
                    labels[a].shown() && labels[b].shown() && !labels[a].rect.overlaps(&labels[b].rect),
                    "{name}: {labels:?}"
                );
            }
        });
    }
}

#[test]
fn labels_that_are_too_wide_tall_or_empty_get_finite_places() {
    usual(|placer, name| {
        let boxes = [(1, [2000.0, 34.0]), (2, [102.0, 150.0]), (3, [0.0, 0.0])]
            .map(|(id, size)| TrackedBox::new(id, [300.0 * id as f32, 300.0, 40.0, 90.0], size));
        let labels = hold(placer, &boxes, 30);
        assert_eq!(labels[0].rect.centre.x, FRAME.x / 2.0, "{name}");
        assert!(
            labels.iter().all(|label| label.rect.centre.is_finite())
                && labels[1].rect.max().cmple(FRAME).all(),
            "{name}"
        );
    });
}

#[test]
fn a_growing_box_pushes_its_label_away() {
    usual(|placer, name| {
        for growth in (0..12).map(|frame| 12.0 * frame as f32) {
            let label = hold(
                placer,
                &[TrackedBox::new(
                    1,
                    [400.0 - growth, 240.0 - growth, 40.0 + 2.0 * growth, 60.0 + 2.0 * growth],
                    LABEL,
                )],
                1,
            )[0];
            assert!(!label.rect.overlaps(&label.object), "{name} after {growth} pixels");
        }
    });
}

#[test]
fn a_label_that_is_carried_into_another_gives_way() {
    usual(|placer, name| {
        for frame in 0..38 {
            let rising = 400.0 - 16.0 * (frame - 30).max(0) as f32;
            let boxes = [(1, 420.0, 330.0), (2, 490.0, rising)]
                .map(|(id, x, y)| TrackedBox::new(id, [x, y, 10.0, 100.0], LABEL));
            let labels = hold(placer, &boxes, 1);
            assert!(!labels[0].rect.overlaps(&labels[1].rect), "{name} in frame {frame}");
        }
    });
}

#[test]
fn a_trembling_box_has_a_still_label() {
    let path = |mut placer: TrackPlacer, seed: u64| {
        let mut rng = StdRng::seed_from_u64(seed);
        let mut step = || {
            let rect = [400.0, 250.0, 40.0, 100.0].map(|value| value + rng.random_range(-1.0..1.0));
            let shift = Vec2::new(rng.random_range(-1.0..1.0), rng.random_range(-1.0..1.0));
            let tracked = TrackedBox::new(1, rect, LABEL);
            hold(&mut placer, &[TrackedBox { rect: tracked.rect.shifted(shift), ..tracked }], 1)[0]
                .rect
                .centre
        };
        let places: Vec<Vec2> = (0..250).map(|_| step()).collect();
        places[100..].windows(2).map(|pair| pair[0].distance(pair[1])).sum::<f32>()
    };
    usual(|placer, name| {
        let path = (0..8).map(|seed| path(placer.clone(), seed)).sum::<f32>() / 8.0;
        // A label that touches its box is nudged once more when that trembles further than ever before.
        let most = if ["search", "guided"].contains(&name) { 2.0 } else { 1.0 };
        assert!(path < most, "{name} moved {path}");
    });
}

#[test]
fn a_track_that_drops_out_comes_back_as_it_was_and_one_long_gone_is_freed() {
    usual(|placer, name| {
        let boxes = [person(1, [400.0, 300.0]), person(2, [410.0, 300.0])];
        let before = hold(placer, &boxes, 60)[1];
        hold(placer, &[], 5);
        assert_eq!(hold(placer, &boxes[1..], 1)[0], before, "{name}");
        hold(placer, &[], 60);
        assert_eq!(placer.tracks().remembered(), 0);
    });
}

#[test]
fn labels_of_objects_that_cross_or_circle_do_not_swap_back_and_forth() {
    let crossing = |time: f32| Vec2::new(200.0 - 50.0 * time, 6.0);
    let circling = |time: f32| Vec2::from_angle(time * std::f32::consts::TAU / 8.0) * 45.0;
    for (path, most_swaps) in [(&crossing as &dyn Fn(f32) -> Vec2, 1), (&circling, 2)] {
        usual(|placer, name| {
            let pair = |frame| {
                [(1, 1.0), (2, -1.0)]
                    .map(|(id, side)| person(id, FRAME / 2.0 + path(frame as f32 * DT) * side))
            };
            let gaps = (0..200)
                .map(|frame| hold(placer, &pair(frame), 1))
                .map(|labels| labels[0].rect.centre.x - labels[1].rect.centre.x);
            let mut sides: Vec<bool> = gaps.filter(|gap| gap.abs() > 15.0).map(|gap| gap > 0.0).collect();
            sides.dedup();
            assert!(sides.len() <= most_swaps + 1, "{name} swapped {} times", sides.len() - 1);
        });
    }
}

#[test]
fn labels_follow_a_jump_or_a_pan_at_once() {
    usual(|placer, name| {
        let before = offset(&hold(placer, &[person(1, [200.0, 300.0])], 60)[0]);
        for step in 0..10 {
            let after = offset(&hold(placer, &[person(1, [750.0 - 30.0 * step as f32, 250.0])], 1)[0]);
            assert!(
                after.distance(before) < if step == 0 { 1.0 } else { 70.0 },
                "{name}: {before} became {after}"
            );
        }
    });
}

#[test]
fn the_order_of_boxes_changes_nothing_and_a_bad_one_spoils_no_other() {
    usual(|placer, name| {
        let mut other = placer.clone();
        for frame in 0..40 {
            let mut boxes = strolling(frame);
            let expected = hold(placer, &boxes, 1);
            boxes.push(person(77, Vec2::NAN));
            boxes.reverse();
            let mut found = hold(&mut other, &boxes, 1);
            assert!(!found.remove(0).shown());
            found.reverse();
            assert_eq!(found, expected, "{name}");
        }
    });
}

#[test]
fn frozen_labels_keep_their_offsets_and_can_be_hit() {
    usual(|placer, name| {
        let before = (0..20).map(|frame| hold(placer, &strolling(frame), 1)).last().unwrap();
        placer.freeze(true);
        for frame in 20..60 {
            for (label, before) in hold(placer, &strolling(frame), 1).iter().zip(&before) {
                assert!(offset(label).distance(offset(before)) < 0.01, "{name}");
                assert_eq!(placer.hit(label.rect.centre) == Some(label.id), label.shown());
            }
        }
        assert_eq!(placer.hit(Vec2::splat(-5.0)), None);
        placer.freeze(false);
        assert!(
            hold(placer, &strolling(60), 20)
                .iter()
                .zip(&before)
                .any(|(a, b)| offset(a).distance(offset(b)) > 5.0),
            "{name}"
        );
    });
}

#[test]
fn labels_keep_to_their_reach() {
    for reach in [0.0, 1.5] {
        each_method(TracksConfig { reach, ..TracksConfig::default() }, |placer, name| {
            let gaps = (0..60)
                .flat_map(|frame| hold(placer, &strolling(frame), 1))
                .map(|label| label.rect.gap(&label.object));
            assert!(gaps.fold(0.0, f32::max) <= reach * LABEL[1] + 1e-3, "{name}");
        });
    }
}

#[test]
fn labels_keep_the_least_distance() {
    each_method(TracksConfig { least_distance: 70.0, ..TracksConfig::default() }, |placer, name| {
        let points =
            [1, 2, 3].map(|id| TrackedBox::new(id, [400.0 + id as f32, 250.0, 0.0, 0.0], [40.0, 30.0]));
        let labels = hold(placer, &points, 60);
        assert!(
            [(0, 1), (0, 2), (1, 2)].iter().all(|&(a, b)| labels[a]
                .rect
                .centre
                .distance(labels[b].rect.centre)
                >= 70.0),
            "{name}"
        );
    });
}

#[test]
fn with_no_room_the_least_important_fades_out_and_does_not_flicker() {
    usual(|placer, name| {
        let boxes = [(1, 0.0), (2, 5.0)].map(|(id, priority)| TrackedBox {
            priority,
            ..TrackedBox::new(id, [50.0, 20.0, 4.0, 4.0], LABEL)
        });
        let mut opacities = |boxes: &[TrackedBox], frames| {
            (0..frames)
                .map(|_| placer.place(Vec2::new(120.0, 50.0), DT, boxes).unwrap()[0].opacity)
                .collect::<Vec<_>>()
        };
        opacities(&boxes[..1], 5);
        let (going, coming) = (opacities(&boxes, 200), opacities(&boxes[..1], 60));
        assert!(
            going.is_sorted_by(|a, b| a >= b && a - b < 0.2) && going[0] == 1.0 && going[199] == 0.0,
            "{name}"
        );
        assert!(coming.is_sorted() && coming[59] == 1.0, "{name}");
    });
}

#[test]
fn saliency_goes_to_the_one_dull_place() {
    let cells: Vec<f32> =
        (0..96 * 54).map(|cell| if cell % 96 < 44 && cell / 96 > 26 { 0.0 } else { 0.9 }).collect();
    let map = SaliencyMap::new(&cells, 96, FRAME);
    for coherence in [Coherence::Flow, Coherence::Fixed] {
        let mut placer = TrackPlacer::new(
            Method::Saliency(Overlays { coherence, ..Overlays::default() }),
            TracksConfig::default(),
        )
        .unwrap();
        placer.set_saliency(Some(map.clone()));
        let label = hold(&mut placer, &[person(1, [480.0, 270.0])], 102)[0];
        assert_eq!(map.mean(&label.rect), 0.0);
        let moved =
            hold(&mut placer, &[person(1, [472.0, 270.0])], 1)[0].rect.centre.distance(label.rect.centre);
        assert_eq!(moved < 0.01, coherence == Coherence::Fixed, "{moved}");
    }
}

#[test]
fn a_steady_frame_allocates_nothing() {
    let frames: Vec<_> = (0..30).map(strolling).collect();
    usual(|placer, name| {
        hold(placer, &frames[0], 5);
        let play = || frames.iter().for_each(|boxes| assert!(placer.place(FRAME, DT, boxes).is_ok()));
        assert_eq!(allocation_counter::measure(play).count_total, 0, "{name}");
    });
}

#[test]
fn a_method_or_policy_of_another_kind_is_refused() {
    assert!(matches!(
        TrackPlacer::new(Method::rl(Kind::World), TracksConfig::default()),
        Err(Error::Kind { .. })
    ));
    assert!(matches!(
        Placer::new(Method::Springs(Springs::default()), WorldConfig::default()),
        Err(Error::Kind { .. })
    ));
}

#[test]
fn a_reset_forgets_labels_but_not_the_freeze() {
    usual(|placer, name| {
        hold(placer, &strolling(0), 5);
        placer.freeze(true);
        placer.reset();
        assert_eq!(placer.tracks().remembered(), 0);
        let [first, later] = [1, 20].map(|frames| hold(placer, &strolling(0), frames));
        assert_eq!(first, later, "{name}");
    });
}

fn searchers() -> [TrackPlacer; 2] {
    [Method::search, Method::guided]
        .map(|method| TrackPlacer::new(method(Kind::Tracks), TracksConfig::default()).unwrap())
}

#[test]
fn a_free_label_starts_and_stays_on_its_preferred_side_as_its_box_moves_and_grows() {
    let sides = [
        (Side::TopLeft, [0.0, 0.0], [0.0, 1.0]),
        (Side::Top, [0.5, 0.0], [0.5, 1.0]),
        (Side::BottomRight, [1.0, 1.0], [1.0, 0.0]),
        (Side::Left, [0.0, 0.5], [1.0, 0.5]),
        (Side::Centre, [0.5, 0.5], [0.5, 0.5]),
    ];
    let point = |rect: Rect, share: [f32; 2]| rect.min() + rect.size() * Vec2::from(share);
    for (side, of_box, of_label) in sides {
        for (mut placer, width) in searchers().into_iter().zip([20.0, 97.0]) {
            placer.set_preferred(side);
            for frame in 0..100 {
                let time = frame as f32;
                let rect = [200.0 + 3.0 * time, 150.0, width + time, 80.0 + time];
                let label = hold(&mut placer, &[TrackedBox::new(1, rect, LABEL)], 1)[0];
                let miss = point(label.object, of_box).distance(point(label.rect, of_label));
                assert!(miss < if frame == 0 { 0.5 } else { 8.0 }, "{side:?} is {miss} off in frame {frame}");
            }
        }
    }
}

#[test]
fn a_label_that_made_way_returns_to_its_corner() {
    let mut placer = TrackPlacer::new(Method::best(Kind::Tracks), TracksConfig::default()).unwrap();
    let own = person(2, [400.0, 300.0]);
    let above = TrackedBox::new(1, [300.0, 100.0, 250.0, 148.0], LABEL);
    let corner = BoxLabel::on_corner(&own).rect.centre;
    let aside = hold(&mut placer, &[own, above], 25)[0];
    assert!(aside.rect.centre.distance(corner) > 30.0 && !aside.rect.overlaps(&above.rect));
    assert!(aside.rect.gap(&own.rect) < 4.0);
    assert!(hold(&mut placer, &[own], 100)[0].rect.centre.distance(corner) < 8.0);
}

#[test]
fn labels_keep_off_an_obstacle_and_fade_where_they_cannot() {
    let scoreboard = Rect::from_corner(Vec2::new(300.0, 0.0), Vec2::new(360.0, 240.0));
    usual(|placer, name| {
        placer.set_obstacles(&[scoreboard]);
        let labels =
            (0..150).map(|frame| hold(placer, &[person(1, [100.0 + 5.0 * frame as f32, 300.0])], 1)[0]);
        let wrong = labels.filter(|label| !label.shown() || label.rect.overlaps(&scoreboard)).count();
        // A search sees it coming. Other methods' labels are pushed off it.
        let most = if ["search", "guided"].contains(&name) { 0 } else { 10 };
        assert!(wrong <= most, "{name} in {wrong} frames");
        placer.set_obstacles(&[Rect::from_corner(Vec2::ZERO, FRAME)]);
        assert!(!hold(placer, &[person(1, [845.0, 300.0])], 25)[0].shown(), "{name}");
    });
}

#[test]
fn a_box_that_has_left_the_frame_takes_its_label_with_it() {
    for method in Method::all(Kind::Tracks).into_iter().filter(|method| method.delay() == 0.0) {
        let mut placer = TrackPlacer::new(method, TracksConfig::default()).unwrap();
        for x in (900..1100).step_by(7).chain([950]) {
            let label = hold(&mut placer, &[person(1, [x as f32, 300.0])], 1)[0];
            assert_eq!(label.opacity, f32::from(x <= 980), "{} at {x}", placer.method().name());
        }
    }
}

#[test]
fn a_label_whose_text_changes_grows_at_once_holds_still_and_shrinks_later() {
    usual(|placer, name| {
        let mut place = |width: f32| {
            let tracked = TrackedBox { label_size: Vec2::new(width, 34.0), ..person(1, [400.0, 300.0]) };
            let rect = hold(placer, &[tracked], 1)[0].rect;
            assert!(rect.size().x >= width, "{name}");
            rect
        };
        let rects: Vec<Rect> = (0..300).map(|frame| place([90.0, 110.0, 98.0][frame % 3])).collect();
        assert!(
            rects[150..]
                .iter()
                .all(|rect| rect.size().x == 110.0 && rect.centre.distance(rects[150].centre) < 1.0),
            "{name}"
        );
        assert_eq!((0..150).map(|_| place(60.0)).last().unwrap().size().x, 60.0, "{name}");
    });
}

#[test]
fn hindsight_gives_every_frame_back_late_and_a_placer_that_answers_at_once_refuses_it() {
    let method = Method::hindsight(Kind::Tracks);
    assert!(matches!(TrackPlacer::new(method.clone(), TracksConfig::default()), Err(Error::Late { .. })));
    let mut placer = DelayedTrackPlacer::new(method, TracksConfig::default()).unwrap();
    let mut back = Vec::new();
    for frame in 0..80 {
        back.extend(placer.place(FRAME, DT, &strolling(frame)).unwrap().map(<[_]>::to_vec));
    }
    assert_eq!((back.len(), placer.waiting()), (30, 50));
    back.extend(std::iter::from_fn(|| placer.flush().map(<[_]>::to_vec)));
    assert_eq!(back.len(), 80);
    for (frame, labels) in back.iter().enumerate() {
        assert!(labels.iter().zip(strolling(frame)).all(|(label, tracked)| label.object == tracked.rect));
    }
}
