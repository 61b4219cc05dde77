use crate::methods::Steering;
use crate::{Context, Error, Method, Resumable, StateVisitor};
use label_env::{Camera, DVec3, Kind, Object, PreciseObject, Recording, Vec2, Vec3, World, WorldConfig};
use std::num::NonZeroUsize;

/// Where one label goes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Placement {
    /// Its object's id.
    pub id: u64,
    /// The label's centre in the world.
    pub centre: Vec3,
    /// The same in double precision, for a world that reaches far from its origin.
    pub precise_centre: DVec3,
    /// How far it has slid on its level plane: along x and z if y is up, along x and y if z is.
    pub offset: Vec2,
    /// False if it is behind the camera or its object's position is not finite; do not draw it then.
    pub visible: bool,
}

/// Places labels one frame at a time, at any frame rate, knowing nothing of the future.
#[derive(Clone, Debug)]
pub struct Placer {
    method: Method,
    steering: Box<dyn Steering>,
    pub(crate) world: World,
    placements: Vec<Placement>,
}

impl Placer {
    /// A placer that has seen no frame yet.
    pub fn new(method: Method, config: WorldConfig) -> Result<Self, Error> {
        method.require_live()?;
        Self::with_any_delay(method, config)
    }

    pub(super) fn with_any_delay(method: Method, config: WorldConfig) -> Result<Self, Error> {
        config.validate()?;
        method.validate(Kind::World)?;
        Ok(Self { steering: method.start(), method, world: World::new(config), placements: Vec::new() })
    }

    /// The same in [the world that the method's policy was trained in](Method::world).
    pub fn as_trained(method: Method) -> Result<Self, Error> {
        let config = method.world()?;
        Self::new(method, config)
    }

    /// Places the labels of a frame that comes `dt` seconds after the last, in the order of `objects`.
    ///
    /// A new id's label starts above its object; an id that is missing from a frame is forgotten.
    pub fn place(&mut self, camera: &Camera, dt: f32, objects: &[Object]) -> Result<&[Placement], Error> {
        self.place_knowing(camera, dt, objects, &Recording::default())
    }

    /// The same for positions in double precision, as on a globe. Give it a camera
    /// [of that precision](Camera::from_precise_matrices), and draw at [`Placement::precise_centre`].
    pub fn place_precise(
        &mut self,
        camera: &Camera,
        dt: f32,
        objects: &[PreciseObject],
    ) -> Result<&[Placement], Error> {
        self.place_knowing(camera, dt, objects, &Recording::default())
    }

    pub(super) fn place_knowing(
        &mut self,
        camera: &Camera,
        dt: f32,
        objects: &[impl Copy + Into<PreciseObject>],
        recording: &Recording,
    ) -> Result<&[Placement], Error> {
        let objects = objects.iter().map(|&object| object.into());
        self.world.advance_precise(camera, dt, objects.clone())?;
        self.steering.steer(&mut self.world, &Context { dt, saliency: None, recording });
        self.placements.clear();
        for index in objects.filter_map(|object| self.world.find(object.id)) {
            let label = &self.world.labels()[index];
            let centre = self.world.centre(label);
            self.placements.push(Placement {
                id: label.id(),
                centre: centre.as_vec3(),
                precise_centre: centre,
                offset: label.offset,
                visible: self.world.picture().items()[index].visible,
            });
        }
        Ok(&self.placements)
    }

    /// Lets at most `limit` labels search in each frame, which bounds its time; none for no limit. Those whose paths
    /// look worst search first, and the others keep to the paths that they have. It is for the methods that
    /// search: `search`, `guided` and `hindsight`.
    pub fn limit_searches(&mut self, limit: Option<NonZeroUsize>) {
        self.world.set_search_limit(limit);
    }

    /// While frozen, labels keep their offsets from their objects, so that they are easy to click.
    pub fn freeze(&mut self, frozen: bool) {
        self.world.freeze(frozen);
    }

    /// The id of the nearest label at `point`, which runs from -1 to 1 across the screen and up it.
    pub fn hit(&self, point: Vec2) -> Option<u64> {
        let picture = self.world.picture();
        let point = point * picture.half_screen();
        let labels = picture.items().iter().zip(self.world.labels());
        let under = labels.filter(|(item, _)| item.visible && item.label.contains(point));
        let (_, nearest) = under.min_by(|a, b| a.0.label_depth.total_cmp(&b.0.label_depth))?;
        Some(nearest.id())
    }

    /// Forgets all labels, as after a cut to another scene. A frozen placer stays frozen.
    pub fn reset(&mut self) {
        self.world.clear();
        self.steering.reset();
    }

    /// Its method.
    pub fn method(&self) -> &Method {
        &self.method
    }

    /// The last frame in full, for this workspace's other crates.
    #[doc(hidden)]
    pub fn world(&self) -> &World {
        &self.world
    }
}

impl Resumable for Placer {
    fn visit_state<V: StateVisitor>(&mut self, visitor: &mut V) -> Result<(), V::Error> {
        let Self { method, steering, world, placements: _ } = self;
        method.visit_memory(steering.as_mut(), visitor)?;
        visitor.visit(world)
    }
}
