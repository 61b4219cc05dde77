use crate::arrays::{ids, invalid, packed, rows, settings};
use crate::placers::{Camera, open, rects};
use crate::state;
use label_place::{DVec2, DVec3, Kind, Method, Tag, TagObject, TagPlacer, Vec2};
use pyo3::prelude::*;
use std::num::NonZeroUsize;

fn object((id, [x, y, z, extent @ .., width, height, priority, hidden]): (u64, [f64; 10])) -> TagObject {
    TagObject::new(id, [x, y, z], DVec3::from(extent).as_vec3(), DVec2::new(width, height).as_vec2())
        .with_priority(priority as f32)
        .with_hidden(hidden != 0.0)
}

fn tag_row(tag: &Tag) -> impl Iterator<Item = f32> {
    let points =
        [tag.rect.min(), tag.rect.max(), tag.leader.0, tag.object.min(), tag.object.max(), tag.anchor];
    points.into_iter().flat_map(|point| point.to_array()).chain([tag.opacity, tag.depth, tag.in_view.into()])
}

#[pyclass]
pub struct Tags(Box<TagPlacer>);

#[pymethods]
impl Tags {
    #[new]
    fn new(method: &str, policy: Option<&[u8]>, config: &str) -> PyResult<Self> {
        let method = Method::named(method, Kind::Tracks, open(policy)?).map_err(invalid)?;
        TagPlacer::new(method, settings(config)?).map(Box::new).map(Self).map_err(invalid)
    }

    /// From rows of position, extent, tag size, priority and whether it is hidden, to rows of the tag's corners,
    /// the leader's end, the object's corners, the anchor, opacity, depth and whether it is in view.
    fn place(
        &mut self,
        python: Python,
        camera: &Camera,
        size: [f32; 2],
        dt: f32,
        keys: &[u8],
        objects: &[u8],
    ) -> PyResult<Vec<u8>> {
        python.detach(|| {
            let objects: Vec<_> = ids(keys).zip(rows(objects)).map(object).collect();
            let tags = self.0.place(&camera.0, size.into(), dt, &objects).map_err(invalid)?;
            Ok(packed(tags.iter().flat_map(tag_row)))
        })
    }

    fn method(&self) -> &str {
        self.0.method().name()
    }

    fn set_obstacles(&mut self, obstacles: &[u8]) {
        self.0.set_obstacles(&rects(obstacles));
    }

    fn freeze(&mut self, frozen: bool) {
        self.0.freeze(frozen);
    }

    fn hit(&self, x: f32, y: f32) -> Option<i64> {
        self.0.hit(Vec2::new(x, y)).map(u64::cast_signed)
    }

    fn limit_searches(&mut self, limit: Option<NonZeroUsize>) {
        self.0.limit_searches(limit);
    }

    fn save(&mut self) -> PyResult<Vec<u8>> {
        state::save(self.0.as_mut())
    }

    fn restore(&mut self, saved: &[u8]) -> PyResult<()> {
        state::restore(self.0.as_mut(), saved)
    }

    fn reset(&mut self) {
        self.0.reset();
    }
}
