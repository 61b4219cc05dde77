use crate::{InvalidSetting, Label, Limits, Room, within};
use glam::{Vec2, Vec3, vec2};
use serde::{Deserialize, Serialize};

/// Sizes and limits of motion, in metres and seconds. The default is the standard world.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct WorldConfig {
    /// An object's width and height.
    pub object_size: Vec2,
    /// How far an object's centre is above its position.
    pub object_height: f32,
    /// The width and height of a label that states none.
    pub label_size: Vec2,
    /// How far a label's plane is above its object's position.
    pub label_height: f32,
    /// The greatest offset on each axis.
    pub reach: f32,
    /// The offset's greatest speed on each axis.
    pub max_speed: f32,
    /// The offset's greatest acceleration on each axis.
    pub max_acceleration: f32,
    /// The rate at which an accelerated offset loses speed, in 1/s.
    pub drag: f32,
}

impl Default for WorldConfig {
    fn default() -> Self {
        Self {
            object_size: vec2(0.4, 0.6),
            object_height: 0.5,
            label_size: vec2(0.9, 0.5),
            label_height: 2.4,
            reach: 1.2,
            max_speed: 4.0,
            max_acceleration: 30.0,
            drag: 3.0,
        }
    }
}

impl WorldConfig {
    /// A label's centre on its plane, with y up. [`World::centre`](crate::World::centre) is where a host draws it.
    #[inline]
    pub fn label_centre(&self, label: &Label) -> Vec3 {
        label.object.position + Vec3::new(label.offset.x, self.label_height, label.offset.y)
    }

    /// Where and how fast each label may move.
    pub(super) fn limits(&self) -> Limits {
        let Self { reach, max_speed, max_acceleration, .. } = *self;
        Limits { room: Room::Plane(reach), unit: reach, max_speed, max_acceleration }
    }

    /// The same world with every length multiplied by `factor`. All methods behave alike in it.
    pub fn scaled(&self, factor: f32) -> Self {
        Self {
            object_size: self.object_size * factor,
            object_height: self.object_height * factor,
            label_size: self.label_size * factor,
            label_height: self.label_height * factor,
            reach: self.reach * factor,
            max_speed: self.max_speed * factor,
            max_acceleration: self.max_acceleration * factor,
            drag: self.drag,
        }
    }

    /// Checks that every setting can be used.
    pub fn validate(&self) -> Result<(), InvalidSetting> {
        let positive = |key, value| within(key, value, 1e-6..=1e9);
        self.object_size.to_array().into_iter().try_for_each(|side| positive("world.object_size", side))?;
        self.label_size.to_array().into_iter().try_for_each(|side| positive("world.label_size", side))?;
        within("world.object_height", self.object_height, 0.0..=1e9)?;
        within("world.label_height", self.label_height, 0.0..=1e9)?;
        positive("world.reach", self.reach)?;
        positive("world.max_speed", self.max_speed)?;
        positive("world.max_acceleration", self.max_acceleration)?;
        within("world.drag", self.drag, 0.0..=1000.0)
    }
}
