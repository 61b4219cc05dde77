use super::ground::outline;
use super::world::grounds;
use super::{Animation, Figure, Frame, Ground, Panel};
use crate::annotation::Annotation;
use crate::viewport::Viewport;
use crate::{Error, Font};
use glam::Vec2;
use label_data::{Dataset, Setup};
use label_env::{BoxLabel, Rect, Scene, TrackTally, TracksConfig};
use label_place::{Episode, Method, Tag, Viewer};

const FIGURES: &[Figure] = &[
    Figure::conflict("overlaps", "labels that lie on another label"),
    Figure::conflict("of boxes hidden", "the boxes' area that labels hide"),
    Figure::conflict("nearer another box", "labels that seem to belong to another box"),
    Figure::conflict("crossings", "leader lines crossed, per label"),
    Figure::motion("motion", "how far labels move, against their boxes", |ratio| format!("{ratio:.2}×")),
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
        let grounds = match *viewer {
            Viewer::Tags { view, world, .. } => {
                grounds(dataset, &Setup { view, world }, scene, &Viewport::new(&view.camera(0.0), size))
            }
            _ => vec![Ground { floor: outline(Vec2::ZERO, size), lines: Vec::new() }],
        };
        Ok(Self {
            grounds,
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
        let mut annotations: Vec<_> = labels.iter().map(|label| with_conflicts(label, labels)).collect();
        as_tags(&mut annotations, episode.tags());
        frames.push(Frame {
            annotations,
            figures: vec![so_far.overlap, so_far.buried, so_far.astray, so_far.int, so_far.jitter.min(99.0)],
        });
    }
    Ok(Panel::new(method, frames))
}

/// Leads those that are among `tags` to their anchors, and puts the deepest first.
fn as_tags(annotations: &mut [Annotation], tags: &[Tag]) {
    let tag = |id: u64| tags.binary_search_by_key(&id, |tag| tag.id).ok().map(|index| tags[index]);
    for annotation in annotations.iter_mut() {
        if let Some(tag) = tag(annotation.id) {
            annotation.anchor = tag.anchor;
            annotation.dotted = true;
            annotation.pointer = None;
        }
    }
    let depth = |annotation: &Annotation| tag(annotation.id).map_or(0.0, |tag| tag.depth);
    annotations.sort_by(|a, b| depth(b).total_cmp(&depth(a)));
}

fn with_conflicts(label: &BoxLabel, all: &[BoxLabel]) -> Annotation {
    let others = || all.iter().filter(|other| other.id != label.id && other.shown());
    // A label that rests against its box may enter it by a rounding error.
    let lies_on = |rect: &Rect| label.rect.shared_size(rect).min_element() > 1e-3;
    let hides_label = others().any(|other| lies_on(&other.rect));
    let hides_box = all.iter().any(|other| lies_on(&other.object));
    Annotation {
        hides: hides_label || hides_box,
        crosses: others().any(|other| other.leader().crosses(&label.leader())),
        ..Annotation::of_box(label, all)
    }
}
