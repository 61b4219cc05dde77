//! From samples to scenes: checked, resampled, and ended at gaps.

use super::descriptions::Description;
use super::repeats::drop_repeats;
use super::samples::{Sample, Samples, first_tick};
use super::timeline::Timeline;
use crate::changes::Changes;
use crate::input::NOTHING_TO_LABEL;
use crate::limits::{MAX_AT_ONCE, MAX_COORDINATE, MAX_FRAMES, max_positions};
use crate::{Dataset, Error, Form, Identity, Input};
use glam::DVec2;
use label_env::{Scene, Track};
use label_table::quoted;
use std::path::Path;

/// The dataset that a reader's `samples` of `input` make.
pub(crate) fn assemble(mut samples: Samples, input: &Input) -> Result<Dataset, Error> {
    if samples.all.is_empty() && input.has_no_rows() {
        return empty(samples, input);
    }
    samples.sort();
    drop_repeats(&mut samples);
    check(&samples, input.path)?;
    let timeline = Timeline::new(&samples, input.reading.rate());
    warn(&mut samples, &timeline);
    samples.warnings.extend(input.warning.clone());

    let mut builder = Builder {
        samples: &samples,
        path: input.path,
        timeline,
        origin: origin(&samples),
        scenes: Vec::new(),
        identities: Vec::new(),
        changes: Changes::default(),
        positions: 0.0,
    };
    let mut by_scene: Vec<&[Sample]> = samples.all.chunk_by(|a, b| a.scene == b.scene).collect();
    by_scene.sort_by(|a, b| samples.scenes.compare(a[0].scene, b[0].scene));
    for scene in by_scene {
        builder.add_scene(scene)?;
    }
    let Builder { timeline, origin, scenes, mut identities, changes, .. } = builder;
    if !samples.is_labelled {
        input.labelling.apply_alone(&mut identities, input.path)?;
    }

    if let Some(crowd) = scenes.iter().map(Scene::most_objects).find(|&crowd| crowd > MAX_AT_ONCE) {
        let cause = format!("{crowd} objects in one frame are past the limit of {MAX_AT_ONCE}");
        return Err(Error::content(input.path, cause));
    }
    let dataset = Dataset::new(input.path.display().to_string(), samples.form, scenes, identities);
    Ok(Dataset {
        frame: samples.frame,
        origin,
        timing: timeline.timing,
        warnings: samples.warnings,
        changes,
        has_time_column: samples.has_time_column,
        columns: samples.columns,
        pace: timeline.pace,
        projection: samples.projection,
        ..dataset
    })
}

fn empty(samples: Samples, input: &Input) -> Result<Dataset, Error> {
    if !input.labelling.may_be_empty {
        return Err(Error::content(input.path, NOTHING_TO_LABEL));
    }
    let scene = Scene { name: "0".into(), rate: 25.0, ..Scene::default() };
    let dataset = Dataset::new(input.path.display().to_string(), samples.form, vec![scene], Vec::new());
    Ok(Dataset {
        frame: samples.frame,
        warnings: vec![NOTHING_TO_LABEL.into()],
        columns: samples.columns,
        ..dataset
    })
}

fn check(samples: &Samples, path: &Path) -> Result<(), Error> {
    if samples.all.is_empty() {
        return Err(Error::content(path, "it holds no positions"));
    }
    for sample in &samples.all {
        let largest = sample.position.abs().max_element().max(sample.size.max_element().into());
        if largest > MAX_COORDINATE {
            let cause = format!("a position of {largest:e} is beyond the limit of {MAX_COORDINATE:e}");
            return Err(sample.error(path, cause));
        }
    }
    if let Some([first, again]) = samples.steps().find(|[a, b]| a.tick == b.tick) {
        let id = quoted(samples.objects.name(again.object));
        let earlier = first.line.map(|line| format!("; it is already on line {line}")).unwrap_or_default();
        let has_names = samples.form == Form::Table;
        let advice = if has_names {
            "; name what tells the two apart, as --column id=NAME for objects or --column scene=NAME for recordings"
        } else {
            ""
        };
        return Err(again.error(path, format!("id {id} is repeated in one frame{earlier}{advice}")));
    }
    Ok(())
}

fn warn(samples: &mut Samples, timeline: &Timeline) {
    if timeline.pace > 1.0 {
        let pace = timeline.pace;
        samples
            .warnings
            .push(format!("it is played {pace} times as fast; a trace keeps the file's own times"));
    }
    if let Some(step) = timeline.usual_step.filter(|&step| step < 5e-4) {
        samples.warnings.push(format!(
            "samples are {step:.1e} s apart; times may be a spreadsheet's days (--time-units days)"
        ));
    }
}

/// What positions are counted from. Far from that, as on a map grid, an `f32` cannot tell centimetres apart.
fn origin(samples: &Samples) -> DVec2 {
    let positions = || samples.all.iter().map(|sample| sample.position);
    let min = positions().fold(DVec2::INFINITY, DVec2::min);
    let max = positions().fold(DVec2::NEG_INFINITY, DVec2::max);
    let is_near = min.abs().max(max.abs()).max_element() < 1000.0;
    if samples.are_boxes() || samples.form.is_published() && is_near {
        DVec2::ZERO
    } else {
        (min + max) / 2.0
    }
}

