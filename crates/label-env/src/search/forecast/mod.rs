//! The future as a live placer must guess it.
//!
//! An object's own motion is forecast from its `history`, as a `course`: by a hand-written `filter`, or by a `learned`
//! forecaster. What moves it on screen besides, such as the camera, follows a `trend`. Boxes on a screen have only
//! the trend, unless a forecaster is given.

mod course;
mod filter;
mod history;
mod learned;
mod trend;

pub use course::{Course, HORIZONS};
pub use history::History;
pub use learned::Past;

use super::Search;
use super::future::{Future, Pose};
use crate::{Board, Camera, Item, Kind, Label, Room};
use filter::Filter;
use glam::Vec2;
use history::Step;
use serde::{Deserialize, Serialize};
use std::vec::Drain;
use trend::Trend;

/// Appends a course for each past.
pub type Forecaster<'a> = &'a mut dyn FnMut(&[Past], &mut Vec<Course>);

/// All that is expected of one object. It is renewed in each of its label's turns.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Outlook {
    history: History,
    filter: Filter,
    /// None if the trend says all.
    course: Option<Course>,
    /// From the fix at which that course starts to the latest.
    since: Step,
    /// Seconds since it was renewed.
    age: f32,
    /// Of all its motion on screen.
    whole: Trend,
    /// Of the part that its course leaves out.
    rest: Trend,
}

/// Buffers for forecasting many objects at once.
#[derive(Clone, Debug, Default)]
pub(super) struct Batch {
    pasts: Vec<Past>,
    learned: Vec<Course>,
    courses: Vec<Option<Course>>,
}

impl Batch {
    /// A course for each outlook, or none where the trend says all.
    pub fn courses<'a>(
        &mut self,
        outlooks: impl ExactSizeIterator<Item = &'a Outlook> + Clone,
        kind: Kind,
        search: &Search,
        forecaster: Option<Forecaster>,
    ) -> Drain<'_, Option<Course>> {
        let Self { pasts, learned, courses } = self;
        if let Some(forecaster) = forecaster {
            pasts.clear();
            pasts.reserve(outlooks.len());
            learned.clear();
            learned.reserve(outlooks.len());
            let histories = outlooks.map(|outlook| &outlook.history);
            pasts.extend(histories.clone().filter(|history| history.is_moving()).map(Past::of));
            forecaster(pasts, learned);
            let mut learned = learned.iter().copied();
            let course = |history: &History| history.is_moving().then(|| learned.next()).flatten();
            courses.extend(histories.map(course).map(|course| Some(course.unwrap_or_default())));
        } else if kind == Kind::World {
            let reports = filter::reports(search.turning);
            courses.extend(outlooks.map(|Outlook { history, filter, .. }| {
                Some(if history.is_moving() { filter.course(history, &reports) } else { Course::default() })
            }));
        } else {
            courses.extend(outlooks.map(|_| None));
        }
        courses.drain(..)
    }
}

/// In the terms of `item.plane`.
fn depth_of_object(label: &Label, item: &Item) -> f32 {
    if matches!(label.limits.room, Room::Around { .. }) { item.label_depth } else { item.object_depth }
}

impl Outlook {
    /// Takes in a frame of `dt` seconds.
    pub fn follow(&mut self, label: &Label, kind: Kind, dt: f32, is_learned: bool) {
        self.age += dt.max(0.0);
        let is_filtered = !is_learned && kind == Kind::World;
        if !is_learned && !is_filtered {
            return;
        }
        let Some(way) = label.step else {
            self.history = History::default();
            return;
        };
        if !self.history.is_moving() {
            self.filter.forget();
            self.course = Some(Course::default());
            self.since = Step::default();
        }
        let Some(step) = self.history.take_in(way / label.limits.unit, dt) else { return };
        self.since = Step { way: self.since.way + step.way, seconds: self.since.seconds + step.seconds };
        if is_filtered {
            self.filter.follow(step);
        }
    }

    /// Takes on a new `course` for the object at `index`, and notes how its motion on screen has changed.
    pub fn renew(&mut self, course: Option<Course>, board: &Board, index: usize, search: &Search) {
        let (label, item) = (&board.labels()[index], &board.picture().items()[index]);
        self.course = course.map(|course| if course.is_finite() { course } else { Course::default() });
        self.since = Step::default();
        let elapsed = std::mem::take(&mut self.age);
        if !item.visible {
            (self.whole, self.rest) = Default::default();
        } else if elapsed > 0.0 && label.step.is_some() {
            self.whole.follow([item.object_velocity, item.carried_velocity], elapsed, search);
            self.rest.follow(self.other_velocities(label, item), elapsed, search);
        }
    }

    /// The way from the latest fix to the one that shows in `time` seconds, and its doubt; none if the object stands.
    fn way_in(&self, time: f32) -> Option<(Vec2, f32)> {
        let course = self.course.as_ref().filter(|_| self.history.is_moving())?;
        let ahead = Some(self.history.shown_in(time)).filter(|&ahead| ahead > 0.0)?;
        let (way, doubt) = course.at(self.since.seconds + ahead);
        Some((way - self.since.way, doubt))
    }

    /// The object's, on screen.
    pub fn acceleration(&self) -> Vec2 {
        self.whole.acceleration()
    }

    /// The velocities on screen of the object and of its label's place, without what its course accounts for.
    fn other_velocities(&self, label: &Label, item: &Item) -> [Vec2; 2] {
        if self.course.is_none() {
            return [item.object_velocity, item.carried_velocity];
        }
        let own = item.plane * label.carried_velocity().extend(0.0);
        let on_screen = |centre: Vec2, depth: f32| (own.truncate() - centre * own.z) / depth;
        [
            item.object_velocity - on_screen(item.object.centre, depth_of_object(label, item)),
            item.carried_velocity - on_screen(item.label.centre, item.label_depth),
        ]
    }
}

impl Future {
    /// Adds a row for the label at `index`.
    pub fn push_forecast(&mut self, board: &Board, index: usize, outlook: &Outlook, search: &Search) {
        let (label, item) = (&board.labels()[index], &board.picture().items()[index]);
        let height = item.label.size().y;
        let now = Pose::of(label, item, search.blur * height);
        let [object_velocity, carried_velocity] = outlook.other_velocities(label, item);
        let [object_push, carried_push] = outlook.rest.accelerations;
        let trust = outlook.rest.trust();
        let depth = depth_of_object(label, item);
        let unit = label.limits.unit;
        let blur_growth = search.blur_growth * height + search.blur_travel * object_velocity.length();
        for moment in &self.moments {
            let time = moment.time;
            let mut pose = now;
            let pushed = moment.pushed * trust;
            let mut carried = carried_velocity * time + carried_push * pushed;
            pose.object.centre += object_velocity * time + object_push * pushed;
            if let Some((way, doubt)) = outlook.way_in(time) {
                let shift = item.plane * (way * unit).extend(0.0);
                let on_screen = |centre: Vec2, depth: f32| {
                    (shift.truncate() - centre * shift.z) / (depth + shift.z).max(Camera::NEAR)
                };
                let moved = on_screen(item.object.centre, depth);
                pose.object.centre += moved;
                carried += on_screen(item.label.centre, item.label_depth);
                pose.blur += doubt * unit / item.label_depth + search.blur_travel * moved.length();
            }
            for column in [&mut pose.plane.x_axis, &mut pose.plane.y_axis, &mut pose.plane.z_axis] {
                *column += (carried * column.z).extend(0.0);
            }
            pose.room = pose.room.carried(carried);
            pose.blur += blur_growth * time;
            self.poses.push(pose);
        }
    }
}
