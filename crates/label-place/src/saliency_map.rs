use label_env::{Rect, Vec2};
use serde::{Deserialize, Serialize};

/// How much each part of a frame draws the eye, from 0 to 1.
#[derive(Clone, Debug)]
pub struct SaliencyMap(pub(crate) SummedArea);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct SummedArea {
    /// Each entry is the sum of all cells above it and to its left.
    sums: Vec<f64>,
    columns: usize,
    cells: Vec2,
    cells_per_pixel: Vec2,
}

impl SaliencyMap {
    /// A map from rows of `columns` values that cover a frame of `size` pixels. Values are clamped to 0 to 1.
    pub fn new(values: &[f32], columns: usize, size: Vec2) -> Self {
        let columns = columns.max(1);
        let mut sums = vec![0.0; columns + 1];
        for row in values.chunks_exact(columns) {
            let mut so_far = 0.0;
            sums.push(0.0);
            for value in row {
                so_far += f64::from(if value.is_nan() { 0.0 } else { value.clamp(0.0, 1.0) });
                sums.push(so_far + sums[sums.len() - columns - 1]);
            }
        }
        let cells = Vec2::new(columns as f32, (values.len() / columns) as f32);
        Self(SummedArea { sums, columns: columns + 1, cells, cells_per_pixel: cells / size })
    }

    /// The mean over the cells that `rect` touches, in pixels from the top left corner: SmartOverlays' LOS.
    /// It is 0 outside the frame.
    pub fn mean(&self, rect: &Rect) -> f32 {
        let SummedArea { ref sums, columns, cells, cells_per_pixel } = self.0;
        let cell = |corner: Vec2| corner.max(Vec2::ZERO).min(cells).as_uvec2();
        let (min, max) =
            (cell((rect.min() * cells_per_pixel).floor()), cell((rect.max() * cells_per_pixel).ceil()));
        let sum = |x: u32, y: u32| sums[y as usize * columns + x as usize];
        let total = sum(max.x, max.y) - sum(min.x, max.y) - sum(max.x, min.y) + sum(min.x, min.y);
        (total / f64::from(max.saturating_sub(min).element_product().max(1))) as f32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_mean_is_that_of_the_cells_under_the_rectangle() {
        let map = SaliencyMap::new(&[0.0, 0.2, 1.0, 0.4, 0.6, 7.0], 3, Vec2::new(30.0, 20.0));
        let mean =
            |corner: [f32; 2], size: [f32; 2]| map.mean(&Rect::from_corner(corner.into(), size.into()));
        assert!((mean([0.0, 0.0], [20.0, 20.0]) - 0.3).abs() < 1e-6);
        assert_eq!((mean([22.0, -5.0], [99.0, 99.0]), mean([40.0, 0.0], [5.0, 5.0])), (1.0, 0.0));
    }
}
