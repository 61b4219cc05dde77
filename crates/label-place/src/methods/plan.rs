use super::{BuiltIn, Context, Steer};
use crate::{Error, settings};
use label_env::{
    Board, DecisionClock, Drive, InvalidSetting, Kind, LANES, Lanes, MAX_OBSTACLES, Neighbours, Obstacle,
    Vec2, forecast, within,
};
use serde::{Deserialize, Serialize};

/// Seconds between plans.
const INTERVAL: f32 = 0.08;
/// The moments ahead at which a goal is judged, in seconds; closer together where prediction is surer.
const MOMENTS: [f32; 8] = [0.06, 0.14, 0.24, 0.36, 0.5, 0.68, 0.9, 1.2];

/// A look-ahead planner. Each label in turn tries goals for its offset, imagines gliding to each while
/// objects keep their course and other labels follow their own plans, and takes the cheapest.
///
/// Costs are in overlaps, and lengths in reaches.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Plan {
    /// The cost of a crossed leader.
    pub crossing: f32,
    /// Of being out of view.
    pub off: f32,
    /// Of the offset's path. A higher one is calmer.
    pub travel: f32,
    /// Of the label's path beyond its object's.
    pub dist: f32,
    /// Of the goal's distance from where the label belongs, squared.
    pub offset: f32,
    /// Seconds in which the weight of the future falls to 1/e.
    pub horizon: f32,
    /// How far around touching an overlap fades now, in half-sizes.
    pub blur: f32,
    /// How much that grows for each second ahead.
    pub blur_growth: f32,
    /// The rate of a slow glide, in 1/s.
    pub slow: f32,
    /// Of a quick one.
    pub quick: f32,
}

impl Default for Plan {
    fn default() -> Self {
        Self {
            crossing: 2.9,
            off: 0.25,
            travel: 0.073,
            dist: 0.049,
            offset: 0.012,
            horizon: 0.27,
            blur: 0.1,
            blur_growth: 0.13,
            slow: 1.2,
            quick: 7.8,
        }
    }
}

impl Plan {
    /// The settings tuned for boxes on a screen. The default ones are for a world.
    pub fn for_tracks() -> Self {
        Self {
            crossing: 0.55,
            off: 0.0,
            travel: 0.025,
            dist: 0.01,
            offset: 0.02,
            horizon: 0.7,
            blur: 0.1,
            blur_growth: 0.3,
            slow: 2.0,
            quick: 6.0,
        }
    }
}

impl BuiltIn for Plan {
    fn tuned(kind: Kind) -> Self {
        if kind == Kind::Tracks { Self::for_tracks() } else { Self::default() }
    }

    fn set(&mut self, key: &str, value: &str) -> Result<(), Error> {
        settings::assign(self, Self::NAME, key, value)
    }
}

/// A label's object and label at each of the moments.
type Future = [Obstacle; MOMENTS.len()];

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Memory {
    clock: DecisionClock,
    #[serde(skip)]
    futures: Vec<Future>,
    /// Counts plans, so that each tries other goals than the last.
    round: u32,
}

impl Steer for Plan {
    type Memory = Memory;
    const NAME: &'static str = "plan";

    fn steer(&self, board: &mut Board, context: &Context, memory: &mut Memory) {
        let Memory { clock, futures, round } = memory;
        if !clock.tick(context.dt, INTERVAL) {
            return;
        }
        let count = board.labels().len();
        futures.clear();
        futures.extend((0..count).map(|index| future(board, index)));
        // The second sweep lets early labels answer what later ones chose.
        for _ in 0..2 {
            *round = round.wrapping_add(1);
            for index in 0..count {
                let Glide { goal, rate } = self.choose(board, index, futures, *round);
                board.drive(index, Drive::Approach { goal, rate });
                futures[index] = future(board, index);
            }
        }
    }

    fn validate(&self) -> Result<(), InvalidSetting> {
        within("plan.crossing", self.crossing, 0.0..=1e6)?;
        within("plan.off", self.off, 0.0..=1e6)?;
        within("plan.travel", self.travel, 0.0..=1e6)?;
        within("plan.dist", self.dist, 0.0..=1e6)?;
        within("plan.offset", self.offset, 0.0..=1e6)?;
        within("plan.blur_growth", self.blur_growth, 0.0..=1e6)?;
        within("plan.horizon", self.horizon, 1e-3..=1e3)?;
        within("plan.blur", self.blur, 1e-3..=1e3)?;
        within("plan.slow", self.slow, 1e-3..=1e3)?;
        within("plan.quick", self.quick, 1e-3..=1e3)
    }
}

#[derive(Clone, Copy)]
struct Glide {
    goal: Vec2,
    rate: f32,
}

