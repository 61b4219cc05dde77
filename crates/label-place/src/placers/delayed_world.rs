use super::delayed::{Delayed, Live};
use crate::{Error, Method, Placement, Placer, Resumable, StateVisitor};
use label_env::{Board, Camera, Object, PreciseObject, Recording, World, WorldConfig};
use std::num::NonZeroUsize;

/// A [`Placer`] that gives each frame back late, so that its method can see what follows. It suits a recording
/// or a broadcast. Frames come back in their order. Once all that are due are taken, it holds only those of its delay.
///
/// ```
/// use label_place::{DelayedPlacer, Kind, Method, Object, View, WorldConfig};
///
/// let mut placer = DelayedPlacer::new(Method::hindsight(Kind::World), WorldConfig::default())?;
/// let camera = View::default().camera(0.0);
/// let mut back = 0;
/// for frame in 0..75 {
///     let objects = [Object::new(1, [frame as f32 * 0.1, 0.0, 0.0])];
///     let mut due = placer.place(&camera, 0.04, &objects)?;
///     while let Some(_placements) = due {
///         back += 1;
///         due = placer.next_due();
///     }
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
    pub(crate) delayed: Delayed<Placer>,
}

impl Live for Placer {
    type Input = (Camera, Vec<PreciseObject>);
    type Scout = World;
    type Placed = Placement;

    fn method(&self) -> &Method {
        self.method()
    }

    fn watch<'a>(scout: &'a mut World, (camera, objects): &Self::Input, dt: f32) -> Result<&'a Board, Error> {
        scout.advance_precise(camera, dt, objects.iter().copied())?;
        Ok(scout)
    }

    fn place_input(
        &mut self,
        input: &Self::Input,
        dt: f32,
        recording: &Recording,
    ) -> Result<&[Placement], Error> {
        self.place_knowing(&input.0, dt, &input.1, recording)
    }

    fn reset_with(&mut self, scout: &mut World) {
        self.reset();
        scout.clear();
    }
}

impl DelayedPlacer {
    /// A placer that has seen no frame yet. With a live method, it gives each frame back at once.
    pub fn new(method: Method, config: WorldConfig) -> Result<Self, Error> {
        Ok(Self::around(Placer::with_any_delay(method, config)?))
    }

    pub(crate) fn around(placer: Placer) -> Self {
        let scout = World::new(*placer.world.config());
        Self { delayed: Delayed::new(placer, scout) }
    }

    /// Takes in a frame as [`Placer::place`] does, and places the oldest if that has waited long enough.
    /// That is one frame at most, though more may be due: without [`next_due`](Self::next_due), the delay grows
    /// with every pause and never shrinks. An error changes nothing.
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
        self.delayed.place(dt, |input| {
            input.0 = *camera;
            input.1.clear();
            input.1.extend(objects.iter().map(|&object| object.into()));
        })
    }

    /// Places the oldest frame, if that has waited long enough. After [`place`](Self::place), call it until it gives
    /// none: a pause or a drop in the frame rate makes several frames due at once.
    pub fn next_due(&mut self) -> Option<&[Placement]> {
        self.delayed.next_due()
    }

    /// Places the oldest frame now. At the end, or before a cut, call it until it gives none.
    pub fn flush(&mut self) -> Option<&[Placement]> {
        self.delayed.flush()
    }

    /// How many frames it has yet to give back.
    pub fn waiting(&self) -> usize {
        self.delayed.waiting()
    }

    /// As [`Placer::limit_searches`].
    pub fn limit_searches(&mut self, limit: Option<NonZeroUsize>) {
        self.delayed.placer.limit_searches(limit);
    }

    /// Forgets all labels, and the frames that wait.
    pub fn reset(&mut self) {
        self.delayed.reset();
    }

    /// Its method.
    pub fn method(&self) -> &Method {
        self.delayed.placer.method()
    }

    /// The frame that it gave back last, for this workspace's other crates.
    #[doc(hidden)]
    pub fn world(&self) -> &World {
        self.delayed.placer.world()
    }
}

impl Resumable for DelayedPlacer {
    fn visit_state<V: StateVisitor>(&mut self, visitor: &mut V) -> Result<(), V::Error> {
        self.delayed.visit_state(visitor)
    }
}
