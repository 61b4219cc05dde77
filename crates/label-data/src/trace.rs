use crate::records::{Cell, Records, RecordsFormat};
use crate::{Dataset, Draft, Error, Identity, write_atomically};
use glam::Vec3Swizzles;
use label_env::{BoxLabel, Scene, World};
use label_place::{Episode, Method, Viewer};
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

/// The last two are written only for an input that has them.
const WORLD_COLUMNS: [&str; 12] =
    ["scene", "frame", "id", "x", "z", "time", "width", "height", "text", "team", "lon", "lat"];
const BOX_COLUMNS: [&str; 10] = ["frame", "id", "x", "y", "w", "h", "shown", "opacity", "scene", "text"];

impl Dataset {
    /// Places `scenes` and writes the trace, under the input's own ids and frame numbers: of a world each
    /// label's centre and size in metres, and of tracks or tags a [`BoxTrace`].
    pub fn trace(
        &self,
        scenes: &[&Scene],
        viewer: &Viewer,
        method: &Method,
        path: &Path,
        format: RecordsFormat,
    ) -> Result<(), Error> {
        if let Viewer::World { .. } = viewer {
            return write_atomically(path, |out| self.trace_world(scenes, viewer, method, format, out));
        }
        let failed = |error| Error::content(path, error);
        let mut trace = BoxTrace::create(path, format)?;
        // A world's scenes may have frames between the input's.
        let stride = if self.frame.is_none() { self.timing.stride } else { 1 };
        for scene in scenes {
            let mut episode = Episode::new(scene, viewer, method).map_err(failed)?;
            while episode.advance().map_err(failed)? {
                let frame = scene.first_frame + episode.frame() as i64;
                if frame % stride != 0 {
                    continue;
                }
                for label in episode.box_labels() {
                    trace.record(&scene.name, frame / stride, self.identity_at(label.id, frame), label)?;
                }
            }
        }
        trace.finish()
    }

    fn trace_world(
        &self,
        scenes: &[&Scene],
        viewer: &Viewer,
        method: &Method,
        format: RecordsFormat,
        out: impl Write,
    ) -> io::Result<()> {
        let columns: &[&str] = if self.projection.is_some() { &WORLD_COLUMNS } else { &WORLD_COLUMNS[..10] };
        let mut records = Records::new(format, columns, out)?;
        for scene in scenes {
            let mut episode = Episode::new(scene, viewer, method).map_err(io::Error::other)?;
            while episode.advance().map_err(io::Error::other)? {
                if let Some(world) = episode.world() {
                    record(&mut records, self, scene, episode.frame(), world)?;
                }
            }
        }
        records.finish()
    }
}

fn record(
    records: &mut Records<impl Write>,
    dataset: &Dataset,
    scene: &Scene,
    frame: usize,
    world: &World,
) -> io::Result<()> {
    let timing = dataset.timing;
    let frame = scene.first_frame + frame as i64;
    if frame % timing.stride != 0 {
        // The input has no such frame.
        return Ok(());
    }
    for label in world.labels() {
        let ground = world.position(label).xz();
        let centre = dataset.origin + ground + label.offset.as_dvec2();
        let size = label.object.label_size.unwrap_or(world.config().label_size).as_dvec2();
        let identity = dataset.identity_at(label.object.id, frame);
        let mut cells = vec![
            Cell::Id(&scene.name),
            Cell::Integer(frame / timing.stride),
            Cell::Id(&identity.name),
            Cell::Number(centre.x),
            Cell::Number(centre.y),
            Cell::Number(dataset.time_at(scene, frame)),
            Cell::Number(size.x),
            Cell::Number(size.y),
            Cell::Text(identity.shown()),
            Cell::Text(&identity.team),
        ];
        if let Some(projection) = dataset.projection {
            cells.extend(projection.to_degrees(centre).to_array().map(Cell::Number));
        }
        records.write(&cells)?;
    }
    Ok(())
}

/// A file of boxes' labels over time: each one's top left corner and size, in pixels. It appears only when
/// it is finished.
pub struct BoxTrace {
    records: Records<BufWriter<File>>,
    draft: Draft,
    path: PathBuf,
}

impl BoxTrace {
    /// Starts a trace.
    pub fn create(path: &Path, format: RecordsFormat) -> Result<Self, Error> {
        let draft = Draft::new(path)?;
        let records =
            Records::new(format, &BOX_COLUMNS, draft.writer()?).map_err(Error::io("write", path))?;
        Ok(Self { records, draft, path: path.into() })
    }

    /// Adds one label, under the input's own frame number and id.
    pub fn record(
        &mut self,
        scene: &str,
        frame: i64,
        identity: &Identity,
        label: &BoxLabel,
    ) -> Result<(), Error> {
        let size = label.rect.size().as_dvec2();
        let corner = label.rect.centre.as_dvec2() - size / 2.0;
        let cells = [
            Cell::Integer(frame),
            Cell::Id(&identity.name),
            Cell::Number(corner.x),
            Cell::Number(corner.y),
            Cell::Number(size.x),
            Cell::Number(size.y),
            Cell::Integer(label.shown().into()),
            Cell::Number(label.opacity.into()),
            Cell::Id(scene),
            Cell::Text(identity.shown()),
        ];
        self.records.write(&cells).map_err(Error::io("write", &self.path))
    }

    /// Ends the file, and puts it in its place.
    pub fn finish(self) -> Result<(), Error> {
        self.records.finish().map_err(Error::io("write", &self.path))?;
        self.draft.keep()
    }
}
