//! One HTML file on which a map zooms. The page only draws what was placed here.

use super::{HIDDEN, LEADER_WIDTH, LabelledPoint, SPECK_RADIUS, hidden_radius, labelled, paints, shapes};
use crate::canvas::{Pen, data_url, escaped};
use crate::look::Paints;
use crate::{Canvas, Colour, Font, Look};
use glam::{DVec2, Vec2};
use label_data::PointSet;
use label_env::{Chart, PointLabel, Rect, Space};
use serde_json::{Value, json};

/// A page that needs no network, on which `points` can be magnified up to their chart's `zoom`. Text and markers of
/// `radius` keep their size, and each label shows from its `min_zoom`. `background` is the content of an SVG,
/// PNG or JPEG file.
pub fn map_page(
    points: &PointSet,
    labels: &[PointLabel],
    radius: f32,
    background: Option<Vec<u8>>,
    font: &Font,
    look: &Look,
) -> String {
    let chart = &points.chart;
    let radius = radius.max(1.0);
    let mut all: Vec<LabelledPoint> = labelled(points, labels).collect();
    all.sort_by(|a, b| shown_from(a.label).total_cmp(&shown_from(b.label)));
    let named = all.partition_point(|point| shown_from(point.label).is_finite());
    let at_first = all.partition_point(|point| point.label.shown);
    let paints = paints(&all[..named], points, look);
    let labels: Value =
        all.iter().zip(&paints).map(|(point, paints)| label_json(point, paints, font)).collect();
    let data = json!({
        "size": chart.size,
        "zoom": chart.zoom.unwrap_or(1.0),
        "background": background.as_deref().map(data_url),
        "shapes": shapes_json(chart, font),
        "axes": axes_json(chart),
        "radius": radius,
        "hiddenRadius": hidden_radius(radius, at_first, all.len() - at_first),
        "hiddenColour": HIDDEN.0,
        "leaderWidth": look.line_width.unwrap_or(LEADER_WIDTH),
        "speckRadius": SPECK_RADIUS,
        "boxed": points.sized,
        "points": Value::from_iter(all.iter().map(point_json)),
        "labels": labels,
    });
    format!(
        include_str!("page.html"),
        title = escaped(&points.name),
        style = format_args!("{}\n{}", font.css(), include_str!("page.css")),
        // Without `<`, no text can end the script element that holds the data.
        data = data.to_string().replace('<', "\\u003c"),
        script = concat!(
            include_str!("view.js"),
            include_str!("axes.js"),
            include_str!("draw.js"),
            include_str!("controls.js")
        )
    )
}

fn shown_from(label: &PointLabel) -> f64 {
    label.min_zoom.unwrap_or(if label.shown { 1.0 } else { f64::INFINITY })
}

/// To 1/10,000 of a pixel, which is still less than one at the greatest magnification.
fn numbers(points: impl IntoIterator<Item = DVec2>) -> Vec<f64> {
    points.into_iter().flat_map(|point| ((point * 1e4).round() / 1e4).to_array()).collect()
}

fn css(colour: Colour) -> String {
    format!("{colour}{:02x}", colour.0[3])
}

/// Its text, and then the coordinates of its dots.
fn point_json(point: &LabelledPoint) -> Value {
    json!([point.identity.text, numbers(point.markers.iter().copied())])
}

/// What the page's `labelOf` reads. All but the anchor is seen from the anchor.
fn label_json(point: &LabelledPoint, paints: &Paints, font: &Font) -> Value {
    let bounds = point.label.bounds.shifted(-point.anchor);
    let leader = point.label.leader.map(|end| end - point.anchor);
    let geometry = numbers([point.anchor, bounds.min, bounds.size()].into_iter().chain(leader));
    let mut text = Canvas::new(Vec2::ONE, None, font);
    let rect = Rect::between(bounds.min.as_vec2(), bounds.max.as_vec2());
    text.unpadded_text(point.text, rect, paints.text.unwrap_or(Colour::TEXT));
    json!([
        shown_from(point.label),
        geometry,
        css(paints.line),
        paints.fill.map(css),
        point.is_area,
        text.svg_body().trim_end()
    ])
}

fn shapes_json(chart: &Chart, font: &Font) -> Value {
    let mut canvas = Canvas::new(Vec2::ONE, None, font);
    shapes::draw(&mut canvas, &chart.basemap);
    let shape = |(corners, Pen { fill, stroke }): (&[Vec2], Pen)| {
        json!({
            "corners": numbers(corners.iter().map(Vec2::as_dvec2)),
            "fill": fill.map(css),
            "stroke": stroke.map(|(colour, width)| (css(colour), width)),
        })
    };
    canvas.paths().map(shape).collect()
}

/// A scatter's room, and for each axis its name and its values at the room's edges.
fn axes_json(chart: &Chart) -> Option<Value> {
    let Space::Plot(names) = &chart.basemap.space else { return None };
    let room = chart.basemap.room(chart.size);
    let ends = [room.min, room.max].map(|corner| chart.coordinates(corner));
    let axis = |axis: usize| {
        json!({
            "name": names[axis],
            "ends": ends.map(|end| end[axis].clamp(f64::MIN, f64::MAX)),
            "logarithmic": chart.basemap.scales[axis].logarithmic,
        })
    };
    Some(json!({ "room": [room.min, room.max], "x": axis(0), "y": axis(1) }))
}
