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

pub use boxes::{BoxLabel, TrackedBox};
pub use clarity::Clarity;
pub use config::TracksConfig;
pub use figures::{TrackFigures, TrackTally};
pub use side::Side;

use crate::board::{Motion, sort_by_id};
use crate::{Board, Rect, RepeatedId};
use fade::Fade;
use follower::{Follower, Screen};
use glam::Vec2;
use newcomers::Proposal;
use rules::TracksRules;
use std::num::NonZeroUsize;

/// Seconds over which a box's velocity and its trend are averaged. Trackers are noisy.
const SMOOTHING: [f32; 2] = [0.3, 0.8];
const DRAG: f32 = 3.0;

/// Labels that follow their boxes from frame to frame. On its [`Board`], the origin is the frame's centre.
#[derive(Clone, Debug, Default)]
pub struct Tracks {
    config: TracksConfig,
    preferred: Side,
    /// Whether a label stops rather than slide into another.
    brakes: bool,
    /// In pixels from the top left corner.
    obstacles: Vec<Rect>,
    board: Board,
    /// Those of the board's labels, in the same order.
    present: Vec<Follower>,
    /// Those whose boxes have dropped out, in order of id.
    absent: Vec<Follower>,
    spare: Vec<Follower>,
    /// The indices of this frame's new labels, the most important first.
    order: Vec<usize>,
    /// Where the next frame's new labels are to start.
    proposals: Vec<Proposal>,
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

    /// Makes each label stop short of another, where its method would take it through.
    pub fn brake_on_contact(&mut self) {
        self.brakes = true;
    }

    /// Lets at most `turns` labels search in a frame. If there are more, they do so by rota, over several frames.
    pub fn limit_searches(&mut self, turns: NonZeroUsize) {
        self.board.turns = Some(turns);
    }

    /// Keeps labels out of these areas, from the next frame on.
    pub fn set_obstacles(&mut self, obstacles: &[Rect]) {
        obstacles.clone_into(&mut self.obstacles);
    }

    /// Says that the camera, not its own motion, has moved the box of `id` by `way` since the last frame. Its
    /// label goes along, and no method expects more of the same.
    pub fn carry(&mut self, id: u64, way: Vec2) {
        if let Some(index) = self.board.find(id) {
            self.present[index].carry(way);
            self.board.labels[index].object = self.present[index].label.object;
        }
    }

    /// Forgets all labels.
    pub fn clear(&mut self) {
        self.present.clear();
        self.absent.clear();
        self.order.clear();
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
        let motion = Motion::new(dt, DRAG, SMOOTHING, self.board.frozen);
        self.follow(size, boxes, &motion)?;
        self.remember_absent(motion.dt);
        self.update_board(size / 2.0);
        if !motion.frozen && motion.dt > 0.0 {
            if self.brakes {
                self.brake(motion.dt);
            }
            self.part();
        }
        self.take_proposals();
        self.place_newcomers();
        if self.config.fade && !motion.frozen {
            self.fade(motion.dt);
        }
        Ok(())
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
        self.board.picture.refill(&TracksRules, half_screen, self.present.iter().map(Follower::item));
    }
}

fn find(followers: &[Follower], id: u64) -> Option<&Follower> {
    let index = followers.binary_search_by_key(&id, Follower::id).ok()?;
    Some(&followers[index])
}
