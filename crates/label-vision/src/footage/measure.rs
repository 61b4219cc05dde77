use super::{Footage, LabelStyle, PlacedFrame, PlacedLabels, Playback};
use crate::Error;
use glam::Vec2;
use label_data::BoxTrace;
use label_env::{TrackFigures, TrackTally};
use label_place::DelayedTrackPlacer;
use std::time::Duration;

/// How several placers did on one video.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Evaluation {
    /// In the order of the placers.
    pub measurements: Vec<Measurement>,
    /// As [`Playback::warnings`].
    pub warnings: Vec<String>,
}

/// How one placer did on a video.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Measurement {
    /// The figures that need no pixels.
    pub figures: TrackFigures,
    /// The mean saliency under a shown label, from 0 to 1.
    pub los: f64,
    /// The time spent placing, over all frames.
    pub placing: Duration,
    /// How many frames were placed.
    pub frames: usize,
}

impl Footage {
    /// Measures each of `placers` on the same boxes. The first one's labels go to `trace`. `progress` is
    /// told the share that is done, if the video says how long it is.
    pub fn measure(
        &self,
        placers: &mut [DelayedTrackPlacer],
        style: &LabelStyle,
        mut trace: Option<BoxTrace>,
        mut progress: impl FnMut(f32),
    ) -> Result<Evaluation, Error> {
        let mut tallies = vec![VideoTally::default(); placers.len()];
        let mut playback = Playback::new(self, placers, style, Some(self.open_saliency()?))?;
        playback.drop_pixels();
        while let Some(frame) = playback.advance()? {
            for (tally, placed) in tallies.iter_mut().zip(&frame.placed) {
                tally.count(self.video.size(), &frame, placed);
            }
            if let Some(trace) = &mut trace {
                frame.record(trace)?;
            }
            if let Some(share) = playback.progress() {
                progress(share);
            }
        }
        if let Some(trace) = trace {
            trace.finish()?;
        }
        playback.finish()?;
        let measurements = tallies.iter().map(VideoTally::measurement).collect();
        Ok(Evaluation { measurements, warnings: playback.warnings() })
    }
}

/// One placer's sums over the frames so far.
#[derive(Clone, Default)]
struct VideoTally {
    tracks: TrackTally,
    covered_saliency: f64,
    shown_labels: u64,
    placing: Duration,
    frames: usize,
}

impl VideoTally {
    fn count(&mut self, size: Vec2, frame: &PlacedFrame, placed: &PlacedLabels) {
        let saliency = frame.saliency.as_ref();
        self.tracks.count(size, frame.dt, &placed.labels);
        for label in placed.labels.iter().filter(|label| label.shown()) {
            self.covered_saliency += saliency.map_or(0.0, |map| f64::from(map.mean(&label.rect)));
            self.shown_labels += 1;
        }
        self.placing += placed.placing;
        self.frames += 1;
    }

    fn measurement(&self) -> Measurement {
        Measurement {
            figures: self.tracks.figures(),
            los: self.covered_saliency / self.shown_labels.max(1) as f64,
            placing: self.placing,
            frames: self.frames,
        }
    }
}
