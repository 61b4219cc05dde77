use super::future::Moment;
use super::values::Between;
use super::{Places, Situation, Wide2};
use crate::LANES;
use crate::{Label, Room};
use glam::{UVec2, Vec2, vec2};
use pulp::{Scalar, Simd};

/// Seconds ahead for which a lattice's close-up is used.
const CLOSE_UP: f32 = 0.21;

/// The offsets that a search tries for one label, in rows and columns, and what each costs. Each kind has
/// its own, in its folder's `lattice.rs`.
pub(crate) trait Lattice: Sized {
    /// A multiple of 16, so that rows fill vectors.
    const COLUMNS: usize;
    const ROWS: usize;
    /// At most 1,024.
    const CELLS: usize = Self::COLUMNS * Self::ROWS;
    /// Whether the last column lies beside the first.
    const WRAPS: bool;
    /// Whether its cells lie too far apart for the harm at a trial's end to be read between them.
    const IS_SPARSE: bool = false;

    fn new(label: &Label) -> Self;

    /// A finer one around the label for the next moments, if this is too coarse for those.
    #[inline(always)]
    fn close_up(_label: &Label) -> Option<Self> {
        None
    }

    /// The offsets of one `part` of the sixteen columns of `block` in `row`, for a label that then has `room`.
    /// A block must run one way on each axis.
    fn offsets<S: Simd>(&self, simd: S, room: &Room, row: usize, block: usize, part: usize) -> Wide2<S>;

    /// The column and row at which `offset` lies, which need not be whole.
    fn locate(&self, room: &Room, offset: Vec2) -> Vec2;

    /// How far `offset` is from the area that its cells span.
    #[inline(always)]
    fn distance(&self, _room: &Room, _offset: Vec2) -> f32 {
        0.0
    }

    /// The way from a cell in `row` to the next column, and to the next row.
    fn steps(&self, row: usize) -> Vec2;

    /// Adds what a label would run into at each of `places`.
    fn add_harm<S: Simd>(places: &mut Places<S>, situation: &Situation);

    /// The offset of one cell.
    #[inline(always)]
    fn offset(&self, room: &Room, cell: UVec2) -> Vec2 {
        let column = cell.x as usize;
        let offset = self.offsets(Scalar, room, cell.y as usize, column / LANES, column % LANES);
        vec2(offset.x.greatest(), offset.y.greatest())
    }
}

/// The cell of `lattice` that is nearest to `offset`.
#[inline(always)]
pub(super) fn nearest_cell<L: Lattice>(lattice: &L, room: &Room, offset: Vec2) -> UVec2 {
    Between::new::<L>(lattice.locate(room, offset)).nearest::<L>()
}

/// The lattice of each moment, or a point on each.
pub(super) struct ByMoment<T> {
    whole: T,
    close_up: Option<T>,
    /// The last moment for which that is used.
    last_close: usize,
}

impl<T> ByMoment<T> {
    #[inline(always)]
    pub fn at(&self, moment: usize) -> &T {
        self.close_up.as_ref().filter(|_| moment <= self.last_close).unwrap_or(&self.whole)
    }

    /// Whether the moment after this has another lattice.
    #[inline(always)]
    pub fn changes_after(&self, moment: usize) -> bool {
        self.close_up.is_some() && moment == self.last_close
    }
}

impl<L: Lattice> ByMoment<L> {
    #[inline(always)]
    pub fn new(label: &Label, moments: &[Moment], trial: usize) -> Self {
        let close = moments.partition_point(|moment| moment.time < CLOSE_UP);
        Self {
            whole: L::new(label),
            close_up: L::close_up(label),
            last_close: close.saturating_sub(1).max(trial),
        }
    }

    #[inline(always)]
    pub fn locate(&self, room: &Room, offset: Vec2) -> ByMoment<Between> {
        let whole = Between::new::<L>(self.whole.locate(room, offset));
        let mut close_up = None;
        if let Some(lattice) = &self.close_up {
            close_up = Some(Between::new::<L>(lattice.locate(room, offset)));
        }
        ByMoment { whole, close_up, last_close: self.last_close }
    }
}
