use crate::annotation::{Annotation, Bare, Guise};
use crate::canvas::ON_FOOTAGE;
use crate::look::{Colouring, Subject};
use crate::{Canvas, Colour, Error, Font, Look};
use glam::{U8Vec4, U64Vec4, vec2};
use label_data::Identity;
use label_env::{BoxLabel, Rect};
use std::collections::BTreeMap;
use tiny_skia::PixmapMut;

/// Draws boxes and their labels on one frame. A [`Painter`] does that in a style, and with better colours.
#[derive(Clone, Debug)]
pub struct Overlay {
    /// What text is drawn with.
    pub font: Font,
    /// SmartOverlays' look: no fill behind the text, a colour that stands out on what is there, and a
    /// leader from the box's centre to the label's nearest corner.
    pub bare: bool,
}

impl Overlay {
    /// Draws on rows of `width` RGBA pixels. `identity` says what each label's object is called.
    pub fn draw<'a>(
        &self,
        pixels: &mut [u8],
        width: u32,
        labels: &[BoxLabel],
        identity: impl Fn(u64) -> &'a Identity,
    ) -> Result<(), Error> {
        // With no memory of other frames, a colour can only come from the id or the team's name.
        let colour = |label: &BoxLabel| {
            let team = &identity(label.id).team;
            let index = if team.is_empty() { label.id as usize } else { team.bytes().map(usize::from).sum() };
            ON_FOOTAGE[index % ON_FOOTAGE.len()]
        };
        let look = Look::default();
        let guises = guises(labels, labels.iter().map(colour), &identity, &look);
        self.paint(pixels, width, labels, &guises, &look)
    }

    fn paint(
        &self,
        pixels: &mut [u8],
        width: u32,
        labels: &[BoxLabel],
        guises: &BTreeMap<u64, Guise>,
        look: &Look,
    ) -> Result<(), Error> {
        let height = (pixels.len() / 4 / width.max(1) as usize) as u32;
        let annotation = |label| {
            let mut annotation = Annotation::of_box(label, labels);
            if look.hides_boxes {
                annotation.point();
            }
            if self.bare { bare(annotation, pixels, width) } else { annotation }
        };
        let annotations: Vec<_> = labels.iter().map(annotation).collect();
        let mut canvas = Canvas::new(vec2(width as f32, height as f32), None, &self.font);
        canvas.annotate(&annotations, |id| &guises[&id], look, true);
        let mut frame = PixmapMut::from_bytes(pixels, width, height).ok_or(Error::Size(width, height))?;
        canvas.paint(&mut frame)
    }
}

/// Draws on a video's frames in their order. An object keeps its colour, which differs from its neighbours'.
#[derive(Clone, Debug)]
pub struct Painter {
    overlay: Overlay,
    look: Look,
    colouring: Colouring,
}

impl Painter {
    /// The teams or classes of objects that are `known` in advance get the colours that they have in pictures.
    pub fn new<'a>(overlay: Overlay, look: &Look, known: impl IntoIterator<Item = &'a Identity>) -> Self {
        Self { overlay, look: look.clone(), colouring: Colouring::new(look, &ON_FOOTAGE, known) }
    }

    /// As [`Overlay::draw`], on the next frame.
    pub fn draw<'a>(
        &mut self,
        pixels: &mut [u8],
        width: u32,
        labels: &[BoxLabel],
        identity: impl Fn(u64) -> &'a Identity,
    ) -> Result<(), Error> {
        let guises = guises(labels, self.colours(labels, &identity), &identity, &self.look);
        self.overlay.paint(pixels, width, labels, &guises, &self.look)
    }

    /// Takes note of a frame that is not drawn, so that later ones get the same colours as if it were.
    pub fn skip<'a>(&mut self, labels: &[BoxLabel], identity: impl Fn(u64) -> &'a Identity) {
        self.colours(labels, &identity);
    }

    fn colours<'a>(&mut self, labels: &[BoxLabel], identity: &impl Fn(u64) -> &'a Identity) -> Vec<Colour> {
        let subject =
            |label: &BoxLabel| Subject { id: label.id, rect: label.object, identity: identity(label.id) };
        self.colouring.colours(&Vec::from_iter(labels.iter().map(subject)))
    }
}

fn guises<'a>(
    labels: &[BoxLabel],
    colours: impl IntoIterator<Item = Colour>,
    identity: &impl Fn(u64) -> &'a Identity,
    look: &Look,
) -> BTreeMap<u64, Guise> {
    let guise = |id, colour| Guise { text: identity(id).shown().into(), paints: look.paints(colour, true) };
    labels.iter().zip(colours).map(|(label, colour)| (label.id, guise(label.id, colour))).collect()
}

fn bare(annotation: Annotation, pixels: &[u8], width: u32) -> Annotation {
    let Annotation { label, object, .. } = annotation;
    let bare = Bare {
        leader_end: label.corner_towards(object.centre),
        text_colour: mean_colour(pixels, width, &label).complement(),
    };
    Annotation { anchor: object.centre, pointer: None, bare: Some(bare), ..annotation }
}

fn mean_colour(pixels: &[u8], width: u32, rect: &Rect) -> Colour {
    let min = rect.min().as_uvec2();
    let max = rect.max().as_uvec2();
    let rows = pixels.as_chunks::<4>().0.chunks(width as usize);
    let mut sum = U64Vec4::ZERO;
    let mut count = 0_u64;
    for row in rows.take(max.y as usize).skip(min.y as usize) {
        for &pixel in row.iter().take(max.x as usize).skip(min.x as usize) {
            sum += U8Vec4::from(pixel).as_u64vec4();
            count += 1;
        }
    }
    Colour((sum / count.max(1)).as_u8vec4().into())
}
