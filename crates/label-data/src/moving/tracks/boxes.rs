//! What the readers of boxes have in common: boxes that lack an id get one, and the frame gets a size.

use super::untracked::{self, Frame};
use crate::limits::MAX_AT_ONCE;
use crate::moving::names::Names;
use crate::moving::samples::{Sample, Samples, Ticks};
use crate::{Error, Form, Input, Votes};
use glam::{DVec2, Vec2};
use label_env::Rect;
use label_table::Row;
use std::cmp::Ordering;
use std::collections::HashMap;
use std::path::Path;

/// Where a box is, in pixels.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub centre: DVec2,
    pub size: Vec2,
}

impl Bounds {
    /// In pixels, of which there are `scale` in its unit.
    pub fn scaled(self, scale: Vec2) -> Self {
        Self { centre: self.centre * scale.as_dvec2(), size: self.size * scale }
    }
}

/// The columns that say where a box is.
#[derive(Clone, Copy)]
pub(super) enum BoxColumns {
    /// Its top left and bottom right corner.
    Corners([usize; 2], [usize; 2]),
    /// Its top left corner and its size.
    CornerAndSize([usize; 2], [usize; 2]),
    /// A point, which is a box of no size.
    Point([usize; 2]),
}

impl BoxColumns {
    pub fn read(self, row: &Row) -> Result<Bounds, Error> {
        match self {
            Self::Corners(near, far) => {
                let corner = row.pair(near)?;
                from_corner(row, corner, row.pair(far)? - corner, far)
            }
            Self::CornerAndSize(corner, size) => from_corner(row, row.pair(corner)?, row.pair(size)?, size),
            Self::Point(point) => Ok(Bounds { centre: row.pair(point)?, size: Vec2::ZERO }),
        }
    }
}

fn from_corner(row: &Row, corner: DVec2, size: DVec2, size_columns: [usize; 2]) -> Result<Bounds, Error> {
    match (0..2).find(|&axis| size[axis] < 0.0) {
        Some(axis) => Err(row.impossible(size_columns[axis], "makes a box of a size below zero").into()),
        None => Ok(Bounds { centre: corner + size / 2.0, size: size.as_vec2() }),
    }
}

struct Detection {
    scene: u32,
    object: Option<u32>,
    tick: f64,
    bounds: Bounds,
    line: Option<u64>,
    /// Its number among the classes.
    class: u32,
    is_weak: bool,
}

/// A box as a reader finds it.
pub(super) struct Found<'a> {
    /// Empty where the input has none.
    pub scene: &'a str,
    pub id: Option<&'a str>,
    pub tick: f64,
    pub bounds: Bounds,
    pub line: Option<u64>,
    /// Any text that tells classes apart.
    pub class: &'a str,
    /// Whether its confidence is under the user's least.
    pub is_weak: bool,
}

/// Which of a reader's boxes a sample was, by their indices.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub own: usize,
    /// The box whose class it has. If our tracker followed it, that is one of its track's majority.
    pub of_class: usize,
}

impl Detection {
    fn rect(&self) -> Rect {
        Rect { centre: self.bounds.centre.as_vec2(), half: self.bounds.size / 2.0 }
    }
}

/// The boxes that a reader finds, with or without ids.
#[derive(Default)]
pub(super) struct Boxes {
    all: Vec<Detection>,
    scenes: Names,
    objects: Names,
    classes: Names,
    /// Whether a box that belongs to no lasting track gets an id too.
    pub keeps_brief: bool,
    pub warnings: Vec<String>,
}

