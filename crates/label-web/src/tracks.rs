use crate::rows::{id, id_number, open, pair, rect, rect_row, rows, settings};
use label_place::{BoxLabel, Kind, Method, TrackPlacer, TrackedBox};
use std::num::NonZeroUsize;
use wasm_bindgen::prelude::*;

/// The names of the methods that answer at once, for boxes and tags.
#[wasm_bindgen]
pub fn live_methods() -> Vec<String> {
    let all = Method::all(Kind::Tracks);
    all.iter().filter(|method| method.delay() == 0.0).map(|method| method.name().to_owned()).collect()
}

fn tracked([key, area @ .., width, height, priority]: [f64; 8]) -> TrackedBox {
    TrackedBox { id: id(key), rect: rect(area), label_size: pair(width, height), priority: priority as f32 }
}

fn label_row(label: &BoxLabel) -> impl Iterator<Item = f32> {
    rect_row(label.rect).chain(label.leader().0.to_array()).chain([label.opacity])
}

#[wasm_bindgen]
pub struct Tracks(TrackPlacer);

#[wasm_bindgen]
impl Tracks {
    #[wasm_bindgen(constructor)]
    pub fn new(method: &str, policy: Option<Vec<u8>>, config: &str) -> Result<Self, JsError> {
        let method = Method::named(method, Kind::Tracks, open(policy)?)?;
        Ok(Self(TrackPlacer::new(method, settings(config)?)?))
    }

    /// From rows of id, box, label size and priority, to rows of label, the leader's end and opacity.
    pub fn place(&mut self, width: f64, height: f64, dt: f32, boxes: &[f64]) -> Result<Vec<f32>, JsError> {
        let boxes: Vec<_> = rows(boxes).map(tracked).collect();
        Ok(self.0.place(pair(width, height), dt, &boxes)?.iter().flat_map(label_row).collect())
    }

    pub fn method(&self) -> String {
        self.0.method().name().to_owned()
    }

    pub fn set_obstacles(&mut self, obstacles: &[f64]) {
        self.0.set_obstacles(&rows(obstacles).map(rect).collect::<Vec<_>>());
    }

    pub fn set_preferred(&mut self, side: &str) -> Result<(), JsError> {
        self.0.set_preferred(serde_json::from_value(side.into())?);
        Ok(())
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
