use glam::{UVec3, Vec2, Vec3, uvec3, vec2};
use std::ops::Range;

/// One frame.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Image {
    /// Pixels in a row.
    pub width: u32,
    /// Rows of red, green, blue and 255.
    pub pixels: Vec<u8>,
}

/// A picture of numbers or colours, for working on.
#[derive(Clone, Debug, Default)]
pub(crate) struct Raster<T> {
    pub width: usize,
    pub cells: Vec<T>,
}

impl Image {
    /// Its width and height.
    pub fn size(&self) -> Vec2 {
        vec2(self.width as f32, (self.pixels.len() / 4 / self.width.max(1) as usize) as f32)
    }

    /// The mean colour, from 0 to 1, of each cell of a raster of this many columns and rows.
    pub(crate) fn resized(&self, [columns, rows]: [usize; 2]) -> Raster<Vec3> {
        let height = self.size().y as usize;
        Raster::from_fn(columns, rows, |column, row| {
            let across = span(column as usize, columns, self.width as usize);
            let down = span(row as usize, rows, height);
            self.mean_colour(across, down)
        })
    }

    fn mean_colour(&self, across: Range<usize>, down: Range<usize>) -> Vec3 {
        let pixels = self.pixels.as_chunks::<4>().0;
        let block = down.clone().flat_map(|y| &pixels[y * self.width as usize..][across.clone()]);
        let sum: UVec3 =
            block.map(|&[red, green, blue, _]| uvec3(red.into(), green.into(), blue.into())).sum();
        sum.as_vec3() / (255 * down.len() * across.len()) as f32
    }

    /// A raster of mean colours with at most `most` cells on the longer side.
    pub(crate) fn shrunk(&self, most: f32) -> Raster<Vec3> {
        let cells = (self.size() / (self.size().max_element() / most).ceil()).max(Vec2::ONE);
        self.resized([cells.x as usize, cells.y as usize])
    }
}

/// The pixels of one of `cells` along a `side`: at least one.
fn span(cell: usize, cells: usize, side: usize) -> Range<usize> {
    let start = cell * side / cells;
    let end = (cell + 1) * side / cells;
    start..end.max(start + 1)
}

impl<T> Raster<T> {
    pub fn from_fn(width: usize, height: usize, cell: impl Fn(isize, isize) -> T) -> Self {
        let mut cells = Vec::with_capacity(width * height);
        for y in 0..height as isize {
            cells.extend((0..width as isize).map(|x| cell(x, y)));
        }
        Self { width, cells }
    }
}

impl Raster<Vec3> {
    pub fn grey(&self) -> Raster<f32> {
        self.map(|x, y| self.at(x, y).element_sum() / 3.0)
    }
}

impl<T: Copy> Raster<T> {
    pub fn height(&self) -> usize {
        self.cells.len() / self.width.max(1)
    }

    pub fn size(&self) -> Vec2 {
        vec2(self.width as f32, self.height() as f32)
    }

    /// Beyond an edge, the edge's cell.
    pub fn at(&self, x: isize, y: isize) -> T {
        let column = x.clamp(0, self.width as isize - 1) as usize;
        let row = y.clamp(0, self.height() as isize - 1) as usize;
        self.cells[row * self.width + column]
    }

    pub fn map<U>(&self, cell: impl Fn(isize, isize) -> U) -> Raster<U> {
        Raster::from_fn(self.width, self.height(), cell)
    }
}

impl<T: Copy + std::iter::Sum + std::ops::Div<f32, Output = T>> Raster<T> {
    /// Each cell as the mean of those within `radius` on each axis.
    pub fn blurred(&self, radius: isize) -> Self {
        let steps = -radius..=radius;
        let count = (2 * radius + 1) as f32;
        let across = self.map(|x, y| steps.clone().map(|step| self.at(x + step, y)).sum::<T>() / count);
        across.map(|x, y| steps.clone().map(|step| across.at(x, y + step)).sum::<T>() / count)
    }
}
