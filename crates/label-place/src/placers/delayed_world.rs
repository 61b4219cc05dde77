use super::queue::Queue;
use crate::{Error, Method, Placement, Placer};
use label_env::{Camera, Object, PreciseObject, Recording, World, WorldConfig};

/// A [`Placer`] that gives each frame back late, so that its method can see what follows. It suits a recording
/// or a broadcast. Frames come back in their order, and it holds only those of its delay.
///
/// ```
/// use label_place::{DelayedPlacer, Kind, Method, Object, View, WorldConfig};
///
/// let mut placer = DelayedPlacer::new(Method::hindsight(Kind::World), WorldConfig::default())?;
/// let camera = View::default().camera(0.0);
/// let mut back = 0;
/// for frame in 0..75 {
///     let objects = [Object::new(1, [frame as f32 * 0.1, 0.0, 0.0])];
///     back += usize::from(placer.place(&camera, 0.04, &objects)?.is_some());
/// }
/// assert_eq!(back, 25);
/// while let Some(_placements) = placer.flush() {
///     back += 1;
/// }
/// assert_eq!(back, 75);
/// # Ok::<(), label_place::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct DelayedPlacer {
    pub(crate) placer: Placer,
    /// Sees each frame as it comes.
    scout: World,
    queue: Queue<Input>,
}

#[derive(Clone, Debug, Default)]
struct Input {
    camera: Camera,
    dt: f32,
    objects: Vec<PreciseObject>,
}

impl DelayedPlacer {
    /// A placer that has seen no frame yet. With a live method, it gives each frame back at once.
    pub fn new(method: Method, config: WorldConfig) -> Result<Self, Error> {
        Ok(Self::around(Placer::with_any_delay(method, config)?))
    }

    pub(crate) fn around(placer: Placer) -> Self {
        Self { scout: World::new(*placer.world.config()), placer, queue: Queue::default() }
    }

    /// Takes in a frame as [`Placer::place`] does, and places the oldest if that has waited long enough.
    /// An error changes nothing.
    pub fn place(
        &mut self,
        camera: &Camera,
        dt: f32,
        objects: &[Object],
    ) -> Result<Option<&[Placement]>, Error> {
        self.take_in(camera, dt, objects)
    }

    /// The same for positions in double precision, as [`Placer::place_precise`] takes them.
    pub fn place_precise(
        &mut self,
        camera: &Camera,
        dt: f32,
        objects: &[PreciseObject],
    ) -> Result<Option<&[Placement]>, Error> {
        self.take_in(camera, dt, objects)
    }

    fn take_in(
        &mut self,
        camera: &Camera,
        dt: f32,
        objects: &[impl Copy + Into<PreciseObject>],
    ) -> Result<Option<&[Placement]>, Error> {
        let delay = self.method().delay();
        if delay == 0.0 {
            return self.placer.place_knowing(camera, dt, objects, &Recording::default()).map(Some);
        }
        let objects = objects.iter().map(|&object| object.into());
        self.scout.advance_precise(camera, dt, objects.clone())?;
        self.queue.push(&self.scout, dt, |input| {
            input.camera = *camera;
            input.dt = dt;
            input.objects.clear();
            input.objects.extend(objects);
        });
        Ok(if self.queue.is_due(delay) { self.flush() } else { None })
    }

    /// Places the oldest frame now. At the end, or before a cut, call it until it gives none.
    pub fn flush(&mut self) -> Option<&[Placement]> {
        let placed = self.queue.pop(|input, recording| {
            self.placer.place_knowing(&input.camera, input.dt, &input.objects, recording)
        });
        // The scout has taken the same frame, so there is no error.
        placed?.ok()
    }

    /// How many frames it has yet to give back.
    pub fn waiting(&self) -> usize {
        self.queue.len()
    }

    /// Forgets all labels, and the frames that wait.
    pub fn reset(&mut self) {
        self.placer.reset();
        self.scout.clear();
        self.queue.clear();
    }

    /// Its method.
    pub fn method(&self) -> &Method {
        self.placer.method()
    }

    /// The frame that it gave back last, for this workspace's other crates.
    #[doc(hidden)]
    pub fn world(&self) -> &World {
        self.placer.world()
    }
}
