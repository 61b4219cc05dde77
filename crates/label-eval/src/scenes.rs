use crate::{Report, Subject};
use label_env::{Scene, Tally, TrackTally, Vec2};
use label_place::{Episode, Error, Method, Viewer};
use std::time::{Duration, Instant};

/// The figures of `method` over `scenes` of a world or of tracks; with `by_scene`, also those of each.
pub fn measure_scenes(
    scenes: &[&Scene],
    viewer: &Viewer,
    method: &Method,
    by_scene: bool,
) -> Result<Report, Error> {
    let mut total = Sums::new(viewer);
    let mut placing = Duration::ZERO;
    let mut parts = Vec::new();
    for scene in scenes {
        let mut own = by_scene.then(|| Sums::new(viewer));
        for sums in own.iter_mut().chain([&mut total]) {
            sums.start(scene);
        }
        let mut episode = Episode::new(scene, viewer, method)?;
        while timed(&mut placing, || episode.advance())? {
            for sums in own.iter_mut().chain([&mut total]) {
                sums.count(&episode);
            }
        }
        parts.extend(own.map(|sums| sums.report(Subject::Scene, &scene.name)));
    }
    let frames = scenes.iter().map(|scene| scene.frames()).sum();
    Ok(Report { parts, ..total.report(Subject::Method, method.name()).timed(placing, frames) })
}

/// Does `work`, and adds the time that it took to `total`.
pub(crate) fn timed<T>(total: &mut Duration, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    *total += start.elapsed();
    result
}

/// Running sums for the figures of either kind.
enum Sums {
    World(Tally),
    Pixels { tally: Box<TrackTally>, size: Vec2 },
}

impl Sums {
    fn new(viewer: &Viewer) -> Self {
        match viewer.screen() {
            None => Self::World(Tally::default()),
            Some(size) => Self::Pixels { tally: Box::default(), size },
        }
    }

    fn start(&mut self, scene: &Scene) {
        match self {
            Self::World(tally) => *tally += Tally::for_objects(scene.objects()),
            Self::Pixels { tally, .. } => tally.cut(),
        }
    }

    fn count(&mut self, episode: &Episode) {
        match self {
            Self::World(tally) => tally.count(episode.board()),
            Self::Pixels { tally, size } => tally.count(*size, episode.dt(), episode.box_labels()),
        }
    }

    fn report(&self, subject: Subject, name: &str) -> Report {
        let figures = match self {
            Self::World(tally) => tally.named(),
            Self::Pixels { tally, .. } => tally.figures().named(),
        };
        Report::new(subject, name, figures)
    }
}
