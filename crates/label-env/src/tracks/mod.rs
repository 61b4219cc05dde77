//! Labels for boxes that move on a screen, in pixels with y down.

mod boxes;
mod clarity;
mod config;
mod contact;
mod fade;
mod figures;
mod follower;
mod harm;
mod lattice;
mod newcomers;
mod rules;
mod side;
mod size;
mod tags;

pub use boxes::{BoxLabel, TrackedBox};
pub use config::TracksConfig;
pub use figures::{TrackFigures, TrackTally};
pub use side::Side;
pub use tags::{TagBox, Tags};

pub(crate) use clarity::{FAR_SIDE, NEAR_SIDE, body, hidden_share, is_astray, pierces};
pub(crate) use rules::TracksRules;

use crate::board::{Motion, sort_by_id};
use crate::search::{Recording, Start};
use crate::{Board, Kind, Rect, RepeatedId, Search};
use fade::Fade;
use follower::{Follower, Screen};
use glam::Vec2;
use serde::{Deserialize, Serialize};

/// Seconds over which a box's velocity and its trend are averaged. Trackers are noisy.
const SMOOTHING: [f32; 2] = [0.3, 0.8];
const DRAG: f32 = 3.0;

/// Labels that follow their boxes from frame to frame. On its [`Board`], the origin is the frame's centre.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Tracks {
    config: TracksConfig,
    preferred: Side,
    /// Whether a label stops rather than slide into another.
    pub(crate) brakes: bool,
    /// The prices by which new labels choose their places, if not the usual ones.
    search: Option<Search>,
    /// In pixels from the top left corner.
    obstacles: Vec<Rect>,
    board: Board,
    /// Those of the board's labels, in the same order.
    present: Vec<Follower>,
    /// Those whose boxes have dropped out, in order of id.
    absent: Vec<Follower>,
    #[serde(skip)]
    spare: Vec<Follower>,
    #[serde(skip)]
    order: Vec<usize>,
    #[serde(skip)]
    starts: Start,
    /// Ids and centres that [`propose`](Self::propose) has asked for.
    pub(crate) proposals: Vec<(u64, Vec2)>,
}

impl std::ops::Deref for Tracks {
    type Target = Board;

    fn deref(&self) -> &Board {
        &self.board
    }
}

impl std::ops::DerefMut for Tracks {
    fn deref_mut(&mut self) -> &mut Board {
        &mut self.board
    }
}

impl Tracks {
    /// No boxes yet.
    pub fn new(config: TracksConfig) -> Self {
        Self { config, ..Self::default() }
    }

    /// How labels keep to their boxes.
    pub fn config(&self) -> &TracksConfig {
        &self.config
    }

    /// Says where on its box a search puts a label that is free.
    pub fn set_preferred(&mut self, side: Side) {
        self.preferred = side;
    }

    /// Lets new labels choose their places by the prices of `search`, which should be the one that steers them.
    pub fn start_by(&mut self, search: Search) {
        self.search = Some(search);
    }

    /// Keeps labels out of these areas, from the next frame on.
    pub fn set_obstacles(&mut self, obstacles: &[Rect]) {
        obstacles.clone_into(&mut self.obstacles);
    }

    /// Those areas, in pixels from the top left corner.
    pub fn obstacles(&self) -> &[Rect] {
        &self.obstacles
    }

    /// Moves the box of `id` by `way`, as a camera does: its label goes along, and gains no velocity.
    pub(crate) fn carry_box(&mut self, id: u64, way: Vec2) {
        if let Some(index) = self.board.find(id) {
            self.present[index].carry(way);
            self.board.labels[index].object = self.present[index].label.object;
        }
    }

    /// Forgets all labels.
    pub fn clear(&mut self) {
        self.present.clear();
        self.absent.clear();
        self.proposals.clear();
        self.update_board(self.board.picture.half_screen());
    }

    /// How many labels are remembered, those of absent boxes included.
    pub fn remembered(&self) -> usize {
        self.present.len() + self.absent.len()
    }

    /// Moves on by `dt` seconds, to a frame of `size` pixels with these boxes.
    ///
    /// Labels move as they were last driven. A new id's label starts in the best free place around its
    /// box. An error changes nothing.
    pub fn advance(&mut self, size: Vec2, dt: f32, boxes: &[TrackedBox]) -> Result<(), RepeatedId> {
        self.advance_knowing(size, dt, boxes, &Recording::default())
    }

