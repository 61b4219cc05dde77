use super::ground::outline;
use super::{Animation, Figure, Frame, Ground, Panel};
use crate::annotation::Annotation;
use crate::{Error, Font};
use glam::Vec2;
use label_data::Dataset;
use label_env::{BoxLabel, Scene, TrackTally, TracksConfig};
use label_place::{Episode, Method, Viewer};

const FIGURES: &[Figure] = &[
    Figure::percent("overlaps"),
    Figure::percent("on other boxes"),
    Figure::percent("nearer another box"),
    Figure::percent("crossings"),
    Figure { name: "motion", text: |ratio| format!("{ratio:.2}×") },
];

impl Animation {
    /// Places a scene of tracks by each method, for pictures of their frame's size.
    pub fn of_tracks(
        dataset: &Dataset,
        scene: &Scene,
        config: TracksConfig,
        methods: &[Method],
        font: &Font,
    ) -> Result<Self, Error> {
        let size = dataset.frame.ok_or_else(|| no_screen(dataset))?;
        let viewer = Viewer::Tracks { size, config, obstacles: Vec::new() };
        Self::of_screen(dataset, scene, &viewer, methods, font)
    }

    /// The same for any `viewer` whose labels are placed in pixels, with its obstacles.
    pub fn of_screen(
        dataset: &Dataset,
        scene: &Scene,
        viewer: &Viewer,
        methods: &[Method],
        font: &Font,
    ) -> Result<Self, Error> {
        let size = viewer.screen().ok_or_else(|| no_screen(dataset))?;
        let panels = methods.iter().map(|method| panel(method, viewer, scene, size));
        Ok(Self {
            grounds: vec![Ground { floor: outline(Vec2::ZERO, size), lines: Vec::new() }],
            obstacles: viewer.obstacles().to_vec(),
            figures: FIGURES,
            panels: panels.collect::<Result<_, _>>()?,
            ..Self::blank(dataset, scene, size, font)
        })
    }
}

fn no_screen(dataset: &Dataset) -> Error {
    Error::Absent(format!("{} holds no tracks", dataset.name))
}

fn panel(method: &Method, viewer: &Viewer, scene: &Scene, size: Vec2) -> Result<Panel, Error> {
    let mut frames = Vec::new();
    let mut tally = TrackTally::default();
    let mut episode = Episode::new(scene, viewer, method)?;
    while episode.advance()? {
        let labels = episode.box_labels();
        tally.count(size, episode.dt(), labels);
        let so_far = tally.figures();
        frames.push(Frame {
            annotations: labels.iter().map(|label| with_conflicts(label, labels)).collect(),
            figures: vec![so_far.overlap, so_far.cover, so_far.astray, so_far.int, so_far.jitter.min(99.0)],
        });
    }
    Ok(Panel { method: method.name().into(), frames })
}

fn with_conflicts(label: &BoxLabel, all: &[BoxLabel]) -> Annotation {
    let others = || all.iter().filter(|other| other.id != label.id && other.shown());
    Annotation {
        hides: others().any(|other| other.rect.overlaps(&label.rect)),
        crosses: others().any(|other| other.leader().crosses(&label.leader())),
        ..Annotation::of_box(label)
    }
}
