use super::{Animation, Figure, Frame, Ground, Panel};
use crate::viewport::Viewport;
use crate::{Error, Font};
use glam::Vec2;
use label_data::{Dataset, Setup};
use label_env::{Figures, Scene, Tally};
use label_place::{Episode, Method, Viewer};

const FIGURES: &[Figure] = &[
    Figure::conflict("overlaps", "labels and objects hidden, per label"),
    Figure::conflict("crossings", "leader lines crossed, per label"),
    Figure::motion("at rest", "the time in which a label keeps its place", |share| {
        format!("{:.0}%", 100.0 * share)
    }),
    Figure::motion("moved", "how far a label moves beside its object", |metres| format!("{metres:.1} m")),
];

impl Animation {
    /// Places a scene of trajectories by each method, for pictures of `size` pixels.
    pub fn of_world(
        dataset: &Dataset,
        scene: &Scene,
        setup: &Setup,
        methods: &[Method],
        size: Vec2,
        font: &Font,
    ) -> Result<Self, Error> {
        let viewport = Viewport::new(&setup.view.camera(0.0), size);
        let panels = methods.iter().map(|method| panel(method, setup, scene, &viewport));
        Ok(Self {
            grounds: grounds(dataset, setup, scene, &viewport),
            figures: FIGURES,
            panels: panels.collect::<Result<_, _>>()?,
            ..Self::blank(dataset, scene, size, font)
        })
    }
}

fn panel(method: &Method, setup: &Setup, scene: &Scene, viewport: &Viewport) -> Result<Panel, Error> {
    let mut frames = Vec::new();
    let mut tally = Tally::for_objects(scene.objects());
    let viewer = Viewer::World { view: setup.view, config: setup.world };
    let mut episode = Episode::new(scene, &viewer, method)?;
    while episode.advance()?
        && let Some(world) = episode.world()
    {
        tally.count(world);
        let Figures { occ, int, travel, .. } = tally.figures();
        let annotations = viewport.annotations(world);
        frames.push(Frame { annotations, figures: vec![occ, int, tally.calmness().still, travel] });
    }
    Ok(Panel::new(method, frames))
}

pub(super) fn grounds(dataset: &Dataset, setup: &Setup, scene: &Scene, viewport: &Viewport) -> Vec<Ground> {
    let ground = Ground::of(dataset, &setup.world);
    let camera_moves = setup.view.orbit != 0.0 || setup.view.sway != 0.0;
    let frames = if camera_moves { scene.frames() } else { 1 };
    let cameras = (0..frames).map(|frame| setup.view.camera(frame as f32 / scene.rate));
    cameras.map(|camera| ground.seen(&camera, viewport)).collect()
}
