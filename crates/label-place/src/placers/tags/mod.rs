//! Tags of a fixed size in pixels, for objects in 3D.
//!
//! Each object in view becomes a box. The tags that have room are labels of a [`TrackPlacer`], which moves
//! them. The others wait outside it, so a frame's cost depends on the screen, and little on the crowd.

mod config;
mod member;
mod object;
mod prices;
mod sight;
mod vacancy;

pub use config::TagsConfig;
pub use object::{Tag, TagObject};

use super::tracks::check_frame;
use crate::{Error, Method, TrackPlacer};
use label_env::{Camera, Kind, Rect, RepeatedId, Side, TrackedBox, Upright, Vec2};
use member::Member;
use sight::Sight;
use std::num::NonZeroUsize;
use vacancy::{Vacancies, claim};

/// The most tags that search in one frame, which bounds its time.
const SEARCHES: NonZeroUsize = NonZeroUsize::new(32).unwrap();
/// Rectangles that share less than this many pixels only touch.
const TOUCH: f32 = 1e-3;

/// Places name tags over objects that a camera sees, one frame at a time. Tags are in pixels, from the
/// screen's top left corner with y down. Its methods are those for [`Kind::Tracks`].
///
/// ```
/// use label_place::{Camera, Kind, Method, TagObject, TagPlacer, TagsConfig};
///
/// let mut placer = TagPlacer::new(Method::best(Kind::Tracks), TagsConfig::default())?;
/// let people = [TagObject::new(7, [0.0, 0.0, 0.0], TagObject::PERSON, [110.0, 26.0])];
/// let tag = placer.place(&Camera::default(), [1920.0, 1080.0].into(), 1.0 / 60.0, &people)?[0];
/// assert!(tag.shown() && tag.rect.centre.y < tag.object.min().y);
/// assert_eq!(placer.hit(tag.rect.centre), Some(7));
/// # Ok::<(), label_place::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TagPlacer {
    pub(crate) placer: TrackPlacer,
    /// As it was given.
    method: Method,
    config: TagsConfig,
    upright: Upright,
    /// The last frame's.
    sight: Option<Sight>,
    /// The objects in view, in order of id.
    members: Vec<Member>,
    earlier: Vec<Member>,
    vacancies: Vacancies,
    tags: Vec<Tag>,
    ids: Vec<u64>,
    due: Vec<usize>,
    boxes: Vec<TrackedBox>,
}

