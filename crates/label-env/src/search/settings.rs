use crate::setting::is_zero;
use crate::{InvalidSetting, Kind, within};
use serde::{Deserialize, Serialize};

/// What a search looks at, and what it pays for. A price is in overlaps, or in seconds of overlap if it is
/// paid once. Lengths are in reaches unless they say otherwise. The default is tuned for a world,
/// where [`Search::for_kind`] is quicker.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Search {
    /// For how many intervals each next velocity is tried exactly, before the lattice takes over.
    pub trial: usize,
    /// Seconds between decisions.
    pub interval: f32,
    /// Seconds that it looks ahead.
    pub ahead: f32,
    /// The time between two moments that are judged, as a share of how far ahead they are.
    pub spacing: f32,
    /// Seconds in which the weight of the future falls to 1/e.
    pub horizon: f32,
    /// Seconds that the last moment counts for, besides its own.
    pub tail: f32,
    /// The price of a crossed leader.
    pub crossing: f32,
    /// Of being out of view.
    pub off: f32,
    /// Of being away from where the label belongs: in a world for the distance squared, and on tracks for
    /// leaving its preferred side.
    pub offset: f32,
    /// Of the next move's path. A higher one is calmer.
    pub travel: f32,
    /// Of the path after that.
    pub later_travel: f32,
    /// Of changing the velocity by one reach a second.
    pub accel: f32,
    /// Of starting to move.
    pub start: f32,
    /// Of moving at all.
    pub moving: f32,
    /// Seconds in which a label takes on a new velocity, but for 1/e.
    pub ease: f32,
    /// The share of the top speed that later moves may count on.
    pub later_speed: f32,
    /// How far around touching an overlap fades now, in label heights.
    pub blur: f32,
    /// How much that grows for each second ahead.
    pub blur_growth: f32,
    /// And for each label height that its object is expected to go.
    pub blur_travel: f32,
    /// How far a crossing fades, as a share of that.
    pub crossing_blur: f32,
    /// What touching counts as: 0.5 is fair, and 1 keeps the whole blur clear.
    pub margin: f32,
    /// Seconds over which an object's acceleration is averaged.
    pub noticing: f32,
    /// Seconds in which that acceleration is expected to fade to 1/e.
    pub turning: f32,
    /// A label at rest does not search while staying costs less than this.
    pub tolerance: f32,
    /// Seconds for which one that need not leave yet does not search again, unless things get worse.
    pub patience: f32,
    /// How firmly an untrained policy keeps to the cheapest move.
    pub sharpness: f32,
    /// In a world, whether it tries a quarter as many places beyond the next moments, which is much quicker.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub coarse: bool,
    /// Whether a label at rest stays without asking its policy, if that is its cheapest move.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub trust_staying: bool,
    /// On tracks, the price of lying on another label.
    #[serde(default)]
    pub overlap: f32,
    /// Of lying on other boxes at all.
    #[serde(default)]
    pub cover: f32,
    /// Of hiding one whole box. A part of it costs that part.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub buried: f32,
    /// Of lying on its own.
    #[serde(default)]
    pub own: f32,
    /// Of being nearer to another box than to its own.
    #[serde(default)]
    pub astray: f32,
    /// Of a leader that runs through a label.
    #[serde(default)]
    pub pierced: f32,
    /// Of the gap to its box, for each label height.
    #[serde(default)]
    pub gap: f32,
}

impl Default for Search {
    fn default() -> Self {
        Self {
            trial: 1,
            interval: 0.04,
            ahead: 0.65,
            spacing: 0.2,
            horizon: 0.78,
            tail: 0.095,
            crossing: 1.4,
            off: 0.3,
            offset: 0.001,
            travel: 0.019,
            later_travel: 0.021,
            accel: 0.0002,
            start: 0.0006,
            moving: 0.03,
            ease: 0.02,
            later_speed: 0.62,
            blur: 0.017,
            blur_growth: 0.12,
            blur_travel: 0.1,
            crossing_blur: 0.18,
            margin: 0.5,
            noticing: 0.045,
            turning: 0.2,
            tolerance: 0.014,
            patience: 0.1,
            sharpness: 20.0,
            coarse: false,
            trust_staying: false,
            overlap: 0.0,
            cover: 0.0,
            buried: 0.0,
            own: 0.0,
            astray: 0.0,
            pierced: 0.0,
            gap: 0.0,
        }
    }
}

impl Search {
    /// The most intervals of a trial.
    pub(super) const LONGEST_TRIAL: usize = 5;

    /// The settings that are tuned for a forecast of `kind`.
    pub fn for_kind(kind: Kind) -> Self {
        if kind == Kind::Tracks { Self::for_tracks() } else { Self { coarse: true, ..Self::default() } }
    }

    /// Those for a world with a learned forecaster, whose own doubt is most of the blur.
    pub fn with_forecaster() -> Self {
        Self {
            ahead: 0.9,
            travel: 0.026,
            later_travel: 0.026,
            // A policy softens the moves, so the search may offer brisker ones.
            accel: 0.0001,
            ease: 0.012,
            later_speed: 0.7,
            blur: 0.04,
            blur_growth: 0.0,
            blur_travel: 0.0,
            crossing_blur: 0.3,
            patience: 0.14,
            coarse: true,
            trust_staying: true,
            ..Self::default()
        }
    }

    /// Those for a future that is known.
    pub fn knowing(kind: Kind) -> Self {
        if kind == Kind::Tracks { Self::knowing_tracks() } else { Self::knowing_world() }
    }

