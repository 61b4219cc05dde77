use super::{Harm, Places, Situation};
use crate::board::Costs;
use crate::{Label, Room};
use glam::Vec2;

/// The offsets that a search tries for one label, in rows and columns, and what each costs. Each kind has
/// its own, in its folder's `lattice.rs`.
pub(crate) trait Lattice {
    type Costs: Costs;

    /// A multiple of 16, so that rows fill vectors.
    const COLUMNS: usize;
    const ROWS: usize;
    const CELLS: usize = Self::COLUMNS * Self::ROWS;
    /// Whether the last column lies beside the first.
    const WRAPS: bool;

    fn new(label: &Label) -> Self;

    /// The offset of one cell, for a label that then has `room`.
    fn offset(&self, room: &Room, column: usize, row: usize) -> Vec2;

    /// The column and row at which `offset` lies, which need not be whole.
    fn locate(&self, room: &Room, offset: Vec2) -> Vec2;

    /// The way from a cell in `row` to the next column, and to the next row.
    fn steps(&self, row: usize) -> Vec2;

    /// Adds what a label would run into at each of `places`.
    fn add_harm(places: &Places, situation: &Situation, harm: &mut Harm);
}
