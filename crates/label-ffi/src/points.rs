use crate::LabelStatus;
use crate::boundary::{Failure, array, choice, guarded, required, results};
use label_place::{
    Bounds, Chart, DVec2, Point, PointLabel, PointMethod, PointsConfig, Positions, place_points,
};
use std::ffi::c_char;
use std::ptr::null;

/// A still point, in pixels from the top left corner.
#[repr(C)]
pub struct LabelPoint {
    /// Where it is.
    pub anchor: [f64; 2],
    /// Its label's width and height; zeros make it only an obstacle.
    pub label_size: [f64; 2],
    /// Of labels that do not all fit, those with a higher one are shown.
    pub priority: f64,
}

/// What a point asks for its label. Zeros ask for nothing.
#[repr(C)]
pub struct LabelPointWish {
    /// The side to take if it is free: from -1 to 1 on each axis, as {1, -1} for the upper right.
    pub preferred: [f64; 2],
    /// The centre at which a pinned label stays.
    pub pin: [f64; 2],
    /// 1 if it is pinned, else 0.
    pub pinned: u32,
}

impl LabelPointWish {
    fn apply(&self, point: &mut Point) {
        point.preferred = Some(self.preferred.into()).filter(|&side| side != DVec2::ZERO);
        point.pinned = (self.pinned != 0).then_some(self.pin.into());
    }
}

/// An area that the labels of points keep off, in pixels.
#[repr(C)]
pub struct LabelPointObstacle {
    /// Its left, top, width and height.
    pub rect: [f64; 4],
}

impl LabelPointObstacle {
    fn checked(&self, index: usize) -> Result<Bounds, Failure> {
        let [left, top, width, height] = self.rect;
        let corner = DVec2::new(left, top);
        let size = DVec2::new(width, height);
        if !(corner + size).is_finite() || size.min_element() < 0.0 {
            return Err(Failure::invalid(format!(
                "obstacle {index} must be finite, and its size not negative"
            )));
        }
        Ok(Bounds::between(corner, corner + size))
    }
}

/// A frame, and how labels keep to their anchors in it. Lengths are pixels, but for the reach.
#[repr(C)]
pub struct LabelChart {
    /// The frame's width and height.
    pub size: [f64; 2],
    /// The longest leader, in label heights; 0 for none.
    pub reach: f64,
    /// The markers' radius.
    pub radius: f64,
    /// The space around each label.
    pub padding: f64,
    /// 4 or 8 positions around an anchor, or 0 to slide.
    pub positions: u32,
}

/// Where one point's label goes.
#[repr(C)]
pub struct LabelPointPlacement {
    /// Its left, top, width and height.
    pub rect: [f64; 4],
    /// 1 if there was room for it, else 0.
    pub shown: u32,
    /// 1 if it stands apart, and needs a line from the anchor to its nearest point.
    pub leader: u32,
}

/// Places `count` points' labels, and writes them in the same order. `method` is "solve", "greedy", "anneal",
/// "prl", "rl", or null for "solve".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn label_place_points(
    method: *const c_char,
    chart: Option<&LabelChart>,
    points: *const LabelPoint,
    count: usize,
    placements: *mut LabelPointPlacement,
) -> LabelStatus {
    // SAFETY: the caller's contract.
    unsafe { label_place_points_with(method, chart, points, null(), count, null(), 0, placements) }
}

/// The same with preferred sides, pins and obstacles. `wishes` has one for each point, or is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn label_place_points_with(
    method: *const c_char,
    chart: Option<&LabelChart>,
    points: *const LabelPoint,
    wishes: *const LabelPointWish,
    count: usize,
    obstacles: *const LabelPointObstacle,
    obstacle_count: usize,
    placements: *mut LabelPointPlacement,
) -> LabelStatus {
    let given = Given { method, chart, points, wishes, count, obstacles, obstacle_count };
    // SAFETY: the caller's contract.
    guarded(|| unsafe { given.place(None, placements) }.map(drop))
}

/// The same for a map that zooms from 1 to `zoom` times. `min_zooms` gets for each point the magnification from
/// which its label shows, or infinity. At the magnification z, a label keeps its size and its offset from z times
/// its anchor. `placements` are as at 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn label_place_points_for_zoom(
    method: *const c_char,
    chart: Option<&LabelChart>,
    zoom: f64,
    points: *const LabelPoint,
    wishes: *const LabelPointWish,
    count: usize,
    obstacles: *const LabelPointObstacle,
    obstacle_count: usize,
    placements: *mut LabelPointPlacement,
    min_zooms: *mut f64,
) -> LabelStatus {
    let given = Given { method, chart, points, wishes, count, obstacles, obstacle_count };
    guarded(|| {
        // SAFETY: the caller's contract.
        let (min_zooms, labels) =
            unsafe { (results(min_zooms, count, "min_zooms")?, given.place(Some(zoom), placements)?) };
        for (out, label) in min_zooms.iter_mut().zip(labels) {
            out.write(label.min_zoom.unwrap_or(f64::INFINITY));
        }
        Ok(())
    })
}

/// The arguments that the calls share.
struct Given<'a> {
    method: *const c_char,
    chart: Option<&'a LabelChart>,
    points: *const LabelPoint,
    wishes: *const LabelPointWish,
    count: usize,
    obstacles: *const LabelPointObstacle,
    obstacle_count: usize,
}

impl Given<'_> {
    /// Writes the labels to `placements`, and returns them too.
    unsafe fn place(
        self,
        zoom: Option<f64>,
        placements: *mut LabelPointPlacement,
    ) -> Result<Vec<PointLabel>, Failure> {
        let Self { method, chart, points, wishes, count, obstacles, obstacle_count } = self;
        let &LabelChart { size, reach, radius, padding, positions } = required(chart, "chart")?;
        // SAFETY: the caller's contract.
        let (points, placements, (name, _)) = unsafe {
            (
                array(points, count, "points")?,
                results(placements, count, "placements")?,
                choice(method, null(), 0)?,
            )
        };
        // SAFETY: the same, for each.
        let wishes = if wishes.is_null() { &[] } else { unsafe { array(wishes, count, "wishes")? } };
        let obstacles = unsafe { array(obstacles, obstacle_count, "obstacles")? };
        let positions = if positions == 0 { Positions::Slide } else { positions.to_string().parse()? };
        let points = points
            .iter()
            .map(|point| Point { priority: point.priority, ..Point::new(point.anchor, point.label_size) });
        let mut chart = Chart::new(size, points);
        chart.zoom = zoom;
        for (wish, point) in wishes.iter().zip(&mut chart.points) {
            wish.apply(point);
        }
        for (index, obstacle) in obstacles.iter().enumerate() {
            chart.obstacles.push(obstacle.checked(index)?);
        }
        let config = PointsConfig { positions, reach, radius, padding, ..PointsConfig::default() };
        let labels = place_points(&chart, &PointMethod::named(name, None)?, &config)?;
        for (out, label) in placements.iter_mut().zip(&labels) {
            let (corner, size) = (label.bounds.min, label.bounds.size());
            out.write(LabelPointPlacement {
                rect: [corner.x, corner.y, size.x, size.y],
                shown: label.shown.into(),
                leader: label.leader.is_some().into(),
            });
        }
        Ok(labels)
    }
}
