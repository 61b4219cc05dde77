//! Tags, for the boxes of objects that a camera sees. Those that have a place are the labels of [`Tracks`]. The
//! others wait outside, so a frame's cost depends on the screen, and little on the crowd.

mod member;
mod rules;

use super::{BoxLabel, TrackedBox, Tracks, TracksConfig};
use crate::board::sort_by_id;
use crate::search::Taken;
use crate::{Board, Rect, RepeatedId, Search};
use glam::Vec2;
use member::{Member, home};
use rules::{BETWEEN_LOOKS, BRAKES, CROWD, FADE, FORESIGHT, LAST_LOOK, MARGIN, SIDE, SWEEP, displaces};
use serde::{Deserialize, Serialize};

/// What is on the screen of one object.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct TagBox {
    /// Its box, with its tag's size and priority.
    pub tracked: TrackedBox,
    /// Of equal priorities, the nearer is more important.
    pub depth: f32,
    /// How far the camera has moved it since the last frame. Its tag goes along, and no method expects more.
    pub carried: Vec2,
    /// Whether the host wants no tag for it.
    pub hidden: bool,
}

/// Tags that follow their boxes from frame to frame.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Tags {
    /// It neither fades nor remembers a label.
    tracks: Tracks,
    /// Whether a tag without room goes.
    gives_way: bool,
    /// In order of id.
    members: Vec<Member>,
    #[serde(skip)]
    earlier: Vec<Member>,
    #[serde(skip)]
    boxes: Vec<TrackedBox>,
    #[serde(skip)]
    taken: Vec<Taken>,
}

impl Tags {
    /// No boxes yet. New tags choose their places by the prices of `search`.
    pub fn new(config: TracksConfig, search: Search) -> Self {
        let mut tracks = Tracks::new(TracksConfig { memory: 0.0, fade: false, ..config });
        tracks.start_by(search);
        tracks.preferred = SIDE;
        tracks.brakes = BRAKES;
        let (members, earlier, boxes, taken) = Default::default();
        Self { tracks, gives_way: config.fade, members, earlier, boxes, taken }
    }

    /// The tags that have a place.
    pub fn board(&self) -> &Board {
        &self.tracks
    }

    /// The same, to drive them.
    pub fn board_mut(&mut self) -> &mut Board {
        &mut self.tracks
    }

    /// Keeps tags out of these areas, from the next frame on.
    pub fn set_obstacles(&mut self, obstacles: &[Rect]) {
        if obstacles != self.tracks.obstacles() {
            self.tracks.unchanged = 0.0;
        }
        self.tracks.set_obstacles(obstacles);
    }

    /// Forgets all tags.
    pub fn clear(&mut self) {
        self.tracks.clear();
        self.members.clear();
    }

    /// Moves on by `dt` seconds, to a frame of `size` pixels with these boxes.
    pub fn advance(&mut self, size: Vec2, dt: f32, boxes: &[TagBox]) -> Result<(), RepeatedId> {
        self.follow(dt, boxes)?;
        self.boxes.clear();
        let is_same =
            self.members.iter().map(|member| member.seen).eq(self.earlier.iter().map(|member| member.seen));
        self.tracks.unchanged =
            if is_same && !self.tracks.is_frozen() { self.tracks.unchanged + dt } else { 0.0 };
        let may_look = self.tracks.unchanged < LAST_LOOK + self.round(dt);
        for member in self.members.iter().filter(|member| member.fade.wanted || may_look && member.is_due()) {
            self.tracks.carry_box(member.id(), member.seen.carried);
            self.boxes.push(member.seen.tracked);
        }
        self.tracks.move_labels(size, dt, &self.boxes)?;
        for follower in &mut self.tracks.present {
            follower.depth = self.members[find(&self.members, follower.id())].seen.depth;
        }
        let is_swept = self.parallax() > SWEEP * dt;
        self.admit(is_swept, dt);
        let dismisses = self.gives_way && !self.tracks.is_frozen();
        for member in &mut self.members {
            let index = self.tracks.find(member.id()).filter(|_| member.fade.wanted);
            member.pass(dismisses && index.is_some_and(|index| self.tracks.is_blocked(index)), is_swept, dt);
            if let Some(index) = index {
                member.rect = self.tracks.placed(index).rect;
                if !member.fade.wanted {
                    self.tracks.hide(index);
                }
            }
        }
        self.tracks.drop_unshown();
        Ok(())
    }

    /// The same, but each tag stays above its box, whatever is there.
    pub fn watch(&mut self, dt: f32, boxes: &[TagBox]) -> Result<(), RepeatedId> {
        self.follow(dt, boxes)?;
        for member in &mut self.members {
            if member.is_due() {
                member.enter();
            }
            member.rect = home(&member.seen);
            member.pass(false, false, dt);
        }
        Ok(())
    }

