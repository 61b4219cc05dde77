use super::Bounds;
use glam::{DVec2, UVec2};

/// Finds what lies near an area. Things are numbers, kept in each cell that their bounds touch, so a search
/// may meet one twice.
#[derive(Clone, Debug)]
pub struct Grid {
    cells: Vec<Vec<u32>>,
    last: UVec2,
    cells_per_pixel: DVec2,
}

impl Grid {
    /// An empty grid over `frame` for about `count` things, with cells no smaller than `cell`.
    pub fn new(frame: DVec2, cell: DVec2, count: usize) -> Self {
        let fine = (frame / cell.max(DVec2::ONE)).max(DVec2::ONE);
        let most = (4 * count + 16) as f64;
        let coarsening = (most / fine.element_product()).sqrt().min(1.0);
        let sides = (fine * coarsening).clamp(DVec2::ONE, DVec2::splat(most)).as_uvec2();
        Self {
            cells: vec![Vec::new(); sides.element_product() as usize],
            last: sides - 1,
            cells_per_pixel: sides.as_dvec2() / frame,
        }
    }

    #[inline]
    fn cell_at(&self, point: DVec2) -> UVec2 {
        (point * self.cells_per_pixel).as_uvec2().min(self.last)
    }

    /// A number that the points of one cell share.
    pub(super) fn cell_of(&self, point: DVec2) -> u32 {
        let cell = self.cell_at(point);
        cell.y * (self.last.x + 1) + cell.x
    }

    /// `for_each` runs this as two nested loops, which `for` cannot.
    #[inline]
    fn cells_under(&self, area: &Bounds) -> impl Iterator<Item = usize> + use<> {
        let min = self.cell_at(area.min);
        let max = self.cell_at(area.max);
        let width = self.last.x + 1;
        let cells_in = move |row| (min.x..max.x + 1).map(move |column| (row * width + column) as usize);
        (min.y..max.y + 1).flat_map(cells_in)
    }

    /// Adds `thing`.
    pub fn insert(&mut self, thing: usize, area: &Bounds) {
        self.cells_under(area).for_each(|cell| self.cells[cell].push(thing as u32));
    }

    /// Removes `thing`, which was added with the same area.
    pub fn remove(&mut self, thing: usize, area: &Bounds) {
        self.cells_under(area).for_each(|cell| self.cells[cell].retain(|&other| other as usize != thing));
    }

    /// At least everything whose bounds touch `area`.
    #[inline]
    pub fn near(&self, area: &Bounds) -> impl Iterator<Item = usize> + use<'_> {
        self.cells_under(area).flat_map(|cell| &self.cells[cell]).map(|&thing| thing as usize)
    }

    /// The same, each once and in order, in `found`.
    pub fn gather(&self, area: &Bounds, found: &mut Vec<usize>) {
        found.clear();
        found.extend(self.near(area));
        found.sort_unstable();
        found.dedup();
    }
}
