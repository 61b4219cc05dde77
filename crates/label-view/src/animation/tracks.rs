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
        let size = dataset.frame.ok_or_else(|| Error::Absent(format!("{} holds no tracks", dataset.name)))?;
        let panels = methods.iter().map(|method| panel(method, config, scene, size));
        Ok(Self {
            grounds: vec![Ground { floor: outline(Vec2::ZERO, size), lines: Vec::new() }],
            figures: FIGURES,
            panels: panels.collect::<Result<_, _>>()?,
            ..Self::blank(dataset, scene, size, font)
        })
    }
}

fn panel(method: &Method, config: TracksConfig, scene: &Scene, size: Vec2) -> Result<Panel, Error> {
    let mut frames = Vec::new();
    let mut tally = TrackTally::default();
    let mut episode = Episode::new(scene, &Viewer::Tracks { size, config }, method)?;
    while episode.advance()? {
        let labels = episode.box_labels();
        tally.count(size, episode.dt(), labels);
        let so_far = tally.figures();
        frames.push(Frame {
            annotations: labels.iter().map(|label| with_conflicts(label, labels)).collect(),
            figures: vec![so_far.overlap, so_far.cover, so_far.int, so_far.jitter.min(99.0)],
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
