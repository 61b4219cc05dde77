use super::contact::{GIVE, out_of_box};
use super::fade::Fade;
use super::size::HeldSize;
use super::{BoxLabel, Side, TrackedBox, TracksConfig};
use crate::board::Motion;
use crate::{Item, Label, Limits, Object, Rect, Room};
use glam::{Mat3, Vec2, Vec3, Vec3Swizzles, vec3};
use serde::{Deserialize, Serialize};

/// A box's edge may tremble by this many label heights without moving its label.
const SLACK: f32 = 0.12;
/// Or by this many pixels, if that is more.
const LEAST_SLACK: f32 = 3.2;
/// A step of more label heights than this is a cut, not motion.
const JUMP: f32 = 4.0;

/// A label within this many of its heights of the preferred place counts as there.
const AT_HOME: f32 = 0.4;

/// One box and its label over time.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Follower {
    pub label: Label,
    /// Its box, with the size that its label is held at.
    pub tracked: TrackedBox,
    held: HeldSize,
    /// The box's part in the frame, without its tremble, from the frame's centre.
    steady: Rect,
    /// Half the space that the label claims, which the least distance may make more than its own.
    claim: Vec2,
    /// Seconds for which its box has been gone.
    pub absence: Option<f32>,
    /// Whether its label is still to be given its first place.
    pub is_new: bool,
    /// What that place cost when it chose it.
    pub start_cost: f32,
    pub fade: Fade,
    /// How far off its object is, if that is known.
    pub depth: f32,
}

/// What all followers of one frame share.
#[derive(Clone, Copy)]
pub(super) struct Screen<'a> {
    /// The frame's, in pixels.
    pub size: Vec2,
    pub config: &'a TracksConfig,
    pub preferred: Side,
}

/// The part of `tracked` that is in the frame, from the frame's centre; a line or point on its edge if none.
fn in_frame(tracked: &TrackedBox, size: Vec2) -> Rect {
    let frame = Rect { centre: Vec2::ZERO, half: size / 2.0 };
    let rect = tracked.rect.shifted(-frame.half);
    Rect::between(frame.nearest(rect.min()), frame.nearest(rect.max()))
}

fn half_label(tracked: &TrackedBox) -> Vec2 {
    tracked.label_size.max(Vec2::ONE) / 2.0
}

/// What a label rides with: the point `anchor` of the screen.
fn object(tracked: &TrackedBox, anchor: Vec2) -> Object {
    Object::new(tracked.id, vec3(anchor.x, 0.0, anchor.y))
}

fn limits(tracked: &TrackedBox, anchor: Vec2, screen: Screen) -> Limits {
    let Screen { size, config, preferred } = screen;
    let half = half_label(tracked);
    let height = half.y * 2.0;
    let touching = in_frame(tracked, size).grown(half).shifted(-anchor);
    let room = Room::Around {
        touching: if preferred == Side::Centre { touching.scaled(0.0) } else { touching },
        // A hair under the reach, so that rounding cannot take a label past it.
        gap: config.reach * height * 0.999,
        frame: Rect { centre: -anchor, half: (size / 2.0 - half - 1e-3).max(Vec2::ZERO) },
    };
    Limits {
        room,
        unit: TracksConfig::UNIT * height,
        max_speed: config.max_speed * height,
        max_acceleration: config.max_acceleration * height,
    }
}

/// Tells `label` of its exact box, and of its preferred place as far as the frame allows.
fn describe(label: &mut Label, tracked: &TrackedBox, screen: Screen) {
    let outline = in_frame(tracked, screen.size);
    let centre = screen.preferred.place(&outline, 2.0 * half_label(tracked));
    label.preferred = label.limits.room.confine(centre - label.object.position.xz());
    label.outline = Some(outline);
}

/// `steady` with each edge dragged along once it is further from that of `now` than `slack`.
fn dragged(steady: &Rect, now: &Rect, slack: f32) -> Rect {
    let drag = |old: Vec2, new: Vec2| old.clamp(new - slack, new + slack);
    Rect::between(drag(steady.min(), now.min()), drag(steady.max(), now.max()))
}

impl Follower {
    pub fn new(tracked: &TrackedBox, screen: Screen) -> Self {
        let steady = in_frame(tracked, screen.size);
        let limits = limits(tracked, steady.centre, screen);
        let claim = half_label(tracked).max(Vec2::splat(screen.config.least_distance / 2.0));
        let mut label = Label::new(object(tracked, steady.centre), limits);
        describe(&mut label, tracked, screen);
        Self {
            label,
            held: HeldSize::new(tracked.label_size),
            tracked: *tracked,
            steady,
            claim,
            absence: None,
            is_new: true,
            start_cost: 0.0,
            fade: Fade::default(),
            depth: 0.0,
        }
    }

