//! Tags, against glam's own matrices and plain counting.

use glam::{DMat4, DQuat, DVec3, dvec3, vec2};
use label_place::{
    Camera, Error, Kind, Method, Rect, Tag, TagObject, TagPlacer, TagsConfig, Vec2, Vec3, View,
};
use rand::{RngExt, SeedableRng, rngs::StdRng};

const SCREEN: Vec2 = vec2(1920.0, 1080.0);
const DT: f32 = 1.0 / 30.0;
const EYE: DVec3 = dvec3(0.0, 1.7, 10.0);

fn placer() -> TagPlacer {
    TagPlacer::new(Method::best(Kind::Tracks), TagsConfig::default()).unwrap()
}

fn lens() -> DMat4 {
    DMat4::perspective_rh(60_f64.to_radians(), 16.0 / 9.0, 0.1, 500.0)
}

fn camera(view: DMat4, projection: DMat4) -> Camera {
    Camera::from_precise_matrices(view.to_cols_array(), projection.to_cols_array()).unwrap()
}

/// From eye level, turned `degrees` away from the origin.
fn looking(degrees: f64) -> Camera {
    let sight = DQuat::from_rotation_y(degrees.to_radians()) * DVec3::NEG_Z;
    camera(DMat4::look_to_rh(EYE, sight, DVec3::Y), lens())
}

fn person(id: u64, x: f64, z: f64) -> TagObject {
    TagObject::new(id, [x, 0.0, z], TagObject::PERSON, TagObject::USUAL_TAG)
}

/// People in a square of `side` metres, who walk in circles of 2 m.
fn crowd(count: u64, side: f64, time: f64) -> Vec<TagObject> {
    let mut rng = StdRng::seed_from_u64(4);
    let mut walker = |id: u64| {
        let angle = id as f64 + time * rng.random_range(-0.6..0.6);
        let x = rng.random_range(-0.5..0.5) * side + 2.0 * angle.cos();
        person(id, x, 2.0 * angle.sin() - rng.random_range(0.0..side))
    };
    (0..count).map(&mut walker).collect()
}

fn after(seconds: f32, placer: &mut TagPlacer, camera: &Camera, objects: &[TagObject]) -> Vec<Tag> {
    for _ in 0..=(seconds / DT) as usize {
        placer.place(camera, SCREEN, DT, objects).unwrap();
    }
    placer.tags().to_vec()
}

fn overlapping(tags: &[Tag]) -> usize {
    let shown = || tags.iter().filter(|tag| tag.shown());
    let lies_on = |a: &Tag, b: &Tag| a.id != b.id && a.rect.shared_size(&b.rect).min_element() > 1e-3;
    shown().filter(|a| shown().any(|b| lies_on(a, b))).count()
}

fn offset(tag: &Tag) -> Vec2 {
    tag.rect.centre - tag.object.centre
}

/// A screen that has room for one tag.
fn only_one(placer: &mut TagPlacer, objects: &[TagObject]) -> Vec<bool> {
    let tags = placer.place(&looking(0.0), vec2(130.0, 40.0), DT, objects).unwrap();
    tags.iter().map(Tag::shown).collect()
}

