//! A grid on a label's plane. It passes through the present offset, so that staying put is one of its paths.

use super::WorldRules;
use crate::board::max;
use crate::search::{Harm, Lattice, Places, Situation};
use crate::{Label, Room};
use glam::{Vec2, vec2};

const SIDE: usize = 32;

pub(super) struct Grid {
    /// The offset of the first cell.
    corner: Vec2,
    step: f32,
    reach: f32,
}

impl Lattice for Grid {
    type Costs = WorldRules;

    const COLUMNS: usize = SIDE;
    const ROWS: usize = SIDE;
    const WRAPS: bool = false;

    fn new(label: &Label) -> Self {
        let reach = label.limits.unit;
        let step = 2.0 * reach / (SIDE - 1) as f32;
        let corner = label.offset - ((label.offset + reach) / step).round() * step;
        Self { corner, step, reach }
    }

    #[inline(always)]
    fn offset(&self, _: &Room, column: usize, row: usize) -> Vec2 {
        let free = self.corner + vec2(column as i32 as f32, row as i32 as f32) * self.step;
        let confined = |value: f32| -max(-max(value, -self.reach), -self.reach);
        vec2(confined(free.x), confined(free.y))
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
    fn add_harm(places: &Places, situation: &Situation, harm: &mut Harm) {
        let Situation { own, search, half_screen, unit, .. } = *situation;
        let fade = situation.fade(own);
        let off = if own.object.centre.abs().cmple(half_screen).all() { search.off } else { 0.0 };
        let pull = search.offset / (unit * unit);
        places.update(
            &mut harm.overlaps,
            #[inline(always)]
            move |place, cost| {
                let beyond = place.label.centre.abs() + place.label.half - half_screen;
                cost + off * fade.of(max(beyond.x, beyond.y)) + pull * place.offset.length_squared()
            },
        );
        places.add_overlaps(own.object, situation.own_fade(), 1.0, &mut harm.overlaps);
        for other in situation.others() {
            let fade = situation.fade(other);
            places.add_overlaps(other.object, fade, 1.0, &mut harm.overlaps);
            places.add_overlaps(other.label, fade, 1.0, &mut harm.overlaps);
            places.add_crossings::<WorldRules>(
                own.object,
                other,
                fade.narrowed(search.crossing_blur),
                &mut harm.crossings,
            );
        }
    }
}
