//! Placers that give each frame back late, for methods that wait to see what happens.

use crate::boundary::{Failure, array, create, free, guarded, required, result};
use crate::world::camera;
use crate::{
    LabelCamera, LabelObject, LabelPlacement, LabelPreciseObject, LabelPrecisePlacement, LabelStatus,
    LabelWorldConfig,
};
use label_place::{DelayedPlacer, Kind, Method, Placement, PreciseObject};
use std::num::NonZeroUsize;

/// A `LabelWorld` that gives each frame back late, in order. The method "hindsight" needs one.
pub struct LabelDelayedWorld {
    placer: DelayedPlacer,
    objects: Vec<PreciseObject>,
    placements: Vec<LabelPlacement>,
    precise_placements: Vec<LabelPrecisePlacement>,
}

/// The frame that a delayed placer gives back.
#[repr(C)]
pub struct LabelWorldFrame {
    /// 1 if there is a frame, else 0.
    pub placed: u32,
    /// In the order of that frame's objects. They are the placer's, and last until its next call.
    pub placements: *const LabelPlacement,
    /// How many there are.
    pub count: usize,
}

/// The same in double precision.
#[repr(C)]
pub struct LabelPreciseFrame {
    /// 1 if there is a frame, else 0.
    pub placed: u32,
    /// In the order of that frame's objects. They are the placer's, and last until its next call.
    pub placements: *const LabelPrecisePlacement,
    /// How many there are.
    pub count: usize,
}

/// Gives a frame's struct the function `of`, which keeps its placements in a buffer.
macro_rules! frame_of {
    ($frame:ty, $placed:ty, $placement:ty) => {
        impl $frame {
            fn of(placed: Option<&[$placed]>, buffer: &mut Vec<$placement>) -> Self {
                buffer.clear();
                buffer.extend(placed.into_iter().flatten().map(<$placement>::from));
                Self { placed: placed.is_some().into(), placements: buffer.as_ptr(), count: buffer.len() }
            }
        }
    };
}

pub(crate) use frame_of;

frame_of!(LabelWorldFrame, Placement, LabelPlacement);
frame_of!(LabelPreciseFrame, Placement, LabelPrecisePlacement);

/// Writes to `frame` what `call` gets from `handle`, whose argument is called `name`.
pub(crate) unsafe fn give_back<H, F>(
    handle: Option<&mut H>,
    name: &str,
    frame: *mut F,
    call: impl FnOnce(&mut H) -> Result<F, Failure>,
) -> LabelStatus {
    guarded(|| {
        let handle = required(handle, name)?;
        // SAFETY: the caller's contract.
        unsafe { result(frame, "frame")? }.write(call(handle)?);
        Ok(())
    })
}

/// The method "hindsight" with a delay of `seconds`, or its usual one if that is 0.
pub(crate) fn hindsight(kind: Kind, seconds: f32) -> Method {
    let mut method = Method::hindsight(kind);
    if let Method::Hindsight(hindsight) = &mut method
        && seconds != 0.0
    {
        hindsight.seconds = seconds;
    }
    method
}

/// Makes a placer with the method "hindsight" in `*out`, which is null after a failure. It waits `seconds`; 0
/// means 2. `config` may be null for the standard world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn label_delayed_world_new(
    seconds: f32,
    config: Option<&LabelWorldConfig>,
    out: *mut *mut LabelDelayedWorld,
) -> LabelStatus {
    let make = || {
        let config = config.map(Into::into).unwrap_or_default();
        let placer = DelayedPlacer::new(hindsight(Kind::World, seconds), config)?;
        Ok(LabelDelayedWorld {
            placer,
            objects: Vec::new(),
            placements: Vec::new(),
            precise_placements: Vec::new(),
        })
    };
    // SAFETY: the caller's contract.
    unsafe { create(out, make) }
}

