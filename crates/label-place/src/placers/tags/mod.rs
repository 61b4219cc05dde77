//! Tags of a fixed size in pixels, for objects in 3D.
//! Each object in view becomes a box, which [`Tags`] follows.

mod body;
mod config;
mod object;
mod sight;

pub use config::TagsConfig;
pub use object::{Tag, TagObject};

use super::tracks::{check_frame, check_ids};
use crate::methods::Steering;
use crate::{Context, Error, Method, Resumable, Search, StateVisitor};
use label_env::{Camera, Kind, Recording, Rect, TagBox, Tags, TrackedBox, Upright, Vec2};
use serde::{Deserialize, Serialize};
use sight::{Seen, Sight};
use std::num::NonZeroUsize;

/// Places name tags over objects that a camera sees, one frame at a time. Tags are in pixels, from the
/// screen's top left corner with y down. Its methods are those for [`Kind::Tracks`].
///
/// ```
/// use label_place::{Camera, Method, TagObject, TagPlacer, TagsConfig};
///
/// let mut placer = TagPlacer::new(Method::best_for_tags(), TagsConfig::default())?;
/// let people = [TagObject::new(7, [0.0, 0.0, 0.0], TagObject::PERSON, [110.0, 26.0])];
/// let tag = placer.place(&Camera::default(), [1920.0, 1080.0].into(), 1.0 / 60.0, &people)?[0];
/// assert!(tag.shown() && tag.rect.centre.y < tag.object.min().y);
/// assert_eq!(placer.hit(tag.rect.centre), Some(7));
/// # Ok::<(), label_place::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TagPlacer {
    /// As it was given.
    method: Method,
    steering: Box<dyn Steering>,
    pub(crate) simulator: Tags,
    upright: Upright,
    /// The last frame's.
    sight: Option<Sight>,
    /// In order of id.
    in_view: Vec<InView>,
    earlier: Vec<InView>,
    boxes: Vec<TagBox>,
    tags: Vec<Tag>,
    ids: Vec<u64>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct InView {
    object: TagObject,
    /// Its index among the host's objects.
    index: usize,
    seen: Seen,
}

impl TagPlacer {
    /// A placer that has seen no frame yet.
    ///
    /// A search whose settings are exactly those [for tracks](Search::for_kind), as in `Method::guided`, gets those
    /// [for tags](Search::for_tags). Any other is used as it is given.
    pub fn new(method: Method, config: TagsConfig) -> Result<Self, Error> {
        config.validate()?;
        method.validate(Kind::Tracks)?;
        method.require_live()?;
        let on_tags = method.clone().on_tags();
        let search = on_tags.search_settings().unwrap_or_else(Search::for_tags);
        Ok(Self {
            method,
            steering: on_tags.start(),
            simulator: Tags::new(config.for_tracks(), search),
            upright: Upright::default(),
            sight: None,
            in_view: Vec::new(),
            earlier: Vec::new(),
            boxes: Vec::new(),
            tags: Vec::new(),
            ids: Vec::new(),
        })
    }

    /// Places the tags of a frame that comes `dt` seconds after the last, on a screen of `size` pixels. There
    /// is one for each of `objects`, in their order. An error changes nothing.
    ///
    /// An object that is behind the camera, off the screen or not finite gets a tag of opacity 0. When the
    /// camera cuts, all tags start afresh.
    pub fn place(
        &mut self,
        camera: &Camera,
        size: Vec2,
        dt: f32,
        objects: &[TagObject],
    ) -> Result<&[Tag], Error> {
        check_frame(size)?;
        check_ids(&mut self.ids, objects.iter().map(|object| object.id))?;
        let dt = if dt.is_normal() && dt > 0.0 { dt } else { 0.0 };
        let sight = Sight::new(camera, self.upright.follow(camera), size);
        if self.is_cut(&sight) {
            self.reset();
        }
        self.see(sight, objects);
        if matches!(self.method, Method::None) {
            self.simulator.watch(dt, &self.boxes)?;
        } else {
            self.simulator.advance(size, dt, &self.boxes)?;
            let context = Context { dt, saliency: None, recording: &Recording::default() };
            self.steering.steer(self.simulator.board_mut(), &context);
        }
        self.tags.clear();
        self.tags.extend(objects.iter().map(|object| Tag { id: object.id, ..Tag::default() }));
        for (in_view, label) in self.in_view.iter().zip(self.simulator.placed()) {
            self.tags[in_view.index] = Tag {
                id: label.id,
                rect: label.rect,
                leader: label.leader(),
                anchor: in_view.seen.anchor,
                depth: in_view.seen.depth,
                opacity: label.opacity,
                object: label.object,
                in_view: true,
            };
        }
        Ok(&self.tags)
    }