    /// The same, where a `recording` that starts with this frame tells new labels what is to come.
    #[doc(hidden)]
    pub fn advance_knowing(
        &mut self,
        size: Vec2,
        dt: f32,
        boxes: &[TrackedBox],
        recording: &Recording,
    ) -> Result<(), RepeatedId> {
        let motion = self.move_labels(size, dt, boxes)?;
        self.place_newcomers(recording);
        if self.config.fade && !motion.frozen {
            self.fade(motion.dt);
        }
        Ok(())
    }

    /// Moves the labels that have a place. New ones are on the board, but not yet shown.
    fn move_labels(&mut self, size: Vec2, dt: f32, boxes: &[TrackedBox]) -> Result<Motion, RepeatedId> {
        let motion = Motion::new(dt, DRAG, SMOOTHING, self.board.frozen);
        self.follow(size, boxes, &motion)?;
        self.remember_absent(motion.dt);
        self.update_board(size / 2.0);
        self.board.searches.renew();
        if !motion.frozen && motion.dt > 0.0 {
            if self.brakes {
                self.brake(motion.dt);
            }
            self.part();
        }
        Ok(motion)
    }

    /// Follows the boxes as [`advance`](Self::advance) does, but shows no label. That is all a recording needs.
    pub fn watch(&mut self, size: Vec2, dt: f32, boxes: &[TrackedBox]) -> Result<(), RepeatedId> {
        let motion = Motion::new(dt, DRAG, SMOOTHING, false);
        self.follow(size, boxes, &motion)?;
        self.remember_absent(motion.dt);
        for follower in &mut self.present {
            follower.fade = Fade::HIDDEN;
            follower.label.offset = follower.label.preferred;
        }
        self.update_board(size / 2.0);
        Ok(())
    }

    /// Where the label at `index` is.
    pub fn placed(&self, index: usize) -> BoxLabel {
        self.present[index].placed(self.board.picture.half_screen())
    }

    /// Makes the followers of `boxes` the present ones, and leaves the last frame's in `spare`.
    fn follow(&mut self, size: Vec2, boxes: &[TrackedBox], motion: &Motion) -> Result<(), RepeatedId> {
        // The method has driven the board's labels since the last frame.
        for (follower, label) in self.present.iter_mut().zip(&self.board.labels) {
            follower.label = *label;
        }
        self.spare.clear();
        let screen = Screen { size, config: &self.config, preferred: self.preferred };
        for tracked in boxes.iter().filter(|tracked| tracked.is_in_frame(size)) {
            let known = find(&self.present, tracked.id).or_else(|| find(&self.absent, tracked.id));
            self.spare.push(match known {
                Some(known) => known.followed(tracked, screen, motion),
                None => Follower::new(tracked, screen),
            });
        }
        sort_by_id(&mut self.spare, Follower::id)?;
        std::mem::swap(&mut self.present, &mut self.spare);
        Ok(())
    }

    fn remember_absent(&mut self, dt: f32) {
        self.absent.append(&mut self.spare);
        self.absent.retain_mut(|follower| {
            let absence = follower.absence.unwrap_or(0.0) + dt;
            follower.absence = Some(absence);
            absence <= self.config.memory && find(&self.present, follower.id()).is_none()
        });
        self.absent.sort_unstable_by_key(Follower::id);
    }

    /// Forgets the labels that are not shown.
    fn drop_unshown(&mut self) {
        self.present.retain(|follower| !follower.is_new && follower.fade.wanted);
        if self.present.len() < self.board.labels.len() {
            self.update_board(self.board.picture.half_screen());
        }
    }

    /// Shows a change to one follower on the board.
    fn update_label(&mut self, index: usize) {
        self.board.labels[index] = self.present[index].label;
        self.board.picture.replace(index, self.present[index].item());
    }

    fn update_board(&mut self, half_screen: Vec2) {
        self.board.picture.obstacles.clear();
        self.board.picture.obstacles.extend(self.obstacles.iter().map(|area| area.shifted(-half_screen)));
        self.board.labels.clear();
        self.board.labels.extend(self.present.iter().map(|follower| follower.label));
        self.board.picture.refill(Kind::Tracks, half_screen, self.present.iter().map(Follower::item));
    }
}

fn find(followers: &[Follower], id: u64) -> Option<&Follower> {
    let index = followers.binary_search_by_key(&id, Follower::id).ok()?;
    Some(&followers[index])
}
