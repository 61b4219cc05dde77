use super::Room;
use crate::{Object, Rect};
use glam::{Vec2, Vec3, Vec3Swizzles};
use serde::{Deserialize, Serialize};

/// A label that coasts slower than this share of the top speed stops.
const STANDSTILL: f32 = 0.01;
/// After a longer frame, such as a pause, labels move as if it had lasted this many seconds. What drove
/// them was not meant for so long.
const LONGEST_SLIDE: f32 = 0.1;

/// What moves a label's offset until the next decision.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Drive {
    /// An acceleration, against the drag.
    Accelerate(Vec2),
    /// A velocity.
    Move(Vec2),
    /// A straight glide that slows as it nears `goal` and stops there.
    Approach {
        /// The offset to reach.
        goal: Vec2,
        /// The speed per unit of the way still to go, in 1/s.
        rate: f32,
    },
    /// The label stays where it is while its object moves, as far as its room allows.
    Stay,
}

impl Drive {
    /// A gentle glide to offset zero, which in a world is straight above the object.
    pub(crate) const HOME: Self = Self::Approach { goal: Vec2::ZERO, rate: 2.0 };
}

/// Where and how fast a label's offset may move, in metres or in pixels.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Limits {
    /// The offsets that are allowed.
    pub room: Room,
    /// The length that methods measure in, so that they behave alike at any scale. On a plane, the reach.
    pub unit: f32,
    /// The greatest speed on each axis.
    pub max_speed: f32,
    /// The greatest acceleration on each axis.
    pub max_acceleration: f32,
}

impl Limits {
    /// How far on each axis a label that looks `time` seconds ahead may expect to get. Around a large box,
    /// the far side is further off than anyone looks, so the furthest look takes it as reached.
    #[inline]
    pub fn range(&self, time: f32) -> f32 {
        if time >= 1.0 && matches!(self.room, Room::Around { .. }) {
            f32::INFINITY
        } else {
            self.max_speed * time
        }
    }
}

/// One label, and what is remembered of its object.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Label {
    /// The object in this frame. A box on a screen stands at (x, 0, y).
    pub object: Object,
    /// Where and how fast it may move in this frame.
    pub limits: Limits,
    /// The label's centre relative to its object.
    pub offset: Vec2,
    /// The offset's velocity.
    pub velocity: Vec2,
    /// What moves the offset.
    pub drive: Drive,
    /// The object's velocity, estimated from past frames.
    pub object_velocity: Vec3,
    /// A slower average of it; the difference tells how the object is turning.
    pub object_trend: Vec3,
    /// How far the offset moved since the frame before.
    pub travel: f32,
    /// How much further than its object the label moved since the frame before.
    pub extra_path: f32,
    /// The offset's mean velocity since the frame before; none in its first frame.
    pub pace: Option<Vec2>,
    /// How fast that changed, per second; none in its first two frames.
    pub accel: Option<f32>,
    /// The offset at which people expect it, and a search puts it when that is free.
    pub preferred: Vec2,
    /// Its box with all its tremble, which the picture leaves out; none in a world.
    pub(crate) outline: Option<Rect>,
    /// Whether it keeps to its side of a box that grows or shrinks, which a forecast does not foresee.
    pub(crate) rides_edge: bool,
    /// The way that its object went since the frame before; none if it has just come, or jumped.
    pub(crate) step: Option<Vec2>,
    has_velocity: bool,
}

impl Label {
    /// Its object's id.
    #[inline]
    pub fn id(&self) -> u64 {
        self.object.id
    }

    /// Its object's velocity along the axes of its offset.
    #[inline]
    pub fn carried_velocity(&self) -> Vec2 {
        self.object_velocity.xz()
    }

    pub(crate) fn new(object: Object, limits: Limits) -> Self {
        Self {
            object,
            limits,
            offset: limits.room.home(),
            velocity: Vec2::ZERO,
            drive: Drive::Move(Vec2::ZERO),
            object_velocity: Vec3::ZERO,
            object_trend: Vec3::ZERO,
            travel: 0.0,
            extra_path: 0.0,
            pace: None,
            accel: None,
            preferred: limits.room.home(),
            outline: None,
            rides_edge: false,
            step: None,
            has_velocity: false,
        }
    }

    /// Goes with its object to a new place at once, as after a cut, which says nothing of its velocity.
    pub(crate) fn jump(&mut self, object: Object, limits: Limits) {
        *self = Self { offset: self.offset, ..Self::new(object, limits) };
    }