impl Glide {
    fn of(board: &Board, index: usize) -> Self {
        match board.labels()[index].drive {
            Drive::Approach { goal, rate } => Self { goal, rate },
            _ => Self { goal: board.labels()[index].offset, rate: 1.0 },
        }
    }
}

/// The offset on one axis after gliding for `time`, in which the share `done` of a free glide is done.
#[inline]
fn glided(from: f32, goal: f32, done: f32, most: f32) -> f32 {
    from + ((goal - from) * done).max(-most).min(most)
}

fn future(board: &Board, index: usize) -> Future {
    let label = &board.labels()[index];
    let item = &board.picture().items()[index];
    let Glide { goal, rate } = Glide::of(board, index);
    MOMENTS.map(|time| {
        let done = 1.0 - (-rate * time).exp();
        let offset =
            [0, 1].map(|axis| glided(label.offset[axis], goal[axis], done, label.limits.range(time)));
        item.ahead(time, item.label_at(offset.into()))
    })
}

/// A label's neighbours at each moment.
struct Surroundings {
    others: [[Obstacle; MAX_OBSTACLES]; MOMENTS.len()],
    count: usize,
}

impl Surroundings {
    fn new(neighbours: &Neighbours, futures: &[Future]) -> Self {
        let mut all = Self { others: [[Obstacle::default(); MAX_OBSTACLES]; MOMENTS.len()], count: 0 };
        for other in neighbours.iter() {
            for (others, obstacle) in all.others.iter_mut().zip(futures[other]) {
                others[all.count] = obstacle;
            }
            all.count += 1;
        }
        all
    }
}

impl Plan {
    fn choose(&self, board: &Board, index: usize, futures: &[Future], round: u32) -> Glide {
        if !board.picture().items()[index].visible {
            return Glide { goal: Vec2::ZERO, rate: self.slow };
        }
        let label = &board.labels()[index];
        let room = label.limits.room;
        let surroundings = Surroundings::new(&board.picture().neighbours(index), futures);
        let present = Glide::of(board, index).goal;
        // Golden-angle spirals and a sliding lattice, so that over a few plans every place is tried.
        let phase = (round % 1024) as f32;
        let near = std::array::from_fn(|lane| match lane {
            0 => present,
            1 => label.offset,
            2 => room.home(),
            _ => {
                let direction = Vec2::from_angle((lane as f32 + phase * 13.0) * 2.4);
                present + direction * (lane - 2) as f32 * 0.035 * label.limits.unit
            }
        });
        let far = room.sample((Vec2::new(0.7549, 0.5698) * phase).fract());
        let mut best = Glide { goal: present, rate: self.slow };
        let mut least = f32::INFINITY;
        for goals in [near, far] {
            let goals = goals.map(|goal| room.confine(goal));
            for rate in [self.slow, self.quick] {
                let costs = self.costs(board, index, &goals, rate, &surroundings);
                for (goal, cost) in goals.into_iter().zip(costs) {
                    if cost < least {
                        best = Glide { goal, rate };
                        least = cost;
                    }
                }
            }
        }
        best
    }

    fn costs(
        &self,
        board: &Board,
        index: usize,
        goals: &[Vec2; LANES],
        rate: f32,
        around: &Surroundings,
    ) -> Lanes {
        let label = &board.labels()[index];
        let limits = label.limits;
        let mut costs =
            goals.map(|goal| self.offset * (limits.room.strain(goal) / limits.unit).length_squared());
        let mut earlier = [[label.offset.x; LANES], [label.offset.y; LANES]];
        let mut before = 0.0;
        for (time, others) in MOMENTS.into_iter().zip(&around.others) {
            let done = 1.0 - (-rate * time).exp();
            let most = limits.range(time);
            let offsets =
                [0, 1].map(|axis| goals.map(|goal| glided(label.offset[axis], goal[axis], done, most)));
            let blur = self.blur + self.blur_growth * time;
            let hazards = forecast(board.picture(), index, &offsets, time, &others[..around.count], blur);
            let weight = (-time / self.horizon).exp();
            let carried = label.carried_velocity() * (time - before);
            for (lane, cost) in costs.iter_mut().enumerate() {
                let step =
                    Vec2::new(offsets[0][lane] - earlier[0][lane], offsets[1][lane] - earlier[1][lane]);
                let harm = hazards.overlaps[lane]
                    + self.crossing * hazards.crossings[lane]
                    + self.off * (hazards.outside[lane] * 4.0).min(1.0);
                let motion = self.travel * step.length() + self.dist * (step + carried).length() * weight;
                *cost += weight * harm * (time - before) / self.horizon + motion / limits.unit;
            }
            earlier = offsets;
            before = time;
        }
        costs
    }
}