impl Boxes {
    pub fn push(&mut self, Found { scene, id, tick, bounds, line, class, is_weak }: Found) {
        let scene = self.scenes.number(scene);
        let object = id.map(|id| self.objects.number(id));
        let class = self.classes.number(class);
        self.all.push(Detection { scene, object, tick, bounds, line, class, is_weak });
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    pub fn ticks_mut(&mut self) -> impl Iterator<Item = &mut f64> {
        self.all.iter_mut().map(|detection| &mut detection.tick)
    }

    /// A sample for each box of a track, in their order. `frame` is its size, if the file states it.
    pub fn into_samples(
        mut self,
        input: &Input,
        form: Form,
        ticks: Ticks,
        frame: Option<Vec2>,
    ) -> Result<(Samples, Vec<Origin>), Error> {
        let untracked = self.untracked();
        self.track(&untracked, input.path, ticks)?;
        let origins = self.origins(&untracked);
        let frame = input.reading.frame().or(frame).unwrap_or_else(|| self.guess_frame());
        let sample = |Detection { scene, object, tick, bounds, line, .. }| {
            Some(Sample { scene, object: object?, tick, position: bounds.centre, size: bounds.size, line })
        };
        let mut samples = Samples::new(form, ticks);
        samples.frame = Some(frame);
        samples.all = self.all.into_iter().filter_map(sample).collect();
        samples.scenes = self.scenes;
        samples.objects = self.objects;
        samples.warnings = self.warnings;
        Ok((samples, origins))
    }

    /// The indices of the boxes that have no id, by scene and time.
    fn untracked(&self) -> Vec<usize> {
        let mut untracked = Vec::from_iter((0..self.all.len()).filter(|&at| self.all[at].object.is_none()));
        // By position too, so that the order of a file's rows changes nothing.
        let key = |at: usize| (self.all[at].scene, self.all[at].tick, self.all[at].bounds.centre.to_array());
        untracked.sort_by(|&a, &b| key(a).partial_cmp(&key(b)).unwrap_or(Ordering::Equal));
        untracked
    }

    /// Gives ids to the `untracked`, but for those that belong to no track.
    fn track(&mut self, untracked: &[usize], path: &Path, ticks: Ticks) -> Result<(), Error> {
        let prefix = if untracked.len() < self.all.len() { "new " } else { "" };
        let mut ids = Vec::new();
        for scene in untracked.chunk_by(|&a, &b| self.all[a].scene == self.all[b].scene) {
            let frames = scene.chunk_by(|&a, &b| self.all[a].tick == self.all[b].tick);
            let frames: Result<Vec<_>, _> = frames.map(|frame| self.frame(frame, path, ticks)).collect();
            let identify = if self.keeps_brief { untracked::identify_all } else { untracked::identify };
            ids.extend(identify(&frames?));
        }
        let mut left_out = 0;
        for (&at, id) in untracked.iter().zip(ids) {
            self.all[at].object = id.map(|id| self.objects.number(&format!("{prefix}{id}")));
            left_out += usize::from(id.is_none() && !self.all[at].is_weak);
        }
        if left_out > 0 {
            let warning = format!(
                "detections that are brief or double are left out: {left_out} of {}",
                untracked.len()
            );
            self.warnings.push(warning);
        }
        Ok(())
    }

    fn frame(&self, indices: &[usize], path: &Path, ticks: Ticks) -> Result<Frame, Error> {
        let first = &self.all[indices[0]];
        if indices.len() > MAX_AT_ONCE {
            let cause = format!("{} boxes in one frame are past the limit of {MAX_AT_ONCE}", indices.len());
            return Err(Error::on_line(path, first.line, cause));
        }
        let (rects, are_weak) = indices.iter().map(|&at| (self.all[at].rect(), self.all[at].is_weak)).unzip();
        Ok(Frame { seconds: ticks.seconds(first.tick), rects, are_weak })
    }

    /// Of each box that has an id, now that those that were `untracked` have theirs.
    fn origins(&self, untracked: &[usize]) -> Vec<Origin> {
        let track = |at: usize| (self.all[at].scene, self.all[at].object);
        let mut votes: HashMap<_, Votes<u32>> = HashMap::new();
        let mut of_majority = HashMap::new();
        for &at in untracked {
            let class = self.all[at].class;
            if *votes.entry(track(at)).or_default().add(class) == class {
                of_majority.insert(track(at), at);
            }
        }
        let origin = |own| Origin { own, of_class: of_majority.get(&track(own)).copied().unwrap_or(own) };
        (0..self.all.len()).filter(|&at| self.all[at].object.is_some()).map(origin).collect()
    }

    fn guess_frame(&mut self) -> Vec2 {
        let far_corners = self.all.iter().map(Detection::rect).map(|rect| rect.centre + rect.half);
        let size = far_corners.fold(Vec2::splat(200.0), Vec2::max).ceil();
        self.warnings.push(format!(
            "the file gives no frame size, so {}x{} is taken from its boxes; set it with --size",
            size.x, size.y
        ));
        size
    }
}
