use crate::bootstrap::{Named, Sums};
use crate::{Report, Subject};
use label_env::{Scene, Tally, TrackTally};
use label_place::{Episode, Error, Method, Viewer};
use std::time::{Duration, Instant};

/// The figures of `method` over `scenes` of a world or of tracks; with `by_scene`, also those of each.
pub fn measure_scenes(
    scenes: &[&Scene],
    viewer: &Viewer,
    method: &Method,
    by_scene: bool,
) -> Result<Report, Error> {
    let job = Job { scenes, viewer, method, by_scene };
    match viewer.screen() {
        None => job
            .run(|scene| Tally::for_objects(scene.objects()), |tally, episode| tally.count(episode.board())),
        Some(size) => job.run(
            |_| TrackTally::default(),
            |tally, episode| tally.count(size, episode.dt(), episode.box_labels()),
        ),
    }
}

struct Job<'a> {
    scenes: &'a [&'a Scene],
    viewer: &'a Viewer,
    method: &'a Method,
    by_scene: bool,
}

impl Job<'_> {
    fn run<S: Sums>(
        &self,
        start: impl Fn(&Scene) -> S,
        count: impl Fn(&mut S, &Episode),
    ) -> Result<Report, Error> {
        let mut placing = Duration::ZERO;
        let mut all = Vec::new();
        let mut parts = Vec::new();
        for scene in self.scenes {
            let mut sums = start(scene);
            let mut episode = Episode::new(scene, self.viewer, self.method)?;
            while timed(&mut placing, || episode.advance())? {
                count(&mut sums, &episode);
            }
            parts.extend(self.by_scene.then(|| Report::new(Subject::Scene, &scene.name, sums.named())));
            all.push(sums);
        }
        let frames = self.scenes.iter().map(|scene| scene.frames()).sum();
        Ok(Report::of_method(self.method.name(), &all, parts).timed(placing, frames))
    }
}

/// Does `work`, and adds the time that it took to `total`.
pub(crate) fn timed<T>(total: &mut Duration, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    *total += start.elapsed();
    result
}

impl Sums for Tally {
    fn add(&mut self, other: &Self) {
        *self += *other;
    }

    fn named(&self) -> Named {
        let figures = self.figures();
        [Tally::named(self), vec![("conflicts", figures.occ + figures.int, 4)]].concat()
    }
}

impl Sums for TrackTally {
    fn add(&mut self, other: &Self) {
        *self += other;
    }

    fn named(&self) -> Named {
        self.figures().named()
    }
}
