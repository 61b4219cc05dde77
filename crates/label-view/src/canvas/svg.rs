use super::{Canvas, Colour, Pen, Shape};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use glam::Vec2;
use label_env::Rect;

/// Text that stays text in XML and HTML. Characters that XML forbids become spaces.
pub(crate) fn escaped(text: &str) -> String {
    let legal = text.replace(
        |character: char| character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}'),
        " ",
    );
    legal.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn paint(name: &str, colour: Colour) -> String {
    let opacity = if colour.0[3] < 255 {
        format!(r#" {name}-opacity="{:.2}""#, f32::from(colour.0[3]) / 255.0)
    } else {
        String::new()
    };
    format!(r#"{name}="{colour}"{opacity}"#)
}

fn attributes(Pen { fill, stroke }: &Pen) -> String {
    let stroke = stroke.map_or(String::new(), |(colour, width)| {
        format!(r#" {} stroke-width="{width:.2}""#, paint("stroke", colour))
    });
    fill.map_or(r#"fill="none""#.into(), |colour| paint("fill", colour)) + &stroke
}

impl Canvas {
    /// The picture as an SVG file, in which text is still text.
    pub fn to_svg(&self) -> String {
        let (width, height) = self.size.into();
        let family = self.font.family();
        let css = self.font.css();
        let body = self.svg_body();
        let frame = format!(r#"width="{width}" height="{height}" viewBox="0 0 {width} {height}""#);
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" {frame} font-family="{family}" stroke-linejoin="round" xml:space="preserve"><style>{css}</style>{}{body}</svg>{0}"#,
            '\n'
        )
    }

    /// A page that needs no network, on which the picture can be magnified and dragged.
    pub fn to_html(&self, title: &str) -> String {
        format!(
            include_str!("page.html"),
            title = escaped(title),
            picture = self.to_svg(),
            script = include_str!("page.js")
        )
    }

    pub(crate) fn svg_body(&self) -> String {
        let background = self.background.map(|colour| {
            format!(r#"<rect width="{}" height="{}" fill="{colour}"/>"#, self.size.x, self.size.y)
        });
        let shapes = self.shapes.iter().map(|shape| self.element(shape));
        background.into_iter().chain(shapes).map(|element| element + "\n").collect()
    }

    fn element(&self, shape: &Shape) -> String {
        match shape {
            Shape::Path(points, pen) => path_element(points, pen),
            Shape::Rect(rect, radius, pen) => rect_element(rect, *radius, pen),
            Shape::Text { at, size, text, colour } => self.text_element(text, *at, *size, *colour),
            Shape::BackgroundImage(file) => image_element(file, self.size),
            Shape::Inset(corner, picture) => picture.inset_element(*corner),
        }
    }

    fn text_element(&self, text: &str, at: Vec2, size: f32, colour: Colour) -> String {
        let line = self.font.shape(text);
        let width = line.width * size;
        let (x, y) = at.into();
        let place = if line.right_to_left {
            // Viewers disagree on which end such a line starts at, but not on its middle.
            format!(r#"x="{:.2}" y="{y:.2}" direction="rtl" text-anchor="middle""#, x + width / 2.0)
        } else {
            format!(r#"x="{x:.2}" y="{y:.2}""#)
        };
        let family = self.font.family_with(line.families());
        let fallbacks = if family == self.font.family() {
            String::new()
        } else {
            format!(r#" font-family="{}""#, escaped(&family))
        };
        // The length keeps the text in its label where the viewer has another font.
        let length = format!(r#"textLength="{width:.2}" lengthAdjust="spacingAndGlyphs""#);
        let fill = paint("fill", colour);
        let text = escaped(text);
        format!(r#"<text {place} font-size="{size:.2}"{fallbacks} {length} {fill}>{text}</text>"#)
    }

    fn inset_element(&self, corner: Vec2) -> String {
        let (x, y) = corner.into();
        let (width, height) = self.size.into();
        let body = self.svg_body();
        format!("<svg x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\">\n{body}</svg>")
    }
}

fn path_element(points: &[Vec2], pen: &Pen) -> String {
    let tag = if pen.fill.is_some() { "polygon" } else { "polyline" };
    let points: Vec<String> = points.iter().map(|point| format!("{:.2},{:.2}", point.x, point.y)).collect();
    format!(r#"<{tag} points="{}" {}/>"#, points.join(" "), attributes(pen))
}

fn rect_element(rect: &Rect, radius: f32, pen: &Pen) -> String {
    let (x, y) = rect.min().into();
    let (width, height) = rect.size().into();
    let pen = attributes(pen);
    format!(r#"<rect x="{x:.2}" y="{y:.2}" width="{width:.2}" height="{height:.2}" rx="{radius:.2}" {pen}/>"#)
}

/// The address that holds an SVG, PNG or JPEG file.
pub(crate) fn data_url(file: &[u8]) -> String {
    let format = match file {
        [0x89, b'P', ..] => "png",
        [0xff, 0xd8, ..] => "jpeg",
        _ => "svg+xml",
    };
    format!("data:image/{format};base64,{}", STANDARD.encode(file))
}

/// As an image, an SVG can run no script and load nothing.
fn image_element(file: &[u8], size: Vec2) -> String {
    let (width, height) = size.into();
    let link = data_url(file);
    format!(r#"<image width="{width}" height="{height}" preserveAspectRatio="none" href="{link}"/>"#)
}
