//! A delayed placer keeps its delay, whatever the host's frames do.

use label_place::{
    Camera, DelayedPlacer, DelayedTrackPlacer, Kind, Method, Object, TrackedBox, TracksConfig, WorldConfig,
};
use std::iter::repeat_n;

/// Takes in the frame with this number and time step, and gives the numbers of those that are due.
type Host = Box<dyn FnMut(u64, f32) -> Vec<u64>>;

/// Each frame's one object has the frame's number as its id.
fn hosts() -> [Host; 2] {
    let mut world = DelayedPlacer::new(Method::hindsight(Kind::World), WorldConfig::default()).unwrap();
    let mut tracks =
        DelayedTrackPlacer::new(Method::hindsight(Kind::Tracks), TracksConfig::default()).unwrap();
    [
        Box::new(move |frame, dt| {
            let objects = [Object::new(frame, [0.0; 3])];
            let first = world.place(&Camera::default(), dt, &objects).unwrap().map(|labels| labels[0].id);
            std::iter::successors(first, |_| world.next_due().map(|labels| labels[0].id)).collect()
        }),
        Box::new(move |frame, dt| {
            let boxes = [TrackedBox::new(frame, [300.0, 200.0, 40.0, 90.0], [102.0, 34.0])];
            let first = tracks.place([640.0, 480.0].into(), dt, &boxes).unwrap().map(|labels| labels[0].id);
            std::iter::successors(first, |_| tracks.next_due().map(|labels| labels[0].id)).collect()
        }),
    ]
}

/// After every frame, just those that are two seconds old have come back, in order.
fn assert_two_seconds_late(steps: impl Iterator<Item = f32> + Clone) {
    for mut host in hosts() {
        let mut times = Vec::new();
        let mut now = 0.0;
        let mut back = Vec::new();
        for (frame, dt) in (0..).zip(steps.clone()) {
            now += f64::from(dt);
            times.push(now);
            back.extend(host(frame, dt));
            let old = times.iter().filter(|&time| now - time > 1.9999).count();
            assert_eq!(back, (0..old as u64).collect::<Vec<_>>(), "in frame {frame}");
        }
    }
}

#[test]
fn the_delay_recovers_from_a_pause() {
    assert_two_seconds_late(repeat_n(0.04, 75).chain([10.0]).chain(repeat_n(0.04, 75)));
}

#[test]
fn the_delay_recovers_from_a_drop_in_the_frame_rate() {
    assert_two_seconds_late(repeat_n(1.0 / 144.0, 432).chain(repeat_n(1.0 / 30.0, 90)));
}

#[test]
fn a_live_method_leaves_no_frame_due() {
    let mut placer = DelayedPlacer::new(Method::force(Kind::World), WorldConfig::default()).unwrap();
    assert!(placer.place(&Camera::default(), 0.04, &[]).unwrap().is_some());
    assert!(placer.next_due().is_none());
}
