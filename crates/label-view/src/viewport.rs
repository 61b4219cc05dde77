use crate::annotation::Annotation;
use glam::{Vec2, vec2};
use label_env::{Camera, Rect, World};

/// From a camera's screen to pixels.
#[derive(Clone, Copy)]
pub(crate) struct Viewport {
    centre: Vec2,
    scale: f32,
}

impl Viewport {
    /// The whole screen, in the middle of a picture of `size`.
    pub fn new(camera: &Camera, size: Vec2) -> Self {
        Self { centre: size / 2.0, scale: (size / 2.0 / camera.half_screen()).min_element() }
    }

    /// A picture of `size` that shows `area` of the screen.
    pub fn on(area: Rect, size: Vec2) -> Self {
        let scale = (size / 2.0 / area.half).min_element();
        Self { centre: size / 2.0 - vec2(area.centre.x, -area.centre.y) * scale, scale }
    }

    pub fn point(&self, point: Vec2) -> Vec2 {
        self.centre + vec2(point.x, -point.y) * self.scale
    }

    pub fn rect(&self, rect: &Rect) -> Rect {
        Rect { centre: self.point(rect.centre), half: rect.half * self.scale }
    }

    /// The labels in view, furthest first.
    pub fn annotations(&self, world: &World) -> Vec<Annotation> {
        let items = world.picture().items();
        let mut order: Vec<usize> = (0..items.len()).filter(|&index| items[index].visible).collect();
        order.sort_by(|&a, &b| items[b].label_depth.total_cmp(&items[a].label_depth));
        order.into_iter().map(|index| self.annotation(world, index)).collect()
    }

    fn annotation(&self, world: &World, index: usize) -> Annotation {
        let item = &world.picture().items()[index];
        let conflicts = world.picture().conflicts(index);
        let object = self.rect(&item.object);
        Annotation {
            id: world.labels()[index].object.id,
            object,
            label: self.rect(&item.label),
            anchor: object.centre,
            dotted: false,
            pointer: None,
            bare: None,
            opacity: 1.0,
            hides: conflicts.labels + conflicts.objects > 0,
            crosses: conflicts.crossings > 0,
        }
    }
}
