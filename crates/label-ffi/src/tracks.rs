use crate::LabelStatus;
use crate::boundary::{array, choice, create, free, guarded, required, results};
use label_place::{Kind, Method, TrackPlacer, TrackedBox, TracksConfig, Vec2};
use std::ffi::c_char;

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
        let usual = label_tracks_config();
        let &LabelTracksConfig { reach, max_speed, max_acceleration, least_distance, memory, fade } =
            config.unwrap_or(&usual);
        let config =
            TracksConfig { reach, max_speed, max_acceleration, least_distance, memory, fade: fade != 0 };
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
        tracks.boxes.extend(boxes.iter().map(|given| TrackedBox {
            priority: given.priority,
            ..TrackedBox::new(given.id, given.rect, given.label_size)
        }));
        for (out, label) in
            placements.iter_mut().zip(tracks.placer.place(Vec2::new(width, height), dt, &tracks.boxes)?)
        {
            let (corner, size) = (label.rect.min(), label.rect.half * 2.0);
            out.write(LabelBoxPlacement {
                id: label.id,
                rect: [corner.x, corner.y, size.x, size.y],
                leader: label.leader().0.into(),
                opacity: label.opacity,
            });
        }
        Ok(())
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
