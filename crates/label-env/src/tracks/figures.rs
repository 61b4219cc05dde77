use super::BoxLabel;
use super::clarity::{hidden_share, is_astray, pierces};
use crate::Rect;
use crate::index::{Index, Ranking};
use glam::Vec2;
use std::ops::AddAssign;

/// Rectangles that share less than this many pixels only touch.
const TOUCH: f32 = 1e-3;

/// In label heights, the greatest reach. A wider gap counts as this in `gap_p95`.
const WIDEST_GAP: f32 = 1000.0;

/// How good a placement on boxes was. Shares are of the labels shown, over all frames.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct TrackFigures {
    /// Labels shown over boxes present.
    pub shown: f64,
    /// The share that overlap another label.
    pub overlap: f64,
    /// That cover another object's box.
    pub cover: f64,
    /// That cover their own.
    pub own: f64,
    /// Leaders crossed per label.
    pub int: f64,
    /// The share that are not wholly in the frame.
    pub off: f64,
    /// The labels' path over their boxes' path.
    pub jitter: f64,
    /// Steps in which a label moves over one label height further than its box, per label and minute.
    pub jumps_per_minute: f64,
    /// The 95th percentile of the gap to its own box, in label heights.
    pub gap_p95: f64,
    /// The least distance between two labels' centres in a frame, in pixels, on average over frames.
    pub min_distance: f64,
    /// The share that are over half their height from their own box, and nearer to another.
    pub astray: f64,
    /// The share whose leader's visible part runs through another label.
    pub pierced: f64,
    /// The mean gap to its own box, in label heights.
    pub gap: f64,
    /// The share of a box's area in the frame that labels hide, on average over all boxes.
    pub buried: f64,
}

/// Running sums for [`TrackFigures`], from labels as they were placed.
#[derive(Clone, Debug, Default)]
pub struct TrackTally {
    sums: TrackFigures,
    boxes: u64,
    box_path: f64,
    minutes: f64,
    frames_with_pairs: u64,
    /// How often each gap occurred, in thousandths, so that memory does not grow with a video's length.
    gaps: Vec<u64>,
    /// The last frame's shown labels, in order of id.
    before: Vec<BoxLabel>,
    zones: Index,
    centres: Index,
}

fn overlap(a: &Rect, b: &Rect) -> bool {
    a.shared_size(b).min_element() > TOUCH
}

fn height(label: &BoxLabel) -> f32 {
    label.rect.size().y.max(TOUCH)
}

impl TrackTally {
    /// Counts a frame of `size` pixels that came `dt` seconds after the last.
    pub fn count(&mut self, size: Vec2, dt: f32, labels: &[BoxLabel]) {
        let mut shown: Vec<BoxLabel> = labels.iter().copied().filter(BoxLabel::shown).collect();
        shown.sort_unstable_by_key(|label| label.id);
        self.count_conflicts(size, labels, &shown);
        self.count_buried(size, labels);
        self.count_spacing(&shown);
        for label in &shown {
            self.count_gap(label);
            self.count_step(label, dt);
        }
        self.sums.shown += shown.len() as f64;
        self.boxes += labels.len() as u64;
        self.before = shown;
    }

    fn count_conflicts(&mut self, size: Vec2, labels: &[BoxLabel], shown: &[BoxLabel]) {
        let zone = |label: &BoxLabel| label.rect.union(&label.object).grown(Vec2::ONE);
        self.zones.refill(labels.iter().map(zone).zip(0..));
        let sums = &mut self.sums;
        let mut near: Vec<&BoxLabel> = Vec::new();
        for label in shown {
            near.clear();
            let nearer = label.rect.grown(Vec2::splat(label.rect.gap(&label.object)));
            self.zones.overlapping(&zone(label).union(&nearer), &mut |other| near.push(&labels[other]));
            near.retain(|other| other.id != label.id);
            let rect = &label.rect;
            let shown_near = || near.iter().filter(|other| other.shown());
            sums.overlap += f64::from(shown_near().any(|other| overlap(rect, &other.rect)));
            sums.cover += f64::from(near.iter().any(|other| overlap(rect, &other.object)));
            sums.own += f64::from(overlap(rect, &label.object));
            sums.int += shown_near().filter(|other| label.leader().crosses(&other.leader())).count() as f64;
            sums.astray += f64::from(near.iter().any(|other| is_astray(rect, &label.object, &other.object)));
            sums.pierced += f64::from(shown_near().any(|other| pierces(rect, &label.object, &other.rect)));
            sums.off += f64::from(rect.min().min(size - rect.max()).min_element() < -TOUCH);
        }
    }

    /// `zones` holds those of `labels`.
    fn count_buried(&mut self, size: Vec2, labels: &[BoxLabel]) {
        let frame = Rect::from_corner(Vec2::ZERO, size);
        for BoxLabel { object, .. } in labels {
            let body = Rect::between(frame.nearest(object.min()), frame.nearest(object.max()));
            let mut hidden = 0.0;
            self.zones.overlapping(&body, &mut |other| {
                hidden += if labels[other].shown() { hidden_share(&labels[other].rect, &body) } else { 0.0 };
            });
            self.sums.buried += f64::from(hidden.min(1.0));
        }
    }

