//! What the readers of boxes have in common: boxes that lack an id get one, and the frame gets a size.

use crate::limits::MAX_AT_ONCE;
use crate::moving::names::Names;
use crate::moving::samples::{Sample, Samples, Ticks};
use crate::{Error, Form, Input, Tracker};
use glam::{DVec2, Vec2};
use label_env::Rect;
use label_table::Row;
use std::cmp::Ordering;
use std::path::Path;

/// Where a box is, in pixels.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub centre: DVec2,
    pub size: Vec2,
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
    pub warnings: Vec<String>,
}

impl Boxes {
    /// `scene` is empty where the input has none.
    pub fn push(&mut self, scene: &str, id: Option<&str>, tick: f64, bounds: Bounds, line: Option<u64>) {
        let scene = self.scenes.number(scene);
        let object = id.map(|id| self.objects.number(id));
        self.all.push(Detection { scene, object, tick, bounds, line });
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    pub fn ticks_mut(&mut self) -> impl Iterator<Item = &mut f64> {
        self.all.iter_mut().map(|detection| &mut detection.tick)
    }

    /// A sample for each box, in their order. `frame` is its size, if the file states it.
    pub fn into_samples(
        mut self,
        input: &Input,
        form: Form,
        ticks: Ticks,
        frame: Option<Vec2>,
    ) -> Result<Samples, Error> {
        self.track(input.path, ticks)?;
        let frame = input.reading.frame().or(frame).unwrap_or_else(|| self.guess_frame());
        let sample = |Detection { scene, object, tick, bounds, line }| {
            Some(Sample { scene, object: object?, tick, position: bounds.centre, size: bounds.size, line })
        };
        let mut samples = Samples::new(form, ticks);
        samples.frame = Some(frame);
        samples.all = self.all.into_iter().filter_map(sample).collect();
        samples.scenes = self.scenes;
        samples.objects = self.objects;
        samples.warnings = self.warnings;
        Ok(samples)
    }

    /// Gives an id to every box that has none.
    fn track(&mut self, path: &Path, ticks: Ticks) -> Result<(), Error> {
        let some_have_ids = self.all.iter().any(|detection| detection.object.is_some());
        let prefix = if some_have_ids { "new " } else { "" };
        let mut untracked: Vec<_> =
            self.all.iter_mut().filter(|detection| detection.object.is_none()).collect();
        // By position too, so that the order of a file's rows changes nothing.
        let key =
            |detection: &Detection| (detection.scene, detection.tick, detection.bounds.centre.to_array());
        untracked.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(Ordering::Equal));
        for scene in untracked.chunk_by_mut(|a, b| a.scene == b.scene) {
            let mut tracker = Tracker::default();
            for frame in scene.chunk_by_mut(|a, b| a.tick == b.tick) {
                if frame.len() > MAX_AT_ONCE {
                    let cause =
                        format!("{} boxes in one frame are past the limit of {MAX_AT_ONCE}", frame.len());
                    return Err(Error::on_line(path, frame[0].line, cause));
                }
                let rects: Vec<Rect> = frame.iter().map(|detection| detection.rect()).collect();
                let ids = tracker.identify(ticks.seconds(frame[0].tick), &rects);
                for (detection, id) in frame.iter_mut().zip(ids) {
                    detection.object = Some(self.objects.number(&format!("{prefix}{id}")));
                }
            }
        }
        Ok(())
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
