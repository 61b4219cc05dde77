//! Our scenes as an environment for other learners, with a config's observation, control and reward.

use crate::arrays::{invalid, packed, singles};
use label_data::{Source, Split, Store};
use label_env::{Brake, Control, Kind, Label, LabelFrame, Scene, Tally, Vec2};
use label_place::Episode;
use label_train::{Episodes, Settings};
use pyo3::prelude::*;
use std::collections::BTreeMap;

/// What each part of the reward gave one agent.
type Parts = BTreeMap<&'static str, f32>;

#[pyclass]
pub struct Simulator {
    episodes: Episodes,
    /// None before the first reset.
    episode: Option<Episode<'static>>,
    tally: Tally,
}

/// `scene` from its first object on, with each track's index as its id: an agent that has left never returns.
fn with_agents(scene: &Scene) -> Scene {
    let first = scene.tracks.iter().map(|track| track.start).min().unwrap_or(0);
    let mut scene = scene.excerpt(first..scene.frames());
    for (track, id) in scene.tracks.iter_mut().zip(0..) {
        track.id = id;
    }
    scene
}

/// As `train` makes them: the config `source` and then the assignments, over the config of the datasets' kind.
fn open(source: &str, assignments: &[String], split: Split) -> Result<Episodes, label_train::Error> {
    let apply = |settings: Settings| settings.with_source(source)?.with_assignments(assignments);
    let mut settings = apply(Settings::default())?;
    let sources = settings.config().open_datasets(&Store::from_environment(), &|_| ())?;
    if settings.config().kind == Kind::World
        && sources.iter().map(Source::kind).any(|kind| kind == Kind::Tracks)
    {
        settings = apply(
            Settings::default().with_source("tracks")?.with_part("datasets", &settings.config().datasets)?,
        )?;
    }
    Episodes::new(settings.config().clone(), sources, split)
}

#[pymethods]
impl Simulator {
    #[new]
    fn new(python: Python, source: &str, assignments: Vec<String>, split: &str) -> PyResult<Self> {
        let unknown =
            || invalid(format!("`split` must be one of {}", Split::ALL.map(Split::name).join(", ")));
        let split = Split::named(split).ok_or_else(unknown)?;
        let episodes = python.detach(|| open(source, &assignments, split)).map_err(invalid)?;
        Ok(Self { episodes, episode: None, tally: Tally::default() })
    }

    fn scenes(&self) -> usize {
        self.episodes.recorded().len()
    }

    fn most_agents(&self) -> usize {
        self.episodes.most_tracks()
    }

    fn observation_size(&self) -> usize {
        self.episodes.config().observation.shape().row()
    }

    /// What an ONNX file needs to say of a policy that learned here.
    fn metadata(&self) -> PyResult<[(&'static str, String); 4]> {
        let config = self.episodes.config();
        Ok([
            ("kind", config.kind.to_string()),
            ("observation", serde_json::to_string(&config.observation).map_err(invalid)?),
            ("control", serde_json::to_string(&config.control).map_err(invalid)?),
            ("brake", config.brake.to_string()),
        ])
    }

    /// Starts the recorded scene of this `number`, or the varied one of this seed.
    fn reset(&mut self, number: u32, is_varied: bool) -> PyResult<()> {
        let (scene, viewer) = if is_varied {
            self.episodes.varied(number.into())
        } else {
            let recorded = self.episodes.recorded().into_iter().nth(number as usize);
            recorded
                .map(|(scene, viewer)| (scene.clone(), viewer))
                .ok_or_else(|| invalid("there is no such scene"))?
        };
        self.tally = Tally::for_objects(scene.objects());
        let scene = with_agents(&scene);
        let frames = scene.frames();
        let interval = self.episodes.config().step_seconds;
        let episode = Episode::for_learner(scene, frames, &viewer, interval).map_err(invalid)?;
        self.tally.count(episode.board());
        self.episode = Some(episode);
        Ok(())
    }

    /// The agents present, and their observations.
    fn observe(&self) -> (Vec<u64>, Vec<u8>) {
        let Some(board) = self.episode.as_ref().map(Episode::board) else { return Default::default() };
        let mut rows = Vec::new();
        for index in 0..board.labels().len() {
            self.episodes.config().observation.observe(board, index, &mut rows);
        }
        (board.labels().iter().map(Label::id).collect(), packed(rows))
    }

    /// Takes an action for each agent present. Returns their rewards, those in parts, and whether the scene is over.
    fn step(&mut self, python: Python, actions: &[u8]) -> PyResult<(Vec<f32>, Vec<Parts>, bool)> {
        let Self { episodes, episode, tally } = self;
        let episode = episode.as_mut().ok_or_else(|| invalid("call `reset` first"))?;
        let config = episodes.config();
        let control = Control { interval: config.step_seconds, ..config.control };
        let brake = config.brake.then_some(Brake { dead_zone: control.dead_zone });
        let prices = config.prices();
        python.detach(|| {
            let actions: Vec<Vec2> = singles::<2>(actions).map(Vec2::from).collect();
            for (index, &action) in actions.iter().enumerate() {
                let action = brake.map_or(action, |brake| brake.for_label(action, episode.board(), index));
                control.apply(episode.board_mut(), index, action);
            }
            let mut parts = vec![Parts::new(); actions.len()];
            let reward = |board: &_, agent: usize, index, dt| {
                let frame = LabelFrame::new(board, index, dt, actions[agent]);
                for (name, part) in prices.parts(&frame) {
                    *parts[agent].entry(name).or_default() += part * dt / control.interval;
                }
                prices.of(&frame)
            };
            let outcomes =
                episode.step(control.interval, reward, |board| tally.count(board)).map_err(invalid)?;
            let rewards = outcomes.iter().map(|outcome| outcome.reward).collect();
            // PettingZoo takes a moment without agents for the end.
            while episode.board().labels().is_empty() && !episode.is_over() {
                episode
                    .step(control.interval, |_, _, _, _| 0.0, |board| tally.count(board))
                    .map_err(invalid)?;
            }
            Ok((rewards, parts, episode.is_over()))
        })
    }

    fn figures(&self) -> Vec<(&'static str, f64)> {
        self.tally.named().into_iter().map(|(name, value, _)| (name, value)).collect()
    }

    /// The screen's width over its height, and a row for each label in view: its id, whether it is in conflict, and
    /// the left, top, right and bottom of its object and of itself, in screen heights.
    fn shapes(&self) -> (f32, Vec<[f32; 10]>) {
        let Some(board) = self.episode.as_ref().map(Episode::board) else { return (1.0, Vec::new()) };
        let picture = board.picture();
        let half = picture.half_screen();
        let down = Vec2::new(1.0, if picture.kind() == Kind::World { -1.0 } else { 1.0 });
        let row = |(index, label): (usize, &Label)| {
            let item = &picture.items()[index];
            let conflicts = picture.conflicts(index);
            let mut row = [label.id() as f32; 10];
            row[1] = f32::from(conflicts.labels + conflicts.objects + conflicts.crossings > 0);
            let corners = [item.object, item.label]
                .map(|rect| [-rect.half, rect.half].map(|way| rect.centre * down + way));
            for (slots, &corner) in row[2..].chunks_exact_mut(2).zip(corners.as_flattened()) {
                ((corner + half) / (2.0 * half.y)).write_to_slice(slots);
            }
            item.visible.then_some(row)
        };
        (half.x / half.y, board.labels().iter().enumerate().filter_map(row).collect())
    }
}