#[test]
fn under_any_camera_a_tag_stands_on_the_box_that_the_hosts_matrices_give() {
    let mut skewed = lens();
    skewed.y_axis.x = 0.2;
    let lenses = [
        lens(),
        DMat4::perspective_infinite_reverse_rh(1.0, 16.0 / 9.0, 0.1),
        DMat4::frustum_rh_gl(-0.05, 0.09, -0.03, 0.06, 0.1, 50.0),
        DMat4::orthographic_rh(-8.0, 8.0, -4.5, 4.5, 0.1, 50.0),
        DMat4::from_rotation_z(0.4) * lens(),
        skewed,
    ];
    let slanted = dvec3(0.6, 0.0, 0.8);
    for (origin, up) in [(DVec3::ZERO, DVec3::Y), (DVec3::ZERO, DVec3::Z), (slanted * 6.4e6, slanted)] {
        let to_world = DMat4::from_rotation_translation(DQuat::from_rotation_arc(DVec3::Y, up), origin);
        let view = DMat4::look_at_rh(dvec3(3.0, 2.5, 9.0), DVec3::Y, DVec3::Y) * to_world.inverse();
        let feet = dvec3(1.0, 0.0, -1.0);
        let object = TagObject::new(1, to_world.transform_point3(feet), [0.5, 1.8, 0.9], [110.0, 26.0]);
        for projection in lenses {
            let pixel = |corner: usize| {
                let side =
                    dvec3([-0.25, 0.25][corner % 2], [0.0, 1.8][corner / 2 % 2], [-0.45, 0.45][corner / 4]);
                let shown = (projection * view * to_world).project_point3(feet + side).as_vec3();
                vec2(1.0 + shown.x, 1.0 - shown.y) * SCREEN / 2.0
            };
            let low = (0..8).map(pixel).fold(Vec2::INFINITY, Vec2::min);
            let high = (0..8).map(pixel).fold(Vec2::NEG_INFINITY, Vec2::max);
            let depth = -(view * to_world).transform_point3(feet + DVec3::Y * 0.9).z as f32;
            let tag = after(1.0, &mut placer(), &camera(view, projection).with_up(up).unwrap(), &[object])[0];
            assert!(tag.object.min().abs_diff_eq(low, 0.05) && tag.object.max().abs_diff_eq(high, 0.05));
            let head = (projection * view * to_world).project_point3(feet + DVec3::Y * 1.675).as_vec3();
            assert!(tag.anchor.abs_diff_eq(vec2(1.0 + head.x, 1.0 - head.y) * SCREEN / 2.0, 0.05));
            let above = vec2(low.midpoint(high).x, low.y - 13.0);
            assert!(tag.rect.centre.abs_diff_eq(above, 2.0), "{tag:?} is not at {above}");
            assert!((tag.depth - depth).abs() < 1e-3 && tag.opacity == 1.0);
            assert_eq!(tag.rect.size(), vec2(110.0, 26.0));
        }
    }
}

#[test]
fn only_what_is_on_the_screen_gets_a_tag() {
    let train = TagObject::new(4, [2.0, 0.0, 12.0], [1.0, 2.0, 20.0], [110.0, 26.0]);
    let objects =
        [person(1, 0.0, 15.0), person(2, 40.0, 0.0), person(3, f64::NAN, 0.0), train, person(5, 0.0, 9.6)];
    let tags = after(0.0, &mut placer(), &looking(0.0), &objects);
    assert_eq!(Vec::from_iter(tags.iter().map(|tag| tag.opacity)), [0.0, 0.0, 0.0, 1.0, 1.0]);
    // The train's middle is behind the camera, and its far end 8 m ahead.
    let left = 960.0 + 1.5 / 8.0 * 540.0 / 30_f32.to_radians().tan();
    assert!(tags[3].object.min().abs_diff_eq(vec2(left, 0.0), 0.1) && tags[3].object.max().x == SCREEN.x);
    assert!(tags[3..].iter().all(|tag| tag.rect.min().min(SCREEN - tag.rect.max()).min_element() >= 0.0));
}

/// What a camera shows in each pixel, by casting rays.
struct Rays(DMat4);

impl Rays {
    /// Two points on a pixel's ray: on the near plane, and on the far one.
    fn through(&self, pixel: Vec2) -> [DVec3; 2] {
        let place = ((pixel / SCREEN * 2.0 - 1.0) * vec2(1.0, -1.0)).as_dvec2();
        [0.0, 1.0].map(|depth| self.0.project_point3(place.extend(depth)))
    }

