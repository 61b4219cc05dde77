use crate::methods::Steering;
use crate::{Context, Error, Method, Resumable, SaliencyMap, StateVisitor};
use label_env::{
    BoxLabel, Kind, Recording, Rect, RepeatedId, Side, TrackedBox, Tracks, TracksConfig, Vec2, within,
};
use std::num::NonZeroUsize;

/// Places the labels of boxes on a screen, one frame at a time. All lengths are pixels, from the frame's
/// top left corner with y down.
///
/// ```
/// use label_place::{Kind, Method, TrackPlacer, TrackedBox, TracksConfig};
///
/// let mut placer = TrackPlacer::new(Method::best(Kind::Tracks), TracksConfig::default())?;
/// let boxes = [TrackedBox::new(1, [600.0, 0.0, 40.0, 90.0], [102.0, 34.0])];
/// let label = placer.place([640.0, 480.0].into(), 1.0 / 30.0, &boxes)?[0];
/// assert!(label.rect.max().x <= 640.0 && label.rect.min().y >= 0.0);
/// assert_eq!(placer.hit(label.rect.centre), Some(1));
/// # Ok::<(), label_place::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TrackPlacer {
    method: Method,
    steering: Box<dyn Steering>,
    pub(crate) tracks: Tracks,
    preferred: Side,
    saliency: Option<SaliencyMap>,
    labels: Vec<BoxLabel>,
    ids: Vec<u64>,
}

impl TrackPlacer {
    /// The size of a label whose track states none, in pixels.
    pub const USUAL_LABEL: Vec2 = Vec2::new(102.0, 34.0);

    /// A placer that has seen no frame yet.
    pub fn new(method: Method, config: TracksConfig) -> Result<Self, Error> {
        method.require_live()?;
        Self::with_any_delay(method, config)
    }

    pub(super) fn with_any_delay(method: Method, config: TracksConfig) -> Result<Self, Error> {
        config.validate()?;
        method.validate(Kind::Tracks)?;
        let mut tracks = Tracks::new(config);
        if let Some(search) = method.search_settings() {
            tracks.start_by(search);
        }
        Ok(Self {
            steering: method.start(),
            method,
            tracks,
            preferred: Side::default(),
            saliency: None,
            labels: Vec::new(),
            ids: Vec::new(),
        })
    }

    /// Places the labels of a frame of `size` that comes `dt` seconds after the last, in the order of `boxes`.
    ///
    /// A box that is not finite, or has left the frame, gets a label that is not shown. One that drops out for a
    /// while finds its label where it was. A label whose size changes grows at once, and shrinks seconds later.
    pub fn place(&mut self, size: Vec2, dt: f32, boxes: &[TrackedBox]) -> Result<&[BoxLabel], Error> {
        self.place_knowing(size, dt, boxes, &Recording::default())
    }

    pub(super) fn place_knowing(
        &mut self,
        size: Vec2,
        dt: f32,
        boxes: &[TrackedBox],
        recording: &Recording,
    ) -> Result<&[BoxLabel], Error> {
        check_frame(size)?;
        // `none` takes no part in the tracks, whose labels keep in view and give way.
        if matches!(self.method, Method::None) {
            check_ids(
                &mut self.ids,
                boxes.iter().filter(|tracked| tracked.is_usable()).map(|tracked| tracked.id),
            )?;
        } else {
            self.tracks.advance_knowing(size, dt, boxes, recording)?;
            self.steering
                .steer(&mut self.tracks, &Context { dt, saliency: self.saliency.as_ref(), recording });
        }
        self.labels.clear();
        for tracked in boxes {
            let mut label = BoxLabel::on_corner(tracked);
            if !tracked.is_in_frame(size) {
                label.opacity = 0.0;
            } else if let Some(index) = self.tracks.find(tracked.id) {
                label = self.tracks.placed(index);
            } else {
                label.rect.centre += self.preferred.place(&tracked.rect, tracked.label_size)
                    - Side::TopLeft.place(&tracked.rect, tracked.label_size);
            }
            self.labels.push(label);
        }
        Ok(&self.labels)
    }

    /// Keeps labels off these areas, such as a scoreboard, from the next frame on. One that cannot get off fades.
    pub fn set_obstacles(&mut self, obstacles: &[Rect]) {
        self.tracks.set_obstacles(obstacles);
    }

    /// Says where on its box a label sits when that is free. The methods that search heed it, and `none`.
    pub fn set_preferred(&mut self, side: Side) {
        self.preferred = side;
        self.tracks.set_preferred(side);
    }

