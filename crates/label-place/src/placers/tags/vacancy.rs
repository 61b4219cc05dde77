//! A quick look for a place for a tag that has none. It costs far less than a search, so a crowd can wait.

use super::TagsConfig;
use super::member::{Member, State};
use label_env::{Rect, Vec2};

/// The places in a row, in tag widths from its middle.
const COLUMNS: [f32; 7] = [0.0, -0.35, 0.35, -0.7, 0.7, -1.05, 1.05];
/// The most rows above an object, and below it.
const ROWS: usize = 12;
/// Tag heights from one row to the next.
const ROW: f32 = 1.1;
/// A tag that comes back wants this many of its heights free on all sides,
const MARGIN: f32 = 0.3;
/// and for this many seconds.
const FORESIGHT: f32 = 1.0;
/// With more objects in view than this, a tag rather waits than start on another's object.
const CROWD: usize = 48;

/// An area that a tag cannot share.
#[derive(Clone, Copy, Debug)]
struct Taken {
    area: Rect,
    /// Whether its holder would have to make way.
    yields: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Vacancies {
    pub obstacles: Vec<Rect>,
    /// The indices of the members that have a place.
    pub holders: Vec<usize>,
    near: Vec<Taken>,
}

/// The space that a tag at `rect` keeps for itself.
pub(super) fn claim(rect: &Rect, config: &TagsConfig) -> Rect {
    Rect { half: rect.half.max(Vec2::splat(config.least_distance / 2.0)), ..*rect }
}

impl Vacancies {
    /// The centre of the best free place for `own`; or else of the best whose holders it displaces.
    pub fn find(
        &mut self,
        own: &Member,
        members: &[Member],
        screen: Vec2,
        config: &TagsConfig,
    ) -> Option<Vec2> {
        self.gather(own, members, config);
        let at = |centre: Vec2| claim(&Rect { centre, ..own.rect }, config);
        let mut contested = None;
        for centre in places(own, screen, config.reach) {
            let mut in_the_way = self.near.iter().filter(|taken| taken.area.overlaps(&at(centre))).peekable();
            if in_the_way.peek().is_none() {
                return Some(centre);
            }
            if contested.is_none() && in_the_way.all(|taken| taken.yields) {
                contested = Some(centre);
            }
        }
        contested
    }

    fn gather(&mut self, own: &Member, members: &[Member], config: &TagsConfig) {
        let height = own.rect.size().y;
        let zone = own.seen.rect.grown(claim(&own.rect, config).size() + (config.reach + 1.0) * height);
        let caution = if own.state == State::New { 0.0 } else { 1.0 };
        let taken = |area: Rect, velocity: Vec2, yields: bool| {
            let later = area.shifted((velocity - own.velocity) * FORESIGHT * caution);
            Taken { area: area.union(&later).grown(Vec2::splat(MARGIN * height * caution)), yields }
        };
        self.near.clear();
        self.near.extend(self.obstacles.iter().map(|&area| taken(area, Vec2::ZERO, false)));
        for other in self.holders.iter().map(|&index| &members[index]) {
            let area = claim(&other.rect, config);
            if other.is_placed() && area.overlaps(&zone) {
                self.near.push(taken(area, other.velocity, own.displaces(other)));
            }
            if members.len() > CROWD && other.is_placed() && other.seen.rect.overlaps(&zone) {
                self.near.push(Taken { area: other.seen.rect, yields: own.displaces(other) });
            }
        }
    }
}

/// The centres that a tag tries, the best first: in rows above its object, then beside it, then below.
fn places(own: &Member, screen: Vec2, reach: f32) -> impl Iterator<Item = Vec2> {
    let half = own.rect.half;
    let height = 2.0 * half.y;
    let touching = own.seen.rect.grown(half);
    let frame = Rect { centre: screen / 2.0, half: (screen / 2.0 - half).max(Vec2::ZERO) };
    let rows = (0..=ROWS.min((reach / ROW) as usize)).map(move |row| row as f32 * ROW * height);
    let row = move |y: f32| COLUMNS.map(|column| Vec2::new(touching.centre.x + column * 2.0 * half.x, y));
    let sides = move |y: f32| [touching.min().x, touching.max().x].map(|x| Vec2::new(x, y));
    let above = rows.clone().flat_map(move |gap| row(touching.min().y - gap));
    let beside = rows.clone().flat_map(move |drop| sides(touching.min().y + height + drop));
    let below = rows.flat_map(move |gap| row(touching.max().y + gap));
    let in_frame = above.chain(beside).chain(below).map(move |centre| frame.nearest(centre));
    in_frame.filter(move |&centre| touching.nearest(centre).distance(centre) <= reach * height + 1e-2)
}
