//! The labels of a world, of tracks or as tags, as a trace or as pictures.

use super::{Format, Place};
use crate::failure::wrong_call;
use crate::flags::check_method;
use crate::inputs::{check_font, locate, scenes, warn};
use crate::output::{Bar, write_picture};
use label_data::{Dataset, write_atomically, write_bytes};
use label_env::{Scene, Vec2};
use label_place::{TagObject, Viewer};
use label_train::Trained;
use label_view::{
    Animation, Canvas, Font, Look, label_size_for_frame, label_size_for_text, player, write_gif,
};

/// The most scenes on one page, which keeps it quick to open.
const PAGE_SCENES: usize = 12;
/// The most labels in all frames of a page, unless `--seconds` asks for more. They take about 60 MB.
const PAGE_LABELS: usize = 1_000_000;

impl Place {
    /// Returns what was written.
    pub(super) fn on_dataset(
        &self,
        dataset: Dataset,
        format: Format,
        trained: &Trained,
        font: &Font,
        look: &Look,
    ) -> anyhow::Result<String> {
        let setup = self.view.setup(&dataset, trained)?;
        let is_data = matches!(format, Format::Records(_));
        let size = self.reading.size.unwrap_or(Vec2::new(1280.0, 1280.0 / setup.view.aspect).round());
        if dataset.identities.is_empty() && matches!(format, Format::Page | Format::Still | Format::Gif) {
            self.write_blank(&Canvas::blank(dataset.frame.unwrap_or(size)), format, &dataset.name)?;
            return Ok("no labels".into());
        }
        let mut dataset = if self.plays_whole(format) { dataset } else { dataset.cut() };
        let (methods, config) = self.methods(dataset.kind(), trained)?;
        let viewer = self.view.viewer(&mut dataset, &setup, config).with_obstacles(self.pixels.obstacles());
        methods.iter().try_for_each(|method| check_method(&viewer, method))?;
        let usual = match (&viewer, self.pixels.font_size) {
            (Viewer::World { .. }, _) => setup.world.label_size,
            (_, Some(font_size)) => label_size_for_text(font_size),
            (Viewer::Tracks { size, .. }, None) => label_size_for_frame(*size),
            (_, None) => TagObject::USUAL_TAG,
        };
        let viewer = viewer.with_side(look.side.unwrap_or_default());
        match self.label_size {
            Some(size) => dataset.set_label_size(size),
            None => font.size_labels(&mut dataset, usual),
        }
        check_font(font, dataset.texts());
        if !is_data {
            warn(look.warnings(dataset.identities_ever()));
        }
        let shows_all = is_data || format == Format::Page && dataset.scenes.len() <= PAGE_SCENES;
        let scenes = scenes(&dataset, self.scene.as_ref(), !shows_all)?;
        if matches!(format, Format::Page | Format::Gif) {
            warn(self.too_short(&scenes));
        }
        let animate = |scene: &Scene, frames: usize| {
            let scene = scene.excerpt(0..frames);
            let animation = match viewer.screen() {
                Some(_) => Animation::of_screen(&dataset, &scene, &viewer, &methods, font),
                None => Animation::of_world(&dataset, &scene, &setup, &methods, size, font),
            };
            animation.map(|animation| animation.styled(look, &dataset, &scene))
        };
        let clip = |scene: &Scene| animate(scene, (f32::from(self.clip_seconds()) * scene.rate) as usize);
        match format {
            Format::Video(_) => Err(wrong_call(
                "an .mp4, .mkv or .webm is drawn on a video; name it with --video, or write a .gif",
            )),
            Format::Records(format) => {
                dataset.trace(&scenes, &viewer, &methods[0], &self.output, format)?;
                Ok(format!("{} frames", scenes.iter().map(|scene| scene.frames()).sum::<usize>()))
            }
            Format::Page => {
                let shown = &scenes[..scenes.len().min(PAGE_SCENES)];
                let labels = PAGE_LABELS / (shown.len() * methods.len());
                let clips = shown.iter().map(|scene| animate(scene, self.frames_on_page(scene, labels)));
                let clips = clips.collect::<Result<Vec<_>, _>>()?;
                write_bytes(&self.output, player(&dataset.name, &clips))?;
                let seconds: f32 = clips.iter().map(|clip| clip.frames() as f32 / clip.rate()).sum();
                Ok(format!("{} of {} scenes, {seconds:.0} s", clips.len(), dataset.scenes.len()))
            }
            Format::Still if self.frame.len() > 1 => {
                let (scene, _) = locate(&dataset, &scenes, self.frame[0])?;
                let index =
                    |&number| anyhow::Ok((locate(&dataset, &[scene], number)?.1, format!("frame {number}")));
                let frames = self.frame.iter().map(index).collect::<Result<Vec<_>, _>>()?;
                let last = frames.iter().map(|&(index, _)| index).max().unwrap_or_default();
                write_picture(&self.output, &animate(scene, last + 1)?.filmstrip(&frames))?;
                Ok(format!("scene {}, {} frames", scene.name, frames.len()))
            }
            Format::Still => {
                let (scene, frame) = match self.frame.first() {
                    Some(&number) => locate(&dataset, &scenes, number)?,
                    None => (scenes[0], clip(scenes[0])?.busiest_frame()),
                };
                write_picture(&self.output, &animate(scene, frame + 1)?.picture(frame))?;
                let number = (scene.first_frame + frame as i64) / dataset.timing.stride;
                Ok(format!("scene {}, frame {number}", scene.name))
            }
            Format::Gif => {
                let seconds = self.write_gif(&clip(scenes[0])?)?;
                Ok(format!("scene {} of {}, {seconds:.0} s", scenes[0].name, dataset.scenes.len()))
            }
        }
    }

