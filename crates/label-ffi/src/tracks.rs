use crate::LabelStatus;
use crate::boundary::{Failure, array, choice, create, free, guarded, required, results};
use label_place::{BoxLabel, Kind, Method, Rect, Side, TrackPlacer, TrackedBox, TracksConfig, Vec2};
use std::ffi::c_char;
use std::num::NonZeroUsize;

/// Places the labels of boxes on a screen. Lengths are pixels from the top left corner.
pub struct LabelTracks {
    placer: TrackPlacer,
    boxes: Vec<TrackedBox>,
}

/// How labels keep to their boxes. Lengths are label heights unless they say otherwise.
#[repr(C)]
pub struct LabelTracksConfig {
    /// The greatest gap between a label and its box; 0 means touching.
    pub reach: f32,
    /// The offset's greatest speed on each axis, per second.
    pub max_speed: f32,
    /// Its greatest acceleration.
    pub max_acceleration: f32,
    /// The distance to keep between labels' centres, in pixels.
    pub least_distance: f32,
    /// Seconds for which the label of a box that has gone is remembered.
    pub memory: f32,
    /// 1 if a label fades out when there is no room for it, else 0.
    pub fade: u32,
}

impl From<&LabelTracksConfig> for TracksConfig {
    fn from(config: &LabelTracksConfig) -> Self {
        let &LabelTracksConfig { reach, max_speed, max_acceleration, least_distance, memory, fade } = config;
        Self { reach, max_speed, max_acceleration, least_distance, memory, fade: fade != 0 }
    }
}

/// A box to label, in one frame.
#[repr(C)]
pub struct LabelBox {
    /// What recognises it from frame to frame.
    pub id: u64,
    /// Its left, top, width and height.
    pub rect: [f32; 4],
    /// Its label's width and height.
    pub label_size: [f32; 2],
    /// When there is no room, the label with the lower one fades out.
    pub priority: f32,
}

impl From<&LabelBox> for TrackedBox {
    fn from(given: &LabelBox) -> Self {
        Self { priority: given.priority, ..Self::new(given.id, given.rect, given.label_size) }
    }
}

/// Where one box's label goes.
#[repr(C)]
pub struct LabelBoxPlacement {
    /// Its box's id.
    pub id: u64,
    /// Its left, top, width and height.
    pub rect: [f32; 4],
    /// Where the line from its centre meets its box.
    pub leader: [f32; 2],
    /// From 0 to 1, as it fades.
    pub opacity: f32,
}

impl From<&BoxLabel> for LabelBoxPlacement {
    fn from(label: &BoxLabel) -> Self {
        let corner = label.rect.min();
        let size = label.rect.size();
        Self {
            id: label.id,
            rect: [corner.x, corner.y, size.x, size.y],
            leader: label.leader().0.into(),
            opacity: label.opacity,
        }
    }
}

/// An area that labels keep off, such as a scoreboard.
#[repr(C)]
pub struct LabelObstacle {
    /// Its left, top, width and height.
    pub rect: [f32; 4],
}

pub(crate) fn rects(obstacles: &[LabelObstacle]) -> Result<Vec<Rect>, Failure> {
    let rect = |(index, obstacle): (usize, &LabelObstacle)| {
        let [left, top, width, height] = obstacle.rect;
        if obstacle.rect.iter().all(|number| number.is_finite()) && width >= 0.0 && height >= 0.0 {
            Ok(Rect::from_corner(Vec2::new(left, top), Vec2::new(width, height)))
        } else {
            Err(Failure::invalid(format!("obstacle {index} must be finite, and its size not negative")))
        }
    };
    obstacles.iter().enumerate().map(rect).collect()
}

/// Where a label stands by its box.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LabelSide {
    /// Above it, flush with its left edge.
    TopLeft = 0,
    /// Above its middle.
    Top = 1,
    /// Above it, flush with its right edge.
    TopRight = 2,
    /// Beside the middle of its left edge.
    Left = 3,
    /// Beside the middle of its right edge.
    Right = 4,
    /// Below it, flush with its left edge.
    BottomLeft = 5,
    /// Below its middle.
    Bottom = 6,
    /// Below it, flush with its right edge.
    BottomRight = 7,
    /// On its centre.
    Centre = 8,
}

/// The side of a `LabelSide`. It crosses as a number, since C may pass any.
pub(crate) fn numbered_side(number: u32) -> Result<Side, Failure> {
    use Side::{Bottom, BottomLeft, BottomRight, Centre, Left, Right, Top, TopLeft, TopRight};
    let sides = [TopLeft, Top, TopRight, Left, Right, BottomLeft, Bottom, BottomRight, Centre];
    let side = sides.get(number as usize).copied();
    side.ok_or_else(|| Failure::invalid(format!("`side` is {number}, which is no `LabelSide`")))
}

