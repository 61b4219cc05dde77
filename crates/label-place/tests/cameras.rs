//! Any camera, checked against points that glam's own matrices project.

use glam::{DMat3, DMat4, DQuat, Vec3Swizzles, dvec3};
use label_place::*;

const DT: f32 = 0.04;
const EYE: DVec3 = dvec3(3.0, 11.0, 12.0);
/// A place on the Earth, from its centre.
const EARTH: DVec3 = dvec3(4_201_000.3, 168_000.7, 4_780_000.1);

fn view() -> DMat4 {
    DMat4::look_at_rh(EYE, DVec3::ZERO, DVec3::Y)
}

fn perspective() -> DMat4 {
    DMat4::perspective_rh(1.0, 1.6, 0.1, 100.0)
}

fn camera(view: DMat4, projection: DMat4) -> Camera {
    Camera::from_precise_matrices(view.to_cols_array(), projection.to_cols_array()).unwrap()
}

fn placer(name: &str) -> Placer {
    Placer::new(Method::named(name, Kind::World, None).unwrap(), WorldConfig::default()).unwrap()
}

/// Right-handed projections whose y runs up the screen.
fn projections() -> [(&'static str, DMat4); 12] {
    let mut skew = DMat4::IDENTITY;
    skew.y_axis.x = 0.3;
    let orthographic = |near, far| DMat4::orthographic_rh(-9.0, 11.0, -6.0, 6.5, near, far);
    [
        ("plain", perspective()),
        ("reversed", DMat4::perspective_rh(1.0, 1.6, 100.0, 0.1)),
        ("infinite and reversed", DMat4::perspective_infinite_reverse_rh(1.0, 1.6, 0.1)),
        ("off-centre", DMat4::frustum_rh_gl(-0.07, 0.1, -0.05, 0.06, 0.1, 50.0)),
        (
            "canted eye",
            perspective() * DMat4::from_rotation_y(0.1) * DMat4::from_translation(DVec3::splat(0.03)),
        ),
        ("rolled", perspective() * DMat4::from_rotation_z(0.6)),
        ("on its side", DMat4::from_rotation_z(90_f64.to_radians()) * perspective()),
        ("upside down", perspective() * DMat4::from_rotation_z(180_f64.to_radians())),
        ("skewed", skew * perspective()),
        ("orthographic", orthographic(0.1, 100.0)),
        ("orthographic and reversed", orthographic(100.0, 0.1)),
        ("orthographic in OpenGL", DMat4::orthographic_rh_gl(-10.0, 10.0, -6.0, 6.0, 0.1, 100.0)),
    ]
}

/// Six people in a huddle that drifts, in a world that `to_world` turns and moves.
fn huddle(frame: u32, to_world: DMat4) -> Vec<PreciseObject> {
    let at = |id: u32| dvec3(f64::from(id % 3) * 0.7 + f64::from(frame) * 0.01, 0.0, f64::from(id / 3) * 0.5);
    (0..6).map(|id| PreciseObject::new(id.into(), to_world.transform_point3(at(id)))).collect()
}

fn settle(placer: &mut Placer, camera: &Camera, to_world: DMat4) -> Vec<Placement> {
    let frames =
        (0..60).map(|frame| placer.place_precise(camera, DT, &huddle(frame, to_world)).unwrap().to_vec());
    frames.last().unwrap()
}

fn overlaps(placer: &Placer) -> u32 {
    (0..6).map(|index| placer.world().picture().conflicts(index).labels).sum()
}

#[test]
fn points_land_where_the_hosts_matrices_put_them() {
    let mirror = |x, y, z| DMat4::from_scale(dvec3(x, y, z));
    let point = dvec3(-2.0, 2.4, 1.0);
    for (name, projection) in projections() {
        let upright = (projection * view()).project_point3(point).xy().as_vec2();
        for (view, projection) in
            [(view(), projection), (mirror(1.0, 1.0, -1.0) * view(), projection * mirror(1.0, 1.0, -1.0))]
        {
            let seen = camera(view, projection).project(point).unwrap();
            assert!(seen.position.abs_diff_eq(upright, 1e-5), "{name}");
            assert!(
                seen.pixel(Vec2::splat(2.0)).abs_diff_eq(upright * Vec2::new(1.0, -1.0) + 1.0, 1e-5),
                "{name}"
            );
            assert_eq!(camera(view, projection).project(EYE * 1.2), None, "{name}");
        }
        let flipped = mirror(1.0, -1.0, 1.0) * projection;
        let seen = camera(view(), flipped).project(point).unwrap();
        assert!(
            seen.position.abs_diff_eq((flipped * view()).project_point3(point).xy().as_vec2(), 1e-5),
            "{name}"
        );
        if name != "canted eye" {
            assert!((f64::from(seen.depth) + view().transform_point3(point).z).abs() < 1e-4, "{name}");
        }
    }
}

#[test]
fn a_projection_that_flips_y_gives_the_same_pixels_and_labels() {
    let flipped = DMat4::from_scale(dvec3(1.0, -1.0, 1.0)) * perspective();
    let cameras = [perspective(), flipped].map(|projection| camera(view(), projection));
    let [usual, vulkan] = cameras.map(|camera| camera.project(DVec3::ONE).unwrap().pixel(Vec2::splat(800.0)));
    assert_eq!(usual, vulkan);
    let [usual, vulkan] = cameras.map(|camera| settle(&mut placer("search"), &camera, DMat4::IDENTITY));
    assert_eq!(usual, vulkan);
}

#[test]
fn labels_part_and_are_hit_where_the_host_draws_them() {
    for (name, projection) in projections() {
        let camera = camera(view(), projection);
        let mut still = placer("none");
        settle(&mut still, &camera, DMat4::IDENTITY);
        assert!(overlaps(&still) > 0, "{name}");
        let mut placer = placer("guided");
        let labels = settle(&mut placer, &camera, DMat4::IDENTITY);
        assert_eq!(overlaps(&placer), 0, "{name}");
        for (label, item) in labels.iter().zip(placer.world().picture().items()) {
            let drawn = (projection * view()).project_point3(label.precise_centre).xy().as_vec2();
            assert!((item.label.centre / camera.half_screen()).abs_diff_eq(drawn, 1e-4), "{name}");
            assert!(item.label_at(label.offset).centre.abs_diff_eq(item.label.centre, 1e-5), "{name}");
            assert!(item.label_depth < item.object_depth, "{name}");
            assert_eq!(placer.hit(drawn), Some(label.id), "{name}");
        }
    }
}

#[test]
fn an_orthographic_label_has_one_size_at_any_depth() {
    let camera = camera(view(), DMat4::orthographic_rh(-10.0, 10.0, -6.0, 6.0, 0.1, 100.0));
    let mut placer = placer("none");
    placer.place(&camera, DT, &[Object::new(0, [0.0, 0.0, 4.0]), Object::new(1, [0.0, 0.0, -4.0])]).unwrap();
    for item in placer.world().picture().items() {
        assert!(
            (item.label.half / camera.half_screen()).abs_diff_eq(Vec2::new(0.9 / 20.0, 0.5 / 12.0), 1e-6)
        );
    }
}

#[test]
fn an_orthographic_camera_that_draws_behind_the_eye_gives_true_depths() {
    let right = |near, far| (view(), DMat4::orthographic_rh(-9.0, 9.0, -6.0, 6.0, near, far));
    let left = |near, far| {
        (
            DMat4::look_at_lh(EYE, DVec3::ZERO, DVec3::Y),
            DMat4::orthographic_lh(-9.0, 9.0, -6.0, 6.0, near, far),
        )
    };
    let hosts = [
        right(-1000.0, 1000.0),
        right(1000.0, -1000.0),
        right(-100.0, 1000.0),
        right(1000.0, -100.0),
        left(-1000.0, 1000.0),
        left(1000.0, -1000.0),
        left(-100.0, 1000.0),
    ];
    for (index, (view, projection)) in hosts.into_iter().enumerate() {
        let depth = |point| camera(view, projection).project(point).map(|seen| f64::from(seen.depth));
        assert!((depth(DVec3::ZERO).unwrap() - EYE.length()).abs() < 1e-4, "{index}");
        assert!((depth(EYE * 2.0).unwrap() + EYE.length()).abs() < 1e-4, "{index}");
        assert_eq!(depth(EYE * 100.0), None, "{index}");
    }
}

#[test]
fn z_is_up_if_the_host_says_so_or_its_views_show_it() {
    let swap = DMat4::from_mat3(DMat3::from_cols(DVec3::X, DVec3::Z, DVec3::Y));
    let expected = settle(&mut placer("search"), &camera(view(), perspective()), DMat4::IDENTITY);
    let silent = camera(view() * swap, perspective());
    for camera in [silent, silent.with_up([0.0, 0.0, 2.0]).unwrap()] {
        for (label, expected) in settle(&mut placer("search"), &camera, swap).iter().zip(&expected) {
            assert!(label.centre.abs_diff_eq(expected.centre.xzy(), 1e-4), "{label:?}");
        }
    }
}

#[test]
fn y_stays_up_however_the_head_turns() {
    let angles = |steps: i32| (-steps..=steps).map(|step| f64::from(step * 15).to_radians());
    let head = |yaw, pitch, roll| {
        camera(DMat4::from_euler(glam::EulerRot::YXZ, yaw, pitch, roll).transpose(), perspective())
    };
    for yaw in angles(12) {
        for pitch in angles(6) {
            assert_eq!(Upright::default().follow(&head(yaw, pitch, 0.0)), DVec3::Y);
        }
    }
    // A head that has once been tilted about z passes through a pose that is level about it.
    let mut upright = Upright::default();
    upright.follow(&head(0.3, 0.0, 0.0));
    assert_eq!(
        upright.follow(&camera(DMat4::look_at_rh(EYE, DVec3::ZERO, DVec3::Z), perspective())),
        DVec3::Y
    );
    for roll in angles(12) {
        assert_eq!(Upright::default().follow(&head(0.0, 0.0, roll)), DVec3::Y);
        assert_eq!(Upright::default().follow(&head(0.0, -0.7, roll)), DVec3::Y);
    }
}

#[test]
fn labels_on_a_globe_are_where_they_would_be_at_the_origin() {
    let turn = DQuat::from_rotation_arc(DVec3::Y, EARTH.normalize());
    let to_globe = DMat4::from_rotation_translation(turn, EARTH);
    let on_globe = camera(view() * to_globe.inverse(), perspective()).with_up(EARTH).unwrap();
    let expected = settle(&mut placer("force"), &camera(view(), perspective()), DMat4::IDENTITY);
    let labels = settle(&mut placer("force"), &on_globe, to_globe);
    assert!(labels.iter().any(|label| label.offset.length() > 0.1));
    for (label, expected) in labels.iter().zip(expected) {
        let expected = to_globe.transform_point3(expected.precise_centre);
        assert!(label.precise_centre.abs_diff_eq(expected, 0.01), "{label:?} is not at {expected}");
    }
}

#[test]
fn a_flight_around_a_globe_never_makes_a_label_jump() {
    let mut live = placer("guided");
    let mut late = DelayedPlacer::new(Method::hindsight(Kind::World), WorldConfig::default()).unwrap();
    // At 250 m/s, the origin moves twice.
    let position = |frame: u32| DQuat::from_rotation_y(f64::from(frame) * 1.57e-6) * EARTH;
    let is_above = |label: &Placement, frame| {
        label.precise_centre.abs_diff_eq(position(frame) + position(frame).normalize() * 2.4, 1e-3)
    };
    for frame in 0..300 {
        let at = position(frame);
        let view = DMat4::look_at_rh(at + at.normalize() * 10.0 + DVec3::Y * 14.0, at, at.normalize());
        let camera = camera(view, perspective()).with_up(at).unwrap();
        let objects = [PreciseObject::new(0, at)];
        assert!(is_above(&live.place_precise(&camera, DT, &objects).unwrap()[0], frame), "{frame}");
        assert!(live.world().picture().items()[0].object_velocity.length() < 1e-3, "{frame}");
        if let Some(labels) = late.place_precise(&camera, DT, &objects).unwrap() {
            assert!(is_above(&labels[0], frame - 50), "{frame}");
        }
    }
}

#[test]
fn single_precision_far_from_the_origin_loses_only_its_own_rounding() {
    // Positions that single precision holds exactly, even so far out.
    let objects = |shift: Vec3| [0, 1, 2].map(|id| Object::new(id, shift + Vec3::X * id as f32 * 0.5));
    let [near, far] = [Vec3::ZERO, Vec3::new(4e6, 0.0, -3e6)].map(|shift| {
        let camera = View { position: View::default().position + shift, ..View::default() }.camera(0.0);
        let mut placer = placer("force");
        (0..40).map(|_| placer.place(&camera, DT, &objects(shift)).unwrap()[0].offset).last().unwrap()
    });
    assert!(near.length() > 0.1 && near.abs_diff_eq(far, 1e-3), "{near} and {far}");
}

#[test]
fn the_label_of_an_object_that_comes_close_stays_on_the_screen() {
    // Further off, it is a method's work to slide the label into view.
    let walks = [("guided", 7.0), ("none", 3.4)];
    for ((name, start), target) in walks.into_iter().flat_map(|walk| [1.7, 0.5, 0.0].map(|aim| (walk, aim))) {
        let mut placer = placer(name);
        let mut before: Option<DVec3> = None;
        for step in 0..=330 {
            let distance = start + (0.4 - start) * f64::from(step) / 330.0;
            let view = DMat4::look_at_rh(dvec3(0.0, 1.7, distance), dvec3(0.1, target, 0.0), DVec3::Y);
            let label =
                placer.place(&camera(view, perspective()), DT, &[Object::new(0, Vec3::ZERO)]).unwrap()[0];
            assert!(label.visible, "{name} at {distance}");
            for side in [-1.0, 1.0] {
                let corner = view.transform_point3(label.precise_centre) + dvec3(0.45, 0.25, 0.0) * side;
                // To graze the edge by two pixels of 1,000 is not worth a move.
                let edge = if name == "guided" { 1.005 } else { 1.0 };
                assert!(
                    perspective().project_point3(corner).xy().abs().max_element() <= edge,
                    "{name} at {distance}"
                );
            }
            let jump =
                before.replace(label.precise_centre).map(|before| before.distance(label.precise_centre));
            assert!(jump.is_none_or(|jump| jump < 0.25), "{name} at {distance}");
        }
    }
}

#[test]
fn a_matrix_that_cannot_be_a_camera_is_refused_with_its_cause() {
    let orthographic = DMat4::orthographic_rh_gl(-1.0, 3.0, -1.0, 1.0, 0.0, 100.0);
    for (view, projection, says) in [
        (view().transpose(), perspective(), "transposed"),
        (view() * DMat4::from_scale(DVec3::splat(2.0)), perspective(), "scales"),
        (DMat4::NAN, perspective(), "not finite"),
        (view(), DMat4::NAN, "not finite"),
        (view(), DMat4::IDENTITY, "identity"),
        (view(), DMat4::ZERO, "neither"),
        (view(), perspective().transpose(), "transposed"),
        (view(), orthographic.transpose(), "transposed"),
        (view(), DMat4::from_scale(dvec3(1.0, 0.0, 1.0)) * perspective(), "flattens"),
    ] {
        let error =
            Camera::from_precise_matrices(view.to_cols_array(), projection.to_cols_array()).unwrap_err();
        assert!(error.to_string().contains(says), "{error}");
    }
    for up in [DVec3::ZERO, DVec3::NAN] {
        assert_eq!(Camera::default().with_up(up).unwrap_err().key, "up");
    }
}
