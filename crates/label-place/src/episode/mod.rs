//! A scene that is placed from its start. Evaluation, pictures, training and PettingZoo all step this.

mod player;

pub use player::Viewer;

pub(crate) use player::Player;

use crate::methods::Idle;
use crate::{Error, Method, Tag};
use label_env::{Board, BoxLabel, DecisionClock, Scene, World};
use std::borrow::Cow;

/// What became of one label between two decisions.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// Its object's id.
    pub id: u64,
    /// What it earned.
    pub reward: f32,
    /// Its index on the board now; none if its object has left.
    pub index: Option<usize>,
}

/// A scene that goes through a public placer, one frame at a time.
///
/// With a method, call [`advance`](Episode::advance) until it returns false. A learner instead
/// [drives](Board::drive) the labels itself, and calls [`step`](Episode::step) after each decision.
#[derive(Clone, Debug)]
pub struct Episode<'a> {
    scene: Cow<'a, Scene>,
    frames: usize,
    /// How many frames are placed.
    placed: usize,
    /// How many the placer has been given: more, if its method has a delay.
    given: usize,
    /// The indices of the tracks that are still to appear, the next one last.
    waiting: Vec<usize>,
    present: Vec<usize>,
    pub(crate) player: Player,
    clock: DecisionClock,
    outcomes: Vec<Outcome>,
}

impl<'a> Episode<'a> {
    /// An episode in which `method` moves the labels. No frame is placed yet.
    pub fn new(scene: &'a Scene, viewer: &Viewer, method: &Method) -> Result<Self, Error> {
        Ok(Self::with_player(Cow::Borrowed(scene), Player::new(viewer, method.clone())?))
    }

    /// An episode of `frames` in which a learner decides every `interval` seconds. Its first frame is placed.
    pub fn for_learner(scene: Scene, frames: usize, viewer: &Viewer, interval: f32) -> Result<Self, Error> {
        let mut episode = Self::started(scene, frames, viewer, Method::custom(Idle))?;
        episode.clock.tick(episode.dt(), interval);
        Ok(episode)
    }

    /// An episode of `frames` that owns its scene. Its first frame is placed.
    #[doc(hidden)]
    pub fn started(scene: Scene, frames: usize, viewer: &Viewer, method: Method) -> Result<Self, Error> {
        let mut episode =
            Self { frames, ..Self::with_player(Cow::Owned(scene), Player::new(viewer, method)?) };
        episode.advance()?;
        Ok(episode)
    }

    pub(crate) fn with_player(scene: Cow<'a, Scene>, player: Player) -> Self {
        let mut waiting: Vec<usize> = (0..scene.tracks.len()).collect();
        waiting.sort_by_key(|&track| std::cmp::Reverse(scene.tracks[track].start));
        Self {
            frames: scene.frames(),
            scene,
            placed: 0,
            given: 0,
            waiting,
            present: Vec::new(),
            player,
            clock: DecisionClock::default(),
            outcomes: Vec::new(),
        }
    }

    /// Places the next frame, or returns false if there is none.
    pub fn advance(&mut self) -> Result<bool, Error> {
        if self.is_over() {
            return Ok(false);
        }
        let mut is_placed = self.player.next_due();
        while !is_placed {
            is_placed = self.give()?;
        }
        self.placed += 1;
        Ok(true)
    }

    /// Gives the placer one more frame, or tells it that there is none. Says whether it placed one.
    fn give(&mut self) -> Result<bool, Error> {
        if self.given == self.frames {
            self.player.flush();
            return Ok(true);
        }
        let frame = self.given;
        let dt = self.dt();
        let tracks = &self.scene.tracks;
        while let Some(track) = self.waiting.pop_if(|track| tracks[*track].start <= frame) {
            self.present.push(track);
        }
        self.present.retain(|&track| tracks[track].end() > frame);
        let placed = self.player.place(self.present.iter().map(|&track| &tracks[track]), frame, dt)?;
        self.given += 1;
        Ok(placed)
    }

    /// Places frames until the next decision is due, and shows each to `watch`. Returns what became of each
    /// label that was on the board. `reward` judges one in each frame, given the board, the label's index at the
    /// decision, its index now, and the frame's seconds.
    pub fn step(
        &mut self,
        interval: f32,
        reward: impl FnMut(&Board, usize, usize, f32) -> f32,
        mut watch: impl FnMut(&Board),
    ) -> Result<&[Outcome], Error> {
        let dt = self.dt();
        let mut clock = self.clock;
        self.step_until(interval, reward, |board| {
            watch(board);
            clock.tick(dt, interval)
        })?;
        self.clock = clock;
        Ok(&self.outcomes)
    }

    /// The same until `is_due` says of a frame that it brings a decision. Rewards are per `interval`.
    #[doc(hidden)]
    pub fn step_until(
        &mut self,
        interval: f32,
        mut reward: impl FnMut(&Board, usize, usize, f32) -> f32,
        mut is_due: impl FnMut(&Board) -> bool,
    ) -> Result<&[Outcome], Error> {
        let dt = self.dt();
        self.outcomes.clear();
        for (index, label) in self.player.board().labels().iter().enumerate() {
            self.outcomes.push(Outcome { id: label.id(), reward: 0.0, index: Some(index) });
        }
        while self.advance()? {
            let board = self.player.board();
            for (agent, outcome) in self.outcomes.iter_mut().enumerate() {
                outcome.index = board.find(outcome.id);
                if let Some(index) = outcome.index {
                    outcome.reward += reward(board, agent, index, dt) * dt / interval;
                }
            }
            if is_due(board) {
                break;
            }
        }
        Ok(&self.outcomes)
    }

    /// Whether its last frame is placed.
    pub fn is_over(&self) -> bool {
        self.placed >= self.frames
    }

    /// The number of the frame that was placed last, from 0.
    pub fn frame(&self) -> usize {
        self.placed.saturating_sub(1)
    }

    /// Seconds between frames.
    pub fn dt(&self) -> f32 {
        1.0 / self.scene.rate
    }

    /// That frame's labels and picture.
    pub fn board(&self) -> &Board {
        self.player.board()
    }

    /// The same, for a learner to drive.
    pub fn board_mut(&mut self) -> &mut Board {
        self.player.board_mut()
    }

    /// That frame in full, if the scene is a world's.
    pub fn world(&self) -> Option<&World> {
        match &self.player {
            Player::World { placer, .. } => Some(placer.world()),
            Player::Tracks { .. } | Player::Tags { .. } => None,
        }
    }

    /// That frame's labels in pixels, in order of id; of tags, those in view; empty for a world.
    pub fn box_labels(&self) -> &[BoxLabel] {
        match &self.player {
            Player::World { .. } => &[],
            Player::Tracks { placer, .. } => placer.labels(),
            Player::Tags { labels, .. } => labels,
        }
    }

    /// That frame's tags, in order of id; empty unless the viewer is for tags.
    pub fn tags(&self) -> &[Tag] {
        match &self.player {
            Player::World { .. } | Player::Tracks { .. } => &[],
            Player::Tags { placer, .. } => placer.tags(),
        }
    }
}
