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
use trend::Trend;

/// Appends a course for each past.
pub type Forecaster<'a> = &'a mut dyn FnMut(&[Past], &mut Vec<Course>);

/// All that is expected of one object.
#[derive(Clone, Debug, Default)]
pub(super) struct Outlook {
    id: u64,
    history: History,
    filter: Filter,
    /// None if the trend says all.
    course: Option<Course>,
    /// Of all its motion on screen.
    whole: Trend,
    /// Of the part that its course leaves out.
    rest: Trend,
}

/// An outlook for each label of a board, in its order.
#[derive(Clone, Debug, Default)]
pub(super) struct Outlooks {
    pub all: Vec<Outlook>,
    earlier: Vec<Outlook>,
    pasts: Vec<Past>,
    courses: Vec<Course>,
}

impl Outlooks {
    /// Takes in a frame of `dt` seconds.
    pub fn follow(&mut self, board: &Board, dt: f32, is_learned: bool) {
        self.match_labels(board.labels());
        let is_filtered = !is_learned && board.picture().kind() == Kind::World;
        if !is_learned && !is_filtered {
            return;
        }
        for (Outlook { history, filter, .. }, label) in self.all.iter_mut().zip(board.labels()) {
            let Some(way) = label.step else {
                *history = History::default();
                continue;
            };
            if !history.is_moving() {
                filter.forget();
            }
            if let Some(step) = history.take_in(way / label.limits.unit, dt).filter(|_| is_filtered) {
                filter.follow(step);
            }
        }
    }

    fn match_labels(&mut self, labels: &[Label]) {
        if self.all.iter().map(|outlook| outlook.id).eq(labels.iter().map(Label::id)) {
            return;
        }
        std::mem::swap(&mut self.all, &mut self.earlier);
        self.all.clear();
        self.all.extend(labels.iter().map(|label| {
            let known = self.earlier.binary_search_by_key(&label.id(), |outlook| outlook.id);
            known.map_or_else(
                |_| Outlook { id: label.id(), ..Outlook::default() },
                |at| self.earlier[at].clone(),
            )
        }));
    }

    /// Forecasts anew, `elapsed` seconds after the last time.
    pub fn update(&mut self, board: &Board, elapsed: f32, search: &Search, forecaster: Option<Forecaster>) {
        if let Some(forecaster) = forecaster {
            self.ask(forecaster);
        } else if board.picture().kind() == Kind::World {
            let reports = filter::reports(search.turning);
            for Outlook { history, filter, course, .. } in &mut self.all {
                *course = Some(if history.is_moving() {
                    filter.course(history, &reports)
                } else {
                    Course::default()
                });
            }
        }
        for ((outlook, label), item) in self.all.iter_mut().zip(board.labels()).zip(board.picture().items()) {
            outlook.course =
                outlook.course.map(|course| if course.is_finite() { course } else { Course::default() });
            if !item.visible {
                (outlook.whole, outlook.rest) = Default::default();
            } else if elapsed > 0.0 && label.step.is_some() {
                outlook.whole.follow([item.object_velocity, item.carried_velocity], elapsed, search);
                outlook.rest.follow(outlook.other_velocities(label, item), elapsed, search);
            }
        }
    }

    fn ask(&mut self, forecaster: Forecaster) {
        let Self { all, pasts, courses, .. } = self;
        pasts.clear();
        courses.clear();
        pasts.reserve(all.len());
        courses.reserve(all.len());
        pasts
            .extend(all.iter().map(|outlook| &outlook.history).filter(|past| past.is_moving()).map(Past::of));
        forecaster(pasts, courses);
        let mut courses = courses.iter().copied();
        for outlook in all {
            outlook.course =
                Some(outlook.history.is_moving().then(|| courses.next()).flatten().unwrap_or_default());
        }
    }
}

/// In the terms of `item.plane`.
fn depth_of_object(label: &Label, item: &Item) -> f32 {
    if matches!(label.limits.room, Room::Around { .. }) { item.label_depth } else { item.object_depth }
}

impl Outlook {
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
            if let Some(course) = outlook.course.as_ref().filter(|_| outlook.history.is_moving()) {
                let (way, doubt) = course.at(outlook.history.shown_in(time));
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