impl TagPlacer {
    /// A placer that has seen no frame yet.
    pub fn new(method: Method, config: TagsConfig) -> Result<Self, Error> {
        config.validate()?;
        method.validate(Kind::Tracks)?;
        let mut placer = TrackPlacer::new(prices::for_tags(method.clone()), config.for_tracks())?;
        placer.set_preferred(Side::Top);
        placer.tracks.brake_on_contact();
        placer.tracks.limit_searches(SEARCHES);
        Ok(Self {
            placer,
            method,
            config,
            upright: Upright::default(),
            sight: None,
            members: Vec::new(),
            earlier: Vec::new(),
            vacancies: Vacancies::default(),
            tags: Vec::new(),
            ids: Vec::new(),
            due: Vec::new(),
            boxes: Vec::new(),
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
        self.check_ids(objects)?;
        let dt = if dt.is_normal() && dt > 0.0 { dt } else { 0.0 };
        let sight = Sight::new(camera, self.upright.follow(camera), size);
        if self.is_cut(&sight) {
            self.reset();
        }
        self.follow(&sight, dt, objects);
        self.admit(size);
        self.slide(size, dt)?;
        if self.gives_way() && !self.placer.tracks.is_frozen() {
            self.dismiss(dt);
        }
        self.sight = Some(sight);
        self.tags.clear();
        self.tags.extend(objects.iter().map(|object| Tag { id: object.id, ..Tag::default() }));
        for member in &mut self.members {
            member.fade(dt);
            self.tags[member.index] = member.tag();
        }
        Ok(&self.tags)
    }

    /// Keeps tags off these areas of the screen, such as a HUD, from the next frame on.
    pub fn set_obstacles(&mut self, obstacles: &[Rect]) {
        obstacles.clone_into(&mut self.vacancies.obstacles);
        self.placer.set_obstacles(obstacles);
    }

    /// While frozen, tags keep their offsets and none fades for want of room, so that they are easy to click.
    pub fn freeze(&mut self, frozen: bool) {
        self.placer.freeze(frozen);
    }

    /// The id of the shown tag at `point`; of several, the nearest to the camera.
    pub fn hit(&self, point: Vec2) -> Option<u64> {
        let under = self.tags.iter().filter(|tag| tag.shown() && tag.rect.contains(point));
        Some(under.min_by(|a, b| a.depth.total_cmp(&b.depth).then(a.id.cmp(&b.id)))?.id)
    }

    /// Forgets all tags, as after a change of scene. Obstacles stay, and a frozen placer stays frozen.
    pub fn reset(&mut self) {
        self.placer.reset();
        self.sight = None;
        self.members.clear();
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

    fn check_ids(&mut self, objects: &[TagObject]) -> Result<(), RepeatedId> {
        self.ids.clear();
        self.ids.extend(objects.iter().map(|object| object.id));
        self.ids.sort_unstable();
        match self.ids.array_windows().find(|[a, b]| a == b) {
            Some([id, _]) => Err(RepeatedId(*id)),
            None => Ok(()),
        }
    }

    /// Whether a tag without room fades. With `none`, each stays above its object whatever is there.
    fn gives_way(&self) -> bool {
        self.config.fade && !matches!(self.method(), Method::None)
    }

    fn is_cut(&self, sight: &Sight) -> bool {
        let Some(before) = self.sight.filter(|before| before != sight) else { return false };
        let leapt = self.members.iter().filter(|member| sight.has_leapt(&before, member.object.position));
        2 * leapt.count() > self.members.len()
    }

    /// Makes the objects in view the members.
    fn follow(&mut self, sight: &Sight, dt: f32, objects: &[TagObject]) {
        std::mem::swap(&mut self.members, &mut self.earlier);
        self.members.clear();
        let has_moved = self.sight.as_ref() != Some(sight);
        for (index, object) in objects.iter().enumerate() {
            let Some(seen) = sight.see(object) else { continue };
            let mut member = Member::new(object, index, seen);
            if !member.tracked().is_usable() {
                continue;
            }
            if let Some(before) = find(&self.earlier, object.id).map(|index| &self.earlier[index]) {
                let unmoved = if has_moved { sight.see(&before.object).unwrap_or(seen) } else { before.seen };
                let carried = unmoved.rect.centre - before.seen.rect.centre;
                member.follow(before, carried, dt);
                self.placer.tracks.carry(object.id, carried);
            }
            self.members.push(member);
        }
        self.members.sort_unstable_by_key(Member::id);
    }

    /// Gives places to the tags that are due to look for one, the more important first.
    fn admit(&mut self, size: Vec2) {
        let gives_way = self.gives_way();
        let Self { members, vacancies, due, config, placer, .. } = self;
        let is_frozen = placer.tracks.is_frozen();
        vacancies.holders.clear();
        vacancies.holders.extend((0..members.len()).filter(|&index| members[index].is_placed()));
        due.clear();
        due.extend((0..members.len()).filter(|&index| members[index].is_due()));
        due.sort_unstable_by(|&a, &b| members[a].rank(&members[b]));
        for &index in due.iter() {
            let own = members[index];
            if !gives_way {
                members[index].enter(own.rect.centre);
                continue;
            }
            let Some(centre) = vacancies.find(&own, members, size, config) else {
                members[index].put_off();
                continue;
            };
            let area = claim(&Rect { centre, ..own.rect }, config);
            let is_in_the_way =
                |other: &Member| other.is_placed() && claim(&other.rect, config).overlaps(&area);
            if is_frozen && vacancies.holders.iter().any(|&other| is_in_the_way(&members[other])) {
                members[index].put_off();
                continue;
            }
            for &other in &vacancies.holders {
                if is_in_the_way(&members[other]) {
                    members[other].leave();
                }
            }
            members[index].enter(centre);
            vacancies.holders.push(index);
            placer.tracks.propose(own.id(), centre);
        }
    }

    /// Lets the tracks move the tags that have a place.
    fn slide(&mut self, size: Vec2, dt: f32) -> Result<(), Error> {
        self.boxes.clear();
        self.boxes.extend(self.members.iter().filter(|member| member.is_placed()).map(Member::tracked));
        let labels = self.placer.place(size, dt, &self.boxes)?;
        for (member, label) in self.members.iter_mut().filter(|member| member.is_placed()).zip(labels) {
            member.rect = label.rect;
        }
        Ok(())
    }

    /// Sends away the tags that lie on an obstacle, or on a more important one.
    fn dismiss(&mut self, dt: f32) {
        let Self { members, vacancies, placer, .. } = self;
        let tracks = &placer.tracks;
        for (label, item) in tracks.labels().iter().zip(tracks.picture().items()) {
            let Some(index) = find(members, label.id()) else { continue };
            let own = &members[index];
            let lies_on = |area: &Rect| own.rect.shared_size(area).min_element() > TOUCH;
            let mut is_blocked = vacancies.obstacles.iter().any(lies_on);
            tracks.picture().within(&item.label, |other, other_item| {
                if other_item.label.overlaps(&item.label)
                    && let Some(other) =
                        find(members, tracks.labels()[other].id()).map(|other| &members[other])
                {
                    is_blocked |= other.is_placed() && other.rank(own).is_lt() && lies_on(&other.rect);
                }
            });
            members[index].note(is_blocked, dt);
        }
    }
}

fn find(members: &[Member], id: u64) -> Option<usize> {
    members.binary_search_by_key(&id, Member::id).ok()
}
