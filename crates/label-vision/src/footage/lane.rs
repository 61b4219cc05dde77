//! One placer's way through a video. It may answer some frames late.

use super::PlacedLabels;
use crate::Error;
use glam::Vec2;
use label_place::{BoxLabel, Coherence, DelayedTrackPlacer, Method, SaliencyMap, TrackedBox};
use std::collections::VecDeque;
use std::time::{Duration, Instant};

/// All that any placer is told of one frame.
pub(super) struct PlacerInput<'a> {
    pub size: Vec2,
    pub dt: f32,
    pub boxes: &'a [TrackedBox],
    /// The same boxes, where optical flow has them.
    pub steadied: &'a [TrackedBox],
    pub saliency: Option<&'a SaliencyMap>,
}

pub(super) struct Lane<'a> {
    placer: &'a mut DelayedTrackPlacer,
    /// Its answers that have not been taken, oldest first.
    answers: VecDeque<PlacedLabels>,
    /// Since its last answer.
    placing: Duration,
}

impl<'a> Lane<'a> {
    pub fn new(placer: &'a mut DelayedTrackPlacer) -> Self {
        Self { placer, answers: VecDeque::new(), placing: Duration::ZERO }
    }

    pub fn feed(&mut self, input: &PlacerInput) -> Result<(), Error> {
        self.placer.set_saliency(input.saliency.filter(|_| uses_saliency(self.placer)).cloned());
        let boxes = if uses_flow(self.placer) { input.steadied } else { input.boxes };
        let mut start = Instant::now();
        let mut due = self.placer.place(input.size, input.dt, boxes)?.map(<[_]>::to_vec);
        while due.is_some() {
            self.note(due, start);
            start = Instant::now();
            due = self.placer.next_due().map(<[_]>::to_vec);
        }
        self.placing += start.elapsed();
        Ok(())
    }

    /// Has the placer answer its oldest frame now, as no more will come.
    pub fn flush(&mut self) {
        let start = Instant::now();
        let labels = self.placer.flush().map(<[_]>::to_vec);
        self.note(labels, start);
    }

    pub fn has_answer(&self) -> bool {
        !self.answers.is_empty()
    }

    /// The oldest answer, whose frame had these true `boxes`.
    pub fn take(&mut self, boxes: &[TrackedBox]) -> Option<PlacedLabels> {
        let mut answer = self.answers.pop_front()?;
        // Labels are drawn and measured against the true boxes, not the steadied ones.
        if uses_flow(self.placer) {
            for label in &mut answer.labels {
                let own = boxes.iter().find(|tracked| tracked.id == label.id);
                label.object = own.map_or(label.object, |tracked| tracked.rect);
            }
        }
        Some(answer)
    }

    fn note(&mut self, labels: Option<Vec<BoxLabel>>, start: Instant) {
        self.placing += start.elapsed();
        if let Some(labels) = labels {
            self.answers.push_back(PlacedLabels { labels, placing: std::mem::take(&mut self.placing) });
        }
    }
}

pub(super) fn uses_saliency(placer: &DelayedTrackPlacer) -> bool {
    matches!(placer.method(), Method::Saliency(_))
}

pub(super) fn uses_flow(placer: &DelayedTrackPlacer) -> bool {
    matches!(placer.method(), Method::Saliency(overlays) if overlays.coherence == Coherence::Flow)
}
