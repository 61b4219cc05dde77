//! One HTML file that plays animations. The page only draws what was placed here.

use crate::animation::{Frame, Ground, Panel};
use crate::annotation::{Annotation, Guise};
use crate::canvas::escaped;
use crate::{Animation, Colour, Font};
use glam::Vec2;
use label_env::Rect;
use serde_json::{Map, Value, json};

/// Coordinates are written as whole numbers of this many to a pixel.
const GRAIN: f32 = 4.0;

const SCRIPT: &str = concat!(
    include_str!("data.js"),
    include_str!("draw.js"),
    include_str!("view.js"),
    include_str!("timeline.js"),
    include_str!("controls.js")
);

/// A page that needs no network, with a choice of `animations`.
pub fn player(title: &str, animations: &[Animation]) -> String {
    let font = animations.first().map_or_else(Font::default, |animation| animation.font.clone());
    let animations: Value = animations.iter().map(animation_json).collect();
    let data = json!({ "grain": GRAIN, "animations": animations });
    // Without `<`, no text can end the script element that holds the data.
    let data = data.to_string().replace('<', "\\u003c");
    let style = format!("{}\n{}", font.css(), include_str!("player.css"));
    format!(include_str!("player.html"), title = escaped(title), style = style, data = data, script = SCRIPT)
}

fn animation_json(animation: &Animation) -> Value {
    let mut appearances = Map::new();
    for (id, appearance) in &animation.appearances {
        let guises = appearance.0.iter().map(|(&from, guise)| guise_json(from, guise));
        appearances.insert(id.to_string(), guises.collect());
    }
    let rect_json = |obstacle: &Rect| Value::from_iter(coordinates([obstacle.centre, obstacle.half]));
    let obstacles: Value = animation.obstacles.iter().map(rect_json).collect();
    let grounds: Value = animation.grounds.iter().map(ground_json).collect();
    let figures: Value =
        animation.figures.iter().map(|figure| json!([figure.name, figure.meaning])).collect();
    let panels: Value = animation.panels.iter().map(|panel| panel_json(animation, panel)).collect();
    json!({
        "name": animation.name,
        "size": animation.size.to_array(),
        "rate": animation.rate,
        "clock": animation.clock,
        "winner": animation.winner(),
        "boxes": animation.boxes,
        "outlines": !animation.look.hides_boxes,
        "lineWidth": animation.look.line_width,
        "appearances": appearances,
        "obstacles": obstacles,
        "grounds": grounds,
        "figures": figures,
        "panels": panels,
    })
}

/// A colour that is null is the theme's.
fn guise_json(from: usize, Guise { text, paints }: &Guise) -> Value {
    let css = |colour: Colour| format!("{colour}{:02x}", colour.0[3]);
    json!({
        "from": from,
        "text": text,
        "colour": css(paints.line),
        "rim": css(paints.rim()),
        "fill": paints.fill.map(css),
        "ink": paints.text.map(css),
    })
}

/// The floor, and then each line.
fn ground_json(ground: &Ground) -> Value {
    let lines = std::iter::once(&ground.floor).chain(&ground.lines);
    lines.map(|line| Value::from_iter(coordinates(line.iter().copied()))).collect()
}

fn panel_json(animation: &Animation, panel: &Panel) -> Value {
    let frame_json = |frame: &Frame| {
        let annotations: Value = frame.annotations.iter().flat_map(numbers).collect();
        let figures: Value = animation.figure_texts(frame).map(|(_, value)| value).collect();
        Value::Array(vec![annotations, figures])
    };
    let frames: Value = panel.frames.iter().map(frame_json).collect();
    json!({ "method": panel.method, "summary": panel.summary, "frames": frames })
}

/// The 19 numbers that the page's `annotationsOf` reads.
fn numbers(annotation: &Annotation) -> impl Iterator<Item = i32> {
    let Annotation { id, object, label, anchor, dotted, pointer, opacity, hides, crosses, .. } = *annotation;
    let flags = i32::from(hides) + 2 * i32::from(crosses) + 4 * i32::from(dotted);
    let ninths = (opacity * 9.0).round() as i32;
    let points = [object.centre, object.half, label.centre, label.half, anchor - object.centre];
    let corners = pointer.map_or([Vec2::ZERO; 3], |pointer| pointer.corners().map(|corner| corner - anchor));
    [id as i32, flags, ninths].into_iter().chain(coordinates(points)).chain(coordinates(corners))
}

fn coordinates(points: impl IntoIterator<Item = Vec2>) -> impl Iterator<Item = i32> {
    points.into_iter().flat_map(|point| (point * GRAIN).round().as_ivec2().to_array())
}