    fn count_spacing(&mut self, shown: &[BoxLabel]) {
        self.centres.refill(shown.iter().map(|label| label.rect).zip(0..));
        let to_nearest = |(index, label): (usize, &BoxLabel)| {
            let mut nearest = Ranking::<1>::new();
            self.centres.nearest(label.rect.centre, index, &mut nearest);
            let other = nearest.items().next()?;
            Some(shown[other].rect.centre.distance(label.rect.centre))
        };
        if let Some(least) = shown.iter().enumerate().filter_map(to_nearest).reduce(f32::min) {
            self.sums.min_distance += f64::from(least);
            self.frames_with_pairs += 1;
        }
    }

    fn count_gap(&mut self, label: &BoxLabel) {
        let gap = label.rect.gap(&label.object) / height(label);
        self.sums.gap += f64::from(gap);
        let thousandths = (gap.min(WIDEST_GAP) * 1000.0).round() as usize;
        self.gaps.resize(self.gaps.len().max(thousandths + 1), 0);
        self.gaps[thousandths] += 1;
    }

    fn count_step(&mut self, label: &BoxLabel, dt: f32) {
        let Ok(index) = self.before.binary_search_by_key(&label.id, |label| label.id) else { return };
        let moved = label.rect.centre.distance(self.before[index].rect.centre);
        let followed = label.object.centre.distance(self.before[index].object.centre);
        self.sums.jitter += f64::from(moved);
        self.sums.jumps_per_minute += f64::from(moved - followed > height(label));
        self.box_path += f64::from(followed);
        self.minutes += f64::from(dt) / 60.0;
    }

    /// Ends a scene, so that the next frame is no step from the last.
    pub fn cut(&mut self) {
        self.before.clear();
    }

    /// The figures so far.
    pub fn figures(&self) -> TrackFigures {
        let sums = self.sums;
        let shown = sums.shown.max(1.0);
        let mut below = (0.95 * (shown - 1.0)) as i64;
        let gap = self.gaps.iter().position(|&count| {
            below -= count as i64;
            below < 0
        });
        TrackFigures {
            shown: sums.shown / self.boxes.max(1) as f64,
            overlap: sums.overlap / shown,
            cover: sums.cover / shown,
            own: sums.own / shown,
            int: sums.int / shown,
            off: sums.off / shown,
            jitter: sums.jitter / (self.box_path + 1e-9),
            jumps_per_minute: sums.jumps_per_minute / self.minutes.max(1e-9),
            gap_p95: gap.map_or(0.0, |gap| gap as f64 / 1000.0),
            min_distance: sums.min_distance / self.frames_with_pairs.max(1) as f64,
            astray: sums.astray / shown,
            pierced: sums.pierced / shown,
            gap: sums.gap / shown,
            buried: sums.buried / self.boxes.max(1) as f64,
        }
    }
}

/// Adds the scenes of another tally.
impl AddAssign<&Self> for TrackTally {
    fn add_assign(&mut self, other: &Self) {
        let mut theirs = other.sums;
        for (ours, theirs) in self.sums.sums().into_iter().zip(theirs.sums()) {
            *ours += *theirs;
        }
        self.boxes += other.boxes;
        self.box_path += other.box_path;
        self.minutes += other.minutes;
        self.frames_with_pairs += other.frames_with_pairs;
        self.gaps.resize(self.gaps.len().max(other.gaps.len()), 0);
        self.gaps.iter_mut().zip(&other.gaps).for_each(|(ours, theirs)| *ours += theirs);
    }
}

impl TrackFigures {
    /// Those that a tally sums.
    fn sums(&mut self) -> [&mut f64; 13] {
        let Self {
            shown,
            overlap,
            cover,
            own,
            int,
            off,
            jitter,
            jumps_per_minute,
            gap_p95: _,
            min_distance,
            astray,
            pierced,
            gap,
            buried,
        } = self;
        [
            shown,
            overlap,
            cover,
            own,
            int,
            off,
            jitter,
            jumps_per_minute,
            min_distance,
            astray,
            pierced,
            gap,
            buried,
        ]
    }

    /// Each figure's name and value, with the decimals that are worth showing.
    pub fn named(&self) -> Vec<(&'static str, f64, usize)> {
        vec![
            ("shown", self.shown, 3),
            ("overlap", self.overlap, 3),
            ("cover", self.cover, 3),
            ("own", self.own, 3),
            ("int", self.int, 3),
            ("off", self.off, 3),
            ("jitter", self.jitter, 2),
            ("jumps_per_minute", self.jumps_per_minute, 1),
            ("gap_p95", self.gap_p95, 2),
            ("min_distance", self.min_distance, 0),
            ("astray", self.astray, 3),
            ("pierced", self.pierced, 3),
            ("gap", self.gap, 2),
            ("buried", self.buried, 3),
        ]
    }
}
