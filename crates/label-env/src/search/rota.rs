//! A crowd searches a few labels a frame, so that no frame bears the cost of all.

use std::num::NonZeroUsize;

/// Whose turn it is to search in one frame.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rota {
    labels: usize,
    /// The index of the first whose turn it is.
    first: usize,
    /// How many take a turn in each frame.
    turns: usize,
    dt: f32,
}

impl Rota {
    /// None if all `labels` may search in one frame. Else each gets a turn every `interval`, if `most` allows.
    pub fn new(
        labels: usize,
        most: Option<NonZeroUsize>,
        first: usize,
        dt: f32,
        interval: f32,
    ) -> Option<Self> {
        let most = most.filter(|most| labels > most.get() && dt > 0.0)?;
        let turns = ((labels as f32 * dt / interval).ceil() as usize).clamp(1, most.get());
        Some(Self { labels, first: first % labels, turns, dt })
    }

    /// Seconds between two turns of one label.
    pub fn interval(&self) -> f32 {
        self.dt * self.labels as f32 / self.turns as f32
    }

    /// Seconds until the turn of the label at `index`; none if that is now.
    pub fn wait(&self, index: usize) -> Option<f32> {
        let frames = (index + self.labels - self.first) % self.labels / self.turns;
        (frames > 0).then_some(frames as f32 * self.dt)
    }

    /// Who is first in the next frame.
    pub fn next(&self) -> usize {
        self.first + self.turns
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_label_gets_its_turn_and_no_frame_has_too_many() {
        let mut turns = [0; 100];
        let mut first = 0;
        for _ in 0..10 {
            let rota = Rota::new(100, NonZeroUsize::new(30), first, 0.04, 0.1).unwrap();
            let due: Vec<usize> = (0..100).filter(|&index| rota.wait(index).is_none()).collect();
            assert_eq!(due.len(), 30);
            due.into_iter().for_each(|index| turns[index] += 1);
            first = rota.next();
        }
        assert_eq!(turns, [3; 100]);
    }
}
