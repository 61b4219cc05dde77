use crate::boundary::{array, choice, create, free, guarded, required, results};
use crate::tracks::rects;
use crate::{LabelCamera, LabelObstacle, LabelStatus};
use label_place::{InvalidSetting, Kind, Method, Rect, Tag, TagObject, TagPlacer, TagsConfig, Vec2};
use std::ffi::c_char;
use std::num::NonZeroUsize;

/// Places tags of a fixed size over objects in 3D. Tags are in pixels from the top left corner.
pub struct LabelTags {
    placer: TagPlacer,
    objects: Vec<TagObject>,
}

/// How tags keep to their objects. Lengths are tag heights unless they say otherwise.
#[repr(C)]
pub struct LabelTagsConfig {
    /// The greatest gap between a tag and its object; 0 means touching.
    pub reach: f32,
    /// How fast a tag may slide beside its object, on each axis, per second.
    pub max_speed: f32,
    /// Its greatest acceleration.
    pub max_acceleration: f32,
    /// The distance to keep between tags' centres, in pixels.
    pub least_distance: f32,
    /// 1 if a tag fades out when there is no room for it, else 0.
    pub fade: u32,
}

impl From<&LabelTagsConfig> for TagsConfig {
    fn from(given: &LabelTagsConfig) -> Self {
        let mut config = Self::default();
        config.reach = given.reach;
        config.max_speed = given.max_speed;
        config.max_acceleration = given.max_acceleration;
        config.least_distance = given.least_distance;
        config.fade = given.fade != 0;
        config
    }
}

/// Something to tag, in one frame.
#[repr(C)]
pub struct LabelTagObject {
    /// What recognises it from frame to frame.
    pub id: u64,
    /// The middle of its base, such as a person's feet.
    pub position: [f64; 3],
    /// Its width, height and length in the world's units; zeros for a point.
    pub extent: [f32; 3],
    /// Its tag's width and height, in pixels.
    pub tag_size: [f32; 2],
    /// When there is no room, the tag with the lower one fades out; of equals, the farther.
    pub priority: f32,
    /// 1 to fade its tag out, as when it is behind a wall, else 0.
    pub hidden: u32,
}

impl From<&LabelTagObject> for TagObject {
    fn from(given: &LabelTagObject) -> Self {
        Self::new(given.id, given.position, given.extent, given.tag_size)
            .with_priority(given.priority)
            .with_hidden(given.hidden != 0)
    }
}

/// Where one object's tag goes.
#[repr(C)]
pub struct LabelTag {
    /// Its object's id.
    pub id: u64,
    /// Its left, top, width and height.
    pub rect: [f32; 4],
    /// Where the line from its centre meets the rectangle around its object. `label_tags_anchors` gives a better end.
    pub leader: [f32; 2],
    /// From 0 to 1, as it fades. Draw nothing at 0.
    pub opacity: f32,
    /// How far its object is along the line of sight. Draw the deepest first.
    pub depth: f32,
    /// The left, top, width and height of what is on the screen of its object.
    pub object: [f32; 4],
    /// 1 if its object is on the screen. If 0, so is all but the id.
    pub in_view: u32,
}

/// A point on an object itself, in pixels. Draw a dot there, and a line to its tag's centre.
#[repr(C)]
pub struct LabelTagAnchor {
    /// From the screen's left edge.
    pub x: f32,
    /// From its top.
    pub y: f32,
}

fn corner_and_size(rect: Rect) -> [f32; 4] {
    [rect.min().x, rect.min().y, rect.size().x, rect.size().y]
}

impl From<&Tag> for LabelTag {
    fn from(tag: &Tag) -> Self {
        Self {
            id: tag.id,
            rect: corner_and_size(tag.rect),
            leader: tag.leader.0.into(),
            opacity: tag.opacity,
            depth: tag.depth,
            object: corner_and_size(tag.object),
            in_view: tag.in_view.into(),
        }
    }
}

/// The usual settings.
#[unsafe(no_mangle)]
pub extern "C" fn label_tags_config() -> LabelTagsConfig {
    let TagsConfig { reach, max_speed, max_acceleration, least_distance, fade, .. } = TagsConfig::default();
    LabelTagsConfig { reach, max_speed, max_acceleration, least_distance, fade: fade.into() }
}

