use super::{Canvas, Colour, Pen, Shape};
use crate::Error;
use crate::text::Line;
use glam::Vec2;
use label_env::Rect;
use tiny_skia::{
    FillRule, FilterQuality, LineJoin, Paint, PathBuilder, Pixmap, PixmapMut, PixmapPaint, Stroke, Transform,
};

impl Canvas {
    /// The picture as a PNG file.
    pub fn to_png(&self) -> Result<Vec<u8>, Error> {
        self.to_pixmap()?.encode_png().map_err(|error| Error::Encode(error.to_string()))
    }

    pub(crate) fn to_pixmap(&self) -> Result<Pixmap, Error> {
        let (width, height) = self.size.ceil().as_uvec2().into();
        if width.max(height) > 16384 || width * height > 100_000_000 {
            return Err(Error::Size(width, height));
        }
        let mut pixmap = Pixmap::new(width, height).ok_or(Error::Size(width, height))?;
        self.paint(&mut pixmap.as_mut())?;
        Ok(pixmap)
    }

    pub(crate) fn paint(&self, pixels: &mut PixmapMut) -> Result<(), Error> {
        if let Some(Colour([red, green, blue, alpha])) = self.background {
            pixels.fill(tiny_skia::Color::from_rgba8(red, green, blue, alpha));
        }
        for shape in &self.shapes {
            match shape {
                Shape::Path(points, pen) => draw(pixels, polyline(points, pen.fill.is_some()), *pen),
                Shape::Rect(rect, radius, pen) => draw(pixels, rounded(rect, *radius), *pen),
                Shape::Text { at, size, text, colour } => {
                    draw_line(pixels, &self.font.shape(text), *at, *size, *colour)
                }
                Shape::BackgroundImage(file) => draw_stretched(pixels, file, self.size)?,
                Shape::Inset(corner, picture) => {
                    let pixmap = picture.to_pixmap()?;
                    let (x, y) = corner.as_ivec2().into();
                    let paint = PixmapPaint::default();
                    pixels.draw_pixmap(x, y, pixmap.as_ref(), &paint, Transform::identity(), None);
                }
            }
        }
        Ok(())
    }
}

fn draw_line(pixels: &mut PixmapMut, line: &Line, at: Vec2, size: f32, colour: Colour) {
    let place = Transform::from_scale(size, size).post_translate(at.x, at.y);
    if let Some(outline) = line.outline().and_then(|outline| outline.clone().transform(place)) {
        let mut path = PathBuilder::new();
        path.push_path(&outline);
        draw(pixels, path, Pen::fill(colour));
    }
    let opacity = f32::from(colour.0[3]) / 255.0;
    let paint = PixmapPaint { opacity, quality: FilterQuality::Bilinear, ..PixmapPaint::default() };
    for bitmap in line.bitmaps() {
        pixels.draw_pixmap(0, 0, bitmap.pixels.as_ref(), &paint, bitmap.place.post_concat(place), None);
    }
}

/// Draws a PNG file so that it fills `size`.
fn draw_stretched(pixels: &mut PixmapMut, file: &[u8], size: Vec2) -> Result<(), Error> {
    let picture =
        Pixmap::decode_png(file).map_err(|error| Error::Encode(format!("its background: {error}")))?;
    let scale = Transform::from_scale(size.x / picture.width() as f32, size.y / picture.height() as f32);
    let paint = PixmapPaint { quality: FilterQuality::Bilinear, ..PixmapPaint::default() };
    pixels.draw_pixmap(0, 0, picture.as_ref(), &paint, scale, None);
    Ok(())
}

fn draw(pixels: &mut PixmapMut, path: PathBuilder, Pen { fill, stroke }: Pen) {
    // Far enough out, as just beside the camera, coordinates overflow the painter's fixed point.
    let near = |path: &tiny_skia::Path| {
        let bounds = path.bounds();
        [bounds.left(), bounds.top(), bounds.right(), bounds.bottom()].iter().all(|side| side.abs() < 1e7)
    };
    let Some(path) = path.finish().filter(near) else { return };
    let paint = |Colour([red, green, blue, alpha])| {
        let mut paint = Paint::default();
        paint.set_color_rgba8(red, green, blue, alpha);
        paint
    };
    if let Some(colour) = fill {
        pixels.fill_path(&path, &paint(colour), FillRule::Winding, Transform::identity(), None);
    }
    if let Some((colour, width)) = stroke {
        let stroke = Stroke { width, line_join: LineJoin::Round, ..Stroke::default() };
        pixels.stroke_path(&path, &paint(colour), &stroke, Transform::identity(), None);
    }
}

fn polyline(points: &[Vec2], closed: bool) -> PathBuilder {
    let mut path = PathBuilder::new();
    let Some((first, rest)) = points.split_first() else { return path };
    path.move_to(first.x, first.y);
    for point in rest {
        path.line_to(point.x, point.y);
    }
    if closed {
        path.close();
    }
    path
}

fn rounded(rect: &Rect, radius: f32) -> PathBuilder {
    let mut path = PathBuilder::new();
    let mut way = Vec2::X;
    for _ in 0..4 {
        let next = way.perp();
        let corner = rect.centre + (way - next) * rect.half;
        // The usual cubic for a quarter circle.
        let [from, a, b, to] = [-way, -way * 0.448, next * 0.448, next].map(|along| corner + along * radius);
        if path.is_empty() {
            path.move_to(from.x, from.y)
        } else {
            path.line_to(from.x, from.y)
        }
        path.cubic_to(a.x, a.y, b.x, b.y, to.x, to.y);
        way = next;
    }
    path.close();
    path
}
