use crate::{Object, Rect, TrackedBox};
use glam::{Vec2, vec3};
use std::ops::Range;

/// One unbroken stay of an object in a scene.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Track {
    /// The object. One that leaves and comes back has several tracks with the same id.
    pub id: u64,
    /// The scene's frame in which it appears, from 0.
    pub start: usize,
    /// Its x and z in each frame from then on; on a screen, its box's centre.
    pub positions: Vec<Vec2>,
    /// On a screen, its box's width and height in each frame; else empty.
    pub sizes: Vec<Vec2>,
    /// On a screen, how important its label is.
    pub priority: f32,
    /// Its label's width and height, if not the usual.
    pub label_size: Option<Vec2>,
}

#[inline]
fn between_frames(values: &[Vec2], along: f32) -> Option<Vec2> {
    let whole = along as usize;
    let part = along - whole as f32;
    let from = *values.get(whole).filter(|_| along >= 0.0)?;
    if part == 0.0 { Some(from) } else { Some(from.lerp(*values.get(whole + 1)?, part)) }
}

impl Track {
    /// The frame after its last.
    pub fn end(&self) -> usize {
        self.start + self.positions.len()
    }

    /// Its x and z at `frame`, which may lie between two frames, if it is there then.
    #[inline]
    pub fn position(&self, frame: f32) -> Option<Vec2> {
        between_frames(&self.positions, frame - self.start as f32)
    }

    /// Its box at `frame`, which may lie between two frames, if it is there then.
    pub fn tracked(&self, frame: f32, usual_label: Vec2) -> Option<TrackedBox> {
        let half = between_frames(&self.sizes, frame - self.start as f32).unwrap_or_default() / 2.0;
        let rect = Rect { centre: self.position(frame)?, half };
        let label_size = self.label_size.unwrap_or(usual_label);
        Some(TrackedBox { id: self.id, rect, label_size, priority: self.priority })
    }

    /// Its part in `frames`, counted from the first of them, if it has one.
    pub fn excerpt(&self, frames: Range<usize>) -> Option<Track> {
        let start = self.start.max(frames.start);
        let end = self.end().min(frames.end);
        let part =
            |values: &[Vec2]| values.get(start - self.start..end - self.start).unwrap_or_default().to_vec();
        (start < end).then(|| Track {
            start: start - frames.start,
            positions: part(&self.positions),
            sizes: part(&self.sizes),
            ..*self
        })
    }

    /// The object, standing at `position`.
    #[inline]
    pub fn object(&self, position: Vec2) -> Object {
        Object { id: self.id, position: vec3(position.x, 0.0, position.y), label_size: self.label_size }
    }
}

/// Objects that move on the ground or on a screen for a while, at an even frame rate.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scene {
    /// What its source calls it.
    pub name: String,
    /// Frames a second.
    pub rate: f32,
    /// Its source's number for frame 0.
    pub first_frame: i64,
    /// Who is where, and when.
    pub tracks: Vec<Track>,
}

impl Scene {
    /// How many frames it has.
    pub fn frames(&self) -> usize {
        self.tracks.iter().map(Track::end).max().unwrap_or(0)
    }

    /// How many different objects appear in it.
    pub fn objects(&self) -> usize {
        self.tracks.iter().map(|track| track.id).collect::<std::collections::BTreeSet<_>>().len()
    }

    /// The most objects that are present at once.
    pub fn most_objects(&self) -> usize {
        let mut changes: Vec<(usize, isize)> =
            self.tracks.iter().flat_map(|track| [(track.start, 1), (track.end(), -1)]).collect();
        changes.sort_unstable();
        let present = changes.iter().scan(0, |present, (_, change)| {
            *present += change;
            Some(*present)
        });
        present.max().unwrap_or(0) as usize
    }

    /// Its part in `frames`.
    pub fn excerpt(&self, frames: Range<usize>) -> Scene {
        let tracks = self.tracks.iter().filter_map(|track| track.excerpt(frames.clone())).collect();
        Scene {
            name: self.name.clone(),
            rate: self.rate,
            first_frame: self.first_frame + frames.start as i64,
            tracks,
        }
    }

    /// The tracks that are present in each frame, in turn.
    pub fn playhead(&self) -> Playhead<'_> {
        let mut waiting: Vec<&Track> = self.tracks.iter().collect();
        waiting.sort_by_key(|track| std::cmp::Reverse(track.start));
        Playhead { waiting, present: Vec::new() }
    }
}

/// Goes through a scene without looking at every track in every frame.
#[derive(Clone, Debug)]
pub struct Playhead<'a> {
    waiting: Vec<&'a Track>,
    present: Vec<&'a Track>,
}

impl<'a> Playhead<'a> {
    /// The tracks present in `frame`, which must not be before the last one asked for.
    pub fn at(&mut self, frame: usize) -> &[&'a Track] {
        self.present.extend(std::iter::from_fn(|| self.waiting.pop_if(|track| track.start <= frame)));
        self.present.retain(|track| track.end() > frame);
        &self.present
    }
}
