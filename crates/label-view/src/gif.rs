use crate::{Canvas, Error};
use color_quant::NeuQuant;
use gif::{DisposalMethod, Encoder, Frame, Repeat};
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::Write;
use tiny_skia::Pixmap;

/// The index of pixels that stay as they were.
const UNCHANGED: u8 = 255;
/// Browsers slow down a GIF with more frames a second than 50, and 25 is smooth enough.
const MOST_RATE: f32 = 25.0;

/// Writes a GIF that loops, of `frames` pictures at `rate` a second. `draw` makes each when it is needed.
pub fn write_gif(
    frames: usize,
    rate: f32,
    draw: impl Fn(usize) -> Canvas,
    out: impl Write,
) -> Result<(), Error> {
    let failed = |error: gif::EncodingError| Error::Encode(error.to_string());
    let first = draw(0).to_pixmap()?;
    let width = first.width() as u16;
    let height = first.height() as u16;
    let samples = (0..frames).step_by(frames.div_ceil(6).max(1));
    let mut palette = Palette::learn(samples.map(&draw))?;
    let mut encoder = Encoder::new(out, width, height, &palette.colours).map_err(failed)?;
    encoder.set_repeat(Repeat::Infinite).map_err(failed)?;

    let step = (rate / MOST_RATE / 1.25).ceil().max(1.0) as usize;
    let hundredths = |frame: usize| (frame as f64 * 100.0 / f64::from(rate)).round();
    let mut shown = vec![UNCHANGED; first.pixels().len()];
    for index in (0..frames).step_by(step) {
        let pixmap = draw(index).to_pixmap()?;
        let frame = Frame {
            width,
            height,
            buffer: changes(&pixmap, &mut shown, &mut palette).into(),
            delay: (hundredths(index + step) - hundredths(index)) as u16,
            transparent: Some(UNCHANGED),
            dispose: DisposalMethod::Keep,
            ..Frame::default()
        };
        encoder.write_frame(&frame).map_err(failed)?;
    }
    encoder.into_inner().map_err(failed)?;
    Ok(())
}

/// Each pixel's index in the palette where it differs from `shown`, which is brought up to date.
fn changes(pixmap: &Pixmap, shown: &mut [u8], palette: &mut Palette) -> Vec<u8> {
    let change = |(&pixel, shown): (&[u8; 4], &mut u8)| {
        let index = palette.index(pixel);
        let before = std::mem::replace(shown, index);
        if before == index { UNCHANGED } else { index }
    };
    pixmap.data().as_chunks().0.iter().zip(shown).map(change).collect()
}

/// One palette for all frames, so that still pixels stay the same and need not be stored again.
struct Palette {
    colours: Vec<u8>,
    /// By a colour's top six bits in each channel, once it has been asked for.
    nearest: Vec<Option<u8>>,
}

impl Palette {
    /// Flat areas keep their exact colours, and the rest of the palette goes to edges and text.
    fn learn(pictures: impl Iterator<Item = Canvas>) -> Result<Self, Error> {
        let mut edges = Vec::new();
        let mut flat_areas = BTreeMap::new();
        for picture in pictures {
            let pixmap = picture.to_pixmap()?;
            for run in pixmap.data().as_chunks::<4>().0.chunk_by(|a, b| a == b) {
                edges.extend(run[0]);
                if run.len() >= 4 {
                    *flat_areas.entry(run[0]).or_insert(0) += run.len();
                }
            }
        }
        let mut flat = Vec::from_iter(flat_areas);
        flat.sort_by_key(|&(_, area)| Reverse(area));
        flat.truncate(31);
        let mut colours: Vec<u8> = flat.iter().flat_map(|(colour, _)| &colour[..3]).copied().collect();
        let sampling = (edges.len() / 200_000).clamp(1, 30) as i32;
        colours.extend(NeuQuant::new(sampling, 224, &edges).color_map_rgb());
        colours.resize(3 * 256, 0);
        Ok(Self { colours, nearest: vec![None; 1 << 18] })
    }

    fn index(&mut self, pixel: [u8; 4]) -> u8 {
        let key = pixel[..3].iter().fold(0, |key, &channel| key << 6 | usize::from(channel >> 2));
        *self.nearest[key].get_or_insert_with(|| {
            let distance = |&index: &u8| {
                let colour = &self.colours[3 * usize::from(index)..][..3];
                colour.iter().zip(pixel).map(|(&a, b)| u32::from(a.abs_diff(b)).pow(2)).sum::<u32>()
            };
            (0..UNCHANGED).min_by_key(distance).unwrap_or(0)
        })
    }
}
