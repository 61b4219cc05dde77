//! One object in view, and its tag over time.

use super::sight::Seen;
use super::{Tag, TagObject};
use label_env::{Rect, Segment, Side, TrackedBox, Vec2};
use std::cmp::Ordering;

/// Seconds that it takes to fade in, and out.
const FADING_IN: f32 = 0.2;
const FADING_OUT: f32 = 0.12;
/// Seconds that a tag may lie on a more important one before it goes.
const BEFORE_GOING: f32 = 0.05;
/// Seconds for which one that had to go stays away, so that it does not flicker.
const AWAY: f32 = 2.0;
/// Seconds between two looks for a place, on average.
const BETWEEN_LOOKS: f32 = 0.25;
/// Seconds over which an object's velocity is averaged.
const SMOOTHING: f32 = 0.2;
/// A tag takes the place of an equally important one that is further off by this share of its own depth.
const CLEARLY_FURTHER: f32 = 1.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum State {
    /// It has just come into view, and shows at once if there is room.
    New,
    /// The tracks move it. It has been in a more important one's way for `blocked` seconds.
    Placed { blocked: f32 },
    /// It fades out where it is, and looks for a place in `wait` seconds.
    Waiting { wait: f32 },
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Member {
    pub object: TagObject,
    /// Its index among the host's objects.
    pub index: usize,
    pub seen: Seen,
    /// In pixels a second, without what the camera adds.
    pub velocity: Vec2,
    pub rect: Rect,
    pub opacity: f32,
    pub state: State,
}

impl Member {
    pub fn new(object: &TagObject, index: usize, seen: Seen) -> Self {
        let size = object.tag_size.max(Vec2::ZERO);
        let rect = Rect { centre: Side::Top.place(&seen.rect, size), half: size / 2.0 };
        Self { object: *object, index, seen, velocity: Vec2::ZERO, rect, opacity: 0.0, state: State::New }
    }

    pub fn id(&self) -> u64 {
        self.object.id
    }

    /// Takes over from itself `dt` seconds `before`. The camera has moved it by `carried` since.
    pub fn follow(&mut self, before: &Self, carried: Vec2, dt: f32) {
        let step = self.seen.rect.centre - before.seen.rect.centre;
        self.velocity = before.velocity;
        if dt > 0.0 {
            self.velocity = self.velocity.lerp((step - carried) / dt, (dt / SMOOTHING).min(1.0));
        }
        self.opacity = before.opacity;
        self.state = before.state;
        if self.is_placed() || self.opacity > 0.0 {
            self.rect = before.rect.shifted(step);
        }
    }

    pub fn is_placed(&self) -> bool {
        matches!(self.state, State::Placed { .. })
    }

    /// Whether it is time that it looked for a place.
    pub fn is_due(&self) -> bool {
        match self.state {
            State::New => !self.object.hidden,
            State::Placed { .. } => false,
            State::Waiting { wait } => !self.object.hidden && wait <= 0.0,
        }
    }

    /// Takes the place around `centre`.
    pub fn enter(&mut self, centre: Vec2) {
        if self.state == State::New {
            self.opacity = 1.0;
        }
        self.rect.centre = centre;
        self.state = State::Placed { blocked: 0.0 };
    }

    /// Gives up its place.
    pub fn leave(&mut self) {
        self.state = State::Waiting { wait: AWAY };
    }

    /// Looks again later. Ids spread the looks over the frames.
    pub fn put_off(&mut self) {
        let share = 0.5 + (self.id() % 17) as f32 / 16.0;
        self.state = State::Waiting { wait: BETWEEN_LOOKS * share };
    }

    /// Notes whether it was in a more important one's way for the last `dt` seconds.
    pub fn note(&mut self, is_blocked: bool, dt: f32) {
        let State::Placed { blocked } = &mut self.state else { return };
        *blocked = if is_blocked { *blocked + dt } else { (*blocked - dt / 2.0).max(0.0) };
        if *blocked > BEFORE_GOING {
            self.leave();
        }
    }

    /// Lets `dt` seconds pass.
    pub fn fade(&mut self, dt: f32) {
        let change = if self.is_placed() && !self.object.hidden { dt / FADING_IN } else { -dt / FADING_OUT };
        self.opacity = (self.opacity + change).clamp(0.0, 1.0);
        match &mut self.state {
            State::Waiting { wait } => *wait -= dt,
            _ if self.object.hidden && self.opacity == 0.0 => self.state = State::Waiting { wait: 0.0 },
            _ => {}
        }
    }

    /// Orders the more important first, and of equals the nearer.
    pub fn rank(&self, other: &Self) -> Ordering {
        let by_priority = other.priority().total_cmp(&self.priority());
        by_priority.then(self.seen.depth.total_cmp(&other.seen.depth)).then(self.id().cmp(&other.id()))
    }

    /// Whether it may take the place of `other`. Two at much the same depth never take turns.
    pub fn displaces(&self, other: &Self) -> bool {
        let is_clearly_nearer = other.seen.depth - self.seen.depth > CLEARLY_FURTHER * self.seen.depth.abs();
        self.priority() > other.priority() || self.priority() == other.priority() && is_clearly_nearer
    }

    /// One that is not a number is the lowest, and -0 is 0.
    fn priority(&self) -> f32 {
        self.object.priority.max(f32::NEG_INFINITY) + 0.0
    }

    pub fn tracked(&self) -> TrackedBox {
        let TagObject { id, tag_size, priority, .. } = self.object;
        TrackedBox { id, rect: self.seen.rect, label_size: tag_size, priority }
    }

    pub fn tag(&self) -> Tag {
        let Self { rect, opacity, seen, .. } = *self;
        let leader = Segment(seen.rect.nearest(rect.centre), rect.centre);
        Tag { id: self.id(), rect, leader, depth: seen.depth, opacity, object: seen.rect, in_view: true }
    }
}
