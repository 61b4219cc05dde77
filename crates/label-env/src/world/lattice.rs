//! A grid on a label's plane. It passes through the present offset, so that staying put is one of its paths.

use crate::search::{Count, Lanes, Lattice, Places, Situation, Wide, Wide2};
use crate::{Label, Room};
use glam::Vec2;
use pulp::Simd;

/// Cells along a side of the room that are fine enough for the next moments.
const FINE: usize = 32;
const LANE_NUMBERS: Lanes = Lanes([0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15.]);

pub(super) struct Grid<const SIDE: usize> {
    /// The offset of the first cell.
    corner: Vec2,
    step: f32,
    reach: f32,
}

impl<const SIDE: usize> Grid<SIDE> {
    /// The part around `label` of a grid with `cells` along each side of the room.
    fn around(label: &Label, cells: usize) -> Self {
        let reach = label.limits.unit;
        let step = 2.0 * reach / (cells - 1) as f32;
        let own = ((label.offset + reach) / step).round();
        let first = (own - (SIDE / 2) as f32).clamp(Vec2::ZERO, Vec2::splat((cells - SIDE) as f32));
        Self { corner: label.offset - (own - first) * step, step, reach }
    }
}

impl<const SIDE: usize> Lattice for Grid<SIDE> {
    const COLUMNS: usize = SIDE;
    const ROWS: usize = SIDE;
    const WRAPS: bool = false;

    fn new(label: &Label) -> Self {
        Self::around(label, SIDE)
    }

    #[inline(always)]
    fn close_up(label: &Label) -> Option<Self> {
        (SIDE < FINE).then(|| Self::around(label, FINE))
    }

    #[inline(always)]
    fn offsets<S: Simd>(&self, simd: S, _: &Room, row: usize, block: usize, part: usize) -> Wide2<S> {
        let columns = LANE_NUMBERS.get(simd, part) + (block * LANE_NUMBERS.0.len()) as f32;
        let y = (self.corner.y + row as f32 * self.step).max(-self.reach).min(self.reach);
        Wide2 {
            x: (columns * self.step + self.corner.x).clamp(-self.reach, self.reach),
            y: Wide::splat(simd, y),
        }
    }

    #[inline(always)]
    fn locate(&self, _: &Room, offset: Vec2) -> Vec2 {
        (offset - self.corner) / self.step
    }

    #[inline(always)]
    fn steps(&self, _: usize) -> Vec2 {
        Vec2::splat(self.step)
    }

    #[inline(always)]
    fn add_harm<S: Simd>(places: &mut Places<S>, situation: &Situation) {
        let Situation { own, search, half_screen, unit, .. } = *situation;
        let fade = situation.fade(own);
        let off = if own.object.centre.abs().cmple(half_screen).all() { search.off } else { 0.0 };
        let pull = search.offset / (unit * unit);
        places.update(
            places.all(),
            Count::Overlaps,
            #[inline(always)]
            move |place, _| {
                let beyond = place.label.centre.abs() + place.label.half - half_screen;
                fade.of(beyond.max_element()) * off + place.offset.length_squared() * pull
            },
        );
        places.add_overlaps(own.object, situation.own_fade(), 1.0);
        for other in situation.others(places.zone()) {
            let fade = situation.fade(other);
            places.add_overlaps(other.object, fade, 1.0);
            places.add_overlaps(other.label, fade, 1.0);
            places.add_crossings(other, fade.narrowed(search.crossing_blur));
        }
    }
}
