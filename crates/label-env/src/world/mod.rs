//! Labels on planes above objects that a camera sees, in metres.

mod camera;
mod close;
mod config;
mod figures;
mod lattice;
mod lens;
mod projection;
mod rules;
mod stage;
mod upright;
mod view;

pub use camera::{Camera, Projected};
pub use config::WorldConfig;
pub use figures::{Calmness, Figures, Tally};
pub use upright::Upright;
pub use view::View;

pub(crate) use rules::WorldRules;

use crate::board::{Motion, sort_by_id};
use crate::{Board, Kind, Label, RepeatedId};
use close::Spot;
use glam::{DVec3, Vec2, Vec3};
use projection::{CameraMotion, project};
use serde::{Deserialize, Serialize};
use stage::Stage;

/// Seconds over which an object's velocity and its trend are averaged, so that high frame rates add no noise.
const SMOOTHING: [f32; 2] = [0.04, 0.25];

/// Something to label, in one frame.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Object {
    /// What tells it from others, and recognises it in the next frame.
    pub id: u64,
    /// The point that it stands on.
    pub position: Vec3,
    /// Its label's width and height, if not the world's.
    pub label_size: Option<Vec2>,
}

impl Object {
    /// An object at `position`, with a label of the world's size.
    pub fn new(id: u64, position: impl Into<Vec3>) -> Self {
        Self { id, position: position.into(), label_size: None }
    }
}

/// An [`Object`] whose position has double precision, for a world that reaches far from its origin.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PreciseObject {
    /// What tells it from others, and recognises it in the next frame.
    pub id: u64,
    /// The point that it stands on.
    pub position: DVec3,
    /// Its label's width and height, if not the world's.
    pub label_size: Option<Vec2>,
}

impl PreciseObject {
    /// An object at `position`, with a label of the world's size.
    pub fn new(id: u64, position: impl Into<DVec3>) -> Self {
        Self { id, position: position.into(), label_size: None }
    }
}

impl From<Object> for PreciseObject {
    fn from(Object { id, position, label_size }: Object) -> Self {
        Self { id, position: position.as_dvec3(), label_size }
    }
}

/// Labels that follow objects on the ground from frame to frame.
///
/// Its labels keep their objects' positions with y up and near the origin. [`World::position`] and
/// [`World::centre`] answer in the host's own coordinates.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct World {
    config: WorldConfig,
    camera: Option<Camera>,
    camera_motion: CameraMotion,
    stage: Stage,
    board: Board,
    /// The next frame's labels, until they are known to be valid.
    #[serde(skip)]
    spare: Vec<Label>,
}

impl std::ops::Deref for World {
    type Target = Board;

    fn deref(&self) -> &Board {
        &self.board
    }
}

impl std::ops::DerefMut for World {
    fn deref_mut(&mut self) -> &mut Board {
        &mut self.board
    }
}

impl World {
    /// An empty world.
    pub fn new(config: WorldConfig) -> Self {
        Self { config, ..Self::default() }
    }

    /// Forgets every label and the camera.
    pub fn clear(&mut self) {
        self.board.labels.clear();
        self.camera = None;
        self.stage = Stage::default();
        self.update_picture();
    }

    /// Moves on by `dt` seconds, to a frame with these objects.
    ///
    /// Labels move as they were last driven. A new id gets a label at offset zero, and a missing one is
    /// forgotten. A `dt` that is not a positive number moves no label. An error changes nothing.
    pub fn advance(&mut self, camera: &Camera, dt: f32, objects: &[Object]) -> Result<(), RepeatedId> {
        self.advance_precise(camera, dt, objects.iter().map(|&object| object.into()))
    }

    /// The same for objects whose positions have double precision.
    pub fn advance_precise(
        &mut self,
        camera: &Camera,
        dt: f32,
        objects: impl IntoIterator<Item = PreciseObject>,
    ) -> Result<(), RepeatedId> {
        let stage = self.stage.following(camera, self.config.reach);
        let motion = Motion::new(dt, self.config.drag, SMOOTHING, self.board.frozen);
        let limits = self.config.limits();
        self.spare.clear();
        for object in objects {
            let object = stage.object(object);
            let label = match self.board.find(object.id) {
                Some(index) => {
                    let mut known = self.board.labels[index];
                    known.object.position = stage.take_over(&self.stage, known.object.position);
                    known.advance(object, limits, &motion);
                    known
                }
                None => Label::new(object, limits),
            };
            self.spare.push(label);
        }
        sort_by_id(&mut self.spare, Label::id)?;
        self.board.labels.clone_from(&self.spare);
        self.stage = stage;
        match self.camera.replace(*camera) {
            None => self.camera_motion = CameraMotion::default(),
            Some(before) if motion.dt > 0.0 => {
                self.camera_motion =
                    CameraMotion::between(&stage.camera(&before), &stage.camera(camera), motion.dt);
            }
            Some(_) => {}
        }
        self.update_picture();
        Ok(())
    }

    /// Puts the label at `index` at rest at `offset`, to ask what would be seen there.
    pub fn put(&mut self, index: usize, offset: Vec2) {
        self.board.labels[index].stop_at(offset);
        self.update_picture();
    }

    /// The sizes and limits of motion.
    pub fn config(&self) -> &WorldConfig {
        &self.config
    }

    /// This frame's camera.
    pub fn camera(&self) -> Camera {
        self.camera.unwrap_or_default()
    }

    /// Where the object of `label` stands.
    pub fn position(&self, label: &Label) -> DVec3 {
        self.stage.leave(label.object.position)
    }

    /// Where the centre of `label` is.
    pub fn centre(&self, label: &Label) -> DVec3 {
        self.stage.leave(Spot::of(label, &self.config, &self.stage.camera(&self.camera())).centre)
    }

    fn update_picture(&mut self) {
        let camera = self.stage.camera(&self.camera());
        let item = |label| project(label, &self.config, &camera, &self.camera_motion);
        self.board.axes = camera.ground_axes();
        self.board.picture.refill(Kind::World, camera.half_screen, self.board.labels.iter().map(item));
    }
}
