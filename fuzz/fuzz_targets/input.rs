//! Any file is refused with an error, or can be described and placed.
#![no_main]

use label_data::{Dataset, Framing, Reading, Setup, Source, Store};
use label_env::{DVec2, PointFigures, Tally, TrackTally};
use label_place::{Episode, Method, PointMethod, place_points};
use std::sync::LazyLock;
use tempfile::NamedTempFile;

static FILE: LazyLock<NamedTempFile> = LazyLock::new(|| NamedTempFile::new().unwrap());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    std::fs::write(FILE.path(), bytes).unwrap();
    Setup::read(FILE.path(), &Default::default()).ok();
    // A frame's size makes tracks of many tables.
    for size in [[0, 0], [640, 480]] {
        read(&Reading { size, ..Reading::default() });
    }
});

fn read(reading: &Reading) {
    let store = Store { data_folder: None, cache_folder: Default::default(), downloads: Vec::new() };
    match Source::open(FILE.path().to_str().unwrap(), &store, reading, &|_| ()) {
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
}

fn play(dataset: Dataset) {
    let scene = dataset.scenes[0].excerpt(0..3);
    let setup = dataset.setup(&Setup::default(), Framing::Auto);
    let viewer = dataset.viewer(&setup, Default::default());
    let Ok(mut episode) = Episode::new(&scene, &viewer, &Method::force(dataset.kind())) else { return };
    let mut tally = TrackTally::default();
    while episode.advance() == Ok(true) {
        match viewer.screen() {
            Some(size) => tally.count(size, episode.dt(), episode.box_labels()),
            None => Tally::default().count(episode.board()),
        }
    }
}
