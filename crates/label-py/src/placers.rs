use crate::arrays::{ids, invalid, packed, rows, settings, settings_over, singles};
use crate::state;
use label_place::{
    Axis, Bounds, BoxLabel, Chart, DVec2, Kind, Method, Placement, Placer, Point, PointMethod, Policy,
    Polygon, Polyline, PreciseObject, Rect, SaliencyMap, Side, TrackPlacer, TrackedBox, Vec2, View,
};
use pyo3::prelude::*;
use std::num::NonZeroUsize;

pub fn open(policy: Option<&[u8]>) -> PyResult<Option<Policy>> {
    policy.map(Policy::from_bytes).transpose().map_err(|error| invalid(label_place::Error::from(error)))
}

#[pyclass(frozen)]
pub struct Camera(pub label_place::Camera);

#[pymethods]
impl Camera {
    #[new]
    fn new(view: &str) -> PyResult<Self> {
        let view: View = settings(view)?;
        view.validate().map(|()| Self(view.camera(0.0))).map_err(invalid)
    }

    #[staticmethod]
    fn from_matrices(view: [f64; 16], projection: [f64; 16], up: Option<[f64; 3]>) -> PyResult<Self> {
        let camera = label_place::Camera::from_precise_matrices(view, projection).map_err(invalid)?;
        up.map_or(Ok(camera), |up| camera.with_up(up)).map(Self).map_err(invalid)
    }
}

pub fn objects(keys: &[u8], positions: &[u8], sizes: &[u8]) -> Vec<PreciseObject> {
    let mut sizes = singles::<2>(sizes).map(Vec2::from);
    let object = |(id, position)| {
        let mut object = PreciseObject::new(id, position);
        object.label_size = sizes.next();
        object
    };
    ids(keys).zip(rows::<3>(positions)).map(object).collect()
}

pub fn centres(labels: &[Placement]) -> Vec<u8> {
    packed(
        labels
            .iter()
            .flat_map(|label| if label.visible { label.precise_centre.into() } else { [f64::NAN; 3] }),
    )
}

#[pyclass]
pub struct World(Box<Placer>);

#[pymethods]
impl World {
    #[new]
    fn new(method: &str, policy: Option<&[u8]>, config: &str) -> PyResult<Self> {
        let method = Method::named(method, Kind::World, open(policy)?).map_err(invalid)?;
        let config = settings_over(&method.world().map_err(invalid)?, config)?;
        Placer::new(method, config).map(Box::new).map(Self).map_err(invalid)
    }

