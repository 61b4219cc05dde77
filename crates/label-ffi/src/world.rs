use crate::boundary::{Failure, array, choice, create, free, guarded, required, results};
use crate::{LabelCamera, LabelPreciseObject, LabelPrecisePlacement, LabelStatus};
use label_place::{Camera, Kind, Method, Object, Placement, Placer, PreciseObject, Vec2, WorldConfig};
use std::ffi::c_char;
use std::mem::MaybeUninit;
use std::num::NonZeroUsize;

/// Places the labels of objects that a camera sees. Lengths are metres, with y up unless a `LabelCamera` says otherwise.
pub struct LabelWorld {
    placer: Placer,
    objects: Vec<PreciseObject>,
}

impl LabelWorld {
    /// Places the objects in its buffer.
    fn place<Out>(
        &mut self,
        camera: &Camera,
        dt: f32,
        results: &mut [MaybeUninit<Out>],
    ) -> Result<(), Failure>
    where
        Out: for<'a> From<&'a Placement>,
    {
        for (out, label) in results.iter_mut().zip(self.placer.place_precise(camera, dt, &self.objects)?) {
            out.write(label.into());
        }
        Ok(())
    }
}

/// Sizes and limits of motion, in metres and seconds.
#[repr(C)]
pub struct LabelWorldConfig {
    /// An object's width and height.
    pub object_size: [f32; 2],
    /// How far an object's centre is above its position.
    pub object_height: f32,
    /// The width and height of a label that states none.
    pub label_size: [f32; 2],
    /// How far a label's plane is above its object's position.
    pub label_height: f32,
    /// The greatest offset on x and on z.
    pub reach: f32,
    /// The offset's greatest speed on each axis.
    pub max_speed: f32,
    /// Its greatest acceleration.
    pub max_acceleration: f32,
    /// The rate at which it loses speed, in 1/s.
    pub drag: f32,
}

impl From<&LabelWorldConfig> for WorldConfig {
    fn from(config: &LabelWorldConfig) -> Self {
        Self {
            object_size: config.object_size.into(),
            object_height: config.object_height,
            label_size: config.label_size.into(),
            label_height: config.label_height,
            reach: config.reach,
            max_speed: config.max_speed,
            max_acceleration: config.max_acceleration,
            drag: config.drag,
        }
    }
}

/// Something to label, in one frame.
#[repr(C)]
pub struct LabelObject {
    /// What recognises it from frame to frame.
    pub id: u64,
    /// The point that it stands on.
    pub position: [f32; 3],
    /// Its label's width and height; zeros for the config's.
    pub label_size: [f32; 2],
}

impl From<&LabelObject> for PreciseObject {
    fn from(object: &LabelObject) -> Self {
        let label_size = Some(object.label_size.into()).filter(|&size| size != Vec2::ZERO);
        Object { label_size, ..Object::new(object.id, object.position) }.into()
    }
}

/// Where one label goes.
#[repr(C)]
pub struct LabelPlacement {
    /// Its object's id.
    pub id: u64,
    /// Its centre in the world.
    pub centre: [f32; 3],
    /// 0 if it is behind the camera or its object's position is not finite, else 1.
    pub visible: u32,
}

impl From<&Placement> for LabelPlacement {
    fn from(label: &Placement) -> Self {
        Self { id: label.id, centre: label.centre.into(), visible: label.visible.into() }
    }
}

/// The camera of two matrices; the standard one if both are null.
pub(crate) unsafe fn camera(view: *const f32, projection: *const f32) -> Result<Camera, Failure> {
    // SAFETY: the caller's contract.
    match unsafe { [view, projection].map(|matrix| matrix.cast::<[f32; 16]>().as_ref()) } {
        [None, None] => Ok(Camera::default()),
        [view, projection] => {
            Ok(Camera::from_matrices(*required(view, "view")?, *required(projection, "projection")?)?)
        }
    }
}

/// The standard world, with every length multiplied by `scale`.
#[unsafe(no_mangle)]
pub extern "C" fn label_world_config(scale: f32) -> LabelWorldConfig {
    let WorldConfig {
        object_size,
        object_height,
        label_size,
        label_height,
        reach,
        max_speed,
        max_acceleration,
        drag,
    } = WorldConfig::default().scaled(scale);
    LabelWorldConfig {
        object_size: object_size.into(),
        object_height,
        label_size: label_size.into(),
        label_height,
        reach,
        max_speed,
        max_acceleration,
        drag,
    }
}