    /// Keeps tags off these areas of the screen, such as a HUD, from the next frame on.
    pub fn set_obstacles(&mut self, obstacles: &[Rect]) {
        self.simulator.set_obstacles(obstacles);
    }

    /// Lets at most `limit` labels search in each frame, which bounds its time; none for no limit. Those whose paths
    /// look worst search first, and the others keep to the paths that they have. Finding a new label its place counts
    /// as a search.
    pub fn limit_searches(&mut self, limit: Option<NonZeroUsize>) {
        self.simulator.board_mut().set_search_limit(limit);
    }

    /// While frozen, tags keep their offsets and none fades for want of room, so that they are easy to click.
    pub fn freeze(&mut self, frozen: bool) {
        self.simulator.board_mut().freeze(frozen);
    }

    /// The id of the shown tag at `point`; of several, the nearest to the camera.
    pub fn hit(&self, point: Vec2) -> Option<u64> {
        let under = self.tags.iter().filter(|tag| tag.shown() && tag.rect.contains(point));
        Some(under.min_by(|a, b| a.depth.total_cmp(&b.depth).then(a.id.cmp(&b.id)))?.id)
    }

    /// Forgets all tags, as after a change of scene. Obstacles stay, and a frozen placer stays frozen.
    pub fn reset(&mut self) {
        self.simulator.clear();
        self.steering.reset();
        self.sight = None;
        self.in_view.clear();
        self.tags.clear();
    }

    /// The last frame's tags.
    pub fn tags(&self) -> &[Tag] {
        &self.tags
    }

    /// Its method.
    pub fn method(&self) -> &Method {
        &self.method
    }

    fn is_cut(&self, sight: &Sight) -> bool {
        let Some(before) = self.sight.filter(|before| before != sight) else { return false };
        let leapt = self.in_view.iter().filter(|in_view| sight.has_leapt(&before, in_view.object.position));
        2 * leapt.count() > self.in_view.len()
    }

    /// Finds the objects that are in view, and their boxes.
    fn see(&mut self, sight: Sight, objects: &[TagObject]) {
        let has_moved = self.sight.replace(sight) != Some(sight);
        std::mem::swap(&mut self.in_view, &mut self.earlier);
        self.in_view.clear();
        self.boxes.clear();
        for (index, &object) in objects.iter().enumerate() {
            let Some(seen) = sight.see(&object) else { continue };
            let TagObject { id, tag_size, priority, hidden, .. } = object;
            let tracked = TrackedBox { id, rect: seen.rect, label_size: tag_size, priority };
            if !tracked.is_usable() {
                continue;
            }
            let mut carried = Vec2::ZERO;
            if has_moved && let Ok(before) = self.earlier.binary_search_by_key(&id, |before| before.object.id)
            {
                let before = &self.earlier[before];
                carried = sight.see(&before.object).unwrap_or(seen).rect.centre - before.seen.rect.centre;
            }
            self.in_view.push(InView { object, index, seen });
            self.boxes.push(TagBox { tracked, depth: seen.depth, carried, hidden });
        }
        self.in_view.sort_unstable_by_key(|in_view| in_view.object.id);
    }
}

impl Resumable for TagPlacer {
    fn visit_state<V: StateVisitor>(&mut self, visitor: &mut V) -> Result<(), V::Error> {
        let Self { method, steering, simulator, upright, sight, in_view, tags, earlier: _, boxes: _, ids: _ } =
            self;
        method.visit_memory(steering.as_mut(), visitor)?;
        visitor.visit(simulator)?;
        visitor.visit(upright)?;
        visitor.visit(sight)?;
        visitor.visit(in_view)?;
        visitor.visit(tags)
    }
}
