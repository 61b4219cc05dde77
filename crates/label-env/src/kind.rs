use serde::{Deserialize, Serialize};

/// What kind of input labels are placed on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// Trajectories on the ground, seen by a camera.
    #[default]
    World,
    /// Boxes or points that move on a screen.
    Tracks,
    /// Still anchors on a map or plot.
    Points,
}

impl std::fmt::Display for Kind {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(match self {
            Self::World => "world",
            Self::Tracks => "tracks",
            Self::Points => "points",
        })
    }
}