    /// Gives the `saliency` method the map for the frames from now on. Without one, all places are alike.
    pub fn set_saliency(&mut self, map: Option<SaliencyMap>) {
        self.saliency = map;
    }

    /// Lets at most `limit` labels search in each frame, which bounds its time; none for no limit. Those whose paths
    /// look worst search first, and the others keep to the paths that they have. Finding a new label its place counts
    /// as a search.
    pub fn limit_searches(&mut self, limit: Option<NonZeroUsize>) {
        self.tracks.set_search_limit(limit);
    }

    /// While frozen, labels keep their offsets from their boxes and do not fade, so that they are easy to click.
    pub fn freeze(&mut self, frozen: bool) {
        self.tracks.freeze(frozen);
    }

    /// The id of the shown label at `point`; of several, the one whose centre is nearest.
    pub fn hit(&self, point: Vec2) -> Option<u64> {
        let distance = |label: &BoxLabel| label.rect.centre.distance(point);
        let under = self.labels.iter().filter(|label| label.shown() && label.rect.contains(point));
        let nearest = under.min_by(|a, b| distance(a).total_cmp(&distance(b)).then(a.id.cmp(&b.id)))?;
        Some(nearest.id)
    }

    /// Forgets all labels and the saliency map, as after a cut to another scene. A frozen placer stays frozen.
    pub fn reset(&mut self) {
        self.tracks.clear();
        self.saliency = None;
        self.labels.clear();
        self.steering.reset();
    }

    /// The last frame's labels.
    pub fn labels(&self) -> &[BoxLabel] {
        &self.labels
    }

    /// Its method.
    pub fn method(&self) -> &Method {
        &self.method
    }

    /// The last frame in full, for this workspace's other crates.
    #[doc(hidden)]
    pub fn tracks(&self) -> &Tracks {
        &self.tracks
    }
}

impl Resumable for TrackPlacer {
    fn visit_state<V: StateVisitor>(&mut self, visitor: &mut V) -> Result<(), V::Error> {
        let Self { method, steering, tracks, preferred, saliency, labels, ids: _ } = self;
        method.visit_memory(steering.as_mut(), visitor)?;
        visitor.visit(tracks)?;
        visitor.visit(preferred)?;
        visitor.visit(labels)?;
        let mut sums = saliency.clone().map(|map| map.0);
        visitor.visit(&mut sums)?;
        *saliency = sums.map(SaliencyMap);
        Ok(())
    }
}

/// Checks that none of `ids` repeats. They are sorted in `buffer`.
pub(super) fn check_ids(buffer: &mut Vec<u64>, ids: impl Iterator<Item = u64>) -> Result<(), RepeatedId> {
    buffer.clear();
    buffer.extend(ids);
    buffer.sort_unstable();
    buffer.array_windows().find(|[a, b]| a == b).map_or(Ok(()), |[id, _]| Err(RepeatedId(*id)))
}

pub(super) fn check_frame(size: Vec2) -> Result<(), Error> {
    Ok(size.to_array().into_iter().try_for_each(|side| within("the frame's size", side, 1.0..=1e9))?)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The case of `tests/formats/v1`. That release gave new labels other places, so they are put there.
    #[test]
    #[allow(deprecated)]
    fn the_first_releases_policy_steers_as_it_did() {
        let policy =
            crate::Policy::from_bytes(include_bytes!("../../../../tests/formats/v1/tracks.safetensors"));
        let mut placer = TrackPlacer::new(Method::Rl(policy.unwrap()), TracksConfig::default()).unwrap();
        for (id, corner) in (0..).zip([[64.0, 58.958847], [95.0, 187.04115], [199.04115, 90.97942]]) {
            placer.tracks.propose(id, Vec2::from(corner) + TrackPlacer::USUAL_LABEL / 2.0);
        }
        for frame in 1..=12 {
            let left = |id: u64| (100 + id * (30 + frame)) as f32;
            let boxes = [0, 1, 2].map(|id| TrackedBox::new(id, [left(id), 100.0, 30.0, 80.0], [102.0, 34.0]));
            placer.place(Vec2::new(640.0, 480.0), 0.04, &boxes).unwrap();
        }
        for (label, left) in placer.labels().iter().zip([85.38089, 179.64383, 259.17343]) {
            assert!((label.rect.min().x - left).abs() < 0.05, "{label:?}");
        }
    }
}
