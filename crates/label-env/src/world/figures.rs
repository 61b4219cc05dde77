use crate::Board;
use serde::{Deserialize, Serialize};
use std::ops::AddAssign;

/// How good a placement was. All are zero where there were no labels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Figures {
    /// Labels and objects that a label hides, per label per frame. Two overlapping labels count once.
    pub occ: f64,
    /// Leaders that a label's leader crosses, per label per frame. One crossing counts for both labels.
    pub int: f64,
    /// The label's path minus its object's, in metres per label per scene.
    pub dist: f64,
    /// The offset's own path, likewise.
    pub travel: f64,
    /// The share of labels not wholly in view while their object's centre is.
    pub off: f64,
}

impl Figures {
    /// Each figure's name and value, with the decimals that are worth showing.
    pub fn named(&self) -> Vec<(&'static str, f64, usize)> {
        vec![
            ("occ", self.occ, 4),
            ("int", self.int, 4),
            ("dist", self.dist, 2),
            ("travel", self.travel, 2),
            ("off", self.off, 4),
        ]
    }
}

/// An offset that moves slower than this many metres a second is still.
const STILL: f32 = 0.05;

/// How calm a placement was.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Calmness {
    /// The share of steps in which the offset moves slower than 0.05 m/s.
    pub still: f64,
    /// The mean change of the offset's velocity, in m/s².
    pub accel: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Mean {
    sum: f64,
    count: u64,
}

impl Mean {
    fn add(&mut self, value: Option<f64>) {
        self.sum += value.unwrap_or(0.0);
        self.count += u64::from(value.is_some());
    }

    fn join(&mut self, other: Self) {
        self.sum += other.sum;
        self.count += other.count;
    }

    fn value(self) -> f64 {
        self.sum / self.count.max(1) as f64
    }
}

/// Running sums for [`Figures`] and [`Calmness`]. Those of several scenes add up.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    sums: Figures,
    label_frames: u64,
    labels: usize,
    still: Mean,
    accel: Mean,
}

impl Tally {
    /// An empty tally for a scene with this many different objects in all.
    pub fn for_objects(labels: usize) -> Self {
        Self { labels, ..Self::default() }
    }

    /// Counts the present frame.
    pub fn count(&mut self, board: &Board) {
        for (index, label) in board.labels().iter().enumerate() {
            let conflicts = board.picture().conflicts(index);
            self.sums.occ += f64::from(conflicts.labels) / 2.0 + f64::from(conflicts.objects);
            self.sums.int += f64::from(conflicts.crossings);
            self.sums.off += f64::from(conflicts.off);
            self.sums.dist += f64::from(label.extra_path);
            self.sums.travel += f64::from(label.travel);
            self.still.add(label.pace.map(|pace| f64::from(pace.length() < STILL)));
            self.accel.add(label.accel.map(f64::from));
        }
        self.label_frames += board.labels().len() as u64;
    }

    /// How calm it has been so far.
    pub fn calmness(&self) -> Calmness {
        Calmness { still: self.still.value(), accel: self.accel.value() }
    }

    /// The name and value of each figure of both, with the decimals that are worth showing.
    pub fn named(&self) -> Vec<(&'static str, f64, usize)> {
        let Calmness { still, accel } = self.calmness();
        [self.figures().named(), vec![("still", still, 2), ("accel", accel, 1)]].concat()
    }

    /// The figures so far.
    pub fn figures(&self) -> Figures {
        let frames = self.label_frames.max(1) as f64;
        let labels = self.labels.max(1) as f64;
        let Figures { occ, int, dist, travel, off } = self.sums;
        Figures {
            occ: occ / frames,
            int: int / frames,
            dist: dist / labels,
            travel: travel / labels,
            off: off / frames,
        }
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.sums.occ += other.sums.occ;
        self.sums.int += other.sums.int;
        self.sums.dist += other.sums.dist;
        self.sums.travel += other.sums.travel;
        self.sums.off += other.sums.off;
        self.label_frames += other.label_frames;
        self.labels += other.labels;
        self.still.join(other.still);
        self.accel.join(other.accel);
    }
}