/// A track that is not yet in a scene.
struct LooseTrack {
    /// On the timeline.
    first_frame: i64,
    track: Track,
}

struct Builder<'a> {
    samples: &'a Samples,
    path: &'a Path,
    timeline: Timeline,
    origin: DVec2,
    scenes: Vec<Scene>,
    identities: Vec<Identity>,
    changes: Changes,
    /// How many resampling has made so far.
    positions: f64,
}

impl Builder<'_> {
    /// Whether a scene ends where nobody is present for a second. Videos and published scenes stay whole.
    fn splits_at_pauses(&self) -> bool {
        !self.samples.are_boxes() && !self.samples.form.is_published()
    }

    /// Adds one of the input's scenes.
    fn add_scene(&mut self, scene: &[Sample]) -> Result<(), Error> {
        let mut objects: Vec<&[Sample]> = scene.chunk_by(|a, b| a.object == b.object).collect();
        objects.sort_by(|a, b| self.samples.objects.compare(a[0].object, b[0].object));
        let start = first_tick(scene);
        let mut tracks = Vec::new();
        for object in objects {
            tracks.extend(self.add_object(object, start)?);
        }
        let name = self.samples.scenes.name(scene[0].scene);
        let scenes = self.group(tracks, if name.is_empty() { "0" } else { name });
        self.scenes.extend(scenes);
        Ok(())
    }

    /// Adds an object's identity, and gives its tracks. Its scene begins at the tick `start`.
    fn add_object(&mut self, object: &[Sample], start: f64) -> Result<Vec<LooseTrack>, Error> {
        let Description { text, team, label_size, priority } = self.samples.descriptions.first(&object[0]);
        let id = self.identities.len() as u64;
        let name = self.samples.objects.name(object[0].object).into();
        let identity = Identity { name, text, team };
        let frame = |tick| self.timeline.nearest_frame(&Sample { tick, ..object[0] });
        let changes = self.samples.descriptions.changes(&object[0], &identity, frame);
        if !changes.is_empty() {
            self.changes.0.insert(id, changes);
        }
        self.identities.push(identity);

        let longest_step = self.timeline.longest_step(object);
        let mut tracks = Vec::new();
        for unbroken in object.chunk_by(|a, b| b.tick - a.tick <= longest_step) {
            self.count_against_limits(unbroken, start)?;
            let positions = self.timeline.resample(unbroken, |sample| sample.position - self.origin);
            let sizes = if self.samples.are_boxes() {
                self.timeline.resample(unbroken, |sample| sample.size.as_dvec2())
            } else {
                Vec::new()
            };
            tracks.push(LooseTrack {
                first_frame: self.timeline.nearest_frame(&unbroken[0]),
                track: Track { id, start: 0, positions, sizes, priority, label_size },
            });
        }
        Ok(tracks)
    }

    /// Refuses a track before resampling can fill the memory with it.
    fn count_against_limits(&mut self, track: &[Sample], start: f64) -> Result<(), Error> {
        let last = &track[track.len() - 1];
        let last_frame = self.timeline.frame(last);
        let scene_frames = (last.tick - start) * self.timeline.frames_a_tick;
        if !self.splits_at_pauses() && scene_frames > MAX_FRAMES || last_frame.abs() > 9e15 {
            let cause = format!("frame {last_frame} is past the limit of {MAX_FRAMES} frames a scene");
            return Err(last.error(self.path, cause));
        }
        self.positions += last_frame - self.timeline.frame(&track[0]);
        let limit = max_positions(self.samples.all.len());
        if self.positions > limit {
            let cause = format!(
                "filling in the frames up to {last_frame:.0} passes the limit of {limit} positions; check --time-units or --fps"
            );
            return Err(last.error(self.path, cause));
        }
        Ok(())
    }

    /// Puts `tracks` into one scene, or into one for each stretch between pauses.
    fn group(&self, mut tracks: Vec<LooseTrack>, name: &str) -> Vec<Scene> {
        tracks.sort_by_key(|loose| loose.first_frame);
        let rate = self.timeline.rate;
        let mut scenes: Vec<Scene> = Vec::new();
        let mut end: Option<i64> = None;
        for LooseTrack { first_frame, track } in tracks {
            let follows_pause =
                end.is_some_and(|end| self.splits_at_pauses() && first_frame - end > rate as i64);
            end = end.max(Some(first_frame + track.positions.len() as i64));
            match scenes.last_mut() {
                Some(scene) if !follows_pause => {
                    scene.tracks.push(Track { start: (first_frame - scene.first_frame) as usize, ..track });
                }
                _ => scenes.push(Scene {
                    name: name.into(),
                    rate: rate as f32,
                    first_frame,
                    tracks: vec![track],
                }),
            }
        }
        scenes
    }
}
