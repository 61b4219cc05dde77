//! What goes in and what comes out.

use label_env::{BoxLabel, DVec3, Rect, Segment, Vec2, Vec3};
use serde::{Deserialize, Serialize};

/// Something to tag, in one frame.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TagObject {
    /// What tells it from others, and recognises it in the next frame.
    pub id: u64,
    /// The middle of its base, such as a person's feet, in the camera's world.
    pub position: DVec3,
    /// Its width, height and length, in the world's units; zero for a point. The height is along
    /// [up](crate::Camera::with_up), and the width along x if up is y or z.
    pub extent: Vec3,
    /// Its tag's width and height, in pixels.
    pub tag_size: Vec2,
    /// When there is no room, the tag with the lower one fades out; of equals, the farther.
    pub priority: f32,
    /// Whether the host wants no tag for it now, as when it is behind a wall. Its tag fades out.
    pub hidden: bool,
}

impl TagObject {
    /// The extent of someone who stands, in metres.
    pub const PERSON: Vec3 = Vec3::new(0.5, 1.8, 0.5);
    /// The size of a tag that holds a name, in pixels.
    pub const USUAL_TAG: Vec2 = Vec2::new(110.0, 26.0);

    /// An object of priority 0 that is not hidden.
    pub fn new(
        id: u64,
        position: impl Into<DVec3>,
        extent: impl Into<Vec3>,
        tag_size: impl Into<Vec2>,
    ) -> Self {
        Self {
            id,
            position: position.into(),
            extent: extent.into(),
            tag_size: tag_size.into(),
            priority: 0.0,
            hidden: false,
        }
    }

    /// The same with this priority.
    pub fn with_priority(self, priority: f32) -> Self {
        Self { priority, ..self }
    }

    /// The same, hidden or not.
    pub fn with_hidden(self, hidden: bool) -> Self {
        Self { hidden, ..self }
    }
}

/// Where one object's tag goes, in pixels from the screen's top left corner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Tag {
    /// Its object's id.
    pub id: u64,
    /// The tag.
    pub rect: Rect,
    /// The line from the rectangle around its object to its centre. In a crowd, that may start on someone else, so
    /// draw from the `anchor`.
    pub leader: Segment,
    /// A point on the object itself, and on the screen: just under the middle of its top, if that is in view. Draw a
    /// dot there, and a line to the tag's centre.
    pub anchor: Vec2,
    /// How far its object's centre is along the line of sight. Draw the deepest first.
    pub depth: f32,
    /// From 0 to 1, as it fades. Draw nothing at 0.
    pub opacity: f32,
    /// The rectangle around what is on the screen of its object.
    pub object: Rect,
    /// Whether its object is on the screen, by more than the corners of its box. If not, all but the id is zero.
    pub in_view: bool,
}

impl Tag {
    /// Whether it is more there than not.
    pub fn shown(&self) -> bool {
        self.opacity >= 0.5
    }
}

impl From<Tag> for BoxLabel {
    fn from(tag: Tag) -> Self {
        let mut label = Self::default();
        label.id = tag.id;
        label.object = tag.object;
        label.rect = tag.rect;
        label.opacity = tag.opacity;
        label
    }
}
