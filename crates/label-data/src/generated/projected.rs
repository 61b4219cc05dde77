//! Trajectories on the ground as a video's boxes: people seen by a fixed camera and a noisy tracker.

use super::{FRAME_SIZE, Random};
use crate::{Dataset, Split};
use glam::{DVec2, Vec2, vec2, vec3};
use label_env::{Camera, Rect, Scene, Track, View};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;

const PERSON: Vec2 = vec2(0.62, 1.75);

impl Dataset {
    /// Its scenes as tracks, each as seen by this many random `cameras`. Test scenes stay test scenes.
    pub fn to_tracks(&self, cameras: usize) -> Dataset {
        let [min, max] = self.extent();
        let centre = (min + max) / 2.0;
        let held_out = self.split(Split::Test);
        let mut scenes = Vec::new();
        let mut test = Vec::new();
        for number in 0..cameras {
            for scene in &self.scenes {
                if held_out.iter().any(|other| std::ptr::eq(*other, scene)) {
                    test.push(scenes.len());
                }
                let rng = &mut Random::seed_from_u64((number << 32 | scenes.len()) as u64);
                let camera = random_camera(centre, rng);
                scenes.push(project_scene(scene, &camera, rng));
            }
        }
        let mut changes = self.changes.clone();
        // They are metres.
        changes.forget_sizes();
        Dataset {
            name: self.name.clone(),
            frame: Some(FRAME_SIZE),
            scenes,
            identities: self.identities.clone(),
            changes,
            warnings: Vec::new(),
            columns: self.columns.clone(),
            test: Some(test),
            origin: DVec2::ZERO,
            ..*self
        }
    }
}

/// At eye level in a street, or on a pole.
fn random_camera(centre: Vec2, rng: &mut Random) -> Camera {
    let yaw: f32 = rng.random_range(-180.0..180.0);
    let distance: f32 = rng.random_range(9.0..24.0);
    let height: f32 = if rng.random() { rng.random_range(1.3..2.4) } else { rng.random_range(3.0..11.0) };
    let back = Vec2::from_angle(yaw.to_radians()) * -distance;
    let position = vec3(centre.x + back.y, height, centre.y + back.x);
    let pitch = (height - 1.0).atan2(distance).to_degrees() + rng.random_range(-3.0..5.0);
    let fov = rng.random_range(25.0..50.0);
    View { position, pitch, yaw, fov, ..View::default() }.camera(0.0)
}

fn project_scene(scene: &Scene, camera: &Camera, rng: &mut Random) -> Scene {
    let noise = [0.0, 0.0, 0.004, 0.012, 0.02][rng.random_range(0..5)];
    let tracks = scene.tracks.iter().flat_map(|track| project_track(track, scene.rate, camera, noise, rng));
    Scene { name: scene.name.clone(), tracks: tracks.collect(), ..*scene }
}

/// A track of boxes for each time that the person is in view.
fn project_track(track: &Track, rate: f32, camera: &Camera, noise: f32, rng: &mut Random) -> Vec<Track> {
    let focal_length = FRAME_SIZE.y / 2.0 / camera.half_screen().y;
    let frame = Rect::from_corner(Vec2::ZERO, FRAME_SIZE);
    let build = PERSON * rng.random_range(0.88..1.1);
    let mut centre_error = Vec2::ZERO;
    let mut size_error = Vec2::ZERO;
    let mut finished = Vec::new();
    let mut current: Option<Track> = None;
    for (step, position) in track.positions.iter().enumerate() {
        centre_error = drift(centre_error, noise, rng);
        size_error = drift(size_error, noise, rng);
        let eye = camera.see(vec3(position.x, build.y / 2.0, position.y));
        // Legs swing, so a walker's box widens and narrows.
        let swing = vec2(0.08 * (step as f32 / rate * 11.0 + track.id as f32).sin(), 0.0);
        let size = build * (1.0 + swing + size_error * 2.0) * focal_length / eye.z;
        let centre = FRAME_SIZE / 2.0 + vec2(eye.x, -eye.y) * focal_length / eye.z + centre_error * size.y;
        let middle_half = Rect { centre, half: size / 2.0 }.scaled(0.5);
        if eye.z > 2.0 && middle_half.overlaps(&frame) {
            let start = track.start + step;
            let boxes = current.get_or_insert_with(|| Track { id: track.id, start, ..Track::default() });
            boxes.positions.push(centre);
            boxes.sizes.push(size);
        } else {
            finished.extend(current.take());
        }
    }
    finished.extend(current);
    finished
}

/// A tracker's error one frame later.
fn drift(error: Vec2, noise: f32, rng: &mut Random) -> Vec2 {
    error * 0.7 + vec2(rng.sample(StandardNormal), rng.sample(StandardNormal)) * noise
}
