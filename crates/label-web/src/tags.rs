use crate::rows::{id, id_number, open, pair, rect, rect_row, rows, settings};
use label_place::{Camera, DVec3, Kind, Method, Tag, TagObject, TagPlacer};
use std::num::NonZeroUsize;
use wasm_bindgen::prelude::*;

/// From a view, a projection and perhaps the way up, one after another.
fn camera(numbers: &[f64]) -> Result<Camera, JsError> {
    let ([view, projection], up) = numbers.as_chunks() else {
        return Err(JsError::new("a camera needs two matrices"));
    };
    let camera = Camera::from_precise_matrices(*view, *projection)?;
    Ok(match up.first_chunk::<3>() {
        Some(&up) => camera.with_up(up)?,
        None => camera,
    })
}

fn object([key, x, y, z, extent @ .., width, height, priority, hidden]: [f64; 11]) -> TagObject {
    TagObject::new(id(key), [x, y, z], DVec3::from(extent).as_vec3(), pair(width, height))
        .with_priority(priority as f32)
        .with_hidden(hidden != 0.0)
}

fn tag_row(tag: &Tag) -> impl Iterator<Item = f32> {
    let rest = [tag.leader.0.x, tag.leader.0.y, tag.opacity, tag.depth, tag.in_view.into()];
    rect_row(tag.rect).chain(rest).chain(rect_row(tag.object)).chain(tag.anchor.to_array())
}

#[wasm_bindgen]
pub struct Tags(TagPlacer);

#[wasm_bindgen]
impl Tags {
    #[wasm_bindgen(constructor)]
    pub fn new(method: &str, policy: Option<Vec<u8>>, config: &str) -> Result<Self, JsError> {
        let method = Method::named(method, Kind::Tracks, open(policy)?)?;
        Ok(Self(TagPlacer::new(method, settings(config)?)?))
    }

    /// From rows of id, position, extent, tag size, priority and whether it is hidden, to rows of tag, the
    /// leader's end, opacity, depth, whether the object is in view, its rectangle, and the anchor.
    pub fn place(
        &mut self,
        matrices: &[f64],
        width: f64,
        height: f64,
        dt: f32,
        objects: &[f64],
    ) -> Result<Vec<f32>, JsError> {
        let objects: Vec<_> = rows(objects).map(object).collect();
        let tags = self.0.place(&camera(matrices)?, pair(width, height), dt, &objects)?;
        Ok(tags.iter().flat_map(tag_row).collect())
    }

    pub fn method(&self) -> String {
        self.0.method().name().to_owned()
    }

    pub fn set_obstacles(&mut self, obstacles: &[f64]) {
        self.0.set_obstacles(&rows(obstacles).map(rect).collect::<Vec<_>>());
    }

    /// 0 for no limit.
    pub fn limit_searches(&mut self, limit: usize) {
        self.0.limit_searches(NonZeroUsize::new(limit));
    }

    pub fn freeze(&mut self, frozen: bool) {
        self.0.freeze(frozen);
    }

    pub fn hit(&self, x: f64, y: f64) -> Option<f64> {
        self.0.hit(pair(x, y)).map(id_number)
    }

    pub fn reset(&mut self) {
        self.0.reset();
    }
}