/// Makes a placer in `*out`, which is null after a failure.
/// `method` is a name that `label-cli place --help` lists, such as "search", or null for the best.
/// `config` may be null for the world that the policy was trained in, else the standard one.
/// `policy` is the content of a policy file, or null with size 0 for the shipped one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn label_world_new(
    method: *const c_char,
    config: Option<&LabelWorldConfig>,
    policy: *const u8,
    policy_size: usize,
    out: *mut *mut LabelWorld,
) -> LabelStatus {
    let make = || {
        // SAFETY: the caller's contract.
        let (name, policy) = unsafe { choice(method, policy, policy_size)? };
        let method = Method::named(name, Kind::World, policy)?;
        let placer = match config {
            Some(config) => Placer::new(method, config.into())?,
            None => Placer::as_trained(method)?,
        };
        Ok(LabelWorld { placer, objects: Vec::new() })
    };
    // SAFETY: the same.
    unsafe { create(out, make) }
}

/// Places a frame that comes `dt` seconds after the last, and writes `count` placements in the objects' order.
/// `view` and `projection` are the host's 16 floats each, column by column; both null mean the standard view.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn label_world_place(
    world: Option<&mut LabelWorld>,
    view: *const f32,
    projection: *const f32,
    dt: f32,
    objects: *const LabelObject,
    count: usize,
    placements: *mut LabelPlacement,
) -> LabelStatus {
    guarded(|| {
        let world = required(world, "world")?;
        // SAFETY: the caller's contract.
        let (objects, placements) =
            unsafe { (array(objects, count, "objects")?, results(placements, count, "placements")?) };
        // SAFETY: the same.
        let camera = unsafe { camera(view, projection)? };
        world.objects.clear();
        world.objects.extend(objects.iter().map(PreciseObject::from));
        world.place(&camera, dt, placements)
    })
}

/// The same for any camera, with positions in double precision.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn label_world_place_precise(
    world: Option<&mut LabelWorld>,
    camera: Option<&LabelCamera>,
    dt: f32,
    objects: *const LabelPreciseObject,
    count: usize,
    placements: *mut LabelPrecisePlacement,
) -> LabelStatus {
    guarded(|| {
        let world = required(world, "world")?;
        // SAFETY: the caller's contract.
        let (objects, placements) =
            unsafe { (array(objects, count, "objects")?, results(placements, count, "placements")?) };
        let camera = required(camera, "camera")?.checked()?;
        world.objects.clear();
        world.objects.extend(objects.iter().map(PreciseObject::from));
        world.place(&camera, dt, placements)
    })
}

/// Lets at most `limit` labels search in each frame, which bounds its time; 0 for no limit. Those whose paths look
/// worst search first. It is for the methods that search: "search", "guided" and "hindsight".
#[unsafe(no_mangle)]
pub extern "C" fn label_world_limit_searches(world: Option<&mut LabelWorld>, limit: usize) -> LabelStatus {
    guarded(|| required(world, "world").map(|world| world.placer.limit_searches(NonZeroUsize::new(limit))))
}

/// While frozen, labels keep their offsets from their objects.
#[unsafe(no_mangle)]
pub extern "C" fn label_world_freeze(world: Option<&mut LabelWorld>, frozen: bool) -> LabelStatus {
    guarded(|| required(world, "world").map(|world| world.placer.freeze(frozen)))
}

/// Forgets all labels, as after a cut.
#[unsafe(no_mangle)]
pub extern "C" fn label_world_reset(world: Option<&mut LabelWorld>) -> LabelStatus {
    guarded(|| required(world, "world").map(|world| world.placer.reset()))
}

/// Whether a label is at (x, y), which run from -1 to 1 across the screen and up it. If so, sets `*id`.
#[unsafe(no_mangle)]
pub extern "C" fn label_world_hit(world: Option<&LabelWorld>, x: f32, y: f32, id: Option<&mut u64>) -> bool {
    world.and_then(|world| world.placer.hit(Vec2::new(x, y))).map(|found| id.map(|id| *id = found)).is_some()
}

/// Frees a placer, which may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn label_world_free(world: *mut LabelWorld) {
    // SAFETY: the caller's contract.
    unsafe { free(world) }
}
