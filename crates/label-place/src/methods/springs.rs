use super::{BuiltIn, Context, Steer};
use crate::{Error, settings};
use label_env::{Board, Drive, InvalidSetting, Kind, Neighbours, Rect, Vec2, within};
use serde::{Deserialize, Serialize};

/// The paper gives its weights without a unit. We measure in this many parts of a label's width and
/// height, at which a lone label settles just clear of its point.
const PARTS: f32 = 16.0;
/// The share of the force by which an endpoint moves in one iteration.
const STEP: f32 = 0.25;
/// The most parts that it moves.
const LONGEST_STEP: f32 = 2.0;
/// The seconds that one frame's iterations stand for.
const FRAME: f32 = 0.04;

/// Force-directed external labelling of moving objects, from the UAV paper. Each label is an endpoint
/// under six forces. The default weights are the paper's w1 to w6.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Springs {
    /// The spring to its own anchor.
    pub leader: f32,
    /// The repulsion of other endpoints.
    pub endpoints: f32,
    /// The repulsion of all anchors.
    pub anchors: f32,
    /// The spring to where its object's motion would carry it.
    pub projection: f32,
    /// The spring to where it was.
    pub previous: f32,
    /// The pull of all endpoints together, of constant strength.
    pub cohesion: f32,
    /// The most iterations in a frame. Fewer are calmer.
    pub iterations: u32,
}

impl Default for Springs {
    fn default() -> Self {
        Self {
            leader: 0.27,
            endpoints: 1200.0,
            anchors: 395.0,
            projection: 0.86,
            previous: 0.83,
            cohesion: 0.27,
            iterations: 8,
        }
    }
}

impl BuiltIn for Springs {
    fn tuned(_: Kind) -> Self {
        Self::default()
    }

    fn set(&mut self, key: &str, value: &str) -> Result<(), Error> {
        settings::assign(self, Self::NAME, key, value)
    }
}

impl Steer for Springs {
    /// Each label's endpoint.
    type Memory = Vec<Vec2>;
    const NAME: &'static str = "springs";

    fn steer(&self, board: &mut Board, context: &Context, endpoints: &mut Vec<Vec2>) {
        let items = board.picture().items();
        endpoints.clear();
        endpoints.extend(items.iter().map(|item| item.label.centre));
        let middle = endpoints.iter().sum::<Vec2>() / items.len().max(1) as f32;
        for (index, own) in items.iter().enumerate() {
            let neighbours = board.picture().neighbours(index);
            let room = board.labels()[index].limits.room;
            let part = own.label.size() / PARTS;
            for _ in 0..self.iterations {
                let force = self.force(board, index, &neighbours, endpoints, middle);
                let step = (force * STEP).clamp_length_max(LONGEST_STEP);
                if step.length() < 0.01 {
                    break;
                }
                let offset = endpoints[index] + step * part - own.object.centre;
                endpoints[index] = own.object.centre + room.confine(offset);
            }
        }
        for (index, endpoint) in endpoints.iter().enumerate() {
            let way = *endpoint - board.picture().items()[index].label.centre;
            board.drive(index, Drive::Move(way / context.dt.max(FRAME)));
        }
    }

    fn serves(&self, kind: Kind) -> bool {
        kind == Kind::Tracks
    }

    fn validate(&self) -> Result<(), InvalidSetting> {
        within("springs.leader", self.leader, 0.0..=1e9)?;
        within("springs.endpoints", self.endpoints, 0.0..=1e9)?;
        within("springs.anchors", self.anchors, 0.0..=1e9)?;
        within("springs.projection", self.projection, 0.0..=1e9)?;
        within("springs.previous", self.previous, 0.0..=1e9)?;
        within("springs.cohesion", self.cohesion, 0.0..=1e9)?;
        within("springs.iterations", self.iterations, 1..=1000)
    }
}

impl Springs {
    /// The six forces on the endpoint at `index`, in parts. `middle` is the mean of all labels.
    fn force(
        &self,
        board: &Board,
        index: usize,
        neighbours: &Neighbours,
        endpoints: &[Vec2],
        middle: Vec2,
    ) -> Vec2 {
        let items = board.picture().items();
        let own = &items[index];
        let at = endpoints[index];
        let part = own.label.size() / PARTS;
        let spring = |weight: f32, to: Vec2| (to - at) / part * weight;
        let charge = |weight: f32, from: Vec2| {
            let away = (at - from) / part;
            away.normalize_or(Vec2::NEG_Y) * weight / away.length_squared().max(4.0)
        };
        let anchor = anchor(&own.object, at);
        let mut force = spring(self.leader, anchor) + charge(self.anchors, anchor);
        for other in neighbours.iter() {
            force += charge(self.anchors, items[other].object.centre);
            if items[other].shown {
                // Labels in one column would stay in it, so the order of their ids parts them.
                let beside = Vec2::X * part * if other < index { -0.5 } else { 0.5 };
                force += charge(self.endpoints, endpoints[other] + beside);
            }
        }
        let previous = own.label.centre - own.object_velocity * FRAME;
        force += spring(self.projection, own.label.centre) + spring(self.previous, previous);
        force + ((middle - at) / part).clamp_length_max(1.0) * self.cohesion
    }
}

/// A box's anchor is its nearest point; from inside, its centre pushes the label out.
fn anchor(object: &Rect, endpoint: Vec2) -> Vec2 {
    if object.contains(endpoint) {
        endpoint + (object.centre - endpoint).normalize_or(Vec2::Y)
    } else {
        object.nearest(endpoint)
    }
}
