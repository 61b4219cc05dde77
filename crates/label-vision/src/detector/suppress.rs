//! Of several boxes around one thing, the strongest stays.

use glam::{Mat2, Vec2};
use label_env::Rect;

/// The most detections in a frame.
const MOST: usize = 300;

/// A box before the weak and the repeated ones are dropped.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    /// Before it is turned about its centre.
    pub rect: Rect,
    /// In radians, from x towards y.
    pub angle: f32,
    pub class: usize,
    pub score: f32,
}

/// What makes a box the duplicate of a stronger one of its class.
#[derive(Clone, Copy)]
pub(super) enum Suppression {
    /// Nothing, as the model has seen to it.
    None,
    /// An intersection over union above this, with a box that was kept.
    Upright(f32),
    /// A probabilistic overlap above this, even with a box that was dropped, as in Ultralytics' "fast" way.
    Oriented(f32),
}

impl Suppression {
    /// Those that stay, strongest first.
    pub fn apply(self, mut candidates: Vec<Candidate>) -> Vec<Candidate> {
        candidates.sort_by(|a, b| b.score.total_cmp(&a.score));
        let mut kept: Vec<Candidate> = Vec::new();
        for (index, candidate) in candidates.iter().enumerate() {
            let same_class = |other: &&Candidate| other.class == candidate.class;
            let is_duplicate = match self {
                Self::None => false,
                Self::Upright(most) => {
                    let mut rivals = kept.iter().filter(same_class);
                    rivals.any(|rival| rival.rect.intersection_over_union(&candidate.rect) > most)
                }
                Self::Oriented(most) => {
                    let mut rivals = candidates[..index].iter().filter(same_class);
                    rivals.any(|rival| rival.probabilistic_overlap(candidate) > most)
                }
            };
            if !is_duplicate {
                kept.push(*candidate);
            }
            if kept.len() == MOST {
                break;
            }
        }
        kept
    }
}

impl Candidate {
    /// The least upright rectangle around it.
    pub fn bounds(&self) -> Rect {
        Rect { centre: self.rect.centre, half: Mat2::from_angle(self.angle).abs() * self.rect.half }
    }

    /// ProbIoU: 1 less the Hellinger distance of two Gaussians, with the boxes' means and covariances.
    fn probabilistic_overlap(&self, other: &Self) -> f32 {
        let apart = self.rect.centre - other.rect.centre;
        let pooled = (self.covariance() + other.covariance()) / 2.0;
        let own_spread = (self.covariance().determinant() * other.covariance().determinant()).sqrt();
        let of_means = apart.dot(pooled.inverse() * apart) / 8.0;
        let of_shapes = (pooled.determinant() / own_spread).ln() / 2.0;
        // Rounding can take the Bhattacharyya distance of equal boxes below 0.
        let distance = (of_means + of_shapes).abs();
        1.0 - (1.0 - (-distance).exp()).sqrt()
    }

    /// Of points spread evenly over it.
    fn covariance(&self) -> Mat2 {
        let turn = Mat2::from_angle(self.angle);
        let variance: Vec2 = self.rect.size() * self.rect.size() / 12.0;
        turn * Mat2::from_diagonal(variance) * turn.transpose()
    }
}
