//! The delayed placer for boxes on a screen.

use crate::boundary::{array, create, free, guarded, required};
use crate::delayed::{frame_of, give_back, hindsight};
use crate::tracks::{numbered_side, rects};
use crate::{LabelBox, LabelBoxPlacement, LabelObstacle, LabelStatus, LabelTracksConfig};
use label_place::{BoxLabel, DelayedTrackPlacer, Kind, TrackedBox, Vec2};
use std::num::NonZeroUsize;

/// A `LabelTracks` that gives each frame back late, in order. The method "hindsight" needs one.
pub struct LabelDelayedTracks {
    placer: DelayedTrackPlacer,
    boxes: Vec<TrackedBox>,
    placements: Vec<LabelBoxPlacement>,
}

/// The frame that a `LabelDelayedTracks` gives back.
#[repr(C)]
pub struct LabelTracksFrame {
    /// 1 if there is a frame, else 0.
    pub placed: u32,
    /// In the order of that frame's boxes. They are the placer's, and last until its next call.
    pub placements: *const LabelBoxPlacement,
    /// How many there are.
    pub count: usize,
}

frame_of!(LabelTracksFrame, BoxLabel, LabelBoxPlacement);

/// Makes a placer with the method "hindsight". The arguments are as for `label_delayed_world_new`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn label_delayed_tracks_new(
    seconds: f32,
    config: Option<&LabelTracksConfig>,
    out: *mut *mut LabelDelayedTracks,
) -> LabelStatus {
    let make = || {
        let config = config.map(Into::into).unwrap_or_default();
        let placer = DelayedTrackPlacer::new(hindsight(Kind::Tracks, seconds), config)?;
        Ok(LabelDelayedTracks { placer, boxes: Vec::new(), placements: Vec::new() })
    };
    // SAFETY: the caller's contract.
    unsafe { create(out, make) }
}

/// Takes in a frame as `label_tracks_place` does, and gives back the oldest if that has waited long enough.
/// That is one frame at most: without `label_delayed_tracks_next_due`, the delay grows with every pause.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn label_delayed_tracks_place(
    tracks: Option<&mut LabelDelayedTracks>,
    width: f32,
    height: f32,
    dt: f32,
    boxes: *const LabelBox,
    count: usize,
    frame: *mut LabelTracksFrame,
) -> LabelStatus {
    let place = |tracks: &mut LabelDelayedTracks| {
        // SAFETY: the caller's contract.
        let boxes = unsafe { array(boxes, count, "boxes")? };
        tracks.boxes.clear();
        tracks.boxes.extend(boxes.iter().map(TrackedBox::from));
        let placed = tracks.placer.place(Vec2::new(width, height), dt, &tracks.boxes)?;
        Ok(LabelTracksFrame::of(placed, &mut tracks.placements))
    };
    // SAFETY: the same.
    unsafe { give_back(tracks, "tracks", frame, place) }
}

/// Gives back the oldest frame, if that has waited long enough. After each frame that you give, call it until
/// `placed` is 0: a pause or a drop in the frame rate makes several frames due at once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn label_delayed_tracks_next_due(
    tracks: Option<&mut LabelDelayedTracks>,
    frame: *mut LabelTracksFrame,
) -> LabelStatus {
    // SAFETY: the caller's contract.
    unsafe {
        give_back(tracks, "tracks", frame, |tracks| {
            Ok(LabelTracksFrame::of(tracks.placer.next_due(), &mut tracks.placements))
        })
    }
}

/// Gives back the oldest frame now. At the end, call it until `placed` is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn label_delayed_tracks_flush(
    tracks: Option<&mut LabelDelayedTracks>,
    frame: *mut LabelTracksFrame,
) -> LabelStatus {
    // SAFETY: the caller's contract.
    unsafe {
        give_back(tracks, "tracks", frame, |tracks| {
            Ok(LabelTracksFrame::of(tracks.placer.flush(), &mut tracks.placements))
        })
    }
}

/// As `label_tracks_set_obstacles`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn label_delayed_tracks_set_obstacles(
    tracks: Option<&mut LabelDelayedTracks>,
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

/// As `label_tracks_set_preferred`.
#[unsafe(no_mangle)]
pub extern "C" fn label_delayed_tracks_set_preferred(
    tracks: Option<&mut LabelDelayedTracks>,
    side: u32,
) -> LabelStatus {
    guarded(|| {
        required(tracks, "tracks")?.placer.set_preferred(numbered_side(side)?);
        Ok(())
    })
}

/// As `label_tracks_limit_searches`.
#[unsafe(no_mangle)]
pub extern "C" fn label_delayed_tracks_limit_searches(
    tracks: Option<&mut LabelDelayedTracks>,
    limit: usize,
) -> LabelStatus {
    guarded(|| {
        required(tracks, "tracks").map(|tracks| tracks.placer.limit_searches(NonZeroUsize::new(limit)))
    })
}

/// Forgets all labels, and the frames that wait.
#[unsafe(no_mangle)]
pub extern "C" fn label_delayed_tracks_reset(tracks: Option<&mut LabelDelayedTracks>) -> LabelStatus {
    guarded(|| required(tracks, "tracks").map(|tracks| tracks.placer.reset()))
}

/// Frees a placer, which may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn label_delayed_tracks_free(tracks: *mut LabelDelayedTracks) {
    // SAFETY: the caller's contract.
    unsafe { free(tracks) }
}