    /// How far along a pixel's ray it meets a person's capsule, if it does.
    fn to_capsule(&self, pixel: Vec2, person: &TagObject) -> Option<f64> {
        let [start, end] = self.through(pixel).map(|point| point - person.position);
        let direction = (end - start).normalize();
        let mut way = 0.0;
        while way < 100.0 {
            let point = start + direction * way;
            let gap = point.distance(DVec3::Y * point.y.clamp(0.25, 1.55)) - 0.25;
            if gap < 1e-4 {
                return Some(way);
            }
            way += gap;
        }
        None
    }

    fn meets_box(&self, pixel: Vec2, object: &TagObject) -> bool {
        let half = object.extent.as_dvec3() / 2.0 + 1e-4;
        let [start, end] = self.through(pixel).map(|point| point - object.position - DVec3::Y * half.y);
        let [low, high] = [-half, half].map(|side| (side - start) / (end - start));
        low.min(high).max_element().max(0.0) <= low.max(high).min_element()
    }
}

/// One frame's tags from `eye`, which looks at the middle of the crowd.
fn seen_from(eye: DVec3, objects: &[TagObject]) -> (Rays, Vec<Tag>) {
    let view = DMat4::look_at_rh(eye, dvec3(0.0, 1.0, -8.0), DVec3::Y);
    let lens = DMat4::perspective_rh(1.0, 16.0 / 9.0, 0.01, 500.0);
    let mut placer = TagPlacer::new(Method::None, TagsConfig::default()).unwrap();
    (Rays((lens * view).inverse()), after(0.0, &mut placer, &camera(view, lens), objects))
}

fn orbit(step: u32, distance: f64, height: f64) -> DVec3 {
    DQuat::from_rotation_y(step.into()) * dvec3(0.0, height, distance) - DVec3::Z * 8.0
}

/// An anchor that is on the screen and on its capsule also shows that no tag belongs to someone out of view.
#[test]
#[expect(clippy::print_stdout, reason = "the manual gives these figures")]
fn an_anchor_is_on_its_own_person_and_seldom_behind_another() {
    // At eye level, all heads are in one line, and a far person is often hidden altogether.
    for (distance, height, most_hidden) in [(17.0, 5.0, 0.03), (6.0, 4.0, 0.03), (5.0, 1.7, 0.5)] {
        let mut count = 0;
        let mut hidden = 0;
        for step in 0..60 {
            let people = crowd(40, 16.0, step.into());
            let (rays, tags) = seen_from(orbit(step, distance, height), &people);
            for (tag, person) in tags.iter().zip(&people).filter(|(tag, _)| tag.in_view) {
                assert!(tag.anchor.min(SCREEN - tag.anchor).min_element() >= 0.0);
                let own = rays.to_capsule(tag.anchor, person).expect("the anchor misses its person");
                let ways = people.iter().filter_map(|other| rays.to_capsule(tag.anchor, other));
                hidden += u32::from(ways.fold(own, f64::min) < own);
                count += 1;
            }
        }
        println!("from {distance} m away and {height} m up, {hidden} of {count} anchors are hidden");
        assert!(count > 900 && f64::from(hidden) <= most_hidden * f64::from(count));
    }
}

#[test]
fn a_box_of_any_shape_holds_its_anchor_and_has_a_tag_if_its_middle_shows() {
    let mut rng = StdRng::seed_from_u64(2);
    let shapes = [[1.8, 1.5, 4.5], [12.0, 3.0, 0.2], [6.0, 0.0, 6.0], [8.0, 20.0, 8.0], [0.0, 9.0, 0.0]];
    let mut at_the_edge = 0;
    for step in 0..1000 {
        let position = dvec3(rng.random_range(-9.0..9.0), 0.0, rng.random_range(-17.0..1.0));
        let object = TagObject::new(0, position, shapes[step as usize % 5], TagObject::USUAL_TAG);
        let (rays, tags) = seen_from(orbit(step, 4.0, 1.7), &[object]);
        if tags[0].in_view {
            assert!(rays.meets_box(tags[0].anchor, &object), "{object:?}");
            at_the_edge += u32::from(tags[0].anchor.min(SCREEN - tags[0].anchor).min_element() < 0.1);
        } else {
            let mut middle = object;
            middle.extent /= 2.0;
            middle.position.y += f64::from(object.extent.y) / 4.0;
            let mut pixels = (0..121_u8).map(|at| vec2((at % 11).into(), (at / 11).into()) * SCREEN / 10.0);
            assert!(!pixels.any(|pixel| rays.meets_box(pixel, &middle)), "{object:?}");
        }
    }
    assert!(at_the_edge > 100);
}