/// Takes in a frame as `label_world_place` does, and gives back the oldest if that has waited long enough.
/// That is one frame at most: without `label_delayed_world_next_due`, the delay grows with every pause.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn label_delayed_world_place(
    world: Option<&mut LabelDelayedWorld>,
    view: *const f32,
    projection: *const f32,
    dt: f32,
    objects: *const LabelObject,
    count: usize,
    frame: *mut LabelWorldFrame,
) -> LabelStatus {
    let place = |world: &mut LabelDelayedWorld| {
        // SAFETY: the caller's contract.
        let objects = unsafe { array(objects, count, "objects")? };
        let camera = unsafe { camera(view, projection)? };
        world.objects.clear();
        world.objects.extend(objects.iter().map(PreciseObject::from));
        let placed = world.placer.place_precise(&camera, dt, &world.objects)?;
        Ok(LabelWorldFrame::of(placed, &mut world.placements))
    };
    // SAFETY: the same.
    unsafe { give_back(world, "world", frame, place) }
}

/// Gives back the oldest frame, if that has waited long enough. After each frame that you give, call it until
/// `placed` is 0: a pause or a drop in the frame rate makes several frames due at once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn label_delayed_world_next_due(
    world: Option<&mut LabelDelayedWorld>,
    frame: *mut LabelWorldFrame,
) -> LabelStatus {
    // SAFETY: the caller's contract.
    unsafe {
        give_back(world, "world", frame, |world| {
            Ok(LabelWorldFrame::of(world.placer.next_due(), &mut world.placements))
        })
    }
}

/// Gives back the oldest frame now. At the end, call it until `placed` is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn label_delayed_world_flush(
    world: Option<&mut LabelDelayedWorld>,
    frame: *mut LabelWorldFrame,
) -> LabelStatus {
    // SAFETY: the caller's contract.
    unsafe {
        give_back(world, "world", frame, |world| {
            Ok(LabelWorldFrame::of(world.placer.flush(), &mut world.placements))
        })
    }
}

/// `label_delayed_world_place` for any camera, with positions in double precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn label_delayed_world_place_precise(
    world: Option<&mut LabelDelayedWorld>,
    camera: Option<&LabelCamera>,
    dt: f32,
    objects: *const LabelPreciseObject,
    count: usize,
    frame: *mut LabelPreciseFrame,
) -> LabelStatus {
    let place = |world: &mut LabelDelayedWorld| {
        // SAFETY: the caller's contract.
        let objects = unsafe { array(objects, count, "objects")? };
        let camera = required(camera, "camera")?.checked()?;
        world.objects.clear();
        world.objects.extend(objects.iter().map(PreciseObject::from));
        let placed = world.placer.place_precise(&camera, dt, &world.objects)?;
        Ok(LabelPreciseFrame::of(placed, &mut world.precise_placements))
    };
    // SAFETY: the same.
    unsafe { give_back(world, "world", frame, place) }
}

/// `label_delayed_world_next_due` in double precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn label_delayed_world_next_due_precise(
    world: Option<&mut LabelDelayedWorld>,
    frame: *mut LabelPreciseFrame,
) -> LabelStatus {
    // SAFETY: the caller's contract.
    unsafe {
        give_back(world, "world", frame, |world| {
            Ok(LabelPreciseFrame::of(world.placer.next_due(), &mut world.precise_placements))
        })
    }
}

/// `label_delayed_world_flush` in double precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn label_delayed_world_flush_precise(
    world: Option<&mut LabelDelayedWorld>,
    frame: *mut LabelPreciseFrame,
) -> LabelStatus {
    // SAFETY: the caller's contract.
    unsafe {
        give_back(world, "world", frame, |world| {
            Ok(LabelPreciseFrame::of(world.placer.flush(), &mut world.precise_placements))
        })
    }
}

/// As `label_world_limit_searches`.
#[unsafe(no_mangle)]
pub extern "C" fn label_delayed_world_limit_searches(
    world: Option<&mut LabelDelayedWorld>,
    limit: usize,
) -> LabelStatus {
    guarded(|| required(world, "world").map(|world| world.placer.limit_searches(NonZeroUsize::new(limit))))
}

/// Forgets all labels, and the frames that wait.
#[unsafe(no_mangle)]
pub extern "C" fn label_delayed_world_reset(world: Option<&mut LabelDelayedWorld>) -> LabelStatus {
    guarded(|| required(world, "world").map(|world| world.placer.reset()))
}

/// Frees a placer, which may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn label_delayed_world_free(world: *mut LabelDelayedWorld) {
    // SAFETY: the caller's contract.
    unsafe { free(world) }
}
