//! Any file is refused with an error, or can be described and placed.
#![no_main]

use label_data::{Dataset, Framing, Reading, Setup, Source, Store};
use label_env::{DVec2, PointFigures, Tally, TrackTally};
use label_place::{Method, Placer, PointMethod, TrackPlacer, place_points};
use std::sync::LazyLock;
use tempfile::NamedTempFile;

static FILE: LazyLock<NamedTempFile> = LazyLock::new(|| NamedTempFile::new().unwrap());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    std::fs::write(FILE.path(), bytes).unwrap();
    Setup::read(FILE.path(), &Default::default()).ok();
    let store = Store { data_folder: None, cache_folder: Default::default(), downloads: Vec::new() };
    match Source::open(FILE.path().to_str().unwrap(), &store, &Reading::default(), &|_| ()) {
        Ok(Source::Moving(dataset)) => play(dataset.cut()),
        Ok(Source::Still(mut sets)) => {
            let set = &mut sets[0];
            if !set.sized {
                set.size_labels(|text| DVec2::new(text.len() as f64 * 6.0, 12.0));
            }
            if let Ok(labels) = place_points(&set.chart, &PointMethod::Greedy, &Default::default()) {
                PointFigures::default().count(&set.chart, &labels);
            }
        }
        Err(_) => {}
    }
});

fn play(dataset: Dataset) {
    let scene = dataset.scenes[0].excerpt(0..3);
    let setup = dataset.setup(&Setup::default(), Framing::Auto);
    let method = Method::force(dataset.kind());
    if let Some(size) = dataset.frame {
        let mut placer = TrackPlacer::new(method, Default::default()).unwrap();
        let mut tally = TrackTally::default();
        placer.play(&scene, size, |_, placer| tally.count(size, 0.04, placer.labels())).ok();
    } else if let Ok(mut placer) = Placer::new(method, setup.world) {
        placer.play(&scene, &setup.view, |frame| Tally::default().count(frame.world)).unwrap();
    }
}