    pub fn id(&self) -> u64 {
        self.tracked.id
    }

    /// The same follower one frame on, in which its box is `tracked`.
    pub fn followed(&self, tracked: &TrackedBox, screen: Screen, motion: &Motion) -> Self {
        let held = self.held.followed(tracked.label_size, motion.dt);
        let tracked = &TrackedBox { label_size: held.size, ..*tracked };
        let fresh = Self::new(tracked, screen);
        let height = half_label(tracked).y * 2.0;
        let step = tracked.rect.centre - self.tracked.rect.centre;
        let jumped = self.absence.is_some() || step.length() > JUMP * height;
        let steady = if motion.frozen {
            Rect { centre: self.steady.centre + step, half: fresh.steady.half }
        } else if jumped {
            fresh.steady
        } else {
            dragged(&self.steady, &fresh.steady, (SLACK * height).max(LEAST_SLACK))
        };
        let object = object(tracked, steady.centre);
        let limits = limits(tracked, steady.centre, screen);
        let mut label = self.label;
        if label.rides_edge && !motion.frozen {
            label.offset += self.edge_shift(steady.half, screen.preferred);
        }
        if !motion.frozen {
            let way = out_of_box(&self.label, label.offset, &limits.room);
            label.push(if jumped { way } else { way.clamp_length_max(GIVE * height) });
        }
        if jumped {
            label.jump(object, limits);
            if !motion.frozen {
                label.stop_at(label.offset);
            }
        } else {
            label.advance(object, limits, motion);
            if label.rides_edge && !motion.frozen {
                let way = out_of_box(&self.label, label.offset, &limits.room).clamp_length_max(GIVE * height);
                label.offset = limits.room.confine(label.offset + way);
            }
        }
        describe(&mut label, tracked, screen);
        Self { label, held, steady, is_new: false, fade: self.fade, ..fresh }
    }

    /// Moves it as if its box had always been further on by `way`.
    pub fn carry(&mut self, way: Vec2) {
        self.tracked.rect.centre += way;
        self.steady.centre += way;
        self.label.object = object(&self.tracked, self.steady.centre);
    }

    /// How far its label's place on the box's edge moves when the steady box takes the half-size `half`.
    fn edge_shift(&self, half: Vec2, preferred: Side) -> Vec2 {
        let size = self.tracked.label_size;
        let corner = |half: Vec2| preferred.place(&Rect { centre: Vec2::ZERO, half }, size);
        if self.label.offset.distance(corner(self.steady.half)) < AT_HOME * size.y {
            return corner(half) - corner(self.steady.half);
        }
        let side = self.label.offset / (self.steady.half + self.claim);
        side.clamp(Vec2::NEG_ONE, Vec2::ONE) * (half - self.steady.half)
    }

    pub fn item(&self) -> Item {
        let anchor = self.steady.centre;
        let velocity = self.label.carried_velocity();
        Item {
            visible: true,
            shown: !self.is_new && self.fade.wanted,
            object: self.steady,
            label: Rect { centre: anchor + self.label.offset, half: self.claim },
            foot: self.steady.half,
            object_depth: 2.0,
            label_depth: 1.0,
            object_velocity: velocity,
            carried_velocity: velocity,
            sliding_velocity: self.label.velocity,
            turn: Vec2::ZERO,
            plane: Mat3::from_cols(Vec3::X, Vec3::Y, anchor.extend(1.0)),
        }
    }

    pub fn placed(&self, half_screen: Vec2) -> BoxLabel {
        let rect = Rect {
            centre: half_screen + self.steady.centre + self.label.offset,
            half: self.tracked.label_size.max(Vec2::ZERO) / 2.0,
        };
        BoxLabel { id: self.id(), object: self.tracked.rect, rect, opacity: self.fade.opacity }
    }

    /// Orders the more important first, and equals by depth and id.
    pub fn rank(&self, other: &Self) -> std::cmp::Ordering {
        let by_priority = other.tracked.priority.total_cmp(&self.tracked.priority);
        by_priority.then(self.depth.total_cmp(&other.depth)).then(self.id().cmp(&other.id()))
    }
}