    /// Those for tags. A tag belongs above its object, more than a label of a box does.
    pub fn for_tags() -> Self {
        Self {
            // A camera does not keep to a forecast, so it looks less far ahead, and more often.
            interval: 0.066,
            ahead: 0.81,
            tail: 2.03,
            tolerance: 0.004,
            offset: 0.033,
            travel: 0.018,
            later_travel: 0.025,
            // An overlap costs a tag its place.
            overlap: 8.0,
            cover: 0.3,
            buried: 1.5,
            own: 0.8,
            // Stacked above a crowd, leaders must pass behind other tags, and any tag is near somebody else.
            astray: 0.0,
            pierced: 0.054,
            gap: 0.0192,
            ..Self::by_cover()
        }
    }

    fn knowing_world() -> Self {
        Self {
            ahead: 2.0,
            spacing: 0.07,
            horizon: 2.4,
            crossing: 1.5,
            travel: 0.015,
            later_travel: 0.02,
            later_speed: 0.48,
            blur: 0.011,
            blur_growth: 0.02,
            margin: 0.7,
            tolerance: 0.0075,
            coarse: true,
            ..Self::default()
        }
    }

    /// Whether these are the usual settings for tracks, today's or those that stored policies carry.
    #[doc(hidden)]
    pub fn is_for_tracks(&self) -> bool {
        [Self::for_tracks(), Self::by_cover()].contains(self)
    }

    /// Whether it needs settings that version 2 of the stored formats lacks.
    #[doc(hidden)]
    pub fn needs_version_3(&self) -> bool {
        self.coarse || self.trust_staying || self.buried != 0.0
    }

    fn for_tracks() -> Self {
        Self {
            spacing: 0.35,
            crossing: 0.35,
            offset: 0.018,
            blur_growth: 0.09,
            tolerance: 0.012,
            patience: 0.25,
            overlap: 4.0,
            cover: 0.025,
            buried: 1.3,
            astray: 0.23,
            pierced: 0.7,
            gap: 0.054,
            ..Self::by_cover()
        }
    }

    /// For tracks, with no price on how much of a box is hidden.
    fn by_cover() -> Self {
        Self {
            interval: 0.1,
            ahead: 1.8,
            spacing: 0.55,
            horizon: 1.0,
            tail: 1.4,
            crossing: 0.26,
            offset: 0.022,
            travel: 0.009,
            later_travel: 0.0125,
            accel: 0.0002,
            start: 0.001,
            moving: 0.005,
            ease: 0.04,
            later_speed: 0.85,
            blur: 0.03,
            blur_growth: 0.08,
            blur_travel: 0.028,
            margin: 0.9,
            tolerance: 0.016,
            patience: 0.35,
            overlap: 2.0,
            cover: 0.24,
            own: 0.2,
            astray: 0.14,
            pierced: 0.27,
            gap: 0.048,
            crossing_blur: 0.43,
            ..Self::default()
        }
    }

    fn knowing_tracks() -> Self {
        Self {
            ahead: 2.0,
            spacing: 0.2,
            horizon: 3.0,
            tail: 3.0,
            offset: 0.006,
            blur: 0.02,
            blur_growth: 0.02,
            tolerance: 0.004,
            ..Self::for_tracks()
        }
    }

    /// Checks that every setting can be used. Errors call it `section`.
    pub fn validate(&self, section: &str) -> Result<(), InvalidSetting> {
        within(&format!("{section}.trial"), self.trial, 1..=Self::LONGEST_TRIAL)?;
        let settings = [
            ("interval", self.interval, 0.001..=1.0),
            ("ahead", self.ahead, 0.0..=60.0),
            ("spacing", self.spacing, 0.02..=10.0),
            ("horizon", self.horizon, 0.01..=1e3),
            ("tail", self.tail, 0.0..=1e3),
            ("crossing", self.crossing, 0.0..=1e6),
            ("off", self.off, 0.0..=1e6),
            ("offset", self.offset, 0.0..=1e6),
            ("travel", self.travel, 0.0..=1e6),
            ("later_travel", self.later_travel, 0.0..=1e6),
            ("accel", self.accel, 0.0..=1e6),
            ("start", self.start, 0.0..=1e6),
            ("moving", self.moving, 0.0..=1e6),
            ("ease", self.ease, 1e-3..=10.0),
            ("later_speed", self.later_speed, 0.01..=1.0),
            ("blur", self.blur, 1e-3..=1e3),
            ("blur_growth", self.blur_growth, 0.0..=1e3),
            ("blur_travel", self.blur_travel, 0.0..=1e3),
            ("crossing_blur", self.crossing_blur, 1e-3..=1e3),
            ("margin", self.margin, 0.0..=1.0),
            ("noticing", self.noticing, 1e-3..=1e3),
            ("turning", self.turning, 1e-3..=1e3),
            ("tolerance", self.tolerance, 0.0..=1e6),
            ("patience", self.patience, 0.0..=1e3),
            ("overlap", self.overlap, 0.0..=1e6),
            ("cover", self.cover, 0.0..=1e6),
            ("buried", self.buried, 0.0..=1e6),
            ("own", self.own, 0.0..=1e6),
            ("astray", self.astray, 0.0..=1e6),
            ("pierced", self.pierced, 0.0..=1e6),
            ("gap", self.gap, 0.0..=1e6),
            ("sharpness", self.sharpness, 0.0..=1e6),
        ];
        settings
            .into_iter()
            .try_for_each(|(key, value, range)| within(&format!("{section}.{key}"), value, range))
    }
}