/// Makes a placer. The arguments are as for `label_tracks_new`, whose methods and policies it takes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn label_tags_new(
    method: *const c_char,
    config: Option<&LabelTagsConfig>,
    policy: *const u8,
    policy_size: usize,
    out: *mut *mut LabelTags,
) -> LabelStatus {
    let make = || {
        // SAFETY: the caller's contract.
        let (name, policy) = unsafe { choice(method, policy, policy_size)? };
        let method = Method::named(name, Kind::Tracks, policy)?;
        let config = config.map(Into::into).unwrap_or_default();
        Ok(LabelTags { placer: TagPlacer::new(method, config)?, objects: Vec::new() })
    };
    // SAFETY: the same.
    unsafe { create(out, make) }
}

/// Places a frame that comes `dt` seconds after the last, on a screen of `width` by `height` pixels, and writes
/// `count` tags in the objects' order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn label_tags_place(
    tags: Option<&mut LabelTags>,
    camera: Option<&LabelCamera>,
    width: f32,
    height: f32,
    dt: f32,
    objects: *const LabelTagObject,
    count: usize,
    placements: *mut LabelTag,
) -> LabelStatus {
    guarded(|| {
        let tags = required(tags, "tags")?;
        let camera = required(camera, "camera")?.checked()?;
        // SAFETY: the caller's contract.
        let (objects, placements) =
            unsafe { (array(objects, count, "objects")?, results(placements, count, "placements")?) };
        tags.objects.clear();
        tags.objects.extend(objects.iter().map(TagObject::from));
        let placed = tags.placer.place(&camera, Vec2::new(width, height), dt, &tags.objects)?;
        for (out, tag) in placements.iter_mut().zip(placed) {
            out.write(tag.into());
        }
        Ok(())
    })
}

/// Writes the anchors of the last frame's tags, in their order. `count` must be that frame's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn label_tags_anchors(
    tags: Option<&LabelTags>,
    anchors: *mut LabelTagAnchor,
    count: usize,
) -> LabelStatus {
    guarded(|| {
        let placed = required(tags, "tags")?.placer.tags();
        if count != placed.len() {
            let wanted = format!("{}, as in the last frame", placed.len());
            return Err(InvalidSetting { key: "count".into(), value: count.to_string(), wanted }.into());
        }
        // SAFETY: the caller's contract.
        let anchors = unsafe { results(anchors, count, "anchors")? };
        for (out, tag) in anchors.iter_mut().zip(placed) {
            out.write(LabelTagAnchor { x: tag.anchor.x, y: tag.anchor.y });
        }
        Ok(())
    })
}

/// Lets at most `limit` tags search in each frame, which bounds its time; 0 for no limit.
#[unsafe(no_mangle)]
pub extern "C" fn label_tags_limit_searches(tags: Option<&mut LabelTags>, limit: usize) -> LabelStatus {
    guarded(|| required(tags, "tags").map(|tags| tags.placer.limit_searches(NonZeroUsize::new(limit))))
}

/// Keeps tags off these areas from now on, in place of those given before.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn label_tags_set_obstacles(
    tags: Option<&mut LabelTags>,
    obstacles: *const LabelObstacle,
    count: usize,
) -> LabelStatus {
    guarded(|| {
        // SAFETY: the caller's contract.
        let obstacles = unsafe { array(obstacles, count, "obstacles")? };
        required(tags, "tags")?.placer.set_obstacles(&rects(obstacles)?);
        Ok(())
    })
}

/// While frozen, tags keep their offsets and none fades for want of room.
#[unsafe(no_mangle)]
pub extern "C" fn label_tags_freeze(tags: Option<&mut LabelTags>, frozen: bool) -> LabelStatus {
    guarded(|| required(tags, "tags").map(|tags| tags.placer.freeze(frozen)))
}

/// Forgets all tags, as after a change of scene.
#[unsafe(no_mangle)]
pub extern "C" fn label_tags_reset(tags: Option<&mut LabelTags>) -> LabelStatus {
    guarded(|| required(tags, "tags").map(|tags| tags.placer.reset()))
}

/// Whether a tag is at the pixel (x, y). If so, sets `*id`.
#[unsafe(no_mangle)]
pub extern "C" fn label_tags_hit(tags: Option<&LabelTags>, x: f32, y: f32, id: Option<&mut u64>) -> bool {
    let found = tags.and_then(|tags| tags.placer.hit(Vec2::new(x, y)));
    if let Some((id, found)) = id.zip(found) {
        *id = found;
    }
    found.is_some()
}

/// Frees a placer, which may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn label_tags_free(tags: *mut LabelTags) {
    // SAFETY: the caller's contract.
    unsafe { free(tags) }
}
