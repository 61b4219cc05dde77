//! Resizing with a triangle filter that widens as a picture shrinks, which is what Pillow calls bilinear.

use crate::Image;
use crate::image::Raster;
use glam::{Vec3, vec3};

/// `image` at `[width, height]`, in whole numbers from 0 to 255.
pub(super) fn resampled(image: &Image, [width, height]: [usize; 2]) -> Raster<Vec3> {
    let colour = |&[red, green, blue, _]: &[u8; 4]| vec3(red.into(), green.into(), blue.into());
    let cells = image.pixels.as_chunks::<4>().0.iter().map(colour).collect();
    let whole = Raster { width: image.width as usize, cells };
    let across = weights(whole.width, width);
    let down = weights(whole.height(), height);
    let narrow =
        Raster::from_fn(width, whole.height(), |x, y| blend(&across[x as usize], |x| whole.at(x, y)));
    Raster::from_fn(width, height, |x, y| blend(&down[y as usize], |y| narrow.at(x, y)))
}

/// For each of `to` cells, those of `from` that it is made of, with their shares.
fn weights(from: usize, to: usize) -> Vec<Vec<(isize, f32)>> {
    let scale = from as f32 / to as f32;
    let reach = scale.max(1.0);
    let of_cell = |cell: usize| {
        let centre = (cell as f32 + 0.5) * scale;
        let near = ((centre - reach) as usize..from).take_while(|&source| (source as f32) < centre + reach);
        let weight = |source: usize| (1.0 - (source as f32 + 0.5 - centre).abs() / reach).max(0.0);
        let total: f32 = near.clone().map(weight).sum();
        near.map(|source| (source as isize, weight(source) / total)).collect()
    };
    (0..to).map(of_cell).collect()
}

fn blend(weights: &[(isize, f32)], colour: impl Fn(isize) -> Vec3) -> Vec3 {
    weights.iter().map(|&(source, share)| colour(source) * share).sum::<Vec3>().round()
}
