//! What a label is rewarded for.

mod weights;

pub use weights::{Calm, Clarity, Reward, RewardKind};

use crate::tracks::{FAR_SIDE, NEAR_SIDE, body, hidden_share, is_astray, pierces};
use crate::{Board, Conflicts, Item, Label, Picture, Rect};
use glam::Vec2;

/// A near miss starts where rectangles grown by this factor touch.
const MARGIN: f32 = 1.3;
/// A label counts as moving in full from this many reaches a second.
const MOVING: f32 = 0.12;

/// One label in the frame that was just placed: what a reward judges.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct LabelFrame<'a> {
    /// All labels, and their picture.
    pub board: &'a Board,
    /// Which of them it is.
    pub index: usize,
    /// The seconds that the frame took.
    pub dt: f32,
    /// The acceleration that it asked for, before clipping; zero for a guided policy, and in validation.
    pub action: Vec2,
}

impl<'a> LabelFrame<'a> {
    /// The label at `index` of `board`.
    pub fn new(board: &'a Board, index: usize, dt: f32, action: Vec2) -> Self {
        Self { board, index, dt, action }
    }

    /// Its offset and motion.
    pub fn label(&self) -> &'a Label {
        &self.board.labels()[self.index]
    }

    /// It and its object on screen.
    pub fn item(&self) -> &'a Item {
        &self.board.picture().items()[self.index]
    }

    /// The objects and labels around it on screen, closest first.
    pub fn neighbours(&self) -> impl Iterator<Item = &'a Item> + use<'a> {
        let picture = self.board.picture();
        let indices: Vec<usize> = picture.neighbours(self.index).iter().collect();
        indices.into_iter().map(|other| &picture.items()[other])
    }

    /// What it hides and crosses.
    pub fn conflicts(&self) -> Conflicts {
        self.board.picture().conflicts(self.index)
    }
}

/// Our reward, whole: minus `reward.scale` times what a label pays.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Prices {
    /// For conflicts, and for its path.
    pub reward: Reward,
    /// For restlessness.
    pub calm: Calm,
    /// For not being plainly its box's.
    pub clarity: Clarity,
}

impl Prices {
    /// The three sections of a config together.
    pub fn new(reward: Reward, calm: Calm, clarity: Clarity) -> Self {
        Self { reward, calm, clarity }
    }

    /// What a label earns in a frame.
    pub fn of(&self, frame: &LabelFrame) -> f32 {
        let main = match self.reward.kind {
            RewardKind::Weighted => -self.reward.scale * faults(self, frame).iter().sum::<f32>(),
            RewardKind::Paper => papers_terms(frame).iter().sum(),
        };
        let further = self.calm.cost(frame.label()) + self.clarity.cost(frame.board, frame.index);
        main - self.reward.scale * further
    }

    /// What that is the sum of, each part under the name of its weight.
    pub fn parts(&self, frame: &LabelFrame) -> Vec<(&'static str, f32)> {
        let paid = |(name, cost): (&'static str, f32)| (name, -self.reward.scale * cost);
        let mut parts = match self.reward.kind {
            RewardKind::Weighted => {
                let names = ["overlap", "margin", "crossing", "off", "travel", "offset"];
                Vec::from_iter(names.into_iter().zip(faults(self, frame)).map(paid))
            }
            RewardKind::Paper => {
                Vec::from_iter(["overlap", "crossing", "action"].into_iter().zip(papers_terms(frame)))
            }
        };
        parts.extend(["moving", "accel"].into_iter().zip(restlessness(&self.calm, frame.label())).map(paid));
        if self.clarity != Clarity::default() {
            let costs = ambiguity(&self.clarity, frame.board, frame.index);
            parts.extend(["astray", "pierced", "gap", "side", "buried"].into_iter().zip(costs).map(paid));
        }
        parts
    }
}

/// What it overlaps, in labels.
fn overlaps(picture: &Picture, conflicts: &Conflicts) -> f32 {
    let hidden = picture.rules().hiding_cost(conflicts.objects - u32::from(conflicts.own), conflicts.own);
    conflicts.labels as f32 + hidden
}

fn faults(Prices { reward: weights, clarity, .. }: &Prices, frame: &LabelFrame) -> [f32; 6] {
    let picture = frame.board.picture();
    let mut conflicts = frame.conflicts();
    if clarity.buried > 0.0 {
        conflicts.objects = u32::from(conflicts.own);
    }
    let label = frame.label();
    let reach = label.limits.unit;
    [
        weights.overlap * overlaps(picture, &conflicts),
        weights.margin * near_misses(picture, frame.index),
        weights.crossing * conflicts.crossings as f32,
        weights.off * f32::from(conflicts.off),
        (weights.travel * label.travel + weights.dist * label.extra_path) / (frame.dt * reach),
        weights.offset * (label.limits.room.strain(label.offset) / reach).length_squared(),
    ]
}

fn papers_terms(frame: &LabelFrame) -> [f32; 3] {
    let conflicts = frame.conflicts();
    let term = |count: f32| if count > 0.0 { -0.1 * count } else { 0.1 };
    let within_bounds = if frame.action.abs().max_element() <= 1.0 { 0.001 } else { -0.001 };
    [term(overlaps(frame.board.picture(), &conflicts)), term(conflicts.crossings as f32), within_bounds]
}

fn restlessness(weights: &Calm, label: &Label) -> [f32; 2] {
    let reach = label.limits.unit;
    let speed = label.pace.unwrap_or_default().length() / reach;
    [weights.moving * (speed / MOVING).min(1.0), weights.accel * label.accel.unwrap_or(0.0) / reach]
}

fn ambiguity(weights: &Clarity, board: &Board, index: usize) -> [f32; 5] {
    if *weights == Clarity::default() {
        return [0.0; 5];
    }
    let label = &board.labels()[index];
    let own = &board.picture().items()[index];
    let height = own.label.size().y;
    let gap = label.limits.room.strain(label.offset).length();
    let mut astray = false;
    let mut piercings = 0;
    let mut hidden = 0.0;
    board.picture().within(&own.label.grown(Vec2::splat(gap + 1.0)), |other_index, other| {
        if other_index != index {
            hidden += hidden_share(&own.label, &body(&other.object, height));
            astray |= is_astray(&own.label, &own.object, &other.object);
            piercings += u32::from(other.shown && pierces(&own.label, &own.object, &other.label));
            piercings += u32::from(other.shown && pierces(&other.label, &other.object, &own.label));
        }
    });
    let away = label.offset.distance(label.preferred) / height;
    let aside = (away * NEAR_SIDE).min(1.0) + away * FAR_SIDE;
    [
        weights.astray * f32::from(astray),
        weights.pierced * piercings as f32,
        weights.gap * gap / height,
        weights.side * aside,
        weights.buried * hidden,
    ]
}

/// How deep the label at `index` is in the margins of others, summed; touching counts 1.
fn near_misses(picture: &Picture, index: usize) -> f32 {
    let own = &picture.items()[index];
    if !own.visible {
        return 0.0;
    }
    let depth = |rect: &Rect| {
        let apart = own.label.towards(rect).abs().max_element();
        (1.0 - apart / MARGIN).max(0.0) * MARGIN / (MARGIN - 1.0)
    };
    let shuns_objects = picture.rules().shuns_objects();
    let mut misses = 0.0;
    picture.within(&own.label.scaled(2.0 * MARGIN), |other_index, other| {
        if shuns_objects {
            misses += depth(&other.object);
        }
        if other_index != index {
            misses += depth(&other.label);
        }
    });
    misses
}