    /// Whether recordings stay whole. Otherwise they are cut into short scenes, of which one is chosen.
    fn plays_whole(&self, format: Format) -> bool {
        let is_long = match format {
            Format::Records(_) | Format::Page => true,
            Format::Gif => self.seconds.is_some_and(|seconds| seconds > 15),
            Format::Still | Format::Video(_) => false,
        };
        is_long && self.scene.is_none()
    }

    /// A warning if `--seconds` asks for more than any of `scenes` has.
    fn too_short(&self, scenes: &[&Scene]) -> Option<String> {
        let longest = scenes.iter().map(|scene| scene.frames() as f32 / scene.rate).fold(0.0, f32::max);
        let asked = self.seconds.filter(|&asked| f32::from(asked) > longest.ceil())?;
        let hint = if self.scene.is_some() { "; without --scene, a recording plays whole" } else { "" };
        Some(format!("--seconds {asked} has no effect, as there are only {longest:.0} s to play{hint}"))
    }

    /// How many frames of `scene` go on a page that has room for so many `labels`.
    fn frames_on_page(&self, scene: &Scene, labels: usize) -> usize {
        let asked = (f32::from(self.clip_seconds()) * scene.rate) as usize;
        if self.seconds.is_some() {
            return asked;
        }
        let fitting = (labels / scene.most_objects().max(1)).max(asked);
        if fitting < scene.frames() {
            let [held, all] = [fitting, scene.frames()].map(|frames| (frames as f32 / scene.rate).ceil());
            warn([format!(
                "to stay small, the page has only the first {held} s of scene {}; --seconds {all} gives all of it",
                scene.name
            )]);
        }
        fitting
    }

    fn write_blank(&self, blank: &Canvas, format: Format, title: &str) -> anyhow::Result<()> {
        match format {
            Format::Page => write_bytes(&self.output, blank.to_html(title))?,
            Format::Gif => write_atomically(&self.output, |out| {
                write_gif(1, 1.0, |_| blank.clone(), out).map_err(std::io::Error::other)
            })?,
            _ => write_picture(&self.output, blank)?,
        }
        Ok(())
    }

    /// Returns its length in seconds.
    fn write_gif(&self, animation: &Animation) -> anyhow::Result<f32> {
        let frames = animation.frames();
        let bar = Bar::new("drawing");
        let draw = |frame: usize| {
            bar.show(frame as f32 / frames as f32);
            animation.picture(frame)
        };
        write_atomically(&self.output, |out| {
            write_gif(frames, animation.rate(), draw, out).map_err(std::io::Error::other)
        })?;
        Ok(frames as f32 / animation.rate())
    }
}