    pub(crate) fn advance(&mut self, object: Object, limits: Limits, motion: &Motion) {
        let step = object.position - self.object.position;
        let before = self.offset;
        self.step = Some(step.xz());
        self.object = object;
        self.limits = limits;
        self.travel = 0.0;
        self.extra_path = 0.0;
        if motion.frozen {
            self.velocity = Vec2::ZERO;
        } else if motion.dt == 0.0 {
            self.offset = limits.room.confine(self.offset);
        } else {
            self.slide(step.xz(), motion);
        }
        if motion.dt == 0.0 {
            return;
        }
        self.travel = self.offset.distance(before);
        let pace = (self.offset - before) / motion.dt;
        self.accel = self.pace.replace(pace).map(|earlier| earlier.distance(pace) / motion.dt);
        let velocity = step / motion.dt;
        if velocity.length_squared().is_finite() {
            self.extra_path = (step.xz() + self.offset - before).length() - step.xz().length();
            self.follow(velocity, motion);
        } else {
            self.object_velocity = Vec3::ZERO;
            self.object_trend = Vec3::ZERO;
            self.has_velocity = false;
        }
    }

    /// Takes its object's latest velocity into the two averages.
    fn follow(&mut self, velocity: Vec3, motion: &Motion) {
        let share = |time: f32| if self.has_velocity { (motion.dt / time).min(1.0) } else { 1.0 };
        let [quick, slow] = motion.smoothing.map(share);
        self.object_velocity = self.object_velocity.lerp(velocity, quick);
        self.object_trend = self.object_trend.lerp(velocity, slow);
        self.has_velocity = true;
    }

    fn slide(&mut self, step: Vec2, motion: &Motion) {
        let Limits { room, max_speed, max_acceleration, .. } = self.limits;
        let dt = motion.slide;
        let still = STANDSTILL * max_speed;
        let velocity = match self.drive {
            Drive::Accelerate(Vec2::ZERO) if self.velocity.length() < still => Vec2::ZERO,
            Drive::Accelerate(push) => {
                self.velocity * motion.kept + limited(push, max_acceleration) * motion.gained
            }
            Drive::Move(velocity) => velocity,
            Drive::Stay => -step / dt,
            Drive::Approach { goal, rate } => {
                let way = goal - self.offset;
                if way.length() <= 2.0 * still * dt {
                    return self.stop_at(goal);
                }
                (way * (1.0 - (-rate * dt).exp()) / dt).clamp_length_min(2.0 * still)
            }
        };
        let velocity = limited(velocity, max_speed);
        let free = self.offset + velocity * dt;
        self.offset = room.confine(free);
        self.velocity = Vec2::select(free.cmpeq(self.offset), velocity, Vec2::ZERO);
    }

    /// Moves it at once, and its goal with it, lest it glide back.
    pub(crate) fn push(&mut self, way: Vec2) {
        self.offset += way;
        if let Drive::Approach { goal, .. } = &mut self.drive {
            *goal += way;
        }
    }

    /// Puts it at rest at the allowed offset nearest to `offset`.
    pub(crate) fn stop_at(&mut self, offset: Vec2) {
        self.offset = self.limits.room.confine(offset);
        self.velocity = Vec2::ZERO;
    }
}

/// `vector` within `bound` on each axis, and zero if it is not a number.
fn limited(vector: Vec2, bound: f32) -> Vec2 {
    if vector.is_nan() { Vec2::ZERO } else { vector.clamp(Vec2::splat(-bound), Vec2::splat(bound)) }
}

/// One frame's time step, with the drag solved exactly so that motion does not depend on the frame rate.
pub(crate) struct Motion {
    pub dt: f32,
    pub frozen: bool,
    /// Seconds over which an object's velocity and its trend are averaged.
    smoothing: [f32; 2],
    slide: f32,
    kept: f32,
    gained: f32,
}

impl Motion {
    /// A `dt` that is not a positive number counts as zero.
    pub fn new(dt: f32, drag: f32, smoothing: [f32; 2], frozen: bool) -> Self {
        let dt = if dt.is_normal() && dt > 0.0 { dt } else { 0.0 };
        let slide = dt.min(LONGEST_SLIDE);
        let lost = -(-drag * slide).exp_m1();
        Self {
            dt,
            frozen,
            smoothing,
            slide,
            kept: 1.0 - lost,
            gained: if drag > 0.0 { lost / drag } else { slide },
        }
    }
}
