//! What earlier releases had in place of [`Episode`].

use crate::episode::Player;
use crate::{DelayedPlacer, DelayedTrackPlacer, Episode, Error, Placer, TrackPlacer};
use label_env::{Scene, Vec2, View, World};
use std::borrow::Cow;

/// One placed frame of a scene.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Frame<'a> {
    /// Its number in the scene, from 0.
    pub index: usize,
    /// Its labels and picture.
    pub world: &'a World,
}

impl Placer {
    /// Places a whole scene from its start, showing each frame to `watch`.
    #[doc(hidden)]
    #[deprecated(note = "step an `Episode`")]
    pub fn play(&mut self, scene: &Scene, view: &View, mut watch: impl FnMut(Frame)) -> Result<(), Error> {
        self.reset();
        let placer = Box::new(DelayedPlacer::around(self.clone()));
        let player = Player::World { placer, view: *view, objects: Vec::new() };
        let mut episode = Episode::with_player(Cow::Borrowed(scene), player);
        while episode.advance()? {
            if let Some(world) = episode.world() {
                watch(Frame { index: episode.frame(), world });
            }
        }
        if let Player::World { placer, .. } = episode.player {
            *self = placer.delayed.placer;
        }
        Ok(())
    }
}

impl TrackPlacer {
    /// Places a whole scene in a frame of `size` from its start, showing `watch` each frame's number and the
    /// placer after it.
    #[doc(hidden)]
    #[deprecated(note = "step an `Episode`")]
    pub fn play(
        &mut self,
        scene: &Scene,
        size: Vec2,
        mut watch: impl FnMut(usize, &Self),
    ) -> Result<(), Error> {
        self.reset();
        let placer = Box::new(DelayedTrackPlacer::around(self.clone()));
        let player = Player::Tracks { placer, size, boxes: Vec::new() };
        let mut episode = Episode::with_player(Cow::Borrowed(scene), player);
        while episode.advance()? {
            if let Player::Tracks { placer, .. } = &episode.player {
                watch(episode.frame(), &placer.delayed.placer);
            }
        }
        if let Player::Tracks { placer, .. } = episode.player {
            *self = placer.delayed.placer;
        }
        Ok(())
    }
}