    /// Where each box's tag is, in order of id.
    pub fn placed(&self) -> impl Iterator<Item = BoxLabel> {
        self.members.iter().map(|&Member { seen: TagBox { tracked, .. }, rect, fade, .. }| BoxLabel {
            id: tracked.id,
            object: tracked.rect,
            rect,
            opacity: fade.opacity,
        })
    }

    /// Makes `boxes` the members.
    fn follow(&mut self, dt: f32, boxes: &[TagBox]) -> Result<(), RepeatedId> {
        self.earlier.clear();
        self.earlier.extend(boxes.iter().map(|&seen| Member::new(seen)));
        sort_by_id(&mut self.earlier, Member::id)?;
        std::mem::swap(&mut self.members, &mut self.earlier);
        for member in &mut self.members {
            if let Ok(before) = self.earlier.binary_search_by_key(&member.id(), Member::id) {
                member.follow(&self.earlier[before], dt);
            }
        }
        Ok(())
    }

    /// How far the camera has moved the boxes against each other in this frame, as a share of how far apart they
    /// are. In an orbit, that is about its angle.
    fn parallax(&self) -> f32 {
        let spread = |of: fn(&TagBox) -> Vec2| {
            let values = self.members.iter().map(|member| of(&member.seen));
            let mean = values.clone().sum::<Vec2>() / self.members.len() as f32;
            values.map(|value| value.distance(mean)).sum::<f32>()
        };
        spread(|seen| seen.carried) / spread(|seen| seen.tracked.rect.centre).max(1.0)
    }

    /// The seconds that it takes for all to look for a place, under a limit on searches.
    fn round(&self, dt: f32) -> f32 {
        self.members.len() as f32 / self.tracks.searches.most_starts() as f32 * dt
    }

    /// Gives places to the tags that look for one, the more important first.
    fn admit(&mut self, is_swept: bool, dt: f32) {
        let between_looks = BETWEEN_LOOKS.max(self.round(dt));
        let order = self.tracks.take_newcomers();
        for &index in &order {
            let own = find(&self.members, self.tracks.present[index].id());
            if !self.tracks.board.searches.take_start() {
                break;
            }
            if self.gives_way {
                self.gather_taken(index, self.members[own], is_swept);
            }
            if self.tracks.start(index, &crate::Recording::default(), &self.taken) {
                self.members[own].enter();
                while let Some(other) = self.lies_on(index).filter(|_| self.gives_way) {
                    let member = find(&self.members, self.tracks.present[other].id());
                    self.members[member].fade.go_for(FADE.before_returning, &FADE);
                    self.tracks.hide(other);
                }
            } else {
                self.members[own].put_off(between_looks);
            }
        }
        self.tracks.order = order;
    }

    /// A shown tag that the one at `index` overlaps.
    fn lies_on(&self, index: usize) -> Option<usize> {
        let own = self.tracks.picture().items()[index].label;
        let mut found = None;
        self.tracks.picture().within(&own, |other, item| {
            if other != index && item.shown && item.label.overlaps(&own) {
                found = Some(other);
            }
        });
        found
    }

    /// Lists the areas in which the tag of `own`, which is at `index`, cannot start.
    fn gather_taken(&mut self, index: usize, own: Member, is_swept: bool) {
        let Self { tracks, members, taken, .. } = self;
        let picture = tracks.picture();
        let height = own.rect.size().y;
        let item = &picture.items()[index];
        let zone = item.object.grown(item.label.size() + (tracks.config.reach + 1.0) * height);
        let caution = if own.is_new { 0.0 } else { 1.0 };
        let swept = |area: Rect, velocity: Vec2| {
            let later = area.shifted((velocity - own.velocity) * FORESIGHT * caution);
            area.union(&later).grown(Vec2::splat(MARGIN * height * caution))
        };
        taken.clear();
        taken.extend(
            picture.obstacles().iter().map(|&area| Taken { area: swept(area, Vec2::ZERO), yields: false }),
        );
        picture.within(&zone, |other, item| {
            if item.shown {
                let other = &members[find(members, tracks.present[other].id())];
                let yields = !tracks.is_frozen() && !is_swept && displaces(&own.seen, &other.seen);
                taken.push(Taken { area: swept(item.label, other.velocity), yields });
                if members.len() > CROWD {
                    taken.push(Taken { area: item.object, yields });
                }
            }
        });
    }
}

/// The index of the member `id`. Each label of the tracks has one.
fn find(members: &[Member], id: u64) -> usize {
    members.partition_point(|member| member.id() < id)
}