/// The usual settings.
#[unsafe(no_mangle)]
pub extern "C" fn label_tracks_config() -> LabelTracksConfig {
    let TracksConfig { reach, max_speed, max_acceleration, least_distance, memory, fade } =
        TracksConfig::default();
    LabelTracksConfig { reach, max_speed, max_acceleration, least_distance, memory, fade: fade.into() }
}

/// Makes a placer. The arguments are as for `label_world_new`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn label_tracks_new(
    method: *const c_char,
    config: Option<&LabelTracksConfig>,
    policy: *const u8,
    policy_size: usize,
    out: *mut *mut LabelTracks,
) -> LabelStatus {
    let make = || {
        // SAFETY: the caller's contract.
        let (name, policy) = unsafe { choice(method, policy, policy_size)? };
        let config = config.map(Into::into).unwrap_or_default();
        Ok(LabelTracks {
            placer: TrackPlacer::new(Method::named(name, Kind::Tracks, policy)?, config)?,
            boxes: Vec::new(),
        })
    };
    // SAFETY: the same.
    unsafe { create(out, make) }
}

/// Places a frame that comes `dt` seconds after the last, and writes `count` placements in the boxes' order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn label_tracks_place(
    tracks: Option<&mut LabelTracks>,
    width: f32,
    height: f32,
    dt: f32,
    boxes: *const LabelBox,
    count: usize,
    placements: *mut LabelBoxPlacement,
) -> LabelStatus {
    guarded(|| {
        let tracks = required(tracks, "tracks")?;
        // SAFETY: the caller's contract.
        let (boxes, placements) =
            unsafe { (array(boxes, count, "boxes")?, results(placements, count, "placements")?) };
        tracks.boxes.clear();
        tracks.boxes.extend(boxes.iter().map(TrackedBox::from));
        for (out, label) in
            placements.iter_mut().zip(tracks.placer.place(Vec2::new(width, height), dt, &tracks.boxes)?)
        {
            out.write(label.into());
        }
        Ok(())
    })
}

/// Keeps labels off these areas from now on, in place of those given before.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn label_tracks_set_obstacles(
    tracks: Option<&mut LabelTracks>,
    obstacles: *const LabelObstacle,
    count: usize,
) -> LabelStatus {
    guarded(|| {
        // SAFETY: the caller's contract.
        let obstacles = unsafe { array(obstacles, count, "obstacles")? };
        required(tracks, "tracks")?.placer.set_obstacles(&rects(obstacles)?);
        Ok(())
    })
}

/// Sets the `LabelSide` at which a label stands while that place is free; at first, `LABEL_SIDE_TOP_LEFT`.
#[unsafe(no_mangle)]
pub extern "C" fn label_tracks_set_preferred(tracks: Option<&mut LabelTracks>, side: u32) -> LabelStatus {
    guarded(|| {
        required(tracks, "tracks")?.placer.set_preferred(numbered_side(side)?);
        Ok(())
    })
}

/// As `label_world_limit_searches`. Finding a new label its place counts as a search.
#[unsafe(no_mangle)]
pub extern "C" fn label_tracks_limit_searches(tracks: Option<&mut LabelTracks>, limit: usize) -> LabelStatus {
    guarded(|| {
        required(tracks, "tracks").map(|tracks| tracks.placer.limit_searches(NonZeroUsize::new(limit)))
    })
}

/// While frozen, labels keep their offsets from their boxes.
#[unsafe(no_mangle)]
pub extern "C" fn label_tracks_freeze(tracks: Option<&mut LabelTracks>, frozen: bool) -> LabelStatus {
    guarded(|| required(tracks, "tracks").map(|tracks| tracks.placer.freeze(frozen)))
}

/// Forgets all labels, as after a cut.
#[unsafe(no_mangle)]
pub extern "C" fn label_tracks_reset(tracks: Option<&mut LabelTracks>) -> LabelStatus {
    guarded(|| required(tracks, "tracks").map(|tracks| tracks.placer.reset()))
}

/// Whether a label is at the pixel (x, y). If so, sets `*id`.
#[unsafe(no_mangle)]
pub extern "C" fn label_tracks_hit(
    tracks: Option<&LabelTracks>,
    x: f32,
    y: f32,
    id: Option<&mut u64>,
) -> bool {
    tracks
        .and_then(|tracks| tracks.placer.hit(Vec2::new(x, y)))
        .map(|found| id.map(|id| *id = found))
        .is_some()
}

/// Frees a placer, which may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn label_tracks_free(tracks: *mut LabelTracks) {
    // SAFETY: the caller's contract.
    unsafe { free(tracks) }
}
