//! What a label knows when it decides. `docs/policy.md` lists every number.

mod paper;
mod probes;
mod screen;

pub(super) use screen::observed_velocity;

use crate::{
    Board, InvalidSetting, Kind, MAX_NEIGHBOURS, MOVE_FEATURES, MOVES, Moves, SEARCH_FEATURES, within,
};
use serde::{Deserialize, Serialize};

/// Which numbers describe a label and its neighbours.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Features {
    /// RL-LABEL's own: positions in ray space, with a token for each object and one for each label.
    Paper,
    /// Positions on screen in label sizes, with one token for an object and its label together.
    Screen,
    /// `Screen`, and what the label would run into at offsets around it.
    Probes,
    /// For points: Reinforced Labels' rays and self-aware vector, which a [`Slider`](crate::Slider) observes.
    Rays,
}

/// What labels observe.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Observation {
    /// Which numbers.
    pub features: Features,
    /// How many of the nearest neighbours get tokens.
    pub neighbours: usize,
}

/// The parts of one label's row: `own` numbers, a mask of `tokens` numbers, then the tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RowShape {
    /// Numbers about the label itself.
    pub own: usize,
    /// Tokens, padding included.
    pub tokens: usize,
    /// Numbers in a token.
    pub token: usize,
}

impl RowShape {
    /// The length of a row.
    pub fn row(&self) -> usize {
        self.own + self.tokens * (1 + self.token)
    }

    /// The shape that a guided policy sees, whose own numbers start with those of its search.
    pub fn guided(&self) -> Self {
        Self { own: SEARCH_FEATURES + self.own, ..*self }
    }

    /// The length of a row that goes on with a prior logit for each move, and then each move's features.
    pub fn row_with_moves(&self) -> usize {
        self.row() + MOVES * (1 + MOVE_FEATURES)
    }
}

/// What a label knows when it decides. [`Observation`] is ours, and a trainer takes any other.
pub trait Observe: Send + Sync {
    /// The parts of a row.
    fn shape(&self) -> RowShape;

    /// Fills in `row`, which starts as zeros, for the label at `index`. It is called only for a visible label.
    fn write(&self, board: &Board, index: usize, row: &mut [f32]);
}

impl dyn Observe + '_ {
    /// Appends the row of the label at `index`. It is all zeros for a label that is not visible.
    pub fn observe(&self, board: &Board, index: usize, rows: &mut Vec<f32>) {
        let start = rows.len();
        rows.resize(start + self.shape().row(), 0.0);
        if board.picture().items()[index].visible {
            self.write(board, index, &mut rows[start..]);
        }
    }

    /// Appends the row of a guided policy, with the `moves` that a search has described. A label that did not
    /// search may only stay.
    pub fn observe_guided(&self, board: &Board, index: usize, moves: Option<&Moves>, rows: &mut Vec<f32>) {
        let start = rows.len();
        let Some(Moves { description, .. }) = moves else {
            rows.resize(start + SEARCH_FEATURES, 0.0);
            self.observe(board, index, rows);
            rows.push(0.0);
            rows.extend([FORBIDDEN; MOVES - 1]);
            rows.resize(start + self.shape().guided().row_with_moves(), 0.0);
            return;
        };
        rows.extend(description.search.map(sane));
        self.observe(board, index, rows);
        // A prior is always finite, and may be as large as the search is sharp.
        rows.extend(description.prior);
        rows.extend(description.moves.as_flattened().iter().copied().map(sane));
    }
}

impl Observe for Observation {
    fn shape(&self) -> RowShape {
        Observation::shape(self)
    }

    fn write(&self, board: &Board, index: usize, row: &mut [f32]) {
        let shape = self.shape();
        let (own, rest) = row.split_at_mut(shape.own);
        let (mask, tokens) = rest.split_at_mut(shape.tokens);
        let neighbours = board.picture().neighbours(index);
        match self.features {
            Features::Rays => return,
            Features::Paper => paper::write(board, index, &neighbours, own, tokens),
            Features::Screen => screen::write(board, index, &neighbours, own, tokens),
            Features::Probes => {
                let (own, probed) = own.split_at_mut(screen::OWN);
                screen::write(board, index, &neighbours, own, tokens);
                probes::write(board, index, &neighbours, probed);
            }
        }
        let tokens_each = shape.tokens / self.neighbours;
        for present in mask.chunks_exact_mut(tokens_each).take(neighbours.iter().count()) {
            present.fill(1.0);
        }
        row.iter_mut().for_each(|value| *value = sane(*value));
    }
}

impl Observation {
    /// Checks that every setting can be used, and on `kind`.
    pub fn validate(&self, kind: Kind) -> Result<(), InvalidSetting> {
        if (self.features == Features::Rays) != (kind == Kind::Points) {
            return Err(InvalidSetting {
                key: "observation.features".into(),
                value: format!("{:?}", self.features).to_lowercase(),
                wanted: "rays for points, and only for points".into(),
            });
        }
        within("observation.neighbours", self.neighbours, 1..=MAX_NEIGHBOURS)
    }

    /// Checks that it holds the velocity that a [`Brake`](crate::Brake) needs.
    pub fn validate_for_brake(&self) -> Result<(), InvalidSetting> {
        if matches!(self.features, Features::Screen | Features::Probes) {
            return Ok(());
        }
        let wanted = "false, unless `observation.features` is screen or probes".into();
        Err(InvalidSetting { key: "brake".into(), value: "true".into(), wanted })
    }

    /// The parts of a row.
    pub fn shape(&self) -> RowShape {
        let tokens = self.neighbours;
        match self.features {
            Features::Paper => RowShape { own: paper::OWN, tokens: 2 * tokens, token: paper::TOKEN },
            Features::Rays => RowShape { own: crate::points::OBSERVED, tokens: 1, token: 1 },
            Features::Screen => RowShape { own: screen::OWN, tokens, token: screen::TOKEN },
            Features::Probes => RowShape { own: screen::OWN + probes::COUNT, tokens, token: screen::TOKEN },
        }
    }

    /// Appends the row of the label at `index`. It is all zeros for a label that is not visible.
    pub fn observe(&self, board: &Board, index: usize, rows: &mut Vec<f32>) {
        <dyn Observe>::observe(self, board, index, rows);
    }

    /// The parts of a guided policy's row.
    pub fn guided_shape(&self) -> RowShape {
        self.shape().guided()
    }

    /// Appends the row of a guided policy, with the `moves` that a search has described.
    pub fn observe_guided(&self, board: &Board, index: usize, moves: Option<&Moves>, rows: &mut Vec<f32>) {
        <dyn Observe>::observe_guided(self, board, index, moves, rows);
    }
}

/// The logit of a move that is never taken.
const FORBIDDEN: f32 = -1e9;

/// Absurd input, such as a position of 1e18, must not reach the network as a NaN.
#[inline]
fn sane(value: f32) -> f32 {
    if value.abs() < 1e3 { value } else { 0.0 }
}
