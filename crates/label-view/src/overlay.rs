use crate::annotation::{Annotation, Appearance, Bare};
use crate::{Canvas, Colour, Error, Font};
use glam::{U8Vec4, U64Vec4, vec2};
use label_data::Identity;
use label_env::{BoxLabel, Rect};
use tiny_skia::PixmapMut;

/// Draws boxes and their labels on the frames of a video.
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
        let height = (pixels.len() / 4 / width.max(1) as usize) as u32;
        let annotation =
            |label| if self.bare { bare(label, pixels, width) } else { Annotation::of_box(label) };
        let annotations: Vec<_> = labels.iter().map(annotation).collect();
        let appearances = labels.iter().map(|label| (label.id, appearance(label.id, identity(label.id))));
        let mut canvas = Canvas::new(vec2(width as f32, height as f32), None, &self.font);
        canvas.annotate(&annotations, &appearances.collect(), 0, true);
        let mut frame = PixmapMut::from_bytes(pixels, width, height).ok_or(Error::Size(width, height))?;
        canvas.paint(&mut frame)
    }
}

/// A team's colour comes from its name alone, as the other teams are not known in advance.
fn appearance(id: u64, identity: &Identity) -> Appearance {
    let team = &identity.team;
    let index = if team.is_empty() { id as usize } else { team.bytes().map(usize::from).sum() };
    Appearance::new(identity.shown(), Colour::nth(index))
}

fn bare(label: &BoxLabel, pixels: &[u8], width: u32) -> Annotation {
    let bare = Bare {
        leader_end: label.rect.corner_towards(label.object.centre),
        text_colour: mean_colour(pixels, width, &label.rect).complement(),
    };
    Annotation { anchor: label.object.centre, bare: Some(bare), ..Annotation::of_box(label) }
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