    /// Each label's centre, or NaN if it is not visible. `sizes` may be empty.
    fn place(
        &mut self,
        python: Python,
        camera: &Camera,
        dt: f32,
        keys: &[u8],
        positions: &[u8],
        sizes: &[u8],
    ) -> PyResult<Vec<u8>> {
        python.detach(|| {
            let labels =
                self.0.place_precise(&camera.0, dt, &objects(keys, positions, sizes)).map_err(invalid)?;
            Ok(centres(labels))
        })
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

fn corners([left, top, right, bottom]: [f32; 4]) -> Rect {
    Rect::between(Vec2::new(left, top), Vec2::new(right, bottom))
}

pub fn rects(bytes: &[u8]) -> Vec<Rect> {
    singles(bytes).map(corners).collect()
}

pub fn side(name: &str) -> PyResult<Side> {
    serde_json::from_value(name.into()).map_err(invalid)
}

/// From rows of corners, label size and priority.
pub fn tracked(keys: &[u8], boxes: &[u8]) -> Vec<TrackedBox> {
    let tracked = |(id, [rect @ .., width, height, priority]): (u64, [f32; 7])| TrackedBox {
        id,
        rect: corners(rect),
        label_size: Vec2::new(width, height),
        priority,
    };
    ids(keys).zip(singles(boxes)).map(tracked).collect()
}

/// Rows of corners, the leader's end and opacity.
pub fn box_labels(labels: &[BoxLabel]) -> Vec<u8> {
    let row = |label: &BoxLabel| {
        let points = [label.rect.min(), label.rect.max(), label.leader().0];
        points.into_iter().flat_map(|point| point.to_array()).chain([label.opacity])
    };
    packed(labels.iter().flat_map(row))
}

#[pyclass]
pub struct Tracks(Box<TrackPlacer>);

#[pymethods]
impl Tracks {
    #[new]
    fn new(method: &str, policy: Option<&[u8]>, config: &str) -> PyResult<Self> {
        let method = Method::named(method, Kind::Tracks, open(policy)?).map_err(invalid)?;
        TrackPlacer::new(method, settings(config)?).map(Box::new).map(Self).map_err(invalid)
    }

    fn place(
        &mut self,
        python: Python,
        size: [f32; 2],
        dt: f32,
        keys: &[u8],
        boxes: &[u8],
    ) -> PyResult<Vec<u8>> {
        python
            .detach(|| self.0.place(size.into(), dt, &tracked(keys, boxes)).map(box_labels).map_err(invalid))
    }

    fn set_obstacles(&mut self, obstacles: &[u8]) {
        self.0.set_obstacles(&rects(obstacles));
    }

    fn set_preferred(&mut self, name: &str) -> PyResult<()> {
        self.0.set_preferred(side(name)?);
        Ok(())
    }

    fn method(&self) -> &str {
        self.0.method().name()
    }

    fn set_saliency(&mut self, values: &[u8], columns: usize, size: [f32; 2]) {
        self.0.set_saliency(Some(SaliencyMap::new(
            &singles::<1>(values).flatten().collect::<Vec<_>>(),
            columns,
            size.into(),
        )));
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

#[pyclass]
#[derive(Default)]
pub struct Tracker(label_data::Tracker);

#[pymethods]
impl Tracker {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn identify(&mut self, seconds: f64, boxes: &[u8]) -> Vec<u64> {
        self.0.identify(seconds, &rects(boxes))
    }

    fn save(&self) -> PyResult<Vec<u8>> {
        rmp_serde::to_vec_named(&self.0).map_err(invalid)
    }

    fn restore(&mut self, saved: &[u8]) -> PyResult<()> {
        self.0 = rmp_serde::from_slice(saved).map_err(state::damaged)?;
        Ok(())
    }
}

/// What a chart holds besides its size and points. Each run of bytes is rows of doubles.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Surroundings {
    obstacles: Vec<u8>,
    lines: Vec<(Vec<u8>, f64)>,
    circles: Vec<u8>,
    polygons: Vec<Vec<Vec<u8>>>,
    areas: Vec<(usize, Vec<Vec<u8>>)>,
    starts: Vec<u8>,
    only_move: Option<String>,
    keep_dots_clear: bool,
    show_all: bool,
    zoom: Option<f64>,
}

impl Surroundings {
    fn add_to(self, chart: &mut Chart) -> PyResult<()> {
        let polygon = |rings: &Vec<Vec<u8>>| Polygon::new(rings.iter().map(|ring| rows::<2>(ring)));
        let rectangle = |[left, top, right, bottom]: [f64; 4]| {
            Bounds::between(DVec2::new(left, top), DVec2::new(right, bottom))
        };
        chart.obstacles = rows(&self.obstacles).map(rectangle).collect();
        chart.lines = self.lines.iter().map(|(path, width)| Polyline::new(rows::<2>(path), *width)).collect();
        chart.lines.extend(rows(&self.circles).map(|[x, y, radius]| Polyline::disc([x, y], radius)));
        chart.polygons = self.polygons.iter().map(polygon).collect();
        chart.areas = self.areas.iter().map(|(point, rings)| (*point, polygon(rings))).collect();
        chart.starts = rows::<2>(&self.starts).map(DVec2::from).enumerate().collect();
        chart.only_move = match self.only_move.as_deref() {
            None => None,
            Some("x") => Some(Axis::X),
            Some("y") => Some(Axis::Y),
            Some(other) => return Err(invalid(format!("`only_move` is `{other}`, but must be x or y"))),
        };
        chart.keep_dots_clear = self.keep_dots_clear;
        chart.show_all = self.show_all;
        chart.zoom = self.zoom;
        Ok(())
    }
}

fn point_row(label: &label_place::PointLabel) -> [f64; 9] {
    let Bounds { min, max } = label.bounds;
    let leader = label.leader.unwrap_or(DVec2::NAN);
    let min_zoom = label.min_zoom.unwrap_or(f64::NAN);
    [min.x, min.y, max.x, max.y, leader.x, leader.y, label.shown.into(), label.forced.into(), min_zoom]
}

/// From rows of anchor, size, priority, preferred side and pin, to rows of corners, the leader's end, whether
/// it is shown, whether it is forced, and its least magnification. NaN stands for none.
#[pyfunction]
pub fn place_points(
    python: Python,
    method: &str,
    policy: Option<&[u8]>,
    config: &str,
    size: [f64; 2],
    points: &[u8],
    surroundings: Surroundings,
) -> PyResult<Vec<u8>> {
    let method = PointMethod::named(method, open(policy)?).map_err(invalid)?;
    let config = settings(config)?;
    python.detach(|| {
        let point = |[x, y, width, height, priority, side_x, side_y, pin_x, pin_y]: [f64; 9]| {
            let [preferred, pinned] = [DVec2::new(side_x, side_y), DVec2::new(pin_x, pin_y)]
                .map(|pair| pair.is_finite().then_some(pair));
            Point { priority, preferred, pinned, ..Point::new([x, y], [width, height]) }
        };
        let mut chart = Chart::new(size, rows(points).map(point));
        surroundings.add_to(&mut chart)?;
        let labels = label_place::place_points(&chart, &method, &config).map_err(invalid)?;
        Ok(packed(labels.iter().flat_map(point_row)))
    })
}