#[test]
fn the_less_important_and_then_the_farther_fade() {
    let [near, far] = [person(2, 0.0, 0.0), person(1, 0.0, -1.0)];
    let mut placer = placer();
    assert_eq!(only_one(&mut placer, &[near, far]), [true, false]);
    let later = (0..30).map(|_| only_one(&mut placer, &[near, far.with_priority(1.0)])).last();
    assert_eq!(later.unwrap(), [false, true]);
}

#[test]
fn two_whose_depths_keep_crossing_do_not_take_turns() {
    let mut placer = placer();
    for frame in 0..300 {
        let lead = (f64::from(frame) / 20.0).cos();
        assert_eq!(only_one(&mut placer, &[person(1, 0.0, lead), person(2, 0.0, -lead)]), [true, false]);
    }
}

#[test]
fn a_hidden_tag_fades_out_and_in_again() {
    let mut placer = placer();
    let mut opacity = |seconds: f32, hidden: bool| {
        after(seconds, &mut placer, &looking(0.0), &[person(1, 0.0, 0.0).with_hidden(hidden)])[0].opacity
    };
    assert_eq!(opacity(0.0, false), 1.0);
    assert!((0.5..1.0).contains(&opacity(0.0, true)));
    assert_eq!(opacity(0.3, true), 0.0);
    assert!((0.01..0.5).contains(&opacity(0.0, false)));
    assert_eq!(opacity(0.3, false), 1.0);
}

#[test]
fn tags_keep_off_the_hud() {
    let people = crowd(12, 8.0, 0.0);
    let hud = Rect::from_corner(vec2(700.0, 300.0), vec2(400.0, 215.0));
    let on_hud =
        |tags: &[Tag]| tags.iter().filter(|tag| tag.opacity > 0.0 && tag.rect.overlaps(&hud)).count();
    let mut placer = placer();
    assert!(on_hud(&after(1.0, &mut placer, &looking(0.0), &people)) > 0);
    placer.set_obstacles(&[hud]);
    assert_eq!(on_hud(&after(0.3, &mut placer, &looking(0.0), &people)), 0);
    assert!(after(4.0, &mut placer, &looking(0.0), &people).iter().all(Tag::shown));
}

#[test]
fn a_turning_head_carries_tags_along() {
    let people = crowd(12, 8.0, 0.0);
    let mut placer = placer();
    let mut before = after(4.0, &mut placer, &looking(0.0), &people);
    let mut slid = 0.0;
    let mut carried = 0.0;
    for frame in 1..=120 {
        let tags = after(0.0, &mut placer, &looking(15.0 * (f64::from(frame) / 10.0).sin()), &people);
        for (now, then) in tags.iter().zip(&before) {
            assert!(now.shown());
            slid += offset(now).distance(offset(then));
            carried += now.object.centre.distance(then.object.centre);
        }
        before = tags;
    }
    assert!(slid < 0.05 * carried, "they slid {slid} pixels while carried {carried}");
}

#[test]
fn a_cut_starts_afresh() {
    let people = crowd(24, 10.0, 0.0);
    let opposite = camera(DMat4::look_to_rh(dvec3(0.0, 1.7, -20.0), DVec3::Z, DVec3::Y), lens());
    let mut old = placer();
    after(1.0, &mut old, &looking(0.0), &people);
    assert_eq!(after(0.0, &mut old, &opposite, &people), after(0.0, &mut placer(), &opposite, &people));
    assert_eq!(overlapping(old.tags()), 0);
}

#[test]
fn two_dozen_who_stand_are_all_shown() {
    let tags = after(3.0, &mut placer(), &looking(0.0), &crowd(24, 10.0, 0.0));
    assert!(tags.iter().all(Tag::shown));
    assert_eq!(overlapping(&tags), 0);
}

#[test]
fn in_a_crowd_tags_neither_overlap_nor_flicker() {
    let mut placer = placer();
    let mut overlaps = 0;
    let mut shown = 0;
    let mut went = [None; 200];
    let mut before = [false; 200];
    for frame in 0..450 {
        let tags = after(0.0, &mut placer, &looking(0.0), &crowd(200, 20.0, f64::from(frame as f32 * DT)));
        overlaps += overlapping(&tags);
        shown += tags.iter().filter(|tag| tag.shown()).count();
        for (index, tag) in tags.iter().enumerate() {
            match (before[index], tag.shown()) {
                _ if !tag.in_view => went[index] = None,
                (true, false) => went[index] = Some(frame),
                (false, true) => assert!(went[index].is_none_or(|went| frame - went >= 45)),
                _ => {}
            }
            before[index] = tag.shown();
        }
    }
    assert!(shown > 40 * 450 && overlaps * 100 <= shown, "{overlaps} of {shown} overlap");
}

#[test]
fn frozen_tags_keep_their_offsets_and_can_be_hit() {
    let mut placer = placer();
    let before = after(1.0, &mut placer, &looking(0.0), &crowd(12, 8.0, 0.0));
    placer.freeze(true);
    let tags = after(1.0, &mut placer, &looking(0.0), &crowd(12, 8.0, 0.2));
    assert!(tags.iter().zip(&before).all(|(now, then)| offset(now).abs_diff_eq(offset(then), 0.01)));
    assert_eq!([tags[3].rect.centre, Vec2::ZERO].map(|point| placer.hit(point)), [Some(3), None]);
}

#[test]
fn bad_input_is_refused_and_changes_nothing() {
    let mut placer = placer();
    let before = after(0.0, &mut placer, &looking(0.0), &[person(1, 0.0, 0.0)]);
    let twins = [person(1, 0.0, 0.0), person(1, 0.0, 99.0)];
    assert!(matches!(placer.place(&looking(90.0), SCREEN, DT, &twins), Err(Error::RepeatedId(_))));
    assert!(matches!(placer.place(&looking(0.0), Vec2::ZERO, DT, &[]), Err(Error::Setting(_))));
    assert_eq!(placer.tags(), before);
    let late = TagPlacer::new(Method::hindsight(Kind::Tracks), TagsConfig::default());
    assert!(matches!(late, Err(Error::Late { .. })));
}

#[test]
fn no_tag_blinks_in_a_quick_orbit() {
    let view = View { position: Vec3::new(0.0, 4.0, -17.0), pitch: 10.0, orbit: 90.0, ..View::default() };
    let mut rng = <rand::rngs::StdRng as rand::SeedableRng>::seed_from_u64(0);
    let mut along = || rand::RngExt::random_range(&mut rng, -6.0..6.0);
    let person = |id| TagObject::new(id, [along(), 0.0, along()], TagObject::PERSON, TagObject::USUAL_TAG);
    let people = Vec::from_iter((0..40).map(person));
    let mut placer = placer();
    let mut shown = Vec::new();
    for frame in 0..240 {
        let tags =
            placer.place(&view.camera(frame as f32 * DT), Vec2::new(1920.0, 1080.0), DT, &people).unwrap();
        shown.push(Vec::from_iter(tags.iter().map(Tag::shown)));
    }
    let went = shown.windows(2).flat_map(|two| two[0].iter().zip(&two[1]).filter(|(was, is)| **was && !**is));
    assert!(went.count() <= 2 && shown[239].iter().filter(|shown| **shown).count() >= 36);
}
